//! The Glyph Bitmap Distribution Format.

use std::collections::BTreeMap;

use super::Ink;
use crate::art::font::Font;
use crate::art::{Bitmap, Point, Rgba, Size};
use crate::disk;
use crate::formats::Flaw;
use crate::link::unhex;

pub(super) fn resembles(bytes: &[u8]) -> bool {
    let (head, _) = disk::lossy_text(&bytes[..bytes.len().min(4096)]);
    head.lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("COMMENT"))
        .is_some_and(|line| line.starts_with("STARTFONT"))
}

#[derive(Default, Clone)]
struct Glyph {
    code: Option<u32>,
    advance: Option<u32>,
    /// Its size, and where its bottom left corner is, with y upward.
    frame: Option<(Size, Point)>,
    rows: Option<Vec<Vec<u8>>>,
}

pub(super) fn parse(text: &str) -> Result<BTreeMap<char, Ink>, Flaw> {
    let (mut glyphs, mut usual, mut glyph, mut charset) = (BTreeMap::new(), Glyph::default(), None, String::new());
    for (line, number) in text.lines().zip(1..) {
        let damaged = |what: &str| Flaw::Damaged { format: "BDF", cause: format!("line {number} {what}") };
        let mut words = line.split_whitespace();
        let (Some(keyword), rest) = (words.next(), words) else { continue };
        let numbers: Vec<i32> = rest.clone().map_while(|word| word.parse().ok()).collect();
        let side = |length: i32| {
            u32::try_from(length)
                .ok()
                .filter(|&length| length <= Font::MAX_SIDE)
                .ok_or_else(|| damaged("has a size that is out of range"))
        };
        let current = glyph.as_mut().unwrap_or(&mut usual);
        match (keyword, numbers.as_slice()) {
            ("COMMENT", _) => {}
            ("ENDFONT", _) if glyphs.is_empty() => return Err(damaged("ends a font with no glyphs")),
            ("ENDFONT", _) => return Ok(glyphs),
            ("STARTCHAR", _) => glyph = Some(usual.clone()),
            ("ENDCHAR", _) => {
                let character = current.code.and_then(|code| character(code, &charset));
                let ink = glyph
                    .take()
                    .and_then(Glyph::ink)
                    .ok_or_else(|| damaged("ends a glyph with no box or too few rows"))?;
                glyphs.extend(character.map(|character| (character, ink)));
            }
            _ if current.rows.is_some() => {
                current.rows.get_or_insert_default().push(unhex(keyword).ok_or_else(|| damaged("is not a row in hex"))?)
            }
            ("CHARSET_REGISTRY" | "CHARSET_ENCODING", _) => {
                charset.extend(rest.flat_map(|word| ["-", word.trim_matches('"')]))
            }
            ("ENCODING", &[code, ..]) => current.code = code.try_into().ok(),
            ("DWIDTH", &[advance, ..]) => current.advance = Some(side(advance)?),
            ("BBX" | "FONTBOUNDINGBOX", &[width, height, x, y]) => {
                side(x.saturating_abs().max(y.saturating_abs()))?;
                current.frame = Some((Size::new(side(width)?, side(height)?), Point::new(x, y)));
            }
            ("ENCODING" | "DWIDTH" | "BBX" | "FONTBOUNDINGBOX", _) => return Err(damaged("lacks its numbers")),
            ("BITMAP", _) => current.rows = Some(Vec::new()),
            _ => {}
        }
    }
    Err(Flaw::Damaged { format: "BDF", cause: "it has no ENDFONT".to_owned() })
}

/// Codes are Unicode, unless the font names a character set of one byte.
fn character(code: u32, charset: &str) -> Option<char> {
    let encoding = encoding_rs::Encoding::for_label(charset.trim_start_matches('-').as_bytes())
        .filter(|encoding| encoding.is_single_byte());
    match (encoding, u8::try_from(code)) {
        (Some(encoding), Ok(byte)) => encoding.decode_without_bom_handling(&[byte]).0.chars().next(),
        _ => char::from_u32(code),
    }
}

impl Glyph {
    fn ink(self) -> Option<Ink> {
        let ((size, corner), rows) = (self.frame?, self.rows.unwrap_or_default());
        let lit = |p: Point| rows[p.y as usize].get(p.x as usize / 8).is_some_and(|byte| byte << (p.x % 8) >= 0x80);
        let cover = (rows.len() >= size.height as usize)
            .then(|| Bitmap::from_fn(size, |p| if lit(p) { Rgba::WHITE } else { Rgba::CLEAR }))?;
        Some(Ink {
            cover,
            corner: Point::new(corner.x, -corner.y - size.height as i32),
            advance: self.advance.unwrap_or(size.width),
        })
    }
}
