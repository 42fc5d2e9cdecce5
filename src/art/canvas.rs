//! Changes to a whole drawing: its canvas, its scale and its colours.

use std::collections::HashMap;

use super::{Bitmap, Cel, Drawing, LayerKind, Picture, Point, Rect, Size, TooLarge};

impl Drawing {
    /// Makes an area the canvas. Nothing is cut.
    pub fn reframe(&mut self, area: Rect) {
        self.frames.iter_mut().flat_map(|frame| &mut frame.cels).for_each(|cel| cel.move_to(cel.at - area.at));
        self.size = area.size;
        self.rebase();
    }

    /// Has the cels that stand alone count from the canvas's corner again, which is how their file is read best.
    fn rebase(&mut self) {
        for layer in
            (0..self.layers.len()).filter(|&layer| self.layers[layer].lettering().is_none()).collect::<Vec<_>>()
        {
            let steered = self.steered(layer);
            for (_, cel) in
                self.row_mut(layer).enumerate().filter(|(frame, cel)| cel.link.is_none() && !steered.contains(frame))
            {
                if Picture::check_bounds(cel.picture.bounds().moved(cel.at)).is_ok() {
                    *cel = Cel::new(cel.picture.moved(cel.at), Point::ORIGIN);
                }
            }
        }
        self.tidy();
    }

    /// Makes an area the canvas, and cuts away what no frame shows inside it. Texts stay whole.
    pub fn crop(&mut self, area: Rect) {
        self.reframe(area);
        let canvas = self.size.rect();
        for layer in
            (0..self.layers.len()).filter(|&layer| self.layers[layer].lettering().is_none()).collect::<Vec<_>>()
        {
            let window =
                |cel: &Cel| if cel.wraps() { cel.picture.bounds() } else { canvas.moved(Point::ORIGIN - cel.at) };
            let mut seen: HashMap<_, Rect> = HashMap::new();
            for (cel, link) in self.row(layer).filter_map(|cel| Some((cel, cel.link?))) {
                seen.entry(link).and_modify(|area| *area = area.union(window(cel))).or_insert(window(cel));
            }
            let mut cut: HashMap<_, Picture> = HashMap::new();
            for cel in self.row_mut(layer) {
                let kept = cel.link.map_or(window(cel), |link| seen[&link]).intersection(cel.picture.bounds());
                let part = || kept.map_or_else(Picture::default, |kept| Picture::new(cel.picture.view(kept), kept.at));
                cel.picture = match cel.link {
                    Some(link) => cut.entry(link).or_insert_with(part).clone(),
                    None => part(),
                };
            }
        }
        self.tidy();
    }

    /// Scales the pictures and their positions. A text keeps its font, and the place of its middle.
    pub fn scale(&mut self, size: Size, smooth: bool) -> Result<(), TooLarge> {
        Self::check_shape(size, self.frames.len(), self.layers.len())?;
        let (from, depth) = (self.size, self.depth);
        let along = |at: i32, from: u32, to: u32| (f64::from(at) * f64::from(to) / f64::from(from)).round() as i32;
        let scaled = |Point { x, y }| Point::new(along(x, from.width, size.width), along(y, from.height, size.height));
        let resize = |picture: &Picture| {
            // From the canvas's own grid where it lies within, so that all cels are scaled alike.
            let area =
                picture.content().filter(|content| content.union(from.rect()) != from.rect()).unwrap_or(from.rect());
            let (first, end) = (scaled(area.at), scaled(area.last() + Point::new(1, 1)));
            let bounds = Rect::new(first, Size::new(end.x.abs_diff(first.x).max(1), end.y.abs_diff(first.y).max(1)));
            Picture::check_bounds(bounds)?;
            let pixels = picture.view(area);
            let pixels =
                if smooth && size.fits_in(from) { pixels.averaged(bounds.size) } else { pixels.scaled(bounds.size) };
            Ok(Picture::new(pixels.map(|pixel| depth.quantise(pixel)), first))
        };
        let mut done: HashMap<(usize, Point), (Picture, Picture)> = HashMap::new();
        for frame in &mut self.frames {
            for (cel, layer) in frame.cels.iter_mut().zip(&self.layers) {
                let Size { width, height } = cel.picture.bounds().size;
                let middle = if layer.lettering().is_some() {
                    Point::new(width as i32 / 2, height as i32 / 2)
                } else {
                    Point::ORIGIN
                };
                cel.move_to(scaled(cel.at + middle) - middle);
                if layer.lettering().is_none() && !cel.picture.is_empty() {
                    let key = (cel.picture.pixels().identity(), cel.picture.bounds().at);
                    let new = match done.get(&key) {
                        Some((_, new)) => new.clone(),
                        None => resize(&cel.picture)?,
                    };
                    done.insert(key, (std::mem::replace(&mut cel.picture, new.clone()), new));
                }
            }
        }
        self.size = size;
        self.tidy();
        Ok(())
    }

    /// Changes the colours of every picture and text. Pictures that shared their pixels still do.
    pub fn recolour(&mut self, change: impl Fn(&Bitmap) -> Bitmap) {
        // The old pixels are kept beside their replacement so that no new ones are given their identity.
        let mut done: HashMap<usize, (Bitmap, Bitmap)> = HashMap::new();
        for cel in self.frames.iter_mut().flat_map(|frame| &mut frame.cels).filter(|cel| !cel.picture.is_empty()) {
            let old = cel.picture.pixels();
            let (_, new) = done.entry(old.identity()).or_insert_with(|| (old.clone(), change(old)));
            cel.picture = Picture::new(new.clone(), cel.picture.bounds().at);
        }
        for layer in &mut self.layers {
            if let LayerKind::Text(lettering) = &mut layer.kind {
                lettering.colour = change(&Bitmap::filled(Size::new(1, 1), lettering.colour)).get(Point::ORIGIN);
            }
        }
        self.tidy();
    }

    /// Whether it is more than a grid of pictures: whether a cel is linked, moved or a key, or a layer is not plain.
    pub fn has_structure(&self) -> bool {
        self.layers.iter().any(|layer| layer.links_all())
            || self.cels().any(|cel| cel.link.is_some() || cel.key.is_some() || cel.at != Point::ORIGIN)
    }

    /// Replaces what every cel shows on the canvas, and takes on the new size. What is left is a grid of pictures,
    /// in which cels that showed the same share their pixels.
    pub fn map_views(&mut self, change: impl Fn(&Bitmap) -> Bitmap) {
        let canvas = self.size.rect();
        let mut done: HashMap<Option<(usize, Point)>, (Cel, Cel)> = HashMap::new();
        for cel in self.frames.iter_mut().flat_map(|frame| &mut frame.cels) {
            let old = cel.loosened(canvas);
            let key =
                (!old.picture.is_empty()).then(|| (old.picture.pixels().identity(), old.at + old.picture.bounds().at));
            let (_, new) = done.entry(key).or_insert_with(|| {
                let view = change(&old.view(canvas));
                self.size = view.size();
                (old, view.into())
            });
            *cel = new.clone();
        }
        self.layers.iter_mut().for_each(|layer| layer.kind = LayerKind::Plain);
    }
}
