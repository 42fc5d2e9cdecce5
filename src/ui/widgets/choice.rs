//! A list that drops down.
//!
//! iced's own centres its labels about a point, and its CPU renderer takes that point for their corner when it works
//! out what has changed: the upper half of an old label stays on the screen. Here every label is a paragraph.

use std::rc::Rc;

use iced::advanced::widget::Tree;
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout, overlay};
use iced::keyboard::{self, Key, key::Named};
use iced::widget::{container, row};
use iced::{Center, Element, Event, Fill, Length, Rectangle, Renderer, Size, Theme, Vector, mouse};

use super::name::width_of;
use super::popup::Popup;
use super::{Names, list_row, long_list, steppable};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, CONTROL, Emphasis, NEAR};

/// What a label needs beside it, for the padding and the arrow.
const TRIMMINGS: f32 = 40.0;
const WIDEST_LIST: f32 = 420.0;
const HIGHEST_LIST: f32 = 14.5 * CONTROL;

pub struct Choice<'a, M> {
    names: Names,
    chosen: Option<usize>,
    on_choice: Rc<dyn Fn(usize) -> M + 'a>,
    placeholder: String,
    width: Length,
    max_width: f32,
}

pub fn choice<'a, T: ToString + PartialEq + Clone + 'a, M: Clone + 'a>(
    options: impl Into<Vec<T>>,
    chosen: Option<T>,
    on_choice: impl Fn(T) -> M + 'a,
) -> Choice<'a, M> {
    labelled_choice(
        options.into().into_iter().map(|option| (option.clone(), option.to_string())),
        chosen.as_ref(),
        on_choice,
    )
}

/// A choice among values that do not name themselves.
pub fn labelled_choice<'a, T: PartialEq + Clone + 'a, M: Clone + 'a>(
    options: impl IntoIterator<Item = (T, String)>,
    chosen: Option<&T>,
    on_choice: impl Fn(T) -> M + 'a,
) -> Choice<'a, M> {
    let (values, names): (Vec<T>, Vec<String>) = options.into_iter().unzip();
    Choice {
        names: Names::of(names),
        chosen: values.iter().position(|value| Some(value) == chosen),
        on_choice: Rc::new(move |index| on_choice(values[index].clone())),
        placeholder: String::new(),
        width: Length::Shrink,
        max_width: 200.0,
    }
}

impl<M> Choice<'_, M> {
    pub fn width(self, width: impl Into<Length>) -> Self {
        Self { width: width.into(), ..self }
    }

    /// For one that is as wide as its options.
    pub fn max_width(self, max_width: f32) -> Self {
        Self { max_width, ..self }
    }

    pub fn placeholder(self, words: impl Into<String>) -> Self {
        Self { placeholder: words.into(), ..self }
    }

    /// The message for the option before or after the chosen one; with none chosen, the last or the first.
    fn step(&self, by: isize) -> Option<M> {
        let count = self.names.all().len();
        let index = match self.chosen {
            Some(chosen) => chosen.checked_add_signed(by),
            None if by > 0 => Some(0),
            None => count.checked_sub(1),
        };
        index.filter(|&index| index < count).map(&*self.on_choice)
    }

    /// Going by the few with the most letters.
    fn widest(&self) -> f32 {
        let mut longest: Vec<&String> = self.names.all().iter().collect();
        longest.sort_by_key(|name| std::cmp::Reverse(name.len()));
        longest.into_iter().take(4).map(|name| width_of(name, theme::TEXT_SIZE)).fold(0.0, f32::max).ceil()
    }
}

struct Dropdown<'a, M> {
    choice: Rc<Choice<'a, M>>,
    /// It is a button only for its looks and its tooltip: nothing that it says is heard.
    content: Element<'a, M>,
    list: Option<Element<'a, M>>,
}

#[derive(Default)]
struct State {
    open: bool,
    list: Option<Tree>,
    /// The options and the placeholder, with the width that they need.
    measured: Option<(Names, String, f32)>,
}

impl<'a, M: Clone + 'a> Dropdown<'a, M> {
    fn list(choice: Rc<Choice<'a, M>>, least_width: f32) -> Element<'a, M> {
        let width = (choice.widest() + TRIMMINGS).min(WIDEST_LIST).max(least_width);
        let rows = long_list(choice.names.all().len(), CONTROL, choice.chosen, move |index| {
            let chosen = Some(index) == choice.chosen;
            list_row(choice.names.label(&choice.names.all()[index]), chosen, Some((choice.on_choice)(index)))
                .height(CONTROL)
                .style(Emphasis::lit_if(chosen).style())
                .into()
        });
        container(rows).padding(1).width(width).max_height(HIGHEST_LIST).style(theme::floating).into()
    }
}

