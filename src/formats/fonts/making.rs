//! Choosing a size for a font, and making its glyphs.

use std::path::Path;

use unicode_script::{Script, UnicodeScript};

use super::{Request, Shapes, Source, Variant, hanging};
use crate::art::Bitmap;
use crate::art::font::{Blemish, Cell, Font, ICONS, Line, Origin, Sign, listed};
use crate::art::ink::{Ink, Reach};
use crate::art::outlines::{Outlines, Rendering};
use crate::art::text;
use crate::formats::{Error, Flaw};

/// A line leaves room for these, whatever its text is today.
pub(super) const TALLEST: [char; 5] = ['H', 'b', 'g', 'p', 'y'];
pub const THRESHOLD: u8 = 127;
/// The most glyphs that are drawn to try a size.
const TRIED: usize = 200;

/// How shapes become glyphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Recipe {
    pub line: Line,
    /// Pixels to the em. A font of bitmaps has its own.
    pub size: u32,
    /// With none, outlines are hinted.
    pub threshold: Option<u8>,
    /// With one, glyphs [hang](Source::hanging).
    pub descent: Option<u32>,
    /// With a spacing, glyphs lose their side bearings and get this many columns between them.
    pub spacing: Option<u32>,
}

impl Recipe {
    /// The usual one: hinted, and standing on the line's baseline.
    pub const fn new(line: Line, size: u32, spacing: Option<u32>) -> Self {
        Self { line, size, threshold: None, descent: None, spacing }
    }
}

/// What a font for some texts has to leave room for.
pub fn room_for<'a>(texts: impl IntoIterator<Item = &'a str>) -> Vec<Sign> {
    let signs = texts.into_iter().flat_map(text::signs).chain(TALLEST.map(Sign::Character));
    std::collections::BTreeSet::from_iter(signs).into_iter().collect()
}

/// Whether a sign is a letter that is hard to read at so many pixels to the em.
pub(super) fn is_cramped(sign: &Sign, size: u32) -> bool {
    let first = sign.first();
    let smallest = |script| match script {
        Script::Han | Script::Hangul => 10,
        _ if text::is_simple(script) => 7,
        _ => 9,
    };
    first.is_alphanumeric() && size < smallest(first.script())
}

impl Source {
    /// Whether its glyphs can be had at any size.
    pub fn is_scalable(&self) -> bool {
        self.outlines().is_some_and(|outlines| outlines.fixed_sizes().is_none())
    }

    /// Whether its outlines can be cut at a threshold, in place of being hinted.
    pub fn takes_threshold(&self) -> bool {
        self.is_scalable() && self.variant.weight.is_none()
    }

    /// Of outlines that are pixels: the size at which each is one pixel.
    pub fn own_size(&self) -> Option<u32> {
        self.outlines()?.own_size()
    }

    /// The sizes of its bitmaps, if it has several and nothing else.
    pub fn fixed_sizes(&self) -> Option<Vec<u32>> {
        self.outlines().and_then(Outlines::fixed_sizes)
    }

    pub(super) fn ink(&self, sign: &Sign, size: u32, threshold: Option<u8>) -> Option<Ink> {
        let rendering = threshold.map_or(Rendering::Hinted, Rendering::Threshold);
        match (&*self.shapes, sign) {
            (Shapes::Pixels(pixels), Sign::Character(character)) => pixels.glyphs.get(character).cloned(),
            (Shapes::Pixels(pixels), Sign::Phrase(phrase)) => pixels.phrase(phrase),
            (Shapes::Outlines(outlines), Sign::Character(character)) => outlines.ink(*character, size, rendering),
            (Shapes::Outlines(outlines), Sign::Phrase(phrase)) => {
                outlines.phrase(&outlines.shape(phrase)?, size, rendering)
            }
        }
    }

