//! The layers' names, eyes and padlocks, at the left of the grid.

use iced::widget::{column, container, mouse_area, row};
use iced::{Bottom, Center, Element, Fill};

use super::metrics::Metrics;
use crate::art::{Drawing, Layer, LayerKind, Opacity};
use crate::ui::commands::{Action, Command, Commands};
use crate::ui::editor::layers::{Message, NAME_FIELD};
use crate::ui::editor::{Editor, Message as Outer};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, Emphasis};
use crate::ui::widgets::{Names, checked, dim, list_row, square, tip};

const WIDTH: f32 = 184.0;
const BUTTON: f32 = 20.0;

impl Editor {
    pub(super) fn names_view<'a>(
        &self,
        drawing: &'a Drawing,
        metrics: &Metrics,
        commands: Commands,
    ) -> Element<'a, Outer> {
        use Action::{AddLayer, AddTextLayer, DeleteLayer, DuplicateLayer, LowerLayer, MergeDown, RaiseLayer};
        let button = |action| {
            let command = Command::from(action);
            commands.styled(command, command.about().icon.unwrap_or(Icon::Circle), Emphasis::Quiet, 25.0)
        };
        let buttons =
            row([AddLayer, AddTextLayer, DuplicateLayer, RaiseLayer, LowerLayer, MergeDown, DeleteLayer].map(button));
        let names = Names::of(drawing.layers.iter().map(|layer| &layer.name));
        let rows = metrics.layers_in_sight().rev().map(|index| {
            let own = container(self.layer_row(&drawing.layers[index], index, &names)).center_y(metrics.row);
            mouse_area(own).on_right_press(Message::Menu(index)).into()
        });
        let rows = mouse_area(Element::from(column(rows).height(Fill)).map(Outer::Layers));
        column![
            container(buttons).height(metrics.header).align_y(Bottom).padding([2, 0]),
            rows.on_scroll(|delta| Outer::Timeline(super::Message::Wheel(delta)))
        ]
        .padding([0, 4])
        .width(WIDTH)
        .into()
    }

    fn layer_row<'a>(&self, layer: &'a Layer, index: usize, names: &Names) -> Element<'a, Message> {
        let toggle = |on: bool, [off_look, on_look]: [(Icon, &str); 2], message| {
            let (icon, verb) = if on { on_look } else { off_look };
            let words = format!("{verb} {}", layer.name);
            tip(container(square(icon, Emphasis::lit_if(on), BUTTON, Some(message))).id(words.clone()), words)
        };
        let name: Element<Message> = if self.renaming == Some(index) {
            let rename = move |name: &str| match name.trim() {
                "" => Err("A layer needs a name.".to_owned()),
                name => Ok(Message::Rename(index, name.to_owned())),
            };
            checked(NAME_FIELD, &layer.name, rename).on_leave(Message::EndRenaming).low().into()
        } else {
            let colour = match index == self.at.layer {
                true => theme::tones().accent,
                false if layer.hidden => theme::tones().dim,
                false => theme::tones().text,
            };
            let detail = match layer.kind {
                _ if layer.opacity != Opacity::FULL => Some(format!("{} %", layer.opacity.percent())),
                LayerKind::Text(_) => Some("text".to_owned()),
                LayerKind::Static => Some("static".to_owned()),
                LayerKind::Plain => None,
            };
            let label =
                row![names.label(&layer.name).color(colour), detail.map(|detail| dim(detail).size(theme::CAPTION))];
            let label = mouse_area(label.spacing(4).align_y(Center))
                .on_press(Message::Choose(index))
                .on_double_click(Message::BeginRenaming(index));
            list_row(label, self.timeline.block.layers.contains(&index), Some(Message::Choose(index)))
                .padding([0, 4])
                .height(BUTTON)
                .into()
        };
        let eye = toggle(layer.hidden, [(Icon::Eye, "Hide"), (Icon::EyeOff, "Show")], Message::ToggleHidden(index));
        let padlock =
            toggle(layer.locked, [(Icon::LockOpen, "Lock"), (Icon::Lock, "Unlock")], Message::ToggleLocked(index));
        row![eye, padlock, name].align_y(Center).into()
    }
}
