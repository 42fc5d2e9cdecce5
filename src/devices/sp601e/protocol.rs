//! The controller's commands, and its status, which comes in pieces.

use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Channel, Effect, Lights, Scene};
use crate::art::Rgba;
use crate::devices::bytes::Bytes;

const HEADER: u8 = 0xAA;
const STATUS_HEADER: [u8; 2] = *b"SC";
const TIMER_BYTES: usize = 7;
/// How long a controller is to be left alone after it is told to store a scene.
pub const STORING: Duration = Duration::from_millis(400);

coded! {
    Channels {
        First = 0 => "1",
        Second = 1 => "2",
        Both = 2 => "Both",
    }
}

coded! {
    /// The order in which a strip's LEDs take their colours.
    Order {
        Rgb = 0 => "RGB",
        Rbg = 1 => "RBG",
        Grb = 2 => "GRB",
        Gbr = 3 => "GBR",
        Brg = 4 => "BRG",
        Bgr = 5 => "BGR",
    }
}

impl Channels {
    pub const EACH: [Self; 2] = [Self::First, Self::Second];

    pub const fn indices(self) -> std::ops::Range<usize> {
        match self {
            Self::First => 0..1,
            Self::Second => 1..2,
            Self::Both => 0..2,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Power(bool),
    Effect(Effect),
    Order(Order),
    Brightness(u8),
    Speed(u8),
    Length(u8),
    Colour([u8; 3]),
    Backwards(bool),
    Sensitivity(u8),
}

impl Setting {
    /// Its name, and its command's code and data.
    fn parts(self) -> (&'static str, u8, Vec<u8>) {
        match self {
            Self::Power(on) => ("power", 0x22, vec![on.into()]),
            Self::Effect(effect) => ("effect", 0x23, vec![effect.code()]),
            Self::Order(order) => ("colour order", 0x24, vec![order.code()]),
            Self::Brightness(level) => ("brightness", 0x25, vec![level]),
            Self::Speed(speed) => ("speed", 0x26, vec![speed]),
            Self::Length(length) => ("length", 0x27, vec![length]),
            // The white level is ignored.
            Self::Colour([r, g, b]) => ("colour", 0x29, vec![r, g, b, 0xFF]),
            Self::Backwards(backwards) => ("direction", 0x2A, vec![(!backwards).into()]),
            Self::Sensitivity(level) => ("sensitivity", 0x2B, vec![level]),
        }
    }

    pub fn name(self) -> &'static str {
        self.parts().0
    }
}

/// What it is called over Bluetooth.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Name(String);

impl Name {
    /// The maker's, until it is given one.
    pub fn advertised(&self) -> &str {
        if self.0.is_empty() { "SP601E" } else { &self.0 }
    }
}

impl std::str::FromStr for Name {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let sound = (1..=10).contains(&name.len()) && name.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        sound.then(|| Self(name.to_owned())).ok_or("a name is 1 to 10 plain letters, digits or signs")
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Request {
    Status,
    Rename(Name),
    Set(Channels, Setting),
    /// Keeps what is playing as a scene.
    Store(Scene),
    Recall(Scene),
    AutoCycle(bool),
}

impl Request {
    pub fn bytes(&self) -> Vec<u8> {
        let (code, data) = match self {
            Self::Status => (0x2F, Vec::new()),
            Self::Rename(name) => (0x21, name.0.clone().into_bytes()),
            Self::Set(channels, setting) => (setting.parts().1, [vec![channels.code()], setting.parts().2].concat()),
            Self::Store(scene) => (0x2C, vec![u8::from(*scene) - 1]),
            Self::Recall(scene) => (0x2E, vec![u8::from(*scene) - 1]),
            Self::AutoCycle(on) => (0x30, vec![(*on).into()]),
        };
        [vec![HEADER, code, data.len() as u8], data].concat()
    }

    /// Of the one that some bytes start with, as far as they tell. A stray byte counts as one.
    pub fn length(start: &[u8]) -> usize {
        match start {
            [HEADER, rest @ ..] => 3 + usize::from(rest.get(1).copied().unwrap_or(0)),
            _ => 1,
        }
    }

