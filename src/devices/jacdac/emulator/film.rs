//! All that a program shows, worked out ahead.

use std::collections::HashMap;
use std::time::Duration;

use crate::art;
use crate::devices::jacdac::machine;
use crate::devices::jacdac::protocol::{Command, Rgb};

/// A program that has not come round after so many pictures or pixels is shown as if it had.
const MOST_PICTURES: usize = 4096;
const MOST_PIXELS: usize = 2_000_000;

#[derive(Debug, Clone, Default)]
pub struct Film {
    pictures: Vec<(Vec<Rgb>, Duration)>,
    /// The picture to which it goes back at its end. Without one, the last stays.
    again_from: Option<usize>,
}

impl Film {
    /// Leaves `pixels` as the program does. 0 repeats is for ever.
    pub fn of(program: &[Command], pixels: &mut [Rgb], repeats: u16) -> Self {
        let (mut film, mut starts) = (Self::default(), HashMap::new());
        let most = MOST_PICTURES.min(MOST_PIXELS / pixels.len().max(1));
        for pass in (0..most).take_while(|&pass| repeats == 0 || pass < repeats.into()) {
            if repeats == 0
                && let Some(start) = starts.insert(pixels.to_vec(), film.pictures.len())
            {
                return Self { again_from: Some(start), ..film };
            } else if pass > 0 && film.pictures.len() >= most {
                break;
            }
            machine::run(program, pixels, |shown, wait| {
                film.pictures.push((shown.to_vec(), Duration::from_millis(wait.max(1).into())))
            });
        }
        Self { again_from: (repeats == 0).then_some(0), ..film }
    }

    /// Adds the next picture of a stream, which goes round as long as its host is there.
    pub fn stream(&mut self, next: Self) {
        if self.pictures.len() + next.pictures.len() > art::Drawing::MAX_FRAMES {
            self.pictures.clear();
        }
        self.pictures.extend(next.pictures);
        self.again_from = (self.pictures.len() > 1).then_some(0);
    }

    pub fn into_pictures(self) -> Vec<Vec<Rgb>> {
        self.pictures.into_iter().map(|(pixels, _)| pixels).collect()
    }

    pub fn length(&self) -> Duration {
        self.pictures.iter().map(|(_, time)| *time).sum()
    }

    /// What is shown at a time, and until when. Nothing once it is over.
    pub fn at(&self, at: Duration) -> Option<(&[Rgb], Duration)> {
        let (lead, cycle) = self.pictures.split_at(self.again_from.unwrap_or(self.pictures.len()));
        let lead_time: Duration = lead.iter().map(|(_, time)| *time).sum();
        let (part, since) = if at < lead_time { (lead, Duration::ZERO) } else { (cycle, lead_time) };
        let (index, start) = art::locate(part.iter().map(|(_, time)| *time), at - since)?;
        Some((&part[index].0, since + start + part[index].1))
    }
}
