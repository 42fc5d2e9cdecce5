//! Asking about each id or name that both the project and an imported file have given.

use iced::widget::{column, container, row};
use iced::{Center, Element, Fill};

use crate::formats::Foreign;
use crate::project::clashes::{Clash, Verdict};
use crate::ui::deed::Deed;
use crate::ui::theme::NEAR;
use crate::ui::widgets::{dim, name, scrolling, segments};
use crate::ui::work::capitalised;

const VERDICTS: [Verdict; 3] = [Verdict::KeepOwn, Verdict::Replace, Verdict::KeepBoth];
const ROW: f32 = 36.0;

pub struct Form {
    foreign: Foreign,
    verdicts: Vec<(Clash, Verdict)>,
    /// Files that are imported after this one, by their names.
    pub waiting: Vec<(String, Foreign)>,
}

/// For one clash, or for all.
#[derive(Debug, Clone)]
pub struct Message(Option<usize>, Verdict);

impl Form {
    pub fn new(foreign: Foreign, clashes: Vec<Clash>) -> Self {
        let mut form = Self {
            foreign,
            verdicts: clashes.into_iter().map(|it| (it, Verdict::KeepOwn)).collect(),
            waiting: Vec::new(),
        };
        form.update(Message(None, Verdict::KeepBoth));
        form
    }

    pub fn update(&mut self, Message(which, verdict): Message) {
        for (_, (clash, own)) in
            self.verdicts.iter_mut().enumerate().filter(|(index, _)| which.is_none_or(|it| it == *index))
        {
            *own = if verdict == Verdict::KeepBoth && !clash.can_move { Verdict::KeepOwn } else { verdict };
        }
    }

    pub fn deed(&self) -> Deed {
        Deed::Absorb(Box::new(self.foreign.clone()), self.verdicts.clone(), self.waiting.clone())
    }

    pub fn view(&self) -> Element<'_, Message> {
        let line = move |index: usize| {
            let (clash, verdict) = &self.verdicts[index];
            let choices =
                segments(&VERDICTS[..2 + usize::from(clash.can_move)], *verdict, move |it| Message(Some(index), it));
            let line = row![
                dim(capitalised(&clash.place)).width(160),
                name(&clash.own).width(Fill),
                name(&clash.imported).width(Fill),
                container(choices).width(250).id(format!("Clash of {}", clash.place)),
            ];
            line.spacing(NEAR).align_y(Center).height(ROW).into()
        };
        let all = container(segments(&VERDICTS, None, |verdict| Message(None, verdict))).width(250).id("All clashes");
        let head = row![dim("For all").width(160), dim("Mine").width(Fill), dim("Imported").width(Fill), all];
        let height = (self.verdicts.len() as f32 * ROW).min(10.0 * ROW);
        column![
            dim("Apps depend on these ids. With Keep both, the imported item gets a free one."),
            head.spacing(NEAR).align_y(Center),
            container(scrolling(column((0..self.verdicts.len()).map(line)))).height(height),
        ]
        .spacing(NEAR)
        .into()
    }
}
