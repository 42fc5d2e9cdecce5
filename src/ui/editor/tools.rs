//! The chosen tool, and the settings of all.

use crate::art::font::Font;
use crate::art::paint::Mirror;
use crate::art::text::{self, Face};
use crate::art::{Bitmap, Depth, Drawing, Lettering, Point, Rgba, TextFont};
use crate::ui::commands::Tool;

#[derive(Debug, Clone)]
pub enum Message {
    Brush(u8),
    PixelPerfect(bool),
    Filled(bool),
    Connected(bool),
    Dithered(bool),
    Text(String),
    Font(TextFont),
}

pub(super) struct Tools {
    pub tool: Tool,
    pub brush: u8,
    pub pixel_perfect: bool,
    pub filled: bool,
    /// Whether fill and select by colour keep to the pixels that touch.
    pub connected: bool,
    pub dithered: bool,
    pub text: String,
    pub font: TextFont,
    /// The project's, with the glyphs that were found for the text.
    pub fonts: Vec<Font>,
    pub mirror: Mirror,
}

impl Default for Tools {
    fn default() -> Self {
        Self {
            tool: Tool::Pencil,
            brush: 1,
            pixel_perfect: false,
            filled: false,
            connected: true,
            dithered: true,
            text: "Hi".to_owned(),
            font: TextFont::BuiltIn(Face::Pixel8),
            fonts: Vec::new(),
            mirror: Mirror::default(),
        }
    }
}

impl Tools {
    pub const MAX_BRUSH: u8 = 32;

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Brush(size) => self.brush = size.clamp(1, Self::MAX_BRUSH),
            Message::PixelPerfect(on) => self.pixel_perfect = on,
            Message::Filled(on) => self.filled = on,
            Message::Connected(on) => self.connected = on,
            Message::Dithered(on) => self.dithered = on,
            Message::Text(text) => self.text = text,
            Message::Font(font) => self.font = font,
        }
    }

    pub fn suit(&mut self, drawing: &Drawing) {
        self.font = TextFont::BuiltIn(Face::for_height(drawing.size.height));
    }

    pub fn text_in(&self, colour: Rgba) -> Lettering {
        Lettering { text: self.text.clone(), font: self.font, colour }
    }

    /// The text, and where its corner goes for it to start at the pointer and be level with it.
    pub fn lettering(&self, pointer: Point, colour: Rgba, depth: Depth) -> Result<(Bitmap, Point), text::Error> {
        let line = self.text_in(colour).line(&self.fonts, depth)?.whole()?.pixels;
        let corner = pointer - Point::new(0, line.size().height as i32 / 2);
        Ok((line, corner))
    }
}
