//! Pictures, which the widgets give at their own size, scaled to the display's pixels a row at a time.

use std::cell::OnceCell;

use iced::Rectangle;
use iced::advanced::image::{self, FilterMethod, Handle};

use super::pixels::{Pixels, held, over, premultiplied, shade, touched};
use super::smoothing::{Between, Line, Rows};
use crate::art::{Point, Rect, Size};

pub struct Picture {
    handle: Handle,
    /// Before it is scaled.
    bounds: Rect,
    scale: f32,
    is_smooth: bool,
    is_opaque: OnceCell<bool>,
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
            is_opaque: OnceCell::new(),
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

    pub fn is_opaque(&self) -> bool {
        let is_solid =
            |y| self.row(y).iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel)) >> 24 == 0xFF;
        *self.is_opaque.get_or_init(|| (0..self.bounds.size.height as usize).all(is_solid))
    }

    /// The display's pixels in which one that lies as this does may differ from it, a row at a time.
    pub fn differences(&self, other: &Self) -> impl Iterator<Item = Rect> {
        (0..self.bounds.size.height as usize).filter(|&y| self.row(y) != other.row(y)).filter_map(|y| {
            let (pairs, differs) =
                (|| self.row(y).iter().zip(other.row(y)), |(old, new): (&[u8; 4], &[u8; 4])| old != new);
            let [first, last] =
                [pairs().position(differs)?, pairs().rposition(differs)?].map(|x| Point::new(x as i32, y as i32));
            touched(self.scaled(Rect::spanning(first, last).moved(self.bounds.at)).expand(self.scale))
        })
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
        let (mut line, mut of, is_opaque) = (vec![0; columns.len()], None, self.is_opaque());
        for (row, y) in pixels.rows(area).zip(down.map(|place| within(place, size.height))) {
            if of.replace(y) != Some(y) {
                self.widen(self.row(y), &columns, &mut line);
            }
            if is_opaque {
                row.copy_from_slice(&line);
            } else {
                row.iter_mut().zip(&line).for_each(|(pixel, &top)| *pixel = over(shade(top), *pixel));
            }
        }
    }

    /// Fills a line with the pixels of a row that are in these columns. The usual scales need not look them up.
    fn widen(&self, row: &[[u8; 4]], columns: &[usize], line: &mut [u32]) {
        match (columns, line.as_chunks_mut::<2>()) {
            (&[first, second, ..], (pairs, [])) if self.is_opaque() && self.scale == 2.0 && first == second => {
                pairs.iter_mut().zip(&row[first..]).for_each(|(pair, pixel)| *pair = [solid(pixel); 2]);
            }
            (&[first, ..], _) if self.is_opaque() && self.scale == 1.0 => {
                line.iter_mut().zip(&row[first..]).for_each(|(own, pixel)| *own = solid(pixel));
            }
            _ => line.iter_mut().zip(columns).for_each(|(pixel, &x)| *pixel = premultiplied(row[x])),
        }
    }

    /// Each column and row lies between two of the picture's.
    fn blend<'a>(
        &self,
        columns: &[Between],
        lines: impl Iterator<Item = Between>,
        rows: impl Iterator<Item = &'a mut [u32]>,
    ) {
        let Some((([first, _], _), ([_, last], _))) = columns.first().copied().zip(columns.last().copied()) else {
            return;
        };
        let columns: Vec<Between> =
            columns.iter().map(|&(sides, share)| (sides.map(|side| side - first), share)).collect();
        let mut known: [(usize, Line); 2] = std::array::from_fn(|_| (usize::MAX, Line::default()));
        for (row, (ys, down)) in rows.zip(lines) {
            if known[1].0 == ys[0] && known[0].0 != ys[0] {
                known.swap(0, 1);
            }
            for ((of, line), y) in known.iter_mut().zip(ys).filter(|((of, _), y)| of != y) {
                let source = self.row(y)[first..=last].iter();
                let pixels: Vec<u32> = if self.is_opaque() {
                    source.map(solid).collect()
                } else {
                    source.copied().map(premultiplied).collect()
                };
                (*of, *line) = (y, Line::new(&pixels));
            }
            let pair = Rows { above: &known[0].1, below: &known[1].1, down };
            if self.scale == 2.0 { pair.double(&columns, row) } else { pair.stretch(&columns, row) }
        }
    }
}

/// An opaque pixel of a picture as the window has it.
#[inline]
fn solid(pixel: &[u8; 4]) -> u32 {
    let pixel = u32::from_le_bytes(*pixel);
    (pixel & 0xFF00_FF00) | (pixel & 0x00FF_00FF).rotate_left(16)
}
