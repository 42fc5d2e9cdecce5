//! Buttons, switches, choices and meters in the theme's style.

use std::ops::RangeInclusive;
use std::time::Duration;

use iced::widget::text::{IntoFragment, Wrapping};
use iced::widget::{center, column, container, mouse_area, progress_bar, row, space, text, toggler, tooltip};
use iced::{Center, Element, Fill, mouse};

use super::{Button, Names, button, clipped, dim, reachable, steppable};
use crate::art::Rgba;
use crate::devices::Meter;
use crate::ui::icons::{Icon, Symbol};
use crate::ui::theme::{self, CONTROL, Emphasis, NEAR};

/// The ratio of contrast below which a swatch needs an outline to stand out from the panel.
const FAINT: f32 = 1.6;
const TIP_DELAY: Duration = Duration::from_millis(450);

pub fn tip<'a, M: 'a>(content: impl Into<Element<'a, M>>, words: impl IntoFragment<'a>) -> Element<'a, M> {
    let words = container(text(words).size(theme::SMALL).wrapping(Wrapping::WordOrGlyph))
        .padding([4, 8])
        .max_width(320)
        .style(theme::tooltip);
    tooltip(content, words, tooltip::Position::Bottom).delay(TIP_DELAY).gap(2).into()
}

pub fn square<'a, M: Clone + 'a>(icon: Icon, emphasis: Emphasis, side: f32, message: Option<M>) -> Button<'a, M> {
    button(center(icon.sized(theme::ICON)))
        .width(side)
        .height(side)
        .padding(0)
        .style(emphasis.style())
        .on_press_maybe(message)
}

/// A button with only an icon. Its name is its tooltip, and its id.
pub fn icon_button<'a, M: Clone + 'a>(
    icon: Icon,
    name: impl Into<String>,
    emphasis: Emphasis,
    message: Option<M>,
) -> Element<'a, M> {
    let name = name.into();
    tip(container(square(icon, emphasis, CONTROL, message)).id(name.clone()), name)
}

pub fn action<'a, M: Clone + 'a>(
    icon: Option<Icon>,
    label: impl IntoFragment<'a>,
    emphasis: Emphasis,
    message: Option<M>,
) -> Button<'a, M> {
    let font = if matches!(emphasis, Emphasis::Primary | Emphasis::Danger) { theme::STRONG } else { theme::REGULAR };
    let content = row![icon.map(|icon| icon.sized(14)), text(label).font(font).wrapping(Wrapping::None)];
    button(content.spacing(6).align_y(Center).height(Fill))
        .height(CONTROL)
        .padding([0, 12])
        .style(emphasis.style())
        .on_press_maybe(message)
}

/// A button that bears one of a list of names.
pub fn named_action<'a, M: Clone + 'a>(
    icon: Icon,
    names: &Names,
    name: &str,
    emphasis: Emphasis,
    message: M,
) -> Element<'a, M> {
    let label = container(names.label(name).width(iced::Shrink)).max_width(160);
    button(row![icon.sized(14), label].spacing(6).align_y(Center).height(Fill))
        .height(CONTROL)
        .padding([0, 12])
        .style(emphasis.style())
        .on_press(message)
        .into()
}

/// A button as wide as its list, around any content.
pub fn list_row<'a, M: Clone + 'a>(
    content: impl Into<Element<'a, M>>,
    chosen: bool,
    message: Option<M>,
) -> Button<'a, M> {
    let content = container(content).center_y(Fill);
    button(content)
        .width(Fill)
        .height(CONTROL + 4.0)
        .padding([0, 8])
        .chosen(chosen)
        .style(Emphasis::chosen_if(chosen).style())
        .on_press_maybe(message)
}

/// With no message, it cannot be switched. The label can be clicked too.
pub fn switch<'a, M: Clone + 'a>(label: &'a str, on: bool, message: Option<M>) -> Element<'a, M> {
    let colour = if message.is_some() { theme::tones().text } else { theme::tones().faint };
    let knob = toggler(on)
        .size(16)
        .style(theme::switch)
        .on_toggle_maybe(message.clone().map(|message| move |_| message.clone()));
    let knob = reachable(knob);
    if label.is_empty() {
        return knob;
    }
    let mut label = mouse_area(text(label).color(colour).wrapping(Wrapping::None));
    if let Some(message) = message {
        label = label.on_press(message).interaction(mouse::Interaction::Pointer);
    }
    row![knob, label].spacing(NEAR).align_y(Center).into()
}

/// A few choices side by side.
pub fn segments<'a, T: ToString + PartialEq + Copy, M: Clone + 'a>(
    options: &[T],
    chosen: impl Into<Option<T>>,
    on_choice: impl Fn(T) -> M,
) -> Element<'a, M> {
    let chosen = chosen.into();
    let segment = |&option: &T| {
        let emphasis = Emphasis::lit_if(Some(option) == chosen);
        action(None, option.to_string(), emphasis, Some(on_choice(option))).height(CONTROL - 4.0).padding([0, 9]).into()
    };
    container(row(options.iter().map(segment)).spacing(2))
        .padding(2)
        .style(|_| container::Style::default().border(theme::outline(theme::tones().line, 1.0)))
        .into()
}

