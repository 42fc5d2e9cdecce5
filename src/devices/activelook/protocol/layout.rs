//! Layouts, gauges and pages, as bytes.

use super::{Feature, Firmware, Grey, Id};
use crate::art::Point;
use crate::devices::bytes::Bytes;

/// On the device: x grows to the wearer's left, and y upward.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Position(pub i16, pub i16);

impl Position {
    pub(super) fn bytes(self) -> Vec<u8> {
        [self.0.to_be_bytes(), self.1.to_be_bytes()].concat()
    }

    pub(super) fn read(bytes: &mut Bytes) -> Option<Self> {
        Some(Self(bytes.signed()?, bytes.signed()?))
    }

    pub fn point(self) -> Point {
        Point::new(self.0.into(), self.1.into())
    }
}

coded! {
    /// How a text reads to the wearer.
    #[derive(Default)]
    Rotation {
        #[default]
        Normal = 4 => "Normal",
        Upward = 2 => "Upward",
        Downward = 6 => "Downward",
        UpsideDown = 0 => "Upside down",
        Mirrored = 5 => "Mirrored",
        UpwardMirrored = 3 => "Upward mirrored",
        DownwardMirrored = 7 => "Downward mirrored",
        UpsideDownMirrored = 1 => "Upside down mirrored",
    }
}

impl Rotation {
    /// Where a pixel of a line of text is seen, from the top corner of its first letter.
    pub const fn seen(self, Point { x: along, y: down }: Point) -> Point {
        match self {
            Self::Normal => Point::new(along, down),
            Self::Mirrored => Point::new(-along, down),
            Self::UpsideDown => Point::new(-along, -down),
            Self::UpsideDownMirrored => Point::new(along, -down),
            Self::Upward => Point::new(down, -along),
            Self::UpwardMirrored => Point::new(down, along),
            Self::Downward => Point::new(-down, along),
            Self::DownwardMirrored => Point::new(-down, -along),
        }
    }
}

/// One of a layout's "additional commands".
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    Image(Id, Position),
    Circle {
        centre: Position,
        radius: u16,
        filled: bool,
    },
    Grey(Grey),
    Font(Id),
    Line(Position, Position),
    /// It takes four bytes, though the specification says two.
    Point(Position),
    Rectangle {
        from: Position,
        to: Position,
        filled: bool,
    },
    Text(Position, Vec<u8>),
    Gauge(Id),
    Animation {
        handler: u8,
        id: Id,
        delay: u16,
        repeat: u8,
        at: Position,
    },
    Polyline {
        thickness: u8,
        points: Vec<Position>,
    },
}

impl Step {
    pub const fn needs(&self) -> Option<Feature> {
        match self {
            Self::Animation { .. } => Some(Feature::Animations),
            Self::Polyline { .. } => Some(Feature::Polylines),
            _ => None,
        }
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        match self {
            Self::Image(id, at) => [vec![0, id.0], at.bytes()].concat(),
            Self::Circle { centre, radius, filled } => {
                [vec![1 + u8::from(*filled)], centre.bytes(), radius.to_be_bytes().into()].concat()
            }
            Self::Grey(grey) => vec![3, grey.get()],
            Self::Font(id) => vec![4, id.0],
            Self::Line(from, to) => [vec![5], from.bytes(), to.bytes()].concat(),
            Self::Point(at) => [vec![6], at.bytes()].concat(),
            Self::Rectangle { from, to, filled } => [vec![7 + u8::from(*filled)], from.bytes(), to.bytes()].concat(),
            Self::Text(at, text) => [vec![9], at.bytes(), vec![text.len() as u8], text.clone()].concat(),
            Self::Gauge(id) => vec![10, id.0],
            Self::Animation { handler, id, delay, repeat, at } => {
                [vec![11, *handler, id.0], delay.to_be_bytes().into(), vec![*repeat], at.bytes()].concat()
            }
            Self::Polyline { thickness, points } => [12, points.len() as u8, *thickness, 0, 0]
                .into_iter()
                .chain(points.iter().flat_map(|point| point.bytes()))
                .collect(),
        }
    }

    pub(super) fn read(bytes: &mut Bytes) -> Option<Self> {
        Some(match bytes.byte()? {
            0 => Self::Image(Id(bytes.byte()?), Position::read(bytes)?),
            code @ (1 | 2) => Self::Circle { centre: Position::read(bytes)?, radius: bytes.word()?, filled: code == 2 },
            3 => Self::Grey(Grey::new(bytes.byte()?)),
            4 => Self::Font(Id(bytes.byte()?)),
            5 => Self::Line(Position::read(bytes)?, Position::read(bytes)?),
            6 => Self::Point(Position::read(bytes)?),
            code @ (7 | 8) => {
                Self::Rectangle { from: Position::read(bytes)?, to: Position::read(bytes)?, filled: code == 8 }
            }
            9 => Self::Text(Position::read(bytes)?, bytes.byte().and_then(|length| bytes.take(length.into()))?.into()),
            10 => Self::Gauge(Id(bytes.byte()?)),
            11 => Self::read_animation(bytes)?,
            12 => {
                let [count, thickness, _, _] = bytes.array()?;
                Self::Polyline { thickness, points: (0..count).map(|_| Position::read(bytes)).collect::<Option<_>>()? }
            }
            _ => return None,
        })
    }

