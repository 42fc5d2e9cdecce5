//! Fonts of glyph bitmaps, and those built into the program.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::{Bitmap, Point, Rgba, Size};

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
    pub origin: Origin,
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
        size: u32,
        threshold: u8,
        trimmed: bool,
    },
    /// Any installed font: these glyphs stand in for those that a text's own font lacks.
    Spare,
}

/// A path that is not Unicode is no reason to leave a project unsaved. The font's file then counts as moved.
fn as_text<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

/// Characters that a font is asked for and does not have.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Wanted {
    /// Nothing for a built-in one.
    pub font: Option<FontId>,
    pub characters: BTreeSet<char>,
    /// Those of them that no other font at hand has either.
    pub lacking: BTreeSet<char>,
}

impl Font {
    /// The most pixels that a glyph is wide or high.
    pub const MAX_SIDE: u32 = 512;

    pub fn empty(name: impl Into<String>, height: u32, baseline: u32) -> Self {
        Self {
            id: FontId::default(),
            name: name.into(),
            height,
            baseline,
            spacing: 0,
            glyphs: BTreeMap::new(),
            origin: Origin::Drawn,
        }
    }

    /// Pads the digits to the widest, so that a number does not jump as it changes.
    pub fn equalise_digits(&mut self) {
        let width = self.glyphs.range('0'..='9').map(|(_, glyph)| glyph.size().width).max().unwrap_or(0);
        self.glyphs.range_mut('0'..='9').for_each(|(_, glyph)| *glyph = glyph.centred(Size::new(width, self.height)));
    }

    pub fn spare() -> Self {
        Self { spacing: 1, origin: Origin::Spare, ..Self::empty("Spare glyphs", PIXEL_11.height, PIXEL_11.baseline) }
    }
}

pub static PIXEL_11_BOLD: LazyLock<Font> = LazyLock::new(|| Font {
    glyphs: PIXEL_11.glyphs.iter().map(|(&character, glyph)| (character, bold(glyph))).collect(),
    ..PIXEL_11.clone()
});

/// Every stroke one pixel wider. Gaps of one pixel are widened first, so that they stay open.
fn bold(glyph: &Bitmap) -> Bitmap {
    let (Size { width, height }, lit) = (glyph.size(), |x: i32, y: i32| glyph.get(Point::new(x, y)).is_lit());
    let is_gap = |x: i32| {
        (0..height as i32).filter(|&y| lit(x - 1, y) && !lit(x, y) && lit(x + 1, y)).count() > usize::from(width > 3)
    };
    let columns: Vec<i32> =
        (0..width as i32).flat_map(|x| std::iter::repeat_n(x, 1 + usize::from(is_gap(x)))).collect();
    let widened = |x: i32, y| usize::try_from(x).ok().and_then(|x| columns.get(x)).is_some_and(|&x| lit(x, y));
    Bitmap::from_fn(Size::new(columns.len() as u32 + 1, height), |p| {
        if widened(p.x, p.y) || widened(p.x - 1, p.y) { Rgba::WHITE } else { Rgba::CLEAR }
    })
}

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
}
