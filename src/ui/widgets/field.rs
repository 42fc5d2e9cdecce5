//! A text field for a value that takes effect as it is typed.
//!
//! While it has the focus it keeps what was typed, valid or not, so that no screen needs a draft of its own.

use std::ops::RangeInclusive;

use iced::advanced::widget::{Operation, Tree, tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout, renderer};
use iced::widget::{Id, TextInput, text_input};
use iced::{Element, Event, Length, Rectangle, Renderer, Size, Theme, mouse};

use crate::ui::theme;

#[derive(Clone)]
enum Edit {
    Typed(String),
    Submitted,
}

type Focus = text_input::State<<Renderer as iced::advanced::text::Renderer>::Paragraph>;
type Parser<'a, M> = Box<dyn Fn(&str) -> Option<M> + 'a>;

pub struct Field<'a, M> {
    id: Id,
    value: String,
    placeholder: &'a str,
    width: Length,
    parse: Parser<'a, M>,
    on_submit: Option<M>,
    /// A click selects all, as suits a short value that is typed afresh.
    replaces: bool,
    input: TextInput<'a, Edit>,
}

#[derive(Default)]
struct Draft(Option<String>);

/// `parse` gives the message for a text, or nothing if it is not valid.
pub fn field<'a, M>(
    id: impl Into<Id>,
    value: impl Into<String>,
    parse: impl Fn(&str) -> Option<M> + 'a,
) -> Field<'a, M> {
    let (id, value, parse) = (id.into(), value.into(), Box::new(parse));
    Field {
        id,
        value,
        placeholder: "",
        width: Length::Fill,
        parse,
        on_submit: None,
        replaces: false,
        input: text_input("", ""),
    }
}

pub fn number<'a, M>(
    id: impl Into<Id>,
    value: u32,
    range: RangeInclusive<u32>,
    on_change: impl Fn(u32) -> M + 'a,
) -> Field<'a, M> {
    let parse = move |text: &str| text.trim().parse().ok().filter(|number| range.contains(number)).map(&on_change);
    field(id, value.to_string(), parse).width(58).replacing()
}

impl<'a, M> Field<'a, M> {
    pub fn width(self, width: impl Into<Length>) -> Self {
        Self { width: width.into(), ..self }
    }

    pub fn placeholder(self, placeholder: &'a str) -> Self {
        Self { placeholder, ..self }
    }

    pub fn on_submit(self, message: Option<M>) -> Self {
        Self { on_submit: message, ..self }
    }

    pub fn replacing(self) -> Self {
        Self { replaces: true, ..self }
    }
}

impl<M: Clone> Widget<M, Theme, Renderer> for Field<'_, M> {
    fn size(&self) -> Size<Length> {
        Size::new(self.width, Length::Shrink)
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<Draft>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(Draft::default())
    }

    fn children(&self) -> Vec<Tree> {
        vec![Tree::new(&self.input as &dyn Widget<Edit, Theme, Renderer>)]
    }

    fn diff(&self, _: &mut Tree) {}

    fn layout(&mut self, tree: &mut Tree, renderer: &Renderer, limits: &layout::Limits) -> layout::Node {
        let draft = tree.state.downcast_ref::<Draft>().0.as_deref();
        let invalid = draft.is_some_and(|draft| (self.parse)(draft).is_none());
        self.input = text_input(self.placeholder, draft.unwrap_or(&self.value))
            .id(self.id.clone())
            .on_input(Edit::Typed)
            .on_submit(Edit::Submitted)
            .width(self.width)
            .padding([5.5, 8.0])
            .style(theme::field(invalid));
        Widget::layout(&mut self.input, &mut tree.children[0], renderer, limits)
    }

    fn operate(&mut self, tree: &mut Tree, layout: Layout<'_>, renderer: &Renderer, operation: &mut dyn Operation) {
        self.input.operate(&mut tree.children[0], layout, renderer, operation);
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
        let was_focused = tree.children[0].state.downcast_ref::<Focus>().is_focused();
        let mut edits = Vec::new();
        let mut inner = Shell::new(&mut edits);
        self.input.update(&mut tree.children[0], event, layout, cursor, renderer, clipboard, &mut inner, viewport);
        shell.request_redraw_at(inner.redraw_request());
        shell.request_input_method(inner.input_method());
        if inner.is_event_captured() {
            shell.capture_event();
        }

        let (draft, focus) =
            (&mut tree.state.downcast_mut::<Draft>().0, tree.children[0].state.downcast_mut::<Focus>());
        for edit in edits {
            match edit {
                Edit::Typed(text) => {
                    (self.parse)(&text).into_iter().for_each(|message| shell.publish(message));
                    *draft = Some(text);
                    shell.invalidate_layout();
                }
                Edit::Submitted if draft.as_deref().is_some_and(|draft| (self.parse)(draft).is_none()) => {}
                Edit::Submitted => {
                    focus.unfocus();
                    self.on_submit.clone().into_iter().for_each(|message| shell.publish(message));
                }
            }
        }
        if self.replaces && focus.is_focused() && !was_focused {
            focus.select_all();
        }
        if !focus.is_focused() && (draft.take().is_some() || was_focused) {
            shell.invalidate_layout();
            shell.request_redraw();
        }
    }

    fn draw(
        &self,
        tree: &Tree,
        renderer: &mut Renderer,
        theme: &Theme,
        style: &renderer::Style,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        viewport: &Rectangle,
    ) {
        Widget::draw(&self.input, &tree.children[0], renderer, theme, style, layout, cursor, viewport);
    }

    fn mouse_interaction(
        &self,
        tree: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        viewport: &Rectangle,
        renderer: &Renderer,
    ) -> mouse::Interaction {
        self.input.mouse_interaction(&tree.children[0], layout, cursor, viewport, renderer)
    }
}

impl<'a, M: Clone + 'a> From<Field<'a, M>> for Element<'a, M> {
    fn from(field: Field<'a, M>) -> Self {
        Self::new(field)
    }
}
