//! What the app passes to the devices' pages, and does at their word.

use iced::{Element, Task};

use super::{App, Message, Page};
use crate::devices::{Kind, Route, Setup};
use crate::ui::dialogs::{Dialog, font};
use crate::ui::envelope::Envelope;
use crate::ui::page::{Context, Desk, Event, Sight};
use crate::ui::pages::AnyPage;
use crate::ui::widgets;

impl App {
    pub(super) fn update_page(&mut self, message: Envelope) -> Task<Message> {
        let desk = Desk { document: &mut self.document, device: self.device, data: &self.data };
        let event = self.pages.of_mut(message.kind()).update(message, desk);
        self.take_event(event)
    }

    pub(super) fn take_event(&mut self, event: Option<Event>) -> Task<Message> {
        match event {
            Some(Event::Turned) => return widgets::scroll_to_top(),
            Some(Event::Open(item)) => self.open(item),
            Some(Event::Ask(question)) => self.ask(Dialog::Confirm(*question)),
            Some(Event::MakeFont(order)) => self.ask(Dialog::Font(Box::new(font::Form::new(order)))),
            Some(Event::Choose(purpose)) => return self.choose(purpose),
            Some(Event::Do(deed)) => return self.perform(*deed),
            Some(Event::Run(command)) => return self.run(command),
            Some(Event::Focus(id)) => self.keyboard.give_to(id),
            Some(Event::Caret(id, at)) => self.keyboard.give_at(id, at),
            Some(Event::Send(job, to)) => return self.send_job(*job, to),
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

    /// The page that is in sight, and the setup on it.
    pub(super) fn shown_page(&self) -> Option<(&dyn AnyPage, &Setup)> {
        let setup = &self.chosen_device().filter(|_| self.page == Page::Device)?.setup;
        Some((self.pages.of(setup.kind()), setup))
    }

    pub(super) fn settle_pages(&mut self) -> Task<Message> {
        let shown = self.shown_page().map(|(_, setup)| setup.kind());
        let mut tasks = Vec::new();
        for kind in Kind::all() {
            let context = Context {
                document: &self.document,
                device: (shown == Some(kind)).then_some(self.device),
                line: self.lines.to(kind),
                route: self.route_to(kind),
                host: &*self.host,
            };
            tasks.push(self.pages.of_mut(kind).settle(&context).map(Message::Pages));
        }
        let is_needed =
            |kind| self.sender.is_sending_to(kind) || self.live.is_on_for(kind) || self.pages.of(kind).needs_line();
        tasks.push(self.lines.settle(is_needed));
        Task::batch(tasks)
    }

    pub(super) fn page_view(&self) -> Option<Element<'_, Message>> {
        let (page, setup) = self.shown_page()?;
        let art = &self.document.project().art;
        let sight = Sight { setup, art, preview: &self.preview, sending: self.sender.is_busy() };
        Some(page.view(sight)?.map(Message::Pages))
    }
}
