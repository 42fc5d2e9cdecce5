//! A cel: a picture, and where it stands in one frame of one layer.

use serde::{Deserialize, Serialize};

use super::motion::Ease;
use super::{Bitmap, Picture, Point, Rect, Rgba, TooLarge};

/// Where a cel is in its drawing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Spot {
    pub frame: usize,
    pub layer: usize,
}

/// The cels of a layer that have the same link share their picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Link(pub u32);

/// The stretch of a picture that repeats along one axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Repeat {
    pub start: i32,
    pub period: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Cel {
    pub picture: Picture,
    /// Where the picture's origin is on the canvas.
    pub at: Point,
    pub link: Option<Link>,
    /// Makes its position a key of the layer's motion, with the way on to the next.
    pub key: Option<Ease>,
    /// Across and down, while a motion wraps round. It is worked out with the positions.
    pub(super) repeats: [Option<Repeat>; 2],
}

impl Cel {
    pub fn new(picture: Picture, at: Point) -> Self {
        Self { picture, at, ..Self::default() }
    }

    pub fn wraps(&self) -> bool {
        self.repeats != [None; 2]
    }

    /// The point of the picture that is seen at a point of the canvas.
    #[inline]
    fn source(&self, point: Point) -> Point {
        let fold = |at: i32, repeat: Option<Repeat>| {
            repeat.map_or(at, |Repeat { start, period }| start + (at - start).rem_euclid(period as i32))
        };
        Point::new(fold(point.x - self.at.x, self.repeats[0]), fold(point.y - self.at.y, self.repeats[1]))
    }

    #[inline]
    pub fn get(&self, point: Point) -> Rgba {
        self.picture.get(self.source(point))
    }

    /// What it shows in an area of the canvas, or beyond that.
    pub fn view(&self, area: Rect) -> Bitmap {
        if self.wraps() {
            Bitmap::from_fn(area.size, |point| self.get(point + area.at))
        } else {
            self.picture.view(area.moved(Point::ORIGIN - self.at))
        }
    }

    /// The rectangle on the canvas around what is drawn.
    pub fn content(&self) -> Option<Rect> {
        self.picture.content().map(|area| area.moved(self.at))
    }

    /// The picture with which it would show these pixels at a point of the canvas.
    pub(super) fn showing(&self, pixels: &Bitmap, at: Point) -> Result<Picture, TooLarge> {
        if !self.wraps() {
            return self.picture.written(pixels, at - self.at);
        }
        let changed = pixels.size().rect().points().filter(|&point| pixels.get(point) != self.get(point + at));
        let changes: Vec<(Point, Rgba)> = changed.map(|point| (self.source(point + at), pixels.get(point))).collect();
        let Some(area) = Rect::around(changes.iter().map(|(point, _)| *point)) else { return Ok(self.picture.clone()) };
        let mut part = self.picture.view(area);
        changes.into_iter().for_each(|(point, colour)| part.set(point - area.at, colour));
        self.picture.written(&part, area.at)
    }

    /// A cel that looks the same, and is tied to nothing.
    pub(super) fn loosened(&self, canvas: Rect) -> Self {
        if self.wraps() { self.view(canvas).into() } else { Self::new(self.picture.clone(), self.at) }
    }

    pub(super) fn move_to(&mut self, at: Point) {
        self.at = Point::new(at.x.clamp(-Picture::REACH, Picture::REACH), at.y.clamp(-Picture::REACH, Picture::REACH));
    }
}

impl From<Bitmap> for Cel {
    fn from(pixels: Bitmap) -> Self {
        Self::new(Picture::new(pixels, Point::ORIGIN), Point::ORIGIN)
    }
}
