//! The glasses' screen. It is drawn on as the device does, and turned only to be looked at.

mod drawing;

use std::f32::consts::TAU;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Items, Refusal};
use crate::art::shapes::{self, Figure};
use crate::art::{Bitmap, Point, Rect, Size};
use crate::devices::activelook::layout::{self, FOR_EVER};
use crate::devices::activelook::protocol::image::{Levels, opaque};
use crate::devices::activelook::protocol::{
    self, Gauge, Grey, Id, Item, Key, Layout, Position, Request, Rotation, SCREEN, Shelf, Step,
};
use crate::devices::{Moment, playback};

#[derive(Debug, Clone)]
pub(super) struct Screen {
    levels: Levels,
    playing: Vec<Playing>,
    /// Of shapes, and of the text in an app's own steps.
    grey: Grey,
    font: Id,
    is_on: bool,
    /// How many holds are open, and what is seen meanwhile.
    held: Option<(usize, Levels, Vec<Playing>)>,
    /// The last image of the demonstration.
    demonstrated: Option<Id>,
    /// Whether each animation keeps its own time by the clock, as it must while commands go on coming.
    pub is_live: bool,
    /// Of the last command.
    pub doubts: Vec<Doubt>,
}

/// What the glasses draw without a word, and an app cannot have meant.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(super) enum Doubt {
    #[error("a part of “{0}” is cut off")]
    CutOff(String),
    #[error("font {0} has no “{1}”")]
    NoGlyph(Id, char),
    #[error("a part is left out, as {0}")]
    Skipped(Refusal),
    #[error("nothing was held")]
    NotHeld,
    #[error("the display is switched off")]
    Off,
}

#[derive(Debug, Clone)]
struct Playing {
    handler: u8,
    pictures: Arc<[Levels]>,
    delay: Duration,
    repeat: u8,
    corner: Point,
    clip: Rect,
    since: Option<Instant>,
}

/// Where and how steps are drawn.
#[derive(Clone, Copy)]
struct Pen {
    origin: Point,
    clip: Rect,
    grey: Grey,
    font: Id,
    rotation: Rotation,
    /// What is behind letters, if anything.
    ground: Option<Grey>,
}

impl Default for Screen {
    fn default() -> Self {
        Self {
            levels: Levels { size: SCREEN, pixels: vec![opaque(0); SCREEN.area()] },
            playing: Vec::new(),
            grey: Grey::WHITE,
            font: Id(1),
            is_on: true,
            held: None,
            demonstrated: None,
            is_live: false,
            doubts: Vec::new(),
        }
    }
}

type Drawn = Result<(), Refusal>;

fn layout(id: Id, items: &Items) -> Result<&Layout, Refusal> {
    let key = Key(Shelf::Layout, id);
    if let Some(Item::Layout(layout)) = items.get(&key) { Ok(layout) } else { Err(Refusal::NoItem(key)) }
}

fn page(id: Id, items: &Items) -> Result<&protocol::Page, Refusal> {
    let key = Key(Shelf::Page, id);
    if let Some(Item::Page(page)) = items.get(&key) { Ok(page) } else { Err(Refusal::NoItem(key)) }
}

fn region(layout: &Layout, place: Option<protocol::Place>, shift: Point) -> Rect {
    let (x, y) = place.unwrap_or(layout.at);
    Rect::new(shift + Point::new(x.into(), y.into()), Size::new(layout.size.0.into(), layout.size.1.into()))
}

fn over(level: u8, below: u8) -> u8 {
    let alpha = u16::from(level & 15);
    opaque(((u16::from(level >> 4) * alpha + u16::from(below >> 4) * (15 - alpha) + 7) / 15) as u8)
}

impl Levels {
    /// `level` has its alpha.
    fn put(&mut self, point: Point, level: u8, clip: Rect) {
        if clip.contains(point) && SCREEN.rect().contains(point) {
            let pixel = &mut self.pixels[point.y as usize * SCREEN.width as usize + point.x as usize];
            *pixel = over(level, *pixel);
        }
    }

    fn stamp(&mut self, picture: &Self, corner: Point, clip: Rect) {
        let Some(area) =
            Rect::new(corner, picture.size).intersection(clip).and_then(|area| area.intersection(SCREEN.rect()))
        else {
            return;
        };
        let rows =
            self.pixels.chunks_mut(SCREEN.width as usize).skip(area.at.y as usize).take(area.size.height as usize);
        for (row, source) in rows.zip(picture.rows().skip((area.at.y - corner.y) as usize)) {
            let row = &mut row[area.at.x as usize..][..area.size.width as usize];
            let source = &source[(area.at.x - corner.x) as usize..][..row.len()];
            if source.iter().fold(opaque(0), |all, level| all & level) == opaque(0) {
                row.copy_from_slice(source);
            } else {
                row.iter_mut().zip(source).for_each(|(pixel, &level)| *pixel = over(level, *pixel));
            }
        }
    }
}

