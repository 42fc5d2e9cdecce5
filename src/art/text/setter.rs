//! The one way from a text to its pixels.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use super::face::BuiltIn;
use super::order::{self, Order, Unit};
use super::{Error, check_length};
use crate::art::clip_art::{self, Piece};
use crate::art::font::{self, Blemish, Font, Line, Origin, Sign, Wanted, listed};
use crate::art::{Bitmap, Picture, Point, Size};

/// A font, and those that stand in for what it lacks.
pub struct Setter<'a> {
    own: Option<&'a Font>,
    /// They go before the built-in font, which may have gained a glyph since a project stored its own.
    spares: Vec<&'a Font>,
    built_in: Option<BuiltIn>,
    line: Line,
    height: u32,
}

/// A line of text in white.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Set {
    pub pixels: Bitmap,
    pub is_right_to_left: bool,
    pub notes: Vec<Note>,
    /// Why a part of the text is left out, if one is.
    pub flaw: Option<Error>,
}

impl Set {
    pub fn whole(mut self) -> Result<Self, Error> {
        self.flaw.take().map_or(Ok(self), Err)
    }
}

/// How a text that could be set is less than it should be.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Note {
    Borrowed(String, Vec<Sign>),
    Clipped(Vec<Sign>),
    Cramped(Vec<Sign>),
    Unshaped(Vec<Sign>),
    Blank,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = |signs: &[Sign]| listed(signs.iter().cloned());
        match self {
            Self::Borrowed(font, signs) => write!(f, "the font “{font}” lacks {}, so another stands in", all(signs)),
            Self::Clipped(signs) => {
                write!(f, "the line cuts off a part of {}: choose a smaller size, or another baseline", all(signs))
            }
            Self::Cramped(signs) => write!(f, "the line has too few rows for {} to be read with ease", all(signs)),
            Self::Unshaped(signs) => {
                write!(f, "the letters of {} stand apart, as no font here can shape them: install one", all(signs))
            }
            Self::Blank => f.write_str("all of the text's glyphs are blank"),
        }
    }
}

/// What is noted while a line is set.
#[derive(Default)]
struct Findings {
    borrowed: BTreeSet<Sign>,
    clipped: BTreeSet<Sign>,
    cramped: BTreeSet<Sign>,
    unshaped: BTreeSet<Sign>,
}

impl<'a> Setter<'a> {
    /// `fonts` are the project's, among which are the spare ones.
    pub fn built_in(built_in: BuiltIn, fonts: &'a [Font]) -> Self {
        Self::new(None, Some(built_in), built_in.line(), fonts)
    }

    pub fn own(font: &'a Font, built_in: Option<&'static Font>, fonts: &'a [Font]) -> Self {
        Self::new(Some(font), built_in.map(BuiltIn::Pixels), font.line(), fonts)
    }

    fn new(own: Option<&'a Font>, built_in: Option<BuiltIn>, line: Line, fonts: &'a [Font]) -> Self {
        let lines = [Some(line), built_in.map(BuiltIn::line).filter(|&other| other != line)];
        let spare = |line| fonts.iter().find(|font| font.is_spare_for(line));
        Self {
            own,
            spares: lines.into_iter().flatten().filter_map(spare).collect(),
            built_in,
            line,
            height: line.height,
        }
    }

    /// In so many rows, whatever the font's height. Glyphs hang from the top.
    pub fn within(self, height: u32) -> Self {
        Self { height, ..self }
    }

    fn has(&self, sign: &Sign) -> bool {
        let mut stored = self.own.iter().chain(&self.spares);
        stored.any(|font| font.glyph(sign).is_some()) || self.built_in.is_some_and(|built_in| built_in.has(sign))
    }

