//! Choosing where to send: the virtual device, what a scan hears, a serial port, or an address that is typed.

use std::collections::{BTreeMap, HashMap};

use iced::widget::{Column, column, container, opaque, row};
use iced::{Center, Element, Fill, Task, padding};

use crate::devices::Kind;
use crate::devices::discovery::Found;
use crate::link::{Address, Watch};
use crate::ui::host::Host;
use crate::ui::icons::Icon;
use crate::ui::preferences::Preferences;
use crate::ui::theme::{self, CONTROL, Emphasis, NEAR, TOP_BAR};
use crate::ui::widgets::{
    Names, across, action, dim, field, list_row, name, remark, scrolling, section, shortened, tip,
};
use crate::ui::work::{reporting, sentence};

pub const SEND_WIDTH: f32 = 84.0;

#[derive(Debug, Clone)]
pub enum Message {
    Choose(Address, String),
    Typed(String),
    Rescan,
    Found(Found),
    Scanned(Result<(), String>),
}

pub enum Event {
    Chosen,
}

#[derive(Default)]
pub struct Picker {
    /// With what to call it. A kind that is not here goes to its virtual device.
    chosen: HashMap<Kind, (Address, String)>,
    /// Where each kind was last sent to in this run, and whether that got through.
    tried: HashMap<Kind, (Address, bool)>,
    found: Vec<Found>,
    typed: String,
    scanning: Option<Watch>,
    /// Whether there has been a scan since the list was opened.
    scanned: bool,
    bluetooth_failure: Option<String>,
}

impl Picker {
    pub fn remembering(preferences: &Preferences) -> Self {
        let chosen = preferences.devices.iter().filter_map(|(key, choice)| Some((key.parse().ok()?, choice.clone())));
        Self { chosen: chosen.collect(), ..Self::default() }
    }

    pub fn choices(&self) -> BTreeMap<String, (Address, String)> {
        self.chosen.iter().map(|(kind, choice)| (kind.model().key.to_owned(), choice.clone())).collect()
    }

    pub fn address(&self, kind: Kind) -> Address {
        self.chosen.get(&kind).map(|(address, _)| address.clone()).unwrap_or_default()
    }

    pub fn update(&mut self, message: Message, kind: Kind) -> Option<Event> {
        match message {
            Message::Choose(address, name) => {
                self.chosen.insert(kind, (address, name));
                return Some(Event::Chosen);
            }
            Message::Typed(text) => self.typed = text,
            Message::Rescan => self.scanned = false,
            Message::Found(found) => self.found.push(found),
            Message::Scanned(result) => (self.scanning, self.bluetooth_failure) = (None, result.err()),
        }
        None
    }

    /// Scans while the list is open.
    pub fn settle(&mut self, host: &dyn Host, open: bool) -> Task<Message> {
        if !open {
            self.scanning.iter().for_each(Watch::cancel);
            self.scanned = false;
        }
        if !open || self.scanned || self.scanning.is_some() {
            return Task::none();
        }
        let watch = Watch::default();
        (self.scanning, self.scanned, self.found, self.bluetooth_failure) =
            (Some(watch.clone()), true, Vec::new(), None);
        reporting(|reporter| {
            let scan = host.scan(watch, Box::new(move |found| reporter.tell(Message::Found(found))));
            async { Message::Scanned(scan.await.map_err(sentence)) }
        })
    }

    pub fn note_sent(&mut self, kind: Kind, address: Address, delivered: bool) {
        self.tried.insert(kind, (address, delivered));
    }

