//! Which pixels a line, stroke, rectangle or ellipse covers.

use super::{Point, Rect};

/// From `from` to `to`, both included, with no gaps and no doubled corners.
pub fn line(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let delta = to - from;
    let steps = delta.x.abs().max(delta.y.abs());
    let along = move |distance: i32, step: i32| {
        let (distance, step, steps) = (i64::from(distance), i64::from(step), i64::from(steps.max(1)));
        (distance.signum() * ((2 * distance.abs() * step + steps) / (2 * steps))) as i32
    };
    (0..=steps).map(move |step| from + Point::new(along(delta.x, step), along(delta.y, step)))
}

/// A freehand stroke through the places where the pointer was seen. If `pixel_perfect`, the middle pixel of each
/// L-shaped corner is left out, so that the line is one pixel thick everywhere.
pub fn stroke(path: &[Point], pixel_perfect: bool) -> Vec<Point> {
    let mut pixels: Vec<Point> = path.first().copied().into_iter().collect();
    for point in path.windows(2).flat_map(|pair| line(pair[0], pair[1]).skip(1)) {
        if let (true, [.., before, corner]) = (pixel_perfect, pixels.as_slice()) {
            let diagonal = before.x.abs_diff(point.x) == 1 && before.y.abs_diff(point.y) == 1;
            if diagonal
                && (corner.x == before.x || corner.y == before.y)
                && (corner.x == point.x || corner.y == point.y)
            {
                pixels.pop();
            }
        }
        pixels.push(point);
    }
    pixels
}

/// The end of a line from `from`, moved to the nearest of the clean slopes: level, 1:2, 1:1, 2:1 and upright.
pub fn snap_to_slope(from: Point, to: Point) -> Point {
    let delta = to - from;
    let (long, short) = (delta.x.abs().max(delta.y.abs()), delta.x.abs().min(delta.y.abs()));
    let (long, short) = match 4 * short / long.max(1) {
        0 => (long, 0),
        1 | 2 => (long | 1, long / 2),
        _ => (long, long),
    };
    let (x, y) = if delta.x.abs() >= delta.y.abs() { (long, short) } else { (short, long) };
    from + Point::new(x * delta.x.signum(), y * delta.y.signum())
}

/// The corner opposite `from`, moved so that the two span a square.
pub fn snap_to_square(from: Point, to: Point) -> Point {
    let delta = to - from;
    let side = delta.x.abs().max(delta.y.abs());
    let towards = |distance: i32| if distance < 0 { -side } else { side };
    from + Point::new(towards(delta.x), towards(delta.y))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Figure {
    Rectangle,
    Ellipse,
}

impl Figure {
    fn covers(self, frame: Rect, point: Point) -> bool {
        // The radii are a little short of the frame, or the smallest circles would come out square.
        let reach = |at: i32, start: i32, length: u32| {
            let radius = f64::from(length) / 2.0;
            (
                (f64::from(at - start) + 0.5 - radius) / (radius - 0.125),
                (f64::from(at - start) + 0.5 - radius).abs() <= 0.5,
            )
        };
        frame.contains(point)
            && (self == Self::Rectangle || {
                let (x, on_upright_axis) = reach(point.x, frame.at.x, frame.size.width);
                let (y, on_level_axis) = reach(point.y, frame.at.y, frame.size.height);
                x * x + y * y <= 1.0 || on_upright_axis || on_level_axis
            })
    }

    /// The pixels of the figure drawn in `frame` that lie in `clip`.
    pub fn pixels(self, frame: Rect, filled: bool, clip: Rect) -> impl Iterator<Item = Point> {
        let on_edge = move |point: Point| NEIGHBOURS.iter().any(|&step| !self.covers(frame, point + step));
        let candidates = frame.intersection(clip).into_iter().flat_map(Rect::points);
        candidates.filter(move |&point| self.covers(frame, point) && (filled || on_edge(point)))
    }
}

pub(super) const NEIGHBOURS: [Point; 4] = [Point::new(-1, 0), Point::new(1, 0), Point::new(0, -1), Point::new(0, 1)];

/// The pixels of a round brush, as offsets from the pointer.
pub fn brush(size: u8) -> Vec<Point> {
    let size = i32::from(size.max(1));
    let frame = Rect::spanning(Point::new(-(size / 2), -(size / 2)), Point::new((size - 1) / 2, (size - 1) / 2));
    Figure::Ellipse.pixels(frame, true, frame).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Bitmap, Rgba, Size};

    fn shown(pixels: impl IntoIterator<Item = Point>) -> Vec<String> {
        let pixels: Vec<Point> = pixels.into_iter().collect();
        let area = Rect::around(pixels.iter().copied()).unwrap();
        Bitmap::from_fn(area.size, |p| if pixels.contains(&(p + area.at)) { Rgba::WHITE } else { Rgba::CLEAR })
            .to_text()
    }

    fn figure(figure: Figure, width: u32, height: u32, filled: bool) -> Vec<String> {
        let frame = Size::new(width, height).rect();
        shown(figure.pixels(frame, filled, frame))
    }

    #[test]
    fn a_line_has_even_steps() {
        assert_eq!(shown(line(Point::new(0, 0), Point::new(5, 2))), ["##....", "..##..", "....##"]);
    }

    #[test]
    fn a_fast_stroke_has_no_gaps() {
        assert_eq!(shown(stroke(&[(0, 0), (4, 0), (4, 2)].map(Point::from), false)), ["#####", "....#", "....#"]);
    }

    #[test]
    fn a_pixel_perfect_stroke_has_no_doubled_corners() {
        let stairs = [(0, 0), (1, 0), (1, 1), (2, 1), (2, 2)].map(Point::from);
        assert_eq!(shown(stroke(&stairs, false)), ["##.", ".##", "..#"]);
        assert_eq!(shown(stroke(&stairs, true)), ["#..", ".#.", "..#"]);
    }

    #[test]
    fn constrained_lines_take_clean_slopes() {
        let snapped = |x, y| <(i32, i32)>::from(snap_to_slope(Point::ORIGIN, Point::new(x, y)));
        assert_eq!([snapped(9, 1), snapped(9, -5), snapped(-8, 7), snapped(1, 6)], [(9, 0), (9, -4), (-8, 8), (0, 6)]);
    }

    #[test]
    fn rectangles_are_outlined_or_filled() {
        assert_eq!(figure(Figure::Rectangle, 4, 3, false), ["####", "#..#", "####"]);
        assert_eq!(figure(Figure::Rectangle, 4, 3, true), ["####"; 3]);
    }

    #[test]
    fn ellipses_are_round_and_touch_their_frame() {
        assert_eq!(figure(Figure::Ellipse, 3, 3, true), [".#.", "###", ".#."]);
        assert_eq!(figure(Figure::Ellipse, 4, 4, true), [".##.", "####", "####", ".##."]);
        assert_eq!(
            figure(Figure::Ellipse, 7, 7, false),
            ["..###..", ".#...#.", "#.....#", "#.....#", "#.....#", ".#...#.", "..###.."]
        );
        assert_eq!(figure(Figure::Ellipse, 9, 2, false), ["#########"; 2]);
    }

    #[test]
    fn brushes_are_round() {
        assert_eq!(shown(brush(1)), ["#"]);
        assert_eq!(shown(brush(2)), ["##", "##"]);
        assert_eq!(shown(brush(5)), [".###.", "#####", "#####", "#####", ".###."]);
    }
}
