//! The screen on which layouts, pages and gauges are arranged with the mouse.

use iced::keyboard::key::Named::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Backspace, Delete, Escape};
use iced::widget::{Column, center, column, container, responsive, row, scrollable, space, stack};
use iced::{Center, Element, Fill, mouse};

use super::arrange::Arrangement;
use super::edit::{self, edit};
use super::several::{self, Copied};
use super::shapes::{self, Grip, Guides, Part, Scene};
use super::stage::{Pointer, Stage};
use super::tools::{self, Stamp, Tool};
use super::{Message as Outer, setup_of};
use crate::art::{Art, Point, Rect, Size};
use crate::devices::activelook::layout::SAFE_AREA;
use crate::devices::activelook::protocol::{Id, Key, SCREEN, Shelf};
use crate::devices::activelook::{MODEL, Placed, Setup};
use crate::devices::{Problem, Severity};
use crate::project::Document;
use crate::ui::icons::{Icon, Symbol};
use crate::ui::keys::{Press, key, named};
use crate::ui::page::Event;
use crate::ui::theme::{self, APART, Emphasis, NEAR};
use crate::ui::widgets::{
    Screen, Source, across, action, dim, field, icon_button, labelled_choice, level, remark, scrolling, square, switch,
    tip, upright,
};
use crate::ui::work::sentence;

/// The width that the other controls of the bar need.
const BESIDE_THE_ITEM: f32 = 350.0;
const ZOOMS: [(Option<u8>, &str); 5] =
    [(None, "Fit"), (Some(1), "100 %"), (Some(2), "200 %"), (Some(3), "300 %"), (Some(4), "400 %")];

#[derive(Debug, Clone, Copy)]
pub enum Message {
    Pointer(Pointer),
    Tool(Tool),
    Stamp(Stamp),
    Select(Part),
    /// A layout is picked up, to be put on the page.
    Carry(Id),
    SelectAll,
    Copy,
    /// Nothing for as large as fits.
    Zoom(Option<u8>),
    Snap(bool),
    Percent(u8),
    Escape,
}

impl From<Message> for Outer {
    fn from(message: Message) -> Self {
        Self::Designer(message)
    }
}

#[derive(Debug, Clone, Copy)]
enum Drag {
    /// From where, and whether the pointer has left there yet.
    Moving(Part, Grip, Point, bool),
    Making(Point),
    Carrying(Id),
}

pub struct Designer {
    pub tool: Tool,
    pub stamp: Stamp,
    pub part: Option<Part>,
    /// Those that are selected beside it.
    others: Vec<Part>,
    copied: Option<Copied>,
    zoom: Option<u8>,
    pub percent: u8,
    snap: bool,
    drag: Option<Drag>,
    guides: Guides,
    hover: Option<Point>,
}

impl Default for Designer {
    fn default() -> Self {
        Self {
            tool: Tool::Select,
            stamp: Stamp::Symbol(Symbol::ALL[0]),
            part: None,
            others: Vec::new(),
            copied: None,
            zoom: None,
            percent: 70,
            snap: true,
            drag: None,
            guides: [None; 2],
            hover: None,
        }
    }
}

impl Designer {
    pub fn leave(&mut self) {
        (self.tool, self.part, self.others, self.drag) = Default::default();
    }

    /// The last is the one in hand.
    pub fn select(&mut self, parts: impl IntoIterator<Item = Part>) {
        self.others = parts.into_iter().collect();
        self.part = self.others.pop();
    }

    fn selected(&self) -> Vec<Part> {
        self.others.iter().copied().chain(self.part).collect()
    }

    /// Lets go of a part that is no longer there. With none in hand, the item itself is.
    pub fn settle(&mut self, setup: &Setup, Key(shelf, id): Key) {
        self.part = match (shelf, self.part) {
            (Shelf::Gauge, _) => Some(Part::Gauge),
            (Shelf::Page, Some(Part::Placed(index))) => {
                self.part.filter(|_| setup.page(id).is_some_and(|page| index < page.layouts.len()))
            }
            (Shelf::Layout, Some(Part::Value)) => self.part,
            (Shelf::Layout, Some(Part::Element(index)))
                if setup.layout(id).is_some_and(|it| index < it.elements.len()) =>
            {
                self.part
            }
            (Shelf::Layout, _) => Some(Part::Region),
            _ => None,
        };
        let is_there = |part: &Part| match *part {
            Part::Element(index) => setup.layout(id).is_some_and(|it| index < it.elements.len()),
            Part::Placed(index) => setup.page(id).is_some_and(|it| index < it.layouts.len()),
            _ => true,
        };
        self.others.retain(|part| is_there(part) && self.part.is_some_and(|it| it != Part::Region && it != *part));
        if matches!(self.stamp, Stamp::Own(key) if !setup.has(key)) {
            self.stamp = Self::default().stamp;
        }
    }

