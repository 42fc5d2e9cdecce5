//! What an L8 shows and stores.

use std::fmt;
use std::num::NonZeroU8;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::framing::MAX_PAYLOAD;
use super::wire::Reader;
use crate::art::{Bitmap, Point, Rgba, Size};
use crate::link;

/// What a payload has room for beside its command and the count.
pub const MAX_STEPS: usize = (MAX_PAYLOAD - 2) / 2;
pub const MAX_NAME_BYTES: usize = 32;
/// A shelf's count is one byte.
pub const MAX_ITEMS: usize = u8::MAX as usize;

/// Red, green and blue, from 0 to 15.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Colour([u8; 3]);

impl Colour {
    pub fn new(levels: [u8; 3]) -> Self {
        Self(levels.map(|level| level & 15))
    }

    pub(super) const fn rgb(self) -> [u8; 3] {
        self.0
    }

    pub(super) const fn bgr(self) -> [u8; 3] {
        [self.0[2], self.0[1], self.0[0]]
    }
}

impl From<Rgba> for Colour {
    fn from(colour: Rgba) -> Self {
        Self(colour.nibbles())
    }
}

impl From<Colour> for Rgba {
    fn from(colour: Colour) -> Self {
        Self::from_nibbles(colour.0)
    }
}

/// An LED of the matrix.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Led {
    pub(super) row: u8,
    pub(super) column: u8,
}

impl Led {
    /// Both count from 0, at the top left.
    pub fn new(row: u8, column: u8) -> Option<Self> {
        Matrix::SIZE.rect().contains(Point::new(column.into(), row.into())).then_some(Self { row, column })
    }
}

/// A picture, row by row from the top left.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Matrix(Box<[Colour; Self::SIZE.area()]>);

impl Matrix {
    pub const SIZE: Size = Size::new(8, 8);

    fn from_fn(colour: impl FnMut(usize) -> Colour) -> Self {
        Self(Box::new(std::array::from_fn(colour)))
    }

    /// The top left corner of a picture.
    pub fn of(picture: &Bitmap) -> Self {
        let picture = picture.cropped(Self::SIZE.rect());
        Self::from_fn(|index| picture.pixels()[index].into())
    }

    /// Dark LEDs are transparent, as they are in a drawing.
    pub fn picture(&self) -> Bitmap {
        Bitmap::from_pixels(
            Self::SIZE,
            self.0.iter().map(|&colour| if colour == Colour::default() { Rgba::CLEAR } else { colour.into() }),
        )
    }

    pub fn set(&mut self, led: Led, colour: Colour) {
        self.0[usize::from(led.row) * Self::SIZE.width as usize + usize::from(led.column)] = colour;
    }

    /// Two bytes a pixel: `0B GR`.
    pub fn bytes(&self) -> Vec<u8> {
        self.0.iter().flat_map(|&Colour([r, g, b])| [b, g << 4 | r]).collect()
    }

    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let bytes = reader.take(2 * Self::SIZE.area())?;
        Some(Self::from_fn(|index| Colour::new([bytes[2 * index + 1], bytes[2 * index + 1] >> 4, bytes[2 * index]])))
    }
}

impl Default for Matrix {
    fn default() -> Self {
        Self::from_fn(|_| Colour::default())
    }
}

impl TryFrom<String> for Matrix {
    type Error = &'static str;

    fn try_from(hex: String) -> Result<Self, Self::Error> {
        link::unhex(&hex).and_then(|bytes| Self::read(&mut Reader(&bytes))).ok_or("a matrix is 128 bytes in hex")
    }
}

impl From<Matrix> for String {
    fn from(matrix: Matrix) -> Self {
        link::hex(&matrix.bytes())
    }
}

/// An item's place on its shelf.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Slot(pub u8);

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// How long an animation step is shown. The L8 counts in tenths of a second.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Tenths(pub NonZeroU8);

impl Tenths {
    pub const LENGTH: Duration = Duration::from_millis(100);

    pub fn duration(self) -> Duration {
        Self::LENGTH * u32::from(self.0.get())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub frame: Slot,
    pub time: Tenths,
}

/// An animation as it is stored: up to [`MAX_STEPS`] steps. Other programs can store one of none.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Vec<Step>", into = "Vec<Step>")]
pub struct Steps(Vec<Step>);

impl Steps {
    pub fn iter(&self) -> impl Iterator<Item = Step> + Clone {
        self.0.iter().copied()
    }

    pub fn frames_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.0.iter_mut().map(|step| &mut step.frame)
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        let count = reader.byte()?;
        // Another program may have stored a step of no length, which must not make its animation unreadable.
        let step = |[frame, time]: [u8; 2]| Step {
            frame: Slot(frame),
            time: Tenths(NonZeroU8::new(time).unwrap_or(NonZeroU8::MIN)),
        };
        (0..count).map(|_| reader.array().map(step)).collect::<Option<Vec<_>>>()?.try_into().ok()
    }
}

impl TryFrom<Vec<Step>> for Steps {
    type Error = &'static str;

    fn try_from(steps: Vec<Step>) -> Result<Self, Self::Error> {
        (steps.len() <= MAX_STEPS).then_some(Self(steps)).ok_or("an animation has too many steps")
    }
}

