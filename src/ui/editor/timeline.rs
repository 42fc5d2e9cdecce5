//! The frames of a drawing: which are chosen, playing them, and the bar that does both.

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};
use std::time::{Duration, Instant};

use iced::widget::{column, container, row};
use iced::{Center, Element};

use super::strip::Strip;
use super::{Editor, Outcome};
use crate::art::generate::Effect;
use crate::art::{Bitmap, Drawing, Frame, Millis, Point, Rgba};
use crate::project::Document;
use crate::ui::commands::{Action, Command, Commands};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, CONTROL, Emphasis};
use crate::ui::widgets::{clipped, dim, icon_button, number, tip};

/// How the frames before and after show through.
const SKINS: [Rgba; 2] = [Rgba::new(255, 110, 90, 80), Rgba::new(90, 170, 255, 80)];

#[derive(Debug, Clone, Copy)]
pub enum Message {
    /// With Shift, all up to it are chosen too; with Ctrl, it is added or taken out.
    Click(usize),
    /// Shows a frame, and leaves the choice as it is if that holds it.
    Show(usize),
    /// The chosen frames were dragged to the gap before this one.
    Drop(usize),
    Duration(Millis),
}

#[derive(Default)]
pub struct Timeline {
    /// Always holds the current frame, except while playing.
    pub(super) chosen: BTreeSet<usize>,
    pub(super) looped: Option<RangeInclusive<usize>>,
    pub(super) onion_skin: bool,
    anchor: usize,
    playing: Option<Playing>,
}

#[derive(Clone, Copy)]
struct Playing {
    since: Instant,
    from: usize,
    frame_since: Instant,
}

impl Timeline {
    pub fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    pub fn is_looping(&self) -> bool {
        self.looped.is_some()
    }

    /// When playing began, and at which frame.
    pub fn started(&self) -> Option<(Instant, usize)> {
        self.playing.map(|playing| (playing.since, playing.from))
    }

    pub fn play(&mut self, from: usize) {
        let now = Instant::now();
        self.playing = Some(Playing { since: now, from, frame_since: now });
    }

    pub fn stop(&mut self) {
        self.playing = None;
    }

    /// For another drawing. Playing goes on.
    pub(super) fn reset(&mut self) {
        (self.chosen, self.looped, self.anchor) = Default::default();
        if self.is_playing() {
            self.play(0);
        }
    }

    pub(super) fn settle(&mut self, frame: usize, drawing: &Drawing) {
        self.chosen.retain(|&index| index < drawing.frames.len());
        self.looped.take_if(|range| *range.end() >= drawing.frames.len());
        if !self.chosen.contains(&frame) && (!self.is_playing() || self.chosen.len() < 2) {
            (self.chosen, self.anchor) = ([frame].into(), frame);
        }
    }

    /// The chosen frames if there are several, and else all.
    pub(super) fn several(&self, drawing: &Drawing) -> BTreeSet<usize> {
        if self.chosen.len() > 1 { self.chosen.clone() } else { (0..drawing.frames.len()).collect() }
    }

    /// A frame's picture over faint ones of its neighbours.
    pub(super) fn skinned(&self, drawing: &Drawing, frame: usize, picture: &Bitmap) -> Bitmap {
        let mut scene = Bitmap::clear(drawing.size);
        let neighbours = [frame.checked_sub(1), Some(frame + 1).filter(|&next| next < drawing.frames.len())];
        for (neighbour, skin) in neighbours.into_iter().zip(SKINS) {
            if let Some(neighbour) = neighbour {
                scene.draw(
                    &drawing.flatten(neighbour).map(|pixel| if pixel.is_lit() { skin } else { Rgba::CLEAR }),
                    Point::ORIGIN,
                );
            }
        }
        scene.draw(picture, Point::ORIGIN);
        scene
    }
}

impl Editor {
    pub(super) fn go_to_frame(&mut self, frame: usize) {
        self.choose_frames(frame..frame + 1);
    }

    fn choose_frames(&mut self, frames: Range<usize>) {
        (self.at.frame, self.timeline.anchor, self.timeline.chosen) = (frames.start, frames.start, frames.collect());
    }

    /// When the next frame is due. A stroke holds the frame that it is on.
    pub fn alarm(&self, drawing: &Drawing) -> Option<Instant> {
        let playing = self.timeline.playing.filter(|_| drawing.is_animated() && !self.is_busy())?;
        Some(playing.frame_since + drawing.frames[self.at.frame].duration.duration())
    }

    pub fn advance(&mut self, now: Instant, drawing: &Drawing) {
        /// Further behind than this, as after sleep, the lost time is not made up.
        const MAX_LAG: Duration = Duration::from_millis(500);
        let range = self.timeline.looped.clone().unwrap_or(0..=drawing.frames.len() - 1);
        while let (Some(due), Some(playing)) =
            (self.alarm(drawing).filter(|&due| due <= now), &mut self.timeline.playing)
        {
            playing.frame_since = if now - due > MAX_LAG { now } else { due };
            self.at.frame = Some(self.at.frame + 1).filter(|next| range.contains(next)).unwrap_or(*range.start());
        }
    }

