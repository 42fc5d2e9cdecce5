//! Fonts of glyph bitmaps, and those built into the program.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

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
    Font { id: FontId::default(), name: format!("Pixel {height}"), height, baseline, spacing: 1, glyphs }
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
