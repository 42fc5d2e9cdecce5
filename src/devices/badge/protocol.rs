//! The upload: a header, then every message's pixels in chunks of eight columns.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::art::{Bitmap, Point, Rgba, Size};
use crate::devices::{Packet, Pin};

pub const MAX_MESSAGES: usize = 8;
/// More than this, padding included, damages a badge with the maker's firmware.
pub const MAX_BYTES: usize = 8192;
pub const PACKET_BYTES: usize = 16;
pub const CHUNK_COLUMNS: usize = 8;
pub const HEADER_BYTES: usize = 64;

pub const MAGIC: &[u8] = b"wang\0";
const BRIGHTNESS_AT: usize = 5;
const FLASH_AT: usize = 6;
const MARQUEE_AT: usize = 7;
const MODES_AT: usize = 8;
const SIZES_AT: usize = 16;
const TIMESTAMP_AT: usize = 38;

coded! {
    /// The header is the same for both, so a badge cannot tell which an upload is for.
    #[derive(Default)]
    Panel {
        #[default]
        Standard = 11 => "44x11",
        Tall = 12 => "48x12",
    }
}

impl Panel {
    pub const fn screen(self) -> Size {
        match self {
            Self::Standard => Size::new(44, 11),
            Self::Tall => Size::new(48, 12),
        }
    }

    /// A chunk has a byte for each row.
    pub(super) const fn chunk_bytes(self) -> usize {
        self.screen().height as usize
    }
}

coded! {
    Mode {
        Left = 0 => "Left",
        Right = 1 => "Right",
        Up = 2 => "Up",
        Down = 3 => "Down",
        Fixed = 4 => "Fixed",
        Animation = 5 => "Animation",
        Snowflake = 6 => "Snowflake",
        Picture = 7 => "Picture",
        Laser = 8 => "Laser",
    }
}

impl Mode {
    /// Whether the message is shown a screenful at a time.
    pub const fn is_paged(self) -> bool {
        !matches!(self, Self::Left | Self::Right)
    }
}

coded! {
    /// For the maker's firmware. The open one ignores it, or in its first release refuses any but full.
    #[derive(Default)]
    Brightness {
        Quarter = 0x30 => "25",
        Half = 0x20 => "50",
        ThreeQuarters = 0x10 => "75",
        #[default]
        Full = 0x00 => "100",
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Firmware {
    /// The maker's.
    #[default]
    Oem,
    /// FOSSASIA's.
    Open,
}

impl Firmware {
    pub const ALL: [Self; 2] = [Self::Oem, Self::Open];

    /// How many of the open firmware's steps a page of an animation is held for.
    pub(super) const STEPS_A_PAGE: u32 = 5;

    /// The columns that a page of an animation takes, of which a screenful shows.
    pub const fn page_width(self, panel: Panel) -> u32 {
        match self {
            Self::Oem => 48,
            Self::Open => panel.screen().width,
        }
    }

    /// How long a page of an animation is shown.
    pub fn page_time(self, speed: Speed) -> Duration {
        const OEM_PAGES_IN_TEN_SECONDS: [u32; 8] = [12, 13, 20, 24, 28, 45, 75, 150];
        match self {
            Self::Oem => Duration::from_secs(10) / OEM_PAGES_IN_TEN_SECONDS[usize::from(speed.code())],
            Self::Open => speed.step_time() * Self::STEPS_A_PAGE,
        }
    }
}

impl fmt::Display for Firmware {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Oem => "OEM",
            Self::Open => "open",
        })
    }
}

/// From 1, the slowest, to 8. The wire counts from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Speed(u8);

impl Speed {
    pub const DEFAULT: Self = Self(4);
    pub const ALL: [Self; 8] = [Self(1), Self(2), Self(3), Self(4), Self(5), Self(6), Self(7), Self(8)];

    const fn code(self) -> u8 {
        self.0 - 1
    }

    /// How long a step of a mode takes on the open firmware.
    pub fn step_time(self) -> Duration {
        Duration::from_millis(200 - 25 * u64::from(self.code()))
    }
}

impl TryFrom<u8> for Speed {
    type Error = String;

    fn try_from(level: u8) -> Result<Self, String> {
        Self::ALL.into_iter().find(|speed| speed.0 == level).ok_or_else(|| format!("a speed is 1 to 8, not {level}"))
    }
}

