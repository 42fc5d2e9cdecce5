//! Between what the wearer sees and what the glasses store, which is turned by half a circle. Both ways.

use super::layout::{Element, Layout};
use super::protocol::{self, Grey, Id, Key, Position, SCREEN, Shelf, Step};
use super::setup::{Gauge, Page, Placed};
use crate::art::{Point, Rect, Size};

const DOT: Size = Size::new(1, 1);

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("{0} is out of the range of the glasses' coordinates: move it onto the screen")]
    Range(&'static str),
    #[error("a region is at most 255 pixels high")]
    Height,
    #[error(
        "the glasses know only the first 256 characters, and {0:?} is not one: make the text an image, or put its glyph in another's slot"
    )]
    Character(char),
}

/// The corner by which something of a size within an area is placed. Doing it twice gives the point back.
fn flip(at: Point, size: Size, within: Size) -> Point {
    let along = |at: i32, length: u32, room: u32| {
        (i64::from(room) - i64::from(at) - i64::from(length)).clamp(-(1 << 20), 1 << 20) as i32
    };
    Point::new(along(at.x, size.width, within.width), along(at.y, size.height, within.height))
}

fn position(at: Point, size: Size, within: Size) -> Result<Position, Flaw> {
    let Point { x, y } = flip(at, size, within);
    x.try_into().ok().zip(y.try_into().ok()).map(|(x, y)| Position(x, y)).ok_or(Flaw::Range("an element"))
}

fn place(at: Point, size: Size, within: Size, what: &'static str) -> Result<(u16, u8), Flaw> {
    let Point { x, y } = flip(at, size, within);
    x.try_into().ok().zip(y.try_into().ok()).ok_or(Flaw::Range(what))
}

fn from_place((x, y): (u16, u8), size: Size, within: Size) -> Point {
    flip(Point::new(x.into(), y.into()), size, within)
}

/// Where something of a size goes on the screen.
pub fn on_screen(at: Point, size: Size) -> Position {
    position(at, size, SCREEN).unwrap_or_default()
}

/// A change of font or grey is written only where an element needs it.
pub fn layout(layout: &Layout, size_of: impl Fn(Key) -> Size) -> Result<protocol::Layout, Flaw> {
    let (room, mut steps, mut font, mut grey) = (layout.region.size, Vec::new(), layout.font, layout.grey);
    let dot = |at: &Point| position(*at, DOT, room);
    for element in &layout.elements {
        if let Some(wanted) = element.grey().filter(|&wanted| wanted != grey || matches!(element, Element::SetGrey(_)))
        {
            steps.push(Step::Grey(wanted));
            grey = wanted;
        }
        if let Some(Key(Shelf::Font, wanted)) =
            element.uses().filter(|key| key.1 != font || matches!(element, Element::SetFont(_)))
        {
            steps.push(Step::Font(wanted));
            font = wanted;
        }
        let corner = |at: &Point| position(*at, element.uses().map_or(DOT, &size_of), room);
        steps.push(match element {
            Element::Image { image, at } => Step::Image(*image, corner(at)?),
            &Element::Animation { animation: id, ref at, handler, delay, repeat } => {
                Step::Animation { handler, id, delay, repeat, at: corner(at)? }
            }
            Element::Text { text, at, .. } => Step::Text(dot(at)?, protocol::latin(text).map_err(Flaw::Character)?),
            Element::Point { at, .. } => Step::Point(dot(at)?),
            Element::Line { from, to, .. } => Step::Line(dot(from)?, dot(to)?),
            Element::Rectangle { from, to, filled, .. } => {
                Step::Rectangle { from: dot(from)?, to: dot(to)?, filled: *filled }
            }
            Element::Circle { centre, radius, filled, .. } => {
                Step::Circle { centre: dot(centre)?, radius: *radius, filled: *filled }
            }
            Element::Polyline { points, thickness, .. } => {
                Step::Polyline { thickness: *thickness, points: points.iter().map(dot).collect::<Result<_, _>>()? }
            }
            Element::Gauge { gauge } => Step::Gauge(*gauge),
            Element::SetFont(_) | Element::SetGrey(_) => continue,
        });
    }
    let value_at = place(layout.value_at, DOT, room, "the value, which must start inside its region,");
    Ok(protocol::Layout {
        size: (
            room.width.try_into().or(Err(Flaw::Range("the region")))?,
            room.height.try_into().or(Err(Flaw::Height))?,
        ),
        at: place(layout.region.at, room, SCREEN, "the region")?,
        grey: layout.grey,
        background: layout.background,
        font: layout.font,
        shows_value: layout.shows_value,
        value_at: if layout.shows_value { value_at? } else { value_at.unwrap_or_default() },
        rotation: layout.rotation,
        opaque: layout.opaque,
        steps,
    })
}

