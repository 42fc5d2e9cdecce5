//! What is in an L8's memory.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::export::{Film, Work};
use super::protocol::{App, Item, Matrix, Shelf, Slot, Steps};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Inventory(pub(super) BTreeMap<(Shelf, Slot), Item>);

impl Inventory {
    pub fn get(&self, shelf: Shelf, slot: Slot) -> Option<&Item> {
        self.0.get(&(shelf, slot))
    }

    pub fn shelf(&self, shelf: Shelf) -> impl Iterator<Item = (Slot, &Item)> {
        self.0.range((shelf, Slot(0))..=(shelf, Slot(u8::MAX))).map(|(&(_, slot), item)| (slot, item))
    }

    pub fn count(&self, shelf: Shelf) -> usize {
        self.shelf(shelf).count()
    }

    pub fn frames(&self) -> impl Iterator<Item = (Slot, &Matrix)> {
        self.shelf(Shelf::Frames)
            .filter_map(|(slot, item)| if let Item::Frame(matrix) = item { Some((slot, matrix)) } else { None })
    }

    pub fn animations(&self) -> impl Iterator<Item = (Slot, &Steps)> {
        self.shelf(Shelf::Animations)
            .filter_map(|(slot, item)| if let Item::Animation(steps) = item { Some((slot, steps)) } else { None })
    }

    pub fn apps(&self) -> impl Iterator<Item = (Slot, &App)> {
        self.shelf(Shelf::Apps)
            .filter_map(|(slot, item)| if let Item::App(app) = item { Some((slot, app)) } else { None })
    }

    /// An animation's pictures. A frame that has been deleted from under it is dark.
    pub fn film(&self, steps: &Steps) -> Film {
        let picture = |slot| {
            if let Some(Item::Frame(matrix)) = self.get(Shelf::Frames, slot) {
                matrix.clone()
            } else {
                Matrix::default()
            }
        };
        Film(steps.iter().map(|step| (picture(step.frame), step.time)).collect())
    }

    /// The L8ies, then the animations.
    pub fn works(&self) -> impl Iterator<Item = (Shelf, Slot, Work)> {
        self.0.iter().filter_map(|(&(shelf, slot), item)| match item {
            Item::L8y(matrix) => Some((shelf, slot, Work::L8y(matrix.clone()))),
            Item::Animation(steps) => Some((shelf, slot, Work::Animation(self.film(steps)))),
            Item::Frame(_) | Item::App(_) => None,
        })
    }

    /// The frames that belong to no animation.
    pub fn loose_frames(&self) -> impl Iterator<Item = (Slot, &Matrix)> {
        let used: BTreeSet<Slot> =
            self.animations().flat_map(|(_, steps)| steps.iter().map(|step| step.frame)).collect();
        self.frames().filter(move |(slot, _)| !used.contains(slot))
    }

    pub fn slot_of(&self, frame: &Matrix) -> Option<Slot> {
        self.frames().find(|(_, other)| *other == frame).map(|(slot, _)| slot)
    }

    pub(super) fn copies_of(&self, frame: &Matrix) -> usize {
        self.frames().filter(|(_, other)| *other == frame).count()
    }

    /// The last of an animation's frames that is there.
    pub(super) fn last_frame(&self, steps: &Steps) -> Option<Slot> {
        steps.iter().map(|step| step.frame).filter(|&slot| self.get(Shelf::Frames, slot).is_some()).max()
    }

    /// The last frame that must keep its number. Deleting one before it might move it from under its animation.
    pub(super) fn last_pinned_frame(&self) -> Option<Slot> {
        self.animations().filter_map(|(_, steps)| self.last_frame(steps)).max().filter(|_| !self.has_holes())
    }

    /// Whether some slot below the last of its shelf is empty, which shows that deleting does not renumber.
    pub(super) fn has_holes(&self) -> bool {
        self.0
            .keys()
            .any(|&(shelf, slot)| slot.0.checked_sub(1).is_some_and(|below| self.get(shelf, Slot(below)).is_none()))
    }
}
