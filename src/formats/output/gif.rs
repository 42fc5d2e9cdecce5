//! Writing a GIF with one palette, and of each frame only what has changed.

use std::sync::mpsc;
use std::time::Duration;

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use rustc_hash::FxHashMap;

use crate::art::{Bitmap, Rect, Rgba, ticks};
use crate::formats::Flaw;
use crate::link::Watch;

/// A GIF counts in hundredths of a second, and viewers slow down a frame of fewer than two.
const TICK: Duration = Duration::from_millis(10);
const TICKS: std::ops::RangeInclusive<u32> = 2..=u16::MAX as u32;
/// One index is for what is transparent.
const COLOURS: usize = 255;

/// How often each colour is met.
#[derive(Default)]
struct Census(FxHashMap<Rgba, u64>);

impl Census {
    fn count(&mut self, pixels: &[Rgba]) {
        for run in pixels.chunk_by(|a, b| a == b).filter(|run| !run[0].is_clear()) {
            *self.0.entry(run[0]).or_default() += run.len() as u64;
        }
    }

    /// Exact if there is room. Otherwise the box of colours that does the most harm is halved until there is none.
    fn palette(self) -> Palette {
        let mut colours = Vec::from_iter(self.0);
        colours.sort_by_key(|(colour, _)| colour.bytes());
        let mut boxes = vec![Span::of(colours)];
        while boxes.len() < COLOURS
            && let Some(worst) = (0..boxes.len())
                .filter(|&index| boxes[index].colours.len() > 1)
                .max_by(|&a, &b| boxes[a].harm.total_cmp(&boxes[b].harm))
        {
            let Span { colours, channel, mean, .. } = boxes.swap_remove(worst);
            let (low, high) =
                colours.into_iter().partition(|(colour, _)| f64::from(colour.channels()[channel]) <= mean[channel]);
            boxes.extend([Span::of(low), Span::of(high)]);
        }
        let indices = boxes
            .iter()
            .zip(1..=u8::MAX)
            .flat_map(|(span, index)| span.colours.iter().map(move |(colour, _)| (*colour, index)));
        let levels = boxes.iter().flat_map(|span| span.mean.map(|level| level.round() as u8));
        Palette { indices: indices.collect(), levels: [0; 3].into_iter().chain(levels).collect() }
    }
}

struct Span {
    colours: Vec<(Rgba, u64)>,
    mean: [f64; 3],
    /// The one in which they differ most, and by how much.
    channel: usize,
    harm: f64,
}

impl Span {
    fn of(colours: Vec<(Rgba, u64)>) -> Self {
        // By its root, so that a large plain ground does not crowd out a small light.
        let sum = |value: &dyn Fn(Rgba) -> f64| {
            colours.iter().map(|&(colour, count)| value(colour) * (count as f64).sqrt()).sum::<f64>()
        };
        let mean: [f64; 3] =
            std::array::from_fn(|channel| sum(&|it| it.channels()[channel].into()) / sum(&|_| 1.0).max(1.0));
        let spread = |channel: usize| (channel, sum(&|it| (f64::from(it.channels()[channel]) - mean[channel]).powi(2)));
        let (channel, harm) = (0..3).map(spread).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        Self { colours, mean, channel, harm }
    }
}

/// Index 0 is transparent.
struct Palette {
    indices: FxHashMap<Rgba, u8>,
    levels: Vec<u8>,
}

impl Palette {
    fn index(&self, pixels: &[Rgba]) -> Vec<u8> {
        let mut indices = Vec::with_capacity(pixels.len());
        for run in pixels.chunk_by(|a, b| a == b) {
            let index = if run[0].is_clear() { 0 } else { self.indices.get(&run[0]).copied().unwrap_or(0) };
            indices.resize(indices.len() + run.len(), index);
        }
        indices
    }
}

