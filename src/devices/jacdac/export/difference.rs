//! The fewest bytes that turn one picture on a strip into another: from the frame before, rotated or not, or from
//! one colour, with single pixels, patterns, fades and plain colours on top.

use std::collections::HashMap;
use std::ops::Range;

use crate::devices::jacdac::machine::{self, Steps};
use crate::devices::jacdac::protocol::{self, Brush, Command, MAX_PROGRAM, Rgb, Verb};

/// With their range and a `show`, this many colours still fit a program.
const MOST_COLOURS: usize = 75;
const LONGEST_PATTERN: usize = 16;
/// Rotations that are tried even where some pixels change as well.
const NEAR_TURNS: usize = 3;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stroke {
    One(usize, Rgb),
    Over(Range<usize>, Command),
}

#[derive(Clone, Copy)]
enum Way {
    Keep,
    One,
    /// So many colours, over and over.
    Pattern(usize),
    Fade(Rgb),
}

fn number_bytes(number: usize) -> usize {
    if number < 0x80 { 1 } else { 2 }
}

pub fn between(before: Option<&[Rgb]>, wanted: &[Rgb]) -> Vec<Stroke> {
    let (length, fades) = (wanted.len(), fades(wanted));
    let mut counts = HashMap::new();
    wanted.iter().for_each(|&colour| *counts.entry(colour).or_insert(0) += 1);
    let commonest = counts.into_iter().max_by_key(|&(colour, count)| (count, colour)).filter(|&(_, count)| count > 1);
    let filled =
        commonest.map(|(colour, _)| (Some(Command::Paint(Brush::SetAll, vec![colour])), Some(vec![colour; length])));
    let starts = [(None, before.map(<[Rgb]>::to_vec))]
        .into_iter()
        .chain(before.and_then(|before| rotated(before, wanted)))
        .chain(filled);
    let finished = starts.map(|(first, base): (Option<Command>, Option<Vec<Rgb>>)| {
        let strokes: Vec<Stroke> = first
            .map(|command| Stroke::Over(0..length, command))
            .into_iter()
            .chain(patch(base.as_deref(), wanted, &fades))
            .collect();
        (protocol::encode(&Pen::new(length).draw(&strokes)).len(), strokes)
    });
    finished.min_by_key(|(bytes, _)| *bytes).map(|(_, strokes)| strokes).unwrap_or_default()
}

/// The rotation that gives the picture, or else the near one that leaves least to do.
fn rotated(before: &[Rgb], wanted: &[Rgb]) -> Option<(Option<Command>, Option<Vec<Rgb>>)> {
    let length = before.len();
    let turned = |by: usize| before[length - by..].iter().chain(&before[..length - by]);
    let turns = || (1..=length / 2).flat_map(|by| [by, length - by]);
    let nearest =
        || turns().take(2 * NEAR_TURNS).min_by_key(|&by| turned(by).zip(wanted).filter(|(a, b)| a != b).count());
    let by = turns().find(|&by| turned(by).eq(wanted)).or_else(nearest)?;
    let (verb, amount) = if by <= length / 2 { (Verb::RotateForward, by) } else { (Verb::RotateBack, length - by) };
    Some((
        Some(Command::Do(verb, if amount == 1 { Vec::new() } else { vec![amount as u16] })),
        Some(turned(by).copied().collect()),
    ))
}

/// For the pixels where one starts: a fade's end and last colour. Only fades that every strip draws alike count.
fn fades(wanted: &[Rgb]) -> Vec<Option<(usize, Rgb)>> {
    let straight = |at: usize| {
        (0..3).all(|c| {
            (i32::from(wanted[at - 1][c]) + i32::from(wanted[at + 1][c]) - 2 * i32::from(wanted[at][c])).abs() <= 1
        })
    };
    let (mut found, mut start) = (vec![None; wanted.len()], 0);
    while start + 3 < wanted.len() {
        let end = (start + 1..wanted.len() - 1).find(|&at| !straight(at)).map_or(wanted.len(), |bend| bend + 1);
        for from in (start..start + 2).filter(|&from| from + 4 <= end && wanted[from] != wanted[end - 1]) {
            found[from] = (end - 1..=end).rev().find_map(|end| Some((end, fade_to(&wanted[from..end])?)));
        }
        start = end - 1;
    }
    found
}

fn fade_to(run: &[Rgb]) -> Option<Rgb> {
    let channel = |c: usize| {
        let (first, last) = (i32::from(run[0][c]), i32::from(run[run.len() - 1][c]));
        let estimate = first + (last - first) * run.len() as i32 / (run.len() as i32 - 1);
        [0, 1, -1, 2, -2].into_iter().filter_map(|off| u8::try_from(estimate + off).ok()).find(|&to| {
            [Steps::Exact, Steps::Whole].into_iter().all(|steps| {
                machine::fade(&[run[0], [to; 3]], run.len(), steps).zip(run).all(|(made, wanted)| made[c] == wanted[c])
            })
        })
    };
    Some([channel(0)?, channel(1)?, channel(2)?])
}

