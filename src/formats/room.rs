//! How large a picture may be, so that reading one cannot take all memory.

use super::Flaw;
use crate::art::{Drawing, Size};

/// Over all frames and layers of one file.
pub(super) const MAX_PIXELS: usize = 128_000_000;

pub(super) fn check_room(size: Size, frames: usize, layers: usize) -> Result<(), Flaw> {
    let fits = frames <= Drawing::MAX_FRAMES && size.area().saturating_mul(frames).saturating_mul(layers) <= MAX_PIXELS;
    fits.then_some(()).ok_or(Flaw::Huge)
}
