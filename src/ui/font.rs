//! A font's page: the pixel editor on one glyph, above a grid of them all.

mod grid;
mod panel;
mod proof;
mod selection;

use std::path::PathBuf;

use iced::widget::column;
use iced::{Element, Task};

use self::selection::{Copied, Selection};
use super::commands::{Action, Command, Commands};
use super::editor::{self, Editor};
use super::page::Event;
use super::purpose::Purpose;
use super::widgets::across;
use super::work::{Derived, Done, in_background, sentence};
use crate::art::font::{Font, FontId, Line, Origin, Retouch};
use crate::art::{Bitmap, Depth, Drawing, DrawingId, Size};
use crate::formats::{self, fonts};
use crate::project::{Document, Project};

#[derive(Debug, Clone)]
pub enum Message {
    Editor(editor::Message),
    Command(Command),
    Choose(char),
    /// With Shift or Ctrl, it adds to the chosen ones.
    Click(char),
    /// Takes a slot in hand, and leaves the others chosen if it is one of them.
    Reveal(char),
    ChooseAll,
    /// Puts a glyph in the slot in hand.
    Put(&'static str, Bitmap),
    /// Empties the chosen slots.
    Empty,
    Retouch(Retouch),
    Paste,
    Symbol(super::icons::Symbol),
    Drawing(DrawingId),
    ChoosePicture,
    /// A glyph for a slot of a font, with what was left out of its picture.
    Picture(FontId, char, Result<(Bitmap, Vec<String>), String>),
    Name(String),
    /// The name has been typed.
    Named,
    Spacing(u32),
    EqualDigits,
    Blanks,
    Proof(usize, String),
    Letter(char),
    Lettered(Done<Result<Bitmap, String>>),
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

pub struct Page {
    pub font: FontId,
    pub editor: Editor,
    /// The glyph in hand as the only drawing of a document, which is what the editor works on. Each finished change
    /// is copied to the font, and undone there.
    pub scratch: Document,
    /// The glyph that the font and the scratch document last agreed on.
    agreed: Option<(FontId, char, Bitmap)>,
    selection: Selection,
    copied: Option<Copied>,
    proof: [String; 2],
    letter: char,
    lettered: Derived<(Origin, Line, char), Result<Bitmap, String>>,
}

impl Default for Page {
    fn default() -> Self {
        let (font, editor, lettered) = Default::default();
        Self {
            font,
            editor,
            scratch: Document::new(Project::default(), ""),
            agreed: None,
            selection: Selection::of('0'),
            copied: None,
            proof: ["0123 45:67".to_owned(), "Sphinx of black quartz".to_owned()],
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
        font.glyphs.get(&self.selection.slot)
    }

    pub fn open(&mut self, font: &Font) {
        let slot = self.selection.slot;
        let first = || font.glyphs.keys().copied().find(|slot| !slot.is_whitespace());
        let slot = if font.glyphs.contains_key(&slot) { slot } else { first().unwrap_or(slot) };
        if std::mem::replace(&mut self.font, font.id) != font.id || slot != self.selection.slot {
            self.selection = Selection::of(slot);
        }
    }

    /// Makes a file the glyph in hand.
    pub fn read_picture(&self, path: PathBuf, document: &Document) -> Task<Message> {
        let Some(font) = document.project().art.font(self.font).cloned() else { return Task::none() };
        let slot = self.selection.slot;
        in_background(move || Message::Picture(font.id, slot, formats::read_glyph(&path, &font).map_err(sentence)))
    }

    pub fn update(&mut self, message: Message, document: &mut Document) -> Option<Event> {
        let (id, slot) = (self.font, self.selection.slot);
        let font = document.project().art.font(id)?;
        let change = |document: &mut Document, label, change: &dyn Fn(&mut Font)| {
            document.retype(label, slot as usize, |project| _ = project.art.font_mut(id).map(change))
        };
        match message {
            // The app takes these.
            Message::Editor(_) | Message::Command(_) => {}
            Message::Choose(slot) => self.selection = Selection::of(slot),
            Message::Click(slot) => self.selection.click(slot, self.editor.modifiers, font),
            Message::Reveal(slot) => self.selection.reveal(slot),
            Message::ChooseAll => self.selection.slots.extend(font.glyphs.keys()),
            Message::Put(label, glyph) => change(document, label, &|font| font.put(slot, glyph.clone())),
            Message::Empty => self.empty("Remove glyph", document),
            Message::Retouch(retouch) => return self.retouch(retouch, document),
            Message::Paste => return self.paste(document),
            Message::Symbol(symbol) => change(document, "Symbol", &|font| {
                let side = font.baseline.clamp(1, font.height);
                font.put(slot, symbol.picture(side, Depth::Mono).cropped(Size::new(side, font.height).rect()));
            }),
            Message::Drawing(drawing) => match font.glyph_from(&document.project().art.drawing(drawing)?.flatten(0)) {
                Some(glyph) => change(document, "Drawing as a glyph", &|font| font.put(slot, glyph.clone())),
                None => return Some(Event::Failed("The drawing's first frame is empty.".to_owned())),
            },
            Message::ChoosePicture => return Some(Event::Choose(Purpose::Glyph)),
            Message::Picture(.., Err(cause)) => return Some(Event::Failed(cause)),
            Message::Picture(id, slot, Ok((glyph, notes))) => {
                document.edit("Picture as a glyph", |project| {
                    let font = project.art.font_mut(id).filter(|font| font.height == glyph.size().height)?;
                    font.put(slot, glyph);
                    Some(())
                });
                return (!notes.is_empty()).then(|| Event::Done(sentence(notes.join("; "))));
            }
            Message::Name(name) => change(document, "Rename", &|font| font.name.clone_from(&name)),
            Message::Named => {
                let name = document.project().art.font_name(&font.name, Some(id));
                document.amend("Rename", |project| _ = project.art.font_mut(id).map(|font| font.name = name));
            }
            Message::Spacing(columns) => change(document, "Spacing", &|font| font.spacing = columns),
            Message::EqualDigits => change(document, "Equal digits", &Font::equalise_digits),
            Message::Blanks => {
                change(document, "Blanks", &Font::add_blanks);
                self.proof = ["12:34".to_owned(), "$$&$4".to_owned()];
                let how =
                    "An app pads a value with $ for a digit and & for a colon, so that it lines up as in the proof.";
                return Some(Event::Done(how.to_owned()));
            }
            Message::Proof(line, text) => self.proof[line] = text,
            Message::Letter(letter) => self.letter = letter,
            Message::Lettered(done) => self.lettered.finish(done),
        }
        None
    }

    pub fn settle(&mut self, document: &mut Document) -> Task<Message> {
        let (id, slot) = (self.font, self.selection.slot);
        let drawn =
            self.editor.current(&self.scratch).filter(|_| !self.scratch.in_gesture()).map(|drawing| drawing.flatten(0));
        if let (Some(drawn), Some((id, slot, agreed))) = (drawn, &mut self.agreed)
            && drawn != *agreed
        {
            // A glyph that has been turned is still as high as its font.
            let glyph = drawn.centred(Size { height: agreed.size().height, ..drawn.size() });
            document.edit("Edit glyph", |project| project.art.font_mut(*id).map(|font| font.put(*slot, glyph)));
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
        self.lettered.settle((font.origin.clone(), font.line(), letter), work).map(Message::Lettered)
    }

    pub fn view<'a>(&'a self, font: &'a Font, commands: Commands) -> Option<Element<'a, Message>> {
        let editor = self.editor.view(self.editor.current(&self.scratch)?, None, commands);
        Some(column![editor.map(Message::Editor), across(), self.grid(font, commands)].into())
    }
}
