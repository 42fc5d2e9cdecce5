//! Finding out that a font's outlines are pixels, and how large those are.

use super::scan::{Path, edges};

/// How far a corner may be from the grid, in pixels. Font units are whole numbers, and pixels seldom are.
const TOLERANCE: f32 = 0.08;
/// The most pixels to the em.
const FINEST: f32 = 64.0;

/// The side of a pixel in font units, if nearly all of these glyphs are made of squares on one grid.
pub fn pixel_side(glyphs: &[Path], units_per_em: f32) -> Option<f32> {
    let is_square = |path: &&Path| {
        let is_straight = |[from, to]: [[f32; 2]; 2]| from[0] == to[0] || from[1] == to[1];
        !path.has_curves && path.contours.iter().flat_map(|contour| edges(contour)).all(is_straight)
    };
    let square: Vec<&Path> = glyphs.iter().filter(is_square).collect();
    if square.is_empty() || 10 * square.len() < 9 * glyphs.len() {
        return None;
    }
    let mut offsets: Vec<f32> = Vec::new();
    for path in square {
        let [low, _] = path.extent()?;
        offsets.extend(path.contours.iter().flatten().flat_map(|spot| [spot[0] - low[0], spot[1] - low[1]]));
    }
    let longest = offsets.iter().copied().fold(0.0, f32::max);
    let sides = (1..=FINEST as u8).map(|count| longest / f32::from(count));
    let is_grid =
        |side: &f32| offsets.iter().all(|offset| (offset / side - (offset / side).round()).abs() <= TOLERANCE);
    sides.filter(|&side| (3.0..=FINEST).contains(&(units_per_em / side).round())).find(is_grid)
}
