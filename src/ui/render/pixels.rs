//! The window's pixels, and laying colours over them with the rounding that tiny-skia has.

use iced::{Color, Rectangle};

use crate::art::{Point, Rect, Size};

/// Blue, green, red and alpha, from 0 to 1 and premultiplied.
pub type Shade = [f32; 4];

pub struct Pixels<'a> {
    buffer: &'a mut [u32],
    width: usize,
}

impl<'a> Pixels<'a> {
    pub fn new(buffer: &'a mut [u32], size: Size) -> Self {
        Self { buffer, width: size.width as usize }
    }

    /// Of an area that lies in the window.
    pub fn rows(&mut self, area: Rect) -> impl Iterator<Item = &mut [u32]> {
        let rows = self.buffer.chunks_exact_mut(self.width).skip(area.at.y as usize).take(area.size.height as usize);
        rows.map(move |row| &mut row[area.at.x as usize..][..area.size.width as usize])
    }

    pub fn fill(&mut self, area: Rect, Color { r, g, b, a }: Color) {
        let top = [b * a, g * a, r * a, a].map(|level| (level * 255.0 + 0.5) as u8);
        // Two channels at a time.
        let rest = |pair: u32| (((pair & 0x00FF_00FF) * u32::from(!top[3]) + 0x00FF_00FF) >> 8) & 0x00FF_00FF;
        let over = |below: u32| u32::from_le_bytes(top).wrapping_add(rest(below) | rest(below >> 8) << 8);
        match top[3] {
            0 => {}
            u8::MAX => self.rows(area).for_each(|row| row.fill(u32::from_le_bytes(top))),
            _ => self.rows(area).for_each(|row| row.iter_mut().for_each(|pixel| *pixel = over(*pixel))),
        }
    }
}

/// From red, green, blue and a straight alpha.
#[inline]
pub fn premultiplied([r, g, b, a]: [u8; 4]) -> u32 {
    let scaled = |level: u8| ((u32::from(level) * u32::from(a) + 127) / 255) as u8;
    u32::from_le_bytes(if a == u8::MAX { [b, g, r, a] } else { [scaled(b), scaled(g), scaled(r), a] })
}

#[inline]
pub fn shade(pixel: u32) -> Shade {
    pixel.to_le_bytes().map(|level| f32::from(level) * (1.0 / 255.0))
}

/// Of a level from 0 to 1.
#[inline]
pub fn byte(level: f32) -> u32 {
    /// From here on a float has no fraction, so adding it rounds, and leaves the result in the lowest bits.
    const WHOLE: f32 = (1 << 23) as f32;
    (level * 255.0 + WHOLE).to_bits() & 0xFF
}

#[inline]
pub fn over(top: Shade, below: u32) -> u32 {
    let below = shade(below);
    let [b, g, r, a] = std::array::from_fn(|channel| byte((below[channel] * (1.0 - top[3]) + top[channel]).min(1.0)));
    b | g << 8 | r << 16 | a << 24
}

/// The pixels between two edges across and down, each of which `whole` has made a whole number.
fn between(bounds: Rectangle, whole: [fn(f32) -> f32; 2]) -> Option<Rect> {
    /// Beyond any window, and far from overflowing.
    const FAR: f32 = 1e6;
    let edge = |at: f32, side: usize| whole[side](at.clamp(-FAR, FAR)) as i32;
    let (from, to) = (
        Point::new(edge(bounds.x, 0), edge(bounds.y, 0)),
        Point::new(edge(bounds.x + bounds.width, 1), edge(bounds.y + bounds.height, 1)),
    );
    (to.x > from.x && to.y > from.y).then(|| Rect::spanning(from, to - Point::new(1, 1)))
}

/// The pixels that a rectangle touches.
pub fn touched(bounds: Rectangle) -> Option<Rect> {
    between(bounds, [f32::floor, f32::ceil])
}

/// The pixels that lie wholly inside it.
pub fn enclosed(bounds: Rectangle) -> Option<Rect> {
    between(bounds, [f32::ceil, f32::floor])
}

/// The pixels whose middles it holds.
pub fn held(bounds: Rectangle) -> Option<Rect> {
    between(bounds, [|at| (at + 0.5).floor(); 2])
}

/// What is left of an area beside a part of it.
pub fn around(part: Rect, area: Rect) -> impl Iterator<Item = Rect> {
    let (first, last) = (part.at, part.last());
    let sides = [
        (area.at, Point::new(area.last().x, first.y - 1)),
        (Point::new(area.at.x, last.y + 1), area.last()),
        (Point::new(area.at.x, first.y), Point::new(first.x - 1, last.y)),
        (Point::new(last.x + 1, first.y), Point::new(area.last().x, last.y)),
    ];
    sides.into_iter().filter(|(from, to)| from.x <= to.x && from.y <= to.y).map(|(from, to)| Rect::spanning(from, to))
}
