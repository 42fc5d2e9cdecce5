//! Finding Bluetooth LE devices.

use std::fmt;
use std::time::Duration;

use btleplug::api::{BDAddr, Central, CentralEvent, CentralState, Manager as _, Peripheral as _, ScanFilter};
use btleplug::platform::{Adapter, Manager, Peripheral};
use futures::stream::{BoxStream, StreamExt};
use tokio::time::{Instant, timeout, timeout_at};
use uuid::Uuid;

use super::{Error, Watch};

/// How long a device is looked for.
pub const SEARCH_TIME: Duration = Duration::from_secs(5);
/// How long after the first device of a kind others are listened for, when none was named.
const RIVALS_TIME: Duration = Duration::from_millis(1500);
/// How long the system's Bluetooth service may take to answer.
const SERVICE_TIMEOUT: Duration = Duration::from_secs(4);

/// What a device says of itself before it is connected.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Advert {
    pub name: Option<String>,
    /// The hardware address or, where the system hides that, the id it gives instead.
    pub id: String,
    pub services: Vec<Uuid>,
    /// By the maker's id.
    pub maker_data: std::collections::HashMap<u16, Vec<u8>>,
    /// The signal's strength in dBm.
    pub signal: Option<i16>,
}

impl Advert {
    fn answers_to(&self, wanted: &str) -> bool {
        self.id.eq_ignore_ascii_case(wanted)
            || self.name.as_ref().is_some_and(|name| name.to_lowercase() == wanted.to_lowercase())
    }
}

impl fmt::Display for Advert {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "{name} ({})", self.id),
            None => f.write_str(&self.id),
        }
    }
}

/// A device in reach.
#[derive(Debug, Clone)]
pub struct Seen {
    pub advert: Advert,
    pub(super) peripheral: Peripheral,
}

/// A running scan.
pub struct Scan {
    adapter: Adapter,
    events: BoxStream<'static, CentralEvent>,
}

fn unavailable(error: btleplug::Error) -> Error {
    match error {
        btleplug::Error::NoAdapterAvailable => Error::NoAdapter,
        error => Error::NoBluetooth { cause: error.to_string() },
    }
}

impl Scan {
    pub async fn start() -> Result<Self, Error> {
        let starting = async {
            let adapters = Manager::new().await.map_err(unavailable)?.adapters().await.map_err(unavailable)?;
            let none_is_on = if adapters.is_empty() { Error::NoAdapter } else { Error::BluetoothOff };
            for adapter in adapters {
                // Asked first, because starting a scan would switch the adapter on behind the user's back.
                if adapter.adapter_state().await.map_err(unavailable)? != CentralState::PoweredOff {
                    let events = adapter.events().await.map_err(unavailable)?;
                    adapter.start_scan(ScanFilter::default()).await.map_err(unavailable)?;
                    return Ok(Self { adapter, events });
                }
            }
            Err(none_is_on)
        };
        timeout(SERVICE_TIMEOUT, starting)
            .await
            .unwrap_or(Err(Error::NoBluetooth { cause: "it does not answer".to_owned() }))
    }

    /// The next news of a device in reach, or nothing once `deadline` has passed. A device comes up many times.
    pub async fn next(&mut self, deadline: Instant) -> Option<Seen> {
        while Instant::now() < deadline {
            let id = match timeout_at(deadline, self.events.next()).await.ok()?? {
                CentralEvent::DeviceDiscovered(id)
                | CentralEvent::DeviceUpdated(id)
                | CentralEvent::RssiUpdate { id, .. }
                | CentralEvent::ServicesAdvertisement { id, .. }
                | CentralEvent::ManufacturerDataAdvertisement { id, .. } => id,
                _ => continue,
            };
            let looking = async { in_reach(self.adapter.peripheral(&id).await.ok()?).await };
            if let Some(seen) = timeout_at(deadline, looking).await.ok()? {
                return Some(seen);
            }
        }
        None
    }

    /// Everything that has been heard so far.
    async fn heard(&mut self) -> Vec<Seen> {
        let listing = async {
            let known = self.adapter.peripherals().await.unwrap_or_default();
            futures::future::join_all(known.into_iter().map(in_reach)).await.into_iter().flatten().collect()
        };
        timeout(SERVICE_TIMEOUT, listing).await.unwrap_or_default()
    }

    pub async fn stop(self) {
        // The system ends the scan by itself when the program goes, so a failure here harms nobody.
        let _ = timeout(SERVICE_TIMEOUT, self.adapter.stop_scan()).await;
    }
}

/// The system also lists devices that it met long ago. Those have no signal strength.
async fn in_reach(peripheral: Peripheral) -> Option<Seen> {
    let properties = peripheral.properties().await.ok()??;
    if properties.rssi.is_none() && !peripheral.is_connected().await.ok()? {
        return None;
    }
    let id = if properties.address == BDAddr::default() {
        peripheral.id().to_string()
    } else {
        properties.address.to_string()
    };
    let name = properties.local_name.map(|name| name.replace(char::is_control, "").trim().to_owned());
    Some(Seen {
        advert: Advert {
            name,
            id,
            services: properties.services,
            maker_data: properties.manufacturer_data,
            signal: properties.rssi,
        },
        peripheral,
    })
}

/// The one device called `name`, the moment it is heard; or with no name, the only one that `suits`.
/// Gives nothing if none is in reach, and never picks among several.
pub async fn find(name: Option<&str>, suits: impl Fn(&Advert) -> bool, watch: &Watch) -> Result<Option<Seen>, Error> {
    let wanted = |seen: &Seen| name.map_or_else(|| suits(&seen.advert), |name| seen.advert.answers_to(name));
    let mut scan = watch.or_cancelled(Scan::start()).await??;
    let listening = async {
        let deadline = Instant::now() + SEARCH_TIME;
        let first = loop {
            match scan.next(deadline).await {
                Some(seen) if wanted(&seen) => break seen,
                Some(_) => {}
                None => return Vec::new(),
            }
        };
        if name.is_none() {
            tokio::time::sleep(RIVALS_TIME).await;
        }
        let mut found = scan.heard().await;
        found.retain(|other| wanted(other) && other.advert.id != first.advert.id);
        found.push(first);
        found
    };
    let found = watch.or_cancelled(listening).await;
    scan.stop().await;
    let mut found = found?;
    if found.len() > 1 {
        let line = |seen: &Seen| format!("ble:{}  {}", seen.advert.id, seen.advert.name.as_deref().unwrap_or_default());
        let mut candidates: Vec<String> = found.iter().map(line).collect();
        candidates.sort();
        return Err(Error::Several { candidates });
    }
    Ok(found.pop())
}
