//! The 44 × 11 LED name badge, with its maker's firmware or FOSSASIA's open one.

pub mod commands;
pub mod desk;
pub mod emulator;
mod export;
pub mod guests;
mod lettering;
mod pages;
pub mod protocol;
mod setup;
mod strip;
mod upload;

use btleplug::api::bleuuid::uuid_from_u16;
use futures::future::BoxFuture;
use uuid::Uuid;

pub use emulator::Emulator;
pub use lettering::Typeface;
pub use protocol::{Brightness, Firmware, Mode, Panel, Speed};
pub use setup::{Content, Message, Setup};
pub use upload::{Error, detect};

use self::commands::Command;
use super::{Bluetooth, Driver, Example, Export, Job, Model, Outcome, Playback, Reach, Usb};
use crate::art::Bitmap;
use crate::art::convert::{self, Target};
use crate::art::glow::{Form, Look};
use crate::art::{Art, Depth, Drawing, DrawingId, Millis, Rgba};
use crate::disk::DataFolder;
use crate::link::Link;
use crate::link::UsbId;
use crate::link::ble::{Profile, Side};
use crate::link::radio::Advert;

const SERVICE: Uuid = uuid_from_u16(0xFEE0);
const USB_ID: UsbId = UsbId { vendor: 0x0416, product: 0x5020 };
const OPEN_SERVICE: Uuid = uuid_from_u16(0xF055);
/// What badges are called when they leave the factory.
const FACTORY_NAMES: [&str; 2] = ["LSLED", "VBLAB"];
/// The maker of fitness bands that advertise the badge's service.
const BAND_MAKER: u16 = 0x0157;

static PROFILE: Profile = Profile {
    write: uuid_from_u16(0xFEE1),
    with_response: true,
    notify: None,
    credits: None,
    // Only the open firmware has these.
    side: Some(Side { write: Some(uuid_from_u16(0xF057)), notify: uuid_from_u16(0xF056) }),
};

pub static MODEL: Model = Model {
    key: "badge",
    name: "Badge",
    product: "LED name badge",
    about: "44×11 LEDs, on or off",
    target: Panel::Standard.target(),
    reach: Reach {
        ble: Some(Bluetooth { profile: &PROFILE, advertises }),
        usb: Some(Usb::Hid(USB_ID)),
        tcp: None,
        wake: "press the badge's top button until the Bluetooth sign shows",
        baud: Some(115_200),
        live: true,
    },
    look: Look { corner: 0.5, tint: Rgba::rgb(255, 58, 42), form: Form::Grid },
    caveat: None,
    examples: &[
        Example {
            name: "Conference",
            about: "A name badge with three messages",
            text: include_str!("../../projects/conference.ron"),
        },
        Example {
            name: "Stroll",
            about: "A walk past a scrolling greeting",
            text: include_str!("../../projects/stroll.ron"),
        },
    ],
};

/// Owners rename their badges, and some factory badges advertise no service, so either sign will do.
fn advertises(advert: &Advert) -> bool {
    let has_service = advert.services.contains(&SERVICE) && !advert.maker_data.contains_key(&BAND_MAKER);
    has_service || FACTORY_NAMES.iter().any(|name| advert.is_called(name))
}

impl Panel {
    pub const fn target(self) -> Target {
        Target {
            key: "badge",
            screen: self.screen(),
            depth: Depth::Mono,
            page: Some(Firmware::Oem.page_width(self)),
            pads: true,
        }
    }
}

/// Gives the open firmware some commands, and stops at the first that it refuses.
pub async fn give(link: &mut Link, commands: Vec<Command>) -> Result<(), super::Error> {
    for command in &commands {
        upload::command(link, command).await?;
    }
    Ok(())
}

impl Driver for Setup {
    /// Most badges show a name. The drawing is no message until it is made one.
    fn begin(&mut self, target: Target, art: &mut Art) {
        art.add(Drawing::blank("Drawing 1", target.screen, target.depth).paced(self.frame_time()));
    }

    fn opens_on_drawing(&self) -> bool {
        self.guests.is_none() && !super::Contents::drawings(self).is_empty()
    }

    /// That of a page at one of the badge's speeds.
    fn frame_time(&self) -> Millis {
        const LIVELY: u32 = 125;
        let times = Speed::ALL.map(|speed| (self.firmware.page_time(speed).as_secs_f32() * 1000.0).round() as u32);
        Millis::new(times.into_iter().min_by_key(|time| time.abs_diff(LIVELY)).unwrap_or(LIVELY))
    }

    fn adopt(&mut self, drawing: DrawingId, _: &Art) -> bool {
        let content = Content::Drawing(drawing);
        self.messages.iter().any(|message| message.content == content) || self.add(content)
    }

    /// A badge plays all its messages in turn.
    fn feature(&mut self, drawing: DrawingId, art: &Art) {
        self.adopt(drawing, art);
    }

    fn isolate(&mut self, drawing: DrawingId, _: &Art) {
        if !self.keep_only(&Content::Drawing(drawing)) {
            self.messages = vec![Message::new(Content::Drawing(drawing))];
        }
    }

    fn isolate_named(&mut self, text: &str, _: &Art) -> bool {
        self.keep_only(&Content::Text(text.to_owned()))
    }

    fn add_text(&mut self, text: &str, _: &mut Art) -> Result<(), super::Error> {
        self.add(Content::Text(text.to_owned()))
            .then_some(())
            .ok_or_else(|| super::Error::NoRoom { kind: super::Kind::Badge, item: text.to_owned() })
    }

    fn assume(&mut self, firmware: super::Firmware) -> bool {
        self.firmware = match firmware {
            super::Firmware::Oem => Firmware::Oem,
            super::Firmware::Open => Firmware::Open,
            super::Firmware::Three | super::Firmware::Four => return false,
        };
        true
    }

    fn insist(&mut self, insists: bool) {
        self.insists = insists;
    }

    fn export(&self, art: &Art) -> Export {
        let (upload, report) = export::export(self, art);
        Export {
            showing: Vec::new(),
            packets: upload.map(|upload| upload.packets(protocol::Timestamp::NONE)).unwrap_or_default(),
            report,
        }
    }

    fn emulator(&self, memory: Option<&DataFolder>) -> Result<Playback, super::Error> {
        Ok(Playback::new(Emulator::of(self, memory)?))
    }

    fn upload<'a>(&'a self, link: &'a mut Link, job: &'a Job) -> BoxFuture<'a, Result<Outcome, super::Error>> {
        Box::pin(upload::upload(self, link, job))
    }

    fn show<'a>(
        &'a self,
        link: &'a mut Link,
        picture: &'a Bitmap,
        before: Option<&'a Bitmap>,
    ) -> BoxFuture<'a, Result<(), super::Error>> {
        if self.rules_out_commands() {
            return Box::pin(async { Err(Error::NotOpen.into()) });
        }
        let screen = convert::picture(picture.clone(), Target::fixed(self.panel.screen(), Depth::Mono));
        let start = before.is_none().then_some(Command::Streaming(true));
        Box::pin(give(
            link,
            start.into_iter().chain([Command::Stream(protocol::Column::of(&screen, self.panel))]).collect(),
        ))
    }

    fn end_show<'a>(&'a self, link: &'a mut Link) -> BoxFuture<'a, Result<(), super::Error>> {
        let streams = link.has_side_channel() && !self.rules_out_commands();
        let end = streams.then_some(Command::Streaming(false));
        Box::pin(give(link, end.into_iter().collect()))
    }
}
