//! The parameters of the commands that set an L8 up or drive its display.

use serde::{Deserialize, Serialize};

use super::Colour;
use super::framing::MAX_PAYLOAD;
use super::wire::Reader;

coded! {
    /// Right and left are as the specification has them; one client swaps the two.
    Orientation {
        Up = 1 => "Up",
        Down = 2 => "Down",
        Right = 5 => "Right",
        Left = 6 => "Left",
    }
}

coded! {
    Brightness {
        High = 0 => "High",
        Medium = 1 => "Medium",
        Low = 2 => "Low",
    }
}

coded! {
    TextSpeed {
        Fast = 0 => "Fast",
        Medium = 1 => "Medium",
        Slow = 2 => "Slow",
    }
}

coded! {
    ShiftDirection {
        Left = 0 => "Left",
        Right = 1 => "Right",
        Up = 2 => "Up",
        Down = 3 => "Down",
    }
}

coded! {
    Event {
        Added = 0 => "Added",
        Modified = 1 => "Modified",
        Removed = 2 => "Removed",
    }
}

coded! {
    Category {
        Other = 0 => "Other",
        IncomingCall = 1 => "Incoming call",
        MissedCall = 2 => "Missed call",
        VoiceMail = 3 => "Voice mail",
        Social = 4 => "Social",
        Schedule = 5 => "Schedule",
        Email = 6 => "Email",
        News = 7 => "News",
        Health = 8 => "Health",
        Business = 9 => "Business",
        Location = 10 => "Location",
        Entertainment = 11 => "Entertainment",
        Unknown = 255 => "Unknown",
    }
}

coded! {
    LightMode {
        Multicolour = 1 => "Multicolour",
        Tropical = 2 => "Tropical",
        Galaxy = 3 => "Galaxy",
        Aurora = 4 => "Aurora",
    }
}

coded! {
    /// What lights the sensor app up.
    Trigger {
        Proximity = 0 => "Proximity",
        Darkness = 1 => "Darkness",
    }
}

coded! {
    /// A sensor that can be calibrated, by the command that does so.
    Sensor {
        Noise = 0x9F => "Noise",
        Proximity = 0xA0 => "Proximity",
        Ambient = 0xA1 => "Ambient",
    }
}

/// The raw readings that a sensor takes for 0 and 100 percent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Thresholds {
    pub min: u16,
    pub max: u16,
}

impl Thresholds {
    pub(super) fn bytes(self) -> Vec<u8> {
        [self.min.to_be_bytes(), self.max.to_be_bytes()].concat()
    }

    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        Some(Self { min: reader.word()?, max: reader.word()? })
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadText {
    #[error("the L8's own letters are ASCII, which has no {0:?}: send the text as an animation instead")]
    NotAscii(char),
    #[error("the L8 scrolls 1 to {max} characters, not {0}", max = Ascii::MAX_LENGTH)]
    Length(usize),
    #[error("a character is shifted by at most {max} LEDs, not {0}", max = Character::MAX_SHIFT)]
    Shift(u8),
}

fn printable(character: char) -> Result<u8, BadText> {
    (' '..='~').contains(&character).then_some(character as u8).ok_or(BadText::NotAscii(character))
}

/// Text that the firmware has letters and room for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Ascii(String);

impl Ascii {
    /// What a payload has room for beside its command, loop flag, speed and colour.
    pub const MAX_LENGTH: usize = MAX_PAYLOAD - 6;

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Ascii {
    type Error = BadText;

    fn try_from(text: String) -> Result<Self, BadText> {
        text.chars().try_for_each(|character| printable(character).map(drop))?;
        if (1..=Self::MAX_LENGTH).contains(&text.len()) { Ok(Self(text)) } else { Err(BadText::Length(text.len())) }
    }
}

impl From<Ascii> for String {
    fn from(text: Ascii) -> Self {
        text.0
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Text {
    pub text: Ascii,
    pub colour: Colour,
    pub speed: TextSpeed,
    pub looped: bool,
}

/// One letter, moved off its place by some LEDs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Character {
    ascii: u8,
    direction: ShiftDirection,
    shift: u8,
}

impl Character {
    pub const MAX_SHIFT: u8 = 8;
    const DIRECTION_BIT: u8 = 6;

    pub fn new(character: char, direction: ShiftDirection, shift: u8) -> Result<Self, BadText> {
        let ascii = printable(character)?;
        (shift <= Self::MAX_SHIFT).then_some(Self { ascii, direction, shift }).ok_or(BadText::Shift(shift))
    }

    pub fn parts(self) -> (char, ShiftDirection, u8) {
        (self.ascii.into(), self.direction, self.shift)
    }

    pub(super) fn bytes(self) -> Vec<u8> {
        vec![self.ascii, self.direction.code() << Self::DIRECTION_BIT | self.shift]
    }

    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let [ascii, shift] = reader.array()?;
        Self::new(ascii.into(), ShiftDirection::from_code(shift >> Self::DIRECTION_BIT)?, shift & 15).ok()
    }
}

/// From 0 to 100.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Percent(u8);

impl Percent {
    pub const fn new(value: u8) -> Self {
        Self(if value > 100 { 100 } else { value })
    }

    pub const fn get(self) -> u8 {
        self.0
    }
}

/// A program in the L8's firmware.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum NativeApp {
    /// Rolls when shaken.
    Dice(Colour),
    /// Follows the music in the room.
    Party,
    Light {
        mode: LightMode,
        hundredths_a_step: u8,
        inverted_back_light: bool,
    },
    Sensor {
        trigger: Trigger,
        threshold: Percent,
        matrix: Colour,
        back_light: Colour,
    },
}

impl NativeApp {
    const DICE: u8 = 0;
    const PARTY: u8 = 1;
    const LIGHT: u8 = 2;
    const SENSOR: u8 = 3;

    pub(super) fn bytes(self) -> Vec<u8> {
        match self {
            Self::Dice(colour) => [&[Self::DICE], &colour.bgr()[..]].concat(),
            Self::Party => vec![Self::PARTY],
            Self::Light { mode, hundredths_a_step, inverted_back_light } => {
                vec![Self::LIGHT, mode.code(), hundredths_a_step, inverted_back_light.into()]
            }
            Self::Sensor { trigger, threshold, matrix, back_light } => {
                [&[Self::SENSOR], &matrix.bgr()[..], &back_light.bgr(), &[threshold.get(), trigger.code()]].concat()
            }
        }
    }

    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        Some(match reader.byte()? {
            Self::DICE => Self::Dice(reader.bgr()?),
            Self::PARTY => Self::Party,
            Self::LIGHT => Self::Light {
                mode: LightMode::from_code(reader.byte()?)?,
                hundredths_a_step: reader.byte()?,
                inverted_back_light: reader.flag()?,
            },
            Self::SENSOR => Self::Sensor {
                matrix: reader.bgr()?,
                back_light: reader.bgr()?,
                threshold: Percent::new(reader.byte()?),
                trigger: Trigger::from_code(reader.byte()?)?,
            },
            _ => return None,
        })
    }
}
