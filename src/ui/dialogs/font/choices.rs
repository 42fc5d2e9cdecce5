//! What can be chosen about a font, and the font that comes of it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::art::font::{Font, Origin, Sign, code, listed};
use crate::art::{Bitmap, Lettering, Point, Rgba, Size, TextFont};
use crate::art::{Depth, text};
use crate::formats::fonts::{self, Installed, Recipe, Request, Source, Variant};
use crate::ui::deed::{FontManner, FontOrder};
use crate::ui::work::sentence;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Shapes {
    /// The one built in is the file with no path.
    File(PathBuf),
    Installed(&'static Installed),
    Nothing,
}

impl Shapes {
    pub fn read(&self, variant: Variant) -> Result<Option<Source>, String> {
        let source = match self {
            Self::File(path) => Source::read(path, variant),
            Self::Installed(font) => {
                font.read().and_then(|it| it.as_asked(&Request { weight: variant.weight, ..Request::default() }))
            }
            Self::Nothing => return Ok(None),
        };
        source.map(Some).map_err(sentence)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Choices {
    pub shapes: Shapes,
    pub variant: Variant,
    /// Nothing for what suits the device, or a pixel font's own.
    pub height: Option<u32>,
    /// Nothing for the largest that fits, and its baseline.
    pub size: Option<u32>,
    pub baseline: Option<u32>,
    /// Only a font of trimmed glyphs has one.
    pub spacing: Option<u32>,
    pub threshold: Option<u8>,
    pub range: (char, char),
    /// Characters beside the range, as they were typed.
    pub more: String,
    pub equal_digits: bool,
    pub keeps_own_work: bool,
    pub sample: String,
}

#[derive(Debug, Clone)]
pub struct Made {
    pub font: Font,
    pub recipe: Option<Recipe>,
    pub sample: Bitmap,
    /// Of the user's own work.
    pub kept: Vec<char>,
    pub lost: Vec<char>,
    pub notes: Vec<String>,
    /// Why it is no font.
    pub refusal: Option<String>,
}

impl Choices {
    pub fn new(order: &FontOrder) -> Self {
        let (spacing, range) = match order.manner {
            FontManner::Trimmed => (Some(1), (' ', '~')),
            FontManner::Stored { range, .. } => (None, range),
        };
        Self {
            shapes: Shapes::File(PathBuf::new()),
            variant: Variant::default(),
            height: None,
            size: None,
            baseline: None,
            spacing,
            threshold: None,
            range,
            more: String::new(),
            equal_digits: spacing.is_none(),
            keeps_own_work: true,
            sample: order.sample.clone(),
        }
    }

    /// Those that a font was made with. One from before hinting is offered it.
    pub fn of(font: &Font, order: &FontOrder) -> Self {
        let mut choices = Self { height: Some(font.height), baseline: Some(font.baseline), ..Self::new(order) };
        if let Origin::File { ref path, index, weight, size, threshold, trimmed, kerned, .. } = font.origin {
            (choices.shapes, choices.variant) = (Shapes::File(path.clone()), Variant { index, weight });
            choices.size = Some(size);
            choices.threshold = threshold.filter(|_| kerned);
            choices.spacing = trimmed.then_some(font.spacing);
        } else {
            choices.shapes = Shapes::Nothing;
            choices.spacing = choices.spacing.map(|_| font.spacing);
        }
        let mut equalised = font.clone();
        equalised.equalise_digits();
        choices.equal_digits = choices.spacing.is_none() && equalised == *font;
        choices.range = match font.glyphs.keys().next().filter(|&&first| choices.spacing.is_none() && first <= 'ÿ') {
            Some(&first) => {
                (first, (first..='ÿ').take_while(|it| font.glyphs.contains_key(it)).last().unwrap_or(first))
            }
            None => (' ', '~'),
        };
        let more = font.glyphs.keys().filter(|&slot| !(choices.range.0..=choices.range.1).contains(slot));
        let typed = |&slot: &char| code(slot).map_or_else(|| slot.to_string(), |code| code + " ");
        choices.more = more.map(typed).collect();
        if choices.spacing.is_some() && !font.phrases.is_empty() {
            choices.sample = Vec::from_iter(font.phrases.keys().take(20).cloned()).join(", ");
        }
        choices
    }

    pub fn with_shapes(&self, shapes: Shapes) -> Self {
        Self { shapes, variant: Variant::default(), size: None, baseline: None, threshold: None, ..self.clone() }
    }

    fn recipe(&self, source: &Source, signs: &[Sign], usual_height: u32) -> Recipe {
        let own = || source.own_height(signs).filter(|_| self.spacing.is_none());
        let height = self.height.or_else(own).unwrap_or(usual_height).min(FontOrder::TALLEST);
        let mut recipe = match self.size.filter(|_| source.is_scalable() || source.fixed_sizes().is_some()) {
            Some(size) => source.sized(height, signs, size, self.spacing),
            None if self.height.is_some() => source.filling(height, signs, self.spacing),
            None => source.fitting(height, signs, self.spacing),
        };
        recipe.line.baseline = self.baseline.unwrap_or(recipe.line.baseline);
        Recipe { threshold: self.threshold.filter(|_| source.takes_threshold()), ..recipe }
    }

    /// `old` is the font whose place it takes, with the slots that the user has worked on.
    pub fn make(
        &self,
        source: Option<&Source>,
        manner: FontManner,
        usual_height: u32,
        old: Option<(&Font, &BTreeSet<char>)>,
    ) -> Made {
        let mut more = fonts::characters(&self.more).unwrap_or_default();
        let range = (self.range.0..=self.range.1).filter(|character| !character.is_control());
        let signs: Vec<Sign> = range.chain(more.iter().copied()).map(Sign::Character).collect();
        more.retain(|slot| old.is_none_or(|(_, own_work)| !own_work.contains(slot)));
        let in_hand = fonts::room_for([self.sample.as_str(), &String::from_iter(&more)]);
        let measured = if self.spacing.is_some() { &in_hand } else { &signs };
        let recipe = source.map(|source| self.recipe(source, measured, usual_height));
        let mut font = match source.zip(recipe) {
            Some((source, recipe)) => source.font(recipe, signs),
            None => self.blank(signs, self.height.unwrap_or(usual_height)),
        };
        let mut notes = source.map(|source| source.notes.clone()).unwrap_or_default();
        more.retain(|slot| !slot.is_whitespace());
        let lacking: Vec<char> = more.iter().copied().filter(|slot| !font.glyphs.contains_key(slot)).collect();
        notes.extend((!lacking.is_empty()).then(|| format!("it lacks {}", listed(lacking))));
        let refusal = source
            .filter(|_| font.glyphs.keys().all(|slot| slot.is_whitespace()))
            .map(|source| sentence(source.has_other_characters()));
        let (kept, lost) =
            old.filter(|_| self.keeps_own_work).map(|(old, slots)| keep(old, slots, &mut font)).unwrap_or_default();
        if self.equal_digits {
            font.equalise_digits();
        }
        let has_none = !text::characters(&self.sample).any(|it| it != ' ' && font.glyphs.contains_key(&it));
        let shown = if has_none && !more.is_empty() { "" } else { self.sample.as_str() };
        let unseen = |slot: &&char| !shown.contains(**slot);
        let line = if let (FontManner::Stored { gather, .. }, None) = (manner, self.spacing) {
            notes.extend(gather(&mut font, &more));
            notes.extend(font.clipping());
            let moved = font.glyphs.keys().filter(|&slot| !(self.range.0..=self.range.1).contains(slot));
            let others = BTreeSet::from_iter(moved.chain(&kept).filter(unseen));
            font.set_loosely(&format!("{shown}{}", String::from_iter(others.into_iter().take(6))))
        } else {
            let text = shown.chars().take(60).chain(kept.iter().chain(&more).filter(unseen).take(6).copied()).collect();
            let sample = Lettering { text, font: TextFont::Own(font.id), colour: Rgba::WHITE };
            let set = sample.line(&fonts::supplied(vec![font.clone()], &sample), Depth::Mono).ok();
            notes.extend(set.iter().flat_map(|set| {
                set.notes.iter().map(ToString::to_string).chain(set.flaw.iter().map(ToString::to_string))
            }));
            set.map(|set| set.pixels)
        };
        let sample = on_a_sheet(&line.unwrap_or_else(|| Bitmap::clear(Size::new(1, font.height))));
        Made { font, recipe, sample, kept, lost, notes, refusal }
    }

    fn blank(&self, signs: Vec<Sign>, height: u32) -> Font {
        let empty = Font::empty(format!("Font {height}"), height, self.baseline.unwrap_or(height * 4 / 5));
        let mut font = Font { spacing: self.spacing.unwrap_or(0), ..empty };
        signs.into_iter().for_each(|sign| font.put(sign, Bitmap::clear(Size::new(height.div_ceil(2), height))));
        font
    }
}

/// Puts glyphs of an old font into a new one. Tells those that fit, and those that do not.
fn keep(old: &Font, slots: &BTreeSet<char>, new: &mut Font) -> (Vec<char>, Vec<char>) {
    let (mut kept, mut lost) = (Vec::new(), Vec::new());
    for (&slot, glyph) in old.glyphs.iter().filter(|(slot, _)| slots.contains(slot)) {
        match new.kept(glyph, old.line()) {
            Some(glyph) => {
                new.put(slot, glyph);
                kept.push(slot);
            }
            None => lost.push(slot),
        }
    }
    (kept, lost)
}

/// Of the preview's shape, so that the whole line is shown.
fn on_a_sheet(line: &Bitmap) -> Bitmap {
    let Size { width, height } = line.size();
    let mut sheet = Bitmap::clear(Size::new(width.min(2048) + 2, (width.min(2048) / 3).max(height) + 2));
    sheet.draw(line, Point::new(1, (sheet.size().height - height) as i32 / 2));
    sheet
}
