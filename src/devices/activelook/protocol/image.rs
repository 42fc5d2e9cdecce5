//! Pictures, in each of the formats that the glasses take.

use super::{Feature, Firmware, Revision, heatshrink};
use crate::art::{Bitmap, Rgba, Size};

/// The most pixels that a picture is read to: four times the screen.
const MAX_AREA: usize = 4 * super::SCREEN.area();

coded! {
    Format {
        Nibbles = 0 => "4 bpp",
        Bits = 1 => "1 bpp",
        Heatshrink = 2 => "Heatshrink",
        KeptPacked = 3 => "Heatshrink, kept packed",
        Alpha = 8 => "8 bpp",
    }
}

impl Format {
    /// The bytes of a row before any compression.
    pub const fn pitch(self, width: usize) -> usize {
        match self {
            Self::Bits => width.div_ceil(8),
            Self::Alpha => width,
            Self::Nibbles | Self::Heatshrink | Self::KeptPacked => width.div_ceil(2),
        }
    }

    /// What glasses must have to store an image in it.
    pub const fn needs(self) -> Option<Feature> {
        match self {
            Self::Nibbles | Self::Bits => None,
            Self::Heatshrink => Some(Feature::ImageFormats),
            Self::KeptPacked => Some(Feature::KeptPacked),
            Self::Alpha => Some(Feature::Alpha),
        }
    }

    pub const fn is_compressed(self) -> bool {
        matches!(self, Self::Heatshrink | Self::KeptPacked)
    }
}

/// A byte a pixel, its grey high and its alpha low.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Levels {
    pub size: Size,
    pub pixels: Vec<u8>,
}

const OPAQUE: u8 = 15;

pub const fn opaque(grey: u8) -> u8 {
    grey << 4 | OPAQUE
}

impl Levels {
    /// A picture in greys as the wearer is to see it. Unless its alpha is kept, what is transparent is black.
    pub fn turned_from(picture: &Bitmap, keep_alpha: bool) -> Self {
        let level = |&pixel: &Rgba| {
            let word = bytemuck::cast::<_, u32>(pixel).to_le();
            let (grey, alpha) = ((word >> 8 & 0xFF) as u16, (word >> 24) as u16);
            if keep_alpha { (grey & 0xF0 | alpha >> 4) as u8 } else { ((grey * alpha + 127) / 255) as u8 | OPAQUE }
        };
        Self { size: picture.size(), pixels: picture.pixels().iter().rev().map(level).collect() }
    }

    /// As the wearer sees it. Without alpha, black is transparent, as it is in a drawing.
    pub fn turned_back(&self, has_alpha: bool) -> Bitmap {
        let colour = |level: u8| {
            if level == opaque(0) && !has_alpha {
                Rgba::CLEAR
            } else {
                Rgba::grey((level >> 4) * 17).with_alpha((level & 15) * 17)
            }
        };
        let colours: [Rgba; 256] = std::array::from_fn(|level| colour(level as u8));
        Bitmap::from_pixels(self.size, self.pixels.iter().rev().map(|&level| colours[usize::from(level)]))
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(self.size.width.max(1) as usize)
    }
}

/// The first pixel is the low nibble.
pub(super) fn nibbles(row: &[u8]) -> impl Iterator<Item = u8> {
    let (pairs, odd) = row.as_chunks();
    pairs.iter().map(|[first, second]| first >> 4 | second & 0xF0).chain(odd.iter().map(|last| last >> 4))
}

pub(super) fn from_nibbles(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().flat_map(|byte| [opaque(byte & 15), opaque(byte >> 4)])
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Encoded {
    pub format: Format,
    pub width: u16,
    /// The length of the data before any compression.
    pub length: u32,
    pub data: Vec<u8>,
}

impl Encoded {
    pub fn new(levels: &Levels, format: Format) -> Self {
        let bits = |eight: &[u8]| {
            eight.iter().enumerate().filter(|(_, level)| **level >> 4 >= 8).map(|(bit, _)| 1 << bit).sum::<u8>()
        };
        let plain: Vec<u8> = match format {
            Format::Alpha => levels.pixels.clone(),
            Format::Bits => levels.rows().flat_map(|row| row.chunks(8).map(bits)).collect(),
            _ => levels.rows().map(|row| nibbles(row).collect()).collect::<Vec<Vec<u8>>>().concat(),
        };
        Self {
            format,
            width: levels.size.width as u16,
            length: plain.len() as u32,
            data: if format.is_compressed() { heatshrink::compress(&plain) } else { plain },
        }
    }

    /// In the format, of those that the firmware has and that lose nothing, that takes the fewest bytes to send.
    pub fn smallest(levels: &Levels, revision: impl Into<Revision>) -> Self {
        let compresses = revision.into().has(Feature::ImageFormats);
        let two_levels = levels.pixels.iter().all(|&level| matches!(level >> 4, 0 | 15));
        let others = [(two_levels, Format::Bits), (compresses, Format::Heatshrink)]
            .into_iter()
            .filter(|(possible, _)| *possible);
        others.map(|(_, format)| Self::new(levels, format)).fold(Self::new(levels, Format::Nibbles), |best, other| {
            if other.data.len() < best.data.len() { other } else { best }
        })
    }

    /// Nothing if the header makes no sense.
    pub fn size(&self) -> Option<Size> {
        let pitch = self.format.pitch(self.width.into()) as u32;
        let size = Size::new(self.width.into(), self.length.checked_div(pitch)?);
        ((1..=MAX_AREA).contains(&size.area()) && self.length.is_multiple_of(pitch)).then_some(size)
    }

    pub(super) fn stored_bytes(&self) -> usize {
        match (self.format, self.size()) {
            (Format::Bits | Format::Heatshrink, Some(size)) => {
                Format::Nibbles.pitch(size.width as usize) * size.height as usize
            }
            _ => self.data.len(),
        }
    }

    /// The data as it goes into frames. At one bit a pixel, a frame holds whole rows.
    pub(super) fn chunks(&self, firmware: Firmware) -> impl Iterator<Item = &[u8]> {
        let unit = if self.format == Format::Bits { self.format.pitch(self.width.into()).max(1) } else { 1 };
        self.data.chunks((firmware.chunk() / unit).max(1) * unit)
    }

    /// Nothing while data is missing.
    pub fn decode(&self) -> Option<Levels> {
        let (size, length) = (self.size()?, self.length as usize);
        let plain = if self.format.is_compressed() {
            heatshrink::expand(&self.data, length)?
        } else {
            self.data.get(..length)?.to_vec()
        };
        let (width, mut pixels) = (size.width as usize, Vec::with_capacity(size.area()));
        for row in plain.chunks(self.format.pitch(width)) {
            match self.format {
                Format::Alpha => pixels.extend(row),
                Format::Bits => pixels.extend((0..width).map(|x| opaque((row[x / 8] >> (x % 8) & 1) * 15))),
                _ => {
                    let end = pixels.len() + width;
                    pixels.extend(from_nibbles(row));
                    pixels.truncate(end);
                }
            }
        }
        Some(Levels { size, pixels })
    }
}
