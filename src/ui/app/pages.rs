//! The devices' pages, and the lines to the devices.

use std::collections::HashMap;

use iced::{Element, Task};

use super::{App, Page};
use crate::art::Size;
use crate::devices::{Kind, Line, Route, Setup};
use crate::ui::commands::Press;
use crate::ui::page::{Context, Event};
use crate::ui::{activelook, badge, jacdac, l8, sp601e, widgets};

#[derive(Debug, Clone)]
pub enum Message {
    L8(l8::Message),
    Badge(badge::Message),
    Glasses(activelook::Message),
    Strip(jacdac::Message),
    Controller(sp601e::Message),
}

impl From<Message> for super::Message {
    fn from(message: Message) -> Self {
        Self::Pages(message)
    }
}

#[derive(Default)]
pub struct Pages {
    pub l8: l8::Page,
    pub badge: badge::Page,
    pub glasses: activelook::Page,
    strip: jacdac::Page,
    controller: sp601e::Page,
}

impl Pages {
    /// For another project.
    pub fn reset(&mut self) {
        self.l8.reset();
        self.badge.reset();
        self.glasses.reset();
        self.strip.reset();
        self.controller.reset();
    }

    /// Cancels whatever is being done on any device.
    pub fn stop(&mut self) {
        self.l8.stop();
        self.badge.stop();
        self.glasses.stop();
        self.strip.stop();
        self.controller.stop();
    }

    /// A send has ended, and the device may have changed even if it did not get through.
    pub fn note_sent(&mut self, delivered: bool) {
        self.l8.note_sent();
        self.glasses.note_sent();
        self.strip.note_sent();
        self.controller.note_sent();
        self.badge.note_sent(delivered);
    }

    fn need_line(&self, kind: Kind) -> bool {
        match kind {
            Kind::L8 => self.l8.needs_line(),
            Kind::Badge => self.badge.needs_line(),
            Kind::ActiveLook => self.glasses.needs_line(),
            Kind::Jacdac => self.strip.needs_line(),
            Kind::Sp601e => self.controller.needs_line(),
        }
    }
}

/// A line for each kind of device, and whether something has used it since it was last hung up.
pub struct Lines(HashMap<Kind, (Line, bool)>);

impl Default for Lines {
    fn default() -> Self {
        Self(Kind::ALL.iter().map(|&kind| (kind, Default::default())).collect())
    }
}

impl Lines {
    pub fn to(&self, kind: Kind) -> &Line {
        &self.0[&kind].0
    }

    pub fn hang_up(&self) -> impl Future<Output = Vec<()>> + use<> {
        futures::future::join_all(
            self.0
                .values()
                .map(|(line, _)| line.clone())
                .map(|line| async move { line.hang_up().await })
                .collect::<Vec<_>>(),
        )
    }
}

impl App {
    pub(super) fn update_page(&mut self, message: Message) -> Task<super::Message> {
        let (device, document) = (self.device, &mut self.document);
        let event = match message {
            Message::L8(message) => self.pages.l8.update(message, device, document),
            Message::Badge(message) => self.pages.badge.update(message, device, document, &self.data),
            Message::Glasses(message) => self.pages.glasses.update(message, device, document),
            Message::Strip(message) => self.pages.strip.update(message, device, document),
            Message::Controller(message) => self.pages.controller.update(message, device, document, &self.data),
        };
        self.take_event(event)
    }

    pub(super) fn take_event(&mut self, event: Option<Event>) -> Task<super::Message> {
        match event {
            Some(Event::Turned) => return widgets::scroll_to_top(),
            Some(Event::Open(item)) => self.open(item),
            Some(Event::Ask(dialog)) => return self.ask(*dialog),
            Some(Event::Choose(purpose)) => return self.choose(purpose),
            Some(Event::Do(deed)) => return self.perform(*deed),
            Some(Event::Run(command)) => return self.run(command),
            Some(Event::Focus(id)) => return iced::widget::operation::focus(id),
            Some(Event::Send(job)) => return self.send_job(*job),
            Some(Event::Done(words)) => self.notice = Some(Ok(words)),
            Some(Event::Failed(cause)) => self.fail("That was not done", cause),
            None => {}
        }
        Task::none()
    }

    /// The way to the chosen device if it is of this kind, and else to the one of this kind that was chosen last.
    pub(super) fn route_to(&self, kind: Kind) -> Route {
        Route {
            setup: self.document.project().bare_setup(kind, self.device),
            address: self.picker.address(kind),
            data: self.data.clone(),
        }
    }

    /// The setup whose page is in sight.
    fn shown_setup(&self) -> Option<&Setup> {
        self.chosen_device().filter(|_| self.page == Page::Device).map(|device| &device.setup)
    }

