//! From frames back to requests, some of which take many.

use super::drawing::text;
use super::image::{Encoded, Format};
use super::layout::read_place;
use super::request::code;
use super::{
    Drawing, Feature, Firmware, Frame, Gauge, Grey, Id, Item, Layout, Name, Page, Position, Query, Request, Rotation,
    Shelf, Step, Upkeep, animation, font,
};
use crate::devices::Named;
use crate::devices::bytes::Bytes;

/// All the glasses' memory.
const MAX_BYTES: usize = 3 * 1024 * 1024;

#[derive(Debug, Clone, Default)]
pub struct Assembler {
    firmware: Firmware,
    /// The command whose data is arriving, what that is for, and what has come.
    arriving: Option<(u8, Awaited, Vec<u8>)>,
}

#[derive(Debug, Clone)]
enum Awaited {
    Font(Id, usize),
    Image(Id, Encoded),
    Stream(Position, Encoded),
    /// With the lengths of its first picture and of the whole.
    Animation(Id, Encoded, usize, usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("command {0:02X} is not one that Lightloom knows")]
    Unknown(u8),
    #[error("command {0:02X} has data that makes no sense")]
    Malformed(u8),
}

impl Assembler {
    pub fn new(firmware: Firmware) -> Self {
        Self { firmware, arriving: None }
    }

    /// Whether an item has begun and not ended.
    pub fn is_waiting(&self) -> bool {
        self.arriving.is_some()
    }

    /// The command of that item.
    pub fn awaited(&self) -> Option<u8> {
        self.arriving.as_ref().map(|(command, ..)| *command)
    }

    /// What glasses must have to know the form of the next frame. Every firmware's forms are taken here.
    pub fn needs(&self, frame: &Frame) -> Option<Feature> {
        if self.awaited() == Some(frame.command) {
            return None;
        }
        match (Shelf::from_code(frame.command), frame.command, frame.data.len()) {
            (Some(Shelf::Image), _, 8..) | (_, code::OLD_SAVE_BITS, 8..) => Some(Feature::ImageFormats),
            (Some(Shelf::Image), _, 7) | (_, code::OLD_SAVE_BITS, 7) => Some(Feature::ImageIds),
            (Some(Shelf::Animation), _, 12..) => Some(Feature::AnimationFormats),
            (_, code::STREAM, 11..) => Some(Feature::StreamFormats),
            _ => None,
        }
    }

    /// Nothing while more frames are needed. Any other command ends the wait for them.
    pub fn take(&mut self, frame: &Frame) -> Result<Option<Request>, Error> {
        let malformed = Error::Malformed(frame.command);
        if let Some((command, awaited, mut data)) =
            self.arriving.take().filter(|(command, ..)| *command == frame.command)
        {
            data.extend(&frame.data);
            let request = awaited.complete(&data);
            if request.is_none() {
                self.arriving =
                    Some(Some((command, awaited, data)).filter(|(.., data)| data.len() <= MAX_BYTES).ok_or(malformed)?);
            }
            return Ok(request);
        }
        let bytes = &mut Bytes(&frame.data);
        let is_long =
            [Shelf::Font.code(), Shelf::Image.code(), Shelf::Animation.code(), code::STREAM, code::OLD_SAVE_BITS]
                .contains(&frame.command);
        if is_long {
            self.arriving = Some((
                frame.command,
                header(frame.command, bytes).filter(|_| bytes.0.is_empty()).ok_or(malformed)?,
                Vec::new(),
            ));
            return Ok(None);
        }
        self.whole(frame.command, bytes).ok_or(malformed)?.ok_or(Error::Unknown(frame.command)).map(Some)
    }

