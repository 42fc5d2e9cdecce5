//! Copying and pasting pixels.

use super::{Editor, Outcome, Tool};
use crate::art::convert::{self, Options, Target};
use crate::art::selection::Floating;
use crate::art::{Bitmap, Depth, Drawing, Point, Size};
use crate::project::Document;

/// Pixels that were copied here, and where from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clip {
    pub picture: Bitmap,
    pub from: Option<Point>,
}

/// A clip in a drawing's colours. One from another program is also made small enough, by the rules for importing.
pub fn fit_for_pasting(clip: Clip, canvas: Size, depth: Depth) -> Clip {
    let size = clip.picture.size();
    let (room, options) = match clip.from {
        Some(_) => (size, Options::DRAWING),
        None => (if size.fits_in(canvas) { size } else { canvas }, Options::IMPORT),
    };
    let converted =
        convert::convert(&Drawing::still("", Depth::Full, clip.picture), Target::fixed(room, depth), options);
    Clip { picture: converted.flatten(0), ..clip }
}

impl Editor {
    /// The selected pixels of the layer, or all of them.
    pub fn copy(&self, drawing: &Drawing) -> Clip {
        let floating = self.lifted(drawing);
        Clip { picture: floating.piece().clone(), from: Some(floating.selection.bounds().at) }
    }

    /// Pastes where the clip came from if that is on the canvas, and else in the middle of what is in sight.
    pub fn paste(&mut self, clip: Clip, document: &mut Document) -> Outcome {
        let Some(drawing) = self.current(document).filter(|_| !self.is_busy()) else { return Ok(()) };
        self.check_layer(drawing)?;
        let (picture, canvas) = (clip.picture.map(|pixel| drawing.depth.quantise(pixel)), drawing.size);
        let (view, window) = (self.camera.view(canvas), iced::Rectangle::with_size(self.camera.window));
        let in_sight = |at: &Point| canvas.rect().contains(*at) && window.contains(view.position_of(*at));
        let at = clip.from.filter(in_sight).unwrap_or_else(|| {
            let corner = view.pixel_at(window.center()) + picture.size().centred_in(Size::new(0, 0));
            let within = |at: i32, length: u32, room: u32| at.clamp(0, room.saturating_sub(length) as i32);
            Point::new(
                within(corner.x, picture.size().width, canvas.width),
                within(corner.y, picture.size().height, canvas.height),
            )
        });
        self.land("Paste", Floating::paste(drawing.cel(self.at), picture, at), document);
        self.tools.tool = Tool::Select;
        Ok(())
    }
}
