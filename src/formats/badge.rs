//! Other badge tools' files: badgemagic-rs's TOML and JSON, the phone app's, and an exported upload.

pub mod batch;
pub mod list;
mod phone;
pub mod template;

use std::path::{Path, PathBuf};

use base64::Engine;
use serde::Deserialize;

use super::device::{File, Formats};
use super::{Error, Flaw, Foreign};
use crate::art::{Art, Bitmap, Depth, Drawing, Millis, Point, Rgba, Size, clip_art};
use crate::devices::badge::protocol::{CHUNK_COLUMNS, Column, HEADER_BYTES, MAGIC, Timestamp, Upload};
use crate::devices::badge::{Brightness, Content, Message, Mode, Panel, Setup, Speed};
use crate::devices::{self, Named};
use crate::disk;
use crate::project::Project;

pub(super) const FORMATS: Formats = Formats { extensions: &["toml", "json", "hex", "txt"], read, from_font: None };

const HEIGHT: u32 = Panel::Standard.screen().height;
/// The names of the modes, in the order of their numbers.
const MODES: [&str; 9] = ["left", "right", "up", "down", "center", "fast", "drop", "curtain", "laser"];
/// The luma above which badgemagic-rs lights a pixel.
const THRESHOLD: f32 = 31.0;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Config {
    brightness: Option<f32>,
    message: Vec<Entry>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Entry {
    blink: bool,
    border: bool,
    speed: Option<u8>,
    mode: Option<String>,
    text: Option<String>,
    bitstring: Option<String>,
    img_file: Option<PathBuf>,
    gif_file: Option<PathBuf>,
    width: Option<u32>,
    bitmap_base64: Option<String>,
    bitmap_file: Option<PathBuf>,
}

fn read(file: &File) -> Option<Result<Foreign, Error>> {
    let upload = |bytes: &[u8]| from_upload(bytes, file.path).map_err(|flaw| flaw.at(file.path));
    if file.bytes.starts_with(MAGIC) {
        Some(upload(file.bytes))
    } else if file.first_packet_starts_with(MAGIC) {
        Some(upload(&file.packets.concat()))
    } else if file.resembles_json() && file.has_key(&["messages"]) {
        Some(
            file.json::<phone::Saved>()
                .and_then(|saved| saved.into_foreign(file.path).map_err(|flaw| flaw.at(file.path))),
        )
    } else if file.resembles_json() {
        file.has_key(&["message"]).then(|| file.json::<Config>()?.into_foreign(file.path))
    } else {
        resembles_toml(&file.text).then(|| from_toml(file.sound_text()?, file.path))
    }
}

fn resembles_toml(text: &str) -> bool {
    let squeezed = |line: &str| line.split_whitespace().collect::<String>();
    text.lines().map(squeezed).any(|line| line.starts_with("[[message]]") || line.starts_with("message=["))
}

fn from_toml(text: &str, path: &Path) -> Result<Foreign, Error> {
    let config: Config = toml::from_str(text).map_err(|error| {
        let line =
            1 + text.bytes().take(error.span().map_or(0, |span| span.start)).filter(|&byte| byte == b'\n').count();
        Flaw::Item { item: format!("line {line}"), what: error.message().to_owned() }.at(path)
    })?;
    config.into_foreign(path)
}

impl Config {
    fn into_foreign(self, path: &Path) -> Result<Foreign, Error> {
        let flaw = |item: String, what: String| Flaw::Item { item, what }.at(path);
        let quarters = (self.brightness.unwrap_or(1.0) * 4.0).round() as usize;
        let brightness = Brightness::ALL
            .get(quarters.wrapping_sub(1))
            .copied()
            .ok_or_else(|| flaw("brightness".to_owned(), "it is 0.25 to 1.0".to_owned()))?;
        let (mut setup, mut art) = (Setup { brightness, ..Setup::default() }, Art::default());
        for (entry, number) in self.message.into_iter().zip(1..) {
            let message = entry.into_message(path, &format!("{} {number}", disk::stem(path)), &mut art);
            setup.messages.push(message.map_err(|what| flaw(format!("message {number}"), what))?);
        }
        Ok(Foreign { project: Project::of(devices::Setup::Badge(setup), art), notes: Vec::new() })
    }
}

impl Entry {
    fn into_message(self, config: &Path, name: &str, art: &mut Art) -> Result<Message, String> {
        let mode = self.mode.as_deref().unwrap_or(MODES[0]).trim();
        let mode = MODES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(mode))
            .ok_or_else(|| format!("the mode {mode:?} is not one of {}", MODES.join(", ")))?;
        let speed = self.speed.unwrap_or(4);
        let speed = Speed::ALL.get(usize::from(speed)).ok_or_else(|| format!("a speed is 0 to 7, not {speed}"))?;
        let file = |named: &Path| super::beside(config, named).map_err(|error| error.to_string());
        let frames = match (
            &self.text,
            &self.bitstring,
            self.img_file.as_ref().xor(self.gif_file.as_ref()),
            &self.bitmap_base64,
            &self.bitmap_file,
        ) {
            (Some(_), None, None, None, None) => Vec::new(),
            (None, Some(lines), None, None, None) => vec![bitstring(lines)?],
            (None, None, Some(named), None, None) => picture(&file(named)?, self.gif_file.is_some())?,
            (None, None, None, Some(text), None) => {
                let bytes = base64::engine::general_purpose::STANDARD_NO_PAD
                    .decode(text.replace(|character: char| character.is_whitespace() || character == '=', ""));
                vec![packed(&bytes.map_err(|error| format!("bitmap_base64 is not Base64 ({error})"))?, self.width)?]
            }
            (None, None, None, None, Some(named)) => {
                vec![packed(&disk::read(&file(named)?).map_err(|error| error.to_string())?, self.width)?]
            }
            _ => {
                return Err(
                    "it needs exactly one of text, bitstring, img_file, gif_file, bitmap_base64 and bitmap_file"
                        .to_owned(),
                );
            }
        };
        // That tool pads to whole chunks, which is how a strip of pages may come to lack its last few columns.
        let is_strip = Mode::ALL[mode] == Mode::Animation && frames.len() == 1;
        let padded = |frame: Bitmap| {
            frame.cropped(
                Size::new(frame.size().width.next_multiple_of(if is_strip { CHUNK_COLUMNS as u32 } else { 1 }), HEIGHT)
                    .rect(),
            )
        };
        let content = match Drawing::animated(
            name,
            Depth::Mono,
            frames.into_iter().map(|frame| (padded(frame), Millis::DEFAULT)),
        ) {
            Some(drawing) => Drawing::check_shape(drawing.size, drawing.frames.len(), 1)
                .map(|()| Content::Drawing(art.add(drawing)))
                .map_err(|error| error.to_string())?,
            None => Content::Text(as_text(self.text.unwrap_or_default())),
        };
        Ok(Message {
            mode: Some(Mode::ALL[mode]),
            speed: Some(*speed),
            flash: self.blink,
            marquee: self.border,
            ..Message::new(content)
        })
    }
}

