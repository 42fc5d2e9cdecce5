//! The text of a file, in whatever encoding and with whatever line ends it was saved.

use std::borrow::Cow;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line} is neither UTF-8 nor UTF-16 text: save the file as UTF-8")]
pub struct NotText {
    pub line: usize,
}

/// With whether any of it was malformed.
fn decode(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let unmarked = match bytes {
        [1..=255, 0, _, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=255, 0, ..] => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    let (text, _, malformed) = unmarked.decode(bytes);
    (text, malformed)
}

/// With lines that end in `\n`, and no mark at its start or end.
pub fn unix_lines(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, and whether all of it was valid.
/// Lines end in `\n`, however they ended in the file.
pub fn lossy_text(bytes: &[u8]) -> (String, bool) {
    let (text, malformed) = decode(bytes);
    (unix_lines(&text), !malformed)
}

/// As [`lossy_text`], but a legacy code page is refused: guessing one would change people's names in silence.
pub fn text(bytes: &[u8]) -> Result<String, NotText> {
    verbatim(bytes).map(|text| unix_lines(&text))
}

/// As [`text`], with the line ends that it has in the file.
pub fn verbatim(bytes: &[u8]) -> Result<Cow<'_, str>, NotText> {
    match decode(bytes) {
        (text, false) => Ok(text),
        (text, true) => {
            Err(NotText { line: 1 + unix_lines(&text).lines().position(|line| line.contains('\u{FFFD}')).unwrap_or(0) })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_the_same_in_every_unicode_form() {
        let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
        for bytes in
            [b"Zo\xC3\xAB\n".to_vec(), b"\xEF\xBB\xBFZo\xC3\xAB\r\n".to_vec(), utf16("\u{FEFF}Zoë\r\n"), utf16("Zoë\n")]
        {
            assert_eq!(text(&bytes).as_deref(), Ok("Zoë\n"));
        }
    }

    #[test]
    fn a_code_page_is_refused_with_its_line() {
        assert_eq!(text(b"(\nZo\xEB"), Err(NotText { line: 2 }));
    }
}
