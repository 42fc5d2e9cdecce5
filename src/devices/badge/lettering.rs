//! Setting a message's text: in its own font where that has the character, and with pictures inline.

use serde::{Deserialize, Serialize};

use crate::art::clip_art::{self, Piece};
use crate::art::convert::{self, Target};
use crate::art::font::{self, Font, FontId, Wanted};
use crate::art::text::{BuiltIn, Error, Set, Setter};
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

    fn setter(self, art: &Art, height: u32) -> Setter<'_> {
        let built_in: &Font = if self == Self::Bold { &font::PIXEL_11_BOLD } else { &font::PIXEL_11 };
        let setter = match self.id().and_then(|id| art.font(id)) {
            Some(own) => Setter::own(own, Some(built_in), &art.fonts),
            None => Setter::built_in(BuiltIn::Pixels(built_in), &art.fonts),
        };
        setter.within(height)
    }

    pub fn set(self, text: &str, art: &Art, height: u32) -> Result<Set, Error> {
        let fitted =
            |piece| if let Piece::Picture(picture) = piece { Piece::Picture(inline(picture, height)) } else { piece };
        let pieces: Vec<Piece> = clip_art::pieces(text, art).into_iter().map(fitted).collect();
        self.setter(art, height).set(&pieces)?.whole()
    }

    pub fn wanted(self, text: &str, art: &Art, height: u32) -> Option<Wanted> {
        self.setter(art, height).wanted(&clip_art::pieces(text, art))
    }
}

/// A picture at the height of the line, without the empty columns at its sides.
fn inline(picture: Bitmap, height: u32) -> Bitmap {
    let target = Target { page: Some(Drawing::MAX_SIDE), ..Target::fixed(Size::new(1, height), Depth::Mono) };
    convert::picture(picture, target).trimmed_at_the_sides()
}
