//! Font files, made into glyphs that a project keeps.

pub mod bdf;
mod charset;
mod hanging;
mod installed;
mod making;
mod packing;
mod pcf;
mod pixels;
mod remaking;
mod spares;
mod supply;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use installed::{Installed, installed};
pub use making::{Recipe, THRESHOLD, letter_for, room_for};
pub use remaking::own_work;
pub use supply::{Supply, add_text, supplied};

use self::pixels::Pixels;
use super::{Error, Flaw};
use crate::art::font::{Font, INTER_SEMIBOLD, Origin};
use crate::art::outlines::{self, Outlines, Rendering};
use crate::disk;

pub const EXTENSIONS: &[&str] = &["ttf", "otf", "ttc", "otc", "woff", "woff2", "bdf", "pcf", "otb", "gz"];

/// A font file that has been read. Copies share it.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    /// The names of all faces in the file, if it is a collection.
    pub faces: Vec<String>,
    /// What was guessed, or is missing.
    pub notes: Vec<String>,
    path: PathBuf,
    variant: Variant,
    shapes: Arc<Shapes>,
}

enum Shapes {
    Outlines(Box<Outlines>),
    Pixels(Pixels),
}

/// Which of the fonts that one file holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Variant {
    /// Of a face in a collection.
    pub index: u32,
    /// Of a variable font.
    pub weight: Option<u16>,
}

/// What is asked of a font file that is read as an input.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Request {
    pub height: Option<u32>,
    /// Its number from 0, or its name or a part of that.
    pub face: Option<String>,
    pub weight: Option<u16>,
    pub characters: Option<Vec<char>>,
}

pub fn is_font(bytes: &[u8]) -> bool {
    let head = packing::head(bytes);
    packing::is_web_font(&head) || has_tables(&head) || pcf::resembles(&head) || bdf::resembles(&head)
}

fn has_tables(bytes: &[u8]) -> bool {
    [&b"\0\x01\0\0"[..], b"OTTO", b"true", b"ttcf"].iter().any(|magic| bytes.starts_with(magic))
}

/// Characters as they are typed. One may be given by its code, as `U+F004`, and a range as `U+30-39`.
pub fn characters(text: &str) -> Result<Vec<char>, String> {
    let (mut characters, mut parts) = (Vec::new(), text.split("U+"));
    characters.extend(crate::art::text::characters(parts.next().unwrap_or_default()));
    for part in parts {
        let (codes, rest) =
            part.split_at(part.find(|it: char| !it.is_ascii_hexdigit() && it != '-').unwrap_or(part.len()));
        let character = |code| u32::from_str_radix(code, 16).ok().and_then(char::from_u32);
        let (first, last) = codes.split_once('-').unwrap_or((codes, codes));
        let (first, last) = character(first)
            .zip(character(last))
            .filter(|(first, last)| first <= last)
            .ok_or_else(|| format!("U+{codes} is no character's code: write one as U+F004, and a range as U+30-39"))?;
        characters.extend((first..=last).filter(|it| !it.is_control()));
        characters.extend(crate::art::text::characters(rest.strip_prefix([' ', ',']).unwrap_or(rest)));
    }
    Ok(characters)
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Source").field(&self.path).finish()
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shapes, &other.shapes)
    }
}

impl Source {
    /// The empty path is the font that is built in.
    pub fn read(path: &Path, variant: Variant) -> Result<Self, Error> {
        if path.as_os_str().is_empty() {
            let inter = Self::parse(INTER_SEMIBOLD.to_vec(), path, variant).map_err(|flaw| flaw.at(path))?;
            return Ok(Self { name: "Inter".to_owned(), path: PathBuf::new(), ..inter });
        }
        Self::parse(disk::read(path)?, path, variant).map_err(|flaw| flaw.at(path))
    }

    pub fn parse(bytes: Vec<u8>, path: &Path, variant: Variant) -> Result<Self, Flaw> {
        let bytes = packing::unpacked(bytes)?;
        let (mut faces, mut notes) = (Vec::new(), Vec::new());
        let shapes = if bdf::resembles(&bytes) {
            Shapes::Pixels(bdf::parse(&disk::lossy_text(&bytes).0, &mut notes)?)
        } else if pcf::resembles(&bytes) {
            Shapes::Pixels(pcf::parse(&bytes, &mut notes)?)
        } else if has_tables(&bytes) {
            if bytes.starts_with(b"ttcf") {
                faces = outlines::face_names(&bytes);
            }
            let damaged = || Flaw::Damaged { format: "font", cause: "a part of it is missing".to_owned() };
            Shapes::Outlines(Box::new(Outlines::new(bytes, variant.index, variant.weight).ok_or_else(damaged)?))
        } else {
            return Err(Flaw::NotFont);
        };
        let stem = disk::stem(path);
        let name = faces.get(variant.index as usize).map_or(stem.trim_end_matches(".pcf"), String::as_str);
        let name = variant.weight.map_or_else(|| name.to_owned(), |weight| format!("{name} w{weight}"));
        let source = Self { name, faces, notes, path: disk::absolute(path), variant, shapes: Arc::new(shapes) };
        match (variant.weight, source.weights()) {
            (Some(_), None) => Err(Flaw::OneWeight),
            (Some(weight), Some((weights, _))) if !weights.contains(&weight) => Err(Flaw::NoSuchWeight(weights)),
            _ if !source.gives_glyphs() => Err(Flaw::NoGlyphs),
            _ => Ok(source),
        }
    }

