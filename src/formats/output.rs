//! Writing pictures: a drawing for other programs, or a device's screen to show people.

use std::io::Cursor;
use std::path::Path;
use std::time::Duration;

use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, ImageFormat, RgbaImage};

use super::{Error, Flaw};
use crate::art::glow::Look;
use crate::art::{Bitmap, Drawing, Point, Rgba, Size, ticks};
use crate::devices::Playback;
use crate::disk;

/// A GIF counts in hundredths of a second, and viewers slow down a frame of fewer than two.
const GIF_TICK: Duration = Duration::from_millis(10);
const GIF_TICKS: std::ops::RangeInclusive<u32> = 2..=u16::MAX as u32;
/// From 1 to 30: the effort spent on a palette when a frame has more than 256 colours.
const GIF_SPEED: i32 = 20;
/// The room in which a glowing device is drawn.
const GLOW_ROOM: Size = Size::new(640, 400);

fn image(bitmap: &Bitmap) -> RgbaImage {
    let Size { width, height } = bitmap.size();
    RgbaImage::from_raw(width, height, bitmap.to_bytes()).expect("a bitmap has four bytes a pixel")
}

pub fn png(bitmap: &Bitmap) -> Result<Vec<u8>, Flaw> {
    let mut bytes = Cursor::new(Vec::new());
    image(bitmap).write_to(&mut bytes, ImageFormat::Png)?;
    Ok(bytes.into_inner())
}

/// A looping GIF. Each frame is made by `picture` only when it is written.
fn gif(durations: impl Iterator<Item = Duration>, picture: impl Fn(usize) -> Bitmap) -> Result<Vec<u8>, Flaw> {
    let mut bytes = Vec::new();
    let mut encoder = GifEncoder::new_with_speed(&mut bytes, GIF_SPEED);
    encoder.set_repeat(Repeat::Infinite)?;
    for (index, ticks) in ticks(durations, GIF_TICK).into_iter().enumerate() {
        let delay = Delay::from_saturating_duration(GIF_TICK * ticks.clamp(*GIF_TICKS.start(), *GIF_TICKS.end()));
        // A GIF's pixel is transparent or solid.
        let solid = picture(index).map(|pixel| if pixel.is_clear() { pixel } else { pixel.on_black() });
        encoder.encode_frame(image::Frame::from_parts(image(&solid), 0, 0, delay))?;
    }
    drop(encoder);
    Ok(bytes)
}

/// The ways to give a drawing to another program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// One frame as a PNG.
    Frame(usize),
    Gif,
    /// All frames in one PNG: in a row, or in several if that would be very wide.
    Sheet,
}

impl Shape {
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Frame(_) | Self::Sheet => "png",
            Self::Gif => "gif",
        }
    }
}

pub fn write_drawing(drawing: &Drawing, shape: Shape, path: &Path) -> Result<(), Error> {
    let bytes = match shape {
        Shape::Frame(frame) => png(&drawing.flatten(frame)),
        Shape::Gif => gif(drawing.durations(), |frame| drawing.flatten(frame)),
        Shape::Sheet => png(&sheet(drawing)),
    };
    Ok(disk::write(path, &bytes.map_err(|flaw| flaw.at(path))?)?)
}

fn sheet(drawing: &Drawing) -> Bitmap {
    const WIDEST: u32 = 4096;
    let (cell, frames) = (drawing.size, drawing.frames.len() as u32);
    let columns = (WIDEST / cell.width).clamp(1, frames);
    let grid = Size::new(columns, frames.div_ceil(columns));
    let mut sheet = Bitmap::clear(Size::new(grid.width * cell.width, grid.height * cell.height));
    for ((picture, _), place) in drawing.pictures().zip(grid.rect().points()) {
        sheet.draw(&picture, Point::new(place.x * cell.width as i32, place.y * cell.height as i32));
    }
    sheet
}

/// Writes a device's screen: all that it plays as a GIF, or its most telling moment as a PNG.
/// With no `look`, a pixel is an LED.
pub fn write_screen(playback: &Playback, look: Option<Look>, animated: bool, path: &Path) -> Result<(), Error> {
    let draw = |screen: &Bitmap| match look {
        Some(look) => look.fitted(screen, GLOW_ROOM, Rgba::BLACK),
        None => screen.clone(),
    };
    let bytes = if animated {
        let film = playback.film();
        gif(film.iter().map(|(_, duration)| *duration), |index| draw(&film[index].0))
    } else {
        png(&draw(&playback.poster()))
    };
    Ok(disk::write(path, &bytes.map_err(|flaw| flaw.at(path))?)?)
}
