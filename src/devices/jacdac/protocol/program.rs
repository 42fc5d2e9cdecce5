//! Light commands, and their bytes.

use std::fmt;

use crate::devices::bytes::Bytes;

pub type Rgb = [u8; 3];

pub const DARK: Rgb = [0; 3];
/// In bytes: what one packet carries.
pub const MAX_PROGRAM: usize = 236;
pub const MAX_NUMBER: u16 = 0x3FFF;
const SET_ONE: u8 = 0xCF;
const COLOURS: u8 = 0xC0;

coded! {
    /// The commands that take colours.
    Brush {
        SetAll = 0xD0 => "setall",
        Fade = 0xD1 => "fade",
        FadeHsv = 0xD2 => "fadehsv",
    }
}

coded! {
    /// The commands that take numbers, each of which may be left out.
    Verb {
        RotateForward = 0xD3 => "rotfwd",
        RotateBack = 0xD4 => "rotback",
        Show = 0xD5 => "show",
        Range = 0xD6 => "range",
        Mode = 0xD7 => "mode",
        ModeOnce = 0xD8 => "tmpmode",
    }
}

impl Verb {
    pub const fn most_numbers(self) -> usize {
        if matches!(self, Self::Range) { 4 } else { 1 }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Command {
    /// With 1 to 255 colours.
    Paint(Brush, Vec<Rgb>),
    SetOne(u16, Rgb),
    Do(Verb, Vec<u16>),
}

fn number(value: u16) -> impl Iterator<Item = u8> {
    let [high, low] = value.to_be_bytes();
    (value >= 0x80).then_some(0x80 | high).into_iter().chain([low])
}

pub fn encode(commands: &[Command]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for command in commands {
        match command {
            Command::Paint(brush, colours) => {
                let count = colours.len() as u8;
                bytes.extend(if count <= 3 {
                    vec![brush.code(), COLOURS | count]
                } else {
                    vec![brush.code(), COLOURS, count]
                });
                bytes.extend(colours.as_flattened());
            }
            Command::SetOne(index, colour) => bytes.extend([SET_ONE].into_iter().chain(number(*index)).chain(*colour)),
            Command::Do(verb, numbers) => {
                bytes.extend([verb.code()].into_iter().chain(numbers.iter().copied().flat_map(number)))
            }
        }
    }
    bytes
}

/// Fails with the offset of the command that makes no sense.
pub fn decode(program: &[u8]) -> Result<Vec<Command>, usize> {
    fn number(bytes: &mut Bytes) -> Option<u16> {
        match *bytes.0.first()? {
            ..0x80 => bytes.byte().map(u16::from),
            0x80..COLOURS => bytes.word().map(|word| word & MAX_NUMBER),
            _ => None,
        }
    }
    fn command(bytes: &mut Bytes) -> Option<Command> {
        let code = bytes.byte()?;
        if let Some(verb) = Verb::from_code(code) {
            return Some(Command::Do(verb, (0..verb.most_numbers()).map_while(|_| number(bytes)).collect()));
        } else if code == SET_ONE {
            return Some(Command::SetOne(number(bytes)?, bytes.array()?));
        }
        let count = match bytes.byte()? {
            COLOURS => bytes.byte().filter(|&count| count > 0)?,
            short @ 0xC1..=0xC3 => short - COLOURS,
            _ => return None,
        };
        Some(Command::Paint(Brush::from_code(code)?, (0..count).map(|_| bytes.array()).collect::<Option<_>>()?))
    }
    let bytes = &mut Bytes(program);
    std::iter::from_fn(|| {
        (!bytes.0.is_empty()).then(|| program.len() - bytes.0.len()).map(|at| command(bytes).ok_or(at))
    })
    .collect()
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colour = |colour: &Rgb| format!(" #{}", crate::link::hex(colour));
        match self {
            Self::Paint(brush, colours) => write!(f, "{brush}{}", colours.iter().map(colour).collect::<String>()),
            Self::SetOne(index, one) => write!(f, "setone {index}{}", colour(one)),
            Self::Do(verb, numbers) => {
                write!(f, "{verb}{}", numbers.iter().map(|number| format!(" {number}")).collect::<String>())
            }
        }
    }
}