    /// Nothing if it is malformed; an empty request if it is unknown.
    fn whole(&self, command: u8, bytes: &mut Bytes) -> Option<Option<Request>> {
        let texts = |bytes: &Bytes| {
            bytes
                .0
                .strip_suffix(&[0])
                .unwrap_or(bytes.0)
                .split(|&byte| byte == 0)
                .map(<[u8]>::to_vec)
                .collect::<Vec<_>>()
        };
        let shelf =
            |which: fn((u8, u8)) -> u8| Shelf::ALL.iter().copied().find(|shelf| which(shelf.codes()) == command);
        Some(Some(match command {
            code::BATTERY => Request::Ask(Query::Battery),
            code::VERSION => Request::Ask(Query::Version),
            code::SETTINGS => Request::Ask(Query::Settings),
            code::CONFIGURATIONS => Request::Ask(Query::Configurations),
            code::ROOM => Request::Ask(Query::Room),
            code::OLD_IMAGES => Request::Ask(Query::List(Shelf::Image)),
            code::OLD_READ => Request::Ask(Query::Numbered(bytes.byte()?)),
            code::OPEN => Request::Open { name: Name::read(bytes)?, version: bytes.long()?, password: bytes.long()? },
            code::SELECT => Request::Select(Name::read(bytes)?),
            code::DELETE_CONFIGURATION => Request::DeleteConfiguration(Name::read(bytes)?),
            code::OLD_OPEN => {
                Request::OpenNumbered { number: bytes.byte()?, version: bytes.long()?, counts: bytes.array()? }
            }
            code::OLD_SELECT => Request::SelectNumbered(bytes.byte()?),
            code::OLD_DELETE_IMAGES => Request::Delete(Shelf::Image, Id(bytes.byte()?)),
            code::CLEAR => Request::Clear,
            code::MOVE_LAYOUT => Request::MoveLayout(Id(bytes.byte()?), read_place(bytes)?),
            code::SHOW_IMAGE => Request::ShowImage(Id(bytes.byte()?), Position::read(bytes)?),
            code::SHOW_LAYOUT => Request::ShowLayout(Id(bytes.byte()?), text(bytes)),
            code::SHOW_PAGE => Request::ShowPage(Id(bytes.byte()?), texts(bytes)),
            code::SHOW_GAUGE => Request::ShowGauge(Id(bytes.byte()?), bytes.byte()?),
            code::PLAY => Request::Play(Step::read_animation(bytes)?),
            code::TEXT => Request::Text {
                at: Position::read(bytes)?,
                rotation: Rotation::from_code(bytes.byte()?)?,
                font: Id(bytes.byte()?),
                grey: Grey::new(bytes.byte()?),
                text: text(bytes),
            },
            code::SHIFT => Request::Shift(bytes.signed()?.try_into().ok()?, bytes.signed()?.try_into().ok()?),
            code::LUMINANCE => Request::Luminance(Grey::new(bytes.byte()?)),
            code::GESTURE => Request::Gesture(bytes.flag()?),
            code::AUTO_BRIGHTNESS => Request::AutoBrightness(bytes.flag()?),
            code::RENAME => Request::Rename(text(bytes)),
            _ => match (Shelf::from_code(command), shelf(|codes| codes.0), shelf(|codes| codes.1)) {
                (Some(Shelf::Gauge), ..) => Request::Save(Id(bytes.byte()?), Item::Gauge(Gauge::read(bytes)?)),
                (Some(Shelf::Layout), ..) => Request::Save(Id(bytes.byte()?), Item::Layout(Layout::read(bytes)?)),
                (Some(Shelf::Page), ..) => {
                    Request::Save(Id(bytes.byte()?), Item::Page(Page::read(bytes, self.firmware)?))
                }
                (_, Some(shelf), _) => Request::Delete(shelf, Id(bytes.byte()?)),
                (.., Some(shelf)) => Request::Ask(Query::List(shelf)),
                _ => match Drawing::read(command, bytes)? {
                    Some(drawing) => Request::Draw(drawing),
                    None => return Some(Upkeep::read(command, bytes)?.map(Request::Upkeep)),
                },
            },
        }))
    }
}

/// The length of a first frame tells which firmware's form it has. An image with no id gets [`Id::EVERY`].
fn header(command: u8, bytes: &mut Bytes) -> Option<Awaited> {
    let image = |bytes: &mut Bytes, format| {
        Some(Encoded { length: bytes.long()?, width: bytes.word()?, format, data: Vec::new() })
    };
    let with_format = |image: Encoded, bytes: &mut Bytes| {
        let format = bytes.byte().map_or(Some(image.format), Format::from_code)?;
        Some(Encoded { format, ..image }).filter(|image| image.size().is_some())
    };
    Some(match (command, Shelf::from_code(command)) {
        (code::STREAM, _) => {
            let (image, at) = (image(bytes, Format::Bits)?, Position::read(bytes)?);
            Awaited::Stream(at, with_format(image, bytes)?)
        }
        (_, Some(Shelf::Font)) => Awaited::Font(Id(bytes.byte()?), bytes.word()?.into()),
        (_, Some(Shelf::Animation)) => {
            let (id, total) = (Id(bytes.byte()?), bytes.long()? as usize);
            let first = with_format(image(bytes, Format::Nibbles)?, bytes)?;
            let length = bytes.long().unwrap_or(first.length) as usize;
            Awaited::Animation(id, first, Some(length).filter(|&length| length <= total)?, total)
        }
        _ => {
            let id = if bytes.0.len() > 6 { Id(bytes.byte()?) } else { Id::EVERY };
            Awaited::Image(
                id,
                with_format(
                    image(bytes, if command == code::OLD_SAVE_BITS { Format::Bits } else { Format::Nibbles })?,
                    bytes,
                )?,
            )
        }
    })
}

impl Awaited {
    fn complete(&self, data: &[u8]) -> Option<Request> {
        let filled = |image: &Encoded, data: &[u8]| Encoded { data: data.to_vec(), ..image.clone() };
        // Nothing but unpacking it tells where compressed data ends.
        let whole = |image: &Encoded| {
            (image.format.is_compressed() || data.len() >= image.length as usize)
                .then(|| filled(image, data))
                .filter(|image| image.decode().is_some())
        };
        Some(match self {
            Self::Font(id, length) => Request::Save(*id, Item::Font(font::Encoded(data.get(..*length)?.to_vec()))),
            Self::Image(id, image) => Request::Save(*id, Item::Image(whole(image)?)),
            Self::Stream(at, image) => Request::Stream(whole(image)?, *at),
            Self::Animation(id, first, length, total) => {
                let differences = data.get(*length..*total)?.to_vec();
                Request::Save(
                    *id,
                    Item::Animation(animation::Encoded { first: filled(first, &data[..*length]), differences }),
                )
            }
        })
    }
}
