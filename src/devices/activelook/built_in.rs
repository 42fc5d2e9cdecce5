//! The glasses' own three fonts: Computer Modern Sans, drawn to the widths and boxes that the glasses' glyphs have.

use std::sync::LazyLock;

use super::protocol::Id;
use crate::art::font::Font;
use crate::art::{Bitmap, Point, Rgba, Size};

static FONTS: [LazyLock<Font>; 3] = [
    LazyLock::new(|| read(24, 19, include_str!("../../../assets/fonts/sans-24.txt"))),
    LazyLock::new(|| read(35, 26, include_str!("../../../assets/fonts/sans-35.txt"))),
    LazyLock::new(|| read(49, 38, include_str!("../../../assets/fonts/sans-49.txt"))),
];

/// 0 is the same as 1.
pub fn font(id: Id) -> Option<&'static Font> {
    FONTS.get(usize::from(id.0.max(1) - 1)).map(|font| &**font)
}

/// As `assets/fonts/README.md` describes.
fn read(height: u32, baseline: u32, source: &str) -> Font {
    let glyph = |line: &str| {
        let mut fields = line.split(' ');
        let character = char::from_u32(u32::from_str_radix(fields.next()?, 16).ok()?)?;
        let mut glyph = Bitmap::clear(Size::new(fields.next()?.parse().ok()?, height));
        let top: i32 = fields.next().map_or(Ok(0), str::parse).ok()?;
        for (row, y) in fields.zip(top..) {
            let bits = u64::from_str_radix(row, 16).ok()?;
            (0..64).filter(|x| bits >> x & 1 == 1).for_each(|x| glyph.set(Point::new(x, y), Rgba::WHITE));
        }
        Some((character, glyph))
    };
    Font {
        glyphs: source.lines().filter_map(glyph).collect(),
        ..Font::empty(format!("Built-in {height}"), height, baseline)
    }
}
