//! Several lines in a font: the glyph in hand among others, and then the user's own texts.

use crate::art::clip_art::Piece;
use crate::art::font::Font;
use crate::art::text::{self, Setter};
use crate::art::{Bitmap, Point, Size};

const MOST_LINES: usize = 8;

/// On a sheet as wide as `room` or a whole part of that, and as high as it needs. A font that a device stores is set
/// as devices set it, with no kerning.
pub fn sheet(font: &Font, slot: char, texts: &[String], is_stored: bool, room: u32) -> Bitmap {
    let width = room / (24 / font.height).max(1);
    let set = |text: &str| {
        let shaped = || Setter::own(font, None, &[]).set(&[Piece::Text(text)]).ok().map(|set| set.pixels);
        if is_stored { font.set_loosely(text) } else { shaped() }
    };
    let has = |text: &&str| text::characters(text).any(|it| it != ' ' && font.glyphs.contains_key(&it));
    let among = if slot.is_lowercase() {
        ["no", "01", "HO"]
    } else if slot.is_uppercase() {
        ["HO", "01", "no"]
    } else {
        ["01", "HO", "no"]
    };
    let among: String = among.into_iter().find(has).unwrap_or(" ").chars().flat_map(|it| [it, slot]).collect();
    let mut lines: Vec<Bitmap> = Vec::from_iter(set(&among));
    for text in texts.iter().map(String::as_str).filter(has) {
        let mut line = String::new();
        for word in text.split_inclusive(' ').take(40) {
            if !line.is_empty() && set(format!("{line}{word}").trim_end()).is_some_and(|it| it.size().width + 2 > width)
            {
                lines.extend(set(&std::mem::take(&mut line)));
            }
            line.push_str(word);
        }
        lines.extend(set(&line));
    }
    lines.truncate(MOST_LINES);
    let pitch = font.height + 1;
    let widest = lines.iter().filter_map(Bitmap::content).map(|lit| lit.last().x as u32 + 3).fold(width, u32::max);
    let mut sheet = Bitmap::clear(Size::new(widest.min(4 * room), pitch * lines.len().max(1) as u32 + 1));
    for (line, y) in lines.iter().zip((1..).step_by(pitch as usize)) {
        sheet.draw(line, Point::new(1, y));
    }
    sheet
}
