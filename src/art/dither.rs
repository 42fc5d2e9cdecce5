//! Showing shades that a depth lacks as patterns of those it has.

use std::fmt;

use super::{Bitmap, Depth, Point, Rgba};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Dither {
    #[default]
    None,
    /// A fixed Bayer pattern, which holds still in an animation.
    Ordered,
    /// Floyd and Steinberg's error diffusion, which suits photographs.
    Diffusion,
}

impl Dither {
    pub const ALL: [Self; 3] = [Self::None, Self::Ordered, Self::Diffusion];

    /// Reduces a picture to a depth. Transparent pixels stay so.
    pub fn apply(self, picture: &Bitmap, depth: Depth) -> Bitmap {
        match self {
            Self::None => picture.map(|pixel| depth.quantise(pixel)),
            Self::Ordered => Bitmap::from_fn(picture.size(), |point| ordered(picture.get(point), point, depth)),
            Self::Diffusion => diffuse(picture, depth),
        }
    }
}

impl fmt::Display for Dither {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "None",
            Self::Ordered => "Ordered",
            Self::Diffusion => "Diffusion",
        })
    }
}

/// A pixel's place in the Bayer pattern, between 0 and 1.
pub(super) fn rank(Point { x, y }: Point) -> f32 {
    const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    (f32::from(BAYER[(y & 3) as usize][(x & 3) as usize]) + 0.5) / 16.0
}

/// The levels that a depth tries to show for a pixel, and its alpha.
fn levels(pixel: Rgba, depth: Depth) -> ([f32; 3], u8) {
    let pixel = if depth.has_alpha() || pixel.is_clear() { pixel } else { pixel.on_black() };
    let levels = match depth {
        Depth::Mono => [pixel.mean(); 3],
        Depth::Grey => [f32::from(pixel.luma()); 3],
        Depth::Rgb4 | Depth::Full => pixel.channels().map(f32::from),
    };
    (levels, pixel.a)
}

/// Rounds each level to a step of the depth: up if it is more than `bar` of the way there.
fn settle(levels: [f32; 3], alpha: u8, bar: f32, depth: Depth) -> Rgba {
    let [r, g, b] = levels.map(|level| ((level / depth.step() + 1.0 - bar).floor() * depth.step()) as u8);
    depth.quantise(Rgba::new(r, g, b, alpha))
}

pub(super) fn ordered(pixel: Rgba, point: Point, depth: Depth) -> Rgba {
    let (levels, alpha) = levels(pixel, depth);
    settle(levels, alpha, rank(point), depth)
}

fn diffuse(picture: &Bitmap, depth: Depth) -> Bitmap {
    let empty_row = vec![[0.0_f32; 3]; picture.size().width as usize + 2];
    let (mut this_row, mut next_row) = (empty_row.clone(), empty_row.clone());
    Bitmap::from_fn(picture.size(), |point| {
        if point.x == 0 {
            this_row = std::mem::replace(&mut next_row, empty_row.clone());
        }
        let x = point.x as usize + 1;
        let (levels, alpha) = levels(picture.get(point), depth);
        let wanted: [f32; 3] = std::array::from_fn(|channel| levels[channel] + this_row[x][channel]);
        let shown = settle(wanted, alpha, 0.5, depth);
        for (channel, level) in shown.channels().into_iter().enumerate().filter(|_| !shown.is_clear()) {
            let error = (wanted[channel] - f32::from(level)) / 16.0;
            this_row[x + 1][channel] += 7.0 * error;
            for (column, share) in [(x - 1, 3.0), (x, 5.0), (x + 1, 1.0)] {
                next_row[column][channel] += share * error;
            }
        }
        shown
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::Size;

    #[test]
    fn middle_grey_becomes_a_chessboard() {
        let grey = Bitmap::filled(Size::new(4, 2), Rgba::grey(128));
        assert_eq!(Dither::Ordered.apply(&grey, Depth::Mono).to_text(), ["#.#.", ".#.#"]);
        assert_eq!(Dither::Diffusion.apply(&grey, Depth::Mono).to_text(), ["#.#.", ".#.#"]);
    }

    #[test]
    fn colours_that_the_depth_has_are_left_alone() {
        let picture = Bitmap::filled(Size::new(4, 4), Rgba::rgb(0xFF, 0x22, 0x00));
        for dither in Dither::ALL {
            assert_eq!(dither.apply(&picture, Depth::Rgb4), picture);
        }
    }
}
