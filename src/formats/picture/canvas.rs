//! What the frames of a GIF or an APNG are laid on.

use super::Each;
use crate::art::{Bitmap, Millis, Point, Rect};
use crate::formats::Flaw;

/// What becomes of a frame's rectangle once it has been shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Disposal {
    Keep,
    Clear,
    Restore,
}

pub(super) struct Patch {
    pub pixels: Bitmap,
    pub at: Point,
    /// Whether what is below shows through it.
    pub blends: bool,
    pub disposal: Disposal,
    pub duration: Millis,
}

impl Patch {
    pub fn show(self, canvas: &mut Bitmap, each: Each) -> Result<(), Flaw> {
        let after = match self.disposal {
            Disposal::Keep => None,
            Disposal::Clear => Some(Bitmap::clear(self.pixels.size())),
            Disposal::Restore => Some(canvas.cropped(Rect::new(self.at, self.pixels.size()))),
        };
        if self.blends {
            canvas.draw(&self.pixels, self.at)
        } else {
            canvas.put(&self.pixels, self.at)
        }
        drop(self.pixels);
        each(canvas, self.duration)?;
        after.into_iter().for_each(|after| canvas.put(&after, self.at));
        Ok(())
    }
}
