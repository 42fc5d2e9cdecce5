//! Which part of a drawing the canvas shows, and how large.

use iced::Vector;

use crate::art::{Point, Size};

const ZOOMS: [f32; 19] =
    [0.0625, 0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0, 96.0, 128.0];
/// Left free around a drawing that is fitted, and the least of a drawing that stays in sight.
const MARGIN: f32 = 24.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct View {
    /// The side of a pixel on the screen.
    pub zoom: f32,
    /// Where the drawing's top left corner is on the canvas. Always whole.
    pub corner: Vector,
}

impl View {
    pub fn pixel_at(self, position: iced::Point) -> Point {
        Point::new(
            ((position.x - self.corner.x) / self.zoom).floor() as i32,
            ((position.y - self.corner.y) / self.zoom).floor() as i32,
        )
    }

    /// In the drawing's pixels, with their fractions.
    pub fn place_at(self, position: iced::Point) -> (f32, f32) {
        ((position.x - self.corner.x) / self.zoom, (position.y - self.corner.y) / self.zoom)
    }

    pub fn position_of(self, pixel: Point) -> iced::Point {
        iced::Point::new(pixel.x as f32 * self.zoom, pixel.y as f32 * self.zoom) + self.corner
    }

    pub fn extent(self, size: Size) -> iced::Size {
        iced::Size::new(size.width as f32 * self.zoom, size.height as f32 * self.zoom)
    }
}

#[derive(Debug, Clone, Copy, Default)]
enum Framing {
    /// Fitted, unless that would make a long banner too small to draw on.
    #[default]
    Comfortable,
    Fitted,
    Tiles,
    Free(View),
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Camera {
    /// The size of the canvas.
    pub window: iced::Size,
    framing: Framing,
    /// What the wheel has turned that has not yet made a step.
    wheel: f32,
}

impl Camera {
    /// As another was, or else as for a drawing that is new.
    pub fn resume(&mut self, other: Option<Self>) {
        self.framing = other.unwrap_or_default().framing;
    }

    /// Shows a drawing with room for itself on every side.
    pub fn fit_tiles(&mut self) {
        self.framing = Framing::Tiles;
    }

    pub fn fit(&mut self) {
        self.framing = Framing::Fitted;
    }

    pub fn view(self, drawing: Size) -> View {
        const BANNER_ZOOM: f32 = 8.0;
        let fitting = |window: f32, length: u32| (window - 2.0 * MARGIN).max(1.0) / length as f32;
        let (across, down) = (fitting(self.window.width, drawing.width), fitting(self.window.height, drawing.height));
        let zoom = match self.framing {
            Framing::Free(view) => return view,
            Framing::Tiles => {
                let all = Self { framing: Framing::Fitted, ..self }.view(drawing.scaled(3.0));
                let tile = all.extent(drawing);
                return View { corner: all.corner + Vector::new(tile.width.round(), tile.height.round()), ..all };
            }
            Framing::Comfortable if across < BANNER_ZOOM / 2.0 && down >= BANNER_ZOOM => BANNER_ZOOM,
            _ => across.min(down).min(64.0),
        };
        let zoom = if zoom >= 1.0 { zoom.floor() } else { zoom };
        let start = |window: f32, length: u32| ((window - length as f32 * zoom) / 2.0).max(MARGIN).round();
        View {
            zoom,
            corner: Vector::new(start(self.window.width, drawing.width), start(self.window.height, drawing.height)),
        }
    }

    fn set(&mut self, view: View, drawing: Size) {
        let extent = view.extent(drawing);
        let in_sight = |corner: f32, extent: f32, window: f32| {
            corner.min(window - MARGIN).max(MARGIN.min(extent) - extent).round()
        };
        let corner = Vector::new(
            in_sight(view.corner.x, extent.width, self.window.width),
            in_sight(view.corner.y, extent.height, self.window.height),
        );
        self.framing = Framing::Free(View { corner, ..view });
    }

    pub fn pan(&mut self, by: Vector, drawing: Size) {
        let view = self.view(drawing);
        self.set(View { corner: view.corner + by, ..view }, drawing);
    }

    /// Zooms by a step for each whole notch, keeping what is at `anchor`, or else in the middle, where it is.
    pub fn zoom(&mut self, notches: f32, anchor: Option<iced::Point>, drawing: Size) {
        self.wheel += notches;
        let (view, steps) = (self.view(drawing), self.wheel.trunc());
        self.wheel -= steps;
        let further = ZOOMS.into_iter().filter(|&zoom| (zoom - view.zoom) * steps > 0.0);
        let count = steps.abs() as usize;
        let Some(zoom) = (if steps > 0.0 { further.take(count).last() } else { further.rev().take(count).last() })
        else {
            return;
        };
        let anchor = anchor.unwrap_or(iced::Rectangle::with_size(self.window).center()) - iced::Point::ORIGIN;
        self.set(View { zoom, corner: anchor - (anchor - view.corner) * (zoom / view.zoom) }, drawing);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn camera() -> Camera {
        Camera { window: iced::Size::new(800.0, 500.0), ..Camera::default() }
    }

    #[test]
    fn zooming_keeps_the_pixel_under_the_pointer() {
        let (mut camera, drawing, pointer) = (camera(), Size::new(304, 256), iced::Point::new(300.5, 200.5));
        let pixel = camera.view(drawing).pixel_at(pointer);
        for notches in [1.0, 3.0, 0.5, 0.5, -2.0] {
            camera.zoom(notches, Some(pointer), drawing);
            assert_eq!(camera.view(drawing).pixel_at(pointer), pixel);
        }
        assert_eq!(camera.view(drawing).zoom, 4.0);
    }

    #[test]
    fn a_long_banner_opens_large_enough_to_draw_on_and_can_be_fitted() {
        let (mut camera, banner) = (camera(), Size::new(5000, 11));
        assert_eq!((camera.view(banner).zoom, camera.view(banner).corner.x), (8.0, MARGIN));
        camera.fit();
        assert!(camera.view(banner).extent(banner).width < 800.0);
    }

    #[test]
    fn a_drawing_cannot_be_panned_out_of_sight() {
        let (mut camera, drawing) = (camera(), Size::new(8, 8));
        camera.pan(Vector::new(9000.0, -9000.0), drawing);
        assert_eq!(camera.view(drawing).pixel_at(iced::Point::new(799.0, 0.0)), Point::new(0, 7));
    }
}
