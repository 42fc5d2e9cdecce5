//! The widget that shows the grid and reports the pointer. Only what is in sight costs anything.

use std::cell::RefCell;
use std::time::Duration;

use iced::advanced::widget::{Id, Operation, Tree, tree};
use iced::advanced::{Clipboard, Layout, Renderer as _, Shell, Widget, layout, renderer};
use iced::{Event, Length, Point, Rectangle, Renderer, Size, Theme, mouse};

use super::metrics::{Hit, Metrics};
use super::painting::{Painting, Thumbnails};
use crate::art::{Drawing, Spot};
use crate::ui::editor::Editor;
use crate::ui::widgets::{Pointer, Tracker};

#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub editor: &'a Editor,
    pub drawing: &'a Drawing,
    /// How long the device shows each frame.
    pub timing: Option<&'a [Duration]>,
}

#[derive(Default)]
struct State {
    tracker: Tracker,
    thumbnails: RefCell<Thumbnails>,
}

impl Grid<'_> {
    fn metrics(&self, layout: Layout<'_>) -> Metrics {
        let mut metrics = self.editor.timeline.metrics(self.drawing);
        metrics.size = layout.bounds().size();
        metrics
    }
}

impl Widget<Pointer, Theme, Renderer> for Grid<'_> {
    fn size(&self) -> Size<Length> {
        Size::new(Length::Fill, Length::Fill)
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<State>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(State::default())
    }

    fn layout(&mut self, _: &mut Tree, _: &Renderer, limits: &layout::Limits) -> layout::Node {
        layout::Node::new(limits.max())
    }

    fn operate(&mut self, _: &mut Tree, layout: Layout<'_>, _: &Renderer, operation: &mut dyn Operation) {
        let (metrics, corner) = (self.metrics(layout), layout.position() - Point::ORIGIN);
        let mut name = |id: String, area: Rectangle| operation.container(Some(&Id::from(id)), area + corner);
        name("Timeline".to_owned(), Rectangle::with_size(metrics.size));
        for frame in metrics.frames_in_sight() {
            name(format!("Frame {}", frame + 1), metrics.number(frame));
            for layer in metrics.layers_in_sight() {
                name(
                    format!("Cel {} of {}", frame + 1, self.drawing.layers[layer].name),
                    metrics.cel(Spot { frame, layer }),
                );
            }
        }
        for (index, tag) in self.drawing.tags.iter().enumerate() {
            if let Some(area) = metrics.tag(index, self.drawing).intersection(&Rectangle::with_size(metrics.size)) {
                name(format!("Tag {}", tag.name), area);
            }
        }
    }

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &Event,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Renderer,
        _: &mut dyn Clipboard,
        shell: &mut Shell<'_, Pointer>,
        _: &Rectangle,
    ) {
        let (tracker, timeline) = (&mut tree.state.downcast_mut::<State>().tracker, &self.editor.timeline);
        if layout.bounds().size() != timeline.size {
            shell.publish(Pointer::Resized(layout.bounds().size()));
        }
        match tracker.track(event, layout.bounds(), cursor, timeline.is_dragging()) {
            Some(Pointer::Moved(_)) if !tracker.pressed && !timeline.is_dragging() => {}
            Some(Pointer::Left) | None => {}
            Some(pointer) => shell.publish(pointer),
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
        _: &Rectangle,
    ) {
        let (Self { editor, drawing, timing }, bounds) = (*self, layout.bounds());
        let thumbnails = &mut tree.state.downcast_ref::<State>().thumbnails.borrow_mut();
        let (metrics, corner) = (&self.metrics(layout), bounds.position() - Point::ORIGIN);
        renderer.with_layer(bounds, |renderer| {
            Painting { renderer, editor, drawing, metrics, corner }.all(timing, thumbnails)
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
        let timeline = &self.editor.timeline;
        match cursor.position_in(layout.bounds()).and_then(|at| self.metrics(layout).hit(at, self.drawing)) {
            _ if timeline.is_carrying() => mouse::Interaction::Grabbing,
            Some(Hit::Cel(spot)) if self.drawing.cel(spot).key.is_some() => mouse::Interaction::ResizingHorizontally,
            Some(hit) if timeline.would_carry(hit) => mouse::Interaction::Grab,
            Some(Hit::Tag(_)) => mouse::Interaction::Pointer,
            _ => mouse::Interaction::None,
        }
    }
}
