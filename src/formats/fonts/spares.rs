//! Glyphs from the installed fonts, for what a text's own font lacks.

use std::collections::{BTreeSet, HashMap};

use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};

use super::making::{TALLEST, is_cramped};
use super::{Installed, Recipe, Source, installed};
use crate::art::font::{Blemish, Cell, Font, Line, Sign};
use crate::parallel;

/// The highest line that letters fill to its edges, with a fixed gap between them.
const LOW: u32 = 12;

/// Each sign is from the first installed font that has it: one made for its script, or else a plain one.
pub fn font(line: Line, signs: BTreeSet<Sign>) -> Font {
    let mut by_script: HashMap<Script, Vec<Sign>> = HashMap::new();
    signs.into_iter().for_each(|sign| by_script.entry(sign.first().script()).or_default().push(sign));
    let mut font = Font::spare(line);
    for (script, mut signs) in by_script {
        let mut candidates: Vec<&Installed> = installed().iter().collect();
        let name = if script == Script::Common { "Emoji" } else { script.full_name() };
        candidates.sort_by_key(|it| (!(it.name.ends_with(name) && (it.plain || script == Script::Common)), !it.plain));
        for candidate in candidates {
            if signs.is_empty() {
                break;
            }
            let firsts: BTreeSet<char> = signs.iter().map(Sign::first).collect();
            let Some(Ok(source)) = candidate.has_any(&firsts).then(|| candidate.read()) else { continue };
            let usual = usual(&source, script, line);
            let mut cells =
                parallel::map(&signs, signs.len() / 200, |sign| cell(&source, sign, usual, line)).into_iter();
            signs.retain(|sign| cells.next().flatten().map(|cell| font.put(sign.clone(), cell)).is_none());
        }
    }
    font
}

/// The size and baseline for a script's single letters, so that they match whenever each is made.
fn usual(source: &Source, script: Script, line: Line) -> Recipe {
    let most = if line.height <= LOW { line.height } else { (line.height * 5 / 6).max(LOW) };
    let sample: Vec<char> = match script {
        Script::Common | Script::Inherited | Script::Unknown => Vec::new(),
        Script::Latin | Script::Greek | Script::Cyrillic => TALLEST.to_vec(),
        Script::Han | Script::Hiragana | Script::Katakana | Script::Bopomofo => vec!['国', '東', '李'],
        Script::Hangul => vec!['한', '글'],
        _ if crate::art::text::is_simple(script) => {
            let is_letter = |it: &char| it.script() == script && it.is_alphabetic() && !is_combining_mark(*it);
            source.characters().into_iter().filter(is_letter).take(96).collect()
        }
        _ => Vec::new(),
    };
    let sample: Vec<Sign> = sample.into_iter().map(Sign::Character).collect();
    // Where nothing needs the rows of Latin accents and descenders, letters can be a little larger.
    let most =
        if matches!(script, Script::Common | Script::Inherited | Script::Unknown) { most } else { most + most / 8 };
    let size = source.largest(most, |size| source.reach(&sample, size).height() <= line.height);
    let baseline = source.reach(&sample, size).seated(line);
    Recipe::new(Line { baseline, ..line }, size, (line.height <= LOW).then_some(1))
}

/// As large as fits, up to the usual size, and as near to the usual baseline.
fn cell(source: &Source, sign: &Sign, usual: Recipe, line: Line) -> Option<Cell> {
    let mut size = usual.size;
    let mut ink = source.ink(sign, size, None).filter(|ink| ink.advance > 0 || ink.lit().is_some())?;
    while ink.reach().height() > line.height
        && let Some(smaller) = source.ink(sign, size - 1, None).filter(|_| size > 1 && source.own_size().is_none())
    {
        (ink, size) = (smaller, size - 1);
    }
    let cell =
        ink.cell(Line { baseline: ink.reach().seated(usual.line), ..line }, usual.spacing.is_some(), sign.widest());
    Some(Cell { blemish: cell.blemish.or(is_cramped(sign, size).then_some(Blemish::Cramped)), ..cell })
}
