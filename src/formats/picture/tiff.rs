//! The TIFFs that `image` does not read: those with a palette, and greys with alpha.

use std::io::Cursor;

use image::ImageFormat;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

use crate::art::{Bitmap, Point, Rgba, Size};
use crate::formats::Flaw;

const ENTRY_BYTES: usize = 12;
/// The values of the photometric interpretation.
const GREY: usize = 1;
const INDEXED: usize = 3;

fn number(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    let mut digits = bytes.get(at..at.checked_add(length)?)?.to_vec();
    if bytes.starts_with(b"II") {
        digits.reverse();
    }
    Some(digits.into_iter().fold(0, |number, digit| number << 8 | usize::from(digit)))
}

/// Where the entries of the first directory are.
fn entries(bytes: &[u8]) -> Option<std::ops::Range<usize>> {
    let directory = number(bytes, 4, 4)?;
    Some(directory + 2..directory + 2 + ENTRY_BYTES * number(bytes, directory, 2)?)
}

/// A tag's first value, and where that is.
fn field(bytes: &[u8], tag: Tag) -> Option<(usize, usize)> {
    const LONG: usize = 4;
    let entry = entries(bytes)?.step_by(ENTRY_BYTES).find(|&at| number(bytes, at, 2) == Some(tag.to_u16().into()))?;
    Some((number(bytes, entry + 8, if number(bytes, entry + 2, 2)? == LONG { 4 } else { 2 })?, entry + 8))
}

pub(super) fn has_more_pages(bytes: &[u8]) -> bool {
    entries(bytes).and_then(|entries| number(bytes, entries.end, 4)).is_some_and(|next| next != 0)
}

/// Nothing unless it is one of these.
pub(super) fn plain_size(bytes: &[u8]) -> Option<Size> {
    let value = |tag| Some(field(bytes, tag)?.0);
    let kind = (value(Tag::PhotometricInterpretation)?, value(Tag::SamplesPerPixel).unwrap_or(1));
    let size = Size::new(value(Tag::ImageWidth)? as u32, value(Tag::ImageLength)? as u32);
    matches!(kind, (INDEXED, 1 | 2) | (GREY, 2)).then_some(size)
}

pub(super) fn plain(bytes: &[u8], size: Size) -> Result<Bitmap, Flaw> {
    let damaged = |error: tiff::TiffError| super::damaged(ImageFormat::Tiff, error);
    let (value, mut grey) = (|tag| field(bytes, tag).map_or(1, |(value, _)| value), bytes.to_vec());
    // The decoder knows no palette, and gives the indices if it takes them for greys.
    if let Some((INDEXED, at)) = field(bytes, Tag::PhotometricInterpretation) {
        grey[at..]
            .iter_mut()
            .take(4)
            .filter(|byte| usize::from(**byte) == INDEXED)
            .take(1)
            .for_each(|byte| *byte = GREY as u8);
    }
    let mut decoder = Decoder::new(Cursor::new(grey)).map_err(damaged)?;
    let palette = decoder.get_tag_u16_vec(Tag::ColorMap).unwrap_or_default();
    let (samples, bits) = match (decoder.read_image().map_err(damaged)?, value(Tag::BitsPerSample)) {
        (DecodingResult::U8(packed), bits @ (1 | 2 | 4 | 8)) => (packed, bits),
        (DecodingResult::U16(deep), 16) if palette.is_empty() => {
            (deep.into_iter().map(|it| (it >> 8) as u8).collect(), 8)
        }
        (_, bits) => return Err(Flaw::Unsupported { format: "TIFF", cause: format!("it has {bits} bits a sample") }),
    };
    let (count, most) = (value(Tag::SamplesPerPixel), u8::MAX >> (8 - bits));
    let row = (size.width as usize * count * bits).next_multiple_of(8);
    Ok(Bitmap::from_fn(size, |Point { x, y }| {
        let sample = |index: usize| {
            let at = y as usize * row + (x as usize * count + index) * bits;
            samples.get(at / 8).map_or(0, |byte| byte >> (8 - bits - at % 8) & most)
        };
        let level = |channel: usize| {
            palette.get(channel * palette.len() / 3 + usize::from(sample(0))).map(|it| (it >> 8) as u8)
        };
        let [r, g, b] = [0, 1, 2].map(|channel| level(channel).unwrap_or(sample(0) * (u8::MAX / most)));
        Rgba::new(r, g, b, if count == 2 { sample(1) * (u8::MAX / most) } else { u8::MAX })
    }))
}
