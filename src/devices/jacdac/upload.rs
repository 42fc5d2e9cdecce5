//! Sending a program: fit it to the strip that is there, then hand it over or stream it.

mod session;

use std::time::Duration;

use tokio::time::Instant;

pub use session::Session;

use super::export::{self, Beat, Plan};
use super::protocol::{Command, DeviceId, Register};
use super::{Setup, Shape};
use crate::devices::{self, Action, Change, Job, Outcome, Report, Severity, count};
use crate::link::{Link, Medium};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "nothing speaks Jacdac on {0}. Older bridges speak HF2 and the micro:bit CMSIS-DAP, which Lightloom does not: reach those through the developer tools' hub, at tcp:localhost:8082"
    )]
    NoBridge(String),
    #[error("no LED strip announces itself on {0}: check that it is on the bus and has power")]
    NoStrip(String),
    #[error("the strip {0} is not on the bus")]
    Absent(DeviceId),
    #[error("several strips are on the bus, so nothing was sent. Choose one by its id (--strip):\n  {}", .0.iter().map(DeviceId::to_string).collect::<Vec<_>>().join("\n  "))]
    Several(Vec<DeviceId>),
    #[error("this is for {wanted} pixels, and the strip has {has}: lower the number, or raise the strip's own")]
    TooShort { wanted: u16, has: u16 },
    #[error("the strip has no register for its {0}")]
    NoRegister(Register),
    #[error("the strip keeps its {register} at {}, and did not take {}", register.tell(*kept), register.tell(*wanted))]
    Refused { register: Register, wanted: u16, kept: u16 },
    #[error("the bus loses too many frames to start a program: check its cables")]
    Lossy,
    #[error("a text needs a matrix of at least 6 rows")]
    NoText,
}

/// The setup for the strip that is there, and that strip's length.
pub(super) async fn fitted(setup: &Setup, session: &mut Session<'_>) -> Result<(Setup, u16), devices::Error> {
    let has = session.get(Register::Pixels).await?.ok_or(Error::NoRegister(Register::Pixels))?.min(super::MAX_PIXELS);
    if has == 0 || (!setup.guessed && setup.pixels > has) {
        return Err(Error::TooShort { wanted: setup.pixels, has }.into());
    } else if !setup.guessed {
        return Ok((setup.clone(), has));
    }
    let shape = match (session.get(Register::Columns).await?, setup.shape) {
        (Some(columns @ 1..), Shape::Matrix { serpentine, .. }) => Shape::Matrix { columns, serpentine },
        (Some(columns @ 1..), _) => Shape::Matrix { columns, serpentine: false },
        (_, Shape::Matrix { .. }) if setup.pixels > has => Shape::Strip,
        (_, shape) => shape,
    };
    Ok((Setup { pixels: has, shape, guessed: false, ..setup.clone() }, has))
}

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, devices::Error> {
    let (device, watched) = (link.name().to_owned(), link.medium() != Medium::Virtual);
    let mut session = Session::greet(link, setup.strip).await?;
    let ((setup, length), mut report) = (fitted(setup, &mut session).await?, Report::default());
    let program = setup.chosen().map(|index| &setup.programs[index]);
    let planned = program.and_then(|program| {
        Some((program.name(&job.art), export::plan(&setup, program, &job.art, length, &mut report)?))
    });
    report.verdict()?;
    let warnings = report.of_severity(Severity::Warning).cloned().collect();
    let Some((name, plan)) = planned else {
        return Ok(Outcome { summary: format!("There is no program for {device}."), ..Outcome::default() });
    };
    let settings = [(Register::Intensity, setup.intensity.map(u16::from)), (Register::MaxPower, setup.max_power)];
    for (register, value) in
        settings.into_iter().filter_map(|(register, value)| Some((register, value?))).filter(|_| !job.dry_run)
    {
        session.change(register, value).await?;
    }
    let (bytes, strip) = (plan.bytes(), format!("{} on {device}", count(length.into(), "pixel")));
    let summary = match &plan {
        _ if job.dry_run => format!("Would run “{name}”, {bytes} bytes, on {strip}."),
        Plan::Held { prelude, program, repeats } => {
            hand_over(&mut session, prelude, program, *repeats).await?;
            format!("“{name}”, {bytes} bytes, runs on {strip}.")
        }
        Plan::Streamed(beats) => {
            stream(&mut session, beats, job.endless && watched, watched).await?;
            format!("Streamed “{name}” once, {bytes} bytes, to {strip}.")
        }
    };
    Ok(Outcome {
        summary,
        changes: vec![Change { action: Action::Replace, kind: "program", name }],
        untouched: 0,
        warnings,
    })
}

/// A program that had to be repeated may have run twice, and have moved what its prelude painted. Then all is redone.
async fn hand_over(
    session: &mut Session<'_>,
    prelude: &[Vec<Command>],
    program: &[Command],
    repeats: u16,
) -> Result<(), devices::Error> {
    for _ in 0..4 {
        if !prelude.is_empty() {
            session.set(Register::Repeats, 1).await?;
        }
        for part in prelude {
            session.run(part).await?;
        }
        session.set(Register::Repeats, repeats).await?;
        if session.run(program).await? || prelude.is_empty() {
            return Ok(());
        }
    }
    Err(Error::Lossy.into())
}

/// A picture that is too late is left out, and the next is then sent whole. So is one that had to be repeated.
async fn stream(session: &mut Session<'_>, beats: &[Beat], endless: bool, in_time: bool) -> Result<(), devices::Error> {
    session.set(Register::Repeats, 1).await?;
    let (mut due, mut in_step, watch) = (Instant::now(), true, session.watch());
    for (index, beat) in beats.iter().enumerate().cycle().take(if endless { usize::MAX } else { beats.len() }) {
        watch.report(if endless { "Streaming for as long as this runs" } else { "Streaming" }, index, beats.len());
        due += if in_time { beat.time } else { Duration::ZERO };
        if in_time && Instant::now() > due && index + 1 < beats.len() {
            in_step = false;
            continue;
        }
        for program in &beat.programs {
            in_step = in_step && session.run(program).await?;
        }
        if !std::mem::replace(&mut in_step, true) {
            session.show(&beat.pixels).await?;
        }
        session.idle(due).await?;
    }
    Ok(())
}
