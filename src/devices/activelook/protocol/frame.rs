//! `FF`, a command, a format, a length, a query id, data, and `AA`.

use crate::devices::Packet;
use crate::devices::bytes::Bytes;

const START: u8 = 0xFF;
const END: u8 = 0xAA;
/// In the format byte, beside the length of the query id.
const LONG: u8 = 0x10;
/// Answers are longer than commands may be, as when they list every image.
const MAX_BYTES: usize = 2048;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    pub command: u8,
    /// Up to 15 bytes, which the answer repeats.
    pub query: Vec<u8>,
    pub data: Vec<u8>,
}

impl Frame {
    pub fn new(command: u8, data: impl Into<Vec<u8>>) -> Self {
        Self { command, query: Vec::new(), data: data.into() }
    }

    pub fn bytes(&self) -> Packet {
        let (short, format) = (5 + self.query.len() + self.data.len(), self.query.len() as u8);
        let head = match u8::try_from(short) {
            Ok(length) => vec![START, self.command, format, length],
            Err(_) => [&[START, self.command, format | LONG][..], &(short as u16 + 1).to_be_bytes()].concat(),
        };
        [head.as_slice(), &self.query, &self.data, &[END]].concat()
    }
}

/// Finds frames in a stream.
#[derive(Debug, Clone, Default)]
pub struct Decoder(Vec<u8>);

impl Decoder {
    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Nothing while more is to come. An error stands for bytes that were passed over.
    pub fn next_frame(&mut self) -> Option<Result<Frame, Corrupt>> {
        let frame = parse(&mut Bytes(&self.0))?;
        let next_start =
            || self.0.iter().skip(1).position(|&byte| byte == START).map_or(self.0.len(), |start| start + 1);
        let length = frame.as_ref().map_or_else(|_| next_start(), |(_, length)| *length);
        self.0.drain(..length);
        Some(frame.map(|(frame, _)| frame))
    }

    /// As [`Self::next_frame`], where the bytes between frames mean something.
    pub fn next_part(&mut self) -> Option<Part> {
        Some(match parse(&mut Bytes(&self.0))? {
            Ok((frame, length)) => {
                self.0.drain(..length);
                Part::Frame(frame)
            }
            Err(Corrupt) => Part::Outside(self.0.remove(0)),
        })
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Part {
    Frame(Frame),
    Outside(u8),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Corrupt;

fn parse(bytes: &mut Bytes) -> Option<Result<(Frame, usize), Corrupt>> {
    if bytes.byte()? != START {
        return Some(Err(Corrupt));
    }
    let [command, format] = bytes.array()?;
    let (length, head) =
        if format & LONG == 0 { (usize::from(bytes.byte()?), 4) } else { (usize::from(bytes.word()?), 5) };
    let query = usize::from(format & 15);
    if format >= 2 * LONG || !(head + query + 1..=MAX_BYTES).contains(&length) {
        return Some(Err(Corrupt));
    }
    let frame =
        Frame { command, query: bytes.take(query)?.into(), data: bytes.take(length - head - query - 1)?.into() };
    Some(if bytes.byte()? == END { Ok((frame, length)) } else { Err(Corrupt) })
}
