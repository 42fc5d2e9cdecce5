//! A layout as the wearer sees it. Its elements are measured from the top left of its region.

use serde::{Deserialize, Serialize};

use super::Setup;
pub use super::built_in::font as built_in_font;
use super::protocol::{Grey, Id, Key, Rotation, SCREEN, Shelf};
use crate::art::font::Font;
use crate::art::{Art, Point, Rect, Size};
use crate::devices::is_default;

/// Within the maker's margin.
pub const SAFE_AREA: Rect = Rect::new(Point::new(30, 25), Size::new(SCREEN.width - 60, SCREEN.height - 50));
/// As a number of repeats.
pub const FOR_EVER: u8 = 0xFF;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layout {
    pub id: Id,
    pub name: String,
    /// Nothing outside it is drawn.
    pub region: Rect,
    /// The value's.
    pub grey: Grey,
    pub font: Id,
    pub shows_value: bool,
    /// The top corner of the value's first letter.
    pub value_at: Point,
    /// A value to try it with. It is not stored on the glasses.
    pub sample: String,
    /// These three hold for all its texts.
    #[serde(skip_serializing_if = "is_default")]
    pub rotation: Rotation,
    #[serde(skip_serializing_if = "is_default")]
    pub opaque: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub background: Grey,
    pub elements: Vec<Element>,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            id: Id(10),
            name: String::new(),
            region: Rect::new(SAFE_AREA.at, Size::new(SAFE_AREA.size.width, 64)),
            grey: Grey::WHITE,
            font: Id(3),
            shows_value: true,
            value_at: Point::new(56, 8),
            sample: "12".to_owned(),
            rotation: Rotation::Normal,
            opaque: false,
            background: Grey::BLACK,
            elements: Vec::new(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Element {
    Image {
        image: Id,
        at: Point,
    },
    Animation {
        animation: Id,
        at: Point,
        handler: u8,
        delay: u16,
        repeat: u8,
    },
    Text {
        text: String,
        font: Id,
        at: Point,
        grey: Grey,
    },
    Point {
        at: Point,
        grey: Grey,
    },
    Line {
        from: Point,
        to: Point,
        grey: Grey,
    },
    Rectangle {
        from: Point,
        to: Point,
        filled: bool,
        grey: Grey,
    },
    Circle {
        centre: Point,
        radius: u16,
        filled: bool,
        grey: Grey,
    },
    Polyline {
        points: Vec<Point>,
        thickness: u8,
        grey: Grey,
    },
    /// It shows the layout's value.
    Gauge {
        gauge: Id,
    },
    /// These two draw nothing. They come from files that set a font or grey where no element needs it.
    SetFont(Id),
    SetGrey(Grey),
}

impl Element {
    pub fn used_mut(&mut self) -> Option<(Shelf, &mut Id)> {
        match self {
            Self::Image { image, .. } => Some((Shelf::Image, image)),
            Self::Animation { animation, .. } => Some((Shelf::Animation, animation)),
            Self::Text { font, .. } | Self::SetFont(font) => Some((Shelf::Font, font)),
            Self::Gauge { gauge } => Some((Shelf::Gauge, gauge)),
            _ => None,
        }
    }

    pub fn uses(&self) -> Option<Key> {
        self.clone().used_mut().map(|(shelf, id)| Key(shelf, *id))
    }

    pub fn grey_mut(&mut self) -> Option<&mut Grey> {
        match self {
            Self::Text { grey, .. }
            | Self::Point { grey, .. }
            | Self::Line { grey, .. }
            | Self::Rectangle { grey, .. }
            | Self::Circle { grey, .. }
            | Self::Polyline { grey, .. }
            | Self::SetGrey(grey) => Some(grey),
            _ => None,
        }
    }

    pub fn grey(&self) -> Option<Grey> {
        self.clone().grey_mut().copied()
    }

    pub fn points_mut(&mut self) -> Vec<&mut Point> {
        match self {
            Self::Image { at, .. }
            | Self::Animation { at, .. }
            | Self::Text { at, .. }
            | Self::Point { at, .. }
            | Self::Circle { centre: at, .. } => vec![at],
            Self::Line { from, to, .. } | Self::Rectangle { from, to, .. } => vec![from, to],
            Self::Polyline { points, .. } => points.iter_mut().collect(),
            Self::Gauge { .. } | Self::SetFont(_) | Self::SetGrey(_) => Vec::new(),
        }
    }

    pub fn points(&self) -> Vec<Point> {
        self.clone().points_mut().into_iter().map(|point| *point).collect()
    }
}

impl Layout {
    pub fn uses(&self) -> impl Iterator<Item = Key> {
        self.shows_value
            .then_some(Key(Shelf::Font, self.font))
            .into_iter()
            .chain(self.elements.iter().filter_map(Element::uses))
    }

    /// The value with its sample, and the other texts: each with its font and anchor.
    pub fn texts(&self) -> impl Iterator<Item = (&str, Id, Point)> {
        let others = self.elements.iter().filter_map(|element| {
            if let Element::Text { text, font, at, .. } = element { Some((text.as_str(), *font, *at)) } else { None }
        });
        self.shows_value.then_some((self.sample.as_str(), self.font, self.value_at)).into_iter().chain(others)
    }
}

/// What a rectangle of a line of text covers, as it is seen.
pub fn turned(area: Rect, anchor: Point, rotation: Rotation) -> Rect {
    Rect::spanning(anchor + rotation.seen(area.at), anchor + rotation.seen(area.last()))
}

impl Setup {
    /// The configuration's own, or else a built-in one.
    pub fn any_font<'a>(&self, id: Id, art: &'a Art) -> Option<&'a Font> {
        self.font(id, art).or_else(|| built_in_font(id))
    }

    /// That of an image or an animation, as it is sent.
    pub fn picture_size(&self, key: Key, art: &Art) -> Option<Size> {
        let drawing = art.drawing(self.drawing_id(key)?)?;
        Some(crate::art::convert::size(drawing, super::MODEL.target))
    }

    /// What a text covers of its layout.
    pub fn text_bounds(&self, (text, font, at): (&str, Id, Point), rotation: Rotation, art: &Art) -> Rect {
        let font = self.any_font(font, art);
        let size = font
            .and_then(|font| font.set_loosely(text))
            .map_or(Size::new(8, font.map_or(24, |font| font.height)), |line| line.size());
        turned(size.rect(), at, rotation)
    }

    /// What an element covers of its layout.
    pub fn bounds(&self, element: &Element, layout: &Layout, art: &Art) -> Option<Rect> {
        let disc = |centre: Point, radius: u16| {
            Some(Point::new(radius.into(), radius.into())).map(|reach| Rect::spanning(centre - reach, centre + reach))
        };
        match element {
            Element::Image { at, .. } | Element::Animation { at, .. } => {
                Some(Rect::new(*at, self.picture_size(element.uses()?, art).unwrap_or(Size::new(16, 16))))
            }
            Element::Text { text, font, at, .. } => Some(self.text_bounds((text, *font, *at), layout.rotation, art)),
            Element::Circle { centre, radius, .. } => disc(*centre, *radius),
            Element::Gauge { gauge } => {
                self.gauge(*gauge).and_then(|gauge| disc(gauge.centre - layout.region.at, gauge.radius))
            }
            _ => Rect::around(element.points()),
        }
    }
}
