//! BlueZ's GATT server and advertiser, which read our objects on the system bus.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use futures::StreamExt;
use tokio::sync::{mpsc, oneshot};
use uuid::Uuid;
use zbus::fdo::{ObjectManager, ObjectManagerProxy};
use zbus::zvariant::{ObjectPath, OwnedObjectPath, OwnedValue, Value};
use zbus::{Connection, MatchRule, MessageStream, interface};

use super::{Attribute, Likeness, Notice, Visit};
use crate::link::unavailable::on_the_bus;
use crate::link::{Error, Obstacle};

const BLUEZ: &str = "org.bluez";
const ADAPTER: &str = "org.bluez.Adapter1";
const SERVER: &str = "org.bluez.GattManager1";
const ADVERTISER: &str = "org.bluez.LEAdvertisingManager1";
const CHARACTERISTIC: &str = "org.bluez.GattCharacteristic1";
const PROPERTIES: &str = "org.freedesktop.DBus.Properties";
const SERVICES: &str = "/lightloom/services";
const ADVERTISEMENT: &str = "/lightloom/advertisement";
const PATIENCE: Duration = Duration::from_secs(20);
/// What a notification holds until a host has told its MTU.
const LEAST_ROOM: usize = 20;
const ATT_HEADER: usize = 3;

type Options = HashMap<String, OwnedValue>;

#[derive(Default)]
struct State {
    values: HashMap<Uuid, Vec<u8>>,
    /// The last to have read or written.
    host: Option<OwnedObjectPath>,
    mtu: usize,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<State>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn meet(&self, options: &Options) {
        let mut state = self.lock();
        state.host = options.get("device").and_then(|path| path.downcast_ref::<ObjectPath>().ok()).map(Into::into);
        state.mtu = number(options, "mtu");
    }
}

fn number(options: &Options, key: &str) -> usize {
    options.get(key).and_then(|value| value.downcast_ref::<u16>().ok()).map_or(0, usize::from)
}

struct Service(Uuid);

#[interface(name = "org.bluez.GattService1")]
impl Service {
    #[zbus(property, name = "UUID")]
    fn uuid(&self) -> String {
        self.0.to_string()
    }

    #[zbus(property)]
    fn primary(&self) -> bool {
        true
    }
}

#[derive(Debug, zbus::DBusError)]
#[zbus(prefix = "org.bluez.Error")]
enum Refusal {
    NotPermitted,
}

struct Characteristic {
    attribute: Attribute,
    service: OwnedObjectPath,
    shared: Shared,
    visits: mpsc::UnboundedSender<Visit>,
}

// A task for each call would take writes out of their order.
#[interface(name = "org.bluez.GattCharacteristic1", spawn = false)]
impl Characteristic {
    fn read_value(&self, options: Options) -> Vec<u8> {
        self.shared.meet(&options);
        let value = self.shared.lock().values.get(&self.attribute.uuid).cloned();
        value.into_iter().flatten().skip(number(&options, "offset")).collect()
    }

    async fn write_value(&self, bytes: Vec<u8>, options: Options) -> Result<(), Refusal> {
        self.shared.meet(&options);
        let (taken, verdict) = oneshot::channel();
        _ = self.visits.send(Visit::Write { uuid: self.attribute.uuid, bytes, taken });
        if verdict.await == Ok(true) { Ok(()) } else { Err(Refusal::NotPermitted) }
    }

    /// BlueZ keeps track of who listens.
    fn start_notify(&self) {}

    fn stop_notify(&self) {}

    #[zbus(property, name = "UUID")]
    fn uuid(&self) -> String {
        self.attribute.uuid.to_string()
    }

    #[zbus(property)]
    fn service(&self) -> OwnedObjectPath {
        self.service.clone()
    }

