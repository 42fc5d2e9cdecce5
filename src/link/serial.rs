//! Serial ports: USB, and Bluetooth Classic as the system presents it.

use std::io;

use tokio_serial::{ErrorKind, SerialPortBuilderExt, SerialPortType, SerialStream};

use super::{Error, UsbId, WRITE_TIMEOUT};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PortInfo {
    pub path: String,
    /// The product's name, where the system knows it.
    pub product: Option<String>,
    pub id: Option<UsbId>,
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
        .map(|port| {
            let usb = if let SerialPortType::UsbPort(usb) = port.port_type { Some(usb) } else { None };
            PortInfo {
                path: port.port_name,
                id: usb.as_ref().map(|usb| UsbId { vendor: usb.vid, product: usb.pid }),
                product: usb.and_then(|usb| usb.product),
            }
        })
        .collect();
    ports.sort_by(|a, b| a.path.cmp(&b.path));
    ports
}

pub(super) async fn open(path: &str, baud: u32) -> Result<SerialStream, Error> {
    // Opening a Bluetooth port blocks while the system connects to it.
    let settings = tokio_serial::new(path, baud);
    let opening = tokio::task::spawn_blocking(move || settings.open_native_async());
    match tokio::time::timeout(2 * WRITE_TIMEOUT, opening).await {
        Ok(Ok(opened)) => opened.map_err(|error| explain(path, &error)),
        _ => Err(Error::Silent { device: path.to_owned() }),
    }
}

/// Nothing if there is no such port. On Unix it is another each time that a device is plugged in.
pub async fn plug(path: &str) -> Option<String> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        let (real, node) = (crate::disk::absolute(path.as_ref()), std::fs::metadata(path).ok()?);
        // A pseudo-terminal's number is used again at once. The time of a real port changes with its permissions too.
        let made = real.starts_with("/dev/pts").then(|| (node.ctime(), node.ctime_nsec()));
        Some(format!("{} {} {made:?}", real.display(), node.ino()))
    }
    #[cfg(not(unix))]
    ports().await.into_iter().map(|port| port.path).find(|port| port.eq_ignore_ascii_case(path))
}

/// A port that has gone may have been.
pub async fn is_usb(path: &str) -> bool {
    let is_it = |port: &PortInfo| crate::disk::absolute(port.path.as_ref()) == crate::disk::absolute(path.as_ref());
    plug(path).await.is_none() || ports().await.iter().any(|port| port.id.is_some() && is_it(port))
}

/// The path of the one port with this id.
pub async fn find(id: UsbId, wanted: &str) -> Result<String, Error> {
    let mut found: Vec<PortInfo> = ports().await.into_iter().filter(|port| port.id == Some(id)).collect();
    if found.len() > 1 {
        return Err(Error::Several { candidates: found.iter().map(|port| format!("serial:{}", port.path)).collect() });
    }
    found.pop().map(|port| port.path).ok_or_else(|| Error::NotPlugged { wanted: wanted.to_owned(), id })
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
