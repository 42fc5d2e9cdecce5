//! Animations made by rule on one layer, beside whatever the others do.

mod travel;

use std::fmt;
use std::ops::Range;

pub use travel::Path;

use super::font::Font;
use super::motion::Ease;
use super::text::{self, Face};
use super::{
    Bitmap, Cel, Depth, Direction, Drawing, Frame, Lettering, Millis, Picture, Point, Rgba, Size, Spot, TextFont,
    TooLarge, dither,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Motion,
    ScrollingText,
    Fade,
    CrossFade,
    Blink,
    HueCycle,
}

impl Effect {
    pub const ALL: [Self; 6] =
        [Self::Motion, Self::ScrollingText, Self::Fade, Self::CrossFade, Self::Blink, Self::HueCycle];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Motion => "Move along",
            Self::ScrollingText => "Scrolling text",
            Self::Fade => "Fade",
            Self::CrossFade => "Cross-fade",
            Self::Blink => "Blink",
            Self::HueCycle => "Hue cycle",
        }
    }
}

/// Whether a fade brings the picture, takes it away, or loops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Way {
    In,
    Out,
    Loop,
}

impl Way {
    pub const ALL: [Self; 3] = [Self::In, Self::Out, Self::Loop];
}

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recipe {
    pub effect: Effect,
    /// How many frames are made; for a blink, how many blinks. Without one, as many as suit.
    pub count: Option<u32>,
    /// Of the frames that are made, unless another layer is animated and keeps its timing.
    pub duration: Millis,
    pub direction: Direction,
    pub way: Way,
    pub path: Path,
    pub ease: Ease,
    pub lettering: Lettering,
    /// Whether a text scrolls behind the layer, and not in front of it.
    pub behind: bool,
    /// How many pixels text moves in a frame.
    pub stride: u32,
}

/// A drawing with what was generated, and where that is.
#[derive(Debug, Clone)]
pub struct Made {
    pub drawing: Drawing,
    pub frames: Range<usize>,
    pub layer: usize,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Text(#[from] text::Error),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("a cross-fade leads to the next frame: add a second frame first")]
    OneFrame,
    #[error("this drawing has no hues to cycle: it is not in colour")]
    NoHues,
    #[error("this layer is empty in this frame: draw something first")]
    NothingDrawn,
    #[error("this layer is text, which can only move: turn it into pixels first, in the Layer menu")]
    IsText,
}

/// Where a moving picture is in each frame.
pub fn scroll(
    picture: &Bitmap,
    canvas: Size,
    direction: Direction,
    stride: u32,
) -> impl ExactSizeIterator<Item = Point> + use<> {
    let (size, stride) = (picture.size(), stride.max(1));
    let centre = size.centred_in(canvas);
    let start = match direction {
        Direction::Left => Point::new(canvas.width as i32, centre.y),
        Direction::Right => Point::new(-(size.width as i32), centre.y),
        Direction::Up => Point::new(centre.x, canvas.height as i32),
        Direction::Down => Point::new(centre.x, -(size.height as i32)),
    };
    let steps = (direction.across(size) + direction.across(canvas)).div_ceil(stride);
    (1..steps + 1).map(move |step| start + direction.by((step * stride) as i32))
}

impl Drawing {
    /// Whether any layer but this one changes from frame to frame.
    pub fn is_animated_beside(&self, layer: usize) -> bool {
        let changes = |layer| {
            let first: &Cel = &self.frames[0].cels[layer];
            self.row(layer).any(|cel| (cel.at, &cel.picture) != (first.at, &first.picture))
        };
        (0..self.layers.len()).filter(|&other| other != layer).any(changes)
    }
}

impl Recipe {
    /// Settings that suit a cel.
    pub fn new(effect: Effect, drawing: &Drawing, at: Spot, colour: Rgba) -> Self {
        let frames_a_step = if effect == Effect::Blink { 3 } else { 1 };
        let font = TextFont::BuiltIn(Face::for_height(drawing.size.height));
        let text = drawing.layers[at.layer].lettering();
        let colour = if colour.is_clear() { Rgba::WHITE } else { colour };
        Self {
            effect,
            count: None,
            duration: Millis::new(drawing.frames[at.frame].duration.get() * frames_a_step),
            direction: match effect {
                Effect::ScrollingText => Direction::Left,
                _ => text.map_or(Direction::Right, Lettering::direction),
            },
            way: Way::Loop,
            path: if text.is_some() { Path::Cross } else { Path::ComeIn },
            ease: Ease::Straight,
            lettering: Lettering { text: "Hello".to_owned(), font, colour },
            behind: false,
            stride: (drawing.size.width / 32).max(1),
        }
    }

