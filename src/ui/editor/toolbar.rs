//! The column of tools, and the bar with the chosen one's settings.

use iced::widget::{Row, column, container, row, space};
use iced::{Center, Element, Fill};

use super::tools::{self, Tools};
use super::{Message, font_choice};
use crate::art::transform::Turn;
use crate::ui::commands::{Action, Command, Commands, Standing, Tool};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, Emphasis, NEAR};
use crate::ui::widgets::{dim, field, number, switch};

pub(super) const TEXT_FIELD: &str = "Text to place";

pub(super) fn tools<'a>(commands: Commands) -> Element<'a, Message> {
    let button = |tool| {
        let command = Command::from(Action::Use(tool));
        let emphasis = if commands.standing(command) == Standing::On { Emphasis::Primary } else { Emphasis::Quiet };
        commands.styled(command, command.about().icon.unwrap_or(Icon::Circle), emphasis, 34.0)
    };
    container(column(Tool::ALL.map(button)).spacing(4).wrap())
        .padding(6)
        .height(Fill)
        .style(theme::filled(theme::tones().panel))
        .into()
}

pub(super) fn options<'a>(tools: &'a Tools, commands: Commands) -> Element<'a, Message> {
    let buttons = |actions: &[Action]| row(actions.iter().map(|&action| commands.button(action))).spacing(2);
    let settings: Element<Message> = match tools.tool {
        Tool::Select | Tool::Lasso | Tool::Move => {
            let turns =
                [Turn::FlipHorizontal, Turn::FlipVertical, Turn::Anticlockwise, Turn::Clockwise].map(Action::Turn);
            buttons(&[&turns[..], &[Action::Crop, Action::Deselect]].concat()).into()
        }
        _ => Element::from(settings(tools).spacing(12).align_y(Center)).map(Message::Tools),
    };
    let switches = buttons(&[Action::MirrorLeftRight, Action::MirrorTopBottom, Action::Tiled, Action::Grid]);
    let bar = row![container(settings).width(Fill).clip(true), switches].spacing(NEAR).align_y(Center);
    container(bar).padding([0, 10]).center_y(40).style(theme::filled(theme::tones().panel)).into()
}

fn settings(tools: &Tools) -> Row<'_, tools::Message> {
    use tools::Message::{Brush, Connected, Dithered, Filled, PixelPerfect};
    let size = || {
        let size = number("Brush size", tools.brush, 1..=Tools::MAX_BRUSH, Brush);
        row![dim("Size"), size.width(40)].spacing(NEAR).align_y(Center)
    };
    match tools.tool {
        Tool::Pencil | Tool::Eraser => {
            row![
                size(),
                switch(
                    "Pixel-perfect",
                    tools.pixel_perfect,
                    (tools.brush == 1).then_some(PixelPerfect(!tools.pixel_perfect))
                )
            ]
        }
        Tool::Line => row![size()],
        Tool::Rectangle | Tool::Ellipse => row![size(), switch("Filled", tools.filled, Some(Filled(!tools.filled)))],
        Tool::Fill | Tool::Wand => {
            row![switch("Connected pixels only", tools.connected, Some(Connected(!tools.connected)))]
        }
        Tool::Gradient => row![switch("Dithered", tools.dithered, Some(Dithered(!tools.dithered)))],
        Tool::Text => row![
            field(TEXT_FIELD, &tools.text, |text| tools::Message::Text(text.to_owned())).placeholder("Text").width(200),
            container(font_choice(&tools.fonts, tools.font, tools::Message::Font)).width(124),
        ],
        Tool::Picker | Tool::Hand | Tool::Select | Tool::Lasso | Tool::Move => row![space()],
    }
}
