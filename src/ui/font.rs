//! A font's page: the pixel editor on one glyph, above a grid of them all.

mod panel;

use iced::widget::{column, container, row};
use iced::{Center, Element, Fill, Task};

use super::commands::{Action, Command, Commands};
use super::editor::{self, Editor};
use super::page::Event;
use super::theme::{self, Emphasis, NEAR};
use super::widgets::{Screen, across, button, dim, scrolling};
use super::work::{Derived, Done, sentence};
use crate::art::font::{Font, FontId, Origin};
use crate::art::{Bitmap, Depth, Drawing, Size};
use crate::formats::fonts;
use crate::project::{Document, Project};

#[derive(Debug, Clone)]
pub enum Message {
    Editor(editor::Message),
    Choose(char),
    /// Puts a glyph in the chosen slot, or empties it.
    Put(&'static str, Option<Bitmap>),
    Symbol(super::icons::Symbol),
    Name(String),
    EqualDigits,
    MakeAgain,
    Sample(String),
    Letter(char),
    Lettered(Done<Result<Bitmap, String>>),
}

pub struct Page {
    pub font: FontId,
    pub editor: Editor,
    /// The chosen glyph as the only drawing of a document, which is what the editor works on. Each finished change
    /// is copied to the font, and undone there.
    pub scratch: Document,
    /// The glyph that the font and the scratch document last agreed on.
    agreed: Option<(FontId, char, Bitmap)>,
    slot: char,
    sample: String,
    letter: char,
    lettered: Derived<(Origin, u32, u32, char), Result<Bitmap, String>>,
}

impl Default for Page {
    fn default() -> Self {
        let (font, editor, lettered) = Default::default();
        Self {
            font,
            editor,
            scratch: Document::new(Project::default(), ""),
            agreed: None,
            slot: '0',
            sample: "0123 45:67".to_owned(),
            letter: 'é',
            lettered,
        }
    }
}

/// Whether a command means anything for a glyph, which has one frame, one layer and its font's height.
pub fn suits(command: Command) -> bool {
    use Action as A;
    matches!(
        command,
        Command::Cut
            | Command::Copy
            | Command::Paste
            | Command::Editor(
                A::Use(_)
                    | A::SwapColours
                    | A::SmallerBrush
                    | A::LargerBrush
                    | A::Clear
                    | A::SelectAll
                    | A::InvertSelection
                    | A::Deselect
                    | A::Nudge(_)
                    | A::Turn(_)
                    | A::Shift(_)
                    | A::Invert
                    | A::MirrorLeftRight
                    | A::MirrorTopBottom
                    | A::ZoomIn
                    | A::ZoomOut
                    | A::Fit
                    | A::Grid
            )
    )
}

impl Page {
    pub fn glyph<'a>(&self, font: &'a Font) -> Option<&'a Bitmap> {
        font.glyphs.get(&self.slot)
    }

    pub fn open(&mut self, font: &Font) {
        self.font = font.id;
        self.slot = Some(self.slot)
            .filter(|slot| font.glyphs.contains_key(slot))
            .or(font.glyphs.keys().next().copied())
            .unwrap_or(self.slot);
    }

    pub fn update(&mut self, message: Message, document: &mut Document) -> Option<Event> {
        let (id, slot) = (self.font, self.slot);
        let mut change = |label, change: &dyn Fn(&mut Font)| {
            document.retype(label, slot as usize, |project| _ = project.art.font_mut(id).map(change))
        };
        match message {
            // The app hands these to the editor.
            Message::Editor(_) => {}
            Message::Choose(slot) => self.slot = slot,
            Message::Put(label, Some(glyph)) => change(label, &|font| _ = font.glyphs.insert(slot, glyph.clone())),
            Message::Put(label, None) => change(label, &|font| _ = font.glyphs.remove(&slot)),
            Message::Symbol(symbol) => change("Symbol", &|font| {
                let side = font.baseline.clamp(1, font.height);
                font.glyphs
                    .insert(slot, symbol.picture(side, Depth::Mono).cropped(Size::new(side, font.height).rect()));
            }),
            Message::Name(name) => change("Rename", &|font| font.name = name.clone()),
            Message::EqualDigits => change("Equal digits", &Font::equalise_digits),
            Message::MakeAgain => return Some(Event::Run(Command::RemakeFont)),
            Message::Sample(sample) => self.sample = sample,
            Message::Letter(letter) => self.letter = letter,
            Message::Lettered(done) => self.lettered.finish(done),
        }
        None
    }

    pub fn settle(&mut self, document: &mut Document) -> Task<Message> {
        let (id, slot) = (self.font, self.slot);
        let drawn =
            self.editor.current(&self.scratch).filter(|_| !self.scratch.in_gesture()).map(|drawing| drawing.flatten(0));
        if let (Some(drawn), Some((id, slot, agreed))) = (drawn, &mut self.agreed)
            && drawn != *agreed
        {
            // A glyph that has been turned is still as high as its font.
            let glyph = drawn.centred(Size { height: agreed.size().height, ..drawn.size() });
            document
                .edit("Edit glyph", |project| project.art.font_mut(*id).map(|font| font.glyphs.insert(*slot, glyph)));
            *agreed = drawn;
        }
        let Some(font) = document.project().art.font(id) else { return Task::none() };
        let glyph = font
            .glyphs
            .get(&slot)
            .cloned()
            .unwrap_or_else(|| Bitmap::clear(Size::new(font.height.div_ceil(2), font.height)));
        if self.agreed.as_ref().is_none_or(|agreed| (agreed.0, agreed.1, &agreed.2) != (id, slot, &glyph)) {
            let mut project = Project::default();
            project.art.add(Drawing::still("", Depth::Mono, glyph.clone()));
            (self.scratch, self.agreed) = (Document::new(project, ""), Some((id, slot, glyph)));
            self.editor.start_afresh();
        }
        self.editor.settle(&self.scratch);
        let letter = self.letter;
        let work = || {
            let font = font.clone();
            move || {
                fonts::letter_for(&font, letter).map_err(sentence)?.ok_or(format!("The font's file has no “{letter}”."))
            }
        };
        self.lettered.settle((font.origin.clone(), font.height, font.baseline, letter), work).map(Message::Lettered)
    }

    pub fn view<'a>(&'a self, font: &'a Font, commands: Commands) -> Option<Element<'a, Message>> {
        let slots: std::collections::BTreeSet<char> =
            (' '..='~').chain(font.glyphs.keys().copied().take(1024)).chain([self.slot]).collect();
        let cell = |slot: char| {
            let glyph = font.glyphs.get(&slot);
            let picture: Element<Message> = match glyph {
                Some(glyph) => Screen::flat(glyph.clone(), Size::new(32, 36)).into(),
                None => container("").width(32).height(36).into(),
            };
            let name = dim(if slot == ' ' { "space".to_owned() } else { slot.to_string() }).size(theme::CAPTION);
            let content = column![
                picture,
                name.color(if slot == self.slot {
                    theme::tones().accent
                } else if glyph.is_some() {
                    theme::tones().text
                } else {
                    theme::tones().faint
                })
            ]
            .align_x(Center);
            container(
                button(content)
                    .padding(2)
                    .chosen(slot == self.slot)
                    .style(Emphasis::lit_if(slot == self.slot).style())
                    .on_press(Message::Choose(slot)),
            )
            .id(format!("Glyph {slot}"))
            .into()
        };
        let grid = container(row(slots.into_iter().map(cell)).spacing(2).wrap()).padding(NEAR).width(Fill);
        let grid = container(scrolling(grid)).height(236).style(theme::filled(theme::tones().panel));
        let editor = self.editor.view(self.editor.current(&self.scratch)?, None, commands);
        Some(column![editor.map(Message::Editor), across(), grid].into())
    }
}
