//! How frames are told apart in a stream of bytes.

use super::Frame;

const ESCAPE: u8 = 0xFE;
const LITERAL: u8 = 0xF8;
const START: u8 = 0xFC;
const END: u8 = 0xFD;
/// Above any frame, so that noise cannot fill the memory.
const LONGEST: usize = 512;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Framing {
    /// Over TCP: a length byte, then the frame.
    #[default]
    Hub,
    /// Over a serial port: between marks, with log text all around.
    Bridge,
}

impl Framing {
    pub fn wrap(self, frame: &Frame) -> Vec<u8> {
        let bytes = frame.bytes();
        match self {
            Self::Hub => [vec![bytes.len() as u8], bytes].concat(),
            Self::Bridge => {
                let escaped =
                    bytes.into_iter().flat_map(|byte| [Some(byte), (byte == ESCAPE).then_some(LITERAL)]).flatten();
                [ESCAPE, START].into_iter().chain(escaped).chain([ESCAPE, END]).collect()
            }
        }
    }
}

/// Whatever is no sound frame is passed over.
#[derive(Debug, Clone, Default)]
pub struct Decoder {
    pub framing: Framing,
    held: Vec<u8>,
    inside: bool,
    escaped: bool,
}

impl Decoder {
    pub fn new(framing: Framing) -> Self {
        Self { framing, ..Self::default() }
    }

    pub fn push(&mut self, bytes: &[u8]) -> Vec<Frame> {
        match self.framing {
            Framing::Bridge => bytes.iter().filter_map(|&byte| self.unescape(byte)).collect(),
            Framing::Hub => {
                self.held.extend(bytes);
                std::iter::from_fn(|| self.counted()).collect()
            }
        }
    }

    /// The length byte has to agree with the frame's own size. That and the CRC find the way back after noise.
    fn counted(&mut self) -> Option<Frame> {
        while let [length, _, _, size, ..] = self.held[..] {
            let length = usize::from(length);
            if (0..4).contains(&length.wrapping_sub(12 + usize::from(size)))
                && let Some(frame) = Frame::read(self.held.get(1..=length)?)
            {
                self.held.drain(..=length);
                return Some(frame);
            }
            self.held.remove(0);
        }
        None
    }

    fn unescape(&mut self, byte: u8) -> Option<Frame> {
        match (std::mem::replace(&mut self.escaped, byte == ESCAPE), byte) {
            (_, ESCAPE) => {}
            (true, START) => (self.held, self.inside) = (Vec::new(), true),
            (true, END) => return std::mem::take(&mut self.inside).then(|| Frame::read(&self.held)).flatten(),
            (true, LITERAL) if self.held.len() < LONGEST => self.held.push(ESCAPE),
            (false, _) if self.inside && self.held.len() < LONGEST => self.held.push(byte),
            // Among them the marks of lost data.
            _ => self.inside = false,
        }
        None
    }
}
