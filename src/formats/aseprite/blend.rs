//! Aseprite's blend modes, which are those of the W3C's Compositing and Blending, and three more.

use crate::art::{Bitmap, Point, Rect, Rgba};

type Colour = [f32; 3];

/// By its number in the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Mode(pub u16);

fn luminosity([r, g, b]: Colour) -> f32 {
    0.3 * r + 0.59 * g + 0.11 * b
}

fn range([r, g, b]: Colour) -> (f32, f32) {
    (r.min(g).min(b), r.max(g).max(b))
}

fn with_luminosity(colour: Colour, wanted: f32) -> Colour {
    let moved = colour.map(|level| level + wanted - luminosity(colour));
    let scale = match range(moved) {
        (least, _) if least < 0.0 => wanted / (wanted - least),
        (_, most) if most > 1.0 => (1.0 - wanted) / (most - wanted),
        _ => 1.0,
    };
    moved.map(|level| wanted + (level - wanted) * scale)
}

fn saturated_like(colour: Colour, other: Colour) -> Colour {
    let ((least, most), (low, high)) = (range(colour), range(other));
    colour.map(|level| if most > least { (level - least) * (high - low) / (most - least) } else { 0.0 })
}

fn hard_light(below: f32, top: f32) -> f32 {
    if top < 0.5 { 2.0 * below * top } else { 1.0 - 2.0 * (1.0 - below) * (1.0 - top) }
}

fn soft_light(below: f32, top: f32) -> f32 {
    let lifted = if below <= 0.25 { ((16.0 * below - 12.0) * below + 4.0) * below } else { below.sqrt() };
    below + (2.0 * top - 1.0) * if top <= 0.5 { below * (1.0 - below) } else { lifted - below }
}

fn divided(below: f32, by: f32) -> f32 {
    if below == 0.0 { 0.0 } else { (below / by).min(1.0) }
}

impl Mode {
    pub const NORMAL: Self = Self(0);

    fn of(self, below: Colour, top: Colour) -> Colour {
        let each: fn(f32, f32) -> f32 = match self.0 {
            1 => |b, t| b * t,
            2 => |b, t| b + t - b * t,
            3 => |b, t| hard_light(t, b),
            4 => f32::min,
            5 => f32::max,
            6 => |b, t| divided(b, 1.0 - t),
            7 => |b, t| 1.0 - divided(1.0 - b, t),
            8 => hard_light,
            9 => soft_light,
            10 => |b, t| (b - t).abs(),
            11 => |b, t| b + t - 2.0 * b * t,
            12 => return with_luminosity(saturated_like(top, below), luminosity(below)),
            13 => return with_luminosity(saturated_like(below, top), luminosity(below)),
            14 => return with_luminosity(top, luminosity(below)),
            15 => return with_luminosity(below, luminosity(top)),
            16 => |b, t| b + t,
            17 => |b, t| b - t,
            18 => divided,
            _ => return top,
        };
        std::array::from_fn(|channel| each(below[channel], top[channel]))
    }

    /// The blend counts for more the more solid both are.
    fn pixel(self, below: Rgba, top: Rgba) -> Rgba {
        let plain = top.over(below);
        if self == Self::NORMAL || below.is_clear() || top.is_clear() {
            return plain;
        }
        let share = |level: u8| f32::from(level) / 255.0;
        let [r, g, b] =
            self.of(below.channels().map(share), top.channels().map(share)).map(|level| (255.0 * level).round() as u8);
        let blended = Rgba::new(r, g, b, top.a).over(below);
        plain.mix(blended, 1.0 - (1.0 - share(below.a)) * (1.0 - share(below.a) * share(top.a)))
    }

    pub fn lay(self, pixels: &Bitmap, at: Point, opacity: u8, canvas: &mut Bitmap) {
        for point in Rect::new(at, pixels.size()).intersection(canvas.size().rect()).into_iter().flat_map(Rect::points)
        {
            canvas.set(point, self.pixel(canvas.get(point), faded(pixels.get(point - at), opacity)));
        }
    }
}

pub(super) fn faded(pixel: Rgba, opacity: u8) -> Rgba {
    pixel.with_alpha(((u16::from(pixel.a) * u16::from(opacity) + 127) / 255) as u8)
}
