//! Pixels on show: flat as a thumbnail, or as a device's glowing LEDs. What moves keeps its own time.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use iced::advanced::image::{self, Handle, Renderer as _};
use iced::advanced::widget::{Tree, tree};
use iced::advanced::{Clipboard, Layout, Shell, Widget, layout, renderer};
use iced::{Element, Event, Length, Rectangle, Renderer, Theme, mouse, window};

use crate::art::glow::Look;
use crate::art::{self, Bitmap, Drawing, Point, Rgba, Size, Stack};
use crate::devices::Playback;

#[derive(Debug, Clone)]
pub enum Source {
    Still(Stack),
    /// Playing since some time.
    Device(Playback, Instant),
    Frames(Arc<Drawing>, Instant),
}

impl Source {
    pub fn frame(drawing: &Drawing, frame: usize) -> Self {
        Self::Still(drawing.stack(frame))
    }

    /// What is seen at a time, and when that may change.
    fn at(&self, now: Instant) -> (Stack, Option<Instant>) {
        match self {
            Self::Still(stack) => (stack.clone(), None),
            Self::Device(playback, since) => {
                let moment = playback.moment(now.saturating_duration_since(*since));
                (moment.screen.into(), moment.until.map(|until| *since + until))
            }
            Self::Frames(drawing, since) => {
                let (frame, start) =
                    art::locate(drawing.durations(), now.saturating_duration_since(*since)).unwrap_or_default();
                let next = *since + start + drawing.frames[frame].duration.duration();
                (drawing.stack(frame), drawing.is_animated().then_some(next))
            }
        }
    }
}

impl From<Bitmap> for Source {
    fn from(picture: Bitmap) -> Self {
        Self::Still(picture.into())
    }
}

pub struct Screen {
    source: Source,
    look: Option<Look>,
    room: Size,
}

impl Screen {
    /// Fills its room, with the picture in the middle of black.
    pub fn flat(source: impl Into<Source>, room: Size) -> Self {
        Self { source: source.into(), look: None, room }
    }

    /// Takes only as much of its room as whole LEDs fill.
    pub fn glowing(source: impl Into<Source>, look: Look, room: Size) -> Self {
        Self { source: source.into(), look: Some(look), room }
    }
}

pub fn handle(picture: &Bitmap) -> Handle {
    Handle::from_rgba(picture.size().width, picture.size().height, picture.to_bytes())
}

/// Draws a picture at its own size. The CPU renderer misplaces one that it has to scale, so none is given to it.
pub fn paint(renderer: &mut Renderer, handle: &Handle, at: iced::Point, filter: image::FilterMethod) {
    if let Handle::Rgba { width, height, .. } = *handle {
        let bounds =
            Rectangle::new(iced::Point::new(at.x.round(), at.y.round()), iced::Size::new(width as f32, height as f32));
        renderer.draw_image(image::Image::new(handle).filter_method(filter), bounds, bounds);
    }
}

/// Layers as one picture in the middle of black. Only the pixels that are shown are looked at.
pub fn thumbnail(stack: &Stack, room: Size) -> Bitmap {
    let full = stack.size;
    // Of a long banner, its start tells more than the whole would.
    let part = Size::new(full.width.min(full.height * 4.max(room.width.div_ceil(room.height.max(1)))), full.height);
    let whole = (room.width / part.width.max(1)).min(room.height / part.height.max(1));
    let shown = if whole >= 2 { part.scaled(whole.into()) } else { part.fitted_in(room) };
    let corner = shown.centred_in(room);
    Bitmap::from_fn(room, |point| {
        let Point { x, y } = point - corner;
        let source = Point::new(
            (x * part.width as i32).div_euclid(shown.width as i32),
            (y * part.height as i32).div_euclid(shown.height as i32),
        );
        if part.rect().contains(source) { stack.get(source).over(Rgba::BLACK) } else { Rgba::BLACK }
    })
}

#[derive(Default)]
struct State {
    stack: Option<Stack>,
    /// When that may change.
    until: Option<Instant>,
    drawn: RefCell<Option<Drawn>>,
}

struct Drawn {
    of: (Stack, Option<Look>, Size),
    handle: Handle,
}

impl<M> Widget<M, Theme, Renderer> for Screen {
    fn size(&self) -> iced::Size<Length> {
        iced::Size::new(Length::Shrink, Length::Shrink)
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<State>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(State::default())
    }

    fn layout(&mut self, tree: &mut Tree, _: &Renderer, _: &layout::Limits) -> layout::Node {
        let state = tree.state.downcast_mut::<State>();
        let (stack, until) = self.source.at(Instant::now());
        state.until = until;
        let stack = state.stack.insert(stack);
        let size = self.look.map_or(self.room, |look| look.fitted_size(stack.size, self.room));
        layout::Node::new(iced::Size::new(size.width as f32, size.height as f32))
    }

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &Event,
        _: Layout<'_>,
        _: mouse::Cursor,
        _: &Renderer,
        _: &mut dyn Clipboard,
        shell: &mut Shell<'_, M>,
        _: &Rectangle,
    ) {
        if let Event::Window(window::Event::RedrawRequested(now)) = event {
            let state: &mut State = tree.state.downcast_mut();
            if state.until.is_some_and(|until| until <= *now) {
                let (stack, until) = self.source.at(*now);
                (state.stack, state.until) = (Some(stack), until);
            }
            state.until.into_iter().for_each(|until| shell.request_redraw_at(until));
        }
    }

    fn draw(
        &self,
        tree: &Tree,
        renderer: &mut Renderer,
        _: &Theme,
        _: &renderer::Style,
        layout: Layout<'_>,
        _: mouse::Cursor,
        viewport: &Rectangle,
    ) {
        let state = tree.state.downcast_ref::<State>();
        let Some(stack) = state.stack.as_ref().filter(|_| layout.bounds().intersects(viewport)) else { return };
        let (mut drawn, wanted) = (state.drawn.borrow_mut(), (stack.clone(), self.look, self.room));
        drawn.take_if(|drawn| drawn.of != wanted);
        let drawn = drawn.get_or_insert_with(|| {
            let picture = match self.look {
                Some(look) => look.fitted(&stack.flatten(), self.room, Rgba::CLEAR),
                None => thumbnail(stack, self.room),
            };
            Drawn { of: wanted, handle: handle(&picture) }
        });
        let filter = if self.look.is_some() { image::FilterMethod::Linear } else { image::FilterMethod::Nearest };
        paint(renderer, &drawn.handle, layout.position(), filter);
    }
}

impl<M> From<Screen> for Element<'_, M> {
    fn from(screen: Screen) -> Self {
        Self::new(screen)
    }
}
