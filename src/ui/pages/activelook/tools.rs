//! The designer's tools, and the items and elements that it makes.

use super::edit::Then;
use super::shapes::{Grip, Part};
use crate::art::{Art, Depth, Drawing, Point, Rect, Size, unique_name};
use crate::devices::activelook::layout::{FOR_EVER, SAFE_AREA};
use crate::devices::activelook::protocol::{Grey, Id, Key, SCREEN, Shelf};
use crate::devices::activelook::{Element, Gauge, Layout, Page, Placed, Setup, export};
use crate::ui::icons::{Icon, Symbol};

/// The side of a symbol that becomes an image.
const SYMBOL: u32 = 40;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Text,
    Image,
    Line,
    Polyline,
    Rectangle,
    Circle,
    Point,
    Gauge,
}

/// What the image tool places.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stamp {
    Own(Key),
    Symbol(Symbol),
}

impl Tool {
    pub const ALL: [Self; 9] = [
        Self::Select,
        Self::Text,
        Self::Image,
        Self::Line,
        Self::Polyline,
        Self::Rectangle,
        Self::Circle,
        Self::Point,
        Self::Gauge,
    ];

    /// Its icon, its name, and how it is used.
    pub const fn about(self) -> (Icon, &'static str, &'static str) {
        match self {
            Self::Select => {
                (Icon::MousePointer2, "Select and move", "Arrow keys nudge, Ctrl+D duplicates, Delete removes")
            }
            Self::Text => (Icon::Type, "Add a text", "Click where the text starts"),
            Self::Image => {
                (Icon::Image, "Add an image or animation", "Choose a picture at the right, then click where it goes")
            }
            Self::Line => (Icon::Slash, "Add a line", "Drag from one end to the other"),
            Self::Polyline => {
                (Icon::Waypoints, "Add a polyline", "Drag its first stretch, then add points at the right")
            }
            Self::Rectangle => (Icon::Square, "Add a rectangle", "Drag from corner to corner"),
            Self::Circle => (Icon::Circle, "Add a circle", "Drag from its centre to the right"),
            Self::Point => (Icon::Dot, "Add a point", "Click where it goes"),
            Self::Gauge => (Icon::Gauge, "Add a gauge", "Drag from its centre to the right"),
        }
    }

    /// Adds an element at a point of the screen, and tells what the rest of the drag moves. One that is only
    /// clicked has a size of its own.
    pub fn place(
        self,
        setup: &mut Setup,
        art: &mut Art,
        id: Id,
        stamp: Stamp,
        on_screen: Point,
        dragged: bool,
    ) -> Option<(Part, Grip)> {
        let (at, grey) = (on_screen - setup.layout(id)?.region.at, Grey::WHITE);
        let length: u16 = if dragged { 0 } else { 28 };
        let to = |down: bool| at + Point::new(length.into(), if down { length.into() } else { 0 });
        let (element, grip) = match self {
            Self::Select => return None,
            Self::Text => (Element::Text { text: "Text".to_owned(), font: Id(1), at, grey }, Grip::Whole),
            Self::Image => (picture(setup, art, id, stamp, at)?, Grip::Whole),
            Self::Line => (Element::Line { from: at, to: to(false), grey }, Grip::Point(1)),
            Self::Polyline => (Element::Polyline { points: vec![at, to(true)], thickness: 2, grey }, Grip::Point(1)),
            Self::Rectangle => (Element::Rectangle { from: at, to: to(true), filled: false, grey }, Grip::Point(1)),
            Self::Circle => (Element::Circle { centre: at, radius: length, filled: false, grey }, Grip::Radius),
            Self::Point => (Element::Point { at, grey }, Grip::Whole),
            Self::Gauge => (Element::Gauge { gauge: add_gauge(setup, on_screen, length.max(8))? }, Grip::Radius),
        };
        let elements = &mut setup.layout_mut(id)?.elements;
        elements.push(element);
        Some((Part::Element(elements.len() - 1), grip))
    }
}

fn picture(setup: &mut Setup, art: &mut Art, layout: Id, stamp: Stamp, middle: Point) -> Option<Element> {
    let key = match stamp {
        Stamp::Own(key) => key,
        Stamp::Symbol(symbol) => add_symbol(setup, art, symbol)?,
    };
    let at = middle + setup.picture_size(key, art)?.centred_in(Size::new(0, 0));
    if key.0 == Shelf::Image {
        return Some(Element::Image { image: key.1, at });
    }
    let delay = export::delay(art.drawing(setup.drawing_id(key)?)?).as_millis() as u16;
    let handler = setup.layout(layout)?.uses().filter(|key| key.0 == Shelf::Animation).count() as u8;
    Some(Element::Animation { animation: key.1, at, handler, delay, repeat: FOR_EVER })
}

pub fn add_symbol(setup: &mut Setup, art: &mut Art, symbol: Symbol) -> Option<Key> {
    let drawing = art.find_or_add(Drawing::still(symbol.name, Depth::Grey, symbol.picture(SYMBOL, Depth::Grey)));
    setup.take_in(drawing, art)
}

