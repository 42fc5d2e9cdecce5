//! Opening dialogs, and carrying out what was decided in them.

use iced::Task;
use iced::widget::operation;

use super::{App, Message, Page};
use crate::art::font::Font;
use crate::art::{Drawing, unique_name};
use crate::devices::activelook::FontSlot;
use crate::devices::activelook::protocol::Shelf;
use crate::devices::badge::Typeface;
use crate::devices::{Job, Kind};
use crate::formats::Foreign;
use crate::project::{Document, Project};
use crate::ui::dialogs::font::Use;
use crate::ui::dialogs::{self, Deed, Dialog, Event};
use crate::ui::sidebar::Item;
use crate::ui::work::sentence;

impl App {
    pub(super) fn ask(&mut self, dialog: Dialog) -> Task<Message> {
        let field = dialog.first_field();
        (self.dialog, self.popup) = (Some(dialog), None);
        self.editor.timeline.stop();
        // With no such field, this still takes the keys from any field behind the dialog.
        operation::focus(field).chain(operation::select_all(field))
    }

    pub(super) fn update_dialog(&mut self, message: dialogs::Message) -> Task<Message> {
        let Some(event) = self.dialog.as_mut().and_then(|dialog| dialog.update(message)) else { return Task::none() };
        self.dialog.take_if(|_| !matches!(event, Event::Browse(_)));
        match event {
            Event::Browse(purpose) => self.choose(purpose),
            Event::Cancelled => Task::none(),
            Event::Decided(deed) => self.perform(deed),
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
            Deed::Mirror => return self.send(true),
            Deed::L8(errand) => self.pages.l8.run(errand),
            Deed::Glasses(errand) => self.pages.glasses.run(errand),
            Deed::SendEverything => {
                return self.job().map_or_else(Task::none, |job| self.send_job(Job { full: true, ..job }));
            }
            Deed::Delete(Item::Font(id)) => self.document.edit("Delete font", |project| project.delete_font(id)),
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
            Deed::Font(purpose, font) => self.take_font(purpose, font),
            Deed::Import(kind, drawings) => self.import(kind, drawings),
            Deed::Replace(label, changed) => {
                self.editor.edit(&mut self.document, label, |drawing| *drawing = changed);
            }
            Deed::Splice(effect, frames) => self.editor.splice_frames(effect, frames, &mut self.document),
            Deed::Rename(item, name) => self.document.edit("Rename", |project| rename(project, item, &name)),
            Deed::Delete(Item::Drawing(id)) => {
                self.document.edit("Delete drawing", |project| project.delete_drawing(id))
            }
            Deed::Delete(Item::Device(device)) => {
                let removed = self.document.edit("Remove device", |project| project.devices.remove(device));
                self.notice = Some(Ok(format!("Removed “{}”. Undo brings it back.", removed.name)));
            }
        }
        Task::none()
    }

    pub(super) fn absorb(&mut self, name: String, Foreign { project, notes }: Foreign) {
        if self.page == Page::Start {
            self.take_up(Document::new(Project::default(), name));
        }
        self.editor.escape(&mut self.document);
        let device = self.document.edit("Import", |own| own.absorb(project, self.device));
        device.into_iter().for_each(|device| self.open(Item::Device(device)));
        if !notes.is_empty() {
            self.fail("Not everything could be kept", notes.iter().map(sentence).collect::<Vec<_>>().join("\n"));
        }
    }

    fn take_font(&mut self, purpose: Use, font: Font) {
        let id = self.document.edit("Font", |project| match purpose {
            Use::Instead(id) => {
                project
                    .art
                    .font_mut(id)
                    .into_iter()
                    .for_each(|old| *old = Font { id, name: old.name.clone(), ..font.clone() });
                id
            }
            Use::Message(index) => {
                let id = project.art.add_font(font);
                project.change_badge(self.device, |setup| {
                    setup.messages.get_mut(index).map(|message| message.font = Typeface::Font(id))
                });
                id
            }
            Use::Glasses => {
                let font = project.art.add_font(font);
                let glasses =
                    project.device_of(Kind::ActiveLook).map(|_| project.device_for(Kind::ActiveLook, self.device));
                project.change_glasses(glasses.unwrap_or(self.device), |setup, _| {
                    setup.free_id(Shelf::Font).map(|id| setup.fonts.push(FontSlot { id, font }))
                });
                font
            }
        });
        if purpose == Use::Glasses {
            self.open(Item::Font(id));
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
        Item::Font(id) => project.art.font_mut(id).into_iter().for_each(|font| name.clone_into(&mut font.name)),
        Item::Device(index) => {
            let others = project.devices.iter().enumerate().filter(|(other, _)| *other != index);
            project.devices[index].name = unique_name(name, others.map(|(_, device)| device.name.as_str()));
        }
    }
}
