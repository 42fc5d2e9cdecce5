//! Rectangles, with round corners and a border or without. The inside is filled by rows, and tiny-skia draws the rim.

use iced::{Border, Color, Rectangle};
use tiny_skia::{FillRule, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use super::pixels::{Pixels, around, enclosed, touched};
use super::rims::Rims;
use crate::art::{Point, Rect};

/// One that has fewer pixels than this is drawn in one piece.
const SMALL: usize = 48 * 48;
/// One of up to so many is never cut, so that its edges are shaded the same whatever part of it is painted.
const CONTROL: usize = 128 * 128;

#[derive(PartialEq)]
pub struct Quad {
    /// Before it is scaled, as are the border's measures.
    pub bounds: Rectangle,
    pub border: Border,
    pub fill: Color,
    pub scale: f32,
}

impl Quad {
    /// Nothing if it cannot be seen.
    pub fn area(&self) -> Option<Rect> {
        let has_border = self.border_width() > 0.0;
        // A line thinner than a pixel is spread over two.
        let spread = if has_border && self.border_width() * self.scale <= 1.0 { 1.0 } else { 0.0 };
        touched((self.bounds * self.scale).expand(spread)).filter(|_| self.fill.a > 0.0 || has_border)
    }

    fn half(&self) -> f32 {
        self.bounds.width.min(self.bounds.height) / 2.0
    }

    fn border_width(&self) -> f32 {
        if self.border.color.a > 0.0 { self.border.width.min(self.half()) } else { 0.0 }
    }

    /// Clockwise from the top left.
    fn radii(&self) -> [f32; 4] {
        <[f32; 4]>::from(self.border.radius).map(|radius| radius.min(self.half()))
    }

    fn roundest(&self) -> f32 {
        self.radii().into_iter().fold(0.0, f32::max)
    }

    /// Pixels that have nothing but the whole of the fill.
    fn inside(&self) -> Option<Rect> {
        let side = if self.border_width() > 0.0 { self.border_width() + 1.0 } else { 0.0 };
        enclosed(self.bounds.shrink([side.max(self.roundest()), side]) * self.scale)
    }

    /// Whether all of its pixels are alike, and so are those of another.
    pub fn is_plain_as(&self, other: &Self) -> bool {
        let is_plain = |quad: &Self| quad.inside() == quad.area();
        self.fill == other.fill && is_plain(self) && is_plain(other)
    }

    /// The part of an outline that it leaves as it is.
    pub fn hollow(&self) -> Option<Rect> {
        self.inside().filter(|_| self.fill.a == 0.0)
    }

    pub fn covers(&self, area: Rect) -> bool {
        self.fill.a >= 1.0 && self.inside().is_some_and(|inside| inside.holds(area))
    }

    pub fn paint(&self, area: Rect, pixels: &mut Pixels<'_>, rims: &mut Rims) {
        let mut draw = |part: Rect, pixels: &mut Pixels<'_>| {
            rims.draw(&self.measures(part.at), part, pixels, |pixels| _ = self.draw(part, pixels));
        };
        let inside = self.inside().and_then(|inside| inside.intersection(area));
        let Some(inside) = inside.filter(|&inside| inside == area || area.size.area() >= SMALL) else {
            return draw(area, pixels);
        };
        pixels.fill(inside, self.fill);
        around(inside, area).for_each(|rim| draw(rim, pixels));
    }

    /// All of it, as it is seen from one of the display's pixels.
    fn measures(&self, from: Point) -> Vec<f32> {
        let Rectangle { x, y, width, height } = self.bounds * self.scale;
        let place = [x - from.x as f32, y - from.y as f32, width, height];
        let [fill, border] = [self.fill, self.border.color].map(|Color { r, g, b, a }| [r, g, b, a]);
        [&place[..], &fill, &border, &self.radii(), &[self.border_width(), self.scale]].concat()
    }

    /// On a sheet with room for any corner that reaches into the area, since one that is cut is shaded otherwise.
    fn draw(&self, area: Rect, pixels: &mut Pixels<'_>) -> Option<()> {
        let margin = ((self.roundest() + self.border_width()) * self.scale) as i32 + 3;
        let grown =
            |area: Rect, by: i32| Rect::spanning(area.at - Point::new(by, by), area.last() + Point::new(by, by));
        let whole = grown(self.area()?, 2);
        let room = if whole.size.area() <= CONTROL { whole } else { grown(area, margin).intersection(whole)? };
        let mut sheet = Pixmap::new(room.size.width, room.size.height)?;
        let Point { x, y } = area.at - room.at;
        let mut exchange = |sheet: &mut Pixmap, pass: fn(&mut [u32], &mut [[u8; 4]])| {
            let lines = sheet.data_mut().as_chunks_mut().0.chunks_exact_mut(room.size.width as usize).skip(y as usize);
            pixels.rows(area).zip(lines).for_each(|(row, line)| pass(row, &mut line[x as usize..]));
        };
        exchange(&mut sheet, |row, line| line.iter_mut().zip(row).for_each(|(own, pixel)| *own = pixel.to_le_bytes()));

        let place = Transform::from_row(self.scale, 0.0, 0.0, self.scale, -room.at.x as f32, -room.at.y as f32);
        if self.fill.a > 0.0 {
            sheet.fill_path(&outline(self.bounds, self.radii())?, &paint(self.fill)?, FillRule::EvenOdd, place, None);
        }
        let width = self.border_width();
        if width > 0.0 {
            let middle = self.bounds.shrink(width / 2.0);
            let radii = self.radii().map(|radius| (radius - width / 2.0).max(0.0));
            sheet.stroke_path(
                &outline(middle, radii)?,
                &paint(self.border.color)?,
                &Stroke { width, ..Stroke::default() },
                place,
                None,
            );
        }
        exchange(&mut sheet, |row, line| {
            row.iter_mut().zip(line).for_each(|(pixel, own)| *pixel = u32::from_le_bytes(*own))
        });
        Some(())
    }
}

