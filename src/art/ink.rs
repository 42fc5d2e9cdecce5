//! A glyph as a font file gives it, and putting that into a line of pixels.

use super::font::{Blemish, Cell, Font, Line};
use super::{Bitmap, Point, Rect, Rgba, Size};

/// White pixels, with their top left corner measured from the pen on the baseline.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ink {
    pub cover: Bitmap,
    pub corner: Point,
    pub advance: u32,
}

/// How many rows something takes above the baseline, and below it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Reach {
    pub above: u32,
    pub below: u32,
}

impl Reach {
    pub fn of(areas: impl IntoIterator<Item = Rect>) -> Self {
        areas.into_iter().fold(Self::default(), |most, area| Self {
            above: most.above.max(area.at.y.min(0).unsigned_abs()),
            below: most.below.max((area.last().y + 1).max(0).unsigned_abs()),
        })
    }

    pub const fn height(self) -> u32 {
        self.above + self.below
    }

    pub const fn fits(self, line: Line) -> bool {
        self.above <= line.baseline && line.baseline + self.below <= line.height
    }

    /// The baseline that puts it in the middle of so many rows.
    pub fn centred(self, height: u32) -> u32 {
        (self.above + height.saturating_sub(self.height()) / 2).min(height)
    }

    /// The baseline nearest to the line's own at which it fits.
    pub fn seated(self, line: Line) -> u32 {
        line.baseline.min(line.height.saturating_sub(self.below)).max(self.above)
    }
}

impl Ink {
    pub fn blank(advance: u32) -> Self {
        Self { cover: Bitmap::clear(Size::new(0, 0)), corner: Point::ORIGIN, advance }
    }

    /// Several as one, each with its pen at a point. Nothing if that is wider than a font can hold.
    pub fn joined(parts: &[(Self, Point)], advance: u32) -> Option<Self> {
        let areas =
            parts.iter().filter(|(ink, _)| ink.cover.size().area() > 0).map(|(ink, pen)| ink.bounds().moved(*pen));
        let Some(bounds) = areas.reduce(Rect::union) else { return Some(Self::blank(advance)) };
        if bounds.size.width.max(advance) > Font::MAX_PHRASE_WIDTH || bounds.size.height > 4 * Font::MAX_SIDE {
            return None;
        }
        let mut cover = Bitmap::clear(bounds.size);
        for (ink, pen) in parts {
            cover.draw(&ink.cover, ink.corner + *pen - bounds.at);
        }
        Some(Self { cover, corner: bounds.at, advance })
    }

    /// Without the empty rows and columns around it.
    pub fn cropped(self) -> Self {
        let Some(lit) = self.cover.content() else { return Self::blank(self.advance) };
        Self { cover: self.cover.cropped(lit), corner: self.corner + lit.at, ..self }
    }

    /// Its box, which may have empty rows.
    pub const fn bounds(&self) -> Rect {
        Rect::new(self.corner, self.cover.size())
    }

    pub fn lit(&self) -> Option<Rect> {
        self.cover.content().map(|area| area.moved(self.corner))
    }

    pub fn reach(&self) -> Reach {
        Reach::of(self.lit())
    }

    /// As high as a line, and at most so wide. If `trimmed`, it loses its side bearings; a blank keeps its width.
    pub fn cell(&self, line: Line, trimmed: bool, widest: u32) -> Cell {
        let left = self.corner.x.max(0);
        let width = (left as u32 + self.cover.size().width).max(self.advance).clamp(1, widest);
        let mut cell = Bitmap::clear(Size::new(width, line.height));
        cell.draw(&self.cover, Point::new(left, line.baseline as i32 + self.corner.y));
        let blemish = (cell.count_lit() < self.cover.count_lit()).then_some(Blemish::Clipped);
        Cell { pixels: if trimmed { cell.trimmed_at_the_sides() } else { cell }, blemish }
    }
}

impl Bitmap {
    /// Without the empty columns at its sides, unless it has no others.
    pub fn trimmed_at_the_sides(&self) -> Self {
        let Some(ink) = self.content() else { return self.clone() };
        self.cropped(Rect::new(Point::new(ink.at.x, 0), Size::new(ink.size.width, self.size().height)))
    }

    /// White where alpha is above a threshold. A stem thinner than a pixel is kept, however it falls between two.
    pub fn thresholded(&self, threshold: u8) -> Self {
        let threshold = threshold.min(self.pixels().iter().map(|pixel| pixel.a / 4 * 3).max().unwrap_or(0));
        self.map(|pixel| if pixel.a > threshold { Rgba::WHITE } else { Rgba::CLEAR })
    }

    /// What a picture shows, in white: all that differs from its ground, less the details within that.
    pub fn silhouette(&self) -> Self {
        const DARK: u8 = 64;
        const LIGHT: u8 = 160;
        let is_solid = |pixel: &Rgba| pixel.a >= 128;
        let mut lumas: Vec<u8> = self.pixels().iter().copied().filter(is_solid).map(Rgba::luma).collect();
        lumas.sort_unstable();
        let Some(&usual) = lumas.get(lumas.len() / 2) else { return Self::clear(self.size()) };
        let ground = self.get(Point::ORIGIN).luma();
        let contrast = ground.abs_diff(lumas[0]).max(ground.abs_diff(lumas[lumas.len() - 1]));
        let has_ground = lumas.len() == self.pixels().len() && contrast > 0;
        let is_shape = |luma: u8| match usual {
            _ if has_ground => luma.abs_diff(ground) > contrast / 2,
            ..DARK => luma < LIGHT,
            _ => luma >= usual / 8 * 5,
        };
        self.map(|pixel| if is_solid(&pixel) && is_shape(pixel.luma()) { Rgba::WHITE } else { Rgba::CLEAR })
    }

    /// Of a silhouette: just what is lit, made smaller if that is more than so many rows high.
    pub fn reduced_to(&self, rows: u32) -> Option<Self> {
        let shape = self.cropped(self.content()?);
        let room = Size::new(Font::MAX_SIDE, rows.max(1));
        Some(if shape.size().fits_in(room) {
            shape
        } else {
            shape.averaged(shape.size().fitted_in(room)).thresholded(127)
        })
    }
}
