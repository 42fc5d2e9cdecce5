//! From the host to the glasses.

use super::image::{Encoded, Format};
use super::layout::place_bytes;
use super::{
    Drawing, Feature, Firmware, Frame, Grey, Id, Item, Name, Place, Position, Revision, Rotation, Shelf, Step, Upkeep,
};
use crate::devices::Packet;

pub(super) mod code {
    pub const CLEAR: u8 = 0x01;
    pub const BATTERY: u8 = 0x05;
    pub const VERSION: u8 = 0x06;
    pub const SHIFT: u8 = 0x09;
    pub const SETTINGS: u8 = 0x0A;
    pub const RENAME: u8 = 0x0B;
    pub const LUMINANCE: u8 = 0x10;
    pub const GESTURE: u8 = 0x21;
    pub const AUTO_BRIGHTNESS: u8 = 0x22;
    pub const TEXT: u8 = 0x37;
    pub const OLD_IMAGES: u8 = 0x40;
    pub const SHOW_IMAGE: u8 = 0x42;
    pub const OLD_DELETE_IMAGES: u8 = 0x43;
    pub const STREAM: u8 = 0x44;
    pub const OLD_SAVE_BITS: u8 = 0x45;
    pub const SHOW_LAYOUT: u8 = 0x62;
    pub const MOVE_LAYOUT: u8 = 0x65;
    pub const SHOW_GAUGE: u8 = 0x70;
    pub const SHOW_PAGE: u8 = 0x83;
    pub const PLAY: u8 = 0x97;
    pub const STOP_PLAYING: u8 = 0x98;
    pub const OLD_OPEN: u8 = 0xA1;
    pub const OLD_READ: u8 = 0xA2;
    pub const OLD_SELECT: u8 = 0xA3;
    pub const OPEN: u8 = 0xD0;
    pub const SELECT: u8 = 0xD2;
    pub const CONFIGURATIONS: u8 = 0xD3;
    pub const DELETE_CONFIGURATION: u8 = 0xD5;
    pub const ROOM: u8 = 0xD7;
    pub const ERROR: u8 = 0xE2;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Query {
    Battery,
    Version,
    Settings,
    Configurations,
    Room,
    /// Of the open or selected configuration. 3.6.3 lists only images and fonts.
    List(Shelf),
    /// One of 3.6.3's numbered configurations.
    Numbered(u8),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Request {
    Ask(Query),
    Open {
        name: Name,
        version: u32,
        password: u32,
    },
    Select(Name),
    DeleteConfiguration(Name),
    /// With the numbers of its images, layouts and fonts.
    OpenNumbered {
        number: u8,
        version: u32,
        counts: [u8; 3],
    },
    SelectNumbered(u8),
    /// On 3.6.3 an image gets the next free number, whatever its id.
    Save(Id, Item),
    /// On 3.6.3 all the later images go with one.
    Delete(Shelf, Id),
    Clear,
    Draw(Drawing),
    Upkeep(Upkeep),
    /// For good.
    MoveLayout(Id, Place),
    ShowImage(Id, Position),
    ShowLayout(Id, Vec<u8>),
    ShowPage(Id, Vec<Vec<u8>>),
    ShowGauge(Id, u8),
    /// Holds a [`Step::Animation`].
    Play(Step),
    Text {
        at: Position,
        rotation: Rotation,
        font: Id,
        grey: Grey,
        text: Vec<u8>,
    },
    Stream(Encoded, Position),
    Shift(i8, i8),
    Luminance(Grey),
    Gesture(bool),
    AutoBrightness(bool),
    Rename(Vec<u8>),
}

impl Query {
    pub fn frame(self, firmware: Firmware) -> Frame {
        match self {
            Self::Battery => Frame::new(code::BATTERY, []),
            Self::Version => Frame::new(code::VERSION, []),
            Self::Settings => Frame::new(code::SETTINGS, []),
            Self::Configurations => Frame::new(code::CONFIGURATIONS, []),
            Self::Room => Frame::new(code::ROOM, []),
            Self::List(Shelf::Image) if firmware == Firmware::Three => Frame::new(code::OLD_IMAGES, []),
            Self::List(shelf) => Frame::new(shelf.codes().1, []),
            Self::Numbered(number) => Frame::new(code::OLD_READ, [number]),
        }
    }
}

impl Request {
    /// What glasses must have to be sent it in any form.
    pub fn needs(&self) -> Vec<Feature> {
        match self {
            Self::Open { .. }
            | Self::Select(_)
            | Self::DeleteConfiguration(_)
            | Self::Ask(Query::Configurations | Query::Room) => vec![Feature::NamedConfigurations],
            Self::Ask(Query::List(Shelf::Gauge | Shelf::Layout | Shelf::Page)) => vec![Feature::Lists],
            Self::Save(_, Item::Animation(animation)) if animation.first.format != Format::Nibbles => {
                vec![Feature::Animations, Feature::AnimationFormats]
            }
            Self::Save(_, Item::Animation(_))
            | Self::Ask(Query::List(Shelf::Animation))
            | Self::Delete(Shelf::Animation, _)
            | Self::Play(_) => vec![Feature::Animations],
            Self::Upkeep(upkeep) => upkeep.needs().into_iter().collect(),
            Self::Draw(drawing) => drawing.needs().into_iter().collect(),
            Self::Save(_, Item::Image(image)) => image.format.needs().into_iter().collect(),
            Self::Save(_, Item::Layout(layout)) => layout.steps.iter().filter_map(Step::needs).collect(),
            Self::Stream(image, _) if image.format != Format::Bits => vec![Feature::StreamFormats],
            Self::ShowPage(..) => vec![Feature::ShownPages],
            Self::Rename(_) => vec![Feature::Renaming],
            _ => Vec::new(),
        }
    }

    /// Whether all that it changes is what the screen shows.
    pub const fn draws(&self) -> bool {
        matches!(
            self,
            Self::Clear
                | Self::Draw(_)
                | Self::ShowImage(..)
                | Self::ShowLayout(..)
                | Self::ShowPage(..)
                | Self::ShowGauge(..)
                | Self::Play(_)
                | Self::Text { .. }
                | Self::Stream(..)
        )
    }

    /// In the form that this firmware knows, given that it has what the request [needs](Self::needs).
    pub fn frames(&self, revision: Revision) -> Vec<Frame> {
        let firmware = revision.family();
        let ended =
            |text: &Vec<u8>| text.iter().copied().chain((firmware == Firmware::Four).then_some(0)).collect::<Vec<u8>>();
        let (command, data) = match self {
            Self::Ask(query) => return vec![query.frame(firmware)],
            Self::Save(id, item) => return save(*id, item, revision),
            Self::Stream(image, at) => {
                let format = revision.has(Feature::StreamFormats).then_some(image.format.code());
                return pieces(
                    code::STREAM,
                    [measures(image), at.bytes(), format.into_iter().collect()].concat(),
                    image.chunks(firmware),
                );
            }
            Self::Open { name, version, password } => {
                (code::OPEN, [name.bytes(), version.to_be_bytes().into(), password.to_be_bytes().into()].concat())
            }
            Self::Select(name) => (code::SELECT, name.bytes()),
            Self::DeleteConfiguration(name) => (code::DELETE_CONFIGURATION, name.bytes()),
            Self::OpenNumbered { number, version, counts } => {
                (code::OLD_OPEN, [&[*number][..], &version.to_be_bytes(), counts].concat())
            }
            Self::SelectNumbered(number) => (code::OLD_SELECT, vec![*number]),
            Self::Delete(Shelf::Image, id) if firmware == Firmware::Three => (code::OLD_DELETE_IMAGES, vec![id.0]),
            Self::Delete(shelf, id) => (shelf.codes().0, vec![id.0]),
            Self::Clear => (code::CLEAR, vec![]),
            Self::Upkeep(upkeep) => return vec![upkeep.frame()],
            Self::Draw(drawing) => return vec![drawing.frame()],
            Self::MoveLayout(id, place) => (code::MOVE_LAYOUT, [vec![id.0], place_bytes(*place)].concat()),
            Self::ShowImage(id, at) => (code::SHOW_IMAGE, [vec![id.0], at.bytes()].concat()),
            Self::ShowLayout(id, text) => (code::SHOW_LAYOUT, [vec![id.0], ended(text)].concat()),
            Self::ShowPage(id, texts) => {
                (code::SHOW_PAGE, [id.0].into_iter().chain(texts.iter().flat_map(ended)).collect())
            }
            Self::ShowGauge(id, percent) => (code::SHOW_GAUGE, vec![id.0, *percent]),
            Self::Play(step) => (code::PLAY, step.bytes().split_off(1)),
            Self::Text { at, rotation, font, grey, text } => {
                (code::TEXT, [at.bytes(), vec![rotation.code(), font.0, grey.get()], ended(text)].concat())
            }
            Self::Shift(x, y) => (code::SHIFT, Position((*x).into(), (*y).into()).bytes()),
            Self::Luminance(level) => (code::LUMINANCE, vec![level.get()]),
            Self::Gesture(on) => (code::GESTURE, vec![(*on).into()]),
            Self::AutoBrightness(on) => (code::AUTO_BRIGHTNESS, vec![(*on).into()]),
            Self::Rename(name) => (code::RENAME, ended(name)),
        };
        vec![Frame::new(command, data)]
    }

    pub fn packets<R: Into<Revision>>(&self, revision: R) -> impl Iterator<Item = Packet> + use<R> {
        self.frames(revision.into()).into_iter().map(|frame| frame.bytes())
    }
}

fn measures(image: &Encoded) -> Vec<u8> {
    [&image.length.to_be_bytes()[..], &image.width.to_be_bytes()].concat()
}

fn pieces<'a>(command: u8, header: Vec<u8>, chunks: impl Iterator<Item = &'a [u8]>) -> Vec<Frame> {
    [Frame::new(command, header)].into_iter().chain(chunks.map(|chunk| Frame::new(command, chunk))).collect()
}

fn save(id: Id, item: &Item, revision: Revision) -> Vec<Frame> {
    let firmware = revision.family();
    let (command, whole) =
        (item.shelf().code(), |bytes: Vec<u8>| vec![Frame::new(item.shelf().code(), [vec![id.0], bytes].concat())]);
    match item {
        Item::Font(font) => pieces(
            command,
            [&[id.0][..], &(font.0.len() as u16).to_be_bytes()].concat(),
            font.0.chunks(firmware.chunk()),
        ),
        Item::Image(image) if revision.has(Feature::ImageFormats) => {
            pieces(command, [vec![id.0], measures(image), vec![image.format.code()]].concat(), image.chunks(firmware))
        }
        Item::Image(image) => {
            let command = if image.format == Format::Bits { code::OLD_SAVE_BITS } else { command };
            let id = revision.has(Feature::ImageIds).then_some(id.0);
            pieces(command, id.into_iter().chain(measures(image)).collect(), image.chunks(firmware))
        }
        Item::Animation(animation) => {
            let (first, data) = (&animation.first, [animation.first.data.as_slice(), &animation.differences].concat());
            let mut header = [vec![id.0], (data.len() as u32).to_be_bytes().into(), measures(first)].concat();
            if revision.has(Feature::AnimationFormats) {
                header.push(first.format.code());
                header.extend((first.data.len() as u32).to_be_bytes());
            }
            pieces(command, header, data.chunks(firmware.chunk()))
        }
        Item::Gauge(gauge) => whole(gauge.bytes()),
        Item::Layout(layout) => whole(layout.bytes()),
        Item::Page(page) => whole(page.bytes(firmware)),
    }
}
