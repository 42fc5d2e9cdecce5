//! An L8 in software, with the quirks of the real firmware. What is not known of that can be set either way.

mod display;
mod memory;

use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use memory::Deletion;

use self::display::Display;
use super::Inventory;
use super::protocol::{
    AppName, Battery, Brightness, Category, Charging, Colour, Decoder, Event, Id, Item, Level, Matrix, Motion,
    Orientation, Patience, Percent, Query, Reading, Request, Response, Sensor, Shelf, Thresholds, Trace, Versions,
};
use super::{PROFILE, SERVICE};
use crate::art::transform::Turn;
use crate::art::{Bitmap, Rgba};
use crate::devices::Named;
use crate::devices::playback::{self, Moment};
use crate::disk::{self, DataFolder};
use crate::link::Peer;
use crate::link::peripheral::Likeness;

const MEMORY: &str = "virtual/l8.ron";

/// When the requests that are not always acknowledged are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Acknowledge {
    #[default]
    Never,
    AtOnce,
    /// Just before the answer to the next request.
    Late,
}

/// How this L8 behaves where real ones differ, or nobody knows.
#[derive(Debug, Clone, Default)]
pub struct Traits {
    pub deletion: Deletion,
    /// How many items of all kinds the memory holds, if fewer than the slots allow.
    pub capacity: Option<usize>,
    /// How many frames it holds, if fewer than the slots allow.
    pub frame_capacity: Option<usize>,
    /// An app's colour is returned as it was stored, and not as the specification has it.
    pub returns_rgb: bool,
    /// These are not answered at all.
    pub mute: Vec<Query>,
    /// Each of these fails once, as any command may.
    pub failing: Vec<Request>,
    /// A ping gets OK, as one client expects, and not PONG.
    pub ping_gets_ok: bool,
    pub acknowledge: Acknowledge,
    /// Sensor reports and a trace come before every answer.
    pub chatty: bool,
    pub start_up_traces: Vec<Trace>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub brightness: Brightness,
    pub orientation: Orientation,
    pub autorotate: bool,
    pub status_leds: bool,
    pub silenced: bool,
    pub thresholds: [Thresholds; 3],
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            brightness: Brightness::High,
            orientation: Orientation::Up,
            autorotate: false,
            status_leds: true,
            silenced: false,
            thresholds: [Thresholds { min: 0, max: u16::MAX }; 3],
        }
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Emulator {
    pub memory: Inventory,
    pub settings: Settings,
    pub super_led: Colour,
    display: Display,
    #[serde(skip)]
    pub traits: Traits,
    /// Switched off, or in its bootloader: it answers nothing until it is connected to afresh.
    #[serde(skip)]
    asleep: bool,
    #[serde(skip)]
    decoder: Decoder,
    #[serde(skip)]
    overdue: Option<Response>,
}

impl Emulator {
    pub fn with(traits: Traits) -> Self {
        Self { traits, ..Self::default() }
    }

    pub(super) fn load(memory: &DataFolder) -> Result<Self, disk::Error> {
        memory.load(MEMORY)
    }

    /// Everything that the L8 sends when it gets a payload.
    fn answer(&mut self, payload: &[u8]) -> Vec<Response> {
        let mut responses: Vec<Response> = self.overdue.take().into_iter().collect();
        if self.traits.chatty {
            let level = Level { raw: 1, percent: Percent::new(1), unasked: true };
            responses.extend([Reading::Ambient(level), Reading::Proximity(level)].map(Response::Reading));
            responses.push(Response::Trace(Trace { severity: 1, code: 0 }));
        }
        match Request::decode(payload) {
            None => responses.extend(payload.first().map(|&command| Response::Error(command))),
            Some(request) if self.fails(&request) => responses.push(Response::Error(request.named_in_error())),
            Some(Request::Ask(query)) if self.traits.mute.contains(&query) => {}
            Some(Request::AskTraces) => {
                responses.extend(self.traits.start_up_traces.iter().copied().map(Response::Trace))
            }
            Some(request) => match (self.obey(&request), request.patience(), self.traits.acknowledge) {
                (None, ..) => responses.push(Response::Error(request.named_in_error())),
                (_, Patience::Farewell, _) | (_, Patience::Optional, Acknowledge::Never) => {}
                (response, Patience::Optional, Acknowledge::Late) => self.overdue = response,
                (response, ..) => responses.extend(response),
            },
        }
        responses
    }