    pub fn update(&mut self, message: Message, key: Key, device: usize, document: &mut Document) -> Option<Event> {
        match message {
            Message::Tool(tool) => self.tool = tool,
            Message::Stamp(stamp) => self.stamp = stamp,
            Message::Select(part) => {
                self.select([part]);
                self.tool = Tool::Select;
            }
            Message::SelectAll => {
                let scene = Scene { setup: setup_of(document, device)?, art: &document.project().art, key };
                self.select(scene.parts().into_iter().map(|(part, _)| part).filter(|&part| part != Part::Region));
            }
            Message::Copy => {
                self.copied = several::copy(setup_of(document, device)?, key, &self.selected()).or(self.copied.take())
            }
            Message::Zoom(zoom) => self.zoom = zoom,
            Message::Pointer(Pointer::Added(at)) if self.tool == Tool::Select => {
                let scene = Scene { setup: setup_of(document, device)?, art: &document.project().art, key };
                let (part, _) = scene.hit(at, None).filter(|(part, _)| *part != Part::Region)?;
                let (was, others): (Vec<_>, Vec<_>) = self.selected().into_iter().partition(|&it| it == part);
                self.select(others.into_iter().filter(|&it| it != Part::Region).chain(was.is_empty().then_some(part)));
            }
            Message::Carry(layout) => (self.drag, self.others) = (Some(Drag::Carrying(layout)), Vec::new()),
            Message::Snap(snap) => self.snap = snap,
            Message::Percent(percent) => self.percent = percent,
            Message::Escape => {
                document.cancel();
                self.leave();
                self.guides = [None; 2];
            }
            Message::Pointer(Pointer::Pressed(at)) if self.tool == Tool::Select => {
                let scene = setup_of(document, device).map(|setup| Scene { setup, art: &document.project().art, key });
                let hit = scene.and_then(|scene| scene.hit(at, self.part));
                let part = hit.map(|(part, _)| part);
                let stays = hit.is_some_and(|(part, grip)| grip == Grip::Whole && self.selected().contains(&part));
                let others = self.selected().into_iter().filter(|&other| stays && Some(other) != part);
                self.select(others.chain(part));
                self.drag = hit.map(|(part, grip)| Drag::Moving(part, grip, at, false));
            }
            Message::Pointer(Pointer::Pressed(at) | Pointer::Added(at)) => {
                self.others.clear();
                self.drag = Some(Drag::Making(at));
                self.follow(at, key, device, document);
            }
            Message::Pointer(Pointer::Moved(at)) => {
                self.hover = Some(at);
                self.follow(at, key, device, document);
            }
            Message::Pointer(Pointer::Released(at)) if self.drag.is_some() => {
                self.follow(at, key, device, document);
                document.commit(match self.drag.take() {
                    Some(Drag::Moving(_, Grip::Whole, ..)) => "Move",
                    Some(Drag::Moving(..)) => "Resize",
                    _ => "Add",
                });
                self.guides = [None; 2];
                if std::mem::take(&mut self.tool) == Tool::Text {
                    return Some(Event::Focus(edit::words_field("Text").into()));
                }
            }
            Message::Pointer(Pointer::Released(_)) => {}
        }
        None
    }

