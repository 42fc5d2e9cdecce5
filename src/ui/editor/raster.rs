//! The canvas's picture, in tiles, of which a stroke redraws only those that it touches.

use std::collections::HashMap;

use iced::advanced::image::Handle;

use super::camera::View;
use crate::art::paint::Mirror;
use crate::art::selection::Selection;
use crate::art::{Bitmap, Point, Rect, Rgba, Size};
use crate::ui::widgets::handle;

const TILE: i32 = 64;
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
pub struct Tiles {
    drawn: Option<(Bitmap, Dress)>,
    tiles: HashMap<Point, Handle>,
}

impl Tiles {
    /// Each tile with its place on the canvas.
    pub fn update(&mut self, picture: &Bitmap, dress: &Dress) -> Vec<(Point, Handle)> {
        match self.drawn.replace((picture.clone(), dress.clone())) {
            Some((old, old_dress))
                if old_dress == *dress && old.size() == picture.size() && (!dress.tiled || old == *picture) =>
            {
                if let Some(changed) = old.difference(picture).map(|area| dress.on_screen(area)) {
                    self.tiles.retain(|&corner, _| tile(corner).intersection(changed).is_none());
                }
            }
            _ => self.tiles.clear(),
        }
        let (sheet, side) = (picture.size().rect(), picture.size().rect().last() + Point::new(1, 1));
        let sheet = if dress.tiled { sheet.moved(Point::ORIGIN - side).union(sheet.moved(side)) } else { sheet };
        let Some(visible) = dress.on_screen(sheet).intersection(dress.window.rect()) else {
            return Vec::new();
        };
        let in_tiles = |point: Point| Point::new(point.x / TILE, point.y / TILE);
        let corners = Rect::spanning(in_tiles(visible.at), in_tiles(visible.last()))
            .points()
            .map(|at| Point::new(at.x * TILE, at.y * TILE));
        let drawn = |corner| {
            let area = tile(corner).intersection(visible)?;
            Some((area.at, self.tiles.entry(corner).or_insert_with(|| handle(&dress.render(picture, area))).clone()))
        };
        corners.filter_map(drawn).collect()
    }
}

fn tile(corner: Point) -> Rect {
    Rect::new(corner, Size::new(TILE as u32, TILE as u32))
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

    fn render(&self, picture: &Bitmap, area: Rect) -> Bitmap {
        let (size, origin) =
            (picture.size(), area.at - Point::new(self.view.corner.x as i32, self.view.corner.y as i32));
        let column = |x| self.line(origin.x + x, size.width, self.pages.map(|page| page.width), self.mirror.left_right);
        let columns: Vec<Line> = (0..area.size.width as i32).map(column).collect();
        let mut tile = Bitmap::clear(area.size);
        let row = |y| self.line(origin.y + y, size.height, self.pages.map(|page| page.height), self.mirror.top_bottom);
        let rows: Vec<Line> = (0..area.size.height as i32).map(row).collect();
        let (pixels, width, mut last) = (tile.pixels_mut(), columns.len(), None);
        for (start, row) in (0..).step_by(width).zip(&rows) {
            let look = (row.source, row.is_odd(), row.rule);
            if last.replace(look) == Some(look) {
                pixels.copy_within(start - width..start, start);
                continue;
            }
            let source = picture.rows().nth(row.source as usize).unwrap_or_default();
            for (pixel, column) in pixels[start..].iter_mut().zip(&columns) {
                let check = CHECKS[usize::from(column.is_odd() != row.is_odd())];
                let rule = if column.rule.a > row.rule.a { column.rule } else { row.rule };
                *pixel = rule.over(source.get(column.source as usize).map_or(check, |own| own.over(check)));
            }
        }
        if let Some(selection) = &self.selection {
            outline(selection, pixels, &columns, &rows);
        }
        tile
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
    fn a_changed_pixel_redraws_only_its_tile() {
        let (mut tiles, mut picture) = (Tiles::default(), Bitmap::clear(Size::new(304, 256)));
        let before = tiles.update(&picture, &dress(1.0));
        picture.set(Point::new(100, 100), Rgba::WHITE);
        let after = tiles.update(&picture, &dress(1.0));
        let redrawn: Vec<Point> =
            before.iter().zip(&after).filter(|(a, b)| a.1.id() != b.1.id()).map(|(tile, _)| tile.0).collect();
        assert_eq!(redrawn, [Point::new(64, 64)]);
    }

    #[test]
    fn a_guide_stands_between_pages() {
        let (dress, picture) =
            (Dress { pages: Some(Size::new(2, 9)), ..dress(2.0) }, Bitmap::filled(Size::new(5, 1), Rgba::BLACK));
        assert_eq!(dress.render(&picture, dress.on_screen(picture.size().rect())).to_text(), ["....#...#."; 2]);
    }
}