/// Gives the very same bytes when it is turned again.
pub fn layout_back(id: Id, stored: &protocol::Layout, size_of: impl Fn(Key) -> Size) -> Layout {
    let room = Size::new(stored.size.0.into(), stored.size.1.into());
    let (mut font, mut grey) = (stored.font, stored.grey);
    let elements = stored.steps.iter().map(|step| element(step, room, (&mut font, &mut grey), &size_of)).collect();
    let exact = Layout {
        id,
        name: format!("Layout {id}"),
        region: Rect::new(from_place(stored.at, room, SCREEN), room),
        grey: stored.grey,
        font: stored.font,
        shows_value: stored.shows_value,
        value_at: from_place(stored.value_at, DOT, room),
        rotation: stored.rotation,
        opaque: stored.opaque,
        background: stored.background,
        elements,
        ..Layout::default()
    };
    let mut tidy = exact.clone();
    tidy.elements.retain(|element| !matches!(element, Element::SetFont(_) | Element::SetGrey(_)));
    if layout(&tidy, &size_of).as_ref() == Ok(stored) { tidy } else { exact }
}

fn element(step: &Step, room: Size, (font, grey): (&mut Id, &mut Grey), size_of: impl Fn(Key) -> Size) -> Element {
    let (dot, corner) =
        (|at: &Position| flip(at.point(), DOT, room), |key, at: &Position| flip(at.point(), size_of(key), room));
    match step {
        Step::Font(id) => *font = *id,
        Step::Grey(level) => *grey = *level,
        _ => {}
    }
    let (font, grey) = (*font, *grey);
    match step {
        Step::Font(_) => Element::SetFont(font),
        Step::Grey(_) => Element::SetGrey(grey),
        Step::Image(image, at) => Element::Image { image: *image, at: corner(Key(Shelf::Image, *image), at) },
        &Step::Animation { handler, id, delay, repeat, ref at } => {
            Element::Animation { animation: id, at: corner(Key(Shelf::Animation, id), at), handler, delay, repeat }
        }
        Step::Text(at, text) => Element::Text { text: protocol::from_latin(text), font, at: dot(at), grey },
        Step::Point(at) => Element::Point { at: dot(at), grey },
        Step::Line(from, to) => Element::Line { from: dot(from), to: dot(to), grey },
        Step::Rectangle { from, to, filled } => {
            Element::Rectangle { from: dot(from), to: dot(to), filled: *filled, grey }
        }
        Step::Circle { centre, radius, filled } => {
            Element::Circle { centre: dot(centre), radius: *radius, filled: *filled, grey }
        }
        Step::Polyline { thickness, points } => {
            Element::Polyline { points: points.iter().map(dot).collect(), thickness: *thickness, grey }
        }
        Step::Gauge(gauge) => Element::Gauge { gauge: *gauge },
    }
}

pub fn gauge(
    &Gauge { centre, radius, inner_radius, portions, clockwise, .. }: &Gauge,
) -> Result<protocol::Gauge, Flaw> {
    Ok(protocol::Gauge {
        centre: position(centre, DOT, SCREEN).or(Err(Flaw::Range("its centre")))?,
        radius,
        inner_radius,
        portions,
        clockwise,
    })
}

pub fn gauge_back(
    id: Id,
    protocol::Gauge { centre, radius, inner_radius, portions, clockwise }: protocol::Gauge,
) -> Gauge {
    Gauge { id, centre: flip(centre.point(), DOT, SCREEN), radius, inner_radius, portions, clockwise }
}

pub fn page(page: &Page, region_of: impl Fn(Id) -> Option<Rect>) -> Result<protocol::Page, Flaw> {
    let placed = |placed: &Placed| {
        Some(region_of(placed.layout)?).map(|region| {
            Ok((placed.layout, Some(place(placed.at.unwrap_or(region.at), region.size, SCREEN, "a layout")?)))
        })
    };
    page.layouts.iter().filter_map(placed).collect::<Result<_, _>>().map(protocol::Page)
}

pub fn page_back(id: Id, stored: &protocol::Page, region_of: impl Fn(Id) -> Option<Rect>) -> Page {
    let placed = |&(layout, place): &(Id, Option<(u16, u8)>)| {
        let at = place
            .zip(region_of(layout))
            .and_then(|(place, region)| Some(from_place(place, region.size, SCREEN)).filter(|&at| at != region.at));
        Placed { layout, at }
    };
    Page { id, name: format!("Page {id}"), layouts: stored.0.iter().map(placed).collect() }
}
