//! Pixels as lines of text, one a row, for files that people read and compare.

use super::colour::NIBBLE_STEP;
use super::{Bitmap, Depth, Rgba, Size};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("it has {found} rows, and should have {expected}")]
    Height { found: usize, expected: u32 },
    #[error("row {row} has {found} pixels, and should have {expected}")]
    Width { row: usize, found: usize, expected: u32 },
    #[error("row {row} has {token:?} where a pixel such as {example:?} belongs")]
    Pixel { row: usize, token: String, example: &'static str },
}

/// How a transparent pixel is written, and an example of a lit one.
const fn notation(depth: Depth) -> (&'static str, &'static str) {
    match depth {
        Depth::Mono => (".", "#"),
        Depth::Grey => ("..", "8f"),
        Depth::Rgb4 => ("...", "f25"),
        Depth::Full => ("......", "ff2255"),
    }
}

/// A row with nothing in it is left empty, so that the mostly bare layers of an animation take little room.
/// A row of greys with no translucent pixel leaves out the alphas and the spaces.
pub fn write(bitmap: &Bitmap, depth: Depth) -> Vec<String> {
    let write_row = |row: &[Rgba]| {
        let mut line = String::new();
        if row.iter().any(|pixel| !pixel.is_clear()) {
            let terse = depth == Depth::Grey && row.iter().all(|pixel| matches!(pixel.a, 0 | 255));
            for &pixel in row {
                if depth != Depth::Mono && !terse && !line.is_empty() {
                    line.push(' ');
                }
                write_pixel(&mut line, pixel, depth);
                if terse {
                    line.pop();
                }
            }
        }
        line
    };
    bitmap.rows().map(write_row).collect()
}

fn write_pixel(line: &mut String, pixel: Rgba, depth: Depth) {
    let hex = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble & 15)]);
    match depth {
        _ if pixel.is_clear() => line.push_str(notation(depth).0),
        Depth::Mono => line.push(if pixel.is_lit() { '#' } else { 'o' }),
        Depth::Grey => line.extend([hex(pixel.r >> 4), hex(pixel.a >> 4)]),
        Depth::Rgb4 => line.extend(pixel.nibbles().map(hex)),
        Depth::Full => {
            let length = if pixel.a == 255 { 3 } else { 4 };
            line.extend(pixel.bytes()[..length].iter().flat_map(|&byte| [hex(byte >> 4), hex(byte)]));
        }
    }
}

pub fn read(rows: &[String], size: Size, depth: Depth) -> Result<Bitmap, Error> {
    if rows.len() != size.height as usize {
        return Err(Error::Height { found: rows.len(), expected: size.height });
    }
    let mut bitmap = Bitmap::clear(size);
    for ((line, pixels), row) in rows.iter().zip(bitmap.pixels_mut().chunks_mut(size.width.max(1) as usize)).zip(1..) {
        let tokens: Vec<&str> = match depth {
            Depth::Mono => line.trim().split_inclusive(|_| true).collect(),
            Depth::Grey if line.len() == pixels.len() || (pixels.len() > 1 && !line.trim().contains(' ')) => {
                line.trim().split_inclusive(|_| true).collect()
            }
            _ => line.split_whitespace().collect(),
        };
        if !tokens.is_empty() && tokens.len() != pixels.len() {
            return Err(Error::Width { row, found: tokens.len(), expected: size.width });
        }
        for (pixel, token) in pixels.iter_mut().zip(tokens) {
            let bad = || Error::Pixel { row, token: token.chars().take(12).collect(), example: notation(depth).1 };
            *pixel = read_pixel(token, depth).ok_or_else(bad)?;
        }
    }
    Ok(bitmap)
}

fn read_pixel(token: &str, depth: Depth) -> Option<Rgba> {
    let level = |digit: u8| char::from(digit).to_digit(16).map(|nibble| nibble as u8 * NIBBLE_STEP);
    match (depth, token.as_bytes()) {
        _ if token == notation(depth).0 => Some(Rgba::CLEAR),
        (Depth::Mono, b"#") => Some(Rgba::WHITE),
        (Depth::Mono, b"o") => Some(Rgba::BLACK),
        (Depth::Grey, b".") => Some(Rgba::CLEAR),
        (Depth::Grey, &[grey]) => Some(Rgba::grey(level(grey)?)),
        (Depth::Grey, &[grey, alpha]) => Some(Rgba::grey(level(grey)?).with_alpha(level(alpha)?)),
        (Depth::Rgb4, &[r, g, b]) => Some(Rgba::rgb(level(r)?, level(g)?, level(b)?)),
        (Depth::Full, _) => token.parse().ok(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_depth_reads_what_it_writes() {
        let cases = [
            (Depth::Mono, "#o."),
            (Depth::Grey, "8f 31 .."),
            (Depth::Rgb4, "f25 000 ..."),
            (Depth::Full, "ff2255 01020380 ......"),
        ];
        for (depth, line) in cases {
            let rows = [line.to_owned(), String::new()];
            assert_eq!(write(&read(&rows, Size::new(3, 2), depth).unwrap(), depth), rows);
        }
    }

    #[test]
    fn a_short_row_and_a_foreign_pixel_are_named() {
        let error = |line: &str| read(&[line.to_owned()], Size::new(2, 1), Depth::Rgb4).unwrap_err().to_string();
        assert_eq!(error("f25"), "row 1 has 1 pixels, and should have 2");
        assert_eq!(error("f25 red"), r#"row 1 has "red" where a pixel such as "f25" belongs"#);
    }
}
