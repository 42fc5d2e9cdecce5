//! X bitmaps: pictures of one bit, written as C.

use super::Flaw;
use crate::art::{Bitmap, Drawing, Point, Rgba, Size};

pub(super) fn resembles(text: &str) -> bool {
    text.contains("#define") && text.contains("_width")
}

/// A set bit is a lit LED, as in the devices' own tools.
pub(super) fn parse(text: &str) -> Result<Bitmap, Flaw> {
    let damaged = |cause: &str| Flaw::Damaged { format: "XBM", cause: cause.to_owned() };
    let mut parts = text.split("/*");
    let text: String =
        parts.next().into_iter().chain(parts.map(|part| part.split_once("*/").map_or("", |(_, rest)| rest))).collect();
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
    Ok(Bitmap::from_fn(size, |Point { x, y }| {
        if bytes[y as usize * pitch + x as usize / 8] >> (x % 8) & 1 == 1 { Rgba::WHITE } else { Rgba::CLEAR }
    }))
}
