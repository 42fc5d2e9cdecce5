//! Taking cels and whole frames elsewhere: within a drawing, or to another.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Block, Cel, Drawing, Frame, Layer, LayerKind, Link, Spot, TooLarge};

impl Drawing {
    /// A block as a drawing of its own, with its layers, durations and links.
    pub fn excerpt(&self, block: &Block) -> Self {
        let mut frames = self.copies(&Vec::from_iter(block.frames.iter().copied()));
        for frame in &mut frames {
            frame.cels = block.layers.iter().map(|&layer| frame.cels[layer].clone()).collect();
        }
        let layers = block.layers.iter().map(|&layer| self.layers[layer].clone()).collect();
        let mut excerpt = Self { layers, ..self.with_frames(frames) };
        excerpt.tidy();
        excerpt
    }

    /// Whole frames as a block.
    pub fn block_of(&self, frames: &BTreeSet<usize>) -> Block {
        Block { frames: frames.clone(), layers: (0..self.layers.len()).collect() }
    }

    /// The layer that another drawing's goes to: one of the same name, or the only one if both have only one.
    fn home_for(&self, other: &Self, layer: usize, taken: &[usize]) -> Option<usize> {
        let (theirs, both_single) = (&other.layers[layer], self.layers.len() == 1 && other.layers.len() == 1);
        let suits = |&index: &usize| {
            let own = &self.layers[index];
            let picture = &self.frames[0].cels[index].picture;
            let can_hold = !own.links_all() || other.row(layer).all(|cel| cel.picture == *picture);
            let looks_alike = (own.opacity, own.hidden) == (theirs.opacity, theirs.hidden);
            (own.name == theirs.name || both_single) && can_hold && looks_alike && !taken.contains(&index)
        };
        (0..self.layers.len()).find(suits)
    }

    /// Puts the frames of a drawing of the same depth before the frame at `gap`, adding the layers that they need.
    /// They take the place of a blank drawing. Tells where they are.
    pub fn paste_frames(&mut self, other: &Self, gap: usize) -> Result<Range<usize>, TooLarge> {
        if self.is_blank() {
            Self::check_shape(self.size, other.frames.len(), other.layers.len())?;
            (self.layers, self.frames) = (other.layers.clone(), other.frames.clone());
            self.tidy();
            return Ok(0..self.frames.len());
        }
        let mut homes: Vec<usize> = Vec::new();
        for (index, layer) in other.layers.iter().enumerate() {
            // A home below the last would put their layers in another order.
            let lowest = homes.last().map_or(0, |last| last + 1);
            match self.home_for(other, index, &Vec::from_iter(0..lowest)) {
                Some(home) => homes.push(home),
                None => {
                    let is_below_a_match =
                        (index + 1..other.layers.len()).any(|above| self.home_for(other, above, &homes).is_some());
                    let at = if is_below_a_match { lowest } else { self.layers.len() };
                    self.insert_layer(at, Layer { kind: LayerKind::Plain, ..layer.clone() })?;
                    homes.push(at);
                }
            }
        }
        let first_link = self.free_link();
        let ground = self.sequel(gap.clamp(1, self.frames.len()) - 1);
        let frame = |theirs: &Frame| {
            let mut cels = ground.cels.clone();
            homes.iter().zip(&theirs.cels).for_each(|(&home, cel)| cels[home] = relinked(cel, first_link));
            Frame { duration: theirs.duration, cels }
        };
        self.insert_frames(gap.min(self.frames.len()), other.frames.iter().map(frame).collect())
    }

    /// Puts the cels of a drawing of the same depth in place of those from `at` onwards and upwards, adding frames
    /// and layers if there are too few. Tells where they are.
    pub fn paste_cels(&mut self, other: &Self, at: Spot) -> Result<Block, TooLarge> {
        let last = Spot { frame: at.frame + other.frames.len() - 1, layer: at.layer + other.layers.len() - 1 };
        Self::check_shape(self.size, self.frames.len().max(last.frame + 1), self.layers.len().max(last.layer + 1))?;
        for layer in self.layers.len()..=last.layer {
            self.insert_layer(layer, Layer { kind: LayerKind::Plain, ..other.layers[layer - at.layer].clone() })?;
        }
        for frame in self.frames.len()..=last.frame {
            self.append(other.frames[frame - at.frame].duration);
        }
        let (block, first_link) = (Block::spanning(at, last), self.free_link());
        for spot in block.spots() {
            self.layers[spot.layer].kind = LayerKind::Plain;
            *self.cel_mut(spot) =
                relinked(other.cel(Spot { frame: spot.frame - at.frame, layer: spot.layer - at.layer }), first_link);
        }
        self.tidy();
        Ok(block)
    }

    fn append(&mut self, duration: super::Millis) {
        let frame = Frame { duration, ..self.sequel(self.frames.len() - 1) };
        self.frames.push(frame);
        self.tidy();
    }

    /// Moves or copies cels by so many frames and layers, as far as the first frame and the layers allow. They take
    /// the place of those that are there. Tells where they are.
    pub fn shift_block(&mut self, block: &Block, frames: isize, layers: isize, copy: bool) -> Result<Block, TooLarge> {
        let (Some(first), Some(last)) = (block.spots().next(), block.spots().last()) else { return Ok(block.clone()) };
        let frames = frames.max(-(first.frame as isize));
        let layers = layers.clamp(-(first.layer as isize), (self.layers.len() - 1 - last.layer) as isize);
        let target = |spot: Spot| Spot {
            frame: spot.frame.saturating_add_signed(frames),
            layer: spot.layer.saturating_add_signed(layers),
        };
        if (frames, layers) == (0, 0) {
            return Ok(block.clone());
        }
        Self::check_shape(self.size, self.frames.len().max(target(last).frame + 1), self.layers.len())?;
        while self.frames.len() <= target(last).frame {
            self.append(self.frames[self.frames.len() - 1].duration);
        }
        let (carried, first_link) = (self.excerpt(block), self.free_link());
        let keeps_links = layers == 0 && !copy;
        let cel = |(spot, copy): (Spot, &Cel)| {
            (
                target(spot),
                if keeps_links {
                    Cel { link: self.cel(spot).link, ..copy.clone() }
                } else {
                    relinked(copy, first_link)
                },
            )
        };
        let landing: Vec<(Spot, Cel)> = block.spots().zip(carried.cels()).map(cel).collect();
        let vacated = block.spots().filter(|_| !copy).map(|spot| (spot, Cel::default()));
        for (spot, cel) in vacated.chain(landing) {
            self.layers[spot.layer].kind = LayerKind::Plain;
            *self.cel_mut(spot) = cel;
        }
        self.tidy();
        let landed = || block.spots().map(target);
        Ok(Block {
            frames: landed().map(|spot| spot.frame).collect(),
            layers: landed().map(|spot| spot.layer).collect(),
        })
    }
}

/// With its link, if it has one, past those that a drawing has.
fn relinked(cel: &Cel, first: Link) -> Cel {
    Cel { link: cel.link.map(|link| Link(first.0 + link.0)), ..cel.clone() }
}
