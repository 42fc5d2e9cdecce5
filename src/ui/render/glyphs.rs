//! Text, as the pictures of its glyphs.

use std::rc::Rc;

use iced::advanced::graphics::text::cosmic_text::{Buffer, CacheKey, FontSystem, SwashCache, SwashContent, SwashImage};
use iced::advanced::graphics::text::{Text, cache, font_system};
use iced::advanced::text::Alignment;
use iced::alignment::Vertical;
use iced::{Color, Rectangle, Transformation, Vector};
use rustc_hash::FxHashMap;

use super::pixels::{Pixels, held, over, premultiplied, shade};
use crate::art::{Point, Rect, Size};

/// With more pictures than this, all are made again as they are needed.
const MOST_KEPT: usize = 4096;

pub struct Glyph {
    pub area: Rect,
    colour: Color,
    picture: Rc<SwashImage>,
}

impl PartialEq for Glyph {
    fn eq(&self, other: &Self) -> bool {
        (self.area, self.colour) == (other.area, other.colour) && Rc::ptr_eq(&self.picture, &other.picture)
    }
}

impl Glyph {
    pub fn paint(&self, area: Rect, pixels: &mut Pixels<'_>) {
        let (Point { x, y }, [r, g, b, _]) = (area.at - self.area.at, self.colour.into_rgba8());
        let at = |index: usize| match self.picture.content {
            SwashContent::Mask => [r, g, b, self.picture.data[index]],
            SwashContent::Color | SwashContent::SubpixelMask => self.picture.data.as_chunks().0[index],
        };
        for (row, y) in pixels.rows(area).zip(y as usize..) {
            let inks = (y * self.area.size.width as usize + x as usize..).map(at);
            for (pixel, ink) in row.iter_mut().zip(inks).filter(|(_, ink)| ink[3] > 0) {
                *pixel = over(shade(premultiplied(ink)).map(|level| level * self.colour.a), *pixel);
            }
        }
    }
}

#[derive(Default)]
pub struct Glyphs {
    pictures: FxHashMap<CacheKey, Option<Rc<SwashImage>>>,
    /// The shaped texts that no widget keeps.
    shaped: cache::Cache,
}

/// A shaped text, where it stands.
struct Setting<'a> {
    buffer: &'a Buffer,
    corner: iced::Point,
    scale: f32,
    colour: Color,
    clip: Rect,
}

impl Glyphs {
    /// Gives each glyph of a text with what it is clipped to. `layer` is the bounds of that, in the display's pixels.
    pub fn set(&mut self, text: &Text, scale: f32, layer: Rectangle, take: impl FnMut(Glyph, Rect)) -> Option<()> {
        // A text that fits its bounds may still lean out of them.
        let clip = |own: Rectangle, bounds: Rectangle| {
            let clip = layer.intersection(&own).filter(|clip| clip.intersects(&bounds))?;
            held(if bounds.is_within(&clip) { layer } else { clip })
        };
        let mut fonts = font_system().write().ok()?;
        let (paragraph, editor);
        let (buffer, extent, position, colour, own, place) = match text {
            Text::Paragraph { paragraph: weak, position, color, clip_bounds, transformation } => {
                paragraph = weak.upgrade()?;
                (paragraph.buffer(), weak.min_bounds, *position, *color, *clip_bounds, *transformation)
            }
            Text::Editor { editor: weak, position, color, clip_bounds, transformation } => {
                editor = weak.upgrade()?;
                (editor.buffer(), weak.bounds, *position, *color, *clip_bounds, *transformation)
            }
            &Text::Cached {
                ref content,
                bounds,
                color,
                size,
                line_height,
                font,
                align_x,
                align_y,
                shaping,
                clip_bounds,
            } => {
                let key = cache::Key {
                    content,
                    size: size.0,
                    line_height: line_height.0,
                    font,
                    bounds: bounds.size(),
                    shaping,
                    align_x,
                };
                let (_, entry) = self.shaped.allocate(fonts.raw(), key);
                let across = match align_x {
                    Alignment::Center => 0.5,
                    Alignment::Right => 1.0,
                    Alignment::Default | Alignment::Left | Alignment::Justified => 0.0,
                };
                let down = match align_y {
                    Vertical::Top => 0.0,
                    Vertical::Center => 0.5,
                    Vertical::Bottom => 1.0,
                };
                let corner =
                    bounds.position() - Vector::new(entry.min_bounds.width * across, entry.min_bounds.height * down);
                (&entry.buffer, entry.min_bounds, corner, color, clip_bounds, Transformation::IDENTITY)
            }
            Text::Raw { .. } => return None,
        };
        let place = Transformation::scale(scale) * place;
        let clip = clip(own * place, Rectangle::new(position, extent) * place)?;
        let setting = Setting { buffer, corner: position * place, scale: place.scale_factor(), colour, clip };
        setting.glyphs(&mut self.pictures, fonts.raw(), take);
        Some(())
    }

    /// After each frame.
    pub fn trim(&mut self) {
        self.shaped.trim();
        if self.pictures.len() > MOST_KEPT {
            self.pictures.clear();
        }
    }
}

impl Setting<'_> {
    fn glyphs(
        &self,
        pictures: &mut FxHashMap<CacheKey, Option<Rc<SwashImage>>>,
        fonts: &mut FontSystem,
        mut take: impl FnMut(Glyph, Rect),
    ) {
        let mut scaler = None;
        for (line, glyph) in
            self.buffer.layout_runs().flat_map(|run| run.glyphs.iter().map(move |glyph| (run.line_y, glyph)))
        {
            let placed = glyph.physical((self.corner.x, self.corner.y), self.scale);
            let draw =
                || scaler.get_or_insert_with(SwashCache::new).get_image_uncached(fonts, placed.cache_key).map(Rc::new);
            let Some(picture) =
                pictures.entry(placed.cache_key).or_insert_with(draw).clone().filter(|it| !it.data.is_empty())
            else {
                continue;
            };
            let own = picture.placement;
            let at = Point::new(placed.x + own.left, placed.y - own.top + (line * self.scale).round() as i32);
            take(
                Glyph { area: Rect::new(at, Size::new(own.width, own.height)), colour: self.colour, picture },
                self.clip,
            );
        }
    }
}
