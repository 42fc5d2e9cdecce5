//! The window as pixels.

use iced::Color;
use iced::advanced::renderer::Headless;
use lightloom::art::{Bitmap, Point, Rect, Rgba, Size};
use lightloom::ui::{Painter, Sheet};

use super::window::Window;

/// Paints as the real window does: only where a frame differs from the last.
pub struct Surface {
    pub pixels: Vec<u32>,
    painter: Painter,
    sheet: Sheet,
}

impl Surface {
    pub fn of(window: &Window) -> Self {
        Self::at_scale(window, 1.0)
    }

    pub fn at_scale(window: &Window, scale: f32) -> Self {
        let size = Size::new((window.size().width * scale) as u32, (window.size().height * scale) as u32);
        Self {
            pixels: vec![0; size.area()],
            painter: Painter::default(),
            sheet: Sheet { size, scale, background: Color::BLACK },
        }
    }

    /// Tells what was painted.
    pub fn present(&mut self, window: &mut Window) -> Vec<Rect> {
        window.redraw();
        self.paint(window, 1)
    }

    /// Into pixels that were last painted so many frames ago.
    pub fn paint(&mut self, window: &mut Window, age: usize) -> Vec<Rect> {
        self.painter.paint(&mut window.renderer, self.sheet, &mut self.pixels, age)
    }

    pub fn picture(&self) -> Bitmap {
        Bitmap::from_fn(self.sheet.size, |Point { x, y }| {
            let [b, g, r, _] = self.pixels[y as usize * self.sheet.size.width as usize + x as usize].to_le_bytes();
            Rgba::rgb(r, g, b)
        })
    }

    /// The last frame as iced paints it by itself.
    pub fn by_iced(&self, window: &mut Window) -> Bitmap {
        let Sheet { size, scale, background } = self.sheet;
        Bitmap::from_bytes(
            size,
            &window.renderer.screenshot(iced::Size::new(size.width, size.height), scale, background),
        )
    }

    /// Presents, and tells where the result is visibly other than if all had been painted anew.
    pub fn stale(&mut self, window: &mut Window) -> Vec<(usize, usize)> {
        const VISIBLE: u8 = 40;
        self.present(window);
        let (mut fresh, width) = (Self::at_scale(window, self.sheet.scale), self.sheet.size.width as usize);
        fresh.paint(window, 0);
        let differing = (0..self.pixels.len()).filter(|&index| {
            let (old, new) = (self.pixels[index], fresh.pixels[index]);
            old != new
                && old.to_le_bytes().into_iter().zip(new.to_le_bytes()).any(|(old, new)| old.abs_diff(new) > VISIBLE)
        });
        differing.map(|index| (index % width, index / width)).collect()
    }
}
