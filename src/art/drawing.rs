//! A drawing: layers by frames, with a cel where they cross.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Bitmap, Cel, Depth, Fitting, Layer, Millis, Point, Rect, Rgba, Size, Spot, Stack, Tag};

/// What setups know a drawing or a tag by, so that renaming it breaks nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DrawingId(pub u32);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    pub duration: Millis,
    /// One for each layer, the bottom one first.
    pub cels: Vec<Cel>,
}

/// Always has a layer and a frame, and only colours of its depth. Its cels may reach beyond its size, the canvas.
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
    pub tags: Vec<Tag>,
    /// How it is shown on each kind of device that has been given a way of its own, by [`super::convert::Target::key`].
    pub fittings: BTreeMap<String, Fitting>,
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
    #[error("that would spread one cel over too large an area: move it nearer to the canvas, or crop the drawing")]
    Picture,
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
            frames: vec![Frame { duration: Millis::DEFAULT, cels: vec![picture.into()] }],
            tags: Vec::new(),
            fittings: BTreeMap::new(),
        }
    }

    /// A drawing of one layer from pictures of one size, if there are any.
    pub fn animated(
        name: impl Into<String>,
        depth: Depth,
        pictures: impl IntoIterator<Item = (Bitmap, Millis)>,
    ) -> Option<Self> {
        let mut pictures = pictures.into_iter().peekable();
        let first = Self::still(name, depth, pictures.peek()?.0.clone());
        let frames = pictures.map(|(picture, duration)| Frame { duration, cels: vec![picture.into()] }).collect();
        Some(Self { frames, ..first })
    }

    /// With all its frames shown for this long.
    pub fn paced(mut self, duration: Millis) -> Self {
        self.frames.iter_mut().for_each(|frame| frame.duration = duration);
        self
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
        let width = self.size.width as usize;
        let lit = |stack: Stack| {
            let points = (0..self.size.area()).step_by((self.size.area() / PIXELS) | 1);
            points.filter(|at| stack.get(Point::new((at % width) as i32, (at / width) as i32)).is_lit()).count()
        };
        let frames = (0..self.frames.len()).step_by(self.frames.len().div_ceil(SAMPLES)).rev();
        frames.max_by_key(|&frame| lit(self.stack(frame))).unwrap_or(0)
    }

    /// Whether it is as a new one is: one cel, with nothing in it.
    pub fn is_blank(&self) -> bool {
        self.cels().count() == 1 && self.cels().all(|cel| cel.picture.is_empty())
    }

    /// Whether it is just as a new project or the command for a new drawing made it.
    pub fn is_untouched(&self) -> bool {
        self.is_blank()
            && self.name.strip_prefix("Drawing").is_some_and(|rest| rest.trim().chars().all(|it| it.is_ascii_digit()))
    }

    pub fn is_animated(&self) -> bool {
        self.frames.len() > 1
    }

    pub fn durations(&self) -> impl Iterator<Item = Duration> + Clone {
        self.frames.iter().map(|frame| frame.duration.duration())
    }

    pub fn cel(&self, spot: Spot) -> &Cel {
        &self.frames[spot.frame].cels[spot.layer]
    }

    pub(super) fn cel_mut(&mut self, spot: Spot) -> &mut Cel {
        &mut self.frames[spot.frame].cels[spot.layer]
    }

    pub fn cels(&self) -> impl Iterator<Item = &Cel> {
        self.frames.iter().flat_map(|frame| &frame.cels)
    }

    /// A layer's cels, frame by frame.
    pub fn row(&self, layer: usize) -> impl DoubleEndedIterator<Item = &Cel> + ExactSizeIterator + Clone {
        self.frames.iter().map(move |frame| &frame.cels[layer])
    }

    pub(super) fn row_mut(&mut self, layer: usize) -> impl Iterator<Item = &mut Cel> {
        self.frames.iter_mut().map(move |frame| &mut frame.cels[layer])
    }

    /// What a cel shows on the canvas.
    pub fn view(&self, spot: Spot) -> Bitmap {
        self.cel(spot).view(self.size.rect())
    }

    /// Changes what a cel shows in an area, and so the picture of all that are linked to it.
    pub fn paint_in(&mut self, spot: Spot, area: Rect, paint: impl FnOnce(&mut Bitmap)) -> Result<(), TooLarge> {
        let before = self.cel(spot).view(area);
        let mut after = before.clone();
        paint(&mut after);
        if after != before {
            self.set_picture(spot, self.cel(spot).showing(&after, area.at)?);
        }
        Ok(())
    }

    /// As [`Self::paint_in`], on the canvas.
    pub fn paint(&mut self, spot: Spot, paint: impl FnOnce(&mut Bitmap)) -> Result<(), TooLarge> {
        self.paint_in(spot, self.size.rect(), paint)
    }

    pub fn stack(&self, frame: usize) -> Stack {
        let visible = self.frames[frame].cels.iter().zip(&self.layers).filter(|(_, layer)| !layer.hidden);
        Stack { size: self.size, cels: visible.map(|(cel, layer)| (cel.clone(), layer.opacity)).collect() }
    }

    /// A frame as it is seen.
    pub fn flatten(&self, frame: usize) -> Bitmap {
        self.stack(frame).flatten()
    }

    /// Every frame as it is seen, with its duration.
    pub fn pictures(&self) -> impl Iterator<Item = (Bitmap, Millis)> {
        self.frames.iter().enumerate().map(|(index, frame)| (self.flatten(index), frame.duration))
    }

    /// This drawing with one layer, holding what is seen.
    pub fn flattened(&self) -> Self {
        let frames = self.pictures().map(|(picture, duration)| Frame { duration, cels: vec![picture.into()] });
        Self { layers: vec![Layer::named("Layer 1")], palette: Vec::new(), ..self.with_frames(frames.collect()) }
    }

    /// This drawing with other frames of the same layers, and no tags.
    pub(super) fn with_frames(&self, frames: Vec<Frame>) -> Self {
        Self {
            name: self.name.clone(),
            palette: self.palette.clone(),
            layers: self.layers.clone(),
            frames,
            tags: Vec::new(),
            fittings: self.fittings.clone(),
            ..*self
        }
    }

    /// Brings all that follows from something else up to date: links, and the positions between keys.
    pub fn tidy(&mut self) {
        (0..self.layers.len()).for_each(|layer| self.tidy_layer(layer));
    }

    pub(super) fn tidy_layer(&mut self, layer: usize) {
        self.tidy_links(layer);
        self.work_out_motion(layer);
    }
}
