//! A badge's page: its messages, a badge for everyone, and the open firmware's settings.

mod everyone;
mod firmware;
mod messages;

use iced::widget::Id;
use iced::{Element, Task};

use crate::art::{Art, Size, clip_art};
use crate::devices::badge::{Content, Firmware, Setup, Typeface};
use crate::devices::{Job, Meter};
use crate::ui::deed::{Item, Question};
use crate::ui::icons::Icon;
use crate::ui::page::{self, Context, Desk, Event, Sight};
use crate::ui::talk::errands::{self, Errands};
use crate::ui::theme::APART;
use crate::ui::widgets::dim;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Messages,
    Everyone,
    Firmware,
}

impl Tab {
    pub const ALL: [Self; 3] = [Self::Messages, Self::Everyone, Self::Firmware];
}

#[derive(Debug, Clone)]
pub enum Message {
    Tab(Tab),
    Messages(messages::Message),
    Everyone(everyone::Message),
    Ask(Box<Question>),
    Firmware(firmware::Form),
    Errands(errands::Message<firmware::Errand>),
}

#[derive(Default)]
pub struct Page {
    tab: Tab,
    messages: messages::State,
    everyone: everyone::State,
    firmware: firmware::Form,
    errands: Errands<firmware::Errand>,
}

impl page::Page for Page {
    type Setup = Setup;
    type Message = Message;

    const ICON: Icon = Icon::IdCard;

    fn reset(&mut self) {
        (self.tab, self.messages) = Default::default();
        self.everyone.reset();
    }

    fn stop(&mut self) {
        self.errands.cancel();
        self.everyone.withdraw();
    }

    fn needs_line(&self) -> bool {
        self.errands.is_busy()
    }

    fn job(&mut self, project: Job, _: bool) -> Job {
        self.everyone.withdraw();
        project
    }

    fn in_place_of_send(&self) -> Option<Message> {
        (self.tab == Tab::Everyone && self.everyone.has_list()).then_some(Message::Everyone(everyone::Message::Send))
    }

    fn welcome(&mut self, setup: &Setup) -> Option<Id> {
        if setup.guests.is_some() {
            self.tab = Tab::Everyone;
            return Some(everyone::SEARCH.into());
        }
        setup.messages.is_empty().then(|| messages::text_field(0).into())
    }

    fn note_sent(&mut self, delivered: bool) {
        self.everyone.note_sent(delivered);
    }

    fn update(&mut self, message: Message, Desk { document, device, data }: Desk<'_>) -> Option<Event> {
        match message {
            Message::Tab(tab) => {
                self.tab = tab;
                return Some(Event::Turned);
            }
            Message::Messages(message) => return self.messages.update(message, device, document),
            Message::Everyone(message) => return self.everyone.update(message, Desk { document, device, data }),
            Message::Ask(question) => return Some(Event::Ask(question)),
            Message::Firmware(form) => self.firmware = form,
            Message::Errands(message) => {
                let firmware = self.errands.update(message)?.answer?;
                document.edit("Firmware", |project| {
                    project.change(device, |setup: &mut Setup, _| setup.firmware = firmware)
                });
                return Some(Event::Done(format!("The badge has the {firmware} firmware.")));
            }
        }
        None
    }

    fn settle(&mut self, context: &Context) -> Task<Message> {
        let tasks = [
            self.errands.settle(context.line, &context.route).map(Message::Errands),
            self.everyone.settle(context, self.tab == Tab::Everyone).map(Message::Everyone),
            self.messages.settle(context).map(Message::Messages),
        ];
        Task::batch(tasks)
    }

    fn view<'a>(&'a self, Sight { setup, art, sending, .. }: Sight<'a, Setup>) -> Element<'a, Message> {
        let content = match self.tab {
            Tab::Messages => page::sheet(self.messages.view(setup, art).spacing(APART)).map(Message::Messages),
            Tab::Everyone => self.everyone.view(setup, art, sending).map(Message::Everyone),
            Tab::Firmware => page::sheet(self.firmware.view(setup, art, &self.errands).spacing(APART)),
        };
        page::tabbed(&Tab::ALL, self.tab, Message::Tab, content)
    }

    fn screen<'a>(&'a self, setup: &Setup, room: Size) -> Option<Element<'a, Message>> {
        match self.tab {
            Tab::Messages => self.messages.screen(setup, room),
            Tab::Everyone => self.everyone.screen(room),
            Tab::Firmware => None,
        }
    }

    /// How far the preview can be trusted.
    fn panel<'a>(&'a self, setup: &Setup) -> Option<Element<'a, Message>> {
        let words = "On the maker's firmware only Animation and Fixed are exact here. The other modes, flash and marquee are approximate.";
        (setup.firmware == Firmware::Oem).then(|| dim(words).into())
    }

    fn meters(&self) -> Option<&[Meter]> {
        self.everyone.meters().filter(|_| self.tab == Tab::Everyone)
    }

    fn tabs(&self) -> Vec<(String, Message)> {
        page::named(&Tab::ALL, Message::Tab)
    }

    fn users(&self, setup: &Setup, art: &Art, item: Item) -> Vec<String> {
        let uses = |content: &Content, font: Typeface| match (item, content) {
            (Item::Font(id), _) => font == Typeface::Font(id),
            (Item::Drawing(id), Content::Text(text)) => {
                art.drawing(id).is_some_and(|drawing| text.contains(&clip_art::token(&drawing.name)))
            }
            (Item::Drawing(id), Content::Drawing(shown)) => *shown == id,
            (Item::Device(_), _) => false,
        };
        let numbered = setup.messages.iter().zip(1..);
        let messages =
            numbered.filter(|(it, _)| uses(&it.content, it.font)).map(|(_, number)| format!("message {number}"));
        let guests = setup.guests.iter().filter(|it| uses(&it.style.content, it.style.font));
        messages.chain(guests.map(|_| "the guests' badges".to_owned())).collect()
    }
}