    pub(super) fn update_timeline(&mut self, message: Message, document: &mut Document) {
        let Timeline { chosen, anchor, .. } = &mut self.timeline;
        match message {
            Message::Click(frame) if self.modifiers.shift() => {
                (*chosen, self.at.frame) = ((frame.min(*anchor)..=frame.max(*anchor)).collect(), frame)
            }
            Message::Click(frame) if self.modifiers.command() => {
                let kept = chosen.insert(frame) || chosen.len() == 1 || !chosen.remove(&frame);
                self.at.frame = if kept { frame } else { chosen.last().copied().unwrap_or(frame) };
                *anchor = self.at.frame;
            }
            Message::Click(frame) => self.go_to_frame(frame),
            Message::Show(frame) => self.at.frame = frame,
            Message::Drop(gap) => {
                if let Some(moved) = self.edit(document, "Move frames", |drawing| {
                    drawing.move_frames(&self.timeline.chosen, gap.min(drawing.frames.len()))
                }) {
                    self.choose_frames(moved);
                }
            }
            Message::Duration(duration) => document.retype("Duration", self.at.frame, |project| {
                if let Some(drawing) = project.art.drawing_mut(self.drawing) {
                    chosen.iter().for_each(|&frame| drawing.frames[frame].duration = duration);
                }
            }),
        }
        self.timeline.stop();
    }

    pub(super) fn act_on_frames(&mut self, action: Action, drawing: &Drawing, document: &mut Document) -> Outcome {
        let (label, frame, count) = (Command::from(action).about().label, self.at.frame, drawing.frames.len());
        let (chosen, several) = (self.timeline.chosen.clone(), self.timeline.several(drawing));
        let was_playing =
            self.timeline.playing.take_if(|_| !matches!(action, Action::OnionSkin | Action::LoopRange)).is_some();
        let added = match action {
            Action::AddFrame => self.edit(document, label, |drawing| drawing.add_frame(frame)),
            Action::DuplicateFrames => self.edit(document, label, |drawing| drawing.duplicate_frames(&chosen)),
            Action::PingPong => self.edit(document, label, |drawing| drawing.ping_pong_frames(&several)),
            _ => None,
        };
        added.transpose()?.into_iter().for_each(|frames| self.choose_frames(frames));
        match action {
            Action::DeleteFrames => {
                self.edit(document, label, |drawing| drawing.delete_frames(&chosen));
                self.go_to_frame(chosen.first().copied().unwrap_or(0));
            }
            Action::ReverseFrames => drop(self.edit(document, label, |drawing| drawing.reverse_frames(&several))),
            Action::ChooseAllFrames => self.timeline.chosen = (0..count).collect(),
            Action::Play if !was_playing => self.timeline.play(frame),
            Action::FirstFrame => self.go_to_frame(0),
            Action::PreviousFrame => self.go_to_frame((frame + count - 1) % count),
            Action::NextFrame => self.go_to_frame((frame + 1) % count),
            Action::LastFrame => self.go_to_frame(count - 1),
            Action::OnionSkin => self.timeline.onion_skin ^= true,
            Action::LoopRange if self.timeline.looped.is_some() => self.timeline.looped = None,
            Action::LoopRange => {
                self.timeline.looped = chosen.first().zip(chosen.last()).map(|(&first, &last)| first..=last)
            }
            _ => {}
        }
        Ok(())
    }

    /// Puts a generator's frames in place of the current one.
    pub fn splice_frames(&mut self, effect: Effect, frames: Vec<Frame>, document: &mut Document) {
        let (at, count) = (self.at.frame, frames.len());
        self.edit(document, effect.name(), |drawing| drop(drawing.frames.splice(at..=at, frames)));
        self.choose_frames(at..at + count);
    }

    pub(super) fn timeline_view<'a>(
        &'a self,
        drawing: &'a Drawing,
        timing: Option<&'a [Duration]>,
        commands: Commands,
    ) -> Element<'a, super::Message> {
        let buttons = |actions: &[Action]| row(actions.iter().map(|&action| commands.button(action)));
        let playing = self.timeline.is_playing();
        let play = commands.styled(
            Action::Play.into(),
            if playing { Icon::Pause } else { Icon::Play },
            Emphasis::lit_if(playing),
            CONTROL,
        );
        let duration = drawing.frames[self.at.frame].duration.get();
        let duration = number("Duration", duration, 1..=Millis::MAX, |millis| {
            super::Message::Timeline(Message::Duration(Millis::new(millis)))
        });
        let bar = row![
            commands.button(Action::PreviousFrame),
            play,
            buttons(&[Action::NextFrame, Action::LoopRange, Action::OnionSkin]),
            clipped(dim(self.position(drawing))).padding([0, 6]),
            tip(
                row![duration.width(52), dim("ms")].spacing(4).padding([0, 6]).align_y(Center),
                "How long the selected frames are shown"
            ),
            icon_button(
                Icon::Sparkles,
                "Generate frames",
                Emphasis::Quiet,
                commands.message(Command::Generate(Effect::Slide))
            ),
            buttons(&[Action::AddFrame, Action::DuplicateFrames, Action::DeleteFrames]),
        ];
        let strip = Strip {
            drawing,
            current: self.at.frame,
            timeline: &self.timeline,
            timing,
            extends: self.modifiers.shift() || self.modifiers.command(),
        };
        let content = column![bar.align_y(Center), Element::from(strip).map(super::Message::Timeline)].spacing(2);
        container(content).padding([6, 10]).style(theme::filled(theme::tones().panel)).into()
    }

    fn position(&self, drawing: &Drawing) -> String {
        let seconds = drawing.durations().sum::<Duration>().as_secs_f32();
        match self.timeline.chosen.len() {
            ..=1 => format!("{} of {} · {seconds:.1} s", self.at.frame + 1, drawing.frames.len()),
            chosen => format!("{chosen} selected · {seconds:.1} s"),
        }
    }
}
