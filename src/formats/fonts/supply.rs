//! Finding the glyphs that texts have come to need.

use std::collections::{BTreeMap, BTreeSet};

use super::{Source, spares};
use crate::art::font::{Font, Line, Origin, Sign, Wanted};
use crate::art::{Art, Lettering};
use crate::devices::{self, Setup};
use crate::parallel;

/// What some of a project's fonts gain, each as a font like it.
#[derive(Debug, Clone, Default)]
pub struct Supply(Vec<Font>);

impl Supply {
    /// Takes each sign from its font's own file if that is still there, and else from any installed font.
    pub fn find(fonts: &[Font], wanted: &[Wanted]) -> Self {
        let mut gains: Vec<Font> = fonts.iter().filter_map(|font| gain(font, wanted)).collect();
        let mut lacking: BTreeMap<Line, BTreeSet<Sign>> = BTreeMap::new();
        for wanted in wanted {
            let own = gains.iter().find(|gain| Some(gain.id) == wanted.font);
            let still = wanted.lacking.iter().filter(|sign| own.is_none_or(|own| own.glyph(sign).is_none()));
            lacking.entry(wanted.line).or_default().extend(still.cloned());
        }
        gains.extend(lacking.into_iter().map(|(line, signs)| spares::font(line, signs)));
        gains.retain(|gain| gain.glyphs.len() + gain.phrases.len() + gain.kerning.len() > 0);
        Self(gains)
    }

    pub fn for_text(fonts: &[Font], lettering: &Lettering) -> Self {
        Self::find(fonts, lettering.wanted(fonts).as_slice())
    }

    pub fn has_phrases(&self) -> bool {
        self.0.iter().any(|gain| !gain.phrases.is_empty())
    }

    /// A font that has been made again meanwhile gains nothing.
    pub fn add_to(self, art: &mut Art) {
        if self.0.is_empty() {
            return;
        }
        for gain in self.0 {
            let is_spare = gain.origin == Origin::Spare;
            let is_it = |font: &&mut Font| {
                (is_spare || font.id == gain.id) && font.origin == gain.origin && font.line() == gain.line()
            };
            match art.fonts.iter_mut().find(is_it) {
                Some(font) => font.gain(&gain),
                None if is_spare => _ = art.add_font(gain),
                None => {}
            }
        }
        if let Err(error) = art.set_texts() {
            tracing::warn!("a text layer keeps its old picture: {error}");
        }
    }
}

fn gain(font: &Font, wanted: &[Wanted]) -> Option<Font> {
    let own = || wanted.iter().filter(|wanted| wanted.font == Some(font.id));
    let signs = Vec::from_iter(BTreeSet::from_iter(own().flat_map(|wanted| &wanted.signs)));
    let pairs = BTreeSet::from_iter(own().flat_map(|wanted| &wanted.pairs));
    if signs.is_empty() && pairs.is_empty() {
        return None;
    }
    let (Ok(source), recipe) = Source::behind(font)? else { return None };
    let mut gain = Font { id: font.id, origin: font.origin.clone(), ..Font::empty("", font.height, font.baseline) };
    for (&sign, cell) in signs.iter().zip(parallel::map(&signs, signs.len() / 200, |sign| source.cell(sign, recipe))) {
        if let Some(cell) = cell {
            gain.put(sign.clone(), cell);
        }
    }
    gain.kerning
        .extend(pairs.into_iter().filter_map(|&pair| Some((pair, source.outlines()?.kerning(pair, recipe.size)?))));
    Some(gain)
}

/// A project's fonts, with all that can be found for a text.
pub fn supplied(fonts: Vec<Font>, lettering: &Lettering) -> Vec<Font> {
    let mut art = Art::default();
    art.fonts = fonts;
    Supply::for_text(&art.fonts, lettering).add_to(&mut art);
    art.fonts
}

/// Makes a device show a text. Tells what is to be said of one that has become a drawing.
pub fn add_text(setup: &mut Setup, text: &str, art: &mut Art) -> Result<Vec<String>, devices::Error> {
    let mut notes = Vec::new();
    if let Some(lettering) = setup.driver().drawn_as(text) {
        Supply::for_text(&art.fonts, &lettering).add_to(art);
        notes.extend(lettering.notes(&art.fonts)?.iter().map(ToString::to_string));
    }
    setup.driver_mut().add_text(text, art)?;
    Ok(notes)
}
