//! Why a device could not be reached, and what to do about it.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("cancelled")]
    Cancelled,
    #[error("Bluetooth is not available, as {0}")]
    NoBluetooth(Obstacle),
    #[error("this computer has no Bluetooth adapter: plug one in, or use a cable")]
    NoAdapter,
    #[error("Bluetooth is off: turn it on in the system's settings")]
    BluetoothOff,
    #[error("no {wanted} is in reach: {advice}")]
    NotInReach { wanted: String, advice: String },
    #[error("several devices are in reach, so nothing was sent. Choose one:\n  {}", candidates.join("\n  "))]
    Several { candidates: Vec<String> },
    #[error("cannot connect to {device} ({cause}): move it closer, and close any phone app that is connected to it")]
    Connect { device: String, cause: String },
    #[error("{device} is another kind of device: it lacks the Bluetooth characteristic {missing}")]
    Foreign { device: String, missing: uuid::Uuid },
    #[error("there is no serial port {path}: check the cable, and scan to list the ports")]
    NoPort { path: String },
    #[error("another Lightloom is using the {0}: let it finish, or end it")]
    InUse(&'static str),
    #[error("{path} is busy: close the program that is using it")]
    PortBusy { path: String },
    #[error(
        "you may not open {path}: on Linux, join the group that owns it (usually dialout or uucp) and log in again"
    )]
    PortForbidden { path: String },
    #[error("{path} cannot be opened as a serial port: {cause}")]
    Port { path: String, cause: String },
    #[error("no {wanted} ({id}) is plugged in: use a cable that carries data, as many only charge")]
    NotPlugged { wanted: String, id: super::UsbId },
    #[error("{count} devices could be the {wanted}, so nothing was sent: unplug all but one")]
    SeveralPlugged { wanted: String, count: usize },
    #[error("you may not open {device}. On Linux, put this line in /etc/udev/rules.d/70-lightloom.rules, and plug it in again:\n  \
        SUBSYSTEM==\"hidraw\", ATTRS{{idVendor}}==\"{:04x}\", ATTRS{{idProduct}}==\"{:04x}\", TAG+=\"uaccess\"", id.vendor, id.product)]
    HidForbidden { device: String, id: super::UsbId },
    #[error("cannot connect to {place} ({cause}): check that the hub is running there")]
    Tcp { place: String, cause: String },
    #[error("{device} does not answer: check that it is switched on and still connected")]
    Silent { device: String },
    #[error("{device} refused a write ({cause}): switch it off and on, and try again")]
    Refused { device: String, cause: String },
    #[error("the connection to {device} was lost ({cause}): check the cable or move it closer, and try again")]
    Lost { device: String, cause: String },
}

/// What stands between the program and this computer's Bluetooth.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error(
        "there is no system bus to reach it through: start D-Bus (in a container, pass the bus in), or use a cable"
    )]
    NoBus,
    #[error("its service is not running: install BlueZ and run `sudo systemctl start bluetooth`, or use a cable")]
    NoService,
    #[error(
        "you are not permitted to use it: allow Lightloom in the system's settings, or on Linux join the group bluetooth and log in again"
    )]
    Forbidden,
    #[error("the system is still asking whether Lightloom may use it: allow that, and try again")]
    Unanswered,
    #[error("its service does not answer: switch Bluetooth off and on, and try again")]
    Silent,
    #[error("its service would not search: switch Bluetooth off and on, and try again (--verbose logs the cause)")]
    Unknown,
}
