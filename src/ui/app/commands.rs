//! When each command can be given, and what it does.

use iced::Task;

use super::{App, Message, Page};
use crate::art::font::Origin;
use crate::art::generate::Effect;
use crate::art::{Drawing, DrawingId};
use crate::devices::{Job, Kind, Route};
use crate::formats::output::Shape;
use crate::project::Place;
use crate::ui::commands::{Action, Command, Standing, Standings};
use crate::ui::deed::Intent;
use crate::ui::deed::Item;
use crate::ui::deed::{Deed, Extent};
use crate::ui::dialogs::{self, Dialog};
use crate::ui::editor::{self, Clip, Refusal, Touch};
use crate::ui::font;
use crate::ui::purpose::Purpose;
use crate::ui::work::in_background;

impl Standings for App {
    fn standing(&self, command: Command) -> Standing {
        use Command as C;
        let (ready, reach) = (Standing::ready_if, self.kind().map(Kind::reach));
        match command {
            C::New | C::Open | C::Import | C::Quit | C::Find | C::Shortcuts | C::About => Standing::Ready,
            C::LightTheme => {
                if self.light {
                    Standing::On
                } else {
                    Standing::Ready
                }
            }
            C::Save | C::SaveAs | C::Close | C::NewDrawing | C::NewFont | C::AddDevice => {
                ready(self.page != Page::Start)
            }
            C::Undo => ready(self.document.undo_label().is_some()),
            C::Redo => ready(self.document.redo_label().is_some()),
            C::RenameDevice | C::RemoveDevice | C::ExportDevice | C::ExportGlowing | C::Problems => {
                ready(self.kind().is_some())
            }
            C::ExportAgain => ready(self.can_export_again()),
            C::Send => ready(reach.is_some() && !self.sender.is_busy()),
            C::SendTag => ready(self.tagged().is_some() && self.standing(C::Send) == Standing::Ready),
            C::ExportTagGif | C::ExportTagSheet | C::DeleteTag => ready(self.tagged().is_some()),
            C::Live if self.live.is_on() => Standing::On,
            C::Live => ready(reach.is_some_and(|reach| reach.live) && self.drawing().is_some()),
            C::RemakeFont | C::ExportFont | C::DeleteFont => ready(self.open_font().is_some()),
            _ if self.page == Page::Font && !font::suits(command) => Standing::Unavailable,
            C::Editor(action) => {
                self.canvas().map_or(Standing::Unavailable, |(editor, drawing)| editor.standing(action, drawing))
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
            | C::Generate(_) => ready(self.canvas().is_some()),
        }
    }
}

impl App {
    pub(super) fn run(&mut self, command: Command) -> Task<Message> {
        if self.is_busy() || self.standing(command) == Standing::Unavailable {
            return Task::none();
        }
        (self.popup, self.notice) = (None, None);
        match command {
            Command::New => self.ask(Dialog::NewProject),
            Command::Open => return self.choose(Purpose::Open),
            Command::Import => return self.choose(Purpose::Import),
            Command::Save => return self.save(),
            Command::SaveAs => return self.choose(Purpose::Save),
            Command::Close => return self.guard(Intent::Close),
            Command::Quit => return self.guard(Intent::Quit),
            Command::Send => return self.send(Extent::Changes),
            Command::SendTag => return self.send_part(self.tagged().map(|tag| tag.id), Extent::Changes),
            Command::ExportTagGif => self.ask_to_export(Some(Shape::Gif), self.tagged().map(|tag| tag.id)),
            Command::ExportTagSheet => self.ask_to_export(Some(Shape::DescribedSheet), self.tagged().map(|tag| tag.id)),
            Command::ExportGlowing => self.ask_to_export(None, None),
            Command::ExportAgain => return self.export_again(),
            Command::DeleteTag => {
                return self.tagged().map(|tag| tag.id).map_or_else(Task::none, |id| self.delete(Item::Drawing(id)));
            }
            Command::Editor(Action::DeleteFrames) => return self.delete_frames(),
            Command::Live => self.live.toggle(),
            Command::Undo | Command::Redo => self.step_through_history(command == Command::Undo),
            Command::NewDrawing => {
                let form = dialogs::blank::Form::new(
                    self.displays(),
                    self.kind().unwrap_or_default(),
                    &self.document.project().art,
                );
                self.ask(Dialog::NewDrawing(form));
            }
            Command::NewFont => self.ask_for_font(),
            Command::RemakeFont => self.ask_for_font_again(),
            Command::ExportFont => return self.choose(Purpose::ExportFont),
            Command::DeleteFont => return self.delete(Item::Font(self.font.font)),
            Command::ExportDevice => {
                self.ask(Dialog::Exports(self.kind().map(|kind| self.pages.of(kind).exports()).unwrap_or_default()))
            }
            Command::AddDevice => self.ask(Dialog::AddDevice),
            Command::RenameDevice => {
                let name = self.chosen_device().map(|device| device.name.clone()).unwrap_or_default();
                self.ask(Dialog::Rename(Item::Device(self.device), name));
            }
            Command::RemoveDevice => return self.delete(Item::Device(self.device)),
            Command::LightTheme => self.light = !self.light,
            Command::Find => self.open_finder(),
            Command::Problems => self.ask(Dialog::Problems),
            Command::Shortcuts => self.ask(Dialog::Shortcuts),
            Command::About => self.ask(Dialog::About),
            Command::Editor(_) => {
                self.with_editor(|editor, document| editor.update(editor::Message::Command(command), document))
            }
            _ => {
                return self
                    .canvas()
                    .map(|(_, drawing)| drawing.clone())
                    .map_or_else(Task::none, |drawing| self.run_on(drawing, command));
            }
        }
        Task::none()
    }

