//! A drawing: layers by frames, with a bitmap (a cel) where they cross.

use std::collections::HashMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Bitmap, Depth, Millis, Point, Rgba, Size};

/// What setups know a drawing by, so that renaming it breaks nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DrawingId(pub u32);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    pub name: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hidden: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub locked: bool,
}

impl Layer {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), hidden: false, locked: false }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    pub duration: Millis,
    /// One for each layer, the bottom one first.
    pub cels: Vec<Bitmap>,
}

/// Where a cel is in its drawing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cel {
    pub frame: usize,
    pub layer: usize,
}

/// Always has a layer and a frame, and every cel has the drawing's size and only colours of its depth.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Drawing {
    pub id: DrawingId,
    pub name: String,
    pub size: Size,
    pub depth: Depth,
    /// The drawing's own swatches. When empty, the depth's standard palette is offered.
    pub palette: Vec<Rgba>,
    /// The bottom one first.
    pub layers: Vec<Layer>,
    pub frames: Vec<Frame>,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("{0} pixels is no size for a drawing: a side is 1 to {side} pixels, and a frame at most {area}",
        side = Drawing::MAX_SIDE, area = Drawing::MAX_AREA)]
    Size(Size),
    #[error("{0} frames are too many: a drawing holds {max}", max = Drawing::MAX_FRAMES)]
    Frames(usize),
    #[error("{0} layers are too many: a drawing holds {max}", max = Drawing::MAX_LAYERS)]
    Layers(usize),
    #[error("its frames and layers come to more than {} million pixels", Drawing::MAX_PIXELS / 1_000_000)]
    Pixels,
}

impl Drawing {
    pub const MAX_SIDE: u32 = 8192;
    pub const MAX_AREA: usize = 2048 * 2048;
    pub const MAX_FRAMES: usize = 10_000;
    pub const MAX_LAYERS: usize = 64;
    /// Over all cels.
    pub const MAX_PIXELS: usize = 256_000_000;

    pub fn blank(name: impl Into<String>, size: Size, depth: Depth) -> Self {
        Self::still(name, depth, Bitmap::clear(size))
    }

    pub fn still(name: impl Into<String>, depth: Depth, picture: Bitmap) -> Self {
        Self {
            id: DrawingId::default(),
            name: name.into(),
            size: picture.size(),
            depth,
            palette: Vec::new(),
            layers: vec![Layer::named("Layer 1")],
            frames: vec![Frame { duration: Millis::DEFAULT, cels: vec![picture] }],
        }
    }

    /// A drawing of one layer from pictures of one size, if there are any.
    pub fn animated(
        name: impl Into<String>,
        depth: Depth,
        pictures: impl IntoIterator<Item = (Bitmap, Millis)>,
    ) -> Option<Self> {
        let frames: Vec<_> = pictures.into_iter().map(|(cel, duration)| Frame { duration, cels: vec![cel] }).collect();
        let first = Self::still(name, depth, frames.first()?.cels[0].clone());
        Some(Self { frames, ..first })
    }

    /// Whether a drawing of this shape may be made. Asked before its pixels are allocated.
    pub fn check_shape(size: Size, frames: usize, layers: usize) -> Result<(), TooLarge> {
        if size.area() == 0 || size.width.max(size.height) > Self::MAX_SIDE || size.area() > Self::MAX_AREA {
            Err(TooLarge::Size(size))
        } else if frames > Self::MAX_FRAMES {
            Err(TooLarge::Frames(frames))
        } else if layers > Self::MAX_LAYERS {
            Err(TooLarge::Layers(layers))
        } else if size.area() * frames * layers > Self::MAX_PIXELS {
            Err(TooLarge::Pixels)
        } else {
            Ok(())
        }
    }

    /// The colours that are offered for it.
    pub fn swatches(&self) -> Vec<Rgba> {
        if self.palette.is_empty() { super::palette::standard(self.depth) } else { self.palette.clone() }
    }

    /// Of a few frames from all over, the one with the most lit: many animations start with nothing.
    pub fn fullest_frame(&self) -> usize {
        const SAMPLES: usize = 4;
        const PIXELS: usize = 256;
        let lit = |cel: &Bitmap| {
            cel.pixels().iter().step_by((self.size.area() / PIXELS) | 1).filter(|pixel| pixel.is_lit()).count()
        };
        let frames = (0..self.frames.len()).step_by(self.frames.len().div_ceil(SAMPLES)).rev();
        frames.max_by_key(|&frame| self.visible_cels(frame).map(lit).sum::<usize>()).unwrap_or(0)
    }

    pub fn is_animated(&self) -> bool {
        self.frames.len() > 1
    }

    pub fn durations(&self) -> impl Iterator<Item = Duration> + Clone {
        self.frames.iter().map(|frame| frame.duration.duration())
    }

    pub fn cel(&self, cel: Cel) -> &Bitmap {
        &self.frames[cel.frame].cels[cel.layer]
    }

    pub fn cel_mut(&mut self, cel: Cel) -> &mut Bitmap {
        &mut self.frames[cel.frame].cels[cel.layer]
    }

    pub fn cels(&self) -> impl Iterator<Item = &Bitmap> {
        self.frames.iter().flat_map(|frame| &frame.cels)
    }

    /// A frame's cels that are not hidden, the bottom one first.
    pub fn visible_cels(&self, frame: usize) -> impl Iterator<Item = &Bitmap> {
        self.frames[frame].cels.iter().zip(&self.layers).filter(|(_, layer)| !layer.hidden).map(|(cel, _)| cel)
    }

    /// A frame as it is seen.
    pub fn flatten(&self, frame: usize) -> Bitmap {
        let mut cels = self.visible_cels(frame);
        let mut picture = cels.next().cloned().unwrap_or_else(|| Bitmap::clear(self.size));
        cels.for_each(|cel| picture.draw(cel, Point::ORIGIN));
        picture
    }

    /// Every frame as it is seen, with its duration.
    pub fn pictures(&self) -> impl Iterator<Item = (Bitmap, Millis)> {
        self.frames.iter().enumerate().map(|(index, frame)| (self.flatten(index), frame.duration))
    }

    /// This drawing with one layer, holding what is seen.
    pub fn flattened(&self) -> Self {
        let frames = self.pictures().map(|(cel, duration)| Frame { duration, cels: vec![cel] }).collect();
        Self { layers: vec![Layer::named("Layer 1")], frames, name: self.name.clone(), palette: Vec::new(), ..*self }
    }

    /// Replaces every cel, and takes on their new size. Cels that shared their pixels still do.
    pub fn map_cels(&mut self, change: impl Fn(&Bitmap) -> Bitmap) {
        // The old cel is kept beside its replacement so that no new one is given its identity.
        let mut done: HashMap<usize, (Bitmap, Bitmap)> = HashMap::new();
        for cel in self.frames.iter_mut().flat_map(|frame| &mut frame.cels) {
            *cel = done.entry(cel.identity()).or_insert_with(|| (cel.clone(), change(cel))).1.clone();
            self.size = cel.size();
        }
    }
}