impl Screen {
    pub(super) fn restart(&mut self, is_on: bool) {
        *self = Self { is_on, is_live: self.is_live, ..Self::default() };
    }

    pub(super) fn obey(&mut self, request: &Request, items: &Items, shift: (i8, i8)) -> Drawn {
        let origin = Point::new(shift.0.into(), shift.1.into());
        let pen = Pen {
            origin,
            clip: SCREEN.rect(),
            grey: self.grey,
            font: self.font,
            rotation: Rotation::Normal,
            ground: None,
        };
        match request {
            Request::Clear => self.levels = Self::default().levels,
            Request::Draw(drawing) => self.draw(drawing, pen, items)?,
            Request::ShowImage(id, at) => self.step(&Step::Image(*id, *at), pen, items)?,
            Request::Play(step) => self.step(step, pen, items)?,
            Request::ShowGauge(id, percent) => self.gauge(*id, *percent, pen, items)?,
            &Request::Text { at, rotation, font, grey, ref text } => {
                self.step(&Step::Text(at, text.clone()), Pen { rotation, font, grey, ..pen }, items)?
            }
            Request::Stream(image, at) => {
                self.levels.stamp(&image.decode().ok_or(Refusal::BadPicture)?, origin + at.point(), pen.clip)
            }
            Request::ShowLayout(id, value) => self.layout(layout(*id, items)?, None, value, origin, items),
            Request::ShowPage(id, values) => self.page(*id, values, origin, items)?,
            _ => {}
        }
        let is_meant_unseen = matches!(request, Request::Clear | Request::Draw(protocol::Drawing::Power(_)));
        self.doubts.extend((!self.is_on && !is_meant_unseen).then_some(Doubt::Off));
        Ok(())
    }

    fn page(&mut self, id: Id, values: &[Vec<u8>], shift: Point, items: &Items) -> Drawn {
        for (index, (id, place)) in page(id, items)?.0.iter().enumerate() {
            self.layout(layout(*id, items)?, *place, values.get(index).map_or(&[], Vec::as_slice), shift, items);
        }
        Ok(())
    }

    /// A step that names an item that is not there is passed over.
    fn layout(&mut self, layout: &Layout, place: Option<(u16, u8)>, value: &[u8], shift: Point, items: &Items) {
        let clip = region(layout, place, shift);
        let origin = clip.at;
        let mut pen = Pen {
            origin,
            clip,
            grey: layout.grey,
            font: layout.font,
            rotation: layout.rotation,
            ground: layout.opaque.then_some(layout.background),
        };
        let shown = layout
            .shows_value
            .then(|| Step::Text(Position(layout.value_at.0.cast_signed(), layout.value_at.1.into()), value.to_vec()));
        let percent = value
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .fold(0_u8, |sum, digit| sum.saturating_mul(10).saturating_add(digit - b'0'));
        for step in shown.iter().chain(&layout.steps) {
            let drawn = match step {
                Step::Gauge(id) => self.gauge(*id, percent, Pen { origin: shift, ..pen }, items),
                step => self.step(step, pen, items),
            };
            self.doubts.extend(drawn.err().map(Doubt::Skipped));
            match step {
                Step::Grey(grey) => pen.grey = *grey,
                Step::Font(font) => pen.font = *font,
                _ => {}
            }
        }
    }

    fn step(&mut self, step: &Step, pen: Pen, items: &Items) -> Drawn {
        let at = |position: &Position| pen.origin + position.point();
        let Some(visible) = pen.clip.intersection(SCREEN.rect()) else { return Ok(()) };
        let points: Vec<Point> = match step {
            Step::Image(id, corner) => {
                let key = Key(Shelf::Image, *id);
                let Some(Item::Image(image)) = items.get(&key) else { return Err(Refusal::NoItem(key)) };
                self.levels.stamp(&image.decode().ok_or(Refusal::BadPicture)?, at(corner), visible);
                return Ok(());
            }
            &Step::Animation { handler, id, delay, repeat, at: corner } => {
                let key = Key(Shelf::Animation, id);
                let Some(Item::Animation(animation)) = items.get(&key) else { return Err(Refusal::NoItem(key)) };
                self.playing.retain(|playing| playing.handler != handler);
                self.playing.push(Playing {
                    handler,
                    pictures: animation.decode().ok_or(Refusal::BadPicture)?.into(),
                    delay: Duration::from_millis(delay.max(1).into()),
                    repeat,
                    corner: at(&corner),
                    clip: visible,
                    since: self.is_live.then(Instant::now),
                });
                return Ok(());
            }
            Step::Text(anchor, text) => return self.text(at(anchor), text, pen, items),
            Step::Point(point) => vec![at(point)],
            Step::Line(from, to) => shapes::line(at(from), at(to)).collect(),
            Step::Rectangle { from, to, filled } => {
                Figure::Rectangle.pixels(Rect::spanning(at(from), at(to)), *filled, visible).collect()
            }
            Step::Circle { centre, radius, filled } => {
                let reach = Point::new((*radius).into(), (*radius).into());
                Figure::Ellipse
                    .pixels(Rect::spanning(at(centre) - reach, at(centre) + reach), *filled, visible)
                    .collect()
            }
            Step::Polyline { thickness, points } => {
                let (path, brush) =
                    (points.iter().map(at).collect::<Vec<_>>(), shapes::brush((*thickness).clamp(1, 32)));
                let line = path
                    .windows(2)
                    .flat_map(|pair| shapes::line(pair[0], pair[1]))
                    .filter(|&point| SCREEN.rect().contains(point));
                line.flat_map(|point| brush.iter().map(move |&offset| point + offset)).collect()
            }
            Step::Grey(_) | Step::Font(_) | Step::Gauge(_) => Vec::new(),
        };
        points.into_iter().for_each(|point| self.levels.put(point, opaque(pen.grey.get()), visible));
        Ok(())
    }

