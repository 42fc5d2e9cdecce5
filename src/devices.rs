//! The devices. Each has a setup in the project, a protocol, an exporter, an upload and an emulator.

#[macro_use]
mod coded;

pub mod activelook;
pub mod badge;
mod bytes;
mod connection;
pub mod constants;
pub mod discovery;
mod error;
pub mod jacdac;
pub mod l8;
mod line;
mod model;
mod pin;
mod playback;
mod report;
pub mod serving;
pub mod sp601e;
mod turns;

use std::fmt;
use std::str::FromStr;

use futures::future::BoxFuture;
use serde::{Deserialize, Serialize};

pub use coded::{Named, UnknownName};
pub use connection::{Action, Change, Connection, Job, Outcome, send};
pub use error::Error;
pub use line::{Line, Route};
pub use model::{Bluetooth, Example, Firmware, Model, Reach, Usb};
pub use pin::Pin;
pub use playback::{Emulator, Moment, Playback};
pub use report::{Export, Meter, Packet, Problem, Report, Severity, count};

use crate::art::convert::Target;
use crate::art::font::{FontId, Wanted};
use crate::art::glow::Look;
use crate::art::{Art, Bitmap, Drawing, DrawingId, Lettering, Millis};
use crate::disk::DataFolder;
use crate::link::{Link, Medium};

macro_rules! devices {
    ($($kind:ident in $module:ident,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Kind {
            $($kind,)*
        }

        /// What a project holds for one device.
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        pub enum Setup {
            $($kind($module::Setup),)*
        }

        /// What can go wrong with only one kind of device.
        #[derive(Debug, thiserror::Error)]
        pub enum Fault {
            $(#[error(transparent)] $kind($module::Error),)*
        }

        $(
            impl OfKind for $module::Setup {
                const KIND: Kind = Kind::$kind;

                fn of(setup: &Setup) -> Option<&Self> {
                    if let Setup::$kind(own) = setup { Some(own) } else { None }
                }

                fn of_mut(setup: &mut Setup) -> Option<&mut Self> {
                    if let Setup::$kind(own) = setup { Some(own) } else { None }
                }
            }

            impl From<$module::Setup> for Setup {
                fn from(setup: $module::Setup) -> Self {
                    Self::$kind(setup)
                }
            }

            impl From<$module::Error> for Error {
                fn from(error: $module::Error) -> Self {
                    Self::Fault(Fault::$kind(error))
                }
            }
        )*

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            pub fn model(self) -> &'static Model {
                match self {
                    $(Self::$kind => &$module::MODEL,)*
                }
            }

            pub fn setup(self) -> Setup {
                match self {
                    $(Self::$kind => Setup::$kind(Default::default()),)*
                }
            }
        }

        impl Setup {
            pub fn driver(&self) -> &dyn Driver {
                match self {
                    $(Self::$kind(setup) => setup,)*
                }
            }

            pub fn driver_mut(&mut self) -> &mut dyn Driver {
                match self {
                    $(Self::$kind(setup) => setup,)*
                }
            }

            pub fn kind(&self) -> Kind {
                match self {
                    $(Self::$kind(_) => Kind::$kind,)*
                }
            }

            pub fn contents(&self) -> &dyn Contents {
                match self {
                    $(Self::$kind(setup) => setup,)*
                }
            }

            pub fn contents_mut(&mut self) -> &mut dyn Contents {
                match self {
                    $(Self::$kind(setup) => setup,)*
                }
            }

            /// Takes in what another setup of the same kind holds.
            pub fn absorb(&mut self, other: Self) {
                match (self, other) {
                    $((Self::$kind(own), Self::$kind(other)) => own.absorb(other),)*
                    (own, other) => *own = other,
                }
            }
        }
    };
}

devices! {
    L8 in l8,
    Badge in badge,
    ActiveLook in activelook,
    Jacdac in jacdac,
    Sp601e in sp601e,
}

/// Such values are left out of the project file.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The setup of one kind of device.
pub trait OfKind {
    const KIND: Kind;

