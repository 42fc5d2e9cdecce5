//! Serial ports: USB, and Bluetooth Classic as the system presents it.

use std::io;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_serial::{ErrorKind, SerialPortBuilderExt, SerialPortType, SerialStream};

use super::{Error, WRITE_TIMEOUT};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PortInfo {
    pub path: String,
    /// The product's name, where the system knows it.
    pub product: Option<String>,
}

/// The ports that a device could be behind.
pub async fn ports() -> Vec<PortInfo> {
    // The library panics where this folder is missing, as in some containers.
    if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let listed = tokio::task::spawn_blocking(tokio_serial::available_ports).await;
    let mut ports: Vec<PortInfo> = listed
        .into_iter()
        .flatten()
        .flatten()
        // Linux lists up to 32 of a mainboard's ports whether they exist or not.
        .filter(|port| !port.port_name.starts_with("/dev/ttyS"))
        .map(|port| PortInfo {
            path: port.port_name,
            product: if let SerialPortType::UsbPort(usb) = port.port_type { usb.product } else { None },
        })
        .collect();
    ports.sort_by(|a, b| a.path.cmp(&b.path));
    ports
}

pub(super) struct Port(SerialStream);

impl Port {
    pub(super) async fn open(path: &str, baud: u32) -> Result<Self, Error> {
        // Opening a Bluetooth port blocks while the system connects to it.
        let settings = tokio_serial::new(path, baud);
        let opening = tokio::task::spawn_blocking(move || settings.open_native_async());
        match tokio::time::timeout(2 * WRITE_TIMEOUT, opening).await {
            Ok(Ok(opened)) => opened.map(Self).map_err(|error| explain(path, &error)),
            _ => Err(Error::Silent { device: path.to_owned() }),
        }
    }

    pub(super) async fn write(&mut self, packet: &[u8]) -> io::Result<()> {
        self.0.write_all(packet).await
    }

    pub(super) async fn read(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(512);
        match self.0.read_buf(&mut bytes).await? {
            0 => Err(io::Error::other("the port was closed")),
            _ => Ok(bytes),
        }
    }
}

fn explain(path: &str, error: &tokio_serial::Error) -> Error {
    let path = path.to_owned();
    match error.kind() {
        ErrorKind::Io(io::ErrorKind::NotFound) => Error::NoPort { path },
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => Error::PortForbidden { path },
        // The library reports a port that is locked, or open for another program alone, as no device.
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::ResourceBusy) => Error::PortBusy { path },
        _ => Error::Port { path, cause: error.to_string() },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forbidden_port_says_which_group_to_join() {
        let denied = tokio_serial::Error::from(io::Error::from(io::ErrorKind::PermissionDenied));
        let message = explain("/dev/ttyACM0", &denied).to_string();
        assert!(message.contains("/dev/ttyACM0") && message.contains("dialout"), "{message}");
    }
}
