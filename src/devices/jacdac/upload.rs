//! Sending a program: fit it to the strip that is there, then hand it over or stream it.

mod bus;
mod search;
mod session;
mod stream;

pub use session::Session;

use self::stream::Stream;
use super::export::{self, Beat, Content, Plan};
use super::power::Darkness;
use super::protocol::{Command, DeviceId, MAX_PROGRAM, Register, Service};
use super::{MODEL, Program, Setup, Shape};
use crate::art::{Bitmap, convert};
use crate::devices::{self, Action, Change, Job, Outcome, Report, Severity, count};
use crate::link::Link;

/// What a ring or bar is sent in one packet.
const MOST_LEDS: u16 = (MAX_PROGRAM / 3) as u16;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "nothing speaks Jacdac on {0}. Older bridges speak HF2 and the micro:bit CMSIS-DAP, which Lightloom does not: reach those through the developer tools' hub, at tcp:localhost:8082"
    )]
    NoBridge(String),
    #[error("no LED strip announces itself on {0}, nor a ring or bar: check that it is on the bus and has power")]
    NoStrip(String),
    #[error("the strip {0} is not on the bus")]
    Absent(DeviceId),
    #[error("several strips are on the bus, so nothing was sent. Choose one by its id (--strip):\n  {}", .0.iter().map(DeviceId::to_string).collect::<Vec<_>>().join("\n  "))]
    Several(Vec<DeviceId>),
    #[error("this is for {wanted} pixels, and the strip has {has}: lower the number, or raise the strip's own")]
    TooShort { wanted: u16, has: u16 },
    #[error("this is for {wanted} pixels, and the ring or bar has {has}: set the number of pixels to {has}")]
    TooFewLeds { wanted: u16, has: u16 },
    #[error(
        "the ring or bar has {0} pixels, and Lightloom can write 1 to {MOST_LEDS} with the LED service: use another"
    )]
    Leds(u16),
    #[error("a ring's or bar's {0} cannot be changed")]
    Fixed(Register),
    #[error("the strip refuses to {0}, which it says is not implemented: restart it, or update its firmware")]
    NotImplemented(&'static str),
    #[error(transparent)]
    Dark(Darkness),
    #[error("the strip has no register for its {0}")]
    NoRegister(Register),
    #[error("the strip keeps its {register} at {}, and did not take {}", register.tell(*kept), register.tell(*wanted))]
    Refused { register: Register, wanted: u16, kept: u16 },
    #[error("the bus loses too many frames to start a program: check its cables")]
    Lossy,
    #[error("a text needs a matrix of at least 6 rows")]
    NoText,
}

#[derive(Debug, thiserror::Error)]
enum Caveat {
    #[error("the bus lost a frame as it was started, so it may have run more often than it should: send it again")]
    Restarted,
    #[error("a ring or bar runs no programs, so this is played from here, and stands still when Lightloom stops")]
    PlayedHere,
}