    #[zbus(property)]
    fn flags(&self) -> Vec<&'static str> {
        let Attribute { ref value, takes_writes, notifies, .. } = self.attribute;
        let flags = [
            (value.is_some(), "read"),
            (takes_writes, "write"),
            (takes_writes, "write-without-response"),
            (notifies, "notify"),
        ];
        flags.into_iter().filter_map(|(has, flag)| has.then_some(flag)).collect()
    }
}

struct Advertisement(Likeness);

#[interface(name = "org.bluez.LEAdvertisement1")]
impl Advertisement {
    fn release(&self) {}

    #[zbus(property, name = "Type")]
    fn kind(&self) -> &'static str {
        "peripheral"
    }

    #[zbus(property)]
    fn discoverable(&self) -> bool {
        true
    }

    #[zbus(property)]
    fn local_name(&self) -> String {
        self.0.name.clone()
    }

    #[zbus(property, name = "ServiceUUIDs")]
    fn service_uuids(&self) -> Vec<String> {
        let short = |uuid: &Uuid| btleplug::api::bleuuid::BleUuid::to_ble_u16(uuid).map(|short| format!("{short:04x}"));
        self.0.advertised.iter().map(|uuid| short(uuid).unwrap_or(uuid.to_string())).collect()
    }

    #[zbus(property)]
    fn manufacturer_data(&self) -> HashMap<u16, Value<'static>> {
        self.0.maker_data.iter().map(|(maker, data)| (*maker, data.clone().into())).collect()
    }
}

/// BlueZ withdraws all of it when this is dropped.
pub struct Peripheral {
    bus: Connection,
    adapter: OwnedObjectPath,
    paths: HashMap<Uuid, String>,
    shared: Shared,
    visits: mpsc::UnboundedReceiver<Visit>,
    changes: MessageStream,
    owners: MessageStream,
}

fn explained(error: impl Into<zbus::Error>) -> io::Error {
    let error = error.into();
    let name = match &error {
        zbus::Error::MethodError(name, ..) => name.to_string(),
        zbus::Error::FDO(error) => zbus::DBusError::name(&**error).to_string(),
        _ => String::new(),
    };
    match on_the_bus(&name) {
        Error::NoBluetooth(Obstacle::Unknown) => io::Error::other(error),
        known => io::Error::other(known),
    }
}

/// The first that is on and can be a device, with its hardware address.
async fn adapter(bus: &Connection) -> io::Result<(OwnedObjectPath, String)> {
    let manager = ObjectManagerProxy::new(bus, BLUEZ, "/").await.map_err(explained)?;
    let mut objects = Vec::from_iter(manager.get_managed_objects().await.map_err(explained)?);
    objects.sort_by_key(|(path, _)| path.to_string());
    let mut obstacle = io::Error::other(Error::NoAdapter);
    for (path, interfaces) in objects {
        let Some(own) = interfaces.get(ADAPTER) else { continue };
        if own.get("Powered").is_none_or(|on| on.downcast_ref() != Ok(true)) {
            obstacle = io::Error::other(Error::BluetoothOff);
        } else if interfaces.contains_key(SERVER) && interfaces.contains_key(ADVERTISER) {
            return Ok((path, own.get("Address").and_then(|it| it.downcast_ref().ok()).unwrap_or_default()));
        } else {
            obstacle = io::Error::other("this computer's adapter cannot advertise: plug in one that has Bluetooth LE");
        }
    }
    Err(obstacle)
}

impl Peripheral {
    /// With the address at which hosts find it.
    pub async fn open(likeness: &Likeness) -> io::Result<(Self, String)> {
        let opening = async {
            let bus = Connection::system().await.map_err(|_| io::Error::other(Error::NoBluetooth(Obstacle::NoBus)))?;
            let (adapter, address) = adapter(&bus).await?;
            Ok((Self::register(bus, adapter, likeness).await.map_err(explained)?, format!("ble:{address}")))
        };
        let silent = |_| io::Error::other(Error::NoBluetooth(Obstacle::Silent));
        tokio::time::timeout(PATIENCE, opening).await.map_err(silent)?
    }