    /// Its icon is green only for a device that is known to be there.
    pub fn button<'a, M: Clone + 'a>(&self, kind: Kind, open: M) -> Element<'a, M> {
        let (address, tones) = (self.address(kind), theme::tones());
        let delivered = self.tried.get(&kind).filter(|(tried, _)| *tried == address).map(|(_, delivered)| *delivered);
        let (icon, colour, standing) = match delivered {
            Some(false) => (Icon::CircleAlert, tones.warning, "The last send failed"),
            Some(true) => (icon(&address), tones.good, "The last send got through"),
            None if address == Address::Virtual => (icon(&address), tones.good, "Always there"),
            None => (icon(&address), tones.dim, "Nothing sent to it yet"),
        };
        let place = format!("{kind} · {}", self.chosen.get(&kind).map_or("virtual", |(_, name)| name));
        let content = row![
            container(icon.sized(14).color(colour)).id(standing),
            name(&place).untipped(),
            Icon::ChevronDown.sized(14).color(tones.dim)
        ];
        let button = list_row(content.spacing(NEAR).align_y(Center), true, Some(open)).width(220).height(CONTROL);
        tip(container(button).id("Where to send"), format!("{place}\n{standing}"))
    }

    pub fn view(&self, kind: Kind) -> Element<'_, Message> {
        let (now, reach) = (self.address(kind), kind.reach());
        let serial = reach.baud.is_some();
        let names = Names::of(self.found.iter().flat_map(|found| [found.name.clone(), found.address.to_string()]));
        let entry = |address: Address, title: String, short: &str, detail: String| {
            let content = row![icon(&address).sized(14), names.label(title), dim(detail)].spacing(NEAR).align_y(Center);
            list_row(content, address == now, Some(Message::Choose(address.clone(), short.to_owned()))).into()
        };
        let suits = |found: &&Found| found.kind.map_or(serial, |its| its == kind);
        let found = self.found.iter().filter(suits).map(|found| match &found.address {
            Address::Serial(path) => entry(found.address.clone(), path.clone(), path, shortened(&found.name, 18)),
            address => entry(
                address.clone(),
                found.name.clone(),
                &found.name,
                found.signal.map(|signal| format!("{signal} dBm")).unwrap_or_default(),
            ),
        });
        let offer = |open: bool, address: Address, title: &str, way: &str| {
            let listed = self.found.iter().any(|found| found.address == address);
            (open && !listed).then(|| entry(address, title.to_owned(), way, way.to_owned()))
        };
        let always = [
            Some(entry(
                Address::Virtual,
                format!("Virtual {}", kind.model().product),
                "virtual",
                "no hardware".to_owned(),
            )),
            offer(reach.ble.is_some(), Address::Ble(None), "The one that is in reach", "Bluetooth"),
            offer(reach.usb.is_some(), Address::Usb, "The one that is plugged in", "USB"),
            reach.tcp.and_then(|port| {
                offer(true, Address::Tcp { host: "localhost".to_owned(), port }, "The hub on this computer", "TCP")
            }),
        ];
        let again = action(
            None,
            if self.scanning.is_some() { "Scanning…" } else { "Scan again" },
            Emphasis::Quiet,
            self.scanning.is_none().then_some(Message::Rescan),
        );
        let content = column![
            container(section("Send to", again)).padding(padding::left(NEAR)),
            container(scrolling(Column::with_children(always.into_iter().flatten().chain(found)))).max_height(320),
            self.advice(kind).map(|advice| container(advice).padding(NEAR)),
            across(),
            self.address_field(reach.ways()),
        ];
        let panel = opaque(container(content.spacing(4)).padding(NEAR).width(340).style(theme::floating));
        container(panel).align_right(Fill).padding(padding::top(TOP_BAR).right(SEND_WIDTH + 2.0 * NEAR)).into()
    }

    fn advice(&self, kind: Kind) -> Option<Element<'_, Message>> {
        let heard = self.found.iter().any(|found| found.kind == Some(kind));
        match self.bluetooth_failure.as_ref().filter(|_| kind.reach().ble.is_some()) {
            Some(cause) => Some(remark(Icon::BluetoothOff, theme::tones().warning, cause)),
            None => (!heard).then(|| {
                remark(Icon::Info, theme::tones().dim, format!("Not listed? {}", sentence(kind.reach().wake)))
            }),
        }
    }

    fn address_field(&self, ways: Vec<&str>) -> Element<'_, Message> {
        let choose =
            self.typed.trim().parse().ok().map(|address| Message::Choose(address, self.typed.trim().to_owned()));
        let field = field("Address", self.typed.as_str(), |text| Message::Typed(text.to_owned()));
        let field = field.placeholder("Or type an address").on_submit(choose.clone());
        row![tip(field, ways.join(", ")), action(None, "Use", Emphasis::Normal, choose)]
            .spacing(NEAR)
            .padding(padding::top(4))
            .into()
    }
}

fn icon(address: &Address) -> Icon {
    match address {
        Address::Virtual => Icon::Monitor,
        Address::Ble(_) => Icon::Bluetooth,
        Address::Tcp { .. } => Icon::Network,
        Address::Serial(_) | Address::Usb => Icon::Usb,
    }
}
