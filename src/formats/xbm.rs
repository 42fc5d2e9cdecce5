//! X bitmaps: pictures of one bit, written as C.

use super::Flaw;
use crate::art::{Bitmap, Drawing, Point, Rgba, Size};

pub(super) fn resembles(text: &str) -> bool {
    text.contains("#define") && text.to_lowercase().contains("_width")
}

/// A set bit is a lit LED, as in the devices' own tools. With a note, if the order of the bits is a guess.
pub(super) fn parse(text: &str) -> Result<(Bitmap, Option<String>), Flaw> {
    let damaged = |cause: &str| Flaw::Damaged { format: "XBM", cause: cause.to_owned() };
    let mut parts = text.split("/*");
    let text: String =
        parts.next().into_iter().chain(parts.map(|part| part.split_once("*/").map_or("", |(_, rest)| rest))).collect();
    let text =
        String::from_iter(text.lines().map(|line| line.split("//").next().unwrap_or_default().to_lowercase() + "\n"));
    let words: Vec<&str> = text.split_whitespace().collect();
    let defined = |ending: &str| {
        words
            .windows(2)
            .find(|pair| pair[0].ends_with(ending))
            .and_then(|pair| pair[1].parse().ok())
            .filter(|&side| side > 0)
    };
    let size = defined("_width")
        .zip(defined("_height"))
        .map(|(width, height)| Size::new(width, height))
        .ok_or_else(|| damaged("it has no width or height"))?;
    Drawing::check_shape(size, 1, 1)?;

    let list = text
        .split_once('{')
        .and_then(|(_, rest)| rest.split_once('}'))
        .ok_or_else(|| damaged("its list of bytes is not closed"))?
        .0;
    let byte = |word: &str| {
        word.to_lowercase().strip_prefix("0x").map_or_else(|| word.parse().ok(), |hex| u8::from_str_radix(hex, 16).ok())
    };
    let bytes: Option<Vec<u8>> = list.split(',').map(str::trim).filter(|word| !word.is_empty()).map(byte).collect();
    let pitch = size.width.div_ceil(8) as usize;
    let bytes = bytes
        .filter(|bytes| bytes.len() >= pitch * size.height as usize)
        .ok_or_else(|| damaged("it has too few bytes, or something else among them"))?;
    // An XBM's list is called NAME_bits. Others like it are made for Adafruit's library, with the highest bit leftmost.
    let is_xbm = text.split('{').next().is_some_and(|head| head.contains("_bits"));
    let picture = Bitmap::from_fn(size, |Point { x, y }| {
        let bit = if is_xbm { x % 8 } else { 7 - x % 8 };
        if bytes[y as usize * pitch + x as usize / 8] >> bit & 1 == 1 { Rgba::WHITE } else { Rgba::CLEAR }
    });
    let note = "it is no XBM, so its highest bit is taken to be leftmost: if it comes out mirrored, end its list's name in _bits";
    Ok((picture, (!is_xbm).then(|| note.to_owned())))
}
