//! When each command can be given, and what it does.

use iced::Task;

use super::files::Purpose;
use super::{App, Message, Page};
use crate::art::Drawing;
use crate::devices::{Job, Kind, Route};
use crate::formats::output::Shape;
use crate::ui::commands::{Command, Standing, Standings};
use crate::ui::dialogs::{self, Deed, Dialog, Question};
use crate::ui::editor::{self, Clip};
use crate::ui::sidebar::Item;
use crate::ui::start::Intent;
use crate::ui::work::in_background;

impl Standings for App {
    fn standing(&self, command: Command) -> Standing {
        use Command as C;
        let (ready, reach) = (Standing::ready_if, self.kind().and_then(|kind| kind.reach().ok()));
        match command {
            C::New | C::Open | C::Import | C::Quit | C::Shortcuts | C::About => Standing::Ready,
            C::Save | C::SaveAs | C::Close | C::NewDrawing | C::AddDevice => ready(self.page != Page::Start),
            C::Undo => ready(self.document.undo_label().is_some()),
            C::Redo => ready(self.document.redo_label().is_some()),
            C::RenameDevice | C::RemoveDevice | C::Problems => ready(self.kind().is_some()),
            C::Send => ready(reach.is_some() && !self.sender.is_busy()),
            C::Live if self.live.is_on() => Standing::On,
            C::Live => ready(reach.is_some_and(|reach| reach.live) && self.drawing().is_some()),
            C::Editor(action) => {
                self.drawing().map_or(Standing::Unavailable, |drawing| self.editor.standing(action, drawing))
            }
            C::ExportFrame
            | C::ExportGif
            | C::ExportSheet
            | C::Cut
            | C::Copy
            | C::Paste
            | C::ReplaceColour
            | C::DuplicateDrawing
            | C::RenameDrawing
            | C::DeleteDrawing
            | C::CanvasSize
            | C::Scale
            | C::Convert
            | C::LoadPalette
            | C::SavePalette
            | C::Generate(_) => ready(self.drawing().is_some()),
        }
    }
}

impl App {
    pub(super) fn run(&mut self, command: Command) -> Task<Message> {
        if self.editor.is_busy() || self.standing(command) == Standing::Unavailable {
            return Task::none();
        }
        (self.popup, self.notice) = (None, None);
        match command {
            Command::New => return self.ask(Dialog::NewProject),
            Command::Open => return self.choose(Purpose::Open),
            Command::Import => return self.choose(Purpose::Import),
            Command::Save => return self.save(),
            Command::SaveAs => return self.choose(Purpose::Save),
            Command::Close => return self.guard(Intent::Close),
            Command::Quit => return self.guard(Intent::Quit),
            Command::Send => return self.send(false),
            Command::Live => self.live.toggle(),
            Command::Undo | Command::Redo => self.step_through_history(command == Command::Undo),
            Command::NewDrawing => {
                let form = dialogs::blank::Form::new(
                    self.displays(),
                    self.kind().unwrap_or(Kind::L8),
                    &self.document.project().art,
                );
                return self.ask(Dialog::NewDrawing(form));
            }
            Command::AddDevice => return self.ask(Dialog::AddDevice),
            Command::RenameDevice => {
                let name = self.chosen_device().map(|device| device.name.clone()).unwrap_or_default();
                return self.ask(Dialog::Rename(Item::Device(self.device), name));
            }
            Command::RemoveDevice => return self.perform(Deed::Delete(Item::Device(self.device))),
            Command::Problems => return self.ask(Dialog::Problems),
            Command::Shortcuts => return self.ask(Dialog::Shortcuts),
            Command::About => return self.ask(Dialog::About),
            Command::Editor(_) => {
                let outcome = self.editor.update(editor::Message::Command(command), &mut self.document);
                self.note(outcome);
            }
            _ => return self.drawing().cloned().map_or_else(Task::none, |drawing| self.run_on(drawing, command)),
        }
        Task::none()
    }

