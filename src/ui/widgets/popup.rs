//! Something that floats by the widget that it belongs to, above all else.

use iced::advanced::widget::{Operation, Tree};
use iced::advanced::{Clipboard, Layout, Overlay, Shell, layout, overlay, renderer};
use iced::keyboard::{self, Key, key::Named};
use iced::{Element, Event, Point, Rectangle, Renderer, Size, Theme, Vector, mouse};

use super::reveal::reveal;
use crate::ui::theme::NEAR;

/// With less room than this below its owner, it goes above if there is more there.
const ENOUGH: f32 = 200.0;

pub struct Popup<'a, 'b, M> {
    pub content: &'b mut Element<'a, M>,
    pub tree: &'b mut Tree,
    /// Where its owner is in the window.
    pub anchor: Rectangle,
    /// For a list: it is closed by a choice, by a key or by a click elsewhere. Without this, it is only to be read.
    pub open: Option<&'b mut bool>,
}

impl<'a: 'b, 'b, M: 'a> From<Popup<'a, 'b, M>> for overlay::Element<'b, M, Theme, Renderer> {
    fn from(popup: Popup<'a, 'b, M>) -> Self {
        Self::new(Box::new(popup))
    }
}

impl<M> Overlay<M, Theme, Renderer> for Popup<'_, '_, M> {
    fn layout(&mut self, renderer: &Renderer, window: Size) -> layout::Node {
        let (anchor, content) = (self.anchor, self.content.as_widget_mut());
        let (above, below) = (anchor.y - NEAR, window.height - anchor.y - anchor.height - NEAR);
        let hangs = below >= ENOUGH.min(above);
        let limits = layout::Limits::new(Size::ZERO, Size::new(window.width, if hangs { below } else { above }));
        let node = content.layout(self.tree, renderer, &limits);
        reveal(false, false, |operation| content.operate(self.tree, Layout::new(&node), renderer, operation));
        let Size { width, height } = node.size();
        let y = if hangs { anchor.y + anchor.height } else { anchor.y - height };
        node.move_to(Point::new(anchor.x.min(window.width - width - NEAR).max(0.0), y))
    }

    fn update(
        &mut self,
        event: &Event,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        renderer: &Renderer,
        clipboard: &mut dyn Clipboard,
        shell: &mut Shell<'_, M>,
    ) {
        let Some(open) = self.open.as_deref_mut().filter(|open| **open) else { return };
        let (bounds, mut messages) = (layout.bounds(), Vec::new());
        let mut own = Shell::new(&mut messages);
        self.content.as_widget_mut().update(self.tree, event, layout, cursor, renderer, clipboard, &mut own, &bounds);
        let (closes, captures) = match event {
            Event::Mouse(mouse::Event::ButtonPressed(_)) => (!cursor.is_over(bounds), true),
            Event::Mouse(mouse::Event::WheelScrolled { .. }) => (false, true),
            Event::Keyboard(keyboard::Event::KeyPressed { key, .. }) => match key {
                Key::Named(Named::Escape | Named::Enter | Named::Space) => (true, true),
                // The owner steps through the list.
                Key::Named(Named::ArrowUp | Named::ArrowDown) => (false, false),
                _ => (true, false),
            },
            _ => (false, false),
        };
        if closes || !own.is_empty() {
            *open = false;
            shell.request_redraw();
        }
        if captures {
            shell.capture_event();
        }
        shell.merge(own, std::convert::identity);
    }

    fn operate(&mut self, layout: Layout<'_>, renderer: &Renderer, operation: &mut dyn Operation) {
        self.content.as_widget_mut().operate(self.tree, layout, renderer, operation);
    }

    fn draw(
        &self,
        renderer: &mut Renderer,
        theme: &Theme,
        style: &renderer::Style,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
    ) {
        self.content.as_widget().draw(self.tree, renderer, theme, style, layout, cursor, &layout.bounds());
    }

    fn mouse_interaction(&self, layout: Layout<'_>, cursor: mouse::Cursor, renderer: &Renderer) -> mouse::Interaction {
        if self.open.is_none() || !cursor.is_over(layout.bounds()) {
            return mouse::Interaction::None;
        }
        let own = self.content.as_widget().mouse_interaction(self.tree, layout, cursor, &layout.bounds(), renderer);
        own.max(mouse::Interaction::Idle)
    }

    fn overlay<'c>(
        &'c mut self,
        layout: Layout<'c>,
        renderer: &Renderer,
    ) -> Option<overlay::Element<'c, M, Theme, Renderer>> {
        self.content.as_widget_mut().overlay(self.tree, layout, renderer, &layout.bounds(), Vector::ZERO)
    }
}
