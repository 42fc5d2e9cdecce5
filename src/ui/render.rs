//! From what the widgets draw to the window's pixels, on the CPU.
//!
//! The widgets draw into the layers of iced's own renderer. iced would paint those through a mask of the whole window,
//! scale pictures a pixel at a time, and hand the whole window to the display for any change. Here each frame becomes
//! a list of [`items`], and only where that differs from the last is anything painted or handed on. A test holds the
//! pixels against iced's. Gradients and shadows, which the window has none of, are not painted.

mod compositor;
mod damage;
mod glyphs;
mod items;
mod pictures;
mod pixels;
mod quads;
mod rims;
mod root;
mod smoothing;

use std::collections::VecDeque;

use iced::Color;

pub use compositor::Renderer;
pub use root::root;

use self::damage::Damage;
use self::glyphs::Glyphs;
use self::items::Item;
use self::pixels::{Pixels, around};
use self::rims::Rims;
use crate::art::{Rect, Size};

/// A display takes turns among no more buffers than this.
const OLDEST_BUFFER: usize = 3;

/// What a frame is painted for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sheet {
    /// In the display's pixels.
    pub size: Size,
    pub scale: f32,
    pub background: Color,
}

/// Paints one window's frames.
#[derive(Default)]
pub struct Painter {
    glyphs: Glyphs,
    rims: Rims,
    last: Option<(Sheet, Vec<Item>)>,
    /// What each of the last frames changed, the latest first.
    changes: VecDeque<Damage>,
}

impl Painter {
    /// The next frame is painted whole.
    fn forget(&mut self) {
        self.last = None;
    }

    /// Brings `buffer`, whose pixels are `0xFFRRGGBB`, up to date with the layers, and tells what it has painted.
    /// `age` is how many frames ago the buffer was painted, or 0 if it never was.
    pub fn paint(&mut self, layers: &mut iced::Renderer, sheet: Sheet, buffer: &mut [u32], age: usize) -> Vec<Rect> {
        let items = items::of(layers, sheet, &mut self.glyphs);
        self.changes.truncate(OLDEST_BUFFER - 1);
        match self.last.as_ref().filter(|(last, _)| *last == sheet) {
            Some((_, last)) => self.changes.push_front(Damage::between(last, &items, sheet.size)),
            None => self.changes.clear(),
        }
        let missed = self.changes.iter().take(age).cloned().reduce(Damage::and).filter(|_| age <= self.changes.len());
        let areas = missed.map_or_else(|| vec![sheet.size.rect()], |damage| damage.areas());
        let mut pixels = Pixels::new(buffer, sheet.size);
        let all = Vec::from_iter(&items);
        areas.iter().for_each(|&area| paint(&all, area, sheet.background, &mut pixels, &mut self.rims));
        self.last = Some((sheet, items));
        areas
    }
}

/// Paints nothing that an opaque picture, or a quad over all of the area, would hide.
fn paint(items: &[&Item], area: Rect, background: Color, pixels: &mut Pixels<'_>, rims: &mut Rims) {
    let items: Vec<&Item> = items.iter().copied().filter(|item| item.area.intersection(area).is_some()).collect();
    let cover = items.iter().enumerate().rev().find_map(|(index, item)| Some((index, item.hides(area)?)));
    let (first, inside) = cover.unwrap_or((0, area));
    if cover.is_none() {
        pixels.fill(area, background);
    }
    items[first..].iter().for_each(|item| item.paint(inside, pixels, rims));
    around(inside, area).for_each(|rest| paint(&items, rest, background, pixels, rims));
}
