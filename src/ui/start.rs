//! The page that is shown while no project is open.

use std::path::{Path, PathBuf};

use iced::widget::{center, column, container, grid, row, text};
use iced::{Bottom, Center, Element, Fill, Right};

use super::commands::{Command, Commands};
use super::icons::Icon;
use super::sidebar;
use super::theme::{self, APART, Emphasis, NEAR};
use super::widgets::{Screen, action, button, caption, clipped, dim, scrolling, shortened, strong, tip};
use crate::art::glow::Look;
use crate::art::{Bitmap, Size};
use crate::devices::Kind;
use crate::disk::{self, DataFolder};
use crate::project::{examples, recent};

/// Something that leaves the open project.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Intent {
    Create(Kind),
    Example(usize),
    Open(PathBuf),
    Recover(crate::project::recovery::Orphan),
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
    /// What each example's device shows.
    posters: Vec<Option<(Look, Bitmap)>>,
}

impl Page {
    pub fn new(data: &DataFolder) -> Self {
        let poster = |example: &examples::Example| {
            let project = example.project();
            let setup = &project.devices.first()?.setup;
            let shown =
                project.first_drawing().map_or_else(|| setup.clone(), |drawing| setup.alone(drawing, &project.art));
            Some((setup.look(), shown.preview(&shown.export(&project.art)).ok()?.poster()))
        };
        Self { recent: recent::list(data), posters: examples::ALL.iter().map(poster).collect() }
    }

    pub fn view(&self, commands: Commands) -> Element<'_, Message> {
        let title = column![
            text("Lightloom").size(30).font(theme::STRONG),
            text("Draw once, see exactly what the device will show, send it.").color(theme::tones().dim)
        ];
        let open = row![
            action(Some(Icon::FolderOpen), "Open a project", Emphasis::Normal, commands.message(Command::Open)),
            action(Some(Icon::ImagePlus), "Import pictures", Emphasis::Normal, commands.message(Command::Import)),
        ];
        let open = column![open.spacing(NEAR), dim("or drop a file on the window")].spacing(4).align_x(Right);
        let part = |title, content: Element<'static, Message>| column![caption(title), content].spacing(NEAR);
        let page = column![
            row![title.spacing(4).width(Fill), open].align_y(Bottom),
            (!self.recent.is_empty())
                .then(|| part("Recent", in_threes(self.recent.iter().map(|path| recent_card(path))))),
            part("New project", device_cards(|kind| Message::Begin(Intent::Create(kind)))),
            part("Examples", in_threes((0..examples::ALL.len()).map(|index| self.example(index)))),
        ];
        center(scrolling(container(page.spacing(APART).width(780).padding(APART)).center_x(Fill))).into()
    }

    fn example(&self, index: usize) -> Element<'static, Message> {
        let example = &examples::ALL[index];
        let poster =
            self.posters[index].clone().map(|(look, screen)| Screen::glowing(screen, look, Size::new(216, 92)));
        let content = column![center(poster).height(92), column![strong(example.name), dim(example.about)].spacing(2)];
        button(content.spacing(12))
            .width(Fill)
            .padding(12)
            .style(Emphasis::Card.style())
            .on_press(Message::Begin(Intent::Example(index)))
            .into()
    }
}

/// A large button for each kind of device.
pub fn device_cards<'a, M: Clone + 'a>(on_choice: impl Fn(Kind) -> M) -> Element<'a, M> {
    let card = |kind: Kind| {
        let model = kind.model();
        let words = column![strong(model.product), dim(model.about)].spacing(2);
        let content =
            row![sidebar::icon(kind).sized(24).color(theme::tones().accent), words].spacing(12).align_y(Center);
        button(content).width(Fill).padding(12).style(Emphasis::Normal.style()).on_press(on_choice(kind)).into()
    };
    in_threes(Kind::all().map(card))
}

fn in_threes<'a, M: 'a>(cards: impl Iterator<Item = Element<'a, M>>) -> Element<'a, M> {
    grid(cards).columns(3).height(iced::Shrink).spacing(NEAR).into()
}

fn recent_card(path: &Path) -> Element<'static, Message> {
    let folder = path.parent().and_then(Path::file_name).map(|folder| folder.to_string_lossy().into_owned());
    let content = row![
        Icon::File.sized(14).color(theme::tones().dim),
        text(shortened(&disk::stem(path), 22)),
        clipped(dim(folder.unwrap_or_default()))
    ];
    let card = button(content.spacing(NEAR).align_y(Center))
        .width(Fill)
        .padding([8, 12])
        .style(Emphasis::Card.style())
        .on_press(Message::Begin(Intent::Open(path.to_owned())));
    tip(card, path.display().to_string())
}
