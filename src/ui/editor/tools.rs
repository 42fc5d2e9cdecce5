//! The chosen tool, and the settings of all.

use crate::art::paint::Mirror;
use crate::art::text::{self, Face};
use crate::art::{Bitmap, Depth, Drawing, Point, Rgba};
use crate::ui::commands::Tool;

#[derive(Debug, Clone)]
pub enum Message {
    Brush(u8),
    PixelPerfect(bool),
    Filled(bool),
    Connected(bool),
    Dithered(bool),
    Text(String),
    Face(Face),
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
    pub face: Face,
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
            face: Face::Pixel8,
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
            Message::Face(face) => self.face = face,
        }
    }

    pub fn suit(&mut self, drawing: &Drawing) {
        self.face = Face::for_height(drawing.size.height);
    }

    /// The text, and where its corner goes for it to start at the pointer and be level with it.
    pub fn lettering(&self, pointer: Point, colour: Rgba, depth: Depth) -> Result<(Bitmap, Point), text::Error> {
        let line = self.face.set(&self.text, colour, depth)?;
        let corner = pointer - Point::new(0, line.size().height as i32 / 2);
        Ok((line, corner))
    }
}
