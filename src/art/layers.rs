//! Adding, removing and rearranging a drawing's layers.

use super::{Bitmap, Drawing, Layer, Point, TooLarge, unique_name};

impl Drawing {
    /// Adds an empty layer above `layer`, and tells its index.
    pub fn add_layer(&mut self, layer: usize) -> Result<usize, TooLarge> {
        Self::check_shape(self.size, self.frames.len(), self.layers.len() + 1)?;
        let wanted = format!("Layer {}", self.layers.len() + 1);
        let name = unique_name(&wanted, self.layers.iter().map(|layer| layer.name.as_str()));
        self.layers.insert(layer + 1, Layer::named(name));
        let empty = Bitmap::clear(self.size);
        self.frames.iter_mut().for_each(|frame| frame.cels.insert(layer + 1, empty.clone()));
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

    /// Joins a layer to the one below it, in every frame.
    pub fn merge_down(&mut self, layer: usize) {
        let Some(below) = layer.checked_sub(1) else { return };
        for frame in self.frames.iter_mut().filter(|frame| !frame.cels[layer].is_clear()) {
            let mut merged = frame.cels[below].clone();
            merged.draw(&frame.cels[layer], Point::ORIGIN);
            frame.cels[below] = merged.map(|pixel| self.depth.quantise(pixel));
        }
        self.delete_layer(layer);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Cel, Depth, Rgba};

    fn two_layers() -> Drawing {
        let mut drawing = Drawing::still("", Depth::Mono, Bitmap::from_text(&["##.."]));
        let layer = drawing.add_layer(0).unwrap();
        let top = drawing.cel_mut(Cel { frame: 0, layer });
        top.set(Point::new(1, 0), Rgba::BLACK);
        top.set(Point::new(3, 0), Rgba::WHITE);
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
        drawing.merge_down(1);
        assert_eq!((drawing.layers.len(), drawing.flatten(0)), (1, two_layers().flatten(0)));
    }
}
