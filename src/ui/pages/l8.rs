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

use self::forwarding::Forwarding;
use self::pending::Pending;
use self::remote::{Errand, Finding, Remote};
use crate::art::{Art, Drawing, DrawingId, Size};
use crate::devices::l8::protocol::{self, Request};
use crate::devices::l8::relay::Verdict;
use crate::devices::l8::{Drastic, MODEL, Setup};
use crate::devices::{Action, Kind, Meter, count};
use crate::project::Document;
use crate::ui::deed::Item;
use crate::ui::deed::{Deed, Extent, Question};
use crate::ui::envelope::Envelope;
use crate::ui::icons::Icon;
use crate::ui::page::{self, Context, Desk, Event, Sight};
use crate::ui::preview;
use crate::ui::purpose::{Filter, PageFile, Purpose};
use crate::ui::theme::{self, APART, Emphasis, NEAR};
use crate::ui::widgets::{Screen, Source, action, captioned, card, clipped, dim, warning};
use crate::ui::work::{Derived, Done, sentence};

/// A project of all that an L8 holds.
const PULL: Purpose = Purpose::Page(PageFile {
    filter: Filter::PROJECTS,
    new_name: Some("L8 backup"),
    then: |path| Envelope::new(Message::Run(Errand::Pull(path))),
});
const PULL_FIRST: (&str, Deed) = ("Back up first…", Deed::Choose(PULL));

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

impl page::Page for Page {
    type Setup = Setup;
    type Message = Message;

    const ICON: Icon = Icon::Grid3x3;

    fn note_sent(&mut self, _: bool) {
        self.remote.outdate();
        self.focus = None;
    }

    fn needs_line(&self) -> bool {
        self.in_sight || self.remote.is_busy()
    }

    fn reset(&mut self) {
        (self.tab, self.pending, self.notifications, self.focus) = Default::default();
        self.remote.outdate();
    }

    fn stop(&mut self) {
        self.remote.cancel();
    }

    fn update(&mut self, message: Message, Desk { document, device, .. }: Desk<'_>) -> Option<Event> {
        match message {
            Message::Tab(tab) => {
                (self.tab, self.focus) = (tab, None);
                return Some(Event::Turned);
            }
            Message::Run(errand) => self.run(errand),
            Message::Edit(drawing) => return Some(Event::Open(Item::Drawing(drawing))),
            Message::Dare(deed) => return self.question(deed).map(Event::from),
            Message::Mirror => return self.mirror_question().map(Event::from),
            Message::Pull => return Some(Event::Choose(PULL)),
            Message::Library(message) => return self.update_library(message, device, document),
            Message::Notifications(message) => return self.update_notifications(message, device, document),
            Message::Display(form) => self.display = form,
            Message::Sensors(message) => self.sensors.update(message),
            Message::Remote(message) => {
                return self.remote.update(message).and_then(|finding| self.take(finding, document));
            }
            Message::Forwarding(message) => self.forwarding.update(message),
            Message::Compared(done) => self.pending.finish(done),
        }
        None
    }

    fn settle(&mut self, context: &Context<'_>) -> Task<Message> {
        let &Context { document, device, line, ref route, host } = context;
        if !std::mem::replace(&mut self.in_sight, device.is_some()) && self.in_sight {
            self.note_sent(false);
        }
        let comparing = context.shown::<Setup>().zip(self.remote.holdings()).map(|((device, setup), holdings)| {
            self.pending.settle((document.revision(), device, self.remote.edition()), || {
                let (setup, art, holdings) = (setup.clone(), document.project().art.clone(), holdings.clone());
                move || Pending::of(&setup, &art, &holdings)
            })
        });
        let notifying = self.in_sight && self.tab == Tab::Notifications;
        let sampling = self.in_sight && self.tab == Tab::Sensors;
        Task::batch([
            comparing.unwrap_or_else(Task::none).map(Message::Compared),
            self.forwarding.settle(host, route, notifying).map(Message::Forwarding),
            self.notifications.settle(host, notifying).map(Message::Notifications),
            self.remote.settle(line, route.clone(), document.origins(), self.in_sight, sampling).map(Message::Remote),
        ])
    }

    fn view<'a>(&'a self, Sight { setup, art, .. }: Sight<'a, Setup>) -> Element<'a, Message> {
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

    fn screen<'a>(&'a self, _: &Setup, room: Size) -> Option<Element<'a, Message>> {
        let (source, name) = self.focus.as_ref()?;
        Some(captioned(Screen::glowing(source.clone(), MODEL.look, room), name))
    }

    fn panel<'a>(&'a self, _: &Setup) -> Option<Element<'a, Message>> {
        self.compared().map(Pending::view)
    }

    fn meters(&self) -> Option<&[Meter]> {
        self.compared().map(|pending| &*pending.meters)
    }

    fn tabs(&self) -> Vec<(String, Message)> {
        page::named(&Tab::ALL, Message::Tab)
    }

    fn users(&self, setup: &Setup, _: &Art, item: Item) -> Vec<String> {
        let Item::Drawing(drawing) = item else { return Vec::new() };
        let apps = setup.apps.iter().filter(|rule| rule.icon == drawing).map(|rule| format!("the app “{}”", rule.name));
        setup.stores(drawing).then(|| "its library".to_owned()).into_iter().chain(apps).collect()
    }

    fn summary(&self) -> Option<String> {
        let Some(status) = self.remote.status() else { return Some("Not connected".to_owned()) };
        let facts = [status.identity(), status.measures()].map(|facts| format!("{} {}", facts[0].label, facts[0]));
        Some(facts.into_iter().chain(self.compared().map(Pending::summary)).collect::<Vec<_>>().join("  ·  "))
    }
}

impl Page {
    fn run(&mut self, errand: Errand) {
        self.remote.queue(errand);
    }

    fn take(&mut self, finding: Finding, document: &mut Document) -> Option<Event> {
        let Finding { errand, outcome, screen } = finding;
        if let Err(cause) = outcome {
            return Some(Event::Failed(cause));
        }
        self.focus = screen.map(|screen| (screen, "The L8's screen".to_owned())).or(self.focus.take());
        match errand {
            Errand::Read | Errand::Sample => self.sensors.record(self.remote.status()?),
            Errand::Set(Request::Notify { app, event, category }) => {
                let apps = Vec::from_iter(self.remote.holdings()?.inventory.apps().map(|(_, app)| app.clone()));
                let verdict = Verdict::of_test(&app, category, &apps, self.remote.status()?.is_silenced());
                return Some(match verdict {
                    _ if !verdict.shows() => Event::Failed(sentence(verdict)),
                    _ if event == protocol::Event::Removed => {
                        Event::Done("The event Removed clears the L8.".to_owned())
                    }
                    _ => Event::Done(sentence(verdict)),
                });
            }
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
        let name = format!("Preview of “{}”", crate::ui::widgets::shortened(&drawing.name, 24));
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
            deed: Deed::tell(Message::Run(Errand::Drastic(deed))),
            rather: Some(PULL_FIRST),
        })
    }

    fn mirror_question(&self) -> Option<Question> {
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
                "This sends the project, and deletes {} from the L8: {}.",
                count(all, "item"),
                doomed.join(", ")
            ),
        };
        Some(Question {
            title: "Make the L8 an exact mirror?".to_owned(),
            detail,
            verb: "Mirror",
            deed: Deed::Send(Extent::Mirror),
            rather: Some(PULL_FIRST),
        })
    }

    fn compared(&self) -> Option<&Pending> {
        self.pending.shown().filter(|_| self.remote.holdings().is_some())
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
}
