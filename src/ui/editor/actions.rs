//! What the editor's commands do, and when they can.

use super::tools::Message::Brush;
use super::{Editor, Outcome, Refusal, Tool, toolbar};
use crate::art::generate::Direction;
use crate::art::paint::Painter;
use crate::art::selection::{Floating, Selection};
use crate::art::{Drawing, Rgba, palette};
use crate::project::Document;
use crate::ui::commands::{Action, Command, Standing};

impl Editor {
    pub fn standing(&self, action: Action, drawing: &Drawing) -> Standing {
        let (ready, on) = (Standing::ready_if, Standing::on_if);
        let (layer, colour) = (self.at.layer, drawing.depth.quantise(self.colours.first()));
        match action {
            Action::Use(tool) => on(self.tools.tool == tool),
            Action::Play => on(self.timeline.is_playing()),
            Action::OnionSkin => on(self.timeline.onion_skin),
            Action::MirrorLeftRight => on(self.tools.mirror.left_right),
            Action::MirrorTopBottom => on(self.tools.mirror.top_bottom),
            Action::Grid => on(self.grid),
            Action::Guides => on(self.guides),
            Action::LoopRange if self.timeline.looped.is_some() => Standing::On,
            Action::LoopRange => ready(self.timeline.chosen.len() > 1),
            Action::Deselect | Action::Crop => ready(self.selection.is_some()),
            Action::AddSwatch => ready(!colour.is_clear() && !drawing.swatches().contains(&colour)),
            Action::RemoveSwatch => ready(drawing.swatches().contains(&colour)),
            Action::StandardPalette => ready(!drawing.palette.is_empty()),
            Action::DeleteLayer => ready(drawing.layers.len() > 1),
            Action::RaiseLayer => ready(layer + 1 < drawing.layers.len()),
            Action::LowerLayer | Action::MergeDown => ready(layer > 0),
            Action::PingPong => ready(self.timeline.several(drawing).len() > 2),
            Action::DeleteFrames | Action::ChooseAllFrames | Action::ReverseFrames => ready(drawing.is_animated()),
            Action::FirstFrame | Action::PreviousFrame | Action::NextFrame | Action::LastFrame => {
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

            Action::SelectAll => self.selection = Some(Selection::rectangle(drawing.size.rect())),
            Action::Deselect => (self.selection, self.floating) = (None, None),
            Action::Nudge(direction) if self.selection.is_some() => {
                self.rearrange("Nudge", drawing, document, |floating| floating.shift(direction.by(1)))?;
            }
            Action::Nudge(Direction::Left) => self.act(Action::PreviousFrame, drawing, document)?,
            Action::Nudge(Direction::Right) => self.act(Action::NextFrame, drawing, document)?,
            Action::Nudge(Direction::Up) => self.at.layer += 1,
            Action::Nudge(Direction::Down) => self.at.layer = layer.saturating_sub(1),
            Action::Turn(turn) => self.rearrange(label, drawing, document, |floating| floating.turn(turn))?,
            Action::Clear => self.clear(label, drawing, document)?,
            Action::Shift(direction) => {
                self.repaint("Shift", drawing, document, |painter| painter.shift(direction.by(1)))?
            }
            Action::Invert => self.repaint(label, drawing, document, |painter| painter.invert())?,
            Action::Crop => {
                if let Some(area) =
                    self.selection.take().and_then(|selection| selection.bounds().intersection(drawing.size.rect()))
                {
                    self.edit(document, "Crop", |drawing| drawing.map_cels(|cel| cel.cropped(area)));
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

            Action::AddLayer => {
                self.at.layer = self.edit(document, label, |drawing| drawing.add_layer(layer)).unwrap_or(Ok(layer))?;
                self.rename_layer(self.at.layer);
            }
            Action::RenameLayer => self.rename_layer(layer),
            Action::RaiseLayer | Action::LowerLayer => {
                self.at.layer = if action == Action::RaiseLayer { layer + 1 } else { layer - 1 };
                self.edit(document, label, |drawing| drawing.swap_layers(layer, self.at.layer));
            }
            Action::DeleteLayer | Action::MergeDown => {
                let affected = &drawing.layers[layer - usize::from(action == Action::MergeDown)..=layer];
                if let Some(guarded) =
                    affected.iter().find(|layer| layer.locked || (layer.hidden && action == Action::MergeDown))
                {
                    return Err(Refusal(format!(
                        "“{}” is {}.",
                        guarded.name,
                        if guarded.locked { "locked" } else { "hidden" }
                    )));
                }
                self.edit(document, label, |drawing| {
                    if action == Action::MergeDown { drawing.merge_down(layer) } else { drawing.delete_layer(layer) }
                });
                self.at.layer = layer.saturating_sub(1);
            }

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
        &self,
        label: &'static str,
        drawing: &Drawing,
        document: &mut Document,
        paint: impl FnOnce(&mut Painter),
    ) -> Outcome {
        self.check_layer(drawing)?;
        self.edit(document, label, |drawing| paint(&mut self.painter(drawing)));
        Ok(())
    }

    /// Moves or turns the selected pixels, or without a selection the whole layer.
    fn rearrange(
        &mut self,
        label: &'static str,
        drawing: &Drawing,
        document: &mut Document,
        change: impl FnOnce(&mut Floating),
    ) -> Outcome {
        self.check_layer(drawing)?;
        let (mut floating, had_selection) = (self.lifted(drawing), self.selection.is_some());
        change(&mut floating);
        // A layer that is turned out of shape stays selected, so that what hangs over the edge can be brought back.
        let keep = had_selection || floating.selection.bounds() != drawing.size.rect();
        self.land(label, floating, document);
        if !keep {
            (self.selection, self.floating) = (None, None);
        }
        Ok(())
    }

    /// Puts floating pixels on the layer as a step of undo, and keeps hold of them.
    pub(super) fn land(&mut self, label: &'static str, floating: Floating, document: &mut Document) {
        self.edit(document, label, |drawing| *drawing.cel_mut(self.at) = floating.landed());
        self.selection = Some(floating.selection.clone());
        self.floating = Some((floating, document.revision()));
    }

    /// Removes the selected pixels, or all of the layer's. What floating ones had covered comes back.
    pub fn clear(&mut self, label: &'static str, drawing: &Drawing, document: &mut Document) -> Outcome {
        self.check_layer(drawing)?;
        let rest = self.lifted(drawing).below().clone();
        self.edit(document, label, |drawing| *drawing.cel_mut(self.at) = rest);
        self.floating = None;
        Ok(())
    }
}
