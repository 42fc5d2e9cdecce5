//! What travels to a strip: light programs as bytes, the strip's registers, and Jacdac's frames.

mod frame;
mod framing;
mod program;
mod service;

pub use frame::{DeviceId, Frame, Packet};
pub use framing::{Decoder, Framing};
pub use program::{Brush, Command, DARK, MAX_NUMBER, MAX_PROGRAM, Rgb, Verb, decode, encode};
pub use service::{GET_COLOURS, SET_COLOURS, Service, starting};

pub const STRIP_CLASS: u32 = 0x126F_00E0;
pub const RUN: u16 = 0x81;
/// The report that a command or register is not there.
pub const NOT_IMPLEMENTED: u16 = 0x03;

coded! {
    /// By its code. That of one that is only read does not fit a byte, and has a stand-in here.
    Register {
        Intensity = 0x01 => "intensity",
        ActualBrightness = 0xF0 => "actual brightness",
        LightType = 0x80 => "light type",
        Pixels = 0x81 => "pixels",
        Columns = 0x83 => "columns",
        MaxPower = 0x07 => "max power",
        MaxPixels = 0xF1 => "max pixels",
        Repeats = 0x82 => "repeats",
        Variant = 0xF7 => "variant",
    }
}

coded! {
    LightType {
        Ws2812b = 0x00 => "WS2812B",
        Apa102 = 0x10 => "APA102",
        Sk9822 = 0x11 => "SK9822",
    }
}

coded! {
    Variant {
        Strip = 1 => "strip",
        Ring = 2 => "ring",
        Stick = 3 => "stick",
        Jewel = 4 => "jewel",
        Matrix = 5 => "matrix",
    }
}

impl Register {
    const fn address(self) -> u16 {
        match self {
            Self::ActualBrightness => 0x180,
            Self::MaxPixels => 0x181,
            Self::Variant => 0x107,
            _ => self.code() as u16,
        }
    }

    /// The command that reads it on a strip, which is also that of the answer.
    pub const fn get(self) -> u16 {
        service::GET | self.address()
    }

    pub const fn set(self) -> u16 {
        service::SET | self.address()
    }

    pub const fn is_optional(self) -> bool {
        matches!(self, Self::Columns | Self::Variant)
    }

    pub const fn most(self) -> u16 {
        match self {
            Self::Intensity | Self::ActualBrightness | Self::LightType | Self::Variant => u8::MAX as u16,
            _ => u16::MAX,
        }
    }

    pub fn bytes(self, value: u16) -> Vec<u8> {
        value.min(self.most()).to_le_bytes()[..if self.most() == u16::MAX { 2 } else { 1 }].to_vec()
    }

    /// Jacdac lets a value be shorter or longer than its register.
    pub fn read(self, bytes: &[u8]) -> Option<u16> {
        Some(u16::from_le_bytes([*bytes.first()?, bytes.get(1).copied().unwrap_or(0)]) & self.most())
    }

    /// A value as people know it.
    pub fn tell(self, value: u16) -> String {
        let label = match self {
            Self::LightType => LightType::from_code(value as u8).map(LightType::label),
            Self::Variant => Variant::from_code(value as u8).map(Variant::label),
            _ => None,
        };
        label.map_or_else(|| value.to_string(), str::to_owned)
    }
}
