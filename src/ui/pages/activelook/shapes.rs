//! What can be taken hold of on the screen, and what dragging it does. All points here are the screen's.

use crate::art::{Art, Point, Rect, Size};
use crate::devices::activelook::layout::SAFE_AREA;
use crate::devices::activelook::protocol::{Key, SCREEN, Shelf};
use crate::devices::activelook::{Element, Gauge, Layout, Setup};

/// How near an edge has to come to another to snap to it.
const PULL: i32 = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Region,
    Value,
    Element(usize),
    /// A layout on a page.
    Placed(usize),
    /// The gauge itself, on the tab of gauges.
    Gauge,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grip {
    Whole,
    /// The sides that move, across and down: -1 for the left or top one, 1 for the other, 0 for neither.
    Sides(i32, i32),
    Point(usize),
    Radius,
    InnerRadius,
}

/// One item of a configuration.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub setup: &'a Setup,
    pub art: &'a Art,
    pub key: Key,
}

/// Lines that a drag has snapped to: an upright one, and a level one.
pub type Guides = [Option<i32>; 2];

impl Scene<'_> {
    fn layout(&self) -> Option<&Layout> {
        self.setup.layout(self.key.1).filter(|_| self.key.0 == Shelf::Layout)
    }

    /// The lowest first.
    pub fn parts(&self) -> Vec<(Part, Rect)> {
        let Self { setup, art, key } = *self;
        if let Some(layout) = self.layout() {
            let elements = layout
                .elements
                .iter()
                .enumerate()
                .filter_map(|(index, it)| Some((Part::Element(index), setup.bounds(it, layout, art)?)));
            let value = layout
                .texts()
                .next()
                .filter(|_| layout.shows_value)
                .map(|it| (Part::Value, setup.text_bounds(it, layout.rotation, art)));
            let inside =
                elements.chain(value).map(|(part, area)| (part, Rect::new(area.at + layout.region.at, area.size)));
            return [(Part::Region, layout.region)].into_iter().chain(inside).collect();
        }
        let placed = setup
            .page(key.1)
            .filter(|_| key.0 == Shelf::Page)
            .into_iter()
            .flat_map(|page| page.layouts.iter().enumerate());
        let placed = placed.filter_map(|(index, it)| {
            let region = setup.layout(it.layout)?.region;
            Some((Part::Placed(index), Rect::new(it.at.unwrap_or(region.at), region.size)))
        });
        let disc = |gauge: &Gauge| {
            let reach = Point::new(gauge.radius.into(), gauge.radius.into());
            (Part::Gauge, Rect::spanning(gauge.centre - reach, gauge.centre + reach))
        };
        placed.chain(self.gauge(Part::Gauge).map(disc)).collect()
    }

    pub fn bounds(&self, part: Part) -> Option<Rect> {
        self.parts().into_iter().find(|(other, _)| *other == part).map(|(_, area)| area)
    }

    fn element(&self, part: Part) -> Option<&Element> {
        if let Part::Element(index) = part { self.layout()?.elements.get(index) } else { None }
    }

    pub fn gauge(&self, part: Part) -> Option<&Gauge> {
        let key = if part == Part::Gauge { self.key } else { self.element(part)?.uses()? };
        self.setup.gauge(key.1).filter(|_| key.0 == Shelf::Gauge)
    }

    pub fn grips(&self, part: Part) -> Vec<(Grip, Point)> {
        let (origin, right) =
            (self.layout().map_or(Point::ORIGIN, |layout| layout.region.at), |by: u16| Point::new(by.into(), 0));
        if let Some(gauge) = self.gauge(part) {
            return vec![
                (Grip::Radius, gauge.centre + right(gauge.radius)),
                (Grip::InnerRadius, gauge.centre - right(gauge.inner_radius)),
            ];
        }
        match (part, self.element(part), self.bounds(part)) {
            (Part::Region, _, Some(area)) | (_, Some(Element::Rectangle { .. }), Some(area)) => {
                let along = |side: i32, first: i32, last: i32| first + (last - first) * (side + 1) / 2;
                let sides = (-1..=1).flat_map(|x| (-1..=1).map(move |y| (x, y))).filter(|&sides| sides != (0, 0));
                sides
                    .map(|(x, y)| {
                        (
                            Grip::Sides(x, y),
                            Point::new(along(x, area.at.x, area.last().x), along(y, area.at.y, area.last().y)),
                        )
                    })
                    .collect()
            }
            (_, Some(Element::Circle { centre, radius, .. }), _) => {
                vec![(Grip::Radius, origin + *centre + right(*radius))]
            }
            (_, Some(element @ (Element::Line { .. } | Element::Polyline { .. })), _) => {
                element.points().into_iter().enumerate().map(|(index, at)| (Grip::Point(index), origin + at)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A grip of the selected part, or else the smallest part that is there, so that a large one hides none.
    pub fn hit(&self, at: Point, selected: Option<Part>) -> Option<(Part, Grip)> {
        let near = |area: Rect, by: i32| {
            Rect::spanning(area.at - Point::new(by, by), area.last() + Point::new(by, by)).contains(at)
        };
        let gripped = selected.and_then(|part| {
            Some((part, self.grips(part).into_iter().find(|(_, grip)| near(Rect::spanning(*grip, *grip), 4))?.0))
        });
        let parts = self.parts().into_iter().rev().filter(|(_, area)| near(*area, 2));
        gripped.or_else(|| {
            parts
                .min_by_key(|(part, area)| (*part == Part::Region, area.size.area()))
                .map(|(part, _)| (part, Grip::Whole))
        })
    }

    /// A drag, drawn to the edges and middles of the safe area and of the other parts.
    pub fn snapped(&self, part: Part, grip: Grip, by: Point) -> (Point, Guides) {
        let held = match grip {
            Grip::Whole => self.bounds(part),
            Grip::Radius | Grip::InnerRadius => None,
            _ => self.grips(part).into_iter().find(|(other, _)| *other == grip).map(|(_, at)| Rect::spanning(at, at)),
        };
        let Some(held) = held else { return (by, [None; 2]) };
        let others =
            self.parts().into_iter().filter(|(other, _)| *other != part && part != Part::Region).map(|(_, area)| area);
        let neighbours = self
            .setup
            .layouts
            .iter()
            .filter(|other| part == Part::Region && other.id != self.key.1)
            .map(|other| other.region);
        let others: Vec<Rect> = others.chain(neighbours).chain([SAFE_AREA, SCREEN.rect()]).collect();
        let along = |axis: fn(Point) -> i32| {
            // Lines lie between pixels, so that one area can end where the next begins.
            let lines =
                |area: Rect| [axis(area.at), (axis(area.at) + axis(area.last()) + 1) / 2, axis(area.last()) + 1];
            let own = match grip {
                Grip::Sides(x, y) if axis(Point::new(x, y)) == 0 => Vec::new(),
                Grip::Sides(x, y) => vec![axis(held.at) + axis(Point::new(x, y)).max(0)],
                _ => lines(held).into(),
            };
            let pulls = others
                .iter()
                .flat_map(|area| lines(*area))
                .flat_map(|line| own.iter().map(move |own| (line - own - axis(by), line)));
            pulls.filter(|(pull, _)| pull.abs() <= PULL).min_by_key(|(pull, _)| pull.abs())
        };
        let [x, y] = [along(|point| point.x), along(|point| point.y)];
        (by + Point::new(x.map_or(0, |x| x.0), y.map_or(0, |y| y.0)), [x.map(|x| x.1), y.map(|y| y.1)])
    }
}

fn resized(area: Rect, (x, y): (i32, i32), by: Point) -> Rect {
    let (first, last) = (area.at, area.last());
    let moved = |side: i32, low: i32, high: i32, by: i32| match side {
        -1 => ((low + by).min(high), high),
        1 => (low, (high + by).max(low)),
        _ => (low, high),
    };
    let ((left, right), (top, bottom)) = (moved(x, first.x, last.x, by.x), moved(y, first.y, last.y, by.y));
    Rect::spanning(Point::new(left, top), Point::new(right, bottom))
}

fn kept_on_screen(at: Point, size: Size) -> Point {
    Point::new(
        at.x.min(SCREEN.width as i32 - size.width as i32).max(0),
        at.y.min(SCREEN.height as i32 - size.height as i32).max(0),
    )
}

fn grown(length: u16, by: i32, range: std::ops::RangeInclusive<i32>) -> u16 {
    (i32::from(length) + by).min(*range.end()).max(*range.start()) as u16
}

fn drag_gauge(gauge: &mut Gauge, grip: Grip, by: Point) {
    match grip {
        Grip::Radius => {
            let width = gauge.radius.saturating_sub(gauge.inner_radius).max(1);
            gauge.radius = grown(gauge.radius, by.x, i32::from(width)..=400);
            gauge.inner_radius = gauge.radius - width;
        }
        Grip::InnerRadius => gauge.inner_radius = grown(gauge.inner_radius, -by.x, 0..=i32::from(gauge.radius) - 1),
        _ => gauge.centre = kept_on_screen(gauge.centre + by, Size::new(1, 1)),
    }
}

pub fn drag(setup: &mut Setup, key: Key, part: Part, grip: Grip, by: Point) -> Option<()> {
    match part {
        Part::Gauge => drag_gauge(setup.gauge_mut(key.1)?, grip, by),
        Part::Placed(index) => {
            let placed = *setup.page(key.1)?.layouts.get(index)?;
            let region = setup.layout(placed.layout)?.region;
            let at = kept_on_screen(placed.at.unwrap_or(region.at) + by, region.size);
            setup.page_mut(key.1)?.layouts[index].at = (at != region.at).then_some(at);
        }
        Part::Value => setup.layout_mut(key.1).map(|layout| layout.value_at = layout.value_at + by)?,
        Part::Region => drag_region(setup, key, grip, by)?,
        Part::Element(index) => match (setup.layout_mut(key.1)?.elements.get_mut(index)?, grip) {
            (&mut Element::Gauge { gauge }, _) => drag_gauge(setup.gauge_mut(gauge)?, grip, by),
            (Element::Circle { radius, .. }, Grip::Radius) => *radius = grown(*radius, by.x, 1..=400),
            (Element::Rectangle { from, to, .. }, Grip::Sides(x, y)) => {
                let area = resized(Rect::spanning(*from, *to), (x, y), by);
                (*from, *to) = (area.at, area.last());
            }
            (element, _) => {
                let points = element.points_mut().into_iter().enumerate();
                points
                    .filter(|(index, _)| grip == Grip::Whole || grip == Grip::Point(*index))
                    .for_each(|(_, at)| *at = *at + by);
            }
        },
    }
    Some(())
}

/// What is in a region moves with it, and stays where it is on the screen while it is resized.
fn drag_region(setup: &mut Setup, key: Key, grip: Grip, by: Point) -> Option<()> {
    let layout = setup.layout_mut(key.1)?;
    let before = layout.region;
    if let Grip::Sides(x, y) = grip {
        layout.region = resized(before, (x, y), by).intersection(SCREEN.rect())?;
        // Its height is one byte.
        layout.region.size.height = layout.region.size.height.min(u8::MAX.into());
        let back = before.at - layout.region.at;
        layout
            .elements
            .iter_mut()
            .flat_map(Element::points_mut)
            .chain([&mut layout.value_at])
            .for_each(|at| *at = *at + back);
    } else {
        layout.region.at = kept_on_screen(before.at + by, before.size);
        let (moved, used): (_, Vec<Key>) = (layout.region.at - before.at, layout.uses().collect());
        let gauges = setup.gauges.iter_mut().filter(|gauge| used.contains(&Key(Shelf::Gauge, gauge.id)));
        gauges.for_each(|gauge| drag_gauge(gauge, Grip::Whole, moved));
    }
    Some(())
}
