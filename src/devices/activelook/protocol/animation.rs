//! A picture, and for each later one its difference from the one before.

use super::image::{self, Format, Levels};
use super::{Feature, Revision};
use crate::art::Drawing;
use crate::devices::bytes::Bytes;

/// The most pixels that an animation is read to.
const MAX_PIXELS: usize = 64_000_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Encoded {
    pub first: image::Encoded,
    pub differences: Vec<u8>,
}

impl Encoded {
    /// The pictures are of one size.
    pub fn new(first: Levels, rest: impl IntoIterator<Item = Levels>, revision: Revision) -> Self {
        let plain = image::Encoded::new(&first, Format::Nibbles);
        let packed = revision.has(Feature::AnimationFormats).then(|| image::Encoded::new(&first, Format::Heatshrink));
        let mut differences = Vec::new();
        rest.into_iter().fold(first, |before, picture| {
            write_difference(&before, &picture, &mut differences);
            picture
        });
        Self { first: packed.filter(|packed| packed.data.len() < plain.data.len()).unwrap_or(plain), differences }
    }

    pub fn decode(&self) -> Option<Vec<Levels>> {
        let (mut pictures, bytes) = (vec![self.first.decode()?], &mut Bytes(&self.differences));
        let most = (MAX_PIXELS / pictures[0].size.area()).min(Drawing::MAX_FRAMES);
        while !bytes.0.is_empty() {
            let mut picture = pictures.last().filter(|_| pictures.len() < most)?.clone();
            let (rows, top, width) =
                (usize::from(bytes.word()?), usize::from(bytes.word()?), picture.size.width as usize);
            for y in top..top + rows {
                let (length, left) = (usize::from(bytes.word()?), usize::from(bytes.word()?));
                let row = picture.pixels.get_mut(y * width..(y + 1) * width)?.get_mut(left..left + length)?;
                row.iter_mut()
                    .zip(image::from_nibbles(bytes.take(length.div_ceil(2))?))
                    .for_each(|(pixel, level)| *pixel = level);
            }
            pictures.push(picture);
        }
        Some(pictures)
    }
}

fn write_difference(before: &Levels, picture: &Levels, output: &mut Vec<u8>) {
    let span = |(old, new): (&[u8], &[u8])| {
        let differs = |(old, new): (&u8, &u8)| old != new;
        (old != new)
            .then(|| Some(old.iter().zip(new).position(differs)?..old.iter().zip(new).rposition(differs)? + 1))?
    };
    let spans: Vec<_> = before.rows().zip(picture.rows()).map(span).collect();
    let top = spans.iter().position(Option::is_some).unwrap_or(0);
    let rows = spans.iter().rposition(Option::is_some).map_or(0, |bottom| bottom + 1 - top);
    let pair = |output: &mut Vec<u8>, numbers: [usize; 2]| {
        output.extend(numbers.into_iter().flat_map(|number| (number as u16).to_be_bytes()))
    };
    pair(output, [rows, top]);
    for (span, row) in spans.into_iter().zip(picture.rows()).skip(top).take(rows) {
        let span = span.unwrap_or_default();
        pair(output, [span.len(), span.start]);
        output.extend(image::nibbles(&row[span]));
    }
}
