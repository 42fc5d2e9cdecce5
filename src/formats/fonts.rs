//! TrueType, OpenType and BDF fonts, made into glyphs that a project keeps.

mod bdf;
mod installed;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use installed::{Installed, installed};

use super::{Error, Flaw};
use crate::art::font::{Font, FontId, Origin, Wanted};
use crate::art::{Art, Bitmap, Point, Rect, Rgba, Size};
use crate::disk;

pub const EXTENSIONS: &[&str] = &["ttf", "otf", "ttc", "bdf"];
/// Letters by which a font is fitted to a line of a display.
pub const TALLEST: [char; 5] = ['H', 'b', 'g', 'p', 'y'];
pub const THRESHOLD: u8 = 127;

/// A font file that has been read. Copies share it.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    path: PathBuf,
    index: u32,
    shapes: Arc<Shapes>,
}

enum Shapes {
    Outlines(Box<fontdue::Font>),
    Pixels(BTreeMap<char, Ink>),
}

/// A glyph's coverage as alpha, with its top left corner measured from the pen on the baseline.
#[derive(Clone)]
struct Ink {
    cover: Bitmap,
    corner: Point,
    advance: u32,
}

/// How shapes become glyphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Recipe {
    pub height: u32,
    /// The number of rows above the baseline.
    pub baseline: u32,
    /// Pixels to the em. A BDF font has its own.
    pub size: u32,
    pub threshold: u8,
    /// With a spacing, glyphs lose their side bearings and get this many columns between them.
    pub spacing: Option<u32>,
}

