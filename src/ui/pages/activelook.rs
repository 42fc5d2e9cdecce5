//! The page of a pair of glasses: a designer for layouts, pages and gauges, the lists of the rest, and their settings.

mod arrange;
mod designer;
mod drawn;
mod edit;
mod elements;
mod exports;
mod fonts;
mod glasses;
mod inspector;
mod lists;
mod serving;
mod several;
mod shapes;
mod stage;
mod tools;
mod users;

use std::collections::HashMap;
use std::time::Instant;

use iced::{Element, Task};

use self::designer::Designer;
use self::edit::Edit;
use crate::art::font::Font;
use crate::art::{Art, Bitmap, Size};
use crate::devices::activelook::protocol::{Id, Key, SCREEN, Shelf};
use crate::devices::activelook::{MODEL, Setup};
use crate::devices::{Job, Meter, OfKind, Playback, Report};
use crate::project::Document;
use crate::ui::deed::{Deed, FontOrder, Item};
use crate::ui::icons::Icon;
use crate::ui::keys::Press;
use crate::ui::page::{self, Context, Desk, Event, Sight};
use crate::ui::purpose::Export;
use crate::ui::theme::APART;
use crate::ui::widgets::{Screen, Source, captioned};
use crate::ui::work::{Derived, Done};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Layouts,
    Pages,
    Images,
    Fonts,
    Gauges,
    Animations,
    Settings,
    Serve,
}

impl Tab {
    pub const ALL: [Self; 8] = [
        Self::Layouts,
        Self::Pages,
        Self::Images,
        Self::Fonts,
        Self::Gauges,
        Self::Animations,
        Self::Settings,
        Self::Serve,
    ];

    const fn shelf(self) -> Option<Shelf> {
        Some(match self {
            Self::Layouts => Shelf::Layout,
            Self::Pages => Shelf::Page,
            Self::Images => Shelf::Image,
            Self::Fonts => Shelf::Font,
            Self::Gauges => Shelf::Gauge,
            Self::Animations => Shelf::Animation,
            Self::Settings | Self::Serve => return None,
        })
    }

    const fn is_designed(self) -> bool {
        matches!(self, Self::Layouts | Self::Pages | Self::Gauges)
    }
}

#[derive(Debug, Clone)]
pub enum Message {
    Tab(Tab),
    /// Brings an item into sight, on its own tab.
    Choose(Key),
    Edit(Edit),
    Designer(designer::Message),
    Glasses(glasses::Message),
    Serving(serving::Message),
    Open(Item),
    /// Asks first if anything shows it.
    Remove(Key),
    /// Asks first if that changes what anything shows.
    Renumber(Key, Id),
    Drawn(drawn::Message),
    NewFont,
    TakeFont(Font),
    Do(Deed),
    Tried(Done<Trial>),
    Weighed(Done<lists::Weights>),
}

/// The item in sight, as the emulator shows it.
#[derive(Debug, Clone)]
pub struct Trial {
    key: Key,
    playback: Playback,
    since: Instant,
    report: Report,
}

impl Trial {
    fn new(setup: &Setup, art: &Art, key: Key, percent: u8) -> Self {
        let values = Vec::from_iter((key.0 == Shelf::Gauge).then(|| percent.to_string()));
        let (playback, report) = setup.try_out(art, key, &values);
        Self { key, playback, since: Instant::now(), report }
    }
}

#[derive(Default)]
pub struct Page {
    tab: Tab,
    chosen: HashMap<Shelf, Id>,
    designer: Designer,
    glasses: glasses::State,
    serving: serving::Serving,
    drawn: drawn::State,
    trial: Derived<(u64, usize, Key, u8), Trial>,
    weights: Derived<(u64, usize), lists::Weights>,
}

fn setup_of(document: &Document, device: usize) -> Option<&Setup> {
    page::setup_of(document, device)
}

impl page::Page for Page {
    type Setup = Setup;
    type Message = Message;

    const ICON: Icon = Icon::Eyewear;

