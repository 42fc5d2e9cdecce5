//! Text as a drawing for the L8. Its firmware can scroll text too, but in letters whose shapes are not known.

use super::MODEL;
use super::protocol::{MAX_STEPS, Matrix};
use crate::art::{Drawing, font, generate, text};

/// The most columns that text may move in a step and still be read.
const MAX_STRIDE: u32 = 3;

/// Still if it fits; else scrolling at ten columns a second, in strides as small as an animation's steps allow.
pub(super) fn drawing(text: &str) -> Result<Drawing, text::Error> {
    let line = font::PIXEL_8.set(text)?;
    let stride = (line.size().width + Matrix::SIZE.width).div_ceil(MAX_STEPS as u32).min(MAX_STRIDE);
    generate::ticker(text, &line, MODEL.target, stride).ok_or(text::Error::Empty)
}