    fn run_on(&mut self, drawing: Drawing, command: Command) -> Task<Message> {
        let (at, colour, kind) = (self.editor.at, self.editor.colours.first(), self.kind().unwrap_or_default());
        if matches!(command, Command::Generate(effect) if effect != Effect::ScrollingText)
            && let Err(refusal) = self.editor.check_layer(&drawing, Touch::Position)
        {
            self.note(Err(refusal));
            return Task::none();
        }
        match command {
            Command::ExportFrame => self.ask_to_export(Some(Shape::Frame(at.frame)), None),
            Command::ExportGif => self.ask_to_export(Some(Shape::Gif), None),
            Command::ExportSheet => self.ask_to_export(Some(Shape::DescribedSheet), None),
            Command::LoadPalette => return self.choose(Purpose::LoadPalette),
            Command::SavePalette => return self.choose(Purpose::SavePalette),
            Command::Cut | Command::Copy => return self.copy(command == Command::Cut),
            Command::Paste => return self.paste(&drawing),
            Command::ReplaceColour => self.ask(Dialog::Recolour(dialogs::recolour::Form::new(
                drawing,
                self.document.project().art.fonts.clone(),
                &self.editor,
            ))),
            Command::DuplicateDrawing => return self.perform(Deed::AddDrawing(kind, drawing)),
            Command::RenameDrawing => self.ask(Dialog::Rename(Item::Drawing(drawing.id), drawing.name)),
            Command::DeleteDrawing => return self.delete(Item::Drawing(drawing.id)),
            Command::CanvasSize => self.ask(Dialog::Resize(dialogs::resize::Form::canvas(drawing))),
            Command::Scale => self.ask(Dialog::Resize(dialogs::resize::Form::scale(drawing))),
            Command::Convert => {
                self.ask(Dialog::Import(Box::new(dialogs::import::Form::converting(self.displays(), drawing, kind))))
            }
            Command::Generate(effect) => {
                let (art, setup) =
                    (self.document.project().art.clone(), self.chosen_device().map(|device| device.setup.clone()));
                self.ask(Dialog::Generate(Box::new(dialogs::generate::Form::new(
                    effect, drawing, at, colour, art, setup,
                ))));
            }
            _ => {}
        }
        Task::none()
    }

