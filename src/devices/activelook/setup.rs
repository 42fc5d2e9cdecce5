//! A configuration for the glasses. Positions are as the wearer sees them, from the top left.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::art::font::FontId;
use crate::art::{DrawingId, Point, Rect};
use crate::devices::Contents;

/// The number by which the glasses know an item among those of its kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Id(pub u8);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    pub configuration: String,
    pub version: u32,
    pub password: u32,
    pub images: BTreeMap<Id, DrawingId>,
    pub animations: BTreeMap<Id, DrawingId>,
    pub fonts: BTreeMap<Id, FontId>,
    pub layouts: BTreeMap<Id, Layout>,
    pub gauges: BTreeMap<Id, Gauge>,
    /// The layouts on each page, and where.
    pub pages: BTreeMap<Id, Vec<(Id, Point)>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layout {
    pub name: String,
    pub region: Rect,
    pub font: Id,
    /// Where the value is written, if it is.
    pub value: Option<Point>,
    pub elements: Vec<Element>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Element {
    Image { image: Id, at: Point },
    Text { text: String, font: Id, at: Point },
    Line { from: Point, to: Point },
    Rectangle { area: Rect, filled: bool },
    Circle { centre: Point, radius: u16, filled: bool },
    Gauge { gauge: Id },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gauge {
    pub centre: Point,
    pub radius: u16,
    pub inner_radius: u16,
    /// The first and last of the circle's sixteen portions.
    pub portions: (u8, u8),
    pub clockwise: bool,
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        self.images.values().chain(self.animations.values()).copied().collect()
    }

    fn fonts(&self) -> Vec<FontId> {
        self.fonts.values().copied().collect()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut crate::art::font::FontId>) {
        Default::default()
    }

    fn clear(&mut self) {
        *self = Self::default();
    }

    fn forget(&mut self, drawing: DrawingId) {
        self.images.retain(|_, used| *used != drawing);
        self.animations.retain(|_, used| *used != drawing);
    }
}
