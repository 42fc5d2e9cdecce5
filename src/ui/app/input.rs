//! Keys, dropped files and what happens to the window.

use iced::Task;
use iced::keyboard::key::Named::{Enter, Escape, Tab};

use super::{App, Message, files};
use crate::ui::commands::{Action, Command};
use crate::ui::deed::Intent;
use crate::ui::dialogs::{self, Dialog, path};
use crate::ui::envelope::Envelope;
use crate::ui::host;
use crate::ui::keys::{Press, named};
use crate::ui::widgets::Input;

impl App {
    pub(super) fn take_input(&mut self, input: Input) -> Task<Message> {
        match input {
            Input::Key { press, typing } => return self.press(press, typing),
            Input::Modifiers(modifiers) => {
                self.with_editor(|editor, document| editor.set_modifiers(modifiers, document))
            }
            Input::Space(down) => (self.editor.space, self.font.editor.space) = (down, down),
            Input::Clicked(at) => {
                (self.last_click, self.notice) = (at, None);
                self.document.close_field();
            }
            Input::Resized(size) => {
                host::mark_started();
                self.window = size;
            }
            Input::Hovering(hovering) => self.file_hovering = hovering,
            Input::Dropped(path) if self.path.is_none() && self.dialog.is_none() && self.is_for_a_slot(&path) => {
                return self.font.read_picture(path, &self.document).map(Message::Font);
            }
            Input::Dropped(path) if self.path.is_none() && matches!(self.dialog, None | Some(Dialog::Import(_))) => {
                return files::read(vec![path]);
            }
            Input::Dropped(_) => {
                self.fail("The file was not opened", "Finish or cancel the dialog, then drop it again.".to_owned())
            }
            Input::CloseRequested => return self.guard(Intent::Quit),
            Input::MayHaveMoved => {
                let (known, asked) = (self.is_minimised, iced::window::oldest().and_then(iced::window::is_minimized));
                return asked
                    .map(move |is| is.filter(|&is| is != known))
                    .and_then(|is| Task::done(Message::Minimised(is)));
            }
            Input::Alarm(now) => {
                self.safekeeping.wake(now);
                if let Some(drawing) = self.editor.current(&self.document) {
                    self.editor.advance(now, drawing);
                }
            }
        }
        Task::none()
    }

    fn is_for_a_slot(&self, path: &std::path::Path) -> bool {
        let is_picture = |known: &&str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(known));
        self.open_font().is_some() && crate::formats::glyph_extensions().iter().any(is_picture)
    }

    fn page_key(&self, press: Press) -> Option<Envelope> {
        self.shown_page().and_then(|(page, setup)| page.press(press, setup))
    }

    /// A key goes to whatever is on top.
    fn press(&mut self, press: Press, typing: bool) -> Task<Message> {
        let (escape, enter) = (press.is(named(Escape)), press.is(named(Enter)));
        if self.failure.is_some() {
            self.failure.take_if(|_| escape || enter);
        } else if self.finder.is_some() && self.dialog.is_none() && self.path.is_none() {
            return self.press_in_finder(press);
        } else if press.is(named(Tab)) || press.is(named(Tab).shift()) {
            self.keyboard.step(self.top_layer(), press.is(named(Tab)));
        } else if self.path.is_some() {
            if escape || enter {
                return self.update_path(if enter { path::Message::Accept } else { path::Message::Cancel });
            }
        } else if self.dialog.is_some() {
            if escape || enter {
                return self.update_dialog(if enter { dialogs::Message::Accept } else { dialogs::Message::Cancel });
            }
        } else if let Some(message) = self.page_key(press).filter(|_| !typing && self.popup.is_none()) {
            return self.update_page(message);
        } else if escape {
            if self.popup.take().is_none() && !typing && (self.is_busy() || !self.sender.dismiss()) {
                self.with_editor(|editor, document| {
                    editor.escape(document);
                    Ok(())
                });
            }
        } else if enter && !typing && self.canvas().is_some_and(|(editor, _)| editor.selection().is_some()) {
            return self.run(Action::Deselect.into());
        } else if let Some(command) =
            Command::for_press(press).filter(|command| !typing || command.works_while_typing())
        {
            return self.run(command);
        }
        Task::none()
    }
}
