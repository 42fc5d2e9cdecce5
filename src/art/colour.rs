//! Colours, and the depths at which displays can show them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A colour with straight alpha. Every transparent pixel is [`Rgba::CLEAR`], so equal pictures compare equal.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    bytemuck::Pod,
    bytemuck::Zeroable,
)]
#[serde(try_from = "String", into = "String")]
// Laid out as a word, so that rows can be compared and blended several pixels at a time.
#[repr(C, align(4))]
pub struct Rgba {
    pub r: u8,
    pub g: u8,
    pub b: u8,
    pub a: u8,
}

/// What a four-bit level is multiplied by to spread it over 0 to 255.
pub(super) const NIBBLE_STEP: u8 = 17;

impl Rgba {
    pub const CLEAR: Self = Self { r: 0, g: 0, b: 0, a: 0 };
    pub const BLACK: Self = Self::grey(0);
    pub const WHITE: Self = Self::grey(255);

    pub const fn new(r: u8, g: u8, b: u8, a: u8) -> Self {
        if a == 0 { Self::CLEAR } else { Self { r, g, b, a } }
    }

    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b, a: 255 }
    }

    pub const fn grey(level: u8) -> Self {
        Self::rgb(level, level, level)
    }

    /// An opaque colour from three four-bit levels.
    pub const fn from_nibbles([r, g, b]: [u8; 3]) -> Self {
        Self::rgb((r & 15) * NIBBLE_STEP, (g & 15) * NIBBLE_STEP, (b & 15) * NIBBLE_STEP)
    }

    /// The top four bits of red, green and blue as a display shows them.
    pub fn nibbles(self) -> [u8; 3] {
        self.on_black().channels().map(|level| level >> 4)
    }

    /// An opaque colour from a hue in degrees, and saturation and value from 0 to 1.
    pub fn from_hsv(hue: f32, saturation: f32, value: f32) -> Self {
        let channel = |n: f32| {
            let k = (n + hue / 60.0).rem_euclid(6.0);
            (255.0 * value * (1.0 - saturation * k.min(4.0 - k).clamp(0.0, 1.0))).round() as u8
        };
        Self::rgb(channel(5.0), channel(3.0), channel(1.0))
    }

    /// Hue in degrees, saturation and value.
    pub fn hsv(self) -> (f32, f32, f32) {
        let [r, g, b] = self.channels().map(|level| f32::from(level) / 255.0);
        let value = r.max(g).max(b);
        let spread = value - r.min(g).min(b);
        if spread == 0.0 {
            return (0.0, 0.0, value);
        }
        let sector = match value {
            v if v == r => (g - b) / spread,
            v if v == g => (b - r) / spread + 2.0,
            _ => (r - g) / spread + 4.0,
        };
        ((sector * 60.0).rem_euclid(360.0), spread / value, value)
    }

    pub const fn channels(self) -> [u8; 3] {
        [self.r, self.g, self.b]
    }

    pub const fn bytes(self) -> [u8; 4] {
        [self.r, self.g, self.b, self.a]
    }

    pub const fn with_alpha(self, alpha: u8) -> Self {
        Self::new(self.r, self.g, self.b, alpha)
    }

    pub fn map(self, change: impl Fn(u8) -> u8) -> Self {
        Self::new(change(self.r), change(self.g), change(self.b), self.a)
    }

    pub const fn is_clear(self) -> bool {
        self.a == 0
    }

    /// Whether an LED given this colour gives any light.
    pub fn is_lit(self) -> bool {
        self.on_black() != Self::BLACK
    }

    pub fn luma(self) -> u8 {
        ((299 * u32::from(self.r) + 587 * u32::from(self.g) + 114 * u32::from(self.b) + 500) / 1000) as u8
    }

    pub fn mean(self) -> f32 {
        self.channels().map(f32::from).iter().sum::<f32>() / 3.0
    }

    pub fn brightest(self) -> u8 {
        self.r.max(self.g).max(self.b)
    }

    /// This colour laid over `below`.
    #[inline]
    pub fn over(self, below: Self) -> Self {
        match self.a {
            255 => self,
            0 => below,
            alpha => {
                let (top, rest) = (u32::from(alpha) * 255, u32::from(below.a) * u32::from(255 - alpha));
                let total = top + rest;
                let blend = |a: u8, b: u8| ((u32::from(a) * top + u32::from(b) * rest + total / 2) / total) as u8;
                let alpha = ((total + 127) / 255) as u8;
                Self::new(blend(self.r, below.r), blend(self.g, below.g), blend(self.b, below.b), alpha)
            }
        }
    }

    /// What a display shows of this colour: transparent is off.
    #[inline]
    pub fn on_black(self) -> Self {
        self.over(Self::BLACK)
    }

    /// The colour `amount` (0 to 1) of the way to `other`. A transparent end adds no black.
    pub fn mix(self, other: Self, amount: f32) -> Self {
        let (mine, theirs) = (f32::from(self.a) * (1.0 - amount), f32::from(other.a) * amount);
        let alpha = mine + theirs;
        let blend = |a: u8, b: u8| ((f32::from(a) * mine + f32::from(b) * theirs) / alpha).round() as u8;
        Self::new(blend(self.r, other.r), blend(self.g, other.g), blend(self.b, other.b), alpha.round() as u8)
    }
}

