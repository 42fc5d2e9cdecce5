//! A new, empty drawing.

use iced::Element;
use iced::widget::column;

use super::sheet::size_fields;
use crate::art::{Art, Depth, Drawing, Size, unique_name};
use crate::devices::{Kind, Setup};
use crate::project::Project;
use crate::ui::deed::Deed;
use crate::ui::pages;
use crate::ui::widgets::{choice, field, labelled, segments, warning};
use crate::ui::work::sentence;

/// The kinds of device that show pictures, as the project has them.
#[derive(Debug, Clone)]
pub struct Displays(Vec<Setup>);

impl Displays {
    pub fn of(project: &Project, chosen: usize) -> Self {
        let kinds = Kind::all().filter(|&kind| pages::shows_pictures(kind));
        Self(kinds.map(|kind| project.bare_setup(kind, chosen)).collect())
    }

    pub fn kinds(&self) -> Vec<Kind> {
        self.0.iter().map(Setup::kind).collect()
    }

    pub fn setup(&self, kind: Kind) -> &Setup {
        self.0.iter().find(|setup| setup.kind() == kind).unwrap_or(&self.0[0])
    }
}

pub struct Form {
    displays: Displays,
    name: String,
    kind: Kind,
    size: Size,
    depth: Depth,
}

#[derive(Debug, Clone)]
pub enum Message {
    Name(String),
    Kind(Kind),
    Size(Size),
    Depth(Depth),
}

impl Form {
    pub fn new(displays: Displays, kind: Kind, art: &Art) -> Self {
        let name = unique_name(
            &format!("Drawing {}", art.drawings.len() + 1),
            art.drawings.iter().map(|drawing| drawing.name.as_str()),
        );
        Self::suiting(displays, kind, name)
    }

    fn suiting(displays: Displays, kind: Kind, name: String) -> Self {
        let (kind, target) = (displays.setup(kind).kind(), displays.setup(kind).target());
        Self { displays, name, kind, size: target.screen, depth: target.depth }
    }

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Name(name) => self.name = name,
            Message::Kind(kind) => *self = Self::suiting(self.displays.clone(), kind, std::mem::take(&mut self.name)),
            Message::Size(size) => self.size = size,
            Message::Depth(depth) => self.depth = depth,
        }
    }

    pub fn deed(&self) -> Option<Deed> {
        Drawing::check_shape(self.size, 1, 1).ok()?;
        let name = Some(self.name.trim()).filter(|name| !name.is_empty())?;
        Some(Deed::AddDrawing(
            self.kind,
            Drawing::blank(name, self.size, self.depth).paced(self.displays.setup(self.kind).driver().frame_time()),
        ))
    }

    pub fn view(&self) -> Element<'_, Message> {
        column![
            labelled("Name", field("Name", self.name.as_str(), |name| Message::Name(name.to_owned()))),
            labelled("For", segments(&self.displays.kinds(), self.kind, Message::Kind)),
            labelled("Size", size_fields(self.size, Message::Size)),
            labelled("Colours", choice(Depth::ALL, Some(self.depth), Message::Depth)),
            Drawing::check_shape(self.size, 1, 1).err().map(|error| warning(sentence(error))),
        ]
        .spacing(10)
        .into()
    }
}