    /// For an emoji: its clip art, or in a line too low for that, a built-in symbol that means the same.
    fn stand_in(&self, sign: &Sign) -> Option<Bitmap> {
        let Sign::Character(character) = sign else { return None };
        let (picture, alike) = clip_art::for_emoji(*character)?;
        match self.height / picture.size().height {
            0 => {
                let font = [&font::PIXEL_8, &font::PIXEL_6].into_iter().find(|font| font.height <= self.height)?;
                alike.chars().find_map(|symbol| font.glyphs.get(&symbol)).cloned()
            }
            times => {
                let large = picture.scaled(picture.size().scaled(times.into()));
                Some(large.centred(Size { height: self.height, ..large.size() }).trimmed_at_the_sides())
            }
        }
    }

    pub fn wanted(&self, pieces: &[Piece]) -> Option<Wanted> {
        let order = Order::of(pieces);
        let is_lacking = |sign: &&Sign| !self.has(sign) && self.stand_in(sign).is_none();
        // In a low line, clip art is clearer than an outline's emoji.
        let is_clip_art =
            |sign: &Sign| self.built_in.is_some_and(|built_in| !built_in.has(sign)) && self.stand_in(sign).is_some();
        let filed = self.own.filter(|font| matches!(font.origin, Origin::File { .. }));
        let kerned = self.own.filter(|font| matches!(font.origin, Origin::File { kerned: true, .. }));
        let phrase = |sign: &Sign| if let Sign::Phrase(phrase) = sign { Some(phrase.clone()) } else { None };
        let wanted = Wanted {
            font: self.own.map(|font| font.id),
            line: self.line,
            signs: order
                .signs()
                .filter(|sign| filed.is_some_and(|font| font.glyph(sign).is_none()) && !is_clip_art(sign))
                .cloned()
                .collect(),
            lacking: order.signs().filter(is_lacking).cloned().collect(),
            pairs: kerned.iter().flat_map(|font| order.pairs().filter(|it| !font.kerning.contains_key(it))).collect(),
            phrases: order.signs().filter_map(phrase).collect(),
        };
        (wanted.signs.len() + wanted.lacking.len() + wanted.pairs.len() + wanted.phrases.len() > 0).then_some(wanted)
    }

    /// All of a text that holds no pictures.
    pub fn set_text(&self, text: &str) -> Result<Set, Error> {
        self.set(&[Piece::Text(text)])?.whole()
    }

    /// Without what no font has.
    pub fn set(&self, pieces: &[Piece]) -> Result<Set, Error> {
        check_length(pieces)?;
        let order = Order::of(pieces);
        let built_in = self.built_in.map(|built_in| built_in.font_for(&order));
        let fonts: Vec<&Font> = self.own.iter().chain(&self.spares).copied().chain(built_in.as_deref()).collect();
        let find = |sign: &Sign| fonts.iter().find_map(|&font| Some((font, font.glyph(sign)?)));
        let mut row = Row::new(self.own.or(built_in.as_deref()).map_or(0, |font| font.spacing));
        let (mut found, mut flaw) = (Findings::default(), None);
        for unit in &order.units {
            let sign = match unit {
                Unit::Sign(sign) => sign,
                Unit::Picture(picture) => {
                    row.add(Cow::Borrowed(picture), None);
                    continue;
                }
            };
            if let Some((font, glyph)) = find(sign) {
                self.note(sign, font, glyph, &mut found);
                row.add(Cow::Borrowed(glyph), if let Sign::Character(it) = sign { Some((font, *it)) } else { None });
            } else if let Some(picture) = self.stand_in(sign) {
                row.add(Cow::Owned(picture), None);
            } else {
                match sign {
                    Sign::Character(character) => _ = flaw.get_or_insert(Error::Missing { character: *character }),
                    Sign::Phrase(phrase) => {
                        let letters = order::unshaped(phrase).into_iter().map(|letter| find(&letter.into()));
                        if let Some(letters) = letters.collect::<Option<Vec<_>>>() {
                            found.unshaped.insert(sign.clone());
                            letters.into_iter().for_each(|(_, glyph)| row.add(Cow::Borrowed(glyph), None));
                        } else {
                            flaw.get_or_insert(Error::Unshaped(phrase.clone()));
                        }
                    }
                }
            }
        }
        let pixels = row.finish(self.height)?;
        let is_blank = flaw.is_none() && pixels.is_clear() && order.signs().any(|sign| *sign != ' '.into());
        let notes = self.notes(found).chain(is_blank.then_some(Note::Blank)).collect();
        Ok(Set { pixels, is_right_to_left: order.is_right_to_left, notes, flaw })
    }

