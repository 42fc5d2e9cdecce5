//! Waiting for a host, as a device does.

use std::str::FromStr;
use std::{fmt, io};

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};

use super::peripheral::{Likeness, Peripheral};
use super::{Address, Medium};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    Terminal,
    Bluetooth,
    /// Port 0 is any free one.
    Tcp {
        host: String,
        port: u16,
    },
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            _ if text == "pty" => Ok(Self::Terminal),
            Ok(Address::Ble(None)) => Ok(Self::Bluetooth),
            Ok(Address::Tcp { host, port }) if !host.is_empty() => Ok(Self::Tcp { host, port }),
            _ => Err("use pty, tcp:HOST:PORT or ble"),
        }
    }
}

impl Place {
    pub const fn medium(&self) -> Medium {
        match self {
            Self::Terminal => Medium::Serial,
            Self::Bluetooth => Medium::Ble,
            Self::Tcp { .. } => Medium::Tcp,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Terminal => f.write_str("a pseudo-terminal"),
            Self::Bluetooth => f.write_str("Bluetooth"),
            Self::Tcp { host, port } => write!(f, "tcp:{host}:{port}"),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("cannot listen on {place}: {cause}")]
pub struct Error {
    pub place: Place,
    pub cause: io::Error,
}

pub trait Guest: AsyncRead + AsyncWrite + Unpin + Send {}

impl<T: AsyncRead + AsyncWrite + Unpin + Send> Guest for T {}

pub struct Listener {
    pub place: Place,
    /// Where a host finds it.
    pub address: String,
    pub ear: Ear,
}

pub enum Ear {
    Stream(Door),
    Bluetooth(Box<Peripheral>, &'static super::ble::Profile),
}

/// Where hosts come in one after another.
pub enum Door {
    Tcp(TcpListener, Option<TcpStream>),
    /// The host's end is held open too, or ours would be hung up on between two hosts.
    Terminal {
        own: Box<dyn Guest>,
        _hosts: Box<dyn Guest>,
        is_used: bool,
    },
}

#[cfg(unix)]
fn terminal() -> io::Result<(Ear, String)> {
    use tokio_serial::{SerialPort, SerialStream};

    let (own, hosts) = SerialStream::pair()?;
    let address = format!("serial:{}", hosts.name().ok_or(io::ErrorKind::NotFound)?);
    Ok((Ear::Stream(Door::Terminal { own: Box::new(own), _hosts: Box::new(hosts), is_used: false }), address))
}

#[cfg(not(unix))]
fn terminal() -> io::Result<(Ear, String)> {
    Err(io::Error::other("this system has none, so use tcp:HOST:PORT"))
}

async fn socket(host: &str, port: u16) -> io::Result<(Ear, String)> {
    let listener = TcpListener::bind(format!("{host}:{port}")).await?;
    let address = format!("tcp:{}", listener.local_addr()?);
    Ok((Ear::Stream(Door::Tcp(listener, None)), address))
}

async fn radio(likeness: Option<Likeness>) -> io::Result<(Ear, String)> {
    let likeness = likeness.ok_or_else(|| io::Error::other("this device has none, so use pty or tcp:HOST:PORT"))?;
    let (peripheral, address) = Peripheral::open(&likeness).await?;
    Ok((Ear::Bluetooth(Box::new(peripheral), likeness.profile), address))
}

impl Listener {
    /// `likeness` is how the device appears on Bluetooth, if it has that.
    pub async fn open(place: Place, likeness: Option<Likeness>) -> Result<Self, Error> {
        let opened = match &place {
            Place::Terminal => terminal(),
            Place::Bluetooth => radio(likeness).await,
            Place::Tcp { host, port } => socket(host, *port).await,
        };
        match opened {
            Ok((ear, address)) => Ok(Self { place, address, ear }),
            Err(cause) => Err(Error { place, cause }),
        }
    }
}

impl Door {
    /// The next host. On a terminal, one host cannot be told from the next.
    pub async fn accept(&mut self) -> io::Result<&mut dyn Guest> {
        match self {
            Self::Tcp(listener, guest) => {
                *guest = None;
                let (stream, _) = listener.accept().await?;
                // Without it, answers are only slower.
                _ = stream.set_nodelay(true);
                Ok(guest.insert(stream))
            }
            Self::Terminal { is_used: true, .. } => Err(io::ErrorKind::BrokenPipe.into()),
            Self::Terminal { own, is_used, .. } => {
                *is_used = true;
                Ok(own)
            }
        }
    }
}
