//! Where two frames differ, as squares of a coarse grid.

use rustc_hash::FxHashMap;

use super::items::{Ink, Item};
use super::pixels::around;
use crate::art::{Point, Rect, Size};

const SQUARE: u32 = 32;

#[derive(Clone)]
pub struct Damage {
    size: Size,
    /// Row by row.
    squares: Vec<bool>,
}

impl Damage {
    fn none(size: Size) -> Self {
        Self { size, squares: vec![false; (size.width.div_ceil(SQUARE) * size.height.div_ceil(SQUARE)) as usize] }
    }

    fn columns(&self) -> usize {
        self.size.width.div_ceil(SQUARE) as usize
    }

    /// It lies in the window.
    fn mark(&mut self, area: Rect) {
        let (square, columns) = (|at: i32| at as usize / SQUARE as usize, self.columns());
        for row in square(area.at.y)..=square(area.last().y) {
            self.squares[row * columns..][square(area.at.x)..=square(area.last().x)].fill(true);
        }
    }

    fn mark_item(&mut self, item: &Item) {
        let hollow = if let Ink::Quad(quad) = &item.ink { quad.hollow() } else { None };
        match hollow.and_then(|hollow| hollow.intersection(item.area)) {
            Some(hollow) => around(hollow, item.area).for_each(|side| self.mark(side)),
            None => self.mark(item.area),
        }
    }

    /// Items are paired in their order, so whatever is not marked is painted from the same items in the same order.
    pub fn between(old: &[Item], new: &[Item], size: Size) -> Self {
        let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[start..old.len() - end], &new[start..new.len() - end]);
        let mut by_corner: FxHashMap<Point, Vec<usize>> = FxHashMap::default();
        old.iter().enumerate().for_each(|(index, item)| by_corner.entry(item.area.at).or_default().push(index));
        let (mut damage, mut next) = (Self::none(size), 0);
        for item in new {
            let mut candidates = by_corner.get(&item.area.at).into_iter().flatten().filter(|&&index| index >= next);
            match candidates.find_map(|&index| Some((index, change(&old[index], item)?))) {
                Some((index, changed)) => {
                    old[next..index].iter().for_each(|gone| damage.mark_item(gone));
                    changed.into_iter().for_each(|area| damage.mark(area));
                    next = index + 1;
                }
                None => damage.mark_item(item),
            }
        }
        old[next..].iter().for_each(|gone| damage.mark_item(gone));
        damage
    }

    pub fn and(mut self, other: Self) -> Self {
        self.squares.iter_mut().zip(other.squares).for_each(|(own, other)| *own |= other);
        self
    }

    /// No two overlap.
    pub fn areas(&self) -> Vec<Rect> {
        let mut areas: Vec<Rect> = Vec::new();
        for (row, y) in self.squares.chunks(self.columns()).zip((0..).step_by(SQUARE as usize)) {
            let mut x = 0;
            for run in row.chunk_by(PartialEq::eq) {
                let width = run.len() as u32 * SQUARE;
                let is_above = |area: &&mut Rect| (area.at.x, area.size.width, area.last().y + 1) == (x, width, y);
                match areas.iter_mut().find(is_above) {
                    _ if !run[0] => {}
                    Some(above) => above.size.height += SQUARE,
                    None => areas.push(Rect::new(Point::new(x, y), Size::new(width, SQUARE))),
                }
                x += width as i32;
            }
        }
        areas.into_iter().filter_map(|area| area.intersection(self.size.rect())).collect()
    }
}

/// If one item takes the place of another: where it is different.
fn change(old: &Item, new: &Item) -> Option<Vec<Rect>> {
    match (&old.ink, &new.ink) {
        _ if old == new => Some(Vec::new()),
        (Ink::Picture(before), Ink::Picture(after)) if old.area == new.area && before.lies_as(after) => {
            Some(before.differences(after).filter_map(|changed| changed.intersection(new.area)).collect())
        }
        (Ink::Quad(before), Ink::Quad(after)) if before.is_plain_as(after) => {
            Some(around(old.area.intersection(new.area)?, old.area.union(new.area)).collect())
        }
        _ => None,
    }
}
