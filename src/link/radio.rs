//! Finding Bluetooth LE devices.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::time::Duration;

use btleplug::api::{BDAddr, Central, CentralEvent, CentralState, Manager as _, Peripheral as _, ScanFilter};
use btleplug::platform::{Adapter, Manager, Peripheral};
use futures::stream::{BoxStream, StreamExt};
use tokio::time::{Instant, timeout, timeout_at};
use uuid::Uuid;

use super::unavailable::unavailable;
use super::{Error, Obstacle, Watch};

/// How long a device is looked for.
pub const SEARCH_TIME: Duration = Duration::from_secs(5);
/// How long after the first device of a kind others are listened for, unless its address was given.
const RIVALS_TIME: Duration = Duration::from_millis(1500);
/// BlueZ's news of a name is not passed on by btleplug, so everything in reach is looked at this often.
const REVIEW_INTERVAL: Duration = Duration::from_millis(250);
/// How long the system's Bluetooth service may take to answer.
const SERVICE_TIMEOUT: Duration = Duration::from_secs(4);

/// macOS says nothing until the user has answered its question whether the program may use Bluetooth.
const ASKS_THE_USER: bool = cfg!(target_os = "macos");
const ASKING_TIME: Duration = Duration::from_secs(120);

/// What a device says of itself before it is connected.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Advert {
    /// What the system calls it. It comes with the scan response, which may be long after the rest.
    pub name: Option<String>,
    /// What it calls itself. That differs if its owner has renamed it in the system's settings.
    pub own_name: Option<String>,
    /// The hardware address or, where the system hides that, the id it gives instead.
    pub id: String,
    pub services: Vec<Uuid>,
    /// By the maker's id.
    pub maker_data: HashMap<u16, Vec<u8>>,
    /// The signal's strength in dBm.
    pub signal: Option<i16>,
}

impl Advert {
    pub fn is_called(&self, wanted: &str) -> bool {
        self.name.iter().chain(&self.own_name).any(|name| name.to_lowercase() == wanted.to_lowercase())
    }

