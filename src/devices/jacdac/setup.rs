//! A strip's shape and its programs.

use serde::{Deserialize, Serialize};

use super::MODEL;
use super::protocol::{DARK, DeviceId, Rgb};
use crate::art::convert::Target;
use crate::art::font::FontId;
use crate::art::glow::{Form, Look};
use crate::art::{Art, Bitmap, DrawingId, Point, Rgba, Size};
use crate::devices::{Contents, is_default};

pub(super) const DEFAULT_PIXELS: u16 = 60;
/// The most that the firmware drives.
pub const MAX_PIXELS: u16 = 4096;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    pub pixels: u16,
    pub shape: Shape,
    /// These two are written to the strip if they are set, and else left as it has them.
    #[serde(skip_serializing_if = "is_default")]
    pub intensity: Option<u8>,
    /// In mA.
    #[serde(skip_serializing_if = "is_default")]
    pub max_power: Option<u16>,
    /// Needed only on a bus with several strips.
    #[serde(skip_serializing_if = "is_default")]
    pub strip: Option<DeviceId>,
    pub programs: Vec<Program>,
    /// The program that a send runs, from 0.
    #[serde(skip_serializing_if = "is_default")]
    pub playing: usize,
    /// Nobody has said how many pixels there are, so a strip's own number counts.
    #[serde(skip)]
    pub guessed: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            pixels: DEFAULT_PIXELS,
            shape: Shape::Strip,
            intensity: None,
            max_power: None,
            strip: None,
            programs: Vec::new(),
            playing: 0,
            guessed: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Shape {
    Strip,
    Ring,
    /// From the top left. In a serpentine every second row runs back.
    Matrix {
        columns: u16,
        serpentine: bool,
    },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Program {
    Written(Written),
    Drawn(DrawingId),
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Written {
    pub name: String,
    pub lines: Vec<String>,
    /// What each `#` and `%` stands for, with spaces between. The colours for one `#` are joined by commas.
    #[serde(skip_serializing_if = "is_default")]
    pub arguments: String,
    /// How often it runs. 0 is for ever.
    #[serde(skip_serializing_if = "is_default")]
    pub repeats: u16,
}

/// Programs to start from, by name. They suit a strip of any length.
pub const READY: [(&str, &str); 4] = [
    ("Rainbow", include_str!("../../../assets/lights/rainbow.light")),
    ("Comet", include_str!("../../../assets/lights/comet.light")),
    ("Breathe", include_str!("../../../assets/lights/breathe.light")),
    ("Chase", include_str!("../../../assets/lights/chase.light")),
];

impl Written {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), lines: text.lines().map(str::to_owned).collect(), ..Self::default() }
    }

    pub fn text(&self) -> String {
        self.lines.join("\n")
    }
}

impl Program {
    pub fn name(&self, art: &Art) -> String {
        match self {
            Self::Written(written) => written.name.clone(),
            Self::Drawn(id) => {
                art.drawing(*id).map_or_else(|| format!("drawing {}", id.0), |drawing| drawing.name.clone())
            }
        }
    }
}

impl Shape {
    fn columns(self, pixels: u16) -> u32 {
        (if let Self::Matrix { columns, .. } = self { columns.min(pixels) } else { pixels }).max(1).into()
    }

    pub fn screen(self, pixels: u16) -> Size {
        Size::new(self.columns(pixels), u32::from(pixels).div_ceil(self.columns(pixels)).max(1))
    }

    /// Where each pixel is seen, from the connector on.
    fn places(self, pixels: u16) -> impl Iterator<Item = Point> {
        let (columns, serpentine) =
            (self.columns(pixels) as i32, matches!(self, Self::Matrix { serpentine: true, .. }));
        (0..i32::from(pixels)).map(move |index| {
            let (x, y) = (index % columns, index / columns);
            Point::new(if serpentine && y % 2 == 1 { columns - 1 - x } else { x }, y)
        })
    }

    pub(super) fn picture(self, colours: &[Rgb]) -> Bitmap {
        let mut picture = Bitmap::filled(self.screen(colours.len() as u16), Rgba::BLACK);
        self.places(colours.len() as u16).zip(colours).for_each(|(at, &[r, g, b])| picture.set(at, Rgba::rgb(r, g, b)));
        picture
    }
}

impl Setup {
    /// Its pixels, kept to what a strip can have.
    pub fn length(&self) -> u16 {
        self.pixels.clamp(1, MAX_PIXELS)
    }

    pub fn screen(&self) -> Size {
        self.shape.screen(self.length())
    }

    pub(super) fn display(&self) -> Target {
        Target { screen: self.screen(), ..MODEL.target }
    }

    /// A picture's colours from the connector on, for a strip of `length`. Any pixels beyond the project's are dark.
    pub(super) fn wired(&self, picture: &Bitmap, length: u16) -> Vec<Rgb> {
        let own = self.shape.places(self.length()).map(|at| picture.get(at).on_black().channels());
        own.chain(std::iter::repeat(DARK)).take(length.into()).collect()
    }

    /// The program that a send runs.
    pub fn chosen(&self) -> Option<usize> {
        self.programs.len().checked_sub(1).map(|last| self.playing.min(last))
    }

    /// Takes a picture's shape, if a strip could have it.
    pub fn guess_from(&mut self, size: Size) {
        if let Some(pixels) = u16::try_from(size.area()).ok().filter(|&pixels| pixels <= MAX_PIXELS) {
            let matrix = Shape::Matrix { columns: size.width as u16, serpentine: false };
            (self.pixels, self.shape) = (pixels, if size.height == 1 { Shape::Strip } else { matrix });
        }
    }
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        self.programs
            .iter()
            .filter_map(|program| if let Program::Drawn(id) = program { Some(*id) } else { None })
            .collect()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut FontId>) {
        let drawn = self
            .programs
            .iter_mut()
            .filter_map(|program| if let Program::Drawn(id) = program { Some(id) } else { None });
        (drawn.collect(), Vec::new())
    }

    fn absorb(&mut self, other: Self) {
        self.playing = self.programs.len();
        self.programs.extend(other.programs);
    }

    fn clear(&mut self) {
        (self.programs, self.playing) = Default::default();
    }

    fn target(&self) -> Option<Target> {
        Some(self.display())
    }

    fn look(&self) -> Option<Look> {
        let form = match self.shape {
            Shape::Strip => Form::Strip,
            Shape::Ring => Form::Ring,
            Shape::Matrix { .. } => Form::Grid,
        };
        Some(Look { form, ..MODEL.look })
    }

    fn forget(&mut self, drawing: DrawingId) {
        self.playing -=
            self.programs.iter().take(self.playing).filter(|program| **program == Program::Drawn(drawing)).count();
        self.programs.retain(|program| *program != Program::Drawn(drawing));
    }
}