    fn fails(&mut self, request: &Request) -> bool {
        self.traits.failing.extract_if(.., |failing| failing == request).next().is_some()
    }

    /// Nothing if the request is refused.
    fn obey(&mut self, request: &Request) -> Option<Response> {
        match request.clone() {
            Request::Ping if !self.traits.ping_gets_ok => return Some(Response::Pong),
            Request::Ping | Request::AskTraces => {}
            Request::Ask(query) => return Some(Response::Reading(self.reading(query))),
            Request::Store(item) => {
                let shelf = item.shelf();
                let slot = self.memory.put(item, &self.traits)?;
                if shelf != Shelf::Apps {
                    return Some(Response::Stored(shelf, slot));
                }
            }
            Request::Read(shelf, slot) => {
                return Some(Response::Item(match self.memory.get(shelf, slot)? {
                    Item::App(app) if self.traits.returns_rgb => Item::App(app.swapped()),
                    item => item.clone(),
                }));
            }
            Request::ReadAppBriefly(slot) => {
                let (_, app) = self.memory.apps().find(|&(at, _)| at == slot)?;
                return Some(Response::AppInBrief { name: app.name.clone(), enabled: app.enabled });
            }
            Request::Count(shelf) => return Some(Response::Count(shelf, self.memory.count(shelf) as u8)),
            Request::Delete(shelf, slot) => self.memory.delete(shelf, slot, self.traits.deletion)?,
            Request::EraseMemory => (self.memory, self.settings) = Default::default(),
            Request::SetLed(led, colour) => {
                let mut matrix = self.grab();
                matrix.set(led, colour);
                self.display.draw(matrix);
            }
            Request::SetMatrix(matrix) => self.display.draw(matrix),
            Request::MatrixOff => self.display.draw(Matrix::default()),
            Request::SetSuperLed(colour) => self.super_led = colour,
            Request::ShowL8y(slot) => {
                let Item::L8y(matrix) = self.memory.get(Shelf::L8ies, slot)? else { return None };
                self.display.draw(matrix.clone());
            }
            Request::Play { animation, looped } => {
                let (_, steps) = self.memory.animations().find(|&(at, _)| at == animation)?;
                let steps = Some(self.memory.film(steps).0).filter(|steps| !steps.is_empty())?;
                self.display = Display::Animation { steps, looped };
            }
            Request::StopAnimation if matches!(self.display, Display::Animation { .. }) => {
                self.display = Display::default()
            }
            Request::StopApp if matches!(self.display, Display::Text(_) | Display::App(_)) => {
                self.display = Display::default()
            }
            Request::StopAnimation | Request::StopApp => {}
            Request::Character(character) => self.display.draw(display::character(character)),
            Request::Text(text) => self.display = Display::Text(text),
            Request::RunApp(app) => self.display = Display::App(app),
            Request::EnableApp(slot, on) => (self.memory.enable(|at| at == slot, on) > 0).then_some(())?,
            Request::EnableAllApps(on) => drop(self.memory.enable(|_| true, on)),
            Request::Silence(on) => self.settings.silenced = on,
            Request::Notify { app, event, category } => self.notify(&app, event, category),
            Request::SetBrightness(level) => self.settings.brightness = level,
            Request::SetOrientation(orientation) => self.settings.orientation = orientation,
            Request::SetAutorotate(on) => self.settings.autorotate = on,
            Request::SetStatusLeds(on) => self.settings.status_leds = on,
            Request::SetThresholds(sensor, range) => {
                self.settings.thresholds[Sensor::ALL.iter().position(|&s| s == sensor)?] = range
            }
            Request::PowerOff | Request::Bootloader => {
                (self.display, self.super_led, self.settings.silenced) = Default::default();
                self.asleep = true;
            }
        }
        Some(Response::Ok(request.named_in_ok()))
    }

