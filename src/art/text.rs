//! Setting a line of text in pixels.

use std::fmt;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::font::{self, Font};
use super::{Bitmap, Depth, Point, Rgba, Size};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("no font has {character:?} (U+{:04X}): remove it, draw it, or install a font that has it", u32::from(*character))]
    Missing { character: char },
    #[error("the text is empty")]
    Empty,
    #[error("the text has {0} characters, and at most {MAX_CHARACTERS} are set")]
    TooLong(usize),
}

const MAX_CHARACTERS: usize = 10_000;

/// The characters to set: accents composed, and tabs and line breaks as spaces.
pub fn characters(text: &str) -> impl Iterator<Item = char> {
    // Byte-order marks, zero-width spaces, soft hyphens and variation selectors come with pasted text.
    let invisible =
        |c: &char| matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{AD}' | '\u{FE00}'..='\u{FE0F}' | '\r');
    text.nfc().filter(move |c| !invisible(c)).map(|c| if c.is_whitespace() { ' ' } else { c })
}

pub fn check_length(text: &str) -> Result<(), Error> {
    match characters(text).count() {
        0 => Err(Error::Empty),
        length if length > MAX_CHARACTERS => Err(Error::TooLong(length)),
        _ => Ok(()),
    }
}

/// Glyphs side by side, hanging from the top.
pub fn line(glyphs: &[Bitmap], spacing: u32, height: u32) -> Result<Bitmap, Error> {
    let width = glyphs
        .iter()
        .map(|glyph| glyph.size().width + spacing)
        .sum::<u32>()
        .checked_sub(spacing)
        .ok_or(Error::Empty)?;
    let (mut line, mut x) = (Bitmap::clear(Size::new(width, height)), 0);
    for glyph in glyphs {
        line.draw(glyph, Point::new(x, 0));
        x += (glyph.size().width + spacing) as i32;
    }
    Ok(line)
}

impl Font {
    /// The text in white, as high as the font.
    pub fn set(&self, text: &str) -> Result<Bitmap, Error> {
        check_length(text)?;
        let glyph = |character| self.glyphs.get(&character).cloned().ok_or(Error::Missing { character });
        line(&characters(text).map(glyph).collect::<Result<Vec<_>, _>>()?, self.spacing, self.height)
    }

    /// As a device with the font stored sets it: a character that it lacks becomes a space, or else its first glyph.
    pub fn set_loosely(&self, text: &str) -> Option<Bitmap> {
        let stand_in = self.glyphs.get(&' ').or(self.glyphs.values().next());
        let glyphs =
            characters(text).take(255).filter_map(|character| self.glyphs.get(&character).or(stand_in).cloned());
        line(&glyphs.collect::<Vec<_>>(), self.spacing, self.height).ok()
    }
}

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

    /// Its glyphs, unless it is made of outlines.
    pub fn font(self) -> Option<&'static Font> {
        match self {
            Self::Pixel6 => Some(&font::PIXEL_6),
            Self::Pixel8 => Some(&font::PIXEL_8),
            Self::Pixel11 => Some(&font::PIXEL_11),
            Self::Smooth(_) => None,
        }
    }

    pub fn has(self, character: char) -> bool {
        self.font().map_or_else(|| INTER.has_glyph(character), |font| font.glyphs.contains_key(&character))
    }

    /// The text in a colour. Edges are soft only at a depth with alpha.
    pub fn set(self, text: &str, colour: Rgba, depth: Depth) -> Result<Bitmap, Error> {
        let cover = match self {
            Self::Pixel6 => font::PIXEL_6.set(text),
            Self::Pixel8 => font::PIXEL_8.set(text),
            Self::Pixel11 => font::PIXEL_11.set(text),
            Self::Smooth(height) => smooth(text, height.max(1)),
        }?;
        Ok(inked(&cover, colour, depth))
    }
}

/// White text in a colour.
pub fn inked(cover: &Bitmap, colour: Rgba, depth: Depth) -> Bitmap {
    cover.map(|pixel| match pixel.a {
        _ if !pixel.is_lit() => Rgba::CLEAR,
        alpha if depth.has_alpha() => {
            depth.quantise(colour.with_alpha((u16::from(alpha) * u16::from(colour.a) / 255) as u8))
        }
        128.. => depth.quantise(colour),
        _ => Rgba::CLEAR,
    })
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

static INTER: LazyLock<fontdue::Font> = LazyLock::new(|| {
    fontdue::Font::from_bytes(font::INTER_SEMIBOLD, fontdue::FontSettings::default())
        .expect("the built-in font is whole")
});

fn smooth(text: &str, height: u8) -> Result<Bitmap, Error> {
    /// Inter's ascent, and its ascent and descent together, in ems.
    const ASCENT: f32 = 0.97;
    const LINE: f32 = 1.21;

    let em = f32::from(height) / LINE;
    let (mut pen, mut placed) = (0.0_f32, Vec::new());
    check_length(text)?;
    for character in characters(text) {
        if !INTER.has_glyph(character) {
            return Err(Error::Missing { character });
        }
        let (metrics, cover) = INTER.rasterize(character, em);
        let size = Size::new(metrics.width as u32, metrics.height as u32);
        let at = Point::new(
            pen.round() as i32 + metrics.xmin,
            (em * ASCENT).round() as i32 - metrics.ymin - size.height as i32,
        );
        placed.push((Bitmap::from_pixels(size, cover.into_iter().map(|alpha| Rgba::WHITE.with_alpha(alpha))), at));
        pen += metrics.advance_width;
    }
    let mut line = Bitmap::clear(Size::new(pen.ceil() as u32 + 1, height.into()));
    placed.iter().for_each(|(glyph, at)| line.draw(glyph, *at));
    Ok(line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_are_as_wide_as_they_need() {
        let rows = font::PIXEL_6.set("HI!").unwrap().to_text();
        assert_eq!(rows, ["#.#.###.#", "#.#..#..#", "###..#..#", "#.#..#...", "#.#.###.#", "........."]);
    }

    #[test]
    fn decomposed_accents_give_the_same_pixels() {
        assert_eq!(font::PIXEL_11.set("Zoe\u{308}"), font::PIXEL_11.set("Zoë"));
    }

    #[test]
    fn a_missing_character_is_named() {
        for face in [Face::Pixel11, Face::Smooth(24)] {
            let error = face.set("a語", Rgba::WHITE, Depth::Mono).unwrap_err();
            assert_eq!(
                error.to_string(),
                "no font has '語' (U+8A9E): remove it, draw it, or install a font that has it"
            );
        }
    }

    #[test]
    fn smooth_text_has_soft_edges_only_where_the_depth_has_alpha() {
        let soft = |depth| {
            Face::Smooth(24).set("O", Rgba::WHITE, depth).unwrap().pixels().iter().any(|p| !matches!(p.a, 0 | 255))
        };
        assert!(soft(Depth::Grey) && !soft(Depth::Mono));
    }
}
