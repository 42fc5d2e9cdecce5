//! The commands that read items back, and that look after the glasses and their configurations.

use super::{Feature, Frame, Id, Key, Name, Service, Shelf};
use crate::devices::bytes::Bytes;

mod code {
    pub const LED: u8 = 0x08;
    pub const SENSORS: u8 = 0x20;
    pub const READ_LAYOUT: u8 = 0x67;
    pub const READ_GAUGE: u8 = 0x74;
    pub const READ_PAGE: u8 = 0x81;
    pub const COUNT_PIXELS: u8 = 0xA5;
    pub const READ_CONFIGURATION: u8 = 0xD1;
    pub const RENAME_CONFIGURATION: u8 = 0xD4;
    pub const DELETE_LEAST_USED: u8 = 0xD6;
    pub const COUNT_CONFIGURATIONS: u8 = 0xD8;
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Upkeep {
    /// Off, on, the other way, or blinking.
    Led(u8),
    /// Both gestures and automatic brightness.
    Sensors(bool),
    /// Of a layout, a gauge or a page.
    Read(Key),
    CountPixels,
    ReadConfiguration(Name),
    RenameConfiguration {
        old: Name,
        new: Name,
        password: u32,
    },
    DeleteLeastUsed,
    CountConfigurations,
    /// All at once, as 3.6.3 has it.
    ReadPages,
    Service(Service),
}

impl Upkeep {
    pub const fn needs(&self) -> Option<Feature> {
        match self {
            Self::Led(_) | Self::Sensors(_) | Self::CountPixels => None,
            Self::ReadPages => Some(Feature::OldServicing),
            Self::Service(service) => service.needs(),
            Self::Read(_) => Some(Feature::Lists),
            _ => Some(Feature::NamedConfigurations),
        }
    }

    /// Nothing if it is malformed; an empty one if the command is another.
    pub(super) fn read(command: u8, bytes: &mut Bytes) -> Option<Option<Self>> {
        Some(Some(match command {
            code::LED => Self::Led(bytes.byte().filter(|&state| state <= 3)?),
            code::SENSORS => Self::Sensors(bytes.flag()?),
            code::READ_LAYOUT => Self::Read(Key(Shelf::Layout, Id(bytes.byte()?))),
            code::READ_GAUGE => Self::Read(Key(Shelf::Gauge, Id(bytes.byte()?))),
            code::READ_PAGE if bytes.0.is_empty() => Self::ReadPages,
            code::READ_PAGE => Self::Read(Key(Shelf::Page, Id(bytes.byte()?))),
            code::COUNT_PIXELS => Self::CountPixels,
            code::READ_CONFIGURATION => Self::ReadConfiguration(Name::read(bytes)?),
            code::RENAME_CONFIGURATION => {
                Self::RenameConfiguration { old: Name::read(bytes)?, new: Name::read(bytes)?, password: bytes.long()? }
            }
            code::DELETE_LEAST_USED => Self::DeleteLeastUsed,
            code::COUNT_CONFIGURATIONS => Self::CountConfigurations,
            _ => return Some(Service::read(command, bytes)?.map(Self::Service)),
        }))
    }

    pub(super) fn frame(&self) -> Frame {
        match self {
            Self::Led(state) => Frame::new(code::LED, [*state]),
            Self::Sensors(on) => Frame::new(code::SENSORS, [u8::from(*on)]),
            Self::Read(Key(Shelf::Gauge, id)) => Frame::new(code::READ_GAUGE, [id.0]),
            Self::Read(Key(Shelf::Page, id)) => Frame::new(code::READ_PAGE, [id.0]),
            Self::Read(Key(_, id)) => Frame::new(code::READ_LAYOUT, [id.0]),
            Self::ReadPages => Frame::new(code::READ_PAGE, []),
            Self::Service(service) => service.frame(),
            Self::CountPixels => Frame::new(code::COUNT_PIXELS, []),
            Self::ReadConfiguration(name) => Frame::new(code::READ_CONFIGURATION, name.bytes()),
            Self::RenameConfiguration { old, new, password } => Frame::new(
                code::RENAME_CONFIGURATION,
                [old.bytes(), new.bytes(), password.to_be_bytes().into()].concat(),
            ),
            Self::DeleteLeastUsed => Frame::new(code::DELETE_LEAST_USED, []),
            Self::CountConfigurations => Frame::new(code::COUNT_CONFIGURATIONS, []),
        }
    }
}
