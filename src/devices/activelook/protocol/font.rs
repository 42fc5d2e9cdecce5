//! Fonts: a table of offsets, and each glyph as runs of dark and lit pixels. Glyphs are not turned.

use std::collections::BTreeMap;

use super::Firmware;
use crate::art::font::{Cell, Font, Sign};
use crate::art::{Bitmap, Rgba, Size};
use crate::devices::bytes::Bytes;

pub const MAX_BYTES: usize = 8192;
/// Its first byte counts all of it.
pub const MAX_GLYPH_BYTES: usize = u8::MAX as usize;
pub const MAX_SLOTS: usize = 125;
const HEADER_BYTES: usize = 6;
/// The longest run in a nibble; and in the long form, which counts in eights.
const SHORT: usize = 15;
const LONG: usize = 127 * 8;
const LIT: u8 = 0x80;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Encoded(pub Vec<u8>);

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("it has no glyphs")]
    Empty,
    #[error("the glasses know only the first 256 characters: put {0:?} in the slot of one of those")]
    Beyond(char),
    #[error(
        "from {0:?} to {1:?} there are more than {MAX_SLOTS} slots: move the outliers into unused slots among the others"
    )]
    Range(char, char),
    #[error(
        "the glyph {0:?} takes {1} bytes, and {MAX_GLYPH_BYTES} is the most: make the font smaller, or the glyph simpler"
    )]
    Glyph(char, usize),
    #[error("a glyph is at most 255 pixels wide and high, and {0:?} is larger")]
    Size(char),
    #[error("it takes {0} bytes, and {MAX_BYTES} is the most: make it smaller, or leave out characters")]
    Bytes(usize),
}

/// A glyph with its length and width. The length is wrong if that is above [`MAX_GLYPH_BYTES`].
pub fn glyph_bytes(glyph: &Bitmap, spacing: u32) -> Vec<u8> {
    let spaced = glyph.cropped(Size { width: glyph.size().width + spacing, ..glyph.size() }.rect());
    let (mut bytes, mut pixels) = (vec![0, spaced.size().width as u8], spaced.pixels());
    while !pixels.is_empty() {
        let [mut dark, mut lit] = [false, true].map(|state| {
            let run = pixels.iter().take_while(|pixel| pixel.is_lit() == state).count();
            pixels = &pixels[run..];
            run
        });
        // The two bytes of the long form pay once they take the place of three short ones.
        while dark > SHORT {
            let taken = if dark > 3 * SHORT { (dark / 8 * 8).min(LONG) } else { SHORT };
            bytes.extend(if taken == SHORT { vec![0xF0] } else { vec![0, (taken / 8) as u8] });
            dark -= taken;
        }
        bytes.extend(Some((dark << 4 | lit.min(SHORT)) as u8).filter(|&pair| pair != 0));
        lit -= lit.min(SHORT);
        while lit > 0 {
            let taken = if lit > 3 * SHORT { (lit / 8 * 8).min(LONG) } else { lit.min(SHORT) };
            bytes.extend(if taken <= SHORT { vec![taken as u8] } else { vec![0, LIT | (taken / 8) as u8] });
            lit -= taken;
        }
    }
    bytes[0] = bytes.len() as u8;
    bytes
}

fn table_bytes(slots: usize, firmware: Firmware) -> usize {
    2 * if firmware == Firmware::Three { MAX_SLOTS } else { slots }
}

fn range(font: &Font) -> Option<(char, char)> {
    Some((*font.glyphs.keys().next()?, *font.glyphs.keys().next_back()?))
}

/// Moves those of some glyphs that are out of the glasses' reach into free slots, and tells where they are.
pub fn gather(font: &mut Font, slots: &[char]) -> Option<String> {
    let first = font.glyphs.keys().next().map_or(0, |&first| first as usize);
    let is_far = |&slot: &char| slots.contains(&slot) && (slot > 'ÿ' || slot as usize >= first + MAX_SLOTS);
    let far: Vec<char> = font.glyphs.keys().copied().filter(is_far).collect();
    let last = font.glyphs.keys().copied().rfind(char::is_ascii_graphic).unwrap_or('`');
    let free = (last..='~').skip(1).chain(('!'..=last).rev()).filter(|slot| !font.glyphs.contains_key(slot));
    let moves: Vec<(char, char)> = far.into_iter().zip(free).collect();
    for &(from, to) in &moves {
        let cell = Cell { pixels: font.glyphs[&from].clone(), blemish: font.blemishes.get(&from.into()).copied() };
        font.remove(&from.into());
        font.put(to, cell);
    }
    let places =
        moves.into_iter().map(|(from, to)| format!("{} is in the slot of {}", Sign::from(from), Sign::from(to)));
    Some(Vec::from_iter(places).join(", ")).filter(|places| !places.is_empty())
}

