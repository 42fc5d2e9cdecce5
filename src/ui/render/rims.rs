//! Corners, dots and outlines that were drawn lately. The window has few shapes, in many places.

use rustc_hash::FxHashMap;

use super::pixels::Pixels;
use crate::art::Rect;

/// In pixels. A larger piece seldom comes again.
const LARGEST: usize = 64 * 64;
const MOST: usize = 256;

/// What an area became, by what was drawn on it and what it was before.
#[derive(Default)]
pub struct Rims(FxHashMap<Vec<u32>, Vec<u32>>);

impl Rims {
    /// `measures` is all that the result of `draw` depends on, but for the area's pixels and where it is.
    pub fn draw(&mut self, measures: &[f32], area: Rect, pixels: &mut Pixels<'_>, draw: impl FnOnce(&mut Pixels<'_>)) {
        if area.size.area() > LARGEST {
            return draw(pixels);
        }
        let mut before = vec![area.size.width];
        before.extend(measures.iter().map(|measure| measure.to_bits()));
        pixels.rows(area).for_each(|row| before.extend_from_slice(row));
        if let Some(after) = self.0.get(&before) {
            let rows = pixels.rows(area).zip(after.chunks(area.size.width as usize));
            return rows.for_each(|(row, known)| row.copy_from_slice(known));
        }
        draw(pixels);
        if self.0.len() == MOST {
            self.0.clear();
        }
        self.0.insert(before, pixels.rows(area).flat_map(|row| row.iter().copied()).collect());
    }
}
