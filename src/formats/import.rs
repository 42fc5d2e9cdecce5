//! From a picture that was read to a drawing for a device. The window and the command line both come through here.

use super::{Flaw, Picture};
use crate::art::convert::{self, Options, Target};
use crate::art::{Bitmap, Drawing, Millis, Point, Rect, Rgba, Size};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Settings {
    pub options: Options,
    /// The size of a frame, if the picture is a sprite sheet.
    pub sheet: Option<Size>,
}

impl Settings {
    pub const DEFAULT: Self = Self { options: Options::IMPORT, sheet: None };

    /// The drawing, with notes on what was lost.
    pub fn apply(self, picture: &Picture, target: Target) -> Result<Picture, Flaw> {
        let cut = self.sheet.map(|cell| cut(&picture.drawing, cell)).transpose()?;
        let mut drawing = convert::convert(cut.as_ref().unwrap_or(&picture.drawing), target, self.options);
        Drawing::check_shape(drawing.size, drawing.frames.len(), drawing.layers.len())?;
        // Black with nothing below it is just off, and is easier to draw on and to move as nothing.
        if drawing.layers.len() == 1 && !drawing.depth.has_alpha() {
            drawing.recolour(|cel| cel.map(|pixel| if pixel == Rgba::BLACK { Rgba::CLEAR } else { pixel }));
        }
        // Every exporter reports a drawing that is all dark, however it came about.
        let all_lit = drawing.pictures().all(|(frame, _)| frame.pixels().iter().all(|&pixel| pixel == Rgba::WHITE));
        let note = all_lit.then(|| "it comes out all lit: try another threshold, or dithering".to_owned());
        Ok(Picture { notes: picture.notes.iter().cloned().chain(note).collect(), drawing })
    }
}

/// A sheet's cells as frames, row by row, without the empty ones that fill up its last row.
fn cut(sheet: &Drawing, cell: Size) -> Result<Drawing, Flaw> {
    let no_cells = Flaw::NoCells { sheet: sheet.size, cell };
    if cell.area() == 0 || !cell.fits_in(sheet.size) {
        return Err(no_cells);
    }
    let (grid, picture) = (Size::new(sheet.size.width / cell.width, sheet.size.height / cell.height), sheet.flatten(0));
    if grid.area() > Drawing::MAX_FRAMES {
        return Err(crate::art::TooLarge::Frames(grid.area()).into());
    }
    let corner = |Point { x, y }| Point::new(x * cell.width as i32, y * cell.height as i32);
    let mut frames: Vec<Bitmap> =
        grid.rect().points().map(|place| picture.cropped(Rect::new(corner(place), cell))).collect();
    while grid.height > 1
        && frames.len() > grid.area() - grid.width as usize + 1
        && frames.last().is_some_and(Bitmap::is_clear)
    {
        frames.pop();
    }
    Drawing::animated(&sheet.name, sheet.depth, frames.into_iter().map(|frame| (frame, Millis::DEFAULT)))
        .ok_or(no_cells)
}
