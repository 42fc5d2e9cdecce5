//! The `config.json` of ActiveLook's Config-Generator.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::Reading;
use crate::art::font::{Font, Line, Sign};
use crate::art::{Depth, Drawing, Millis, Rgba};
use crate::devices::activelook::protocol::image::Format;
use crate::devices::activelook::protocol::{self, Firmware, Grey, Id, Key, Position, Rotation, Shelf, Step};
use crate::formats::fonts::Source;
use crate::formats::{self, Error, Flaw, Foreign};
use crate::parallel;

pub(super) const KEYS: [&str; 9] =
    ["config", "fonts", "imgs", "anim", "layouts", "pages", "layoutDelete", "imgDelete", "fontDelete"];

struct Config {
    config: Vec<Heading>,
    fonts: Vec<FontEntry>,
    imgs: Vec<Picture>,
    anim: Vec<Picture>,
    layouts: Vec<Layout>,
    pages: Vec<Page>,
    deletions: Vec<Key>,
    others: Vec<String>,
}

#[derive(Deserialize)]
struct Deletion {
    id: Id,
}

/// The tool is written in Python, where any number but 0 is true.
fn truth<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    match Value::deserialize(deserializer)? {
        Value::Bool(truth) => Ok(truth),
        Value::Number(number) => Ok(number.as_f64() != Some(0.0)),
        other => Err(de::Error::custom(format!("{other} is neither true nor false"))),
    }
}

/// Takes a list out of the file. An error names its entry, and a number that is out of range its field.
fn entries<T: DeserializeOwned>(file: &mut Map<String, Value>, key: &str, noun: &str) -> Result<Vec<T>, Flaw> {
    const RANGES: [(&str, &str); 5] = [
        ("expected u8", "0 to 255"),
        ("expected a nonzero u8", "1 to 255"),
        ("expected u16", "0 to 65535"),
        ("expected i16", "-32768 to 32767"),
        ("expected u32", "0 to 4294967295"),
    ];
    let list = match file.remove(key) {
        None => Vec::new(),
        Some(Value::Array(list)) => list,
        Some(_) => return Err(Flaw::Item { item: format!("{key:?}"), what: "it is not a list".to_owned() }),
    };
    let read = |(entry, number): (Value, usize)| {
        T::deserialize(&entry).map_err(|error| {
            let (error, id) = (error.to_string(), entry.get("id").map_or(format!("number {number}"), Value::to_string));
            let name = entry.get("name").and_then(Value::as_str).map(|name| format!(" “{name}”")).unwrap_or_default();
            let value = error.split(['`', '"']).nth(1).unwrap_or_default();
            let is_it = |own: &Value| own.to_string().trim_matches('"') == value;
            let holder = entry.as_object().into_iter().flatten().filter(|(_, own)| is_it(own));
            let (fields, values): (Vec<&str>, Vec<&Value>) = holder.map(|(field, own)| (field.as_str(), own)).unzip();
            let kind = if error.contains("integer") { "" } else { "a whole number without quotes, " };
            let what = match (RANGES.iter().find(|(words, _)| error.ends_with(words)), values.first()) {
                (Some((_, range)), Some(value)) => {
                    format!("its {} is {value}, and may be {kind}{range}", fields.join(" or "))
                }
                (Some((_, range)), None) if value.is_empty() => format!("a field has no number: it may be {range}"),
                (Some((_, range)), None) => format!("{value} is out of range: it may be {kind}{range}"),
                (None, _) => error,
            };
            Flaw::Item { item: format!("{noun} {id}{name}"), what }
        })
    };
    list.into_iter().zip(1..).map(read).collect()
}

pub(super) fn read(file: Map<String, Value>, path: &Path) -> Result<Foreign, Error> {
    Config::new(file).map_err(|flaw| flaw.at(path))?.into_foreign(path)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Heading {
    cfg: NameOrNumber,
    #[serde(default)]
    cfg_version: u32,
    #[serde(default)]
    cfg_key: u32,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "its cfg is neither a name in quotes nor a number from 0 to 255")]
enum NameOrNumber {
    Name(String),
    Number(u8),
}

#[derive(Deserialize)]
struct FontEntry {
    id: Id,
    path: PathBuf,
    height: std::num::NonZeroU8,
    first: char,
    last: char,
    /// The share of the height that is below it.
    baseline: Option<f32>,
}

