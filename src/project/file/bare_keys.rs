//! Files of version 1 may have the slots 10 and 13 of a font as bare line ends between their quotes.

use std::borrow::Cow;

const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// What an editor may leave around a line end.
const BLANKS: [char; 2] = [' ', '\t'];
/// The slots 11 and 12.
const BETWEEN: [&str; 2] = ["\u{B}", "\u{C}"];

/// The text with such keys escaped, and as many lines as before. It has the line ends that it had in the file.
///
/// An editor may have made the two alike. Keys are saved in order, so one that follows slot 10, 11 or 12 is slot 13.
pub(super) fn escape(text: &str) -> Cow<'_, str> {
    let lines_end_in_cr = !text.contains('\n');
    let mut escaped = String::new();
    let mut copied = 0;
    let mut last_key_end = None;
    for (at, key) in keys(text) {
        let follows_another = last_key_end.is_some_and(|end| !text[end..at].contains('{'));
        last_key_end = Some(at + key.len());
        if !BETWEEN.contains(&key) {
            let is_thirteen = follows_another || (!key.contains('\n') && !lines_end_in_cr);
            escaped.push_str(&text[copied..at]);
            escaped.push_str(if is_thirteen { "\\r'\n" } else { "\\n'\n" });
            copied = at + key.len() + 1;
        }
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(escaped + &text[copied..]) }
}

/// What stands bare for the slots 10 to 13 in a key that begins a line, and where.
fn keys(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices('\'').filter_map(|(quote, _)| {
        let begins_line = text[..quote].trim_end_matches(BLANKS).ends_with(LINE_ENDS);
        let (key, rest) = text[quote + 1..].split_once('\'')?;
        let is_bare = ["\n", "\r", "\r\n"].contains(&key.trim_matches(BLANKS)) || BETWEEN.contains(&key);
        (begins_line && is_bare && rest.starts_with(':')).then_some((quote + 1, key))
    })
}
