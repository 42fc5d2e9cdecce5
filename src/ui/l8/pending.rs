//! How the project differs from the L8: what Send will do.

use iced::Element;
use iced::widget::{Column, column, text};

use crate::art::{Art, DrawingId};
use crate::devices::l8::export::{self, Manifest, Work};
use crate::devices::l8::{Held, Holdings, Setup};
use crate::devices::{Action, Change, count};
use crate::ui::icons::Icon;
use crate::ui::theme;
use crate::ui::widgets::{caption, dim, remark, shortened};

const MOST_LISTED: usize = 12;
const APP: &str = "app";

#[derive(Debug, Clone)]
pub struct Pending {
    pub manifest: Manifest,
    /// What is on the L8.
    pub held: Vec<Held>,
    changes: Vec<Change>,
    untouched: usize,
}

impl Pending {
    pub fn of(setup: &Setup, art: &Art, holdings: &Holdings) -> Self {
        let (manifest, _) = export::manifest(setup, art);
        let (changes, untouched) = holdings.compare(&manifest, false);
        Self { manifest, held: holdings.works(), changes, untouched }
    }

    fn action(&self, name: &str, is_app: bool) -> Option<Action> {
        self.changes
            .iter()
            .find(|change| change.name == name && (change.kind == APP) == is_app)
            .map(|change| change.action)
    }

    pub fn for_app(&self, name: &str) -> Option<Action> {
        self.action(name, true)
    }

    pub fn for_drawing(&self, id: DrawingId) -> Option<Action> {
        self.action(&self.manifest.library.iter().find(|piece| piece.drawing == id)?.name, false)
    }

    /// The name of the project's drawing that is just this.
    pub fn name_in_project(&self, work: &Work) -> Option<&str> {
        self.manifest.library.iter().find(|piece| piece.work == *work).map(|piece| piece.name.as_str())
    }

    fn due(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(|change| change.action != Action::Keep)
    }

    pub fn summary(&self) -> String {
        match self.due().count() {
            0 => "All is sent".to_owned(),
            due => format!("{} not sent yet", count(due, "change")),
        }
    }

    pub fn view<'a, M: 'a>(&'a self) -> Element<'a, M> {
        let line = |change: &Change| {
            let icon = match change.action {
                Action::Add => Icon::Plus,
                Action::Switch => Icon::ToggleRight,
                _ => Icon::RefreshCw,
            };
            remark(icon, theme::tones().accent, change.to_string())
        };
        let (due, verb) = (self.due().count(), |work: &Work| if work.film().is_some() { "Play" } else { "Show" });
        let lines = column![
            caption("Send will"),
            Column::with_children(self.due().take(MOST_LISTED).map(line)).spacing(6),
            (due > MOST_LISTED).then(|| dim(format!("and {} more", due - MOST_LISTED))),
            (due == 0).then(|| remark(Icon::Check, theme::tones().good, "Store nothing new")),
            self.manifest.show.as_ref().map(|piece| remark(
                Icon::Play,
                theme::tones().dim,
                format!("{} “{}”", verb(&piece.work), shortened(&piece.name, 24))
            )),
            (self.untouched > 0).then(|| remark(
                Icon::Equal,
                theme::tones().dim,
                format!("Leave {} alone", count(self.untouched, "other item"))
            )),
        ];
        lines.spacing(6).padding([theme::NEAR, 0.0]).into()
    }
}

/// How an item of the project stands on the L8.
pub fn standing<'a>(action: Option<Action>) -> text::Text<'a> {
    match action {
        Some(Action::Keep) => dim("Same"),
        Some(Action::Add) => dim("Not sent yet").color(theme::tones().accent),
        Some(_) => dim("Changed here").color(theme::tones().accent),
        None => dim(""),
    }
}