/// The titles of a page's tabs, the open one underlined.
pub fn tabs<'a, T: PartialEq + Copy, M: Clone + 'a>(
    tabs: impl IntoIterator<Item = (T, String)>,
    open: T,
    on_choice: impl Fn(T) -> M,
) -> Element<'a, M> {
    let tab = |(tab, title): (T, String)| {
        let (words, line) = if tab == open {
            (theme::tones().text, theme::tones().accent)
        } else {
            (theme::tones().dim, theme::tones().panel)
        };
        let (id, title) = (
            format!("{title} tab"),
            button(text(title).color(words)).padding([7, 8]).style(Emphasis::Quiet.style()).on_press(on_choice(tab)),
        );
        column![container(title).id(id), container(space()).width(Fill).height(2).style(theme::filled(line))]
            .spacing(3)
            .width(iced::Shrink)
            .into()
    };
    container(row(tabs.into_iter().map(tab)))
        .padding(iced::padding::top(4).left(16))
        .width(Fill)
        .style(theme::filled(theme::tones().panel))
        .into()
}

/// A slider with its value beside it.
pub fn level<'a, M: Clone + 'a>(
    range: RangeInclusive<u8>,
    value: u8,
    on_change: impl Fn(u8) -> M + 'a,
) -> Element<'a, M> {
    let (on_change, stride) = (std::rc::Rc::new(on_change), 1 + range.len() as isize / 64);
    let (slide, (least, most)) = (on_change.clone(), (isize::from(*range.start()), isize::from(*range.end())));
    let step = move |step: isize| Some(on_change((isize::from(value) + step * stride).clamp(least, most) as u8));
    row![steppable(super::slide::slide(range, value, slide), step), dim(value).width(24).align_x(iced::Right)]
        .spacing(NEAR)
        .align_y(Center)
        .into()
}

/// With commas between the thousands, from five digits on.
fn grouped(number: usize) -> String {
    let mut digits = number.to_string();
    if number >= 10_000 {
        (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    }
    digits
}

pub fn meter<'a, M: 'a>(meter: &Meter) -> Element<'a, M> {
    let share = meter.used as f32 / meter.limit.max(1) as f32;
    let colour = match share {
        ..0.85 => theme::tones().good,
        ..=1.0 => theme::tones().accent,
        _ => theme::tones().warning,
    };
    let figures = text(format!("{} of {}", grouped(meter.used), grouped(meter.limit)))
        .size(theme::SMALL)
        .wrapping(Wrapping::None);
    let bar =
        progress_bar(0.0..=1.0, if meter.used == 0 { 0.0 } else { share.max(0.02) }).girth(4).style(theme::bar(colour));
    column![row![clipped(dim(meter.name.clone())), figures], bar].spacing(4).into()
}

/// A patch of a colour. Transparent is struck through.
pub fn swatch<'a, M: 'a>(colour: Rgba, side: f32, marked: bool) -> container::Container<'a, M> {
    let (brightness, panel) =
        (theme::colour(colour.on_black()).relative_luminance(), theme::tones().panel.relative_luminance());
    let faint = (brightness.max(panel) + 0.05) / (brightness.min(panel) + 0.05) < FAINT;
    let border = match (marked, faint) {
        (true, _) => theme::outline(theme::tones().text, 2.0),
        (false, true) => theme::outline(theme::tones().faint, 1.0),
        (false, false) => theme::outline(theme::tones().faint, 0.0),
    };
    let content: Element<M> =
        if colour.is_clear() { Icon::Slash.sized(14).color(theme::tones().dim).into() } else { space().into() };
    container(content)
        .center(side)
        .style(move |_| container::background(theme::colour(colour.on_black())).border(border.rounded(4)))
}

/// A button for each of the symbols.
pub fn symbols<'a, M: Clone + 'a>(chosen: Option<Symbol>, on_choice: impl Fn(Symbol) -> M) -> Element<'a, M> {
    let offer = |symbol: Symbol| {
        icon_button(symbol.icon, symbol.name, Emphasis::lit_if(chosen == Some(symbol)), Some(on_choice(symbol)))
    };
    row(Symbol::ALL.map(offer)).spacing(2).wrap().into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn long_figures_are_grouped() {
        let figures = [0, 8192, 10_000, 338_621, 3_145_728].map(super::grouped);
        assert_eq!(figures, ["0", "8192", "10,000", "338,621", "3,145,728"]);
    }
}