pub fn is_font(bytes: &[u8]) -> bool {
    [&b"\0\x01\0\0"[..], b"OTTO", b"true", b"ttcf"].iter().any(|magic| bytes.starts_with(magic))
        || bdf::resembles(bytes)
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
    /// `index` chooses among the faces of a collection. The empty path is the font that is built in.
    pub fn read(path: &Path, index: u32) -> Result<Self, Error> {
        if path.as_os_str().is_empty() {
            let inter = Self::parse(crate::art::font::INTER_SEMIBOLD, path, 0).map_err(|flaw| flaw.at(path))?;
            return Ok(Self { name: "Inter".to_owned(), path: PathBuf::new(), ..inter });
        }
        Self::parse(&disk::read(path)?, path, index).map_err(|flaw| flaw.at(path))
    }

    pub fn parse(bytes: &[u8], path: &Path, index: u32) -> Result<Self, Flaw> {
        let shapes = if bdf::resembles(bytes) {
            Shapes::Pixels(bdf::parse(&disk::lossy_text(bytes).0)?)
        } else if is_font(bytes) {
            // A font that is cut short would read as one with no glyphs.
            let whole = |face: ttf_parser::RawFace| {
                face.table_records.into_iter().all(|table| table.offset as usize + table.length as usize <= bytes.len())
            };
            if !ttf_parser::RawFace::parse(bytes, index).is_ok_and(whole) {
                return Err(Flaw::Damaged { format: "font", cause: "a part of it is missing".to_owned() });
            }
            let settings =
                fontdue::FontSettings { collection_index: index, load_substitutions: false, ..Default::default() };
            Shapes::Outlines(Box::new(
                fontdue::Font::from_bytes(bytes, settings)
                    .map_err(|cause| Flaw::Damaged { format: "font", cause: cause.to_lowercase() })?,
            ))
        } else {
            return Err(Flaw::NotFont);
        };
        Ok(Self { name: disk::stem(path), path: disk::absolute(path), index, shapes: Arc::new(shapes) })
    }

    /// A file, or else an installed font by its name. `lister` is the command that lists those.
    pub fn named(name: &Path, lister: &'static str) -> Result<Self, Error> {
        let is_it = |font: &&Installed| name.as_os_str().eq_ignore_ascii_case(&font.name);
        match (name.exists() || name.extension().is_some())
            .then_some(name)
            .ok_or_else(|| installed().iter().find(is_it))
        {
            Ok(path) => Self::read(path, 0),
            Err(Some(font)) => font.read(),
            Err(None) => Err(Flaw::NoSuchFont { lister }.at(name)),
        }
    }

    /// The file that a project's font was made from, and how.
    pub fn behind(font: &Font) -> Option<(Result<Self, Error>, Recipe)> {
        let Origin::File { ref path, index, size, threshold, trimmed } = font.origin else { return None };
        let recipe = Recipe {
            height: font.height,
            baseline: font.baseline,
            size,
            threshold,
            spacing: trimmed.then_some(font.spacing),
        };
        Some((Self::read(path, index), recipe))
    }

    pub fn is_scalable(&self) -> bool {
        matches!(*self.shapes, Shapes::Outlines(_))
    }

    fn ink(&self, character: char, size: u32) -> Option<Ink> {
        match &*self.shapes {
            Shapes::Pixels(glyphs) => glyphs.get(&character).cloned(),
            Shapes::Outlines(font) => {
                let metrics = font.has_glyph(character).then(|| font.metrics(character, size as f32))?;
                let extent = Size::new(metrics.width as u32, metrics.height as u32);
                let cover = (extent.width.max(extent.height) <= 4 * Font::MAX_SIDE)
                    .then(|| font.rasterize(character, size as f32).1)?;
                let cover = Bitmap::from_pixels(extent, cover.into_iter().map(|alpha| Rgba::WHITE.with_alpha(alpha)));
                Some(Ink {
                    cover,
                    corner: Point::new(metrics.xmin, -metrics.ymin - extent.height as i32),
                    advance: metrics.advance_width.round() as u32,
                })
            }
        }
    }

    /// How many rows some characters reach above and below the baseline.
    fn reach(&self, characters: &[char], size: u32) -> (u32, u32) {
        let rows = |&character: &char| match &*self.shapes {
            Shapes::Outlines(font) => font
                .has_glyph(character)
                .then(|| font.metrics(character, size as f32))
                .map(|metrics| (metrics.ymin + metrics.height as i32, -metrics.ymin)),
            Shapes::Pixels(glyphs) => {
                glyphs.get(&character).map(|ink| (-ink.corner.y, ink.corner.y + ink.cover.size().height as i32))
            }
        };
        let (above, below) =
            characters.iter().filter_map(rows).fold((0, 0), |most, rows| (rows.0.max(most.0), rows.1.max(most.1)));
        (above.unsigned_abs(), below.unsigned_abs())
    }

    /// The largest size at which these characters fit a height on one baseline.
    pub fn fitting(&self, height: u32, characters: &[char], spacing: Option<u32>) -> Recipe {
        let sizes: Vec<u32> = (1..=2 * height).collect();
        let size = sizes
            .partition_point(|&size| {
                Some(self.reach(characters, size)).is_some_and(|(above, below)| above + below <= height)
            })
            .max(1) as u32;
        let (above, below) = self.reach(characters, size);
        Recipe {
            height,
            baseline: (above + height.saturating_sub(above + below) / 2).min(height),
            size,
            threshold: THRESHOLD,
            spacing,
        }
    }

    /// The largest size, up to the height, at which these characters fit around a given baseline.
    pub fn fitting_on(&self, baseline: u32, height: u32, characters: &[char]) -> Recipe {
        let fits = |size: &u32| {
            Some(self.reach(characters, *size))
                .is_some_and(|(above, below)| above <= baseline && below <= height - baseline)
        };
        Recipe {
            height,
            baseline,
            size: (1..=height).rev().find(fits).unwrap_or(height),
            threshold: THRESHOLD,
            spacing: None,
        }
    }

    /// The height that a BDF font was drawn for.
    pub fn own_height(&self, characters: &[char]) -> Option<u32> {
        Some(self.reach(characters, 0))
            .filter(|_| !self.is_scalable())
            .map(|(above, below)| (above + below).clamp(1, Font::MAX_SIDE))
    }

    /// Nothing if the font lacks it, or has only a coloured picture of it.
    pub fn glyph(&self, character: char, recipe: Recipe) -> Option<Bitmap> {
        let Ink { cover, corner, advance } = self.ink(character, recipe.size)?;
        let left = corner.x.max(0);
        let width = (left as u32 + cover.size().width).max(advance).clamp(1, Font::MAX_SIDE);
        let mut cell = Bitmap::clear(Size::new(width, recipe.height));
        // A stem that is thinner than a pixel is kept, however it falls between two.
        let threshold = recipe.threshold.min(cover.pixels().iter().map(|pixel| pixel.a / 4 * 3).max().unwrap_or(0));
        cell.draw(
            &cover.map(|pixel| if pixel.a > threshold { Rgba::WHITE } else { Rgba::CLEAR }),
            Point::new(left, recipe.baseline as i32 + corner.y),
        );
        match (cell.content(), recipe.spacing) {
            (None, _) => (character.is_whitespace() || !cover.is_clear()).then_some(cell),
            (Some(ink), Some(_)) => {
                Some(cell.cropped(Rect::new(Point::new(ink.at.x, 0), Size::new(ink.size.width, recipe.height))))
            }
            (Some(_), None) => Some(cell),
        }
    }

    pub fn font(&self, recipe: Recipe, characters: impl IntoIterator<Item = char>) -> Font {
        let Recipe { height, baseline, size, threshold, spacing } = recipe;
        let glyphs =
            characters.into_iter().filter_map(|character| Some((character, self.glyph(character, recipe)?))).collect();
        let origin = Origin::File {
            path: self.path.to_string_lossy().into_owned().into(),
            index: self.index,
            size,
            threshold,
            trimmed: spacing.is_some(),
        };
        Font {
            id: FontId::default(),
            name: format!("{} {height}", self.name),
            height,
            baseline,
            spacing: spacing.unwrap_or(0),
            glyphs,
            origin,
        }
    }
}

