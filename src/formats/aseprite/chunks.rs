//! The header, frames and chunks of an Aseprite file. A chunk that does not change the picture is passed over.

use std::collections::HashMap;
use std::rc::Rc;

use flate2::read::ZlibDecoder;

use super::blend::{Mode, faded};
use super::cels::{Cel, Stored, Tileset, make_room};
use super::{Tag, damaged};
use crate::art::{Bitmap, Drawing, Millis, Point, Rgba, Size};
use crate::formats::Flaw;
use crate::formats::room::Room;

const HEADER_BYTES: usize = 128;
const FRAME_MAGIC: u16 = 0xF1FA;
const MOST_LAYERS: usize = 1024;
const DEEPEST: usize = 32;

mod kind {
    pub const OLD_PALETTE: u16 = 0x0004;
    pub const SIX_BIT_PALETTE: u16 = 0x0011;
    pub const LAYER: u16 = 0x2004;
    pub const CEL: u16 = 0x2005;
    pub const PROFILE: u16 = 0x2007;
    pub const TAGS: u16 = 0x2018;
    pub const PALETTE: u16 = 0x2019;
    pub const TILESET: u16 = 0x2023;
}

pub(super) struct Sprite {
    pub size: Size,
    /// The bottom one first, and a group before what is in it.
    pub layers: Vec<Stratum>,
    pub frames: Vec<Frame>,
    pub tags: Vec<Tag>,
    pub notes: Vec<String>,
}

/// A layer or a group.
pub(super) struct Stratum {
    pub name: String,
    pub parent: Option<usize>,
    pub is_group: bool,
    pub is_visible: bool,
    pub is_locked: bool,
    pub opacity: u8,
    pub blend: Mode,
    level: usize,
    is_background: bool,
    is_reference: bool,
    tileset: Option<u32>,
}

impl Stratum {
    pub const fn holds_pixels(&self) -> bool {
        !self.is_group && !self.is_reference
    }
}

pub(super) struct Frame {
    pub duration: Millis,
    /// By their layers.
    pub cels: HashMap<usize, Cel>,
}

struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], Flaw> {
        self.0.split_off(..length).ok_or_else(|| damaged("it ends too soon"))
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Flaw> {
        Ok(self.take(N)?.first_chunk().copied().unwrap_or([0; N]))
    }

    fn byte(&mut self) -> Result<u8, Flaw> {
        self.array().map(u8::from_le_bytes)
    }

    fn word(&mut self) -> Result<u16, Flaw> {
        self.array().map(u16::from_le_bytes)
    }

    fn short(&mut self) -> Result<i16, Flaw> {
        self.array().map(i16::from_le_bytes)
    }

    fn long(&mut self) -> Result<u32, Flaw> {
        self.array().map(u32::from_le_bytes)
    }

    fn size(&mut self) -> Result<Size, Flaw> {
        Ok(Size::new(self.word()?.into(), self.word()?.into()))
    }

    fn text(&mut self) -> Result<String, Flaw> {
        let length = self.word()?;
        Ok(String::from_utf8_lossy(self.take(length.into())?).into_owned())
    }

    fn skip(&mut self, length: usize) -> Result<&mut Self, Flaw> {
        self.take(length)?;
        Ok(self)
    }

    /// What follows a length that counts itself.
    fn part(&mut self) -> Result<Self, Flaw> {
        let length = self.long()?.saturating_sub(4);
        self.take(length as usize).map(Self)
    }
}

struct Reading {
    sprite: Sprite,
    /// In bytes a pixel.
    depth: usize,
    flags: u32,
    clear: u8,
    palette: Vec<Rgba>,
    tilesets: HashMap<u32, Tileset>,
    /// Each cel's pixels and opacity, by its frame and layer.
    stored: HashMap<(usize, usize), (Rc<Stored>, u8)>,
    /// The first frame that has the palette as it is now.
    palette_since: usize,
    room: Room,
}

pub(super) fn read(bytes: &[u8]) -> Result<Sprite, Flaw> {
    let mut file = Fields(bytes);
    let mut header = Fields(file.take(HEADER_BYTES)?);
    let (frames, size, bits, flags, speed) =
        (header.skip(6)?.word()?, header.size()?, header.word()?, header.long()?, header.word()?);
    let (clear, [wide, tall]) = (header.skip(8)?.byte()?, header.skip(5)?.array()?);
    if ![8, 16, 32].contains(&bits) {
        return Err(damaged(format!("it has {bits} bits a pixel")));
    } else if usize::from(frames) > Drawing::MAX_FRAMES {
        return Err(Flaw::Huge);
    }
    let stretched = (wide != tall && wide.min(tall) > 0).then(|| format!("its pixels of {wide}:{tall} become square"));
    let sprite =
        Sprite { size, layers: Vec::new(), frames: Vec::new(), tags: Vec::new(), notes: Vec::from_iter(stretched) };
    let (palette, tilesets, stored) = Default::default();
    let mut reading = Reading {
        sprite,
        depth: usize::from(bits / 8),
        flags,
        clear,
        palette,
        tilesets,
        stored,
        palette_since: 0,
        room: Room::most(),
    };
    for _ in 0..frames {
        reading.frame(file.part()?, speed)?;
    }
    Ok(reading.sprite)
}

