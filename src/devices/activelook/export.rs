//! From a configuration and the art to what the glasses should hold and show.

mod checks;

use std::borrow::Cow;
use std::time::Duration;

pub use checks::ids;
pub(super) use checks::refuse_system;

use super::layout::{self, FOR_EVER};
use super::protocol::image::{self, Format, Levels};
use super::protocol::{
    self, Feature, Firmware, Grey, Id, Item, Key, Name, Request, Revision, Rotation, SCREEN, Shelf, Step, animation,
    font,
};
use super::{MODEL, Setup, turn};
use crate::art::{Art, Bitmap, Drawing, DrawingId, Size, ticks};
use crate::devices::{Export, Report};
use crate::parallel;

pub const MEMORY: usize = 3 * 1024 * 1024;
/// What a gauge is shown at when no value is given.
const SAMPLE_PERCENT: u8 = 70;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Piece {
    pub key: Key,
    pub name: String,
    pub item: Item,
}

/// All that a setup wants of the glasses.
#[derive(Debug, Clone)]
pub struct Manifest {
    pub firmware: Firmware,
    pub pieces: Vec<Piece>,
    /// What shows the result.
    pub showing: Vec<Request>,
    name: Option<Name>,
    number: u8,
    password: u32,
}

impl Manifest {
    pub fn name(&self) -> Option<&Name> {
        self.name.as_ref()
    }

    pub fn count(&self, shelf: Shelf) -> usize {
        self.pieces.iter().filter(|piece| piece.key.0 == shelf).count()
    }

    /// Opens the configuration for writing. With version 0, a broken upload is never taken for a whole one.
    pub fn open(&self, version: u32) -> Request {
        match (self.firmware, self.name.clone()) {
            (Firmware::Four, Some(name)) => Request::Open { name, version, password: self.password },
            _ => Request::OpenNumbered {
                number: self.number,
                version,
                counts: [Shelf::Image, Shelf::Layout, Shelf::Font]
                    .map(|shelf| if version == 0 { 0 } else { self.count(shelf) as u8 }),
            },
        }
    }

    pub fn select(&self) -> Request {
        self.name
            .clone()
            .filter(|_| self.firmware == Firmware::Four)
            .map_or(Request::SelectNumbered(self.number), Request::Select)
    }
}

pub(super) fn export(setup: &Setup, art: &Art) -> Export {
    let (manifest, mut report) = manifest(setup, art);
    // On 3.6.3 an image's number is its place among those stored, so there must be none before.
    let sweep = (setup.firmware == Firmware::Three).then_some(Request::Delete(Shelf::Image, Id(0)));
    let deletions = setup.deletions.iter().map(|&Key(shelf, id)| Request::Delete(shelf, id));
    let (opening, closing) = (
        [manifest.open(0)].into_iter().chain(sweep).chain(deletions),
        [manifest.open(setup.version), manifest.select()],
    );
    let saves = manifest.pieces.into_iter().map(|piece| Request::Save(piece.key.1, piece.item));
    let packets: Vec<_> =
        opening.chain(saves).chain(closing).flat_map(|request| request.packets(setup.firmware)).collect();
    report.meter("Upload, bytes", packets.iter().map(Vec::len).sum(), MEMORY);
    Export {
        packets,
        showing: manifest.showing.iter().flat_map(|request| request.packets(setup.firmware)).collect(),
        report,
    }
}

/// An item that has an error is left out.
pub fn manifest(setup: &Setup, art: &Art) -> (Manifest, Report) {
    manifest_for(setup.firmware.into(), setup, art)
}

/// For the firmware that glasses have told, whatever the setup counts on.
pub(super) fn manifest_for(revision: Revision, setup: &Setup, art: &Art) -> (Manifest, Report) {
    let setup = &Setup { firmware: revision.family(), ..setup.clone() };
    let (mut report, mut pieces) = (Report::default(), Vec::new());
    checks::configuration(setup, revision, art, &mut report);
    let encode = |&key: &Key| {
        let (name, mut report) = (setup.name(key, art), Report::default());
        let item = item(setup, revision, art, key, &mut report).unwrap_or_else(|flaw| {
            report.refuse(&name, flaw);
            None
        });
        (item.map(|item| Piece { key, name, item }), report)
    };
    for (piece, own) in parallel::map(&setup.keys(), setup.animations.len(), encode) {
        pieces.extend(piece);
        report
            .problems
            .extend(own.problems.into_iter().filter(|new| !report.problems.contains(new)).collect::<Vec<_>>());
        report.timing.extend(own.timing);
    }
    if setup.firmware == Firmware::Three {
        fill_gaps(&mut pieces);
    }
    pieces.sort_by_key(|piece| piece.key);
    checks::room(&pieces, setup.firmware, &mut report);
    let showing = match setup.shown() {
        _ if !setup.drawn_by_file.is_empty() => [cleared(setup.firmware), setup.drawn_by_file.clone()].concat(),
        shown => shown.map(|key| showing(setup, art, key, &[])).unwrap_or_default(),
    };
    (
        Manifest {
            firmware: setup.firmware,
            pieces,
            showing,
            name: setup.configuration.parse().ok(),
            number: setup.number,
            password: setup.password,
        },
        report,
    )
}

