//! What the editor's commands do, and when they can.

use super::tools::Message::Brush;
use super::{Editor, Outcome, Tool, Touch, toolbar};
use crate::art::paint::Painter;
use crate::art::selection::Selection;
use crate::art::{Bitmap, Direction, Drawing, LayerKind, Rgba, Spot, palette};
use crate::project::Document;
use crate::ui::commands::{Action, Command, Standing};

impl Editor {
    pub fn standing(&self, action: Action, drawing: &Drawing) -> Standing {
        let (ready, on) = (Standing::ready_if, Standing::on_if);
        let (layer, colour) = (self.at.layer, drawing.depth.quantise(self.colours.first()));
        let (block, is_text) = (&self.timeline.block, drawing.layers[layer].lettering().is_some());
        match action {
            Action::Use(tool) => on(self.tools.tool == tool),
            Action::Play => on(self.player.is_playing()),
            Action::OnionSkin => on(self.onion_skin),
            Action::Tiled => on(self.tiled),
            Action::Thumbnails => on(self.timeline.thumbnails),
            Action::Key => on(drawing.cel(self.at).key.is_some()),
            Action::StaticLayer if is_text => Standing::Unavailable,
            Action::StaticLayer => on(drawing.layers[layer].kind == LayerKind::Static),
            Action::EditText | Action::TextToPixels => ready(is_text),
            Action::Link => ready(block.frames.len() > 1),
            Action::Unlink => ready(block.spots().any(|spot| drawing.cel(spot).link.is_some())),
            Action::ChooseTagged => ready(self.player.tag(drawing).is_some()),
            Action::MirrorLeftRight => on(self.tools.mirror.left_right),
            Action::MirrorTopBottom => on(self.tools.mirror.top_bottom),
            Action::Grid => on(self.grid),
            Action::Guides => on(self.guides),
            Action::LoopRange if self.player.looped.is_some() => Standing::On,
            Action::LoopRange => ready(block.frames.len() > 1),
            Action::Deselect => ready(self.selection.is_some()),
            Action::AddSwatch => ready(!colour.is_clear() && !drawing.swatches().contains(&colour)),
            Action::RemoveSwatch => ready(drawing.swatches().contains(&colour)),
            Action::StandardPalette => ready(!drawing.palette.is_empty()),
            Action::DeleteLayer => ready(drawing.layers.len() > 1),
            Action::RaiseLayer => ready(layer + 1 < drawing.layers.len()),
            Action::LowerLayer | Action::MergeDown => ready(layer > 0),
            Action::PingPong => ready(self.timeline.several(drawing).len() > 2),
            Action::DeleteFrames | Action::ChooseAllFrames | Action::ReverseFrames => ready(drawing.is_animated()),
            Action::FirstFrame | Action::PreviousFrame | Action::NextFrame | Action::LastFrame | Action::GoToFrame => {
                ready(drawing.is_animated())
            }
            _ => Standing::Ready,
        }
    }

