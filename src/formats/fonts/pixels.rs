//! A font of bitmaps at one size, and as much shaping as that allows.

use std::collections::BTreeMap;

use unicode_normalization::char::{decompose_compatible, is_combining_mark};
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use crate::art::font::Line;
use crate::art::ink::Ink;
use crate::art::{Point, text};

pub struct Pixels {
    pub glyphs: BTreeMap<char, Ink>,
    /// Of a file that Lightloom wrote.
    pub written: Option<Written>,
}

pub struct Written {
    pub name: String,
    pub line: Line,
    pub spacing: u32,
}

impl Pixels {
    /// Marks go on their letters, and Arabic takes its joined forms. Nothing for a script that needs more.
    pub fn phrase(&self, phrase: &str) -> Option<Ink> {
        let shown = match phrase.chars().next()?.script() {
            Script::Arabic | Script::Common if text::is_right_to_left(phrase) => joined(phrase),
            script if text::is_simple(script) || [Script::Thai, Script::Lao].contains(&script) => phrase.to_owned(),
            _ => return None,
        };
        let mut clusters: Vec<&str> = shown.graphemes(true).collect();
        if text::is_right_to_left(phrase) {
            clusters.reverse();
        }
        let (mut parts, mut pen, mut letter) = (Vec::new(), 0, 0);
        for character in clusters.concat().chars().filter(|&it| it != '\u{200C}') {
            let ink = self.glyphs.get(&character)?;
            // A mark with a width of its own is meant to share its letter's cell.
            if is_combining_mark(character) {
                parts.push((ink.clone(), Point::new(if ink.advance == 0 { pen } else { letter }, 0)));
            } else {
                parts.push((ink.clone(), Point::new(pen, 0)));
                (letter, pen) = (pen, pen + ink.advance as i32);
            }
        }
        Ink::joined(&parts, pen.unsigned_abs())
    }
}

/// The presentation forms that stand for these letters: alone, at the end, at the start and in the middle.
fn forms(letters: &str) -> Vec<char> {
    use unicode_normalization::UnicodeNormalization;
    let stands_for = |form: &char| {
        let mut parts = String::new();
        decompose_compatible(*form, |part| parts.push(part));
        parts.chars().eq(letters.nfd())
    };
    let usual: Vec<char> = ('\u{FE80}'..='\u{FEFC}').filter(stands_for).collect();
    if usual.is_empty() { ('\u{FB50}'..='\u{FBFF}').filter(stands_for).collect() } else { usual }
}

fn joined(phrase: &str) -> String {
    const TATWEEL: char = '\u{640}';
    const LAM: char = '\u{644}';
    // Each letter's forms, and what follows it in its cluster.
    let mut letters: Vec<(char, Vec<char>, String)> = Vec::new();
    for cluster in phrase.graphemes(true) {
        let mut rest = cluster.chars();
        let Some(letter) = rest.next() else { continue };
        let ligature = forms(&String::from_iter([LAM, letter]));
        match letters.last_mut().filter(|(before, ..)| *before == LAM && !ligature.is_empty()) {
            Some(lam) => *lam = (letter, ligature, format!("{}{}", lam.2, rest.as_str())),
            None if letter == TATWEEL => letters.push((letter, vec![letter; 4], rest.collect())),
            None => letters.push((letter, forms(&letter.to_string()), rest.collect())),
        }
    }
    let joins_next = |index: usize| {
        let (_, forms, marks) = &letters[index];
        forms.len() == 4 && !marks.contains('\u{200C}') && letters.get(index + 1).is_some_and(|next| next.1.len() > 1)
    };
    let shown = letters.iter().enumerate().map(|(index, (letter, forms, marks))| {
        let form = usize::from(index > 0 && joins_next(index - 1)) + 2 * usize::from(joins_next(index));
        format!("{}{marks}", forms.get(form).unwrap_or(letter))
    });
    shown.collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn arabic_letters_take_the_forms_that_join_them() {
        assert_eq!(super::joined("محمد"), "\u{FEE3}\u{FEA4}\u{FEE4}\u{FEAA}");
        assert_eq!(super::joined("سلام"), "\u{FEB3}\u{FEFC}\u{FEE1}");
    }
}
