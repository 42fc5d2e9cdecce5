//! Served on Bluetooth: the test is BlueZ, and through it the phone.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use futures::StreamExt;
use lightloom::link::{hex, unhex};
use tokio::runtime::Runtime;
use zbus::fdo::{ObjectManager, ObjectManagerProxy, PropertiesProxy};
use zbus::message::{Header, Type};
use zbus::zvariant::{OwnedObjectPath, OwnedValue};
use zbus::{Connection, MatchRule, MessageStream, interface};

use super::{comes_to_show, serve};
use crate::support::bluez::{BADGE_DATA, L8_IN, L8_OUT_CREDITS};
use crate::support::bus::Bus;
use crate::support::{Background, Home};

const CHARACTERISTIC: &str = "org.bluez.GattCharacteristic1";
type Options = HashMap<String, OwnedValue>;

/// Who has registered what.
#[derive(Clone, Default)]
struct Register(Arc<Mutex<Vec<(String, OwnedObjectPath)>>>);

impl Register {
    fn note(&self, header: &Header, path: OwnedObjectPath) {
        self.0.lock().unwrap().push((header.sender().unwrap().to_string(), path));
    }
}

struct Adapter;

#[interface(name = "org.bluez.Adapter1")]
impl Adapter {
    #[zbus(property)]
    fn powered(&self) -> bool {
        true
    }

    #[zbus(property)]
    fn address(&self) -> &str {
        "00:11:22:33:44:55"
    }
}

struct Server(Register);

#[interface(name = "org.bluez.GattManager1")]
impl Server {
    fn register_application(&self, #[zbus(header)] header: Header<'_>, path: OwnedObjectPath, options: Options) {
        assert!(options.is_empty());
        self.0.note(&header, path);
    }
}

#[interface(name = "org.bluez.LEAdvertisingManager1")]
impl Register {
    fn register_advertisement(&self, #[zbus(header)] header: Header<'_>, path: OwnedObjectPath, options: Options) {
        assert!(options.is_empty());
        self.note(&header, path);
    }
}

struct Phone {
    home: Home,
    server: String,
    advertisement: Options,
    characteristics: HashMap<String, OwnedObjectPath>,
    notices: Option<MessageStream>,
    bus: Connection,
    runtime: Runtime,
    _processes: (Background, Bus),
}

impl Phone {
    fn near(device: &str) -> Self {
        let (daemon, runtime, register, mut home) =
            (Bus::start(), Runtime::new().unwrap(), Register::default(), Home::new());
        let bluez = || {
            let adapter = "/org/bluez/hci0";
            let builder = zbus::connection::Builder::address(daemon.address.as_str())?.name("org.bluez")?;
            let builder = builder.serve_at("/", ObjectManager)?.serve_at(adapter, Adapter)?;
            builder.serve_at(adapter, Server(register.clone()))?.serve_at(adapter, register.clone())
        };
        let bus = runtime.block_on(bluez().unwrap().build()).unwrap();
        home.environment.push(("DBUS_SYSTEM_BUS_ADDRESS", daemon.address.clone()));
        let (process, address) = serve(&home, &format!("--device {device} --on ble"));
        assert_eq!(address, "ble:00:11:22:33:44:55");
        let [(server, services), (_, advertised)] = <[_; 2]>::try_from(register.0.lock().unwrap().clone()).unwrap();
        let looking = async {
            let objects = ObjectManagerProxy::new(&bus, server.clone(), services).await?.get_managed_objects().await?;
            let properties = PropertiesProxy::new(&bus, server.clone(), advertised).await?;
            let rule = MatchRule::builder().msg_type(Type::Signal).member("PropertiesChanged")?.build();
            let advertisement = properties.get_all("org.bluez.LEAdvertisement1".try_into()?).await?;
            zbus::Result::Ok((objects, advertisement, MessageStream::for_match_rule(rule, &bus, None).await?))
        };
        let (objects, advertisement, notices) = runtime.block_on(looking).unwrap();
        let by_uuid = objects.into_iter().filter_map(|(path, interfaces)| {
            Some((interfaces.get(CHARACTERISTIC)?["UUID"].downcast_ref::<String>().unwrap(), path))
        });
        let (characteristics, notices) = (by_uuid.collect(), Some(notices));
        Self { home, server, advertisement, characteristics, notices, bus, runtime, _processes: (process, daemon) }
    }

    fn write(&self, uuid: &str, bytes: &[u8]) {
        let (path, body) = (&self.characteristics[uuid], (bytes, Options::new()));
        let call = self.bus.call_method(Some(&*self.server), path, Some(CHARACTERISTIC), "WriteValue", &body);
        self.runtime.block_on(call).unwrap();
    }

    fn notice(&mut self) -> String {
        let signal = self.runtime.block_on(self.notices.as_mut().unwrap().next()).unwrap().unwrap();
        let (_, mut changed, _): (String, Options, Vec<String>) = signal.body().deserialize().unwrap();
        hex(&Vec::<u8>::try_from(changed.remove("Value").unwrap()).unwrap())
    }
}

impl Drop for Phone {
    /// The stream needs the runtime to take its rule off the bus.
    fn drop(&mut self) {
        let _inside = self.runtime.enter();
        self.notices = None;
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn glasses_advertise_their_makers_id_answer_and_ask_for_a_pause() {
    const COMMANDS: &str = "0783b03e-8535-b5a0-7140-a304d2495cba";
    let mut phone = Phone::near("activelook");
    let makers = HashMap::<u16, OwnedValue>::try_from(phone.advertisement["ManufacturerData"].clone()).unwrap();
    assert_eq!(Vec::<u8>::try_from(makers[&0xDAFA].clone()).unwrap(), [0x08, 0xF2]);
    phone.write(COMMANDS, &unhex("ffd80005aa").unwrap());
    assert_eq!(phone.notice(), "ffd8000601aa");
    (0..50).for_each(|_| phone.write(COMMANDS, &unhex("ff010005aa").unwrap()));
    assert_eq!([phone.notice(), phone.notice()], ["02", "01"]);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn an_l8_says_a_byte_for_each_credit() {
    let mut phone = Phone::near("l8");
    phone.write(L8_IN, &unhex("aa55010107").unwrap());
    phone.write(L8_OUT_CREDITS, &[2, 0]);
    assert_eq!(phone.notice(), "aa55");
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_badge_shows_what_a_phone_writes() {
    let phone = Phone::near("badge");
    phone.home.run("export --text Hi --device badge -o hi.hex").ok();
    phone.home.run("render hi.hex --flat -o wanted.png").ok();
    phone.home.packets("hi.hex").iter().for_each(|packet| phone.write(BADGE_DATA, packet));
    comes_to_show(&phone.home, "wanted.png");
}