    fn gives_glyphs(&self) -> bool {
        const TRIED: usize = 2000;
        let Shapes::Outlines(outlines) = &*self.shapes else { return !self.characters().is_empty() };
        let size = outlines.fixed_sizes().map_or(16, |sizes| sizes[0]);
        let is_drawn = |character| {
            outlines.extent(character).is_some()
                || outlines.ink(character, size, Rendering::Hinted).is_some_and(|ink| ink.lit().is_some())
        };
        is_drawn('H') || outlines.characters().into_iter().take(TRIED).any(is_drawn)
    }

    /// A file, or else an installed font by its name. `lister` is the command that lists those.
    pub fn named(name: &Path, lister: &'static str) -> Result<Self, Error> {
        if name.exists() || name.extension().is_some() {
            return Self::read(name, Variant::default());
        }
        let font = installed().iter().find(|font| name.as_os_str().eq_ignore_ascii_case(&font.name));
        font.ok_or_else(|| Flaw::NoSuchFont { lister }.at(name))?.read()
    }

    /// Another face or weight of the same file, if one is asked for.
    pub fn as_asked(self, request: &Request) -> Result<Self, Error> {
        let index =
            request.face.as_deref().map(|face| self.face(face)).transpose().map_err(|flaw| flaw.at(&self.path))?;
        let variant = Variant { index: index.unwrap_or(self.variant.index), weight: request.weight };
        if variant == self.variant { Ok(self) } else { Self::read(&self.path, variant) }
    }

    fn face(&self, wanted: &str) -> Result<u32, Flaw> {
        let names = if self.faces.is_empty() { std::slice::from_ref(&self.name) } else { &self.faces[..] };
        let folded = wanted.to_lowercase();
        let holding: Vec<usize> =
            (0..names.len()).filter(|&index| names[index].to_lowercase().contains(&folded)).collect();
        let by_name = || match holding[..] {
            [only] => Some(only),
            _ => names.iter().position(|name| name.to_lowercase() == folded),
        };
        let index = wanted.parse().ok().or_else(by_name).filter(|&index| index < names.len());
        let known = || Vec::from_iter(names.iter().zip(0..).map(|(name, index): (_, u32)| format!("{index} “{name}”")));
        index
            .map(|index| index as u32)
            .ok_or_else(|| Flaw::NoSuchFace { wanted: wanted.to_owned(), known: known().join(", ") })
    }

    /// The file that a project's font was made from, and how.
    pub fn behind(font: &Font) -> Option<(Result<Self, Error>, Recipe)> {
        let Origin::File { ref path, index, weight, size, threshold, descent, trimmed, .. } = font.origin else {
            return None;
        };
        let recipe = Recipe { line: font.line(), size, threshold, descent, spacing: trimmed.then_some(font.spacing) };
        Some((Self::read(path, Variant { index, weight }), recipe))
    }

    pub const fn variant(&self) -> Variant {
        self.variant
    }

    fn outlines(&self) -> Option<&Outlines> {
        if let Shapes::Outlines(outlines) = &*self.shapes { Some(outlines) } else { None }
    }

    /// Those that a variable font can have, and its usual one.
    pub fn weights(&self) -> Option<(RangeInclusive<u16>, u16)> {
        self.outlines()?.weights()
    }

    pub fn characters(&self) -> Vec<char> {
        match &*self.shapes {
            Shapes::Outlines(outlines) => outlines.characters(),
            Shapes::Pixels(pixels) => pixels.glyphs.keys().copied().filter(|it| !it.is_control()).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::characters;

    #[test]
    fn characters_are_typed_or_given_by_their_codes() {
        assert_eq!(characters("aé U+30-32,U+F004 z"), Ok(vec!['a', 'é', ' ', '0', '1', '2', '\u{F004}', 'z']));
        assert!(characters("U+D800").unwrap_err().contains("U+D800"));
    }
}
