//! Animated PNG, of any depth.

use std::io::Cursor;
use std::time::Duration;

use image::ImageFormat;
use png::{BlendOp, Decoder, DisposeOp, Limits, Reader, Transformations};

use super::canvas::{Disposal, Patch};
use super::{Each, shown_for};
use crate::art::{Bitmap, Point, Rgba, Size};
use crate::formats::Flaw;
use crate::formats::room::MAX_PIXELS;

fn damaged(cause: impl ToString) -> Flaw {
    super::damaged(ImageFormat::Png, cause)
}

fn reader(bytes: &[u8]) -> Result<Reader<Cursor<&[u8]>>, Flaw> {
    let mut decoder = Decoder::new_with_limits(Cursor::new(bytes), Limits { bytes: 4 * MAX_PIXELS });
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.read_info().map_err(damaged)
}

/// Nothing if it is a plain PNG.
pub(super) fn frames(bytes: &[u8]) -> Option<usize> {
    Some(reader(bytes).ok()?.info().animation_control?.num_frames as usize)
}

pub(super) fn play(bytes: &[u8], frames: usize, each: Each) -> Result<(), Flaw> {
    let mut reader = reader(bytes)?;
    let mut canvas = Bitmap::clear(reader.info().size().into());
    let mut buffer = vec![0; reader.output_buffer_size().ok_or(Flaw::Huge)?];
    // The picture for programs that know no animation may be none of its frames.
    if reader.info().frame_control.is_none() {
        reader.next_frame(&mut buffer).map_err(damaged)?;
    }
    for _ in 0..frames {
        let output = reader.next_frame(&mut buffer).map_err(damaged)?;
        let control = reader.info().frame_control.ok_or_else(|| damaged("a frame is missing"))?;
        let pixels = buffer[..output.buffer_size()].chunks(output.color_type.samples()).map(|pixel| match *pixel {
            [grey] => Rgba::grey(grey),
            [grey, alpha] => Rgba::grey(grey).with_alpha(alpha),
            [r, g, b] => Rgba::rgb(r, g, b),
            [r, g, b, a, ..] => Rgba::new(r, g, b, a),
            [] => Rgba::CLEAR,
        });
        let parts = if control.delay_den == 0 { 100 } else { control.delay_den.into() };
        let patch = Patch {
            pixels: Bitmap::from_pixels(Size::new(output.width, output.height), pixels),
            at: Point::new(control.x_offset as i32, control.y_offset as i32),
            blends: control.blend_op == BlendOp::Over,
            disposal: match control.dispose_op {
                DisposeOp::None => Disposal::Keep,
                DisposeOp::Background => Disposal::Clear,
                DisposeOp::Previous => Disposal::Restore,
            },
            duration: shown_for(Duration::from_secs(control.delay_num.into()) / parts),
        };
        patch.show(&mut canvas, each)?;
    }
    Ok(())
}
