//! The pixels of Aseprite's cels: colours, greys or a palette's indices, plain or as tiles.

use std::io::Read;

use super::damaged;
use crate::art::{Bitmap, Point, Rgba, Size};
use crate::formats::Flaw;
use crate::formats::room::Room;

#[derive(Clone)]
pub(super) struct Cel {
    pub pixels: Bitmap,
    pub at: Point,
    /// Its z-index.
    pub lift: i16,
    /// The frame of the first cel with just these pixels.
    pub original: u32,
}

/// Pixels as the file has them, since a palette may change from frame to frame.
#[derive(Clone)]
pub(super) struct Stored {
    pub size: Size,
    /// So many for each pixel as the sprite has.
    pub bytes: Vec<u8>,
}

pub(super) fn make_room(room: &mut Room, size: Size) -> Result<(), Flaw> {
    room.take(size.area()).then_some(()).ok_or(Flaw::Huge)
}

impl Stored {
    pub fn unpack(packed: impl Read, size: Size, depth: usize, room: &mut Room) -> Result<Self, Flaw> {
        make_room(room, size)?;
        let mut bytes = Vec::new();
        packed.take((size.area() * depth) as u64).read_to_end(&mut bytes).map_err(damaged)?;
        (bytes.len() == size.area() * depth)
            .then_some(Self { size, bytes })
            .ok_or_else(|| damaged("a cel ends too soon"))
    }

    /// `clear` is the index that stands for nothing, as does one past the palette.
    pub fn colours(&self, palette: &[Rgba], clear: Option<u8>) -> impl Iterator<Item = Rgba> {
        self.bytes.chunks((self.bytes.len() / self.size.area().max(1)).max(1)).map(move |pixel| match *pixel {
            [r, g, b, a] => Rgba::new(r, g, b, a),
            [grey, alpha] => Rgba::grey(grey).with_alpha(alpha),
            [index] if Some(index) != clear => palette.get(usize::from(index)).copied().unwrap_or_default(),
            _ => Rgba::CLEAR,
        })
    }
}

/// Its tiles one below the other.
pub(super) struct Tileset {
    pub tile: Size,
    pub pixels: Stored,
}

impl Tileset {
    /// `masks` pick a tile's number, and its flips across, down and over the diagonal. `blank` fills a missing one.
    pub fn lay(&self, map: &Stored, masks: [u32; 4], blank: &[u8], room: &mut Room) -> Result<Stored, Flaw> {
        let (Size { width, height }, depth) = (self.tile, blank.len());
        let size = Size::new(map.size.width * width, map.size.height * height);
        make_room(room, size)?;
        let mut bytes = Vec::with_capacity(size.area() * depth);
        for (y, x) in (0..size.height).flat_map(|y| (0..size.width).map(move |x| (y, x))) {
            let entry = map.bytes.as_chunks().0[((y / height) * map.size.width + x / width) as usize];
            let [number, across, down, diagonal] = masks.map(|mask| u32::from_le_bytes(entry) & mask);
            let x = if across == 0 { x % width } else { width - 1 - x % width };
            let y = if down == 0 { y % height } else { height - 1 - y % height };
            let (x, y) = if diagonal == 0 { (x, y) } else { (y, x) };
            let at = (number as usize)
                .saturating_mul(self.tile.area())
                .saturating_add((y * width + x) as usize)
                .saturating_mul(depth);
            let pixel =
                self.pixels.bytes.get(at..).and_then(|rest| rest.get(..depth)).filter(|_| x < width && y < height);
            bytes.extend(pixel.unwrap_or(blank));
        }
        Ok(Stored { size, bytes })
    }
}
