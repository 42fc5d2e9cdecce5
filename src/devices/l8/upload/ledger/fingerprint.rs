//! Knowing an item again by its content, which is all that stays the same on an L8.

use std::collections::BTreeMap;

use crc::{CRC_64_XZ, Crc};
use serde::{Deserialize, Serialize};

use crate::art::Rgba;
use crate::devices::l8::Inventory;
use crate::devices::l8::export::Work;
use crate::devices::l8::protocol::{App, Matrix};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    fn of_bytes(bytes: &[u8]) -> Self {
        static HASH: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);
        Self(HASH.checksum(bytes))
    }

    pub fn of_frame(matrix: &Matrix) -> Self {
        Self::of_bytes(&matrix.bytes())
    }

    pub fn of_work(work: &Work) -> Self {
        match work {
            Work::L8y(matrix) => Self::of_frame(matrix),
            Work::Animation(film) => {
                let steps = film.0.iter().flat_map(|(matrix, time)| matrix.bytes().into_iter().chain([time.0.get()]));
                Self::of_bytes(&steps.collect::<Vec<_>>())
            }
        }
    }

    /// The same whether the app is on or off, and in whichever order its colour was read.
    pub fn of_app(app: &App) -> Self {
        let [red, green, blue] = Rgba::from(app.back_light).nibbles();
        let colour = vec![red.min(blue), green, red.max(blue)];
        Self::of_bytes(&[app.name.clone().into(), app.icon.bytes(), colour].concat())
    }
}

/// A frame and an L8y of the same picture have one fingerprint, and are different things.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Content {
    Work(Fingerprint),
    Frame(Fingerprint),
    App(Fingerprint),
}

/// How many copies there are of each content.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Census(pub BTreeMap<Content, usize>);

impl Census {
    pub fn of(inventory: &Inventory) -> Self {
        let works = inventory.works().map(|(.., work)| Content::Work(Fingerprint::of_work(&work)));
        let frames = inventory.frames().map(|(_, matrix)| Content::Frame(Fingerprint::of_frame(matrix)));
        let apps = inventory.apps().map(|(_, app)| Content::App(Fingerprint::of_app(app)));
        let mut census = Self::default();
        for content in works.chain(frames).chain(apps) {
            *census.0.entry(content).or_default() += 1;
        }
        census
    }

    pub fn copies(&self, content: Content) -> usize {
        self.0.get(&content).copied().unwrap_or(0)
    }
}
