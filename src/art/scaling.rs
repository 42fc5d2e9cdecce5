//! The ways to make a picture smaller.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Bitmap, Rgba, Size};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scaling {
    /// Each old pixel counts by the share of it that a new one covers.
    #[default]
    Area,
    Nearest,
    /// It is lopsided, and is what a project of version 1 has always sent.
    Blocks,
}

impl Scaling {
    pub fn apply(self, picture: &Bitmap, size: Size) -> Bitmap {
        match self {
            Self::Area => picture.averaged(size),
            Self::Nearest => picture.scaled(size),
            Self::Blocks => picture.in_blocks(size),
        }
    }
}

impl fmt::Display for Scaling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Area => "Smooth",
            Self::Nearest => "Nearest pixel",
            Self::Blocks => "In blocks",
        })
    }
}

/// For each new pixel along one side: the first old one that it covers, and how much of each. Those sum to `from`.
fn shares(from: u32, to: u32) -> Vec<(usize, Vec<u64>)> {
    let (from, to) = (u64::from(from), u64::from(to));
    let covered = |new: u64| {
        let (start, end) = (new * from, (new + 1) * from);
        let share = |old: u64| end.min((old + 1) * to) - start.max(old * to);
        ((start / to) as usize, (start / to..end.div_ceil(to)).map(share).collect())
    };
    (0..to).map(covered).collect()
}

impl Bitmap {
    /// Scaled by true area. The sums are exact, so what is symmetric stays so.
    pub fn averaged(&self, size: Size) -> Self {
        let (from, whole) = (self.size(), self.size().area().max(1) as u64);
        let columns = shares(from.width, size.width);
        let mut pixels = Vec::with_capacity(size.area());
        for (top, weights) in shares(from.height, size.height) {
            let mut sums = vec![[0_u64; 4]; columns.len()];
            for (row, down) in self.rows().skip(top).zip(weights) {
                for (sum, (left, weights)) in sums.iter_mut().zip(&columns) {
                    let [mut red, mut green, mut blue, mut cover] = [0; 4];
                    for (pixel, across) in row[*left..].iter().zip(weights) {
                        let weight = across * u64::from(pixel.a);
                        red += weight * u64::from(pixel.r);
                        green += weight * u64::from(pixel.g);
                        blue += weight * u64::from(pixel.b);
                        cover += weight;
                    }
                    *sum = [sum[0] + red * down, sum[1] + green * down, sum[2] + blue * down, sum[3] + cover * down];
                }
            }
            pixels.extend(sums.into_iter().map(|[red, green, blue, cover]| {
                let level = |sum: u64| ((sum + cover / 2) / cover.max(1)) as u8;
                Rgba::new(level(red), level(green), level(blue), (cover / whole) as u8)
            }));
        }
        Self::from_pixels(size, pixels)
    }

    /// The side of the largest squares of one colour that it is made of, which divides `within`.
    pub fn block(&self, within: u32) -> u32 {
        let (mut block, mut above) = (gcd(gcd(self.size().width, self.size().height), within), None);
        for (row, y) in self.rows().zip(0..) {
            if block == 1 {
                break;
            } else if above.replace(row) != Some(row) {
                let edges = row.windows(2).zip(1..).filter(|(pair, _)| pair[0] != pair[1]).map(|(_, x)| x);
                block = edges.fold(gcd(block, y), gcd);
            }
        }
        block
    }
}

pub fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
