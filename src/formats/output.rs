//! Writing pictures: a drawing for other programs, or a device's screen to show people.

mod gif;

use std::io::Cursor;
use std::path::Path;

use image::{ExtendedColorType, ImageFormat};

use self::gif::Film;
use super::room::MAX_PIXELS;
use super::{Error, Flaw, sheet};
use crate::art::glow::{Look, Tiles};
use crate::art::{Bitmap, Drawing, Rgba, Size};
use crate::devices::Playback;
use crate::disk;
use crate::link::Watch;

/// The room in which a glowing device is drawn, at a scale of 1.
pub const GLOW_ROOM: Size = Size::new(640, 400);

pub fn png(bitmap: &Bitmap) -> Result<Vec<u8>, Flaw> {
    let (mut bytes, Size { width, height }) = (Cursor::new(Vec::new()), bitmap.size());
    image::write_buffer_with_format(
        &mut bytes,
        &bitmap.to_bytes(),
        width,
        height,
        ExtendedColorType::Rgba8,
        ImageFormat::Png,
    )
    .map_err(|error| Flaw::Unwritable(error.to_string()))?;
    Ok(bytes.into_inner())
}

/// The ways to give a drawing to another program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// One frame as a PNG.
    Frame(usize),
    Gif,
    /// All frames in one PNG: in a row, or in several if that would be very wide.
    Sheet,
    /// The same, with Aseprite's JSON beside it.
    DescribedSheet,
}

impl Shape {
    /// Of the picture that a drawing gives, with each pixel a square of `scale`.
    pub fn size(self, drawing: &Drawing, scale: u32) -> Result<Size, Flaw> {
        let cell = drawing.size.scaled(scale.into());
        let size = if matches!(self, Self::Frame(_) | Self::Gif) {
            cell
        } else {
            sheet::arrange(cell, drawing.frames.len()).0
        };
        let too_large = || {
            Flaw::Unwritable(format!("{size} pixels are more than {} million: lower the scale", MAX_PIXELS / 1_000_000))
        };
        (size.area() <= MAX_PIXELS).then_some(size).ok_or_else(too_large)
    }
}

fn encode(drawing: &Drawing, shape: Shape, scale: u32) -> Result<Vec<u8>, Flaw> {
    let (size, cell) = (shape.size(drawing, scale)?, drawing.size.scaled(scale.into()));
    match shape {
        Shape::Frame(frame) => png(&drawing.flatten(frame.min(drawing.frames.len() - 1)).scaled(cell)),
        Shape::Gif => {
            let solid = |pixel: Rgba| if pixel.is_clear() { pixel } else { pixel.on_black() };
            let has_holes = drawing.pictures().any(|(picture, _)| picture.pixels().contains(&Rgba::CLEAR));
            let picture = &mut |frame| drawing.flatten(frame).map(solid).scaled(cell);
            Film { durations: drawing.durations().collect(), picture, has_holes, is_exact: true }
                .encode(&Watch::default())
        }
        Shape::Sheet | Shape::DescribedSheet => {
            let mut whole = Bitmap::clear(size);
            for ((picture, _), corner) in drawing.pictures().zip(sheet::arrange(cell, drawing.frames.len()).1) {
                whole.put(&picture.scaled(cell), corner);
            }
            png(&whole)
        }
    }
}

pub fn write_drawing(drawing: &Drawing, shape: Shape, scale: u32, path: &Path) -> Result<(), Error> {
    let (bytes, json) = (encode(drawing, shape, scale).map_err(|flaw| flaw.at(path))?, path.with_extension("json"));
    if shape == Shape::DescribedSheet {
        // Nobody was asked about this name, so only an earlier description is replaced.
        if disk::head(&json).is_some_and(|head| !disk::lossy_text(&head).0.contains("\"sourceSize\"")) {
            return Err(Flaw::Unwritable(
                "this file describes no sheet, and is not overwritten: choose another name".to_owned(),
            )
            .at(&json));
        }
        let image = path.file_name().unwrap_or_default().to_string_lossy();
        disk::write(&json, sheet::describe(drawing, drawing.size.scaled(scale.into()), &image).as_bytes())?;
    }
    Ok(disk::write(path, &bytes)?)
}

/// Writes a device's screen: all that it plays as a GIF, or its most telling moment as a PNG.
/// It glows within a room, or else a pixel is an LED.
pub fn write_screen(
    playback: &Playback,
    glow: Option<(Look, Size)>,
    animated: bool,
    path: &Path,
    watch: &Watch,
) -> Result<(), Error> {
    let draw =
        |screen: &Bitmap| glow.map_or_else(|| screen.clone(), |(look, room)| look.fitted(screen, room, Rgba::BLACK));
    let bytes = if animated {
        let mut film = playback.film();
        // Where it is shared, its first frame often stands for it, and a scrolling text starts dark.
        if glow.is_some() && film.first().is_some_and(|(screen, _)| screen.count_lit() == 0) {
            let poster = playback.poster();
            let start = film.iter().position(|(screen, _)| *screen == poster).unwrap_or(0);
            film.rotate_left(start);
        }
        let mut tiles = glow
            .zip(film.first())
            .and_then(|((look, room), (screen, _))| Tiles::new(look, screen.size(), room, Rgba::BLACK));
        let picture = &mut |index: usize| match &mut tiles {
            Some(tiles) => tiles.draw(&film[index].0).clone(),
            None => draw(&film[index].0).map(Rgba::on_black),
        };
        let durations = film.iter().map(|(_, duration)| *duration).collect();
        Film { durations, picture, has_holes: false, is_exact: glow.is_none() }.encode(watch)
    } else {
        png(&draw(&playback.poster()))
    };
    Ok(disk::write(path, &bytes.map_err(|flaw| flaw.at(path))?)?)
}