    /// Nothing if the setup is of another kind.
    fn of(setup: &Setup) -> Option<&Self>;

    fn of_mut(setup: &mut Setup) -> Option<&mut Self>;
}

/// An id or a name that one item of a setup has, and that no other can have too.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Claim {
    /// As people say it: "layout 10".
    pub place: String,
    pub holder: String,
    /// Whether the item can be given another.
    pub can_move: bool,
}

/// The art that a setup refers to.
pub trait Contents {
    fn drawings(&self) -> Vec<DrawingId>;

    fn fonts(&self) -> Vec<FontId> {
        Vec::new()
    }

    /// Every id that it holds, to be changed when the art moves to another project.
    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut FontId>);

    /// Removes all that is to be sent, and keeps what describes the device.
    fn clear(&mut self);

    /// Takes in what another holds.
    fn absorb(&mut self, other: Self)
    where
        Self: Sized,
    {
        *self = other;
    }

    /// The ids and names that other programs rely on.
    fn claims(&self, _art: &Art) -> Vec<Claim> {
        Vec::new()
    }

    /// Frees the place of a claim for another setup's item, which all that refers to it then gets.
    fn give_up(&mut self, _place: &str) {}

    /// What its display shows, where that is not the same for all of its kind.
    fn target(&self) -> Option<Target> {
        None
    }

    /// What it looks like, where that is not the same for all of its kind.
    fn look(&self) -> Option<Look> {
        None
    }

    /// Whether a text of its own names a drawing.
    fn mentions(&self, _name: &str) -> bool {
        false
    }

    fn follow_rename(&mut self, _from: &str, _to: &str) {}

    /// The characters that its texts need and that the project has no glyphs for yet.
    fn wanted_glyphs(&self, _art: &Art) -> Vec<Wanted> {
        Vec::new()
    }

    /// Removes whatever needs a drawing that is being deleted.
    fn forget(&mut self, drawing: DrawingId);

    /// Does without a font that is being deleted.
    fn forget_font(&mut self, _font: FontId) {}
}

/// What can be done with a setup.
pub trait Driver: Sync {
    /// Gives a new project something to start with.
    fn begin(&mut self, target: Target, art: &mut Art) {
        let drawing = art.add(Drawing::blank("Drawing 1", target.screen, target.depth).paced(self.frame_time()));
        self.adopt(drawing, art);
    }

    /// How long the frames of a new drawing last: a time that the device can keep.
    fn frame_time(&self) -> Millis {
        Millis::DEFAULT
    }

    /// False where the device's own page has more to show than a drawing has.
    fn opens_on_drawing(&self) -> bool {
        true
    }

    /// Makes a drawing part of what is sent, if it is not already. False if there is no room for it.
    fn adopt(&mut self, drawing: DrawingId, art: &Art) -> bool;

    /// Makes a drawing something that is seen after a send.
    fn feature(&mut self, drawing: DrawingId, art: &Art);

    /// Leaves nothing but this drawing, with the settings that it has.
    fn isolate(&mut self, drawing: DrawingId, art: &Art);

    /// Leaves nothing but the item with this name or text. False if there is none.
    fn isolate_named(&mut self, _name: &str, _art: &Art) -> bool {
        false
    }

    /// An emulator for other programs to reach over a kind of link.
    fn served(&self, holdings: serving::Holdings, _medium: Medium) -> Result<Playback, Error> {
        let playback = self.emulator(None)?;
        for export in holdings.stock.into_iter().chain(holdings.project) {
            export.load(&mut *playback.emulator(), self.stores())?;
        }
        playback.emulator().hang_up();
        Ok(playback)
    }

    /// What an app that drives the device has to know, if apps do.
    fn constants(&self, _art: &Art) -> Option<constants::Constants> {
        None
    }

    /// How [`Self::add_text`] sets a text, if it makes a drawing of it. Its glyphs have to be found first.
    fn drawn_as(&self, _text: &str) -> Option<Lettering> {
        None
    }

