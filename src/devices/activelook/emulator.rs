//! Glasses in software, with any firmware: their memory and their answers.

mod conversation;
mod refusal;
mod screen;
mod served;
mod service;
mod upkeep;

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use conversation::{Traits, Usb};
pub use served::{Sense, Served};

use self::conversation::Conversation;
use self::refusal::Refusal;
use self::screen::Screen;
use super::protocol::{
    self, Assembler, Configuration, Decoder, Firmware, Grey, Id, Item, Key, Name, Query, Request, Response, Revision,
    Settings, Shelf, Version,
};
use crate::art::Bitmap;
use crate::devices::serving::Entry;
use crate::devices::{Moment, playback};
use crate::disk::{self, DataFolder};
use crate::link;
use crate::link::peripheral::{Likeness, Notice};

pub const MAX_CONFIGURATIONS: usize = 12;
pub const LOWEST_BATTERY: u8 = 5;
/// In 3.6.3's command to delete a page.
const OLD_EVERY_PAGE: Id = Id(0x61);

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
    /// The configuration that nobody may change.
    #[serde(skip)]
    system: Option<Name>,
    #[serde(skip)]
    revision: Revision,
    #[serde(skip)]
    pub traits: Traits,
    #[serde(skip)]
    conversation: Conversation,
    #[serde(skip)]
    screen: Screen,
    #[serde(skip)]
    workshop: service::Workshop,
    /// What has not been told yet, while they are served.
    #[serde(skip)]
    log: Option<Vec<Entry>>,
}

impl Emulator {
    pub fn new(revision: impl Into<Revision>) -> Self {
        let revision = revision.into();
        let settings = Settings { luminance: Grey::new(12), ..Settings::default() };
        Self { firmware: revision.family(), revision, settings, ..Self::default() }
    }

    fn file(firmware: Firmware) -> String {
        format!("virtual/activelook-{firmware}.ron")
    }

