//! A stand-in for BlueZ on a private bus, with emulators behind its characteristics.
//!
//! The UUIDs are written out here from the devices' documents, and not taken from the program.

use std::collections::{HashMap, VecDeque};
use std::io::ErrorKind;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use lightloom::link::{Channel, Peer};
use tokio::runtime::Runtime;
use zbus::object_server::SignalEmitter;
use zbus::zvariant::{OwnedValue, Value};
use zbus::{Connection, ObjectServer, fdo, interface};

use super::bus::Bus;
use super::{Home, share};

const ADAPTER: &str = "/org/bluez/hci0";
const LEAST_MTU: u16 = 23;
const LONGEST_VALUE: usize = 512;
/// BlueZ says this both of a write that is refused and of one that the connection does not outlast.
const WRITE_FAILED: &str = "Operation failed with ATT error: 0x0e";

pub const BADGE_DATA: &str = "0000fee1-0000-1000-8000-00805f9b34fb";
const BADGE_SERVICE: &str = "0000fee0-0000-1000-8000-00805f9b34fb";
const OPEN_BADGE_SERVICE: &str = "0000f055-0000-1000-8000-00805f9b34fb";
const BADGE_CODES: &str = "0000f056-0000-1000-8000-00805f9b34fb";
pub const BADGE_COMMANDS: &str = "0000f057-0000-1000-8000-00805f9b34fb";
const L8_SERVICE: &str = "14839ac4-7d7e-415c-9a42-167340cf2339";
const L8_ADVERTISED: &str = "3923cf40-7316-429a-5c41-7e7dc49a8314";
pub const L8_IN: &str = "8b00ace7-eb0b-49b0-bbe9-9aee0a26e1a3";
const L8_OUT: &str = "0734594a-a8e7-4b1a-a6b1-cd5243059a57";
pub const L8_OUT_CREDITS: &str = "ba04c4b2-892b-43be-b69c-5d13f2195392";
pub const L8_IN_CREDITS: &str = "e06d5efb-4f4a-45c0-9eb1-371ae5a14ad4";

type Characteristics = &'static [(&'static str, &'static [&'static str])];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Write {
    pub uuid: &'static str,
    pub bytes: Vec<u8>,
    pub with_response: bool,
}

