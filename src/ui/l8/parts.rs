//! What several of the L8's tabs are made of.

use iced::widget::{Button, button, mouse_area, row};
use iced::{Center, Element, mouse};

use super::{Errand, Message, Scene};
use crate::art::{Depth, Rgba, Size};
use crate::ui::theme::{Emphasis, NEAR};
use crate::ui::widgets::{Screen, Source, field, swatch};

const COLOURS: [[u8; 3]; 10] = [
    [15, 0, 0],
    [15, 8, 0],
    [15, 15, 0],
    [0, 15, 0],
    [0, 15, 15],
    [0, 4, 15],
    [8, 0, 15],
    [15, 0, 8],
    [15, 15, 15],
    [0, 0, 0],
];

impl Scene<'_> {
    /// Nothing while the L8 is not connected.
    pub(super) fn run(self, errand: impl Into<Option<Errand>>) -> Option<Message> {
        self.remote.status().and(errand.into()).map(Message::Run)
    }
}

pub fn picture<'a>(source: impl Into<Source>, side: u32, chosen: bool, message: Message) -> Button<'a, Message> {
    let emphasis = if chosen { Emphasis::Primary } else { Emphasis::Quiet };
    button(Screen::flat(source, Size::new(side, side))).padding(2).style(emphasis.style()).on_press(message)
}

/// A few colours to click, and a field for any other of the L8's.
pub fn colour_choice<'a>(
    id: impl Into<iced::widget::Id>,
    chosen: Rgba,
    choose: impl Fn(Rgba) -> Message + 'a,
) -> Element<'a, Message> {
    let patch = |colour: Rgba| {
        mouse_area(swatch(colour, 18.0, colour == chosen))
            .on_press(choose(colour))
            .interaction(mouse::Interaction::Pointer)
            .into()
    };
    let patches = row(COLOURS.map(Rgba::from_nibbles).map(patch)).spacing(3);
    let hex = field(id, chosen.to_string(), move |text| {
        text.trim().parse::<Rgba>().ok().map(|colour| choose(Depth::Rgb4.quantise(colour.on_black())))
    });
    row![patches, hex.width(86).replacing()].spacing(NEAR).align_y(Center).into()
}
