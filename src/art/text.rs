//! Setting a line of text in pixels.

mod face;
mod order;
mod setter;

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

pub use face::{BuiltIn, Face};
pub use order::{is_right_to_left, is_simple};
pub use setter::{Note, Set, Setter};

use self::setter::Row;
use super::clip_art::Piece;
use super::font::Font;
use super::{Bitmap, Depth, Rgba};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("no font has {character:?} (U+{:04X}): remove it, draw it, or install a font that has it", u32::from(*character))]
    Missing { character: char },
    #[error("no font has all of “{0}” and can shape it: remove it, or install a font for its script")]
    Unshaped(String),
    #[error("the text is empty")]
    Empty,
    #[error("the text has {0} characters, and at most {MAX_CHARACTERS} are set")]
    TooLong(usize),
    #[error("the text is too wide to be set in this font: shorten it")]
    TooWide,
}

const MAX_CHARACTERS: usize = 10_000;

/// Whether it tells how its neighbours join, or which way they run.
const fn is_steering(character: char) -> bool {
    matches!(character, '\u{200C}'..='\u{200F}' | '\u{61C}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Byte-order marks, zero-width spaces, soft hyphens and variation selectors come with pasted text.
const fn is_invisible(character: char) -> bool {
    is_steering(character)
        || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{2060}' | '\u{AD}' | '\u{FE00}'..='\u{FE0F}' | '\r')
}

/// The characters that are seen: accents composed, and tabs and line breaks as spaces.
pub fn characters(text: &str) -> impl Iterator<Item = char> {
    text.nfc().filter(|&it| !is_invisible(it)).map(|it| if it.is_whitespace() { ' ' } else { it })
}

/// What a text needs glyphs for.
pub fn signs(text: &str) -> Vec<super::font::Sign> {
    order::Order::of(&[Piece::Text(text)]).signs().cloned().collect()
}

pub fn check_length(pieces: &[Piece]) -> Result<(), Error> {
    let length = |piece: &Piece| if let Piece::Text(text) = piece { characters(text).count() } else { 1 };
    match pieces.iter().map(length).sum() {
        0 => Err(Error::Empty),
        length if length > MAX_CHARACTERS => Err(Error::TooLong(length)),
        _ => Ok(()),
    }
}

impl Font {
    /// The text in white, as high as the font, with no other font to stand in.
    pub fn set(&self, text: &str) -> Result<Bitmap, Error> {
        Setter::own(self, None, &[]).set_text(text).map(|set| set.pixels)
    }

    /// As a device with the font stored sets it: a character that it lacks becomes a space, or else its first glyph.
    pub fn set_loosely(&self, text: &str) -> Option<Bitmap> {
        let (mut row, stand_in) = (Row::new(self.spacing), self.glyphs.get(&' ').or(self.glyphs.values().next()));
        for glyph in characters(text).take(255).filter_map(|character| self.glyphs.get(&character).or(stand_in)) {
            row.add(Cow::Borrowed(glyph), None);
        }
        row.finish(self.height).ok().filter(|line| line.size().width > 0)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::font;

    fn set(face: Face, text: &str, depth: Depth) -> Result<Bitmap, Error> {
        Setter::built_in(face.at(depth), &[]).set_text(text).map(|set| set.pixels)
    }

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
            let error = set(face, "a語", Depth::Mono).unwrap_err();
            assert_eq!(
                error.to_string(),
                "no font has '語' (U+8A9E): remove it, draw it, or install a font that has it"
            );
        }
    }

    #[test]
    fn smooth_text_has_soft_edges_only_where_the_depth_has_alpha() {
        let soft = |depth| set(Face::Smooth(24), "O", depth).unwrap().pixels().iter().any(|p| !matches!(p.a, 0 | 255));
        assert!(soft(Depth::Grey) && !soft(Depth::Mono));
    }

    #[test]
    fn a_kerned_pair_stands_closer() {
        let width = |text| set(Face::Smooth(35), text, Depth::Mono).unwrap().size().width;
        assert!(width("To") < width("T") + width("o"));
        assert_eq!(width("HH"), 2 * width("H"));
    }

    #[test]
    fn kerning_stops_short_of_making_letters_touch() {
        let mut font = Font { spacing: 1, ..Font::empty("", 3, 3) };
        font.put('T', Bitmap::from_text(&["###", ".#.", ".#."]));
        font.put('.', Bitmap::from_text(&[".", ".", "#"]));
        font.kerning.extend([(['T', '.'], 3), (['T', 'T'], 3)]);
        assert_eq!(font.set("TT.").unwrap().to_text(), ["###.###.", ".#...#..", ".#...#.#"]);
    }

    #[test]
    fn an_emoji_is_its_clip_art_or_in_a_low_line_its_symbol() {
        let heart = &crate::art::clip_art::built_in()[0].1;
        assert_eq!(set(Face::Pixel11, "❤\u{FE0F}", Depth::Mono).as_ref(), Ok(heart));
        assert_eq!(set(Face::Pixel8, "❤", Depth::Mono), font::PIXEL_8.set("♥"));
    }
}
