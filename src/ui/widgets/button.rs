//! iced's button, made so that the keyboard reaches it.

use iced::widget::button::{Status, Style};
use iced::{Element, Length, Padding, Theme};

use super::focus::Reachable;

pub struct Button<'a, M> {
    button: iced::widget::Button<'a, M>,
    chosen: bool,
}

pub fn button<'a, M>(content: impl Into<Element<'a, M>>) -> Button<'a, M> {
    Button { button: iced::widget::button(content), chosen: false }
}

impl<'a, M> Button<'a, M> {
    pub fn width(self, width: impl Into<Length>) -> Self {
        Self { button: self.button.width(width), ..self }
    }

    pub fn height(self, height: impl Into<Length>) -> Self {
        Self { button: self.button.height(height), ..self }
    }

    pub fn padding(self, padding: impl Into<Padding>) -> Self {
        Self { button: self.button.padding(padding), ..self }
    }

    pub fn style(self, style: impl Fn(&Theme, Status) -> Style + 'a) -> Self {
        Self { button: self.button.style(style), ..self }
    }

    /// The chosen one of a list, which is scrolled into sight when it becomes that.
    pub fn chosen(self, chosen: bool) -> Self {
        Self { chosen, ..self }
    }

    pub fn on_press(self, message: M) -> Self {
        Self { button: self.button.on_press(message), ..self }
    }

    pub fn on_press_maybe(self, message: Option<M>) -> Self {
        Self { button: self.button.on_press_maybe(message), ..self }
    }
}

impl<'a, M: Clone + 'a> From<Button<'a, M>> for Element<'a, M> {
    fn from(button: Button<'a, M>) -> Self {
        Self::new(Reachable::new(button.button.into()).chosen(button.chosen))
    }
}
