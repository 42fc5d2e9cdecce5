//! Glasses in software, with either firmware: their memory, their answers and their flow control.

mod screen;

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use self::screen::Screen;
use super::export::MEMORY;
use super::protocol::{
    Assembler, Configuration, Control, Decoder, Firmware, Frame, Grey, Id, Item, Key, Name, Query, Request, Response,
    Settings, Shelf, Version,
};
use crate::art::Bitmap;
use crate::devices::{Moment, playback};
use crate::disk::{self, DataFolder};
use crate::link::{self, Channel, Peer};

pub const MAX_CONFIGURATIONS: usize = 12;
pub const LOWEST_BATTERY: u8 = 5;
/// The errors that 4.x reports.
const GENERIC: u8 = 1;
const NOT_OPEN: u8 = 2;
const MEMORY_FAULT: u8 = 3;
const UNDECODABLE: u8 = 4;

pub type Items = BTreeMap<Key, Item>;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stored {
    pub version: u32,
    pub password: u32,
    ranks: (u8, u8),
    #[serde(skip)]
    pub items: Items,
    /// The items in hex, while they are on the disk.
    frames: Vec<String>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Emulator {
    firmware: Firmware,
    /// 3.6.3's are named by their numbers.
    pub configurations: BTreeMap<Name, Stored>,
    pub selected: Option<Name>,
    pub settings: Settings,
    pub name: String,
    #[serde(skip)]
    pub traits: Traits,
    #[serde(skip)]
    conversation: Conversation,
    #[serde(skip)]
    screen: Screen,
}

/// How these glasses differ from charged, empty and quick ones.
#[derive(Debug, Clone)]
pub struct Traits {
    pub battery: u8,
    pub memory: usize,
    /// They say stop after every so many frames, and go on when they have been asked so often what they have to say.
    pub pauses: Option<(usize, usize)>,
}

impl Default for Traits {
    fn default() -> Self {
        Self { battery: 100, memory: MEMORY, pauses: None }
    }
}

#[derive(Debug, Clone, Default)]
struct Conversation {
    decoder: Decoder,
    assembler: Option<Assembler>,
    writing: bool,
    frames: usize,
    /// How long a stop still lasts, and how many frames have come during it.
    stopped: Option<(usize, usize)>,
    controls: VecDeque<Control>,
}

fn numbered(number: u8) -> Option<Name> {
    number.to_string().parse().ok()
}

impl Emulator {
    pub fn new(firmware: Firmware) -> Self {
        Self { firmware, settings: Settings { luminance: Grey::new(12), ..Settings::default() }, ..Self::default() }
    }

    fn file(firmware: Firmware) -> String {
        format!("virtual/activelook-{firmware}.ron")
    }

    pub(super) fn load(firmware: Firmware, memory: &DataFolder) -> Result<Self, disk::Error> {
        let mut glasses = memory.load::<Option<Self>>(&Self::file(firmware))?.unwrap_or_else(|| Self::new(firmware));
        for stored in glasses.configurations.values_mut() {
            let (mut decoder, mut assembler) = (Decoder::default(), Assembler::new(Firmware::Four));
            for line in std::mem::take(&mut stored.frames) {
                decoder.push(&link::unhex(&line).unwrap_or_default());
                if let Some(Ok(Some(Request::Save(id, item)))) =
                    decoder.next_frame().and_then(Result::ok).map(|frame| assembler.take(&frame))
                {
                    stored.items.insert(Key(item.shelf(), id), item);
                }
            }
        }
        Ok(glasses)
    }

    /// A new connection starts with nothing open, and nothing half received.
    pub fn reconnect(&mut self) {
        self.conversation = Conversation::default();
    }

    /// Those of the selected configuration.
    pub fn items(&self) -> &Items {
        static NONE: Items = Items::new();
        self.selected.as_ref().and_then(|name| self.configurations.get(name)).map_or(&NONE, |stored| &stored.items)
    }

    fn free(&self) -> usize {
        self.traits.memory.saturating_sub(
            self.configurations.values().flat_map(|stored| stored.items.values()).map(Item::stored_bytes).sum(),
        )
    }

    fn answer(&self, query: Query) -> Response {
        let size = |stored: &Stored| stored.items.values().map(Item::stored_bytes).sum::<usize>() as u32;
        let listed = |(name, stored): (&Name, &Stored)| Configuration {
            name: name.clone(),
            bytes: size(stored),
            version: stored.version,
            used: stored.ranks.0,
            written: stored.ranks.1,
            system: false,
        };
        let entry = |(key, item): (&Key, &Item)| match item {
            Item::Image(image) => (key.1, image.size().map_or(0, |size| size.height as u16), image.width),
            Item::Font(font) => (key.1, font.0.get(1).copied().unwrap_or(0).into(), 0),
            _ => (key.1, 0, 0),
        };
        match query {
            Query::Battery => Response::Battery(self.traits.battery),
            Query::Version => Response::Version(Version {
                firmware: if self.firmware == Firmware::Three { *b"\x03\x06\x03b" } else { *b"\x04\x0C\x00b" },
                serial: [24, 1, 0, 0, 1],
            }),
            Query::Settings => Response::Settings(self.settings),
            Query::Configurations => Response::Configurations(self.configurations.iter().map(listed).collect()),
            Query::Room => Response::Room { total: self.traits.memory as u32, free: self.free() as u32 },
            Query::List(shelf) => {
                Response::List(self.items().iter().filter(|(key, _)| key.0 == shelf).map(entry).collect())
            }
            Query::Numbered(number) => {
                let stored = numbered(number).and_then(|name| self.configurations.get(&name));
                let count =
                    |shelf| stored.map_or(0, |stored| stored.items.keys().filter(|key| key.0 == shelf).count() as u8);
                Response::Numbered {
                    number,
                    version: stored.map_or(0, |stored| stored.version),
                    counts: [Shelf::Image, Shelf::Layout, Shelf::Font].map(count),
                }
            }
        }
    }

    fn open(&mut self, name: Name, version: u32, password: u32) -> Result<(), u8> {
        self.conversation.writing = false;
        let allowed = self
            .configurations
            .get(&name)
            .map_or(self.configurations.len() < MAX_CONFIGURATIONS, |stored| stored.password == password);
        if !allowed || self.traits.battery <= LOWEST_BATTERY {
            return Err(GENERIC);
        }
        let latest = self.configurations.values().map(|stored| stored.ranks.1).max().unwrap_or(0);
        let stored = self.configurations.entry(name.clone()).or_default();
        (stored.version, stored.password, stored.ranks.1) = (version, password, latest.wrapping_add(1));
        (self.selected, self.conversation.writing) = (Some(name), true);
        Ok(())
    }

    fn select(&mut self, name: Name) -> Result<(), u8> {
        let latest = self.configurations.values().map(|stored| stored.ranks.0).max().unwrap_or(0);
        self.configurations.get_mut(&name).ok_or(GENERIC)?.ranks.0 = latest.wrapping_add(1);
        (self.selected, self.conversation.writing) = (Some(name), false);
        Ok(())
    }

    fn writable(&mut self) -> Result<&mut Items, u8> {
        let stored = self
            .selected
            .as_ref()
            .filter(|_| self.conversation.writing)
            .and_then(|name| self.configurations.get_mut(name));
        stored.map(|stored| &mut stored.items).ok_or(NOT_OPEN)
    }

    /// Fails with the number of the error.
    fn obey(&mut self, request: Request) -> Result<Option<Response>, u8> {
        let (old, free) = (self.firmware == Firmware::Three, self.free());
        match request {
            Request::Open { .. }
            | Request::Select(_)
            | Request::DeleteConfiguration(_)
            | Request::ShowPage(..)
            | Request::Play(_)
            | Request::StopPlaying
            | Request::Save(_, Item::Animation(_))
            | Request::Ask(
                Query::Configurations
                | Query::Room
                | Query::List(Shelf::Animation | Shelf::Gauge | Shelf::Layout | Shelf::Page),
            ) if old => return Err(UNDECODABLE),
            Request::Ask(query) => return Ok(Some(self.answer(query))),
            Request::Open { name, version, password } => self.open(name, version, password)?,
            Request::OpenNumbered { number, version, .. } => self.open(numbered(number).ok_or(GENERIC)?, version, 0)?,
            Request::Select(name) => self.select(name)?,
            Request::SelectNumbered(number) => self.select(numbered(number).ok_or(GENERIC)?)?,
            Request::DeleteConfiguration(name) => _ = self.configurations.remove(&name).ok_or(GENERIC)?,
            Request::Save(id, item) => {
                let (items, shelf) = (self.writable()?, item.shelf());
                let id = if id == Id::EVERY { Id(items.keys().filter(|key| key.0 == shelf).count() as u8) } else { id };
                let freed = items.get(&Key(shelf, id)).map_or(0, Item::stored_bytes);
                items.insert(
                    Key(shelf, id),
                    Some(item).filter(|item| item.stored_bytes() <= free + freed).ok_or(MEMORY_FAULT)?,
                );
            }
            Request::Delete(Shelf::Image, from) if old => {
                self.writable()?.retain(|key, _| key.0 != Shelf::Image || key.1 < from)
            }
            Request::Delete(shelf, id) => {
                self.writable()?.retain(|key, _| key.0 != shelf || (key.1 != id && id != Id::EVERY))
            }
            Request::Shift(x, y) => self.settings.shift = (x, y),
            Request::Luminance(level) => self.settings.luminance = level,
            Request::Gesture(on) => self.settings.gesture = on,
            Request::AutoBrightness(on) => self.settings.auto_brightness = on,
            Request::Rename(name) => self.name = String::from_utf8_lossy(&name).into_owned(),
            drawing => {
                let mut screen = std::mem::take(&mut self.screen);
                let drawn = screen.obey(&drawing, self.items(), self.settings.shift);
                self.screen = screen;
                drawn.ok_or(GENERIC)?;
            }
        }
        Ok(None)
    }

    /// The queue has room for a few more frames after they have said stop, and no more.
    fn has_room_in_queue(&mut self) -> bool {
        const SPARE_FRAMES: usize = 3;
        let talk = &mut self.conversation;
        talk.frames += 1;
        match (&mut talk.stopped, self.traits.pauses) {
            (Some((_, late)), _) => *late += 1,
            (None, Some((every, length))) if talk.frames.is_multiple_of(every) => {
                talk.stopped = Some((length, 0));
                talk.controls.push_back(Control::Stop);
            }
            _ => {}
        }
        talk.stopped.is_none_or(|(_, late)| late <= SPARE_FRAMES)
    }

    fn take(&mut self, frame: &Frame) -> Option<Frame> {
        if !self.has_room_in_queue() {
            self.conversation.controls.push_back(Control::Overflow);
            return None;
        }
        let request = self
            .conversation
            .assembler
            .get_or_insert_with(|| Assembler::new(self.firmware))
            .take(frame)
            .or(Err(UNDECODABLE));
        match request.and_then(|request| request.map_or(Ok(None), |request| self.obey(request))) {
            Ok(response) => response.map(|response| response.frame(frame)),
            Err(error) => {
                let old = self.firmware == Firmware::Three;
                self.conversation
                    .controls
                    .extend((error == NOT_OPEN).then_some(Control::NotOpen).or(old.then_some(Control::Corrupt)));
                (!old).then(|| Response::Error { command: frame.command, error, detail: 0 }.frame(frame))
            }
        }
    }
}

impl Peer for Emulator {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.conversation.decoder.push(bytes);
        let mut answers = Vec::new();
        while let Some(frame) = self.conversation.decoder.next_frame() {
            match frame {
                Ok(frame) => answers.extend(self.take(&frame).iter().flat_map(Frame::bytes)),
                Err(_) => {
                    self.conversation.assembler = None;
                    self.conversation.controls.push_back(Control::Corrupt);
                }
            }
        }
        Ok(answers)
    }

    fn has_side_channel(&self) -> bool {
        true
    }

    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        let talk = &mut self.conversation;
        talk.stopped.iter_mut().for_each(|(left, _)| *left = left.saturating_sub(1));
        talk.controls.extend(talk.stopped.take_if(|(left, _)| *left == 0).map(|_| Control::Go));
        talk.controls.pop_front().map(|control| (Channel::Side, vec![control.code()]))
    }
}

impl playback::Emulator for Emulator {
    fn moment(&self, at: Duration) -> Moment {
        self.screen.moment(at)
    }

    fn cycle(&self) -> Duration {
        self.screen.cycle()
    }

    fn poster(&self) -> Bitmap {
        self.screen.moment(Duration::ZERO).screen
    }

    fn store(&self, memory: &DataFolder) -> Result<(), disk::Error> {
        let mut glasses = Self {
            configurations: self.configurations.clone(),
            selected: self.selected.clone(),
            settings: self.settings,
            name: self.name.clone(),
            ..Self::new(self.firmware)
        };
        for stored in glasses.configurations.values_mut() {
            let packets = std::mem::take(&mut stored.items)
                .into_iter()
                .flat_map(|(key, item)| Request::Save(key.1, item).packets(Firmware::Four));
            stored.frames = packets.map(|packet| link::hex(&packet)).collect();
        }
        memory.store(&Self::file(self.firmware), &Some(glasses))
    }
}