impl<'a, M: Clone + 'a> Widget<M, Theme, Renderer> for Dropdown<'a, M> {
    forward!(state(State), diff, operate, draw, mouse_interaction);

    fn size(&self) -> Size<Length> {
        Size::new(self.choice.width, CONTROL.into())
    }

    fn layout(&mut self, tree: &mut Tree, renderer: &Renderer, limits: &layout::Limits) -> layout::Node {
        let (choice, state) = (&*self.choice, tree.state.downcast_mut::<State>());
        state
            .measured
            .take_if(|(names, placeholder, _)| (&*names, &*placeholder) != (&choice.names, &choice.placeholder));
        let (.., needed) = state.measured.get_or_insert_with(|| {
            let placeholder = width_of(&choice.placeholder, theme::TEXT_SIZE).ceil();
            (choice.names.clone(), choice.placeholder.clone(), choice.widest().max(placeholder) + TRIMMINGS)
        });
        let size = limits.resolve(choice.width, CONTROL, Size::new(needed.min(choice.max_width), CONTROL));
        self.content.as_widget_mut().layout(&mut tree.children[0], renderer, &layout::Limits::new(size, size))
    }

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &Event,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        renderer: &Renderer,
        clipboard: &mut dyn Clipboard,
        shell: &mut Shell<'_, M>,
        viewport: &Rectangle,
    ) {
        let state = tree.state.downcast_mut::<State>();
        match event {
            Event::Mouse(mouse::Event::ButtonPressed(mouse::Button::Left)) if cursor.is_over(layout.bounds()) => {
                (state.open, state.list, self.list) = (!self.choice.names.all().is_empty(), None, None);
                shell.capture_event();
                shell.request_redraw();
            }
            Event::Keyboard(keyboard::Event::KeyPressed {
                key: Key::Named(key @ (Named::ArrowUp | Named::ArrowDown)),
                ..
            }) if state.open => {
                let step = self.choice.step(if *key == Named::ArrowUp { -1 } else { 1 });
                step.filter(|_| self.choice.chosen.is_some()).into_iter().for_each(|message| shell.publish(message));
                shell.capture_event();
            }
            _ => {
                let mut unheard = Vec::new();
                let (mut own, content) = (Shell::new(&mut unheard), self.content.as_widget_mut());
                content.update(&mut tree.children[0], event, layout, cursor, renderer, clipboard, &mut own, viewport);
                shell.request_redraw_at(own.redraw_request());
                own.revalidate_layout(|| shell.invalidate_layout());
            }
        }
    }

    fn overlay<'b>(
        &'b mut self,
        tree: &'b mut Tree,
        layout: Layout<'b>,
        renderer: &Renderer,
        viewport: &Rectangle,
        translation: Vector,
    ) -> Option<overlay::Element<'b, M, Theme, Renderer>> {
        let Tree { state, children, .. } = tree;
        let State { open: open @ true, list: tree, .. } = state.downcast_mut() else {
            return self.content.as_widget_mut().overlay(&mut children[0], layout, renderer, viewport, translation);
        };
        let (anchor, tree) = (layout.bounds() + translation, tree.get_or_insert_with(Tree::empty));
        let content = self.list.get_or_insert_with(|| {
            let list = Self::list(self.choice.clone(), anchor.width);
            tree.diff(&list);
            list
        });
        Some(Popup { content, tree, anchor, open: Some(open) }.into())
    }
}

impl<'a, M: Clone + 'a> From<Choice<'a, M>> for Element<'a, M> {
    fn from(choice: Choice<'a, M>) -> Self {
        let label = match choice.chosen {
            Some(index) => choice.names.label(&choice.names.all()[index]),
            None => choice.names.label(&choice.placeholder).color(theme::tones().dim),
        };
        let arrow = Icon::ChevronDown.sized(14).color(theme::tones().dim);
        let content = iced::widget::button(row![label, arrow].spacing(4).height(Fill).align_y(Center))
            .padding([0.0, NEAR])
            .width(Fill)
            .style(Emphasis::Normal.style())
            .on_press_maybe((!choice.names.all().is_empty()).then(|| (choice.on_choice)(0)));
        let choice = Rc::new(choice);
        let dropdown = Dropdown { choice: choice.clone(), content: content.into(), list: None };
        steppable(Self::new(dropdown), move |by| choice.step(by))
    }
}
