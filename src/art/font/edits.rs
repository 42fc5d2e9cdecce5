//! Changes to a font's glyphs.

use super::{Blemish, Cell, Font, Line};
use crate::art::ink::Ink;
use crate::art::{Bitmap, Direction, Point, Rect, Rgba, Size};

/// Something that is done to each of several glyphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Retouch {
    Shift(Direction),
    Embolden,
    /// An empty column more at the right.
    Widen,
    Narrow,
    /// No empty columns at the sides.
    Trim,
}

impl Retouch {
    /// Nothing if the glyph would lose pixels, or be too wide.
    pub fn of(self, glyph: &Bitmap) -> Option<Bitmap> {
        let size = glyph.size();
        let changed = match self {
            Self::Shift(direction) => glyph.cropped(Rect::new(direction.by(-1), size)),
            Self::Embolden => bold(glyph),
            Self::Widen => glyph.cropped(Size { width: size.width + 1, ..size }.rect()),
            Self::Narrow => glyph.cropped(Size { width: size.width - 1, ..size }.rect()),
            Self::Trim => glyph.trimmed_at_the_sides(),
        };
        let is_whole = changed.count_lit() >= glyph.count_lit();
        (is_whole && (1..=Font::MAX_SIDE).contains(&changed.size().width)).then_some(changed)
    }
}

impl Font {
    /// Pads the digits to the widest, so that a number does not jump as it changes.
    pub fn equalise_digits(&mut self) {
        let width = self.glyphs.range('0'..='9').map(|(_, glyph)| glyph.size().width).max().unwrap_or(0);
        self.glyphs.range_mut('0'..='9').for_each(|(_, glyph)| *glyph = glyph.centred(Size::new(width, self.height)));
    }

    /// Makes `$` a blank as wide as a digit and `&` one as wide as a colon, with which an app can pad its numbers.
    pub fn add_blanks(&mut self) {
        self.equalise_digits();
        for (blank, model) in [('$', '0'), ('&', ':')] {
            if let Some(size) = self.glyphs.get(&model).map(Bitmap::size) {
                self.put(blank, Bitmap::clear(size));
            }
        }
    }

    /// Changes all of these glyphs, or else none, and tells which stand in the way.
    pub fn retouch(&mut self, slots: impl IntoIterator<Item = char>, retouch: Retouch) -> Result<(), Vec<char>> {
        let changed: Vec<_> =
            slots.into_iter().filter_map(|it| Some((it, retouch.of(self.glyphs.get(&it)?)))).collect();
        let hindering: Vec<char> = changed.iter().filter(|(_, glyph)| glyph.is_none()).map(|(slot, _)| *slot).collect();
        if !hindering.is_empty() {
            return Err(hindering);
        }
        self.glyphs.extend(changed.into_iter().filter_map(|(slot, glyph)| Some((slot, glyph?))));
        Ok(())
    }

    /// A glyph of another line in this font's: on its baseline, or as near to that as it fits.
    pub fn reseated(&self, glyph: &Bitmap, from: Line) -> Cell {
        let ink = Ink { cover: glyph.clone(), corner: Point::new(0, -(from.baseline as i32)), advance: 0 };
        let (top, bottom) = ink.lit().map_or((0, 0), |lit| (lit.at.y, lit.last().y + 1));
        let baseline = (self.baseline as i32).min(self.height as i32 - bottom).max(-top);
        let ink = Ink { corner: ink.corner + Point::new(0, baseline - self.baseline as i32), ..ink };
        ink.cell(self.line(), false, Self::MAX_SIDE)
    }

    /// As [`Self::reseated`], but nothing if it does not fit.
    pub fn kept(&self, glyph: &Bitmap, from: Line) -> Option<Bitmap> {
        let cell = self.reseated(glyph, from);
        (cell.blemish != Some(Blemish::Clipped)).then_some(cell.pixels)
    }

    /// The rows that a picture is given, which are those above the baseline.
    pub fn picture_rows(&self) -> u32 {
        self.baseline.clamp(self.height.div_ceil(2), self.height)
    }

    /// Any picture's silhouette. One of the font's height keeps its rows. Nothing if it shows nothing.
    pub fn glyph_from(&self, picture: &Bitmap) -> Option<Bitmap> {
        let shape = picture.silhouette();
        let drawn = shape.content()?.size;
        if shape.size().height == self.height && shape.size().width <= Self::MAX_SIDE {
            let has_margins = self.spacing > 0 || shape.size().width > 2 * self.height;
            return Some(if has_margins { shape.trimmed_at_the_sides() } else { shape });
        }
        let shape = shape.reduced_to(if drawn.height <= self.height { self.height } else { self.picture_rows() })?;
        let Size { width, height } = shape.size();
        // With no spacing of the font's, it would touch what follows it.
        let padded = shape.cropped(Size::new(width + u32::from(self.spacing == 0), height).rect());
        Some(self.reseated(&padded, Line { height, baseline: height }).pixels)
    }
}

/// Every stroke one pixel wider. Gaps of one pixel are widened first, so that they stay open.
pub(super) fn bold(glyph: &Bitmap) -> Bitmap {
    let (Size { width, height }, lit) = (glyph.size(), |x: i32, y: i32| glyph.get(Point::new(x, y)).is_lit());
    let is_gap = |x: i32| {
        (0..height as i32).filter(|&y| lit(x - 1, y) && !lit(x, y) && lit(x + 1, y)).count() > usize::from(width > 3)
    };
    let columns: Vec<i32> =
        (0..width as i32).flat_map(|x| std::iter::repeat_n(x, 1 + usize::from(is_gap(x)))).collect();
    let widened = |x: i32, y| usize::try_from(x).ok().and_then(|x| columns.get(x)).is_some_and(|&x| lit(x, y));
    Bitmap::from_fn(Size::new(columns.len() as u32 + 1, height), |p| {
        if widened(p.x, p.y) || widened(p.x - 1, p.y) { Rgba::WHITE } else { Rgba::CLEAR }
    })
}
