//! The SP601E: a controller with two channels, each playing one of its own effects on a strip.

mod effect;
mod emulator;
mod export;
mod impression;
pub mod protocol;
mod setup;
mod upload;

use futures::future::BoxFuture;
use uuid::uuid;

pub use effect::Effect;
pub use emulator::Emulator;
pub use setup::*;
pub use upload::{Error, Session};

use super::{Bluetooth, Driver, Example, Export, Job, Kind, Model, Outcome, Playback, Reach};
use crate::art::convert::{self, Target};
use crate::art::glow::{Form, Look};
use crate::art::{Art, Depth, DrawingId, Point, Rgba, Size};
use crate::disk::DataFolder;
use crate::link::Link;
use crate::link::ble::Profile;

pub const IMPRESSION: &str = "This is an impression: how the effects really move is not published.";
const MAKER: u16 = 0x5053;
const SERVICE: uuid::Uuid = uuid!("0000ffe0-0000-1000-8000-00805f9b34fb");

static PROFILE: Profile = Profile {
    write: uuid!("0000ffe1-0000-1000-8000-00805f9b34fb"),
    with_response: true,
    notify: Some(uuid!("0000ffe1-0000-1000-8000-00805f9b34fb")),
    credits: None,
    side: None,
};

pub static MODEL: Model = Model {
    key: "sp601e",
    name: "SP601E",
    product: "SP601E controller",
    about: "Two strips, with effects",
    // It takes one colour for a channel, and no pictures.
    target: Target { key: "sp601e", ..Target::fixed(Size::new(1, 1), Depth::Full) },
    look: Look { corner: 0.5, tint: Rgba::WHITE, form: Form::Strip },
    reach: Reach {
        ble: Some(Bluetooth {
            profile: &PROFILE,
            // Its service identifies nothing: many products have that one.
            advertises: |advert| advert.maker_data.get(&MAKER).is_some_and(|data| data.starts_with(&[1])),
        }),
        usb: None,
        tcp: None,
        wake: "give the controller power, and close its app on any phone",
        baud: None,
        live: false,
    },
    caveat: Some(IMPRESSION),
    examples: &[Example {
        name: "Porch",
        about: "Scenes for an SP601E",
        text: include_str!("../../projects/porch.ron"),
    }],
};

impl Driver for Setup {
    fn begin(&mut self, _: Target, _: &mut Art) {}

    fn opens_on_drawing(&self) -> bool {
        false
    }

    fn adopt(&mut self, _: DrawingId, _: &Art) -> bool {
        false
    }

    fn feature(&mut self, _: DrawingId, _: &Art) {}

    /// All that it can show of a picture is its mean colour.
    fn isolate(&mut self, drawing: DrawingId, art: &Art) {
        let colour = art
            .drawing(drawing)
            .map(|drawing| convert::picture(drawing.flatten(0), MODEL.target).get(Point::ORIGIN).on_black());
        *self = Self {
            lights: colour.map(|colour| [Channel { effect: Effect::Solid, colour, ..Channel::default() }; 2]),
            ..Self::default()
        };
    }

    fn isolate_named(&mut self, name: &str, _: &Art) -> bool {
        let scene =
            self.scenes.iter().find(|(slot, _)| slot.to_string().eq_ignore_ascii_case(name)).map(|(_, lights)| *lights);
        scene.map(|lights| *self = Self { lights: Some(lights), ..Self::default() }).is_some()
    }

    fn add_text(&mut self, _: &str, _: &mut Art) -> Result<(), super::Error> {
        Err(super::Error::CannotShow(Kind::Sp601e, "text"))
    }

    fn export(&self, _: &Art) -> Export {
        export::export(self)
    }

    fn emulator(&self, memory: Option<&DataFolder>) -> Result<Playback, super::Error> {
        Ok(Playback::new(memory.map_or_else(|| Ok(Emulator::instant()), Emulator::load)?))
    }

    fn upload<'a>(&'a self, link: &'a mut Link, job: &'a Job) -> BoxFuture<'a, Result<Outcome, super::Error>> {
        Box::pin(upload::upload(self, link, job))
    }
}
