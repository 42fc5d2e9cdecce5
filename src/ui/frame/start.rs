//! The page that is shown while no project is open.

use std::path::{Path, PathBuf};
use std::time::Duration;

use iced::widget::{center, column, container, row, text};
use iced::{Bottom, Center, Element, Fill, Right};

use crate::art::glow::Look;
use crate::art::{Bitmap, Size};
use crate::disk::{self, DataFolder};
use crate::project::{examples, recent};
use crate::ui::commands::{Command, Commands};
use crate::ui::deed::Intent;
use crate::ui::icons::Icon;
use crate::ui::pages;
use crate::ui::theme::{self, APART, Emphasis, NEAR};
use crate::ui::widgets::{Names, Screen, action, button, caption, clipped, dim, in_threes, scrolling, strong, tip};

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
            let playback = shown.preview(&shown.export(&project.art)).ok()?;
            // One that starts all but empty is shown when it is under way.
            let (first, later) = (playback.poster(), playback.moment(Duration::from_secs(3)).screen);
            Some((setup.look(), if 4 * first.count_lit() < later.count_lit() { later } else { first }))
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
        let names = Names::of(self.recent.iter().map(|path| disk::stem(path)));
        let examples = iced::widget::grid((0..examples::ALL.len()).map(|index| self.example(index)));
        let page = column![
            row![title.spacing(4).width(Fill), open].align_y(Bottom),
            (!self.recent.is_empty())
                .then(|| part("Recent", in_threes(self.recent.iter().map(|path| recent_card(path, &names))))),
            part("New project", pages::cards(|kind| Message::Begin(Intent::Create(kind)))),
            part("Examples", examples.columns(4).height(iced::Shrink).spacing(NEAR).into()),
        ];
        center(scrolling(container(page.spacing(APART).width(1008).padding(APART)).center_x(Fill))).into()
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

fn recent_card(path: &Path, names: &Names) -> Element<'static, Message> {
    let folder = path.parent().and_then(Path::file_name).map(|folder| folder.to_string_lossy().into_owned());
    let content = row![
        Icon::File.sized(14).color(theme::tones().dim),
        names.label(disk::stem(path)).untipped(),
        clipped(dim(folder.unwrap_or_default())).max_width(64)
    ];
    let card = button(content.spacing(NEAR).align_y(Center))
        .width(Fill)
        .padding([8, 12])
        .style(Emphasis::Card.style())
        .on_press(Message::Begin(Intent::Open(path.to_owned())));
    tip(card, path.display().to_string())
}