/// The rectangle that has changed, with what has not changed in it clear.
fn change(picture: &Bitmap, before: Option<&Bitmap>) -> (Rect, Vec<Rgba>) {
    let Some(before) = before else { return (picture.size().rect(), picture.pixels().to_vec()) };
    let area = picture.difference(before).unwrap_or(crate::art::Size::new(1, 1).rect());
    let (new, old) = (picture.cropped(area), before.cropped(area));
    (
        area,
        new.pixels().iter().zip(old.pixels()).map(|(&new, &old)| if new == old { Rgba::CLEAR } else { new }).collect(),
    )
}

pub(super) struct Film<'a> {
    pub durations: Vec<Duration>,
    /// Makes a frame, whose pixels are clear or solid. Each is asked for twice.
    pub picture: &'a mut dyn FnMut(usize) -> Bitmap,
    /// Whether any frame has a clear pixel. Then each is written whole, as nothing can be rubbed out.
    pub has_holes: bool,
    /// Whether frames have palettes of their own where one for all would change their colours.
    pub is_exact: bool,
}

impl Film<'_> {
    fn go_through(
        &mut self,
        stage: &str,
        watch: &Watch,
        mut each: impl FnMut(usize, Rect, &[Rgba]) -> Result<(), Flaw>,
    ) -> Result<(), Flaw> {
        let mut before = None;
        for index in 0..self.durations.len() {
            if watch.is_cancelled() {
                return Err(Flaw::Cancelled);
            } else if index % 16 == 0 {
                watch.report(stage, index, self.durations.len());
            }
            let picture = (self.picture)(index);
            let (area, pixels) = change(&picture, before.as_ref());
            each(index, area, &pixels)?;
            before = Some(picture).filter(|_| !self.has_holes);
        }
        Ok(())
    }

    pub fn encode(mut self, watch: &Watch) -> Result<Vec<u8>, Flaw> {
        let unwritable = |error: gif::EncodingError| Flaw::Unwritable(error.to_string());
        let side = |pixels: u32| {
            u16::try_from(pixels).map_err(|_| Flaw::Unwritable("a GIF is at most 65,535 pixels a side".to_owned()))
        };
        let (size, mut census, is_exact) = ((self.picture)(0).size(), Census::default(), self.is_exact);
        self.go_through("Choosing the colours", watch, |_, _, pixels| {
            if !is_exact || census.0.len() <= COLOURS {
                census.count(pixels);
            }
            Ok(())
        })?;
        let shared = (!is_exact || census.0.len() <= COLOURS).then(|| census.palette());
        let levels = shared.as_ref().map_or(&[][..], |palette| &palette.levels);
        let mut encoder =
            Encoder::new(Vec::new(), side(size.width)?, side(size.height)?, levels).map_err(unwritable)?;
        encoder.set_repeat(Repeat::Infinite).map_err(unwritable)?;
        let delays = ticks(self.durations.iter().copied(), TICK);
        let dispose = if self.has_holes { DisposalMethod::Background } else { DisposalMethod::Keep };
        let frame = |index: usize, area: Rect, pixels: &[Rgba]| {
            let (buffer, palette) = shared.as_ref().map(|shared| (shared.index(pixels), None)).unwrap_or_else(|| {
                let mut census = Census::default();
                census.count(pixels);
                let own = census.palette();
                (own.index(pixels), Some(own.levels))
            });
            Frame {
                delay: delays[index].clamp(*TICKS.start(), *TICKS.end()) as u16,
                left: area.at.x as u16,
                top: area.at.y as u16,
                width: area.size.width as u16,
                height: area.size.height as u16,
                transparent: Some(0),
                buffer: buffer.into(),
                palette,
                dispose,
                ..Frame::default()
            }
        };
        // One core draws while another packs.
        std::thread::scope(|scope| {
            let (queue, frames) = mpsc::sync_channel(4);
            let packer = scope.spawn(|| frames.into_iter().try_for_each(|frame| encoder.write_frame(&frame)));
            let drawn = self.go_through("Writing the frames", watch, |index, area, pixels| {
                // The packer has gone only if it failed, and it tells why.
                queue.send(frame(index, area, pixels)).map_err(|_| Flaw::Cancelled)
            });
            drop(queue);
            packer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(unwritable).and(drawn)
        })?;
        encoder.into_inner().map_err(unwritable)
    }
}
