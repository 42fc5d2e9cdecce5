//! From a text as it is typed to what stands in its line, from left to right.

use unicode_bidi::{BidiClass, Direction, ParagraphBidiInfo, bidi_class, get_base_direction};
use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use super::{is_invisible, is_steering};
use crate::art::Bitmap;
use crate::art::clip_art::Piece;
use crate::art::font::Sign;

/// Stands for a picture while the text is put in order.
const OBJECT: char = '\u{FFFC}';
/// In characters. A phrase that has reached it ends at its next space, or at four times this.
const LONG_PHRASE: usize = 40;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Unit {
    Sign(Sign),
    Picture(Bitmap),
}

pub struct Order {
    pub units: Vec<Unit>,
    pub is_right_to_left: bool,
}

pub fn is_right_to_left(text: &str) -> bool {
    get_base_direction(text) == Direction::Rtl
}

impl Order {
    pub fn of(pieces: &[Piece]) -> Self {
        let (mut text, mut pictures) = (String::new(), Vec::new());
        for piece in pieces {
            match piece {
                Piece::Text(words) => {
                    let kept = words.chars().filter(|&it| !is_invisible(it) || is_steering(it));
                    text.extend(kept.nfc().map(|it| if it.is_whitespace() { ' ' } else { it }));
                }
                Piece::Picture(picture) => {
                    pictures.push((text.len(), picture));
                    text.push(OBJECT);
                }
            }
        }
        let turns = |it| matches!(bidi_class(it), BidiClass::R | BidiClass::AL | BidiClass::RLO | BidiClass::RLE);
        let runs = if text.chars().any(|it| !it.is_ascii() && turns(it)) {
            let (levels, runs) = ParagraphBidiInfo::new(&text, None).visual_runs(0..text.len());
            runs.into_iter().map(|run| (levels[run.start].is_rtl(), run)).collect()
        } else {
            vec![(false, 0..text.len())]
        };
        let mut units = Vec::new();
        for (backwards, run) in runs {
            let (first, mut start) = (units.len(), run.start);
            for &(at, picture) in pictures.iter().filter(|(at, _)| run.contains(at)) {
                units.extend(signs(&text[start..at], backwards).into_iter().map(Unit::Sign));
                units.push(Unit::Picture(picture.clone()));
                start = at + OBJECT.len_utf8();
            }
            units.extend(signs(&text[start..run.end], backwards).into_iter().map(Unit::Sign));
            if backwards {
                units[first..].reverse();
            }
        }
        Self { units, is_right_to_left: is_right_to_left(&text) }
    }

    pub fn signs(&self) -> impl Iterator<Item = &Sign> {
        self.units.iter().filter_map(|unit| if let Unit::Sign(sign) = unit { Some(sign) } else { None })
    }

    /// The neighbours that may be kerned. Digits are not, so that a number does not jump as it changes.
    pub fn pairs(&self) -> impl Iterator<Item = [char; 2]> {
        let pairs = self.units.windows(2).filter_map(|pair| match pair {
            [Unit::Sign(Sign::Character(one)), Unit::Sign(Sign::Character(next))] => Some([*one, *next]),
            _ => None,
        });
        pairs.filter(|pair| pair.iter().all(|&it| !it.is_numeric() && it != ' ' && bidi_class(it) != BidiClass::R))
    }
}

/// Whether its letters can stand side by side, each as it is.
pub fn is_simple(script: Script) -> bool {
    use Script as S;
    [S::Common, S::Inherited, S::Unknown, S::Latin, S::Greek, S::Cyrillic, S::Armenian, S::Georgian, S::Hebrew]
        .into_iter()
        .chain([S::Han, S::Hiragana, S::Katakana, S::Hangul, S::Bopomofo, S::Yi, S::Ethiopic, S::Tifinagh])
        .chain([S::Cherokee, S::Canadian_Aboriginal, S::Braille, S::Coptic, S::Runic, S::Ogham])
        .any(|simple| simple == script)
}

/// In the order in which they are read.
fn signs(run: &str, backwards: bool) -> Vec<Sign> {
    const TATWEEL: char = '\u{640}';
    let plain = |it| Sign::Character(unicode_bidi_mirroring::get_mirrored(it).filter(|_| backwards).unwrap_or(it));
    if run.is_ascii() {
        return run.chars().map(plain).collect();
    }
    let has_points = run.chars().any(|it| it.script() == Script::Hebrew && bidi_class(it) == BidiClass::NSM);
    let shaped_as = |cluster: &str| {
        let first = cluster.chars().next().filter(|first| !first.is_numeric())?;
        let script = if first == TATWEEL { Script::Arabic } else { first.script() };
        (!is_simple(script) || (has_points && script == Script::Hebrew)).then_some(script)
    };
    let (mut signs, mut rest) = (Vec::new(), run);
    while let Some(cluster) = rest.graphemes(true).next() {
        let mut length = cluster.len();
        if let Some(script) = shaped_as(cluster) {
            for (count, (at, next)) in rest.grapheme_indices(true).take(4 * LONG_PHRASE).enumerate() {
                if shaped_as(next) == Some(script) {
                    length = at + next.len();
                } else if next != " " || count >= LONG_PHRASE {
                    break;
                }
            }
            signs.push(Sign::Phrase(rest[..length].to_owned()));
        } else {
            match Vec::from_iter(cluster.chars().filter(|&it| !is_invisible(it)))[..] {
                [] => {}
                // One bit shows no tone of skin.
                [character] | [character, '\u{1F3FB}'..='\u{1F3FF}'] => signs.push(plain(character)),
                // Nor does it show a flag, so that is the two letters of its country.
                ref flag @ ['\u{1F1E6}'..='\u{1F1FF}', '\u{1F1E6}'..='\u{1F1FF}'] => {
                    let letters = flag.iter().map(|&half| plain(char::from(b'A' + (half as u32 - 0x1F1E6) as u8)));
                    signs.extend(if backwards { Vec::from_iter(letters.rev()) } else { letters.collect() });
                }
                _ => signs.push(Sign::Phrase(cluster.to_owned())),
            }
        }
        rest = &rest[length..];
    }
    signs
}

/// A phrase's characters from left to right, for when nothing can shape it.
pub fn unshaped(phrase: &str) -> Vec<char> {
    let mut clusters: Vec<&str> = phrase.graphemes(true).collect();
    if is_right_to_left(phrase) {
        clusters.reverse();
    }
    clusters.concat().chars().filter(|&it| !is_invisible(it)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seen(text: &str) -> String {
        let show = |sign: &Sign| match sign {
            Sign::Character(character) => character.to_string(),
            Sign::Phrase(phrase) => format!("[{}]", phrase.chars().count()),
        };
        Order::of(&[Piece::Text(text)]).signs().map(show).collect()
    }

    #[test]
    fn hebrew_runs_from_the_right_with_its_numbers_and_brackets_the_right_way_round() {
        assert_eq!(seen("\u{5D0}\u{5D1} (12) Dan"), "Dan (12) \u{5D1}\u{5D0}");
        assert_eq!(seen("Dan \u{5D0}\u{5D1}!"), "Dan \u{5D1}\u{5D0}!");
    }

    #[test]
    fn letters_that_join_or_stack_stay_together_with_the_spaces_between_them() {
        assert_eq!(seen("محمد علي 7"), "7 [8]");
        assert_eq!(seen("می\u{200C}رود"), "[6]");
        assert_eq!(seen("Hi प्रिया, สมชาย"), "Hi [6], [5]");
        assert_eq!(seen("👍🏽❤\u{FE0F}👩\u{200D}🚀🇫🇷"), "👍❤[3]FR");
    }
}
