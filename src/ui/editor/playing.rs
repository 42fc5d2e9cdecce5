//! Playing a drawing: all of it, a range or a tag.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use super::Editor;
use crate::art::{Drawing, DrawingId, Tag};

#[derive(Default)]
pub struct Player {
    pub(super) looped: Option<RangeInclusive<usize>>,
    /// The chosen tag, for as long as the current frame is one of its.
    pub(super) tag: Option<DrawingId>,
    playing: Option<Playing>,
}

#[derive(Clone, Copy)]
struct Playing {
    since: Instant,
    from: usize,
    frame_since: Instant,
    /// Into a tag's order, where a frame may come twice.
    step: usize,
}

impl Player {
    pub fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    /// Whether it plays only a part.
    pub fn is_looping(&self) -> bool {
        self.looped.is_some() || self.tag.is_some()
    }

    pub fn tag<'a>(&self, drawing: &'a Drawing) -> Option<&'a Tag> {
        drawing.tag(self.tag?)
    }

    /// When playing began, and at which frame.
    pub fn started(&self) -> Option<(Instant, usize)> {
        self.playing.map(|playing| (playing.since, playing.from))
    }

    pub fn play(&mut self, from: usize) {
        let now = Instant::now();
        self.playing = Some(Playing { since: now, from, frame_since: now, step: 0 });
    }

    pub fn stop(&mut self) {
        self.playing = None;
    }

    /// For another drawing, which is at this frame. Playing goes on.
    pub(super) fn reset(&mut self, frame: usize) {
        (self.looped, self.tag) = (None, None);
        if self.is_playing() {
            self.play(frame);
        }
    }

    pub(super) fn settle(&mut self, frame: usize, drawing: &Drawing) {
        self.looped.take_if(|range| *range.end() >= drawing.frames.len());
        self.tag.take_if(|id| drawing.tag(*id).is_none_or(|tag| !tag.frames.contains(&frame)));
    }

    fn after(&mut self, frame: usize, drawing: &Drawing) -> usize {
        let Some((order, playing)) = self.tag(drawing).map(Tag::order).zip(self.playing.as_mut()) else {
            let range = self.looped.clone().unwrap_or(0..=drawing.frames.len() - 1);
            return Some(frame + 1).filter(|next| range.contains(next)).unwrap_or(*range.start());
        };
        let here = Some(playing.step)
            .filter(|&step| order.get(step) == Some(&frame))
            .or(order.iter().position(|&it| it == frame));
        playing.step = here.map_or(0, |step| (step + 1) % order.len());
        order[playing.step]
    }
}

impl Editor {
    /// When the next frame is due. A stroke holds the frame that it is on.
    fn next_frame_due(&self, drawing: &Drawing) -> Option<Instant> {
        let playing = self.player.playing.filter(|_| drawing.is_animated() && !self.is_busy())?;
        Some(playing.frame_since + drawing.frames[self.at.frame].duration.duration())
    }

    /// When something is next to happen by itself.
    pub fn alarm(&self, drawing: &Drawing) -> Option<Instant> {
        self.next_frame_due(drawing).or(self.timeline.next_scroll(drawing))
    }

    pub fn advance(&mut self, now: Instant, drawing: &Drawing) {
        /// Further behind than this, as after sleep, the lost time is not made up.
        const MAX_LAG: Duration = Duration::from_millis(500);
        while let (Some(due), Some(playing)) =
            (self.next_frame_due(drawing).filter(|&due| due <= now), &mut self.player.playing)
        {
            playing.frame_since = if now - due > MAX_LAG { now } else { due };
            self.at.frame = self.player.after(self.at.frame, drawing);
        }
        if self.timeline.next_scroll(drawing).is_some_and(|due| due <= now) {
            self.scroll_with_drag(now, drawing);
        }
    }
}