    pub(super) fn read_animation(bytes: &mut Bytes) -> Option<Self> {
        Some(Self::Animation {
            handler: bytes.byte()?,
            id: Id(bytes.byte()?),
            delay: bytes.word()?,
            repeat: bytes.byte()?,
            at: Position::read(bytes)?,
        })
    }
}

/// Across in two bytes, and up in one.
pub type Place = (u16, u8);

pub(super) fn place_bytes((x, y): Place) -> Vec<u8> {
    [&x.to_be_bytes()[..], &[y]].concat()
}

pub(super) fn read_place(bytes: &mut Bytes) -> Option<Place> {
    Some((bytes.word()?, bytes.byte()?))
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Layout {
    pub at: Place,
    pub size: Place,
    pub grey: Grey,
    pub background: Grey,
    pub font: Id,
    pub shows_value: bool,
    pub value_at: Place,
    pub rotation: Rotation,
    pub opaque: bool,
    pub steps: Vec<Step>,
}

impl Layout {
    /// With its id.
    pub const fn max_bytes(firmware: Firmware) -> usize {
        match firmware {
            Firmware::Three => 128,
            Firmware::Four => 126,
        }
    }

    /// Without its id.
    pub fn bytes(&self) -> Vec<u8> {
        let steps: Vec<u8> = self.steps.iter().flat_map(Step::bytes).collect();
        let style = vec![self.grey.get(), self.background.get(), self.font.0, self.shows_value.into()];
        [
            vec![steps.len() as u8],
            place_bytes(self.at),
            place_bytes(self.size),
            style,
            place_bytes(self.value_at),
            vec![self.rotation.code(), self.opaque.into()],
            steps,
        ]
        .concat()
    }

    pub(super) fn read(bytes: &mut Bytes) -> Option<Self> {
        let length = bytes.byte()?;
        Some(Self {
            at: read_place(bytes)?,
            size: read_place(bytes)?,
            grey: Grey::new(bytes.byte()?),
            background: Grey::new(bytes.byte()?),
            font: Id(bytes.byte()?),
            shows_value: bytes.flag()?,
            value_at: read_place(bytes)?,
            rotation: Rotation::from_code(bytes.byte()?)?,
            opaque: bytes.flag()?,
            steps: Bytes(bytes.take(length.into())?).all(Step::read)?,
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Gauge {
    pub centre: Position,
    pub radius: u16,
    pub inner_radius: u16,
    /// The first and last of the circle's sixteen portions, which count clockwise from the bottom as it is seen.
    pub portions: (u8, u8),
    pub clockwise: bool,
}

impl Gauge {
    pub const PORTIONS: u8 = 16;

    pub fn bytes(self) -> Vec<u8> {
        [
            self.centre.bytes(),
            self.radius.to_be_bytes().into(),
            self.inner_radius.to_be_bytes().into(),
            vec![self.portions.0, self.portions.1, self.clockwise.into()],
        ]
        .concat()
    }

    pub(super) fn read(bytes: &mut Bytes) -> Option<Self> {
        Some(Self {
            centre: Position::read(bytes)?,
            radius: bytes.word()?,
            inner_radius: bytes.word()?,
            portions: (bytes.byte()?, bytes.byte()?),
            clockwise: bytes.flag()?,
        })
    }
}

/// Layouts, and where. On 3.6.3 each is at its own place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Page(pub Vec<(Id, Option<Place>)>);

impl Page {
    pub const MAX_LAYOUTS: usize = 10;

    pub(super) fn bytes(&self, firmware: Firmware) -> Vec<u8> {
        match firmware {
            Firmware::Three => [Rotation::Normal.code()].into_iter().chain(self.0.iter().map(|(id, _)| id.0)).collect(),
            Firmware::Four => self
                .0
                .iter()
                .flat_map(|(id, place)| [vec![id.0], place_bytes(place.unwrap_or_default())].concat())
                .collect(),
        }
    }

    pub(super) fn read(bytes: &mut Bytes, firmware: Firmware) -> Option<Self> {
        let placed = firmware == Firmware::Four;
        bytes.take(usize::from(!placed))?;
        bytes.all(|bytes| Some((Id(bytes.byte()?), if placed { Some(read_place(bytes)?) } else { None }))).map(Self)
    }
}