    /// Shows the drag as it stands with the pointer at `to`.
    fn follow(&mut self, to: Point, key: Key, device: usize, document: &mut Document) {
        let has_left = |from: Point| (to.x - from.x).abs().max((to.y - from.y).abs()) > 1;
        let drag = match self.drag {
            Some(Drag::Moving(part, grip, from, left)) if left || has_left(from) => {
                *self.drag.insert(Drag::Moving(part, grip, from, true))
            }
            Some(Drag::Moving(..)) | None => return,
            Some(drag) => drag,
        };
        let change = |setup: &mut Setup, art: &mut Art| {
            let (part, grip, by) = match drag {
                Drag::Moving(part, grip, from, _) => (part, grip, to - from),
                Drag::Making(from) => {
                    let (part, grip) = self.tool.place(setup, art, key.1, self.stamp, from, has_left(from))?;
                    (part, grip, to - from)
                }
                // Let go anywhere but on the screen, it goes where it was designed.
                Drag::Carrying(layout) => {
                    let (region, placed) = (setup.layout(layout)?.region, &mut setup.page_mut(key.1)?.layouts);
                    placed.push(Placed { layout, at: None });
                    let corner = if SCREEN.rect().contains(to) {
                        to + region.size.centred_in(Size::new(0, 0))
                    } else {
                        region.at
                    };
                    (Part::Placed(placed.len() - 1), Grip::Whole, corner - region.at)
                }
            };
            let (by, guides) = if self.snap && by != Point::ORIGIN {
                Scene { setup, art, key }.snapped(part, grip, by)
            } else {
                (by, [None; 2])
            };
            (self.part, self.guides) = (Some(part), guides);
            self.others.iter().try_for_each(|&other| shapes::drag(setup, key, other, Grip::Whole, by))?;
            shapes::drag(setup, key, part, grip, by)
        };
        document.preview(|project| project.change(device, change));
    }

    pub fn press(&self, press: Press, setup: &Setup, item: Key) -> Option<Outer> {
        if press.is(named(Escape)) {
            return (self.drag.is_some() || self.tool != Tool::Select).then(|| Message::Escape.into());
        }
        if self.drag.is_some() {
            return None;
        } else if press.is(key('a').ctrl()) {
            return Some(Message::SelectAll.into());
        } else if press.is(key('c').ctrl()) {
            return Some(Message::Copy.into());
        } else if press.is(key('v').ctrl()) {
            return several::paste(item, self.copied.clone()?);
        }
        let part = self.part?;
        if press.is(named(Delete)) || press.is(named(Backspace)) {
            return Some(several::remove(item, self.selected()));
        } else if press.is(key('d').ctrl()) && !self.others.is_empty() {
            return several::paste(item, several::copy(setup, item, &self.selected())?);
        } else if press.is(key('d').ctrl()) {
            return Some(edit("Duplicate", move |setup, _| tools::duplicate_part(setup, item, Some(part))));
        }
        let arrows = [(ArrowLeft, -1, 0), (ArrowRight, 1, 0), (ArrowUp, 0, -1), (ArrowDown, 0, 1)];
        let steps =
            arrows.into_iter().flat_map(|(arrow, x, y)| [(named(arrow), x, y), (named(arrow).shift(), 10 * x, 10 * y)]);
        let by = steps.filter(|(chord, ..)| press.is(*chord)).map(|(_, x, y)| Point::new(x, y)).next()?;
        Some(several::nudge(item, self.selected(), by))
    }

    pub fn hint(&self, on_page: bool) -> String {
        let at = self.hover.map(|at| format!("x {}  y {}      ", at.x, at.y)).unwrap_or_default();
        at + if on_page { "Drag layouts from the list at the right onto the screen" } else { self.tool.about().2 }
    }

