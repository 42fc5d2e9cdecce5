//! What all dialogs look like.

use iced::widget::text::{IntoFragment, Wrapping};
use iced::widget::{Column, Row, Text, center, column, container, opaque, row};
use iced::{Center, Element, Fill};

use crate::art::{Drawing, Size};
use crate::ui::theme::{self, APART, NEAR};
use crate::ui::widgets::{Button, dim, heading, number, scrolling};

/// The room for a dialog's preview.
pub const PREVIEW: Size = Size::new(288, 224);

/// Of a dialog's content, so that its buttons are in sight in the smallest window.
const MOST_HEIGHT: f32 = 550.0;

pub struct Sheet<'a, M> {
    title: Text<'a>,
    content: Element<'a, M>,
    buttons: Row<'a, M>,
    width: f32,
}

impl<'a, M: Clone + 'a> Sheet<'a, M> {
    pub fn new(title: impl IntoFragment<'a>, content: impl Into<Element<'a, M>>) -> Self {
        Self { title: heading(title), content: content.into(), buttons: Row::new().spacing(NEAR), width: 460.0 }
    }

    pub fn wide(self) -> Self {
        self.width(740.0)
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    pub fn button(self, button: Button<'a, M>) -> Self {
        Self { buttons: self.buttons.push(button), ..self }
    }
}

impl<'a, M: 'a> From<Sheet<'a, M>> for Element<'a, M> {
    fn from(sheet: Sheet<'a, M>) -> Self {
        let body = container(scrolling(sheet.content).spacing(NEAR)).max_height(MOST_HEIGHT);
        let content =
            column![sheet.title.wrapping(Wrapping::WordOrGlyph), body, container(sheet.buttons).align_right(Fill)]
                .spacing(APART);
        opaque(center(container(content).padding(20).width(sheet.width).style(theme::floating)).style(theme::scrim))
    }
}

/// Controls at the left; at the right a preview, with words below it.
pub fn with_preview<'a, M: 'a>(
    controls: Column<'a, M>,
    preview: impl Into<Element<'a, M>>,
    words: impl IntoIterator<Item = Element<'a, M>>,
) -> Element<'a, M> {
    let (width, height) = (PREVIEW.width as f32 + APART, PREVIEW.height as f32 + APART);
    let preview = container(preview).center_x(width).center_y(height).style(theme::rounded(theme::tones().background));
    // The words have their room whether or not there are any, so that the dialog does not jump.
    let words = scrolling(Column::with_children(words).spacing(4)).spacing(2).height(72);
    row![controls.spacing(10).width(Fill), column![preview, words].spacing(NEAR).width(width)].spacing(APART).into()
}

pub fn size_fields<'a, M: Clone + 'a>(size: Size, on_change: impl Fn(Size) -> M + Copy + 'a) -> Element<'a, M> {
    let width = number("Width", size.width, 1..=Drawing::MAX_SIDE, move |width| on_change(Size { width, ..size }));
    let height = number("Height", size.height, 1..=Drawing::MAX_SIDE, move |height| on_change(Size { height, ..size }));
    row![width, dim("×"), height, dim("pixels")].spacing(NEAR).align_y(Center).into()
}
