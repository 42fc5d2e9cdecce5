//! Setting a message's text: in its own font where that has the character, and with pictures inline.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::art::clip_art::{self, Piece};
use crate::art::convert::{self, Target};
use crate::art::font::{self, Font, FontId, Wanted};
use crate::art::text::{self, Error};
use crate::art::{Art, Bitmap, Depth, Drawing, Size};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Typeface {
    #[default]
    Regular,
    Bold,
    Font(FontId),
}

impl Typeface {
    pub const fn id(self) -> Option<FontId> {
        if let Self::Font(id) = self { Some(id) } else { None }
    }

    /// The fonts in which a character is looked for, in order.
    fn chain(self, art: &Art) -> Vec<&Font> {
        let built_in: &Font = if self == Self::Bold { &font::PIXEL_11_BOLD } else { &font::PIXEL_11 };
        self.id().and_then(|id| art.font(id)).into_iter().chain([built_in]).chain(art.spare_font()).collect()
    }

    pub fn set(self, text: &str, art: &Art, height: u32) -> Result<Bitmap, Error> {
        let (fonts, mut glyphs) = (self.chain(art), Vec::new());
        text::check_length(text)?;
        for piece in clip_art::pieces(text, art) {
            match piece {
                Piece::Text(text) => {
                    for character in text::characters(text) {
                        glyphs.push(
                            fonts
                                .iter()
                                .find_map(|font| font.glyphs.get(&character))
                                .ok_or(Error::Missing { character })?
                                .clone(),
                        );
                    }
                }
                Piece::Picture(picture) => glyphs.push(inline(picture, height)),
            }
        }
        text::line(&glyphs, fonts[0].spacing, height)
    }

    pub(super) fn wanted(self, text: &str, art: &Art) -> Option<Wanted> {
        let fonts = self.chain(art);
        let characters: BTreeSet<char> =
            text::characters(text).filter(|character| !fonts[0].glyphs.contains_key(character)).collect();
        let lacking: BTreeSet<char> = characters
            .iter()
            .copied()
            .filter(|character| fonts.iter().all(|font| !font.glyphs.contains_key(character)))
            .collect();
        let due = if self.id().is_some() { &characters } else { &lacking };
        (!due.is_empty()).then(|| Wanted { font: self.id(), characters: due.clone(), lacking: lacking.clone() })
    }
}

/// A picture at the height of the line, without the empty columns at its sides.
fn inline(picture: Bitmap, height: u32) -> Bitmap {
    let target = Target { page: Some(Drawing::MAX_SIDE), ..Target::fixed(Size::new(1, height), Depth::Mono) };
    let picture = convert::picture(picture, target);
    picture.content().map_or(picture.clone(), |ink| {
        picture.cropped(crate::art::Rect::new((ink.at.x, 0).into(), Size::new(ink.size.width, height)))
    })
}