    fn reset(&mut self) {
        *self = Self { glasses: std::mem::take(&mut self.glasses), ..Self::default() };
    }

    fn stop(&mut self) {
        self.glasses.errands.cancel();
    }

    fn needs_line(&self) -> bool {
        self.glasses.needs_line()
    }

    fn note_sent(&mut self, _: bool) {
        self.glasses.errands.forget();
    }

    fn update(&mut self, message: Message, Desk { document, device, .. }: Desk<'_>) -> Option<Event> {
        match message {
            Message::Tab(tab) => {
                self.tab = tab;
                self.designer.leave();
                return Some(Event::Turned);
            }
            Message::Choose(key) => self.choose(key),
            Message::Edit(edit) => match edit.apply(device, document) {
                edit::Then::Choose(key) => self.choose(key),
                edit::Then::Name(key) => {
                    self.choose(key);
                    return Some(Event::Focus(edit::words_field("Name").into()));
                }
                edit::Then::Select(part) => self.designer.select(part),
                edit::Then::SelectAll(parts) => self.designer.select(parts),
                edit::Then::Open(drawing) => return Some(Event::Open(Item::Drawing(drawing))),
                edit::Then::Stay => {}
            },
            Message::Designer(message) => {
                let key = self.key(setup_of(document, device)?)?;
                return self.designer.update(message, key, device, document);
            }
            Message::Glasses(message) => return self.glasses.update(message),
            Message::Serving(message) => return self.serving.update(message, device),
            Message::Open(item) => return Some(Event::Open(item)),
            Message::Remove(key) => {
                return Some(users::removing(setup_of(document, device)?, &document.project().art, key));
            }
            Message::Renumber(key, to) => {
                return Some(users::renumbering(setup_of(document, device)?, &document.project().art, key, to));
            }
            Message::Drawn(message) => return self.drawn.update(message, device, document),
            Message::NewFont => return Some(Event::MakeFont(fonts::order())),
            Message::TakeFont(font) => return Some(Event::Open(Item::Font(fonts::take(font, device, document)))),
            Message::Do(deed) => return Some(Event::Do(Box::new(deed))),
            Message::Tried(done) => self.trial.finish(done),
            Message::Weighed(done) => self.weights.finish(done),
        }
        None
    }

    fn press(&self, press: Press, setup: &Setup) -> Option<Message> {
        self.designer.press(press, setup, self.key(setup).filter(|_| self.tab.is_designed())?)
    }

    fn settle(&mut self, context: &Context) -> Task<Message> {
        let talk = self.glasses.settle(context, self.tab == Tab::Settings).map(Message::Glasses);
        let talk = Task::batch([talk, self.serving.settle(context).map(Message::Serving)]);
        let Some((device, setup)) = context.shown::<Setup>() else {
            return talk;
        };
        let talk = Task::batch([talk, self.drawn.settle(setup, &context.document.project().art).map(Message::Drawn)]);
        let (revision, percent) = (context.document.revision(), self.designer.percent);
        let copy = || (setup.clone(), context.document.project().art.clone());
        let trying = self.key(setup).map_or_else(Task::none, |key| {
            self.designer.settle(setup, key);
            let of = (revision, device, key, percent);
            if context.document.in_gesture() && self.tab.is_designed() {
                self.trial.settle_now(of, || Trial::new(setup, &context.document.project().art, key, percent));
                return Task::none();
            }
            self.trial.settle(of, || {
                let (setup, art) = copy();
                move || Trial::new(&setup, &art, key, percent)
            })
        });
        let weighing = self.tab.shelf().filter(|_| !self.tab.is_designed()).map_or_else(Task::none, |_| {
            self.weights.settle((revision, device), || {
                let (setup, art) = copy();
                move || lists::weigh(&setup, &art)
            })
        });
        Task::batch([talk, trying.map(Message::Tried), weighing.map(Message::Weighed)])
    }

