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
        .filter(|port| is_offered(&port.port_name))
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

/// Linux lists up to 32 of a mainboard's ports whether they exist or not. macOS lists each port twice, and the one
/// called `tty.` waits for a modem's carrier.
fn is_offered(path: &str) -> bool {
    !path.starts_with("/dev/ttyS") && !path.starts_with("/dev/tty.")
}

pub(super) async fn open(path: &str, baud: u32) -> Result<SerialStream, Error> {
    // Opening a Bluetooth port blocks while the system connects to it.
    let settings = tokio_serial::new(path, baud);
    let opening = tokio::task::spawn_blocking(move || settings.open_native_async());
    match tokio::time::timeout(2 * WRITE_TIMEOUT, opening).await {
        Ok(Ok(Ok(port))) => Ok(port),
        Ok(Ok(Err(error))) => Err(explain(path, &error, plug(path).await.is_some())),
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
    ports()
        .await
        .into_iter()
        .map(|port| port.path)
        .find(|port| port.eq_ignore_ascii_case(path.trim_start_matches(r"\\.\")))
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

fn explain(path: &str, error: &tokio_serial::Error, exists: bool) -> Error {
    let path = path.to_owned();
    match error.kind() {
        ErrorKind::Io(io::ErrorKind::NotFound) => Error::NoPort { path },
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => Error::PortForbidden { path },
        // The library's "no device" is a port that another program holds, and on Windows also one that is missing.
        ErrorKind::NoDevice if !exists => Error::NoPort { path },
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::ResourceBusy) => Error::PortBusy { path },
        _ => Error::Port { path, cause: error.to_string() },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_port_is_not_called_busy() {
        let (error, path) = (tokio_serial::Error::new(ErrorKind::NoDevice, ""), "COM7".to_owned());
        assert_eq!(explain(&path, &error, false), Error::NoPort { path: path.clone() });
        assert_eq!(explain(&path, &error, true), Error::PortBusy { path });
    }

    #[test]
    fn a_port_is_offered_once() {
        let listed = ["/dev/cu.usbmodem1", "/dev/tty.usbmodem1", "/dev/ttyS0", "/dev/ttyACM0", "COM3"];
        assert_eq!(listed.map(is_offered), [true, false, false, true, true]);
    }

    #[test]
    fn a_forbidden_port_says_which_group_to_join() {
        let denied = tokio_serial::Error::from(io::Error::from(io::ErrorKind::PermissionDenied));
        let message = explain("/dev/ttyACM0", &denied, true).to_string();
        assert!(message.contains("/dev/ttyACM0") && message.contains("dialout"), "{message}");
    }
}