/// One device in radio range.
pub struct Gadget {
    pub name: &'static str,
    pub address: &'static str,
    /// What the owner calls it in the system's settings.
    pub alias: Option<&'static str>,
    pub advertised: Option<&'static str>,
    /// How long after the start of a scan it is first heard.
    pub first_heard_after: Duration,
    /// How long after that its scan response comes, with its name and its maker's data.
    pub responds_after: Duration,
    responded: bool,
    /// How long after each connection its services are known.
    pub resolves_after: Duration,
    resolving: Option<tokio::task::AbortHandle>,
    /// Whether the system forgets it when a connection fails, until the next scan.
    pub forgotten_on_failure: bool,
    pub services: Vec<(&'static str, Characteristics)>,
    peer: Arc<Mutex<dyn Peer>>,
    /// False for one that the system only remembers.
    pub heard: bool,
    pub mtu: u16,
    pub failing_connects: usize,
    /// It stops taking writes after so many.
    pub hangs_after: Option<usize>,
    pub connected: bool,
    pub writes: Vec<Write>,
    pub refused: Vec<Vec<u8>>,
    /// The characteristics of its main and side channels.
    notifies: [&'static str; 2],
    pub maker_data: HashMap<u16, Vec<u8>>,
    subscribed: bool,
    credits_in: usize,
    credits_out: usize,
    unsent: VecDeque<u8>,
}

impl Gadget {
    fn new(name: &'static str, address: &'static str, advertised: &'static str, peer: Arc<Mutex<dyn Peer>>) -> Self {
        Self {
            name,
            address,
            alias: None,
            advertised: Some(advertised),
            first_heard_after: Duration::ZERO,
            responds_after: Duration::ZERO,
            responded: false,
            resolves_after: Duration::ZERO,
            resolving: None,
            forgotten_on_failure: false,
            services: Vec::new(),
            peer,
            heard: true,
            mtu: LEAST_MTU,
            failing_connects: 0,
            hangs_after: None,
            connected: false,
            writes: Vec::new(),
            refused: Vec::new(),
            notifies: ["", ""],
            maker_data: HashMap::new(),
            subscribed: false,
            credits_in: 0,
            credits_out: 0,
            unsent: VecDeque::new(),
        }
    }

    pub fn badge(name: &'static str, address: &'static str, peer: Arc<Mutex<dyn Peer>>) -> Self {
        let services = vec![(
            BADGE_SERVICE,
            &[(BADGE_DATA, &["read", "write", "write-without-response", "notify"] as &[_])] as &[_],
        )];
        Self { services, ..Self::new(name, address, BADGE_SERVICE, peer) }
    }

    pub fn with_open_firmware(mut self) -> Self {
        self.services.push((OPEN_BADGE_SERVICE, &[(BADGE_CODES, &["read", "notify"]), (BADGE_COMMANDS, &["write"])]));
        Self { notifies: ["", BADGE_CODES], ..self }
    }

    pub fn l8(peer: Arc<Mutex<dyn Peer>>) -> Self {
        const WRITABLE: &[&str] = &["write", "write-without-response"];
        let characteristics =
            &[(L8_IN, WRITABLE), (L8_OUT, &["notify"]), (L8_OUT_CREDITS, WRITABLE), (L8_IN_CREDITS, WRITABLE)];
        Self {
            services: vec![(L8_SERVICE, characteristics)],
            notifies: [L8_OUT, ""],
            ..Self::new("L8-1F2E", "00:17:EC:00:1F:2E", L8_ADVERTISED, peer)
        }
    }

    pub fn glasses(peer: Arc<Mutex<dyn Peer>>) -> Self {
        const IN: &str = "0783b03e-8535-b5a0-7140-a304d2495cba";
        const OUT: &str = "0783b03e-8535-b5a0-7140-a304d2495cb8";
        const CONTROL: &str = "0783b03e-8535-b5a0-7140-a304d2495cb9";
        Self {
            services: vec![(
                "0783b03e-8535-b5a0-7140-a304d2495cb7",
                &[(OUT, &["notify"]), (IN, &["write", "write-without-response"]), (CONTROL, &["notify"])],
            )],
            notifies: [OUT, CONTROL],
            maker_data: [(0xDAFA, vec![0x08, 0xF2])].into(),
            ..Self::new("Renamed", "80:EA:CA:00:00:01", "0000fef5-0000-1000-8000-00805f9b34fb", peer)
        }
    }

    pub fn sp601e(peer: Arc<Mutex<dyn Peer>>) -> Self {
        const SERVICE: &str = "0000ffe0-0000-1000-8000-00805f9b34fb";
        const DATA: &str = "0000ffe1-0000-1000-8000-00805f9b34fb";
        Self {
            services: vec![(SERVICE, &[(DATA, &["write", "write-without-response", "notify"])])],
            notifies: [DATA, ""],
            maker_data: [(0x5053, vec![0x01, 0x10])].into(),
            ..Self::new("SP601E", "60:01:00:00:00:01", SERVICE, peer)
        }
    }

    fn path(&self) -> String {
        format!("{ADAPTER}/dev_{}", self.address.replace(':', "_"))
    }

    fn payload(&self) -> usize {
        usize::from(self.mtu) - 3
    }

    fn has_responded(&self) -> bool {
        self.responded || self.responds_after.is_zero()
    }

    fn hang_up(&mut self) {
        (self.connected, self.subscribed, self.credits_in, self.credits_out) = Default::default();
        self.resolving.take().iter().for_each(tokio::task::AbortHandle::abort);
    }

    fn take(&mut self, write: Write) -> Result<(), String> {
        let credits = || {
            write
                .bytes
                .as_slice()
                .try_into()
                .map(u16::from_le_bytes)
                .map(usize::from)
                .map_err(|_| "credits are two bytes")
        };
        match write.uuid {
            _ if !self.connected => return Err("Not connected".to_owned()),
            BADGE_COMMANDS if write.with_response => {
                self.peer.lock().unwrap().receive_aside(&write.bytes).map_err(|error| error.to_string())?
            }
            _ if write.bytes.len() > LONGEST_VALUE => return Err("Invalid Length".to_owned()),
            _ if write.bytes.len() > self.payload() => return Err("longer than the MTU allows".to_owned()),
            BADGE_DATA if write.bytes.len() != 16 => return Err("a badge takes 16 bytes at a time".to_owned()),
            L8_OUT_CREDITS => self.credits_out = credits()?,
            L8_IN_CREDITS => self.credits_in = credits()?,
            uuid => {
                if uuid == L8_IN {
                    self.credits_in = self.credits_in.checked_sub(write.bytes.len()).ok_or("no credits")?;
                }
                let answer = self.peer.lock().unwrap().receive(&write.bytes);
                match answer {
                    Ok(answer) => self.unsent.extend(answer),
                    Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                        self.refused.push(write.bytes);
                        return Err(WRITE_FAILED.to_owned());
                    }
                    Err(_) => {
                        self.hang_up();
                        return Err(WRITE_FAILED.to_owned());
                    }
                }
            }
        }
        self.writes.push(write);
        Ok(())
    }

    fn path_of(&self, uuid: &str) -> Option<String> {
        let mut services = self.services.iter().enumerate();
        let (s, c) = services.find_map(|(s, (_, all))| Some((s, all.iter().position(|(other, _)| *other == uuid)?)))?;
        Some(format!("{}/service{s:04x}/char{c:04x}", self.path()))
    }

    /// What it has to say and the credits let it, by the path that it is said on.
    fn notifications(&mut self) -> Vec<(String, Vec<u8>)> {
        let spoken = if self.subscribed { self.peer.lock().unwrap().speak() } else { return Vec::new() };
        let (aside, unasked): (Vec<_>, Vec<_>) = spoken.into_iter().partition(|(channel, _)| *channel == Channel::Side);
        self.unsent.extend(unasked.into_iter().flat_map(|(_, bytes)| bytes));
        let length = self.unsent.len().min(if self.notifies[0] == L8_OUT { self.credits_out } else { usize::MAX });
        self.credits_out = self.credits_out.saturating_sub(length);
        let main: Vec<u8> = self.unsent.drain(..length).collect();
        let pieces = main
            .chunks(self.payload())
            .map(|piece| (self.notifies[0], piece.to_vec()))
            .chain(aside.into_iter().map(|(_, bytes)| (self.notifies[1], bytes)));
        pieces.filter_map(|(uuid, bytes)| Some((self.path_of(uuid)?, bytes))).collect()
    }

    /// The bytes of each write to a characteristic.
    pub fn written_to(&self, uuid: &str) -> Vec<Vec<u8>> {
        self.writes.iter().filter(|write| write.uuid == uuid).map(|write| write.bytes.clone()).collect()
    }
}

pub type Shared = Arc<Mutex<Gadget>>;

struct Adapter {
    powered: bool,
    discovering: bool,
    gadgets: Vec<Shared>,
}

#[interface(name = "org.bluez.Adapter1")]
impl Adapter {
    fn set_discovery_filter(&self, _filter: HashMap<String, OwnedValue>) {}

