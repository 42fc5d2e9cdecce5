//! The two services that lights have on the bus, and the packets that each takes.

use serde::{Deserialize, Serialize};

use super::{Command, Frame, Packet, RUN, Register, STRIP_CLASS, encode};

const LED_CLASS: u32 = 0x1609_D4F0;
/// The LED service's register for all its pixels, as R, G, B.
const COLOURS: u16 = 0x002;
pub(super) const GET: u16 = 0x1000;
pub(super) const SET: u16 = 0x2000;
pub const GET_COLOURS: u16 = GET | COLOURS;
pub const SET_COLOURS: u16 = SET | COLOURS;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Service {
    /// Runs programs by itself.
    #[default]
    Strip,
    /// That of rings and bars. It runs no programs, and keeps the last picture that it was given.
    Led,
}

impl Service {
    pub const ALL: [Self; 2] = [Self::Strip, Self::Led];

    pub const fn class(self) -> u32 {
        match self {
            Self::Strip => STRIP_CLASS,
            Self::Led => LED_CLASS,
        }
    }

    pub const fn label(self) -> &'static str {
        match self {
            Self::Strip => "LED strip",
            Self::Led => "LED",
        }
    }

    fn address(self, register: Register) -> Option<u16> {
        match (self, register) {
            (Self::Led, Register::Pixels) => Some(0x182),
            (Self::Led, Register::Columns) => Some(0x183),
            (Self::Led, Register::LightType | Register::MaxPixels | Register::Repeats) => None,
            _ => Some(register.address()),
        }
    }

    /// The command that reads a register, if the service has it.
    pub fn get(self, register: Register) -> Option<u16> {
        self.address(register).map(|address| GET | address)
    }

    /// The command that writes a register, if the service lets it be written.
    pub fn set(self, register: Register) -> Option<u16> {
        self.address(register).filter(|&address| address < 0x100).map(|address| SET | address)
    }
}

/// The packets, frame by frame, that make a strip run a program so often. `once` is whether its repeats are known to
/// be 1.
///
/// An ended program starts again whenever the repeats are not 1, so any other number written ahead of a program is
/// used up on the one before. It shares the program's frame, or else follows it: whether the first pass has ended by
/// then or not, the passes add up to the number.
pub fn starting(service: u8, program: &[Command], repeats: u16, once: bool) -> Vec<Vec<Packet>> {
    let run = Packet { service, command: RUN, data: encode(program) };
    let set = |repeats| Packet { service, command: Register::Repeats.set(), data: Register::Repeats.bytes(repeats) };
    if once && repeats == 1 {
        return vec![vec![run]];
    }
    let together = vec![set(repeats), run.clone()];
    if Frame::holds(&together) {
        return vec![together];
    }
    let before = (!once).then(|| set(1));
    let after = (repeats != 1).then(|| set(repeats));
    [before, Some(run), after].into_iter().flatten().map(|packet| vec![packet]).collect()
}
