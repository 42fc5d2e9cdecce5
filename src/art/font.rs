//! Fonts of glyph bitmaps, and those built into the program.

mod edits;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

pub use edits::Retouch;

use super::{Bitmap, Rgba, Size};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct FontId(pub u32);

/// Every glyph is one bit deep and as high as the font.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Font {
    pub id: FontId,
    pub name: String,
    pub height: u32,
    /// The number of rows above the baseline.
    pub baseline: u32,
    /// Empty columns between glyphs.
    pub spacing: u32,
    pub glyphs: BTreeMap<char, Bitmap>,
    /// Each as one glyph, so that it needs no shaping where the font's file is not at hand.
    pub phrases: BTreeMap<String, Bitmap>,
    /// By how many columns the second of a pair may move toward the first.
    pub kerning: BTreeMap<[char; 2], u8>,
    pub blemishes: BTreeMap<Sign, Blemish>,
    pub origin: Origin,
}

/// What one glyph stands for.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    Character(char),
    /// Characters that only look right together: joined or stacked letters, or an emoji of several parts.
    Phrase(String),
}

impl Sign {
    pub fn first(&self) -> char {
        match self {
            Self::Character(character) => *character,
            Self::Phrase(phrase) => phrase.chars().next().unwrap_or_default(),
        }
    }

    /// The most pixels that its glyph is wide.
    pub const fn widest(&self) -> u32 {
        match self {
            Self::Character(_) => Font::MAX_SIDE,
            Self::Phrase(_) => Font::MAX_PHRASE_WIDTH,
        }
    }
}

/// Of a character that cannot be shown as it is.
pub fn code(character: char) -> Option<String> {
    (character.escape_debug().len() > 2).then(|| format!("U+{:04X}", u32::from(character)))
}

impl fmt::Display for Sign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character(it) => f.write_str(&code(*it).unwrap_or_else(|| format!("“{it}”"))),
            Self::Phrase(phrase) => write!(f, "“{phrase}”"),
        }
    }
}

/// For a sentence: the first few, and how many more there are.
pub fn listed(signs: impl IntoIterator<Item = impl Into<Sign>>) -> String {
    const MOST: usize = 24;
    let names: Vec<String> = signs.into_iter().map(|sign| sign.into().to_string()).collect();
    let first = names[..names.len().min(MOST)].join(", ");
    if names.len() > MOST { format!("{first} and {} more", names.len() - MOST) } else { first }
}

impl From<char> for Sign {
    fn from(character: char) -> Self {
        Self::Character(character)
    }
}

/// What went wrong when a glyph was made.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Blemish {
    Clipped,
    /// It only fits at a size at which its script cannot be read.
    Cramped,
}

/// A glyph on its way into a font.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cell {
    pub pixels: Bitmap,
    pub blemish: Option<Blemish>,
}

impl From<Bitmap> for Cell {
    fn from(pixels: Bitmap) -> Self {
        Self { pixels, blemish: None }
    }
}

/// The rows of a line of text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    pub height: u32,
    /// The number of rows above the baseline.
    pub baseline: u32,
}

/// Where more glyphs can be had. A project never needs it to open or to be sent.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    #[default]
    Drawn,
    File {
        #[serde(serialize_with = "as_text")]
        path: PathBuf,
        index: u32,
        /// Of a variable font.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        weight: Option<u16>,
        size: u32,
        /// With none, outlines are hinted.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        threshold: Option<u8>,
        /// With one, each glyph hangs from the top of the line, which is meant to have so many rows below the baseline.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        descent: Option<u32>,
        trimmed: bool,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        kerned: bool,
    },
    /// Any installed font: these glyphs stand in for those that a text's own font lacks.
    Spare,
}

/// A path that is not Unicode is no reason to leave a project unsaved. The font's file then counts as moved.
fn as_text<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

/// What a text needs that the project's fonts may not hold yet.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Wanted {
    /// Nothing for a built-in one.
    pub font: Option<FontId>,
    /// That of the font.
    pub line: Line,
    /// What it is asked for and does not have.
    pub signs: BTreeSet<Sign>,
    /// What no other font at hand has either.
    pub lacking: BTreeSet<Sign>,
    /// Neighbours for which it holds no kerning.
    pub pairs: BTreeSet<[char; 2]>,
    /// All of the text's, held or not.
    pub phrases: BTreeSet<String>,
}

impl Font {
    /// The most pixels that a glyph is wide or high.
    pub const MAX_SIDE: u32 = 512;
    pub const MAX_PHRASE_WIDTH: u32 = 16_384;

    pub fn empty(name: impl Into<String>, height: u32, baseline: u32) -> Self {
        Self {
            id: FontId::default(),
            name: name.into(),
            height,
            baseline,
            spacing: 0,
            glyphs: BTreeMap::new(),
            phrases: BTreeMap::new(),
            kerning: BTreeMap::new(),
            blemishes: BTreeMap::new(),
            origin: Origin::Drawn,
        }
    }

    pub fn spare(Line { height, baseline }: Line) -> Self {
        Self { spacing: 1, origin: Origin::Spare, ..Self::empty("Spare glyphs", height, baseline) }
    }

    pub const fn line(&self) -> Line {
        Line { height: self.height, baseline: self.baseline }
    }

    pub fn is_spare_for(&self, line: Line) -> bool {
        self.origin == Origin::Spare && self.line() == line
    }

