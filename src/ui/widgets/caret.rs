//! Where in a field's text something is to go that is not typed.

use iced::widget::text_input::{Value, cursor};
use unicode_segmentation::UnicodeSegmentation;

/// What is selected, counted in letters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Caret(usize, usize);

impl Caret {
    pub const END: Self = Self(usize::MAX, usize::MAX);

    pub(super) fn of(cursor: cursor::Cursor, text: &str) -> Self {
        match cursor.state(&Value::new(text)) {
            cursor::State::Index(at) => Self(at, at),
            cursor::State::Selection { start, end } => Self(start.min(end), start.max(end)),
        }
    }

    /// The text with a piece in place of what is selected, and how many letters there are up to the piece's end.
    pub fn insert(self, text: &str, piece: &str) -> (String, usize) {
        let head = String::from_iter(text.graphemes(true).take(self.0)) + piece;
        let letters = head.graphemes(true).count();
        (head + &String::from_iter(text.graphemes(true).skip(self.1)), letters)
    }
}
