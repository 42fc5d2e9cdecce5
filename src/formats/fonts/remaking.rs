//! Telling a user's own glyphs from those that a font's file gave.

use std::collections::BTreeSet;

use super::Source;
use crate::art::font::{Font, Sign};

/// The glyphs that were drawn, retouched or put in. With no file to hold them against, all that are not blank.
pub fn own_work(font: &Font) -> BTreeSet<char> {
    let Some((Ok(source), recipe)) = Source::behind(font) else {
        return font.glyphs.iter().filter(|(_, glyph)| !glyph.is_clear()).map(|(&slot, _)| slot).collect();
    };
    let made = source.font(recipe, font.glyphs.keys().copied().map(Sign::Character));
    let mut equalised = made.clone();
    equalised.equalise_digits();
    let is_own = |slot: &char| [&made, &equalised].iter().all(|made| made.glyphs.get(slot) != font.glyphs.get(slot));
    font.glyphs.keys().copied().filter(is_own).collect()
}