#[derive(Deserialize)]
struct Picture {
    id: Id,
    #[serde(alias = "gif", alias = "folder")]
    path: PathBuf,
    #[serde(default)]
    fmt: Option<PictureFormat>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
enum PictureFormat {
    #[serde(rename = "mono_4bpp", alias = "mono_4bpp_heatshrink")]
    Greys,
    #[serde(rename = "mono_1bpp")]
    Bits,
    #[serde(rename = "mono_4bpp_heatshrink_save_comp")]
    KeptPacked,
    #[serde(rename = "mono_alpha_8bpp")]
    Alpha,
    #[serde(rename = "ryyg")]
    Ryyg,
    #[serde(rename = "rryg")]
    Rryg,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Layout {
    id: Id,
    name: Option<String>,
    x0: u16,
    y0: u8,
    width: u16,
    height: u8,
    fore_color: Grey,
    back_color: Grey,
    font: Id,
    txt_x0: u16,
    txt_y0: u8,
    txt_rot: u8,
    #[serde(deserialize_with = "truth")]
    txt_opacity: bool,
    #[serde(deserialize_with = "truth")]
    usetxt: bool,
    #[serde(default)]
    cmds: Vec<Command>,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Command {
    Img { id: Id, x: i16, y: i16 },
    Circle { x: i16, y: i16, r: u16 },
    CircleFull { x: i16, y: i16, r: u16 },
    Rect { x0: i16, y0: i16, x1: i16, y1: i16 },
    RectFull { x0: i16, y0: i16, x1: i16, y1: i16 },
    Line { x0: i16, y0: i16, x1: i16, y1: i16 },
    Point { x: i16, y: i16 },
    Color { val: Grey },
    Font { id: Id },
    Text { x: i16, y: i16, txt: String },
    Anim { handler_id: u8, id: Id, delay: u16, repeat: u8, x: i16, y: i16 },
}

#[derive(Deserialize)]
struct Page {
    id: Id,
    layouts: Vec<Placed>,
}

#[derive(Deserialize)]
struct Placed {
    id: Id,
    x: u16,
    y: u8,
}

impl Config {
    fn new(mut file: Map<String, Value>) -> Result<Self, Flaw> {
        let mut deletions = Vec::new();
        for (key, shelf) in [("layoutDelete", Shelf::Layout), ("imgDelete", Shelf::Image), ("fontDelete", Shelf::Font)]
        {
            deletions.extend(entries(&mut file, key, key)?.into_iter().map(|Deletion { id }| Key(shelf, id)));
        }
        Ok(Self {
            config: entries(&mut file, "config", "config")?,
            fonts: entries(&mut file, "fonts", "font")?,
            imgs: entries(&mut file, "imgs", "image")?,
            anim: entries(&mut file, "anim", "animation")?,
            layouts: entries(&mut file, "layouts", "layout")?,
            pages: entries(&mut file, "pages", "page")?,
            deletions,
            others: file.keys().cloned().collect(),
        })
    }

    fn into_foreign(mut self, path: &Path) -> Result<Foreign, Error> {
        let mut reading = Reading::default();
        for Heading { cfg, cfg_version, cfg_key } in self.config.into_iter().take(1) {
            (reading.setup.version, reading.setup.password) = (cfg_version, cfg_key);
            match cfg {
                NameOrNumber::Name(name) => reading.setup.configuration = name,
                NameOrNumber::Number(number) => {
                    (reading.setup.firmware, reading.setup.number) = (Firmware::Three, number)
                }
            }
        }
        reading.notes.extend(
            self.others.iter().map(|key| format!("{key:?} is not part of a configuration here, and is left out")),
        );
        // The tool deletes fonts after it has saved them, and all else before.
        let is_deleted = |font: &mut FontEntry| {
            [font.id, Id::EVERY].iter().any(|&id| self.deletions.contains(&Key(Shelf::Font, id)))
        };
        let deleted = self.fonts.extract_if(.., is_deleted);
        reading.notes.extend(
            deleted.map(|font| format!("font {} is deleted right after it is saved, and is left out", font.id)),
        );
        self.deletions.iter().for_each(|&key| reading.note_deletion(key));
        let pictures =
            self.imgs.iter().map(|it| (Shelf::Image, it)).chain(self.anim.iter().map(|it| (Shelf::Animation, it)));
        reading.notes.extend(pictures.filter_map(|(shelf, picture)| picture.loss(Key(shelf, picture.id))));

        // The fonts are one job, as they often share a file. The longest jobs come first.
        let jobs: Vec<Option<&Picture>> =
            [None].into_iter().chain(self.anim.iter().chain(&self.imgs).map(Some)).collect();
        let read = parallel::map(&jobs, self.anim.len() + self.fonts.len(), |job| match job {
            None => fonts(&self.fonts, path).map(|fonts| (fonts, None)),
            Some(picture) => picture.read(path).map(|drawing| (Vec::new(), Some(drawing))),
        });
        let (fonts, drawings): (Vec<_>, Vec<_>) = read.into_iter().collect::<Result<_, _>>()?;
        let mut animations: Vec<Drawing> = drawings.into_iter().flatten().collect();
        let images = animations.split_off(self.anim.len());
        self.fonts.iter().zip(fonts.into_iter().flatten()).for_each(|(entry, font)| reading.add_font(entry.id, font));
        self.imgs.iter().zip(images).for_each(|(entry, drawing)| reading.add_image(entry.id, drawing, entry.format()));
        self.anim.iter().zip(animations).for_each(|(entry, drawing)| reading.add_animation(entry.id, drawing));

        for layout in self.layouts {
            let (id, name) = (layout.id, layout.name.clone());
            reading.layouts.push((
                id,
                name,
                layout.stored().map_err(|what| Flaw::Item { item: format!("layout {id}"), what }.at(path))?,
            ));
        }
        reading.pages = self
            .pages
            .iter()
            .map(|page| (page.id, protocol::Page(page.layouts.iter().map(|it| (it.id, Some((it.x, it.y)))).collect())))
            .collect();
        Ok(reading.finish())
    }
}

fn fonts(entries: &[FontEntry], config: &Path) -> Result<Vec<Font>, Error> {
    let (mut sources, mut fonts) = (BTreeMap::<&Path, Source>::new(), Vec::new());
    for entry in entries {
        let read =
            || Source::read(&formats::beside(config, &entry.path).map_err(|flaw| flaw.at(config))?, Default::default());
        let source = sources.get(entry.path.as_path()).cloned().map_or_else(read, Ok)?;
        let (height, characters) = (
            u32::from(entry.height.get()),
            (entry.first..=entry.last).take(256).map(Sign::Character).collect::<Vec<_>>(),
        );
        let descent = (height as f32 * entry.baseline.unwrap_or(0.25).clamp(0.0, 1.0)) as u32;
        let plain = || source.fitting_on(Line { height, baseline: height - descent }, &characters);
        fonts.push(source.font(source.hanging(height, descent).unwrap_or_else(plain), characters));
        sources.insert(&entry.path, source);
    }
    Ok(fonts)
}

impl Picture {
    fn format(&self) -> Format {
        match self.fmt {
            Some(PictureFormat::Alpha) => Format::Alpha,
            Some(PictureFormat::KeptPacked) => Format::KeptPacked,
            Some(PictureFormat::Bits) => Format::Bits,
            _ => Format::Nibbles,
        }
    }

    fn loss(&self, key: Key) -> Option<String> {
        let name = match self.fmt? {
            PictureFormat::Ryyg => "ryyg",
            PictureFormat::Rryg => "rryg",
            _ => return None,
        };
        Some(format!("{key} has the format {name}, which is for colour glasses, and becomes grey"))
    }

    /// As the maker's tool reads it: alpha counts only where it is asked for, and every frame is one picture.
    fn read(&self, config: &Path) -> Result<Drawing, Error> {
        let mut drawing = formats::read_picture(&formats::beside(config, &self.path).map_err(|flaw| flaw.at(config))?)?
            .drawing
            .flattened();
        let (alpha, one_bit) = (self.format() == Format::Alpha, self.format() == Format::Bits);
        let grey = |pixel: Rgba| match if one_bit { pixel.luma().min(1) * 15 } else { pixel.luma() >> 4 } {
            level if alpha => Grey::new(level).colour().with_alpha((pixel.a >> 4) * 17),
            0 => Rgba::CLEAR,
            level => Grey::new(level).colour(),
        };
        let duration = drawing.frames.first().map_or(Millis::DEFAULT, |frame| frame.duration);
        drawing.map_views(|cel| cel.map(grey));
        Ok(Drawing { depth: Depth::Grey, ..drawing.paced(duration) })
    }
}

impl Layout {
    fn stored(self) -> Result<protocol::Layout, String> {
        Ok(protocol::Layout {
            at: (self.x0, self.y0),
            size: (self.width, self.height),
            grey: self.fore_color,
            background: self.back_color,
            font: self.font,
            shows_value: self.usetxt,
            value_at: (self.txt_x0, self.txt_y0),
            rotation: Rotation::from_code(self.txt_rot).ok_or("txtRot is 0 to 7")?,
            opaque: self.txt_opacity,
            steps: self.cmds.into_iter().map(Command::step).collect::<Result<_, _>>()?,
        })
    }
}

impl Command {
    fn step(self) -> Result<Step, String> {
        let filled = matches!(self, Self::CircleFull { .. } | Self::RectFull { .. });
        Ok(match self {
            Self::Img { id, x, y } => Step::Image(id, Position(x, y)),
            Self::Circle { x, y, r } | Self::CircleFull { x, y, r } => {
                Step::Circle { centre: Position(x, y), radius: r, filled }
            }
            Self::Rect { x0, y0, x1, y1 } | Self::RectFull { x0, y0, x1, y1 } => {
                Step::Rectangle { from: Position(x0, y0), to: Position(x1, y1), filled }
            }
            Self::Line { x0, y0, x1, y1 } => Step::Line(Position(x0, y0), Position(x1, y1)),
            Self::Point { x, y } => Step::Point(Position(x, y)),
            Self::Color { val } => Step::Grey(val),
            Self::Font { id } => Step::Font(id),
            Self::Text { x, y, txt } => Step::Text(
                Position(x, y),
                protocol::latin(&txt).map_err(|character| format!("the glasses have no code for {character:?}"))?,
            ),
            Self::Anim { handler_id, id, delay, repeat, x, y } => {
                Step::Animation { handler: handler_id, id, delay, repeat, at: Position(x, y) }
            }
        })
    }
}
