//! How the project differs from the L8: what Send will do.

use iced::Element;
use iced::widget::{Column, column, text};

use crate::art::{Art, DrawingId};
use crate::devices::l8::export::{self, Manifest, Work};
use crate::devices::l8::protocol::{MAX_ITEMS, MAX_STEPS, Shelf};
use crate::devices::l8::{Held, Holdings, Setup};
use crate::devices::{Action, Change, Meter, Outcome, count};
use crate::ui::icons::Icon;
use crate::ui::theme;
use crate::ui::widgets::{caption, dim, remark, shortened};
use crate::ui::work::sentence;

const APP: &str = "app";

#[derive(Debug, Clone)]
pub struct Pending {
    pub manifest: Manifest,
    /// What is on the L8.
    pub held: Vec<Held>,
    /// Of all that the L8 holds, whoever stored it.
    pub meters: Vec<Meter>,
    changes: Vec<Change>,
    untouched: usize,
    cautions: Vec<String>,
}

impl Pending {
    pub fn of(setup: &Setup, art: &Art, holdings: &Holdings) -> Self {
        let (manifest, report) = export::manifest(setup, art);
        let shelves = [
            (Shelf::L8ies, "Stills (L8ies)"),
            (Shelf::Animations, "Animations"),
            (Shelf::Frames, "Frames"),
            (Shelf::Apps, "Apps"),
        ];
        let held = shelves.map(|(shelf, name)| Meter {
            name: format!("{name} on the L8"),
            used: holdings.inventory.count(shelf),
            limit: MAX_ITEMS,
        });
        let meters =
            held.into_iter().chain(report.meters.into_iter().filter(|meter| meter.limit == MAX_STEPS)).collect();
        let (Outcome { changes, untouched, warnings, .. }, at_risk) = holdings.forecast(&manifest, false);
        let at_risk = at_risk.iter().map(|name| format!("Delete “{}” only if room runs out", shortened(name, 24)));
        let cautions = warnings.iter().map(sentence).chain(at_risk).collect();
        Self { manifest, held: holdings.works(), meters, changes, untouched, cautions }
    }

    pub fn for_app(&self, name: &str) -> Option<Action> {
        self.changes.iter().find(|change| change.name == name && change.kind == APP).map(|change| change.action)
    }

    /// The changes begin with one for each piece of the library.
    pub fn for_drawing(&self, id: DrawingId) -> Option<Action> {
        let mut pieces = self.manifest.library.iter().zip(&self.changes);
        pieces.find(|(piece, _)| piece.drawing == id).map(|(_, change)| change.action)
    }

    /// The name of the project's drawing that is just this.
    pub fn name_in_project(&self, work: &Work) -> Option<&str> {
        self.manifest.library.iter().find(|piece| piece.work == *work).map(|piece| piece.name.as_str())
    }

    /// The deletions first, so that they are in sight however long the list is.
    fn due(&self) -> impl Iterator<Item = &Change> {
        let with = |wanted: fn(Action) -> bool| self.changes.iter().filter(move |change| wanted(change.action));
        with(|action| action == Action::Remove).chain(with(|action| !matches!(action, Action::Remove | Action::Keep)))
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
                Action::Remove => Icon::Trash2,
                _ => Icon::RefreshCw,
            };
            remark(icon, theme::tones().accent, change.to_string())
        };
        let (due, verb) = (self.due().count(), |work: &Work| if work.film().is_some() { "Play" } else { "Show" });
        let lines = column![
            caption("Send will"),
            Column::with_children(self.due().map(line)).spacing(6),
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
        let caution = |words: &String| remark(Icon::TriangleAlert, theme::tones().accent, words.clone());
        lines.extend(self.cautions.iter().map(caution)).spacing(6).padding([theme::NEAR, 0.0]).into()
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