    pub(super) fn send(&mut self, extent: Extent) -> Task<Message> {
        match self.shown_page().and_then(|(page, _)| page.in_place_of_send()) {
            Some(message) => self.update_page(message),
            None => self.send_part(None, extent),
        }
    }

    fn send_part(&mut self, tag: Option<DrawingId>, extent: Extent) -> Task<Message> {
        let (mirror, full) = (extent == Extent::Mirror, extent == Extent::Everything);
        self.job(tag).map_or_else(Task::none, |job| self.send_job(Job { mirror, full, endless: true, ..job }, None))
    }

    pub(super) fn send_job(&mut self, job: Job, to: Option<crate::link::Address>) -> Task<Message> {
        if self.sender.is_busy() {
            return Task::none();
        }
        let chosen = self.route_to(job.setup.kind());
        let route = Route { setup: job.setup.bare(), address: to.clone().unwrap_or(chosen.address), ..chosen };
        self.sender.send(self.lines.to(job.setup.kind()), route, job, to).map(Message::Sender)
    }

    fn step_through_history(&mut self, back: bool) {
        let label = if back { self.document.undo_label() } else { self.document.redo_label() };
        let place = if back { self.document.undo() } else { self.document.redo() };
        self.reveal(place);
        self.notice = label.map(|label| Ok(format!("{}: {label}", if back { "Undone" } else { "Redone" })));
    }

    fn reveal(&mut self, place: Option<Place>) {
        match place {
            // A picture that came with an element goes with it, and is no reason to leave the designer.
            Some(Place::NewDrawing(_)) if self.page == Page::Device => {}
            Some(Place::Drawing(_, spots)) if self.page == Page::Device && spots.is_empty() => {}
            Some(Place::NewDrawing(id)) => self.open(Item::Drawing(id)),
            Some(Place::Drawing(id, spots)) => {
                if self.drawing().is_none_or(|open| open.id != id) {
                    self.open(Item::Drawing(id));
                }
                self.editor.reveal(id, &spots, &self.document);
            }
            Some(Place::Font(id, glyph))
                if self.document.project().art.font(id).is_some_and(|font| font.origin != Origin::Spare) =>
            {
                self.open(Item::Font(id));
                glyph
                    .into_iter()
                    .for_each(|slot| _ = self.font.update(font::Message::Reveal(slot), &mut self.document));
            }
            Some(Place::Device(device)) => self.open(Item::Device(device)),
            Some(Place::Font(..)) | None => {}
        }
    }

    fn copy(&mut self, cut: bool) -> Task<Message> {
        let (mut copied, host) = (None, self.host.clone());
        if self.page == Page::Font && self.font.editor.selection().is_none() {
            let picture = self.font.copy(cut, &mut self.document);
            copied = picture.map(|picture| Clip { picture, from: None, cels: None });
            self.notice = Some(
                copied.as_ref().map(|_| self.font.about_the_copy()).ok_or(Refusal("This slot is empty.".to_owned())),
            );
        } else {
            self.with_editor(|editor, document| editor.copy(cut, document).map(|clip| copied = clip));
            self.font.forget_the_copy();
        }
        let Some(clip) = copied else { return Task::none() };
        self.clip = Some(clip.clone());
        in_background(move || host.copy(&clip.picture)).discard()
    }

    /// What was copied here keeps its place, unless another program has copied a picture since.
    fn paste(&self, drawing: &Drawing) -> Task<Message> {
        let (own, host, size, depth) = (self.clip.clone(), self.host.clone(), drawing.size, drawing.depth);
        let has_glyphs = self.page == Page::Font && self.font.has_a_copy();
        in_background(move || {
            let foreign = host.paste().filter(|picture| own.as_ref().is_none_or(|own| own.picture != *picture));
            if has_glyphs && foreign.is_none() {
                return Message::Font(font::Message::Paste);
            }
            let clip = foreign.map(|picture| Clip { picture, from: None, cels: None }).or(own);
            Message::Pasted(clip.map(|clip| editor::fit_for_pasting(clip, size, depth)))
        })
    }
}
