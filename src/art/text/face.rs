//! The faces that are built in.

use std::borrow::Cow;
use std::fmt;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::order::Order;
use crate::art::Depth;
use crate::art::font::{self, Font, Line, Sign};
use crate::art::outlines::{Outlines, Rendering};

/// A built-in face at a size.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Face {
    Pixel6,
    Pixel8,
    Pixel11,
    /// Inter, in a line of this many pixels.
    Smooth(u8),
}

impl Face {
    pub const ALL: [Self; 9] = {
        use Face::Smooth;
        [
            Self::Pixel6,
            Self::Pixel8,
            Self::Pixel11,
            Smooth(16),
            Smooth(24),
            Smooth(35),
            Smooth(49),
            Smooth(64),
            Smooth(96),
        ]
    };

    /// A face that reads well on a canvas of this height.
    pub const fn for_height(height: u32) -> Self {
        match height {
            ..8 => Self::Pixel6,
            8..11 => Self::Pixel8,
            11..64 => Self::Pixel11,
            _ => Self::Smooth(35),
        }
    }

    /// Edges are soft only at a depth with alpha.
    pub fn at(self, depth: Depth) -> BuiltIn {
        match self {
            Self::Pixel6 => BuiltIn::Pixels(&font::PIXEL_6),
            Self::Pixel8 => BuiltIn::Pixels(&font::PIXEL_8),
            Self::Pixel11 => BuiltIn::Pixels(&font::PIXEL_11),
            Self::Smooth(height) => {
                BuiltIn::Inter(height.max(1), if depth.has_alpha() { Rendering::Soft } else { Rendering::Hinted })
            }
        }
    }
}

impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pixel6 => f.write_str("Pixel 6"),
            Self::Pixel8 => f.write_str("Pixel 8"),
            Self::Pixel11 => f.write_str("Pixel 11"),
            Self::Smooth(height) => write!(f, "Inter {height}"),
        }
    }
}

/// Where the glyphs of a face come from.
#[derive(Clone, Copy)]
pub enum BuiltIn {
    Pixels(&'static Font),
    Inter(u8, Rendering),
}

static INTER: LazyLock<Outlines> =
    LazyLock::new(|| Outlines::new(font::INTER_SEMIBOLD, 0, None).expect("the built-in font is whole"));
/// Inter's ascent, and its ascent and descent together, in ems.
const ASCENT: f32 = 0.97;
const LINE: f32 = 1.21;

impl BuiltIn {
    pub fn line(self) -> Line {
        match self {
            Self::Pixels(font) => font.line(),
            Self::Inter(height, _) => {
                Line { height: height.into(), baseline: (f32::from(height) / LINE * ASCENT).round() as u32 }
            }
        }
    }

    pub(super) fn has(self, sign: &Sign) -> bool {
        match (self, sign) {
            (Self::Pixels(font), _) => font.glyph(sign).is_some(),
            (Self::Inter(..), Sign::Character(character)) => INTER.has(*character),
            (Self::Inter(..), Sign::Phrase(phrase)) => INTER.shape(phrase).is_some(),
        }
    }

    /// A font that has these, or as many of them as the face does.
    pub fn font(
        self,
        signs: impl IntoIterator<Item = Sign>,
        pairs: impl IntoIterator<Item = [char; 2]>,
    ) -> Cow<'static, Font> {
        let (line, rendering) = match self {
            Self::Pixels(font) => return Cow::Borrowed(font),
            Self::Inter(_, rendering) => (self.line(), rendering),
        };
        let size = (line.height as f32 / LINE).round() as u32;
        let mut font = Font::empty(format!("Inter {}", line.height), line.height, line.baseline);
        for sign in std::collections::BTreeSet::from_iter(signs) {
            let ink = match &sign {
                Sign::Character(character) => INTER.ink(*character, size, rendering),
                Sign::Phrase(phrase) => INTER.shape(phrase).and_then(|shaped| INTER.phrase(&shaped, size, rendering)),
            };
            if let Some(ink) = ink {
                font.put(sign, ink.cell(line, false, Font::MAX_PHRASE_WIDTH));
            }
        }
        font.kerning.extend(pairs.into_iter().filter_map(|pair| Some((pair, INTER.kerning(pair, size)?))));
        Cow::Owned(font)
    }

    pub(super) fn font_for(self, order: &Order) -> Cow<'static, Font> {
        self.font(order.signs().cloned(), order.pairs())
    }
}
