//! A slider whose drag Esc takes back.

use std::ops::RangeInclusive;
use std::rc::Rc;

use iced::advanced::widget::Tree;
use iced::advanced::{Clipboard, Layout, Shell, Widget};
use iced::keyboard::{self, Key, key::Named};
use iced::{Element, Event, Rectangle, Renderer, Theme, mouse};

use crate::ui::theme;

struct Slide<'a, M> {
    content: Element<'a, M>,
    value: u8,
    on_change: Rc<dyn Fn(u8) -> M + 'a>,
}

/// The value from before the drag.
#[derive(Default)]
struct Before(Option<u8>);

pub fn slide<'a, M: Clone + 'a>(
    range: RangeInclusive<u8>,
    value: u8,
    on_change: Rc<dyn Fn(u8) -> M + 'a>,
) -> Element<'a, M> {
    let dragged = on_change.clone();
    let content = iced::widget::slider(range, value, move |value| dragged(value)).style(theme::rail).into();
    Element::new(Slide { content, value, on_change })
}

impl<M> Widget<M, Theme, Renderer> for Slide<'_, M> {
    forward!(state(Before), size, diff, layout, operate, draw, mouse_interaction);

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
        const RELEASE: Event = Event::Mouse(mouse::Event::ButtonReleased(mouse::Button::Left));
        let (Before(before), mut event) = (tree.state.downcast_mut(), event);
        match event {
            Event::Mouse(mouse::Event::ButtonPressed(_)) if cursor.is_over(layout.bounds()) => {
                *before = Some(self.value);
            }
            Event::Mouse(mouse::Event::ButtonReleased(_)) => *before = None,
            Event::Keyboard(keyboard::Event::KeyPressed { key: Key::Named(Named::Escape), .. }) => {
                if let Some(value) = before.take() {
                    shell.publish((self.on_change)(value));
                    event = &RELEASE;
                }
            }
            _ => {}
        }
        let content = self.content.as_widget_mut();
        content.update(&mut tree.children[0], event, layout, cursor, renderer, clipboard, shell, viewport);
    }
}