    /// Devices turn up only now, as they do on a computer that has not met them.
    fn start_discovery(&mut self, #[zbus(connection)] connection: &Connection) {
        self.discovering = true;
        for gadget in &self.gadgets {
            tokio::spawn(advertise(connection.clone(), gadget.clone()));
        }
    }

    fn stop_discovery(&mut self) {
        self.discovering = false;
    }

    #[zbus(property)]
    fn address(&self) -> &str {
        "00:11:22:33:44:55"
    }

    #[zbus(property)]
    fn address_type(&self) -> &str {
        "public"
    }

    #[zbus(property)]
    fn name(&self) -> &str {
        "stand-in"
    }

    #[zbus(property)]
    fn alias(&self) -> &str {
        self.name()
    }

    #[zbus(property)]
    fn modalias(&self) -> &str {
        "usb:v1D6Bp0246d0542"
    }

    #[zbus(property)]
    fn powered(&self) -> bool {
        self.powered
    }

    #[zbus(property)]
    fn set_powered(&mut self, powered: bool) {
        self.powered = powered;
    }

    #[zbus(property)]
    fn discovering(&self) -> bool {
        self.discovering
    }
}

struct Device(Shared);

#[interface(name = "org.bluez.Device1")]
impl Device {
    fn connect(&self, #[zbus(connection)] connection: &Connection) -> fdo::Result<()> {
        let mut gadget = self.0.lock().unwrap();
        if gadget.failing_connects > 0 {
            gadget.failing_connects -= 1;
            if gadget.forgotten_on_failure {
                let (connection, path) = (connection.clone(), gadget.path());
                tokio::spawn(async move { connection.object_server().remove::<Self, _>(path).await });
            }
            return Err(fdo::Error::Failed("le-connection-abort-by-local".to_owned()));
        }
        gadget.connected = true;
        if !gadget.resolves_after.is_zero() {
            gadget.resolving = Some(tokio::spawn(resolve(connection.clone(), self.0.clone())).abort_handle());
        }
        Ok(())
    }

