//! The list of a project's drawings and devices.

use iced::widget::{Column, container, mouse_area, row, space};
use iced::{Center, Element, Fill};

use crate::art::font::Origin;
use crate::art::{Drawing, Size};
use crate::project::{Document, Project};
use crate::ui::commands::{Command, Commands};
use crate::ui::deed::Item;
use crate::ui::icons::Icon;
use crate::ui::pages::icon;
use crate::ui::theme::{self, NEAR, SIDEBAR};
use crate::ui::widgets::{Name, Names, Screen, Source, dim, extent, list_row, scrolling, section};

const ROW: f32 = 34.0;

/// What an item's context menu offers.
pub fn commands(item: Item) -> Vec<Command> {
    match item {
        Item::Drawing(_) => {
            vec![Command::RenameDrawing, Command::DuplicateDrawing, Command::Convert, Command::DeleteDrawing]
        }
        Item::Font(_) => vec![Command::RemakeFont, Command::ExportFont, Command::DeleteFont],
        Item::Device(_) => vec![Command::RenameDevice, Command::ExportDevice, Command::RemoveDevice],
    }
}

#[derive(Debug, Clone)]
pub enum Message {
    Open(Item),
    Menu(Item),
    /// A drag, from wherever, has ended on it.
    Dropped(Item),
    Command(Command),
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

/// The frame that stands for each drawing. It takes a search, which a gesture does not wait for.
#[derive(Default)]
pub struct Posters(Vec<(Drawing, usize)>);

impl Posters {
    pub fn settle(&mut self, document: &Document) {
        let drawings = &document.project().art.drawings;
        if !document.in_gesture() && !self.0.iter().map(|(known, _)| known).eq(drawings) {
            let frame = |drawing: &Drawing| {
                self.0
                    .iter()
                    .find(|(known, _)| known == drawing)
                    .map_or_else(|| drawing.fullest_frame(), |(_, frame)| *frame)
            };
            self.0 = drawings.iter().map(|drawing| (drawing.clone(), frame(drawing))).collect();
        }
    }

    fn frame(&self, drawing: &Drawing) -> usize {
        self.0
            .iter()
            .find(|(known, _)| known.id == drawing.id)
            .map_or(0, |(_, frame)| *frame)
            .min(drawing.frames.len() - 1)
    }
}

pub fn view<'a>(
    project: &'a Project,
    posters: &Posters,
    open: Item,
    height: f32,
    commands: Commands,
) -> Element<'a, Message> {
    let title = |title, controls: Element<'a, Message>| {
        container(section(title, controls)).padding(iced::padding::left(NEAR * 2.0).right(NEAR))
    };
    let drawing_names = Names::of(project.art.drawings.iter().map(|drawing| &drawing.name));
    let device_names = Names::of(project.devices.iter().map(|device| &device.name));
    let font_names = Names::of(project.art.fonts.iter().map(|font| &font.name));
    let drawings = project.art.drawings.iter().map(|drawing| {
        let picture = Screen::flat(Source::frame(drawing, posters.frame(drawing)), Size::new(24, 24));
        entry(Item::Drawing(drawing.id), open, picture.into(), drawing_names.label(&drawing.name), extent(drawing))
    });
    let devices = project.devices.iter().enumerate().map(|(index, device)| {
        let kind = device.setup.kind();
        entry(
            Item::Device(index),
            open,
            container(icon(kind).sized(theme::ICON)).center(24).into(),
            device_names.label(&device.name),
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
                font_names.label(&font.name),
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

fn entry<'a>(
    item: Item,
    open: Item,
    picture: Element<'a, Message>,
    name: Name<'a, Message>,
    detail: String,
) -> Element<'a, Message> {
    let chosen = item == open;
    let mark = container(space()).width(3).height(18).style(theme::rounded(if chosen {
        theme::tones().accent
    } else {
        iced::Color::TRANSPARENT
    }));
    let content = row![mark, picture, name, dim(detail).size(theme::CAPTION)].spacing(6).align_y(Center);
    let button = list_row(content, chosen, Some(Message::Open(item))).padding(iced::padding::right(NEAR));
    container(mouse_area(button).on_right_press(Message::Menu(item)).on_release(Message::Dropped(item)))
        .padding([0.0, NEAR])
        .into()
}
