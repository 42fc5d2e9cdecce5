//! The keyboard's way to the controls that iced offers only to the pointer: Tab goes to one, Enter or Space clicks
//! it, and the arrows step through a list or along a slider.

use iced::advanced::renderer::{self, Quad, Renderer as _};
use iced::advanced::widget::operation::{self, Focusable, Outcome, Scrollable, focusable, scrollable::AbsoluteOffset};
use iced::advanced::widget::{Id, Operation, Tree, operate, tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout, overlay};
use iced::keyboard::{self, Key, key::Named};
use iced::{Color, Element, Event, Length, Rectangle, Renderer, Size, Task, Theme, Vector, mouse};

use crate::ui::theme::{self, APART};

/// That of each such control, which tells it from a field that takes letters.
pub const CONTROL_ID: Id = Id::new("Control");

type Step<'a, M> = Box<dyn Fn(isize) -> Option<M> + 'a>;

pub struct Reachable<'a, M> {
    content: Element<'a, M>,
    step: Option<Step<'a, M>>,
}

pub fn reachable<'a, M: 'a>(content: impl Into<Element<'a, M>>) -> Element<'a, M> {
    Element::new(Reachable { content: content.into(), step: None })
}

/// `step` gives the message for the value before or after, as -1 or 1.
pub fn steppable<'a, M: 'a>(
    content: impl Into<Element<'a, M>>,
    step: impl Fn(isize) -> Option<M> + 'a,
) -> Element<'a, M> {
    Element::new(Reachable { content: content.into(), step: Some(Box::new(step)) })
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
    fn size(&self) -> Size<Length> {
        self.content.as_widget().size()
    }

    fn size_hint(&self) -> Size<Length> {
        self.content.as_widget().size_hint()
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<Focus>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(Focus::default())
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
        let (bounds, middle) = (layout.bounds(), mouse::Cursor::Available(layout.bounds().center()));
        // One that is disabled does not answer the pointer either.
        let pointer = self.mouse_interaction(tree, layout, middle, &bounds, renderer);
        let focus = tree.state.downcast_mut::<Focus>();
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
        let (Focus(focused), content) = (tree.state.downcast_mut(), &mut tree.children[0]);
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
            (Some(Named::Enter | Named::Space), None) => {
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
        if tree.state.downcast_ref::<Focus>().0 {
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

/// Finds what has the focus, and then scrolls whatever holds it until it is in sight.
#[derive(Clone, Copy)]
struct Reveal {
    found: Option<Rectangle>,
    scrolls: bool,
}

impl<T> Operation<T> for Reveal {
    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation<T>)) {
        operate(self);
    }

    fn focusable(&mut self, _: Option<&Id>, bounds: Rectangle, state: &mut dyn Focusable) {
        self.found = self.found.or(state.is_focused().then_some(bounds));
    }

    fn scrollable(
        &mut self,
        _: Option<&Id>,
        bounds: Rectangle,
        content: Rectangle,
        scrolled: Vector,
        state: &mut dyn Scrollable,
    ) {
        if let Some(found) = self.found.filter(|found| self.scrolls && content.contains(found.center())) {
            let top = found.y - content.y;
            state.scroll_to(AbsoluteOffset {
                x: None,
                y: Some(scrolled.y.min(top - APART).max(top + found.height + APART - bounds.height).max(0.0)),
            });
        }
    }

    fn finish(&self) -> Outcome<T> {
        if self.scrolls { Outcome::None } else { Outcome::Chain(Box::new(Self { scrolls: true, ..*self })) }
    }
}

/// To the next or previous field or control inside the container with this id, going round at its end.
pub fn move_focus<M: Send + 'static>(within: &'static str, forwards: bool) -> Task<M> {
    let step = move |count: focusable::Count| {
        let last = count.total.saturating_sub(1);
        let target = match count.focused {
            Some(now) if forwards => {
                if now < last {
                    now + 1
                } else {
                    0
                }
            }
            Some(now) => now.checked_sub(1).unwrap_or(last),
            None => {
                if forwards {
                    0
                } else {
                    last
                }
            }
        };
        operate(operation::scope(within.into(), FocusNth(target, 0)))
            .chain(operate(Reveal { found: None, scrolls: false }))
    };
    operate(operation::scope(within.into(), focusable::count())).then(step)
}

/// The one that is wanted, and how many have been passed.
struct FocusNth(usize, usize);

impl<T> Operation<T> for FocusNth {
    fn traverse(&mut self, operate: &mut dyn FnMut(&mut dyn Operation<T>)) {
        operate(self);
    }

    fn focusable(&mut self, _: Option<&Id>, _: Rectangle, state: &mut dyn Focusable) {
        if self.0 == self.1 {
            state.focus()
        } else {
            state.unfocus()
        }
        self.1 += 1;
    }
}

pub fn drop_focus<M: Send + 'static>() -> Task<M> {
    operate(focusable::unfocus())
}
