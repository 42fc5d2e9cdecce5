//! Opening, saving, importing and exporting, and asking before unsaved work is lost.

use std::path::{Path, PathBuf};
use std::time::Duration;

use iced::Task;

use super::{App, Page};
use crate::art::Rgba;
use crate::disk;
use crate::formats::fonts::bdf;
use crate::formats::{self, Foreign, output, palette};
use crate::link::{Progress, Watch};
use crate::project::recovery::{self, Keeper, Orphan};
use crate::project::{Document, Project, Snapshot, examples, file, recent};
use crate::ui::deed::Intent;
use crate::ui::deed::Item;
use crate::ui::deed::{Deed, Question};
use crate::ui::dialogs::{self, Dialog};
use crate::ui::editor::Editor;
use crate::ui::host::Chosen;
use crate::ui::purpose::Purpose;
use crate::ui::recipe::{self, Recipe};
use crate::ui::work::{in_background, reporting, sentence};

/// How long quitting waits for a device to be let go.
const HANG_UP: Duration = Duration::from_secs(2);

#[derive(Debug, Clone)]
pub enum Message {
    Chosen(Purpose, Chosen),
    Path(dialogs::path::Message),
    Read(Result<Found, String>),
    /// As `Loaded`, of another program's file.
    Converted(PathBuf, u64, Box<Foreign>),
    /// With the document's revision when the user agreed to leave it.
    Loaded(PathBuf, u64, Result<Box<Document>, String>),
    Saved(Snapshot, Result<(), String>),
    /// Not saved, as another program has changed the file.
    Conflict(PathBuf),
    Orphans(Vec<Orphan>),
    /// As `Loaded`, but nothing if another window was quicker.
    Recovered(Orphan, u64, Result<Option<Box<(Document, Keeper)>>, String>),
    Exporting(Progress),
    /// With what the file could not hold, or what else was written.
    Exported(Result<PathBuf, String>, Option<&'static str>),
    Palette(Result<Vec<Rgba>, String>),
    Recent(Vec<PathBuf>),
}

impl From<Message> for super::Message {
    fn from(message: Message) -> Self {
        Self::Files(message)
    }
}

#[derive(Debug, Clone)]
pub enum Found {
    Project(PathBuf, Box<Document>),
    /// Another program's file that is to be opened.
    Converted(PathBuf, Box<Foreign>),
    Others(formats::Imported),
}

/// One save runs at a time, and the document is not left while it does.
#[derive(Default)]
pub struct Files {
    pub(super) choosing: bool,
    saving: bool,
    next_save: Option<PathBuf>,
    pub(super) after_saving: Option<Intent>,
    /// With the device and the font that were chosen then.
    pub(super) last_export: Option<(Purpose, PathBuf, usize, crate::art::font::FontId)>,
}

/// As [`read`], but another program's file for a device is opened as a project, and not added to the open one.
pub fn open(path: PathBuf) -> Task<super::Message> {
    let converted = |found| match found {
        Found::Others((_, mut others)) if !others.is_empty() => {
            let (path, foreign) = others.remove(0);
            Found::Converted(path, Box::new(foreign))
        }
        found => found,
    };
    in_background(move || Message::Read(find(&[path]).map(converted)).into())
}

/// Opens a project or imports pictures, whichever the files are.
pub fn read(paths: Vec<PathBuf>) -> Task<super::Message> {
    if paths.is_empty() {
        return Task::none();
    }
    in_background(move || Message::Read(find(&paths)).into())
}

fn find(paths: &[PathBuf]) -> Result<Found, String> {
    let found = match paths {
        [path] if formats::is_project(path) => {
            Document::open(path).map(|document| Found::Project(path.clone(), Box::new(document))).map_err(Into::into)
        }
        paths => formats::read_all(paths, false, &Default::default()).map(Found::Others),
    };
    found.map_err(sentence)
}

impl App {
    pub(super) fn update_files(&mut self, message: Message) -> Task<super::Message> {
        match message {
            Message::Chosen(purpose, chosen) => return self.take_choice(purpose, chosen),
            Message::Path(message) => return self.update_path(message),
            // Saving first may change that very file, so after the question it is read again.
            Message::Read(Ok(Found::Project(path, _) | Found::Converted(path, _)))
                if self.document.is_modified() || self.files.saving =>
            {
                return self.guard(Intent::Open(path));
            }
            Message::Read(Ok(Found::Others((pictures, others)))) => {
                others.into_iter().for_each(|(path, foreign)| self.absorb(disk::stem(&path), foreign));
                if let Some(Dialog::Import(form)) = &mut self.dialog {
                    form.add(pictures);
                } else if !pictures.is_empty() && matches!(self.dialog, Some(Dialog::Clashes(_))) {
                    self.fail(
                        "The pictures were not imported",
                        "Answer the question first, then import them again.".to_owned(),
                    );
                } else if !pictures.is_empty() {
                    self.editor.escape(&mut self.document);
                    self.ask(Dialog::Import(Box::new(dialogs::import::Form::importing(
                        self.displays(),
                        pictures,
                        self.kind(),
                    ))));
                }
            }
            Message::Converted(path, revision, _) if revision != self.document.revision() => {
                return self.guard(Intent::Open(path));
            }
            Message::Converted(path, _, foreign) | Message::Read(Ok(Found::Converted(path, foreign))) => {
                self.take_up(Document::new(Project::default(), disk::stem(&path)));
                self.absorb(disk::stem(&path), *foreign);
            }
            Message::Loaded(path, revision, Ok(_)) if revision != self.document.revision() => {
                return self.guard(Intent::Open(path));
            }
            Message::Loaded(path, _, Ok(document)) | Message::Read(Ok(Found::Project(path, document))) => {
                self.take_up(*document);
                return self.note_recent(path);
            }
            Message::Read(Err(cause)) | Message::Loaded(.., Err(cause)) | Message::Palette(Err(cause)) => {
                self.fail("The file cannot be opened", cause)
            }
            Message::Saved(snapshot, result) => return self.finish_saving(&snapshot, result),
            Message::Conflict(path) => {
                (self.files.saving, self.files.next_save, self.files.after_saving) = (false, None, None);
                let detail =
                    format!("{} Overwriting it loses those changes.", sentence(file::Error::Changed(path.clone())));
                let (deed, rather) =
                    (Deed::Overwrite(Purpose::Save, path), Some(("Save as…", Deed::Choose(Purpose::Save))));
                self.ask(Dialog::Confirm(Question {
                    title: "The file has changed".to_owned(),
                    detail,
                    verb: "Overwrite",
                    deed,
                    rather,
                }));
            }
            Message::Orphans(orphans) if orphans.is_empty() || self.dialog.is_some() => {}
            Message::Orphans(orphans) => self.ask(Dialog::Recover(orphans)),
            Message::Recovered(orphan, revision, Ok(Some(_))) if revision != self.document.revision() => {
                return self.guard(Intent::Recover(orphan));
            }
            Message::Recovered(.., Ok(Some(recovered))) => {
                self.take_up(recovered.0);
                self.safekeeping.start_afresh(recovered.1);
            }
            Message::Recovered(.., Ok(None)) => {
                self.fail("The work was not recovered", "Another window has it open.".to_owned())
            }
            Message::Recovered(.., Err(cause)) => self.fail("The work was not recovered", cause),
            Message::Exporting(Progress { stage, done, total }) => {
                self.notice = Some(Ok(format!("{stage}: {done} of {total}")))
            }
            Message::Exported(Ok(path), omission) => {
                let omission = omission.map(|omission| format!(". {omission}.")).unwrap_or_default();
                self.notice = Some(Ok(format!("Wrote {}{omission}", path.display())));
            }
            Message::Exported(Err(cause), _) => self.fail("The file was not written", cause),
            Message::Palette(Ok(colours)) => self.editor.set_palette(colours, &mut self.document),
            Message::Recent(paths) => self.start.recent = paths,
        }
        Task::none()
    }

