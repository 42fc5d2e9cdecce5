//! What an L8 can be asked about itself, and its answers.

use std::fmt;

use serde::Serialize;

use super::wire::Reader;
use super::{Matrix, Orientation, Percent, Thresholds};
use crate::link;

coded! {
    Query {
        Battery = 0x46 => "battery",
        Temperature = 0x48 => "temperature",
        Motion = 0x4C => "accelerometer",
        Id = 0x4E => "id",
        Ambient = 0x50 => "ambient light",
        Proximity = 0x52 => "proximity",
        Versions = 0x60 => "versions",
        Button = 0x62 => "button",
        Noise = 0x64 => "noise",
        UsbVoltage = 0x66 => "USB voltage",
        ProcessorTemperature = 0x68 => "processor temperature",
        Charging = 0x75 => "charging",
        Orientation = 0x8A => "orientation",
        Screen = 0x9B => "screen",
        Thresholds = 0xA2 => "thresholds",
        Silenced = 0xA6 => "silence",
    }
}

coded! {
    Charging {
        Standby = 0x06 => "Not charging",
        Charging = 0x0A => "Charging",
        Complete = 0x0C => "Fully charged",
        Fault = 0x0E => "Charging fault",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Battery {
    pub millivolts: u16,
    pub percent: Percent,
}

/// A reading of the ambient light or proximity sensor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Level {
    pub raw: u16,
    pub percent: Percent,
    /// The L8 sent it by itself.
    #[serde(skip)]
    pub unasked: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Motion {
    /// X, Y and Z, from -32 to 31.
    pub axes: [i8; 3],
    pub face_up: bool,
    /// Nothing while it lies flat.
    pub orientation: Option<Orientation>,
    pub tapped: bool,
    pub shaking: bool,
}

impl Motion {
    const FACE_UP: u8 = 2;
    const FACE_DOWN: u8 = 1;
    /// An axis is six bits in two's complement.
    const SPARE_BITS: u32 = 2;

    /// The axes in g.
    pub fn gravity(self) -> [f32; 3] {
        self.axes.map(|axis| f32::from(axis) * 1.5 / 32.0)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Id(pub [u8; 12]);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&link::hex(&self.0))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Versions(pub [u8; 9]);

impl Versions {
    /// Each part and its version, as the maker writes it.
    pub fn parts(self) -> [(&'static str, String); 4] {
        let [major, minor, patch, rest @ ..] = self.0;
        let pair = |at: usize| format!("{}.{:02}", rest[at], rest[at + 1]);
        [
            ("firmware", format!("{major}.{minor:02}.{patch:02}")),
            ("hardware", pair(0)),
            ("bootloader", pair(2)),
            ("memory", pair(4)),
        ]
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reading {
    Battery(Battery),
    /// In tenths of a degree Celsius.
    Temperature(i16),
    Motion(Motion),
    Id(Id),
    Ambient(Level),
    Proximity(Level),
    Versions(Versions),
    Button(bool),
    Noise(u16),
    /// In millivolts.
    UsbVoltage(u16),
    /// In degrees Celsius.
    ProcessorTemperature(i16),
    /// Nothing for a state that the specification does not list.
    Charging(Option<Charging>),
    Orientation(Option<Orientation>),
    Screen(Matrix),
    /// Noise, proximity and ambient light.
    Thresholds([Thresholds; 3]),
    Silenced(bool),
}

impl Reading {
    /// The query that this answers, and its bytes.
    pub(super) fn parts(&self) -> (Query, Vec<u8>) {
        let level =
            |level: &Level| [&level.raw.to_be_bytes()[..], &[level.percent.get(), level.unasked.into()]].concat();
        match self {
            Self::Battery(battery) => {
                (Query::Battery, [&battery.millivolts.to_be_bytes()[..], &[battery.percent.get()]].concat())
            }
            Self::Temperature(tenths) => (Query::Temperature, tenths.to_be_bytes().into()),
            Self::Motion(motion) => {
                let axes = motion.axes.map(|axis| axis.cast_unsigned() << Motion::SPARE_BITS >> Motion::SPARE_BITS);
                let lying = if motion.face_up { Motion::FACE_UP } else { Motion::FACE_DOWN };
                let rest = [
                    lying,
                    motion.orientation.map_or(0, Orientation::code),
                    motion.tapped.into(),
                    motion.shaking.into(),
                ];
                (Query::Motion, [&axes[..], &rest].concat())
            }
            Self::Id(id) => (Query::Id, id.0.into()),
            Self::Ambient(ambient) => (Query::Ambient, level(ambient)),
            Self::Proximity(proximity) => (Query::Proximity, level(proximity)),
            Self::Versions(versions) => (Query::Versions, versions.0.into()),
            Self::Button(pressed) => (Query::Button, vec![(*pressed).into()]),
            Self::Noise(raw) => (Query::Noise, raw.to_be_bytes().into()),
            Self::UsbVoltage(millivolts) => (Query::UsbVoltage, millivolts.to_be_bytes().into()),
            Self::ProcessorTemperature(degrees) => (Query::ProcessorTemperature, degrees.to_be_bytes().into()),
            Self::Charging(state) => (Query::Charging, vec![state.map_or(0, Charging::code)]),
            Self::Orientation(orientation) => (Query::Orientation, vec![orientation.map_or(0, Orientation::code)]),
            Self::Screen(matrix) => (Query::Screen, matrix.bytes()),
            Self::Thresholds(sensors) => (Query::Thresholds, sensors.map(Thresholds::bytes).concat()),
            Self::Silenced(silenced) => (Query::Silenced, vec![(*silenced).into()]),
        }
    }

    pub(super) fn read(query: Query, reader: &mut Reader) -> Option<Self> {
        let level = |reader: &mut Reader| {
            Some(Level { raw: reader.word()?, percent: Percent::new(reader.byte()?), unasked: reader.flag()? })
        };
        Some(match query {
            Query::Battery => {
                Self::Battery(Battery { millivolts: reader.word()?, percent: Percent::new(reader.byte()?) })
            }
            Query::Temperature => Self::Temperature(reader.word()?.cast_signed()),
            Query::Motion => Self::Motion(Motion {
                axes: reader.array()?.map(|axis| (axis << Motion::SPARE_BITS).cast_signed() >> Motion::SPARE_BITS),
                face_up: reader.byte()? == Motion::FACE_UP,
                orientation: Orientation::from_code(reader.byte()?),
                tapped: reader.flag()?,
                shaking: reader.flag()?,
            }),
            Query::Id => Self::Id(Id(reader.array()?)),
            Query::Ambient => Self::Ambient(level(reader)?),
            Query::Proximity => Self::Proximity(level(reader)?),
            Query::Versions => Self::Versions(Versions(reader.array()?)),
            Query::Button => Self::Button(reader.flag()?),
            Query::Noise => Self::Noise(reader.word()?),
            Query::UsbVoltage => Self::UsbVoltage(reader.word()?),
            Query::ProcessorTemperature => Self::ProcessorTemperature(reader.word()?.cast_signed()),
            Query::Charging => Self::Charging(Charging::from_code(reader.byte()?)),
            Query::Orientation => Self::Orientation(Orientation::from_code(reader.byte()?)),
            Query::Screen => Self::Screen(Matrix::read(reader)?),
            Query::Thresholds => {
                Self::Thresholds([Thresholds::read(reader)?, Thresholds::read(reader)?, Thresholds::read(reader)?])
            }
            Query::Silenced => Self::Silenced(reader.flag()?),
        })
    }

    pub fn is_unasked(&self) -> bool {
        matches!(self, Self::Ambient(level) | Self::Proximity(level) if level.unasked)
    }
}

/// A message of the firmware's about its health.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Trace {
    pub severity: u8,
    pub code: u8,
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SUBJECTS: [&str; 11] = [
            "the flash memory could not be written",
            "the flash memory could not be read",
            "the temperature sensor failed",
            "the processor's temperature sensor failed",
            "the battery has a fault",
            "charging has a fault",
            "Bluetooth did not start",
            "the accelerometer failed",
            "the ambient light sensor failed",
            "the noise sensor failed",
            "the id could not be read",
        ];
        let severity = match self.severity {
            1 => "Note",
            2 => "Warning",
            _ => "Error",
        };
        match usize::from(self.code).checked_sub(1).and_then(|index| SUBJECTS.get(index)) {
            Some(subject) => write!(f, "{severity}: {subject}"),
            None if self.code == u8::MAX => write!(f, "{severity}: a general failure"),
            None => write!(f, "{severity}: message {:#04x}, which the specification does not list", self.code),
        }
    }
}