/// 3.6.3 numbers images as they come, so each unused number below the last takes a blank one.
fn fill_gaps(pieces: &mut Vec<Piece>) {
    let blank =
        Item::Image(image::Encoded::new(&Levels::turned_from(&Bitmap::clear(Size::new(2, 1)), false), Format::Nibbles));
    let taken: Vec<Id> = pieces.iter().filter(|piece| piece.key.0 == Shelf::Image).map(|piece| piece.key.1).collect();
    let gaps = (0..taken.iter().max().map_or(0, |last| last.0)).map(Id).filter(|id| !taken.contains(id));
    pieces.extend(gaps.map(|id| Piece {
        key: Key(Shelf::Image, id),
        name: format!("blank {id}"),
        item: blank.clone(),
    }));
}

/// A drawing in one layer of greys that fits the screen.
fn fitted<'a>(art: &'a Art, id: Option<DrawingId>, report: &mut Report) -> Option<Cow<'a, Drawing>> {
    let ready = |drawing: &&Drawing| {
        drawing.depth == MODEL.target.depth
            && MODEL.target.holds(drawing)
            && drawing.fittings.is_empty()
            && drawing.texts().next().is_none()
            && drawing.pictures().any(|(picture, _)| picture.pixels().iter().any(|pixel| pixel.is_lit()))
    };
    art.drawing(id?).filter(ready).map(Cow::Borrowed).or_else(|| report.fitted(art, id?, MODEL.target).map(Cow::Owned))
}

/// The glasses show all pictures for the same time, so a longer frame is repeated. A repeat costs four bytes.
pub fn delay(drawing: &Drawing) -> Duration {
    drawing.durations().min().unwrap_or_default().min(Duration::from_millis(u16::MAX.into()))
}

fn item(
    setup: &Setup,
    revision: Revision,
    art: &Art,
    key @ Key(shelf, id): Key,
    report: &mut Report,
) -> Result<Option<Item>, Box<dyn std::error::Error>> {
    Ok(match shelf {
        Shelf::Font => {
            if let Some(clipping) = setup.font(id, art).and_then(|font| font.clipping()) {
                report.warn(&setup.name(key, art), clipping);
            }
            setup.font(id, art).map(|font| font::Encoded::new(font, setup.firmware)).transpose()?.map(Item::Font)
        }
        Shelf::Image => fitted(art, setup.drawing_id(key), report).map(|drawing| {
            let alpha = revision.has(Feature::Alpha) && setup.images.iter().any(|image| image.id == id && image.alpha);
            let levels = Levels::turned_from(&drawing.flatten(0), alpha);
            Item::Image(if alpha {
                image::Encoded::new(&levels, Format::Alpha)
            } else if revision.has(Feature::KeptPacked) && setup.images.iter().any(|it| it.id == id && it.packed) {
                image::Encoded::new(&levels, Format::KeptPacked)
            } else {
                image::Encoded::smallest(&levels, revision)
            })
        }),
        Shelf::Animation => fitted(art, setup.drawing_id(key), report).and_then(|drawing| {
            let repeats = ticks(drawing.durations(), delay(&drawing));
            report.timed(&drawing, &repeats, delay(&drawing));
            let pictures = drawing.pictures().zip(repeats).flat_map(|((picture, _), repeats)| {
                std::iter::repeat_n(Levels::turned_from(&picture, false), repeats as usize)
            });
            let mut pictures = pictures.take(Drawing::MAX_FRAMES);
            Some(Item::Animation(animation::Encoded::new(pictures.next()?, pictures, revision)))
        }),
        Shelf::Gauge => setup.gauge(id).map(turn::gauge).transpose()?.map(Item::Gauge),
        Shelf::Layout => {
            setup.layout(id).map(|layout| stored_layout(setup, art, layout)).transpose()?.map(|mut layout| {
                // The checks refuse such a layout. The preview still shows the rest of it.
                layout.steps.retain(|step| revision.require(step.needs()).is_ok());
                Item::Layout(layout)
            })
        }
        Shelf::Page => setup
            .page(id)
            .map(|page| turn::page(page, |id| Some(setup.layout(id)?.region)))
            .transpose()?
            .map(Item::Page),
    })
}

