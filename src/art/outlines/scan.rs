//! From an outline to one-bit pixels: those whose middles it holds, and one more wherever a stroke would drop out.

use std::ops::RangeInclusive;

use skrifa::outline::OutlinePen;
use tiny_skia::{FillRule, Mask, PathBuilder, Transform};

use crate::art::font::Font;
use crate::art::ink::Ink;
use crate::art::{Bitmap, Point, Rect, Rgba, Size};

/// Across and up, in pixels.
pub type Spot = [f32; 2];

/// What is done where a stroke passes between the middles of two pixels. TrueType has these four ways.
#[derive(Debug, Clone, Copy, Default)]
pub struct Dropouts {
    /// Whether the nearer pixel is lit, and not always the left or lower one.
    takes_nearer: bool,
    /// Whether even the tip of a stroke is.
    keeps_stubs: bool,
}

impl Dropouts {
    /// The way that a font's control program asks for. skrifa runs that but does not tell, so it is looked up.
    pub fn asked_by(program: &[u8]) -> Self {
        const SCANTYPE: u8 = 0x8D;
        const PUSH_BYTE: u8 = 0xB0;
        const PUSH_WORD: u8 = 0xB8;
        let pushed = program.windows(4).rev().find_map(|four| match *four {
            [_, PUSH_BYTE, way, SCANTYPE] | [PUSH_WORD, 0, way, SCANTYPE] => Some(way),
            _ => None,
        });
        match pushed {
            Some(way @ (0 | 1 | 4 | 5)) => Self { takes_nearer: way >= 4, keeps_stubs: way % 2 == 0 },
            _ => Self { takes_nearer: program.contains(&SCANTYPE), keeps_stubs: false },
        }
    }
}

/// Closed contours of straight lines.
#[derive(Default)]
pub struct Path {
    pub contours: Vec<Vec<Spot>>,
    pub has_curves: bool,
}

impl Path {
    /// Adds the Bézier curve from the last point through these.
    fn curve(&mut self, controls: &[Spot]) {
        const STEPS: u8 = 16;
        self.has_curves = true;
        let Some(contour) = self.contours.last_mut() else { return };
        let mut all = [contour[contour.len() - 1]; 4];
        all[1..=controls.len()].copy_from_slice(controls);
        for step in 1..STEPS {
            let (mut points, share) = (all, f32::from(step) / f32::from(STEPS));
            for count in (1..=controls.len()).rev() {
                for index in 0..count {
                    let (from, to) = (points[index], points[index + 1]);
                    points[index] = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
                }
            }
            contour.push(points[0]);
        }
        contour.push(all[controls.len()]);
    }

    pub fn mapped(mut self, change: impl Fn(Spot) -> Spot) -> Self {
        self.contours.iter_mut().flatten().for_each(|spot| *spot = change(*spot));
        self
    }

    /// Its lowest and its highest corner.
    pub fn extent(&self) -> Option<[Spot; 2]> {
        extent(self.contours.iter().flatten())
    }

    /// The pixels that it touches, and one more on each side. Nothing if it is far too large for a glyph.
    fn area(&self, [low, high]: [Spot; 2]) -> Option<Rect> {
        let is_near = |at: &f32| at.abs() <= 2.0 * Font::MAX_SIDE as f32;
        let corner = || Point::new(low[0].floor() as i32 - 1, -(high[1].ceil() as i32) - 1);
        let size = || Size::new((high[0] - low[0]) as u32 + 4, (high[1] - low[1]) as u32 + 4);
        self.contours.iter().flatten().flatten().all(is_near).then(|| Rect::new(corner(), size()))
    }

    /// With every pixel lit of which it covers any.
    pub fn touched(&self, advance: u32) -> Option<Ink> {
        let Some(extent) = self.extent() else { return Some(Ink::blank(advance)) };
        let (Rect { at: corner, size }, mut path) = (self.area(extent)?, PathBuilder::new());
        for contour in &self.contours {
            path.move_to(contour[0][0], contour[0][1]);
            contour[1..].iter().for_each(|&[x, y]| path.line_to(x, y));
            path.close();
        }
        let mut mask = Mask::new(size.width, size.height)?;
        let place = Transform::from_row(1.0, 0.0, 0.0, -1.0, -corner.x as f32, -corner.y as f32);
        mask.fill_path(&path.finish()?, FillRule::Winding, true, place);
        let cover =
            Bitmap::from_pixels(size, mask.data().iter().map(|&it| if it > 0 { Rgba::WHITE } else { Rgba::CLEAR }));
        Some(Ink { cover, corner, advance }.cropped())
    }

