//! Talking to a controller. It acknowledges nothing, so what it is told is checked against its status.

use std::time::Duration;

use tokio::time::Instant;

use super::protocol::{Channels, Garbled, Request, STORING, Setting, Status};
use super::{Lights, MODEL, Setup, export};
use crate::devices::{self, Action, Change, Job, Outcome, Report, count};
use crate::link::Link;

const PATIENCE: Duration = Duration::from_millis(1500);
const TRIES: usize = 3;
/// On top of the time that storing a scene is known to need.
const MARGIN: Duration = Duration::from_millis(50);

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the controller's status is garbled: {0}. Move closer, and check that it is an SP601E")]
    Garbled(Garbled),
    #[error("the controller has not taken the {} of channel {}", .1.name(), .0)]
    NotTaken(Channels, Setting),
    #[error("the controller has not taken the auto-cycle")]
    CycleNotTaken,
}

pub struct Session<'a> {
    link: &'a mut Link,
    /// As it was last read.
    pub status: Status,
}

async fn read(link: &mut Link) -> Result<Status, devices::Error> {
    let mut flaw = None;
    for _ in 0..TRIES {
        // The rest of an earlier answer is no part of the next.
        let quiet = if flaw.is_some() { PATIENCE / 10 } else { Duration::ZERO };
        let (deadline, mut received) = (Instant::now() + PATIENCE, Vec::new());
        while Instant::now() < deadline
            && (flaw.is_some() || link.has_news())
            && link.read(Instant::now() + quiet).await?.is_some()
        {}
        link.write(&Request::Status.bytes()).await?;
        let deadline = Instant::now() + PATIENCE;
        while let Some(bytes) = link.read(deadline).await?.filter(|_| Instant::now() <= deadline) {
            received.extend(bytes);
            match Status::assemble(&received) {
                Ok(Some(status)) => return Ok(status),
                Ok(None) => flaw = Some(Garbled::Short),
                Err(garbled) => {
                    flaw = Some(garbled);
                    break;
                }
            }
        }
    }
    Err(flaw.map_or_else(|| link.silent().into(), |flaw| Error::Garbled(flaw).into()))
}

impl<'a> Session<'a> {
    pub async fn greet(link: &'a mut Link) -> Result<Self, devices::Error> {
        link.watch.report(format!("Reading {}", link.name()), 0, 0);
        Ok(Self { status: read(link).await?, link })
    }

    /// Sends requests, and once more those that the status then belies.
    pub async fn perform(&mut self, requests: &[Request]) -> Result<(), devices::Error> {
        self.bring_about(requests, requests).await
    }

    /// The pause is kept even if the user cancels, since putting the lights back follows.
    async fn give(&mut self, request: &Request) -> Result<(), devices::Error> {
        self.link.write(&request.bytes()).await?;
        if matches!(request, Request::Store(_)) {
            tokio::time::sleep(STORING + MARGIN).await;
        }
        Ok(())
    }

    /// Sends `first`, and then whichever of `wanted` the status belies.
    async fn bring_about(&mut self, first: &[Request], wanted: &[Request]) -> Result<(), devices::Error> {
        let mut unmet: Vec<&Request> = first.iter().collect();
        for _ in 0..TRIES {
            for request in &unmet {
                self.give(request).await?;
            }
            self.status = read(self.link).await?;
            unmet = wanted.iter().filter(|request| self.belies(request).is_some()).collect();
            if unmet.is_empty() {
                break;
            }
        }
        unmet.first().and_then(|request| self.belies(request)).map_or(Ok(()), |error| Err(error.into()))
    }

    /// A setting that makes no difference to the effect is not insisted on.
    fn belies(&self, request: &Request) -> Option<Error> {
        let holds = |index: usize, setting| {
            let channel = self.status.lights[index];
            setting == Setting::Order(self.status.orders[index])
                || channel.settings().contains(&setting)
                || !channel.heeds(setting)
        };
        match *request {
            Request::Set(channels, setting) => channels
                .indices()
                .find(|&index| !holds(index, setting))
                .map(|index| Error::NotTaken(Channels::EACH[index], setting)),
            Request::AutoCycle(on) => (self.status.auto_cycle == Some(!on)).then_some(Error::CycleNotTaken),
            _ => None,
        }
    }