    pub fn view<'a>(
        &'a self,
        setup: &'a Setup,
        art: &'a Art,
        shelf: Shelf,
        key: Option<Key>,
        screen: Source,
        problems: &'a [Problem],
    ) -> Element<'a, Outer> {
        let add = setup.free_id(shelf).map(|_| edit("Add", move |setup, art| tools::add(setup, art, shelf)));
        let Some(key) = key else {
            let about = match shelf {
                Shelf::Layout => "A layout shows one value, with the pictures and words that go with it.",
                Shelf::Page => "A page shows several layouts at once.",
                _ => "A gauge shows a percentage as part of a ring.",
            };
            return center(
                column![dim(about), action(Some(Icon::Plus), format!("New {shelf}"), Emphasis::Primary, add)]
                    .spacing(APART)
                    .align_x(Center),
            )
            .into();
        };
        let bar = responsive(move |room| {
            let items = setup
                .ids(shelf)
                .into_iter()
                .map(|id| Key(shelf, id))
                .map(|key| (key, format!("{}  {}", key.1, setup.name(key, art))));
            let bar = row![
                container(
                    labelled_choice(items, Some(&key), Outer::Choose)
                        .width((room.width - BESIDE_THE_ITEM).clamp(100.0, 180.0))
                )
                .id("Item"),
                action(Some(Icon::Plus), format!("New {shelf}"), Emphasis::Quiet, add.clone()),
                icon_button(
                    Icon::Copy,
                    format!("Duplicate the {shelf}"),
                    Emphasis::Quiet,
                    add.as_ref().map(|_| edit("Duplicate", move |setup, _| tools::duplicate(setup, key)))
                ),
                icon_button(Icon::Trash2, format!("Delete the {shelf}"), Emphasis::Quiet, Some(Outer::Remove(key))),
                space::horizontal(),
                container(
                    labelled_choice(ZOOMS.map(|(zoom, name)| (zoom, name.to_owned())), Some(&self.zoom), |it| {
                        Message::Zoom(it).into()
                    })
                    .width(76)
                )
                .id("Zoom"),
                switch("Snap", self.snap, Some(Message::Snap(!self.snap).into())),
            ];
            bar.spacing(4).align_y(Center).height(Fill).into()
        });
        let bar = container(bar).padding([0, 10]).height(40).style(theme::filled(theme::tones().panel));
        let scene = Scene { setup, art, key };
        let stage = responsive(move |room| {
            let stage = self.stage(scene, screen.clone(), room);
            let Some(zoom) = self.zoom else { return center(stage).into() };
            let size = iced::Size::new(SCREEN.width as f32, SCREEN.height as f32) * f32::from(zoom)
                + iced::Size::new(APART, APART);
            let size = size.max(room);
            let bar = scrollable::Scrollbar::new().width(6).scroller_width(6);
            let both = scrollable::Direction::Both { vertical: bar, horizontal: bar };
            scrolling(container(stage).center_x(size.width).center_y(size.height)).direction(both).into()
        });
        let notes = problems.iter().map(|problem| match problem.severity {
            Severity::Error => remark(Icon::CircleAlert, theme::tones().warning, sentence(problem)),
            Severity::Warning => remark(Icon::TriangleAlert, theme::tones().accent, sentence(problem)),
        });
        // Of a fixed height, so that the screen does not jump when a warning comes during a drag.
        let below = column![
            row![container(self.trial_value(scene)).width(Fill), self.arranging(setup, key)]
                .spacing(NEAR)
                .align_y(Center),
            scrolling(Column::with_children(notes).spacing(4)).height(52)
        ];
        let middle = column![bar, across(), stage, below.spacing(NEAR).padding([NEAR, APART])];
        row![(shelf == Shelf::Layout).then(|| row![self.tools(), upright()]), middle].into()
    }

    fn arranging<'a>(&self, setup: &Setup, key: Key) -> Element<'a, Outer> {
        let parts = self.selected();
        let copy = several::copy(setup, key, &parts).map(|_| Message::Copy.into());
        let paste = self.copied.clone().and_then(|copied| several::paste(key, copied));
        let clipboard = row![
            icon_button(Icon::Copy, "Copy the elements (Ctrl+C). Shift+click selects several.", Emphasis::Quiet, copy),
            icon_button(Icon::Clipboard, "Paste the elements (Ctrl+V)", Emphasis::Quiet, paste),
        ];
        let arrange = (parts.len() > 1).then(|| {
            let ways = Arrangement::for_parts(parts.len()).iter().map(|&way| (way, way.to_string()));
            let choice = labelled_choice(ways, None, move |way| several::arrange(key, parts.clone(), way));
            container(choice.placeholder("Arrange").width(150)).id("Arrange")
        });
        row![arrange, (key.0 == Shelf::Layout).then_some(clipboard)].spacing(4).align_y(Center).into()
    }

    fn tools(&self) -> Element<'_, Outer> {
        let button = |tool: Tool| {
            let ((icon, name, _), emphasis) =
                (tool.about(), if tool == self.tool { Emphasis::Primary } else { Emphasis::Quiet });
            tip(container(square(icon, emphasis, 34.0, Some(Message::Tool(tool).into()))).id(name), name)
        };
        container(column(Tool::ALL.map(button)).spacing(4))
            .padding(6)
            .height(Fill)
            .style(theme::filled(theme::tones().panel))
            .into()
    }

    fn trial_value<'a>(&self, Scene { setup, key: Key(shelf, id), .. }: Scene) -> Option<Element<'a, Outer>> {
        let id = match (shelf, self.part) {
            (Shelf::Page, Some(Part::Placed(index))) => setup.page(id)?.layouts.get(index).map(|placed| placed.layout),
            (Shelf::Page, _) => setup.page(id)?.layouts.first().map(|placed| placed.layout),
            _ => Some(id),
        }?;
        let sample = move |text: String| {
            edit::set("Sample", edit::place(move |setup| Some(&mut setup.layout_mut(id)?.sample)), text)
        };
        let controls = match setup.layout(id).filter(|_| shelf != Shelf::Gauge) {
            Some(layout) => row![
                field("Try a value", layout.sample.as_str(), move |text| sample(text.to_owned()))
                    .width(120)
                    .replacing(),
                layout.uses().any(|key| key.0 == Shelf::Gauge).then(|| level(
                    0..=100,
                    layout.sample.parse().unwrap_or(0),
                    move |percent| sample(percent.to_string())
                )),
            ],
            None => row![level(0..=100, self.percent, |percent| Message::Percent(percent).into())],
        };
        Some(
            row![dim("Try a value"), controls.spacing(APART).align_y(Center)]
                .spacing(NEAR)
                .align_y(Center)
                .height(theme::CONTROL)
                .into(),
        )
    }

    fn stage<'a>(&self, scene: Scene, screen: Source, room: iced::Size) -> Element<'a, Outer> {
        let fit = ((room.width - APART) / SCREEN.width as f32).min((room.height - APART) / SCREEN.height as f32);
        let scale = self.zoom.map_or(((fit * 2.0).floor() / 2.0).max(1.0), f32::from);
        let hovered = self
            .hover
            .filter(|_| self.tool == Tool::Select && self.drag.is_none())
            .and_then(|at| scene.hit(at, self.part));
        let mut outlines = vec![(SCREEN.rect(), theme::ON_BLACK.line), (SAFE_AREA, theme::ON_BLACK.line)];
        for (part, area) in scene.parts() {
            let plain =
                matches!(part, Part::Region | Part::Placed(_)) || hovered.is_some_and(|(other, _)| other == part);
            outlines.extend(plain.then_some((area, theme::ON_BLACK.faint)));
        }
        let track = self.part.and_then(|part| scene.gauge(part)).into_iter().flat_map(|gauge| gauge.track());
        outlines.extend(track.map(|dot| (Rect::spanning(dot, dot), theme::ON_BLACK.dim)));
        let selected = self.selected().into_iter().filter_map(|part| scene.bounds(part));
        outlines.extend(selected.map(|area| (area, theme::ON_BLACK.selected)));
        outlines.extend(
            self.guides[0].map(|x| (Rect::new(Point::new(x, 0), Size::new(0, SCREEN.height)), theme::ON_BLACK.good)),
        );
        outlines.extend(
            self.guides[1].map(|y| (Rect::new(Point::new(0, y), Size::new(SCREEN.width, 0)), theme::ON_BLACK.good)),
        );
        let cursor = match hovered {
            _ if self.tool != Tool::Select => mouse::Interaction::Crosshair,
            Some((_, Grip::Whole)) => mouse::Interaction::Move,
            Some(_) => mouse::Interaction::Grab,
            None => mouse::Interaction::Idle,
        };
        let handles = self.part.into_iter().flat_map(|part| scene.grips(part)).map(|(_, at)| at).collect();
        let label = container(dim("Safe area").color(theme::ON_BLACK.dim).size(theme::CAPTION))
            .padding(iced::padding::left(SAFE_AREA.at.x as f32 * scale).top(SAFE_AREA.at.y as f32 * scale - 18.0));
        let stage = Stage { scale, outlines, handles, cursor, on_pointer: |pointer| Message::Pointer(pointer).into() };
        stack![Screen::glowing(screen, MODEL.look, SCREEN.scaled(scale.into())), label, Element::new(stage)].into()
    }
}
