//! The editor's tools.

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
    Lasso,
    Wand,
    Move,
    Hand,
}

impl Tool {
    pub const ALL: [Self; 14] = {
        use Tool::*;
        [Pencil, Eraser, Fill, Picker, Line, Rectangle, Ellipse, Gradient, Text, Select, Lasso, Wand, Move, Hand]
    };

    pub const fn hint(self) -> &'static str {
        match self {
            Self::Pencil => "Pencil: Shift draws a line, Alt picks a colour, the right button draws the second colour",
            Self::Eraser => "Eraser: Shift erases a line from the last point",
            Self::Fill => "Fill: click an area; the right button fills with the second colour",
            Self::Picker => "Colour picker: the right button picks the second colour",
            Self::Line => "Line: drag; Shift keeps to clean slopes",
            Self::Rectangle => "Rectangle: drag; Shift makes a square",
            Self::Ellipse => "Ellipse: drag; Shift makes a circle",
            Self::Gradient => "Gradient: drag from the first colour to the second, across an area or the selection",
            Self::Text => "Text: type it above, then click to place it as pixels. A text layer (Shift+T) stays text",
            Self::Select => {
                "Select: drag; Shift adds, Alt subtracts; drag the selection to move it, with Ctrl to copy it"
            }
            Self::Lasso => "Lasso: drag round the pixels; Shift adds, Alt subtracts",
            Self::Wand => "Select by colour: click; Shift adds, Alt subtracts",
            Self::Move => "Move: drag the selection, or without one the chosen cels; nothing is lost beyond the edge",
            Self::Hand => "Pan: drag. With any tool, hold Space or the middle button",
        }
    }

    pub const fn has_brush(self) -> bool {
        matches!(self, Self::Pencil | Self::Eraser | Self::Line | Self::Rectangle | Self::Ellipse)
    }

    pub const fn selects(self) -> bool {
        matches!(self, Self::Select | Self::Lasso | Self::Wand)
    }

    pub const fn paints(self) -> bool {
        self.has_brush() || matches!(self, Self::Fill | Self::Gradient | Self::Text)
    }
}