impl From<Speed> for u8 {
    fn from(speed: Speed) -> Self {
        speed.0
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A column of LEDs, the lowest bit on top.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Column(pub u16);

impl Column {
    pub const DARK: Self = Self(0);
    const ROWS: i32 = u16::BITS as i32;

    pub fn from_fn(panel: Panel, lit: impl Fn(i32) -> bool) -> Self {
        Self((0..panel.screen().height as i32).filter(|&row| lit(row)).map(|row| 1 << row).sum())
    }

    pub fn is_lit(self, row: i32) -> bool {
        (0..Self::ROWS).contains(&row) && self.0 >> row & 1 == 1
    }

    /// The columns of a picture as high as the screen.
    pub fn of(picture: &Bitmap, panel: Panel) -> Vec<Self> {
        (0..picture.size().width as i32)
            .map(|x| Self::from_fn(panel, |y| picture.get(Point::new(x, y)).is_lit()))
            .collect()
    }

    pub fn picture(columns: &[Self], panel: Panel) -> Bitmap {
        let size = Size::new(columns.len() as u32, panel.screen().height);
        Bitmap::from_fn(size, |p| if columns[p.x as usize].is_lit(p.y) { Rgba::WHITE } else { Rgba::BLACK })
    }
}

/// A message as the badge holds it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Slot {
    pub columns: Vec<Column>,
    pub mode: Mode,
    pub speed: Speed,
    pub flash: bool,
    pub marquee: bool,
}

impl Slot {
    fn chunks(&self) -> usize {
        self.columns.len().div_ceil(CHUNK_COLUMNS)
    }
}

/// The year's last two digits, month, day, hour, minute and second of sending.
#[derive(Debug, Clone, Copy)]
pub struct Timestamp(pub [u8; 6]);

impl Timestamp {
    pub const NONE: Self = Self([0; 6]);
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("a badge holds {MAX_MESSAGES} messages, and there are {0}: remove some")]
    TooMany(usize),
    #[error("the messages take {0} bytes, {over} more than a badge's {MAX_BYTES}", over = .0 - MAX_BYTES)]
    TooLarge(usize),
    #[error("the upload's header is not a badge's")]
    Malformed,
}

/// All that a badge holds. One that would damage it cannot be made.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Upload {
    panel: Panel,
    brightness: Brightness,
    slots: Vec<Slot>,
}

/// The length, with padding, of an upload of so many chunks.
pub(super) const fn padded_length(chunks: usize, panel: Panel) -> usize {
    (HEADER_BYTES + chunks * panel.chunk_bytes()).next_multiple_of(PACKET_BYTES)
}

pub(super) fn length(slots: &[Slot], panel: Panel) -> usize {
    padded_length(slots.iter().map(Slot::chunks).sum(), panel)
}

fn chunk_counts(header: &[u8]) -> impl Iterator<Item = usize> {
    header[SIZES_AT..][..2 * MAX_MESSAGES].as_chunks::<2>().0.iter().map(|&size| u16::from_be_bytes(size).into())
}

impl Upload {
    pub fn new(panel: Panel, brightness: Brightness, slots: Vec<Slot>) -> Result<Self, Error> {
        match (slots.len(), length(&slots, panel)) {
            (count, _) if count > MAX_MESSAGES => Err(Error::TooMany(count)),
            (_, bytes) if bytes > MAX_BYTES => Err(Error::TooLarge(bytes)),
            _ => Ok(Self { panel, brightness, slots }),
        }
    }

    pub fn panel(&self) -> Panel {
        self.panel
    }

    pub fn length(&self) -> usize {
        length(&self.slots, self.panel)
    }