    /// What a request is about, if the status cannot tell whether it was carried out.
    pub fn cannot_tell(&self, request: &Request) -> Option<&'static str> {
        match request {
            Request::Store(_) => Some("a stored scene"),
            Request::Rename(_) => Some("the name"),
            Request::AutoCycle(_) if self.status.auto_cycle.is_none() => Some("an early controller's auto-cycle"),
            _ => None,
        }
    }

    /// Sends only what differs, and reads all of it back.
    pub async fn show(&mut self, lights: &Lights) -> Result<(), devices::Error> {
        self.bring_about(&export::changes(Some(&self.status.lights), lights), &export::changes(None, lights)).await
    }

    async fn write(&mut self, setup: &Setup, before: &Status) -> Result<(), devices::Error> {
        // An auto-cycle that is neither told nor set could not be put back, and so is not paused.
        let cycle = setup.auto_cycle.or(before.auto_cycle);
        let pause = (cycle.is_some() && before.auto_cycle != Some(false)).then_some(Request::AutoCycle(false));
        self.perform(&pause.into_iter().chain(export::orders(setup)).collect::<Vec<_>>()).await?;
        for (done, (scene, lights)) in setup.scenes.iter().enumerate() {
            self.link.watch.report(format!("Storing “{scene}”"), done, setup.scenes.len());
            self.show(lights).await?;
            self.give(&Request::Store(*scene)).await?;
        }
        self.show(setup.lights.as_ref().unwrap_or(&before.lights)).await?;
        self.perform(cycle.map(Request::AutoCycle).as_slice()).await
    }
}

/// What a send has seen in the status, and what no status tells.
fn evidence(setup: &Setup, status: &Status) -> String {
    let scenes = !setup.scenes.is_empty();
    let cycle = setup.auto_cycle.is_some();
    let read = [
        (scenes, "each scene as it played"),
        (true, "the lights"),
        (setup.orders != [None; 2], "the colour order"),
        (cycle && status.auto_cycle.is_some(), "the auto-cycle"),
    ];
    let unread = [(scenes, "the stored scenes"), (cycle && status.auto_cycle.is_none(), "the auto-cycle")];
    let sentence = |opening: &str, parts: &[(bool, &str)]| {
        let parts: Vec<&str> = parts.iter().filter(|(applies, _)| *applies).map(|(_, part)| *part).collect();
        match parts.as_slice() {
            [] => String::new(),
            [only] => format!(" {opening}: {only}."),
            [most @ .., last] => format!(" {opening}: {} and {last}.", most.join(", ")),
        }
    };
    sentence("Read back", &read) + &sentence("Cannot be read back", &unread)
}

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, devices::Error> {
    let device = link.name().to_owned();
    let mut session = Session::greet(link).await?;
    let before = session.status.clone();
    if !job.dry_run
        && let Err(error) = session.write(setup, &before).await
    {
        if error.is_cancelled() {
            session.link.watch = Default::default();
            let mut restoring = export::changes(None, &before.lights);
            restoring.extend(before.auto_cycle.map(Request::AutoCycle));
            session.perform(&restoring).await?;
            if before.auto_cycle.is_none() && setup.auto_cycle.is_some() {
                return Err(error.leaving("The auto-cycle may be off: this controller does not tell how it was."));
            }
            return Err(error);
        }
        return Err(
            error.leaving("The lights may show another scene, and not all may be stored. The next send completes it.")
        );
    }
    let scenes =
        setup.scenes.keys().map(|scene| Change { action: Action::Replace, kind: "scene", name: scene.to_string() });
    let channels =
        setup.lights.iter().flatten().zip(before.lights).zip(Channels::EACH).map(|((wanted, was), channel)| Change {
            action: if *wanted == was { Action::Keep } else { Action::Replace },
            kind: "channel",
            name: channel.to_string(),
        });
    let (stored, lights) = (
        count(setup.scenes.len(), "scene"),
        if setup.lights.is_some() { "set the lights" } else { "left the lights as they were" },
    );
    let summary = if job.dry_run {
        format!("Would store {stored} on {device}.")
    } else {
        format!("Sent {stored} to store and {lights} on {device}.{}", evidence(setup, &before))
    };
    let mut report = Report::default();
    if before.auto_cycle.or(setup.auto_cycle).is_none() && !setup.scenes.is_empty() {
        report.warn(
            MODEL.name,
            "this early controller does not tell whether its auto-cycle is on, so that is left alone. If it is on, it may change a scene as that is stored: turn it off, and store again",
        );
    }
    Ok(Outcome { summary, changes: scenes.chain(channels).collect(), warnings: report.problems, ..Outcome::default() })
}
