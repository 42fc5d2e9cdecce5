//! A picture with a rectangle on it. A drag inside that moves it, and any other draws a new one.

use iced::advanced::image::{FilterMethod, Handle};
use iced::advanced::widget::{Tree, tree};
use iced::advanced::{Clipboard, Layout, Renderer as _, Shell, Widget, layout, renderer};
use iced::{Color, Element, Event, Length, Rectangle, Renderer, Theme, Vector, mouse};

use super::{Pointer, Tracker, paint};
use crate::art::{Point, Rect, Size};
use crate::ui::theme;

pub struct Cropper<'a, M> {
    /// Of the size `shown`, for a picture of the size `whole`.
    pub picture: &'a Handle,
    pub shown: Size,
    pub whole: Size,
    pub crop: Option<Rect>,
    pub on_crop: Box<dyn Fn(Rect) -> M + 'a>,
}

#[derive(Default)]
struct State {
    tracker: Tracker,
    /// Where it began, and the rectangle that it moves.
    drag: Option<(Point, Option<Rect>)>,
}

impl<M> Cropper<'_, M> {
    fn scale(&self) -> f32 {
        self.shown.width.max(self.shown.height) as f32 / self.whole.width.max(self.whole.height) as f32
    }

    fn pixel(&self, at: iced::Point) -> Point {
        let last = self.whole.rect().last();
        Point::new(((at.x / self.scale()) as i32).clamp(0, last.x), ((at.y / self.scale()) as i32).clamp(0, last.y))
    }

    fn moved(&self, crop: Rect, by: Point) -> Rect {
        let (at, room) = (crop.at + by, self.whole.rect().last() - crop.size.rect().last());
        Rect::new(Point::new(at.x.min(room.x).max(0), at.y.min(room.y).max(0)), crop.size)
    }
}

impl<M> Widget<M, Theme, Renderer> for Cropper<'_, M> {
    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<State>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(State::default())
    }

    fn size(&self) -> iced::Size<Length> {
        iced::Size::new(self.shown.width.into(), self.shown.height.into())
    }

    fn layout(&mut self, _: &mut Tree, _: &Renderer, _: &layout::Limits) -> layout::Node {
        layout::Node::new(iced::Size::new(self.shown.width as f32, self.shown.height as f32))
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
        let State { tracker, drag } = tree.state.downcast_mut();
        match (tracker.track(event, layout.bounds(), cursor, drag.is_some()), *drag) {
            (Some(Pointer::Pressed(at, _)), _) => {
                *drag = Some((
                    self.pixel(at),
                    self.crop.filter(|crop| crop.contains(self.pixel(at)) && crop.size != self.whole),
                ));
            }
            (Some(Pointer::Moved(at)), Some((start, crop))) => {
                let now = self.pixel(at);
                shell.publish((self.on_crop)(
                    crop.map_or_else(|| Rect::spanning(start, now), |crop| self.moved(crop, now - start)),
                ));
            }
            (Some(Pointer::Released(_)), _) => *drag = None,
            _ => {}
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
        paint(renderer, self.picture, layout.position(), FilterMethod::Nearest);
        let (Some(Rect { at, size }), Some(visible)) = (self.crop, layout.bounds().intersection(viewport)) else {
            return;
        };
        let corner = layout.position() + Vector::new(at.x as f32, at.y as f32) * self.scale();
        let bounds = Rectangle::new(corner, iced::Size::new(size.width as f32, size.height as f32) * self.scale());
        let frame =
            renderer::Quad { bounds, border: theme::outline(theme::ON_BLACK.accent, 2.0), ..Default::default() };
        renderer.with_layer(visible, |renderer| renderer.fill_quad(frame, Color::TRANSPARENT));
    }

    fn mouse_interaction(
        &self,
        _: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Rectangle,
        _: &Renderer,
    ) -> mouse::Interaction {
        cursor.position_over(layout.bounds()).map_or(mouse::Interaction::None, |_| mouse::Interaction::Crosshair)
    }
}

impl<'a, M: 'a> From<Cropper<'a, M>> for Element<'a, M> {
    fn from(cropper: Cropper<'a, M>) -> Self {
        Self::new(cropper)
    }
}
