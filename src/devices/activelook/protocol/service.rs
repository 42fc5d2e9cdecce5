//! The commands for those who make and service the glasses.

use super::{Feature, Frame};
use crate::devices::bytes::Bytes;

mod code {
    pub const DEBUG: u8 = 0x07;
    pub const DIM: u8 = 0x11;
    pub const TUNE_SENSORS: u8 = 0x23;
    pub const READ_SENSORS: u8 = 0x24;
    pub const DEBUG_TASKS: u8 = 0xA0;
    pub const LIMIT_PIXELS: u8 = 0xA6;
    pub const RESET_CHARGING: u8 = 0xAA;
    pub const RESET_DISPLAY_TIME: u8 = 0xAC;
    pub const SHUT_DOWN: u8 = 0xE0;
    pub const RESTART: u8 = 0xE1;
    pub const DESCRIBE: u8 = 0xE3;
}

const SHUT_DOWN_KEY: u32 = 0x6F7F_C4EE;
const RESTART_KEY: u32 = 0x5C1E_2DE9;

coded! {
    Counter {
        Charges = 0xA7 => "the number of charges",
        ChargingTime = 0xA8 => "the time spent charging",
        PixelLimit = 0xA9 => "the limit on lit pixels",
        DisplayTime = 0xAB => "the time that the display was on",
    }
}

/// What the glasses can tell of themselves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fact(u8);

impl Fact {
    pub const PLATFORM: Self = Self(0);
    pub const MAKER: Self = Self(1);
    pub const MAKER_ID: Self = Self(2);
    pub const MODEL: Self = Self(3);
    pub const FIRMWARE: Self = Self(5);
    pub const SERIAL_NUMBER: Self = Self(6);
    /// Their sixth certification.
    const LAST: u8 = 16;
}

/// One of the sensors' parameters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tuning {
    /// The ambient light at which the luminance changes.
    Thresholds([u8; 18]),
    LightPeriod(u16),
    GesturePeriod(u16),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Service {
    Debug(bool),
    DebugTasks,
    /// To a percentage of the luminance.
    Dim(u8),
    Tune(Tuning),
    ReadTuning,
    LimitPixels(u32),
    Count(Counter),
    ResetCharging,
    ResetDisplayTime,
    /// Not while on USB.
    ShutDown,
    /// Only while on USB.
    Restart,
    Describe(Fact),
}

impl Service {
    pub const fn needs(self) -> Option<Feature> {
        match self {
            Self::Count(Counter::Charges | Counter::ChargingTime) | Self::ResetCharging => None,
            Self::ShutDown | Self::Restart | Self::Describe(_) => Some(Feature::DeviceCommands),
            _ => Some(Feature::OldServicing),
        }
    }

    /// Nothing if it is malformed; an empty one if the command is another.
    pub(super) fn read(command: u8, bytes: &mut Bytes) -> Option<Option<Self>> {
        Some(Some(match command {
            code::DEBUG => Self::Debug(bytes.flag()?),
            code::DEBUG_TASKS => Self::DebugTasks,
            code::DIM => Self::Dim(bytes.byte().filter(|&percent| percent <= 100)?),
            code::TUNE_SENSORS => Self::Tune(match bytes.byte()? {
                0 => Tuning::Thresholds(bytes.array()?),
                1 => Tuning::LightPeriod(bytes.word()?),
                2 => Tuning::GesturePeriod(bytes.word()?),
                _ => return None,
            }),
            code::READ_SENSORS => Self::ReadTuning,
            code::LIMIT_PIXELS => Self::LimitPixels(bytes.long()?),
            code::RESET_CHARGING => Self::ResetCharging,
            code::RESET_DISPLAY_TIME => Self::ResetDisplayTime,
            code::SHUT_DOWN => (bytes.long()? == SHUT_DOWN_KEY).then_some(Self::ShutDown)?,
            code::RESTART => (bytes.long()? == RESTART_KEY).then_some(Self::Restart)?,
            code::DESCRIBE => Self::Describe(Fact(bytes.byte().filter(|&fact| fact <= Fact::LAST)?)),
            _ => return Some(Counter::from_code(command).map(Self::Count)),
        }))
    }

    pub(super) fn frame(self) -> Frame {
        let tune = |mode: u8, value: &[u8]| Frame::new(code::TUNE_SENSORS, [&[mode], value].concat());
        match self {
            Self::Debug(on) => Frame::new(code::DEBUG, [u8::from(on)]),
            Self::DebugTasks => Frame::new(code::DEBUG_TASKS, []),
            Self::Dim(percent) => Frame::new(code::DIM, [percent]),
            Self::Tune(Tuning::Thresholds(all)) => tune(0, &all),
            Self::Tune(Tuning::LightPeriod(period)) => tune(1, &period.to_be_bytes()),
            Self::Tune(Tuning::GesturePeriod(period)) => tune(2, &period.to_be_bytes()),
            Self::ReadTuning => Frame::new(code::READ_SENSORS, []),
            Self::LimitPixels(count) => Frame::new(code::LIMIT_PIXELS, count.to_be_bytes()),
            Self::Count(counter) => Frame::new(counter.code(), []),
            Self::ResetCharging => Frame::new(code::RESET_CHARGING, []),
            Self::ResetDisplayTime => Frame::new(code::RESET_DISPLAY_TIME, []),
            Self::ShutDown => Frame::new(code::SHUT_DOWN, SHUT_DOWN_KEY.to_be_bytes()),
            Self::Restart => Frame::new(code::RESTART, RESTART_KEY.to_be_bytes()),
            Self::Describe(Fact(fact)) => Frame::new(code::DESCRIBE, [fact]),
        }
    }
}

/// The sensors' parameters, in the order in which they are told.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Sensors {
    pub thresholds: [u8; 18],
    pub light_period: u16,
    pub gesture_period: u16,
}
