//! The open firmware's own ("next-gen") commands, and its answers.

use serde::{Deserialize, Serialize};

use super::Panel;
use super::protocol::Column;
use crate::art::convert::Target;
use crate::art::{Depth, Drawing, Point};

const POWER: u8 = 1;
const STREAMING: u8 = 2;
const STREAM: u8 = 3;
const BLUETOOTH: u8 = 4;
const SPLASH: u8 = 5;
const SAVE: u8 = 6;
const DEFAULTS: u8 = 7;
const OTHER: u8 = 8;

pub(super) const SUCCESS: u8 = 0;
pub(super) const OUT_OF_RANGE: u8 = 0xFF;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Command {
    PowerOff,
    /// The specification calls this a second way to power off.
    Restart,
    /// The specification has on and off the other way round.
    RestartAfterUpload(bool),
    Streaming(bool),
    Stream(Vec<Column>),
    AlwaysOn(bool),
    Name(Name),
    Splash(Splash),
    Save,
    Defaults,
    SplashDelay(Delay),
    Brightness(Level),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("a badge's name takes 1 to {max} bytes, and this one takes {0}", max = Name::MAX_BYTES)]
    Name(usize),
    #[error("a frame of the splash screen lasts {min} to {max} ms, not {0}", min = Delay::MIN, max = u16::MAX)]
    Delay(u32),
    #[error("a splash screen of this width holds {most} frames, and the drawing has {frames}: remove some")]
    Splash { frames: usize, most: usize },
}

