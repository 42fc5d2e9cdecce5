//! Making fonts, and finding the glyphs that texts come to need.

use iced::Task;

use super::{App, Message, Page};
use crate::art::Lettering;
use crate::art::font::{Font, FontId, Origin, Wanted};
use crate::formats::fonts::{self, Supply};
use crate::project::Device;
use crate::ui::deed::{FontOrder, Item};
use crate::ui::dialogs::{Dialog, font::Form};
use crate::ui::work::{Derived, Done};

#[derive(Debug, Clone)]
pub enum Found {
    ForProject(Done<Supply>),
    ForTool(Done<Vec<Font>>),
}

#[derive(Default)]
pub struct Glyphs {
    for_project: Derived<(Vec<Wanted>, Vec<Origin>), Supply>,
    /// What the text tool places becomes pixels, so the project need not keep its glyphs.
    for_tool: Derived<(u64, Lettering), Vec<Font>>,
}

impl Glyphs {
    pub fn take(&mut self, found: Found) {
        match found {
            Found::ForProject(done) => self.for_project.finish(done),
            Found::ForTool(done) => self.for_tool.finish(done),
        }
    }
}

impl App {
    /// Glyphs are looked for in the background, and join the step of undo that made them needed.
    pub(super) fn settle_glyphs(&mut self) -> Task<Message> {
        if self.document.in_gesture() {
            return Task::none();
        } else if let Some(supply) = self.glyphs.for_project.take() {
            self.document.amend("Add glyphs", |project| {
                if supply.has_phrases() {
                    project.art.drop_phrases_beyond(&project.wanted_glyphs());
                }
                supply.add_to(&mut project.art);
            });
        }
        let (wanted, fonts) = (self.document.project().wanted_glyphs(), &self.document.project().art.fonts);
        let origins = fonts.iter().map(|font| font.origin.clone()).collect();
        let find = || {
            let (wanted, fonts) = (wanted.clone(), fonts.clone());
            move || Supply::find(&fonts, &wanted)
        };
        let for_project = self.glyphs.for_project.settle((wanted.clone(), origins), find).map(Found::ForProject);
        let editor = if self.page == Page::Font { &self.font.editor } else { &self.editor };
        let for_tool = editor.text_to_place().map_or_else(Task::none, |lettering| {
            self.glyphs.for_tool.settle((self.document.revision(), lettering.clone()), || {
                let fonts = fonts.clone();
                move || fonts::supplied(fonts, &lettering)
            })
        });
        Task::batch([for_project, for_tool.map(Found::ForTool)]).map(Message::Glyphs)
    }

    pub(super) fn hand_fonts_to_the_text_tool(&mut self) {
        if let Some(fonts) = self.glyphs.for_tool.take() {
            self.font.editor.take_fonts(fonts.clone());
            self.editor.take_fonts(fonts);
        }
    }

    /// What a new font starts with, for a device.
    fn font_order(&self, device: Option<&Device>) -> FontOrder {
        let Some(Device { setup, .. }) = device else { return FontOrder::for_texts(16) };
        let own = self.pages.of(setup.kind()).new_font();
        own.unwrap_or_else(|| FontOrder::for_texts(setup.target().screen.height))
    }

    pub(super) fn ask_for_font(&mut self) {
        self.ask(Dialog::Font(Box::new(Form::new(self.font_order(self.chosen_device())))));
    }

    pub(super) fn ask_for_font_again(&mut self) {
        let Some(font) = self.open_font() else { return };
        let mut devices = self.document.project().devices.iter();
        let user = devices.find(|device| device.setup.contents().fonts().contains(&font.id));
        let form = Form::again(font, self.font_order(user.or(self.chosen_device())));
        self.ask(Dialog::Font(Box::new(form)));
    }

    pub(super) fn add_font(&mut self, font: Font) {
        let id = self.document.edit("Font", |project| project.art.add_font(font));
        self.open(Item::Font(id));
    }

    /// A name that ends in the font's height was not the user's choice, and follows the new font.
    pub(super) fn replace_font(&mut self, id: FontId, font: Font) {
        self.document.edit("Font", |project| {
            let old = project.art.font(id)?;
            let stem = old.name.rsplit_once(" (").map_or(old.name.as_str(), |(stem, _)| stem);
            let is_given = stem.ends_with(&format!(" {}", old.height));
            let name = project.art.font_name(if is_given { &font.name } else { &old.name }, Some(id));
            project.art.font_mut(id).map(|old| *old = Font { id, name, ..font })
        });
    }
}
