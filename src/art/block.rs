//! A block of cels, and what is done to all of it at once.

use std::collections::{BTreeSet, HashSet};

use super::transform::Turn;
use super::{Bitmap, Cel, Drawing, Picture, Point, Rect, Spot};

/// The cels where some frames and some layers cross.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Block {
    pub frames: BTreeSet<usize>,
    pub layers: BTreeSet<usize>,
}

impl Block {
    pub fn spanning(one: Spot, other: Spot) -> Self {
        let between = |a: usize, b: usize| (a.min(b)..=a.max(b)).collect();
        Self { frames: between(one.frame, other.frame), layers: between(one.layer, other.layer) }
    }

    pub fn contains(&self, spot: Spot) -> bool {
        self.frames.contains(&spot.frame) && self.layers.contains(&spot.layer)
    }

    pub fn count(&self) -> usize {
        self.frames.len() * self.layers.len()
    }

    pub fn spots(&self) -> impl Iterator<Item = Spot> {
        self.frames.iter().flat_map(|&frame| self.layers.iter().map(move |&layer| Spot { frame, layer }))
    }
}

impl Drawing {
    /// What moves with these cels: a lone one of a static or text layer that has no keys takes the whole layer along.
    pub fn moving_with(&self, spots: &[Spot]) -> Vec<Spot> {
        let mut moving = spots.to_vec();
        for layer in
            (0..self.layers.len()).filter(|&layer| self.layers[layer].links_all() && self.steered(layer).is_empty())
        {
            if let [lone] = spots.iter().filter(|spot| spot.layer == layer).collect::<Vec<_>>()[..] {
                moving.extend(
                    (0..self.frames.len()).filter(|&frame| frame != lone.frame).map(|frame| Spot { frame, layer }),
                );
            }
        }
        moving
    }

    /// Tells which cels are then to be given new positions.
    fn pin_all(&mut self, spots: &[Spot]) -> HashSet<Spot> {
        let moving: HashSet<Spot> = self.moving_with(spots).into_iter().collect();
        (0..self.layers.len()).for_each(|layer| self.pin(layer, |frame| moving.contains(&Spot { frame, layer })));
        moving
    }

    /// Changes only their positions. One whose position was worked out becomes a key.
    pub fn move_cels(&mut self, spots: &[Spot], by: Point) {
        if by == Point::ORIGIN {
            return;
        }
        for spot in self.pin_all(spots) {
            let cel = self.cel_mut(spot);
            cel.move_to(cel.at + by);
        }
        self.tidy();
    }

    /// Flips or turns them about the canvas's middle. Other cels of the same pictures turn where they stand.
    pub fn turn_cels(&mut self, spots: &[Spot], turn: Turn) {
        let (chosen, canvas) = (self.pin_all(spots), self.size);
        for source in self.distinct(spots) {
            let Some(content) = self.cel(source).picture.content() else { continue };
            self.turn_into_pixels(source.layer);
            let pixels = self.cel(source).picture.view(content).turned(turn);
            let home = turn.of_area(content.moved(self.cel(source).at), canvas).at - self.cel(source).at;
            let picture = Picture::new(pixels, home);
            for spot in self.with_linked(&[source]) {
                let (cel, size) = (self.cel_mut(spot), picture.bounds().size);
                let before = content.moved(cel.at);
                let corner = if chosen.contains(&spot) {
                    turn.of_area(before, canvas).at
                } else {
                    before.at + size.centred_in(before.size)
                };
                cel.picture = picture.clone();
                cel.move_to(corner - home);
            }
        }
        self.tidy();
    }

    /// Empties them, and leaves the cels that they were linked to alone. A static layer is emptied in every frame.
    pub fn clear_cels(&mut self, spots: &[Spot]) {
        for &spot in spots {
            if self.layers[spot.layer].links_all() {
                self.set_picture(spot, Picture::default());
            } else {
                *self.cel_mut(spot) = Cel::default();
            }
        }
        self.tidy();
    }

    /// Changes each picture among these cels once: all of it, or what is seen of it in an area.
    pub fn repaint(
        &mut self,
        spots: &[Spot],
        area: Option<Rect>,
        paint: impl Fn(&mut Bitmap, Point),
    ) -> Result<(), super::TooLarge> {
        for spot in self.distinct(spots) {
            if let Some(area) = area.or_else(|| self.cel(spot).content()) {
                self.paint_in(spot, area, |pixels| paint(pixels, area.at))?;
            }
        }
        self.tidy();
        Ok(())
    }
}
