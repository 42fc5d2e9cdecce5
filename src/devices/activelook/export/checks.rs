//! What can be wrong with a configuration.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::{MEMORY, Piece};
use crate::art::{Art, Drawing, Rect, convert, text};
use crate::devices::activelook::layout::{self, Element, Layout};
use crate::devices::activelook::protocol::{
    self, Feature, Firmware, Id, Item, Key, Name, Revision, SCREEN, SYSTEM, Shelf, font,
};
use crate::devices::activelook::{Gauge, MODEL, Page, Placed, Setup};
use crate::devices::{Named, Report};

const MAX_PLAYING: usize = 5;

#[derive(Debug, thiserror::Error)]
enum Flaw {
    #[error("there is nothing to send: add an image, a font or a layout")]
    Empty,
    #[error("that is the glasses' own configuration, which cannot be sent to them: choose another")]
    System,
    #[error("there are two of {0}: give one another id")]
    Twice(Key),
    #[error("on firmware {2} the id of a {0} is {low} to {high}", low = .1.start(), high = .1.end())]
    IdRange(Shelf, RangeInclusive<u8>, Firmware),
    #[error(transparent)]
    Lacking(protocol::Lack),
    #[error("it uses {0}, and the configuration has none with that id")]
    Dangling(Key),
    #[error("it takes {0} bytes, and a layout at most {1}: remove an element, or shorten a text")]
    LayoutBytes(usize, usize),
    #[error("its region reaches past the screen")]
    OffScreen,
    #[error("“{0}” is cut off by the region")]
    Clipped(String),
    #[error("font {0} has no {1:?}, so something else shows in its place")]
    NoGlyph(Id, char),
    #[error("at most {MAX_PLAYING} animations play at once, each with a handler of its own")]
    Playing,
    #[error("its portions are 1 to 16, and its inner radius is below its outer one")]
    Gauge,
    #[error("it has {0} layouts, and a page at most {max}", max = protocol::Page::MAX_LAYOUTS)]
    PageLayouts(usize),
    #[error("“{0}” and “{1}” overlap")]
    Overlap(String, String),
    #[error("“{0}” is moved, but its gauge stays where the gauge itself says")]
    MovedGauge(String),
    #[error("it takes about {0} bytes of the glasses' {MEMORY}, of which a tenth must stay free: remove something")]
    Memory(usize),
}

/// 3.6.3's specification has both 96 and 128 images; the lower is kept to.
pub fn ids(shelf: Shelf, firmware: Firmware) -> RangeInclusive<u8> {
    match (firmware, shelf) {
        (Firmware::Three, Shelf::Font) => 0..=7,
        (Firmware::Three, Shelf::Image) => 0..=95,
        (Firmware::Three, Shelf::Gauge) => 1..=4,
        (Firmware::Three, Shelf::Layout) => 0..=59,
        (Firmware::Three, Shelf::Page) => 0..=15,
        _ => 0..=Id::EVERY.0 - 1,
    }
}

/// What glasses must have to hold an item.
fn features(setup: &Setup, Key(shelf, id): Key) -> Vec<Feature> {
    let of_element = |element: &Element| match element {
        Element::Animation { .. } => Some(Feature::Animations),
        Element::Polyline { .. } => Some(Feature::Polylines),
        _ => None,
    };
    let is_moved =
        |placed: &Placed| placed.at.zip(setup.layout(placed.layout)).is_some_and(|(at, layout)| at != layout.region.at);
    match shelf {
        Shelf::Animation => vec![Feature::Animations],
        Shelf::Image if setup.images.iter().any(|image| image.id == id && image.alpha) => vec![Feature::Alpha],
        Shelf::Layout => setup.layout(id).into_iter().flat_map(|it| &it.elements).filter_map(of_element).collect(),
        Shelf::Page if setup.page(id).is_some_and(|it| it.layouts.iter().any(is_moved)) => vec![Feature::MovedLayouts],
        _ => Vec::new(),
    }
}

/// What it is called, if it is the glasses' own.
fn system(setup: &Setup, revision: Revision) -> Option<String> {
    match revision.family() {
        Firmware::Three => (setup.number < 2).then(|| format!("configuration {}", setup.number)),
        Firmware::Four => (setup.configuration == SYSTEM).then(|| SYSTEM.to_owned()),
    }
}

/// It can be looked at and exported, but nobody may write it.
pub fn refuse_system(setup: &Setup, revision: Revision, report: &mut Report) {
    if let Some(name) = system(setup, revision) {
        report.refuse(&name, Flaw::System);
    }
}

pub(super) fn configuration(setup: &Setup, revision: Revision, art: &Art, report: &mut Report) {
    if let Some(name) = system(setup, revision) {
        report.warn(&name, Flaw::System);
    } else if let (Firmware::Four, Err(error)) = (setup.firmware, setup.configuration.parse::<Name>()) {
        report.refuse(&setup.configuration, error);
    }
    let mut seen = BTreeSet::new();
    for key in setup.keys() {
        let (name, range) = (setup.name(key, art), ids(key.0, setup.firmware));
        let flaws = [
            (!seen.insert(key)).then_some(Flaw::Twice(key)),
            (!range.contains(&key.1.0)).then_some(Flaw::IdRange(key.0, range, setup.firmware)),
            revision.require(features(setup, key)).err().map(Flaw::Lacking),
        ];
        flaws.into_iter().flatten().for_each(|flaw| report.refuse(&name, flaw));
    }
    if seen.is_empty() && setup.drawn_by_file.is_empty() && setup.deletions.is_empty() {
        report.warn(MODEL.name, Flaw::Empty);
    }
    setup.layouts.iter().for_each(|it| layout(it, setup, art, report));
    setup.gauges.iter().for_each(|it| gauge(it, report));
    setup.pages.iter().for_each(|it| page(it, setup, art, report));
}

