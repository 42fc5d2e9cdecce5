//! Listing what can be sent to.

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use tokio::time::Instant;

use super::{Error, Kind, Usb};
use crate::link::hid::{self, Plugged};
use crate::link::radio::{self, Advert, Scan, Seen};
use crate::link::{self, Address, Watch, serial};

/// How long after a device is first heard its scan response, which may change what it is taken for, is waited for.
const RESPONSE_TIME: Duration = Duration::from_secs(1);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    pub address: Address,
    pub name: String,
    /// A serial port does not tell what is behind it.
    pub kind: Option<Kind>,
    /// In dBm.
    pub signal: Option<i16>,
}

fn kind_of(advert: &Advert) -> Option<Kind> {
    Kind::all().find(|kind| kind.reach().ble.as_ref().is_some_and(|ble| (ble.advertises)(advert)))
}

fn on_the_air(advert: &Advert) -> Option<Found> {
    let kind = kind_of(advert)?;
    Some(Found {
        address: Address::Ble(Some(advert.id.clone())),
        name: advert.name.clone().unwrap_or_else(|| kind.to_string()),
        kind: Some(kind),
        signal: advert.signal,
    })
}

fn kind_on(usb: Usb) -> Option<Kind> {
    Kind::all().find(|kind| kind.reach().usb == Some(usb))
}

/// Tells of each serial port and USB device at once, and of each Bluetooth device when it has told its name, or else at
/// the end. Fails only if Bluetooth does.
pub async fn scan(time: Duration, watch: &Watch, mut tell: impl FnMut(Found)) -> Result<(), link::Error> {
    for port in serial::ports().await {
        let name = port.product.unwrap_or_else(|| "Serial port".to_owned());
        tell(Found {
            address: Address::Serial(port.path),
            name,
            kind: port.id.and_then(|id| kind_on(Usb::Serial(id))),
            signal: None,
        });
    }
    for device in hid::plugged().await {
        if let Some(kind) = kind_on(Usb::Hid(Plugged::id(&device))) {
            tell(Found { address: Address::Usb, name: device.product(), kind: Some(kind), signal: None });
        }
    }
    let Ok(started) = watch.or_cancelled(Scan::start()).await else { return Ok(()) };
    let mut scan = started?;
    let deadline = Instant::now() + time;
    let mut told = HashSet::new();
    let mut untold: BTreeMap<String, (Instant, Advert)> = BTreeMap::new();
    while let Ok(Some(Seen { advert, .. })) = watch.or_cancelled(scan.next(deadline)).await {
        if told.contains(&advert.id) {
            continue;
        }
        let since = untold.remove(&advert.id).map_or_else(Instant::now, |(since, _)| since);
        match on_the_air(&advert) {
            Some(found) if advert.name.is_some() && since.elapsed() >= RESPONSE_TIME => {
                told.insert(advert.id);
                tell(found);
            }
            _ => {
                untold.insert(advert.id.clone(), (since, advert));
            }
        }
    }
    untold.values().filter_map(|(_, advert)| on_the_air(advert)).for_each(tell);
    scan.stop().await;
    Ok(())
}

/// Finds a Bluetooth device of whatever kind. Its kind is not known if it is nothing that Lightloom speaks to.
pub async fn identify(name: Option<&str>, watch: &Watch) -> Result<(Seen, Option<Kind>), Error> {
    let wanted =
        name.map_or_else(|| "device that Lightloom knows".to_owned(), |name| format!("device called {name:?}"));
    watch.report(format!("Looking for a {wanted}"), 0, 0);
    let Some(device) = radio::find(name, |advert| kind_of(advert).is_some(), watch).await? else {
        return Err(link::Error::NotInReach { wanted, advice: advice() }.into());
    };
    let kind = kind_of(&device.advert);
    Ok((device, kind))
}

/// What to press on each kind of device to make it seen, each on a new line.
pub fn advice() -> String {
    Kind::all()
        .filter(|kind| kind.reach().ble.is_some())
        .map(|kind| format!("\n  {kind}: {}", kind.reach().wake))
        .collect()
}