    fn notify(&mut self, sender: &AppName, event: Event, category: Category) {
        let app = self.memory.apps().find(|(_, app)| app.enabled && app.name.matches(sender));
        let call = || (category == Category::IncomingCall).then(display::call);
        if let Some(shown) =
            app.map(|(_, app)| (app.icon.clone(), app.back_light)).or_else(call).filter(|_| !self.settings.silenced)
        {
            let (icon, back_light) = if event == Event::Removed { Default::default() } else { shown };
            (self.display, self.super_led) = (Display::Picture(icon), back_light);
        }
    }

    fn grab(&self) -> Matrix {
        Matrix::of(&self.display.poster())
    }

    /// The sensors read what the specification's examples do.
    fn reading(&self, query: Query) -> Reading {
        let level = |raw: u16, Thresholds { min, max }| {
            let percent = u32::from(raw.saturating_sub(min)) * 100 / u32::from(max.saturating_sub(min)).max(1);
            Level { raw, percent: Percent::new(percent.min(100) as u8), unasked: false }
        };
        let [_, proximity, ambient] = self.settings.thresholds;
        match query {
            Query::Battery => Reading::Battery(Battery { millivolts: 4200, percent: Percent::new(100) }),
            Query::Temperature => Reading::Temperature(299),
            Query::Motion => {
                let orientation = Some(self.settings.orientation);
                Reading::Motion(Motion { axes: [2, 0, -19], face_up: true, orientation, tapped: false, shaking: false })
            }
            Query::Id => Reading::Id(Id(*b"LIGHTLOOM-L8")),
            Query::Ambient => Reading::Ambient(level(16844, ambient)),
            Query::Proximity => Reading::Proximity(level(29482, proximity)),
            Query::Versions => Reading::Versions(Versions([1, 8, 43, 1, 15, 1, 7, 5, 2])),
            Query::Button => Reading::Button(false),
            Query::Noise => Reading::Noise(696),
            Query::UsbVoltage => Reading::UsbVoltage(5100),
            Query::ProcessorTemperature => Reading::ProcessorTemperature(43),
            Query::Charging => Reading::Charging(Some(Charging::Complete)),
            Query::Orientation => Reading::Orientation(Some(self.settings.orientation)),
            Query::Screen => Reading::Screen(self.grab()),
            Query::Thresholds => Reading::Thresholds(self.settings.thresholds),
            Query::Silenced => Reading::Silenced(self.settings.silenced),
        }
    }

    /// A picture as it is seen with the present settings. How much dimmer the lower levels are is a guess.
    fn seen(&self, picture: &Bitmap) -> Bitmap {
        let thirds = 3 - u16::from(self.settings.brightness.code());
        let picture = picture.map(|pixel| Rgba::on_black(pixel).map(|level| (u16::from(level) * thirds / 3) as u8));
        match self.settings.orientation {
            Orientation::Up => picture,
            Orientation::Down => picture.turned(Turn::FlipHorizontal).turned(Turn::FlipVertical),
            Orientation::Right => picture.turned(Turn::Clockwise),
            Orientation::Left => picture.turned(Turn::Anticlockwise),
        }
    }
}

impl Peer for Emulator {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.decoder.push(bytes);
        let mut answers = Vec::new();
        while let Some(payload) = self.decoder.next_payload().filter(|_| !self.asleep) {
            answers.extend(self.answer(&payload).iter().flat_map(Response::frame));
        }
        Ok(answers)
    }
}

impl playback::Emulator for Emulator {
    fn likeness(&self) -> Option<Likeness> {
        Some(Likeness {
            name: "L8 SmartLight".to_owned(),
            // As the maker's SDK looks for it.
            advertised: vec![uuid::Uuid::from_u128(SERVICE.as_u128().swap_bytes())],
            maker_data: None,
            services: vec![(SERVICE, PROFILE.attributes())],
            profile: &PROFILE,
        })
    }

    fn moment(&self, at: Duration) -> Moment {
        let moment = self.display.moment(at);
        Moment { screen: self.seen(&moment.screen), ..moment }
    }

    fn cycle(&self) -> Duration {
        self.display.cycle()
    }

    fn poster(&self) -> Bitmap {
        self.seen(&self.display.poster())
    }

    fn store(&self, memory: &DataFolder) -> Result<(), disk::Error> {
        memory.store(MEMORY, self)
    }
}