    pub fn brightness(&self) -> Brightness {
        self.brightness
    }

    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    pub fn bytes(&self, time: Timestamp) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.resize(HEADER_BYTES, 0);
        bytes[BRIGHTNESS_AT] = self.brightness.code();
        bytes[TIMESTAMP_AT..][..time.0.len()].copy_from_slice(&time.0);
        for (index, slot) in self.slots.iter().enumerate() {
            bytes[FLASH_AT] |= u8::from(slot.flash) << index;
            bytes[MARQUEE_AT] |= u8::from(slot.marquee) << index;
            bytes[MODES_AT + index] = slot.speed.code() << 4 | slot.mode.code();
            bytes[SIZES_AT + 2 * index..][..2].copy_from_slice(&(slot.chunks() as u16).to_be_bytes());
            for chunk in slot.columns.chunks(CHUNK_COLUMNS) {
                let row = |y| {
                    chunk.iter().enumerate().filter(|(_, column)| column.is_lit(y)).map(|(x, _)| 0x80 >> x).sum::<u8>()
                };
                bytes.extend((0..self.panel.screen().height as i32).map(row));
            }
        }
        bytes.resize(self.length(), 0);
        bytes
    }

    pub fn packets(&self, time: Timestamp) -> Vec<Packet> {
        self.bytes(time).chunks(PACKET_BYTES).map(<[u8]>::to_vec).collect()
    }

    /// Reads an upload, or gives nothing while more of it is to come. Messages come back padded to whole chunks.
    pub fn decode(bytes: &[u8], panel: Panel) -> Result<Option<Self>, Error> {
        let Some((header, mut data)) = bytes.split_at_checked(HEADER_BYTES) else { return Ok(None) };
        let expected = padded_length(chunk_counts(header).sum(), panel);
        if !header.starts_with(MAGIC) {
            return Err(Error::Malformed);
        } else if expected > MAX_BYTES {
            return Err(Error::TooLarge(expected));
        } else if bytes.len() < expected {
            return Ok(None);
        }
        let mut slots = Vec::new();
        for (index, chunks) in chunk_counts(header).enumerate().filter(|&(_, chunks)| chunks > 0) {
            let pixels = data.split_off(..chunks * panel.chunk_bytes()).ok_or(Error::Malformed)?;
            let column = |x: usize| {
                Column::from_fn(panel, |y| {
                    pixels[x / CHUNK_COLUMNS * panel.chunk_bytes() + y as usize] << (x % CHUNK_COLUMNS) >= 0x80
                })
            };
            let setting = header[MODES_AT + index];
            slots.push(Slot {
                columns: (0..chunks * CHUNK_COLUMNS).map(column).collect(),
                mode: Mode::from_code(setting & 15).ok_or(Error::Malformed)?,
                speed: Speed::try_from((setting >> 4) + 1).map_err(|_| Error::Malformed)?,
                flash: header[FLASH_AT] >> index & 1 == 1,
                marquee: header[MARQUEE_AT] >> index & 1 == 1,
            });
        }
        // One tool sends a byte of its own for the dimmest.
        let brightness = Brightness::from_code(header[BRIGHTNESS_AT])
            .or((header[BRIGHTNESS_AT] == 0x40).then_some(Brightness::Quarter));
        Ok(Some(Self { panel, brightness: brightness.ok_or(Error::Malformed)?, slots }))
    }
}

pub(super) fn pin_packet(pin: Pin) -> Vec<u8> {
    let mut packet = pin.digits().to_vec();
    packet.resize(PACKET_BYTES, 0);
    packet
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slot(columns: usize) -> Slot {
        let columns = (0..columns).map(|x| Column(x as u16 * 37 % 2048)).collect();
        Slot { columns, mode: Mode::Laser, speed: Speed(8), flash: true, marquee: false }
    }

    #[test]
    fn an_upload_is_read_back_as_it_was_written() {
        let upload = Upload::new(
            Panel::Standard,
            Brightness::Quarter,
            vec![slot(16), Slot { flash: false, marquee: true, ..slot(8) }],
        )
        .unwrap();
        let bytes = upload.bytes(Timestamp::NONE);
        assert_eq!(bytes[..10], *b"wang\0\x30\x01\x02\x78\x78");
        assert_eq!(Upload::decode(&bytes[..bytes.len() - PACKET_BYTES], Panel::Standard), Ok(None));
        assert_eq!(Upload::decode(&bytes, Panel::Standard), Ok(Some(upload)));
    }

    #[test]
    fn one_column_past_the_limit_cannot_be_made() {
        let widest = 738 * CHUNK_COLUMNS;
        let upload = |columns| {
            Upload::new(Panel::Standard, Brightness::Full, vec![Slot { columns: vec![Column(1); columns], ..slot(0) }])
        };
        assert_eq!(upload(widest).unwrap().bytes(Timestamp::NONE).len(), MAX_BYTES);
        assert_eq!(upload(widest + 1), Err(Error::TooLarge(8208)));
    }
}