    pub fn ink(&self, advance: u32, dropouts: Dropouts) -> Option<Ink> {
        let Some([low, high]) = self.extent() else { return Some(Ink::blank(advance)) };
        let Rect { at: corner, size } = self.area([low, high])?;
        let within = [0, 1].map(|axis| {
            let nearest = ((low[axis] + high[axis]) / 2.0).floor() as i32;
            Some(middles(low[axis], high[axis])).filter(|all| !all.is_empty()).unwrap_or(nearest..=nearest)
        });
        let mut sheet = Sheet { cover: Bitmap::clear(size), corner, within, dropouts };
        let rows = spans(&self.contours, 1);
        for span in &rows {
            span.middles().for_each(|x| sheet.light([x, span.line]));
        }
        for (spans, axis) in [(rows, 1), (spans(&self.contours, 0), 0)] {
            spans.iter().for_each(|span| sheet.rescue(span, axis));
        }
        self.contours.iter().for_each(|contour| sheet.keep_dot(contour, self));
        Some(Ink { cover: sheet.cover, corner, advance }.cropped())
    }

    fn holds(&self, [x, y]: Spot) -> bool {
        let crossed = self.contours.iter().flat_map(|contour| edges(contour)).filter(|[from, to]| {
            (from[1] <= y) != (to[1] <= y) && from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]) > x
        });
        crossed.map(|[from, to]| if to[1] > from[1] { 1 } else { -1 }).sum::<i32>() != 0
    }
}

impl OutlinePen for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(vec![[x, y]]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        if let Some(contour) = self.contours.last_mut() {
            contour.push([x, y]);
        }
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.curve(&[[cx, cy], [x, y]]);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.curve(&[[cx0, cy0], [cx1, cy1], [x, y]]);
    }

    fn close(&mut self) {}
}

fn extent<'a>(spots: impl IntoIterator<Item = &'a Spot>) -> Option<[Spot; 2]> {
    spots.into_iter().map(|&spot| [spot; 2]).reduce(|[low, high], [spot, _]| {
        [[0, 1].map(|axis| low[axis].min(spot[axis])), [0, 1].map(|axis| high[axis].max(spot[axis]))]
    })
}

