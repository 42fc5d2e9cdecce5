//! How the emulated L8 stores and deletes.

use super::Traits;
use crate::devices::l8::Inventory;
use crate::devices::l8::protocol::{Item, MAX_ITEMS, Shelf, Slot};

/// What deleting does to the items behind. Which of these real firmware does is not known.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Deletion {
    #[default]
    LeavesHole,
    /// They move up, and animations follow their frames.
    Renumbers,
    /// They move up, and animations keep the old numbers.
    RenumbersBlindly,
}

impl Inventory {
    /// Stores in the first free slot. Nothing if the memory is full, or an animation's frame is not there.
    pub(super) fn put(&mut self, item: Item, traits: &Traits) -> Option<Slot> {
        let acceptable = match &item {
            Item::Animation(steps) => steps.iter().all(|step| self.get(Shelf::Frames, step.frame).is_some()),
            Item::Frame(_) => traits.frame_capacity.is_none_or(|most| self.count(Shelf::Frames) < most),
            _ => true,
        };
        let slot = (0..MAX_ITEMS as u8).map(Slot).find(|&slot| self.get(item.shelf(), slot).is_none())?;
        (acceptable && traits.capacity.is_none_or(|capacity| self.0.len() < capacity)).then(|| {
            self.0.insert((item.shelf(), slot), item);
            slot
        })
    }

    pub(super) fn delete(&mut self, shelf: Shelf, slot: Slot, deletion: Deletion) -> Option<()> {
        self.0.remove(&(shelf, slot))?;
        if deletion == Deletion::LeavesHole {
            return Some(());
        }
        let moved_up = |other: Slot| if other > slot { Slot(other.0 - 1) } else { other };
        let items = std::mem::take(&mut self.0).into_iter();
        self.0 = items.map(|((on, at), item)| ((on, if on == shelf { moved_up(at) } else { at }), item)).collect();
        for item in self.0.values_mut() {
            if let (Item::Animation(steps), Shelf::Frames, Deletion::Renumbers) = (item, shelf, deletion) {
                steps.frames_mut().for_each(|frame| *frame = moved_up(*frame));
            }
        }
        Some(())
    }

    /// Switches the apps in the chosen slots, and tells how many those were.
    pub(super) fn enable(&mut self, chosen: impl Fn(Slot) -> bool, on: bool) -> usize {
        let mut switched = 0;
        for ((_, slot), item) in &mut self.0 {
            if let (Item::App(app), true) = (item, chosen(*slot)) {
                app.enabled = on;
                switched += 1;
            }
        }
        switched
    }
}
