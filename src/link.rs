//! Bytes to and from a device, over whatever reaches it.

mod address;
pub mod ble;
mod error;
pub mod radio;
pub mod serial;
mod simulated;
mod watch;

use std::time::Duration;

pub use address::{Address, BadAddress};
pub use error::Error;
pub use simulated::{Peer, Simulated};
pub use watch::{Progress, Watch};

/// How long a device may take to accept a packet.
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);

enum Wire {
    Ble(Box<ble::Connection>),
    Serial(serial::Port),
    Simulated(Simulated),
}

/// An open connection to one device.
pub struct Link {
    wire: Wire,
    name: String,
    /// Where progress goes, and how the user cancels.
    pub watch: Watch,
}

impl Link {
    pub fn simulated(name: impl Into<String>, wire: Simulated, watch: Watch) -> Self {
        Self { wire: Wire::Simulated(wire), name: name.into(), watch }
    }

    pub async fn serial(path: &str, baud: u32, watch: Watch) -> Result<Self, Error> {
        Ok(Self { wire: Wire::Serial(serial::Port::open(path, baud).await?), name: path.to_owned(), watch })
    }

    pub async fn ble(device: &radio::Seen, profile: &'static ble::Profile, watch: Watch) -> Result<Self, Error> {
        let connection = ble::Connection::open(device, profile, &watch).await?;
        Ok(Self { wire: Wire::Ble(Box::new(connection)), name: device.advert.to_string(), watch })
    }

    /// The device as errors and results name it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the device has a Bluetooth service. Over other links there is no telling.
    pub fn has_service(&self, service: uuid::Uuid) -> Option<bool> {
        match &self.wire {
            Wire::Ble(connection) => Some(connection.has_service(service)),
            Wire::Serial(_) | Wire::Simulated(_) => None,
        }
    }

    /// Sends a packet. Cancelling takes effect between packets, so that the device never gets half of one.
    pub async fn write(&mut self, packet: &[u8]) -> Result<(), Error> {
        if self.watch.is_cancelled() {
            return Err(Error::Cancelled);
        }
        tracing::debug!("> {}", hex(packet));
        let writing = async {
            match &mut self.wire {
                Wire::Ble(connection) => connection.write(packet).await,
                Wire::Serial(port) => port.write(packet).await,
                Wire::Simulated(wire) => wire.write(packet),
            }
        };
        match tokio::time::timeout(WRITE_TIMEOUT, writing).await {
            Ok(written) => written.map_err(|cause| self.lost(&cause)),
            Err(_) => Err(self.silent()),
        }
    }

    /// Whatever bytes come next, or nothing if none have come by `deadline`.
    pub async fn read(&mut self, deadline: tokio::time::Instant) -> Result<Option<Vec<u8>>, Error> {
        let reading = async {
            match &mut self.wire {
                Wire::Ble(connection) => connection.read().await,
                Wire::Serial(port) => port.read().await,
                Wire::Simulated(wire) => wire.read().await,
            }
        };
        let Ok(bytes) = self.watch.or_cancelled(tokio::time::timeout_at(deadline, reading)).await? else {
            return Ok(None);
        };
        let bytes = bytes.map_err(|cause| self.lost(&cause))?;
        tracing::debug!("< {}", hex(&bytes));
        Ok(Some(bytes))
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

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The reverse of [`hex`].
pub fn unhex(text: &str) -> Option<Vec<u8>> {
    let digits: Vec<u32> = text.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    digits.len().is_multiple_of(2).then(|| digits.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8).collect())
}
