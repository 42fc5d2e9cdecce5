//! How large a picture may be, so that reading one cannot take all memory or all day.

use super::Flaw;
use crate::art::{Drawing, Size};

/// Of what is in memory at once.
pub(super) const MAX_PIXELS: usize = 128_000_000;
/// Over all frames of what is reduced as it is read.
pub(super) const MAX_STREAMED: u64 = 8_000_000_000;

/// How many more pixels are kept at their full size. What comes after them is left in its file.
pub(super) struct Room(usize);

impl Room {
    pub fn usual() -> Self {
        Self(4_000_000)
    }

    pub fn most() -> Self {
        Self(MAX_PIXELS)
    }

    pub fn take(&mut self, pixels: usize) -> bool {
        self.0.checked_sub(pixels).map(|left| self.0 = left).is_some()
    }
}

pub(super) fn check_room(size: Size, frames: usize, layers: usize) -> Result<(), Flaw> {
    let fits = frames <= Drawing::MAX_FRAMES && size.area().saturating_mul(frames).saturating_mul(layers) <= MAX_PIXELS;
    fits.then_some(()).ok_or(Flaw::Huge)
}

pub(super) fn check_length(size: Size, frames: usize) -> Result<(), Flaw> {
    check_room(size, 1, 1)?;
    let fits = frames <= Drawing::MAX_FRAMES && size.area() as u64 * frames as u64 <= MAX_STREAMED;
    fits.then_some(()).ok_or(Flaw::Huge)
}
