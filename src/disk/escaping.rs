//! RON escapes what is in a string, but writes a `char` bare, even a line end, which no editor or reader leaves alone.

use std::fmt;

/// Passes on what RON writes, with each `char` escaped as it would be in a string.
pub struct Escaping<W> {
    output: W,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    Outside,
    /// In a string, or past the start of a `char`; with the quote that ends it.
    Inside(char),
    AfterBackslash(char),
    StartOfChar,
}

impl<W> Escaping<W> {
    pub const fn new(output: W) -> Self {
        Self { output, place: Place::Outside }
    }
}

impl<W: fmt::Write> fmt::Write for Escaping<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut written = 0;
        for (at, character) in text.char_indices() {
            self.place = match (self.place, character) {
                (Place::Outside, '"') => Place::Inside('"'),
                (Place::Outside, '\'') => Place::StartOfChar,
                (Place::Inside(quote), '\\') => Place::AfterBackslash(quote),
                (Place::Inside(quote), _) if character == quote => Place::Outside,
                (Place::Outside | Place::Inside(_), _) => continue,
                (Place::AfterBackslash(quote), _) => Place::Inside(quote),
                (Place::StartOfChar, '\\') => Place::AfterBackslash('\''),
                (Place::StartOfChar, '"') => Place::Inside('\''),
                (Place::StartOfChar, _) => {
                    write!(self.output, "{}{}", &text[written..at], character.escape_debug())?;
                    written = at + character.len_utf8();
                    Place::Inside('\'')
                }
            };
        }
        self.output.write_str(&text[written..])
    }
}