    /// Those of some signs by which a size is chosen. If the font has none of them, its own: its icons, say.
    fn measured(&self, signs: &[Sign]) -> Vec<Sign> {
        let size = self.fixed_sizes().map_or(16, |sizes| sizes[0]);
        let is_drawn = |sign: &Sign| self.ink(sign, size, None).is_some_and(|ink| ink.lit().is_some());
        let mut signs = signs.to_vec();
        if !signs.iter().any(is_drawn) {
            signs = self.characters().into_iter().map(Sign::Character).collect();
        }
        let Some(outlines) = self.outlines().filter(|_| signs.len() > TRIED) else { return signs };
        let extent = |sign: &Sign| match sign {
            Sign::Character(character) => outlines.extent(*character),
            Sign::Phrase(phrase) => outlines.shaped_extent(&outlines.shape(phrase)?),
        };
        let mut extents: Vec<([f32; 2], &Sign)> = signs.iter().map(|it| (extent(it).unwrap_or_default(), it)).collect();
        extents.sort_by(|one, other| one.0[0].total_cmp(&other.0[0]));
        extents[TRIED / 2..].sort_by(|one, other| other.0[1].total_cmp(&one.0[1]));
        extents.into_iter().take(TRIED).map(|(_, sign)| sign.clone()).collect()
    }

    pub(super) fn reach(&self, signs: &[Sign], size: u32) -> Reach {
        Reach::of(signs.iter().filter_map(|sign| self.ink(sign, size, None)?.lit()))
    }

    /// Of a font with one size, the boxes that its glyphs were drawn in.
    fn boxes(&self, signs: &[Sign]) -> Option<Reach> {
        let inks = signs.iter().filter_map(|sign| self.ink(sign, 0, None));
        self.outlines().is_none().then(|| Reach::of(inks.map(|ink| ink.bounds())))
    }

    /// The largest size up to `most` that passes a test, or else the smallest. A pixel font has only its own.
    pub(super) fn largest(&self, most: u32, passes: impl Fn(u32) -> bool) -> u32 {
        let sizes = self.fixed_sizes().or(self.own_size().map(|own| vec![own])).unwrap_or_else(|| (1..=most).collect());
        sizes[sizes.partition_point(|&size| passes(size)).saturating_sub(1)]
    }

    /// The largest size at which these signs fit a height on one baseline.
    pub fn fitting(&self, height: u32, signs: &[Sign], spacing: Option<u32>) -> Recipe {
        let signs = self.measured(signs);
        let size = self.largest(2 * height, |size| self.reach(&signs, size).height() <= height);
        self.centred(height, &signs, size, spacing)
    }

    /// As [`Self::fitting`], but a pixel font is enlarged by a whole number.
    pub fn filling(&self, height: u32, signs: &[Sign], spacing: Option<u32>) -> Recipe {
        let (recipe, signs) = (self.fitting(height, signs, spacing), self.measured(signs));
        let times = self.own_size().map_or(1, |own| height / self.reach(&signs, own).height().max(1));
        self.centred(height, &signs, recipe.size * times.clamp(1, (2 * Font::MAX_SIDE / recipe.size).max(1)), spacing)
    }

    /// At a given size, or the nearest that it has, with these signs in the middle of the height.
    pub fn sized(&self, height: u32, signs: &[Sign], size: u32, spacing: Option<u32>) -> Recipe {
        let nearest = self.fixed_sizes().and_then(|sizes| sizes.into_iter().min_by_key(|own| own.abs_diff(size)));
        self.centred(height, &self.measured(signs), nearest.unwrap_or(size), spacing)
    }

    fn centred(&self, height: u32, signs: &[Sign], size: u32, spacing: Option<u32>) -> Recipe {
        let reach =
            self.boxes(signs).filter(|boxes| boxes.height() <= height).unwrap_or_else(|| self.reach(signs, size));
        Recipe::new(Line { height, baseline: reach.centred(height) }, size, spacing)
    }

    /// The largest size, up to the height, at which these signs fit around a given baseline.
    pub fn fitting_on(&self, line: Line, signs: &[Sign]) -> Recipe {
        let signs = self.measured(signs);
        let size = self.largest(line.height, |size| self.reach(&signs, size).fits(line));
        Recipe::new(line, size, None)
    }

    /// The height that a font of pixels was drawn for.
    pub fn own_height(&self, signs: &[Sign]) -> Option<u32> {
        let signs = self.measured(signs);
        let size = || self.own_size().or_else(|| self.fixed_sizes()?.into_iter().min_by_key(|size| size.abs_diff(24)));
        let reach = self.boxes(&signs).or_else(|| Some(self.reach(&signs, size()?)))?;
        Some(reach.height().clamp(1, Font::MAX_SIDE))
    }