pub fn stored_layout(setup: &Setup, art: &Art, layout: &layout::Layout) -> Result<protocol::Layout, turn::Flaw> {
    turn::layout(layout, |key| setup.picture_size(key, art).unwrap_or(Size::new(0, 0)))
}

/// What clears the screen and shows an item: a picture in the middle, anything else with these values or its samples.
pub fn showing(setup: &Setup, art: &Art, key @ Key(shelf, id): Key, values: &[String]) -> Vec<Request> {
    let bytes = |text: &str| {
        protocol::latin(text)
            .unwrap_or_else(|_| text.bytes().filter(u8::is_ascii_graphic).collect())
            .into_iter()
            .take(40)
            .collect::<Vec<u8>>()
    };
    let value = |index: usize, layout: Id| {
        bytes(values.get(index).or(setup.layout(layout).map(|layout| &layout.sample)).map_or("", String::as_str))
    };
    let middle = |size: Size| turn::on_screen(size.centred_in(SCREEN), size);
    let centred = || middle(setup.picture_size(key, art).unwrap_or(SCREEN));
    let placed = || setup.page(id).into_iter().flat_map(|page| page.layouts.iter().enumerate());
    let shown = match (shelf, setup.firmware) {
        (Shelf::Image, _) => vec![Request::ShowImage(id, centred())],
        (Shelf::Animation, _) => {
            let delay = setup
                .drawing_id(key)
                .and_then(|id| art.drawing(id))
                .map_or(100, |drawing| delay(drawing).as_millis() as u16);
            vec![Request::Play(Step::Animation { handler: 0, id, delay, repeat: FOR_EVER, at: centred() })]
        }
        (Shelf::Gauge, _) => vec![Request::ShowGauge(
            id,
            values.first().and_then(|value| value.parse().ok()).unwrap_or(SAMPLE_PERCENT).min(100),
        )],
        (Shelf::Layout, _) => vec![Request::ShowLayout(id, value(0, id))],
        (Shelf::Page, Firmware::Four) => vec![Request::ShowPage(
            id,
            placed().take(protocol::Page::MAX_LAYOUTS).map(|(index, placed)| value(index, placed.layout)).collect(),
        )],
        // It stores pages for an app to read, and cannot show one.
        (Shelf::Page, Firmware::Three) => {
            placed().map(|(index, placed)| Request::ShowLayout(placed.layout, value(index, placed.layout))).collect()
        }
        (Shelf::Font, _) => specimen(setup, art, id, values.first()),
    };
    cleared(setup.firmware).into_iter().chain(shown).collect()
}

pub fn cleared(firmware: Firmware) -> Vec<Request> {
    (firmware == Firmware::Four)
        .then_some(Request::Draw(protocol::Drawing::Stop(Id::EVERY.0)))
        .into_iter()
        .chain([Request::Clear])
        .collect()
}

/// A text, or else a font's characters, in as many lines as fit the safe area.
fn specimen(setup: &Setup, art: &Art, id: Id, text: Option<&String>) -> Vec<Request> {
    let Some(font) = setup.any_font(id, art) else { return Vec::new() };
    let digits_first =
        || font.glyphs.range('0'..).chain(font.glyphs.range(..'0')).map(|(character, _)| *character).collect();
    let (mut lines, area) = (vec![String::new()], layout::SAFE_AREA);
    for character in text.cloned().unwrap_or_else(digits_first).chars() {
        match lines.last_mut().filter(|line| {
            font.set_loosely(&format!("{line}{character}")).is_none_or(|line| line.size().width <= area.size.width)
        }) {
            Some(line) => line.push(character),
            None => lines.push(character.into()),
        }
    }
    let line = |(line, y): (&String, u32)| {
        Some(Request::Text {
            at: turn::on_screen(area.at + (0, y as i32).into(), Size::new(1, 1)),
            rotation: Rotation::Normal,
            font: id,
            grey: Grey::WHITE,
            text: protocol::latin(line).ok()?,
        })
    };
    lines
        .iter()
        .zip((0..area.size.height.saturating_sub(font.height).max(1)).step_by(font.height as usize))
        .filter_map(line)
        .collect()
}
