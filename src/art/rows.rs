//! Pixels as lines of text, one a row, for files that people read and compare.

use std::collections::BTreeMap;

use super::colour::NIBBLE_STEP;
use super::{Bitmap, Depth, Picture, Point, Rect, Rgba, Size, TooLarge};

/// On a canvas no higher than this, every row is written, so that the file shows the picture as it is.
const LOW: u32 = 16;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("it has {found} rows, and should have {expected}")]
    Height { found: usize, expected: u32 },
    #[error("row {row} has {found} pixels, and should have {expected}")]
    Width { row: usize, found: usize, expected: u32 },
    #[error("row {row} has {token:?} where a pixel such as {example:?} belongs")]
    Pixel { row: usize, token: String, example: &'static str },
    #[error("row {0} has no place such as \"12,-3:\" before its colon, or is not below the row before it")]
    Place(usize),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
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

pub fn write(bitmap: &Bitmap, depth: Depth) -> Vec<String> {
    bitmap.rows().map(|row| write_row(row, depth)).collect()
}

/// A row with nothing in it is left empty. One of greys with no translucent pixel leaves out the alphas and spaces.
fn write_row(row: &[Rgba], depth: Depth) -> String {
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
}

/// A row that lies on a low canvas is written across all of it. Any other is written from its first pixel to its last,
/// behind its place, and not at all if it is empty. So how a row is written depends on no other row.
pub fn write_picture(picture: &Picture, canvas: Size, depth: Depth) -> Vec<String> {
    let (bounds, is_low) = (picture.bounds(), canvas.height <= LOW);
    let mut lines: BTreeMap<i32, String> = BTreeMap::new();
    // With one row always there, the first pixel of an empty picture is one line more, and no other change.
    lines.extend(
        (0..if is_low { canvas.height as i32 } else { 1 }).map(|y| (y, if is_low { "" } else { "0,0:" }.to_owned())),
    );
    for (row, y) in picture.pixels().rows().zip(bounds.at.y..) {
        let is_drawn = |pixel: &Rgba| !pixel.is_clear();
        let Some((first, last)) = row.iter().position(is_drawn).zip(row.iter().rposition(is_drawn)) else { continue };
        let (left, right) = (bounds.at.x + first as i32, bounds.at.x + last as i32);
        let line = if is_low && [left, right].into_iter().all(|x| canvas.rect().contains(Point::new(x, y))) {
            write_row(picture.view(Rect::new(Point::new(0, y), Size::new(canvas.width, 1))).pixels(), depth)
        } else {
            let mut pixels = row[first..=last].to_vec();
            // One translucent grey alone would read as two solid ones.
            pixels.extend((depth == Depth::Grey && first == last && row[first].a < 255).then_some(Rgba::CLEAR));
            format!("{left},{y}:{}", write_row(&pixels, depth))
        };
        lines.insert(y, line);
    }
    lines.into_values().collect()
}

/// Rows with no place fill the canvas from the top, and have to be all of its rows unless some have one.
pub fn read_picture(lines: &[String], canvas: Size, depth: Depth) -> Result<Picture, Error> {
    if !lines.iter().any(|line| line.contains(':')) {
        return Ok(Picture::new(read(lines, canvas, depth)?, Point::ORIGIN));
    }
    let (mut placed, mut above): (Vec<(Point, Bitmap)>, Option<i32>) = (Vec::new(), None);
    for (line, row) in lines.iter().zip(1..) {
        let (at, pixels) = match line.split_once(':') {
            Some((place, pixels)) => {
                let number =
                    |text: &str| text.trim().parse().ok().filter(|it: &i32| it.unsigned_abs() <= Picture::REACH as u32);
                let at = place.split_once(',').and_then(|(x, y)| Some(Point::new(number(x)?, number(y)?)));
                (
                    at.filter(|at| above.is_none_or(|above| at.y > above)).ok_or(Error::Place(row))?,
                    read_loose(pixels, depth, row)?,
                )
            }
            None => {
                let mut pixels = Bitmap::clear(Size::new(if line.trim().is_empty() { 0 } else { canvas.width }, 1));
                read_row(line, pixels.pixels_mut(), depth, row)?;
                (Point::new(0, above.map_or(0, |above| (above + 1).max(0))), pixels)
            }
        };
        above = Some(at.y);
        placed.extend((!pixels.is_clear()).then_some((at, pixels)));
    }
    let areas = placed.iter().filter_map(|(at, pixels)| Some(pixels.content()?.moved(*at)));
    let Some(bounds) = areas.reduce(Rect::union) else { return Ok(Picture::default()) };
    Picture::check_bounds(bounds)?;
    let mut whole = Bitmap::clear(bounds.size);
    placed.iter().for_each(|(at, pixels)| whole.put(pixels, *at - bounds.at));
    Ok(Picture::new(whole, bounds.at))
}

/// A row of any length.
fn read_loose(line: &str, depth: Depth, row: usize) -> Result<Bitmap, Error> {
    let line = line.trim();
    let is_terse = depth == Depth::Mono || (depth == Depth::Grey && !line.contains(' '));
    let length = if is_terse { line.chars().count() } else { line.split_whitespace().count() };
    let mut pixels = Bitmap::clear(Size::new(length as u32, 1));
    read_row(line, pixels.pixels_mut(), depth, row).map(|()| pixels)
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
        read_row(line, pixels, depth, row)?;
    }
    Ok(bitmap)
}

fn read_row(line: &str, pixels: &mut [Rgba], depth: Depth, row: usize) -> Result<(), Error> {
    let tokens: Vec<&str> = match depth {
        Depth::Mono => line.trim().split_inclusive(|_| true).collect(),
        Depth::Grey if line.len() == pixels.len() || (pixels.len() > 1 && !line.trim().contains(' ')) => {
            line.trim().split_inclusive(|_| true).collect()
        }
        _ => line.split_whitespace().collect(),
    };
    if !tokens.is_empty() && tokens.len() != pixels.len() {
        return Err(Error::Width { row, found: tokens.len(), expected: pixels.len() as u32 });
    }
    for (pixel, token) in pixels.iter_mut().zip(tokens) {
        let bad = || Error::Pixel { row, token: token.chars().take(12).collect(), example: notation(depth).1 };
        *pixel = read_pixel(token, depth).ok_or_else(bad)?;
    }
    Ok(())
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
