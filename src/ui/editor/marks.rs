//! What is drawn over the canvas: the brush, the selection's handles, and a cel's path and what it has off the edge.

use iced::advanced::{Renderer as _, renderer};
use iced::{Border, Color, Rectangle, Renderer, Vector};

use super::camera::View;
use super::handles::{self, Handle};
use super::{Editor, Tool};
use crate::art::{Drawing, Point, Rect, Size, Spot};
use crate::ui::theme;

/// Of a cel that has more pixels in sight, only the outline is shown beyond the edge.
const MOST_PIXELS: usize = 4096;
const MOST_STEPS: usize = 200;

pub(super) struct Marks<'a> {
    pub editor: &'a Editor,
    pub drawing: &'a Drawing,
    pub view: View,
    /// The canvas, at whole coordinates.
    pub bounds: Rectangle,
}

impl Marks<'_> {
    pub(super) fn draw(&self, renderer: &mut Renderer) {
        let editor = self.editor;
        if !editor.player.is_playing() {
            self.overhang(renderer);
        }
        if editor.tools.tool == Tool::Move && editor.selection.is_none() {
            self.path(renderer);
        }
        if let Some(outline) = self.brush() {
            self.frame(renderer, outline.expand(1.0), Color::BLACK, 1.0);
            self.frame(renderer, outline, Color::WHITE, if outline.width > 16.0 { 2.0 } else { 1.0 });
        }
        for (handle, at) in editor.handles(self.view) {
            self.dot(renderer, at, handles::SIDE, Color::WHITE, handle == Handle::Turn);
        }
    }

    fn on_screen(&self, area: Rect) -> Rectangle {
        Rectangle::new(self.view.position_of(area.at), self.view.extent(area.size))
    }

    fn quad(&self, renderer: &mut Renderer, area: Rectangle, fill: Color, border: Border) {
        // Cut just outside the canvas, where the edge that this makes is not seen.
        if let Some(bounds) = (area + Vector::new(self.bounds.x, self.bounds.y)).intersection(&self.bounds.expand(4.0))
        {
            renderer.fill_quad(renderer::Quad { bounds, border, ..Default::default() }, fill);
        }
    }

    fn frame(&self, renderer: &mut Renderer, area: Rectangle, color: Color, width: f32) {
        self.quad(renderer, area, Color::TRANSPARENT, Border { color, width, ..Border::default() });
    }

    fn dot(&self, renderer: &mut Renderer, at: iced::Point, side: f32, fill: Color, round: bool) {
        let area = Rectangle::new(iced::Point::new(at.x.round(), at.y.round()), iced::Size::ZERO).expand(side / 2.0);
        let border = Border { color: Color::BLACK, width: 1.0, radius: if round { side / 2.0 } else { 0.0 }.into() };
        self.quad(renderer, area, fill, border);
    }

    /// The square that the next click would paint.
    fn brush(&self) -> Option<Rectangle> {
        let (tools, (at, _)) = (&self.editor.tools, self.editor.hovered()?);
        let side = if tools.tool.has_brush() && !self.editor.modifiers.alt() { i32::from(tools.brush) } else { 1 };
        let outline =
            self.on_screen(Rect::new(at - Point::new(side / 2, side / 2), Size::new(side as u32, side as u32)));
        (outline.width >= 4.0 && !matches!(tools.tool, Tool::Hand | Tool::Move) && !self.editor.space)
            .then_some(outline)
    }

    fn overhang(&self, renderer: &mut Renderer) {
        let (cel, canvas) = (self.drawing.cel(self.editor.at), self.drawing.size.rect());
        let Some(outline) = self.editor.outline.filter(|_| !cel.wraps() && !self.editor.tiled) else { return };
        let far = iced::Point::new(self.bounds.width, self.bounds.height);
        let in_sight = Rect::spanning(self.view.pixel_at(iced::Point::ORIGIN), self.view.pixel_at(far));
        let shown = outline.intersection(in_sight).filter(|shown| shown.size.area() <= MOST_PIXELS);
        for point in shown.into_iter().flat_map(Rect::points).filter(|&point| !canvas.contains(point)) {
            if cel.get(point).is_lit() {
                let pixel = self.on_screen(Rect::new(point, Size::new(1, 1)));
                self.quad(renderer, pixel, theme::colour(cel.get(point)).scale_alpha(0.25), Border::default());
            }
        }
        if !canvas.holds(outline) || (self.editor.tools.tool == Tool::Move && self.editor.selection.is_none()) {
            self.frame(renderer, self.on_screen(outline).expand(1.0), theme::ON_BLACK.dim, 1.0);
        }
    }

    /// Where the cel's middle is in each frame of its layer's motion. The keys are larger.
    fn path(&self, renderer: &mut Renderer) {
        let (drawing, at) = (self.drawing, self.editor.at);
        let Some(outline) = self.editor.outline else { return };
        let (steered, middle) = (drawing.steered(at.layer), self.on_screen(outline).center());
        let stride = steered.len().div_ceil(MOST_STEPS).max(1);
        for frame in steered.step_by(stride).chain(drawing.keys(at.layer)) {
            let cel = drawing.cel(Spot { frame, ..at });
            let Point { x, y } = cel.at - drawing.cel(at).at;
            let place = middle + Vector::new(x as f32, y as f32) * self.view.zoom;
            self.dot(
                renderer,
                place,
                if cel.key.is_some() { 10.0 } else { 6.0 },
                theme::ON_BLACK.accent,
                cel.key.is_none(),
            );
        }
    }
}
