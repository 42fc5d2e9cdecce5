//! Putting colour on a cel: inside the selection, mirrored if asked, and at the drawing's depth.

use super::selection::Selection;
use super::{Bitmap, Depth, Point, Rgba, dither, shapes};

/// The axes, through the middle of the canvas, across which painting is repeated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Mirror {
    pub left_right: bool,
    pub top_bottom: bool,
}

pub struct Painter<'a> {
    pub cel: &'a mut Bitmap,
    pub depth: Depth,
    pub selection: Option<&'a Selection>,
    pub mirror: Mirror,
    /// Whether what goes over an edge comes in at the other.
    pub tiled: bool,
}

impl Painter<'_> {
    fn on_canvas(&self, point: Point) -> Point {
        let size = self.cel.size();
        if self.tiled {
            Point::new(point.x.rem_euclid(size.width as i32), point.y.rem_euclid(size.height as i32))
        } else {
            point
        }
    }

    fn set(&mut self, point: Point, colour: Rgba) {
        let point = self.on_canvas(point);
        if self.selection.is_none_or(|selection| selection.contains(point)) {
            self.cel.set(point, colour);
        }
    }

    /// A pixel and its mirror images.
    fn images(&self, point: Point) -> impl Iterator<Item = Point> + use<> {
        let (far, Mirror { left_right, top_bottom }) = (self.cel.size().rect().last() - point, self.mirror);
        let images = [
            (true, point),
            (left_right, Point::new(far.x, point.y)),
            (top_bottom, Point::new(point.x, far.y)),
            (left_right && top_bottom, far),
        ];
        images.into_iter().filter_map(|(wanted, image)| wanted.then_some(image))
    }

    fn dot(&mut self, point: Point, colour: Rgba) {
        self.images(point).for_each(|image| self.set(image, colour));
    }

    /// Stamps a round brush at each point.
    pub fn brush(&mut self, points: impl IntoIterator<Item = Point>, size: u8, colour: Rgba) {
        let (brush, colour) = (shapes::brush(size), self.depth.quantise(colour));
        for point in points {
            brush.iter().for_each(|&offset| self.dot(point + offset, colour));
        }
    }

    /// The pixels like the one at `start`. A selection's edge stops the flood as another colour would.
    fn region(&self, start: Point, connected: bool) -> Vec<Point> {
        let start = self.on_canvas(start);
        let colour = self.cel.get(start);
        let alike = |point| self.cel.get(point) == colour && self.selection.is_none_or(|inside| inside.contains(point));
        if !alike(start) {
            return Vec::new();
        }
        let candidates = Bitmap::from_fn(self.cel.size(), |point| if alike(point) { Rgba::WHITE } else { Rgba::CLEAR });
        Selection::by_colour(&candidates, start, connected).map_or_else(Vec::new, |region| region.points().collect())
    }

    pub fn fill(&mut self, start: Point, connected: bool, colour: Rgba) {
        let region: Vec<Point> = self.images(start).flat_map(|start| self.region(start, connected)).collect();
        let colour = self.depth.quantise(colour);
        region.into_iter().for_each(|point| self.set(point, colour));
    }

    /// Shades the selection, or without one the area of one colour around `from`.
    pub fn gradient(&mut self, (from, to): (Point, Point), (first, last): (Rgba, Rgba), dithered: bool) {
        let area = self.selection.map_or_else(|| self.region(from, true), |selection| selection.points().collect());
        let dot = |a: Point, b: Point| a.x as f32 * b.x as f32 + a.y as f32 * b.y as f32;
        for point in area {
            let amount = (dot(point - from, to - from) / dot(to - from, to - from).max(1.0)).clamp(0.0, 1.0);
            let shade = first.mix(last, amount);
            let shade = if dithered { dither::ordered(shade, point, self.depth) } else { self.depth.quantise(shade) };
            // A fade to nothing should leave the layers below in sight where it has gone dark.
            let faded = (first.is_clear() || last.is_clear()) && !self.depth.has_alpha() && !shade.is_lit();
            self.set(point, if faded { Rgba::CLEAR } else { shade });
        }
    }

    /// Lays a picture, such as text, over the cel.
    pub fn stamp(&mut self, picture: &Bitmap, at: Point) {
        let before = self.cel.clone();
        for point in picture.size().rect().points().filter(|&point| !picture.get(point).is_clear()) {
            self.dot(at + point, self.depth.quantise(picture.get(point).over(before.get(at + point))));
        }
    }

    /// Changes every pixel, or every selected one.
    pub fn recolour(&mut self, change: impl Fn(Rgba) -> Rgba) {
        for point in self.cel.size().rect().points() {
            self.set(point, self.depth.quantise(change(self.cel.get(point))));
        }
    }

    /// At one bit, lit and unlit change places. At other depths the colours turn, and transparent stays so.
    pub fn invert(&mut self) {
        match self.depth {
            Depth::Mono => self.recolour(|pixel| if pixel.is_lit() { Rgba::CLEAR } else { Rgba::WHITE }),
            _ => self.recolour(|pixel| pixel.map(|level| !level)),
        }
    }

    /// Moves the pixels within the selection's bounds, or the canvas, with wrap-around.
    pub fn shift(&mut self, by: Point) {
        let canvas = self.cel.size().rect();
        let Some(area) = self.selection.map_or(Some(canvas), |inside| inside.bounds().intersection(canvas)) else {
            return;
        };
        let shifted = self.cel.cropped(area).wrapped(by);
        area.points().for_each(|point| self.set(point, shifted.get(point - area.at)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::Rect;

    fn painted(
        rows: &[&str],
        selection: Option<Rect>,
        mirror: Mirror,
        paint: impl FnOnce(&mut Painter),
    ) -> Vec<String> {
        let (mut cel, selection) = (Bitmap::from_text(rows), selection.map(Selection::rectangle));
        paint(&mut Painter { cel: &mut cel, depth: Depth::Mono, selection: selection.as_ref(), mirror, tiled: false });
        cel.to_text()
    }

    fn plain(rows: &[&str], paint: impl FnOnce(&mut Painter)) -> Vec<String> {
        painted(rows, None, Mirror::default(), paint)
    }

    #[test]
    fn mirrors_repeat_a_dot_on_either_axis() {
        let dot = |left_right, top_bottom| {
            painted(&["...."; 3], None, Mirror { left_right, top_bottom }, |p| p.brush([Point::ORIGIN], 1, Rgba::WHITE))
        };
        assert_eq!(dot(true, false), ["#..#", "....", "...."]);
        assert_eq!(dot(false, true), ["#...", "....", "#..."]);
        assert_eq!(dot(true, true), ["#..#", "....", "#..#"]);
    }

    #[test]
    fn a_fill_stops_at_a_diagonal_unless_it_is_everywhere() {
        let fill = |connected| plain(&["..#.", ".#..", "#..."], |p| p.fill(Point::ORIGIN, connected, Rgba::WHITE));
        assert_eq!(fill(true), ["###.", "##..", "#..."]);
        assert_eq!(fill(false), ["####"; 3]);
    }

    #[test]
    fn a_fill_does_not_leak_around_a_wall_outside_the_selection() {
        let top_row = Some(Rect::spanning(Point::ORIGIN, Point::new(2, 0)));
        let rows = painted(&[".#.", "..."], top_row, Mirror::default(), |p| p.fill(Point::ORIGIN, true, Rgba::WHITE));
        assert_eq!(rows, ["##.", "..."]);
    }

    #[test]
    fn a_gradient_is_dithered_on_request() {
        let ends = (Point::ORIGIN, Point::new(7, 0));
        let shade = |dithered| plain(&["........"; 2], |p| p.gradient(ends, (Rgba::WHITE, Rgba::CLEAR), dithered));
        assert_eq!(shade(false), ["####...."; 2]);
        assert_eq!(shade(true), ["###.#...", "##.#.#.."]);
    }

    #[test]
    fn inverting_and_shifting_keep_inside_the_selection() {
        let left = Some(Rect::spanning(Point::ORIGIN, Point::new(2, 0)));
        assert_eq!(painted(&["#...#"], left, Mirror::default(), |p| p.invert()), [".##.#"]);
        assert_eq!(painted(&["#...#"], left, Mirror::default(), |p| p.shift(Point::new(-1, 0))), ["..#.#"]);
    }
}
