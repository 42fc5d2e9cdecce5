//! What the controller's two channels do, now and in each scene.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::Effect;
use super::protocol::{Order, Setting, Status};
use crate::art::font::FontId;
use crate::art::{DrawingId, Rgba};
use crate::devices::{Contents, is_default};

pub const SPEEDS: RangeInclusive<u8> = 1..=10;
pub const LENGTHS: RangeInclusive<u8> = 1..=150;
/// The specification stops at 15, but real units report 16.
pub const SENSITIVITIES: RangeInclusive<u8> = 1..=16;

pub type Lights = [Channel; 2];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    /// What plays after a send. If not set, whatever played before.
    pub lights: Option<Lights>,
    /// How each channel's LEDs take their colours. One that is not set is left as the controller has it.
    #[serde(skip_serializing_if = "is_default")]
    pub orders: [Option<Order>; 2],
    pub scenes: BTreeMap<Scene, Lights>,
    /// Whether it goes through its scenes by itself. If not set, it stays as it was.
    pub auto_cycle: Option<bool>,
}

impl Default for Setup {
    fn default() -> Self {
        Self { lights: Some(Lights::default()), orders: [None; 2], scenes: BTreeMap::new(), auto_cycle: Some(false) }
    }
}

/// By its number, from 1 to 9.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Scene(u8);

impl Scene {
    pub const COUNT: u8 = 9;

    pub fn all() -> impl Iterator<Item = Self> {
        (1..=Self::COUNT).map(Self)
    }
}

impl TryFrom<u8> for Scene {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        Self::all()
            .find(|scene| scene.0 == number)
            .ok_or_else(|| format!("a scene is 1 to {}, not {number}", Self::COUNT))
    }
}

impl From<Scene> for u8 {
    fn from(scene: Scene) -> Self {
        scene.0
    }
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scene {}", self.0)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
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
            effect: Effect::Rainbow,
            colour: Rgba::rgb(255, 136, 0),
            brightness: 255,
            speed: 5,
            length: 30,
            backwards: false,
            sensitivity: 8,
        }
    }
}

impl Channel {
    /// The effect comes before what depends on it, and power last, so that a channel that is off stays so.
    pub fn settings(self) -> [Setting; 8] {
        use Setting::{Backwards, Brightness, Colour, Length, Power, Sensitivity, Speed};
        [
            Setting::Effect(self.effect),
            Colour(self.colour.on_black().channels()),
            Brightness(self.brightness),
            Speed(self.speed),
            Length(self.length),
            Backwards(self.backwards),
            Sensitivity(self.sensitivity),
            Power(self.on),
        ]
    }

    /// Whether a setting makes any difference to its effect.
    pub const fn heeds(self, setting: Setting) -> bool {
        match setting {
            Setting::Power(_) | Setting::Effect(_) | Setting::Order(_) => true,
            Setting::Colour(_) => self.effect.has_colour(),
            Setting::Brightness(_) => !self.effect.follows_music(),
            Setting::Speed(_) => self.effect.has_speed(),
            Setting::Length(_) => self.effect.has_length(),
            Setting::Backwards(_) => self.effect.has_direction(),
            Setting::Sensitivity(_) => self.effect.follows_music(),
        }
    }

    pub fn take(&mut self, setting: Setting) {
        match setting {
            Setting::Power(on) => self.on = on,
            Setting::Effect(effect) => self.effect = effect,
            Setting::Colour([r, g, b]) => self.colour = Rgba::rgb(r, g, b),
            Setting::Brightness(level) => self.brightness = level,
            Setting::Speed(speed) => self.speed = speed,
            Setting::Length(length) => self.length = length,
            Setting::Backwards(backwards) => self.backwards = backwards,
            Setting::Sensitivity(level) => self.sensitivity = level,
            Setting::Order(_) => {}
        }
    }
}

impl Setup {
    /// All that a controller tells. Its scenes cannot be read without playing them.
    pub fn pulled(status: &Status) -> Self {
        let within = |value: u8, range: RangeInclusive<u8>| value.clamp(*range.start(), *range.end());
        let sound = |it: Channel| Channel {
            speed: within(it.speed, SPEEDS),
            length: within(it.length, LENGTHS),
            sensitivity: within(it.sensitivity, SENSITIVITIES),
            ..it
        };
        Self {
            lights: Some(status.lights.map(sound)),
            orders: status.orders.map(Some),
            scenes: BTreeMap::new(),
            auto_cycle: status.auto_cycle,
        }
    }

    /// Only the scenes, so that a send leaves all else as it was.
    pub fn scenes_alone(&self) -> Self {
        Self { lights: None, orders: [None; 2], scenes: self.scenes.clone(), auto_cycle: None }
    }
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        Vec::new()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut FontId>) {
        Default::default()
    }

    fn clear(&mut self) {
        *self = Self::default();
    }

    fn forget(&mut self, _: DrawingId) {}
}
