//! The canvas's picture, in bands, of which a stroke redraws only those that it touches.

use std::cell::LazyCell;
use std::collections::HashMap;

use iced::advanced::image::Handle;

use super::camera::View;
use crate::art::paint::Mirror;
use crate::art::selection::Selection;
use crate::art::{Bitmap, Point, Rect, Rgba, Size};

const BAND: u32 = 32;
/// The side of the squares that show transparency, and the length of a dash.
const CHECK: i32 = 8;
const DASH: i32 = 4;
/// Below this zoom a grid would hide the picture.
const GRID_ZOOM: f32 = 6.0;

const CHECKS: [Rgba; 2] = [Rgba::rgb(4, 4, 6), Rgba::rgb(15, 16, 19)];
const GRID: Rgba = Rgba::new(150, 158, 175, 46);
const GUIDE: Rgba = Rgba::new(255, 178, 62, 190);
const AXIS: Rgba = Rgba::new(90, 200, 255, 220);

/// All but the pixels themselves.
#[derive(Clone, PartialEq)]
pub struct Dress {
    pub view: View,
    pub window: Size,
    pub grid: bool,
    /// Whether the picture is repeated once on every side.
    pub tiled: bool,
    /// A line is drawn between areas of this size.
    pub pages: Option<Size>,
    pub mirror: Mirror,
    pub selection: Option<Selection>,
}

#[derive(Default)]
pub struct Bands {
    drawn: Option<(Bitmap, Dress)>,
    /// By their top rows.
    bands: HashMap<i32, Handle>,
}

impl Bands {
    /// Each band with its place on the canvas.
    pub fn update(&mut self, picture: &Bitmap, dress: &Dress) -> Vec<(Point, Handle)> {
        match self.drawn.replace((picture.clone(), dress.clone())) {
            Some((old, old_dress))
                if old_dress == *dress && old.size() == picture.size() && (!dress.tiled || old == *picture) =>
            {
                if let Some(changed) = old.difference(picture).map(|area| dress.on_screen(area)) {
                    self.bands.retain(|&top, _| top > changed.last().y || top + BAND as i32 <= changed.at.y);
                }
            }
            _ => self.bands.clear(),
        }
        let (sheet, side) = (picture.size().rect(), picture.size().rect().last() + Point::new(1, 1));
        let sheet = if dress.tiled { sheet.moved(Point::ORIGIN - side).union(sheet.moved(side)) } else { sheet };
        let Some(visible) = dress.on_screen(sheet).intersection(dress.window.rect()) else {
            return Vec::new();
        };
        let columns = LazyCell::new(|| dress.columns(picture.size(), visible));
        let band = |top| {
            let area =
                Rect::new(Point::new(visible.at.x, top), Size::new(visible.size.width, BAND)).intersection(visible)?;
            let draw = || {
                let pixels: Vec<[u8; 4]> = dress.render(picture, &columns, area).into_iter().map(Rgba::bytes).collect();
                Handle::from_rgba(area.size.width, area.size.height, pixels.into_flattened())
            };
            Some((area.at, self.bands.entry(top).or_insert_with(draw).clone()))
        };
        (visible.at.y..=visible.last().y).step_by(BAND as usize).filter_map(band).collect()
    }
}

/// What one column or row of the screen shows.
struct Line {
    /// Counted from the drawing's edge.
    offset: i32,
    /// The pixel here, and those on the screen's lines before and after.
    pixels: [i32; 3],
    /// The pixel of the picture that is seen here.
    source: i32,
    /// A grid line, guide or axis.
    rule: Rgba,
}

impl Dress {
    fn on_screen(&self, area: Rect) -> Rect {
        let (from, to) = (self.view.position_of(area.at), self.view.position_of(area.last() + Point::new(1, 1)));
        Rect::spanning(
            Point::new(from.x.floor() as i32, from.y.floor() as i32),
            Point::new(to.x.ceil() as i32 - 1, to.y.ceil() as i32 - 1),
        )
    }

    fn line(&self, offset: i32, length: u32, page: Option<u32>, mirrored: bool) -> Line {
        let pixels = [-1, 0, 1].map(|step| ((offset + step) as f32 / self.view.zoom).floor() as i32);
        let is_edge = pixels[0] != pixels[1] && offset > 0 && pixels[1] < length as i32;
        let tile = |pixel: i32| pixel.div_euclid(length as i32);
        let rule = if self.tiled && tile(pixels[0]) != tile(pixels[1]) {
            GRID
        } else if mirrored && offset == (length as f32 * self.view.zoom / 2.0) as i32 {
            AXIS
        } else if is_edge && page.is_some_and(|page| pixels[0] / page as i32 != pixels[1] / page as i32) {
            GUIDE
        } else if is_edge && self.grid && self.view.zoom >= GRID_ZOOM {
            GRID
        } else {
            Rgba::CLEAR
        };
        Line { offset, pixels, source: if self.tiled { pixels[1].rem_euclid(length as i32) } else { pixels[1] }, rule }
    }

    fn columns(&self, size: Size, area: Rect) -> Vec<Line> {
        let column = |x| {
            self.line(
                x - self.view.corner.x as i32,
                size.width,
                self.pages.map(|page| page.width),
                self.mirror.left_right,
            )
        };
        (area.at.x..=area.last().x).map(column).collect()
    }

