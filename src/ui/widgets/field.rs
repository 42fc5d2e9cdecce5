//! Text fields. Words take effect as they are typed; a number or an id does on Enter or on leaving the field.
//!
//! While it has the keys a field keeps what was typed, so that no screen needs a draft of its own.

use std::any::Any;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use iced::advanced::widget::{Operation, Tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout, overlay};
use iced::keyboard::{self, Key, key::Named};
use iced::widget::{Id, container, text, text_input};
use iced::{Element, Event, Length, Rectangle, Renderer, Size, Theme, Vector, mouse};

use super::caret::Caret;
use super::popup::Popup;
use crate::ui::theme;

#[derive(Clone)]
enum Edit {
    Typed(String),
    Submitted,
}

type Focus = text_input::State<<Renderer as iced::advanced::text::Renderer>::Paragraph>;
type Checker<'a, M> = Box<dyn Fn(&str) -> Result<M, String> + 'a>;

enum Effect<'a, M> {
    AtEachKey(Box<dyn Fn(&str) -> M + 'a>),
    WhenLeft(Checker<'a, M>),
}

pub struct Field<'a, M> {
    id: Id,
    value: String,
    placeholder: &'a str,
    width: Length,
    effect: Effect<'a, M>,
    on_submit: Option<M>,
    on_leave: Option<M>,
    on_caret: Option<Box<dyn Fn(Caret) -> M + 'a>>,
    /// Coming to it selects all, as suits a short value that is typed afresh.
    replaces: bool,
    eager: bool,
    low: bool,
    content: Element<'a, Edit>,
    bubble: Option<Element<'a, M>>,
}

#[derive(Default)]
struct State {
    id: Option<Id>,
    draft: Option<String>,
    had_keys: bool,
    was_empty: bool,
    caret: Option<Caret>,
    leaving: Option<Leaving>,
    /// Why the last value was refused, until the next key or click.
    refusal: Option<(String, Tree)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Leaving {
    /// Unless it is on the field.
    Pointer,
    /// A value that is refused keeps the keys, to be mended.
    Key,
    Window,
}

/// Has the field with a value that is not yet applied do so at the next event, and capture that if it refuses.
pub(super) struct Leave {
    pub leaving: Leaving,
    pub found: bool,
}

impl Operation for Leave {
    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation)) {
        operate(self);
    }

    fn custom(&mut self, _: Option<&Id>, _: Rectangle, state: &mut dyn Any) {
        if let Some(state) = state.downcast_mut::<State>() {
            (state.leaving, self.found) = (Some(self.leaving), true);
        }
    }
}

/// For words, of which any are good.
pub fn field<'a, M>(id: impl Into<Id>, value: impl Into<String>, typed: impl Fn(&str) -> M + 'a) -> Field<'a, M> {
    Field::new(id.into(), value.into(), Effect::AtEachKey(Box::new(typed)))
}

/// For a value of which a half would be wrong. `check` gives its message, or a sentence on why it is refused.
pub fn checked<'a, M>(
    id: impl Into<Id>,
    value: impl Into<String>,
    check: impl Fn(&str) -> Result<M, String> + 'a,
) -> Field<'a, M> {
    Field::new(id.into(), value.into(), Effect::WhenLeft(Box::new(check)))
}

pub fn number<'a, T: Display + FromStr + PartialOrd + 'a, M>(
    id: impl Into<Id>,
    value: T,
    range: RangeInclusive<T>,
    on_change: impl Fn(T) -> M + 'a,
) -> Field<'a, M> {
    checked(id, value.to_string(), move |text| whole_number(text, &range).map(&on_change)).width(58)
}

pub fn whole_number<T: Display + FromStr + PartialOrd>(text: &str, range: &RangeInclusive<T>) -> Result<T, String> {
    let number = text.trim().replace('−', "-").parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("This takes a whole number from {} to {}.", range.start(), range.end()))
}

