//! Having a file chosen, by the desktop's chooser or by its path, and passing it on.

use std::path::{Path, PathBuf};

use iced::Task;

use super::{App, Message, files};
use crate::disk;
use crate::formats::palette;
use crate::ui::deed::{Deed, Question};
use crate::ui::dialogs::{Dialog, path};
use crate::ui::host::Chosen;
use crate::ui::purpose::{PageFile, Purpose};
use crate::ui::work::{in_background, sentence};

impl App {
    pub(super) fn choose(&mut self, purpose: Purpose) -> Task<Message> {
        if std::mem::replace(&mut self.files.choosing, true) {
            return Task::none();
        }
        let chosen = if purpose.writes() {
            let folder = self.folder().unwrap_or_default();
            self.host.choose_to_save(purpose.filter(), folder.join(self.suggested_name(purpose)))
        } else {
            self.host.choose_to_open(purpose.filter(), matches!(purpose, Purpose::Import))
        };
        Task::perform(chosen, move |chosen| files::Message::Chosen(purpose, chosen).into())
    }

    /// That of the open project, or else of its last export.
    fn folder(&self) -> Option<PathBuf> {
        let exported = self.files.last_export.as_ref().map(|(_, path, ..)| path.as_path());
        self.document.path().or(exported).map(disk::absolute).as_deref().and_then(Path::parent).map(Path::to_owned)
    }

    fn suggested_name(&self, purpose: Purpose) -> String {
        let name = match (purpose, self.drawing()) {
            _ if !purpose.writes() => return String::new(),
            (Purpose::Page(PageFile { new_name: Some(name), .. }), _) => name,
            (Purpose::SavePalette, Some(drawing)) => &drawing.name,
            (Purpose::ExportFont, _) => self.open_font().map_or("", |font| &font.name),
            (Purpose::Export(recipe), _) => recipe
                .subject
                .and_then(|id| self.document.project().art.drawing(id))
                .map_or(self.document.name(), |it| &it.name),
            _ => self.document.name(),
        };
        format!("{}.{}", name.replace(['/', '\\', ':'], " "), purpose.filter().extensions[0])
    }

    pub(super) fn take_choice(&mut self, purpose: Purpose, chosen: Chosen) -> Task<Message> {
        self.files.choosing = false;
        let Some(paths) = chosen else {
            let folder = self.folder().or_else(std::env::home_dir).unwrap_or_else(|| disk::absolute(Path::new(".")));
            self.path = Some(path::Form::new(purpose, folder, &self.suggested_name(purpose)));
            self.keyboard.give_to(path::FIELD);
            return Task::none();
        };
        self.use_files(purpose, paths, true)
    }

    pub(super) fn update_path(&mut self, message: path::Message) -> Task<Message> {
        let Some(form) = &mut self.path else { return Task::none() };
        let paths = match message {
            path::Message::Type(typed) => {
                form.retype(typed);
                return Task::none();
            }
            path::Message::Accept => match form.accept() {
                Some(path) => vec![path],
                None => {
                    self.keyboard.give_to(path::FIELD);
                    return Task::none();
                }
            },
            path::Message::Cancel => Vec::new(),
        };
        let purpose = form.purpose;
        self.path = None;
        self.use_files(purpose, paths, false)
    }

    /// `asked` is whether the user has agreed to replace a file of just the name that was given.
    fn use_files(&mut self, purpose: Purpose, paths: Vec<PathBuf>, asked: bool) -> Task<Message> {
        let Some(path) = paths.first().cloned() else {
            self.files.after_saving = None;
            return Task::none();
        };
        match purpose {
            _ if purpose.writes() => self.write_with_care(purpose, &path, asked),
            Purpose::Page(file) => self.update_page((file.then)(path)),
            Purpose::Font => {
                if let Some(Dialog::Font(form)) = &mut self.dialog {
                    form.take_file(path);
                }
                Task::none()
            }
            Purpose::Open => files::open(path),
            Purpose::Glyph => self.font.read_picture(path, &self.document).map(Message::Font),
            Purpose::LoadPalette => {
                in_background(move || files::Message::Palette(palette::read(&path).map_err(sentence)).into())
            }
            _ => files::read(paths),
        }
    }

    fn write_with_care(&mut self, purpose: Purpose, given: &Path, asked: bool) -> Task<Message> {
        let path = purpose.filter().complete(given);
        let is_open = self.document.path().is_some_and(|open| disk::absolute(open) == disk::absolute(&path));
        if is_open && !matches!(purpose, Purpose::Save) {
            self.fail("The file was not written", "That file is the open project. Choose another name.".to_owned());
        } else if path.exists() && !(asked && path == given) {
            self.files.after_saving = None;
            let detail = format!("{} is there already.", path.display());
            self.ask(Dialog::Confirm(Question::new(
                "Replace the file?",
                detail,
                "Replace",
                Deed::Overwrite(purpose, path),
            )));
        } else {
            return self.write(purpose, path);
        }
        Task::none()
    }
}