impl From<Steps> for Vec<Step> {
    fn from(steps: Steps) -> Self {
        steps.0
    }
}

/// An app's name, of at most [`MAX_NAME_BYTES`]. Bytes, because an L8 may hold what is not UTF-8.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<u8>", into = "Vec<u8>")]
pub struct AppName(Vec<u8>);

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the name takes {0} bytes, and an L8 holds {MAX_NAME_BYTES}: a telling part of it is enough")]
pub struct NameTooLong(usize);

impl AppName {
    /// As much of a name as fits, in whole characters.
    pub fn truncated(name: &str) -> Self {
        let ends = name.char_indices().map(|(start, character)| start + character.len_utf8());
        Self(name.as_bytes()[..ends.take_while(|&end| end <= MAX_NAME_BYTES).last().unwrap_or(0)].to_vec())
    }

    /// Whether an app stored under this name is shown for a notification from `sender`. Case does not count: the
    /// specification has "WhatsApp" match "com.net.whatsapp".
    pub fn matches(&self, sender: &Self) -> bool {
        !self.0.is_empty() && sender.0.windows(self.0.len()).any(|part| part.eq_ignore_ascii_case(&self.0))
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        [&[self.0.len() as u8], self.0.as_slice()].concat()
    }

    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let length = reader.byte()?;
        reader.take(length.into())?.to_vec().try_into().ok()
    }
}

impl TryFrom<Vec<u8>> for AppName {
    type Error = NameTooLong;

    fn try_from(bytes: Vec<u8>) -> Result<Self, NameTooLong> {
        if bytes.len() > MAX_NAME_BYTES { Err(NameTooLong(bytes.len())) } else { Ok(Self(bytes)) }
    }
}

impl From<AppName> for Vec<u8> {
    fn from(name: AppName) -> Self {
        name.0
    }
}

impl fmt::Display for AppName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.0))
    }
}

/// An app whose notifications the L8 shows.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct App {
    pub name: AppName,
    pub icon: Matrix,
    pub back_light: Colour,
    pub enabled: bool,
}

impl App {
    /// Whether they differ at most in being on or off.
    pub fn looks_like(&self, other: &Self) -> bool {
        (&self.name, &self.icon, self.back_light) == (&other.name, &other.icon, other.back_light)
    }

    /// With its colour read in the other order.
    pub fn swapped(&self) -> Self {
        Self { back_light: Colour(self.back_light.bgr()), ..self.clone() }
    }
}

coded! {
    /// A part of the L8's memory, by the command that stores on it.
    Shelf {
        L8ies = 0x6A => "L8y",
        Frames = 0x70 => "frame",
        Animations = 0x77 => "animation",
        Apps = 0x92 => "app",
    }
}

impl Shelf {
    /// The commands that read, delete and count.
    const fn codes(self) -> [u8; 3] {
        match self {
            Self::L8ies => [0x6C, 0x6F, 0x8C],
            Self::Frames => [0x72, 0x74, 0x90],
            Self::Animations => [0x79, 0x7B, 0x8E],
            Self::Apps => [0x93, 0x98, 0x95],
        }
    }

    pub(super) const fn read_code(self) -> u8 {
        self.codes()[0]
    }

    pub(super) const fn delete_code(self) -> u8 {
        self.codes()[1]
    }

    pub(super) const fn count_code(self) -> u8 {
        self.codes()[2]
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Item {
    L8y(Matrix),
    Frame(Matrix),
    Animation(Steps),
    App(App),
}

/// Which way an item travels. It matters because an app's colour is stored as R, G, B and, by the
/// specification, returned as B, G, R.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Travel {
    ToDevice,
    FromDevice,
}

impl Item {
    pub const fn shelf(&self) -> Shelf {
        match self {
            Self::L8y(_) => Shelf::L8ies,
            Self::Frame(_) => Shelf::Frames,
            Self::Animation(_) => Shelf::Animations,
            Self::App(_) => Shelf::Apps,
        }
    }

    pub(super) fn bytes(&self, travel: Travel) -> Vec<u8> {
        match self {
            Self::L8y(matrix) | Self::Frame(matrix) => matrix.bytes(),
            Self::Animation(steps) => std::iter::once(steps.0.len() as u8)
                .chain(steps.iter().flat_map(|step| [step.frame.0, step.time.0.get()]))
                .collect(),
            Self::App(app) => {
                let colour = if travel == Travel::ToDevice { app.back_light.rgb() } else { app.back_light.bgr() };
                [app.name.bytes(), app.icon.bytes(), colour.to_vec(), vec![app.enabled.into()]].concat()
            }
        }
    }

    pub(super) fn read(shelf: Shelf, reader: &mut Reader, travel: Travel) -> Option<Self> {
        Some(match shelf {
            Shelf::L8ies => Self::L8y(Matrix::read(reader)?),
            Shelf::Frames => Self::Frame(Matrix::read(reader)?),
            Shelf::Animations => Self::Animation(Steps::read(reader)?),
            Shelf::Apps => Self::App(App {
                name: AppName::read(reader)?,
                icon: Matrix::read(reader)?,
                back_light: if travel == Travel::ToDevice { reader.rgb()? } else { reader.bgr()? },
                enabled: reader.flag()?,
            }),
        })
    }
}
