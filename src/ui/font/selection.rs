//! The chosen slots of a font, and what is done to all of them at once.

use std::collections::{BTreeMap, BTreeSet};

use iced::keyboard::Modifiers;

use super::Page;
use crate::art::Bitmap;
use crate::art::font::{Font, Retouch, listed};
use crate::devices::count;
use crate::project::Document;
use crate::ui::page::Event;
use crate::ui::work::sentence;

pub struct Selection {
    /// The one in hand, which is among the others.
    pub slot: char,
    pub slots: BTreeSet<char>,
}

impl Selection {
    pub fn of(slot: char) -> Self {
        Self { slot, slots: BTreeSet::from([slot]) }
    }

    pub fn click(&mut self, slot: char, modifiers: Modifiers, font: &Font) {
        if modifiers.shift() {
            let range = self.slot.min(slot)..=self.slot.max(slot);
            self.slots.extend(font.glyphs.range(range).map(|(&slot, _)| slot).chain([slot]));
        } else if !modifiers.command() {
            *self = Self::of(slot);
        } else if self.slots.insert(slot) {
            self.slot = slot;
        } else if let Some(&other) = self.slots.iter().find(|&&other| other != slot) {
            self.slots.remove(&slot);
            self.slot = if self.slot == slot { other } else { self.slot };
        }
    }

    pub fn reveal(&mut self, slot: char) {
        if !self.slots.contains(&slot) {
            *self = Self::of(slot);
        }
    }
}

/// Some glyphs, as a font like the one that they are from.
pub struct Copied(Font);

impl Page {
    /// Gives the chosen glyphs side by side, for other programs. Nothing if their slots are empty.
    pub fn copy(&mut self, cut: bool, document: &mut Document) -> Option<Bitmap> {
        let font = document.project().art.font(self.font)?;
        let mut part = Font { id: font.id, spacing: font.spacing, ..Font::empty("", font.height, font.baseline) };
        part.glyphs
            .extend(self.selection.slots.iter().filter_map(|slot| Some((*slot, font.glyphs.get(slot)?.clone()))));
        let picture = part.set_loosely(&String::from_iter(part.glyphs.keys()))?;
        self.copied = Some(Copied(part));
        if cut {
            self.empty("Cut glyphs", document);
        }
        Some(picture)
    }

    pub fn about_the_copy(&self) -> String {
        format!("Copied {}.", count(self.copied.as_ref().map_or(0, |Copied(part)| part.glyphs.len()), "glyph"))
    }

    pub fn has_a_copy(&self) -> bool {
        self.copied.is_some()
    }

    pub fn forget_the_copy(&mut self) {
        self.copied = None;
    }

    pub(super) fn empty(&self, label: &'static str, document: &mut Document) {
        let empty = |font: &mut Font| self.selection.slots.iter().for_each(|&slot| font.remove(&slot.into()));
        document.edit(label, |project| project.art.font_mut(self.font).map(empty));
    }

    /// One glyph goes into each chosen slot. Several go to their own characters in another font, and else follow each
    /// other from the slot in hand as they did before.
    pub(super) fn paste(&mut self, document: &mut Document) -> Option<Event> {
        let Copied(part) = self.copied.as_ref()?;
        let (&first, glyph) = part.glyphs.first_key_value()?;
        let moved = |slot: char| char::from_u32(self.selection.slot as u32 + (slot as u32 - first as u32));
        let places: BTreeMap<char, &Bitmap> = match part.glyphs.len() {
            1 => self.selection.slots.iter().map(|&slot| (slot, glyph)).collect(),
            _ if part.id != self.font => part.glyphs.iter().map(|(&slot, glyph)| (slot, glyph)).collect(),
            _ => part.glyphs.iter().filter_map(|(&slot, glyph)| Some((moved(slot)?, glyph))).collect(),
        };
        let clipped = document.edit("Paste glyphs", |project| {
            let (font, mut clipped) = (project.art.font_mut(self.font)?, Vec::new());
            for (&slot, glyph) in &places {
                let cell = font.reseated(glyph, part.line());
                clipped.extend(cell.blemish.map(|_| slot));
                font.put(slot, cell);
            }
            Some(clipped)
        })?;
        self.selection = Selection { slot: *places.keys().next()?, slots: places.keys().copied().collect() };
        let cut =
            if clipped.is_empty() { String::new() } else { format!(" Too tall, and so cut off: {}.", listed(clipped)) };
        Some(Event::Done(format!("Pasted into {}.{cut}", listed(places.into_keys()))))
    }

    pub(super) fn retouch(&self, retouch: Retouch, document: &mut Document) -> Option<Event> {
        let label = match retouch {
            Retouch::Shift(_) => "Shift glyphs",
            Retouch::Embolden => "Embolden glyphs",
            Retouch::Widen | Retouch::Narrow | Retouch::Trim => "Space glyphs",
        };
        let slots = self.selection.slots.iter().copied();
        let hindering =
            document.edit(label, |project| project.art.font_mut(self.font)?.retouch(slots, retouch).err())?;
        Some(Event::Failed(sentence(format!(
            "there is no room for that in {}, so no glyph was changed",
            listed(hindering)
        ))))
    }
}
