//! A badge in software: takes an upload in pieces, and plays its messages in turn.

mod modes;

use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use modes::Show;

use super::Setup;
use super::commands::{Command, Delay, Level, Name, OUT_OF_RANGE, SUCCESS, Splash};
use super::protocol::{Brightness, Column, Firmware, MAGIC, Panel, Slot, Timestamp, Upload, pin_packet};
use super::{FACTORY_NAMES, OPEN_SERVICE, PROFILE, SERVICE};
use crate::art::{self, Bitmap};
use crate::devices::Pin;
use crate::devices::playback::{self, Moment};
use crate::disk::{self, DataFolder};
use crate::link::peripheral::Likeness;
use crate::link::{self, Peer};

const MEMORY: &str = "virtual/badge.ron";
const FLASH_TIME: Duration = Duration::from_millis(500);
const MARQUEE_TIME: Duration = Duration::from_millis(100);
/// One LED in so many is lit in the marquee.
const MARQUEE_SPACING: i32 = 4;

#[derive(Debug, Clone, Default)]
pub struct Emulator {
    firmware: Firmware,
    panel: Panel,
    held: Upload,
    /// Its memory as it was stored, until an upload replaces it. `held` lacks some of that if it was for the other panel.
    recalled: Option<String>,
    arriving: Vec<u8>,
    /// The open firmware's v0.1 has no commands, refuses a brightness, and always restarts inside the last write.
    first_release: bool,
    /// What it asks for before each upload. Newer builds ask for 0000 when the PIN is off.
    pub pin: Option<Pin>,
    unlocked: bool,
    pub settings: Settings,
    pub saved: Settings,
    /// The screen, while it is streamed to.
    pub streamed: Option<Vec<Column>>,
    code: Option<u8>,
}

/// The open firmware's, where they are not its defaults.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub name: Option<Name>,
    pub always_on: Option<bool>,
    pub restart_after_upload: Option<bool>,
    pub brightness: Option<Level>,
    pub splash: Option<Splash>,
    pub splash_delay: Option<Delay>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Memory {
    /// In hex.
    upload: String,
    settings: Settings,
    saved: Settings,
}

impl Emulator {
    pub fn new(firmware: Firmware) -> Self {
        Self { firmware, ..Self::default() }
    }

    pub fn first_open_release() -> Self {
        Self { first_release: true, ..Self::new(Firmware::Open) }
    }

    pub(super) fn of(setup: &Setup, memory: Option<&DataFolder>) -> Result<Self, disk::Error> {
        let Memory { upload, settings, saved } =
            memory.map(|memory| memory.load(MEMORY)).transpose()?.unwrap_or_default();
        let held =
            Upload::decode(&link::unhex(&upload).unwrap_or_default(), setup.panel).ok().flatten().unwrap_or_default();
        Ok(Self { panel: setup.panel, held, recalled: Some(upload), settings, saved, ..Self::new(setup.firmware) })
    }

    pub fn held(&self) -> &Upload {
        &self.held
    }

    /// A PIN is good for one connection.
    pub fn reconnect(&mut self) {
        self.unlocked = false;
    }

    fn shows(&self) -> impl Iterator<Item = Show<'_>> + Clone {
        self.held
            .slots()
            .iter()
            .filter(|_| self.streamed.is_none())
            .map(|slot| Show::new(slot, self.firmware, self.panel))
    }

    fn restart(&mut self) {
        (self.settings, self.streamed) = (self.saved.clone(), None);
    }

    /// A restart breaks the connection before the write is acknowledged.
    fn keep(&mut self, upload: Upload) -> io::Result<()> {
        (self.held, self.recalled, self.arriving, self.unlocked) = (upload, None, Vec::new(), false);
        let told_to = self.firmware == Firmware::Open && self.settings.restart_after_upload == Some(true);
        if self.first_release || told_to {
            self.restart();
            return Err(io::ErrorKind::ConnectionReset.into());
        }
        Ok(())
    }

    fn obey(&mut self, command: Command) -> Result<(), u8> {
        match command {
            Command::PowerOff | Command::Restart => self.restart(),
            Command::RestartAfterUpload(on) => self.settings.restart_after_upload = Some(on),
            Command::Streaming(on) => self.streamed = on.then(Vec::new),
            Command::Stream(columns) => *self.streamed.as_mut().ok_or(OUT_OF_RANGE)? = columns,
            Command::AlwaysOn(on) => self.settings.always_on = Some(on),
            Command::Name(name) => self.settings.name = Some(name),
            Command::Splash(splash) => self.settings.splash = Some(splash),
            Command::Save => self.saved = self.settings.clone(),
            Command::Defaults => self.settings = Settings::default(),
            Command::SplashDelay(delay) => self.settings.splash_delay = Some(delay),
            Command::Brightness(level) => self.settings.brightness = Some(level),
        }
        Ok(())
    }
}

