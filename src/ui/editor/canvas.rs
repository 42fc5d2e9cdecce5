//! The widget that shows a drawing and reports what the pointer does on it.

use std::cell::RefCell;

use iced::advanced::image::FilterMethod;
use iced::advanced::widget::{Id, Operation, Tree, tree};
use iced::advanced::{Clipboard, Layout, Renderer as _, Shell, Widget, layout, renderer};
use iced::{Element, Length, Rectangle, Renderer, Theme, Vector, mouse};

use super::camera::{Camera, View};
use super::handles::Handle;
use super::marks::Marks;
use super::raster::{Bands, Dress};
use super::{Editor, Tool};
use crate::art::convert::Target;
use crate::art::{Drawing, Size};
use crate::ui::theme;
use crate::ui::widgets::{Pointer, Tracker, paint};

pub struct Canvas<'a> {
    editor: &'a Editor,
    drawing: &'a Drawing,
    pages: Option<Size>,
}

#[derive(Default)]
struct State {
    bands: RefCell<Bands>,
    tracker: Tracker,
}

impl<'a> Canvas<'a> {
    pub fn new(editor: &'a Editor, drawing: &'a Drawing, target: Option<Target>) -> Self {
        // A drawing that is too large is scaled down, and has no pages.
        let pages = target.filter(|target| editor.guides && target.holds(drawing)).map(|target| target.screen);
        Self { editor, drawing, pages }
    }

    fn view(&self, bounds: Rectangle) -> View {
        let mut camera: Camera = self.editor.camera;
        camera.window = bounds.size();
        camera.view(self.drawing.size)
    }
}

impl Widget<Pointer, Theme, Renderer> for Canvas<'_> {
    fn size(&self) -> iced::Size<Length> {
        iced::Size::new(Length::Fill, Length::Fill)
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
        let (bounds, view) = (layout.bounds(), self.view(layout.bounds()));
        operation.container(
            Some(&Id::new("Canvas")),
            Rectangle::new(bounds.position() + view.corner, view.extent(self.drawing.size)),
        );
    }

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &iced::Event,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Renderer,
        _: &mut dyn Clipboard,
        shell: &mut Shell<'_, Pointer>,
        _: &Rectangle,
    ) {
        let (state, bounds) = (tree.state.downcast_mut::<State>(), layout.bounds());
        if bounds.size() != self.editor.camera.window {
            shell.publish(Pointer::Resized(bounds.size()));
        }
        let (editor, dragging) = (self.editor, self.editor.gesture.is_some());
        match state.tracker.track(event, bounds, cursor, dragging) {
            Some(Pointer::Moved(at))
                if !dragging && !state.tracker.pressed && editor.hover == Some(self.view(bounds).pixel_at(at)) => {}
            Some(Pointer::Left) if editor.hover.is_none() => {}
            Some(pointer) => shell.publish(pointer),
            None => {}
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
        let (editor, bounds) = (self.editor, layout.bounds());
        let (view, origin) = (self.view(bounds), Vector::new(bounds.x.round(), bounds.y.round()));
        let window = Size::new(bounds.width as u32, bounds.height as u32);
        let dress = Dress {
            view,
            window,
            grid: editor.grid,
            tiled: editor.tiled,
            pages: self.pages,
            mirror: editor.tools.mirror,
            selection: editor.selection.clone(),
        };
        let bands = tree.state.downcast_ref::<State>().bands.borrow_mut().update(&editor.scene, &dress);
        let sheet = Rectangle::new(iced::Point::ORIGIN + origin + view.corner, view.extent(self.drawing.size));
        renderer.with_layer(bounds, |renderer| {
            if let Some(edge) = sheet.expand(1.0).intersection(&bounds) {
                renderer.fill_quad(renderer::Quad { bounds: edge, ..Default::default() }, theme::tones().hover);
            }
            for (at, band) in bands {
                paint(renderer, &band, iced::Point::new(at.x as f32, at.y as f32) + origin, FilterMethod::Nearest);
            }
        });
        // In a layer of its own, since within one the renderer draws pictures last.
        let marks =
            Marks { editor, drawing: self.drawing, view, bounds: Rectangle { x: origin.x, y: origin.y, ..bounds } };
        renderer.with_layer(bounds, |renderer| marks.draw(renderer));
    }

    fn mouse_interaction(
        &self,
        _: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Rectangle,
        _: &Renderer,
    ) -> mouse::Interaction {
        let editor = self.editor;
        let handle =
            cursor.position_in(layout.bounds()).and_then(|at| editor.handle_at(at, self.view(layout.bounds())));
        match editor.tools.tool {
            _ if !cursor.is_over(layout.bounds()) => mouse::Interaction::None,
            tool if editor.space || tool == Tool::Hand => mouse::Interaction::Grab,
            _ if handle.is_some() => match handle {
                Some(Handle::Turn) | None => mouse::Interaction::Grab,
                Some(Handle::Rim(0, _)) => mouse::Interaction::ResizingVertically,
                Some(Handle::Rim(_, 0)) => mouse::Interaction::ResizingHorizontally,
                Some(Handle::Rim(across, down)) if across == down => mouse::Interaction::ResizingDiagonallyDown,
                Some(Handle::Rim(..)) => mouse::Interaction::ResizingDiagonallyUp,
            },
            _ if editor.hover.is_some_and(|at| editor.would_move(at)) => mouse::Interaction::Move,
            _ => mouse::Interaction::Crosshair,
        }
    }
}

impl<'a> From<Canvas<'a>> for Element<'a, Pointer> {
    fn from(canvas: Canvas<'a>) -> Self {
        Self::new(canvas)
    }
}
