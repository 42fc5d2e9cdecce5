//! Which field or control has the keys.

use iced::Rectangle;
use iced::advanced::widget::operation::{Focusable, focusable, text_input};
use iced::advanced::widget::{Id, Operation};

use super::focus::CONTROL_ID;

/// Where the app wants the keys to go. It is part of the view, so the keys have moved before the next one arrives.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Keyboard {
    /// Tells a wish from the same one made earlier.
    count: u64,
    wish: Wish,
}

#[derive(Debug, Clone, Default, PartialEq)]
enum Wish {
    #[default]
    Nowhere,
    To(Id),
    At(Id, usize),
    Step {
        within: Id,
        forwards: bool,
    },
}

impl Keyboard {
    fn wish(&mut self, wish: Wish) {
        *self = Self { count: self.count + 1, wish };
    }

    /// To a field, with all that it holds selected.
    pub fn give_to(&mut self, field: impl Into<Id>) {
        self.wish(Wish::To(field.into()));
    }

    /// To a field, with the caret so many letters in.
    pub fn give_at(&mut self, field: Id, caret: usize) {
        self.wish(Wish::At(field, caret));
    }

    pub fn take_back(&mut self) {
        self.wish(Wish::Nowhere);
    }

    /// To the next or previous field or control inside a container, going round at its end.
    pub fn step(&mut self, within: impl Into<Id>, forwards: bool) {
        self.wish(Wish::Step { within: within.into(), forwards });
    }

    pub(super) fn grant(&self, mut operate: impl FnMut(&mut dyn Operation)) {
        match &self.wish {
            Wish::Nowhere => operate(&mut focusable::unfocus()),
            Wish::To(field) => {
                operate(&mut focusable::focus(field.clone()));
                operate(&mut text_input::select_all(field.clone()));
            }
            Wish::At(field, caret) => {
                operate(&mut focusable::focus(field.clone()));
                operate(&mut text_input::move_cursor_to(field.clone(), *caret));
            }
            Wish::Step { within, forwards } => {
                let mut stops = Stops::within(within, None);
                operate(&mut stops);
                let count = stops.passed.max(1);
                let target = match (stops.focused, forwards) {
                    (Some(now), true) => (now + 1) % count,
                    (Some(now), false) => (now + count - 1) % count,
                    (None, true) => 0,
                    (None, false) => count - 1,
                };
                operate(&mut Stops::within(within, Some(target)));
            }
        }
    }
}

/// Counts what can have the keys inside a container, and gives them to the target if there is one.
struct Stops<'a> {
    container: &'a Id,
    target: Option<usize>,
    entering: bool,
    inside: bool,
    passed: usize,
    focused: Option<usize>,
}

impl<'a> Stops<'a> {
    fn within(container: &'a Id, target: Option<usize>) -> Self {
        Self { container, target, entering: false, inside: false, passed: 0, focused: None }
    }
}

impl Operation for Stops<'_> {
    fn container(&mut self, id: Option<&Id>, _: Rectangle) {
        self.entering = id == Some(self.container);
    }

    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation)) {
        let outer = self.inside;
        self.inside |= std::mem::take(&mut self.entering);
        operate(self);
        self.inside = outer;
    }

    fn focusable(&mut self, _: Option<&Id>, _: Rectangle, state: &mut dyn Focusable) {
        if !self.inside {
            return;
        }
        match self.target {
            Some(target) if target == self.passed => state.focus(),
            Some(_) => state.unfocus(),
            None if state.is_focused() => self.focused = Some(self.passed),
            None => {}
        }
        self.passed += 1;
    }
}

/// Finds out whether a field has the keys, or another control.
#[derive(Default)]
pub(super) struct Holder {
    pub typing: bool,
    pub on_control: bool,
}

impl Operation for Holder {
    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation)) {
        operate(self);
    }

    fn focusable(&mut self, id: Option<&Id>, _: Rectangle, state: &mut dyn Focusable) {
        *(if id == Some(&CONTROL_ID) { &mut self.on_control } else { &mut self.typing }) |= state.is_focused();
    }
}
