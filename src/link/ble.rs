//! A connection to a Bluetooth LE device, used as a pipe for bytes.

use std::io;
use std::time::Duration;

use btleplug::api::{CharPropFlags, Characteristic, Peripheral as _, ValueNotification, WriteType};
use btleplug::platform::Peripheral;
use futures::stream::{BoxStream, StreamExt};
use tokio::time::timeout;
use uuid::Uuid;

use super::radio::{self, Advert, Seen};
use super::{Channel, Error, Watch, refusal};

/// How long each try at connecting may take. On Linux, discovering the services of some devices stalls at first and
/// works on a later try, and that of others is slow every time. btleplug itself waits no longer than these.
const CONNECT_TIMEOUTS: [Duration; 3] = [Duration::from_secs(6), Duration::from_secs(30), Duration::from_secs(30)];
/// How long after a write has failed the system may still call a lost device connected.
const LOSS_NOTICE_TIME: Duration = Duration::from_millis(300);
const DISCONNECT_TIMEOUT: Duration = Duration::from_secs(3);
/// What a write takes of the MTU for itself.
const ATT_HEADER: u16 = 3;
/// The most that a characteristic holds. The largest MTU has room for two bytes more.
const LONGEST_VALUE: u16 = 512;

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
    pub(super) advert: Advert,
    peripheral: Peripheral,
    profile: &'static Profile,
    notifications: BoxStream<'static, ValueNotification>,
    /// Bytes received since the device was last given credits.
    spent: usize,
}

impl Connection {
    pub(super) async fn open(device: &Seen, profile: &'static Profile, watch: &Watch) -> Result<Self, Error> {
        let name = device.advert.to_string();
        let mut device = device.clone();
        let mut cause = String::new();
        for (attempt, patience) in CONNECT_TIMEOUTS.into_iter().enumerate() {
            if attempt == 0 {
                watch.report(format!("Connecting to {name}"), 0, 0);
            } else {
                watch.report(format!("Trying {name} again, for up to {} s", patience.as_secs()), 0, 0);
                let Some(found) = radio::find_again(&device, watch).await? else { break };
                device = found;
            }
            let outcome = watch.or_cancelled(timeout(patience, Self::attempt(&device, profile))).await;
            if let Ok(Ok(Ok(connection))) = outcome {
                return Ok(connection);
            }
            disconnect(&device.peripheral).await;
            cause = match outcome? {
                Ok(Err(Failure::Lacks(missing))) => return Err(Error::Foreign { device: name, missing }),
                Ok(Err(failure)) => failure.to_string(),
                _ => "it does not answer".to_owned(),
            };
        }
        Err(Error::Connect { device: name, cause })
    }

    async fn attempt(device: &Seen, profile: &'static Profile) -> Result<Self, Failure> {
        let peripheral = &device.peripheral;
        if !peripheral.is_connected().await? {
            peripheral.connect().await?;
        } else if cfg!(target_os = "linux") {
            // Only connecting waits until BlueZ knows the services. Older versions object, as it is connected already.
            let _ = peripheral.connect().await;
        }
        peripheral.discover_services().await?;
        if peripheral.characteristics().is_empty() {
            return Err(Failure::Unresolved);
        }
        let notifications = peripheral.notifications().await?;
        // Some devices tell their name only once they are connected.
        let advert = device.latest().await.unwrap_or_else(|| device.advert.clone());
        let mut connection = Self { advert, peripheral: peripheral.clone(), profile, notifications, spent: 0 };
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
        let room = self.peripheral.mtu().max(btleplug::api::DEFAULT_MTU_SIZE) - ATT_HEADER;
        for piece in bytes.chunks(room.min(LONGEST_VALUE).into()) {
            match self.peripheral.write(&characteristic, piece, kind).await {
                Err(error) if acknowledged && stays_connected(&self.peripheral).await => {
                    return Err(Failure::Refused(error));
                }
                written => written?,
            }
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

/// BlueZ words a refused write just as one that the connection did not outlast, so only this tells them apart.
async fn stays_connected(peripheral: &Peripheral) -> bool {
    tokio::time::sleep(LOSS_NOTICE_TIME).await;
    peripheral.is_connected().await.unwrap_or(false)
}

/// Many devices hang up by themselves after an upload, so failing to is no error.
async fn disconnect(peripheral: &Peripheral) {
    let _ = timeout(DISCONNECT_TIMEOUT, peripheral.disconnect()).await;
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("it lacks the characteristic {0}")]
    Lacks(Uuid),
    #[error("it has not told its services")]
    Unresolved,
    #[error(transparent)]
    Refused(btleplug::Error),
    #[error(transparent)]
    Bluetooth(#[from] btleplug::Error),
}

impl From<Failure> for io::Error {
    fn from(failure: Failure) -> Self {
        if let Failure::Refused(cause) = failure { refusal(cause) } else { Self::other(failure) }
    }
}
