//! A frame as a list of things to paint, from the bottom up, each with just the pixels that it may touch.

use iced::advanced::graphics::Image;
use iced::{Background, Rectangle};

use super::Sheet;
use super::glyphs::{Glyph, Glyphs};
use super::pictures::Picture;
use super::pixels::{Pixels, held};
use super::quads::Quad;
use super::rims::Rims;
use crate::art::Rect;

#[derive(PartialEq)]
pub struct Item {
    pub area: Rect,
    pub ink: Ink,
}

#[derive(PartialEq)]
pub enum Ink {
    Quad(Quad),
    Picture(Picture),
    Glyph(Glyph),
}

impl Item {
    /// A large part of an area in which nothing below it shows.
    pub fn hides(&self, area: Rect) -> Option<Rect> {
        const LARGE: usize = 96 * 96;
        self.area.intersection(area).filter(|&part| match &self.ink {
            Ink::Quad(quad) => part == area && quad.covers(area),
            Ink::Picture(picture) => part.size.area() >= LARGE && picture.is_opaque(),
            Ink::Glyph(_) => false,
        })
    }

    pub fn paint(&self, within: Rect, pixels: &mut Pixels<'_>, rims: &mut Rims) {
        let Some(area) = self.area.intersection(within) else { return };
        match &self.ink {
            Ink::Quad(quad) => quad.paint(area, pixels, rims),
            Ink::Picture(picture) => picture.paint(area, pixels),
            Ink::Glyph(glyph) => glyph.paint(area, pixels),
        }
    }
}

/// Within a layer, quads come first, then pictures, then text.
pub fn of(layers: &mut iced::Renderer, Sheet { size, scale, .. }: Sheet, glyphs: &mut Glyphs) -> Vec<Item> {
    let window = Rectangle::with_size(iced::Size::new(size.width as f32, size.height as f32));
    let mut items = Vec::new();
    for layer in layers.layers() {
        let Some(bounds) = window.intersection(&(layer.bounds * scale)) else { continue };
        let mut add = |area: Option<Rect>, clip: Option<Rect>, ink| {
            items
                .extend(area.zip(clip).and_then(|(area, clip)| area.intersection(clip)).map(|area| Item { area, ink }));
        };
        let clip = held(bounds);
        for (quad, background) in &layer.quads {
            if let Background::Color(fill) = *background {
                let quad = Quad { bounds: quad.bounds, border: quad.border, fill, scale };
                add(quad.area(), clip, Ink::Quad(quad));
            }
        }
        for image in &layer.images {
            if let Image::Raster { image, bounds, .. } = image
                && let Some(picture) = Picture::new(image, bounds.position(), scale)
            {
                add(picture.area(), clip, Ink::Picture(picture));
            }
        }
        for text in layer.text.iter().flat_map(|group| group.as_slice()) {
            glyphs.set(text, scale, bounds, |glyph, clip| add(Some(glyph.area), Some(clip), Ink::Glyph(glyph)));
        }
    }
    glyphs.trim();
    items
}
