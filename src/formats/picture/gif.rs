//! GIF, as browsers read it.

use std::io::Read;
use std::time::Duration;

use gif::{ColorOutput, DecodeOptions, DisposalMethod, MemoryLimit};
use image::ImageFormat;

use super::canvas::{Disposal, Patch};
use super::{Each, shown_for};
use crate::art::{Bitmap, Point, Size};
use crate::formats::Flaw;
use crate::formats::room::check_room;

const EXTENSION: u8 = b'!';
const IMAGE: u8 = b',';
const END: u8 = b';';

pub(super) struct Outline {
    pub size: Size,
    pub frames: usize,
    pub has_end: bool,
}

fn damaged(cause: impl ToString) -> Flaw {
    super::damaged(ImageFormat::Gif, cause)
}

/// Walks its blocks without unpacking any.
pub(super) fn outline(bytes: &[u8]) -> Result<Outline, Flaw> {
    let side = |at: usize| Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?).into());
    let palette = |flags: &u8| if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) };
    let walk = || {
        let mut outline = Outline { size: Size::new(side(6)?, side(8)?), frames: 0, has_end: true };
        let (mut at, mut last) = (13 + palette(bytes.get(10)?), EXTENSION);
        loop {
            let kind = bytes.get(at).copied();
            at += match kind {
                Some(END) => return Some(outline),
                None if last == IMAGE => return Some(Outline { has_end: false, ..outline }),
                Some(EXTENSION) => 2,
                Some(IMAGE) => 11 + palette(bytes.get(at + 9)?),
                _ => return None,
            };
            while let length @ 1.. = *bytes.get(at)? {
                at += 1 + usize::from(length);
            }
            (at, last) = (at + 1, kind?);
            outline.frames += usize::from(last == IMAGE);
        }
    };
    walk().ok_or_else(|| damaged("it ends too soon"))
}

pub(super) fn play(bytes: &[u8], size: Size, each: Each) -> Result<(), Flaw> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::RGBA);
    options.set_memory_limit(MemoryLimit::Unlimited);
    let (mut decoder, mut canvas) = (options.read_info(bytes.chain(&[END][..])).map_err(damaged)?, Bitmap::clear(size));
    while let Some(frame) = decoder.next_frame_info().map_err(damaged)? {
        let (part, at) =
            (Size::new(frame.width.into(), frame.height.into()), Point::new(frame.left.into(), frame.top.into()));
        let duration = shown_for(Duration::from_millis(10) * frame.delay.into());
        let disposal = match frame.dispose {
            DisposalMethod::Any | DisposalMethod::Keep => Disposal::Keep,
            DisposalMethod::Background => Disposal::Clear,
            DisposalMethod::Previous => Disposal::Restore,
        };
        check_room(part, 1, 1)?;
        let mut pixels = Bitmap::clear(part);
        decoder.read_into_buffer(bytemuck::cast_slice_mut(pixels.pixels_mut())).map_err(damaged)?;
        pixels.pixels_mut().iter_mut().for_each(|pixel| *pixel = pixel.with_alpha(pixel.a));
        Patch { pixels, at, blends: true, disposal, duration }.show(&mut canvas, each)?;
    }
    Ok(())
}
