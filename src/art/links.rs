//! Cels that share a picture.

use std::collections::{HashMap, HashSet};

use super::{Cel, Drawing, LayerKind, Link, Picture, Point, Spot};

impl Drawing {
    /// A link that no cel has, and neither has any later one.
    pub(super) fn free_link(&self) -> Link {
        Link(self.cels().filter_map(|cel| cel.link).max().map_or(1, |last| last.0 + 1))
    }

    /// Gives a cel another picture, and so all that are linked to it.
    pub fn set_picture(&mut self, spot: Spot, picture: Picture) {
        if self.cel(spot).picture != picture {
            self.turn_into_pixels(spot.layer);
        }
        match self.cel(spot).link {
            Some(link) => self
                .row_mut(spot.layer)
                .filter(|cel| cel.link == Some(link))
                .for_each(|cel| cel.picture = picture.clone()),
            None => self.cel_mut(spot).picture = picture,
        }
        let cel = self.cel(spot);
        if cel.wraps() || cel.link.is_some() || (cel.picture.is_empty() && cel.at != Point::ORIGIN) {
            self.work_out_motion(spot.layer);
        }
    }

    /// Before a layer's picture is changed: a text's is not saved, so a text layer becomes a static one.
    pub(super) fn turn_into_pixels(&mut self, layer: usize) {
        if self.layers[layer].lettering().is_some() {
            self.layers[layer].kind = LayerKind::Static;
        }
    }

    /// One spot for each picture among these: the first that has it.
    pub fn distinct(&self, spots: &[Spot]) -> Vec<Spot> {
        let mut seen = HashSet::new();
        let is_new = |spot: &Spot| self.cel(*spot).link.is_none_or(|link| seen.insert((spot.layer, link)));
        spots.iter().copied().filter(is_new).collect()
    }

    /// These spots, and all that are linked to any of them.
    pub fn with_linked(&self, spots: &[Spot]) -> Vec<Spot> {
        let links: HashSet<_> = spots.iter().filter_map(|&spot| Some((spot.layer, self.cel(spot).link?))).collect();
        let all =
            (0..self.frames.len()).flat_map(|frame| (0..self.layers.len()).map(move |layer| Spot { frame, layer }));
        let linked = all.filter(|&spot| self.cel(spot).link.is_some_and(|link| links.contains(&(spot.layer, link))));
        spots.iter().copied().filter(|&spot| self.cel(spot).link.is_none()).chain(linked).collect()
    }

    /// A new cel that is linked to one of the drawing's. [`Self::tidy`] has to follow.
    pub(super) fn twin(&mut self, spot: Spot) -> Cel {
        if self.cel(spot).link.is_none() {
            // Unlike any that `tidy` gives, and found without a search.
            self.cel_mut(spot).link = Some(Link(u32::MAX / 2 + spot.frame as u32));
        }
        Cel { key: None, ..self.cel(spot).clone() }
    }

    /// On each layer, gives all these cels the picture of the first that has one. Empty ones take its position too.
    pub fn link(&mut self, spots: &[Spot]) {
        for layer in 0..self.layers.len() {
            let own = || spots.iter().copied().filter(|spot| spot.layer == layer);
            let Some(source) = own().find(|&spot| !self.cel(spot).picture.is_empty()).or(own().next()) else {
                continue;
            };
            let twin = self.twin(source);
            for spot in own() {
                let cel = self.cel_mut(spot);
                let at = if cel.picture.is_empty() && cel.key.is_none() { twin.at } else { cel.at };
                *cel = Cel { at, key: cel.key, ..twin.clone() };
            }
        }
        self.tidy();
    }

    /// Gives each of these cels a picture of its own. A static layer is that no longer.
    pub fn unlink(&mut self, spots: &[Spot]) {
        for &spot in spots {
            self.layers[spot.layer].kind = LayerKind::Plain;
            self.cel_mut(spot).link = None;
        }
        self.tidy();
    }

    /// Lets a static or text layer's cels differ from now on. They stay linked until they do.
    pub fn make_plain(&mut self, layer: usize) {
        self.layers[layer].kind = LayerKind::Plain;
        self.tidy_layer(layer);
    }

    /// Has every frame show this cel's picture, new frames too.
    pub fn make_static(&mut self, spot: Spot) {
        let source = self.cel(spot).clone();
        let moves = self.keys(spot.layer).next().is_some();
        for cel in self.row_mut(spot.layer) {
            (cel.picture, cel.at) = (source.picture.clone(), if moves { cel.at } else { source.at });
        }
        self.layers[spot.layer].kind = LayerKind::Static;
        self.tidy_layer(spot.layer);
    }

    /// Numbers the links in order, and drops those that only one cel has.
    pub(super) fn tidy_links(&mut self, layer: usize) {
        if self.layers[layer].links_all() {
            self.row_mut(layer).for_each(|cel| cel.link = Some(Link(1)));
        }
        let mut counts: HashMap<Link, usize> = HashMap::new();
        self.row(layer).filter_map(|cel| cel.link).for_each(|link| *counts.entry(link).or_default() += 1);
        let mut kept: HashMap<Link, (Link, Picture)> = HashMap::new();
        for cel in self.row_mut(layer) {
            let Some(link) = cel.link.take().filter(|link| counts[link] > 1) else { continue };
            let next = Link(kept.len() as u32 + 1);
            let (link, picture) = kept.entry(link).or_insert_with(|| (next, cel.picture.clone()));
            (cel.link, cel.picture) = (Some(*link), picture.clone());
        }
    }
}
