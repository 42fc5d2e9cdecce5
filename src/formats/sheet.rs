//! Sprite sheets with the JSON that Aseprite writes beside them.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::picture::Raster;
use super::room::check_room;
use super::sequence::numbered;
use super::{Error, Flaw, Picture, aseprite};
use crate::art::transform::Turn;
use crate::art::{Bitmap, Course, Depth, Drawing, Millis, Point, Rect, Size};
use crate::disk;

const WIDEST: u32 = 4096;

#[derive(Deserialize)]
pub(super) struct Description {
    /// A list, or by their names.
    frames: Value,
    #[serde(default)]
    meta: Meta,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Meta {
    image: Option<String>,
    frame_tags: Vec<FrameTag>,
}

#[derive(Deserialize)]
struct FrameTag {
    name: String,
    from: Whole,
    to: Whole,
    #[serde(default)]
    direction: String,
    repeat: Option<Value>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    frame: Area,
    #[serde(default)]
    rotated: bool,
    /// Where a trimmed frame stood, and on how large a canvas.
    sprite_source_size: Option<Area>,
    source_size: Option<Area>,
    duration: Option<f64>,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
struct Area {
    x: Whole,
    y: Whole,
    w: Whole,
    h: Whole,
}

/// Scripts write 8 as 8.0.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "f64")]
struct Whole(u16);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let whole = Some(number as u16).filter(|&whole| f64::from(whole) == number);
        whole.map(Self).ok_or_else(|| format!("{number} is not a whole number from 0 to {}", u16::MAX))
    }
}

impl Area {
    fn rect(self) -> Rect {
        Rect::new(Point::new(self.x.0.into(), self.y.0.into()), Size::new(self.w.0.into(), self.h.0.into()))
    }
}

const DIRECTIONS: [&str; 4] = ["forward", "reverse", "pingpong", "pingpong_reverse"];

pub(super) fn read(Description { frames, meta }: Description, path: &Path) -> Result<Picture, Error> {
    let named = meta.image.clone().unwrap_or_else(|| format!("{}.png", disk::stem(path)));
    // Aseprite may write the whole path that the picture had on its author's computer.
    let moved =
        |flaw| super::beside(path, named.rsplit(['/', '\\']).next().unwrap_or_default().as_ref()).map_err(|_| flaw);
    let file = super::beside(path, named.as_ref()).or_else(moved).map_err(|flaw: Flaw| flaw.at(path))?;
    let mut sheet = None;
    let mut keep = |picture: &Bitmap, _| {
        sheet.get_or_insert_with(|| picture.clone());
        Ok(())
    };
    Raster::open(&disk::read(&file)?).and_then(|raster| raster.play(&mut keep)).map_err(|flaw| flaw.at(&file))?;
    cut(&sheet.ok_or_else(|| Flaw::Empty.at(&file))?, frames, meta.frame_tags, &disk::stem(path))
        .map_err(|flaw| flaw.at(path))
}

/// A program that saves JSON again may sort its keys, and put 10 before 2. Names that differ only in their numbers go
/// by those; any others stay as they stand.
fn in_order(named: Map<String, Value>) -> Vec<Value> {
    let mut entries = Vec::from_iter(named.into_iter().map(|(name, entry)| (numbered(&name), entry)));
    if entries.is_sorted_by(|((before, _, after), _), (next, _)| (before, after) == (&next.0, &next.2)) {
        entries.sort_by_key(|((_, number, _), _)| *number);
    }
    entries.into_iter().map(|(_, entry)| entry).collect()
}

