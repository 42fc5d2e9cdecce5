//! The grip along the top of a pane, which drags it higher or lower.

use iced::advanced::widget::Tree;
use iced::advanced::{Clipboard, Layout, Shell, Widget};
use iced::widget::{container, space};
use iced::{Element, Event, Fill, Rectangle, Renderer, Theme, mouse};

use super::pointer::{Pointer, Tracker};
use crate::ui::theme;

pub const SPLITTER: f32 = 8.0;

struct Splitter<'a, M> {
    content: Element<'a, M>,
    height: f32,
    on_height: fn(f32) -> M,
}

/// `height` is the pane's, with the grip.
pub fn splitter<'a, M: 'a>(id: &'static str, height: f32, on_height: fn(f32) -> M) -> Element<'a, M> {
    let mark = container(space()).width(64).height(3).style(theme::rounded(theme::tones().hover));
    let content = container(mark).center_x(Fill).center_y(SPLITTER).id(id).into();
    Element::new(Splitter { content, height, on_height })
}

impl<M> Widget<M, Theme, Renderer> for Splitter<'_, M> {
    forward!(state(Tracker), size, diff, layout, operate, draw);

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &Event,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Renderer,
        _: &mut dyn Clipboard,
        shell: &mut Shell<'_, M>,
        _: &Rectangle,
    ) {
        let tracker: &mut Tracker = tree.state.downcast_mut();
        if let (Some(Pointer::Moved(at)), true) =
            (tracker.track(event, layout.bounds(), cursor, false), tracker.pressed)
        {
            shell.publish((self.on_height)((self.height - at.y + SPLITTER / 2.0).round()));
        }
    }

    fn mouse_interaction(
        &self,
        tree: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Rectangle,
        _: &Renderer,
    ) -> mouse::Interaction {
        let is_held = tree.state.downcast_ref::<Tracker>().pressed;
        if is_held || cursor.is_over(layout.bounds()) {
            mouse::Interaction::ResizingVertically
        } else {
            mouse::Interaction::None
        }
    }
}
