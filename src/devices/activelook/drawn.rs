//! Text as an image, for what the glasses cannot set: they know 256 characters, and neither join nor order them.

use super::Setup;
use super::layout::Element;
use super::protocol::{self, Id, Key, SCREEN};
use crate::art::text::{self, Face};
use crate::art::{Art, Depth, Drawing, Lettering, TextFont};

#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error(transparent)]
    Text(#[from] text::Error),
    #[error("as an image the text is {0} pixels wide, and the screen {width}: shorten it, or choose a smaller font", width = SCREEN.width)]
    Wide(u32),
    #[error("every id for an image is taken")]
    NoId,
}

impl Setup {
    /// Of a text element: the same as a text layer would have it.
    pub fn lettering(&self, element: &Element, art: &Art) -> Option<Lettering> {
        let Element::Text { text, font, grey, .. } = element else { return None };
        let built_in = |id: Id| self.any_font(id, art).map(|font| TextFont::BuiltIn(Face::Smooth(font.height as u8)));
        let font = self.font(*font, art).map(|own| TextFont::Own(own.id)).or_else(|| built_in(*font))?;
        Some(Lettering { text: text.clone(), font, colour: grey.colour() })
    }

    /// The image that can take a text element's place. Its drawing has a text layer, so it can still be reworded.
    pub fn drawn(&mut self, element: &Element, art: &mut Art) -> Result<Element, Flaw> {
        let (Some(lettering), &Element::Text { at, .. }) = (self.lettering(element, art), element) else {
            return Ok(element.clone());
        };
        let size = lettering.line(&art.fonts, Depth::Grey)?.whole()?.pixels.size();
        if size.width > SCREEN.width {
            return Err(Flaw::Wide(size.width));
        }
        let mut drawing = Drawing::blank(&lettering.text, size, Depth::Grey);
        drawing.add_text_layer(0, lettering, &art.fonts).or(Err(Flaw::Wide(size.width)))?;
        let Key(_, image) = self.take_in(art.add(drawing), art).ok_or(Flaw::NoId)?;
        Ok(Element::Image { image, at })
    }
}

/// Whether the glasses can be sent it as text.
pub fn is_plain(text: &str) -> bool {
    protocol::latin(text).is_ok()
}
