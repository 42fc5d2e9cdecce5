//! The page that is shown while no project is open.

use std::path::{Path, PathBuf};
use std::time::Instant;

use iced::widget::{Column, button, center, column, container, row, text};
use iced::{Center, Element, Fill};

use super::commands::{Command, Commands};
use super::icons::Icon;
use super::theme::{self, APART, Emphasis, NEAR};
use super::widgets::{Screen, Source, action, caption, clipped, dim, list_row, scrolling, shortened, strong};
use super::{preview, sidebar};
use crate::art::Size;
use crate::devices::Kind;
use crate::disk::{self, DataFolder};
use crate::project::{examples, recent};

/// Something that leaves the open project.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Intent {
    Create(Kind),
    Example(usize),
    Open(PathBuf),
    Close,
    Quit,
}

#[derive(Debug, Clone)]
pub enum Message {
    Begin(Intent),
    Command(Command),
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

pub struct Page {
    pub recent: Vec<PathBuf>,
    /// Each example's device, and what that shows of it.
    posters: Vec<Option<(Kind, Source)>>,
}

impl Page {
    pub fn new(data: &DataFolder) -> Self {
        let poster = |example: &examples::Example| {
            let project = example.project();
            let kind = project.devices.first()?.setup.kind();
            match preview::shown_on(
                &project.devices.first()?.setup,
                project.art.drawings.first()?.clone(),
                Instant::now(),
            )
            .0
            {
                Source::Device(playback, _) => Some((kind, playback.poster().into())),
                source => Some((kind, source)),
            }
        };
        Self { recent: recent::list(data), posters: examples::ALL.iter().map(poster).collect() }
    }

    pub fn view(&self, commands: Commands) -> Element<'_, Message> {
        let title = column![
            text("Lightloom").size(30).font(theme::STRONG),
            text("Draw once, see exactly what the device will show, send it.").color(theme::DIM)
        ];
        let open = row![
            action(Some(Icon::FolderOpen), "Open a project", Emphasis::Normal, commands.message(Command::Open)),
            action(Some(Icon::ImagePlus), "Import pictures", Emphasis::Normal, commands.message(Command::Import)),
            dim("or drop a file on the window"),
        ];
        let part = |title, content: Element<'static, Message>| column![caption(title), content].spacing(NEAR);
        let page = column![
            title.spacing(4),
            part("New project", device_cards(|kind| Message::Begin(Intent::Create(kind)))),
            part("Examples", row((0..examples::ALL.len()).map(|index| self.example(index))).spacing(12).into()),
            open.spacing(NEAR).align_y(Center),
            (!self.recent.is_empty())
                .then(|| part("Recent", Column::with_children(self.recent.iter().map(|path| recent_row(path))).into())),
        ];
        center(scrolling(container(page.spacing(24).width(780).padding(APART)).center_x(Fill))).into()
    }

    fn example(&self, index: usize) -> Element<'static, Message> {
        let example = &examples::ALL[index];
        let poster = self.posters[index]
            .clone()
            .map(|(kind, source)| Screen::glowing(source, kind.model().look, Size::new(216, 120)));
        let content = column![center(poster).height(120), column![strong(example.name), dim(example.about)].spacing(2)];
        button(content.spacing(12))
            .width(Fill)
            .padding(12)
            .style(Emphasis::Card.style())
            .on_press(Message::Begin(Intent::Example(index)))
            .into()
    }
}

/// A large button for each kind of device that can be sent to.
pub fn device_cards<'a, M: Clone + 'a>(on_choice: impl Fn(Kind) -> M) -> Element<'a, M> {
    let card = |kind: Kind| {
        let model = kind.model();
        let words = column![
            strong(model.product),
            dim(format!("{} LEDs, {}", model.target.screen, model.target.depth.to_string().to_lowercase()))
        ]
        .spacing(2);
        let content = row![sidebar::icon(kind).sized(24).color(theme::ACCENT), words].spacing(12).align_y(Center);
        button(content).width(Fill).padding(APART).style(Emphasis::Normal.style()).on_press(on_choice(kind)).into()
    };
    row(Kind::supported().map(card)).spacing(12).into()
}

fn recent_row(path: &Path) -> Element<'static, Message> {
    let folder = path.parent().map(|folder| folder.display().to_string()).unwrap_or_default();
    let content =
        row![Icon::File.sized(14).color(theme::DIM), text(shortened(&disk::stem(path), 40)), clipped(dim(folder))];
    list_row(content.spacing(NEAR).align_y(Center), false, Some(Message::Begin(Intent::Open(path.to_owned()))))
        .height(theme::CONTROL)
        .into()
}