fn layout(it: &Layout, setup: &Setup, art: &Art, report: &mut Report) {
    let name = setup.name(Key(Shelf::Layout, it.id), art);
    for key in it.uses().filter(|&key| !setup.has(key) && (key.0 != Shelf::Font || key.1.0 > 3)) {
        report.refuse(&name, Flaw::Dangling(key));
    }
    if it.region.size.area() == 0 || !SCREEN.rect().holds(it.region) {
        report.warn(&name, Flaw::OffScreen);
    }
    let handlers: Vec<u8> = it
        .elements
        .iter()
        .filter_map(|element| if let Element::Animation { handler, .. } = element { Some(*handler) } else { None })
        .collect();
    if handlers.len() > MAX_PLAYING.min(handlers.iter().collect::<BTreeSet<_>>().len()) {
        report.warn(&name, Flaw::Playing);
    }
    for element in &it.elements {
        let lit = match *element {
            Element::Gauge { gauge } => setup.gauge(gauge).and_then(|gauge| Rect::around(gauge.track())),
            Element::Image { at, .. } => {
                let drawing = element.uses().and_then(|key| art.drawing(setup.drawing_id(key)?));
                let seen = |drawing: &Drawing| convert::picture(drawing.flatten(0), MODEL.target).content();
                drawing.and_then(seen).map(|lit| lit.moved(it.region.at + at))
            }
            _ => None,
        };
        if let Some(key) = element.uses().filter(|_| lit.is_some_and(|lit| !it.region.holds(lit))) {
            report.warn(&name, Flaw::Clipped(setup.name(key, art)));
        }
    }
    for (words, id, at) in it.texts().filter(|(words, ..)| protocol::latin(words).is_ok()) {
        let Some(font) = setup.any_font(id, art) else { continue };
        if let Some(missing) = text::characters(words).find(|character| !font.glyphs.contains_key(character)) {
            report.warn(&name, Flaw::NoGlyph(id, missing));
        }
        if font
            .set_loosely(words)
            .and_then(|line| line.content())
            .is_some_and(|ink| !it.region.size.rect().holds(layout::turned(ink, at, it.rotation)))
        {
            report.warn(&name, Flaw::Clipped(words.to_owned()));
        }
    }
}

fn gauge(it: &Gauge, report: &mut Report) {
    if it.inner_radius >= it.radius
        || [it.portions.0, it.portions.1].iter().any(|portion| !(1..=protocol::Gauge::PORTIONS).contains(portion))
    {
        report.refuse(&Key(Shelf::Gauge, it.id).to_string(), Flaw::Gauge);
    }
}

fn page(it: &Page, setup: &Setup, art: &Art, report: &mut Report) {
    let (name, mut regions) = (setup.name(Key(Shelf::Page, it.id), art), Vec::<(String, Rect)>::new());
    if it.layouts.len() > protocol::Page::MAX_LAYOUTS {
        report.refuse(&name, Flaw::PageLayouts(it.layouts.len()));
    }
    for placed in it.layouts.iter().take(2 * protocol::Page::MAX_LAYOUTS) {
        let key = Key(Shelf::Layout, placed.layout);
        let Some(layout) = setup.layout(placed.layout) else { return report.refuse(&name, Flaw::Dangling(key)) };
        let (own, region) =
            (setup.name(key, art), Rect::new(placed.at.unwrap_or(layout.region.at), layout.region.size));
        if region != layout.region && layout.uses().any(|key| key.0 == Shelf::Gauge) {
            report.warn(&name, Flaw::MovedGauge(own.clone()));
        }
        for (other, _) in regions.iter().filter(|(_, other)| other.intersection(region).is_some()) {
            report.warn(&name, Flaw::Overlap(other.clone(), own.clone()));
        }
        regions.push((own, region));
    }
}

pub(super) fn room(pieces: &[Piece], firmware: Firmware, report: &mut Report) {
    let (used, usable) = (pieces.iter().map(|piece| piece.item.stored_bytes()).sum(), MEMORY / 10 * 9);
    report.meter("Memory, bytes", used, usable);
    if used > usable {
        report.refuse(MODEL.name, Flaw::Memory(used));
    }
    let most_for_layouts = protocol::Layout::max_bytes(firmware);
    for piece in pieces {
        if let Item::Layout(layout) = &piece.item
            && layout.bytes().len() >= most_for_layouts
        {
            report.refuse(&piece.name, Flaw::LayoutBytes(layout.bytes().len() + 1, most_for_layouts));
        }
    }
    let largest =
        |shelf| pieces.iter().filter(|piece| piece.key.0 == shelf).map(|piece| piece.item.stored_bytes()).max();
    largest(Shelf::Font).into_iter().for_each(|bytes| report.meter("Largest font", bytes, font::MAX_BYTES));
    largest(Shelf::Layout).into_iter().for_each(|bytes| report.meter("Largest layout", bytes + 1, most_for_layouts));
    for &shelf in Shelf::ALL {
        let count = pieces.iter().filter(|piece| piece.key.0 == shelf).count();
        (count > 0).then(|| report.meter(format!("{shelf:?}s"), count, ids(shelf, firmware).count()));
    }
}
