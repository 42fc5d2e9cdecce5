//! Text in its roles, and the lines and panes that hold it.

use iced::widget::text::{IntoFragment, Wrapping};
use iced::widget::{Container, Scrollable, Text, column, container, row, scrollable, space, text};
use iced::{Center, Color, Element, Fill};

use crate::art::Drawing;
use crate::devices::count;
use crate::ui::icons::Icon;
use crate::ui::theme::{self, APART, CONTROL, NEAR};

pub fn heading<'a>(words: impl IntoFragment<'a>) -> Text<'a> {
    text(words).size(theme::HEADING).font(theme::STRONG)
}

pub fn strong<'a>(words: impl IntoFragment<'a>) -> Text<'a> {
    text(words).font(theme::STRONG)
}

pub fn dim<'a>(words: impl IntoFragment<'a>) -> Text<'a> {
    text(words).size(theme::SMALL).color(theme::tones().dim)
}

pub fn caption<'a>(words: &str) -> Text<'a> {
    text(words.to_uppercase())
        .size(theme::CAPTION)
        .font(theme::STRONG)
        .color(theme::tones().dim)
        .wrapping(Wrapping::None)
}

/// One line that takes the room there is, and is cut off where that ends.
pub fn clipped<'a, M: 'a>(words: Text<'a>) -> Container<'a, M> {
    container(words.wrapping(Wrapping::None)).width(Fill).clip(true)
}

/// A caption with controls at its right.
pub fn section<'a, M: 'a>(title: &str, controls: impl Into<Element<'a, M>>) -> Element<'a, M> {
    row![caption(title), space::horizontal(), controls.into()].align_y(Center).height(CONTROL).into()
}

/// A control with its label at the left, in a form.
pub fn labelled<'a, M: 'a>(label: impl IntoFragment<'a>, control: impl Into<Element<'a, M>>) -> Element<'a, M> {
    row![dim(label).width(88), control.into()].spacing(NEAR).align_y(Center).into()
}

/// A page's title and what it is for, with controls at its right.
pub fn page_title<'a, M: 'a>(title: &'a str, about: &'a str, controls: impl Into<Element<'a, M>>) -> Element<'a, M> {
    column![row![clipped(heading(title)), controls.into()].spacing(NEAR).align_y(Center), dim(about)].spacing(4).into()
}

/// A sentence behind an icon of some colour.
pub fn remark<'a, M: 'a>(icon: Icon, colour: Color, words: impl IntoFragment<'a>) -> Element<'a, M> {
    let words = text(words).size(theme::SMALL).wrapping(Wrapping::WordOrGlyph).width(Fill);
    row![container(icon.sized(14).color(colour)).padding([1, 0]), words].spacing(NEAR).into()
}

pub fn warning<'a, M: 'a>(words: impl IntoFragment<'a>) -> Element<'a, M> {
    remark(Icon::CircleAlert, theme::tones().warning, words)
}

pub fn card<'a, M: 'a>(content: impl Into<Element<'a, M>>) -> Container<'a, M> {
    container(content).padding(12).width(Fill).style(theme::rounded(theme::tones().panel))
}

/// What stands where a list has nothing in it.
pub fn empty<'a, M: 'a>(words: impl IntoFragment<'a>) -> Element<'a, M> {
    card(dim(words).center().width(Fill)).padding(APART).into()
}

pub fn across<'a, M: 'a>() -> Element<'a, M> {
    container(space()).width(Fill).height(1).style(theme::filled(theme::tones().line)).into()
}

pub fn upright<'a, M: 'a>() -> Element<'a, M> {
    container(space()).width(1).height(Fill).style(theme::filled(theme::tones().line)).into()
}

pub fn scrolling<'a, M: 'a>(content: impl Into<Element<'a, M>>) -> Scrollable<'a, M> {
    let bar = scrollable::Scrollbar::new().width(6).scroller_width(6).margin(2);
    scrollable(content).direction(scrollable::Direction::Vertical(bar)).style(theme::scroller)
}

/// The id of the part of a device's page that scrolls.
pub const PAGE: &str = "Page";

pub fn scroll_to_top<M>() -> iced::Task<M> {
    iced::widget::operation::snap_to(PAGE, scrollable::RelativeOffset::START)
}

/// A card with a title, and buttons at the right of that.
pub fn group<'a, M: 'a>(
    title: &'a str,
    buttons: impl Into<Element<'a, M>>,
    content: iced::widget::Column<'a, M>,
) -> Element<'a, M> {
    let title = row![container(strong(title)).width(Fill), buttons.into()].align_y(Center);
    card(column![title, content.spacing(NEAR)].spacing(NEAR)).into()
}

/// A picture in the middle, with what it shows below it.
pub fn captioned<'a, M: 'a>(picture: impl Into<Element<'a, M>>, words: impl IntoFragment<'a>) -> Element<'a, M> {
    column![picture.into(), dim(words).center()].spacing(4).width(Fill).align_x(Center).into()
}

pub fn in_threes<'a, M: 'a>(cards: impl Iterator<Item = Element<'a, M>>) -> Element<'a, M> {
    iced::widget::grid(cards).columns(3).height(iced::Shrink).spacing(NEAR).into()
}

/// How long a drawing is, or how large if it is still.
pub fn extent(drawing: &Drawing) -> String {
    if drawing.is_animated() {
        count(drawing.frames.len(), "frame")
    } else {
        format!("{}×{}", drawing.size.width, drawing.size.height)
    }
}
