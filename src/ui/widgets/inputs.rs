//! The root of the window: it passes on the keys that no field took, and what happens to the window itself.

use std::path::PathBuf;
use std::time::Instant;

use iced::advanced::widget::operation::Focusable;
use iced::advanced::widget::{Id, Operation, Tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout, overlay, renderer};
use iced::keyboard::{self, Key, Modifiers, key};
use iced::{Element, Event, Length, Rectangle, Renderer, Size, Theme, Vector, mouse, window};

use super::focus::CONTROL_ID;
use crate::ui::commands::Press;

#[derive(Debug, Clone)]
pub enum Input {
    Key {
        press: Press,
        typing: bool,
    },
    Modifiers(Modifiers),
    /// Whether the space bar is down.
    Space(bool),
    /// A mouse button went down, wherever.
    Clicked(iced::Point),
    Resized(Size),
    /// Whether a file is being held over the window.
    Hovering(bool),
    Dropped(PathBuf),
    CloseRequested,
    Alarm(Instant),
}

pub struct Inputs<'a, M> {
    pub content: Element<'a, M>,
    pub on_input: fn(Input) -> M,
    /// When to send [`Input::Alarm`]. Without one, nothing wakes the window.
    pub alarm: Option<Instant>,
}

/// Finds out whether a field has the focus, or another control.
#[derive(Default)]
struct Focus {
    typing: bool,
    on_control: bool,
}

impl Operation for Focus {
    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation)) {
        operate(self);
    }

    fn focusable(&mut self, id: Option<&Id>, _: Rectangle, state: &mut dyn Focusable) {
        *(if id == Some(&CONTROL_ID) { &mut self.on_control } else { &mut self.typing }) |= state.is_focused();
    }
}

impl<M> Widget<M, Theme, Renderer> for Inputs<'_, M> {
    fn size(&self) -> Size<Length> {
        self.content.as_widget().size()
    }

    fn children(&self) -> Vec<Tree> {
        vec![Tree::new(&self.content)]
    }

    fn diff(&self, tree: &mut Tree) {
        tree.diff_children(std::slice::from_ref(&self.content));
    }

    fn layout(&mut self, tree: &mut Tree, renderer: &Renderer, limits: &layout::Limits) -> layout::Node {
        self.content.as_widget_mut().layout(&mut tree.children[0], renderer, limits)
    }

    fn operate(&mut self, tree: &mut Tree, layout: Layout<'_>, renderer: &Renderer, operation: &mut dyn Operation) {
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
        let mut focus = Focus::default();
        let mut inputs = Vec::new();
        match event {
            Event::Keyboard(keyboard::Event::KeyPressed {
                key, modified_key, physical_key, modifiers, repeat, ..
            }) => {
                self.operate(tree, layout, renderer, &mut focus);
                if *key == Key::Named(key::Named::Space) {
                    inputs.extend((!focus.typing && !repeat).then_some(Input::Space(true)));
                } else {
                    inputs.push(Input::Key {
                        press: Press::new(key, modified_key, *physical_key, *modifiers),
                        typing: focus.typing,
                    });
                }
            }
            Event::Keyboard(keyboard::Event::KeyReleased { key: Key::Named(key::Named::Space), .. }) => {
                inputs.push(Input::Space(false))
            }
            Event::Keyboard(keyboard::Event::ModifiersChanged(modifiers)) => inputs.push(Input::Modifiers(*modifiers)),
            Event::Mouse(mouse::Event::ButtonPressed(_)) => {
                inputs.push(Input::Clicked(cursor.position().unwrap_or_default()))
            }
            Event::Window(event) => match event {
                window::Event::Unfocused => inputs.extend([Input::Space(false), Input::Modifiers(Modifiers::empty())]),
                window::Event::Opened { size, .. } | window::Event::Resized(size) => inputs.push(Input::Resized(*size)),
                window::Event::FileHovered(_) => inputs.push(Input::Hovering(true)),
                window::Event::FilesHoveredLeft => inputs.push(Input::Hovering(false)),
                window::Event::FileDropped(path) => {
                    inputs.extend([Input::Hovering(false), Input::Dropped(path.clone())])
                }
                window::Event::CloseRequested => inputs.push(Input::CloseRequested),
                window::Event::RedrawRequested(now) => match self.alarm {
                    Some(alarm) if alarm <= *now => inputs.push(Input::Alarm(*now)),
                    Some(alarm) => shell.request_redraw_at(alarm),
                    None => {}
                },
                _ => {}
            },
            _ => {}
        }
        // A control with the focus has the first call on a key.
        let (on_input, held_back) =
            (self.on_input, if focus.on_control { std::mem::take(&mut inputs) } else { Vec::new() });
        inputs.into_iter().for_each(|input| shell.publish(on_input(input)));
        self.content.as_widget_mut().update(
            &mut tree.children[0],
            event,
            layout,
            cursor,
            renderer,
            clipboard,
            shell,
            viewport,
        );
        if !shell.is_event_captured() {
            held_back.into_iter().for_each(|input| shell.publish(on_input(input)));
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
        self.content.as_widget().draw(&tree.children[0], renderer, theme, style, layout, cursor, viewport);
    }

    fn mouse_interaction(
        &self,
        tree: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        viewport: &Rectangle,
        renderer: &Renderer,
    ) -> mouse::Interaction {
        self.content.as_widget().mouse_interaction(&tree.children[0], layout, cursor, viewport, renderer)
    }

    fn overlay<'b>(
        &'b mut self,
        tree: &'b mut Tree,
        layout: Layout<'b>,
        renderer: &Renderer,
        viewport: &Rectangle,
        translation: Vector,
    ) -> Option<overlay::Element<'b, M, Theme, Renderer>> {
        self.content.as_widget_mut().overlay(&mut tree.children[0], layout, renderer, viewport, translation)
    }
}
