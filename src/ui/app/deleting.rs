//! Deleting a drawing, a font or a device, after saying what goes with it.

use iced::Task;

use super::{App, Message};
use crate::art::Drawing;
use crate::project::Device;
use crate::ui::commands::Action;
use crate::ui::deed::{Deed, Item, Question};
use crate::ui::dialogs::Dialog;

impl App {
    /// Asks first if it is in use.
    pub(super) fn delete(&mut self, item: Item) -> Task<Message> {
        match self.question_of_deleting(item) {
            Some(question) => self.ask(Dialog::Confirm(question)),
            None => return self.perform(Deed::Delete(item)),
        }
        Task::none()
    }

    /// Asks first if a tag that is in use would go with them.
    pub(super) fn delete_frames(&mut self) -> Task<Message> {
        let mut doomed = self.drawing().into_iter().flat_map(|drawing| self.editor.doomed_tags(drawing));
        let question = doomed.find_map(|tag| self.question_of_deleting(Item::Drawing(tag.id)));
        drop(doomed);
        match question {
            Some(question) => self.ask(Dialog::Confirm(Question { deed: Deed::Act(Action::DeleteFrames), ..question })),
            None => return self.perform(Deed::Act(Action::DeleteFrames)),
        }
        Task::none()
    }

    fn question_of_deleting(&self, item: Item) -> Option<Question> {
        let project = self.document.project();
        let uses_font = |id| project.devices.iter().filter(move |device| device.setup.contents().fonts().contains(&id));
        let (name, users, consequence): (_, Vec<&Device>, _) = match item {
            Item::Drawing(id) => {
                (&project.art.drawing(id)?.name, project.users(id).collect(), "whatever shows it there goes too")
            }
            Item::Font(id) => (&project.art.font(id)?.name, uses_font(id).collect(), "its texts get a built-in font"),
            Item::Device(index) => return question_of_removing(project.devices.get(index)?, index),
        };
        let describe =
            |device: &Device| match self.pages.of(device.setup.kind()).users(&device.setup, &project.art, item) {
                parts if parts.is_empty() => format!("“{}”", device.name),
                parts => format!("“{}” ({})", device.name, parts.join(", ")),
            };
        let is_set_in_it =
            |drawing: &&Drawing| drawing.texts().any(|(_, text)| text.own_font().map(Item::Font) == Some(item));
        let drawings = project
            .art
            .drawings
            .iter()
            .filter(is_set_in_it)
            .map(|drawing| format!("a text layer of “{}”", drawing.name));
        let users: Vec<String> = users.into_iter().map(describe).chain(drawings).collect();
        if users.is_empty() {
            return None;
        }
        let detail = format!("It is used by {}, and {consequence}. Undo brings it all back.", users.join(" and "));
        Some(Question::new(format!("Delete “{name}”?"), detail, "Delete", Deed::Delete(item)))
    }

    pub(super) fn delete_now(&mut self, item: Item) {
        match item {
            Item::Font(id) => self.document.edit("Delete font", |project| project.delete_font(id)),
            Item::Drawing(id) => self.document.edit("Delete drawing", |project| project.delete_drawing(id)),
            Item::Device(index) => {
                let removed =
                    self.document.edit("Remove device", |project| project.devices.extract_if(index.., |_| true).next());
                self.notice = removed.map(|device| Ok(format!("Removed “{}”. Undo brings it back.", device.name)));
            }
        }
    }
}

fn question_of_removing(device: &Device, index: usize) -> Option<Question> {
    let detail = "All that is set up on its page goes with it. The drawings and fonts stay, and undo brings it back.";
    (device.setup != device.setup.kind().setup()).then(|| {
        Question::new(format!("Remove “{}”?", device.name), detail, "Remove", Deed::Delete(Item::Device(index)))
    })
}
