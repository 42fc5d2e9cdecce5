//! Opening dialogs, and carrying out what was decided in them.

use iced::Task;
use iced::widget::operation;

use super::{App, Message, Page};
use crate::art::{Drawing, unique_name};
use crate::devices::Kind;
use crate::project::{Document, Project};
use crate::ui::dialogs::{self, Deed, Dialog, Event};
use crate::ui::sidebar::Item;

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
        self.dialog = None;
        match event {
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
            Deed::Mirror => return self.send(true),
            Deed::L8(errand) => self.l8.run(errand),
            Deed::AddDevice(kind) => {
                let device = self.document.edit("Add device", |project| project.add_device(kind));
                self.open(Item::Device(device));
            }
            Deed::AddDrawing(kind, drawing) => {
                let id = self.document.edit("Add drawing", |project| {
                    let device = project.device_for(kind, self.device);
                    project.add_drawing(drawing, device)
                });
                self.open(Item::Drawing(id));
            }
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

    fn import(&mut self, kind: Kind, drawings: Vec<Drawing>) {
        if self.page == Page::Start {
            let name = drawings.first().map(|drawing| drawing.name.clone()).unwrap_or_default();
            self.take_up(Document::new(Project::default(), name));
        }
        let ids = self.document.edit("Import", |project| {
            let device = project.device_for(kind, self.device);
            project.import(drawings, device)
        });
        ids.first().into_iter().for_each(|&id| self.open(Item::Drawing(id)));
    }
}

fn rename(project: &mut Project, item: Item, name: &str) {
    match item {
        Item::Drawing(id) => {
            let others = project.art.drawings.iter().filter(|drawing| drawing.id != id);
            let name = unique_name(name, others.map(|drawing| drawing.name.as_str()));
            if let Some(drawing) = project.art.drawing_mut(id) {
                drawing.name = name;
            }
        }
        Item::Device(index) => {
            let others = project.devices.iter().enumerate().filter(|(other, _)| *other != index);
            project.devices[index].name = unique_name(name, others.map(|(_, device)| device.name.as_str()));
        }
    }
}