    fn disconnect(&self) {
        self.0.lock().unwrap().hang_up();
    }

    #[zbus(property)]
    fn address(&self) -> &str {
        self.0.lock().unwrap().address
    }

    #[zbus(property)]
    fn address_type(&self) -> &str {
        "public"
    }

    #[zbus(property)]
    fn name(&self) -> fdo::Result<&str> {
        let gadget = self.0.lock().unwrap();
        gadget.has_responded().then_some(gadget.name).ok_or(fdo::Error::UnknownProperty("Name".to_owned()))
    }

    /// BlueZ makes one up from the address while it knows no name.
    #[zbus(property)]
    fn alias(&self) -> String {
        let alias = self.0.lock().unwrap().alias;
        alias.or(self.name().ok()).map_or_else(|| self.address().replace(':', "-"), str::to_owned)
    }

    #[zbus(property, name = "UUIDs")]
    fn uuids(&self) -> Vec<&str> {
        self.0.lock().unwrap().advertised.into_iter().collect()
    }

    #[zbus(property)]
    fn manufacturer_data(&self) -> HashMap<u16, Value<'static>> {
        let gadget = self.0.lock().unwrap();
        let told = gadget.maker_data.iter().filter(|_| gadget.has_responded());
        told.map(|(&maker, data)| (maker, Value::from(data.clone()))).collect()
    }

    #[zbus(property, name = "RSSI")]
    fn rssi(&self) -> fdo::Result<i16> {
        self.0.lock().unwrap().heard.then_some(-55).ok_or(fdo::Error::UnknownProperty("RSSI".to_owned()))
    }

    #[zbus(property)]
    fn connected(&self) -> bool {
        self.0.lock().unwrap().connected
    }

    #[zbus(property)]
    fn services_resolved(&self) -> bool {
        let gadget = self.0.lock().unwrap();
        gadget.connected
            && (gadget.resolves_after.is_zero() || gadget.resolving.as_ref().is_some_and(|task| task.is_finished()))
    }

    #[zbus(property)]
    fn paired(&self) -> bool {
        false
    }

    #[zbus(property)]
    fn trusted(&self) -> bool {
        false
    }

    #[zbus(property)]
    fn blocked(&self) -> bool {
        false
    }

    #[zbus(property)]
    fn legacy_pairing(&self) -> bool {
        false
    }
}

struct Service(&'static str);

#[interface(name = "org.bluez.GattService1")]
impl Service {
    #[zbus(property, name = "UUID")]
    fn uuid(&self) -> &str {
        self.0
    }

    #[zbus(property)]
    fn primary(&self) -> bool {
        true
    }
}

struct Characteristic {
    uuid: &'static str,
    flags: &'static [&'static str],
    gadget: Shared,
    /// Held while notifications go out, to keep them in order.
    speaking: Arc<tokio::sync::Mutex<()>>,
}