    /// Leaves the project, once its changes are saved or given up.
    pub(super) fn guard(&mut self, intent: Intent) -> Task<super::Message> {
        if self.files.saving {
            self.files.after_saving = Some(intent);
            Task::none()
        } else if self.document.is_modified() {
            self.editor.escape(&mut self.document);
            self.ask(Dialog::Unsaved(self.document.name().to_owned(), intent));
            Task::none()
        } else {
            self.proceed(intent)
        }
    }

    pub(super) fn proceed(&mut self, intent: Intent) -> Task<super::Message> {
        match intent {
            Intent::Create(kind) => self.take_up(Document::new(Project::for_device(kind), "Untitled")),
            Intent::Example(index) => {
                self.take_up(Document::new(examples::ALL[index].project(), examples::ALL[index].name));
                self.editor.player.play(0);
            }
            Intent::Open(path) => {
                let revision = self.document.revision();
                return in_background(move || {
                    if !formats::is_project(&path)
                        && let Ok(formats::Input::Foreign(foreign)) = formats::read(&path)
                    {
                        return Message::Converted(path, revision, Box::new(foreign)).into();
                    }
                    Message::Loaded(path.clone(), revision, Document::open(&path).map(Box::new).map_err(sentence))
                        .into()
                });
            }
            Intent::Recover(orphan) => {
                let (revision, data) = (self.document.revision(), self.data.clone());
                return in_background(move || {
                    let found = recovery::recover(&orphan, &data).map_err(sentence);
                    Message::Recovered(
                        orphan,
                        revision,
                        found.map(|found| {
                            found.map(|(project, note, keeper)| Box::new((Document::recovered(project, note), keeper)))
                        }),
                    )
                    .into()
                });
            }
            Intent::Close => {
                self.take_up(Document::new(Project::default(), ""));
                self.page = Page::Start;
            }
            Intent::Quit => {
                self.safekeeping.keeper.close();
                self.preferences().store(&self.data);
                self.sender.cancel();
                self.pages.each(|page| page.stop());
                self.live.stop();
                let hanging_up = self.lines.hang_up();
                return Task::future(async move { tokio::time::timeout(HANG_UP, hanging_up).await })
                    .then(|_| iced::exit());
            }
        }
        Task::none()
    }

