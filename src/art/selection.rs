//! Selected pixels, and pixels lifted off their layer to be moved.

use super::shapes::NEIGHBOURS;
use super::transform::Turn;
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

    /// The selected pixels of a picture, cut to the selection's bounds.
    pub fn copy(&self, picture: &Bitmap) -> Bitmap {
        Bitmap::from_fn(self.mask.size(), |p| {
            if self.mask.get(p).is_clear() { Rgba::CLEAR } else { picture.get(p + self.at) }
        })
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

/// Pixels held above their layer. Whatever they cover comes back when they move on.
#[derive(Debug, Clone)]
pub struct Floating {
    below: Bitmap,
    piece: Bitmap,
    pub selection: Selection,
}

impl Floating {
    pub fn lift(cel: &Bitmap, selection: Selection) -> Self {
        let mut below = cel.clone();
        selection.points().for_each(|point| below.set(point, Rgba::CLEAR));
        Self { below, piece: selection.copy(cel), selection }
    }

    pub fn paste(cel: &Bitmap, piece: Bitmap, at: Point) -> Self {
        Self { below: cel.clone(), selection: Selection::rectangle(Rect::new(at, piece.size())), piece }
    }

    /// Leaves a copy where the pixels are now.
    pub fn duplicated(self) -> Self {
        Self { below: self.landed(), ..self }
    }

    pub fn shift(&mut self, by: Point) {
        self.selection.at = self.selection.at + by;
    }

    /// Flips or turns about the middle.
    pub fn turn(&mut self, turn: Turn) {
        let before = self.piece.size();
        self.piece = self.piece.turned(turn);
        self.selection.mask = self.selection.mask.turned(turn);
        self.shift(self.piece.size().centred_in(before));
    }

    pub fn piece(&self) -> &Bitmap {
        &self.piece
    }

    /// The layer without the pixels.
    pub fn below(&self) -> &Bitmap {
        &self.below
    }

    /// The layer with the pixels where they are now.
    pub fn landed(&self) -> Bitmap {
        let mut cel = self.below.clone();
        for point in self.piece.size().rect().points().filter(|&point| !self.piece.get(point).is_clear()) {
            cel.set(point + self.selection.at, self.piece.get(point));
        }
        cel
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
    fn moved_pixels_spare_what_they_pass_over_and_survive_the_edge() {
        let mut floating = Floating::lift(&Bitmap::from_text(&["#.#.."]), Selection::rectangle(Size::new(1, 1).rect()));
        floating.shift(Point::new(9, 0));
        assert_eq!(floating.landed().to_text(), ["..#.."]);
        floating.shift(Point::new(-5, 0));
        assert_eq!(floating.landed().to_text(), ["..#.#"]);
    }

    #[test]
    fn a_selection_turns_about_its_middle() {
        let bar = Selection::rectangle(Rect::spanning(Point::new(0, 1), Point::new(2, 1)));
        let mut floating = Floating::lift(&Bitmap::from_text(&["...", "##.", "..."]), bar);
        floating.turn(Turn::Clockwise);
        assert_eq!(floating.landed().to_text(), [".#.", ".#.", "..."]);
    }
}
