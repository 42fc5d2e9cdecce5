//! The commands with which an app draws, beside those that show a whole item.

use super::layout::{Place, place_bytes, read_place};
use super::{Feature, Frame, Grey, Id, Position, Step};
use crate::devices::bytes::Bytes;

mod code {
    pub const POWER: u8 = 0x00;
    pub const FILL: u8 = 0x02;
    pub const DEMO: u8 = 0x03;
    pub const TEST: u8 = 0x04;
    pub const GREY: u8 = 0x30;
    pub const POINT: u8 = 0x31;
    pub const LINE: u8 = 0x32;
    pub const RECTANGLE: u8 = 0x33;
    pub const FULL_RECTANGLE: u8 = 0x34;
    pub const CIRCLE: u8 = 0x35;
    pub const FULL_CIRCLE: u8 = 0x36;
    pub const POLYLINE: u8 = 0x38;
    pub const HOLD: u8 = 0x39;
    pub const ARC: u8 = 0x3C;
    pub const FONT: u8 = 0x52;
    pub const CLEAR_LAYOUT: u8 = 0x63;
    pub const LAYOUT_AT: u8 = 0x66;
    pub const CLEAR_LAYOUT_AT: u8 = 0x68;
    pub const REDRAW_LAYOUT: u8 = 0x69;
    pub const REDRAW_LAYOUT_AT: u8 = 0x6A;
    pub const CLEAR_PAGE: u8 = 0x84;
    pub const REDRAW_PAGE: u8 = 0x86;
    pub use super::super::request::code::STOP_PLAYING as STOP;
}

coded! {
    /// Holds nest, and what is drawn meanwhile is seen when the last is flushed.
    Holding {
        Hold = 0 => "hold",
        Flush = 1 => "flush",
        FlushAll = 0xFF => "flush all",
    }
}

