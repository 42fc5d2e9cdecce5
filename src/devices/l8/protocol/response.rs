//! From the L8 to the host.

use super::items::Travel;
use super::wire::Reader;
use super::{AppName, Item, Query, Reading, Shelf, Slot, Trace, code, frame};
use crate::devices::{Named, Packet};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Response {
    /// With the command that was carried out.
    Ok(u8),
    /// With the command that failed.
    Error(u8),
    Pong,
    /// Where an item was put. A stored app gets a plain OK instead.
    Stored(Shelf, Slot),
    Item(Item),
    AppInBrief {
        name: AppName,
        enabled: bool,
    },
    Count(Shelf, u8),
    Reading(Reading),
    Trace(Trace),
}

impl Response {
    pub fn payload(&self) -> Vec<u8> {
        let answer = |request: u8, data: Vec<u8>| [vec![code::answer(request)], data].concat();
        match self {
            Self::Ok(command) => vec![code::OK, *command],
            Self::Error(command) => vec![code::ERROR, *command],
            Self::Pong => vec![code::PONG],
            Self::Stored(shelf, slot) => answer(shelf.code(), vec![slot.0]),
            Self::Item(item) => answer(item.shelf().read_code(), item.bytes(Travel::FromDevice)),
            Self::AppInBrief { name, enabled } => {
                answer(Shelf::Apps.read_code(), [name.bytes(), vec![(*enabled).into()]].concat())
            }
            Self::Count(shelf, count) => answer(shelf.count_code(), vec![*count]),
            Self::Reading(reading) => {
                let (query, data) = reading.parts();
                answer(query.code(), data)
            }
            Self::Trace(trace) => vec![code::TRACE, trace.severity, trace.code],
        }
    }

    pub fn frame(&self) -> Packet {
        frame(&self.payload())
    }

    /// Bytes left over are allowed, as a later firmware might add fields.
    pub fn decode(payload: &[u8]) -> Option<Self> {
        let reader = &mut Reader(payload);
        Some(match reader.byte()? {
            code::OK => Self::Ok(reader.byte()?),
            code::ERROR => Self::Error(reader.byte()?),
            code::PONG => Self::Pong,
            code::TRACE => Self::Trace(Trace { severity: reader.byte()?, code: reader.byte()? }),
            code => match Query::ALL.iter().find(|query| code::answer(query.code()) == code) {
                Some(&query) => Self::Reading(Reading::read(query, reader)?),
                None => Shelf::ALL.iter().find_map(|&shelf| Self::on_shelf(shelf, code, reader))?,
            },
        })
    }

    fn on_shelf(shelf: Shelf, code: u8, reader: &mut Reader) -> Option<Self> {
        if code == code::answer(shelf.code()) && shelf != Shelf::Apps {
            Some(Self::Stored(shelf, Slot(reader.byte()?)))
        } else if code == code::answer(shelf.count_code()) {
            Some(Self::Count(shelf, reader.byte()?))
        } else if code != code::answer(shelf.read_code()) {
            None
        } else if let Some(item) = Item::read(shelf, &mut Reader(reader.0), Travel::FromDevice) {
            Some(Self::Item(item))
        } else {
            let brief = Self::AppInBrief { name: AppName::read(reader)?, enabled: reader.flag()? };
            (shelf == Shelf::Apps && reader.0.is_empty()).then_some(brief)
        }
    }
}
