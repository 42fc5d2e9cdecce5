//! Selected pixels.

use super::shapes::{self, NEIGHBOURS};
use super::{Bitmap, Point, Rect, Rgba, Size};

/// A set of pixels, never empty. It may reach beyond the canvas, so that a move over the edge can be taken back.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Selection {
    at: Point,
    /// Opaque where selected.
    mask: Bitmap,
}

impl Selection {
    pub fn rectangle(area: Rect) -> Self {
        Self { at: area.at, mask: Bitmap::filled(area.size, Rgba::WHITE) }
    }

    /// The pixels of a canvas for which `wanted` holds, if any.
    pub fn of(canvas: Size, wanted: impl Fn(Point) -> bool) -> Option<Self> {
        Self::trimmed(&Bitmap::from_fn(canvas, |point| if wanted(point) { Rgba::WHITE } else { Rgba::CLEAR }))
    }

    fn trimmed(mask: &Bitmap) -> Option<Self> {
        mask.content().map(|area| Self { at: area.at, mask: mask.cropped(area) })
    }

    /// The pixels of the colour at `start`: all of them, or only those `connected` to it by their sides.
    pub fn by_colour(picture: &Bitmap, start: Point, connected: bool) -> Option<Self> {
        let (canvas, colour) = (picture.size(), picture.get(start));
        if !canvas.rect().contains(start) {
            return None;
        }
        if !connected {
            return Self::of(canvas, |point| picture.get(point) == colour);
        }
        let (mut mask, mut pending) = (Bitmap::clear(canvas), vec![start]);
        while let Some(point) = pending.pop() {
            if canvas.rect().contains(point) && picture.get(point) == colour && mask.get(point).is_clear() {
                mask.set(point, Rgba::WHITE);
                pending.extend(NEIGHBOURS.map(|step| point + step));
            }
        }
        Self::trimmed(&mask)
    }

    /// The pixels of a canvas on a path that is closed, and inside it.
    pub fn enclosed(path: &[Point], canvas: Size) -> Option<Self> {
        let mut mask = Bitmap::clear(canvas);
        let edges = || path.iter().zip(path.iter().cycle().skip(1));
        for y in 0..canvas.height as i32 {
            let crossing = edges().filter(|(from, to)| (from.y > y) != (to.y > y));
            let mut xs: Vec<i32> =
                crossing.map(|(from, to)| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y)).collect();
            xs.sort_unstable();
            for [left, right] in xs.as_chunks::<2>().0 {
                ((left + 1).max(0)..(*right).min(canvas.width as i32))
                    .for_each(|x| mask.set(Point::new(x, y), Rgba::WHITE));
            }
        }
        edges().flat_map(|(&from, &to)| shapes::line(from, to)).for_each(|point| mask.set(point, Rgba::WHITE));
        Self::trimmed(&mask)
    }

    /// The opaque pixels of a mask whose top left corner is at `at`, if any.
    pub(super) fn masked(mask: &Bitmap, at: Point) -> Option<Self> {
        Self::trimmed(mask).map(|selection| Self { at: selection.at + at, ..selection })
    }

    /// Opaque where selected, within [`Self::bounds`].
    pub(super) fn mask(&self) -> &Bitmap {
        &self.mask
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(self.at, self.mask.size())
    }

    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        !self.mask.get(point - self.at).is_clear()
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.bounds().points().filter(|&point| self.contains(point))
    }

    /// The selected pixels of a picture that fills the selection's bounds.
    pub fn cut_out(&self, picture: &Bitmap) -> Bitmap {
        Bitmap::from_fn(self.mask.size(), |p| if self.mask.get(p).is_clear() { Rgba::CLEAR } else { picture.get(p) })
    }
}

/// How a new selection joins the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Combine {
    Replace,
    Add,
    Subtract,
}

impl Combine {
    pub fn apply(self, old: Option<&Selection>, new: Option<Selection>, canvas: Size) -> Option<Selection> {
        let holds = |selection: Option<&Selection>, point| selection.is_some_and(|selection| selection.contains(point));
        match self {
            Self::Replace => new,
            Self::Add => Selection::of(canvas, |point| holds(old, point) || holds(new.as_ref(), point)),
            Self::Subtract => Selection::of(canvas, |point| holds(old, point) && !holds(new.as_ref(), point)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(selection: Option<Selection>, canvas: Size) -> Vec<String> {
        selection.unwrap().mask.cropped(canvas.rect()).to_text()
    }

    #[test]
    fn a_colour_is_selected_where_connected_or_everywhere() {
        let picture = Bitmap::from_text(&["##.#", ".#..", "..#."]);
        let select = |connected| shown(Selection::by_colour(&picture, Point::ORIGIN, connected), picture.size());
        assert_eq!(select(true), ["##..", ".#..", "...."]);
        assert_eq!(select(false), ["##.#", ".#..", "..#."]);
    }

    #[test]
    fn selections_add_and_subtract() {
        let canvas = Size::new(4, 1);
        let span = |from, to| Some(Selection::rectangle(Rect::spanning(Point::new(from, 0), Point::new(to, 0))));
        assert_eq!(shown(Combine::Add.apply(span(0, 0).as_ref(), span(2, 3), canvas), canvas), ["#.##"]);
        assert_eq!(shown(Combine::Subtract.apply(span(0, 3).as_ref(), span(1, 2), canvas), canvas), ["#..#"]);
        assert_eq!(Combine::Subtract.apply(span(1, 2).as_ref(), span(0, 3), canvas), None);
    }

    #[test]
    fn a_lasso_takes_its_outline_and_what_is_inside() {
        let (canvas, path) = (Size::new(5, 4), [(0, 0), (3, 0), (0, 3)].map(Point::from));
        assert_eq!(shown(Selection::enclosed(&path, canvas), canvas), ["####.", "###..", "##...", "#...."]);
    }
}