pub fn one_character(text: &str) -> Result<char, String> {
    text.parse().ok().filter(|it: &char| !it.is_control()).ok_or_else(|| "This takes one character.".to_owned())
}

impl<'a, M> Field<'a, M> {
    fn new(id: Id, value: String, effect: Effect<'a, M>) -> Self {
        Self {
            id,
            value,
            placeholder: "",
            width: Length::Fill,
            replaces: matches!(effect, Effect::WhenLeft(_)),
            effect,
            eager: false,
            low: false,
            on_submit: None,
            on_leave: None,
            on_caret: None,
            content: text_input("", "").into(),
            bubble: None,
        }
    }

    pub fn width(self, width: impl Into<Length>) -> Self {
        Self { width: width.into(), ..self }
    }

    pub fn placeholder(self, placeholder: &'a str) -> Self {
        Self { placeholder, ..self }
    }

    pub fn on_submit(self, message: Option<M>) -> Self {
        Self { on_submit: message, ..self }
    }

    /// For when it has lost the keys, in whatever way.
    pub fn on_leave(self, message: M) -> Self {
        Self { on_leave: Some(message), ..self }
    }

    /// Tells where the caret was when it lost the keys.
    pub fn on_caret(self, tell: impl Fn(Caret) -> M + 'a) -> Self {
        Self { on_caret: Some(Box::new(tell)), ..self }
    }

    /// For a value that has no halves, such as one character: a good one takes effect as soon as it is typed.
    pub fn eager(self) -> Self {
        Self { eager: true, ..self }
    }

    pub fn replacing(self) -> Self {
        Self { replaces: true, ..self }
    }

    /// For a row that is lower than a control.
    pub fn low(self) -> Self {
        Self { low: true, ..self }
    }

    fn apply(&mut self, state: &mut State, focus: &mut Focus, leaving: Leaving, shell: &mut Shell<'_, M>) {
        let (Effect::WhenLeft(check), Some(draft)) = (&self.effect, state.draft.take()) else { return };
        shell.invalidate_layout();
        shell.request_redraw();
        let why = match check(&draft) {
            _ if draft == self.value => return,
            Ok(message) => return shell.publish(message),
            Err(why) if leaving == Leaving::Key => {
                state.draft = Some(draft);
                focus.select_all();
                why
            }
            Err(why) => {
                focus.unfocus();
                format!("{why} It stays as it was.")
            }
        };
        (state.refusal, self.bubble) = (Some((why, Tree::empty())), None);
        shell.capture_event();
    }
}