/// What a font takes, whether or not that is allowed.
pub fn length(font: &Font, firmware: Firmware) -> usize {
    let slots = range(font).map_or(0, |(first, last)| (first..=last).count());
    HEADER_BYTES
        + table_bytes(slots.min(MAX_SLOTS), firmware)
        + font.glyphs.values().map(|glyph| glyph_bytes(glyph, font.spacing).len()).sum::<usize>()
}

impl Encoded {
    /// A slot between the first and the last that has no glyph shows the first, as a character outside them does.
    pub fn new(font: &Font, firmware: Firmware) -> Result<Self, Flaw> {
        let (first, last) = range(font).ok_or(Flaw::Empty)?;
        let slots = u8::try_from(last).map(|_| (first..=last).count()).or(Err(Flaw::Beyond(last)))?;
        if slots > MAX_SLOTS {
            return Err(Flaw::Range(first, last));
        }
        let (mut table, mut data) = (Vec::new(), Vec::new());
        for character in first..=last {
            let glyph = font.glyphs.get(&character);
            table.extend(glyph.map_or(0, |_| data.len() as u16).to_be_bytes());
            match glyph.map(|glyph| (glyph.size().width + font.spacing, glyph_bytes(glyph, font.spacing))) {
                Some((width, _)) if width.max(font.height) > u8::MAX.into() => return Err(Flaw::Size(character)),
                Some((_, bytes)) if bytes.len() > MAX_GLYPH_BYTES => return Err(Flaw::Glyph(character, bytes.len())),
                bytes => data.extend(bytes.into_iter().flat_map(|(_, bytes)| bytes)),
            }
        }
        table.resize(table_bytes(slots, firmware), 0);
        let header =
            vec![if firmware == Firmware::Three { 1 } else { 2 }, font.height as u8, 0, first as u8, 0, last as u8];
        let bytes = [header, table, data].concat();
        if bytes.len() > MAX_BYTES { Err(Flaw::Bytes(bytes.len())) } else { Ok(Self(bytes)) }
    }

    pub fn decode(&self) -> Option<Font> {
        let bytes = &mut Bytes(&self.0);
        let ([format, height], first, last) =
            (bytes.array()?, u8::try_from(bytes.word()?).ok()?, u8::try_from(bytes.word()?).ok()?);
        let firmware = [Firmware::Three, Firmware::Four]
            .get(usize::from(format).checked_sub(1)?)
            .copied()
            .filter(|_| height > 0)?;
        let mut table = Bytes(bytes.take(table_bytes((first..=last).count(), firmware))?);
        let mut glyphs = BTreeMap::new();
        for code in first..=last {
            match table.word()? {
                0 if code != first => {}
                offset => {
                    _ = glyphs.insert(char::from(code), read_glyph(&mut Bytes(bytes.0.get(offset.into()..)?), height)?)
                }
            }
        }
        // The format has no baseline, but a digit or a capital stands on it.
        let baseline = ['0', 'H']
            .iter()
            .find_map(|character| glyphs.get(character)?.content())
            .map_or(u32::from(height) * 3 / 4, |ink| ink.last().y as u32 + 1);
        Some(Font { glyphs, ..Font::empty("Font", height.into(), baseline) })
    }
}

fn read_glyph(bytes: &mut Bytes, height: u8) -> Option<Bitmap> {
    let [length, width] = bytes.array()?;
    let runs = Bytes(bytes.take(usize::from(length).checked_sub(2)?)?).all(|runs| match runs.byte()? {
        0 => runs
            .byte()
            .map(|long| if long & LIT == 0 { (usize::from(long) * 8, 0) } else { (0, usize::from(long & !LIT) * 8) }),
        pair => Some((usize::from(pair >> 4), usize::from(pair & 15))),
    })?;
    let mut glyph = Bitmap::clear(Size::new(width.max(1).into(), height.into()));
    let mut rest = glyph.pixels_mut();
    for (dark, lit) in runs {
        let (run, after) = rest.split_at_mut((dark + lit).min(rest.len()));
        run.iter_mut().skip(dark).for_each(|pixel| *pixel = Rgba::WHITE);
        rest = after;
    }
    Some(glyph)
}