coded! {
    Pattern {
        Full = 0 => "a full screen",
        Cross = 1 => "a frame with a cross in it",
        Images = 2 => "the next stored image",
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Drawing {
    /// 3.6.3 has only one, and takes no number.
    Demo(Option<Pattern>),
    /// 3.6.3 does not say what its patterns are. They are taken to be those of 4.x's demonstration.
    Test(Pattern),
    Power(bool),
    Fill(Grey),
    /// These two last until they are set again.
    Grey(Grey),
    Font(Id),
    Point(Position),
    Line(Position, Position),
    Rectangle {
        from: Position,
        to: Position,
        filled: bool,
    },
    Circle {
        centre: Position,
        radius: u8,
        filled: bool,
    },
    Polyline {
        thickness: u8,
        points: Vec<Position>,
    },
    /// In degrees, clockwise from three o'clock.
    Arc {
        centre: Position,
        radius: u8,
        angles: (i16, i16),
        thickness: u8,
    },
    Holding(Holding),
    ClearLayout(Id, Option<Place>),
    /// Clears it first.
    RedrawLayout(Id, Vec<u8>),
    /// With steps after its own.
    LayoutAt {
        id: Id,
        place: Place,
        clears: bool,
        value: Vec<u8>,
        steps: Vec<Step>,
    },
    ClearPage(Id),
    RedrawPage(Id, Vec<Vec<u8>>),
    /// The animation with this handler.
    Stop(u8),
}

/// Up to its NUL, or to the end.
pub(super) fn text(bytes: &mut Bytes) -> Vec<u8> {
    std::iter::from_fn(|| bytes.byte()).take_while(|&byte| byte != 0).collect()
}

impl Drawing {
    pub const fn needs(&self) -> Option<Feature> {
        match self {
            Self::Polyline { .. } | Self::Arc { .. } | Self::Holding(_) => Some(Feature::AppDrawing),
            Self::ClearLayout(_, Some(_)) | Self::RedrawLayout(..) | Self::LayoutAt { .. } => Some(Feature::AppDrawing),
            Self::ClearPage(_) | Self::RedrawPage(..) => Some(Feature::ShownPages),
            Self::Test(_) => Some(Feature::OldServicing),
            Self::Stop(_) => Some(Feature::Animations),
            _ => None,
        }
    }

    /// Nothing if it is malformed; an empty drawing if the command is another.
    pub(super) fn read(command: u8, bytes: &mut Bytes) -> Option<Option<Self>> {
        Some(Some(match command {
            code::POWER => Self::Power(bytes.flag()?),
            code::DEMO if bytes.0.is_empty() => Self::Demo(None),
            code::DEMO => Self::Demo(Some(Pattern::from_code(bytes.byte()?)?)),
            code::TEST => Self::Test(Pattern::from_code(bytes.byte()?)?),
            code::FILL => Self::Fill(Grey::new(bytes.byte()?)),
            code::GREY => Self::Grey(Grey::new(bytes.byte()?)),
            code::FONT => Self::Font(Id(bytes.byte()?)),
            code::POINT => Self::Point(Position::read(bytes)?),
            code::LINE => Self::Line(Position::read(bytes)?, Position::read(bytes)?),
            code::RECTANGLE | code::FULL_RECTANGLE => Self::Rectangle {
                from: Position::read(bytes)?,
                to: Position::read(bytes)?,
                filled: command == code::FULL_RECTANGLE,
            },
            code::CIRCLE | code::FULL_CIRCLE => Self::Circle {
                centre: Position::read(bytes)?,
                radius: bytes.byte()?,
                filled: command == code::FULL_CIRCLE,
            },
            code::POLYLINE => {
                // Its older form is the points alone.
                let [thickness, ..] = if bytes.0.len().is_multiple_of(4) { [1; 3] } else { bytes.array()? };
                Self::Polyline { thickness, points: bytes.all(Position::read)? }
            }
            code::ARC => Self::Arc {
                centre: Position::read(bytes)?,
                radius: bytes.byte()?,
                angles: (bytes.signed()?, bytes.signed()?),
                thickness: bytes.byte()?,
            },
            code::HOLD => Self::Holding(Holding::from_code(bytes.byte()?)?),
            code::CLEAR_LAYOUT => Self::ClearLayout(Id(bytes.byte()?), None),
            code::CLEAR_LAYOUT_AT => Self::ClearLayout(Id(bytes.byte()?), Some(read_place(bytes)?)),
            code::REDRAW_LAYOUT => Self::RedrawLayout(Id(bytes.byte()?), text(bytes)),
            code::LAYOUT_AT | code::REDRAW_LAYOUT_AT => Self::LayoutAt {
                id: Id(bytes.byte()?),
                place: read_place(bytes)?,
                clears: command == code::REDRAW_LAYOUT_AT,
                value: text(bytes),
                steps: bytes.all(Step::read)?,
            },
            code::CLEAR_PAGE => Self::ClearPage(Id(bytes.byte()?)),
            code::REDRAW_PAGE => Self::RedrawPage(Id(bytes.byte()?), bytes.all(|bytes| Some(text(bytes)))?),
            code::STOP => Self::Stop(bytes.byte()?),
            _ => return Some(None),
        }))
    }

    pub(super) fn frame(&self) -> Frame {
        let ended = |text: &Vec<u8>| [&text[..], &[0]].concat();
        let (command, parts) = match self {
            Self::Power(on) => (code::POWER, vec![vec![(*on).into()]]),
            Self::Demo(pattern) => (code::DEMO, vec![pattern.map(Pattern::code).into_iter().collect()]),
            Self::Test(pattern) => (code::TEST, vec![vec![pattern.code()]]),
            Self::Fill(grey) => (code::FILL, vec![vec![grey.get()]]),
            Self::Grey(grey) => (code::GREY, vec![vec![grey.get()]]),
            Self::Font(id) => (code::FONT, vec![vec![id.0]]),
            Self::Point(at) => (code::POINT, vec![at.bytes()]),
            Self::Line(from, to) => (code::LINE, vec![from.bytes(), to.bytes()]),
            Self::Rectangle { from, to, filled } => {
                (code::RECTANGLE + u8::from(*filled), vec![from.bytes(), to.bytes()])
            }
            Self::Circle { centre, radius, filled } => {
                (code::CIRCLE + u8::from(*filled), vec![centre.bytes(), vec![*radius]])
            }
            Self::Polyline { thickness, points } => {
                (code::POLYLINE, vec![vec![*thickness, 0, 0], points.iter().flat_map(|at| at.bytes()).collect()])
            }
            &Self::Arc { centre, radius, angles: (from, to), thickness } => (
                code::ARC,
                vec![centre.bytes(), vec![radius], [from, to].map(i16::to_be_bytes).concat(), vec![thickness]],
            ),
            Self::Holding(holding) => (code::HOLD, vec![vec![holding.code()]]),
            Self::ClearLayout(id, None) => (code::CLEAR_LAYOUT, vec![vec![id.0]]),
            Self::ClearLayout(id, Some(place)) => (code::CLEAR_LAYOUT_AT, vec![vec![id.0], place_bytes(*place)]),
            Self::RedrawLayout(id, value) => (code::REDRAW_LAYOUT, vec![vec![id.0], ended(value)]),
            Self::LayoutAt { id, place, clears, value, steps } => (
                if *clears { code::REDRAW_LAYOUT_AT } else { code::LAYOUT_AT },
                vec![vec![id.0], place_bytes(*place), ended(value), steps.iter().flat_map(Step::bytes).collect()],
            ),
            Self::ClearPage(id) => (code::CLEAR_PAGE, vec![vec![id.0]]),
            Self::RedrawPage(id, values) => {
                (code::REDRAW_PAGE, vec![vec![id.0], values.iter().flat_map(ended).collect()])
            }
            Self::Stop(handler) => (code::STOP, vec![vec![*handler]]),
        };
        Frame::new(command, parts.concat())
    }
}
