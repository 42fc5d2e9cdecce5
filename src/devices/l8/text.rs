//! Text as a drawing for the L8. Its firmware can scroll text too, but in letters whose shapes are not known.

use super::MODEL;
use super::protocol::{MAX_STEPS, Matrix};
use crate::art::generate::{self, Direction};
use crate::art::{Bitmap, Drawing, Millis, font, text};

/// The most columns that text may move in a step and still be read.
const MAX_STRIDE: u32 = 3;

/// Still if it fits; else scrolling at ten columns a second, in strides as small as an animation's steps allow.
pub(super) fn drawing(text: &str) -> Result<Drawing, text::Error> {
    let (line, depth) = (font::PIXEL_8.set(text)?, MODEL.target.depth);
    if line.size().fits_in(Matrix::SIZE) {
        return Ok(Drawing::still(text, depth, line.centred(Matrix::SIZE)));
    }
    let stride = (line.size().width + Matrix::SIZE.width).div_ceil(MAX_STEPS as u32).min(MAX_STRIDE);
    let frames = generate::scroll(&line, Matrix::SIZE, Direction::Left, stride).map(|at| {
        let mut frame = Bitmap::clear(Matrix::SIZE);
        frame.draw(&line, at);
        (frame, Millis::new(100 * stride))
    });
    Drawing::animated(text, depth, frames).ok_or(text::Error::Empty)
}
