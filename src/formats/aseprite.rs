//! Aseprite's files up to 1.3, by its published format: layers, cels and tags become a drawing's.

mod blend;
mod cels;
mod chunks;

use std::ops::RangeInclusive;

use self::chunks::{Sprite, Stratum};
use super::room::check_room;
use super::{Flaw, Picture};
use crate::art::{self, Bitmap, Cel, Course, Depth, Drawing, Frame, Layer, Link, Opacity, Point, unique_name};

const MAGIC: [u8; 2] = [0xE0, 0xA5];

pub(super) struct Tag {
    pub name: String,
    pub frames: RangeInclusive<usize>,
    /// Forward, reverse, ping-pong, or ping-pong from the end.
    pub direction: u8,
    /// It plays only so many times.
    pub is_counted: bool,
}

pub(super) fn resembles(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(&MAGIC)
}

fn damaged(cause: impl ToString) -> Flaw {
    Flaw::Damaged { format: "Aseprite", cause: cause.to_string() }
}

pub(super) fn add_tag(Picture { drawing, notes, .. }: &mut Picture, tag: &Tag) {
    let wanted = Some(tag.name.trim()).filter(|name| !name.is_empty()).unwrap_or("Tag");
    let name = unique_name(wanted, drawing.tags.iter().map(|tag| tag.name.as_str()));
    let frames = *tag.frames.start()..=(*tag.frames.end()).min(drawing.frames.len() - 1);
    let losses = [
        (frames.is_empty(), "has no frames, and is left out"),
        (tag.direction == 3, "goes to and fro from its first frame, and not from its last"),
        (tag.is_counted, "repeats for ever, and not so many times"),
    ];
    notes.extend(losses.iter().filter(|(holds, _)| *holds).map(|(_, what)| format!("its tag “{name}” {what}")));
    if !frames.is_empty() {
        let course = Course::ALL.get(usize::from(tag.direction)).copied().unwrap_or(Course::PingPong);
        drawing.tags.push(art::Tag { id: Default::default(), name, frames, course });
    }
}

pub(super) fn decode(bytes: &[u8], name: &str) -> Result<Picture, Flaw> {
    let mut sprite = chunks::read(bytes)?;
    let kept = Vec::from_iter((0..sprite.layers.len()).filter(|&index| sprite.layers[index].holds_pixels()));
    if sprite.size.area() == 0 || sprite.frames.is_empty() {
        return Err(damaged("it holds no picture"));
    }
    let reason = why_merged(&sprite, &kept);
    check_room(sprite.size, sprite.frames.len(), 1)?;
    let mut drawing = Drawing::blank(name, sprite.size, Depth::Full);
    if reason.is_some() || kept.is_empty() {
        let frame =
            |frame: &chunks::Frame| Frame { duration: frame.duration, cels: vec![merge(&sprite, frame, None).into()] };
        drawing.frames = sprite.frames.iter().map(frame).collect();
    } else {
        check_room(sprite.size, sprite.frames.len(), kept.len())?;
        drawing.layers = kept.iter().map(|&index| layer(&sprite, index)).collect();
        let frame = |frame: &chunks::Frame| Frame {
            duration: frame.duration,
            cels: kept.iter().map(|index| frame.cels.get(index).map_or_else(Cel::default, cel)).collect(),
        };
        drawing.frames = sprite.frames.iter().map(frame).collect();
        drawing.tidy();
    }
    let mut picture = Picture::from(drawing).noting(reason.map(|why| format!("its layers were merged, because {why}")));
    sprite.tags.iter().for_each(|tag| add_tag(&mut picture, tag));
    sprite.notes.dedup();
    Ok(picture.noting(sprite.notes))
}

/// A layer, and the groups that it is in.
fn lineage(sprite: &Sprite, index: usize) -> impl Iterator<Item = &Stratum> {
    std::iter::successors(Some(&sprite.layers[index]), |layer| Some(&sprite.layers[layer.parent?]))
}

fn is_seen(sprite: &Sprite, index: usize) -> bool {
    lineage(sprite, index).all(|layer| layer.is_visible)
}

/// What a drawing's layers cannot do.
fn why_merged(sprite: &Sprite, kept: &[usize]) -> Option<String> {
    if kept.len() > Drawing::MAX_LAYERS {
        return Some(format!("it has {} of them", kept.len()));
    }
    let seen = Vec::from_iter(kept.iter().copied().filter(|&index| is_seen(sprite, index)));
    let all = || seen.iter().flat_map(|&index| lineage(sprite, index));
    let is_shared = |group: &Stratum| all().filter(|other| std::ptr::eq(*other, group)).count() > 1;
    let is_reordered = |frame: &chunks::Frame| {
        !seen.iter().filter(|index| frame.cels.contains_key(index)).map(|&index| rank(frame, index)).is_sorted()
    };
    let blended = all()
        .find(|layer| layer.blend != blend::Mode::NORMAL)
        .map(|layer| format!("“{}” has a blend mode", layer.name));
    let faded = || {
        all()
            .find(|layer| layer.opacity < u8::MAX && is_shared(layer))
            .map(|group| format!("the group “{}” has an opacity", group.name))
    };
    blended.or_else(faded).or_else(|| sprite.frames.iter().any(is_reordered).then(|| "a cel has a z-index".to_owned()))
}

fn rank(frame: &chunks::Frame, index: usize) -> (i64, i16) {
    let lift = frame.cels.get(&index).map_or(0, |cel| cel.lift);
    (index as i64 + i64::from(lift), lift)
}

fn layer(sprite: &Sprite, index: usize) -> Layer {
    let share: f32 = lineage(sprite, index).map(|layer| f32::from(layer.opacity) / 255.0).product();
    Layer {
        hidden: !is_seen(sprite, index),
        locked: lineage(sprite, index).any(|layer| layer.is_locked),
        opacity: Opacity::new((100.0 * share).round() as u8),
        ..Layer::named(&sprite.layers[index].name)
    }
}

fn cel(cel: &cels::Cel) -> Cel {
    let mut own = Cel::new(art::Picture::new(cel.pixels.clone(), Point::ORIGIN), cel.at);
    own.link = Some(Link(cel.original));
    own
}

/// What a group shows in a frame, or the whole sprite. Only a group with an opacity or a blend mode is made apart.
fn merge(sprite: &Sprite, frame: &chunks::Frame, group: Option<usize>) -> Bitmap {
    let is_apart =
        |index: usize| sprite.layers[index].opacity < u8::MAX || sprite.layers[index].blend != blend::Mode::NORMAL;
    let owner = |index: usize| {
        std::iter::successors(sprite.layers[index].parent, |&at| sprite.layers[at].parent).find(|&at| is_apart(at))
    };
    let mut members =
        Vec::from_iter((0..sprite.layers.len()).filter(|&index| owner(index) == group && is_seen(sprite, index)));
    members.sort_by_key(|&index| rank(frame, index));
    let mut canvas = Bitmap::clear(sprite.size);
    for index in members {
        let layer = &sprite.layers[index];
        match frame.cels.get(&index) {
            Some(cel) => layer.blend.lay(&cel.pixels, cel.at, layer.opacity, &mut canvas),
            None if layer.is_group && is_apart(index) => {
                layer.blend.lay(&merge(sprite, frame, Some(index)), Point::ORIGIN, layer.opacity, &mut canvas)
            }
            None => {}
        }
    }
    canvas
}
