//! A drawing's layers, and adding, removing and rearranging them.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Bitmap, Cel, Drawing, Lettering, Link, Picture, Point, Rgba, TooLarge, unique_name};

/// In percent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Opacity(u8);

impl Opacity {
    pub const FULL: Self = Self(100);

    pub fn new(percent: u8) -> Self {
        Self(percent.min(Self::FULL.0))
    }

    pub const fn percent(self) -> u8 {
        self.0
    }

    #[inline]
    pub fn apply(self, colour: Rgba) -> Rgba {
        colour.with_alpha(((u16::from(colour.a) * u16::from(self.0) + 50) / 100) as u8)
    }

    pub fn fade(self, picture: Bitmap) -> Bitmap {
        if self == Self::FULL { picture } else { picture.map(|pixel| self.apply(pixel)) }
    }
}

impl Default for Opacity {
    fn default() -> Self {
        Self::FULL
    }
}

impl TryFrom<u8> for Opacity {
    type Error = String;

    fn try_from(percent: u8) -> Result<Self, String> {
        (percent <= Self::FULL.0)
            .then_some(Self(percent))
            .ok_or_else(|| format!("an opacity is 0 to 100, not {percent}"))
    }
}

impl From<Opacity> for u8 {
    fn from(opacity: Opacity) -> Self {
        opacity.0
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum LayerKind {
    #[default]
    Plain,
    /// All its cels are linked, those of new frames too.
    Static,
    /// As a static one, whose picture is this text.
    Text(Lettering),
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hidden: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub locked: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub opacity: Opacity,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: LayerKind,
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Layer {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub fn links_all(&self) -> bool {
        self.kind != LayerKind::Plain
    }

    pub fn lettering(&self) -> Option<&Lettering> {
        if let LayerKind::Text(lettering) = &self.kind { Some(lettering) } else { None }
    }
}

impl Drawing {
    /// Adds an empty layer above `layer`, and tells its index.
    pub fn add_layer(&mut self, layer: usize) -> Result<usize, TooLarge> {
        self.add_named_layer(layer, &format!("Layer {}", self.layers.len() + 1))
    }

    pub(super) fn add_named_layer(&mut self, layer: usize, name: &str) -> Result<usize, TooLarge> {
        self.insert_layer(layer + 1, Layer::named(name)).map(|()| layer + 1)
    }

    /// With empty cels, under a name that no other has.
    pub(super) fn insert_layer(&mut self, at: usize, layer: Layer) -> Result<(), TooLarge> {
        Self::check_shape(self.size, self.frames.len(), self.layers.len() + 1)?;
        let name = unique_name(&layer.name, self.layers.iter().map(|layer| layer.name.as_str()));
        self.layers.insert(at, Layer { name, ..layer });
        self.frames.iter_mut().for_each(|frame| frame.cels.insert(at, Cel::default()));
        Ok(())
    }

    /// Puts a copy above it, and tells its index.
    pub fn duplicate_layer(&mut self, layer: usize) -> Result<usize, TooLarge> {
        self.insert_layer(layer + 1, self.layers[layer].clone())?;
        self.frames.iter_mut().for_each(|frame| frame.cels[layer + 1] = frame.cels[layer].clone());
        Ok(layer + 1)
    }

    /// The only layer stays.
    pub fn delete_layer(&mut self, layer: usize) {
        if self.layers.len() > 1 {
            self.layers.remove(layer);
            self.frames.iter_mut().for_each(|frame| drop(frame.cels.remove(layer)));
        }
    }

    pub fn swap_layers(&mut self, a: usize, b: usize) {
        self.layers.swap(a, b);
        self.frames.iter_mut().for_each(|frame| frame.cels.swap(a, b));
    }

    /// Joins a layer to the one below it, in every frame. Cels that are made of the same parts alike are linked.
    pub fn merge_down(&mut self, layer: usize) -> Result<(), TooLarge> {
        let Some(below) = layer.checked_sub(1) else { return Ok(()) };
        let (canvas, mut made, mut merged) = (self.size.rect(), HashMap::new(), Vec::new());
        for (frame, number) in self.frames.iter().zip(1..) {
            let parts = [below, layer].map(|layer| (frame.cels[layer].loosened(canvas), self.layers[layer].opacity));
            let at = parts.iter().find(|(cel, _)| !cel.picture.is_empty()).map_or(Point::ORIGIN, |(cel, _)| cel.at);
            let origin = |cel: &Cel| match cel.link.filter(|_| !cel.wraps()) {
                Some(link) => Some((Ok(link), cel.at - at)),
                None => (!cel.picture.is_empty()).then_some((Err(number), at)),
            };
            let recipe = [below, layer].map(|layer| origin(&frame.cels[layer]));
            let (picture, link) = match made.get(&recipe).cloned() {
                Some(known) => known,
                None => (self.merged(&parts)?.moved(Point::ORIGIN - at), (recipe != [None; 2]).then_some(Link(number))),
            };
            made.insert(recipe, (picture.clone(), link));
            merged.push(Cel { link, ..Cel::new(picture, at) });
        }
        let is_static = made.len() == 1 && self.layers[below].links_all() && self.layers[layer].links_all();
        self.row_mut(below).zip(merged).for_each(|(cel, merged)| *cel = merged);
        self.layers[below].kind = if is_static { LayerKind::Static } else { LayerKind::Plain };
        self.layers[below].opacity = Opacity::FULL;
        self.delete_layer(layer);
        self.tidy();
        Ok(())
    }

    /// In the canvas's coordinates.
    fn merged(&self, parts: &[(Cel, Opacity)]) -> Result<Picture, TooLarge> {
        let Some(area) = parts.iter().filter_map(|(cel, _)| cel.content()).reduce(super::Rect::union) else {
            return Ok(Picture::default());
        };
        Picture::check_bounds(area)?;
        let mut pixels = Bitmap::clear(area.size);
        parts.iter().for_each(|(cel, opacity)| pixels.draw(&opacity.fade(cel.view(area)), Point::ORIGIN));
        Ok(Picture::new(pixels.map(|pixel| self.depth.quantise(pixel)), area.at))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Depth, Spot};

    fn two_layers() -> Drawing {
        let mut drawing = Drawing::still("", Depth::Mono, Bitmap::from_text(&["##.."]));
        let layer = drawing.add_layer(0).unwrap();
        let paint = |top: &mut Bitmap| {
            top.set(Point::new(1, 0), Rgba::BLACK);
            top.set(Point::new(3, 0), Rgba::WHITE);
        };
        drawing.paint(Spot { frame: 0, layer }, paint).unwrap();
        drawing
    }

    #[test]
    fn upper_layers_cover_lower_ones_unless_hidden() {
        let mut drawing = two_layers();
        assert_eq!(drawing.flatten(0).to_text(), ["#..#"]);
        drawing.swap_layers(0, 1);
        assert_eq!(drawing.flatten(0).to_text(), ["##.#"]);
        drawing.layers[1].hidden = true;
        assert_eq!(drawing.flatten(0).to_text(), ["...#"]);
    }

    #[test]
    fn merging_down_changes_nothing_that_is_seen() {
        let mut drawing = two_layers();
        drawing.merge_down(1).unwrap();
        assert_eq!((drawing.layers.len(), drawing.flatten(0)), (1, two_layers().flatten(0)));
    }
}