    /// The pixels of an area that has these columns, row by row.
    fn render(&self, picture: &Bitmap, columns: &[Line], area: Rect) -> Vec<Rgba> {
        let height = picture.size().height;
        let row = |y| {
            self.line(y - self.view.corner.y as i32, height, self.pages.map(|page| page.height), self.mirror.top_bottom)
        };
        let rows: Vec<Line> = (area.at.y..=area.last().y).map(row).collect();
        let sources: Vec<usize> = columns.iter().map(|column| column.source as usize).collect();
        let ruled: Vec<usize> = (0..columns.len()).filter(|&x| !columns[x].rule.is_clear()).collect();
        let (mut pixels, mut last) = (Vec::with_capacity(area.size.area()), None);
        for row in &rows {
            let (start, source) = (pixels.len(), picture.rows().nth(row.source as usize).unwrap_or_default());
            let look = (row.source, row.is_odd(), row.rule);
            if last.replace(look) == Some(look) {
                pixels.extend_from_within(start - columns.len()..);
                continue;
            }
            pixels.extend(sources.iter().map(|&x| source.get(x).copied().unwrap_or(Rgba::CLEAR)));
            let line = &mut pixels[start..];
            if !Bitmap::are_opaque(line) {
                let check = |column: &Line| CHECKS[usize::from(column.is_odd() != row.is_odd())];
                line.iter_mut().zip(columns).for_each(|(pixel, column)| *pixel = pixel.over(check(column)));
            }
            let mut rule = |x: usize| {
                line[x] = if columns[x].rule.a > row.rule.a { columns[x].rule } else { row.rule }.over(line[x])
            };
            if row.rule.is_clear() {
                ruled.iter().copied().for_each(&mut rule)
            } else {
                (0..columns.len()).for_each(&mut rule)
            }
        }
        if let Some(selection) = &self.selection {
            outline(selection, &mut pixels, columns, &rows);
        }
        pixels
    }
}

impl Line {
    /// Whether it is in an odd column or row of the squares that show transparency.
    fn is_odd(&self) -> bool {
        (self.offset / CHECK) & 1 == 1
    }
}

/// Dashes the screen's pixels that are selected and have a neighbour that is not.
fn outline(selection: &Selection, pixels: &mut [Rgba], columns: &[Line], rows: &[Line]) {
    let (first, last) = (selection.bounds().at, selection.bounds().last());
    // For each column, whether the row above, this row and the row below are selected there.
    let selected = |y: i32| columns.iter().map(|column| selection.contains(Point::new(column.pixels[1], y))).collect();
    let mut known: [(Option<i32>, Vec<bool>); 3] = Default::default();
    if columns.iter().all(|column| !(first.x..=last.x).contains(&column.pixels[1])) {
        return;
    }
    let lines =
        pixels.chunks_mut(columns.len()).zip(rows).filter(|(_, row)| (first.y..=last.y).contains(&row.pixels[1]));
    for (pixels, row) in lines {
        for (index, y) in row.pixels.into_iter().enumerate() {
            let line =
                known.iter().find(|(of, _)| *of == Some(y)).map_or_else(|| selected(y), |(_, line)| line.clone());
            known[index] = (Some(y), line);
        }
        let [(_, above), (_, here), (_, below)] = &known;
        for (x, column) in columns.iter().enumerate().filter(|(x, _)| here[*x]) {
            let beside = |at: Option<usize>, side: usize| {
                at.and_then(|at| here.get(at).copied())
                    .unwrap_or_else(|| selection.contains(Point::new(column.pixels[side], row.pixels[1])))
            };
            if !(above[x] && below[x] && beside(x.checked_sub(1), 0) && beside(Some(x + 1), 2)) {
                pixels[x] = if (column.offset + row.offset) / DASH % 2 == 0 { Rgba::WHITE } else { Rgba::BLACK };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dress(zoom: f32) -> Dress {
        let view = View { zoom, corner: iced::Vector::new(10.0, 10.0) };
        Dress {
            view,
            window: Size::new(400, 300),
            grid: true,
            tiled: false,
            pages: None,
            mirror: Mirror::default(),
            selection: None,
        }
    }

    #[test]
    fn a_changed_pixel_redraws_only_its_band() {
        let (mut bands, mut picture) = (Bands::default(), Bitmap::clear(Size::new(304, 256)));
        let before = bands.update(&picture, &dress(1.0));
        picture.set(Point::new(100, 100), Rgba::WHITE);
        let after = bands.update(&picture, &dress(1.0));
        let redrawn: Vec<Point> =
            before.iter().zip(&after).filter(|(a, b)| a.1.id() != b.1.id()).map(|(band, _)| band.0).collect();
        assert_eq!(redrawn, [Point::new(10, 106)]);
    }

    #[test]
    fn a_guide_stands_between_pages() {
        let (dress, picture) =
            (Dress { pages: Some(Size::new(2, 9)), ..dress(2.0) }, Bitmap::filled(Size::new(5, 1), Rgba::BLACK));
        let area = dress.on_screen(picture.size().rect());
        let pixels = dress.render(&picture, &dress.columns(picture.size(), area), area);
        let lit: String = pixels.iter().map(|pixel| if pixel.is_lit() { '#' } else { '.' }).collect();
        assert_eq!(lit, "....#...#.".repeat(2));
    }
}