    async fn register(bus: Connection, adapter: OwnedObjectPath, likeness: &Likeness) -> zbus::Result<Self> {
        let (sender, visits) = mpsc::unbounded_channel();
        let (objects, shared, mut paths) = (bus.object_server(), Shared::default(), HashMap::new());
        for (index, (uuid, attributes)) in likeness.services.iter().enumerate() {
            let service = OwnedObjectPath::try_from(format!("{SERVICES}/{index}"))?;
            objects.at(&service, Service(*uuid)).await?;
            for (index, attribute) in attributes.iter().cloned().enumerate() {
                let path = format!("{service}/{index}");
                shared.lock().values.extend(attribute.value.clone().map(|value| (attribute.uuid, value)));
                paths.insert(attribute.uuid, path.clone());
                let (service, shared, visits) = (service.clone(), shared.clone(), sender.clone());
                objects.at(path, Characteristic { attribute, service, shared, visits }).await?;
            }
        }
        objects.at(SERVICES, ObjectManager).await?;
        objects.at(ADVERTISEMENT, Advertisement(likeness.clone())).await?;
        let signal = || MatchRule::builder().msg_type(zbus::message::Type::Signal);
        let changes = signal().member("PropertiesChanged")?.path_namespace(adapter.clone())?.build();
        let changes = MessageStream::for_match_rule(changes, &bus, None).await?;
        let owners = signal().member("NameOwnerChanged")?.arg(0, BLUEZ)?.build();
        let owners = MessageStream::for_match_rule(owners, &bus, None).await?;
        for (interface, method, path) in
            [(SERVER, "RegisterApplication", SERVICES), (ADVERTISER, "RegisterAdvertisement", ADVERTISEMENT)]
        {
            let arguments = (ObjectPath::try_from(path)?, Options::new());
            bus.call_method(Some(BLUEZ), &adapter, Some(interface), method, &arguments).await?;
        }
        Ok(Self { bus, adapter, paths, shared, visits, changes, owners })
    }

    /// Safe to abandon at any moment.
    pub async fn next(&mut self) -> io::Result<Visit> {
        let gone = || io::Error::other(Error::NoBluetooth(Obstacle::NoService));
        loop {
            let change = tokio::select! {
                biased;
                visit = self.visits.recv() => return visit.ok_or_else(gone),
                change = self.changes.next() => change.and_then(Result::ok).ok_or_else(gone)?,
                _ = self.owners.next() => return Err(gone()),
            };
            let Ok((_, changed, _)) = change.body().deserialize::<(String, Options, Vec<String>)>() else { continue };
            let has_ended = |key: &str| changed.get(key).is_some_and(|value| value.downcast_ref() == Ok(false));
            let is_of = |path: &OwnedObjectPath| change.header().path() == Some(path);
            if has_ended("Powered") && is_of(&self.adapter) {
                return Err(io::Error::other(Error::BluetoothOff));
            } else if has_ended("Connected") && self.shared.lock().host.take_if(|host| is_of(host)).is_some() {
                return Ok(Visit::Left);
            }
        }
    }

    /// In as many pieces as the host's MTU needs.
    pub async fn notify(&self, Notice(uuid, bytes): &Notice) -> io::Result<()> {
        let Some(path) = self.paths.get(uuid) else { return Ok(()) };
        let room = {
            let mut state = self.shared.lock();
            state.values.entry(*uuid).and_modify(|value| value.clone_from(bytes));
            state.mtu.saturating_sub(ATT_HEADER).max(LEAST_ROOM)
        };
        for piece in bytes.chunks(room) {
            let change = (CHARACTERISTIC, HashMap::from([("Value", Value::from(piece))]), Vec::<&str>::new());
            let signal = self.bus.emit_signal(None::<&str>, path.as_str(), PROPERTIES, "PropertiesChanged", &change);
            signal.await.map_err(explained)?;
        }
        Ok(())
    }
}
