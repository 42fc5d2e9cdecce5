//! What the controller's two channels do, now and in each scene.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::art::{DrawingId, Rgba};
use crate::devices::Contents;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    pub channels: [Channel; 2],
    /// By their number, from 1 to 9.
    pub scenes: BTreeMap<u8, [Channel; 2]>,
    pub auto_cycle: bool,
}

/// An effect by the controller's number for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Effect(pub u8);

impl Effect {
    const SOLID: Self = Self(0x19);
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Channel {
    pub on: bool,
    pub effect: Effect,
    pub colour: Rgba,
    pub brightness: u8,
    pub speed: u8,
    pub length: u8,
    pub backwards: bool,
    pub sensitivity: u8,
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            on: true,
            effect: Effect::SOLID,
            colour: Rgba::WHITE,
            brightness: 255,
            speed: 5,
            length: 30,
            backwards: false,
            sensitivity: 8,
        }
    }
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        Vec::new()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut crate::art::font::FontId>) {
        Default::default()
    }

    fn clear(&mut self) {
        *self = Self::default();
    }

    fn forget(&mut self, _: DrawingId) {}
}