#[interface(name = "org.bluez.GattCharacteristic1")]
impl Characteristic {
    async fn write_value(
        &self,
        bytes: Vec<u8>,
        options: HashMap<String, OwnedValue>,
        #[zbus(connection)] connection: &Connection,
    ) -> fdo::Result<()> {
        let hangs = |gadget: &Gadget| gadget.hangs_after.is_some_and(|limit| gadget.writes.len() >= limit);
        while hangs(&self.gadget.lock().unwrap()) {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
        let with_response = options.get("type").is_some_and(|kind| **kind == Value::from("request"));
        self.gadget
            .lock()
            .unwrap()
            .take(Write { uuid: self.uuid, bytes, with_response })
            .map_err(fdo::Error::Failed)?;
        Ok(notify(connection, &self.gadget, &self.speaking).await?)
    }

    fn start_notify(&self, #[zbus(connection)] connection: &Connection) {
        self.gadget.lock().unwrap().subscribed = true;
        let (connection, gadget, speaking) = (connection.clone(), self.gadget.clone(), self.speaking.clone());
        tokio::spawn(async move {
            while gadget.lock().unwrap().subscribed {
                tokio::time::sleep(Duration::from_millis(20)).await;
                let _ = notify(&connection, &gadget, &speaking).await;
            }
        });
    }

    #[zbus(property, name = "UUID")]
    fn uuid(&self) -> &str {
        self.uuid
    }

    #[zbus(property)]
    fn flags(&self) -> Vec<&str> {
        self.flags.to_vec()
    }

    #[zbus(property, name = "MTU")]
    fn mtu(&self) -> u16 {
        self.gadget.lock().unwrap().mtu
    }
}

async fn notify(connection: &Connection, gadget: &Shared, speaking: &tokio::sync::Mutex<()>) -> zbus::Result<()> {
    let _turn = speaking.lock().await;
    let notifications = gadget.lock().unwrap().notifications();
    for (path, bytes) in notifications {
        announce(connection, path, "org.bluez.GattCharacteristic1", ("Value", bytes.into())).await?;
    }
    Ok(())
}

async fn announce(
    connection: &Connection,
    path: String,
    interface: &str,
    change: (&str, Value<'_>),
) -> zbus::Result<()> {
    let emitter = SignalEmitter::new(connection, path)?;
    fdo::Properties::properties_changed(&emitter, interface.try_into()?, [change].into(), Vec::new().into()).await
}

async fn advertise(connection: Connection, gadget: Shared) -> zbus::Result<()> {
    let (path, name, first_heard_after, responds_after, resolves_after) = {
        let gadget = gadget.lock().unwrap();
        (gadget.path(), gadget.name, gadget.first_heard_after, gadget.responds_after, gadget.resolves_after)
    };
    tokio::time::sleep(first_heard_after).await;
    if resolves_after.is_zero() {
        publish_services(connection.object_server(), &gadget).await;
    }
    connection.object_server().at(path.as_str(), Device(gadget.clone())).await?;
    tokio::time::sleep(responds_after).await;
    gadget.lock().unwrap().responded = true;
    announce(&connection, path, "org.bluez.Device1", ("Name", name.into())).await
}

async fn resolve(connection: Connection, gadget: Shared) -> zbus::Result<()> {
    let (path, resolves_after) = {
        let gadget = gadget.lock().unwrap();
        (gadget.path(), gadget.resolves_after)
    };
    tokio::time::sleep(resolves_after).await;
    publish_services(connection.object_server(), &gadget).await;
    announce(&connection, path, "org.bluez.Device1", ("ServicesResolved", true.into())).await
}

async fn publish_services(server: &ObjectServer, gadget: &Shared) {
    let (device, services) = {
        let gadget = gadget.lock().unwrap();
        (gadget.path(), gadget.services.clone())
    };
    let speaking = Arc::default();
    for (s, (uuid, characteristics)) in services.into_iter().enumerate() {
        let service = format!("{device}/service{s:04x}");
        let path = |c: usize| format!("{service}/char{c:04x}");

        server.at(service.as_str(), Service(uuid)).await.unwrap();
        for (c, &(uuid, flags)) in characteristics.iter().enumerate() {
            server
                .at(path(c), Characteristic { uuid, flags, gadget: gadget.clone(), speaking: Arc::clone(&speaking) })
                .await
                .unwrap();
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Radio {
    On,
    Off,
    Missing,
}

pub struct Bluez {
    /// Where the program finds this stand-in.
    pub home: Home,
    pub gadgets: Vec<Shared>,
    _connection: Connection,
    _runtime: Runtime,
    _bus: Bus,
}

impl Bluez {
    pub fn with(gadgets: impl IntoIterator<Item = Gadget>) -> Self {
        Self::start(Radio::On, gadgets)
    }

    pub fn start(radio: Radio, gadgets: impl IntoIterator<Item = Gadget>) -> Self {
        let (bus, gadgets): (_, Vec<Shared>) = (Bus::start(), gadgets.into_iter().map(share).collect());
        let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let connection = runtime.block_on(async {
            let mut builder = zbus::connection::Builder::address(bus.address.as_str())
                .unwrap()
                .serve_at("/", fdo::ObjectManager)
                .unwrap();
            if radio != Radio::Missing {
                let adapter = Adapter { powered: radio == Radio::On, discovering: false, gadgets: gadgets.clone() };
                builder = builder.serve_at(ADAPTER, adapter).unwrap();
            }
            builder.name("org.bluez").unwrap().build().await.unwrap()
        });
        let mut home = Home::new();
        home.environment.push(("DBUS_SYSTEM_BUS_ADDRESS", bus.address.clone()));
        Self { home, gadgets, _connection: connection, _runtime: runtime, _bus: bus }
    }

    pub fn gadget(&self, index: usize) -> std::sync::MutexGuard<'_, Gadget> {
        self.gadgets[index].lock().unwrap()
    }
}
