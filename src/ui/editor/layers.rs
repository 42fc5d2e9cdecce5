//! What is done to a layer.

use super::frames::pictures_among;
use super::panel::TEXT_FIELD;
use super::{Editor, Outcome, Refusal, Touch};
use crate::art::motion::Ease;
use crate::art::text::Face;
use crate::art::{Drawing, Layer, Lettering, Opacity, Point, Rgba, Spot, TextFont};
use crate::project::Document;
use crate::ui::commands::{Action, Command, Context};

pub(super) const NAME_FIELD: &str = "Layer name";

#[derive(Debug, Clone)]
pub enum Message {
    /// With Shift or Ctrl, it joins the chosen ones.
    Choose(usize),
    Menu(usize),
    BeginRenaming(usize),
    Rename(usize, String),
    EndRenaming,
    ToggleHidden(usize),
    ToggleLocked(usize),
    Opacity(Opacity),
    Reword(Lettering),
    /// The chosen cels.
    Move(Point),
    /// Of the stretch of motion that the current cel is in.
    Ease(Ease),
}

impl Editor {
    fn rename_layer(&mut self, layer: usize) {
        self.go_to(Spot { layer, ..self.at });
        (self.renaming, self.wants_keys) = (Some(layer), Some(NAME_FIELD));
    }

    pub(super) fn update_layers(&mut self, message: Message, drawing: &Drawing, document: &mut Document) -> Outcome {
        let at = self.at;
        let mut toggle = |label, index: usize, change: fn(&mut Layer)| {
            self.edit(document, label, |drawing| drawing.layers.get_mut(index).map(change));
        };
        match message {
            Message::ToggleHidden(index) => toggle("Show or hide layer", index, |layer| layer.hidden ^= true),
            Message::ToggleLocked(index) => toggle("Lock or unlock layer", index, |layer| layer.locked ^= true),
            Message::Choose(layer) if self.modifiers.shift() || self.modifiers.command() => self.add_to_layers(layer),
            Message::Choose(layer) => self.go_to(Spot { layer, ..at }),
            Message::Menu(layer) => {
                self.go_to(Spot { layer, ..at });
                self.wants_menu = Some(Context::Layer);
            }
            Message::BeginRenaming(index) => self.rename_layer(index),
            Message::EndRenaming => self.renaming = None,
            Message::Rename(index, name) => self.retype(document, "Rename layer", index, |drawing| {
                drawing.layers.get_mut(index).into_iter().for_each(|layer| layer.name.clone_from(&name));
            }),
            Message::Opacity(opacity) => {
                self.retype(document, "Opacity", at.layer, |drawing| drawing.layers[at.layer].opacity = opacity)
            }
            Message::Reword(lettering) if drawing.layers[at.layer].lettering().is_some() => {
                self.check_layer(drawing, Touch::Position)?;
                let mut reworded = drawing.clone();
                reworded.reword(at.layer, lettering, &document.project().art.fonts)?;
                self.retype(document, "Text", at.layer, |drawing| *drawing = reworded);
            }
            Message::Reword(_) => {}
            Message::Move(by) => {
                let spots = self.targets(drawing, Touch::Position)?;
                self.edit(document, "Move", |drawing| drawing.move_cels(&spots, by));
            }
            Message::Ease(ease) => {
                self.check_layer(drawing, Touch::Position)?;
                if let Some(frame) = stretch_start(drawing, at) {
                    self.edit(document, "Motion", |drawing| drawing.set_key(Spot { frame, ..at }, ease));
                }
            }
        }
        Ok(())
    }

    pub(super) fn act_on_layer(&mut self, action: Action, drawing: &Drawing, document: &mut Document) -> Outcome {
        let (label, at, layer) = (Command::from(action).about().label, self.at, self.at.layer);
        match action {
            Action::AddLayer => self.rename_layer(self.try_edit(document, label, |drawing| drawing.add_layer(layer))?),
            Action::RenameLayer => self.rename_layer(layer),
            Action::DuplicateLayer => {
                self.at.layer = self.try_edit(document, label, |drawing| drawing.duplicate_layer(layer))?
            }
            Action::AddTextLayer => {
                let colour = Some(self.colours.first()).filter(|colour| colour.is_lit()).unwrap_or(Rgba::WHITE);
                let font = TextFont::BuiltIn(Face::for_height(drawing.size.height));
                let (lettering, fonts) =
                    (Lettering { text: "Text".to_owned(), font, colour }, document.project().art.fonts.clone());
                self.at.layer =
                    self.try_edit(document, label, |drawing| drawing.add_text_layer(layer, lettering, &fonts))?;
                self.wants_keys = Some(TEXT_FIELD);
            }
            Action::EditText => self.wants_keys = Some(TEXT_FIELD),
            Action::RaiseLayer | Action::LowerLayer => {
                self.go_to(Spot { layer: if action == Action::RaiseLayer { layer + 1 } else { layer - 1 }, ..at });
                self.edit(document, label, |drawing| drawing.swap_layers(layer, self.at.layer));
            }
            Action::DeleteLayer | Action::MergeDown => {
                let merges = action == Action::MergeDown;
                let affected = &drawing.layers[layer - usize::from(merges)..=layer];
                if let Some(guarded) = affected.iter().find(|layer| layer.locked || (layer.hidden && merges)) {
                    return Err(Refusal(format!(
                        "“{}” is {}.",
                        guarded.name,
                        if guarded.locked { "locked" } else { "hidden" }
                    )));
                }
                if merges {
                    self.try_edit(document, label, |drawing| drawing.merge_down(layer))?;
                    let has_keys = (layer - 1..=layer).any(|layer| drawing.keys(layer).next().is_some());
                    let was_live = has_keys || affected.iter().any(|layer| layer.lettering().is_some());
                    self.remark = was_live.then(|| "Their text and motion are now plain cels.".to_owned());
                } else {
                    self.edit(document, label, |drawing| drawing.delete_layer(layer));
                }
                self.go_to(Spot { layer: layer.saturating_sub(1), ..at });
            }
            _ => {
                self.check_layer(drawing, Touch::Position)?;
                let makes_static = action == Action::TextToPixels || !drawing.layers[layer].links_all();
                let row: Vec<Spot> = (0..drawing.frames.len()).map(|frame| Spot { frame, layer }).collect();
                let source =
                    [at].into_iter().chain(row.iter().copied()).find(|&spot| !drawing.cel(spot).picture.is_empty());
                self.edit(document, label, |drawing| match action {
                    Action::TextToPixels => drawing.layers[layer].kind = crate::art::LayerKind::Static,
                    _ if makes_static => drawing.make_static(source.unwrap_or(at)),
                    _ => drawing.make_plain(layer),
                });
                self.remark_on_replaced(if makes_static { pictures_among(drawing, &row).saturating_sub(1) } else { 0 });
            }
        }
        Ok(())
    }
}

/// The key that starts the stretch of motion that a cel is in, or is at the end of.
pub(super) fn stretch_start(drawing: &Drawing, at: Spot) -> Option<usize> {
    let last = drawing.keys(at.layer).next_back().filter(|&last| at.frame <= last)?;
    drawing.keys(at.layer).rfind(|&key| key <= at.frame && key < last)
}
