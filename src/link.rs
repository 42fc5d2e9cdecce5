//! Bytes to and from a device, over whatever reaches it.

mod address;
pub mod ble;
mod error;
pub mod hid;
pub mod listener;
pub mod peripheral;
pub mod radio;
pub mod serial;
mod simulated;
mod stream;
mod unavailable;
mod watch;

use std::any::Any;
use std::time::Duration;

pub use address::{Address, BadAddress};
pub use error::{Error, Obstacle};
pub use simulated::{Peer, Simulated};
pub use watch::{Progress, Watch};

/// How long a device may take to accept a packet.
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);
const REFUSAL: std::io::ErrorKind = std::io::ErrorKind::PermissionDenied;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Ble,
    Serial,
    Tcp,
    Hid,
    Virtual,
}

/// Over Bluetooth, some devices have a second way in or out beside the main one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    Main,
    Side,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct UsbId {
    pub vendor: u16,
    pub product: u16,
}

impl std::fmt::Display for UsbId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:04x}:{:04x}", self.vendor, self.product)
    }
}

type Heard = std::io::Result<(Channel, Vec<u8>)>;

enum Wire {
    Ble(Box<ble::Connection>),
    Stream(Medium, Box<dyn stream::Stream>),
    Hid(Box<dyn hid::Handle>),
    Simulated(Simulated),
}

impl Wire {
    /// Safe to abandon at any moment.
    async fn read(&mut self) -> Heard {
        match self {
            Self::Ble(connection) => connection.read().await,
            Self::Stream(_, stream) => Ok((Channel::Main, stream::read(stream.as_mut()).await?)),
            Self::Hid(_) => std::future::pending().await,
            Self::Simulated(wire) => wire.read().await,
        }
    }
}

/// An open connection to one device.
pub struct Link {
    wire: Wire,
    name: String,
    /// What [`Self::has_news`] has found.
    news: Option<Heard>,
    memo: Option<Box<dyn Any + Send>>,
    broken: bool,
    /// Where progress goes, and how the user cancels.
    pub watch: Watch,
}

impl Link {
    fn new(wire: Wire, name: String, watch: Watch) -> Self {
        Self { wire, name, news: None, memo: None, broken: false, watch }
    }

    pub fn simulated(name: impl Into<String>, wire: Simulated, watch: Watch) -> Self {
        Self::new(Wire::Simulated(wire), name.into(), watch)
    }

    pub async fn serial(path: &str, baud: u32, watch: Watch) -> Result<Self, Error> {
        let port = serial::open(path, baud).await?;
        Ok(Self::new(Wire::Stream(Medium::Serial, Box::new(port)), path.to_owned(), watch))
    }

    pub async fn tcp(host: &str, port: u16, watch: Watch) -> Result<Self, Error> {
        let stream = stream::tcp(host, port).await?;
        Ok(Self::new(Wire::Stream(Medium::Tcp, Box::new(stream)), format!("{host}:{port}"), watch))
    }

    pub fn hid(name: String, handle: Box<dyn hid::Handle>, watch: Watch) -> Self {
        Self::new(Wire::Hid(handle), name, watch)
    }

    pub async fn ble(device: &radio::Seen, profile: &'static ble::Profile, watch: Watch) -> Result<Self, Error> {
        let connection = ble::Connection::open(device, profile, &watch).await?;
        let name = connection.advert.to_string();
        Ok(Self::new(Wire::Ble(Box::new(connection)), name, watch))
    }

    /// Whether a write has found the device gone. That can end a conversation well, as when the device restarts.
    pub fn is_broken(&self) -> bool {
        self.broken
    }

    /// The device as errors and results name it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What a Bluetooth device says of itself.
    pub fn advert(&self) -> Option<&radio::Advert> {
        if let Wire::Ble(connection) = &self.wire { Some(&connection.advert) } else { None }
    }

    /// Keeps what one conversation has learnt for the next on this connection.
    pub fn remember(&mut self, memo: impl Any + Send) {
        self.memo = Some(Box::new(memo));
    }

    pub fn recall<T: Any>(&mut self) -> Option<T> {
        self.memo.take()?.downcast().ok().map(|memo| *memo)
    }

