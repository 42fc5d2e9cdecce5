//! A screen drawn as the glowing LEDs that show it.

use std::collections::HashMap;

use super::beads::Beads;
use super::{Bitmap, Point, Rgba, Size};

/// What a device's LEDs look like.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    /// The radius of an LED's corners as a share of its width: 0.5 is round.
    pub corner: f32,
    /// The colour of an LED at full white.
    pub tint: Rgba,
    pub form: Form,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Grid,
    /// Its pixels touch, so no LEDs are drawn.
    Seamless,
    Strip,
    Ring,
}

const CASE: [f32; 3] = [5.0, 5.0, 7.0];
const UNLIT: [f32; 3] = [27.0, 28.0, 32.0];
/// An LED's width as a share of the distance to the next.
const LED_WIDTH: f32 = 0.78;
/// How bright the light between LEDs is, where all around are lit.
const HALO: f32 = 0.36;

impl Look {
    pub fn tinted(self, pixel: Rgba) -> Rgba {
        let (pixel, scale) = (pixel.on_black(), |level: u8, tint: u8| (u16::from(level) * u16::from(tint) / 255) as u8);
        Rgba::rgb(scale(pixel.r, self.tint.r), scale(pixel.g, self.tint.g), scale(pixel.b, self.tint.b))
    }

    /// The size of [`Self::render`]'s picture: the LEDs and a rim of half an LED, at least a few pixels.
    pub fn size(screen: Size, pitch: u32) -> Size {
        let rim = 2 * rim(pitch);
        Size::new(screen.width * pitch + rim, screen.height * pitch + rim)
    }

    /// The largest pitch at which a screen fits in `room`.
    pub fn pitch(screen: Size, room: Size) -> u32 {
        let most = (room.width / screen.width.max(1)).min(room.height / screen.height.max(1));
        (1..=most).rev().find(|&pitch| Self::size(screen, pitch).fits_in(room)).unwrap_or(1)
    }

    fn beads(self, screen: Size, room: Size) -> Option<Beads> {
        match self.form {
            Form::Strip => Some(Beads::strip(screen, room)),
            Form::Ring => Some(Beads::ring(screen.area(), room)),
            Form::Grid | Form::Seamless => None,
        }
    }

    /// The size of [`Self::fitted`]'s picture.
    pub fn fitted_size(self, screen: Size, room: Size) -> Size {
        if let Some(beads) = self.beads(screen, room) {
            return beads.size;
        }
        match Self::pitch(screen, room) {
            _ if self.form == Form::Seamless => screen.fitted_in(room),
            1 if !screen.fits_in(room) => screen.fitted_in(room),
            1 => screen,
            pitch => Self::size(screen, pitch),
        }
    }

    /// The device as large as fits. Where LEDs would be too small to tell apart, it is plain pixels in their colour.
    pub fn fitted(self, screen: &Bitmap, room: Size, backdrop: Rgba) -> Bitmap {
        let (from, pitch) = (screen.size(), Self::pitch(screen.size(), room));
        if let Some(beads) = self.beads(from, room) {
            let mut picture = beads.draw(screen.map(|pixel| self.tinted(pixel)).pixels());
            round_corners(&mut picture, 5, backdrop);
            return picture;
        } else if pitch > 1 && self.form == Form::Grid {
            return self.render(screen, pitch, backdrop);
        }
        // Each pixel is the mean of four samples, which keeps thin lines down to half the size.
        let size = self.fitted_size(from, room);
        let samples = |length: u32, of: u32| {
            (0..length).map(move |at| [1, 3].map(|quarter| ((4 * at + quarter) * of / (4 * length)) as usize))
        };
        let screen = if screen.is_opaque() { screen.clone() } else { screen.map(Rgba::on_black) };
        let rows: Vec<&[u32]> = screen.rows().map(bytemuck::cast_slice).collect();
        let columns: Vec<_> = samples(size.width, from.width).collect();
        let tints: [Rgba; 256] = std::array::from_fn(|level| self.tinted(Rgba::grey(level as u8)));
        // Red, blue, green and alpha with sixteen bits each, so that one addition sums them all.
        let spread = |word: u32| u64::from(word.to_le() & 0x00FF_00FF) | u64::from(word.to_le() & 0xFF00_FF00) << 24;
        let (mut picture, width) = (Bitmap::clear(size), columns.len());
        let (pixels, mut last) = (picture.pixels_mut(), None);
        for (start, ys) in (0..).step_by(width).zip(samples(size.height, from.height)) {
            let [upper, lower] = ys.map(|y| rows[y]);
            if last.replace((upper, lower)) == Some((upper, lower)) {
                pixels.copy_within(start - width..start, start);
                continue;
            }
            let sums: Vec<u64> =
                upper.iter().zip(lower).map(|(&upper, &lower)| spread(upper) + spread(lower)).collect();
            for (pixel, &[left, right]) in pixels[start..].iter_mut().zip(&columns) {
                let mean = |shift: u32| tints[usize::from(((sums[left] + sums[right]) >> (shift + 2)) as u8)];
                *pixel = Rgba::rgb(mean(0).r, mean(32).g, mean(16).b);
            }
        }
        picture
    }

