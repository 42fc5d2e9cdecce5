//! The window as pixels.

use iced::advanced::graphics::{Viewport, damage};
use iced::{Color, Rectangle};
use iced_tiny_skia::Layer;

use super::window::Window;

/// Turns the renderer's layers into pixels as iced's compositor does: only where they differ from the last.
pub struct Surface {
    pub pixels: tiny_skia::Pixmap,
    mask: tiny_skia::Mask,
    layers: Vec<Layer>,
}

impl Surface {
    pub fn of(window: &Window) -> Self {
        let (width, height) = (window.size().width as u32, window.size().height as u32);
        let (pixels, mask) =
            (tiny_skia::Pixmap::new(width, height).unwrap(), tiny_skia::Mask::new(width, height).unwrap());
        Self { pixels, mask, layers: Vec::new() }
    }

    pub fn present(&mut self, window: &mut Window) {
        window.redraw();
        self.paint(window);
    }

    fn paint(&mut self, window: &mut Window) {
        let viewport = Viewport::with_physical_size(iced::Size::new(self.pixels.width(), self.pixels.height()), 1.0);
        let changed = damage::diff(&self.layers, window.renderer.layers(), |layer| vec![layer.bounds], Layer::damage);
        self.layers = window.renderer.layers().to_vec();
        let changed = damage::group(changed, Rectangle::with_size(window.size()));
        window.renderer.draw(&mut self.pixels.as_mut(), &mut self.mask, &viewport, &changed, Color::BLACK);
    }

    /// Presents, and tells where the result is visibly other than if all had been painted anew.
    pub fn stale(&mut self, window: &mut Window) -> Vec<(usize, usize)> {
        const VISIBLE: u8 = 40;
        self.present(window);
        let (mut fresh, width) = (Self::of(window), self.pixels.width() as usize);
        fresh.paint(window);
        if self.pixels == fresh.pixels {
            return Vec::new();
        }
        let pairs = self.pixels.data().chunks(4).zip(fresh.pixels.data().chunks(4)).enumerate();
        let differing =
            pairs.filter(|(_, (old, new))| old != new && old.iter().zip(*new).any(|(a, b)| a.abs_diff(*b) > VISIBLE));
        differing.map(|(index, _)| (index % width, index / width)).collect()
    }
}
