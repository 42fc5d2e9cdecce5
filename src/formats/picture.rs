//! Reading pictures and animations.

use std::io::Cursor;
use std::time::Duration;

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};

use super::room::check_room;
use super::{Flaw, Picture, aseprite};
use crate::art::{Bitmap, Depth, Drawing, Millis, Size};

pub const EXTENSIONS: &[&str] = &["png", "apng", "gif", "jpg", "jpeg", "bmp", "webp", "ase", "aseprite", "xbm"];

/// Browsers show a frame that asks for no more than this for a tenth of a second, and files count on it.
const NO_DELAY: Duration = Duration::from_millis(10);

pub(super) fn decode(bytes: &[u8], name: &str) -> Result<Picture, Flaw> {
    if bytes.is_empty() {
        return Err(Flaw::Empty);
    } else if aseprite::resembles(bytes) {
        return aseprite::decode(bytes, name);
    }
    let (format, label) = match image::guess_format(bytes) {
        Ok(format @ ImageFormat::Png) => (format, "PNG"),
        Ok(format @ ImageFormat::Gif) => (format, "GIF"),
        Ok(format @ ImageFormat::Jpeg) => (format, "JPEG"),
        Ok(format @ ImageFormat::Bmp) => (format, "BMP"),
        Ok(format @ ImageFormat::WebP) => (format, "WebP"),
        _ => return Err(Flaw::Foreign),
    };
    let damaged = |cause: &str| Flaw::Damaged { format: label, cause: cause.to_owned() };
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err(damaged("its end is missing"));
    }
    let frames = frames(bytes, format).map_err(|failure| match failure {
        Failure::Flaw(flaw) => flaw,
        Failure::Image(ImageError::Limits(_)) => Flaw::Huge,
        Failure::Image(ImageError::Unsupported(error)) => Flaw::Unsupported { format: label, cause: error.to_string() },
        Failure::Image(error) => damaged(&std::error::Error::source(&error).unwrap_or(&error).to_string()),
    })?;
    let drawing = Drawing::animated(name, Depth::Full, frames).filter(|drawing| drawing.size.area() > 0);
    Ok(Picture { drawing: drawing.ok_or_else(|| damaged("it holds no picture"))?, notes: Vec::new() })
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

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Image(#[from] ImageError),
    #[error(transparent)]
    Flaw(#[from] Flaw),
}

fn frames(bytes: &[u8], format: ImageFormat) -> Result<Vec<(Bitmap, Millis)>, Failure> {
    let source = || Cursor::new(bytes);
    let mut decoder = ImageReader::with_format(source(), format).into_decoder()?;
    let size = Size::from(decoder.dimensions());
    check_room(size, 1, 1)?;
    let animation = match format {
        ImageFormat::Gif => {
            let mut gif = GifDecoder::new(source())?;
            gif.set_limits(image::Limits::default())?;
            gif.into_frames()
        }
        ImageFormat::Png if PngDecoder::new(source())?.is_apng()? => PngDecoder::new(source())?.apng()?.into_frames(),
        ImageFormat::WebP if WebPDecoder::new(source())?.has_animation() => {
            let mut webp = WebPDecoder::new(source())?;
            // As in browsers: the background colour that a file states is only a hint.
            webp.set_background_color(image::Rgba([0; 4]))?;
            webp.into_frames()
        }
        _ => {
            let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
            let mut image = DynamicImage::from_decoder(decoder)?;
            image.apply_orientation(orientation);
            return Ok(vec![(bitmap(&image.into_rgba8()), Millis::DEFAULT)]);
        }
    };
    let mut frames = Vec::new();
    for frame in animation {
        check_room(size, frames.len() + 1, 1)?;
        let frame = frame?;
        let delay = Duration::from(frame.delay());
        let duration = if delay <= NO_DELAY {
            Millis::DEFAULT
        } else {
            Millis::new((delay.as_secs_f64() * 1000.0).round() as u32)
        };
        frames.push((bitmap(frame.buffer()), duration));
    }
    Ok(frames)
}

fn bitmap(image: &RgbaImage) -> Bitmap {
    Bitmap::from_bytes(image.dimensions().into(), image.as_raw())
}
