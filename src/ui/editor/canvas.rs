//! The widget that shows a drawing and reports what the pointer does on it.

use std::cell::RefCell;

use iced::advanced::image::FilterMethod;
use iced::advanced::widget::{Id, Operation, Tree, tree};
use iced::advanced::{Clipboard, Layout, Renderer as _, Shell, Widget, layout, renderer};
use iced::{Border, Color, Element, Length, Rectangle, Renderer, Theme, Vector, mouse};

use super::camera::{Camera, View};
use super::raster::{Dress, Tiles};
use super::{Editor, Tool};
use crate::art::convert::Target;
use crate::art::{Drawing, Point, Size};
use crate::ui::theme;
use crate::ui::widgets::paint;

/// Positions count from the canvas's top left corner.
#[derive(Debug, Clone, Copy)]
pub enum Event {
    Resized(iced::Size),
    Pressed(iced::Point, mouse::Button),
    Moved(iced::Point),
    Released(mouse::Button),
    Left,
    Scrolled(iced::Point, mouse::ScrollDelta),
}

pub struct Canvas<'a> {
    editor: &'a Editor,
    size: Size,
    pages: Option<Size>,
}

#[derive(Default)]
struct State {
    tiles: RefCell<Tiles>,
    /// Events come in batches, with only the last position given for all of them. This is each one's own.
    pointer: Option<iced::Point>,
    /// Known here before the editor hears of it.
    pressed: bool,
}

impl<'a> Canvas<'a> {
    pub fn new(editor: &'a Editor, drawing: &Drawing, target: Option<Target>) -> Self {
        // A drawing that is too large is scaled down, and has no pages.
        let pages = target.filter(|target| editor.guides && target.holds(drawing)).map(|target| target.screen);
        Self { editor, size: drawing.size, pages }
    }

    fn view(&self, bounds: Rectangle) -> View {
        let mut camera: Camera = self.editor.camera;
        camera.window = bounds.size();
        camera.view(self.size)
    }

    /// The square that the next click would paint.
    fn brush_outline(&self, view: View) -> Option<Rectangle> {
        let (tools, (at, _)) = (&self.editor.tools, self.editor.hovered()?);
        let side = if tools.tool.has_brush() && !self.editor.modifiers.alt() { i32::from(tools.brush) } else { 1 };
        let outline = Rectangle::new(
            view.position_of(at - Point::new(side / 2, side / 2)),
            view.extent(Size::new(side as u32, side as u32)),
        );
        (outline.width >= 4.0 && !matches!(tools.tool, Tool::Hand | Tool::Move) && !self.editor.space)
            .then_some(outline)
    }
}

fn frame(renderer: &mut Renderer, bounds: Rectangle, color: Color, width: f32) {
    renderer.fill_quad(
        renderer::Quad { bounds, border: Border { color, width, ..Border::default() }, ..Default::default() },
        Color::TRANSPARENT,
    );
}

impl Widget<Event, Theme, Renderer> for Canvas<'_> {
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
            Rectangle::new(bounds.position() + view.corner, view.extent(self.size)),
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
        shell: &mut Shell<'_, Event>,
        _: &Rectangle,
    ) {
        let (state, bounds) = (tree.state.downcast_mut::<State>(), layout.bounds());
        if bounds.size() != self.editor.camera.window {
            shell.publish(Event::Resized(bounds.size()));
        }
        let iced::Event::Mouse(event) = *event else { return };
        if let mouse::Event::CursorMoved { position } = event {
            state.pointer = Some(position);
        }
        // A menu or dialog above the canvas takes the cursor away.
        let position = state.pointer.or(cursor.position());
        let is_over = cursor.position().is_some() && position.is_some_and(|position| bounds.contains(position));
        let at = position.unwrap_or_default() - (bounds.position() - iced::Point::ORIGIN);
        let dragging = state.pressed || self.editor.is_busy();
        match event {
            mouse::Event::ButtonPressed(button) if is_over => {
                state.pressed = true;
                shell.publish(Event::Pressed(at, button));
            }
            mouse::Event::ButtonReleased(button) if dragging => {
                state.pressed = false;
                shell.publish(Event::Released(button));
            }
            mouse::Event::CursorMoved { .. } if dragging || is_over => {
                let moved = dragging || self.editor.hover != Some(self.view(bounds).pixel_at(at));
                moved.then_some(Event::Moved(at)).into_iter().for_each(|event| shell.publish(event));
            }
            mouse::Event::CursorMoved { .. } | mouse::Event::CursorLeft if !dragging && self.editor.hover.is_some() => {
                shell.publish(Event::Left)
            }
            mouse::Event::WheelScrolled { delta } if is_over => shell.publish(Event::Scrolled(at, delta)),
            _ => {}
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
            pages: self.pages,
            mirror: editor.tools.mirror,
            selection: editor.selection.clone(),
        };
        let tiles = tree.state.downcast_ref::<State>().tiles.borrow_mut().update(&editor.scene, &dress);
        let sheet = Rectangle::new(iced::Point::ORIGIN + origin + view.corner, view.extent(self.size));
        renderer.with_layer(bounds, |renderer| {
            if let Some(edge) = sheet.expand(1.0).intersection(&bounds) {
                renderer.fill_quad(renderer::Quad { bounds: edge, ..Default::default() }, theme::tones().hover);
            }
            for (at, tile) in tiles {
                paint(renderer, &tile, iced::Point::new(at.x as f32, at.y as f32) + origin, FilterMethod::Nearest);
            }
        });
        // In a layer of its own, since within one the renderer draws pictures last.
        renderer.with_layer(bounds, |renderer| {
            if let Some(outline) = self.brush_outline(view) {
                frame(renderer, (outline + origin).expand(1.0), Color::BLACK, 1.0);
                frame(renderer, outline + origin, Color::WHITE, if outline.width > 16.0 { 2.0 } else { 1.0 });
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
        let editor = self.editor;
        match editor.tools.tool {
            _ if !cursor.is_over(layout.bounds()) => mouse::Interaction::None,
            tool if editor.space || tool == Tool::Hand => mouse::Interaction::Grab,
            _ if editor.hover.is_some_and(|at| editor.would_move(at)) => mouse::Interaction::Move,
            _ => mouse::Interaction::Crosshair,
        }
    }
}

impl<'a> From<Canvas<'a>> for Element<'a, Event> {
    fn from(canvas: Canvas<'a>) -> Self {
        Self::new(canvas)
    }
}
