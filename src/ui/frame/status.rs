//! The bar at the bottom: where the pointer is, what just happened, and what is wrong.

use iced::widget::{container, row};
use iced::{Center, Element, Fill};

use crate::art::Drawing;
use crate::devices::{Report, Severity, count};
use crate::ui::commands::{Command, Commands};
use crate::ui::editor::{Editor, Refusal};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, APART, Emphasis};
use crate::ui::widgets::{button, clipped, dim};

pub const HEIGHT: f32 = 26.0;

pub struct Figures {
    pointer: String,
    size: String,
    zoom: String,
}

impl Figures {
    pub fn of(editor: &Editor, drawing: &Drawing) -> Self {
        let pointer = editor.hovered().map(|(at, _)| format!("x {}  y {}", at.x, at.y)).unwrap_or_default();
        let selected =
            editor.selection().map(|selection| format!(", {} selected", selection.bounds().size)).unwrap_or_default();
        Self {
            pointer,
            size: format!("{}{selected}", drawing.size),
            zoom: format!("{:.0} %", editor.zoom(drawing) * 100.0),
        }
    }
}

pub fn view<'a, M: From<Command> + Clone + 'a>(
    figures: Option<Figures>,
    hint: String,
    notice: Option<&'a Result<String, Refusal>>,
    report: Option<&Report>,
    commands: Commands,
) -> Element<'a, M> {
    let words = match notice {
        Some(Ok(done)) => dim(done).color(theme::tones().text),
        Some(Err(Refusal(why))) => dim(why).color(theme::tones().warning),
        None => dim(hint),
    };
    let figures = figures
        .map(|figures| row![dim(figures.pointer).width(84), dim(figures.size), dim(figures.zoom)].spacing(APART));
    let bar =
        row![figures, clipped(words), report.map(|report| problems(report, commands))].spacing(APART).align_y(Center);
    container(bar).padding([0.0, APART]).width(Fill).center_y(HEIGHT).style(theme::filled(theme::tones().panel)).into()
}

fn problems<'a, M: From<Command> + Clone + 'a>(report: &Report, commands: Commands) -> Element<'a, M> {
    let (icon, colour, words) = match (report.of_severity(Severity::Error).count(), report.problems.len()) {
        (0, 0) => (Icon::CircleCheck, theme::tones().good, "No problems".to_owned()),
        (0, warnings) => (Icon::TriangleAlert, theme::tones().accent, count(warnings, "warning")),
        (_, all) => (Icon::CircleAlert, theme::tones().warning, count(all, "problem")),
    };
    let content = row![icon.sized(14).color(colour), dim(words)].spacing(6).align_y(Center);
    button(content)
        .padding([2, 6])
        .style(Emphasis::Quiet.style())
        .on_press_maybe(commands.message(Command::Problems))
        .into()
}
