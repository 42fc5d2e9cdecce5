//! Positions and extents in whole pixels, measured from the top left.

use std::fmt;
use std::ops::{Add, Sub};

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "(i32, i32)", into = "(i32, i32)")]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    pub const ORIGIN: Self = Self::new(0, 0);

    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl From<(i32, i32)> for Point {
    fn from((x, y): (i32, i32)) -> Self {
        Self { x, y }
    }
}

impl From<Point> for (i32, i32) {
    fn from(point: Point) -> Self {
        (point.x, point.y)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "(u32, u32)", into = "(u32, u32)")]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    pub const fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    pub const fn fits_in(self, other: Self) -> bool {
        self.width <= other.width && self.height <= other.height
    }

    pub const fn turned(self) -> Self {
        Self::new(self.height, self.width)
    }

    pub const fn rect(self) -> Rect {
        Rect::new(Point::ORIGIN, self)
    }

    /// Where the top left corner goes to centre this in `outer`. An odd pixel is left on the right and below.
    pub const fn centred_in(self, outer: Self) -> Point {
        Point::new((outer.width as i32 - self.width as i32) / 2, (outer.height as i32 - self.height as i32) / 2)
    }

    /// This shape multiplied by `factor`, never less than a pixel.
    pub fn scaled(self, factor: f64) -> Self {
        let side = |length: u32| ((f64::from(length) * factor).round() as u32).max(1);
        Self::new(side(self.width), side(self.height))
    }

    /// The largest size of the same shape that fits in `outer`.
    pub fn fitted_in(self, outer: Self) -> Self {
        let across = f64::from(outer.width) / f64::from(self.width);
        self.scaled(across.min(f64::from(outer.height) / f64::from(self.height)))
    }
}

impl From<(u32, u32)> for Size {
    fn from((width, height): (u32, u32)) -> Self {
        Self { width, height }
    }
}

impl From<Size> for (u32, u32) {
    fn from(size: Size) -> Self {
        (size.width, size.height)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}×{}", self.width, self.height)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rect {
    pub at: Point,
    pub size: Size,
}

impl Rect {
    pub const fn new(at: Point, size: Size) -> Self {
        Self { at, size }
    }

    /// The smallest rectangle that holds both pixels.
    pub fn spanning(a: Point, b: Point) -> Self {
        Self::new(Point::new(a.x.min(b.x), a.y.min(b.y)), Size::new(a.x.abs_diff(b.x) + 1, a.y.abs_diff(b.y) + 1))
    }

    /// The smallest rectangle that holds all the pixels, if there are any.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?;
        let (low, high) = points.fold((first, first), |(low, high), p| {
            (Point::new(low.x.min(p.x), low.y.min(p.y)), Point::new(high.x.max(p.x), high.y.max(p.y)))
        });
        Some(Self::spanning(low, high))
    }

    /// The bottom right pixel.
    pub const fn last(self) -> Point {
        Point::new(self.at.x + self.size.width as i32 - 1, self.at.y + self.size.height as i32 - 1)
    }

    pub const fn contains(self, point: Point) -> bool {
        point.x >= self.at.x && point.y >= self.at.y && point.x <= self.last().x && point.y <= self.last().y
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let low = Point::new(self.at.x.max(other.at.x), self.at.y.max(other.at.y));
        let high = Point::new(self.last().x.min(other.last().x), self.last().y.min(other.last().y));
        (low.x <= high.x && low.y <= high.y).then(|| Self::spanning(low, high))
    }

    pub const fn holds(self, other: Self) -> bool {
        self.contains(other.at) && self.contains(other.last())
    }

    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        let low = Point::new(self.at.x.min(other.at.x), self.at.y.min(other.at.y));
        Self::spanning(low, Point::new(self.last().x.max(other.last().x), self.last().y.max(other.last().y)))
    }

    pub fn moved(self, by: Point) -> Self {
        Self::new(self.at + by, self.size)
    }

    /// Every pixel, row by row.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let last = self.last();
        (self.at.y..=last.y).flat_map(move |y| (self.at.x..=last.x).map(move |x| Point::new(x, y)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Up, Self::Down];

    pub const fn by(self, pixels: i32) -> Point {
        match self {
            Self::Left => Point::new(-pixels, 0),
            Self::Right => Point::new(pixels, 0),
            Self::Up => Point::new(0, -pixels),
            Self::Down => Point::new(0, pixels),
        }
    }

    pub const fn across(self, size: Size) -> u32 {
        if matches!(self, Self::Left | Self::Right) { size.width } else { size.height }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