    pub(super) fn act(&mut self, action: Action, drawing: &Drawing, document: &mut Document) -> Outcome {
        let (label, layer) = (Command::from(action).about().label, self.at.layer);
        match action {
            Action::Use(tool) => {
                self.tools.tool = tool;
                self.wants_keys = (tool == Tool::Text).then_some(toolbar::TEXT_FIELD);
            }
            Action::SwapColours => self.colours.swap(),
            Action::SmallerBrush => self.tools.update(Brush(self.tools.brush - 1)),
            Action::LargerBrush => self.tools.update(Brush(self.tools.brush + 1)),
            Action::MirrorLeftRight => self.tools.mirror.left_right ^= true,
            Action::MirrorTopBottom => self.tools.mirror.top_bottom ^= true,
            Action::ZoomIn => self.camera.zoom(1.0, None, drawing.size),
            Action::ZoomOut => self.camera.zoom(-1.0, None, drawing.size),
            Action::Fit => self.camera.fit(),
            Action::Grid => self.grid ^= true,
            Action::Guides => self.guides ^= true,
            Action::OnionSkin => self.onion_skin ^= true,
            Action::Thumbnails => self.timeline.toggle_thumbnails(),
            Action::Tiled => {
                self.tiled ^= true;
                if self.tiled { self.camera.fit_tiles() } else { self.camera.resume(None) }
            }

            Action::SelectAll | Action::InvertSelection => {
                let old = self.selection.take().filter(|_| action == Action::InvertSelection);
                self.select(Selection::of(drawing.size, |point| old.as_ref().is_none_or(|old| !old.contains(point))));
                self.player.stop();
            }
            Action::Deselect => self.deselect(),
            Action::Nudge(direction) if self.selection.is_some() => {
                let mut floating = self.lift(drawing, document)?;
                floating.pose = floating.pose.moved(direction.by(1));
                self.land("Nudge", floating, document)?;
            }
            Action::Nudge(Direction::Left) => self.act(Action::PreviousFrame, drawing, document)?,
            Action::Nudge(Direction::Right) => self.act(Action::NextFrame, drawing, document)?,
            Action::Nudge(Direction::Up) => self.go_to(Spot { layer: layer + 1, ..self.at }),
            Action::Nudge(Direction::Down) => self.go_to(Spot { layer: layer.saturating_sub(1), ..self.at }),
            Action::Turn(turn) if self.selection.is_some() => {
                let mut floating = self.lift(drawing, document)?;
                floating.turn(turn);
                self.land(label, floating, document)?;
            }
            Action::Turn(turn) => {
                let spots = self.targets(drawing, Touch::Pixels)?;
                self.edit(document, label, |drawing| drawing.turn_cels(&spots, turn));
            }
            Action::Clear => self.clear(label, drawing, document)?,
            Action::Shift(direction) => {
                self.repaint("Shift", drawing, document, |painter| painter.shift(direction.by(1)))?
            }
            Action::Invert => self.repaint(label, drawing, document, |painter| painter.invert())?,
            Action::Crop => {
                let canvas = drawing.size.rect();
                if let Some(area) = self.selection.as_ref().map_or(canvas, Selection::bounds).intersection(canvas) {
                    self.edit(document, "Crop", |drawing| drawing.crop(area));
                    self.deselect();
                }
            }

            Action::AddSwatch | Action::RemoveSwatch | Action::StandardPalette => {
                let colour = drawing.depth.quantise(self.colours.first());
                let others = drawing
                    .swatches()
                    .into_iter()
                    .filter(|&swatch| swatch != colour && action != Action::StandardPalette);
                self.set_palette(others.chain((action == Action::AddSwatch).then_some(colour)).collect(), document);
            }

            Action::AddLayer
            | Action::AddTextLayer
            | Action::DuplicateLayer
            | Action::RenameLayer
            | Action::RaiseLayer
            | Action::LowerLayer
            | Action::DeleteLayer
            | Action::MergeDown
            | Action::StaticLayer
            | Action::EditText
            | Action::TextToPixels => self.act_on_layer(action, drawing, document)?,
            _ => self.act_on_frames(action, drawing, document)?,
        }
        Ok(())
    }

    pub fn set_palette(&self, colours: Vec<Rgba>, document: &mut Document) {
        self.edit(document, "Palette", |drawing| {
            drawing.palette = palette::distinct(colours, drawing.depth, palette::MAX_SWATCHES)
        });
    }

    fn repaint(
        &mut self,
        label: &'static str,
        drawing: &Drawing,
        document: &mut Document,
        paint: impl Fn(&mut Painter),
    ) -> Outcome {
        let (spots, canvas) = (self.targets(drawing, Touch::Pixels)?, drawing.size.rect());
        let paint = |pixels: &mut Bitmap, _| paint(&mut self.painter(pixels, drawing.depth));
        self.try_edit(document, label, |drawing| drawing.repaint(&spots, Some(canvas), paint))
    }
}