    /// The count that is used.
    pub fn count(&self, drawing: &Drawing, at: Spot) -> u32 {
        let suiting = || match self.effect {
            Effect::Motion => self.frames_to_travel(drawing, at),
            Effect::Blink => 2,
            Effect::HueCycle => 12,
            Effect::ScrollingText | Effect::Fade | Effect::CrossFade => 8,
        };
        self.count.unwrap_or_else(suiting).clamp(1, Drawing::MAX_FRAMES as u32)
    }

    pub fn apply(&self, drawing: &Drawing, at: Spot, fonts: &[Font]) -> Result<Made, Error> {
        match self.effect {
            Effect::Motion => self.travel(drawing.clone(), at),
            Effect::ScrollingText => self.scroll_text(drawing.clone(), at, fonts),
            _ if drawing.layers[at.layer].lettering().is_some() => Err(Error::IsText),
            _ => self.lay(self.cels(drawing, at)?, drawing.clone(), at),
        }
    }

    /// Those that take the place of the one at `at`.
    fn cels(&self, drawing: &Drawing, at: Spot) -> Result<Vec<Cel>, Error> {
        let (cel, depth, count) =
            (drawing.cel(at).loosened(drawing.size.rect()), drawing.depth, self.count(drawing, at));
        Drawing::check_shape(drawing.size, count as usize, drawing.layers.len())?;
        let (pixels, corner) = (cel.picture.pixels(), cel.picture.bounds().at);
        let with = |pixels: Bitmap| Cel::new(Picture::new(pixels, corner), cel.at);
        Ok(match self.effect {
            Effect::CrossFade if !drawing.is_animated() => return Err(Error::OneFrame),
            Effect::CrossFade => {
                let (from, to) =
                    (drawing.view(at), drawing.view(Spot { frame: (at.frame + 1) % drawing.frames.len(), ..at }));
                let between = (1..=count).map(|step| blend(&from, &to, step as f32 / (count + 1) as f32, depth).into());
                std::iter::once(cel.clone()).chain(between).collect()
            }
            _ if cel.picture.is_empty() => return Err(Error::NothingDrawn),
            Effect::Blink => (0..count).flat_map(|_| [cel.clone(), Cel::default()]).collect(),
            Effect::HueCycle if matches!(depth, Depth::Mono | Depth::Grey) => return Err(Error::NoHues),
            Effect::HueCycle => {
                let turned = |pixel: Rgba, step: u32| {
                    let (hue, saturation, value) = pixel.hsv();
                    let hue = hue + 360.0 * step as f32 / count as f32;
                    depth.quantise(Rgba::from_hsv(hue, saturation, value).with_alpha(pixel.a))
                };
                (0..count).map(|step| with(pixels.map(|pixel| turned(pixel, step)))).collect()
            }
            _ => {
                let nothing = Bitmap::clear(pixels.size());
                (0..count).map(|step| with(blend(&nothing, pixels, self.presence(step, count), depth))).collect()
            }
        })
    }