    fn is_at(&self, address: &str) -> bool {
        self.id.eq_ignore_ascii_case(address)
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

impl Seen {
    /// What it says of itself by now. Nothing if the system has lost sight of it.
    pub(super) async fn latest(&self) -> Option<Advert> {
        let seen = timeout(SERVICE_TIMEOUT, in_reach(self.peripheral.clone())).await.ok()??;
        Some(seen.advert)
    }
}

/// A running scan.
pub struct Scan {
    adapter: Adapter,
    events: BoxStream<'static, CentralEvent>,
    /// What the last review found, and has not been told yet.
    reviewed: Vec<Seen>,
    next_review: Instant,
}

impl Scan {
    pub async fn start() -> Result<Self, Error> {
        let starting = async {
            let manager = Manager::new().await.map_err(unavailable)?;
            let adapters = manager.adapters().await.map_err(unavailable)?;
            let none_is_on = if adapters.is_empty() { Error::NoAdapter } else { Error::BluetoothOff };
            for adapter in adapters {
                // Asked first, because starting a scan would switch the adapter on behind the user's back.
                match adapter.adapter_state().await.map_err(unavailable)? {
                    CentralState::PoweredOff => {}
                    // btleplug tells of a refusal only if it was given before the adapter was asked for.
                    CentralState::Unknown if ASKS_THE_USER => {
                        return Err(manager.adapters().await.map_or_else(unavailable, |_| Error::NoAdapter));
                    }
                    _ => return Self::on(adapter).await.map_err(unavailable),
                }
            }
            Err(none_is_on)
        };
        let (patience, obstacle) =
            if ASKS_THE_USER { (ASKING_TIME, Obstacle::Unanswered) } else { (SERVICE_TIMEOUT, Obstacle::Silent) };
        timeout(patience, starting).await.unwrap_or(Err(Error::NoBluetooth(obstacle)))
    }

    async fn on(adapter: Adapter) -> btleplug::Result<Self> {
        let events = adapter.events().await?;
        adapter.start_scan(ScanFilter::default()).await?;
        Ok(Self { adapter, events, reviewed: Vec::new(), next_review: Instant::now() + REVIEW_INTERVAL })
    }

    /// The next news of a device in reach, or nothing once `deadline` has passed. A device comes up many times.
    pub async fn next(&mut self, deadline: Instant) -> Option<Seen> {
        while Instant::now() < deadline {
            if let Some(seen) = self.reviewed.pop() {
                return Some(seen);
            } else if Instant::now() >= self.next_review {
                self.reviewed = timeout_at(deadline, self.heard()).await.ok()?;
                self.next_review = Instant::now() + REVIEW_INTERVAL;
                continue;
            }
            let Ok(event) = timeout_at(deadline.min(self.next_review), self.events.next()).await else { continue };
            let id = match event? {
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
    // BlueZ makes up a name from the address while it knows none.
    let tidy = |name: Option<String>| {
        let name = name?.replace(char::is_control, "").trim().to_owned();
        (!name.is_empty() && name.replace('-', ":") != id).then_some(name)
    };
    Some(Seen {
        advert: Advert {
            name: tidy(properties.local_name),
            own_name: tidy(properties.advertisement_name),
            id,
            services: properties.services,
            maker_data: properties.manufacturer_data,
            signal: properties.rssi,
        },
        peripheral,
    })
}

/// The one device with this name or address; or with neither, the only one that `suits`.
/// Gives nothing if none is in reach, and never picks among several.
pub async fn find(name: Option<&str>, suits: impl Fn(&Advert) -> bool, watch: &Watch) -> Result<Option<Seen>, Error> {
    let mut found = survey(name, suits, |_| true, watch).await?;
    if found.len() > 1 {
        let line = |seen: &Seen| format!("ble:{}  {}", seen.advert.id, seen.advert.name.as_deref().unwrap_or_default());
        return Err(Error::Several { candidates: found.iter().map(line).collect() });
    }
    Ok(found.pop())
}

/// All that [`find`] would choose among. The search goes on while none of them is `enough`.
pub async fn survey(
    name: Option<&str>,
    suits: impl Fn(&Advert) -> bool,
    enough: impl Fn(&Advert) -> bool,
    watch: &Watch,
) -> Result<Vec<Seen>, Error> {
    let mut scan = watch.or_cancelled(Scan::start()).await??;
    let found = watch.or_cancelled(listen(&mut scan, name, suits, enough)).await;
    scan.stop().await;
    found
}

/// Every device that could be meant, in the order of their addresses. Only an address needs no listening for rivals.
async fn listen(
    scan: &mut Scan,
    name: Option<&str>,
    suits: impl Fn(&Advert) -> bool,
    enough: impl Fn(&Advert) -> bool,
) -> Vec<Seen> {
    let is_addressed = |advert: &Advert| name.is_some_and(|address| advert.is_at(address));
    let wanted =
        |advert: &Advert| is_addressed(advert) || name.map_or_else(|| suits(advert), |name| advert.is_called(name));
    let may_be_namesake = |advert: &Advert| name.is_some() && advert.name.is_none() && suits(advert);
    let search_end = Instant::now() + SEARCH_TIME;
    let mut deadline = search_end;
    let mut rivals_end = None;
    let mut heard = BTreeMap::new();
    while let Some(seen) = scan.next(deadline).await {
        // Even then its name is waited for, as that can tell its kind or its firmware.
        if is_addressed(&seen.advert) && seen.advert.name.is_some() {
            return vec![seen];
        }
        heard.insert(seen.advert.id.clone(), seen);
        let any = |holds: &dyn Fn(&Advert) -> bool| heard.values().any(|seen| holds(&seen.advert));
        // What seemed to be wanted may have turned out to be something else.
        rivals_end = any(&|advert| wanted(advert) && enough(advert))
            .then(|| rivals_end.unwrap_or_else(|| Instant::now() + RIVALS_TIME));
        deadline = match rivals_end {
            Some(end) if any(&may_be_namesake) && !any(&is_addressed) => end.max(search_end),
            Some(end) => end,
            None => search_end,
        };
    }
    if rivals_end.is_some() {
        heard.extend(scan.heard().await.into_iter().map(|seen| (seen.advert.id.clone(), seen)));
    }
    heard.into_values().filter(|seen| wanted(&seen.advert)).collect()
}

/// A device after a failed connection, which macOS always forgets and BlueZ may. Nothing if it is gone.
pub(super) async fn find_again(device: &Seen, watch: &Watch) -> Result<Option<Seen>, Error> {
    let is_known = timeout(SERVICE_TIMEOUT, device.peripheral.is_connected());
    if !cfg!(target_os = "macos") && matches!(watch.or_cancelled(is_known).await?, Ok(Ok(_))) {
        return Ok(Some(device.clone()));
    }
    find(Some(&device.advert.id), |_| false, watch).await
}
