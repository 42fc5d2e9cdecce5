//! Running light commands on pixels, with a strip's whole-number arithmetic.

use super::protocol::{Brush, Command, Rgb, Verb};

const DEFAULT_SHOW: u16 = 50;

/// Runs a program once, from the whole range and mode 0. `show` gets the pixels and the wait of each `show`.
pub fn run(commands: &[Command], pixels: &mut [Rgb], mut show: impl FnMut(&[Rgb], u16)) {
    let (mut range, mut lasting, mut next) = (0..pixels.len(), 0, None);
    for command in commands {
        let (mode, all, part) = (next.take().unwrap_or(lasting), pixels.len(), &mut pixels[range.clone()]);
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
                let turn = number(0, 1).checked_rem(part.len()).unwrap_or(0);
                match verb {
                    Verb::RotateForward => part.rotate_right(turn),
                    Verb::RotateBack => part.rotate_left(turn),
                    Verb::Show => show(pixels, numbers.first().copied().unwrap_or(DEFAULT_SHOW)),
                    Verb::Range => range = number(0, 0).min(all)..(number(0, 0) + number(1, all)).min(all),
                    Verb::Mode => lasting = number(0, 0),
                    Verb::ModeOnce => next = Some(number(0, 0)),
                }
            }
        }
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
