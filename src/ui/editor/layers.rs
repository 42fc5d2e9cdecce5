//! The list of a drawing's layers.

use iced::widget::{column, container, mouse_area, row};
use iced::{Center, Element};

use super::Editor;
use crate::art::{Drawing, Layer};
use crate::project::Document;
use crate::ui::commands::{Action, Commands};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, CONTROL, Emphasis};
use crate::ui::widgets::{Names, checked, icon_button, list_row, section};

#[derive(Debug, Clone)]
pub enum Message {
    Choose(usize),
    BeginRenaming(usize),
    Rename(usize, String),
    EndRenaming,
    ToggleHidden(usize),
    ToggleLocked(usize),
}

const NAME_FIELD: &str = "Layer name";

impl Editor {
    pub(super) fn rename_layer(&mut self, layer: usize) {
        (self.at.layer, self.renaming, self.wants_keys) = (layer, Some(layer), Some(NAME_FIELD));
    }

    pub(super) fn update_layers(&mut self, message: Message, document: &mut Document) {
        let mut toggle = |label, index: usize, change: fn(&mut Layer)| {
            self.edit(document, label, |drawing| drawing.layers.get_mut(index).map(change));
        };
        match message {
            Message::ToggleHidden(index) => toggle("Show or hide layer", index, |layer| layer.hidden ^= true),
            Message::ToggleLocked(index) => toggle("Lock or unlock layer", index, |layer| layer.locked ^= true),
            Message::Choose(index) => self.at.layer = index,
            Message::BeginRenaming(index) => self.rename_layer(index),
            Message::EndRenaming => self.renaming = None,
            Message::Rename(index, name) => document.retype("Rename layer", index, |project| {
                if let Some(layer) =
                    project.art.drawing_mut(self.drawing).and_then(|drawing| drawing.layers.get_mut(index))
                {
                    layer.name = name;
                }
            }),
        }
    }

    pub(super) fn layers_view<'a>(&self, drawing: &'a Drawing, commands: Commands) -> Element<'a, super::Message> {
        let actions =
            [Action::RaiseLayer, Action::LowerLayer, Action::MergeDown, Action::DeleteLayer, Action::AddLayer];
        let names = Names::of(drawing.layers.iter().map(|layer| &layer.name));
        let rows = drawing.layers.iter().enumerate().rev().map(|(index, layer)| self.layer_row(layer, index, &names));
        column![
            section("Layers", row(actions.map(|action| commands.button(action)))),
            Element::from(column(rows).spacing(2)).map(super::Message::Layers)
        ]
        .spacing(2)
        .into()
    }

    fn layer_row<'a>(&self, layer: &'a Layer, index: usize, names: &Names) -> Element<'a, Message> {
        let toggle = |on: bool, [off_look, on_look]: [(Icon, &str); 2], message| {
            let (icon, verb) = if on { on_look } else { off_look };
            icon_button(icon, format!("{verb} {}", layer.name), Emphasis::lit_if(on), Some(message))
        };
        let chosen = index == self.at.layer;
        let name: Element<Message> = if self.renaming == Some(index) {
            let rename = move |name: &str| match name.trim() {
                "" => Err("A layer needs a name.".to_owned()),
                name => Ok(Message::Rename(index, name.to_owned())),
            };
            checked(NAME_FIELD, &layer.name, rename).on_leave(Message::EndRenaming).into()
        } else {
            let colour = if layer.hidden { theme::tones().dim } else { theme::tones().text };
            let label = container(names.label(&layer.name).color(colour)).center_y(CONTROL);
            let label =
                mouse_area(label).on_press(Message::Choose(index)).on_double_click(Message::BeginRenaming(index));
            list_row(label, chosen, Some(Message::Choose(index))).height(CONTROL).into()
        };
        let eye = toggle(layer.hidden, [(Icon::Eye, "Hide"), (Icon::EyeOff, "Show")], Message::ToggleHidden(index));
        let padlock =
            toggle(layer.locked, [(Icon::LockOpen, "Lock"), (Icon::Lock, "Unlock")], Message::ToggleLocked(index));
        let background = if chosen { theme::tones().raised } else { theme::tones().panel };
        container(row![eye, name, padlock].spacing(2).align_y(Center))
            .padding(1)
            .style(theme::rounded(background))
            .into()
    }
}