    fn note(&self, sign: &Sign, font: &Font, glyph: &Bitmap, found: &mut Findings) {
        let is_cut = font.height > self.height && glyph.content().is_some_and(|lit| lit.last().y >= self.height as i32);
        match font.blemishes.get(sign) {
            Some(Blemish::Clipped) => _ = found.clipped.insert(sign.clone()),
            _ if is_cut => _ = found.clipped.insert(sign.clone()),
            Some(Blemish::Cramped) => _ = found.cramped.insert(sign.clone()),
            None => {}
        }
        if self.own.is_some_and(|own| !std::ptr::eq(own, font)) && !glyph.is_clear() {
            found.borrowed.insert(sign.clone());
        }
    }

    fn notes(&self, Findings { borrowed, clipped, cramped, unshaped }: Findings) -> impl Iterator<Item = Note> {
        let any = |signs: BTreeSet<Sign>| (!signs.is_empty()).then(|| Vec::from_iter(signs));
        let notes = [
            any(borrowed).zip(self.own).map(|(signs, own)| Note::Borrowed(own.name.clone(), signs)),
            any(clipped).map(Note::Clipped),
            any(cramped).map(Note::Cramped),
            any(unshaped).map(Note::Unshaped),
        ];
        notes.into_iter().flatten()
    }
}

/// Glyphs side by side.
pub struct Row<'a> {
    spacing: u32,
    placed: Vec<(Cow<'a, Bitmap>, i32)>,
    /// Where the next one goes.
    pen: i32,
    last: Option<(&'a Font, char)>,
}

impl<'a> Row<'a> {
    pub fn new(spacing: u32) -> Self {
        Self { spacing, placed: Vec::new(), pen: 0, last: None }
    }

    /// Two that are known by their font and character are kerned, if that is the same font.
    pub fn add(&mut self, glyph: Cow<'a, Bitmap>, known: Option<(&'a Font, char)>) {
        if let (Some((before, first)), Some((font, second)), Some((left, _))) = (self.last, known, self.placed.last())
            && std::ptr::eq(before, font)
            && let Some(&closer) = font.kerning.get(&[first, second])
        {
            let kept_clear = i32::from(self.spacing == 0);
            self.pen -= i32::from(closer).min(clearance(left, &glyph) - kept_clear).max(0);
        }
        let width = glyph.size().width + self.spacing;
        self.placed.push((glyph, self.pen));
        self.pen += width as i32;
        self.last = known;
    }

    pub fn finish(self, height: u32) -> Result<Bitmap, Error> {
        let width = self.placed.iter().map(|(glyph, x)| *x as u32 + glyph.size().width).max().unwrap_or(0);
        let size = Size::new(width, height);
        Picture::check_bounds(size.rect()).or(Err(Error::TooWide))?;
        let mut line = Bitmap::clear(size);
        self.placed.iter().for_each(|(glyph, x)| line.draw(glyph, Point::new(*x, 0)));
        Ok(line)
    }
}

/// The fewest empty columns between two glyphs side by side, also from a row to the next. So kerning never makes
/// letters touch, even those that were retouched.
fn clearance(left: &Bitmap, right: &Bitmap) -> i32 {
    let ends: Vec<_> = left.rows().map(|row| row.iter().rev().position(|pixel| pixel.is_lit())).collect();
    let starts =
        right.rows().enumerate().filter_map(|(y, row)| Some((y, row.iter().position(|pixel| pixel.is_lit())?)));
    let gaps = starts.flat_map(|(y, start)| {
        ends.iter().take(y + 2).skip(y.saturating_sub(1)).flatten().map(move |end| (start + end) as i32)
    });
    gaps.fold(left.size().width.min(right.size().width) as i32, i32::min)
}
