//! iced's button and pick list, made so that the keyboard reaches them.

use std::rc::Rc;

use iced::widget::{button::Status, button::Style, pick_list, text};
use iced::{Element, Length, Padding, Pixels, Theme};

use super::{reachable, steppable};
use crate::ui::icons::{self, Icon};
use crate::ui::theme;

pub struct Button<'a, M>(iced::widget::Button<'a, M>);

pub fn button<'a, M>(content: impl Into<Element<'a, M>>) -> Button<'a, M> {
    Button(iced::widget::button(content))
}

impl<'a, M> Button<'a, M> {
    pub fn width(self, width: impl Into<Length>) -> Self {
        Self(self.0.width(width))
    }

    pub fn height(self, height: impl Into<Length>) -> Self {
        Self(self.0.height(height))
    }

    pub fn padding(self, padding: impl Into<Padding>) -> Self {
        Self(self.0.padding(padding))
    }

    pub fn style(self, style: impl Fn(&Theme, Status) -> Style + 'a) -> Self {
        Self(self.0.style(style))
    }

    pub fn on_press(self, message: M) -> Self {
        Self(self.0.on_press(message))
    }

    pub fn on_press_maybe(self, message: Option<M>) -> Self {
        Self(self.0.on_press_maybe(message))
    }
}

impl<'a, M: Clone + 'a> From<Button<'a, M>> for Element<'a, M> {
    fn from(button: Button<'a, M>) -> Self {
        reachable(button.0)
    }
}

/// A list that drops down.
pub struct Choice<'a, T: ToString + PartialEq + Clone, M> {
    list: pick_list::PickList<'a, T, Vec<T>, T, M>,
    /// The options before and after the chosen one; with none chosen, the last and the first.
    neighbours: [Option<T>; 2],
    on_choice: Rc<dyn Fn(T) -> M + 'a>,
}

pub fn choice<'a, T: ToString + PartialEq + Clone + 'a, M: Clone + 'a>(
    options: impl Into<Vec<T>>,
    chosen: Option<T>,
    on_choice: impl Fn(T) -> M + 'a,
) -> Choice<'a, T, M> {
    let arrow = pick_list::Icon {
        font: icons::FONT,
        code_point: Icon::ChevronDown.glyph(),
        size: Some(14.into()),
        line_height: 1.0.into(),
        shaping: text::Shaping::Basic,
    };
    let (options, on_choice): (Vec<T>, _) = (options.into(), Rc::new(on_choice));
    let neighbours = match options.iter().position(|option| Some(option) == chosen.as_ref()) {
        Some(at) => [options[..at].last(), options.get(at + 1)],
        None => [options.last(), options.first()],
    };
    let (neighbours, pick) = (neighbours.map(Option::<&T>::cloned), on_choice.clone());
    let list = pick_list(options, chosen, move |option| pick(option)).handle(pick_list::Handle::Static(arrow));
    Choice { list: list.padding([5.5, 9.0]).style(theme::choice).menu_style(theme::choice_menu), neighbours, on_choice }
}

impl<T: ToString + PartialEq + Clone, M: Clone> Choice<'_, T, M> {
    pub fn width(self, width: impl Into<Length>) -> Self {
        Self { list: self.list.width(width), ..self }
    }

    pub fn menu_height(self, height: impl Into<Length>) -> Self {
        Self { list: self.list.menu_height(height), ..self }
    }

    pub fn text_size(self, size: impl Into<Pixels>) -> Self {
        Self { list: self.list.text_size(size), ..self }
    }

    pub fn placeholder(self, words: impl Into<String>) -> Self {
        Self { list: self.list.placeholder(words), ..self }
    }
}

impl<'a, T: ToString + PartialEq + Clone + 'a, M: Clone + 'a> From<Choice<'a, T, M>> for Element<'a, M> {
    fn from(Choice { list, neighbours, on_choice }: Choice<'a, T, M>) -> Self {
        steppable(list, move |step| neighbours[usize::from(step > 0)].clone().map(&*on_choice))
    }
}
