//! Choosing one colour, where a whole picker would be too much.

use iced::widget::{mouse_area, row};
use iced::{Center, Element, mouse};

use super::{field, reachable, swatch};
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
    let hex = field(id, chosen.to_string(), move |text| {
        text.trim().parse::<Rgba>().ok().map(|colour| choose(depth.quantise(colour.on_black())))
    });
    row![patches, hex.width(86).replacing()].spacing(NEAR).align_y(Center).into()
}