    fn text(&mut self, anchor: Point, text: &[u8], pen: Pen, items: &Items) -> Drawn {
        let own =
            if let Some(Item::Font(font)) = items.get(&Key(Shelf::Font, pen.font)) { font.decode() } else { None };
        let font = own.as_ref().or_else(|| layout::built_in_font(pen.font));
        let (font, text) = (font.ok_or(Refusal::NoItem(Key(Shelf::Font, pen.font)))?, protocol::from_latin(text));
        let missing = text.chars().find(|character| !font.glyphs.contains_key(character));
        self.doubts.extend(missing.map(|character| Doubt::NoGlyph(pen.font, character)));
        let Some(line) = font.set_loosely(&text) else { return Ok(()) };
        let mut is_cut = false;
        for (point, pixel) in line.size().rect().points().zip(line.pixels()) {
            let at = anchor - pen.rotation.seen(point);
            is_cut |= pixel.is_lit() && !(pen.clip.contains(at) && SCREEN.rect().contains(at));
            if let Some(grey) = pixel.is_lit().then_some(pen.grey).or(pen.ground) {
                self.levels.put(at, opaque(grey.get()), pen.clip);
            }
        }
        self.doubts.extend(is_cut.then_some(Doubt::CutOff(text)));
        Ok(())
    }

    /// Its portions light up in turn, each brighter than the one before.
    fn gauge(&mut self, id: Id, percent: u8, pen: Pen, items: &Items) -> Drawn {
        let key = Key(Shelf::Gauge, id);
        let Some(&Item::Gauge(Gauge { centre, radius, inner_radius, portions: (first, last), clockwise })) =
            items.get(&key)
        else {
            return Err(Refusal::NoItem(key));
        };
        let (centre, all) = (pen.origin + centre.point(), i32::from(Gauge::PORTIONS));
        let place = |portion: i32| ((portion - i32::from(first)) * if clockwise { 1 } else { -1 }).rem_euclid(all);
        let count = place(last.into()) + 1;
        let lit = (count * i32::from(percent.min(100)) + 50) / 100;
        let reach = Point::new(radius.into(), radius.into());
        for point in Rect::spanning(centre - reach, centre + reach)
            .intersection(SCREEN.rect())
            .into_iter()
            .flat_map(Rect::points)
        {
            let (x, y) = ((point.x - centre.x) as f32, (point.y - centre.y) as f32);
            let place = place((x.atan2(-y).rem_euclid(TAU) / TAU * all as f32) as i32 + 1);
            if place < count && (f32::from(inner_radius)..=f32::from(radius)).contains(&x.hypot(y)) {
                self.levels.put(
                    point,
                    opaque(if place < lit { (3 + 12 * (place + 1) / count) as u8 } else { 0 }),
                    pen.clip,
                );
            }
        }
        Ok(())
    }

    pub(super) fn moment(&self, at: Duration) -> Moment {
        if !self.is_on {
            return Self::default().moment(at);
        }
        let (levels, playing) = self.held.as_ref().map_or((&self.levels, &self.playing), |(_, seen, its)| (seen, its));
        let (mut levels, mut changes) = (levels.clone(), Vec::new());
        for playing in playing {
            let own_time = playing.since.map_or(at, |since| since.elapsed());
            let (count, (tick, next)) = (playing.pictures.len(), playback::tick(own_time, playing.delay));
            let over =
                count == 1 || (playing.repeat != FOR_EVER && tick + 1 >= count * usize::from(playing.repeat.max(1)));
            levels.stamp(&playing.pictures[if over { count - 1 } else { tick % count }], playing.corner, playing.clip);
            changes.extend((!over).then_some(at + next - own_time));
        }
        let screen: Bitmap = levels.turned_back(true);
        Moment { screen, until: changes.into_iter().min() }
    }

    pub(super) fn cycle(&self) -> Duration {
        self.playing.iter().map(|playing| playing.delay * playing.pictures.len() as u32).max().unwrap_or_default()
    }
}
