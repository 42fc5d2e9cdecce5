//! This computer as a Bluetooth LE device.

#[cfg(target_os = "linux")]
mod bluez;
#[cfg(not(target_os = "linux"))]
mod lacking;

#[cfg(target_os = "linux")]
pub use bluez::Peripheral;
#[cfg(not(target_os = "linux"))]
pub use lacking::Peripheral;
use tokio::sync::oneshot;
use uuid::Uuid;

use super::ble::Profile;

pub const AVAILABLE: bool = cfg!(target_os = "linux");

/// All that a host sees of a device before it has written to it.
#[derive(Debug, Clone)]
pub struct Likeness {
    pub name: String,
    /// The services that its advertisement names.
    pub advertised: Vec<Uuid>,
    pub maker_data: Option<(u16, Vec<u8>)>,
    pub services: Vec<(Uuid, Vec<Attribute>)>,
    pub profile: &'static Profile,
}

/// A characteristic, and what a host may do with it.
#[derive(Debug, Clone)]
pub struct Attribute {
    pub uuid: Uuid,
    /// Nothing if it cannot be read.
    pub value: Option<Vec<u8>>,
    pub takes_writes: bool,
    pub notifies: bool,
}

impl Attribute {
    pub const fn readable(uuid: Uuid, value: Vec<u8>) -> Self {
        Self { uuid, value: Some(value), takes_writes: false, notifies: false }
    }

    pub const fn notifying(uuid: Uuid) -> Self {
        Self { uuid, value: None, takes_writes: false, notifies: true }
    }

    const fn writable(uuid: Uuid) -> Self {
        Self { uuid, value: None, takes_writes: true, notifies: false }
    }
}

impl Profile {
    /// Those of its main channel.
    pub fn attributes(&self) -> Vec<Attribute> {
        let write = Attribute { notifies: self.notify == Some(self.write), ..Attribute::writable(self.write) };
        let notify = self.notify.filter(|&uuid| uuid != self.write).map(Attribute::notifying);
        let credits = self.credits.iter().flat_map(|it| [it.for_device, it.for_host]).map(Attribute::writable);
        [write].into_iter().chain(notify).chain(credits).collect()
    }

    pub fn side_attributes(&self) -> Vec<Attribute> {
        let both =
            |side: &super::ble::Side| [side.write.map(Attribute::writable), Some(Attribute::notifying(side.notify))];
        self.side.iter().flat_map(both).flatten().collect()
    }
}

/// A new value of a characteristic.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice(pub Uuid, pub Vec<u8>);

pub enum Visit {
    /// The host waits until it is told whether the device takes it.
    Write {
        uuid: Uuid,
        bytes: Vec<u8>,
        taken: oneshot::Sender<bool>,
    },
    Left,
}