/// With red and blue exchanged, as they are in the window.
fn paint(Color { r, g, b, a }: Color) -> Option<Paint<'static>> {
    let mut paint = Paint::default();
    paint.set_color(tiny_skia::Color::from_rgba(b, g, r, a)?);
    Some(paint)
}

fn outline(Rectangle { x, y, width, height }: Rectangle, radii: [f32; 4]) -> Option<Path> {
    /// How far along its tangent a cubic's handle lies, for it to be a quarter of a circle.
    const HANDLE: f32 = 0.552_284_8;
    if radii == [0.0; 4] {
        return tiny_skia::Rect::from_xywh(x, y, width, height).map(PathBuilder::from_rect);
    } else if width == height && radii == [width / 2.0; 4] {
        return PathBuilder::from_circle(x + width / 2.0, y + height / 2.0, width / 2.0);
    }
    let mut path = PathBuilder::new();
    path.move_to(x + radii[0], y);
    // Each corner, with the direction in which the outline comes to it.
    let corners = [
        ((x + width, y), (1.0, 0.0)),
        ((x + width, y + height), (0.0, 1.0)),
        ((x, y + height), (-1.0, 0.0)),
        ((x, y), (0.0, -1.0)),
    ];
    for (((x, y), (across, down)), radius) in corners.into_iter().zip([1, 2, 3, 0].map(|corner| radii[corner])) {
        let before = |distance: f32| (x - across * distance, y - down * distance);
        let after = |distance: f32| (x - down * distance, y + across * distance);
        let [start, first, second, end] =
            [before(radius), before(radius * (1.0 - HANDLE)), after(radius * (1.0 - HANDLE)), after(radius)];
        if path.last_point() != Some(start.into()) {
            path.line_to(start.0, start.1);
        }
        if radius > 0.0 {
            path.cubic_to(first.0, first.1, second.0, second.1, end.0, end.1);
        }
    }
    path.finish()
}
