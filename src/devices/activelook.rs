//! ActiveLook glasses: 304 × 256 pixels in 16 greys, drawn from stored images, fonts, layouts, gauges and pages.

mod built_in;
pub mod drawn;
pub mod emulator;
pub mod export;
pub mod layout;
pub mod protocol;
mod setup;
mod status;
pub mod turn;
mod upload;

use futures::future::BoxFuture;
use uuid::uuid;

pub use emulator::Emulator;
pub use layout::{Element, Layout};
pub use setup::*;
pub use status::{Order, Status};
pub use upload::{Error, Session};

use self::protocol::image::{Encoded, Format, Levels};
use self::protocol::{Feature, Firmware, Key, Request, SCREEN, Shelf};
use super::constants::{Constant, Constants, Value};
use super::serving::Holdings;
use super::{Bluetooth, Contents, Driver, Example, Export, Job, Model, Outcome, Playback, Reach, Report, Usb};
use crate::art::convert::{self, Target};
use crate::art::glow::{Form, Look};
use crate::art::{Art, Bitmap, Depth, DrawingId, Lettering, Rgba};
use crate::disk::DataFolder;
use crate::link::ble::{Profile, Side};
use crate::link::{Link, Medium, UsbId};

/// What the maker's data in their advertisement ends with.
const MARK: [u8; 2] = [0x08, 0xF2];

static PROFILE: Profile = Profile {
    write: uuid!("0783b03e-8535-b5a0-7140-a304d2495cba"),
    with_response: true,
    notify: Some(uuid!("0783b03e-8535-b5a0-7140-a304d2495cb8")),
    credits: None,
    side: Some(Side { write: None, notify: uuid!("0783b03e-8535-b5a0-7140-a304d2495cb9") }),
};

pub static MODEL: Model = Model {
    key: "activelook",
    name: "ActiveLook",
    product: "ActiveLook glasses",
    about: "304×256 in 16 greys",
    target: Target { key: "activelook", pads: false, ..Target::fixed(SCREEN, Depth::Grey) },
    look: Look { corner: 0.0, tint: Rgba::rgb(255, 200, 40), form: Form::Seamless },
    reach: Reach {
        ble: Some(Bluetooth {
            profile: &PROFILE,
            // Their name can be changed, and each brand has its own maker's id.
            advertises: |advert| advert.maker_data.values().any(|data| data.ends_with(&MARK)),
        }),
        usb: Some(Usb::Serial(UsbId { vendor: 0xFFFE, product: 0x1112 })),
        tcp: None,
        wake: "switch the glasses on, and disconnect any phone or watch from them",
        baud: Some(115_200),
        live: true,
    },
    caveat: None,
    examples: &[Example {
        name: "Running",
        about: "A dashboard for ActiveLook glasses",
        text: include_str!("../../projects/running.ron"),
    }],
};

impl Setup {
    /// Only an item and what it needs, showing it.
    pub fn only(&self, key: Key) -> Self {
        let mut setup = Self { show: Some(key), deletions: Vec::new(), drawn_by_file: Vec::new(), ..self.clone() };
        let needed = self.needs(key);
        setup.retain(|other| needed.contains(&other));
        setup
    }

    /// The screen when an item is sent and shown, even while something is wrong with it, and what that is.
    pub fn try_out(&self, art: &Art, key: Key, values: &[String]) -> (Playback, Report) {
        let setup = Self { firmware: self.firmware, ..Self::default() }.holding(self.only(key));
        let (mut export, playback) = (export::export(&setup, art), Playback::new(Emulator::new(self.firmware)));
        export.packets.extend(
            export::showing(&setup, art, key, values).iter().flat_map(|request| request.packets(self.firmware)),
        );
        if let Err(error) = playback.feed(&export.packets) {
            tracing::warn!("{error}");
        }
        (playback, export.report)
    }

