//! The list of a drawing's layers.

use iced::widget::{column, container, row, text};
use iced::{Center, Element};

use super::Editor;
use crate::art::{Drawing, Layer};
use crate::project::Document;
use crate::ui::commands::{Action, Commands};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, CONTROL, Emphasis};
use crate::ui::widgets::{clipped, field, icon_button, list_row, section};

#[derive(Debug, Clone)]
pub enum Message {
    Choose(usize),
    Rename(usize, String),
    ToggleHidden(usize),
    ToggleLocked(usize),
}

impl Editor {
    pub(super) fn update_layers(&mut self, message: Message, document: &mut Document) {
        let mut toggle = |label, index: usize, change: fn(&mut Layer)| {
            self.edit(document, label, |drawing| drawing.layers.get_mut(index).map(change));
        };
        match message {
            Message::ToggleHidden(index) => toggle("Show or hide layer", index, |layer| layer.hidden ^= true),
            Message::ToggleLocked(index) => toggle("Lock or unlock layer", index, |layer| layer.locked ^= true),
            Message::Choose(index) => self.at.layer = index,
            Message::Rename(index, name) => document.retype("Rename layer", index, |project| {
                if let Some(layer) =
                    project.art.drawing_mut(self.drawing).and_then(|drawing| drawing.layers.get_mut(index))
                {
                    layer.name = name;
                }
            }),
        }
    }
}

pub(super) fn view<'a>(drawing: &'a Drawing, chosen: usize, commands: Commands) -> Element<'a, super::Message> {
    let actions = [Action::RaiseLayer, Action::LowerLayer, Action::MergeDown, Action::DeleteLayer, Action::AddLayer];
    let rows = drawing.layers.iter().enumerate().rev().map(|(index, layer)| entry(layer, index, index == chosen));
    column![
        section("Layers", row(actions.map(|action| commands.button(action)))),
        Element::from(column(rows).spacing(2)).map(super::Message::Layers)
    ]
    .spacing(2)
    .into()
}

fn entry(layer: &Layer, index: usize, chosen: bool) -> Element<'_, Message> {
    let toggle = |on: bool, [off_look, on_look]: [(Icon, &str); 2], message| {
        let (icon, verb) = if on { on_look } else { off_look };
        icon_button(icon, format!("{verb} {}", layer.name), Emphasis::lit_if(on), Some(message))
    };
    let name: Element<Message> = if chosen {
        let rename =
            move |name: &str| (!name.trim().is_empty()).then(|| Message::Rename(index, name.trim().to_owned()));
        field("Layer name", &layer.name, rename).replacing().into()
    } else {
        let colour = if layer.hidden { theme::tones().dim } else { theme::tones().text };
        list_row(clipped(text(&layer.name).color(colour)), false, Some(Message::Choose(index))).height(CONTROL).into()
    };
    let eye = toggle(layer.hidden, [(Icon::Eye, "Hide"), (Icon::EyeOff, "Show")], Message::ToggleHidden(index));
    let padlock =
        toggle(layer.locked, [(Icon::LockOpen, "Lock"), (Icon::Lock, "Unlock")], Message::ToggleLocked(index));
    let background = if chosen { theme::tones().raised } else { theme::tones().panel };
    container(row![eye, name, padlock].spacing(2).align_y(Center)).padding(1).style(theme::rounded(background)).into()
}
