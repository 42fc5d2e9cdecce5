//! Beside a font's glyphs: a sample, the font's and the glyph's settings, and what they take of a device's room.

use iced::widget::{column, row, space};
use iced::{Center, Element};

use super::{Message, Page};
use crate::art::font::Font;
use crate::art::{Bitmap, Size};
use crate::devices::Meter;
use crate::ui::icons::Icon;
use crate::ui::theme::{Emphasis, INSPECTOR_INSIDE, NEAR};
use crate::ui::widgets::{
    Screen, action, checked, dim, field, icon_button, labelled, meter, number, one_character, section, symbols, warning,
};

impl Page {
    pub fn panel<'a>(&'a self, font: &'a Font, meters: &[Meter]) -> Element<'a, Message> {
        let (glyph, room) = (font.glyphs.get(&self.slot), Size::new(INSPECTOR_INSIDE as u32, 64));
        let sample = font.set_loosely(&self.sample).map_or_else(
            || Bitmap::clear(room),
            |line| line.centred(Size { height: line.size().height.max(line.size().width / 3), ..line.size() }),
        );
        let shown = &self.editor.picture;
        let widen = move |width| Message::Put("Glyph width", Some(shown.cropped(Size::new(width, font.height).rect())));
        let character = |id, value: char, message: fn(char) -> Message| {
            checked(id, value, move |text| one_character(text).map(message)).width(40).eager()
        };
        let letter = self.lettered.current();
        let put = action(
            None,
            "Put it here",
            Emphasis::Normal,
            letter.and_then(|letter| letter.clone().ok()).map(|glyph| Message::Put("Letter", Some(glyph))),
        );
        let meters = column(meters.iter().map(meter)).spacing(6);
        let parts = column![
            section("Font", dim(format!("{} px high, baseline {}", font.height, font.baseline))),
            Screen::flat(sample, room),
            labelled("Sample", field("Sample", self.sample.as_str(), |sample| Message::Sample(sample.to_owned()))),
            labelled("Name", field("Font name", font.name.as_str(), |name| Message::Name(name.to_owned()))),
            row![
                action(None, "Make again…", Emphasis::Normal, Some(Message::MakeAgain)),
                action(None, "Equal digits", Emphasis::Normal, Some(Message::EqualDigits))
            ]
            .spacing(NEAR),
            section(
                "Glyph",
                icon_button(
                    Icon::Trash2,
                    "Empty this slot",
                    Emphasis::Quiet,
                    glyph.map(|_| Message::Put("Remove glyph", None))
                )
            ),
            labelled(
                "Slot",
                row![
                    character("Slot", self.slot, Message::Choose),
                    dim("Width"),
                    number("Glyph width", shown.size().width, 1..=u8::MAX.into(), widen).width(48)
                ]
                .spacing(NEAR)
                .align_y(Center)
            ),
            meters,
            section("In this slot instead", space()),
            labelled("A letter", row![character("Letter", self.letter, Message::Letter), put].spacing(NEAR)),
            letter.and_then(|letter| letter.as_ref().err()).map(warning),
            symbols(None, Message::Symbol),
        ];
        parts.spacing(6).into()
    }
}
