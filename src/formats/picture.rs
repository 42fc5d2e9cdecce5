//! Reading pictures and animations, frame by frame.

mod apng;
mod canvas;
mod gif;
mod tiff;

use std::io::Cursor;
use std::path::Path;
use std::time::Duration;

use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};

use super::room::{Room, check_length};
use super::{Flaw, Picture, Source, aseprite, svg};
use crate::art::{Bitmap, Depth, Drawing, Frame, Millis, Size};
use crate::disk;

pub const EXTENSIONS: &[&str] =
    &["png", "apng", "gif", "jpg", "jpeg", "bmp", "webp", "ico", "tif", "tiff", "svg", "ase", "aseprite", "xbm"];

/// Browsers show a frame that asks for no more than this for a tenth of a second, and files count on it.
const NO_DELAY: Duration = Duration::from_millis(10);

/// Takes each frame of a picture in turn.
pub(super) type Each<'a> = &'a mut dyn FnMut(&Bitmap, Millis) -> Result<(), Flaw>;

/// A file of pixels, of which only the outline has been read.
pub(super) struct Raster<'a> {
    bytes: &'a [u8],
    format: ImageFormat,
    size: Size,
    /// Nothing unless it is of a kind that is animated.
    frames: Option<usize>,
    note: Option<&'static str>,
}

fn label(format: ImageFormat) -> Option<&'static str> {
    Some(match format {
        ImageFormat::Png => "PNG",
        ImageFormat::Gif => "GIF",
        ImageFormat::Jpeg => "JPEG",
        ImageFormat::Bmp => "BMP",
        ImageFormat::WebP => "WebP",
        ImageFormat::Ico => "ICO",
        ImageFormat::Tiff => "TIFF",
        _ => return None,
    })
}

fn damaged(format: ImageFormat, cause: impl ToString) -> Flaw {
    Flaw::Damaged { format: label(format).unwrap_or_default(), cause: cause.to_string() }
}

fn explained(format: ImageFormat) -> impl Fn(ImageError) -> Flaw {
    move |error| match error {
        ImageError::Limits(_) => Flaw::Huge,
        ImageError::Unsupported(error) => {
            Flaw::Unsupported { format: label(format).unwrap_or_default(), cause: error.to_string() }
        }
        error => damaged(format, std::error::Error::source(&error).unwrap_or(&error)),
    }
}

fn shown_for(delay: Duration) -> Millis {
    if delay <= NO_DELAY { Millis::DEFAULT } else { Millis::new((delay.as_secs_f64() * 1000.0).round() as u32) }
}

fn bitmap(image: &RgbaImage) -> Bitmap {
    Bitmap::from_bytes(image.dimensions().into(), image.as_raw())
}

impl<'a> Raster<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Flaw> {
        let format = image::guess_format(bytes).ok().filter(|&format| label(format).is_some()).ok_or(Flaw::Foreign)?;
        let mut raster = Self { bytes, format, size: Size::new(0, 0), frames: None, note: None };
        if format == ImageFormat::Gif {
            let outline = gif::outline(bytes)?;
            (raster.size, raster.frames) = (outline.size, Some(outline.frames));
            raster.note = (!outline.has_end).then_some("it has no end mark, so later frames may have been cut off");
        } else if format == ImageFormat::Tiff
            && let Some(size) = tiff::plain_size(bytes)
        {
            raster.size = size;
        } else {
            let mut decoder = raster.decoder()?;
            let turns = [
                Orientation::Rotate90,
                Orientation::Rotate270,
                Orientation::Rotate90FlipH,
                Orientation::Rotate270FlipH,
            ];
            raster.size = Size::from(decoder.dimensions());
            check_length(raster.size, 1)?;
            raster.frames = match format {
                ImageFormat::Png => apng::frames(bytes),
                ImageFormat::WebP => Some(webp_frames(bytes)).filter(|&frames| frames > 0),
                _ => None,
            };
            if raster.frames.is_none() && decoder.orientation().is_ok_and(|turn| turns.contains(&turn)) {
                raster.size = raster.size.turned();
            }
        }
        if format == ImageFormat::Tiff && tiff::has_more_pages(bytes) {
            raster.note = Some("only its first page is read");
        }
        check_length(raster.size, raster.frames.unwrap_or(1))?;
        match format {
            ImageFormat::Jpeg if !jpeg_is_whole(bytes) => Err(damaged(format, "its end is missing")),
            _ if raster.size.area() == 0 || raster.frames == Some(0) => Err(damaged(format, "it holds no picture")),
            _ => Ok(raster),
        }
    }

    fn decoder(&self) -> Result<impl ImageDecoder + use<'a>, Flaw> {
        ImageReader::with_format(Cursor::new(self.bytes), self.format).into_decoder().map_err(explained(self.format))
    }

    pub fn play(&self, each: Each) -> Result<(), Flaw> {
        let explain = explained(self.format);
        match (self.format, self.frames) {
            (ImageFormat::Gif, _) => gif::play(self.bytes, self.size, each),
            (ImageFormat::Tiff, _) if tiff::plain_size(self.bytes).is_some() => {
                each(&tiff::plain(self.bytes, self.size)?, Millis::DEFAULT)
            }
            (ImageFormat::Png, Some(frames)) => apng::play(self.bytes, frames, each),
            (ImageFormat::WebP, Some(_)) => {
                let mut webp = WebPDecoder::new(Cursor::new(self.bytes)).map_err(&explain)?;
                // As in browsers: the background colour that a file states is only a hint.
                webp.set_background_color(image::Rgba([0; 4])).map_err(&explain)?;
                webp.into_frames().try_for_each(|frame| {
                    let frame = frame.map_err(&explain)?;
                    each(&bitmap(frame.buffer()), shown_for(frame.delay().into()))
                })
            }
            _ => {
                let mut decoder = self.decoder()?;
                let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
                let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
                image.apply_orientation(orientation);
                let picture = bitmap(&image.into_rgba8());
                each(&picture, Millis::DEFAULT)
            }
        }
    }
}

