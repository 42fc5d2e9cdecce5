//! One row of a picture that is enlarged smoothly: each pixel is a mix of the four nearest.

use super::pixels::{byte, over, shade};

/// Two of a picture's columns or rows, and a share of the way from one to the other.
pub type Between = ([usize; 2], f32);

/// A one in each channel of a pixel that has been [`spread`].
const EACH: u64 = 0x0001_0001_0001_0001;
const ALPHA: u32 = 0xFF00_0000;

/// The picture's rows that the window's lies between, premultiplied.
pub struct Rows<'a> {
    pub above: &'a [u32],
    pub below: &'a [u32],
    pub down: f32,
}

impl Rows<'_> {
    #[inline]
    fn square(&self, ([left, right], across): Between) -> ([u32; 4], [f32; 4]) {
        let Self { above, below, down } = *self;
        let weights = [(1.0 - across) * (1.0 - down), across * (1.0 - down), (1.0 - across) * down, across * down];
        ([above[left], above[right], below[left], below[right]], weights)
    }

    fn mixed(&self, column: Between, under: u32) -> u32 {
        let (four, weights) = self.square(column);
        if four == [four[0] | ALPHA; 4] {
            return four[0];
        }
        let four = four.map(shade);
        over(std::array::from_fn(|channel| weighted(four.map(|shade| shade[channel]), weights)), under)
    }

    /// By any factor.
    pub fn stretch(&self, columns: &[Between], row: &mut [u32]) {
        row.iter_mut().zip(columns).for_each(|(pixel, &column)| *pixel = self.mixed(column, *pixel));
    }

    /// As [`Self::stretch`] by two, where every weight is a number of sixteenths and floats are seldom needed.
    pub fn double(&self, columns: &[Between], row: &mut [u32]) {
        let Self { above, below, down } = *self;
        if above[0] >= ALPHA && above == below && above[1..] == above[..above.len() - 1] {
            return row.fill(above[0]);
        }
        let (near, far) = if down < 0.5 { (above, below) } else { (below, above) };
        let quarters: Vec<u64> = near.iter().zip(far).map(|(&near, &far)| 3 * spread(near) + spread(far)).collect();
        let mut sums = vec![4 * quarters[0]; 2 * quarters.len()];
        for (pair, (&left, &right)) in sums[1..].as_chunks_mut().0.iter_mut().zip(quarters.iter().zip(&quarters[1..])) {
            *pair = [3 * left + right, left + 3 * right];
        }
        sums[2 * quarters.len() - 1] = 4 * quarters[quarters.len() - 1];
        let start = match columns[0] {
            ([left, right], _) if left == right => 0,
            (_, share) => 1 + usize::from(share > 0.5),
        };
        for ((pixel, &sum), &column) in row.iter_mut().zip(&sums[start..]).zip(columns) {
            let rounded = sum + 8 * EACH;
            let (levels, halves) =
                ((rounded >> 4) & (255 * EACH), !((rounded & (15 * EACH)) + 15 * EACH) & (16 * EACH));
            let whole = (levels | levels >> 24) as u32;
            *pixel = match halves {
                _ if sum >> 48 != 255 * 16 => self.mixed(column, *pixel),
                0 => whole,
                _ => self.settled(whole, halves, column),
            };
        }
    }

    /// A channel that is halfway between two levels goes the way that the floats of [`Self::mixed`] take it.
    #[inline]
    fn settled(&self, whole: u32, halves: u64, column: Between) -> u32 {
        let ((four, weights), mut levels) = (self.square(column), whole.to_le_bytes());
        for (channel, lane) in [(0, 0), (1, 32), (2, 16)] {
            if (halves >> lane) & 16 != 0 {
                let level =
                    weighted(four.map(|pixel| f32::from(pixel.to_le_bytes()[channel]) * (1.0 / 255.0)), weights);
                levels[channel] = byte(level) as u8;
            }
        }
        u32::from_le_bytes(levels)
    }
}

#[inline]
fn weighted(four: [f32; 4], weights: [f32; 4]) -> f32 {
    weights[0] * four[0] + weights[1] * four[1] + weights[2] * four[2] + weights[3] * four[3]
}

/// A pixel's blue, red, green and alpha with sixteen bits each, so that they can be weighted and summed at once.
#[inline]
fn spread(pixel: u32) -> u64 {
    u64::from(pixel & 0x00FF_00FF) | u64::from(pixel & 0xFF00_FF00) << 24
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubling_gives_what_stretching_does_from_any_column_on() {
        let noise = |seed: u32| {
            Vec::from_iter((0..200_u32).map(|at| (at + seed).wrapping_pow(2).wrapping_mul(0x9E37_79B1) >> 8 | ALPHA))
        };
        let (above, mut below) = (noise(1), noise(500));
        below[7] = 0x8040_2010;
        let column = |x: usize| {
            ([x.saturating_sub(1) / 2, x.div_ceil(2).min(199)], if x.is_multiple_of(2) { 0.75 } else { 0.25 })
        };
        for (start, down) in [(0, 0.25), (1, 0.75), (2, 0.25)] {
            let (rows, columns) =
                (Rows { above: &above, below: &below, down }, Vec::from_iter((start..400).map(column)));
            let [mut doubled, mut stretched] = [(); 2].map(|()| vec![0xFF12_3456; columns.len()]);
            rows.double(&columns, &mut doubled);
            rows.stretch(&columns, &mut stretched);
            assert_eq!(doubled, stretched);
        }
    }
}
