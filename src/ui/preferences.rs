//! What the window remembers between runs.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::disk::DataFolder;
use crate::link::Address;

const FILE: &str = "window.ron";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub size: (f32, f32),
    pub light: bool,
    /// Where each kind of device was last sent to, and what that is called, by the kind's key.
    pub devices: BTreeMap<String, (Address, String)>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self { size: (super::SIZE.width, super::SIZE.height), light: false, devices: BTreeMap::new() }
    }
}

impl Preferences {
    /// A file that cannot be read is no loss, and counts as none.
    pub fn load(data: &DataFolder) -> Self {
        data.load(FILE).unwrap_or_default()
    }

    pub fn store(&self, data: &DataFolder) {
        if let Err(error) = data.store(FILE, self) {
            tracing::warn!("{error}");
        }
    }

    pub fn size(&self) -> iced::Size {
        iced::Size::from(self.size).max(super::MIN_SIZE).min(iced::Size::new(8192.0, 8192.0))
    }
}
