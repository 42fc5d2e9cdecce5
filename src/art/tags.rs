//! Tags: named ranges of frames, each an animation of its own.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Drawing, DrawingId, unique_name};

/// The order in which a tag's frames play.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Course {
    #[default]
    Forward,
    Backward,
    PingPong,
}

impl Course {
    pub const ALL: [Self; 3] = [Self::Forward, Self::Backward, Self::PingPong];
}

impl fmt::Display for Course {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Forward => "Forward",
            Self::Backward => "Backward",
            Self::PingPong => "Ping-pong",
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tag {
    /// A setup refers to it as to a drawing. [`super::Art::refresh`] gives a new one its id.
    pub id: DrawingId,
    pub name: String,
    pub frames: RangeInclusive<usize>,
    pub course: Course,
}

impl Tag {
    /// Its frames as they play. Ping-pong repeats neither end, so that a loop does not linger there.
    pub fn order(&self) -> Vec<usize> {
        let forward = self.frames.clone();
        match self.course {
            Course::Forward => forward.collect(),
            Course::Backward => forward.rev().collect(),
            Course::PingPong => {
                forward.clone().chain(forward.rev().skip(1).filter(|frame| frame != self.frames.start())).collect()
            }
        }
    }
}

impl Drawing {
    /// Tells its index.
    pub fn add_tag(&mut self, frames: RangeInclusive<usize>) -> usize {
        let name = unique_name(&format!("Tag {}", self.tags.len() + 1), self.tags.iter().map(|tag| tag.name.as_str()));
        self.tags.push(Tag { id: DrawingId::default(), name, frames, course: Course::Forward });
        self.tags.len() - 1
    }

    pub fn tag(&self, id: DrawingId) -> Option<&Tag> {
        self.tags.iter().find(|tag| tag.id == id)
    }

    /// A tag as a drawing to be shown, but not edited.
    pub(super) fn tagged(&self, tag: &Tag) -> Self {
        let frames = tag.order().into_iter().map(|frame| self.frames[frame].clone()).collect();
        Self { id: tag.id, name: format!("{}/{}", self.name, tag.name), ..self.with_frames(frames) }
    }

    /// Frames that are put inside a tag, or right after its last, join it.
    pub(super) fn follow_insertion(&mut self, at: usize, count: usize) {
        for Tag { frames, .. } in &mut self.tags {
            let (first, last) = (*frames.start(), *frames.end());
            *frames =
                if first >= at { first + count } else { first }..=if last + 1 >= at { last + count } else { last };
        }
    }

    /// A tag goes with the last of its frames.
    pub(super) fn follow_deletion(&mut self, deleted: &BTreeSet<usize>) {
        self.tags.retain_mut(|Tag { frames, .. }| {
            let first = frames.start() - deleted.range(..frames.start()).count();
            let left = frames.clone().count() - deleted.range(frames.clone()).count();
            *frames = first..=first + left.saturating_sub(1);
            left > 0
        });
    }

    /// `order` has the old index of each frame. A frame that is moved away from the rest of its tag leaves that.
    pub(super) fn follow_move(&mut self, order: &[usize], moved: &BTreeSet<usize>) {
        for Tag { frames, .. } in &mut self.tags {
            let is_member = |at: usize| order.get(at).is_some_and(|old| frames.contains(old));
            let members = || (0..order.len()).filter(|&at| is_member(at));
            let staying = || members().filter(|&at| !moved.contains(&order[at]));
            let Some(mut first) = staying().next().or(members().next()) else { continue };
            let mut last = staying().next_back().unwrap_or(first);
            while first > 0 && is_member(first - 1) {
                first -= 1;
            }
            while is_member(last + 1) {
                last += 1;
            }
            *frames = first..=last;
        }
    }
}