pub(super) fn decode(bytes: &[u8], path: &Path, room: &mut Room) -> Result<Picture, Flaw> {
    let (name, file) = (disk::stem(path), path.is_file().then(|| path.to_owned()));
    if bytes.is_empty() {
        return Err(Flaw::Empty);
    } else if aseprite::resembles(bytes) {
        return Ok(Picture { source: Source::Held(file), ..aseprite::decode(bytes, &name)? });
    } else if svg::resembles(bytes) {
        return svg::decode(bytes, &name);
    }
    let raster = Raster::open(bytes)?;
    let (count, notes) = (raster.frames.unwrap_or(1), raster.note.map(str::to_owned));
    let is_held = room.take(raster.size.area().saturating_mul(count));
    if let Some(file) = file.clone().filter(|_| !is_held) {
        return Ok(left(&name, raster.size, count, vec![file]).noting(notes));
    }
    super::room::check_room(raster.size, count, 1)?;
    let mut frames = Vec::new();
    raster.play(&mut |picture, duration| {
        frames.push((picture.clone(), duration));
        super::room::check_room(raster.size, frames.len(), 1)
    })?;
    let drawing =
        Drawing::animated(name, Depth::Full, frames).ok_or_else(|| damaged(raster.format, "it holds no picture"))?;
    Ok(Picture { source: Source::Held(file), ..drawing.into() }.noting(notes))
}

/// A picture that stays in its files, with empty frames to stand for it.
pub(super) fn left(name: &str, size: Size, frames: usize, files: Vec<std::path::PathBuf>) -> Picture {
    let frames = vec![Frame { duration: Millis::DEFAULT, cels: vec![Default::default()] }; frames];
    let drawing = Drawing { size, frames, ..Drawing::blank(name, Size::new(1, 1), Depth::Full) };
    Picture { source: Source::Left(files), ..drawing.into() }
}

fn webp_frames(bytes: &[u8]) -> usize {
    let chunks = std::iter::successors(bytes.get(12..), |chunk| {
        let length = u32::from_le_bytes(*chunk.get(4..)?.first_chunk()?) as usize;
        chunk.get(8..)?.get(length.checked_next_multiple_of(2)?..)
    });
    chunks.filter(|chunk| chunk.starts_with(b"ANMF")).count()
}

/// The decoder makes up the rest of a JPEG that was cut short, so the marker after its last scan is looked for here.
fn jpeg_is_whole(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    // Segments are skipped by their length, as one may hold a whole thumbnail.
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        rest = match *rest {
            [0xFF, START_OF_SCAN, ..] => return rest.windows(2).any(|pair| pair == END_OF_IMAGE),
            [0xFF, 0xC0..=0xFE, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [_, ..] => &rest[1..],
            [] => return false,
        };
    }
}
