//! The Portable Compiled Format, in which X11 keeps its bitmap fonts.

use super::charset;
use super::pixels::Pixels;
use crate::art::font::Font;
use crate::art::ink::Ink;
use crate::art::{Bitmap, Point, Rgba, Size};
use crate::formats::Flaw;

const PROPERTIES: u32 = 1;
const METRICS: u32 = 1 << 2;
const BITMAPS: u32 = 1 << 3;
const ENCODINGS: u32 = 1 << 5;
/// Bits of a table's format.
const BIG_ENDIAN: u32 = 1 << 2;
const HIGH_BIT_FIRST: u32 = 1 << 3;
const COMPRESSED: u32 = 1 << 8;
/// Of all glyphs together. Many codes may share one glyph's bytes.
const MOST_PIXELS: usize = 1 << 27;

pub fn resembles(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x01fcp")
}

#[derive(Clone)]
struct Table<'a> {
    format: u32,
    rest: &'a [u8],
}

impl<'a> Table<'a> {
    fn find(file: &'a [u8], kind: u32) -> Option<Self> {
        let mut contents = Self { format: 0, rest: file.get(4..)? };
        for _ in 0..contents.long()? {
            let [own, _, _, offset] = [contents.long()?, contents.long()?, contents.long()?, contents.long()?];
            if own == kind {
                let mut table = Self { format: 0, rest: file.get(offset as usize..)? };
                table.format = table.long()?;
                return Some(table);
            }
        }
        None
    }

    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..length)
    }

    fn number<const N: usize>(&mut self) -> Option<[u8; N]> {
        let mut bytes: [u8; N] = self.take(N)?.try_into().ok()?;
        if self.format & BIG_ENDIAN != 0 {
            bytes.reverse();
        }
        Some(bytes)
    }

    fn short(&mut self) -> Option<u16> {
        self.number().map(u16::from_le_bytes)
    }

    fn long(&mut self) -> Option<u32> {
        self.number().map(u32::from_le_bytes)
    }
}

pub fn parse(file: &[u8], notes: &mut Vec<String>) -> Result<Pixels, Flaw> {
    let damaged = |table: &str| Flaw::Damaged { format: "PCF", cause: format!("its {table} cannot be read") };
    let names = charset_names(file).ok_or_else(|| damaged("properties"))?;
    let metrics = metrics(file).ok_or_else(|| damaged("metrics"))?;
    let inks = inks(file, &metrics).ok_or_else(|| damaged("bitmaps"))?;
    let glyphs = encoded(file, &inks).ok_or_else(|| damaged("codes"))?;
    Ok(Pixels { glyphs: charset::decoded(glyphs, &names, notes), written: None })
}

fn charset_names(file: &[u8]) -> Option<[String; 2]> {
    let mut table = Table::find(file, PROPERTIES)?;
    let count = table.long()?;
    let entries = (0..count).map(|_| Some((table.long()?, table.take(1)?[0] != 0, table.long()?)));
    let entries: Vec<(u32, bool, u32)> = entries.collect::<Option<_>>()?;
    table.take(entries.len().next_multiple_of(4) - entries.len() + 4)?;
    let string =
        |at: u32| Some(String::from_utf8_lossy(table.rest.get(at as usize..)?.split(|&byte| byte == 0).next()?));
    let value = |wanted| {
        let entry =
            entries.iter().find(|&&(name, is_text, _)| is_text && string(name).is_some_and(|name| name == wanted));
        entry.and_then(|&(.., value)| string(value)).unwrap_or_default().into_owned()
    };
    Some(["CHARSET_REGISTRY", "CHARSET_ENCODING"].map(value))
}

/// Of each glyph: its left and right edge, its advance, its ascent and its descent.
fn metrics(file: &[u8]) -> Option<Vec<[i32; 5]>> {
    let mut table = Table::find(file, METRICS)?;
    if table.format & COMPRESSED != 0 {
        let count = table.short()?;
        let all = table.take(5 * usize::from(count))?.as_chunks::<5>().0;
        return Some(all.iter().map(|bytes| bytes.map(|byte| i32::from(byte) - 0x80)).collect());
    }
    let count = table.long()?;
    let glyph = |_| {
        let shorts = [table.short()?, table.short()?, table.short()?, table.short()?, table.short()?];
        table.short().map(|_attributes| shorts.map(|short| short.cast_signed().into()))
    };
    (0..count).map(glyph).collect()
}

fn inks(file: &[u8], metrics: &[[i32; 5]]) -> Option<Vec<Ink>> {
    let mut table = Table::find(file, BITMAPS)?;
    let offsets: Vec<u32> = (0..table.long()?).map(|_| table.long()).collect::<Option<_>>()?;
    table.take(16)?;
    let Table { format, rest: data } = table;
    let (pad, is_high_first) = (1 << (format & 3), format & HIGH_BIT_FIRST != 0);
    // Where the orders of bits and of bytes differ, the bytes of each unit are reversed.
    let swap = if is_high_first == (format & BIG_ENDIAN != 0) { 0 } else { (1 << (format >> 4 & 3)) - 1 };
    let side = |length: i32| u32::try_from(length).ok().filter(|&length| length <= Font::MAX_SIDE);
    let mut room = MOST_PIXELS;
    let ink = |(&[left, right, advance, ascent, descent], &offset): (&[i32; 5], &u32)| {
        let size = Size::new(side(right - left)?, side(ascent + descent)?);
        room = room.checked_sub(size.area())?;
        let pitch = (size.width as usize).div_ceil(8).next_multiple_of(pad);
        data.get(offset as usize..offset as usize + pitch * size.height as usize)?;
        let pixel = |Point { x, y }| {
            let byte = data.get((offset as usize + y as usize * pitch + x as usize / 8) ^ swap).unwrap_or(&0);
            if byte >> (if is_high_first { 7 - x % 8 } else { x % 8 }) & 1 == 1 { Rgba::WHITE } else { Rgba::CLEAR }
        };
        let corner = Point::new(side(left.abs()).map(|_| left)?, side(ascent.abs()).map(|_| -ascent)?);
        Some(Ink { cover: Bitmap::from_fn(size, pixel), corner, advance: side(advance.abs())? })
    };
    metrics.iter().zip(&offsets).map(ink).collect()
}

fn encoded(file: &[u8], inks: &[Ink]) -> Option<Vec<(u32, Ink)>> {
    let mut table = Table::find(file, ENCODINGS)?;
    let [columns, rows] = [table.short()?..=table.short()?, table.short()?..=table.short()?];
    table.short()?;
    let mut glyphs = Vec::new();
    for code in rows.flat_map(|row| columns.clone().map(move |column| u32::from(row) << 8 | u32::from(column))) {
        glyphs.extend(inks.get(usize::from(table.short()?)).map(|ink| (code, ink.clone())));
    }
    Some(glyphs)
}
