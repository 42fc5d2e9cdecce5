//! One row of a picture that is enlarged smoothly: each pixel is a mix of the four nearest.

use super::pixels::{Shade, byte, over, shade};

/// Two of a picture's columns or rows, and a share of the way from one to the other.
pub type Between = ([usize; 2], f32);

/// A part of one of a picture's rows.
#[derive(Default)]
pub struct Line {
    shades: Vec<Shade>,
    is_opaque: bool,
    /// Its one colour, if it is opaque and has no other.
    plain: Option<u32>,
}

impl Line {
    /// From premultiplied pixels.
    pub fn new(pixels: &[u32]) -> Self {
        let (all, any) = pixels.iter().fold((u32::MAX, 0), |(all, any), pixel| (all & pixel, any | pixel));
        let is_opaque = all >> 24 == 0xFF;
        let plain = (is_opaque && all == any).then_some(all);
        let shades = match plain {
            Some(pixel) => vec![shade(pixel); pixels.len()],
            None => pixels.iter().copied().map(shade).collect(),
        };
        Self { shades, is_opaque, plain }
    }
}

/// The picture's rows that the window's lies between.
pub struct Rows<'a> {
    pub above: &'a Line,
    pub below: &'a Line,
    pub down: f32,
}

impl Rows<'_> {
    fn weights(&self, across: f32) -> [f32; 4] {
        let down = self.down;
        [(1.0 - across) * (1.0 - down), across * (1.0 - down), (1.0 - across) * down, across * down]
    }

    fn plain(&self) -> Option<u32> {
        self.above.plain.filter(|&colour| self.below.plain == Some(colour))
    }

    /// By any factor.
    pub fn stretch(&self, columns: &[Between], row: &mut [u32]) {
        if let Some(colour) = self.plain() {
            return row.fill(colour);
        }
        let (above, below) = (&self.above.shades, &self.below.shades);
        for (pixel, &([left, right], across)) in row.iter_mut().zip(columns) {
            let (four, weights) = ([above[left], above[right], below[left], below[right]], self.weights(across));
            *pixel = over(std::array::from_fn(|channel| weighted(four.map(|it| it[channel]), weights)), *pixel);
        }
    }

    /// As [`Self::stretch`] by two, where every other pixel has the same weights, so that many are mixed at once.
    pub fn double(&self, columns: &[Between], row: &mut [u32]) {
        let is_pair = |&([left, right], across): &Between| left != right && across < 0.5;
        let start = columns.iter().position(is_pair).unwrap_or(columns.len());
        let first = columns.get(start).map_or(0, |([left, _], _)| *left);
        let pairs = ((columns.len() - start) / 2).min(self.above.shades.len() - 1 - first);
        if self.plain().is_some() || !self.above.is_opaque || !self.below.is_opaque {
            return self.stretch(columns, row);
        }
        let [above, below] = [self.above, self.below].map(|line| line.shades[first..=first + pairs].as_flattened());
        let [even, odd] = [0.25, 0.75].map(|across| {
            let weights = self.weights(across);
            let fours = above.iter().zip(&above[4..]).zip(below.iter().zip(&below[4..]));
            Vec::from_iter(fours.map(|((&a, &b), (&c, &d))| byte(weighted([a, b, c, d], weights)) as u8))
        });
        let end = start + 2 * pairs;
        let mixed = even.as_chunks().0.iter().zip(odd.as_chunks().0);
        for (pair, (&even, &odd)) in row[start..end].as_chunks_mut().0.iter_mut().zip(mixed) {
            *pair = [even, odd].map(u32::from_le_bytes);
        }
        self.stretch(&columns[..start], &mut row[..start]);
        self.stretch(&columns[end..], &mut row[end..]);
    }
}

#[inline]
fn weighted(four: [f32; 4], weights: [f32; 4]) -> f32 {
    weights[0] * four[0] + weights[1] * four[1] + weights[2] * four[2] + weights[3] * four[3]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubling_gives_what_stretching_does_from_any_column_on() {
        let noise = |seed: u32| {
            Vec::from_iter(
                (0..200_u32).map(|at| (at + seed).wrapping_pow(2).wrapping_mul(0x9E37_79B1) >> 8 | 0xFF00_0000),
            )
        };
        let mut holed = noise(500);
        holed[7] = 0x8040_2010;
        let [above, solid, holed] = [noise(1), noise(500), holed].map(|pixels| Line::new(&pixels));
        let column = |x: usize| {
            ([x.saturating_sub(1) / 2, x.div_ceil(2).min(199)], if x.is_multiple_of(2) { 0.75 } else { 0.25 })
        };
        let cases = [&solid, &holed].map(|below| [(0, 0.25, below), (1, 0.75, below), (2, 0.25, below)]);
        for (start, down, below) in cases.into_iter().flatten() {
            let (rows, columns) = (Rows { above: &above, below, down }, Vec::from_iter((start..400).map(column)));
            let [mut doubled, mut stretched] = [(); 2].map(|()| vec![0xFF12_3456; columns.len()]);
            rows.double(&columns, &mut doubled);
            rows.stretch(&columns, &mut stretched);
            assert_eq!(doubled, stretched);
        }
    }
}
