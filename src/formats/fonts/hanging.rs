//! Fonts whose glyphs hang from the top of their line, heavy, and each as large as fits.

use super::{Recipe, Source};
use crate::art::font::{Cell, Font, Line};
use crate::art::ink::Reach;
use crate::art::outlines::{Outlines, Rendering};

impl Source {
    /// With as many pixels to the em as it has rows. Nothing for a font of bitmaps.
    pub fn hanging(&self, height: u32, descent: u32) -> Option<Recipe> {
        let own = self.outlines().filter(|_| self.is_scalable())?.own_reach(height)?;
        let line = Line { height, baseline: baseline(own, descent).min(height) };
        Some(Recipe { descent: Some(descent), ..Recipe::new(line, height, None) })
    }
}

const fn baseline(own: Reach, descent: u32) -> u32 {
    own.above.saturating_sub(own.below.saturating_sub(descent))
}

/// A glyph rises by the rows that the font has more below its baseline than `descent`, as far as there is room above
/// it. One that then reaches below the line is made a size smaller, until it does not.
pub fn cell(outlines: &Outlines, character: char, recipe: Recipe, descent: u32) -> Option<Cell> {
    let height = recipe.line.height;
    for size in (1..=recipe.size).rev() {
        let (ink, own) = (outlines.ink(character, size, Rendering::Heavy)?, outlines.own_reach(size)?);
        let above = ink.reach().above;
        let baseline = baseline(own, descent).max(above);
        let bottom = ink.lit().map_or(0, |lit| baseline as i32 + lit.last().y + 1);
        if bottom <= height as i32 {
            return Some(ink.cell(Line { height, baseline }, false, Font::MAX_SIDE));
        }
    }
    None
}