    /// How much of the picture is there at a step, from 0 to 1.
    fn presence(&self, step: u32, count: u32) -> f32 {
        let progress = step as f32 / (count - 1).max(1) as f32;
        match self.way {
            Way::In => progress,
            Way::Out => 1.0 - progress,
            Way::Loop => (1.0 - 2.0 * step as f32 / count as f32).abs(),
        }
    }

    /// Puts cels in place of one. The layer's own later cels come after them, and the other layers play on.
    fn lay(&self, cels: Vec<Cel>, mut drawing: Drawing, at: Spot) -> Result<Made, Error> {
        let (layer, frames) = (at.layer, at.frame..at.frame + cels.len());
        let is_static = drawing.layers[layer].links_all();
        let used = drawing
            .row(layer)
            .rposition(|cel| !cel.picture.is_empty())
            .filter(|_| !is_static)
            .map_or(0, |last| last + 1);
        drawing.make_plain(layer);
        let later: Vec<Cel> = drawing.row(layer).take(used).skip(at.frame + 1).cloned().collect();
        if drawing.is_animated_beside(layer) || later.is_empty() {
            self.make_room(&mut drawing, layer, frames.end + later.len(), &frames)?;
            drawing
                .row_mut(layer)
                .skip(at.frame)
                .zip(cels.into_iter().chain(later))
                .for_each(|(cel, made)| *cel = made);
        } else {
            let others: Vec<Cel> = (0..drawing.layers.len()).map(|layer| drawing.twin(Spot { layer, ..at })).collect();
            drawing
                .insert_frames(at.frame + 1, vec![Frame { duration: self.duration, cels: others }; cels.len() - 1])?;
            drawing.row_mut(layer).skip(at.frame).zip(cels).for_each(|(cel, made)| *cel = made);
            if self.effect != Effect::CrossFade {
                drawing.frames[at.frame].duration = self.duration;
            }
        }
        drawing.tidy();
        Ok(Made { drawing, frames, layer })
    }