    /// Draws the device with an LED every `pitch` pixels. Its corners are rounded off over `backdrop`.
    pub fn render(self, screen: &Bitmap, pitch: u32, backdrop: Rgba) -> Bitmap {
        let lights = screen.map(|pixel| self.tinted(pixel));
        let (size, rim, step) = (Self::size(screen.size(), pitch), rim(pitch) as i32, pitch as i32);
        let led = rounded(pitch as f32 * LED_WIDTH, self.corner);
        let cover: Vec<f32> = Size::new(pitch, pitch).rect().points().map(|p| led(p, pitch as f32 / 2.0)).collect();
        let halo = Halo::of(&lights);
        // For each column or row of the picture: its LED, the place within it, and its position among the LEDs.
        let locate = |at: i32| {
            let position = (at - rim) as f32 / step as f32 + 0.5 / step as f32 - 0.5;
            ((at - rim).div_euclid(step), (at - rim).rem_euclid(step) as usize, position)
        };
        let columns: Vec<_> = (0..size.width as i32).map(locate).collect();

        let mut picture = Bitmap::clear(size);
        for (row, y) in picture.pixels_mut().chunks_mut(size.width as usize).zip(0..) {
            let (led_y, within_y, position_y) = locate(y);
            let spill = halo.row(position_y);
            for (pixel, &(led_x, within_x, position_x)) in row.iter_mut().zip(&columns) {
                let light = lights.get(Point::new(led_x, led_y));
                let cover = if light.is_clear() { 0.0 } else { cover[within_y * pitch as usize + within_x] };
                let (spill, light) = (interpolate(&spill, position_x), light.channels());
                let [r, g, b] = std::array::from_fn(|channel| {
                    let level = f32::from(light[channel]);
                    let face = level + (UNLIT[channel] + 0.3 * spill[channel]) * (1.0 - level / 255.0);
                    (face * cover + (CASE[channel] + HALO * spill[channel]) * (1.0 - cover)) as u8
                });
                *pixel = Rgba::rgb(r, g, b);
            }
        }
        round_corners(&mut picture, rim.min(12), backdrop);
        picture
    }
}

/// A device drawn LED by LED, each with its glow inside its own square. It is quick, and one LED changes few pixels.
pub struct Tiles {
    look: Look,
    pitch: u32,
    picture: Bitmap,
    shown: Bitmap,
    tiles: HashMap<Rgba, Bitmap>,
}

impl Tiles {
    /// Nothing unless the device is a grid whose LEDs can be told apart in that room.
    pub fn new(look: Look, screen: Size, room: Size, backdrop: Rgba) -> Option<Self> {
        let pitch = Some(Look::pitch(screen, room)).filter(|&pitch| pitch > 1 && look.form == Form::Grid)?;
        let picture = look.render(&Bitmap::clear(screen), pitch, backdrop);
        Some(Self { look, pitch, picture, shown: Bitmap::clear(screen), tiles: HashMap::new() })
    }

    pub fn draw(&mut self, screen: &Bitmap) -> &Bitmap {
        let Self { look, pitch, .. } = *self;
        let (lights, rim) = (screen.map(|pixel| look.tinted(pixel)), rim(pitch) as i32);
        for at in lights.size().rect().points().filter(|&at| lights.get(at) != self.shown.get(at)) {
            let tile = self.tiles.entry(lights.get(at)).or_insert_with(|| tile(look, pitch, lights.get(at)));
            self.picture.put(tile, Point::new(at.x * pitch as i32 + rim, at.y * pitch as i32 + rim));
        }
        self.shown = lights;
        &self.picture
    }
}