    pub(super) fn settle_pages(&mut self) -> Task<super::Message> {
        let (shown, routes) = (
            self.shown_setup().map(Setup::kind),
            [Kind::L8, Kind::Badge, Kind::ActiveLook, Kind::Jacdac, Kind::Sp601e].map(|kind| self.route_to(kind)),
        );
        let [l8, badge, glasses, strip, controller] = routes.map(|route| {
            let kind = route.setup.kind();
            Context {
                document: &self.document,
                device: (shown == Some(kind)).then_some(self.device),
                line: self.lines.to(kind),
                route,
            }
        });
        let tasks = [
            self.pages.l8.settle(&*self.host, l8).map(Message::L8),
            self.pages.badge.settle(&badge).map(Message::Badge),
            self.pages.glasses.settle(&glasses).map(Message::Glasses),
            self.pages.strip.settle(&strip).map(Message::Strip),
            self.pages.controller.settle(&controller).map(Message::Controller),
        ];
        Task::batch([Task::batch(tasks).map(super::Message::from), self.settle_lines()])
    }

    /// A device that is held cannot be reached by other programs, so it is let go when nothing needs it.
    fn settle_lines(&mut self) -> Task<super::Message> {
        let mut hanging_up = Vec::new();
        for (&kind, (line, taken)) in &mut self.lines.0 {
            let needed = self.sender.is_sending_to(kind) || self.live.is_on_for(kind) || self.pages.need_line(kind);
            if std::mem::replace(taken, needed) && !needed {
                let line = line.clone();
                hanging_up.push(Task::future(async move { line.hang_up().await }).discard());
            }
        }
        Task::batch(hanging_up)
    }

    pub(super) fn page_view(&self) -> Option<Element<'_, super::Message>> {
        let art = &self.document.project().art;
        let page = match self.shown_setup()? {
            Setup::L8(setup) => self.pages.l8.view(setup, art).map(Message::L8),
            Setup::Badge(setup) => self.pages.badge.view(setup, art, self.sender.is_busy()).map(Message::Badge),
            Setup::ActiveLook(setup) => self.pages.glasses.view(setup, art).map(Message::Glasses),
            Setup::Jacdac(setup) => {
                let screen = iced::widget::responsive(|room| self.preview.screen(Size::new(room.width as u32, 150)))
                    .height(iced::Shrink);
                self.pages.strip.view(setup, art, screen.into()).map(Message::Strip)
            }
            Setup::Sp601e(setup) => self.pages.controller.view(setup).map(Message::Controller),
        };
        Some(page.map(super::Message::from))
    }

    /// What the page shows in place of the result of the next send.
    pub(super) fn page_screen(&self, room: Size) -> Option<Element<'_, super::Message>> {
        match self.shown_setup()? {
            Setup::L8(_) => self.pages.l8.screen(room),
            Setup::Badge(_) => self.pages.badge.screen(room),
            Setup::ActiveLook(setup) => self.pages.glasses.screen(setup, room),
            Setup::Sp601e(_) => self.pages.controller.screen(room),
            Setup::Jacdac(_) => None,
        }
    }

    /// The page's part of the inspector.
    pub(super) fn page_panel(&self) -> Option<Element<'_, super::Message>> {
        match self.shown_setup()? {
            Setup::L8(_) => self.pages.l8.send_will(),
            Setup::Badge(setup) => badge::accuracy(setup),
            Setup::Jacdac(setup) => self.pages.strip.panel(setup),
            _ => None,
        }
    }

    /// What stands in the inspector in place of the device's screen.
    pub(super) fn page_inspector(&self) -> Option<Element<'_, super::Message>> {
        let Setup::ActiveLook(setup) = self.shown_setup()? else { return None };
        Some(
            self.pages
                .glasses
                .inspector(setup, &self.document.project().art)?
                .map(|message| Message::Glasses(message).into()),
        )
    }

    /// The page's tabs by name, each with what opens it.
    pub(super) fn page_tabs(&self) -> Vec<(String, Message)> {
        fn named<T: std::fmt::Debug + Copy>(tabs: &[T], open: impl Fn(T) -> Message) -> Vec<(String, Message)> {
            tabs.iter().map(|&tab| (format!("{tab:?}"), open(tab))).collect()
        }
        match self.shown_setup().map(Setup::kind) {
            Some(Kind::L8) => named(&l8::Tab::ALL, |tab| Message::L8(l8::Message::Tab(tab))),
            Some(Kind::Badge) => named(&badge::Tab::ALL, |tab| Message::Badge(badge::Message::Tab(tab))),
            Some(Kind::ActiveLook) => {
                named(&activelook::Tab::ALL, |tab| Message::Glasses(activelook::Message::Tab(tab)))
            }
            Some(Kind::Jacdac) => named(&jacdac::Tab::ALL, |tab| Message::Strip(jacdac::Message::Tab(tab))),
            Some(Kind::Sp601e) | None => Vec::new(),
        }
    }

    /// What a key means on the page, if anything.
    pub(super) fn page_key(&self, press: Press) -> Option<Message> {
        let Setup::ActiveLook(setup) = self.shown_setup()? else { return None };
        self.pages.glasses.press(press, setup).map(Message::Glasses)
    }

    /// For the status bar.
    pub(super) fn page_summary(&self) -> Option<String> {
        match self.shown_setup()? {
            Setup::L8(_) => Some(self.pages.l8.summary()),
            Setup::ActiveLook(_) => self.pages.glasses.summary(),
            _ => None,
        }
    }
}
