//! An L8's page: its library, notifications, display, sensors and settings.
//!
//! What belongs to the project is edited here and waits for Send. Everything else is an [`Errand`] that goes to
//! the L8 at once.

mod display;
mod forwarding;
mod library;
mod notifications;
mod parts;
mod pending;
mod remote;
mod sensors;
mod settings;

use std::time::Instant;

use iced::widget::{column, container, progress_bar, row, space};
use iced::{Center, Element, Task};

pub use remote::Errand;

use self::forwarding::Forwarding;
use self::pending::Pending;
use self::remote::{Finding, Remote};
use super::dialogs::{Deed, Question};
use super::host::{Host, Purpose};
use super::icons::Icon;
use super::page::{self, Context, Event};
use super::preview;
use super::sidebar::Item;
use super::theme::{self, APART, Emphasis, NEAR};
use super::widgets::{Screen, Source, action, captioned, card, clipped, dim, warning};
use super::work::{Derived, Done};
use crate::art::{Art, Drawing, DrawingId, Size};
use crate::devices::l8::{Drastic, MODEL, Setup};
use crate::devices::{Action, Kind, count};
use crate::project::Document;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Library,
    Notifications,
    Display,
    Sensors,
    Settings,
}

impl Tab {
    pub const ALL: [Self; 5] = [Self::Library, Self::Notifications, Self::Display, Self::Sensors, Self::Settings];
}

#[derive(Debug, Clone)]
pub enum Message {
    Tab(Tab),
    Run(Errand),
    Edit(DrawingId),
    /// Asks first.
    Dare(Drastic),
    Mirror,
    Pull,
    Library(library::Message),
    Notifications(notifications::Message),
    Display(display::Form),
    Sensors(sensors::Message),
    Remote(remote::Message),
    Forwarding(forwarding::Message),
    Compared(Done<Pending>),
}

/// What the tabs are drawn from.
#[derive(Clone, Copy)]
struct Scene<'a> {
    setup: &'a Setup,
    art: &'a Art,
    remote: &'a Remote,
    pending: Option<&'a Pending>,
}

#[derive(Default)]
pub struct Page {
    tab: Tab,
    remote: Remote,
    forwarding: Forwarding,
    pending: Derived<(u64, usize, u64), Pending>,
    notifications: notifications::State,
    display: display::Form,
    sensors: sensors::State,
    settings: settings::Told,
    /// What the preview shows in place of the result of the next send, and what to call that.
    focus: Option<(Source, String)>,
    in_sight: bool,
}

impl Page {
    /// Something else has changed the L8.
    pub fn note_sent(&mut self) {
        self.remote.outdate();
        self.focus = None;
    }

    pub fn needs_line(&self) -> bool {
        self.in_sight || self.remote.is_busy() || self.forwarding.is_on()
    }

    pub fn run(&mut self, errand: Errand) {
        self.remote.queue(errand);
    }

    /// For another project. Notifications go on being passed on.
    pub fn reset(&mut self) {
        (self.tab, self.pending, self.notifications, self.focus) = Default::default();
        self.remote.outdate();
    }

    pub fn stop(&mut self) {
        self.forwarding.stop();
        self.remote.cancel();
    }

    pub fn update(&mut self, message: Message, device: usize, document: &mut Document) -> Option<Event> {
        match message {
            Message::Tab(tab) => {
                (self.tab, self.focus) = (tab, None);
                return Some(Event::Turned);
            }
            Message::Run(errand) => self.run(errand),
            Message::Edit(drawing) => return Some(Event::Open(Item::Drawing(drawing))),
            Message::Dare(deed) => return self.question(deed).map(Event::from),
            Message::Mirror => return self.mirror_question().map(Event::from),
            Message::Pull => return Some(Event::Choose(Purpose::Pull)),
            Message::Library(message) => return self.update_library(message, device, document),
            Message::Notifications(message) => return self.update_notifications(message, device, document),
            Message::Display(form) => self.display = form,
            Message::Sensors(message) => self.sensors.update(message),
            Message::Remote(message) => {
                return self.remote.update(message).and_then(|finding| self.take(finding, document));
            }
            Message::Forwarding(message) => {
                let screen = self.forwarding.update(message).map(|screen| Source::Device(screen, Instant::now()));
                self.focus = screen.map(|screen| (screen, "The L8's screen".to_owned())).or(self.focus.take());
            }
            Message::Compared(done) => self.pending.finish(done),
        }
        None
    }

    fn take(&mut self, finding: Finding, document: &mut Document) -> Option<Event> {
        let Finding { errand, outcome, screen } = finding;
        if let Err(cause) = outcome {
            return Some(Event::Failed(cause));
        }
        self.focus = screen.map(|screen| (screen, "The L8's screen".to_owned())).or(self.focus.take());
        match errand {
            Errand::Read | Errand::Sample => self.sensors.record(self.remote.status()?),
            Errand::Set(request) => self.settings.note(&request),
            Errand::Grab => {
                let drawing = self.remote.status()?.screen()?.drawing("Grabbed screen");
                return Some(Event::Open(Item::Drawing(
                    document.edit("Grab the screen", |project| project.add_drawing(drawing, None)),
                )));
            }
            Errand::Pull(path) => {
                let holdings = self.remote.holdings()?;
                let saved = format!("Saved {} as {}", holdings.summary(), path.display());
                let (_, notes) = holdings.pull(&mut Art::default());
                return Some(match notes.as_slice() {
                    [] => Event::Done(saved),
                    _ => Event::Failed(format!("{saved}, but {}.", notes.join("; "))),
                });
            }
            Errand::Drastic(_) => self.settings = settings::Told::default(),
            _ => {}
        }
        None
    }

