//! What a cel shows: pixels on a plane with no edges.

use super::{Bitmap, Drawing, Point, Rect, Rgba, Size, TooLarge};

/// It grows to take whatever is written to it, and its pixels keep their coordinates when it does.
///
/// Two are equal if they show the same, however much room around that they hold.
#[derive(Debug, Clone, Eq)]
pub struct Picture {
    /// Of no size if nothing is drawn.
    pixels: Bitmap,
    corner: Point,
}

impl Picture {
    /// How far from the canvas's corner anything may lie.
    pub const REACH: i32 = 1_000_000;
    const MAX_AREA: usize = 4 * Drawing::MAX_AREA;

    pub fn new(pixels: Bitmap, corner: Point) -> Self {
        if pixels.is_clear() { Self::default() } else { Self { pixels, corner } }
    }

    /// Whether one with these bounds may be made. Asked before its pixels are allocated.
    pub fn check_bounds(bounds: Rect) -> Result<(), TooLarge> {
        let in_reach = |point: Point| point.x.unsigned_abs().max(point.y.unsigned_abs()) <= Self::REACH as u32;
        let fits = bounds.size.area() <= Self::MAX_AREA && in_reach(bounds.at) && in_reach(bounds.last());
        fits.then_some(()).ok_or(TooLarge::Picture)
    }

    pub fn is_empty(&self) -> bool {
        self.pixels.size().area() == 0
    }

    /// Those that it holds, which fill [`Self::bounds`].
    pub fn pixels(&self) -> &Bitmap {
        &self.pixels
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(self.corner, self.pixels.size())
    }

    /// The rectangle around what is drawn.
    pub fn content(&self) -> Option<Rect> {
        self.pixels.content().map(|area| area.moved(self.corner))
    }

    #[inline]
    pub fn get(&self, point: Point) -> Rgba {
        self.pixels.get(point - self.corner)
    }

    pub fn view(&self, area: Rect) -> Bitmap {
        self.pixels.cropped(area.moved(Point::ORIGIN - self.corner))
    }

    pub fn moved(&self, by: Point) -> Self {
        if self.is_empty() { self.clone() } else { Self { pixels: self.pixels.clone(), corner: self.corner + by } }
    }

    /// This with some of its pixels replaced.
    pub fn written(&self, pixels: &Bitmap, at: Point) -> Result<Self, TooLarge> {
        let area = Rect::new(at, pixels.size());
        let bounds = match self.bounds().union(area) {
            both if self.is_empty() || both == area => area,
            both if both == self.bounds() => both,
            _ => self.content().map_or(area, |content| content.union(area)),
        };
        Self::check_bounds(bounds)?;
        if bounds == area {
            return Ok(Self::new(pixels.clone(), at));
        }
        let mut whole = self.view(bounds);
        whole.put(pixels, at - bounds.at);
        Ok(Self::new(whole, bounds.at))
    }
}

impl Default for Picture {
    fn default() -> Self {
        Self { pixels: Bitmap::clear(Size::new(0, 0)), corner: Point::ORIGIN }
    }
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        if self.bounds() == other.bounds() || self.is_empty() || other.is_empty() {
            return self.pixels == other.pixels;
        }
        let content = self.content();
        content == other.content() && content.is_none_or(|area| self.view(area) == other.view(area))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_grows_to_any_side_and_is_empty_again_when_erased() {
        let dot = Bitmap::from_text(&["#"]);
        let picture = Picture::new(dot.clone(), Point::ORIGIN).written(&dot, Point::new(-2, 1)).unwrap();
        assert_eq!(
            (picture.bounds().at, picture.pixels().to_text()),
            (Point::new(-2, 0), vec!["..#".into(), "#..".into()])
        );
        assert!(picture.written(&Bitmap::clear(Size::new(9, 9)), Point::new(-4, -4)).unwrap().is_empty());
        assert_eq!(picture.written(&dot, Point::new(9000, 9000)), Err(TooLarge::Picture));
    }

    #[test]
    fn the_room_around_it_does_not_count() {
        let wide = Picture::new(Bitmap::from_text(&["..#."]), Point::ORIGIN);
        assert_eq!(wide, Picture::new(Bitmap::from_text(&["#"]), Point::new(2, 0)));
        assert_ne!(wide, Picture::new(Bitmap::from_text(&["#"]), Point::new(1, 0)));
    }
}