    /// Makes the device show a text, adding to `art` what that needs.
    fn add_text(&mut self, text: &str, art: &mut Art) -> Result<(), Error>;

    /// Sets the firmware to count on when no device is there to ask. False if the device has no such firmware.
    fn assume(&mut self, _firmware: Firmware) -> bool {
        false
    }

    /// Sets whether the firmware that is counted on also goes over what is detected, where it can.
    fn insist(&mut self, _insists: bool) {}

    /// The packets for an empty device.
    fn export(&self, art: &Art) -> Export;

    /// False for a device that keeps nothing. Its export is a list of programs, of which one is shown.
    fn stores(&self) -> bool {
        true
    }

    /// The screen for one picture, where there is a quicker way to it than a whole export.
    fn glance(&self, _picture: &Bitmap) -> Option<Bitmap> {
        None
    }

    /// A device as it comes from its maker, or as `memory` remembers the virtual one.
    fn emulator(&self, memory: Option<&DataFolder>) -> Result<Playback, Error>;

    fn upload<'a>(&'a self, link: &'a mut Link, job: &'a Job) -> BoxFuture<'a, Result<Outcome, Error>>;

    /// Shows a picture at once, storing nothing. `before` is the last one, unless this is the first of a run.
    fn show<'a>(
        &'a self,
        _link: &'a mut Link,
        _picture: &'a Bitmap,
        _before: Option<&'a Bitmap>,
    ) -> BoxFuture<'a, Result<(), Error>> {
        Box::pin(async { Err(Error::NoPictures) })
    }

    /// Undoes whatever the first of a run of pictures did to the device.
    fn end_show<'a>(&'a self, _link: &'a mut Link) -> BoxFuture<'a, Result<(), Error>> {
        Box::pin(async { Ok(()) })
    }
}

impl Setup {
    pub fn export(&self, art: &Art) -> Export {
        self.driver().export(art)
    }

    /// An emulator that has been fed what would be sent.
    pub fn preview(&self, export: &Export) -> Result<Playback, Error> {
        let playback = self.driver().emulator(None)?;
        export.load(&mut *playback.emulator(), self.driver().stores())?;
        Ok(playback)
    }

    pub fn look(&self) -> Look {
        self.contents().look().unwrap_or(self.kind().model().look)
    }

    pub fn target(&self) -> Target {
        self.contents().target().unwrap_or(self.kind().model().target)
    }

    /// The same device, with nothing to send.
    pub fn bare(&self) -> Self {
        let mut setup = self.clone();
        setup.contents_mut().clear();
        setup
    }

    /// This setup with a drawing among what is seen after a send.
    pub fn featuring(&self, drawing: Option<DrawingId>, art: &Art) -> Self {
        let mut setup = self.clone();
        if let Some(drawing) = drawing {
            setup.driver_mut().feature(drawing, art);
        }
        setup
    }

    /// This setup with nothing in it but one drawing.
    pub fn alone(&self, drawing: DrawingId, art: &Art) -> Self {
        let mut setup = self.clone();
        setup.driver_mut().isolate(drawing, art);
        setup
    }

    /// The device's screen when it is sent just this drawing of one frame.
    pub fn still(&self, drawing: Drawing) -> Result<Bitmap, Error> {
        if let Some(screen) = drawing.fittings.is_empty().then(|| self.driver().glance(&drawing.flatten(0))).flatten() {
            return Ok(screen);
        }
        let mut art = Art::default();
        let setup = self.bare().alone(art.add(drawing), &art);
        Ok(setup.preview(&setup.export(&art))?.poster())
    }
}

impl Kind {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied()
    }

    pub fn reach(self) -> &'static Reach {
        &self.model().reach
    }
}

impl Default for Kind {
    fn default() -> Self {
        Self::ALL[0]
    }
}

impl Named for Kind {
    const ALL: &'static [Self] = Self::ALL;

    fn key(self) -> String {
        self.model().key.to_owned()
    }
}

impl FromStr for Kind {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        Self::from_key(text)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.model().name)
    }
}
