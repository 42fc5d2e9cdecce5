//! What a program is to show, before it is known who plays it: the strip, or this computer.

use std::time::Duration;

use super::{Plan, compile};
use crate::art::Art;
use crate::devices::jacdac::protocol::{Command, Rgb, Verb};
use crate::devices::jacdac::{Program, Setup, language, machine};
use crate::devices::{Report, Severity};

type Picture = (Vec<Rgb>, Duration);

#[derive(Debug, Clone)]
pub enum Content {
    /// 0 repeats is for ever, and then it has a `show`.
    Written {
        commands: Vec<Command>,
        repeats: u16,
    },
    Drawn(Vec<Picture>),
}

impl Content {
    /// For a strip that has `length` pixels. Nothing if the program has an error.
    pub fn of(setup: &Setup, program: &Program, art: &Art, length: u16, report: &mut Report) -> Option<Self> {
        match program {
            Program::Written(written) => {
                let parsed = language::parse(&written.text(), &written.arguments, (!setup.guessed).then_some(length));
                parsed.notes.iter().for_each(|note| report.note(note.severity(), &written.name, note));
                let sound = parsed.notes.iter().all(|note| note.severity() != Severity::Error);
                // Repeating what shows nothing would add or rotate as fast as the strip can.
                let waits = parsed.commands.iter().any(|command| matches!(command, Command::Do(Verb::Show, _)));
                let repeats = if waits || written.repeats > 0 { written.repeats } else { 1 };
                sound.then_some(Self::Written { commands: parsed.commands, repeats })
            }
            Program::Drawn(id) => {
                let drawing = report.fitted(art, *id, setup.display())?;
                let wired = drawing.pictures().map(|(picture, time)| (setup.wired(&picture, length), time.duration()));
                Some(Self::Drawn(wired.collect()))
            }
        }
    }

    pub fn plan(self) -> Plan {
        match self {
            Self::Written { commands, repeats } => Plan::Held { prelude: Vec::new(), program: commands, repeats },
            Self::Drawn(frames) => compile(frames),
        }
    }

    pub fn loops(&self) -> bool {
        !matches!(self, Self::Written { repeats: 1.., .. })
    }

    /// What a strip would show, starting from these pixels. What loops goes round `rounds` times.
    pub fn pictures(self, mut pixels: Vec<Rgb>, rounds: usize) -> Box<dyn Iterator<Item = Picture> + Send> {
        match self {
            Self::Drawn(frames) => Box::new(std::iter::repeat_n(frames, rounds).flatten()),
            Self::Written { commands, repeats } => {
                let passes = if repeats == 0 { rounds } else { repeats.into() };
                Box::new((1..=passes).flat_map(move |pass| {
                    let mut shown = Vec::new();
                    machine::run(&commands, &mut pixels, |pixels, wait| {
                        shown.push((pixels.to_vec(), Duration::from_millis(wait.max(1).into())))
                    });
                    // A strip ends on what was last painted, shown or not.
                    if pass == usize::from(repeats) && shown.last().is_none_or(|(last, _)| *last != pixels) {
                        shown.push((pixels.clone(), Duration::ZERO));
                    }
                    shown
                }))
            }
        }
    }

    /// Its one picture, if it never shows another. Two rounds that are alike are followed by more of the same.
    pub fn still(&self, pixels: &[Rgb]) -> Option<Vec<Rgb>> {
        let mut pictures = self.clone().pictures(pixels.to_vec(), 2);
        let (first, _) = pictures.next()?;
        pictures.all(|(other, _)| other == first).then_some(first)
    }
}