    /// Lengthens a drawing to `count` frames, and times those that are made unless another layer has a timing.
    fn make_room(
        &self,
        drawing: &mut Drawing,
        layer: usize,
        count: usize,
        made: &Range<usize>,
    ) -> Result<(), TooLarge> {
        let is_timed = drawing.is_animated_beside(layer);
        drawing.lengthen(count, layer)?;
        drawing.frames[made.clone()].iter_mut().filter(|_| !is_timed).for_each(|frame| frame.duration = self.duration);
        Ok(())
    }
}

/// One bit has no shades between two pictures, so there the pixels change over one by one.
fn blend(from: &Bitmap, to: &Bitmap, amount: f32, depth: Depth) -> Bitmap {
    Bitmap::from_fn(from.size(), |point| match depth {
        Depth::Mono => (if amount > dither::rank(point) { to } else { from }).get(point),
        _ => depth.quantise(from.get(point).mix(to.get(point), amount)),
    })
}

/// A line of text for a small screen: still if it fits, else scrolling at ten columns a second in steps of `stride`.
pub fn ticker(name: &str, text: &text::Set, target: super::convert::Target, stride: u32) -> Option<Drawing> {
    let (line, direction) = (&text.pixels, if text.is_right_to_left { Direction::Right } else { Direction::Left });
    if line.size().fits_in(target.screen) {
        return Some(Drawing::still(name, target.depth, line.centred(target.screen)));
    }
    let frames = scroll(line, target.screen, direction, stride).map(|at| {
        let mut frame = Bitmap::clear(target.screen);
        frame.draw(line, at);
        (frame, Millis::new(100 * stride))
    });
    Drawing::animated(name, target.depth, frames)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn made(drawing: &Drawing, effect: Effect, adjust: impl FnOnce(&mut Recipe)) -> Result<Vec<Bitmap>, Error> {
        let mut recipe = Recipe::new(effect, drawing, Spot::default(), Rgba::WHITE);
        adjust(&mut recipe);
        let made = recipe.apply(drawing, Spot::default(), &[])?;
        Ok(made.frames.map(|frame| made.drawing.flatten(frame)).collect())
    }

    /// The first row of each frame.
    fn strip(rows: &[&str], effect: Effect, adjust: impl FnOnce(&mut Recipe)) -> Vec<String> {
        let drawing = Drawing::still("", Depth::Mono, Bitmap::from_text(rows));
        made(&drawing, effect, adjust).unwrap().iter().map(|cel| cel.to_text().remove(0)).collect()
    }

    fn colours(frames: &[Rgba], effect: Effect, adjust: impl FnOnce(&mut Recipe)) -> Vec<String> {
        let frames = frames.iter().map(|&colour| (Bitmap::filled(Size::new(1, 1), colour), Millis::DEFAULT));
        let drawing = Drawing::animated("", Depth::Rgb4, frames).unwrap();
        made(&drawing, effect, adjust).unwrap().iter().map(|cel| cel.get(Point::ORIGIN).to_string()).collect()
    }

    const RED: Rgba = Rgba::rgb(255, 0, 0);

    #[test]
    fn text_scrolls_in_and_right_out() {
        let rows = strip(&["...."; 6], Effect::ScrollingText, |recipe| recipe.lettering.text = "T".to_owned());
        assert_eq!(rows, ["...#", "..##", ".###", "###.", "##..", "#...", "...."]);
    }

    #[test]
    fn a_picture_comes_in_goes_out_crosses_bounces_or_wraps() {
        let along = |path, direction| {
            strip(&["##.."], Effect::Motion, |recipe| (recipe.path, recipe.direction) = (path, direction))
        };
        assert_eq!(along(Path::ComeIn, Direction::Left), ["....", "...#", "..##", ".##.", "##.."]);
        assert_eq!(along(Path::GoOut, Direction::Left), ["##..", "#...", "...."]);
        assert_eq!(along(Path::Cross, Direction::Right), ["....", "#...", "##..", ".##.", "..##", "...#", "...."]);
        assert_eq!(along(Path::Round, Direction::Left), ["##..", "#..#", "..##", ".##."]);
        let bounce = along(Path::Bounce, Direction::Right);
        assert_eq!([0, 6, 11].map(|frame| bounce[frame].as_str()), ["##..", "..##", "##.."]);
    }

    #[test]
    fn a_fade_dims_colour_and_dissolves_one_bit() {
        let out = |recipe: &mut Recipe| (recipe.way, recipe.count) = (Way::Out, Some(3));
        assert_eq!(colours(&[RED], Effect::Fade, out), ["#FF0000", "#880000", "#00000000"]);
        assert_eq!(strip(&["####"], Effect::Fade, out), ["####", "#.#.", "...."]);
    }

    #[test]
    fn a_cross_fade_leads_to_the_next_frame() {
        assert_eq!(
            colours(&[RED, Rgba::rgb(0, 0, 255)], Effect::CrossFade, |recipe| recipe.count = Some(1)),
            ["#FF0000", "#880088"]
        );
    }

    #[test]
    fn a_blink_alternates() {
        assert_eq!(strip(&["#."], Effect::Blink, |_| ()), ["#.", "..", "#.", ".."]);
    }

    #[test]
    fn a_hue_cycle_goes_once_round() {
        assert_eq!(
            colours(&[RED], Effect::HueCycle, |recipe| recipe.count = Some(3)),
            ["#FF0000", "#00FF00", "#0000FF"]
        );
    }

    #[test]
    fn what_cannot_be_generated_says_why() {
        let blank = Drawing::blank("", Size::new(2, 2), Depth::Mono);
        assert_eq!(made(&blank, Effect::Fade, |_| ()), Err(Error::NothingDrawn));
        assert_eq!(made(&blank, Effect::CrossFade, |_| ()), Err(Error::OneFrame));
    }
}
