//! From written and drawn programs to what a strip is told to run.

mod content;
mod difference;

use std::time::Duration;

pub use content::Content;

use super::emulator::{self, Film};
use super::protocol::{self, Command, Frame, Framing, MAX_NUMBER, MAX_PROGRAM, Rgb, Verb};
use super::{MAX_PIXELS, MODEL, Program, Setup, power};
use crate::art::Art;
use crate::devices::{Export, Report};

#[derive(Debug, thiserror::Error)]
enum Flaw {
    #[error("a strip has 1 to {MAX_PIXELS} pixels, not {0}")]
    Pixels(u16),
    #[error("there is nothing to send: add a program or a drawing")]
    Empty,
    #[error("it takes {0} bytes and a strip holds {MAX_PROGRAM}, so it is streamed, and plays only while connected")]
    Streamed(usize),
    #[error("it would draw {0} mA, so the strip dims it to {1} % to stay within {2} mA")]
    Dimmed(u32, u32, u16),
}

/// One picture of a stream. Only the last of its programs shows anything. With none, its pixels are sent whole.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Beat {
    pub programs: Vec<Vec<Command>>,
    pub pixels: Vec<Rgb>,
    pub time: Duration,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Plan {
    /// The strip plays it by itself, after running each of `prelude` once. 0 repeats is for ever.
    Held {
        prelude: Vec<Vec<Command>>,
        program: Vec<Command>,
        repeats: u16,
    },
    Streamed(Vec<Beat>),
}

impl Plan {
    /// In the order in which they are run.
    pub fn programs(&self) -> Vec<&[Command]> {
        match self {
            Self::Held { prelude, program, .. } => prelude.iter().chain([program]).map(Vec::as_slice).collect(),
            Self::Streamed(beats) => beats.iter().flat_map(|beat| &beat.programs).map(Vec::as_slice).collect(),
        }
    }

    /// What has to fit the strip, or all of a stream.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Held { program, .. } => bytes(program),
            Self::Streamed(_) => self.programs().into_iter().map(bytes).sum(),
        }
    }

    /// The most that it would draw, in mA, and the lowest intensity that it is dimmed to.
    pub fn load(&self, setup: &Setup) -> (u32, u8) {
        let (mut pixels, wanted) = (vec![protocol::DARK; setup.length().into()], setup.intensity.unwrap_or(u8::MAX));
        let pictures = match self {
            Self::Streamed(beats) => beats.iter().map(|beat| beat.pixels.clone()).collect(),
            Self::Held { prelude, program, repeats } => {
                prelude.iter().for_each(|program| super::machine::run(program, &mut pixels, |_, _| {}));
                Film::of(program, &mut pixels, *repeats).into_pictures()
            }
        };
        let brightest = pictures.into_iter().max_by_key(|pixels| power::current(pixels, wanted)).unwrap_or(pixels);
        (
            power::current(&brightest, wanted),
            setup.max_power.map_or(wanted, |limit| power::allowed(&brightest, wanted, limit)),
        )
    }
}

fn bytes(commands: &[Command]) -> usize {
    protocol::encode(commands).len()
}

/// A wait is at most 16 seconds, so a longer one takes several.
fn shows(time: Duration) -> Vec<Command> {
    let millis = time.as_millis() as u32;
    let waits = (0..millis.max(1)).step_by(MAX_NUMBER.into()).map(|done| (millis - done).min(MAX_NUMBER.into()) as u16);
    waits.map(|wait| Command::Do(Verb::Show, if wait == 50 { Vec::new() } else { vec![wait] })).collect()
}

/// The programs that show a picture, whatever was shown before.
pub fn picture(pixels: &[Rgb]) -> Vec<Vec<Command>> {
    difference::programs(&difference::between(None, pixels), pixels.len(), Some(Command::Do(Verb::Show, Vec::new())))
}