/// In few shades, which a GIF packs well.
fn tile(look: Look, pitch: u32, light: Rgba) -> Bitmap {
    let (centre, shades) = (pitch as f32 / 2.0, (pitch / 12).clamp(1, 4) as f32);
    let led = rounded(pitch as f32 * LED_WIDTH, look.corner);
    let ring = |shade: u32| {
        rounded(pitch as f32 * (LED_WIDTH + (1.05 - LED_WIDTH) * shade as f32 / shades), look.corner.max(0.3))
    };
    Bitmap::from_fn(Size::new(pitch, pitch), |at| {
        let cover = (led(at, centre) * (shades + 1.0)).round() / (shades + 1.0);
        let near = (1..=shades as u32).filter(|&shade| ring(shade)(at, centre) >= 0.5).count() as f32 / shades;
        let [r, g, b] = std::array::from_fn(|channel| {
            let level = f32::from(light.channels()[channel]);
            let face = level + UNLIT[channel] * (1.0 - level / 255.0);
            (face * cover + (CASE[channel] + HALO * near * level) * (1.0 - cover)) as u8
        });
        Rgba::rgb(r, g, b)
    })
}

fn rim(pitch: u32) -> u32 {
    (pitch / 2).max(5)
}

/// How much of a pixel a rounded square covers, given the square's centre.
fn rounded(width: f32, corner: f32) -> impl Fn(Point, f32) -> f32 {
    let radius = width * corner;
    move |point, centre| {
        let beyond = |at: i32| ((at as f32 + 0.5 - centre).abs() - (width / 2.0 - radius)).max(0.0);
        (radius + 0.5 - beyond(point.x).hypot(beyond(point.y))).clamp(0.0, 1.0)
    }
}

fn round_corners(picture: &mut Bitmap, radius: i32, backdrop: Rgba) {
    let (last, disc) = (picture.size().rect().last(), rounded(2.0 * radius as f32, 0.5));
    for p in Size::new(radius as u32, radius as u32).rect().points() {
        for corner in [p, Point::new(last.x - p.x, p.y), Point::new(p.x, last.y - p.y), last - p] {
            picture.set(corner, backdrop.mix(picture.get(corner), disc(p, radius as f32)));
        }
    }
}

/// The light that spills around the LEDs: a blur with a value an LED, and a dark border.
struct Halo(Vec<Vec<[f32; 3]>>);

impl Halo {
    const BORDER: i32 = 1;

    fn of(lights: &Bitmap) -> Self {
        let blurred = |centre: Point| {
            let mut sum = [0.0; 3];
            for (dy, down) in [(-1, 0.14), (0, 0.72), (1, 0.14)] {
                for (dx, across) in [(-1, 0.14), (0, 0.72), (1, 0.14)] {
                    let light = lights.get(centre + Point::new(dx, dy)).channels();
                    sum.iter_mut().zip(light).for_each(|(sum, level)| *sum += f32::from(level) * down * across);
                }
            }
            sum
        };
        let span = |length: u32| -Self::BORDER..length as i32 + Self::BORDER;
        let Size { width, height } = lights.size();
        Self(span(height).map(|y| span(width).map(|x| blurred(Point::new(x, y))).collect()).collect())
    }

    fn row(&self, position: f32) -> Vec<[f32; 3]> {
        let (index, amount) = split(position, self.0.len());
        self.0[index].iter().zip(&self.0[index + 1]).map(|(&above, &below)| between(above, below, amount)).collect()
    }
}

fn split(position: f32, length: usize) -> (usize, f32) {
    let position = (position + Halo::BORDER as f32).max(0.0);
    let index = (position as usize).min(length - 2);
    (index, (position - index as f32).min(1.0))
}

fn interpolate(values: &[[f32; 3]], position: f32) -> [f32; 3] {
    let (index, amount) = split(position, values.len());
    between(values[index], values[index + 1], amount)
}

fn between(a: [f32; 3], b: [f32; 3], amount: f32) -> [f32; 3] {
    std::array::from_fn(|channel| a[channel] + (b[channel] - a[channel]) * amount)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lit_led_shows_its_tint_and_lights_its_surroundings() {
        let look = Look { corner: 0.5, tint: Rgba::rgb(255, 0, 0), form: Form::Grid };
        let picture = look.render(&Bitmap::from_text(&["#...."]), 20, Rgba::CLEAR);
        let red = |x| picture.get(Point::new(x, 20)).r;
        let (lit, beside, far_gap, unlit) = (red(20), red(30), red(90), red(100));
        assert_eq!((picture.size(), lit), (Size::new(120, 40), 255));
        assert!(far_gap < unlit && unlit < beside && beside < 128, "{far_gap} {unlit} {beside}");
    }
}