fn cut(sheet: &Bitmap, frames: Value, tags: Vec<FrameTag>, name: &str) -> Result<Picture, Flaw> {
    let flaw = |number: usize, what: String| Flaw::Item { item: format!("frame {number}"), what };
    let entries = match frames {
        Value::Array(list) => list,
        Value::Object(named) => in_order(named),
        _ => Vec::new(),
    };
    let entry = |(entry, number)| serde_json::from_value(entry).map_err(|error| flaw(number, error.to_string()));
    let entries = entries.into_iter().zip(1..).map(entry).collect::<Result<Vec<Entry>, _>>()?;
    let sizes = entries.iter().map(|entry| entry.source_size.unwrap_or(entry.frame).rect().size);
    let size = sizes.fold(Size::new(1, 1), |a, b| Size::new(a.width.max(b.width), a.height.max(b.height)));
    check_room(size, entries.len(), 1)?;
    let frame = |(entry, number): (&Entry, usize)| {
        let Rect { at, size: part } = entry.frame.rect();
        let area = Rect::new(at, if entry.rotated { part.turned() } else { part });
        if part.area() > 0 && !sheet.size().rect().holds(area) {
            return Err(flaw(number, format!("it lies outside the picture, which is {} pixels", sheet.size())));
        }
        let part = if entry.rotated { sheet.cropped(area).turned(Turn::Anticlockwise) } else { sheet.cropped(area) };
        let corner = entry.sprite_source_size.unwrap_or_default().rect().at;
        Ok((
            part.cropped(Rect::new(Point::ORIGIN - corner, size)),
            entry.duration.map_or(Millis::DEFAULT, |time| Millis::new(time.round() as u32)),
        ))
    };
    let frames = entries.iter().zip(1..).map(frame).collect::<Result<Vec<_>, _>>()?;
    let drawing = Drawing::animated(name, Depth::Full, frames).ok_or_else(|| flaw(1, "it is missing".to_owned()))?;
    let mut picture = Picture::from(drawing);
    for FrameTag { name, from, to, direction, repeat } in tags {
        let direction = DIRECTIONS.iter().position(|known| *known == direction).unwrap_or(0) as u8;
        aseprite::add_tag(
            &mut picture,
            &aseprite::Tag { name, frames: from.0.into()..=to.0.into(), direction, is_counted: repeat.is_some() },
        );
    }
    Ok(picture)
}

/// Where each frame goes: in a row, or in several if that would be very wide. With the whole sheet's size.
pub(super) fn arrange(cell: Size, frames: usize) -> (Size, impl Iterator<Item = Point>) {
    let columns = (WIDEST / cell.width).clamp(1, frames as u32);
    let grid = Size::new(columns, (frames as u32).div_ceil(columns));
    let corners = grid.rect().points().map(move |at| Point::new(at.x * cell.width as i32, at.y * cell.height as i32));
    (Size::new(grid.width * cell.width, grid.height.saturating_mul(cell.height)), corners.take(frames))
}

/// Of a sheet in the file `image`, whose frames have the size `cell`.
pub(super) fn describe(drawing: &Drawing, cell: Size, image: &str) -> String {
    let ((whole, corners), Size { width, height }) = (arrange(cell, drawing.frames.len()), cell);
    let frames = corners.zip(&drawing.frames).enumerate().map(|(index, (Point { x, y }, frame))| {
        json!({
            "filename": format!("{} {index}", drawing.name),
            "frame": { "x": x, "y": y, "w": width, "h": height },
            "rotated": false,
            "trimmed": false,
            "spriteSourceSize": { "x": 0, "y": 0, "w": width, "h": height },
            "sourceSize": { "w": width, "h": height },
            "duration": frame.duration.get(),
        })
    });
    let tags = drawing.tags.iter().map(|tag| {
        let direction = DIRECTIONS[Course::ALL.iter().position(|&course| course == tag.course).unwrap_or(0)];
        json!({ "name": tag.name, "from": tag.frames.start(), "to": tag.frames.end(), "direction": direction })
    });
    let size = json!({ "w": whole.width, "h": whole.height });
    let meta = json!({ "app": "Lightloom", "image": image, "format": "RGBA8888", "size": size, "frameTags": Vec::from_iter(tags) });
    format!("{:#}\n", json!({ "frames": Vec::from_iter(frames), "meta": meta }))
}
