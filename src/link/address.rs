//! How a user says which device is meant.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Address {
    #[default]
    Virtual,
    /// A name or a hardware address; with neither, the one device of its kind in reach.
    Ble(Option<String>),
    Serial(String),
    Usb,
    Tcp {
        host: String,
        port: u16,
    },
}

#[derive(Debug, thiserror::Error)]
#[error("{0:?} is not an address: use virtual, ble, ble:NAME, ble:MAC, serial:PATH, usb or tcp:HOST:PORT")]
pub struct BadAddress(String);

impl FromStr for Address {
    type Err = BadAddress;

    fn from_str(text: &str) -> Result<Self, BadAddress> {
        let (scheme, rest) =
            text.trim().split_once(':').map_or((text.trim(), None), |(scheme, rest)| (scheme, Some(rest)));
        let address = match (scheme.to_ascii_lowercase().as_str(), rest) {
            (_, Some("")) => None,
            ("virtual", None) => Some(Self::Virtual),
            ("usb", None) => Some(Self::Usb),
            ("ble", name) => Some(Self::Ble(name.map(str::to_owned))),
            ("serial", Some(path)) => Some(Self::Serial(path.to_owned())),
            ("tcp", Some(place)) => place
                .rsplit_once(':')
                .and_then(|(host, port)| Some(Self::Tcp { host: host.to_owned(), port: port.parse().ok()? })),
            _ => None,
        };
        address.ok_or_else(|| BadAddress(text.to_owned()))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Virtual => f.write_str("virtual"),
            Self::Ble(None) => f.write_str("ble"),
            Self::Ble(Some(name)) => write!(f, "ble:{name}"),
            Self::Serial(path) => write!(f, "serial:{path}"),
            Self::Usb => f.write_str("usb"),
            Self::Tcp { host, port } => write!(f, "tcp:{host}:{port}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_written_as_it_is_read() {
        for text in
            ["virtual", "ble", "ble:My lamp", "ble:AA:BB:CC:00:11:22", "serial:COM3", "usb", "tcp:localhost:8082"]
        {
            assert_eq!(text.parse::<Address>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn half_an_address_is_refused() {
        for text in ["", "serial", "serial:", "ble:", "tcp:host", "tcp:host:99999", "virtual:lamp", "/dev/ttyACM0"] {
            assert!(text.parse::<Address>().is_err(), "{text}");
        }
    }
}