coded! {
    Level {
        Dimmest = 0 => "0",
        Dim = 1 => "1",
        Bright = 2 => "2",
        Brightest = 3 => "3",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Name(String);

impl Name {
    const MAX_BYTES: usize = 20;

    pub fn new(name: &str) -> Result<Self, Flaw> {
        if (1..=Self::MAX_BYTES).contains(&name.len()) {
            Ok(Self(name.to_owned()))
        } else {
            Err(Flaw::Name(name.len()))
        }
    }
}

/// In milliseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Delay(u16);

impl Delay {
    pub const MIN: u16 = 10;

    pub fn new(millis: u32) -> Result<Self, Flaw> {
        u16::try_from(millis).ok().filter(|&millis| millis >= Self::MIN).map(Self).ok_or(Flaw::Delay(millis))
    }
}

/// Frames one below the other, as an X bitmap: rows padded to bytes, the lowest bit leftmost.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Splash {
    width: u8,
    height: u8,
    frame_height: u8,
    bits: Vec<u8>,
}

impl Splash {
    const MAX_WIDTH: u8 = 48;
    const MAX_HEIGHT: u8 = 44;
    /// More overflows a counter in the firmware.
    const MAX_BYTES: usize = 254;

    pub fn of(drawing: &Drawing) -> Result<Self, Flaw> {
        let screen = Panel::Standard.screen();
        let fitted = drawing.fitted(Target { key: super::MODEL.key, ..Target::fixed(screen, Depth::Mono) });
        let (frames, pitch) = (fitted.frames.len(), screen.width.div_ceil(8) as i32);
        let most = (Self::MAX_BYTES / pitch as usize).min(Self::MAX_HEIGHT.into()) / screen.height as usize;
        if frames > most {
            return Err(Flaw::Splash { frames, most });
        }
        let rows = fitted.pictures().flat_map(|(frame, _)| (0..screen.height as i32).map(move |y| (frame.clone(), y)));
        let bits = rows.flat_map(|(frame, y)| {
            (0..pitch).map(move |byte| {
                (0..8).filter(|bit| frame.get(Point::new(8 * byte + bit, y)).is_lit()).map(|bit| 1 << bit).sum::<u8>()
            })
        });
        Ok(Self {
            width: screen.width as u8,
            height: (frames as u32 * screen.height) as u8,
            frame_height: screen.height as u8,
            bits: bits.collect(),
        })
    }
}

impl Command {
    pub fn bytes(&self) -> Vec<u8> {
        match self {
            Self::PowerOff => vec![POWER, 0],
            Self::RestartAfterUpload(on) => vec![POWER, 1, (*on).into()],
            Self::Restart => vec![POWER, 2],
            Self::Streaming(on) => vec![STREAMING, (!on).into()],
            Self::Stream(columns) => {
                [STREAM].into_iter().chain(columns.iter().flat_map(|column| column.0.to_le_bytes())).collect()
            }
            Self::AlwaysOn(on) => vec![BLUETOOTH, 0, (*on).into()],
            Self::Name(Name(name)) => [&[BLUETOOTH, 1], name.as_bytes()].concat(),
            Self::Splash(splash) => {
                [&[SPLASH, splash.width, splash.height, splash.frame_height], splash.bits.as_slice()].concat()
            }
            Self::Save => vec![SAVE],
            Self::Defaults => vec![DEFAULTS],
            Self::SplashDelay(Delay(millis)) => [[OTHER, 0], millis.to_le_bytes()].concat(),
            Self::Brightness(level) => vec![OTHER, 1, level.code()],
        }
    }

    /// The command, or the code with which the firmware refuses it.
    pub fn decode(bytes: &[u8]) -> Result<Self, u8> {
        Ok(match *bytes {
            [POWER, 0] => Self::PowerOff,
            [POWER, 1, on] => Self::RestartAfterUpload(on != 0),
            [POWER, 2] => Self::Restart,
            [STREAMING, leave @ (0 | 1)] => Self::Streaming(leave == 0),
            [STREAM, ref words @ ..] => {
                Self::Stream(words.as_chunks().0.iter().map(|&word| Column(u16::from_le_bytes(word))).collect())
            }
            [BLUETOOTH, 0, on] => Self::AlwaysOn(on != 0),
            [BLUETOOTH, 1, ref name @ ..] => {
                Self::Name(Name::new(&String::from_utf8_lossy(name)).or(Err(OUT_OF_RANGE))?)
            }
            [SPLASH, width, ..] if width > Splash::MAX_WIDTH => return Err(OUT_OF_RANGE),
            [SPLASH, _, height, ..] if height > Splash::MAX_HEIGHT => return Err(0xFE),
            [SPLASH, _, _, _, ref bits @ ..] if bits.len() > Splash::MAX_BYTES => return Err(0xFD),
            [SPLASH, width, height, frame_height, ref bits @ ..] => {
                Self::Splash(Splash { width, height, frame_height, bits: bits.to_vec() })
            }
            [SPLASH, ..] => return Err(0xFC),
            [SAVE] => Self::Save,
            [DEFAULTS] => Self::Defaults,
            [OTHER, 0, low, high] => {
                Self::SplashDelay(Delay::new(u16::from_le_bytes([low, high]).into()).or(Err(OUT_OF_RANGE))?)
            }
            [OTHER, 1, level] => Self::Brightness(Level::from_code(level).ok_or(0xFE)?),
            _ => return Err(OUT_OF_RANGE),
        })
    }

    /// The badge goes away without an answer.
    pub const fn is_farewell(&self) -> bool {
        matches!(self, Self::PowerOff | Self::Restart)
    }

    /// What a code other than success means for this command.
    pub fn explain(&self, code: u8) -> String {
        let words = match (self, code) {
            (Self::Splash(_), OUT_OF_RANGE) => "the picture is too wide",
            (Self::Splash(_), 0xFE) => "the picture is too high",
            (Self::Splash(_), 0xFD) => "the picture has too many bytes",
            (Self::Splash(_), 0xFC) => "the picture's pixels are missing",
            (Self::Stream(_), OUT_OF_RANGE) => "it is not in streaming mode",
            (Self::Save, 1) => "its flash memory could not be written",
            (Self::Brightness(_) | Self::SplashDelay(_), 2 | 0xFE) | (_, OUT_OF_RANGE) => "a value is out of range",
            (_, 0xFE) => "a value is missing",
            _ => "its specification does not list this answer",
        };
        format!("{words} (code {code:02X})")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Bitmap, Millis, Rgba};

    #[test]
    fn commands_are_the_bytes_that_the_firmware_reads() {
        let cases = [
            (Command::PowerOff, "0100"),
            (Command::Restart, "0102"),
            (Command::RestartAfterUpload(true), "010101"),
            (Command::Streaming(true), "0200"),
            (Command::Streaming(false), "0201"),
            (Command::Stream(vec![Column(1), Column(0x400)]), "0301000004"),
            (Command::AlwaysOn(true), "040001"),
            (Command::Name(Name::new("Hi").unwrap()), "04014869"),
            (Command::Save, "06"),
            (Command::Defaults, "07"),
            (Command::SplashDelay(Delay::new(300).unwrap()), "08002c01"),
            (Command::Brightness(Level::Brightest), "080103"),
        ];
        for (command, hex) in cases {
            assert_eq!(
                (crate::link::hex(&command.bytes()).as_str(), Command::decode(&command.bytes())),
                (hex, Ok(command))
            );
        }
        assert_eq!(Command::decode(&[8, 1, 4]), Err(0xFE));
    }

    #[test]
    fn a_splash_has_its_lowest_bit_leftmost_and_stays_below_255_bytes() {
        let frame =
            Bitmap::from_fn(Panel::Standard.screen(), |p| if (p.x, p.y) == (9, 0) { Rgba::WHITE } else { Rgba::CLEAR });
        let splash = |frames| {
            Splash::of(&Drawing::animated("", Depth::Mono, vec![(frame.clone(), Millis::DEFAULT); frames]).unwrap())
        };
        let bytes = Command::Splash(splash(3).unwrap()).bytes();
        assert_eq!((&bytes[..7], bytes.len()), (&[5, 44, 33, 11, 0, 2, 0][..], 4 + 198));
        assert_eq!(splash(4), Err(Flaw::Splash { frames: 4, most: 3 }));
    }
}