impl<'a, M: Clone + 'a> Widget<M, Theme, Renderer> for Field<'a, M> {
    forward!(state(State), draw, mouse_interaction);

    fn size(&self) -> Size<Length> {
        Size::new(self.width, Length::Shrink)
    }

    fn diff(&self, _: &mut Tree) {}

    fn layout(&mut self, tree: &mut Tree, renderer: &Renderer, limits: &layout::Limits) -> layout::Node {
        let state = tree.state.downcast_mut::<State>();
        // Its owner has put something else in it, as when a search is cleared.
        if matches!(self.effect, Effect::AtEachKey(_)) && self.value.is_empty() && !state.was_empty {
            state.draft.take_if(|draft| !draft.trim().is_empty());
        }
        state.was_empty = self.value.is_empty();
        // What was typed into another field that stood here is not this one's.
        if state.id.as_ref() != Some(&self.id) {
            *state = State { id: Some(self.id.clone()), ..State::default() };
        }
        self.content = text_input(self.placeholder, state.draft.as_ref().unwrap_or(&self.value))
            .id(self.id.clone())
            .on_input(Edit::Typed)
            .on_submit(Edit::Submitted)
            .width(self.width)
            .padding([if self.low { 1.5 } else { 5.5 }, 8.0])
            .style(theme::field(state.refusal.is_some()))
            .into();
        self.content.as_widget_mut().layout(&mut tree.children[0], renderer, limits)
    }

    fn operate(&mut self, tree: &mut Tree, layout: Layout<'_>, renderer: &Renderer, operation: &mut dyn Operation) {
        let state = tree.state.downcast_mut::<State>();
        if matches!(self.effect, Effect::WhenLeft(_)) && state.draft.is_some() {
            operation.custom(None, layout.bounds(), state);
        }
        self.content.as_widget_mut().operate(&mut tree.children[0], layout, renderer, operation);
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
        let (state, input) = (tree.state.downcast_mut::<State>(), &mut tree.children[0]);
        if let Some(leaving) = state.leaving.take() {
            if leaving != Leaving::Pointer || !cursor.is_over(layout.bounds()) {
                self.apply(state, input.state.downcast_mut(), leaving, shell);
            }
            return;
        }
        let key = match event {
            Event::Keyboard(keyboard::Event::KeyPressed { key, .. }) => Some(key),
            _ => None,
        };
        if (key.is_some() || matches!(event, Event::Mouse(mouse::Event::ButtonPressed(_))))
            && state.refusal.take().is_some()
        {
            shell.invalidate_layout();
            shell.request_redraw();
        }
        if key == Some(&Key::Named(Named::Escape)) {
            state.draft = None;
        }

        let mut edits = Vec::new();
        let mut inner = Shell::new(&mut edits);
        self.content.as_widget_mut().update(input, event, layout, cursor, renderer, clipboard, &mut inner, viewport);
        shell.request_redraw_at(inner.redraw_request());
        shell.request_input_method(inner.input_method());
        if inner.is_event_captured() {
            shell.capture_event();
        }
        let focus = input.state.downcast_mut::<Focus>();
        for edit in edits {
            match edit {
                Edit::Typed(text) => {
                    match &self.effect {
                        Effect::AtEachKey(typed) => shell.publish(typed(&text)),
                        Effect::WhenLeft(check) if self.eager => {
                            check(&text).into_iter().for_each(|message| shell.publish(message))
                        }
                        Effect::WhenLeft(_) => {}
                    }
                    state.draft = Some(text);
                    shell.invalidate_layout();
                }
                Edit::Submitted => {
                    focus.unfocus();
                    self.on_submit.clone().into_iter().for_each(|message| shell.publish(message));
                }
            }
        }
        match &self.on_caret {
            Some(_) if focus.is_focused() => {
                state.caret = Some(Caret::of(focus.cursor(), state.draft.as_ref().unwrap_or(&self.value)))
            }
            Some(tell) => state.caret.take().into_iter().for_each(|caret| shell.publish(tell(caret))),
            None => {}
        }
        match (std::mem::replace(&mut state.had_keys, focus.is_focused()), focus.is_focused()) {
            (false, true) if self.replaces && state.draft.is_none() => focus.select_all(),
            (true, false) => {
                self.apply(state, focus, Leaving::Window, shell);
                self.on_leave.clone().into_iter().for_each(|message| shell.publish(message));
                state.draft = None;
                shell.invalidate_layout();
                shell.request_redraw();
            }
            _ => {}
        }
    }

    fn overlay<'b>(
        &'b mut self,
        tree: &'b mut Tree,
        layout: Layout<'b>,
        _: &Renderer,
        _: &Rectangle,
        translation: Vector,
    ) -> Option<overlay::Element<'b, M, Theme, Renderer>> {
        let (why, tree) = tree.state.downcast_mut::<State>().refusal.as_mut()?;
        let content = self.bubble.get_or_insert_with(|| {
            let words = container(text(why.clone()).size(theme::SMALL)).padding([4, 8]).max_width(248);
            let bubble: Element<'a, M> = words.style(theme::refusal).into();
            tree.diff(&bubble);
            bubble
        });
        Some(Popup { content, tree, anchor: (layout.bounds() + translation).expand(2.0), open: None }.into())
    }
}

impl<'a, M: Clone + 'a> From<Field<'a, M>> for Element<'a, M> {
    fn from(field: Field<'a, M>) -> Self {
        Self::new(field)
    }
}
