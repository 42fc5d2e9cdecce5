//! Where everything is in the grid. Positions count from its top left corner.

use std::ops::Range;

use iced::{Point, Rectangle, Size, Vector};

use super::Timeline;
use crate::art::{Drawing, Spot};

/// From top to bottom: the lanes of tags, the frames' numbers, the layers, and the scroll bar.
pub const LANE: f32 = 16.0;
pub const NUMBERS: f32 = 18.0;
pub const BAR: f32 = 8.0;
/// More tags than this in one frame are drawn over one another.
const MOST_LANES: usize = 4;

pub struct Metrics {
    pub pitch: f32,
    pub row: f32,
    /// Of each tag.
    pub lanes: Vec<usize>,
    /// Where the layers begin.
    pub header: f32,
    pub size: Size,
    scroll: Vector,
    frames: usize,
    layers: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hit {
    Tag(usize),
    Number(usize),
    Cel(Spot),
    Bar,
}

impl Timeline {
    pub(super) fn metrics(&self, drawing: &Drawing) -> Metrics {
        let (pitch, row) = match self.thumbnails {
            true if drawing.size.width >= 3 * drawing.size.height => (92.0, 28.0),
            true => (38.0, 36.0),
            false => (18.0, 22.0),
        };
        let mut lanes: Vec<usize> = Vec::new();
        for tag in &drawing.tags {
            let overlaps = |other: &crate::art::Tag| {
                other.frames.start() <= tag.frames.end() && tag.frames.start() <= other.frames.end()
            };
            let is_free =
                |lane: &usize| drawing.tags.iter().zip(&lanes).all(|(other, taken)| taken != lane || !overlaps(other));
            lanes.push((0..MOST_LANES).find(is_free).unwrap_or(MOST_LANES - 1));
        }
        let header = LANE * (lanes.iter().max().unwrap_or(&0) + 1) as f32 + NUMBERS;
        Metrics {
            pitch,
            row,
            lanes,
            header,
            size: self.size,
            scroll: self.scroll,
            frames: drawing.frames.len(),
            layers: drawing.layers.len(),
        }
    }
}

impl Metrics {
    /// The grid's height with room for so many layers.
    pub fn height_for(&self, rows: usize) -> f32 {
        self.header + self.row * rows as f32 + BAR
    }

    /// How many layers there is room for.
    pub fn rows(&self) -> usize {
        (((self.size.height - self.header - BAR) / self.row) as usize).max(1)
    }

    pub fn length(&self) -> f32 {
        self.pitch * self.frames as f32
    }

    pub fn frames_in_sight(&self) -> Range<usize> {
        (self.scroll.x / self.pitch) as usize
            ..(((self.scroll.x + self.size.width) / self.pitch).ceil() as usize).min(self.frames)
    }

    pub fn layers_in_sight(&self) -> Range<usize> {
        let end = self.layers.saturating_sub(self.scroll.y as usize);
        end.saturating_sub(self.rows())..end
    }

    pub fn left(&self, frame: usize) -> f32 {
        frame as f32 * self.pitch - self.scroll.x.round()
    }

    pub fn cel(&self, spot: Spot) -> Rectangle {
        let rank = self.layers_in_sight().end as f32 - 1.0 - spot.layer as f32;
        Rectangle::new(
            Point::new(self.left(spot.frame), self.header + rank * self.row),
            Size::new(self.pitch, self.row),
        )
    }

    pub fn number(&self, frame: usize) -> Rectangle {
        Rectangle::new(Point::new(self.left(frame), self.header - NUMBERS), Size::new(self.pitch, NUMBERS))
    }

    pub fn tag(&self, index: usize, drawing: &Drawing) -> Rectangle {
        let frames = &drawing.tags[index].frames;
        let (left, right) = (self.left(*frames.start()), self.left(frames.end() + 1));
        Rectangle::new(Point::new(left, LANE * self.lanes[index] as f32), Size::new(right - left, LANE))
    }

    /// In frames from the start, with a fraction. It may be past the last.
    pub fn along(&self, at: Point) -> f32 {
        (at.x.clamp(0.0, (self.size.width - 1.0).max(0.0)) + self.scroll.x) / self.pitch
    }

    /// The place in sight that is nearest to a point. Its frame may be past the last.
    pub fn spot(&self, at: Point) -> Spot {
        let (layers, rank) = (self.layers_in_sight(), ((at.y - self.header) / self.row) as usize);
        Spot { frame: self.along(at) as usize, layer: layers.end.saturating_sub(rank + 1).max(layers.start) }
    }

    pub fn nearest(&self, spot: Spot) -> Spot {
        Spot { frame: spot.frame.min(self.frames - 1), layer: spot.layer.min(self.layers - 1) }
    }

    pub fn hit(&self, at: Point, drawing: &Drawing) -> Option<Hit> {
        let spot = self.spot(at);
        match at.y {
            y if y >= self.size.height - BAR => (self.length() > self.size.width).then_some(Hit::Bar),
            _ if spot.frame >= self.frames => None,
            y if y >= self.header => self.cel(spot).contains(at).then_some(Hit::Cel(spot)),
            y if y >= self.header - NUMBERS => Some(Hit::Number(spot.frame)),
            _ => (0..self.lanes.len()).rfind(|&index| self.tag(index, drawing).contains(at)).map(Hit::Tag),
        }
    }

    /// The least scrolled that has a cel in sight.
    pub fn showing(&self, spot: Spot) -> Vector {
        if self.size == Size::ZERO {
            return self.scroll;
        }
        let (start, rank) = (spot.frame as f32 * self.pitch, (self.layers - 1 - spot.layer) as f32);
        // A jump by most of the width, so that playing does not move the whole grid at every frame.
        let x = if start + self.pitch > self.scroll.x + self.size.width {
            start - self.size.width / 4.0
        } else {
            self.scroll.x.min(start)
        };
        Vector::new(x, self.scroll.y.max(rank + 1.0 - self.rows() as f32).min(rank))
    }

    pub fn bounded(&self, scroll: Vector) -> Vector {
        let lowest = self.layers.saturating_sub(self.rows()) as f32;
        Vector::new(scroll.x.min(self.length() - self.size.width).max(0.0), scroll.y.clamp(0.0, lowest))
    }

    /// The scroll bars' grips, along the bottom and the right, if there is more than fits.
    pub fn grips(&self) -> impl Iterator<Item = Rectangle> {
        let grip = |room: f32, shown: f32, all: f32, scrolled: f32| {
            let length = (room * shown / all).max(12.0);
            (all > shown).then(|| ((room - length) * scrolled / (all - shown), length))
        };
        let (Size { width, height }, rows) = (self.size, self.rows() as f32);
        let across = grip(width, width, self.length(), self.scroll.x);
        let down = grip(rows * self.row, rows, self.layers as f32, self.scroll.y.floor());
        let across = across.map(|(x, width)| Rectangle { x, y: height - 6.0, width, height: 4.0 });
        across.into_iter().chain(down.map(|(y, height)| Rectangle {
            x: width - 3.0,
            y: self.header + y,
            width: 3.0,
            height,
        }))
    }
}