    pub(super) fn take_up(&mut self, document: Document) {
        (self.document, self.editor, self.dialog) = (document, Editor::default(), None);
        (self.preview, self.device, self.page) = (Default::default(), 0, Page::Drawing);
        self.pages.each(|page| page.reset());
        self.safekeeping.start_afresh(Keeper::new(&self.data));
        (self.glyphs, self.files.last_export) = Default::default();
        self.live.stop();
        self.sender.dismiss();
        let project = self.document.project();
        let first = project.first_drawing().map(Item::Drawing);
        self.open(first.unwrap_or(Item::Device(0)));
        if let Some(device) = self.document.project().devices.first().filter(|_| first.is_none())
            && let Some(field) = self.pages.of_mut(device.setup.kind()).welcome(&device.setup)
        {
            self.keyboard.give_to(field);
        }
    }

    pub(super) fn write(&mut self, purpose: Purpose, path: PathBuf) -> Task<super::Message> {
        fn export(
            path: PathBuf,
            write: impl FnOnce(&Path) -> Result<(), String> + Send + 'static,
        ) -> Task<super::Message> {
            in_background(move || Message::Exported(write(&path).map(|()| path), None).into())
        }
        if matches!(purpose, Purpose::Export(_) | Purpose::ExportDevice(_) | Purpose::ExportFont) {
            self.files.last_export = Some((purpose, path.clone(), self.device, self.font.font));
        }
        let drawing = self.editor.current(&self.document).cloned();
        let setup = self.chosen_device().map(|device| device.setup.clone());
        match (purpose, drawing, setup) {
            (Purpose::Save, ..) => self.save_to(path, true),
            (Purpose::Page(file), ..) => self.update_page((file.then)(path)),
            (Purpose::Export(recipe), ..) => {
                let project = self.document.project().clone();
                reporting(|reporter| async move {
                    let watch = Watch::new(move |progress| reporter.tell(Message::Exporting(progress).into()));
                    let writing =
                        tokio::task::spawn_blocking(move || recipe.write(&project, &path, &watch).map(|()| path));
                    let has_json = recipe.form == recipe::Form::Pixels(output::Shape::DescribedSheet);
                    let more = has_json.then_some("Its JSON is beside it");
                    Message::Exported(writing.await.unwrap_or_else(|error| Err(sentence(error))), more).into()
                })
            }
            (Purpose::SavePalette, Some(drawing), _) => {
                export(path, move |path| palette::write(path, &drawing.swatches()).map_err(sentence))
            }
            (Purpose::ExportFont, ..) => self.open_font().cloned().map_or_else(Task::none, |font| {
                in_background(move || {
                    let written = disk::write(&path, bdf::write(&font).as_bytes()).map_err(sentence);
                    Message::Exported(written.map(|()| path), bdf::omission(&font)).into()
                })
            }),
            (Purpose::ExportDevice(format), _, Some(setup)) => {
                let art = self.document.project().art.clone();
                export(path, move |path| {
                    let text = (format.write)(&setup, &art).map_err(sentence)?;
                    disk::write(path, text.as_bytes()).map_err(sentence)
                })
            }
            _ => Task::none(),
        }
    }

