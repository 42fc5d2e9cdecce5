//! A picture of colours with a mark on it that can be dragged.

use iced::advanced::image::{FilterMethod, Handle};
use iced::advanced::widget::{Tree, tree};
use iced::advanced::{Clipboard, Layout, Renderer as _, Shell, Widget, layout, renderer};
use iced::{Color, Element, Event, Length, Point, Rectangle, Renderer, Size, Theme, Vector, mouse};

use super::paint;
use crate::ui::theme;

pub struct Spectrum<'a, M> {
    pub picture: &'a Handle,
    pub size: Size,
    /// Across and down, from 0 to 1.
    pub mark: (f32, f32),
    pub on_pick: Box<dyn Fn(f32, f32) -> M + 'a>,
}

#[derive(Default)]
struct Dragging(bool);

impl<M> Widget<M, Theme, Renderer> for Spectrum<'_, M> {
    fn size(&self) -> Size<Length> {
        Size::new(self.size.width.into(), self.size.height.into())
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<Dragging>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(Dragging::default())
    }

    fn layout(&mut self, _: &mut Tree, _: &Renderer, _: &layout::Limits) -> layout::Node {
        layout::Node::new(self.size)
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
        let (Dragging(dragging), bounds) = (tree.state.downcast_mut(), layout.bounds());
        match event {
            Event::Mouse(mouse::Event::ButtonPressed(mouse::Button::Left)) => *dragging = cursor.is_over(bounds),
            Event::Mouse(mouse::Event::ButtonReleased(mouse::Button::Left)) => *dragging = false,
            Event::Mouse(mouse::Event::CursorMoved { .. }) => {}
            _ => return,
        }
        if let Some(at) = cursor.land().position_from(bounds.position()).filter(|_| *dragging) {
            shell
                .publish((self.on_pick)((at.x / bounds.width).clamp(0.0, 1.0), (at.y / bounds.height).clamp(0.0, 1.0)));
        }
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
        const RADIUS: f32 = 6.0;
        let bounds = layout.bounds();
        let Some(visible) = bounds.expand(RADIUS + 1.0).intersection(viewport) else { return };
        paint(renderer, self.picture, bounds.position(), FilterMethod::Nearest);
        let centre: Point = bounds.position() + Vector::new(self.mark.0 * bounds.width, self.mark.1 * bounds.height);
        renderer.with_layer(visible, |renderer| {
            for (radius, colour) in [(RADIUS + 1.0, Color::BLACK), (RADIUS, Color::WHITE)] {
                let bounds = Rectangle::new(centre, Size::ZERO).expand(radius);
                renderer.fill_quad(
                    renderer::Quad {
                        bounds,
                        border: theme::outline(colour, 2.0).rounded(radius),
                        ..Default::default()
                    },
                    Color::TRANSPARENT,
                );
            }
        });
    }

    fn mouse_interaction(
        &self,
        _: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Rectangle,
        _: &Renderer,
    ) -> mouse::Interaction {
        if cursor.is_over(layout.bounds()) { mouse::Interaction::Crosshair } else { mouse::Interaction::None }
    }
}

impl<'a, M: 'a> From<Spectrum<'a, M>> for Element<'a, M> {
    fn from(spectrum: Spectrum<'a, M>) -> Self {
        Self::new(spectrum)
    }
}