    fn view<'a>(&'a self, Sight { setup, art, .. }: Sight<'a, Setup>) -> Element<'a, Message> {
        let key = self.key(setup);
        let content = match self.tab.shelf() {
            Some(shelf) if self.tab.is_designed() => {
                let problems = self.trial(setup).map_or(&[][..], |trial| &trial.report.problems);
                self.designer.view(setup, art, shelf, key, self.source(setup), problems)
            }
            Some(shelf) => page::sheet(lists::view(setup, art, shelf, key, self.weights.shown()).spacing(APART)),
            None if self.tab == Tab::Serve => self.serving.view().map(Message::Serving),
            None => page::sheet(self.glasses.view(setup).spacing(APART)),
        };
        page::tabbed(&Tab::ALL, self.tab, Message::Tab, content)
    }

    /// In place of the usual one, whose screen would only repeat the designer's.
    fn inspector<'a>(&'a self, setup: &'a Setup, art: &'a Art) -> Option<Element<'a, Message>> {
        Some(inspector::view(&self.designer, setup, art, self.key(setup).filter(|_| self.tab.is_designed())?))
    }

    fn screen<'a>(&'a self, setup: &Setup, room: Size) -> Option<Element<'a, Message>> {
        match self.key(setup) {
            Some(key) => Some(captioned(Screen::glowing(self.source(setup), MODEL.look, room), key.to_string())),
            None if self.tab == Tab::Serve => Some(self.serving.screen(room).map(Message::Serving)),
            None => self.glasses.screen(room).filter(|_| self.tab == Tab::Settings),
        }
    }

    fn panel<'a>(&'a self, _: &'a Setup) -> Option<Element<'a, Message>> {
        (self.tab == Tab::Serve).then(|| self.serving.panel().map(Message::Serving))
    }

    fn summary(&self) -> Option<String> {
        let hint = self.tab.is_designed().then(|| self.designer.hint(self.tab.shelf() == Some(Shelf::Page)));
        self.serving.summary().into_iter().chain(hint).reduce(|serving, hint| format!("{serving}  ·  {hint}"))
    }

    fn tabs(&self) -> Vec<(String, Message)> {
        page::named(&Tab::ALL, Message::Tab)
    }

    /// The glasses show the item that is in sight.
    fn job(&mut self, mut project: Job, in_sight: bool) -> Job {
        if let Some(setup) = Setup::of_mut(&mut project.setup).filter(|_| in_sight) {
            setup.show = self.key(setup).or(setup.show);
        }
        project
    }

    fn users(&self, setup: &Setup, art: &Art, item: Item) -> Vec<String> {
        users::of_art(setup, art, item)
    }

    fn exports(&self) -> Vec<Export> {
        exports::ALL.into()
    }

    fn new_font(&self) -> Option<FontOrder> {
        Some(fonts::order())
    }

    fn weigh_font(&self, setup: &Setup, font: &Font, glyph: Option<&Bitmap>) -> Vec<Meter> {
        fonts::meters(setup, font, glyph)
    }
}

impl Page {
    /// The item in sight.
    fn key(&self, setup: &Setup) -> Option<Key> {
        let (shelf, ids) = self.tab.shelf().map(|shelf| (shelf, setup.ids(shelf)))?;
        self.chosen.get(&shelf).filter(|id| ids.contains(id)).or(ids.first()).map(|&id| Key(shelf, id))
    }

    fn choose(&mut self, Key(shelf, id): Key) {
        self.tab = Tab::ALL.into_iter().find(|tab| tab.shelf() == Some(shelf)).unwrap_or(self.tab);
        self.chosen.insert(shelf, id);
        self.designer.leave();
    }

    fn trial(&self, setup: &Setup) -> Option<&Trial> {
        self.trial.shown().filter(|trial| Some(trial.key) == self.key(setup))
    }

    fn source(&self, setup: &Setup) -> Source {
        self.trial(setup)
            .map_or_else(|| Bitmap::clear(SCREEN).into(), |trial| Source::Device(trial.playback.clone(), trial.since))
    }
}