    /// Nothing if the font lacks it.
    pub fn cell(&self, sign: &Sign, recipe: Recipe) -> Option<Cell> {
        if let (Some(outlines), Sign::Character(character), Some(descent)) = (self.outlines(), sign, recipe.descent) {
            return hanging::cell(outlines, *character, recipe, descent);
        }
        let ink = self.ink(sign, recipe.size, recipe.threshold).filter(|ink| ink.advance > 0 || ink.lit().is_some())?;
        let cell = ink.cell(recipe.line, recipe.spacing.is_some(), sign.widest());
        let is_cramped = is_cramped(sign, recipe.size) && self.own_size().is_none() && self.is_scalable();
        Some(Cell { blemish: cell.blemish.or(is_cramped.then_some(Blemish::Cramped)), ..cell })
    }

    pub fn font(&self, recipe: Recipe, signs: impl IntoIterator<Item = Sign>) -> Font {
        let Recipe { line, size, threshold, descent, spacing } = recipe;
        let Variant { index, weight } = self.variant;
        let path = self.path.to_string_lossy().into_owned().into();
        let trimmed = spacing.is_some();
        let mut font = Font {
            spacing: spacing.unwrap_or(0),
            origin: Origin::File {
                path,
                index,
                weight,
                size,
                threshold,
                descent,
                trimmed,
                kerned: self.outlines().is_some(),
            },
            ..Font::empty(format!("{} {}", self.name, line.height), line.height, line.baseline)
        };
        for sign in signs {
            if let Some(cell) = self.cell(&sign, recipe) {
                font.put(sign, cell);
            }
        }
        font
    }

    /// For when it has none of those that are wanted.
    pub fn has_other_characters(&self) -> Flaw {
        let mut own = self.characters();
        own.sort_by_key(|character| !ICONS.contains(character));
        Flaw::NoneOfThem(listed(own.into_iter().filter(|it| !it.is_whitespace()).take(3)))
    }

    /// A font that is complete as it is: of the characters that are asked for, or else of `usual`. With it, what is
    /// to be said of it.
    pub fn whole_font(&self, request: &Request, usual: &[char]) -> Result<(Font, Vec<String>), Flaw> {
        const USUAL_HEIGHT: u32 = 24;
        let written = if let Shapes::Pixels(pixels) = &*self.shapes { pixels.written.as_ref() } else { None };
        let characters =
            request.characters.clone().unwrap_or_else(|| written.map_or(usual.to_vec(), |_| self.characters()));
        let signs: Vec<Sign> = characters.iter().copied().map(Sign::Character).collect();
        let font = match written.filter(|written| request.height.is_none_or(|height| height == written.line.height)) {
            Some(written) => {
                let recipe = Recipe::new(written.line, written.line.height, None);
                Font { name: written.name.clone(), spacing: written.spacing, ..self.font(recipe, signs) }
            }
            None => {
                let height = request.height.or_else(|| self.own_height(&signs)).unwrap_or(USUAL_HEIGHT);
                let font = self.font(self.filling(height, &signs, None), signs);
                Font { spacing: written.map_or(0, |written| written.spacing), ..font }
            }
        };
        if font.glyphs.keys().all(|character| character.is_whitespace()) {
            return Err(self.has_other_characters());
        }
        let lacking = request.characters.iter().flatten().copied().filter(|it| !font.glyphs.contains_key(it));
        let lacking = Some(listed(lacking)).filter(|list| !list.is_empty()).map(|list| format!("it lacks {list}"));
        Ok((font, self.notes.iter().cloned().chain(lacking).collect()))
    }
}

/// A glyph that suits a font: from the file that it was made from, or else from the built-in one.
pub fn letter_for(font: &Font, character: char) -> Result<Option<Bitmap>, Error> {
    let (source, recipe) = match Source::behind(font) {
        Some((source, recipe)) => (source?, recipe),
        None => {
            let inter = Source::read(Path::new(""), Variant::default())?;
            let recipe = inter.fitting_on(font.line(), &TALLEST.map(Sign::Character));
            (inter, recipe)
        }
    };
    // One that the font's size would clip is made as much smaller as it needs.
    let sign = [Sign::Character(character)];
    let size = source.largest(recipe.size, |size| source.reach(&sign, size).fits(recipe.line)).min(recipe.size);
    Ok(source.cell(&sign[0], Recipe { size, ..recipe }).map(|cell| cell.pixels))
}
