//! Scrolling until something is in sight: the chosen row of a list, or whatever has been given the keys.

use std::any::Any;

use iced::advanced::widget::operation::scrollable::AbsoluteOffset;
use iced::advanced::widget::operation::{Focusable, Scrollable};
use iced::advanced::widget::{Id, Operation};
use iced::{Rectangle, Vector};

use crate::ui::theme::NEAR;

/// Which row of a widget has been shown since it was chosen, so that the user may then scroll away from it.
#[derive(Default)]
pub struct Chosen(Option<usize>);

impl Chosen {
    /// To be called when the widget is operated on, with the chosen row and where it is.
    pub fn offer(&mut self, row: Option<(usize, Rectangle)>, operation: &mut dyn Operation) {
        let Some((index, bounds)) = row else { return self.0 = None };
        let mut request = Request { is_new: self.0 != Some(index), granted: false };
        operation.custom(None, bounds, &mut request);
        if request.granted {
            self.0 = Some(index);
        }
    }
}

struct Request {
    is_new: bool,
    granted: bool,
}

/// Something that scrolls.
struct Pane {
    /// How many come before it in the window.
    index: usize,
    bounds: Rectangle,
    content: Rectangle,
    scrolled: f32,
}

#[derive(Default)]
struct Search {
    follows_focus: bool,
    resized: bool,
    panes: usize,
    entering: Option<Pane>,
    around: Vec<Pane>,
    /// Panes by their indices, and how far each is to be scrolled.
    moves: Vec<(usize, f32)>,
}

impl Search {
    fn show(&mut self, mut wanted: Rectangle) {
        for pane in self.around.iter_mut().rev() {
            let top = wanted.y - pane.content.y;
            let scrolled = pane.scrolled.max(top + wanted.height + NEAR - pane.bounds.height).min(top - NEAR).max(0.0);
            if scrolled != pane.scrolled {
                pane.scrolled = scrolled;
                self.moves.push((pane.index, scrolled));
            }
            wanted.y -= scrolled;
        }
    }
}

impl Operation for Search {
    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation)) {
        let depth = self.around.len();
        self.around.extend(self.entering.take());
        operate(self);
        self.around.truncate(depth);
    }

    fn scrollable(
        &mut self,
        _: Option<&Id>,
        bounds: Rectangle,
        content: Rectangle,
        by: Vector,
        _: &mut dyn Scrollable,
    ) {
        self.entering = Some(Pane { index: self.panes, bounds, content, scrolled: by.y });
        self.panes += 1;
    }

    fn focusable(&mut self, _: Option<&Id>, bounds: Rectangle, state: &mut dyn Focusable) {
        if self.follows_focus && state.is_focused() {
            self.show(bounds);
        }
    }

    fn custom(&mut self, _: Option<&Id>, bounds: Rectangle, state: &mut dyn Any) {
        if let Some(request) = state.downcast_mut::<Request>().filter(|request| request.is_new || self.resized) {
            request.granted = true;
            self.show(bounds);
        }
    }
}

struct Scroll {
    panes: usize,
    moves: Vec<(usize, f32)>,
}

impl Operation for Scroll {
    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation)) {
        operate(self);
    }

    fn scrollable(&mut self, _: Option<&Id>, _: Rectangle, _: Rectangle, _: Vector, state: &mut dyn Scrollable) {
        if let Some(&(_, y)) = self.moves.iter().rfind(|(index, _)| *index == self.panes) {
            state.scroll_to(AbsoluteOffset { x: None, y: Some(y) });
        }
        self.panes += 1;
    }
}

/// Brings into sight the rows that have become chosen, or all chosen ones in a resized window, and if asked, what has the keys.
pub fn reveal(follows_focus: bool, resized: bool, mut operate: impl FnMut(&mut dyn Operation)) {
    let mut search = Search { follows_focus, resized, ..Search::default() };
    operate(&mut search);
    if !search.moves.is_empty() {
        operate(&mut Scroll { panes: 0, moves: search.moves });
    }
}
