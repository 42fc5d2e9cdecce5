//! Jacdac LED strips, which run small programs in a light language of their own, and rings and bars, which do not.

pub mod emulator;
pub mod export;
pub mod language;
pub mod machine;
pub mod power;
pub mod protocol;
mod setup;
mod timing;
mod upload;

use futures::future::BoxFuture;

pub use emulator::Emulator;
pub use setup::*;
pub use upload::{Error, Session};

use self::protocol::Framing;
use super::{Driver, Example, Export, Job, Model, Outcome, Playback, Reach};
use crate::art::convert::Target;
use crate::art::glow::{Form, Look};
use crate::art::text::Face;
use crate::art::{Art, Bitmap, Depth, DrawingId, Lettering, Rgba, Size, generate};
use crate::disk::DataFolder;
use crate::link::{Link, Medium};

pub static MODEL: Model = Model {
    key: "jacdac",
    name: "Jacdac",
    product: "Jacdac strip",
    about: "A strip, ring or matrix",
    target: Target { key: "jacdac", ..Target::fixed(Size::new(DEFAULT_PIXELS as u32, 1), Depth::Full) },
    look: Look { corner: 0.5, tint: Rgba::WHITE, form: Form::Strip },
    reach: Reach {
        ble: None,
        usb: None,
        tcp: Some(8082),
        wake: "plug in its USB bridge, or start the hub of the Jacdac developer tools",
        baud: Some(1_500_000),
        live: true,
    },
    caveat: None,
    examples: &[Example {
        name: "Halo",
        about: "A Jacdac ring, drawn and written",
        text: include_str!("../../projects/halo.ron"),
    }],
};

impl Driver for Setup {
    fn begin(&mut self, _: Target, _: &mut Art) {
        let (name, text) = READY[0];
        self.programs.push(Program::Written(Written::new(name, text)));
    }

    fn opens_on_drawing(&self) -> bool {
        false
    }

    fn adopt(&mut self, drawing: DrawingId, _: &Art) -> bool {
        if !self.programs.contains(&Program::Drawn(drawing)) {
            self.programs.push(Program::Drawn(drawing));
        }
        true
    }

    fn feature(&mut self, drawing: DrawingId, art: &Art) {
        self.adopt(drawing, art);
        self.playing = self.programs.iter().position(|program| *program == Program::Drawn(drawing)).unwrap_or(0);
    }

    fn isolate(&mut self, drawing: DrawingId, _: &Art) {
        (self.programs, self.playing) = (vec![Program::Drawn(drawing)], 0);
    }

    fn isolate_named(&mut self, name: &str, art: &Art) -> bool {
        let found = self.programs.iter().find(|program| program.name(art).eq_ignore_ascii_case(name)).cloned();
        found.map(|program| (self.programs, self.playing) = (vec![program], 0)).is_some()
    }

    fn drawn_as(&self, text: &str) -> Option<Lettering> {
        let mut faces = [Face::Pixel8, Face::Pixel6].into_iter();
        let face = faces.find(|face| face.at(Depth::Mono).line().height <= self.screen().height)?;
        Some(Lettering::plain(text, face))
    }

    fn add_text(&mut self, text: &str, art: &mut Art) -> Result<(), super::Error> {
        let screen = self.screen();
        let line = self.drawn_as(text).ok_or(Error::NoText)?.line(&art.fonts, Depth::Mono)?.whole()?;
        let drawing = generate::ticker(text, &line, Target::fixed(screen, Depth::Full), 1)
            .ok_or(crate::art::text::Error::Empty)?;
        let drawing = art.add(drawing);
        self.feature(drawing, art);
        Ok(())
    }

    fn export(&self, art: &Art) -> Export {
        export::export(self, art)
    }

    fn stores(&self) -> bool {
        false
    }

    fn emulator(&self, memory: Option<&DataFolder>) -> Result<Playback, super::Error> {
        Ok(Playback::new(
            memory.map_or_else(|| Ok(Emulator::new(self, Framing::Hub)), |memory| Emulator::load(self, memory))?,
        ))
    }

    fn served(&self, holdings: super::serving::Holdings, medium: Medium) -> Result<Playback, super::Error> {
        let mut strip = Emulator::new(self, Framing::Hub);
        holdings.project.or(holdings.stock).map(|export| export.load(&mut strip, false)).transpose()?;
        Ok(Playback::new(strip.behind(if medium == Medium::Serial { Framing::Bridge } else { Framing::Hub })))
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
        Box::pin(upload::show(self, link, picture, before.is_none()))
    }
}
