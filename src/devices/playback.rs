//! Watching an emulator's screen over time.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::serving::Entry;
use super::{Error, Packet};
use crate::art::Bitmap;
use crate::disk::{self, DataFolder};
use crate::link::peripheral::{Likeness, Notice};
use crate::link::{Peer, Simulated};

/// A screen, a pixel an LED with levels spread over 0 to 255, and how long it stays.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Moment {
    pub screen: Bitmap,
    /// When it may next change, counted like the time asked for. Nothing if it never will.
    pub until: Option<Duration>,
}

pub trait Emulator: Peer {
    /// The screen some time after the last command.
    fn moment(&self, at: Duration) -> Moment;

    /// How long it takes to show everything once.
    fn cycle(&self) -> Duration;

    /// The one screen that best tells what is playing.
    fn poster(&self) -> Bitmap;

    /// The host has gone, and the next one starts afresh.
    fn hang_up(&mut self) {}

    /// How it appears on Bluetooth, if it has that.
    fn likeness(&self) -> Option<Likeness> {
        None
    }

    /// What it has to notify on Bluetooth, beside its channels.
    fn notices(&mut self) -> Vec<Notice> {
        Vec::new()
    }

    /// What it has been told since it was last asked, if it is served and keeps a log.
    fn log(&mut self) -> Vec<Entry> {
        Vec::new()
    }

    /// How many of the bytes that have come in a stream it takes at once. It may be more than have come.
    fn packet_length(&self, waiting: &[u8]) -> usize {
        waiting.len()
    }

    /// Keeps the device's memory for the next run.
    fn store(&self, memory: &DataFolder) -> Result<(), disk::Error>;
}

/// An emulator of any kind. Copies show the same one.
#[derive(Clone)]
pub struct Playback {
    emulator: Arc<Mutex<dyn Emulator>>,
}

impl Playback {
    pub(super) fn new(emulator: impl Emulator + 'static) -> Self {
        Self::shared(Arc::new(Mutex::new(emulator)))
    }

    pub(super) fn shared(emulator: Arc<Mutex<dyn Emulator>>) -> Self {
        Self { emulator }
    }

    pub(super) fn emulator(&self) -> MutexGuard<'_, dyn Emulator + 'static> {
        self.emulator.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn feed(&self, packets: &[Packet]) -> Result<(), Error> {
        packets.iter().try_for_each(|packet| self.emulator().receive(packet).map(drop).map_err(Error::Emulator))
    }

    pub(super) fn wire(&self) -> Simulated {
        Simulated::new(self.emulator.clone())
    }

    pub(super) fn store(&self, memory: &DataFolder) -> Result<(), disk::Error> {
        self.emulator().store(memory)
    }

    pub fn moment(&self, at: Duration) -> Moment {
        self.emulator().moment(at)
    }

    pub fn poster(&self) -> Bitmap {
        self.emulator().poster()
    }

    /// Each different screen of one cycle, and how long it lasts.
    pub fn film(&self) -> Vec<(Bitmap, Duration)> {
        let (cycle, mut at) = (self.emulator().cycle(), Duration::ZERO);
        let mut film: Vec<(Bitmap, Duration)> = Vec::new();
        loop {
            let Moment { screen, until } = self.moment(at);
            let until = until.unwrap_or(cycle).min(cycle);
            match film.last_mut() {
                Some((last, duration)) if *last == screen => *duration += until - at,
                _ => film.push((screen, until - at)),
            }
            if until == cycle {
                return film;
            }
            at = until;
        }
    }
}

impl fmt::Debug for Playback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Playback").field(&self.poster()).finish()
    }
}

/// How many whole ticks have passed at a time, and when the next is due.
pub(super) fn tick(at: Duration, length: Duration) -> (usize, Duration) {
    let passed = at.as_nanos() / length.as_nanos().max(1);
    (passed as usize, Duration::from_nanos(((passed + 1) * length.as_nanos()) as u64))
}
