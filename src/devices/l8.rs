//! The L8 SmartLight: an 8 × 8 matrix of 4,096 colours with a memory, sensors and notifications.

pub mod emulator;
pub mod export;
mod holdings;
mod inventory;
pub mod protocol;
pub mod relay;
mod setup;
mod status;
mod text;
pub mod upload;

use futures::future::BoxFuture;
use uuid::{Uuid, uuid};

pub use emulator::Emulator;
pub use holdings::{Drastic, FrameUse, Held, Holdings};
pub use inventory::Inventory;
pub use setup::{Entry, Rule, Setup, StoredAs};
pub use status::{Fact, Status};
pub use upload::{Error, Session};

use self::protocol::{Matrix, Request};
use super::{Bluetooth, Driver, Example, Export, Job, Model, Outcome, Playback, Reach};
use crate::art::convert::{self, Target};
use crate::art::glow::{Form, Look};
use crate::art::{Art, Bitmap, Depth, DrawingId, Lettering, Rgba};
use crate::disk::DataFolder;
use crate::link::Link;
use crate::link::ble::{Credits, Profile};
use crate::link::radio::Advert;

pub const SERVICE: Uuid = uuid!("14839ac4-7d7e-415c-9a42-167340cf2339");

static PROFILE: Profile = Profile {
    side: None,
    write: uuid!("8b00ace7-eb0b-49b0-bbe9-9aee0a26e1a3"),
    with_response: false,
    notify: Some(uuid!("0734594a-a8e7-4b1a-a6b1-cd5243059a57")),
    credits: Some(Credits {
        for_device: uuid!("ba04c4b2-892b-43be-b69c-5d13f2195392"),
        for_host: uuid!("e06d5efb-4f4a-45c0-9eb1-371ae5a14ad4"),
    }),
};

pub static MODEL: Model = Model {
    key: "l8",
    name: "L8",
    product: "L8 SmartLight",
    about: "8×8 LEDs in 4,096 colours",
    target: Target { key: "l8", ..Target::fixed(Matrix::SIZE, Depth::Rgb4) },
    look: Look { corner: 0.24, tint: Rgba::WHITE, form: Form::Grid },
    reach: Reach {
        ble: Some(Bluetooth { advertises, profile: &PROFILE }),
        usb: None,
        tcp: None,
        wake: "press the L8's power button to switch it on, and disconnect any phone from it",
        baud: Some(115_200),
        live: true,
    },
    caveat: None,
    examples: &[
        Example {
            name: "Heartbeat",
            about: "A desk lamp with notifications",
            text: include_str!("../../projects/heartbeat.ron"),
        },
        Example {
            name: "Campfire",
            about: "Flames and rain on an L8",
            text: include_str!("../../projects/campfire.ron"),
        },
    ],
};

/// The maker's SDK scans for the service with its bytes reversed.
fn advertises(advert: &Advert) -> bool {
    advert
        .services
        .iter()
        .any(|service| [SERVICE.as_u128(), SERVICE.as_u128().swap_bytes()].contains(&service.as_u128()))
}

impl Driver for Setup {
    fn adopt(&mut self, drawing: DrawingId, _: &Art) -> bool {
        if !self.stores(drawing) {
            self.library.push(Entry { drawing, stored_as: StoredAs::Auto });
        }
        self.show.get_or_insert(drawing);
        true
    }

    fn feature(&mut self, drawing: DrawingId, _: &Art) {
        self.show = Some(drawing);
    }

    fn isolate(&mut self, drawing: DrawingId, _: &Art) {
        *self = Self { show: Some(drawing), play_once: self.play_once, is_excerpt: true, ..Self::default() };
    }

    fn drawn_as(&self, text: &str) -> Option<Lettering> {
        Some(text::lettering(text))
    }

    fn add_text(&mut self, text: &str, art: &mut Art) -> Result<(), super::Error> {
        self.show = Some(art.add(text::drawing(text, art)?));
        Ok(())
    }

    fn export(&self, art: &Art) -> Export {
        let (manifest, report) = export::manifest(self, art);
        Export { showing: Vec::new(), packets: manifest.requests().iter().map(Request::frame).collect(), report }
    }

    fn emulator(&self, memory: Option<&DataFolder>) -> Result<Playback, super::Error> {
        Ok(Playback::new(memory.map_or_else(|| Ok(Emulator::default()), Emulator::load)?))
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
        let (mut session, request) =
            (Session::new(link), Request::SetMatrix(Matrix::of(&convert::picture(picture.clone(), MODEL.target))));
        Box::pin(async move {
            if before.is_none() { session.display(&request).await } else { session.command(&request).await }
        })
    }
}
