//! The list of a project's drawings and devices.

use iced::widget::{Column, container, mouse_area, row, space, text};
use iced::{Center, Element, Fill};

use super::commands::{Command, Commands};
use super::icons::Icon;
use super::theme::{self, NEAR, SIDEBAR};
use super::widgets::{Screen, Source, clipped, dim, list_row, scrolling, section, shortened};
use crate::art::font::{FontId, Origin};
use crate::art::{Drawing, DrawingId, Size};
use crate::devices::{Kind, count};
use crate::project::Project;

const ROW: f32 = 34.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Drawing(DrawingId),
    Font(FontId),
    Device(usize),
}

impl Item {
    /// What its context menu offers.
    pub fn commands(self) -> Vec<Command> {
        match self {
            Self::Drawing(_) => {
                vec![Command::RenameDrawing, Command::DuplicateDrawing, Command::Convert, Command::DeleteDrawing]
            }
            Self::Font(_) => vec![Command::DeleteFont],
            Self::Device(_) => vec![Command::RenameDevice, Command::RemoveDevice],
        }
    }
}

#[derive(Debug, Clone)]
pub enum Message {
    Open(Item),
    Menu(Item),
    Command(Command),
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

pub const fn icon(kind: Kind) -> Icon {
    match kind {
        Kind::L8 => Icon::Grid3x3,
        Kind::Badge => Icon::IdCard,
        Kind::ActiveLook => Icon::Glasses,
        Kind::Jacdac => Icon::Spline,
        Kind::Sp601e => Icon::SlidersHorizontal,
    }
}

pub fn view<'a>(project: &'a Project, open: Item, height: f32, commands: Commands) -> Element<'a, Message> {
    let title = |title, controls: Element<'a, Message>| {
        container(section(title, controls)).padding(iced::padding::left(NEAR * 2.0).right(NEAR))
    };
    let drawings = project.art.drawings.iter().map(|drawing| {
        let picture = Screen::flat(Source::frame(drawing, drawing.fullest_frame()), Size::new(24, 24));
        entry(Item::Drawing(drawing.id), open, picture.into(), &drawing.name, extent(drawing))
    });
    let devices = project.devices.iter().enumerate().map(|(index, device)| {
        let kind = device.setup.kind();
        entry(
            Item::Device(index),
            open,
            container(icon(kind).sized(theme::ICON)).center(24).into(),
            &device.name,
            if device.name == kind.model().product { String::new() } else { kind.to_string() },
        )
    });
    let fonts: Vec<_> = project
        .art
        .fonts
        .iter()
        .filter(|font| font.origin != Origin::Spare)
        .map(|font| {
            entry(
                Item::Font(font.id),
                open,
                container(Icon::Type.sized(theme::ICON)).center(24).into(),
                &font.name,
                format!("{} px", font.height),
            )
        })
        .collect();
    let for_fonts = (fonts.len() as f32 * ROW).min(height / 5.0);
    // The devices stay in sight however many drawings there are.
    let for_devices = (project.devices.len() as f32 * ROW).min(height / 3.0);
    let parts = iced::widget::column![
        title("Drawings", row![commands.button(Command::Import), commands.button(Command::NewDrawing)].into()),
        container(scrolling(Column::with_children(drawings).spacing(2)))
            .max_height(height - for_devices - for_fonts - 4.2 * ROW),
        space().height(NEAR),
        title("Fonts", commands.button(Command::NewFont)),
        container(scrolling(Column::with_children(fonts).spacing(2))).max_height(for_fonts),
        space().height(NEAR),
        title("Devices", commands.button(Command::AddDevice)),
        scrolling(Column::with_children(devices).spacing(2)),
    ];
    container(parts.spacing(2))
        .padding([NEAR, 0.0])
        .width(SIDEBAR)
        .height(Fill)
        .style(theme::filled(theme::tones().panel))
        .into()
}

pub fn extent(drawing: &Drawing) -> String {
    if drawing.is_animated() {
        count(drawing.frames.len(), "frame")
    } else {
        format!("{}×{}", drawing.size.width, drawing.size.height)
    }
}

fn entry<'a>(
    item: Item,
    open: Item,
    picture: Element<'a, Message>,
    name: &str,
    detail: String,
) -> Element<'a, Message> {
    let chosen = item == open;
    let mark = container(space()).width(3).height(18).style(theme::rounded(if chosen {
        theme::tones().accent
    } else {
        iced::Color::TRANSPARENT
    }));
    let name = shortened(name, 21_usize.saturating_sub(detail.chars().count()).max(8));
    let content = row![mark, picture, clipped(text(name)), dim(detail).size(theme::CAPTION)].spacing(6).align_y(Center);
    let button = list_row(content, chosen, Some(Message::Open(item))).padding(iced::padding::right(NEAR));
    container(mouse_area(button).on_right_press(Message::Menu(item))).padding([0.0, NEAR]).into()
}
