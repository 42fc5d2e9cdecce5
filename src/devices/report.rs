//! What an exporter makes of a setup: packets, how much of each limit they use, and what is wrong.

use std::collections::HashMap;
use std::fmt;
use std::time::Duration;

use serde::Serialize;

use super::Error;
use crate::art::convert::{Fit, Target};
use crate::art::{Art, Drawing, DrawingId, Size};

/// The bytes of one write.
pub type Packet = Vec<u8>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Meter {
    pub name: String,
    pub used: usize,
    pub limit: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// It can be sent, but may not look as meant.
    Warning,
    /// Nothing is sent until it is mended.
    Error,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Problem {
    pub severity: Severity,
    /// The drawing, message or app concerned.
    pub item: String,
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "“{}”: {}", self.item, self.message)
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Report {
    pub meters: Vec<Meter>,
    pub problems: Vec<Problem>,
    /// How long the device shows each frame of each animated drawing.
    #[serde(skip)]
    pub timing: HashMap<DrawingId, Vec<Duration>>,
}

/// What can be wrong with a drawing on any device.
#[derive(Debug, thiserror::Error)]
enum Flaw {
    #[error("the project has no such drawing: remove it from the device's list")]
    Missing,
    #[error("it is {size} and the screen is {screen}, so it is scaled down")]
    Scaled { size: Size, screen: Size },
    #[error("it is all dark: nothing is lit")]
    Dark,
    #[error("the canvas cuts off a part of the text: make the canvas larger, or scroll the text")]
    CutOff,
    #[error(
        "its colours run together where an LED is only on or off: beside the drawing in the window, give it a threshold of {0}"
    )]
    Blurred(u8),
    #[error(
        "its colours run together where an LED is only on or off, at any threshold: beside the drawing in the window, dither it"
    )]
    Unfit,
    #[error("the device changes its picture every {tick} ms at best, so it skips {}: make them longer", count(*.skipped, "frame"))]
    Skipped { skipped: usize, tick: u128 },
}

impl Report {
    pub(super) fn meter(&mut self, name: impl Into<String>, used: usize, limit: usize) {
        self.meters.push(Meter { name: name.into(), used, limit });
    }

    pub(super) fn note(&mut self, severity: Severity, item: &str, what: impl fmt::Display) {
        let problem = Problem { severity, item: item.to_owned(), message: what.to_string() };
        if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }

    pub(super) fn warn(&mut self, item: &str, what: impl fmt::Display) {
        self.note(Severity::Warning, item, what);
    }

    pub(super) fn refuse(&mut self, item: &str, what: impl fmt::Display) {
        self.note(Severity::Error, item, what);
    }

    /// A drawing in one layer, as a display will get it. What that does to it is noted.
    pub(super) fn fitted(&mut self, art: &Art, id: DrawingId, target: Target) -> Option<Drawing> {
        let Some(drawing) = art.drawing(id) else {
            self.refuse(&format!("drawing {}", id.0), Flaw::Missing);
            return None;
        };
        if !target.holds(drawing) && drawing.fitting(target).fit == Fit::Auto {
            self.warn(&drawing.name, Flaw::Scaled { size: drawing.size, screen: target.screen });
        }
        for (layer, lettering) in drawing.texts().filter(|(layer, _)| !drawing.layers[*layer].hidden) {
            let within = |what: &dyn fmt::Display| format!("in the layer “{}”, {what}", drawing.layers[layer].name);
            if drawing.cuts_off(layer) {
                self.warn(&drawing.name, within(&Flaw::CutOff));
            }
            match lettering.notes(&art.fonts) {
                Ok(notes) => notes.iter().for_each(|note| self.warn(&drawing.name, within(note))),
                Err(flaw) => self.refuse(&drawing.name, within(&flaw)),
            }
        }
        match drawing.blur(target) {
            Some(Some(threshold)) => self.warn(&drawing.name, Flaw::Blurred(threshold)),
            Some(None) => self.warn(&drawing.name, Flaw::Unfit),
            None => {}
        }
        let fitted = drawing.fitted(target);
        if !fitted.cels().any(|cel| cel.picture.pixels().pixels().iter().any(|pixel| pixel.is_lit())) {
            self.warn(&drawing.name, Flaw::Dark);
        }
        Some(fitted)
    }

    /// Notes how many ticks of a device's clock each frame of a drawing is given.
    pub(super) fn timed(&mut self, drawing: &Drawing, ticks: &[u32], tick: Duration) {
        let skipped = ticks.iter().filter(|&&ticks| ticks == 0).count();
        if skipped > 0 {
            self.warn(&drawing.name, Flaw::Skipped { skipped, tick: tick.as_millis() });
        }
        self.timing.insert(drawing.id, ticks.iter().map(|&ticks| tick * ticks).collect());
    }

    pub fn of_severity(&self, severity: Severity) -> impl Iterator<Item = &Problem> {
        self.problems.iter().filter(move |problem| problem.severity == severity)
    }

    /// Fails with the errors, if there are any.
    pub fn verdict(&self) -> Result<(), Error> {
        let errors: Vec<Problem> = self.of_severity(Severity::Error).cloned().collect();
        if errors.is_empty() { Ok(()) } else { Err(Error::Problems(errors)) }
    }
}

#[derive(Debug, Clone)]
pub struct Export {
    pub(super) packets: Vec<Packet>,
    /// What shows the result, where that is no part of the export.
    pub(super) showing: Vec<Packet>,
    pub report: Report,
}

impl Export {
    /// A packet a line.
    pub fn hex(&self) -> Result<String, Error> {
        Ok(self.packets()?.iter().map(|packet| crate::link::hex(packet) + "\n").collect())
    }

    /// Has an emulator show it, and before that store it if its device does.
    pub(super) fn load(&self, emulator: &mut dyn crate::link::Peer, stores: bool) -> Result<(), Error> {
        let mut packets = self.packets()?.iter().filter(|_| stores).chain(&self.showing);
        packets.try_for_each(|packet| emulator.receive(packet).map(drop).map_err(Error::Emulator))
    }

    /// There are none to be had while the report holds an error.
    pub fn packets(&self) -> Result<&[Packet], Error> {
        self.report.verdict().map(|()| self.packets.as_slice())
    }
}

/// "1 frame", "2 frames", "2 entries".
pub fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        (_, None) => format!("{number} {noun}s"),
    }
}