/// Commands that show these frames exactly, and in a loop if they are several. They are of one length.
pub fn compile(mut frames: Vec<(Vec<Rgb>, Duration)>) -> Plan {
    frames.dedup_by(|later, earlier| (later.0 == earlier.0).then(|| earlier.1 += later.1).is_some());
    let (count, length) = (frames.len(), frames.first().map_or(0, |(pixels, _)| pixels.len()));
    if count <= 1 {
        let mut prelude = frames.first().map(|(pixels, _)| picture(pixels)).unwrap_or_default();
        return Plan::Held { program: prelude.pop().unwrap_or_default(), prelude, repeats: 1 };
    }
    let opening = difference::between(None, &frames[0].0);
    // Each frame's wait, and the way from it to the next.
    let steps: Vec<_> = (0..count)
        .map(|index| (frames[index].1, difference::between(Some(&frames[index].0), &frames[(index + 1) % count].0)))
        .collect();
    let period =
        (1..count).find(|&period| count % period == 0 && steps[period..] == steps[..count - period]).unwrap_or(count);

    let play = |pen: &mut difference::Pen, steps: &[(Duration, Vec<difference::Stroke>)]| {
        steps.iter().flat_map(|(time, strokes)| [shows(*time), pen.draw(strokes)].concat()).collect::<Vec<_>>()
    };
    let pen = &mut difference::Pen::new(length);
    let whole = [pen.draw(&opening), play(pen, &steps[..count - 1]), shows(frames[count - 1].1)].concat();
    let cycle = play(&mut difference::Pen::new(length), &steps[..period]);
    // One program that stands alone is the sturdier, unless the loop is much shorter.
    if bytes(&whole) <= MAX_PROGRAM && bytes(&whole) <= 4 * bytes(&cycle).max(8) {
        return Plan::Held { prelude: Vec::new(), program: whole, repeats: 0 };
    } else if bytes(&cycle) <= MAX_PROGRAM {
        return Plan::Held { prelude: difference::programs(&opening, length, None), program: cycle, repeats: 0 };
    }
    let ways = [&opening].into_iter().chain(steps.iter().map(|(_, strokes)| strokes));
    let beat = |((pixels, time), strokes): ((Vec<Rgb>, Duration), &Vec<_>)| Beat {
        programs: difference::programs(strokes, length, shows(time).into_iter().next()),
        pixels,
        time,
    };
    Plan::Streamed(frames.into_iter().zip(ways).map(beat).collect())
}

/// A program for a strip that has `length` pixels. Nothing if it has an error.
pub fn plan(setup: &Setup, program: &Program, art: &Art, length: u16, report: &mut Report) -> Option<Plan> {
    let name = program.name(art);
    let plan = Content::of(setup, program, art, length, report)?.plan();
    if matches!(plan, Plan::Streamed(_)) {
        report.warn(&name, Flaw::Streamed(plan.bytes()));
    }
    note_dimming(setup, &name, &plan, report);
    Some(plan)
}

/// Warns of what the project's power limit does to a plan.
pub(super) fn note_dimming(setup: &Setup, name: &str, plan: &Plan, report: &mut Report) {
    let Some(limit) = setup.max_power else { return };
    let (wanted, intensity) = plan.load(setup);
    if wanted > limit.into() {
        let percent = u32::from(intensity) * 100 / u32::from(setup.intensity.unwrap_or(u8::MAX).max(1));
        report.warn(name, Flaw::Dimmed(wanted, percent, limit));
    }
}

pub(super) fn export(setup: &Setup, art: &Art) -> Export {
    let (mut report, mut packets, mut showing) = (Report::default(), Vec::new(), Vec::new());
    if setup.pixels != setup.length() {
        report.refuse(MODEL.name, Flaw::Pixels(setup.pixels));
    } else if setup.programs.is_empty() {
        report.warn(MODEL.name, Flaw::Empty);
    }
    for (index, program) in setup.programs.iter().enumerate() {
        let Some(plan) = plan(setup, program, art, setup.length(), &mut report) else { continue };
        packets.extend(plan.programs().into_iter().map(protocol::encode));
        if setup.chosen() == Some(index) {
            report.meter("Program, bytes", plan.bytes(), MAX_PROGRAM);
            setup
                .max_power
                .into_iter()
                .for_each(|limit| report.meter("Current, mA", plan.load(setup).0 as usize, limit.into()));
            showing = frames(&plan);
        }
    }
    Export { packets, showing, report }
}

/// A plan as the virtual strip gets it.
fn frames(plan: &Plan) -> Vec<Vec<u8>> {
    let programs = plan.programs();
    let repeats = |index: usize| match plan {
        Plan::Held { repeats, .. } if index + 1 == programs.len() => *repeats,
        _ => 1,
    };
    let packets = programs
        .iter()
        .enumerate()
        .flat_map(|(index, program)| protocol::starting(1, program, repeats(index), index > 0));
    packets.map(|packets| Framing::Hub.wrap(&Frame::commands(emulator::ID, packets, false))).collect()
}