fn add_gauge(setup: &mut Setup, centre: Point, radius: u16) -> Option<Id> {
    let id = setup.free_id(Shelf::Gauge)?;
    setup.gauges.push(Gauge {
        id,
        centre,
        radius,
        inner_radius: radius.saturating_sub(8.max(radius / 5)),
        portions: (3, 14),
        clockwise: true,
    });
    Some(id)
}

/// A new layout goes below the others while there is room. A new page starts with the layouts that fit together.
pub fn add(setup: &mut Setup, art: &Art, shelf: Shelf) -> Option<Then> {
    let (id, name) = (setup.free_id(shelf)?, format!("{shelf:?} {}", setup.ids(shelf).len() + 1));
    match shelf {
        Shelf::Layout => {
            let font = setup
                .fonts
                .iter()
                .rfind(|slot| art.font(slot.font).is_some_and(|font| font.height >= 32))
                .map_or(Id(3), |slot| slot.id);
            let mut layout = Layout { id, name, font, ..Layout::default() };
            let needed = setup.font(font, art).map_or(0, |font| font.height + layout.value_at.y.unsigned_abs());
            layout.region.size.height = needed.clamp(layout.region.size.height, SAFE_AREA.size.height);
            layout.region = below(setup.layouts.last().map(|last| last.region), layout.region);
            setup.layouts.push(layout);
        }
        Shelf::Page => {
            let mut fitting: Vec<&Layout> = Vec::new();
            for layout in setup.layouts.iter().filter(|_| setup.pages.is_empty()) {
                fitting.extend(
                    fitting.iter().all(|other| other.region.intersection(layout.region).is_none()).then_some(layout),
                );
            }
            let layouts = fitting.iter().map(|layout| Placed { layout: layout.id, at: None }).collect();
            setup.pages.push(Page { id, name, layouts });
        }
        _ => _ = add_gauge(setup, Size::new(1, 1).centred_in(SCREEN), 60)?,
    }
    Some(if shelf == Shelf::Gauge { Then::Choose(Key(shelf, id)) } else { Then::Name(Key(shelf, id)) })
}

fn below(other: Option<Rect>, region: Rect) -> Rect {
    let lower = other.map(|other| Rect::new(Point::new(region.at.x, other.last().y + 1), region.size));
    lower.filter(|lower| lower.last().y <= SAFE_AREA.last().y).unwrap_or(region)
}

pub fn duplicate(setup: &mut Setup, Key(shelf, original): Key) -> Option<Then> {
    let id = setup.free_id(shelf)?;
    let names = setup.layouts.iter().map(|it| it.name.as_str()).chain(setup.pages.iter().map(|it| it.name.as_str()));
    match shelf {
        Shelf::Layout => {
            let layout = setup.layout(original)?;
            setup.layouts.push(Layout {
                id,
                name: unique_name(&layout.name, names),
                region: below(Some(layout.region), layout.region),
                ..layout.clone()
            });
        }
        Shelf::Page => {
            let page = setup.page(original)?;
            setup.pages.push(Page { id, name: unique_name(&page.name, names), ..page.clone() });
        }
        _ => setup.gauges.push(Gauge { id, ..*setup.gauge(original)? }),
    }
    Some(if shelf == Shelf::Gauge { Then::Choose(Key(shelf, id)) } else { Then::Name(Key(shelf, id)) })
}

pub fn duplicate_part(setup: &mut Setup, key: Key, part: Option<Part>) -> Option<Then> {
    let Some(Part::Element(index)) = part else { return duplicate(setup, key) };
    let elements = &mut setup.layout_mut(key.1)?.elements;
    let mut copy = elements.get(index)?.clone();
    copy.points_mut().into_iter().for_each(|at| *at = *at + Point::new(8, 8));
    elements.insert(index + 1, copy);
    Some(Then::Select(Some(Part::Element(index + 1))))
}

pub fn remove_part(setup: &mut Setup, key: Key, part: Part) -> Option<Then> {
    match part {
        Part::Element(index) => _ = setup.layout_mut(key.1)?.elements.extract_if(index.., |_| true).next(),
        Part::Placed(index) => _ = setup.page_mut(key.1)?.layouts.extract_if(index.., |_| true).next(),
        Part::Value => setup.layout_mut(key.1)?.shows_value = false,
        Part::Region | Part::Gauge => return None,
    }
    Some(Then::Select(None))
}

/// Swaps an element or a page's layout with its neighbour.
pub fn reorder(setup: &mut Setup, key: Key, part: Part, step: isize) -> Option<Then> {
    fn swap<T>(list: &mut [T], index: usize, step: isize) -> Option<usize> {
        let other = index.checked_add_signed(step).filter(|other| index.max(*other) < list.len())?;
        list.swap(index, other);
        Some(other)
    }
    Some(Then::Select(Some(match part {
        Part::Element(index) => Part::Element(swap(&mut setup.layout_mut(key.1)?.elements, index, step)?),
        Part::Placed(index) => Part::Placed(swap(&mut setup.page_mut(key.1)?.layouts, index, step)?),
        _ => return None,
    })))
}
