//! From the glasses to the host.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::request::code;
use super::{Firmware, Frame, Gauge, Grey, Id, Layout, Name, Page, Query, Revision, Sensors, Shelf};
use crate::devices::bytes::Bytes;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Version {
    /// Three numbers and a letter.
    pub firmware: [u8; 4],
    /// The year and week of making, and a number.
    pub serial: [u8; 5],
}

impl Version {
    pub const fn revision(self) -> Revision {
        let [major, minor, patch, _] = self.firmware;
        Revision(major, minor, patch)
    }

    pub fn serial_number(self) -> String {
        let [year, week, a, b, c] = self.serial;
        format!("{year:02}{week:02}-{:06}", u32::from_be_bytes([0, a, b, c]))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [.., letter] = self.firmware;
        write!(f, "{}", self.revision())?;
        if letter.is_ascii_alphabetic() { write!(f, "{}", char::from(letter)) } else { Ok(()) }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub shift: (i8, i8),
    pub luminance: Grey,
    pub auto_brightness: bool,
    pub gesture: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Configuration {
    pub name: Name,
    pub bytes: u32,
    pub version: u32,
    /// These two rank it by when it was last selected, and last written.
    pub used: u8,
    pub written: u8,
    pub system: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Response {
    Battery(u8),
    Version(Version),
    Settings(Settings),
    Configurations(Vec<Configuration>),
    Room {
        total: u32,
        free: u32,
    },
    /// Each id, with an image's or font's height and an image's width.
    List(Vec<(Id, u16, u16)>),
    /// With the numbers of its images, layouts and fonts.
    Numbered {
        number: u8,
        version: u32,
        counts: [u8; 3],
    },
    /// With the numbers of its images, layouts, fonts, pages and gauges.
    Contents {
        version: u32,
        counts: [u8; 5],
    },
    Layout(Layout),
    Gauge(Gauge),
    Page(Id, Page),
    ConfigurationCount(u8),
    Pages(Vec<(Id, Page)>),
    Sensors(Sensors),
    Count(u32),
    Fact(Vec<u8>),
}

impl Response {
    /// As the answer to a frame.
    pub fn frame(&self, asked: &Frame) -> Frame {
        let entry = |&(id, height, width): &(Id, u16, u16)| match asked.command {
            code::OLD_IMAGES => [height.to_be_bytes(), width.to_be_bytes()].concat(),
            command if command == Shelf::Image.codes().1 => {
                [&[id.0][..], &height.to_be_bytes(), &width.to_be_bytes()].concat()
            }
            command if command == Shelf::Font.codes().1 => vec![id.0, height as u8],
            _ => vec![id.0],
        };
        let configuration = |it: &Configuration| {
            [
                it.name.bytes(),
                it.bytes.to_be_bytes().into(),
                it.version.to_be_bytes().into(),
                vec![it.used, it.written, it.system.into()],
            ]
            .concat()
        };
        let data = match self {
            Self::Battery(percent) => vec![*percent],
            Self::Version(version) => [&version.firmware[..], &version.serial].concat(),
            Self::Settings(it) => vec![
                it.shift.0.cast_unsigned(),
                it.shift.1.cast_unsigned(),
                it.luminance.get(),
                it.auto_brightness.into(),
                it.gesture.into(),
            ],
            Self::Configurations(all) => all.iter().flat_map(configuration).collect(),
            Self::Room { total, free } => [total.to_be_bytes(), free.to_be_bytes()].concat(),
            Self::Contents { version, counts } => [&version.to_be_bytes()[..], counts].concat(),
            Self::Layout(layout) => layout.bytes(),
            Self::Gauge(gauge) => gauge.bytes(),
            Self::Page(id, page) => [vec![id.0], page.bytes(Firmware::Four)].concat(),
            Self::Pages(pages) => {
                let ended = |(id, page): &(Id, Page)| [vec![id.0], page.bytes(Firmware::Three), vec![0, 0xFF]].concat();
                pages.iter().flat_map(ended).chain([0]).collect()
            }
            Self::Sensors(it) => {
                [&it.thresholds[..], &it.light_period.to_be_bytes(), &it.gesture_period.to_be_bytes()].concat()
            }
            Self::Count(count) => count.to_be_bytes().into(),
            Self::Fact(value) => value.clone(),
            Self::ConfigurationCount(count) => vec![*count],
            Self::List(entries) => entries.iter().flat_map(entry).collect(),
            Self::Numbered { number, version, counts } => [&[*number][..], &version.to_be_bytes(), counts].concat(),
        };
        Frame { data, ..asked.clone() }
    }

    /// Bytes left over are allowed, as a later firmware might add fields.
    pub fn answer(query: Query, frame: &Frame) -> Option<Self> {
        let bytes = &mut Bytes(&frame.data);
        let configuration = |bytes: &mut Bytes| {
            Some(Configuration {
                name: Name::read(bytes)?,
                bytes: bytes.long()?,
                version: bytes.long()?,
                used: bytes.byte()?,
                written: bytes.byte()?,
                system: bytes.flag()?,
            })
        };
        let mut numbers = 0..=u8::MAX;
        Some(match query {
            Query::Battery => Self::Battery(bytes.byte()?),
            Query::Version => Self::Version(Version { firmware: bytes.array()?, serial: bytes.array()? }),
            Query::Settings => Self::Settings(Settings {
                shift: (bytes.byte()?.cast_signed(), bytes.byte()?.cast_signed()),
                luminance: Grey::new(bytes.byte()?),
                auto_brightness: bytes.flag()?,
                gesture: bytes.flag()?,
            }),
            Query::Configurations => Self::Configurations(bytes.all(configuration)?),
            Query::Room => Self::Room { total: bytes.long()?, free: bytes.long()? },
            Query::List(Shelf::Image) if frame.command == code::OLD_IMAGES => {
                Self::List(bytes.all(|bytes| Some((Id(numbers.next()?), bytes.word()?, bytes.word()?)))?)
            }
            Query::List(Shelf::Image) => {
                Self::List(bytes.all(|bytes| Some((Id(bytes.byte()?), bytes.word()?, bytes.word()?)))?)
            }
            Query::List(Shelf::Font) => {
                Self::List(bytes.all(|bytes| Some((Id(bytes.byte()?), bytes.byte()?.into(), 0)))?)
            }
            Query::List(_) => Self::List(bytes.all(|bytes| Some((Id(bytes.byte()?), 0, 0)))?),
            Query::Numbered(_) => {
                Self::Numbered { number: bytes.byte()?, version: bytes.long()?, counts: bytes.array()? }
            }
        })
    }
}
