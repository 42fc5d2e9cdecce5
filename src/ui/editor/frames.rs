//! The commands on frames and cels.

use std::collections::BTreeSet;

use super::timeline::FRAME_FIELD;
use super::{Editor, Outcome, Touch, tags};
use crate::art::generate::{Effect, Made};
use crate::art::{Block, Drawing, Spot, Tag};
use crate::devices::count;
use crate::formats::fonts::Supply;
use crate::project::Document;
use crate::ui::commands::{Action, Command};

/// How many different pictures some cels have.
pub(super) fn pictures_among(drawing: &Drawing, spots: &[Spot]) -> usize {
    let drawn = drawing.distinct(spots).into_iter().map(|spot| (spot.layer, &drawing.cel(spot).picture));
    let mut drawn: Vec<_> = drawn.filter(|(_, picture)| !picture.is_empty()).collect();
    drawn.sort_by_key(|(layer, _)| *layer);
    drawn.dedup();
    drawn.len()
}

impl Editor {
    /// The tags that would go with the chosen frames.
    pub fn doomed_tags<'a>(&self, drawing: &'a Drawing) -> impl Iterator<Item = &'a Tag> {
        let chosen = &self.timeline.block.frames;
        let spared = (chosen.len() == drawing.frames.len()).then_some(0);
        drawing
            .tags
            .iter()
            .filter(move |tag| tag.frames.clone().all(|frame| chosen.contains(&frame) && Some(frame) != spared))
    }

    pub(super) fn act_on_frames(&mut self, action: Action, drawing: &Drawing, document: &mut Document) -> Outcome {
        let (label, at, length) = (Command::from(action).about().label, self.at, drawing.frames.len());
        let (chosen, several) = (self.timeline.block.frames.clone(), self.timeline.several(drawing));
        let span = chosen.first().zip(chosen.last()).map_or(at.frame..=at.frame, |(&first, &last)| first..=last);
        let was_playing = self.player.is_playing();
        if action != Action::LoopRange {
            self.player.stop();
        }
        match action {
            Action::AddFrame | Action::DuplicateFrames | Action::LinkedFrames | Action::PingPong => {
                let added = self.try_edit(document, label, |drawing| match action {
                    Action::AddFrame => drawing.add_frame(at.frame),
                    Action::PingPong => drawing.ping_pong_frames(&several),
                    _ => drawing.duplicate_frames(&chosen, action == Action::LinkedFrames),
                })?;
                self.choose_frames(added.collect());
            }
            Action::DeleteFrames => {
                let doomed: Vec<String> = self.doomed_tags(drawing).map(|tag| format!("“{}”", tag.name)).collect();
                self.remark =
                    (!doomed.is_empty()).then(|| format!("Gone with the frames: the tag {}.", doomed.join(" and ")));
                self.edit(document, label, |drawing| drawing.delete_frames(&chosen));
                self.go_to_frame(*span.start());
            }
            Action::ReverseFrames => _ = self.edit(document, label, |drawing| drawing.reverse_frames(&several)),
            Action::Link => {
                let mut spots = self.targets(drawing, Touch::Pixels)?;
                spots.sort_by_key(|spot| spot.frame);
                let left = self.edit(document, label, |drawing| {
                    drawing.link(&spots);
                    pictures_among(drawing, &spots)
                });
                self.remark_on_replaced(pictures_among(drawing, &spots).saturating_sub(left.unwrap_or(0)));
            }
            Action::Unlink => {
                let spots = self.targets(drawing, Touch::Pixels)?;
                self.edit(document, label, |drawing| drawing.unlink(&spots));
            }
            Action::Key => {
                self.check_layer(drawing, Touch::Position)?;
                let is_key = drawing.cel(at).key.is_some();
                self.edit(document, label, |drawing| {
                    if is_key { drawing.remove_key(at) } else { drawing.set_key(at, drawing.ease_at(at)) }
                });
                if !is_key && drawing.keys(at.layer).next().is_none() {
                    self.remark = Some("Now go to another frame, and drag the cel with the move tool (V).".to_owned());
                }
            }
            Action::AddTag => {
                self.edit(document, label, |drawing| drawing.add_tag(span));
                self.player.tag = self.current(document).and_then(|drawing| drawing.tags.last()).map(|tag| tag.id);
                self.go_to(at);
                self.wants_keys = Some(tags::NAME_FIELD);
            }
            Action::ChooseTagged => {
                self.choose_frames(self.player.tag(drawing).into_iter().flat_map(|tag| tag.frames.clone()).collect())
            }
            Action::ChooseAllFrames => self.choose_frames((0..length).collect()),
            Action::Play if !was_playing => {
                self.deselect();
                self.player.play(at.frame);
            }
            Action::GoToFrame => self.wants_keys = Some(FRAME_FIELD),
            Action::FirstFrame => self.go_to_frame(0),
            Action::PreviousFrame => self.go_to_frame((at.frame + length - 1) % length),
            Action::NextFrame => self.go_to_frame((at.frame + 1) % length),
            Action::LastFrame => self.go_to_frame(length - 1),
            Action::LoopRange => self.player.looped = self.player.looped.is_none().then_some(span),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn remark_on_replaced(&mut self, pictures: usize) {
        if pictures > 0 {
            self.remark =
                Some(format!("It took the place of {}. Undo brings that back.", count(pictures, "other picture")));
        }
    }

    pub(super) fn choose_frames(&mut self, frames: BTreeSet<usize>) {
        self.choose_block(Block { frames, layers: [self.at.layer].into() }, true);
    }

    /// Takes on a generator's result, at the first frame that shows as much of it as any.
    pub fn take_made(&mut self, effect: Effect, made: Made, supply: Supply, document: &mut Document) {
        let Made { drawing, frames, layer } = made;
        let seen = |frame: &usize| {
            let cel = drawing.cel(Spot { frame: *frame, layer });
            cel.picture.bounds().moved(cel.at).intersection(drawing.size.rect()).map_or(0, |seen| seen.size.area())
        };
        self.go_to(Spot { frame: frames.rev().max_by_key(seen).unwrap_or(0), layer });
        self.deselect();
        // The keys were set for the text with these glyphs, so the two come together.
        document.edit(effect.name(), |project| {
            supply.add_to(&mut project.art);
            project.art.drawing_mut(self.drawing).map(|open| *open = drawing)
        });
    }
}
