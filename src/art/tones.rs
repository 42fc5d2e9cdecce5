//! Telling an icon, a print and a line drawing by their tones, and keeping thin lines when they are made small.

use super::{Bitmap, Point, Rgba};

/// How many pixels of a picture are looked at, at most.
const SAMPLES: usize = 100_000;
/// At most this bright in its brightest channel, any colour is dark; and up to the second, a grey is.
const DARK: (u8, u8) = (64, 127);
const PAPER: u8 = 0xE0;

/// A count of the kinds of pixel in some pictures.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tones {
    all: usize,
    clear: usize,
    dark: usize,
    /// Of those that are neither: the ones that are nearly white, and the ones with no strong channel.
    white: usize,
    dull: usize,
    rim: usize,
    white_rim: usize,
}

fn is_white(pixel: Rgba) -> bool {
    pixel.channels().into_iter().chain([pixel.a]).all(|level| level >= PAPER)
}

impl Tones {
    pub fn count(&mut self, picture: &Bitmap) {
        let (pixels, width) = (picture.pixels(), picture.size().width as usize);
        // A step that shares no factor with the width meets every column.
        let is_fair = |step: &usize| super::scaling::gcd(*step as u32, width as u32) == 1;
        let step = (1 + pixels.len() / SAMPLES..).find(is_fair).unwrap_or(1);
        for &pixel in pixels.iter().step_by(step) {
            let (brightest, least) = (pixel.brightest(), pixel.r.min(pixel.g).min(pixel.b));
            self.all += 1;
            match brightest {
                _ if pixel.a < 64 => self.clear += 1,
                _ if brightest <= DARK.0 || (brightest <= DARK.1 && brightest - least <= 48) => self.dark += 1,
                _ if is_white(pixel) => self.white += 1,
                ..PAPER => self.dull += 1,
                _ => {}
            }
        }
        let sides = picture.rows().flat_map(|row| [row.first(), row.last()]).flatten();
        for &pixel in pixels.iter().take(width).chain(pixels.iter().rev().take(width)).chain(sides) {
            self.rim += 1;
            self.white_rim += usize::from(is_white(pixel));
        }
    }

    /// Only a dark shape on a clear ground.
    pub const fn is_icon(self) -> bool {
        self.clear > 0 && self.dark > 0 && 200 * (self.all - self.clear - self.dark) <= self.dark
    }

    /// Dark on white paper.
    pub const fn is_print(self) -> bool {
        let ink = self.all - self.white;
        10 * self.white_rim >= 9 * self.rim
            && 200 * ink > self.all
            && 4 * ink <= 3 * self.all
            && 3 * self.dull <= self.all
    }

    pub const fn has_clear(self) -> bool {
        self.clear > 0
    }

    /// Mostly ground, with marks that stand out from it and few tones between.
    pub const fn is_line_art(self) -> bool {
        let (ground, marks) = if self.is_icon() {
            (self.clear, self.dark)
        } else if self.is_print() {
            (self.white, self.all - self.white)
        } else {
            (self.clear + self.dark, self.all - self.clear - self.dark)
        };
        marks > 0 && 5 * ground > 3 * self.all && 2 * self.dull <= marks
    }
}

/// Whether a pixel is the crest of a line that has become too faint for a threshold.
fn is_crest(levels: &Bitmap, at: Point) -> bool {
    const FAINTEST: u16 = 48;
    /// Beside one as bright as this, it is the soft edge of something solid.
    const SOLID: u16 = 200;
    let level = |by: Point| u16::from(levels.get(at + by).r);
    let [own, left, right, above, below] =
        [(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)].map(|(x, y)| level(Point::new(x, y)));
    let peaks = |one: u16, other: u16| own >= one.max(other) && 2 * own >= 3 * one.min(other);
    own >= FAINTEST && left.max(right).max(above).max(below) < SOLID && (peaks(left, right) || peaks(above, below))
}

/// For one bit: with each thin line as bright as can be.
pub fn with_crests(picture: &Bitmap) -> Bitmap {
    let levels = picture.map(|pixel| Rgba::grey(pixel.on_black().mean() as u8));
    Bitmap::from_fn(picture.size(), |at| if is_crest(&levels, at) { Rgba::WHITE } else { picture.get(at) })
}

/// How well a small picture stands for a larger one, as the correlation of their levels: 1 at best.
pub fn likeness(small: &Bitmap, large: &Bitmap) -> f32 {
    let levels = |picture: &Bitmap| {
        let levels = Vec::from_iter(picture.pixels().iter().map(|pixel| f32::from(pixel.on_black().brightest())));
        let mean = levels.iter().sum::<f32>() / levels.len() as f32;
        Vec::from_iter(levels.into_iter().map(|level| level - mean))
    };
    let (small, large) = (levels(&small.scaled(large.size())), levels(large));
    let product = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f32>();
    match product(&large, &large) {
        0.0 => 1.0,
        spread => product(&small, &large) / (spread * product(&small, &small)).sqrt().max(f32::MIN_POSITIVE),
    }
}
