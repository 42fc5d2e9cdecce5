//! Beside a font's glyphs: a proof, the font's and the glyph's settings, and what they take of a device's room.

use iced::widget::{Column, column, container, row, space};
use iced::{Center, Element, Fill};

use super::{Message, Page, proof};
use crate::art::font::{Font, code};
use crate::art::{Art, Size};
use crate::devices::Meter;
use crate::formats::fonts;
use crate::ui::commands::Command;
use crate::ui::theme::{Emphasis, INSPECTOR_INSIDE};
use crate::ui::widgets::{
    Field, Screen, action, checked, dim, field, labelled, labelled_choice, meter, number, section, symbols, warning,
};
use crate::ui::work::sentence;

/// For one character, or its code.
fn character<'a>(id: &'static str, value: char, message: fn(char) -> Message) -> Field<'a, Message> {
    let shown = code(value).unwrap_or_else(|| value.to_string());
    let typed = move |text: &str| match fonts::characters(text).as_deref() {
        Ok(&[character]) if !character.is_control() => Ok(message(character)),
        _ => Err("This takes one character, or its code as U+F004.".to_owned()),
    };
    checked(id, shown, typed).width(68).eager()
}

impl Page {
    pub fn panel<'a>(&'a self, font: &'a Font, art: &Art, meters: &[Meter]) -> Element<'a, Message> {
        let shown = &self.editor.picture;
        let widen = move |width| Message::Put("Glyph width", shown.cropped(Size::new(width, font.height).rect()));
        let width = number("Glyph width", shown.size().width, 1..=u8::MAX.into(), widen).width(44);
        let slot = row![character("Slot", self.selection.slot, Message::Choose), dim("Width"), width];
        let name = field("Font name", font.name.as_str(), |name| Message::Name(name.to_owned()));
        let command = |name, command: Command| action(None, name, Emphasis::Normal, Some(command.into()));
        let spacing = row![
            number("Font spacing", font.spacing, 0..=16, Message::Spacing).width(44),
            action(None, "Equal digits", Emphasis::Normal, Some(Message::EqualDigits))
        ];
        let parts = column![
            self.proof(font, !meters.is_empty()),
            section("Glyph", space()),
            labelled("Slot", slot.spacing(6).align_y(Center)),
            column(meters.iter().map(meter)).spacing(6),
            section("Font", dim(format!("{} px high, baseline {}", font.height, font.baseline))),
            labelled("Name", name.on_leave(Message::Named)),
            labelled("Spacing", spacing.spacing(6)),
            row![command("Make again…", Command::RemakeFont), command("Export as BDF…", Command::ExportFont)]
                .spacing(6),
            font.clipping().map(sentence).map(|words| if meters.is_empty() {
                dim(words).into()
            } else {
                warning(words)
            }),
            (!meters.is_empty()).then(|| {
                let has_digits = font.glyphs.contains_key(&'0');
                action(None, "Blank $ and & to align values", Emphasis::Normal, has_digits.then_some(Message::Blanks))
            }),
            self.instead(art),
        ];
        parts.spacing(6).into()
    }

    fn proof<'a>(&'a self, font: &Font, is_stored: bool) -> Column<'a, Message> {
        let across = INSPECTOR_INSIDE as u32;
        let sheet = proof::sheet(font, self.selection.slot, &self.proof, is_stored, across);
        let Size { width, height } = sheet.size();
        let room = Size::new(across, (height * across / width).clamp(112, 200));
        // A sheet of the room's shape is shown whole, from its top.
        let sheet = sheet.cropped(Size::new(width, height.max(width * room.height / across)).rect());
        let line = |id, line: usize| {
            field(id, self.proof[line].as_str(), move |text| Message::Proof(line, text.to_owned()))
                .placeholder("A line of the proof")
        };
        let lacks =
            self.proof.iter().flat_map(|text| text.chars()).any(|it| it != ' ' && !font.glyphs.contains_key(&it));
        column![
            section("Proof", space()),
            Screen::flat(sheet, room),
            line("Sample", 0),
            line("Second sample", 1),
            lacks.then(|| dim("The font lacks some of these letters."))
        ]
        .spacing(6)
    }

    fn instead<'a>(&'a self, art: &Art) -> Column<'a, Message> {
        let letter = self.lettered.current();
        let put = letter.and_then(|letter| letter.clone().ok()).map(|glyph| Message::Put("Letter", glyph));
        let put = action(None, "Put it here", Emphasis::Normal, put);
        let drawings = art.showable().map(|drawing| (drawing.id, drawing.name.clone()));
        let drawings = labelled_choice(drawings, None, Message::Drawing).placeholder("A drawing").width(Fill);
        let pictures = row![
            (!art.drawings.is_empty()).then(|| container(drawings).id("Drawing for the slot").width(Fill)),
            action(None, "Picture or SVG…", Emphasis::Normal, Some(Message::ChoosePicture)),
        ];
        column![
            section("In this slot instead", space()),
            row![dim("A letter").width(Fill), character("Letter", self.letter, Message::Letter), put]
                .spacing(6)
                .align_y(Center),
            letter.and_then(|letter| letter.as_ref().err()).map(dim),
            pictures.spacing(6),
            symbols(None, Message::Symbol),
        ]
        .spacing(6)
    }
}