    fn run_on(&mut self, drawing: Drawing, command: Command) -> Task<Message> {
        let (at, colour, kind) = (self.editor.at, self.editor.colours.first(), self.kind().unwrap_or(Kind::L8));
        if matches!(command, Command::Cut | Command::ReplaceColour | Command::Generate(_))
            && let Err(refusal) = self.editor.check_layer(&drawing)
        {
            self.note(Err(refusal));
            return Task::none();
        }
        match command {
            Command::ExportFrame => self.choose(Purpose::Export(Shape::Frame(at.frame))),
            Command::ExportGif => self.choose(Purpose::Export(Shape::Gif)),
            Command::ExportSheet => self.choose(Purpose::Export(Shape::Sheet)),
            Command::LoadPalette => self.choose(Purpose::LoadPalette),
            Command::SavePalette => self.choose(Purpose::SavePalette),
            Command::Cut | Command::Copy => self.copy(&drawing, command == Command::Cut),
            Command::Paste => self.paste(&drawing),
            Command::ReplaceColour => self.ask(Dialog::Recolour(dialogs::recolour::Form::new(drawing, &self.editor))),
            Command::DuplicateDrawing => self.perform(Deed::AddDrawing(kind, drawing)),
            Command::RenameDrawing => self.ask(Dialog::Rename(Item::Drawing(drawing.id), drawing.name)),
            Command::DeleteDrawing => self.delete_drawing(&drawing),
            Command::CanvasSize => self.ask(Dialog::Resize(dialogs::resize::Form::canvas(drawing))),
            Command::Scale => self.ask(Dialog::Resize(dialogs::resize::Form::scale(drawing))),
            Command::Convert => {
                self.ask(Dialog::Import(dialogs::import::Form::converting(self.displays(), drawing, kind)))
            }
            Command::Generate(effect) => {
                self.ask(Dialog::Generate(dialogs::generate::Form::new(effect, drawing, at, colour)))
            }
            _ => Task::none(),
        }
    }

    pub(super) fn send(&mut self, mirror: bool) -> Task<Message> {
        self.pages.badge.note_project_sent();
        self.job().map_or_else(Task::none, |job| self.send_job(Job { mirror, ..job }))
    }

    pub(super) fn send_job(&mut self, job: Job) -> Task<Message> {
        if self.sender.is_busy() {
            return Task::none();
        }
        let route = Route { setup: job.setup.bare(), ..self.route_to(job.setup.kind()) };
        self.sender.send(self.lines.to(job.setup.kind()), route, job).map(Message::Sender)
    }

    fn step_through_history(&mut self, back: bool) {
        let label = if back { self.document.undo_label() } else { self.document.redo_label() };
        let place = if back { self.document.undo() } else { self.document.redo() };
        if place.is_some() {
            self.page = Page::Drawing;
        }
        self.editor.reveal(place);
        self.notice = label.map(|label| Ok(format!("{}: {label}", if back { "Undone" } else { "Redone" })));
    }

    fn delete_drawing(&mut self, drawing: &Drawing) -> Task<Message> {
        let users: Vec<String> =
            self.document.project().users(drawing.id).map(|device| format!("“{}”", device.name)).collect();
        let deed = Deed::Delete(Item::Drawing(drawing.id));
        if users.is_empty() {
            return self.perform(deed);
        }
        let detail = format!(
            "It is used by {}, and whatever shows it there goes too. Undo brings it all back.",
            users.join(" and ")
        );
        self.ask(Dialog::Confirm(Question {
            title: format!("Delete “{}”?", drawing.name),
            detail,
            verb: "Delete",
            deed,
            rather: None,
        }))
    }

    fn copy(&mut self, drawing: &Drawing, cut: bool) -> Task<Message> {
        let (clip, host) = (self.editor.copy(drawing), self.host.clone());
        self.clip = Some(clip.clone());
        if cut {
            let outcome = self.editor.clear("Cut", drawing, &mut self.document);
            self.note(outcome);
        }
        in_background(move || host.copy(&clip.picture)).discard()
    }

    /// What was copied here keeps its place, unless another program has copied a picture since.
    fn paste(&self, drawing: &Drawing) -> Task<Message> {
        let (own, host, size, depth) = (self.clip.clone(), self.host.clone(), drawing.size, drawing.depth);
        in_background(move || {
            let foreign = host.paste().filter(|picture| own.as_ref().is_none_or(|own| own.picture != *picture));
            let clip = foreign.map(|picture| Clip { picture, from: None }).or(own);
            Message::Pasted(clip.map(|clip| editor::fit_for_pasting(clip, size, depth)))
        })
    }
}