/// Glyphs for a project's fonts. One with no font is a spare.
#[derive(Debug, Clone, Default)]
pub struct Supply(Vec<(Option<FontId>, char, Bitmap)>);

impl Supply {
    /// Takes each character from its font's own file if that is still there, and else from any installed font.
    pub fn find(fonts: &[Font], wanted: &[Wanted]) -> Self {
        let (mut found, mut spares) = (Vec::new(), BTreeSet::new());
        for wanted in wanted {
            let own = fonts.iter().find(|font| Some(font.id) == wanted.font).and_then(Source::behind);
            for &character in &wanted.characters {
                match own.as_ref().and_then(|(source, recipe)| source.as_ref().ok()?.glyph(character, *recipe)) {
                    Some(glyph) => found.push((wanted.font, character, glyph)),
                    None => spares.extend(wanted.lacking.get(&character)),
                }
            }
        }
        found.extend(installed::spares(spares).into_iter().map(|(character, glyph)| (None, character, glyph)));
        Self(found)
    }

    pub fn add_to(self, art: &mut Art) {
        for (font, character, glyph) in self.0 {
            let id = font.unwrap_or_else(|| {
                art.spare_font().map(|spare| spare.id).unwrap_or_else(|| art.add_font(Font::spare()))
            });
            if let Some(font) = art.font_mut(id).filter(|font| font.height == glyph.size().height) {
                font.glyphs.entry(character).or_insert(glyph);
            }
        }
        if let Err(error) = art.set_texts() {
            tracing::warn!("a text layer keeps its old picture: {error}");
        }
    }
}

/// A glyph that suits a font: from the file that it was made from, or else from the built-in one.
pub fn letter_for(font: &Font, character: char) -> Result<Option<Bitmap>, Error> {
    let (source, recipe) = match Source::behind(font) {
        Some((source, recipe)) => (source?, recipe),
        None => Source::read(Path::new(""), 0)
            .map(|source| (source.fitting_on(font.baseline, font.height, &TALLEST), source))
            .map(|(recipe, source)| (source, recipe))?,
    };
    Ok(source.glyph(character, recipe))
}
