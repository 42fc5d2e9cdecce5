//! The 44 × 11 LED name badge, with its maker's firmware or FOSSASIA's open one.

pub mod emulator;
mod export;
mod pages;
pub mod protocol;
mod setup;
mod upload;

use futures::future::BoxFuture;

pub use emulator::Emulator;
pub use protocol::{Brightness, Firmware, Mode, Speed};
pub use setup::{Content, Message, Setup};
pub use upload::{CHARACTERISTIC, OPEN_SERVICE, SERVICE};

use super::{Driver, Error, Export, Job, Model, Outcome, Playback, Reach};
use crate::art::convert::Target;
use crate::art::glow::Look;
use crate::art::{Art, Depth, DrawingId, Rgba};
use crate::disk::DataFolder;
use crate::link::Link;
use crate::link::ble::Profile;

pub static MODEL: Model = Model {
    key: "badge",
    name: "Badge",
    product: "LED name badge",
    target: Target { screen: protocol::SCREEN, depth: Depth::Mono, page: Some(Firmware::Oem.page_width()) },
    reach: Some(Reach {
        ble: Profile { write: CHARACTERISTIC, with_response: true, notify: None, credits: None },
        // Owners rename their badges, so only the service tells.
        advertises: |advert| advert.services.contains(&SERVICE),
        wake: "press the badge's top button until the Bluetooth sign shows",
        baud: None,
        live: false,
    }),
    look: Look { corner: 0.5, tint: Rgba::rgb(255, 58, 42) },
};

impl Driver for Setup {
    fn adopt(&mut self, drawing: DrawingId) -> bool {
        let content = Content::Drawing(drawing);
        self.messages.iter().any(|message| message.content == content) || self.add(content)
    }

    /// A badge plays all its messages in turn.
    fn feature(&mut self, drawing: DrawingId) {
        self.adopt(drawing);
    }

    fn isolate(&mut self, drawing: DrawingId) {
        if !self.keep_only(&Content::Drawing(drawing)) {
            self.messages = vec![Message::new(Content::Drawing(drawing))];
        }
    }

    fn isolate_text(&mut self, text: &str) -> bool {
        self.keep_only(&Content::Text(text.to_owned()))
    }

    fn add_text(&mut self, text: &str, _: &mut Art) -> Result<(), Error> {
        self.add(Content::Text(text.to_owned()))
            .then_some(())
            .ok_or_else(|| Error::NoRoom { kind: super::Kind::Badge, item: text.to_owned() })
    }

    fn assume(&mut self, firmware: super::Firmware) -> bool {
        self.firmware = match firmware {
            super::Firmware::Oem => Firmware::Oem,
            super::Firmware::Open => Firmware::Open,
            super::Firmware::Three | super::Firmware::Four => return false,
        };
        true
    }

    fn export(&self, art: &Art) -> Export {
        let (upload, report) = export::export(self, art);
        Export { packets: upload.map(|upload| upload.packets(protocol::Timestamp::NONE)).unwrap_or_default(), report }
    }

    fn emulator(&self, memory: Option<&DataFolder>) -> Result<Playback, Error> {
        let emulator = match memory {
            Some(memory) => Emulator::load(self.firmware, memory)?,
            None => Emulator::new(self.firmware),
        };
        Ok(Playback::new(emulator))
    }

    fn upload<'a>(&'a self, link: &'a mut Link, job: &'a Job) -> BoxFuture<'a, Result<Outcome, Error>> {
        Box::pin(upload::upload(self, link, job))
    }
}
