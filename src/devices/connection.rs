//! Reaching a device at an address, and sending a setup to it.

use std::fmt;

use serde::Serialize;

use super::{Error, Kind, Playback, Problem, Setup};
use crate::art::Art;
use crate::disk::DataFolder;
use crate::link::radio::{self, Seen};
use crate::link::{self, Address, Link, Watch};

/// Everything that one send needs.
#[derive(Debug, Clone)]
pub struct Job {
    pub setup: Setup,
    pub art: Art,
    /// What the project has been known as, the present name first. An item sent under one of these names is
    /// replaced by its edited version, where the device would otherwise keep both.
    pub origins: Vec<String>,
    pub data: DataFolder,
    /// Only say what would be done.
    pub dry_run: bool,
    /// Also delete from the device whatever the setup does not hold.
    pub mirror: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Add,
    Replace,
    /// Turn on or off.
    Switch,
    Remove,
    /// It is there already.
    Keep,
}

/// What a send does about one item.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Change {
    pub action: Action,
    /// Such as "animation".
    pub kind: &'static str,
    pub name: String,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {} “{}”", self.action, self.kind, self.name)
    }
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Outcome {
    /// A sentence on what happened.
    pub summary: String,
    pub changes: Vec<Change>,
    /// The number of items on the device that are not the project's, and were left alone.
    pub untouched: usize,
    pub warnings: Vec<Problem>,
}

/// A link to a device of a known kind.
pub struct Connection {
    pub link: Link,
    simulated: Option<(Playback, DataFolder)>,
}

impl Connection {
    /// Connects to a device of the setup's kind.
    pub async fn open(setup: &Setup, address: &Address, data: &DataFolder, watch: Watch) -> Result<Self, Error> {
        let (kind, reach) = (setup.kind(), setup.kind().reach()?);
        match (address, reach.baud) {
            (Address::Virtual, _) => {
                let playback = setup.driver()?.emulator(Some(data))?;
                let link = Link::simulated(format!("the virtual {}", kind.model().product), playback.wire(), watch);
                Ok(Self { link, simulated: Some((playback, data.clone())) })
            }
            (Address::Ble(name), _) => {
                let wanted = match name {
                    Some(name) => format!("{} called {name:?}", kind.model().product),
                    None => kind.model().product.to_owned(),
                };
                watch.report(format!("Looking for the {wanted}"), 0, 0);
                let found = radio::find(name.as_deref(), reach.advertises, &watch).await?;
                Self::to(kind, &found.ok_or(link::Error::NotInReach { wanted, advice: reach.wake.to_owned() })?, watch)
                    .await
            }
            (Address::Serial(path), Some(baud)) => {
                watch.report(format!("Opening {path}"), 0, 0);
                let link = watch.or_cancelled(Link::serial(path, baud, watch.clone())).await??;
                Ok(Self { link, simulated: None })
            }
            (_, baud) => {
                let ways = if baud.is_some() { "serial:PATH (also for USB), ble or virtual" } else { "ble or virtual" };
                Err(Error::WrongAddress { kind, address: address.clone(), ways })
            }
        }
    }

    /// Connects to a device that a scan has found.
    pub async fn to(kind: Kind, device: &Seen, watch: Watch) -> Result<Self, Error> {
        Ok(Self { link: Link::ble(device, &kind.reach()?.ble, watch).await?, simulated: None })
    }

    /// The screen of a virtual device.
    pub fn playback(&self) -> Option<Playback> {
        self.simulated.as_ref().map(|(playback, _)| playback.clone())
    }

    pub async fn send(&mut self, job: &Job) -> Result<Outcome, Error> {
        job.setup.driver()?.upload(&mut self.link, job).await
    }

    /// Hangs up, and passes on the result of what was done. A virtual device keeps its memory either way.
    pub async fn close<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        self.link.close().await;
        let stored = self.simulated.map_or(Ok(()), |(playback, data)| playback.store(&data));
        let value = result?;
        Ok(stored.map(|()| value)?)
    }
}

/// Checks, connects, sends and hangs up. Gives the screen too, if the device is virtual.
pub async fn send(
    job: &Job,
    address: &Address,
    found: Option<&Seen>,
    watch: Watch,
) -> Result<(Outcome, Option<Playback>), Error> {
    job.setup.export(&job.art)?.report.verdict()?;
    let mut connection = match found {
        Some(device) => Connection::to(job.setup.kind(), device, watch).await?,
        None => Connection::open(&job.setup, address, &job.data, watch).await?,
    };
    let (outcome, playback) = (connection.send(job).await, connection.playback());
    Ok((connection.close(outcome).await?, playback))
}