impl Reading {
    fn frame(&mut self, mut frame: Fields, speed: u16) -> Result<(), Flaw> {
        let (magic, few, millis, many) = (frame.word()?, frame.word()?, frame.word()?, frame.skip(2)?.long()?);
        if magic != FRAME_MAGIC {
            return Err(damaged("a frame is not where it should be"));
        }
        let chunk = |_| frame.part().and_then(|mut chunk| Ok((chunk.word()?, chunk)));
        let chunks = (0..if many == 0 { few.into() } else { many }).map(chunk).collect::<Result<Vec<_>, _>>()?;
        let has_palette = chunks.iter().any(|(kind, _)| *kind == kind::PALETTE);
        let (cels, others): (Vec<_>, Vec<_>) = chunks.into_iter().partition(|(kind, _)| *kind == kind::CEL);
        for (kind, mut chunk) in others {
            match kind {
                kind::OLD_PALETTE | kind::SIX_BIT_PALETTE if !has_palette => {
                    self.old_palette(chunk, kind == kind::SIX_BIT_PALETTE)?
                }
                kind::PALETTE => self.palette(chunk)?,
                kind::LAYER => self.layer(chunk)?,
                kind::TILESET => self.tileset(chunk)?,
                kind::TAGS => self.tags(chunk)?,
                kind::PROFILE if chunk.word()? == 2 || chunk.word()? & 1 == 1 => {
                    self.sprite.notes.push("its colours are taken as they are, without their profile".to_owned());
                }
                _ => {}
            }
        }
        let cels = cels.into_iter().filter_map(|(_, chunk)| self.cel(chunk).transpose()).collect::<Result<_, _>>()?;
        self.sprite.frames.push(Frame { duration: Millis::new(if millis == 0 { speed } else { millis }.into()), cels });
        Ok(())
    }

    /// A pixel's index is one byte, so later entries are never seen.
    fn set_colour(&mut self, index: usize, colour: Rgba) {
        if index <= u8::MAX.into() && self.depth == 1 && self.palette.get(index) != Some(&colour) {
            self.palette.resize(self.palette.len().max(index + 1), Rgba::CLEAR);
            (self.palette[index], self.palette_since) = (colour, self.sprite.frames.len());
        }
    }

    fn old_palette(&mut self, mut chunk: Fields, has_six_bits: bool) -> Result<(), Flaw> {
        let mut index = 0;
        for _ in 0..chunk.word()? {
            index += usize::from(chunk.byte()?);
            for _ in 0..=chunk.byte()?.wrapping_sub(1) {
                let [r, g, b] = chunk.array()?.map(|level| if has_six_bits { level << 2 | level >> 4 } else { level });
                self.set_colour(index, Rgba::rgb(r, g, b));
                index += 1;
            }
        }
        Ok(())
    }

    fn palette(&mut self, mut chunk: Fields) -> Result<(), Flaw> {
        let (length, first, last) = (chunk.long()?, chunk.long()?, chunk.long()?);
        chunk.skip(8)?;
        self.palette.truncate(length as usize);
        for index in first..=last {
            let (flags, [r, g, b, a]) = (chunk.word()?, chunk.array()?);
            self.set_colour(index as usize, Rgba::new(r, g, b, a));
            if flags & 1 == 1 {
                chunk.text()?;
            }
        }
        Ok(())
    }

    fn layer(&mut self, mut chunk: Fields) -> Result<(), Flaw> {
        let (flags, kind, level) = (chunk.word()?, chunk.word()?, usize::from(chunk.word()?));
        let (blend, opacity, name) = (chunk.skip(4)?.word()?, chunk.byte()?, chunk.skip(3)?.text()?);
        let (is_group, layers) = (kind == 1, &mut self.sprite.layers);
        if layers.len() >= MOST_LAYERS || level > DEEPEST {
            return Err(Flaw::Unsupported {
                format: "Aseprite",
                cause: format!("it has over {MOST_LAYERS} layers, or groups over {DEEPEST} deep"),
            });
        }
        // The header tells whether these fields count: for layers' opacity, and for groups at all.
        let is_styled = !is_group || self.flags & 2 != 0;
        let layer = Stratum {
            parent: layers.iter().rposition(|other| other.is_group && other.level + 1 == level),
            is_group,
            is_visible: flags & 1 != 0,
            is_locked: flags & 2 == 0,
            opacity: if is_styled && self.flags & 1 != 0 { opacity } else { u8::MAX },
            blend: if is_styled { Mode(blend) } else { Mode::NORMAL },
            level,
            is_background: flags & 8 != 0,
            is_reference: flags & 64 != 0,
            tileset: (kind == 2).then(|| chunk.long()).transpose()?,
            name,
        };
        self.sprite
            .notes
            .extend(layer.is_reference.then(|| format!("its reference layer “{}” is left out", layer.name)));
        layers.push(layer);
        Ok(())
    }

