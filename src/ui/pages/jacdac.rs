//! A Jacdac strip's page: its programs, and the strip itself.

mod programs;
mod strip;

use iced::{Element, Task};

use crate::art::Size;
use crate::devices::jacdac::Setup;
use crate::link::Address;
use crate::ui::icons::Icon;
use crate::ui::page::{self, Context, Desk, Event, Sight};
use crate::ui::talk::errands::{self, Errands};
use crate::ui::theme::APART;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Programs,
    Strip,
}

impl Tab {
    pub const ALL: [Self; 2] = [Self::Programs, Self::Strip];
}

#[derive(Debug, Clone)]
pub enum Message {
    Tab(Tab),
    /// The setup as it is to be. A run of changes with one label is one step of undo.
    Change(&'static str, Setup),
    Programs(programs::Message),
    Errands(errands::Message<strip::Errand>),
    Registers(strip::Message),
}

#[derive(Default)]
pub struct Page {
    tab: Tab,
    programs: programs::State,
    strip: strip::State,
    errands: Errands<strip::Errand>,
    in_sight: bool,
}

fn changed(setup: &Setup, label: &'static str, change: impl FnOnce(&mut Setup)) -> Message {
    let mut setup = setup.clone();
    change(&mut setup);
    Message::Change(label, setup)
}

impl page::Page for Page {
    type Setup = Setup;
    type Message = Message;

    const ICON: Icon = Icon::Spline;

    fn reset(&mut self) {
        (self.tab, self.programs) = Default::default();
    }

    fn stop(&mut self) {
        self.errands.cancel();
    }

    fn needs_line(&self) -> bool {
        self.errands.is_busy() || (self.in_sight && self.errands.is_connected())
    }

    fn note_sent(&mut self, _: bool) {
        self.errands.forget();
    }

    fn update(&mut self, message: Message, Desk { document, device, .. }: Desk<'_>) -> Option<Event> {
        match message {
            Message::Tab(tab) => {
                self.tab = tab;
                return Some(Event::Turned);
            }
            Message::Change(label, setup) => {
                document.retype(label, device, |project| _ = project.change(device, |old, _| *old = setup))
            }
            Message::Programs(message) => return self.programs.update(message, device, document),
            Message::Errands(message) => self.strip.take(self.errands.update(message)?.answer, self.errands.is_busy()),
            Message::Registers(message) => self.errands.queue(self.strip.update(message)),
        }
        None
    }

    fn settle(&mut self, context: &Context) -> Task<Message> {
        self.in_sight = context.device.is_some() && self.tab == Tab::Strip;
        self.errands.aim(&context.route.address);
        if let (true, crate::devices::Setup::Jacdac(setup)) = (self.errands.is_fresh(), &context.route.setup) {
            self.strip = strip::State::default();
            if self.in_sight && context.route.address == Address::Virtual {
                self.errands.queue(strip::Errand(setup.strip, None));
            }
        }
        Task::batch([
            self.errands.settle(context.line, &context.route).map(Message::Errands),
            self.programs.settle(context).map(Message::Programs),
        ])
    }

    fn view<'a>(&'a self, Sight { setup, art, preview, .. }: Sight<'a, Setup>) -> Element<'a, Message> {
        let screen = iced::widget::responsive(|room| preview.screen(Size::new(room.width as u32, 150)));
        let parts = match self.tab {
            Tab::Programs => self.programs.view(setup, art, screen.height(iced::Shrink).into()),
            Tab::Strip => self.strip.view(setup, &self.errands),
        };
        page::tabbed(&Tab::ALL, self.tab, Message::Tab, page::sheet(parts.spacing(APART)))
    }

    fn tabs(&self) -> Vec<(String, Message)> {
        page::named(&Tab::ALL, Message::Tab)
    }

    fn panel<'a>(&'a self, setup: &Setup) -> Option<Element<'a, Message>> {
        self.programs.load(setup)
    }
}
