//! Copying and pasting pixels, cels and frames.

use super::editing::check;
use super::{Editor, Outcome, Tool, Touch};
use crate::art::convert::{self, Options, Target};
use crate::art::floating::Floating;
use crate::art::selection::Selection;
use crate::art::{Bitmap, Depth, Drawing, DrawingId, Point, Size, Spot};
use crate::project::Document;
use crate::ui::commands::Action;

/// Pixels that were copied here, and where from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clip {
    pub picture: Bitmap,
    pub from: Option<Point>,
    /// If it was copied from the timeline. The picture is then only for other programs.
    pub cels: Option<Box<Cels>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cels {
    excerpt: Drawing,
    /// Whole frames are put between others, and cels in their place.
    are_frames: bool,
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
    fn copies_cels(&self) -> bool {
        self.selection.is_none() && (self.timeline.has_keys || self.timeline.block.count() > 1)
    }

    fn chosen_cels(&self, drawing: &Drawing) -> Cels {
        let (block, are_frames) = (&self.timeline.block, self.timeline.whole);
        Cels {
            excerpt: drawing.excerpt(&if are_frames { drawing.block_of(&block.frames) } else { block.clone() }),
            are_frames,
        }
    }

    /// The selected pixels of the cel; with none, what was chosen on the timeline, or else the cel's pixels.
    pub fn copy(&mut self, cut: bool, document: &mut Document) -> Result<Option<Clip>, super::Refusal> {
        let Some(drawing) = self.current(document).cloned() else { return Ok(None) };
        let cels = self.copies_cels().then(|| Box::new(self.chosen_cels(&drawing)));
        let selection = self.selection.clone().unwrap_or_else(|| Selection::rectangle(drawing.size.rect()));
        let selected = || (selection.cut_out(&drawing.cel(self.at).view(selection.bounds())), selection.bounds().at);
        let (picture, from) = match &cels {
            Some(cels) => (cels.excerpt.flatten(0), Point::ORIGIN),
            None => self.floating(document).and_then(Floating::piece).unwrap_or_else(selected),
        };
        let (frames, count) = (cels.as_ref().filter(|cels| cels.are_frames), crate::devices::count);
        self.remark = match (frames, &cels) {
            (Some(cels), _) => Some(format!("Copied {}, with all layers.", count(cels.excerpt.frames.len(), "frame"))),
            (None, Some(cels)) => Some(format!("Copied {}.", count(cels.excerpt.cels().count(), "cel"))),
            (None, None) => {
                (self.timeline.block.count() > 1).then(|| "Copied the pixels of the current cel alone.".to_owned())
            }
        };
        match (cut, frames.is_some() && drawing.is_animated()) {
            (true, true) => self.act_on_frames(Action::DeleteFrames, &drawing, document)?,
            (true, false) => self.clear("Cut", &drawing, document)?,
            (false, _) => {}
        }
        Ok(Some(Clip { picture, from: Some(from), cels }))
    }

    /// Ends a drag of cels or frames on another drawing, which gets a copy after its last frame.
    pub fn carry_to(&mut self, other: DrawingId, document: &mut Document) -> Outcome {
        let Some(drawing) = self.current(document).filter(|_| self.timeline.is_carrying() && other != self.drawing)
        else {
            return Ok(());
        };
        let cels = Cels { are_frames: true, ..self.chosen_cels(drawing) };
        self.open(other);
        self.at.frame = usize::MAX;
        self.settle(document);
        self.paste_cels(cels, document)
    }

    fn paste_cels(&mut self, Cels { mut excerpt, are_frames }: Cels, document: &mut Document) -> Outcome {
        let Some(drawing) = self.current(document) else { return Ok(()) };
        let block = &self.timeline.block;
        let (corner, gap) = (block.spots().next().unwrap_or(self.at), block.frames.last().map_or(0, |last| last + 1));
        let corner =
            Spot { layer: corner.layer.min(drawing.layers.len().saturating_sub(excerpt.layers.len())), ..corner };
        let covered = drawing.layers.iter().skip(corner.layer).take(excerpt.layers.len());
        covered.filter(|_| !are_frames).try_for_each(|layer| check(layer, Touch::Pixels))?;
        let mut remarks = Vec::new();
        if excerpt.depth != drawing.depth {
            excerpt = convert::convert(&excerpt, Target::fixed(excerpt.size, drawing.depth), Options::DRAWING);
            remarks.push(format!("Their colours were changed to this drawing's: {}.", drawing.depth));
        }
        if !excerpt.size.fits_in(drawing.size) {
            remarks.push(format!(
                "They were drawn for {}: what lies beyond this canvas is kept, but not seen.",
                excerpt.size
            ));
        }
        let pasted = self.attempt(document, |drawing| match are_frames {
            true => drawing.paste_frames(&excerpt, gap).map(|frames| drawing.block_of(&frames.collect())),
            false => drawing.paste_cels(&excerpt, corner),
        })?;
        document.commit("Paste");
        // A text may have come from another project, and its font with it or not.
        document.amend("Paste", |project| _ = project.art.set_texts());
        self.deselect();
        self.choose_block(pasted, are_frames);
        self.remark = (!remarks.is_empty()).then(|| remarks.join(" "));
        Ok(())
    }

    /// Pixels go where they came from if that is in sight, and else in the middle of what is.
    pub fn paste(&mut self, clip: Clip, document: &mut Document) -> Outcome {
        let Some(drawing) = self.current(document).filter(|_| !self.is_busy()) else { return Ok(()) };
        self.player.stop();
        if let Some(cels) = clip.cels {
            return self.paste_cels(*cels, document);
        }
        let spots = self.targets(drawing, Touch::Pixels)?;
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
        let floating = Floating::paste(drawing, &spots, picture, at);
        self.deselect();
        (self.tools.tool, self.timeline.has_keys) = (Tool::Select, false);
        self.land("Paste", floating, document)
    }
}
