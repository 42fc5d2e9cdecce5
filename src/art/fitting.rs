//! How a drawing is shown on a kind of device that it was not drawn for.

use serde::{Deserialize, Serialize};

use super::convert::{self, Fit, Measure, Options, Target};
use super::layers::is_default;
use super::{Bitmap, Depth, Dither, Drawing, Rgba, Scaling};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Fitting {
    #[serde(skip_serializing_if = "is_default")]
    pub fit: Fit,
    #[serde(skip_serializing_if = "is_default")]
    pub scaling: Scaling,
    /// At one bit, the brightness above which a pixel is lit. Without one, any strong colour is.
    #[serde(skip_serializing_if = "is_default")]
    pub threshold: Option<u8>,
    #[serde(skip_serializing_if = "is_default")]
    pub dither: Dither,
    #[serde(skip_serializing_if = "is_default")]
    pub invert: bool,
}

impl Fitting {
    pub fn options(self) -> Options {
        let Self { fit, scaling, threshold, dither, invert } = self;
        let (measure, threshold) =
            threshold.map_or((Measure::Brightest, Depth::THRESHOLD), |level| (Measure::Luma, level));
        Options { fit, scaling, threshold, measure, dither, invert, ..Options::DRAWING }
    }

    /// One picture as a display shows it.
    pub fn picture(self, picture: Bitmap, target: Target) -> Bitmap {
        convert::convert(&Drawing::still("", Depth::Full, picture), target, self.options()).flatten(0)
    }
}

impl Drawing {
    pub fn fitting(&self, target: Target) -> Fitting {
        self.fittings.get(target.key).copied().unwrap_or_default()
    }

    pub fn set_fitting(&mut self, target: Target, fitting: Fitting) {
        self.fittings.insert(target.key.to_owned(), fitting);
        self.fittings.retain(|_, fitting| !is_default(fitting));
    }

    /// In one layer, as a display gets it.
    pub fn fitted(&self, target: Target) -> Self {
        convert::convert(&self.flattened(), target, self.fitting(target).options())
    }

    /// If most edges between its colours vanish at one bit: a threshold that would keep more of them, if any does.
    pub fn blur(&self, target: Target) -> Option<Option<u8>> {
        /// By how much in some channel two colours differ to make an edge.
        const STRONG: u8 = 80;
        const MOST_FRAMES: usize = 16;
        let fitting = self.fitting(target);
        if target.depth != Depth::Mono || self.depth == Depth::Mono || fitting.dither != Dither::None {
            return None;
        }
        let options = fitting.options();
        let turned = |pixel: Rgba| if options.invert { pixel.on_black().map(|level| !level) } else { pixel.on_black() };
        let is_lit = |pixel: Rgba| options.measure.of(pixel) > f32::from(options.threshold);
        let (mut edges, mut kept, mut kept_at) = (0, 0, [0_usize; 256]);
        for frame in (0..self.frames.len()).step_by(self.frames.len().div_ceil(MOST_FRAMES)) {
            let picture = self.flatten(frame).map(turned);
            let across = picture.rows().flat_map(|row| row.iter().zip(&row[1..]));
            let down = picture.pixels().iter().zip(&picture.pixels()[self.size.width as usize..]);
            let is_edge = |(a, b): &(&Rgba, &Rgba)| {
                a.channels().into_iter().zip(b.channels()).any(|(a, b)| a.abs_diff(b) >= STRONG)
            };
            for (&a, &b) in across.chain(down).filter(is_edge) {
                edges += 1;
                kept += usize::from(is_lit(a) != is_lit(b));
                (a.luma().min(b.luma())..a.luma().max(b.luma())).for_each(|level| kept_at[usize::from(level)] += 1);
            }
        }
        let most = kept_at.iter().copied().max().unwrap_or(0);
        let best: Vec<u8> = (0..=u8::MAX).filter(|&level| kept_at[usize::from(level)] == most && most > kept).collect();
        (2 * kept < edges).then(|| best.get(best.len() / 2).copied())
    }
}