    /// Another's items under this name and number.
    fn holding(self, other: Self) -> Self {
        Self { configuration: self.configuration, number: self.number, ..other }
    }

    /// Makes a drawing an image, or with several frames an animation, unless it is one already.
    pub fn take_in(&mut self, drawing: DrawingId, art: &Art) -> Option<Key> {
        self.key_of(drawing).or_else(|| {
            let shelf = if art.drawing(drawing)?.is_animated() { Shelf::Animation } else { Shelf::Image };
            let id = self.free_id(shelf)?;
            if shelf == Shelf::Image {
                self.images.push(Image { id, drawing, alpha: false, packed: false })
            } else {
                self.animations.push(Animation { id, drawing })
            }
            Some(Key(shelf, id))
        })
    }
}

/// A text that was given with no layout.
fn loose_text(text: &str) -> Element {
    Element::Text { text: text.to_owned(), font: protocol::Id(2), at: (0, 85).into(), grey: protocol::Grey::WHITE }
}

impl From<drawn::Flaw> for super::Error {
    fn from(flaw: drawn::Flaw) -> Self {
        Self::Problems(vec![super::Problem {
            severity: super::Severity::Error,
            item: MODEL.name.to_owned(),
            message: flaw.to_string(),
        }])
    }
}

impl Driver for Setup {
    /// What is drawn for glasses is seldom a whole screen.
    fn begin(&mut self, _: Target, _: &mut Art) {
        self.layouts.push(Self::first_layout());
    }

    fn opens_on_drawing(&self) -> bool {
        self.layouts.is_empty()
    }

    fn adopt(&mut self, drawing: DrawingId, art: &Art) -> bool {
        self.take_in(drawing, art).is_some()
    }

    fn feature(&mut self, drawing: DrawingId, art: &Art) {
        // An image that has been given more frames is meant to move.
        if art.drawing(drawing).is_some_and(|drawing| drawing.is_animated())
            && self.firmware == Firmware::Four
            && self.animations.iter().all(|it| it.drawing != drawing)
        {
            self.animations.extend(self.free_id(Shelf::Animation).map(|id| Animation { id, drawing }));
        }
        self.show = self.take_in(drawing, art);
    }

    fn isolate(&mut self, drawing: DrawingId, art: &Art) {
        self.feature(drawing, art);
        match self.show {
            Some(key) => *self = self.only(key),
            None => self.clear(),
        }
    }

    fn isolate_named(&mut self, name: &str, art: &Art) -> bool {
        let named =
            |key: &Key| self.name(*key, art).eq_ignore_ascii_case(name) || key.to_string().eq_ignore_ascii_case(name);
        self.keys().into_iter().rfind(named).map(|key| *self = self.only(key)).is_some()
    }

    fn constants(&self, art: &Art) -> Option<Constants> {
        let setting = |name: &str, value| Constant { group: "config", name: name.to_owned(), value };
        let called = match self.firmware {
            Firmware::Three => setting("number", Value::Number(self.number.into())),
            Firmware::Four => setting("name", Value::Text(self.configuration.clone())),
        };
        let item = |key: Key| {
            let group = match key.0 {
                Shelf::Font => "font",
                Shelf::Image => "image",
                Shelf::Animation => "animation",
                Shelf::Gauge => "gauge",
                Shelf::Layout => "layout",
                Shelf::Page => "page",
            };
            Constant { group, name: self.name(key, art), value: Value::Id(key.1.0) }
        };
        let settings = [called, setting("version", Value::Number(self.version))];
        Some(Constants {
            title: "ActiveLookIds",
            all: settings.into_iter().chain(self.keys().into_iter().map(item)).collect(),
        })
    }

    fn drawn_as(&self, text: &str) -> Option<Lettering> {
        self.lettering(&loose_text(text), &Art::default()).filter(|_| !drawn::is_plain(text))
    }

