//! From the system's reason for having no Bluetooth to one that a user can act on.

use super::{Error, Obstacle};

pub(super) fn unavailable(error: btleplug::Error) -> Error {
    tracing::debug!("Bluetooth is not available: {error:?}");
    match error {
        btleplug::Error::NoAdapterAvailable => Error::NoAdapter,
        btleplug::Error::PermissionDenied => Error::NoBluetooth(Obstacle::Forbidden),
        #[cfg(target_os = "linux")]
        btleplug::Error::Other(cause) => match cause.downcast_ref() {
            Some(bluez_async::BluetoothError::DbusError(cause)) => on_the_bus(cause.name().unwrap_or_default()),
            _ => Error::NoBluetooth(Obstacle::Unknown),
        },
        _ => Error::NoBluetooth(Obstacle::Unknown),
    }
}

/// By the name of a D-Bus error, which unlike its message is never translated or reworded.
#[cfg(target_os = "linux")]
pub(super) fn on_the_bus(name: &str) -> Error {
    let obstacle = match name.trim_start_matches("org.freedesktop.DBus.Error.") {
        "org.bluez.Error.NotReady" => return Error::BluetoothOff,
        "FileNotFound" | "NoServer" | "BadAddress" | "Disconnected" => Obstacle::NoBus,
        "ServiceUnknown" | "NameHasNoOwner" | "TimedOut" => Obstacle::NoService,
        // The bus tried to start the service, by itself or through systemd.
        name if name.starts_with("Spawn.") || name.starts_with("org.freedesktop.systemd1.") => Obstacle::NoService,
        "AccessDenied" | "AuthFailed" | "org.bluez.Error.NotAuthorized" | "org.bluez.Error.NotPermitted" => {
            Obstacle::Forbidden
        }
        "NoReply" | "Timeout" => Obstacle::Silent,
        _ => Obstacle::Unknown,
    };
    Error::NoBluetooth(obstacle)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn each_refusal_on_the_bus_is_told_without_its_own_words() {
        for (name, words) in [
            ("org.freedesktop.DBus.Error.AccessDenied", "not permitted"),
            ("org.freedesktop.systemd1.NoSuchUnit", "service is not running"),
            ("org.bluez.Error.NotReady", "Bluetooth is off"),
            ("org.bluez.Error.Failed", "would not search"),
        ] {
            let cause = bluez_async::BluetoothError::from(dbus::Error::new_custom(name, "verbatim"));
            let told = unavailable(cause.into()).to_string();
            assert!(told.contains(words) && !told.contains("verbatim") && !told.contains(name), "{told}");
        }
    }
}