/// The cheapest way from each pixel to the end is found from the end backwards.
fn patch(base: Option<&[Rgb]>, wanted: &[Rgb], fades: &[Option<(usize, Rgb)>]) -> Vec<Stroke> {
    let length = wanted.len();
    let (mut cost, mut ways) = (vec![0; length + 1], vec![(length, Way::Keep); length]);
    // For each period, how many pixels from here on equal the one that much further.
    let mut repeating = [0; LONGEST_PATTERN + 1];
    for at in (0..length).rev() {
        for (period, run) in repeating.iter_mut().enumerate().skip(1) {
            *run = if wanted.get(at + period) == Some(&wanted[at]) { *run + 1 } else { 0 };
        }
        let mut best = (cost[at + 1] + 4 + number_bytes(at), at + 1, Way::One);
        let mut offer = |end: usize, colours: usize, way| {
            let range = if end - at == length {
                0
            } else {
                1 + number_bytes(at) + if end == length { 0 } else { number_bytes(end - at) }
            };
            let bytes = cost[end] + range + 2 + usize::from(colours > 3) + 3 * colours;
            if bytes < best.0 {
                best = (bytes, end, way);
            }
        };
        let repeats = repeating.iter().enumerate().filter(|(_, run)| **run > 0);
        repeats.for_each(|(period, run)| offer(at + period + run, period, Way::Pattern(period)));
        fades[at].into_iter().for_each(|(end, to)| offer(end, 2, Way::Fade(to)));
        let kept = base.is_some_and(|base| base[at] == wanted[at]);
        // Plain colours are never worth starting on a pixel that is right, but to spare the range.
        if !kept || at == 0 {
            (2..=MOST_COLOURS.min(length - at)).for_each(|colours| offer(at + colours, colours, Way::Pattern(colours)));
        }
        (cost[at], ways[at]) = if kept && cost[at + 1] <= best.0 {
            (cost[at + 1], (at + 1, Way::Keep))
        } else {
            (best.0, (best.1, best.2))
        };
    }
    let starts = std::iter::successors(Some(0), |&at| ways.get(at).map(|(end, _)| *end)).take_while(|&at| at < length);
    let stroke = |at: usize| match ways[at] {
        (_, Way::Keep) => None,
        (_, Way::One) => Some(Stroke::One(at, wanted[at])),
        (end, Way::Pattern(colours)) => {
            Some(Stroke::Over(at..end, Command::Paint(Brush::SetAll, wanted[at..at + colours].to_vec())))
        }
        (end, Way::Fade(to)) => Some(Stroke::Over(at..end, Command::Paint(Brush::Fade, vec![wanted[at], to]))),
    };
    // Single pixels go before the first range is set, so that none needs one of its own.
    let mut strokes: Vec<Stroke> = starts.filter_map(stroke).collect();
    strokes.sort_by_key(|stroke| matches!(stroke, Stroke::Over(..)));
    strokes
}

/// Writes strokes as commands, setting the range only where it has to change.
#[derive(Clone)]
pub struct Pen {
    range: Range<usize>,
    length: usize,
}

impl Pen {
    pub fn new(length: usize) -> Self {
        Self { range: 0..length, length }
    }

    pub fn draw(&mut self, strokes: &[Stroke]) -> Vec<Command> {
        let mut commands = Vec::new();
        for stroke in strokes {
            let range = match stroke {
                Stroke::One(at, _) if self.range.contains(at) => self.range.clone(),
                Stroke::One(..) => 0..self.length,
                Stroke::Over(range, _) => range.clone(),
            };
            if range != self.range {
                let stated = if range.end < self.length { 2 } else { usize::from(range.start > 0) };
                commands.push(Command::Do(Verb::Range, [range.start as u16, range.len() as u16][..stated].to_vec()));
            }
            commands.push(match stroke {
                Stroke::One(at, colour) => Command::SetOne((at - range.start) as u16, *colour),
                Stroke::Over(_, command) => command.clone(),
            });
            self.range = range;
        }
        commands
    }
}

/// Strokes in as few programs as hold them, with `last` at the very end.
pub fn programs(strokes: &[Stroke], length: usize, last: Option<Command>) -> Vec<Vec<Command>> {
    const LONGEST_SHOW: usize = 3;
    let (mut programs, mut program, mut pen, mut bytes) = (Vec::new(), Vec::new(), Pen::new(length), 0);
    for stroke in strokes.chunks(1) {
        if bytes + protocol::encode(&pen.clone().draw(stroke)).len() > MAX_PROGRAM - LONGEST_SHOW {
            programs.push(std::mem::take(&mut program));
            (pen, bytes) = (Pen::new(length), 0);
        }
        let commands = pen.draw(stroke);
        bytes += protocol::encode(&commands).len();
        program.extend(commands);
    }
    program.extend(last);
    programs.push(program);
    programs
}
