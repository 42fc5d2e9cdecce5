//! A badge in software: takes an upload in pieces, and plays its messages in turn.

mod modes;

use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use modes::Show;

use super::protocol::{Column, Firmware, MAGIC, SCREEN, Slot, Timestamp, Upload};
use crate::art::{self, Bitmap};
use crate::devices::playback::{self, Moment};
use crate::disk::{self, DataFolder};
use crate::link::{self, Peer};

const MEMORY: &str = "virtual/badge.ron";
const FLASH_TIME: Duration = Duration::from_millis(500);
const MARQUEE_TIME: Duration = Duration::from_millis(100);
/// One LED in so many is lit in the marquee.
const MARQUEE_SPACING: i32 = 4;

#[derive(Debug, Clone)]
pub struct Emulator {
    firmware: Firmware,
    held: Upload,
    arriving: Vec<u8>,
}

#[derive(Default, Serialize, Deserialize)]
struct Memory {
    /// In hex.
    upload: String,
}

impl Emulator {
    pub fn new(firmware: Firmware) -> Self {
        Self { firmware, held: Upload::default(), arriving: Vec::new() }
    }

    pub(super) fn load(firmware: Firmware, memory: &DataFolder) -> Result<Self, disk::Error> {
        let bytes = link::unhex(&memory.load::<Memory>(MEMORY)?.upload).unwrap_or_default();
        Ok(Self { held: Upload::decode(&bytes).ok().flatten().unwrap_or_default(), ..Self::new(firmware) })
    }

    pub fn held(&self) -> &Upload {
        &self.held
    }

    fn shows(&self) -> impl Iterator<Item = Show<'_>> + Clone {
        self.held.slots().iter().map(|slot| Show::new(slot, self.firmware))
    }
}

impl Peer for Emulator {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        if bytes.starts_with(MAGIC) {
            self.arriving.clear();
        }
        self.arriving.extend(bytes);
        match Upload::decode(&self.arriving) {
            Ok(None) => {}
            Ok(Some(upload)) => *self = Self { held: upload, ..Self::new(self.firmware) },
            Err(error) => {
                self.arriving.clear();
                return Err(io::Error::other(error));
            }
        }
        Ok(Vec::new())
    }
}

/// The screen with flash and marquee at their `flashes`th and `crawls`th step.
fn dressed(mut columns: Vec<Column>, slot: &Slot, flashes: usize, crawls: usize) -> Bitmap {
    if slot.flash && flashes % 2 == 1 {
        columns.fill(Column::DARK);
    }
    if slot.marquee {
        let (last, step) = (SCREEN.rect().last(), (crawls % MARQUEE_SPACING as usize) as i32);
        for (column, x) in columns.iter_mut().zip(0..) {
            let inner = *column;
            // How far along the border an LED is, anticlockwise from the top left.
            *column = Column::from_fn(|y| {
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
    Column::picture(&columns)
}

impl playback::Emulator for Emulator {
    fn moment(&self, at: Duration) -> Moment {
        let current = art::locate(self.shows().map(|show| show.length()), at);
        let Some((show, start)) = current.and_then(|(index, start)| Some((self.shows().nth(index)?, start))) else {
            return Moment { screen: Column::picture(&[Column::DARK; SCREEN.width as usize]), until: None };
        };
        let (step, next_step) = playback::tick(at - start, show.step_time());
        let ((flashes, next_flash), (crawls, next_crawl)) =
            (playback::tick(at, FLASH_TIME), playback::tick(at, MARQUEE_TIME));
        let moving = self.held.slots().len() > 1 || !show.is_still();
        let changes = [(moving, start + next_step), (show.slot.flash, next_flash), (show.slot.marquee, next_crawl)];
        Moment {
            screen: dressed(show.screen(step), show.slot, flashes, crawls),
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
        self.shows()
            .next()
            .map_or_else(|| self.moment(Duration::ZERO).screen, |show| dressed(show.poster(), show.slot, 0, 0))
    }

    fn store(&self, memory: &DataFolder) -> Result<(), disk::Error> {
        memory.store(MEMORY, &Memory { upload: link::hex(&self.held.bytes(Timestamp::NONE)) })
    }
}
