//! Moving a bitmap's pixels about: flips, turns, shifts and scaling.

use super::{Bitmap, Point, Rect, Rgba, Size};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    FlipHorizontal,
    FlipVertical,
    Clockwise,
    Anticlockwise,
}

impl Turn {
    /// Where an area goes when a canvas is turned about its middle.
    pub fn of_area(self, area: Rect, canvas: Size) -> Rect {
        let (last, shift) = (canvas.rect().last(), canvas.turned().centred_in(canvas));
        let moved = |Point { x, y }| match self {
            Self::FlipHorizontal => Point::new(last.x - x, y),
            Self::FlipVertical => Point::new(x, last.y - y),
            Self::Clockwise => Point::new(last.y - y, x) + shift,
            Self::Anticlockwise => Point::new(y, last.x - x) + shift,
        };
        Rect::spanning(moved(area.at), moved(area.last()))
    }
}

impl Bitmap {
    pub fn turned(&self, turn: Turn) -> Self {
        let (size, last) = (self.size(), self.size().rect().last());
        match turn {
            Turn::FlipHorizontal => Self::from_fn(size, |p| self.get(Point::new(last.x - p.x, p.y))),
            Turn::FlipVertical => Self::from_fn(size, |p| self.get(Point::new(p.x, last.y - p.y))),
            Turn::Clockwise => Self::from_fn(size.turned(), |p| self.get(Point::new(p.y, last.y - p.x))),
            Turn::Anticlockwise => Self::from_fn(size.turned(), |p| self.get(Point::new(last.x - p.y, p.x))),
        }
    }

    /// Moved, with what leaves at one edge coming back at the other.
    pub fn wrapped(&self, by: Point) -> Self {
        let (width, height) = (self.size().width as i32, self.size().height as i32);
        Self::from_fn(self.size(), |p| {
            self.get(Point::new((p.x - by.x).rem_euclid(width), (p.y - by.y).rem_euclid(height)))
        })
    }

    /// Scaled by taking the nearest pixel, which keeps pixel art crisp.
    pub fn scaled(&self, size: Size) -> Self {
        let source =
            |at: i32, from: u32, to: u32| ((2 * i64::from(at) + 1) * i64::from(from) / (2 * i64::from(to))) as i32;
        let from = self.size();
        Self::from_fn(size, |p| {
            self.get(Point::new(source(p.x, from.width, size.width), source(p.y, from.height, size.height)))
        })
    }

    /// Twice as large, with its diagonal edges made finer and no new colours: the Scale2x rule.
    pub fn doubled(&self) -> Self {
        Self::from_fn(self.size().scaled(2.0), |Point { x, y }| {
            let at = Point::new(x / 2, y / 2);
            let (across, down) = (Point::new(x % 2 * 2 - 1, 0), Point::new(0, y % 2 * 2 - 1));
            let [beside, over, opposite, under] =
                [at + across, at + down, at - across, at - down].map(|point| self.get(point));
            if beside == over && beside != under && over != opposite { beside } else { self.get(at) }
        })
    }

    /// Scaled by averaging blocks of whole pixels, which differ in size.
    pub fn in_blocks(&self, size: Size) -> Self {
        let span = |at: i32, from: u32, to: u32| {
            let edge = |at: i32| (i64::from(at) * i64::from(from) / i64::from(to)) as i32;
            (edge(at), (edge(at + 1) - 1).max(edge(at)))
        };
        Self::from_fn(size, |p| {
            let (left, right) = span(p.x, self.size().width, size.width);
            let (top, bottom) = span(p.y, self.size().height, size.height);
            let area = Rect::spanning(Point::new(left, top), Point::new(right, bottom));
            let (mut sums, mut cover) = ([0_u64; 3], 0_u64);
            for pixel in area.points().map(|point| self.get(point)) {
                cover += u64::from(pixel.a);
                sums.iter_mut()
                    .zip(pixel.channels())
                    .for_each(|(sum, level)| *sum += u64::from(level) * u64::from(pixel.a));
            }
            let [r, g, b] = sums.map(|sum| ((sum + cover / 2) / cover.max(1)) as u8);
            Rgba::new(r, g, b, (cover / area.size.area() as u64) as u8)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hook() -> Bitmap {
        Bitmap::from_text(&["###", "#.."])
    }

    #[test]
    fn flips_and_turns() {
        assert_eq!(hook().turned(Turn::FlipHorizontal).to_text(), ["###", "..#"]);
        assert_eq!(hook().turned(Turn::FlipVertical).to_text(), ["#..", "###"]);
        assert_eq!(hook().turned(Turn::Clockwise).to_text(), ["##", ".#", ".#"]);
        assert_eq!(hook().turned(Turn::Anticlockwise).to_text(), ["#.", "#.", "##"]);
    }

    #[test]
    fn a_shift_wraps_around() {
        assert_eq!(hook().wrapped(Point::new(-1, 1)).to_text(), ["..#", "###"]);
    }

    #[test]
    fn scaling_repeats_pixels() {
        assert_eq!(hook().scaled(Size::new(6, 2)).to_text(), ["######", "##...."]);
    }

    #[test]
    fn averaging_takes_no_black_from_transparent_pixels() {
        let dot = Bitmap::from_text(&["#.", ".."]).averaged(Size::new(1, 1));
        assert_eq!(dot.get(Point::ORIGIN), Rgba::WHITE.with_alpha(63));
    }
}
