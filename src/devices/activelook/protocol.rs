//! The glasses' protocol, for firmware 3.6.3 and 4.x. Everything here is as the device has it: turned by half a circle.

pub mod animation;
mod assembler;
mod complaint;
mod drawing;
pub mod font;
mod frame;
pub mod heatshrink;
pub mod image;
mod layout;
mod request;
mod response;
mod revision;
mod service;
mod upkeep;
mod words;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use assembler::{Assembler, Error as AssemblyError};
pub use complaint::{Command, Complaint, Control, Reason, Receipt};
pub use drawing::{Drawing, Holding, Pattern};
pub use frame::{Decoder, Frame, Part};
pub use layout::{Gauge, Layout, Page, Place, Position, Rotation, Step};
pub use request::{Query, Request};
pub use response::{Configuration, Response, Settings, Version};
pub use revision::{Feature, Lack, Revision};
pub use service::{Counter, Fact, Sensors, Service, Tuning};
pub use upkeep::Upkeep;

/// The name of the configuration that the glasses are made with.
pub const SYSTEM: &str = "ALooK";

use crate::art::{Rgba, Size};

pub const SCREEN: Size = Size::new(304, 256);
/// What fits an advertisement, in bytes.
pub const MAX_GLASSES_NAME: usize = 15;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Firmware {
    /// 3.6.3.
    Three,
    #[default]
    Four,
}

impl Firmware {
    /// The most data in a frame.
    pub const fn chunk(self) -> usize {
        match self {
            Self::Three => 128,
            Self::Four => 512,
        }
    }
}

impl fmt::Display for Firmware {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Three { "3.6.3" } else { "4.x" })
    }
}

/// The number by which the glasses know an item among those of its kind.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Id(pub u8);

impl Id {
    /// In a command that deletes, on 4.x.
    pub const EVERY: Self = Self(0xFF);
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// From 0, which is off, to 15.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Grey(u8);

impl Grey {
    pub const BLACK: Self = Self(0);
    pub const WHITE: Self = Self(15);

    pub const fn new(level: u8) -> Self {
        Self(if level > 15 { 15 } else { level })
    }

    pub const fn get(self) -> u8 {
        self.0
    }

    pub const fn colour(self) -> Rgba {
        Rgba::grey(self.0 * 17)
    }
}

impl TryFrom<u8> for Grey {
    type Error = String;

    fn try_from(level: u8) -> Result<Self, String> {
        if level > 15 { Err(format!("a grey is 0 to 15, not {level}")) } else { Ok(Self(level)) }
    }
}

impl From<Grey> for u8 {
    fn from(grey: Grey) -> Self {
        grey.0
    }
}

coded! {
    /// A kind of item, by the command that saves it on 4.x, and in the order in which they are sent.
    Shelf {
        Font = 0x51 => "font",
        Image = 0x41 => "image",
        Animation = 0x95 => "animation",
        Gauge = 0x71 => "gauge",
        Layout = 0x60 => "layout",
        Page = 0x80 => "page",
    }
}

impl Shelf {
    /// The commands that delete and list.
    const fn codes(self) -> (u8, u8) {
        match self {
            Self::Font => (0x53, 0x50),
            Self::Image => (0x46, 0x47),
            Self::Animation => (0x96, 0x99),
            Self::Gauge => (0x72, 0x73),
            Self::Layout => (0x61, 0x64),
            Self::Page => (0x82, 0x85),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Key(pub Shelf, pub Id);

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, self.1)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Item {
    Font(font::Encoded),
    Image(image::Encoded),
    Animation(animation::Encoded),
    Gauge(Gauge),
    Layout(Layout),
    Page(Page),
}

impl Item {
    pub const fn shelf(&self) -> Shelf {
        match self {
            Self::Font(_) => Shelf::Font,
            Self::Image(_) => Shelf::Image,
            Self::Animation(_) => Shelf::Animation,
            Self::Gauge(_) => Shelf::Gauge,
            Self::Layout(_) => Shelf::Layout,
            Self::Page(_) => Shelf::Page,
        }
    }

    /// About what it takes of the glasses' memory, where pictures are kept unpacked.
    pub fn stored_bytes(&self) -> usize {
        match self {
            Self::Font(font) => font.0.len(),
            Self::Image(image) => image.stored_bytes(),
            Self::Animation(animation) => animation.first.stored_bytes() + animation.differences.len(),
            Self::Gauge(gauge) => gauge.bytes().len(),
            Self::Layout(layout) => layout.bytes().len(),
            Self::Page(page) => page.bytes(Firmware::Four).len(),
        }
    }
}

/// A configuration's name: 1 to 12 bytes.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Name(Vec<u8>);

#[derive(Debug, thiserror::Error)]
#[error("a configuration's name takes 1 to {max} bytes, and this one takes {0}", max = Name::MAX_BYTES)]
pub struct BadName(usize);

impl Name {
    const MAX_BYTES: usize = 12;

    /// 3.6.3 has numbers in place of names.
    pub fn numbered(number: u8) -> Self {
        Self(number.to_string().into_bytes())
    }

    fn bytes(&self) -> Vec<u8> {
        self.0.iter().copied().chain([0]).take(Self::MAX_BYTES).collect()
    }

    fn read(bytes: &mut crate::devices::bytes::Bytes) -> Option<Self> {
        let name: Vec<u8> = (0..Self::MAX_BYTES).map_while(|_| bytes.byte().filter(|&byte| byte != 0)).collect();
        (!name.is_empty()).then_some(Self(name))
    }
}

impl std::str::FromStr for Name {
    type Err = BadName;

    fn from_str(name: &str) -> Result<Self, BadName> {
        let name: String = unicode_normalization::UnicodeNormalization::nfc(name).collect();
        let fits = (1..=Self::MAX_BYTES).contains(&name.len()) && !name.contains('\0');
        fits.then(|| Self(name.as_bytes().into())).ok_or(BadName(name.len()))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.0))
    }
}

/// A text as the glasses take it, a byte a character. Fails with the first character that has no such byte.
pub fn latin(text: &str) -> Result<Vec<u8>, char> {
    crate::art::text::characters(text)
        .map(|character| u8::try_from(character).ok().filter(|&byte| byte != 0).ok_or(character))
        .collect()
}

pub fn from_latin(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}