    fn tileset(&mut self, mut chunk: Fields) -> Result<(), Flaw> {
        let (id, flags, count, tile) = (chunk.long()?, chunk.long()?, chunk.long()?, chunk.size()?);
        let name = chunk.skip(16)?.text()?;
        if flags & 2 == 0 || tile.area() == 0 {
            self.sprite.notes.push(format!("the tiles of “{name}” are in another file, and are left out"));
            return Ok(());
        }
        let packed = chunk.skip(if flags & 1 == 0 { 4 } else { 12 })?.0;
        let size = Size::new(tile.width, tile.height.checked_mul(count).ok_or(Flaw::Huge)?);
        let pixels = Stored::unpack(ZlibDecoder::new(packed), size, self.depth, &mut self.room)?;
        self.tilesets.insert(id, Tileset { tile, pixels });
        Ok(())
    }

    fn tags(&mut self, mut chunk: Fields) -> Result<(), Flaw> {
        let count = chunk.word()?;
        chunk.skip(8)?;
        for _ in 0..count.min(MOST_LAYERS as u16) {
            let (frames, direction, times) =
                (chunk.word()?.into()..=chunk.word()?.into(), chunk.byte()?, chunk.word()?);
            self.sprite.tags.push(Tag { name: chunk.skip(10)?.text()?, frames, direction, is_counted: times > 0 });
        }
        self.sprite
            .notes
            .extend((usize::from(count) > MOST_LAYERS).then(|| format!("only its first {MOST_LAYERS} tags are kept")));
        Ok(())
    }

    fn cel(&mut self, mut chunk: Fields) -> Result<Option<(usize, Cel)>, Flaw> {
        let (index, at) = (usize::from(chunk.word()?), Point::new(chunk.short()?.into(), chunk.short()?.into()));
        let (opacity, kind, lift, frame) = (chunk.byte()?, chunk.word()?, chunk.short()?, self.sprite.frames.len());
        let layer = self.sprite.layers.get(index).ok_or_else(|| damaged("a cel has no layer"))?;
        chunk.skip(5)?;
        let stored = match kind {
            _ if !layer.holds_pixels() => return Ok(None),
            0 => chunk.size().and_then(|size| Stored::unpack(chunk.0, size, self.depth, &mut self.room))?.into(),
            2 => chunk
                .size()
                .and_then(|size| Stored::unpack(ZlibDecoder::new(chunk.0), size, self.depth, &mut self.room))?
                .into(),
            1 => {
                let other = usize::from(chunk.word()?);
                let linked = self
                    .stored
                    .get(&(other, index))
                    .zip(self.sprite.frames.get(other).and_then(|it| it.cels.get(&index)));
                let ((stored, faded_to), cel) = linked.ok_or_else(|| damaged("a cel is linked to none"))?;
                if other >= self.palette_since && opacity == *faded_to {
                    let cel = Cel { at, lift, ..cel.clone() };
                    self.stored.insert((frame, index), (stored.clone(), opacity));
                    return Ok(Some((index, cel)));
                }
                make_room(&mut self.room, stored.size)?;
                Rc::clone(stored)
            }
            3 => {
                let Some(tileset) = layer.tileset.and_then(|id| self.tilesets.get(&id)) else { return Ok(None) };
                let (size, masks) =
                    (chunk.size()?, [chunk.skip(2)?.long()?, chunk.long()?, chunk.long()?, chunk.long()?]);
                let map = Stored::unpack(ZlibDecoder::new(chunk.skip(10)?.0), size, 4, &mut self.room)?;
                let blank = if self.depth == 1 { vec![self.clear] } else { vec![0; self.depth] };
                tileset.lay(&map, masks, &blank, &mut self.room)?.into()
            }
            _ => return Err(Flaw::Unsupported { format: "Aseprite", cause: format!("it has a cel of kind {kind}") }),
        };
        let colours = stored.colours(&self.palette, (!layer.is_background).then_some(self.clear));
        let pixels = Bitmap::from_pixels(stored.size, colours.map(|pixel| faded(pixel, opacity)));
        self.stored.insert((frame, index), (stored, opacity));
        Ok(Some((index, Cel { pixels, at, lift, original: frame as u32 })))
    }
}