/// That tool has no clip art, so what looks like it stays text.
fn as_text(text: String) -> String {
    if clip_art::pieces(&text, &Art::default()).len() > 1 { clip_art::literal(&text) } else { text }
}

fn lit(lit: bool) -> Rgba {
    if lit { Rgba::WHITE } else { Rgba::CLEAR }
}

fn bitstring(text: &str) -> Result<Bitmap, String> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    if lines.len() != HEIGHT as usize {
        return Err(format!("the bitstring has {} lines, and needs {HEIGHT}", lines.len()));
    } else if let Some(odd) = lines
        .iter()
        .position(|line| line.len() != lines[0].len() || line.contains(|bit| !matches!(bit, 'X' | 'x' | '_')))
    {
        return Err(format!("line {} of the bitstring should be {} of X and _", odd + 1, lines[0].len()));
    }
    Ok(Bitmap::from_fn(Size::new(lines[0].len() as u32, HEIGHT), |p| {
        lit(lines[p.y as usize].as_bytes()[p.x as usize] != b'_')
    }))
}

/// Rows padded to bytes, the highest bit leftmost.
fn packed(bytes: &[u8], width: Option<u32>) -> Result<Bitmap, String> {
    let width = width
        .filter(|width| (1..=Drawing::MAX_SIDE).contains(width))
        .ok_or(format!("a bitmap needs a width of 1 to {}", Drawing::MAX_SIDE))?;
    let byte =
        |Point { x, y }| bytes.get(y as usize * width.div_ceil(8) as usize + x as usize / 8).copied().unwrap_or(0);
    Ok(Bitmap::from_fn(Size::new(width, HEIGHT), |p| lit(byte(p) << (p.x % 8) >= 0x80)))
}

fn picture(path: &Path, animated: bool) -> Result<Vec<Bitmap>, String> {
    let drawing = super::read_picture(path).map_err(|error| error.to_string())?.drawing;
    let size = drawing.size.scaled(f64::from(HEIGHT) / f64::from(drawing.size.height));
    let luma = |Rgba { r, g, b, .. }| 0.2126 * f32::from(r) + 0.7152 * f32::from(g) + 0.0722 * f32::from(b);
    let frames = drawing.pictures().take(if animated { usize::MAX } else { 1 });
    Ok(frames.map(|(frame, _)| frame.scaled(size).map(|pixel| lit(luma(pixel.on_black()) > THRESHOLD))).collect())
}

fn from_upload(bytes: &[u8], path: &Path) -> Result<Foreign, Flaw> {
    let damaged = |cause: String| Flaw::Damaged { format: "badge upload", cause };
    // The header does not tell the panel. The taller one takes more bytes, unless the padding hides that.
    let whole = |panel| {
        Upload::decode(bytes, panel)
            .ok()
            .flatten()
            .filter(|upload| upload.bytes(Timestamp::NONE).get(HEADER_BYTES..) == bytes.get(HEADER_BYTES..))
    };
    let upload = match whole(Panel::Standard).or_else(|| whole(Panel::Tall)) {
        Some(upload) => upload,
        None => Upload::decode(bytes, Panel::Standard)
            .map_err(|error| damaged(error.to_string()))?
            .ok_or_else(|| damaged("it ends too soon".to_owned()))?,
    };
    let (mut setup, mut art) =
        (Setup { panel: upload.panel(), brightness: upload.brightness(), ..Setup::default() }, Art::default());
    for (slot, number) in upload.slots().iter().zip(1..) {
        let picture = Column::picture(&slot.columns, upload.panel()).map(|pixel| lit(pixel.is_lit()));
        let content =
            Content::Drawing(art.add(Drawing::still(format!("{} {number}", disk::stem(path)), Depth::Mono, picture)));
        setup.messages.push(Message {
            mode: Some(slot.mode),
            speed: Some(slot.speed),
            flash: slot.flash,
            marquee: slot.marquee,
            ..Message::new(content)
        });
    }
    Ok(Foreign { project: Project::of(devices::Setup::Badge(setup), art), notes: Vec::new() })
}
