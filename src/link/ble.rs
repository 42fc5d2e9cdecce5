//! A connection to a Bluetooth LE device, used as a pipe for bytes.

use std::io;
use std::time::Duration;

use btleplug::api::{CharPropFlags, Characteristic, Peripheral as _, ValueNotification, WriteType};
use btleplug::platform::Peripheral;
use futures::stream::{BoxStream, StreamExt};
use tokio::time::timeout;
use uuid::Uuid;

use super::radio::Seen;
use super::{Channel, Error, Watch};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(6);
/// On Linux, discovering the services of some devices times out at first and works on a later try.
const CONNECT_ATTEMPTS: usize = 3;
const DISCONNECT_TIMEOUT: Duration = Duration::from_secs(3);
/// What a write takes of the MTU for itself.
const ATT_HEADER: u16 = 3;

/// The characteristics through which a kind of device is spoken to.
#[derive(Debug)]
pub struct Profile {
    pub write: Uuid,
    /// Whether a write is acknowledged, where the characteristic offers the choice.
    pub with_response: bool,
    pub notify: Option<Uuid>,
    pub credits: Option<Credits>,
    pub side: Option<Side>,
}

/// A second channel, which a device may lack.
#[derive(Debug)]
pub struct Side {
    pub write: Option<Uuid>,
    pub notify: Uuid,
}

/// Flow control by which a side sends one byte for each credit that it has been given.
#[derive(Debug)]
pub struct Credits {
    /// Where the host lets the device send.
    pub for_device: Uuid,
    /// Written before each packet.
    pub for_host: Uuid,
}

impl Credits {
    pub const GRANT: u16 = u16::MAX;
}

pub(super) struct Connection {
    peripheral: Peripheral,
    profile: &'static Profile,
    notifications: BoxStream<'static, ValueNotification>,
    /// Bytes received since the device was last given credits.
    spent: usize,
}

impl Connection {
    pub(super) async fn open(device: &Seen, profile: &'static Profile, watch: &Watch) -> Result<Self, Error> {
        let name = device.advert.to_string();
        let mut cause = String::new();
        for attempt in 1..=CONNECT_ATTEMPTS {
            watch.report(
                if attempt == 1 { format!("Connecting to {name}") } else { format!("Trying {name} again") },
                0,
                0,
            );
            let outcome =
                watch.or_cancelled(timeout(CONNECT_TIMEOUT, Self::attempt(&device.peripheral, profile))).await;
            if let Ok(Ok(Ok(connection))) = outcome {
                return Ok(connection);
            }
            disconnect(&device.peripheral).await;
            cause = match outcome? {
                Ok(Err(Failure::Lacks(missing))) => return Err(Error::Foreign { device: name, missing }),
                Ok(Err(Failure::Bluetooth(error))) => error.to_string(),
                _ => "it does not answer".to_owned(),
            };
        }
        Err(Error::Connect { device: name, cause })
    }

    async fn attempt(peripheral: &Peripheral, profile: &'static Profile) -> Result<Self, Failure> {
        if !peripheral.is_connected().await? {
            peripheral.connect().await?;
        }
        peripheral.discover_services().await?;
        let notifications = peripheral.notifications().await?;
        let mut connection = Self { peripheral: peripheral.clone(), profile, notifications, spent: 0 };
        connection.characteristic(profile.write)?;
        if let Some(credits) = &profile.credits {
            connection.grant(credits.for_device).await?;
        }
        if let Some(notify) = profile.notify {
            peripheral.subscribe(&connection.characteristic(notify)?).await?;
        }
        if let Some(notify) = connection.side_notify() {
            peripheral.subscribe(&notify).await?;
        }
        Ok(connection)
    }

    fn characteristic(&self, uuid: Uuid) -> Result<Characteristic, Failure> {
        self.peripheral.characteristics().into_iter().find(|found| found.uuid == uuid).ok_or(Failure::Lacks(uuid))
    }

    fn side_notify(&self) -> Option<Characteristic> {
        self.characteristic(self.profile.side.as_ref()?.notify).ok()
    }

    pub(super) fn has_side_channel(&self) -> bool {
        self.side_notify().is_some()
    }

    async fn put(&mut self, uuid: Uuid, bytes: &[u8]) -> Result<(), Failure> {
        let characteristic = self.characteristic(uuid)?;
        let offers = |flag| characteristic.properties.contains(flag);
        let acknowledged = offers(CharPropFlags::WRITE)
            && (self.profile.with_response || !offers(CharPropFlags::WRITE_WITHOUT_RESPONSE));
        let kind = if acknowledged { WriteType::WithResponse } else { WriteType::WithoutResponse };
        for piece in bytes.chunks(usize::from(self.peripheral.mtu().max(btleplug::api::DEFAULT_MTU_SIZE) - ATT_HEADER))
        {
            self.peripheral.write(&characteristic, piece, kind).await?;
        }
        Ok(())
    }

    async fn grant(&mut self, uuid: Uuid) -> Result<(), Failure> {
        self.put(uuid, &Credits::GRANT.to_le_bytes()).await
    }

    pub(super) async fn write(&mut self, channel: Channel, packet: &[u8]) -> io::Result<()> {
        if channel == Channel::Side {
            // A command here must come in one write, however long: the system splits and joins it.
            let uuid = self.profile.side.as_ref().and_then(|side| side.write).ok_or(io::ErrorKind::Unsupported)?;
            return self
                .peripheral
                .write(&self.characteristic(uuid)?, packet, WriteType::WithResponse)
                .await
                .map_err(io::Error::other);
        }
        if let Some(credits) = &self.profile.credits {
            // Topped up here, well before they run out, because reading must be safe to abandon at any moment.
            if self.spent > usize::from(Credits::GRANT / 2) {
                self.grant(credits.for_device).await?;
                self.spent = 0;
            }
            self.grant(credits.for_host).await?;
        }
        Ok(self.put(self.profile.write, packet).await?)
    }

    pub(super) async fn read(&mut self) -> io::Result<(Channel, Vec<u8>)> {
        while let Some(notification) = self.notifications.next().await {
            if Some(notification.uuid) == self.profile.notify {
                self.spent += notification.value.len();
                return Ok((Channel::Main, notification.value));
            } else if self.profile.side.as_ref().is_some_and(|side| side.notify == notification.uuid) {
                return Ok((Channel::Side, notification.value));
            }
        }
        Err(io::Error::other("it disconnected"))
    }

    pub(super) async fn close(self) {
        disconnect(&self.peripheral).await;
    }
}

/// Many devices hang up by themselves after an upload, so failing to is no error.
async fn disconnect(peripheral: &Peripheral) {
    let _ = timeout(DISCONNECT_TIMEOUT, peripheral.disconnect()).await;
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("it lacks the characteristic {0}")]
    Lacks(Uuid),
    #[error(transparent)]
    Bluetooth(#[from] btleplug::Error),
}

impl From<Failure> for io::Error {
    fn from(failure: Failure) -> Self {
        Self::other(failure)
    }
}