    pub(super) fn can_export_again(&self) -> bool {
        self.files.last_export.as_ref().is_some_and(|&(purpose, _, device, font)| match purpose {
            Purpose::ExportDevice(_) => device == self.device,
            Purpose::ExportFont => self.open_font().is_some_and(|open| open.id == font),
            _ => true,
        })
    }

    pub(super) fn export_again(&mut self) -> Task<super::Message> {
        self.files.last_export.clone().map_or_else(Task::none, |(purpose, path, ..)| self.write(purpose, path))
    }

    /// Of a tag or else of what is in sight; with no shape, of the glowing device.
    pub(super) fn ask_to_export(&mut self, shape: Option<output::Shape>, tag: Option<crate::art::DrawingId>) {
        let drawing = self.drawing().map(|drawing| (drawing.id, self.editor.at.frame));
        let form = shape.map_or(recipe::Form::Glowing { device: self.device, animated: true }, recipe::Form::Pixels);
        let recipe = Recipe { form, subject: tag.or(drawing.map(|(id, _)| id)), range: None, scale: 1 };
        let device =
            self.chosen_device().map(|device| (self.device, device.setup.look(), device.setup.target().screen));
        self.ask(Dialog::Export(dialogs::export::Form {
            recipe,
            art: self.document.project().art.clone(),
            drawing,
            device,
        }));
    }

    pub(super) fn save(&mut self) -> Task<super::Message> {
        match self.document.path() {
            Some(path) => self.save_to(path.to_owned(), false),
            None => self.choose(Purpose::Save),
        }
    }

    pub(super) fn save_then(&mut self, intent: Intent) -> Task<super::Message> {
        self.files.after_saving = Some(intent);
        self.save()
    }

    /// `agreed` is whether the user has been asked about replacing that file.
    fn save_to(&mut self, path: PathBuf, agreed: bool) -> Task<super::Message> {
        if std::mem::replace(&mut self.files.saving, true) {
            self.files.next_save = Some(path);
            return Task::none();
        }
        let mut snapshot = self.document.snapshot(path);
        snapshot.stamp.take_if(|_| agreed);
        in_background(move || match snapshot.write() {
            Err(file::Error::Changed(path)) => Message::Conflict(path).into(),
            result => Message::Saved(snapshot, result.map_err(sentence)).into(),
        })
    }

    /// Offers any work that a window left behind, after discarding one such.
    pub(super) fn look_for_orphans(&self, discarded: Option<Orphan>) -> Task<super::Message> {
        let keeper = self.safekeeping.keeper.clone();
        in_background(move || {
            discarded.iter().for_each(recovery::discard);
            Message::Orphans(keeper.orphans()).into()
        })
    }

    fn finish_saving(&mut self, snapshot: &Snapshot, result: Result<(), String>) -> Task<super::Message> {
        self.files.saving = false;
        if let Err(cause) = result {
            (self.files.next_save, self.files.after_saving) = (None, None);
            self.fail(
                "The project was not saved",
                format!("{cause}\n\nYour work is still here. Try Save as, in another folder."),
            );
            return Task::none();
        }
        self.document.mark_saved(snapshot);
        self.notice = Some(Ok(format!("Saved {}", snapshot.path.display())));
        let next = match self.files.next_save.take() {
            Some(path) => self.save_to(path, false),
            None => self.files.after_saving.take().map_or_else(Task::none, |intent| self.guard(intent)),
        };
        self.note_recent(snapshot.path.clone()).chain(next)
    }

    fn note_recent(&self, path: PathBuf) -> Task<super::Message> {
        let data = self.data.clone();
        in_background(move || Message::Recent(recent::note(&data, &path)).into())
    }
}