    pub fn glyph(&self, sign: &Sign) -> Option<&Bitmap> {
        match sign {
            Sign::Character(character) => self.glyphs.get(character),
            Sign::Phrase(phrase) => self.phrases.get(phrase),
        }
    }

    pub fn put(&mut self, sign: impl Into<Sign>, cell: impl Into<Cell>) {
        let (sign, Cell { pixels, blemish }) = (sign.into(), cell.into());
        self.blemishes.remove(&sign);
        self.blemishes.extend(blemish.map(|blemish| (sign.clone(), blemish)));
        match sign {
            Sign::Character(character) => self.glyphs.insert(character, pixels),
            Sign::Phrase(phrase) => self.phrases.insert(phrase, pixels),
        };
    }

    pub fn remove(&mut self, sign: &Sign) {
        self.blemishes.remove(sign);
        match sign {
            Sign::Character(character) => self.glyphs.remove(character),
            Sign::Phrase(phrase) => self.phrases.remove(phrase),
        };
    }

    pub fn cells(&self) -> impl Iterator<Item = (Sign, Cell)> {
        let characters = self.glyphs.iter().map(|(&character, pixels)| (Sign::Character(character), pixels));
        let phrases = self.phrases.iter().map(|(phrase, pixels)| (Sign::Phrase(phrase.clone()), pixels));
        characters.chain(phrases).map(|(sign, pixels)| {
            let blemish = self.blemishes.get(&sign).copied();
            (sign, Cell { pixels: pixels.clone(), blemish })
        })
    }

    /// Takes what it does not have yet from a font with the same line.
    pub fn gain(&mut self, other: &Self) {
        for (sign, cell) in other.cells() {
            if self.glyph(&sign).is_none() {
                self.put(sign, cell);
            }
        }
        self.kerning.extend(&other.kerning);
    }

    /// Names the glyphs that lost pixels when they were made, if any did.
    pub fn clipping(&self) -> Option<String> {
        let clipped = self.blemishes.iter().filter(|(_, blemish)| **blemish == Blemish::Clipped);
        let clipped: Vec<Sign> = clipped.map(|(sign, _)| sign.clone()).collect();
        (!clipped.is_empty()).then(|| super::text::Note::Clipped(clipped).to_string())
    }
}

pub static PIXEL_11_BOLD: LazyLock<Font> = LazyLock::new(|| Font {
    glyphs: PIXEL_11.glyphs.iter().map(|(&character, glyph)| (character, edits::bold(glyph))).collect(),
    ..PIXEL_11.clone()
});

/// The characters that Unicode leaves to private use, where icon fonts keep their icons.
pub const ICONS: std::ops::RangeInclusive<char> = '\u{E000}'..='\u{F8FF}';

pub const INTER_REGULAR: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.ttf");
pub const INTER_SEMIBOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.ttf");

pub static PIXEL_6: LazyLock<Font> = LazyLock::new(|| built_in(6, 5, include_str!("../../assets/fonts/pixel-6.txt")));
pub static PIXEL_8: LazyLock<Font> = LazyLock::new(|| built_in(8, 7, include_str!("../../assets/fonts/pixel-8.txt")));
pub static PIXEL_11: LazyLock<Font> =
    LazyLock::new(|| built_in(11, 9, include_str!("../../assets/fonts/pixel-11.txt")));

/// Reads lines of a code point, a width and a byte a row, as `assets/fonts/README.md` describes.
fn built_in(height: u32, baseline: u32, source: &str) -> Font {
    let glyph = |line: &str| {
        let mut fields = line.split(' ');
        let character = char::from_u32(u32::from_str_radix(fields.next()?, 16).ok()?)?;
        let width = fields.next()?.parse().ok()?;
        let bits = u128::from_str_radix(fields.next()?, 16).ok()?;
        let lit = |x: i32, y: i32| bits >> (8 * (height as i32 - y) - 1 - x) & 1 == 1;
        Some((
            character,
            Bitmap::from_fn(Size::new(width, height), |p| if lit(p.x, p.y) { Rgba::WHITE } else { Rgba::CLEAR }),
        ))
    };
    let glyphs = source.lines().filter_map(glyph).collect();
    Font { spacing: 1, glyphs, ..Font::empty(format!("Pixel {height}"), height, baseline) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_fonts_hold_ascii_greek_and_cyrillic() {
        for font in [&PIXEL_6, &PIXEL_8, &PIXEL_11] {
            let missing: String =
                (' '..='~').chain('α'..='ω').chain('А'..='я').filter(|c| !font.glyphs.contains_key(c)).collect();
            assert_eq!(missing, "", "{}", font.name);
        }
    }

    #[test]
    fn built_in_fonts_tell_all_vietnamese_letters_apart() {
        use unicode_normalization::UnicodeNormalization;
        let tones = ["", "\u{300}", "\u{301}", "\u{303}", "\u{309}", "\u{323}"];
        let vowels = "aăâeêioôơuưy".chars().flat_map(|vowel| tones.map(|tone| format!("{vowel}{tone}")));
        let small = vowels.collect::<String>() + "dđ";
        let letters: Vec<char> = (small.to_uppercase() + &small).nfc().collect();
        assert_eq!(letters.len(), 148);
        for font in [&PIXEL_6, &PIXEL_8, &PIXEL_11, &PIXEL_11_BOLD] {
            let shapes: BTreeSet<_> = letters.iter().map(|letter| font.glyphs[letter].to_text()).collect();
            assert_eq!(shapes.len(), letters.len(), "{}", font.name);
        }
    }
}