pub fn edges(contour: &[Spot]) -> impl Iterator<Item = [Spot; 2]> {
    contour.iter().zip(contour.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The rows, or the columns, whose middles lie between two places.
fn middles(from: f32, to: f32) -> RangeInclusive<i32> {
    (from - 0.5).ceil() as i32..=(to - 0.5).floor() as i32
}

/// A part of a contour that only rises or only falls.
struct Flank {
    /// From low to high.
    edges: Vec<[Spot; 2]>,
    rises: bool,
    /// The one that follows it in its contour.
    next: usize,
    low: f32,
    high: f32,
}

fn flanks(contours: &[Vec<Spot>], axis: usize) -> Vec<Flank> {
    let rises = |[from, to]: &[Spot; 2]| to[axis] > from[axis];
    let mut flanks: Vec<Flank> = Vec::new();
    for contour in contours {
        let mut slopes: Vec<_> = edges(contour).filter(|[from, to]| from[axis] != to[axis]).collect();
        let turn = slopes.windows(2).position(|pair| rises(&pair[0]) != rises(&pair[1])).map_or(0, |at| at + 1);
        slopes.rotate_left(turn);
        let first = flanks.len();
        for run in slopes.chunk_by(|one, next| rises(one) == rises(next)) {
            let rises = rises(&run[0]);
            let edges = if rises { run.to_vec() } else { run.iter().rev().map(|&[from, to]| [to, from]).collect() };
            let (low, high) = (edges[0][0][axis], edges[edges.len() - 1][1][axis]);
            if !middles(low, high).is_empty() {
                flanks.push(Flank { edges, rises, next: flanks.len() + 1, low, high });
            }
        }
        if let Some(last) = flanks[first..].last_mut() {
            last.next = first;
        }
    }
    flanks
}

/// A stretch of the line through the middles of a row, or of a column, that is inside.
struct Span {
    line: i32,
    from: f32,
    to: f32,
    /// Whether it is just the tip of a stroke, which ends before the next line.
    is_stub: bool,
}

impl Span {
    fn middles(&self) -> RangeInclusive<i32> {
        middles(self.from, self.to)
    }
}

/// Those of the rows for the axis 1, and those of the columns for the axis 0.
fn spans(contours: &[Vec<Spot>], axis: usize) -> Vec<Span> {
    let flanks = flanks(contours, axis);
    let mut crossings = Vec::new();
    for (index, flank) in flanks.iter().enumerate() {
        for line in middles(flank.low, flank.high) {
            let at = line as f32 + 0.5;
            let edge = flank.edges.partition_point(|[_, to]| to[axis] < at).min(flank.edges.len() - 1);
            let [from, to] = flank.edges[edge];
            let share = (at - from[axis]) / (to[axis] - from[axis]);
            crossings.push((line, from[1 - axis] + (to[1 - axis] - from[1 - axis]) * share, index));
        }
    }
    crossings.sort_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
    let mut spans = Vec::new();
    for crossings in crossings.chunk_by(|one, next| one.0 == next.0) {
        let (mut winding, mut start) = (0, crossings[0]);
        for &crossing @ (line, to, index) in crossings {
            if winding == 0 {
                start = crossing;
            }
            winding += if flanks[index].rises { 1 } else { -1 };
            if winding == 0 {
                let ends_here = |(one, other): (usize, usize)| {
                    let flank = &flanks[one];
                    let beyond =
                        if flank.rises { flank.high - line as f32 - 0.5 } else { line as f32 + 0.5 - flank.low };
                    flank.next == other && beyond < 1.0 && (beyond < 0.5 || to - start.1 < 0.5)
                };
                let is_stub = [(start.2, index), (index, start.2)].into_iter().any(ends_here);
                spans.push(Span { line, from: start.1, to, is_stub });
            }
        }
    }
    spans
}

struct Sheet {
    cover: Bitmap,
    corner: Point,
    /// The columns and rows of the glyph's box.
    within: [RangeInclusive<i32>; 2],
    dropouts: Dropouts,
}

impl Sheet {
    fn place(&self, [x, y]: [i32; 2]) -> Point {
        Point::new(x, -1 - y) - self.corner
    }

    fn is_lit(&self, pixel: [i32; 2]) -> bool {
        self.cover.get(self.place(pixel)).is_lit()
    }

    fn light(&mut self, pixel: [i32; 2]) {
        self.cover.set(self.place(pixel), Rgba::WHITE);
    }

    /// A stroke that passes between the middles of two dark pixels lights one, but none outside the glyph's box.
    fn rescue(&mut self, span: &Span, axis: usize) {
        let pixel = |along: i32| if axis == 1 { [along, span.line] } else { [span.line, along] };
        let (after, before) = span.middles().into_inner();
        let counts = self.dropouts.keeps_stubs || !span.is_stub;
        if after > before && counts && !self.is_lit(pixel(before)) && !self.is_lit(pixel(after)) {
            let nearer = ((span.from + span.to) / 2.0 - 1.0 / 128.0).floor() as i32;
            let (chosen, within) = (if self.dropouts.takes_nearer { nearer } else { before }, &self.within[1 - axis]);
            self.light(pixel(chosen.clamp(*within.start(), *within.end())));
        }
    }

    /// A dot or an accent that is too small to hold any pixel's middle gets one pixel.
    fn keep_dot(&mut self, contour: &[Spot], path: &Path) {
        let Some([low, high]) = extent(contour) else { return };
        let touched = |axis: usize| low[axis].floor() as i32..high[axis].ceil() as i32;
        let middle = [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0);
        if !touched(1).any(|y| touched(0).any(|x| self.is_lit([x, y]))) && path.holds(middle) {
            self.light(middle.map(|at| at.floor() as i32));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(boxes: &[[f32; 4]]) -> Vec<String> {
        let contour =
            |&[left, low, right, high]: &[f32; 4]| vec![[left, low], [left, high], [right, high], [right, low]];
        Path { contours: boxes.iter().map(contour).collect(), has_curves: false }
            .ink(0, Dropouts::default())
            .unwrap()
            .cover
            .to_text()
    }

    #[test]
    fn a_bar_and_a_dot_between_the_middles_of_pixels_are_kept() {
        let stems = [[0.0, 0.0, 1.0, 3.0], [4.0, 0.0, 5.0, 3.0]];
        assert_eq!(rows(&[stems[0], stems[1], [0.2, 1.6, 4.8, 1.9]]), ["#...#", "#####", "#...#"]);
        assert_eq!(rows(&[stems[0], [0.6, 4.6, 0.9, 4.9]]), ["#", ".", "#", "#", "#"]);
    }
}
