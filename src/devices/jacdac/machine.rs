//! Running light commands on pixels, with a strip's whole-number arithmetic.

use std::ops::Range;

use super::protocol::{Brush, Command, Rgb, Verb};

const DEFAULT_SHOW: u16 = 50;

/// Runs a program once. `show` gets the pixels and the wait of each `show`.
pub fn run(commands: &[Command], pixels: &mut [Rgb], mut show: impl FnMut(&[Rgb], u16)) {
    let mut pass = Pass::new(pixels.len());
    while let Some(wait) = pass.until_show(commands, pixels) {
        show(pixels, wait);
    }
}

/// One way through a program, from the whole range and mode 0.
#[derive(Debug, Clone)]
pub struct Pass {
    done: usize,
    range: Range<usize>,
    mode: usize,
    mode_once: Option<usize>,
}

impl Pass {
    pub fn new(pixels: usize) -> Self {
        Self { done: 0, range: 0..pixels, mode: 0, mode_once: None }
    }

    /// Goes on to the next `show`, and gives its wait. Nothing at the program's end.
    pub fn until_show(&mut self, commands: &[Command], pixels: &mut [Rgb]) -> Option<u16> {
        loop {
            let command = commands.get(self.done)?;
            self.done += 1;
            if let Some(wait) = self.obey(command, pixels) {
                return Some(wait);
            }
        }
    }

    fn obey(&mut self, command: &Command, pixels: &mut [Rgb]) -> Option<u16> {
        let all = pixels.len();
        let part = &mut pixels[self.range.start.min(all)..self.range.end.min(all)];
        let mode_once = self.mode_once.take();
        let mode = mode_once.unwrap_or(self.mode);
        match command {
            Command::SetOne(index, colour) => {
                part.iter_mut().skip((*index).into()).take(1).for_each(|pixel| blend(pixel, *colour, mode))
            }
            Command::Paint(brush, colours) => {
                let painted: Vec<Rgb> = match brush {
                    Brush::Fade if colours.len() > 1 => fade(colours, part.len(), Steps::Exact).collect(),
                    Brush::FadeHsv if colours.len() > 1 => {
                        fade(colours, part.len(), Steps::Exact).map(from_hsv).collect()
                    }
                    _ => colours.clone(),
                };
                part.iter_mut().zip(painted.into_iter().cycle()).for_each(|(pixel, colour)| blend(pixel, colour, mode));
            }
            Command::Do(verb, numbers) => {
                let number = |index: usize, default: usize| numbers.get(index).map_or(default, |&number| number.into());
                match verb {
                    Verb::Show => {
                        self.mode_once = mode_once;
                        return Some(numbers.first().copied().unwrap_or(DEFAULT_SHOW));
                    }
                    // As a `show` does, this leaves a `tmpmode` for the next command.
                    Verb::RotateForward | Verb::RotateBack if part.is_empty() => self.mode_once = mode_once,
                    Verb::RotateForward => part.rotate_right(number(0, 1) % part.len()),
                    Verb::RotateBack => part.rotate_left(number(0, 1) % part.len()),
                    Verb::Range => self.range = number(0, 0).min(all)..(number(0, 0) + number(1, all)).min(all),
                    Verb::Mode => self.mode = number(0, 0),
                    Verb::ModeOnce => self.mode_once = Some(number(0, 0)),
                }
            }
        }
        None
    }
}

fn blend(pixel: &mut Rgb, colour: Rgb, mode: usize) {
    for (level, by) in pixel.iter_mut().zip(colour) {
        *level = match (mode, ((u16::from(*level) * u16::from(by)) >> 7).min(255) as u8) {
            (1, _) => level.saturating_add(by),
            (2, _) => level.saturating_sub(by),
            (3, product) if product == *level && by < 128 => product.saturating_sub(1),
            (3, product) if product == *level && by > 128 => product.saturating_add(1),
            (3, product) => product,
            _ => by,
        };
    }
}

/// How a fade moves along. The two differ by a level here and there.
#[derive(Debug, Clone, Copy)]
pub enum Steps {
    /// With their fractions, as jacdac-ts's strip does.
    Exact,
    /// Rounded down, as jacdac-c does.
    Whole,
}

/// `colours` are at least two.
pub fn fade(colours: &[Rgb], length: usize, steps: Steps) -> impl Iterator<Item = Rgb> {
    let step = ((colours.len() - 1) << 16) as f64 / length.max(1) as f64;
    let step = if matches!(steps, Steps::Whole) { step.floor() } else { step };
    std::iter::successors(Some(0.0), move |at| Some(at + step)).take(length).map(move |at: f64| {
        let (index, share) = ((at as usize >> 16).min(colours.len() - 2), at as u32 & 0xFFFF);
        std::array::from_fn(|channel| {
            let [from, to] = [index, index + 1].map(|index| u32::from(colours[index][channel]));
            ((from * (0xFFFF - share) + to * share + 0x8000) >> 16) as u8
        })
    })
}

/// The hues are three ramps of 64 steps, in each of which one primary gives way to the next.
fn from_hsv(colour: Rgb) -> Rgb {
    let [hue, saturation, value] = colour.map(usize::from);
    let (hue, floor) = (hue * 3 / 4, (value * (255 - saturation)) >> 8);
    let ramp = |steps: usize| (floor + steps * (value - floor) / 64) as u8;
    let mut levels = [ramp(63 - hue % 64), ramp(hue % 64), ramp(0)];
    levels.rotate_right(hue / 64);
    levels
}
