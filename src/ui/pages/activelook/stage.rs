//! What lies over the glasses' screen in the designer: outlines and handles. It reports the pointer in their pixels.

use iced::advanced::renderer::{self, Quad, Renderer as _};
use iced::advanced::widget::{Id, Operation, Tree, tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout};
use iced::{Border, Color, Event, Length, Rectangle, Renderer, Size, Theme, keyboard, mouse};

use crate::art::{Point, Rect};
use crate::devices::activelook::protocol::SCREEN;
use crate::ui::theme;

const HANDLE: f32 = 8.0;

#[derive(Debug, Clone, Copy)]
pub enum Pointer {
    Pressed(Point),
    /// With Shift or Ctrl.
    Added(Point),
    Moved(Point),
    Released(Point),
}

pub struct Stage<M> {
    pub scale: f32,
    pub outlines: Vec<(Rect, Color)>,
    pub handles: Vec<Point>,
    pub cursor: mouse::Interaction,
    pub on_pointer: fn(Pointer) -> M,
}

/// Whether the button went down on it, the pixel that was last reported, and the keys that are held.
#[derive(Default)]
struct State(bool, Option<Point>, keyboard::Modifiers);

impl<M> Widget<M, Theme, Renderer> for Stage<M> {
    fn size(&self) -> Size<Length> {
        Size::new((SCREEN.width as f32 * self.scale).into(), (SCREEN.height as f32 * self.scale).into())
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<State>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(State::default())
    }

    fn layout(&mut self, _: &mut Tree, _: &Renderer, _: &layout::Limits) -> layout::Node {
        layout::Node::new(Size::new(SCREEN.width as f32, SCREEN.height as f32) * self.scale)
    }

    fn operate(&mut self, _: &mut Tree, layout: Layout<'_>, _: &Renderer, operation: &mut dyn Operation) {
        operation.container(Some(&Id::new("Stage")), layout.bounds());
    }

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
        let State(held, last, keys) = tree.state.downcast_mut();
        if let Event::Keyboard(keyboard::Event::ModifiersChanged(now)) = event {
            *keys = *now;
        }
        let Event::Mouse(event) = event else { return };
        let pixel =
            |at: iced::Point| Point::new((at.x / self.scale).floor() as i32, (at.y / self.scale).floor() as i32);
        let Some(at) = cursor.position_from(layout.position()).map(pixel).or(*last) else { return };
        let pointer = match event {
            mouse::Event::ButtonPressed(mouse::Button::Left) if cursor.is_over(layout.bounds()) => {
                *held = true;
                if keys.shift() || keys.command() { Pointer::Added(at) } else { Pointer::Pressed(at) }
            }
            // Also of a drag that began elsewhere, as that of a layout from its list does.
            mouse::Event::ButtonReleased(mouse::Button::Left) => {
                *held = false;
                Pointer::Released(at)
            }
            mouse::Event::CursorMoved { .. } if *last != Some(at) && (*held || cursor.is_over(layout.bounds())) => {
                Pointer::Moved(at)
            }
            _ => return,
        };
        *last = Some(at);
        shell.publish((self.on_pointer)(pointer));
    }

    fn mouse_interaction(
        &self,
        _: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Rectangle,
        _: &Renderer,
    ) -> mouse::Interaction {
        if cursor.is_over(layout.bounds()) { self.cursor } else { mouse::Interaction::None }
    }

    fn draw(
        &self,
        _: &Tree,
        renderer: &mut Renderer,
        _: &Theme,
        _: &renderer::Style,
        layout: Layout<'_>,
        _: mouse::Cursor,
        viewport: &Rectangle,
    ) {
        let Some(in_sight) = layout.bounds().expand(HANDLE).intersection(viewport) else { return };
        let place = |at: Point| layout.position() + iced::Vector::new(at.x as f32, at.y as f32) * self.scale;
        renderer.with_layer(in_sight, |renderer| {
            for &(area, color) in &self.outlines {
                let size = Size::new(area.size.width as f32, area.size.height as f32) * self.scale;
                let Rectangle { x, y, width, height } = Rectangle::new(place(area.at), size.max(Size::UNIT));
                // Four strips, as the CPU renderer would go over every pixel inside a border.
                for (x, y, width, height) in [
                    (x, y, width, 1.0),
                    (x, y + height - 1.0, width, 1.0),
                    (x, y, 1.0, height),
                    (x + width - 1.0, y, 1.0, height),
                ] {
                    renderer.fill_quad(
                        Quad { bounds: Rectangle { x: x.round(), y: y.round(), width, height }, ..Quad::default() },
                        color,
                    );
                }
            }
            for &at in &self.handles {
                let corner = place(at) + iced::Vector::new(1.0, 1.0) * ((self.scale - HANDLE) / 2.0);
                let border = Border { color: theme::ON_BLACK.selected, width: 1.0, radius: 2.0.into() };
                renderer.fill_quad(
                    Quad { bounds: Rectangle::new(corner, Size::new(HANDLE, HANDLE)), border, ..Quad::default() },
                    Color::WHITE,
                );
            }
        });
    }
}
