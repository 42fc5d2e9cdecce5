//! A controller in software. Its screen is an impression: a row for each channel.

use std::collections::BTreeMap;
use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio::time::Instant;

use super::protocol::{Name, Order, Request, STORING, Setting, Status};
use super::{Lights, Scene, impression};
use super::{MAKER, PROFILE, SERVICE};
use crate::art::{Bitmap, Size};
use crate::devices::{Moment, playback};
use crate::disk::{self, DataFolder};
use crate::link::Peer;
use crate::link::peripheral::Likeness;

const FILE: &str = "virtual/sp601e.ron";
const TICK: Duration = Duration::from_millis(50);
/// How long each scene of an auto-cycle is shown here.
const TURN: Duration = Duration::from_secs(4);

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Emulator {
    pub status: Status,
    pub scenes: BTreeMap<Scene, Lights>,
    pub name: Name,
    /// The bytes of status in each piece.
    pub piece: usize,
    /// An early unit leaves the auto-cycle out of its status.
    pub early: bool,
    /// How long it is deaf while it stores a scene.
    #[serde(skip)]
    storing: Duration,
    #[serde(skip)]
    stored_at: Option<Instant>,
}

impl Default for Emulator {
    fn default() -> Self {
        let status =
            Status { lights: Lights::default(), orders: [Order::Grb; 2], timers: Vec::new(), auto_cycle: Some(false) };
        Self {
            status,
            scenes: BTreeMap::new(),
            name: Name::default(),
            piece: 15,
            early: false,
            storing: STORING,
            stored_at: None,
        }
    }
}

impl Emulator {
    /// For a preview, which is given all its commands at once.
    pub(super) fn instant() -> Self {
        Self { storing: Duration::ZERO, ..Self::default() }
    }

    pub(super) fn load(memory: &DataFolder) -> Result<Self, disk::Error> {
        memory.load(FILE)
    }

    fn cycling(&self) -> Vec<&Lights> {
        self.scenes.values().filter(|_| self.status.auto_cycle == Some(true)).collect()
    }
}

impl Peer for Emulator {
    /// A write that is no whole command is ignored.
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        if self.stored_at.is_some_and(|at| (at..at + self.storing).contains(&Instant::now())) {
            return Ok(Vec::new());
        }
        self.stored_at = None;
        match Request::read(bytes) {
            Some(Request::Status) => {
                let told = Status { auto_cycle: self.status.auto_cycle.filter(|_| !self.early), ..self.status.clone() };
                return Ok(told.pieces(self.piece.max(1)).concat());
            }
            Some(Request::Rename(name)) => self.name = name,
            Some(Request::Set(channels, Setting::Order(order))) => self.status.orders[channels.indices()].fill(order),
            Some(Request::Set(channels, setting)) => {
                self.status.lights[channels.indices()].iter_mut().for_each(|it| it.take(setting))
            }
            Some(Request::Store(scene)) => {
                self.scenes.insert(scene, self.status.lights);
                self.stored_at = Some(Instant::now());
            }
            Some(Request::Recall(scene)) => {
                self.status.lights = self.scenes.get(&scene).copied().unwrap_or(self.status.lights)
            }
            Some(Request::AutoCycle(on)) => self.status.auto_cycle = Some(on),
            None => {}
        }
        Ok(Vec::new())
    }
}

impl playback::Emulator for Emulator {
    fn likeness(&self) -> Option<Likeness> {
        Some(Likeness {
            name: self.name.advertised().to_owned(),
            advertised: vec![SERVICE],
            maker_data: Some((MAKER, vec![1, 2])),
            services: vec![(SERVICE, PROFILE.attributes())],
            profile: &PROFILE,
        })
    }

    fn packet_length(&self, waiting: &[u8]) -> usize {
        Request::length(waiting)
    }

    fn moment(&self, at: Duration) -> Moment {
        let ((ticks, next), cycling) = (playback::tick(at, TICK), self.cycling());
        let lights =
            playback::tick(at, TURN).0.checked_rem(cycling.len()).map_or(&self.status.lights, |turn| cycling[turn]);
        let seconds = (TICK * ticks as u32).as_secs_f32();
        let screen = Bitmap::from_fn(Size::new(impression::PIXELS, 2), |point| {
            impression::pixel(lights[point.y as usize], point.x, seconds)
        });
        let moves =
            !cycling.is_empty() || lights.iter().any(|channel| channel.on && channel.effect != super::Effect::Solid);
        Moment { screen, until: moves.then_some(next) }
    }

    fn cycle(&self) -> Duration {
        TURN * self.cycling().len().max(1) as u32
    }

    fn poster(&self) -> Bitmap {
        self.moment(TURN / 3).screen
    }

    fn store(&self, memory: &DataFolder) -> Result<(), disk::Error> {
        memory.store(FILE, self)
    }
}