    pub fn medium(&self) -> Medium {
        match &self.wire {
            Wire::Ble(_) => Medium::Ble,
            Wire::Stream(medium, _) => *medium,
            Wire::Hid(_) => Medium::Hid,
            Wire::Simulated(wire) => wire.medium(),
        }
    }

    pub fn has_side_channel(&self) -> bool {
        match &self.wire {
            Wire::Ble(connection) => connection.has_side_channel(),
            Wire::Simulated(wire) => wire.has_side_channel(),
            Wire::Stream(..) | Wire::Hid(_) => false,
        }
    }

    /// Sends a packet. Cancelling takes effect between packets, so that the device never gets half of one.
    pub async fn write(&mut self, packet: &[u8]) -> Result<(), Error> {
        self.write_on(Channel::Main, packet).await
    }

    pub async fn write_on(&mut self, channel: Channel, packet: &[u8]) -> Result<(), Error> {
        if self.watch.is_cancelled() {
            return Err(Error::Cancelled);
        }
        tracing::debug!("> {}", hex(packet));
        let writing = async {
            match (&mut self.wire, channel) {
                (Wire::Ble(connection), _) => connection.write(channel, packet).await,
                (Wire::Simulated(wire), _) => wire.write(channel, packet),
                (Wire::Stream(_, stream), Channel::Main) => tokio::io::AsyncWriteExt::write_all(stream, packet).await,
                (Wire::Hid(handle), Channel::Main) => hid::write(handle.as_mut(), packet).await,
                (_, Channel::Side) => Err(std::io::ErrorKind::Unsupported.into()),
            }
        };
        let written = match tokio::time::timeout(WRITE_TIMEOUT, writing).await {
            Ok(Err(cause)) if cause.kind() == REFUSAL => {
                Err(Error::Refused { device: self.name.clone(), cause: cause.to_string() })
            }
            Ok(written) => written.map_err(|cause| self.lost(&cause)),
            Err(_) => Err(self.silent()),
        };
        self.broken |= matches!(written, Err(Error::Lost { .. } | Error::Silent { .. }));
        written
    }

    /// Whatever bytes come next, or nothing if none have come by `deadline`.
    pub async fn read(&mut self, deadline: tokio::time::Instant) -> Result<Option<Vec<u8>>, Error> {
        loop {
            match self.read_any(deadline).await? {
                Some((Channel::Side, _)) => {}
                heard => return Ok(heard.map(|(_, bytes)| bytes)),
            }
        }
    }

    /// As [`Self::read`], on either channel.
    pub async fn read_any(&mut self, deadline: tokio::time::Instant) -> Result<Option<(Channel, Vec<u8>)>, Error> {
        let (news, wire) = (self.news.take(), &mut self.wire);
        let reading = async { if let Some(news) = news { news } else { wire.read().await } };
        let Ok(bytes) = self.watch.or_cancelled(tokio::time::timeout_at(deadline, reading)).await? else {
            return Ok(None);
        };
        let (channel, bytes) = bytes.map_err(|cause| self.lost(&cause))?;
        tracing::debug!("< {}", hex(&bytes));
        Ok(Some((channel, bytes)))
    }

    /// Whether reading would give something at once.
    pub fn has_news(&mut self) -> bool {
        self.news = self.news.take().or_else(|| futures::FutureExt::now_or_never(self.wire.read()));
        self.news.is_some()
    }

    pub async fn close(self) {
        if let Wire::Ble(connection) = self.wire {
            connection.close().await;
        }
    }

    fn lost(&self, cause: &std::io::Error) -> Error {
        Error::Lost { device: self.name.clone(), cause: cause.to_string() }
    }

    /// The error for a device that has stopped answering.
    pub fn silent(&self) -> Error {
        Error::Silent { device: self.name.clone() }
    }
}

/// How a write fails when the device turns it down and stays connected.
pub fn refusal(cause: impl ToString) -> std::io::Error {
    std::io::Error::new(REFUSAL, cause.to_string())
}

pub fn hex(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect()
}

/// The reverse of [`hex`].
pub fn unhex(text: &str) -> Option<Vec<u8>> {
    let digits: Vec<u32> = text.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    digits.len().is_multiple_of(2).then(|| digits.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8).collect())
}
