//! The L8's readings as they come, its thresholds and what it is.

use std::collections::{BTreeMap, VecDeque};

use iced::widget::{Column, column, row, space, text};
use iced::{Center, Element, Fill};

use super::{Errand, Scene};
use crate::devices::l8::protocol::{Request, Sensor, Thresholds};
use crate::devices::l8::{Fact, Status};
use crate::ui::theme::{Emphasis, NEAR};
use crate::ui::widgets::{
    Plot, action, card, clipped, dim, empty, group, labelled, number, page_title, strong, warning,
};

#[derive(Debug, Clone)]
pub struct Message(Sensor, Thresholds);

#[derive(Default)]
pub struct State {
    history: BTreeMap<&'static str, VecDeque<f64>>,
    typed: BTreeMap<Sensor, Thresholds>,
}

impl State {
    pub fn update(&mut self, Message(sensor, thresholds): Message) {
        self.typed.insert(sensor, thresholds);
    }

    pub fn record(&mut self, status: &Status) {
        for Fact { key, value, .. } in status.measures() {
            let amounts = self.history.entry(key).or_default();
            amounts.extend(value.and_then(|value| value.amount()));
            amounts.drain(..amounts.len().saturating_sub(Plot::POINTS));
        }
    }

    pub(super) fn view<'a>(&'a self, scene: Scene<'a>) -> Column<'a, super::Message> {
        let title = page_title("Sensors", "Read about twice a second while this tab is open.", space());
        let Some(status) = scene.remote.status() else { return column![title, empty("Not connected.")] };
        let measure = |fact: Fact| {
            let plot = self.history.get(fact.key).map(Plot);
            card(column![dim(fact.label), strong(fact.to_string()), plot].spacing(2)).padding(NEAR).width(154).into()
        };
        let facts =
            |facts: Vec<Fact>| {
                column(facts.into_iter().map(|fact| {
                    row![dim(fact.label).width(100), clipped(text(fact.to_string()))].align_y(Center).into()
                }))
            };
        let traces: Column<_> = match status.traces.as_slice() {
            [] => column![dim("The L8 noted nothing when it started.")],
            traces => column(traces.iter().map(|trace| warning(trace.to_string()))),
        };
        let thresholds = status.thresholds().into_iter().map(|(sensor, set)| self.thresholds(scene, sensor, set));
        column![
            title,
            row(status.measures().into_iter().map(measure)).spacing(NEAR).wrap(),
            group("State", space(), facts(status.states())),
            group(
                "Thresholds",
                space(),
                column![dim("The raw readings that count as 0 % and 100 %.")].extend(thresholds)
            ),
            group("This L8", space(), facts(status.identity())),
            group("Start-up messages", space(), traces),
        ]
        .width(Fill)
    }

    fn thresholds<'a>(&self, scene: Scene<'a>, sensor: Sensor, set: Thresholds) -> Element<'a, super::Message> {
        let typed = self.typed.get(&sensor).copied().unwrap_or(set);
        let side = |name: &str, value: u16, with: fn(Thresholds, u16) -> Thresholds| {
            let changed = move |value| super::Message::Sensors(Message(sensor, with(typed, value)));
            number(format!("{sensor} {name}"), value, 0..=u16::MAX, changed).width(68)
        };
        let errand =
            (typed != set && typed.min < typed.max).then_some(Errand::Set(Request::SetThresholds(sensor, typed)));
        let fields = row![
            side("from", typed.min, |range, min| Thresholds { min, ..range }),
            dim("to"),
            side("to", typed.max, |range, max| Thresholds { max, ..range }),
            action(None, "Set", Emphasis::Normal, scene.run(errand)),
            (typed.min >= typed.max).then(|| warning("The first must be lower.")),
        ];
        labelled(sensor.to_string(), fields.spacing(NEAR).align_y(Center))
    }
}