/// The setup for the strip that is there, and that strip's length.
async fn fitted(setup: &Setup, session: &mut Session<'_>) -> Result<(Setup, u16), devices::Error> {
    let has = session.length().await?;
    let too_short = !setup.guessed && setup.pixels > has;
    if session.service() == Service::Led && !(1..=MOST_LEDS).contains(&has) {
        return Err(Error::Leds(has).into());
    } else if session.service() == Service::Led && too_short {
        return Err(Error::TooFewLeds { wanted: setup.pixels, has }.into());
    } else if has == 0 || too_short {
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

/// Why the strip is dark, unless the project wants that.
async fn darkness(setup: &Setup, session: &mut Session<'_>) -> Result<Option<Darkness>, devices::Error> {
    Ok(session.darkness().await?.filter(|_| setup.intensity != Some(0)))
}

/// For what has no end at which to give a warning.
async fn insist_on_light(setup: &Setup, session: &mut Session<'_>) -> Result<(), devices::Error> {
    darkness(setup, session).await?.map_or(Ok(()), |darkness| Err(Error::Dark(darkness).into()))
}

pub(super) async fn show(setup: &Setup, link: &mut Link, picture: &Bitmap, first: bool) -> Result<(), devices::Error> {
    let mut session = Session::greet(link, setup.strip).await?;
    let (setup, length) = fitted(setup, &mut session).await?;
    session.show(&setup.wired(&convert::picture(picture.clone(), setup.display()), length)).await?;
    if first || session.get(Register::ActualBrightness).await? == Some(0) {
        insist_on_light(&setup, &mut session).await?;
    }
    Ok(())
}

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, devices::Error> {
    let device = link.name().to_owned();
    let mut session = Session::greet(link, setup.strip).await?;
    let (setup, length) = fitted(setup, &mut session).await?;
    let Some(program) = setup.chosen().map(|index| &setup.programs[index]) else {
        return Ok(Outcome { summary: format!("There is no program for {device}."), ..Outcome::default() });
    };
    let mut sending = Sending {
        session,
        setup: &setup,
        job,
        name: program.name(&job.art),
        place: format!("{} on {device}", count(length.into(), "pixel")),
        report: Report::default(),
    };
    let summary = match sending.session.service() {
        Service::Strip => sending.for_strip(program, length).await?,
        Service::Led => sending.for_ring(program, length).await?,
    };
    let Sending { mut session, name, mut report, .. } = sending;
    if !job.dry_run
        && let Some(darkness) = darkness(&setup, &mut session).await?
    {
        report.warn(&name, darkness);
    }
    if let Some(choice) = session.choice() {
        report.warn(MODEL.name, choice);
    }
    Ok(Outcome {
        summary,
        changes: vec![Change { action: Action::Replace, kind: "program", name }],
        warnings: report.of_severity(Severity::Warning).cloned().collect(),
        ..Outcome::default()
    })
}

/// One program on its way. Each of the two ways gives a sentence on what happened.
struct Sending<'a> {
    session: Session<'a>,
    setup: &'a Setup,
    job: &'a Job,
    name: String,
    /// The pixels, in words.
    place: String,
    report: Report,
}

impl Sending<'_> {
    fn problems(&self) -> devices::Error {
        devices::Error::Problems(self.report.of_severity(Severity::Error).cloned().collect())
    }

    fn is_endless(&self) -> bool {
        self.job.endless && self.session.keeps_time()
    }

    async fn write_settings(&mut self) -> Result<(), devices::Error> {
        if let Some(intensity) = self.setup.intensity {
            self.session.change(Register::Intensity, intensity.into()).await?;
        }
        if let Some(max_power) = self.setup.max_power {
            self.session.change(Register::MaxPower, max_power).await?;
        }
        Ok(())
    }

    async fn for_strip(&mut self, source: &Program, length: u16) -> Result<String, devices::Error> {
        let plan = export::plan(self.setup, source, &self.job.art, length, &mut self.report);
        let plan = plan.ok_or_else(|| self.problems())?;
        let bytes = plan.bytes();
        if self.job.dry_run {
            return Ok(format!("Would run “{}”, {bytes} bytes, on {}.", self.name, self.place));
        }
        self.write_settings().await?;
        match plan {
            Plan::Held { prelude, program, repeats } => {
                let sure = self.hand_over(&prelude, &program, repeats).await?;
                if !sure && repeats > 0 && matches!(source, Program::Written(_)) {
                    self.report.warn(&self.name, Caveat::Restarted);
                }
                Ok(format!("“{}”, {bytes} bytes, runs on {}.", self.name, self.place))
            }
            Plan::Streamed(beats) => {
                let endless = self.is_endless();
                let stream = Stream {
                    name: &self.name,
                    round: beats.len(),
                    beats: if endless { Box::new(beats.into_iter().cycle()) } else { Box::new(beats.into_iter()) },
                    endless,
                    stage: if endless { "Streaming for as long as this runs" } else { "Streaming" },
                };
                stream.play(&mut self.session, self.setup, &mut self.report).await?;
                Ok(format!("Streamed “{}” once, {bytes} bytes, to {}.", self.name, self.place))
            }
        }
    }

    /// A program that had to be repeated may have run twice, and have moved what its prelude painted. Then all is
    /// redone. Without a prelude, tells whether it is sure to have started just once.
    async fn hand_over(
        &mut self,
        prelude: &[Vec<Command>],
        program: &[Command],
        repeats: u16,
    ) -> Result<bool, devices::Error> {
        for _ in 0..4 {
            for part in prelude {
                self.session.run(part, 1).await?;
            }
            let sure = self.session.run(program, repeats).await?;
            if sure || prelude.is_empty() {
                return Ok(sure);
            }
        }
        Err(Error::Lossy.into())
    }

    async fn for_ring(&mut self, source: &Program, length: u16) -> Result<String, devices::Error> {
        let content = Content::of(self.setup, source, &self.job.art, length, &mut self.report);
        let content = content.ok_or_else(|| self.problems())?;
        export::note_dimming(self.setup, &self.name, &content.clone().plan(), &mut self.report);
        let found = self.session.colours().await?;
        let still = content.still(&found);
        if still.is_none() {
            self.report.warn(&self.name, Caveat::PlayedHere);
        }
        if self.job.dry_run {
            return Ok(format!("Would show “{}” on {}.", self.name, self.place));
        }
        self.write_settings().await?;
        if let Some(pixels) = still {
            self.session.show(&pixels).await?;
            return Ok(format!("“{}” shows on {}.", self.name, self.place));
        }
        let loops = content.loops();
        let endless = loops && self.is_endless();
        let pictures = content.pictures(found, if endless { usize::MAX } else { 1 });
        let stream = Stream {
            name: &self.name,
            beats: Box::new(pictures.map(|(pixels, time)| Beat { programs: Vec::new(), pixels, time })),
            round: 0,
            endless,
            stage: "Playing from here, as a ring or bar runs no programs",
        };
        stream.play(&mut self.session, self.setup, &mut self.report).await.map_err(|error| {
            error.leaving("A ring or bar runs no programs, so it stands still on its last picture.")
        })?;
        let extent = if loops { "once" } else { "to its end" };
        Ok(format!("Streamed “{}” {extent} to {}.", self.name, self.place))
    }
}
