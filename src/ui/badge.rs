//! A badge's page: its messages, a badge for everyone, and the open firmware's settings.

mod everyone;
mod firmware;
mod messages;

use std::path::PathBuf;

use iced::{Element, Task};

use super::errands::{self, Errands};
use super::page::{self, Context, Event};
use super::theme::APART;
use super::widgets::dim;
use crate::art::{Art, Size};
use crate::devices::badge::{Firmware, Setup};
use crate::disk::DataFolder;
use crate::project::Document;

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

impl Page {
    pub fn reset(&mut self) {
        (self.tab, self.messages) = Default::default();
    }

    pub fn stop(&mut self) {
        self.errands.cancel();
    }

    pub fn needs_line(&self) -> bool {
        self.errands.is_busy()
    }

    pub fn note_project_sent(&mut self) {
        self.everyone.withdraw();
    }

    pub fn note_sent(&mut self, delivered: bool) {
        self.everyone.note_sent(delivered);
    }

    /// The message for a table of people that has been chosen.
    pub fn chose_table(path: PathBuf) -> Message {
        Message::Everyone(everyone::Message::Open(path))
    }

    pub fn update(
        &mut self,
        message: Message,
        device: usize,
        document: &mut Document,
        data: &DataFolder,
    ) -> Option<Event> {
        match message {
            Message::Tab(tab) => {
                self.tab = tab;
                return Some(Event::Turned);
            }
            Message::Messages(message) => return self.messages.update(message, device, document),
            Message::Everyone(message) => return self.everyone.update(message, data),
            Message::Firmware(form) => self.firmware = form,
            Message::Errands(message) => {
                let firmware = self.errands.update(message)?.answer?;
                document.edit("Firmware", |project| project.change_badge(device, |setup| setup.firmware = firmware));
                return Some(Event::Done(format!("The badge has the {firmware} firmware.")));
            }
        }
        None
    }

    pub fn settle(&mut self, context: &Context) -> Task<Message> {
        let tasks = [
            self.errands.settle(context.line, &context.route).map(Message::Errands),
            self.everyone.settle(context, self.tab == Tab::Everyone).map(Message::Everyone),
            self.messages.settle(context).map(Message::Messages),
        ];
        Task::batch(tasks)
    }

    pub fn view<'a>(&'a self, setup: &'a Setup, art: &'a Art, sending: bool) -> Element<'a, Message> {
        let content = match self.tab {
            Tab::Messages => page::sheet(self.messages.view(setup, art).spacing(APART)).map(Message::Messages),
            Tab::Everyone => page::sheet(self.everyone.view(art, sending).spacing(APART)).map(Message::Everyone),
            Tab::Firmware => page::sheet(self.firmware.view(setup, art, &self.errands).spacing(APART)),
        };
        page::tabbed(&Tab::ALL, self.tab, Message::Tab, content)
    }

    pub fn screen<'a, M: 'a>(&'a self, room: Size) -> Option<Element<'a, M>> {
        match self.tab {
            Tab::Messages => self.messages.screen(room),
            Tab::Everyone => self.everyone.screen(room),
            Tab::Firmware => None,
        }
    }
}

/// How far the preview can be trusted.
pub fn accuracy<'a, M: 'a>(setup: &Setup) -> Option<Element<'a, M>> {
    let words = "On the maker's firmware only Animation and Fixed are exact here. The other modes, flash and marquee are approximate.";
    (setup.firmware == Firmware::Oem).then(|| dim(words).into())
}
