//! The keyboard's way to the controls that iced offers only to the pointer: Tab goes to one, Enter or Space clicks
//! it, and the arrows step through a list or along a slider.

use iced::advanced::renderer::{self, Quad, Renderer as _};
use iced::advanced::widget::operation::Focusable;
use iced::advanced::widget::{Id, Operation, Tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget};
use iced::keyboard::{self, Key, key::Named};
use iced::{Color, Element, Event, Rectangle, Renderer, Theme, mouse};

use super::reveal::Chosen;
use crate::ui::theme;

/// That of each such control, which tells it from a field that takes letters.
pub const CONTROL_ID: Id = Id::new("Control");

type Step<'a, M> = Box<dyn Fn(isize) -> Option<M> + 'a>;

pub struct Reachable<'a, M> {
    content: Element<'a, M>,
    step: Option<Step<'a, M>>,
    chosen: bool,
}

impl<'a, M> Reachable<'a, M> {
    pub fn new(content: Element<'a, M>) -> Self {
        Self { content, step: None, chosen: false }
    }

    pub fn chosen(self, chosen: bool) -> Self {
        Self { chosen, ..self }
    }
}

pub fn reachable<'a, M: 'a>(content: impl Into<Element<'a, M>>) -> Element<'a, M> {
    Element::new(Reachable::new(content.into()))
}

/// `step` gives the message for the value before or after, as -1 or 1.
pub fn steppable<'a, M: 'a>(
    content: impl Into<Element<'a, M>>,
    step: impl Fn(isize) -> Option<M> + 'a,
) -> Element<'a, M> {
    Element::new(Reachable { step: Some(Box::new(step)), ..Reachable::new(content.into()) })
}

#[derive(Default)]
struct State {
    focus: Focus,
    chosen: Chosen,
}

#[derive(Default)]
struct Focus(bool);

impl Focusable for Focus {
    fn is_focused(&self) -> bool {
        self.0
    }

    fn focus(&mut self) {
        self.0 = true;
    }

    fn unfocus(&mut self) {
        self.0 = false;
    }
}

impl<M> Widget<M, Theme, Renderer> for Reachable<'_, M> {
    forward!(state(State), size, diff, layout, mouse_interaction, overlay(M));

    fn operate(&mut self, tree: &mut Tree, layout: Layout<'_>, renderer: &Renderer, operation: &mut dyn Operation) {
        let (bounds, middle) = (layout.bounds(), mouse::Cursor::Available(layout.bounds().center()));
        // One that is disabled does not answer the pointer either.
        let pointer = self.mouse_interaction(tree, layout, middle, &bounds, renderer);
        let State { focus, chosen } = tree.state.downcast_mut();
        chosen.offer(self.chosen.then_some((0, bounds)), operation);
        if focus.0
            || self.step.is_some()
            || !matches!(pointer, mouse::Interaction::None | mouse::Interaction::NotAllowed)
        {
            operation.focusable(Some(&CONTROL_ID), bounds, focus);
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
        let (State { focus: Focus(focused), .. }, content) = (tree.state.downcast_mut(), &mut tree.children[0]);
        let mut pass = |event: &Event, cursor, shell: &mut Shell<'_, M>| {
            self.content.as_widget_mut().update(content, event, layout, cursor, renderer, clipboard, shell, viewport)
        };
        let key = match event {
            Event::Keyboard(keyboard::Event::KeyPressed { key: Key::Named(key), modifiers, .. })
                if *focused && modifiers.is_empty() =>
            {
                Some(*key)
            }
            _ => None,
        };
        match (key, &self.step) {
            (Some(Named::Enter), None) | (Some(Named::Space), _) => {
                for click in [mouse::Event::ButtonPressed, mouse::Event::ButtonReleased] {
                    let mut messages = Vec::new();
                    pass(
                        &Event::Mouse(click(mouse::Button::Left)),
                        mouse::Cursor::Available(layout.bounds().center()),
                        &mut Shell::new(&mut messages),
                    );
                    messages.into_iter().for_each(|message| shell.publish(message));
                }
                shell.capture_event();
                shell.request_redraw();
            }
            (Some(arrow @ (Named::ArrowLeft | Named::ArrowUp | Named::ArrowRight | Named::ArrowDown)), Some(step)) => {
                step(if matches!(arrow, Named::ArrowLeft | Named::ArrowUp) { -1 } else { 1 })
                    .into_iter()
                    .for_each(|message| shell.publish(message));
                shell.capture_event();
            }
            _ => {
                if (key == Some(Named::Escape) || matches!(event, Event::Mouse(mouse::Event::ButtonPressed(_))))
                    && std::mem::take(focused)
                {
                    shell.request_redraw();
                }
                pass(event, cursor, shell);
            }
        }
    }

    fn draw(
        &self,
        tree: &Tree,
        renderer: &mut Renderer,
        iced_theme: &Theme,
        style: &renderer::Style,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        viewport: &Rectangle,
    ) {
        self.content.as_widget().draw(&tree.children[0], renderer, iced_theme, style, layout, cursor, viewport);
        if tree.state.downcast_ref::<State>().focus.0 {
            renderer.fill_quad(
                Quad {
                    bounds: layout.bounds(),
                    border: theme::outline(theme::tones().selected, 2.0),
                    ..Quad::default()
                },
                Color::TRANSPARENT,
            );
        }
    }
}
