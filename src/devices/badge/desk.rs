//! Who has got which badge, and finding one that nobody has.
//!
//! On Bluetooth a badge is known by its address. On a cable all are alike, so the last one has to be seen to go.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::guests::Mark;
use super::{USB_ID, advertises};
use crate::disk::{self, DataFolder};
use crate::link::radio::{self, Advert};
use crate::link::{self, Address, Watch, hid, serial};

const PROGRESS: &str = "badge/batches.ron";
const GLANCE: Duration = Duration::from_millis(200);
/// The open firmware restarts after an upload, and is then plugged in anew without anyone's doing.
const RESTART_TIME: Duration = Duration::from_secs(3);

/// How far the people of one file have got their badges.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    pub template: String,
    pub done: BTreeSet<Mark>,
    /// Whose each Bluetooth address is.
    pub badges: BTreeMap<String, Mark>,
    /// The badge that was written over a cable and is still on it.
    plugged: Option<(String, Mark)>,
}

/// A badge that is there to be written.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Badge {
    pub address: Address,
    id: String,
    /// In dBm.
    pub signal: Option<i16>,
}

impl std::fmt::Display for Badge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.address)?;
        self.signal.iter().try_for_each(|signal| write!(f, ", {signal} dBm"))
    }
}

impl Progress {
    fn key(table: &Path) -> String {
        disk::absolute(table).to_string_lossy().into_owned()
    }

    pub fn load(data: &DataFolder, table: &Path) -> Result<Self, disk::Error> {
        Ok(data.load::<BTreeMap<String, Self>>(PROGRESS)?.remove(&Self::key(table)).unwrap_or_default())
    }

    /// Changes what is stored by now, which another window or command may have added to.
    pub fn change(data: &DataFolder, table: &Path, change: impl FnOnce(&mut Self)) -> Result<Self, disk::Error> {
        let lock = data.lock_file("badge/batches.lock")?;
        _ = lock.lock();
        let mut all: BTreeMap<String, Self> = data.load(PROGRESS)?;
        let progress = all.entry(Self::key(table)).or_default();
        change(progress);
        let progress = progress.clone();
        data.store(PROGRESS, &all).map(|()| progress)
    }

    pub fn owner(&self, badge: &Badge) -> Option<Mark> {
        let plugged = self.plugged.as_ref().filter(|(id, _)| *id == badge.id).map(|(_, mark)| mark);
        self.badges.get(&badge.id).or(plugged).copied()
    }

    pub fn badge_of(&self, mark: Mark) -> Option<&str> {
        self.badges.iter().find(|(_, owner)| **owner == mark).map(|(id, _)| id.as_str())
    }

    pub const fn awaits_unplugging(&self) -> bool {
        self.plugged.is_some()
    }

    /// Whoever had the badge has none any more. A trial on the virtual badge ticks nobody off.
    pub fn serve(&mut self, mark: Mark, badge: &Badge) {
        if badge.address == Address::Virtual {
            return;
        }
        for former in self.owner(badge).into_iter().chain([mark]) {
            self.untick(former);
        }
        self.done.insert(mark);
        match badge.address {
            Address::Ble(_) => _ = self.badges.insert(badge.id.clone(), mark),
            _ => self.plugged = Some((badge.id.clone(), mark)),
        }
    }

    pub fn start_again(&mut self) {
        *self = Self { template: std::mem::take(&mut self.template), ..Self::default() };
    }

    /// Their badge may be written again.
    pub fn untick(&mut self, mark: Mark) {
        self.done.remove(&mark);
        self.badges.retain(|_, owner| *owner != mark);
        self.plugged.take_if(|(_, owner)| *owner == mark);
    }

    /// Notes what is on the cable now in place of the last badge: that one after its restart, or nothing.
    pub fn replug(&mut self, now: Option<&Badge>) {
        self.plugged = self.plugged.take().zip(now).map(|((_, mark), badge)| (badge.id.clone(), mark));
    }

    /// Of the badges in reach, those that may be written for someone: their own, or else nobody's. The nearest first.
    pub fn free(&self, mark: Mark, in_reach: &[Badge]) -> Vec<Badge> {
        let of = |owner| Vec::from_iter(in_reach.iter().filter(|badge| self.owner(badge) == owner).cloned());
        let mut free = Some(of(Some(mark))).filter(|own| !own.is_empty()).unwrap_or_else(|| of(None));
        free.sort_by_key(|badge| std::cmp::Reverse(badge.signal));
        free
    }
}

/// The badges that an address could mean. On Bluetooth it listens until it has heard one that `is_wanted`, and its
/// rivals, or for a few seconds. Otherwise it takes a moment if there is none.
pub async fn look(to: &Address, is_wanted: impl Fn(&Badge) -> bool, watch: &Watch) -> Result<Vec<Badge>, link::Error> {
    let plugs = match to {
        Address::Ble(name) => {
            let badge = |advert: &Advert| Badge {
                address: Address::Ble(Some(advert.id.clone())),
                id: advert.id.clone(),
                signal: advert.signal,
            };
            let heard = radio::survey(name.as_deref(), advertises, |advert| is_wanted(&badge(advert)), watch).await?;
            return Ok(heard.iter().map(|seen| badge(&seen.advert)).collect());
        }
        Address::Usb => hid::plugs(USB_ID).await,
        Address::Serial(path) => Vec::from_iter(serial::plug(path).await),
        Address::Virtual | Address::Tcp { .. } => vec![to.to_string()],
    };
    let found = Vec::from_iter(plugs.into_iter().map(|id| Badge { address: to.clone(), id, signal: None }));
    if !found.iter().any(is_wanted) {
        watch.or_cancelled(tokio::time::sleep(GLANCE)).await?;
    }
    Ok(found)
}

/// What is on the cable once a badge that was just written has had the time to restart, if it may.
pub async fn after_restart(written: &Badge) -> Option<Badge> {
    match &written.address {
        Address::Usb => {}
        Address::Serial(path) if serial::is_usb(path).await => {}
        _ => return Some(written.clone()),
    }
    tokio::time::sleep(RESTART_TIME).await;
    look(&written.address, |_| true, &Watch::default()).await.ok()?.pop()
}
