//! Pictures, which the widgets give at their own size, scaled to the display's pixels a row at a time.

use iced::Rectangle;
use iced::advanced::image::{self, FilterMethod, Handle};

use super::pixels::{Pixels, Shade, held, over, packed, premultiplied, shade, touched};
use crate::art::{Point, Rect, Size};

pub struct Picture {
    handle: Handle,
    /// Before it is scaled.
    bounds: Rect,
    scale: f32,
    is_smooth: bool,
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        self.handle.id() == other.handle.id() && self.lies_as(other)
    }
}

impl Picture {
    pub fn new(image: &image::Image, corner: iced::Point, scale: f32) -> Option<Self> {
        let Handle::Rgba { width, height, .. } = image.handle else { return None };
        let bounds = Rect::new(Point::new(corner.x as i32, corner.y as i32), Size::new(width, height));
        Some(Self {
            handle: image.handle.clone(),
            bounds,
            scale,
            is_smooth: image.filter_method == FilterMethod::Linear && scale != 1.0,
        })
    }

    pub fn lies_as(&self, other: &Self) -> bool {
        (self.bounds, self.scale, self.is_smooth) == (other.bounds, other.scale, other.is_smooth)
    }

    fn scaled(&self, Rect { at, size }: Rect) -> Rectangle {
        Rectangle { x: at.x as f32, y: at.y as f32, width: size.width as f32, height: size.height as f32 } * self.scale
    }

    pub fn area(&self) -> Option<Rect> {
        held(self.scaled(self.bounds))
    }

    fn row(&self, y: usize) -> &[[u8; 4]] {
        let (Handle::Rgba { pixels, .. }, width) = (&self.handle, self.bounds.size.width as usize) else { return &[] };
        &pixels.as_chunks().0[y * width..][..width]
    }

    /// The display's pixels in which one that lies as this does may differ from it.
    pub fn difference(&self, other: &Self) -> Option<Rect> {
        let rows = (0..self.bounds.size.height as usize)
            .map(|y| (y, self.row(y), other.row(y)))
            .filter(|(_, old, new)| old != new);
        let ends = rows.flat_map(|(y, old, new)| {
            let differs = |(old, new): (&[u8; 4], &[u8; 4])| old != new;
            let (first, last) = (old.iter().zip(new).position(differs), old.iter().zip(new).rposition(differs));
            first.into_iter().chain(last).map(move |x| Point::new(x as i32, y as i32))
        });
        touched(self.scaled(Rect::around(ends)?.moved(self.bounds.at)).expand(self.scale))
    }

    /// Where the middles of so many of the display's pixels are in the picture, along one axis.
    fn places(&self, first: i32, count: u32, start: i32) -> impl Iterator<Item = f32> + use<> {
        let (step, origin) = (self.scale.recip(), start as f32 * self.scale);
        (first..first + count as i32).map(move |at| (at as f32 + 0.5) * step - origin * step)
    }

    pub fn paint(&self, area: Rect, pixels: &mut Pixels<'_>) {
        let Rect { at, size } = self.bounds;
        let (across, down) =
            (self.places(area.at.x, area.size.width, at.x), self.places(area.at.y, area.size.height, at.y));
        let within = |place: f32, length: u32| (place as usize).min(length as usize - 1);
        if self.is_smooth {
            let between = |place: f32, length| {
                ([within(place - 0.5, length), within(place - 0.5 + 1.0, length)], place + 0.5 - (place + 0.5).floor())
            };
            let columns: Vec<_> = across.map(|place| between(place, size.width)).collect();
            return self.blend(&columns, down.map(|place| between(place, size.height)), pixels.rows(area));
        }
        let columns: Vec<usize> = across.map(|place| within(place, size.width)).collect();
        let (mut line, mut of, mut is_opaque) = (vec![0; columns.len()], None, false);
        for (row, y) in pixels.rows(area).zip(down.map(|place| within(place, size.height))) {
            if of.replace(y) != Some(y) {
                let source = self.row(y);
                line.iter_mut().zip(&columns).for_each(|(pixel, &x)| *pixel = premultiplied(source[x]));
                is_opaque = line.iter().fold(u32::MAX, |all, pixel| all & pixel) >> 24 == 0xFF;
            }
            if is_opaque {
                row.copy_from_slice(&line);
            } else {
                row.iter_mut().zip(&line).for_each(|(pixel, &top)| *pixel = over(shade(top), *pixel));
            }
        }
    }

    /// Each column and row lies between two of the picture's, by some share of the way.
    fn blend<'a>(
        &self,
        columns: &[([usize; 2], f32)],
        lines: impl Iterator<Item = ([usize; 2], f32)>,
        rows: impl Iterator<Item = &'a mut [u32]>,
    ) {
        let Some((([first, _], _), ([_, last], _))) = columns.first().copied().zip(columns.last().copied()) else {
            return;
        };
        let shades = |y: usize| self.row(y)[first..=last].iter().map(|&pixel| shade(premultiplied(pixel))).collect();
        let mut known: [(usize, Vec<Shade>); 2] = [(usize::MAX, Vec::new()), (usize::MAX, Vec::new())];
        for (row, (ys, down)) in rows.zip(lines) {
            if known[1].0 == ys[0] && known[0].0 != ys[0] {
                known.swap(0, 1);
            }
            known.iter_mut().zip(ys).filter(|(known, y)| known.0 != *y).for_each(|(known, y)| *known = (y, shades(y)));
            let [(_, above), (_, below)] = &known;
            for (pixel, &([left, right], across)) in row.iter_mut().zip(columns) {
                let four = [above[left - first], above[right - first], below[left - first], below[right - first]];
                let weights =
                    [(1.0 - across) * (1.0 - down), across * (1.0 - down), (1.0 - across) * down, across * down];
                let mixed: Shade = std::array::from_fn(|channel| {
                    weights[0] * four[0][channel]
                        + weights[1] * four[1][channel]
                        + weights[2] * four[2][channel]
                        + weights[3] * four[3][channel]
                });
                *pixel = if mixed[3] >= 1.0 { packed(mixed) } else { over(mixed, *pixel) };
            }
        }
    }
}
