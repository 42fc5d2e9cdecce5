//! Animations made by rule from a frame. What comes out is ordinary frames.

use std::fmt;

use super::text::{self, Face};
use super::{Bitmap, Cel, Depth, Drawing, Frame, Millis, Point, Rgba, Size, TooLarge, dither};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    ScrollingText,
    Slide,
    Fade,
    CrossFade,
    Blink,
    HueCycle,
}

impl Effect {
    pub const ALL: [Self; 6] =
        [Self::ScrollingText, Self::Slide, Self::Fade, Self::CrossFade, Self::Blink, Self::HueCycle];

    pub const fn name(self) -> &'static str {
        match self {
            Self::ScrollingText => "Scrolling text",
            Self::Slide => "Slide",
            Self::Fade => "Fade",
            Self::CrossFade => "Cross-fade",
            Self::Blink => "Blink",
            Self::HueCycle => "Hue cycle",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Up, Self::Down];

    pub const fn by(self, pixels: i32) -> Point {
        match self {
            Self::Left => Point::new(-pixels, 0),
            Self::Right => Point::new(pixels, 0),
            Self::Up => Point::new(0, -pixels),
            Self::Down => Point::new(0, pixels),
        }
    }

    const fn across(self, size: Size) -> u32 {
        if matches!(self, Self::Left | Self::Right) { size.width } else { size.height }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// Whether a slide or a fade brings the picture, takes it away, or loops.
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
    /// How many frames are made; for a blink, how many blinks. Scrolling text takes as many as it needs.
    pub count: u32,
    pub duration: Millis,
    pub direction: Direction,
    pub way: Way,
    pub text: String,
    pub face: Face,
    pub colour: Rgba,
    /// How many pixels text moves in a frame.
    pub stride: u32,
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

impl Recipe {
    /// Settings that suit a drawing.
    pub fn new(effect: Effect, drawing: &Drawing, colour: Rgba) -> Self {
        let (count, duration) = match effect {
            Effect::Slide => (drawing.size.width.clamp(2, 44), 100),
            Effect::Blink => (2, 300),
            Effect::HueCycle => (12, 100),
            Effect::ScrollingText | Effect::Fade | Effect::CrossFade => (8, 100),
        };
        Self {
            effect,
            count,
            duration: Millis::new(duration),
            direction: Direction::Left,
            way: Way::Loop,
            text: "Hello".to_owned(),
            face: Face::for_height(drawing.size.height),
            colour,
            stride: (drawing.size.width / 32).max(1),
        }
    }

    /// The frames that take the place of the one at `at`. A cross-fade blends all layers; the others move one.
    pub fn frames(&self, drawing: &Drawing, at: Cel) -> Result<Vec<Frame>, Error> {
        let (source, cel, depth) = (&drawing.frames[at.frame], drawing.cel(at), drawing.depth);
        let room_for =
            |count: usize| Drawing::check_shape(drawing.size, drawing.frames.len() + count, drawing.layers.len());
        let count = self.count.max(1);
        room_for(count as usize * if self.effect == Effect::Blink { 2 } else { 1 })?;
        let with = |cel: Bitmap| {
            let mut cels = source.cels.clone();
            cels[at.layer] = cel;
            Frame { duration: self.duration, cels }
        };
        let nothing = Bitmap::clear(drawing.size);
        Ok(match self.effect {
            Effect::ScrollingText => {
                let line = self.face.set(&self.text, self.colour, depth)?;
                let places = scroll(&line, drawing.size, self.direction, self.stride);
                room_for(places.len())?;
                let lettered = |place| {
                    let mut cel = cel.clone();
                    cel.draw(&line, place);
                    with(cel.map(|pixel| depth.quantise(pixel)))
                };
                places.map(lettered).collect()
            }
            Effect::CrossFade if !drawing.is_animated() => return Err(Error::OneFrame),
            Effect::CrossFade => {
                let next = &drawing.frames[(at.frame + 1) % drawing.frames.len()];
                let between = (1..=count).map(|step| {
                    let amount = step as f32 / (count + 1) as f32;
                    let cels = source.cels.iter().zip(&next.cels).map(|(from, to)| blend(from, to, amount, depth));
                    Frame { duration: self.duration, cels: cels.collect() }
                });
                std::iter::once(source.clone()).chain(between).collect()
            }
            _ if cel.is_clear() => return Err(Error::NothingDrawn),
            Effect::Slide => (0..count).map(|step| with(self.slid(cel, step, count))).collect(),
            Effect::Fade => {
                (0..count).map(|step| with(blend(&nothing, cel, self.presence(step, count), depth))).collect()
            }
            Effect::Blink => (0..count).flat_map(|_| [with(cel.clone()), with(nothing.clone())]).collect(),
            Effect::HueCycle if matches!(depth, Depth::Mono | Depth::Grey) => return Err(Error::NoHues),
            Effect::HueCycle => {
                let turned = |pixel: Rgba, step: u32| {
                    let (hue, saturation, value) = pixel.hsv();
                    let hue = hue + 360.0 * step as f32 / count as f32;
                    depth.quantise(Rgba::from_hsv(hue, saturation, value).with_alpha(pixel.a))
                };
                (0..count).map(|step| with(cel.map(|pixel| turned(pixel, step)))).collect()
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

    fn slid(&self, cel: &Bitmap, step: u32, count: u32) -> Bitmap {
        let across = self.direction.across(cel.size());
        let away = ((1.0 - self.presence(step, count)) * across as f32).round() as i32;
        let moved = |by: Point| Bitmap::from_fn(cel.size(), |point| cel.get(point - by));
        match self.way {
            Way::In => moved(self.direction.by(-away)),
            Way::Out => moved(self.direction.by(away)),
            Way::Loop => cel.wrapped(self.direction.by((step * across / count) as i32)),
        }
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
pub fn ticker(name: &str, line: &Bitmap, target: super::convert::Target, stride: u32) -> Option<Drawing> {
    if line.size().fits_in(target.screen) {
        return Some(Drawing::still(name, target.depth, line.centred(target.screen)));
    }
    let frames = scroll(line, target.screen, Direction::Left, stride).map(|at| {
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
        let mut recipe = Recipe::new(effect, drawing, Rgba::WHITE);
        adjust(&mut recipe);
        Ok(recipe.frames(drawing, Cel::default())?.into_iter().map(|frame| frame.cels[0].clone()).collect())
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
        let rows = strip(&["...."; 6], Effect::ScrollingText, |recipe| recipe.text = "T".to_owned());
        assert_eq!(rows, ["...#", "..##", ".###", "###.", "##..", "#...", "...."]);
    }

    #[test]
    fn a_slide_comes_in_goes_out_or_wraps() {
        let slide = |way, count| strip(&["##."], Effect::Slide, |recipe| (recipe.way, recipe.count) = (way, count));
        assert_eq!(slide(Way::In, 4), ["...", "..#", ".##", "##."]);
        assert_eq!(slide(Way::Out, 4), ["##.", "#..", "...", "..."]);
        assert_eq!(slide(Way::Loop, 3), ["##.", "#.#", ".##"]);
    }

    #[test]
    fn a_fade_dims_colour_and_dissolves_one_bit() {
        let out = |recipe: &mut Recipe| (recipe.way, recipe.count) = (Way::Out, 3);
        assert_eq!(colours(&[RED], Effect::Fade, out), ["#FF0000", "#880000", "#00000000"]);
        assert_eq!(strip(&["####"], Effect::Fade, out), ["####", "#.#.", "...."]);
    }

    #[test]
    fn a_cross_fade_leads_to_the_next_frame() {
        assert_eq!(
            colours(&[RED, Rgba::rgb(0, 0, 255)], Effect::CrossFade, |recipe| recipe.count = 1),
            ["#FF0000", "#880088"]
        );
    }

    #[test]
    fn a_blink_alternates() {
        assert_eq!(strip(&["#."], Effect::Blink, |_| ()), ["#.", "..", "#.", ".."]);
    }

    #[test]
    fn a_hue_cycle_goes_once_round() {
        assert_eq!(colours(&[RED], Effect::HueCycle, |recipe| recipe.count = 3), ["#FF0000", "#00FF00", "#0000FF"]);
    }

    #[test]
    fn what_cannot_be_generated_says_why() {
        let blank = Drawing::blank("", Size::new(2, 2), Depth::Mono);
        assert_eq!(made(&blank, Effect::Fade, |_| ()), Err(Error::NothingDrawn));
        assert_eq!(made(&blank, Effect::CrossFade, |_| ()), Err(Error::OneFrame));
    }
}
