//! LEDs that stand in no grid: a strip, folded into lines to fit its room, or a ring.

use std::f32::consts::TAU;

use super::{Bitmap, Point, Rect, Rgba, Size};

const CASE: Rgba = Rgba::rgb(5, 5, 7);
const UNLIT: Rgba = Rgba::rgb(27, 28, 32);
const WIDEST_PITCH: u32 = 28;

/// Where each LED's middle is, on a picture of some size.
pub(super) struct Beads {
    pub size: Size,
    pitch: f32,
    places: Vec<(f32, f32)>,
}

impl Beads {
    /// Each row of the screen starts a line, and goes on in the next where it is too long.
    pub fn strip(screen: Size, room: Size) -> Self {
        let fold = |pitch: u32| {
            let lines = screen.width.div_ceil((room.width / pitch).saturating_sub(1).max(1)).max(1);
            (screen.width.div_ceil(lines), lines)
        };
        // A strip stays in one piece while its LEDs can still be told apart.
        let fits = |&pitch: &u32| {
            (fold(pitch).1 == 1 || pitch <= 12) && (fold(pitch).1 * screen.height * 3 + 1) * pitch / 2 <= room.height
        };
        let whole = (6..=WIDEST_PITCH).rev().find(|pitch| fits(pitch) && fold(*pitch).1 == 1);
        let pitch = whole.or((2..=WIDEST_PITCH).rev().find(fits)).unwrap_or(2);
        let (columns, lines) = fold(pitch);
        let place = |Point { x, y }| {
            let line = y as u32 * lines + x as u32 / columns;
            ((x as u32 % columns + 1) as f32 * pitch as f32, (1.0 + 1.5 * line as f32) * pitch as f32)
        };
        let size = Size::new((columns + 1) * pitch, (lines * screen.height * 3 + 1) * pitch / 2);
        Self { size, pitch: pitch as f32, places: screen.rect().points().map(place).collect() }
    }

    /// Clockwise from the top.
    pub fn ring(count: usize, room: Size) -> Self {
        let side = room.width.min(room.height).max(8);
        let pitch = (side as f32 / 2.0 / (1.0 + count as f32 / TAU)).clamp(2.0, side as f32 / 6.0 + 2.0);
        let (middle, radius) = (side as f32 / 2.0, side as f32 / 2.0 - pitch);
        let place = |index: usize| (index as f32 / count as f32 * TAU).sin_cos();
        Self {
            size: Size::new(side, side),
            pitch,
            places: (0..count).map(place).map(|(sin, cos)| (middle + radius * sin, middle - radius * cos)).collect(),
        }
    }

    pub fn draw(&self, lights: &[Rgba]) -> Bitmap {
        let mut picture = Bitmap::filled(self.size, CASE);
        let mut around = |paint: &dyn Fn(Rgba, Rgba, f32) -> Rgba| {
            for (&(x, y), &light) in self.places.iter().zip(lights) {
                let (middle, reach) =
                    (Point::new(x as i32, y as i32), Point::new(self.pitch as i32, self.pitch as i32));
                for point in Rect::spanning(middle - reach, middle + reach).points() {
                    let distance = (point.x as f32 + 0.5 - x).hypot(point.y as f32 + 0.5 - y);
                    picture.set(point, paint(picture.get(point), light, distance));
                }
            }
        };
        around(&|below, light, distance| {
            below.mix(
                light,
                0.7 * (1.0 - distance / self.pitch).max(0.0).powf(1.5) * f32::from(light.brightest()) / 255.0,
            )
        });
        around(&|below, light, distance| {
            let face = Rgba::rgb(light.r.max(UNLIT.r), light.g.max(UNLIT.g), light.b.max(UNLIT.b));
            below.mix(face, (0.37 * self.pitch + 0.5 - distance).clamp(0.0, 1.0))
        });
        picture
    }
}