    fn preview(&mut self, drawing: Drawing) {
        let name = format!("Preview of “{}”", super::widgets::shortened(&drawing.name, 24));
        self.focus = Some((preview::shown_on(&Kind::L8.setup(), drawing, Instant::now()).0, name));
    }

    fn question(&self, deed: Drastic) -> Option<Question> {
        let (title, verb) = match deed {
            Drastic::Erase => ("Erase the L8's memory?", "Erase"),
            Drastic::Bootloader => ("Enter the bootloader?", "Enter"),
        };
        let detail = deed.consequence(self.remote.holdings()?);
        Some(Question {
            title: title.to_owned(),
            detail,
            verb,
            deed: Deed::L8(Errand::Drastic(deed)),
            rather: Some(Question::PULL_FIRST),
        })
    }

    fn mirror_question(&self) -> Option<Question> {
        const NAMED: usize = 12;
        let (forecast, _) = self.remote.holdings()?.forecast(&self.pending.current()?.manifest, true);
        let doomed: Vec<String> = forecast
            .changes
            .iter()
            .filter(|change| change.action == Action::Remove)
            .map(|change| format!("{} “{}”", change.kind, change.name))
            .collect();
        let detail = match doomed.len() {
            0 => "This sends the project. The L8 holds nothing else to delete.".to_owned(),
            all => format!(
                "This sends the project, and deletes {} from the L8: {}{}.",
                count(all, "item"),
                doomed[..all.min(NAMED)].join(", "),
                if all > NAMED { " and more" } else { "" }
            ),
        };
        Some(Question {
            title: "Make the L8 an exact mirror?".to_owned(),
            detail,
            verb: "Mirror",
            deed: Deed::Mirror,
            rather: Some(Question::PULL_FIRST),
        })
    }

    pub fn settle(&mut self, host: &dyn Host, Context { document, device, line, route }: Context) -> Task<Message> {
        if !std::mem::replace(&mut self.in_sight, device.is_some()) && self.in_sight {
            self.note_sent();
            self.forwarding.recall(&route.data);
        }
        let comparing = device.zip(self.remote.holdings()).and_then(|(device, holdings)| {
            let crate::devices::Setup::L8(setup) = &document.project().devices.get(device)?.setup else { return None };
            Some(self.pending.settle((document.revision(), device, self.remote.edition()), || {
                let (setup, art, holdings) = (setup.clone(), document.project().art.clone(), holdings.clone());
                move || Pending::of(&setup, &art, &holdings)
            }))
        });
        let sampling = self.in_sight && self.tab == Tab::Sensors;
        Task::batch([
            comparing.unwrap_or_else(Task::none).map(Message::Compared),
            self.forwarding.settle(host, line, &route).map(Message::Forwarding),
            self.remote.settle(line, route, document.origins(), self.in_sight, sampling).map(Message::Remote),
        ])
    }

    fn compared(&self) -> Option<&Pending> {
        self.pending.shown().filter(|_| self.remote.holdings().is_some())
    }

    pub fn view<'a>(&'a self, setup: &'a Setup, art: &'a Art) -> Element<'a, Message> {
        let scene = Scene { setup, art, remote: &self.remote, pending: self.compared() };
        let content = match self.tab {
            Tab::Library => library::view(scene),
            Tab::Notifications => self.notifications.view(scene, &self.forwarding),
            Tab::Display => self.display.view(scene),
            Tab::Sensors => self.sensors.view(scene),
            Tab::Settings => self.settings.view(scene),
        };
        page::tabbed(&Tab::ALL, self.tab, Message::Tab, page::sheet(column![self.connection(), content.spacing(APART)]))
    }

    /// Says why there is nothing of the L8 to be seen, while that is so.
    fn connection(&self) -> Element<'_, Message> {
        let content: Element<Message> = match (self.remote.lost(), self.remote.first_reading()) {
            (Some(cause), _) => {
                row![warning(cause), action(None, "Connect", Emphasis::Normal, Some(Message::Run(Errand::Read)))]
                    .spacing(APART)
                    .align_y(Center)
                    .into()
            }
            (None, Some(progress)) => {
                let bar = progress_bar(0.0..=1.0, progress.done as f32 / progress.total.max(1) as f32)
                    .girth(4)
                    .length(100)
                    .style(theme::bar(theme::tones().accent));
                let cancel = action(None, "Cancel", Emphasis::Normal, Some(Message::Remote(remote::Message::Cancel)));
                row![Icon::Loader.sized(14), clipped(dim(&progress.stage)), bar, cancel]
                    .spacing(NEAR)
                    .align_y(Center)
                    .into()
            }
            (None, None) => return space().into(),
        };
        container(card(content)).padding(iced::padding::bottom(APART)).into()
    }

    /// The preview, unless it is that of the next send.
    pub fn screen<'a, M: 'a>(&'a self, room: Size) -> Option<Element<'a, M>> {
        let (source, name) = self.focus.as_ref()?;
        Some(captioned(Screen::glowing(source.clone(), MODEL.look, room), name))
    }

    pub fn send_will<'a, M: 'a>(&'a self) -> Option<Element<'a, M>> {
        self.compared().map(Pending::view)
    }

    /// For the status bar.
    pub fn summary(&self) -> String {
        let Some(status) = self.remote.status() else { return "Not connected".to_owned() };
        let facts = [status.identity(), status.measures()].map(|facts| format!("{} {}", facts[0].label, facts[0]));
        facts.into_iter().chain(self.compared().map(Pending::summary)).collect::<Vec<_>>().join("  ·  ")
    }
}
