//! Choosing one colour, where a whole picker would be too much.

use iced::widget::{mouse_area, row};
use iced::{Center, Element, mouse};

use super::{Field, checked, reachable, swatch};
use crate::art::{Depth, Rgba};
use crate::ui::theme::NEAR;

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

/// A few colours to click, and a field for any other of a depth.
pub fn colour_choice<'a, M: Clone + 'a>(
    id: impl Into<iced::widget::Id>,
    chosen: Rgba,
    depth: Depth,
    choose: impl Fn(Rgba) -> M + 'a,
) -> Element<'a, M> {
    let patch = |colour: Rgba| {
        reachable(
            mouse_area(swatch(colour, 18.0, colour == chosen))
                .on_press(choose(colour))
                .interaction(mouse::Interaction::Pointer),
        )
    };
    let patches = row(COLOURS.map(Rgba::from_nibbles).map(patch)).spacing(3);
    let hex = colour_field(id, chosen, move |colour| choose(depth.quantise(colour.on_black())));
    row![patches, hex.width(86)].spacing(NEAR).align_y(Center).into()
}

pub fn colour_field<'a, M>(
    id: impl Into<iced::widget::Id>,
    colour: Rgba,
    choose: impl Fn(Rgba) -> M + 'a,
) -> Field<'a, M> {
    let shown = if colour.is_clear() { String::new() } else { colour.to_string() };
    let check = move |text: &str| {
        text.trim().parse().map(&choose).map_err(|_| "This takes a colour in hex, such as #ff8000.".to_owned())
    };
    checked(id, shown, check).placeholder("Transparent")
}