    fn add_text(&mut self, text: &str, art: &mut Art) -> Result<(), super::Error> {
        let id = self
            .free_id(Shelf::Layout)
            .ok_or_else(|| super::Error::NoRoom { kind: super::Kind::ActiveLook, item: text.to_owned() })?;
        let element = if drawn::is_plain(text) { loose_text(text) } else { self.drawn(&loose_text(text), art)? };
        self.layouts.push(Layout {
            id,
            name: text.to_owned(),
            region: layout::SAFE_AREA,
            shows_value: false,
            elements: vec![element],
            ..Layout::default()
        });
        self.show = Some(Key(Shelf::Layout, id));
        Ok(())
    }

    fn assume(&mut self, firmware: super::Firmware) -> bool {
        self.firmware = match firmware {
            super::Firmware::Three => Firmware::Three,
            super::Firmware::Four => Firmware::Four,
            super::Firmware::Oem | super::Firmware::Open => return false,
        };
        true
    }

    fn export(&self, art: &Art) -> Export {
        export::export(self, art)
    }

    fn glance(&self, picture: &Bitmap) -> Option<Bitmap> {
        let is_grey = picture.size().fits_in(SCREEN) && picture.is_grey();
        let screen = if is_grey { picture.clone() } else { convert::picture(picture.clone(), MODEL.target) };
        let playback = Playback::new(Emulator::new(Firmware::Four));
        let image = Encoded::new(&Levels::turned_from(&screen, false), Format::Nibbles);
        let request = Request::Stream(image, turn::on_screen(screen.size().centred_in(SCREEN), screen.size()));
        playback.feed(&request.packets(Firmware::Four).collect::<Vec<_>>()).ok().map(|()| playback.poster())
    }

    fn emulator(&self, memory: Option<&DataFolder>) -> Result<Playback, super::Error> {
        Ok(Playback::new(
            memory.map_or_else(|| Ok(Emulator::new(self.firmware)), |memory| Emulator::load(self.firmware, memory))?,
        ))
    }

    fn served(&self, Holdings { stock, project }: Holdings, medium: Medium) -> Result<Playback, super::Error> {
        let glasses = emulator::Served::new(self.firmware, medium);
        stock.map(|export| glasses.stock(export)).transpose()?;
        project.map(|export| glasses.hold(export, None).and_then(|_| glasses.show(export))).transpose()?;
        Ok(glasses.playback())
    }

    fn upload<'a>(&'a self, link: &'a mut Link, job: &'a Job) -> BoxFuture<'a, Result<Outcome, super::Error>> {
        Box::pin(upload::upload(self, link, job))
    }

    /// Only the rectangle that has changed is streamed. Before 4.6 a stream has one bit a pixel.
    fn show<'a>(
        &'a self,
        link: &'a mut Link,
        picture: &'a Bitmap,
        before: Option<&'a Bitmap>,
    ) -> BoxFuture<'a, Result<(), super::Error>> {
        Box::pin(async move {
            let screen = |picture: &Bitmap| convert::picture(picture.clone(), MODEL.target).centred(SCREEN);
            let (mut session, now) = (Session::greet(link).await?, screen(picture));
            let greys = session.revision().require([Feature::StreamFormats]);
            let format = if greys.is_ok() { Format::Heatshrink } else { Format::Bits };
            if let (Err(lack), None) = (greys, before) {
                tracing::warn!("each pixel is shown either lit or dark, because {lack}");
            }
            let changed = before.map_or_else(|| now.content(), |before| screen(before).difference(&now));
            let stream = changed.map(|area| {
                Request::Stream(
                    Encoded::new(&Levels::turned_from(&now.cropped(area), false), format),
                    turn::on_screen(area.at, area.size),
                )
            });
            let start = before.map_or_else(|| export::cleared(session.firmware()), |_| Vec::new());
            session.perform(&start.into_iter().chain(stream).collect::<Vec<_>>()).await
        })
    }
}
