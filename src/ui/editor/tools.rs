//! The tools and their settings.

use crate::art::paint::Mirror;
use crate::art::text::{self, Face};
use crate::art::{Bitmap, Depth, Drawing, Point, Rgba};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Pencil,
    Eraser,
    Fill,
    Picker,
    Line,
    Rectangle,
    Ellipse,
    Gradient,
    Text,
    Select,
    Wand,
    Move,
    Hand,
}

impl Tool {
    pub const ALL: [Self; 13] = {
        use Tool::*;
        [Pencil, Eraser, Fill, Picker, Line, Rectangle, Ellipse, Gradient, Text, Select, Wand, Move, Hand]
    };

    pub(super) const fn hint(self) -> &'static str {
        match self {
            Self::Pencil => "Pencil: Shift draws a line, Alt picks a colour, the right button draws the second colour",
            Self::Eraser => "Eraser: Shift erases a line from the last point",
            Self::Fill => "Fill: click an area; the right button fills with the second colour",
            Self::Picker => "Colour picker: the right button picks the second colour",
            Self::Line => "Line: drag; Shift keeps to clean slopes",
            Self::Rectangle => "Rectangle: drag; Shift makes a square",
            Self::Ellipse => "Ellipse: drag; Shift makes a circle",
            Self::Gradient => "Gradient: drag from the first colour to the second, across an area or the selection",
            Self::Text => "Text: type it above, then click to place it",
            Self::Select => {
                "Select: drag; Shift adds, Alt subtracts; drag the selection to move it, with Ctrl to copy it"
            }
            Self::Wand => "Select by colour: click; Shift adds, Alt subtracts",
            Self::Move => "Move: drag the selection, or without one the whole layer",
            Self::Hand => "Pan: drag. With any tool, hold Space or the middle button",
        }
    }

    pub(super) const fn has_brush(self) -> bool {
        matches!(self, Self::Pencil | Self::Eraser | Self::Line | Self::Rectangle | Self::Ellipse)
    }

    pub(super) const fn paints(self) -> bool {
        self.has_brush() || matches!(self, Self::Fill | Self::Gradient | Self::Text)
    }
}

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