impl From<[u8; 4]> for Rgba {
    fn from([r, g, b, a]: [u8; 4]) -> Self {
        Self::new(r, g, b, a)
    }
}

impl fmt::Display for Rgba {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02X}{:02X}{:02X}", self.r, self.g, self.b)?;
        if self.a == 255 { Ok(()) } else { write!(f, "{:02X}", self.a) }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{0:?} is not a colour: write it in hex, as #F25, #FF2255 or #FF225580")]
pub struct BadColour(String);

impl FromStr for Rgba {
    type Err = BadColour;

    fn from_str(text: &str) -> Result<Self, BadColour> {
        let digits: Option<Vec<u8>> =
            text.trim().trim_start_matches('#').chars().map(|c| c.to_digit(16).map(|digit| digit as u8)).collect();
        match digits.as_deref() {
            Some(&[r, g, b]) => Ok(Self::from_nibbles([r, g, b])),
            Some(digits) if matches!(digits.len(), 6 | 8) => {
                let byte = |n: usize| digits.get(2 * n..2 * n + 2).map_or(255, |pair| pair[0] << 4 | pair[1]);
                Ok(Self::new(byte(0), byte(1), byte(2), byte(3)))
            }
            _ => Err(BadColour(text.to_owned())),
        }
    }
}

impl TryFrom<String> for Rgba {
    type Error = BadColour;

    fn try_from(text: String) -> Result<Self, BadColour> {
        text.parse()
    }
}

impl From<Rgba> for String {
    fn from(colour: Rgba) -> Self {
        colour.to_string()
    }
}

/// The colours that a drawing can hold, besides transparent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Depth {
    /// Lit or dark.
    Mono,
    /// 16 greys, each with 16 levels of alpha.
    Grey,
    /// Four bits a channel.
    Rgb4,
    /// Eight bits a channel, alpha too.
    Full,
}

impl Depth {
    pub const ALL: [Self; 4] = [Self::Mono, Self::Grey, Self::Rgb4, Self::Full];

    /// The mean of red, green and blue above which a one-bit pixel is lit.
    pub const THRESHOLD: u8 = 127;

    pub const fn has_alpha(self) -> bool {
        matches!(self, Self::Grey | Self::Full)
    }

    /// What becomes of a colour at this depth. Eight bits become four by their top four, as in the makers' tools.
    pub fn quantise(self, colour: Rgba) -> Rgba {
        let top = |level: u8| (level >> 4) * NIBBLE_STEP;
        match self {
            _ if colour.is_clear() => Rgba::CLEAR,
            Self::Mono if colour.on_black().mean() > f32::from(Self::THRESHOLD) => Rgba::WHITE,
            Self::Mono => Rgba::BLACK,
            Self::Grey => Rgba::grey(top(colour.luma())).with_alpha(top(colour.a)),
            Self::Rgb4 => Rgba::from_nibbles(colour.nibbles()),
            Self::Full => colour,
        }
    }

    /// The distance between neighbouring levels of a channel.
    pub(super) const fn step(self) -> f32 {
        match self {
            Self::Mono => 255.0,
            Self::Grey | Self::Rgb4 => NIBBLE_STEP as f32,
            Self::Full => 1.0,
        }
    }
}

impl fmt::Display for Depth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mono => "On or off",
            Self::Grey => "16 greys",
            Self::Rgb4 => "4,096 colours",
            Self::Full => "Full colour",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eight_bits_become_four_by_their_top_four() {
        assert_eq!(Depth::Rgb4.quantise(Rgba::rgb(0x0F, 0x10, 0xEF)), Rgba::rgb(0x00, 0x11, 0xEE));
    }

    #[test]
    fn one_bit_is_lit_above_a_mean_of_127() {
        assert_eq!(Depth::Mono.quantise(Rgba::grey(127)), Rgba::BLACK);
        assert_eq!(Depth::Mono.quantise(Rgba::rgb(127, 127, 128)), Rgba::WHITE);
        assert_eq!(Depth::Mono.quantise(Rgba::WHITE.with_alpha(100)), Rgba::BLACK);
    }

    #[test]
    fn hex_is_read_short_long_and_with_alpha() {
        assert_eq!("#f25".parse::<Rgba>().unwrap(), Rgba::rgb(0xFF, 0x22, 0x55));
        assert_eq!(" 102030 ".parse::<Rgba>().unwrap(), Rgba::rgb(0x10, 0x20, 0x30));
        assert_eq!("#10203080".parse::<Rgba>().unwrap().to_string(), "#10203080");
        assert!("#12".parse::<Rgba>().is_err() && "#ééé".parse::<Rgba>().is_err());
    }

    #[test]
    fn hue_saturation_and_value_give_the_colour_back() {
        for colour in [Rgba::rgb(255, 34, 85), Rgba::rgb(3, 200, 90), Rgba::rgb(9, 8, 250), Rgba::grey(77)] {
            let (hue, saturation, value) = colour.hsv();
            assert_eq!(Rgba::from_hsv(hue, saturation, value), colour);
        }
    }
}