    pub(super) fn load(firmware: Firmware, memory: &DataFolder) -> Result<Self, disk::Error> {
        let mut glasses = memory.load::<Option<Self>>(&Self::file(firmware))?.unwrap_or_else(|| Self::new(firmware));
        glasses.revision = glasses.firmware.into();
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
        self.screen.hold(protocol::Holding::FlushAll);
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

    const fn version(&self) -> Version {
        Version { firmware: [self.revision.0, self.revision.1, self.revision.2, b'b'], serial: [24, 1, 0, 0, 1] }
    }

    fn answer(&self, query: Query) -> Response {
        let size = |stored: &Stored| stored.items.values().map(Item::stored_bytes).sum::<usize>() as u32;
        let listed = |(name, stored): (&Name, &Stored)| Configuration {
            name: name.clone(),
            bytes: size(stored),
            version: stored.version,
            used: stored.ranks.0,
            written: stored.ranks.1,
            system: self.guard(name).is_err(),
        };
        let entry = |(key, item): (&Key, &Item)| match item {
            Item::Image(image) => (key.1, image.size().map_or(0, |size| size.height as u16), image.width),
            Item::Font(font) => (key.1, font.0.get(1).copied().unwrap_or(0).into(), 0),
            _ => (key.1, 0, 0),
        };
        match query {
            Query::Battery => Response::Battery(self.traits.battery),
            Query::Version => Response::Version(self.version()),
            Query::Settings => Response::Settings(self.settings),
            Query::Configurations => Response::Configurations(self.configurations.iter().map(listed).collect()),
            Query::Room => Response::Room { total: self.traits.memory as u32, free: self.free() as u32 },
            Query::List(shelf) => {
                Response::List(self.items().iter().filter(|(key, _)| key.0 == shelf).map(entry).collect())
            }
            Query::Numbered(number) => {
                let stored = self.configurations.get(&Name::numbered(number));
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

    fn open(&mut self, name: Name, version: u32, password: u32) -> Result<(), Refusal> {
        self.conversation.writing = false;
        self.guard(&name)?;
        match self.configurations.get(&name) {
            _ if self.traits.battery <= LOWEST_BATTERY => return Err(Refusal::LowBattery),
            Some(stored) if stored.password != password => return Err(Refusal::Password(name)),
            None if self.configurations.len() >= MAX_CONFIGURATIONS => return Err(Refusal::TooMany),
            _ => {}
        }
        let latest = self.configurations.values().map(|stored| stored.ranks.1).max().unwrap_or(0);
        let stored = self.configurations.entry(name.clone()).or_default();
        (stored.version, stored.password, stored.ranks.1) = (version, password, latest.wrapping_add(1));
        (self.selected, self.conversation.writing) = (Some(name), true);
        Ok(())
    }

    fn select(&mut self, name: Name) -> Result<(), Refusal> {
        let latest = self.configurations.values().map(|stored| stored.ranks.0).max().unwrap_or(0);
        let stored = self.configurations.get_mut(&name).ok_or_else(|| Refusal::NoConfiguration(name.clone()))?;
        stored.ranks.0 = latest.wrapping_add(1);
        (self.selected, self.conversation.writing) = (Some(name), false);
        Ok(())
    }

    fn writable(&mut self) -> Result<&mut Items, Refusal> {
        let stored = self
            .selected
            .as_ref()
            .filter(|_| self.conversation.writing)
            .and_then(|name| self.configurations.get_mut(name));
        stored.map(|stored| &mut stored.items).ok_or(Refusal::NotOpen)
    }

    fn obey(&mut self, request: Request) -> Result<Option<Response>, Refusal> {
        let (old, free) = (self.firmware == Firmware::Three, self.free());
        match request {
            Request::Ask(query) => return Ok(Some(self.answer(query))),
            Request::Open { name, version, password } => self.open(name, version, password)?,
            Request::OpenNumbered { number, version, .. } => self.open(Name::numbered(number), version, 0)?,
            Request::Select(name) => self.select(name)?,
            Request::SelectNumbered(number) => self.select(Name::numbered(number))?,
            Request::DeleteConfiguration(name) => {
                self.guard(&name)?;
                self.configurations.remove(&name).ok_or(Refusal::NoConfiguration(name))?;
            }
            Request::Upkeep(upkeep) => return self.keep_up(upkeep),
            Request::Save(id, item) => {
                let (items, shelf) = (self.writable()?, item.shelf());
                let id = if id == Id::EVERY { Id(items.keys().filter(|key| key.0 == shelf).count() as u8) } else { id };
                let freed = items.get(&Key(shelf, id)).map_or(0, Item::stored_bytes);
                items.insert(
                    Key(shelf, id),
                    Some(item).filter(|item| item.stored_bytes() <= free + freed).ok_or(Refusal::Full)?,
                );
            }
            Request::Delete(Shelf::Image, from) if old => {
                self.writable()?.retain(|key, _| key.0 != Shelf::Image || key.1 < from)
            }
            Request::Delete(Shelf::Page, OLD_EVERY_PAGE) if old => {
                self.writable()?.retain(|key, _| key.0 != Shelf::Page)
            }
            Request::Delete(shelf, id) => {
                self.writable()?.retain(|key, _| key.0 != shelf || (key.1 != id && id != Id::EVERY))
            }
            Request::MoveLayout(id, place) => {
                let stored = self.selected.as_ref().and_then(|name| self.configurations.get_mut(name));
                match stored.and_then(|stored| stored.items.get_mut(&Key(Shelf::Layout, id))) {
                    Some(Item::Layout(layout)) => layout.at = place,
                    _ => return Err(Refusal::NoItem(Key(Shelf::Layout, id))),
                }
            }
            Request::Shift(x, y) => self.settings.shift = (x, y),
            Request::Luminance(level) => self.settings.luminance = level,
            Request::Gesture(on) => self.settings.gesture = on,
            Request::AutoBrightness(on) => self.settings.auto_brightness = on,
            Request::Rename(name) => self.name = protocol::from_latin(&name),
            drawing => {
                let mut screen = std::mem::take(&mut self.screen);
                let drawn = screen.obey(&drawing, self.items(), self.settings.shift);
                self.screen = screen;
                drawn?;
            }
        }
        Ok(None)
    }
}

impl playback::Emulator for Emulator {
    fn hang_up(&mut self) {
        self.reconnect();
    }

    fn likeness(&self) -> Option<Likeness> {
        Some(self.on_the_air())
    }

    fn notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.conversation.notices)
    }

    fn log(&mut self) -> Vec<Entry> {
        self.log.as_mut().map(std::mem::take).unwrap_or_default()
    }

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