impl Peer for Emulator {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        if let Some(pin) = self.pin.filter(|_| !self.unlocked) {
            self.unlocked = bytes == pin_packet(pin);
            return if self.unlocked { Ok(Vec::new()) } else { Err(link::refusal("not permitted")) };
        } else if self.first_release
            && self.arriving.is_empty()
            && !bytes.starts_with(&[MAGIC, &[Brightness::Full.code()]].concat())
        {
            return Err(link::refusal("invalid value"));
        } else if bytes.starts_with(MAGIC) {
            self.arriving.clear();
        } else if self.arriving.is_empty() && !MAGIC.starts_with(bytes) {
            return Ok(Vec::new());
        }
        self.arriving.extend(bytes);
        match Upload::decode(&self.arriving, self.panel) {
            Ok(None) => {}
            Ok(Some(upload)) => self.keep(upload)?,
            Err(error) => {
                self.arriving.clear();
                return Err(link::refusal(error));
            }
        }
        Ok(Vec::new())
    }

    fn has_side_channel(&self) -> bool {
        self.firmware == Firmware::Open && !self.first_release
    }

    fn receive_aside(&mut self, bytes: &[u8]) -> io::Result<()> {
        let command = Command::decode(bytes);
        let answers = !command.as_ref().is_ok_and(Command::is_farewell);
        self.code = Some(command.and_then(|command| self.obey(command)).err().unwrap_or(SUCCESS)).filter(|_| answers);
        Ok(())
    }

    fn speak(&mut self) -> Option<(link::Channel, Vec<u8>)> {
        self.code.take().map(|code| (link::Channel::Side, vec![code]))
    }
}

/// The screen with flash and marquee at their `flashes`th and `crawls`th step.
fn dressed(mut columns: Vec<Column>, slot: &Slot, panel: Panel, flashes: usize, crawls: usize) -> Bitmap {
    if slot.flash && flashes % 2 == 1 {
        columns.fill(Column::DARK);
    }
    if slot.marquee {
        let (last, step) = (panel.screen().rect().last(), (crawls % MARQUEE_SPACING as usize) as i32);
        for (column, x) in columns.iter_mut().zip(0..) {
            let inner = *column;
            // How far along the border an LED is, anticlockwise from the top left.
            *column = Column::from_fn(panel, |y| {
                let along = match (x, y) {
                    (0, _) => y,
                    (_, y) if y == last.y => last.y + x,
                    (x, _) if x == last.x => 2 * last.y + last.x - y,
                    (_, 0) => -x,
                    _ => return inner.is_lit(y),
                };
                (along - step).rem_euclid(MARQUEE_SPACING) == 0
            });
        }
    }
    Column::picture(&columns, panel)
}

impl playback::Emulator for Emulator {
    fn likeness(&self) -> Option<Likeness> {
        let open = self.has_side_channel().then(|| (OPEN_SERVICE, PROFILE.side_attributes()));
        Some(Likeness {
            name: FACTORY_NAMES[0].to_owned(),
            advertised: vec![SERVICE],
            maker_data: None,
            services: [(SERVICE, PROFILE.attributes())].into_iter().chain(open).collect(),
            profile: &PROFILE,
        })
    }

    fn hang_up(&mut self) {
        self.reconnect();
    }

    fn packet_length(&self, _: &[u8]) -> usize {
        super::protocol::PACKET_BYTES
    }

    fn moment(&self, at: Duration) -> Moment {
        let current = art::locate(self.shows().map(|show| show.length()), at);
        let Some((show, start)) = current.and_then(|(index, start)| Some((self.shows().nth(index)?, start))) else {
            let mut columns = self.streamed.clone().unwrap_or_default();
            columns.resize(self.panel.screen().width as usize, Column::DARK);
            return Moment { screen: Column::picture(&columns, self.panel), until: None };
        };
        let (step, next_step) = playback::tick(at - start, show.step_time());
        let ((flashes, next_flash), (crawls, next_crawl)) =
            (playback::tick(at, FLASH_TIME), playback::tick(at, MARQUEE_TIME));
        let moving = self.held.slots().len() > 1 || !show.is_still();
        let changes = [(moving, start + next_step), (show.slot.flash, next_flash), (show.slot.marquee, next_crawl)];
        Moment {
            screen: dressed(show.screen(step), show.slot, self.panel, flashes, crawls),
            until: changes.into_iter().filter_map(|(counts, when)| counts.then_some(when)).min(),
        }
    }

    fn cycle(&self) -> Duration {
        // At least one flash on and off, and the marquee twice round its pattern.
        let dressed = self.held.slots().iter().any(|slot| slot.flash || slot.marquee);
        let once: Duration = self.shows().map(|show| show.length()).sum();
        if dressed && once < 2 * FLASH_TIME {
            once * (2 * FLASH_TIME).div_duration_f64(once).ceil() as u32
        } else {
            once
        }
    }

    fn poster(&self) -> Bitmap {
        self.shows().next().map_or_else(
            || self.moment(Duration::ZERO).screen,
            |show| dressed(show.poster(), show.slot, self.panel, 0, 0),
        )
    }

    fn store(&self, memory: &DataFolder) -> Result<(), disk::Error> {
        memory.store(
            MEMORY,
            &Memory {
                upload: self.recalled.clone().unwrap_or_else(|| link::hex(&self.held.bytes(Timestamp::NONE))),
                settings: self.settings.clone(),
                saved: self.saved.clone(),
            },
        )
    }
}
