//! Reaching a device at an address, and sending a setup to it.

use std::fmt;

use serde::Serialize;

use super::turns::{Party, Turn};
use super::{Error, Kind, Pin, Playback, Problem, Setup, Usb};
use crate::art::Art;
use crate::disk::DataFolder;
use crate::link::radio::{self, Seen};
use crate::link::{self, Address, Link, Watch, hid};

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
    /// Send everything, even what the device is thought to hold.
    pub full: bool,
    /// Go on with what has to be streamed until the user cancels, and not just once.
    pub endless: bool,
    pub pin: Option<Pin>,
}

impl Job {
    /// The origin of a text that belongs to no project. Each takes the place of the last.
    pub const TEXT: &str = "text";

    pub fn new(setup: Setup, art: Art, data: DataFolder) -> Self {
        Self {
            setup,
            art,
            origins: Vec::new(),
            data,
            dry_run: false,
            mirror: false,
            full: false,
            endless: false,
            pin: None,
        }
    }

    /// Refuses what no device of its kind would take, before one is looked for.
    pub fn check(&self) -> Result<(), Error> {
        self.setup.export(&self.art).report.verdict()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Add,
    Replace,
    /// Turn on or off.
    Switch,
    Remove,
    /// Store again, further down its list.
    Move,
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

fn wrong_address(kind: Kind, address: &Address) -> Error {
    Error::WrongAddress { kind, address: address.clone(), ways: kind.reach().ways().join(", ") + " or virtual" }
}

/// A link to a device of a known kind.
pub struct Connection {
    pub link: Link,
    simulated: Option<(Playback, DataFolder)>,
    pub(super) turn: Turn,
}

impl Connection {
    /// Connects to a device of the setup's kind.
    pub async fn open(setup: &Setup, address: &Address, data: &DataFolder, watch: Watch) -> Result<Self, Error> {
        Self::open_as(Party::Attended, setup, address, data, watch).await
    }

    pub(super) async fn open_as(
        party: Party,
        setup: &Setup,
        address: &Address,
        data: &DataFolder,
        watch: Watch,
    ) -> Result<Self, Error> {
        let (kind, reach) = (setup.kind(), setup.kind().reach());
        let turn = Turn::take(kind, party, data, &watch).await?;
        let product = kind.model().product;
        let serial = async |path: &str, baud| {
            watch.report(format!("Opening {path}"), 0, 0);
            watch.or_cancelled(Link::serial(path, baud, watch.clone())).await?
        };
        let link = match (address, &reach.ble, reach.usb, reach.baud) {
            (Address::Virtual, ..) => {
                let playback = setup.driver().emulator(Some(data))?;
                let link = Link::simulated(format!("the virtual {product}"), playback.wire(), watch);
                return Ok(Self { link, simulated: Some((playback, data.clone())), turn });
            }
            (Address::Ble(name), Some(ble), ..) => {
                let wanted =
                    name.as_ref().map_or_else(|| product.to_owned(), |name| format!("{product} called {name:?}"));
                watch.report(format!("Looking for the {wanted}"), 0, 0);
                let found = radio::find(name.as_deref(), ble.advertises, &watch).await?;
                Link::ble(
                    &found.ok_or(link::Error::NotInReach { wanted, advice: reach.wake.to_owned() })?,
                    ble.profile,
                    watch,
                )
                .await?
            }
            (Address::Serial(path), .., Some(baud)) => serial(path, baud).await?,
            (Address::Usb, _, Some(Usb::Serial(id)), Some(baud)) => {
                serial(&link::serial::find(id, product).await?, baud).await?
            }
            (Address::Usb, _, Some(Usb::Hid(id)), _) => {
                let (handle, name) = hid::open(hid::plugged().await, id, product).await?;
                Link::hid(name, handle, watch)
            }
            (Address::Tcp { host, port }, ..) if reach.tcp.is_some() => {
                watch.or_cancelled(Link::tcp(host, *port, watch.clone())).await??
            }
            _ => return Err(wrong_address(kind, address)),
        };
        Ok(Self { link, simulated: None, turn })
    }

    /// Connects to a device that a scan has found.
    async fn to(kind: Kind, device: &Seen, data: &DataFolder, watch: Watch) -> Result<Self, Error> {
        let ble = kind.reach().ble.as_ref().ok_or_else(|| wrong_address(kind, &Address::Ble(None)))?;
        let turn = Turn::take(kind, Party::Attended, data, &watch).await?;
        Ok(Self { link: Link::ble(device, ble.profile, watch).await?, simulated: None, turn })
    }

    /// The screen of a virtual device.
    pub fn playback(&self) -> Option<Playback> {
        self.simulated.as_ref().map(|(playback, _)| playback.clone())
    }

    pub async fn send(&mut self, job: &Job) -> Result<Outcome, Error> {
        job.setup.driver().upload(&mut self.link, job).await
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
    job.check()?;
    let mut connection = match found {
        Some(device) => Connection::to(job.setup.kind(), device, &job.data, watch).await?,
        None => Connection::open(&job.setup, address, &job.data, watch).await?,
    };
    let (outcome, playback) = (connection.send(job).await, connection.playback());
    Ok((connection.close(outcome).await?, playback))
}