    pub fn read(packet: &[u8]) -> Option<Self> {
        let [HEADER, code, length, data @ ..] = packet else { return None };
        let scene = |index: u8| Scene::try_from(index.checked_add(1)?).ok();
        let setting = match (code, data.get(..).filter(|data| data.len() == usize::from(*length))?) {
            (0x2F, []) => return Some(Self::Status),
            (0x21, name) => return str::from_utf8(name).ok()?.parse().ok().map(Self::Rename),
            (0x2C, &[index]) => return scene(index).map(Self::Store),
            (0x2E, &[index]) => return scene(index).map(Self::Recall),
            (0x30, &[on]) => return Some(Self::AutoCycle(on != 0)),
            (0x22, &[_, on]) => Setting::Power(on != 0),
            (0x23, &[_, effect]) => Setting::Effect(Effect::from_code(effect)?),
            (0x24, &[_, order]) => Setting::Order(Order::from_code(order)?),
            (0x25, &[_, level]) => Setting::Brightness(level),
            (0x26, &[_, speed]) => Setting::Speed(speed),
            (0x27, &[_, length]) => Setting::Length(length),
            (0x29, &[_, r, g, b, _]) => Setting::Colour([r, g, b]),
            (0x2A, &[_, forwards]) => Setting::Backwards(forwards == 0),
            (0x2B, &[_, level]) => Setting::Sensitivity(level),
            _ => return None,
        };
        Some(Self::Set(Channels::from_code(data[0])?, setting))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Status {
    pub lights: Lights,
    pub orders: [Order; 2],
    /// What their bytes mean is not known.
    pub timers: Vec<[u8; TIMER_BYTES]>,
    /// Early units do not tell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[serde(serialize_with = "write_flag", deserialize_with = "read_flag")]
    pub auto_cycle: Option<bool>,
}

/// In the virtual controller's file, the flag is plain or absent.
fn write_flag<S: Serializer>(flag: &Option<bool>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(*flag == Some(true))
}

fn read_flag<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<bool>, D::Error> {
    bool::deserialize(deserializer).map(Some)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Garbled {
    #[error("a piece of it is missing or out of place")]
    Piece,
    #[error("it is cut short")]
    Short,
    #[error("it names an unknown {0}, {1:02X}")]
    Unknown(&'static str, u8),
}

impl Status {
    /// Each with at most `size` bytes of the message. A controller's have 15.
    pub fn pieces(&self, size: usize) -> Vec<Vec<u8>> {
        let channel = |(it, order): (&Channel, Order)| {
            let [r, g, b] = it.colour.channels();
            [
                it.on.into(),
                it.effect.code(),
                order.code(),
                it.brightness,
                it.speed,
                it.length,
                (!it.backwards).into(),
                r,
                g,
                b,
                it.sensitivity,
            ]
        };
        let rest =
            [&[self.timers.len() as u8], self.timers.as_flattened(), self.auto_cycle.map(u8::from).as_slice()].concat();
        let message: Vec<u8> = self.lights.iter().zip(self.orders).flat_map(channel).chain(rest).collect();
        let piece = |(piece, number): (&[u8], u8)| {
            [&STATUS_HEADER[..], &[number, message.len() as u8, piece.len() as u8], piece].concat()
        };
        message.chunks(size).zip(1..).map(piece).collect()
    }

    fn read(message: &[u8]) -> Result<Self, Garbled> {
        let bytes = &mut Bytes(message);
        let mut channel = || {
            let [on, effect, order, brightness, speed, length, forwards, r, g, b, sensitivity] =
                bytes.array().ok_or(Garbled::Short)?;
            let (effect, colour) =
                (Effect::from_code(effect).ok_or(Garbled::Unknown("effect", effect))?, Rgba::rgb(r, g, b));
            let channel = Channel {
                on: on != 0,
                effect,
                colour,
                brightness,
                speed,
                length,
                backwards: forwards == 0,
                sensitivity,
            };
            Ok((channel, Order::from_code(order).ok_or(Garbled::Unknown("colour order", order))?))
        };
        let (first, second) = (channel()?, channel()?);
        let timers =
            bytes.byte().and_then(|count| (0..count).map(|_| bytes.array()).collect()).ok_or(Garbled::Short)?;
        Ok(Self { lights: [first.0, second.0], orders: [first.1, second.1], timers, auto_cycle: bytes.flag() })
    }

    /// Nothing while pieces are still to come. They may have been split or joined on the way.
    pub fn assemble(received: &[u8]) -> Result<Option<Self>, Garbled> {
        let (bytes, mut message, mut total) = (&mut Bytes(received), Vec::new(), None);
        for expected in 1..=u8::MAX {
            let Some([s, c, number, length, size]) = bytes.array() else { return Ok(None) };
            if [s, c] != STATUS_HEADER || number != expected || *total.get_or_insert(length) != length {
                break;
            }
            let Some(piece) = bytes.take(size.into()) else { return Ok(None) };
            message.extend(piece);
            if message.len() >= length.into() {
                return Self::read(&message[..length.into()]).map(Some);
            }
        }
        Err(Garbled::Piece)
    }
}
