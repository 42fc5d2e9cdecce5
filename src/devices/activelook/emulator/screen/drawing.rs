//! What an app draws for itself.

use super::{Doubt, Drawn, Items, Pen, Screen, layout, page, region};
use crate::art::{Point, Rect};
use crate::devices::activelook::protocol::image::opaque;
use crate::devices::activelook::protocol::{
    Drawing, Grey, Holding, Id, Layout, Pattern, Place, Position, SCREEN, Shelf, Step,
};

impl Screen {
    pub(super) fn draw(&mut self, drawing: &Drawing, pen: Pen, items: &Items) -> Drawn {
        let shift = pen.origin;
        match *drawing {
            Drawing::Demo(pattern) => self.demonstrate(pattern.unwrap_or(Pattern::Cross), pen, items)?,
            Drawing::Test(pattern) => self.demonstrate(pattern, pen, items)?,
            Drawing::Power(on) => self.is_on = on,
            Drawing::Fill(grey) => self.fill(SCREEN.rect(), grey),
            Drawing::Grey(grey) => self.grey = grey,
            Drawing::Font(font) => self.font = font,
            Drawing::Point(at) => self.step(&Step::Point(at), pen, items)?,
            Drawing::Line(from, to) => self.step(&Step::Line(from, to), pen, items)?,
            Drawing::Rectangle { from, to, filled } => self.step(&Step::Rectangle { from, to, filled }, pen, items)?,
            Drawing::Circle { centre, radius, filled } => {
                self.step(&Step::Circle { centre, radius: radius.into(), filled }, pen, items)?
            }
            Drawing::Polyline { thickness, ref points } => {
                self.step(&Step::Polyline { thickness, points: points.clone() }, pen, items)?
            }
            Drawing::Arc { centre, radius, angles, thickness } => {
                self.arc(shift + centre.point(), radius, angles, thickness)
            }
            Drawing::Holding(Holding::Flush) if self.held.is_none() => self.doubts.push(Doubt::NotHeld),
            Drawing::Holding(holding) => self.hold(holding),
            Drawing::ClearLayout(id, place) => self.clear_layout(id, place, shift, items)?,
            Drawing::RedrawLayout(id, ref value) => {
                self.clear_layout(id, None, shift, items)?;
                self.layout(layout(id, items)?, None, value, shift, items);
            }
            Drawing::LayoutAt { id, place, clears, ref value, ref steps } => {
                let own = layout(id, items)?;
                if clears {
                    self.clear_layout(id, Some(place), shift, items)?;
                }
                let longer = Layout { steps: [&own.steps[..], steps].concat(), ..own.clone() };
                self.layout(&longer, Some(place), value, shift, items);
            }
            Drawing::ClearPage(id) => self.clear_page(id, shift, items)?,
            Drawing::RedrawPage(id, ref values) => {
                self.clear_page(id, shift, items)?;
                self.page(id, values, shift, items)?;
            }
            Drawing::Stop(handler) => self.playing.retain(|it| it.handler != handler && handler != Id::EVERY.0),
        }
        Ok(())
    }

    fn demonstrate(&mut self, pattern: Pattern, pen: Pen, items: &Items) -> Drawn {
        let (right, top) = (SCREEN.width as i16 - 1, SCREEN.height as i16 - 1);
        let (from, to) = (Position(0, 0), Position(right, top));
        let images = || items.keys().filter(|key| key.0 == Shelf::Image).map(|key| key.1);
        let steps = match pattern {
            Pattern::Full => vec![Step::Rectangle { from, to, filled: true }],
            Pattern::Cross => vec![
                Step::Rectangle { from, to, filled: false },
                Step::Line(from, to),
                Step::Line(Position(0, top), Position(right, 0)),
            ],
            Pattern::Images => {
                self.demonstrated = images().find(|&id| Some(id) > self.demonstrated).or(images().next());
                Vec::from_iter(self.demonstrated.map(|id| Step::Image(id, from)))
            }
        };
        self.fill(SCREEN.rect(), Grey::BLACK);
        steps.iter().try_for_each(|step| self.step(step, Pen { grey: Grey::WHITE, ..pen }, items))
    }

    pub(in super::super) fn hold(&mut self, holding: Holding) {
        match (holding, &mut self.held) {
            (Holding::Hold, Some((depth, ..))) => *depth += 1,
            (Holding::Hold, None) => self.held = Some((1, self.levels.clone(), self.playing.clone())),
            (Holding::Flush, Some((depth @ 2.., ..))) => *depth -= 1,
            (Holding::Flush | Holding::FlushAll, _) => self.held = None,
        }
    }

    fn fill(&mut self, area: Rect, grey: Grey) {
        for point in area.intersection(SCREEN.rect()).into_iter().flat_map(Rect::points) {
            self.levels.put(point, opaque(grey.get()), area);
        }
    }

    fn clear_layout(&mut self, id: Id, place: Option<Place>, shift: Point, items: &Items) -> Drawn {
        self.fill(region(layout(id, items)?, place, shift), Grey::BLACK);
        Ok(())
    }

    fn clear_page(&mut self, id: Id, shift: Point, items: &Items) -> Drawn {
        page(id, items)?.0.iter().try_for_each(|&(id, place)| self.clear_layout(id, place, shift, items))
    }

    /// Its angles count in the device's own coordinates, and its thickness is shared by both sides of the radius.
    fn arc(&mut self, centre: Point, radius: u8, (from, to): (i16, i16), thickness: u8) {
        let (radius, half) = (f32::from(radius), f32::from(thickness.max(1)) / 2.0);
        let turn = f32::from(to) - f32::from(from);
        let sweep = if turn >= 360.0 { turn } else { turn.rem_euclid(360.0) };
        for point in SCREEN.rect().points() {
            let (x, y) = ((point.x - centre.x) as f32, (point.y - centre.y) as f32);
            let is_within = || (y.atan2(x).to_degrees() - f32::from(from)).rem_euclid(360.0) <= sweep;
            if (radius - half..radius + half).contains(&x.hypot(y)) && is_within() {
                self.levels.put(point, opaque(self.grey.get()), SCREEN.rect());
            }
        }
    }
}
