//! Waiting for a host, as a device does.

use std::str::FromStr;
use std::{fmt, io};

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};

use super::{Address, Medium};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    Terminal,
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
            Ok(Address::Tcp { host, port }) if !host.is_empty() => Ok(Self::Tcp { host, port }),
            _ => Err("use pty or tcp:HOST:PORT"),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Terminal => f.write_str("a pseudo-terminal"),
            Self::Tcp { host, port } => write!(f, "tcp:{host}:{port}"),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("cannot listen on {place}: {cause}")]
pub struct Error {
    place: Place,
    cause: io::Error,
}

pub trait Guest: AsyncRead + AsyncWrite + Unpin + Send {}

impl<T: AsyncRead + AsyncWrite + Unpin + Send> Guest for T {}

pub struct Listener {
    place: Place,
    /// Where a host finds it.
    pub address: String,
    ear: Ear,
}

enum Ear {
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
    Ok((Ear::Terminal { own: Box::new(own), _hosts: Box::new(hosts), is_used: false }, address))
}

#[cfg(not(unix))]
fn terminal() -> io::Result<(Ear, String)> {
    Err(io::Error::other("this system has none, so use tcp:HOST:PORT"))
}

async fn socket(host: &str, port: u16) -> io::Result<(Ear, String)> {
    let listener = TcpListener::bind(format!("{host}:{port}")).await?;
    let address = format!("tcp:{}", listener.local_addr()?);
    Ok((Ear::Tcp(listener, None), address))
}

impl Listener {
    pub async fn open(place: Place) -> Result<Self, Error> {
        let opened = match &place {
            Place::Terminal => terminal(),
            Place::Tcp { host, port } => socket(host, *port).await,
        };
        match opened {
            Ok((ear, address)) => Ok(Self { place, address, ear }),
            Err(cause) => Err(Error { place, cause }),
        }
    }

    pub const fn medium(&self) -> Medium {
        match self.place {
            Place::Terminal => Medium::Serial,
            Place::Tcp { .. } => Medium::Tcp,
        }
    }

    /// The next host. On a terminal, one host cannot be told from the next.
    pub async fn accept(&mut self) -> Result<&mut dyn Guest, Error> {
        let failed = |cause| Error { place: self.place.clone(), cause };
        match &mut self.ear {
            Ear::Tcp(listener, guest) => {
                *guest = None;
                let (stream, _) = listener.accept().await.map_err(failed)?;
                // Without it, answers are only slower.
                _ = stream.set_nodelay(true);
                Ok(guest.insert(stream))
            }
            Ear::Terminal { is_used: true, .. } => Err(failed(io::ErrorKind::BrokenPipe.into())),
            Ear::Terminal { own, is_used, .. } => {
                *is_used = true;
                Ok(own)
            }
        }
    }
}
