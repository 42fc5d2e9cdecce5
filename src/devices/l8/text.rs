//! Text as a drawing for the L8. Its firmware can scroll text too, but in letters whose shapes are not known.

use super::MODEL;
use super::protocol::{MAX_STEPS, Matrix};
use crate::art::text::{self, Face};
use crate::art::{Art, Depth, Drawing, Lettering, generate};

/// The most columns that text may move in a step and still be read.
const MAX_STRIDE: u32 = 3;

pub(super) fn lettering(text: &str) -> Lettering {
    Lettering::plain(text, Face::Pixel8)
}

/// Still if it fits; else scrolling at ten columns a second, in strides as small as an animation's steps allow.
pub(super) fn drawing(text: &str, art: &Art) -> Result<Drawing, text::Error> {
    let line = lettering(text).line(&art.fonts, Depth::Mono)?.whole()?;
    let stride = (line.pixels.size().width + Matrix::SIZE.width).div_ceil(MAX_STEPS as u32).min(MAX_STRIDE);
    generate::ticker(text, &line, MODEL.target, stride).ok_or(text::Error::Empty)
}
