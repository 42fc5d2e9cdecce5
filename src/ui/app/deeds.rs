//! Opening dialogs, and carrying out what was decided in them.

use iced::Task;

use super::{App, Message, Page};
use crate::art::{Drawing, unique_name};
use crate::devices::Kind;
use crate::formats::Foreign;
use crate::project::clashes::{Clash, Verdict};
use crate::project::{Document, Project};
use crate::ui::commands::Command;
use crate::ui::deed::{Deed, Item};
use crate::ui::dialogs::{self, Dialog, Event};
use crate::ui::work::sentence;

impl App {
    pub(super) fn ask(&mut self, dialog: Dialog) {
        // With no such field, this still takes the keys from any field behind the dialog.
        self.keyboard.give_to(dialog.first_field());
        (self.dialog, self.popup, self.accepting) = (Some(dialog), None, false);
        self.editor.player.stop();
    }

    pub(super) fn update_dialog(&mut self, message: dialogs::Message) -> Task<Message> {
        let Some(dialog) = &mut self.dialog else { return Task::none() };
        let mut event = dialog.update(message);
        let work = dialog.settle().map(Message::Dialog);
        if event.is_none() && std::mem::take(&mut self.accepting) {
            event = dialog.update(dialogs::Message::Accept);
        }
        self.dialog.take_if(|_| matches!(event, Some(Event::Cancelled | Event::Decided(_))));
        self.accepting = matches!(event, Some(Event::Waiting));
        match event {
            Some(Event::Browse(purpose)) => Task::batch([work, self.choose(purpose)]),
            Some(Event::Decided(deed)) => self.perform(deed),
            Some(Event::Cancelled | Event::Waiting) | None => work,
        }
    }

    pub(super) fn perform(&mut self, deed: Deed) -> Task<Message> {
        match deed {
            Deed::Begin(intent) => return self.guard(intent),
            Deed::Discard(intent) => return self.proceed(intent),
            Deed::SaveThen(intent) => return self.save_then(intent),
            Deed::Overwrite(purpose, path) => return self.write(purpose, path),
            Deed::Choose(purpose) => return self.choose(purpose),
            Deed::Forget(orphan) => return self.look_for_orphans(Some(orphan)),
            Deed::Send(extent) => return self.send(extent),
            Deed::Tell(message) => return self.update_page(message),
            Deed::Delete(item) => self.delete_now(item),
            Deed::AddDevice(kind) => {
                let device = self.document.edit("Add device", |project| project.add_device(kind));
                self.open(Item::Device(device));
            }
            Deed::AddDrawing(kind, drawing) => {
                let id = self.document.edit("Add drawing", |project| {
                    let device = project.device_for(kind, self.device);
                    project.add_drawing(drawing, Some(device))
                });
                self.open(Item::Drawing(id));
            }
            Deed::Absorb(foreign, verdicts, waiting) => {
                self.absorb_with(*foreign, &verdicts);
                waiting.into_iter().for_each(|(name, foreign)| self.absorb(name, foreign));
            }
            Deed::AddFont(font) => self.add_font(font),
            Deed::ReplaceFont(id, font) => self.replace_font(id, font),
            Deed::Ask(question) => self.ask(Dialog::Confirm(*question)),
            Deed::Import(kind, drawings) => self.import(kind, drawings),
            Deed::Replace(label, changed) => {
                self.editor.edit(&mut self.document, label, |drawing| *drawing = changed);
            }
            Deed::Generated(effect, made, supply) => self.editor.take_made(effect, made, supply, &mut self.document),
            Deed::Act(action) => {
                self.with_editor(|editor, document| editor.update(Command::from(action).into(), document))
            }
            Deed::Rename(item, name) => self.document.edit("Rename", |project| rename(project, item, &name)),
        }
        Task::none()
    }

    /// Asks first about any id that is taken.
    pub(super) fn absorb(&mut self, name: String, foreign: Foreign) {
        if let Some(Dialog::Clashes(form)) = &mut self.dialog {
            return form.waiting.push((name, foreign));
        } else if self.page == Page::Start {
            self.take_up(Document::new(Project::default(), name));
        }
        self.editor.escape(&mut self.document);
        let clashes = self.document.project().clashes(&foreign.project, self.device);
        if clashes.is_empty() {
            self.absorb_with(foreign, &[]);
        } else {
            self.ask(Dialog::Clashes(Box::new(dialogs::clashes::Form::new(foreign, clashes))));
        }
    }

    fn absorb_with(&mut self, Foreign { project, notes }: Foreign, verdicts: &[(Clash, Verdict)]) {
        let device = self.document.edit("Import", |own| own.absorb_with(project, self.device, verdicts));
        device.into_iter().for_each(|device| self.open(Item::Device(device)));
        if !notes.is_empty() {
            self.fail("Not everything could be kept", notes.iter().map(sentence).collect::<Vec<_>>().join("\n"));
        }
    }

    fn import(&mut self, kind: Kind, drawings: Vec<Drawing>) {
        if self.page == Page::Start {
            let name = drawings.first().map(|drawing| drawing.name.clone()).unwrap_or_default();
            self.take_up(Document::new(Project::default(), name));
        }
        let ids = self.document.edit("Import", |project| {
            let device = project.device_for(kind, self.device);
            project.import(drawings, Some(device))
        });
        ids.first().into_iter().for_each(|&id| self.open(Item::Drawing(id)));
    }
}

fn rename(project: &mut Project, item: Item, name: &str) {
    match item {
        Item::Drawing(id) => project.rename_drawing(id, name),
        Item::Font(id) => {
            let name = project.art.font_name(name, Some(id));
            project.art.font_mut(id).into_iter().for_each(|font| font.name.clone_from(&name));
        }
        Item::Device(index) => {
            let others = project.devices.iter().enumerate().filter(|(other, _)| *other != index);
            project.devices[index].name = unique_name(name, others.map(|(_, device)| device.name.as_str()));
        }
    }
}
