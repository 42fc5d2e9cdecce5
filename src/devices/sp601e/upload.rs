//! Talking to a controller. It acknowledges nothing, so what it is told is checked against its status.

use std::time::Duration;

use tokio::time::Instant;

use super::protocol::{Channels, Garbled, Request, Setting, Status};
use super::{Lights, Setup, export};
use crate::devices::{self, Action, Change, Job, Outcome, count};
use crate::link::Link;

const PATIENCE: Duration = Duration::from_millis(1500);
const TRIES: usize = 3;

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
        let mut unmet: Vec<&Request> = requests.iter().collect();
        for _ in 0..TRIES {
            for request in &unmet {
                self.link.write(&request.bytes()).await?;
            }
            self.status = read(self.link).await?;
            unmet.retain(|request| self.belies(request).is_some());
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
            Request::AutoCycle(on) => (self.status.auto_cycle != on).then_some(Error::CycleNotTaken),
            _ => None,
        }
    }

    /// Sends only what differs.
    pub async fn show(&mut self, lights: &Lights) -> Result<(), devices::Error> {
        self.perform(&export::changes(Some(&self.status.lights), lights)).await
    }

    async fn write(&mut self, setup: &Setup, before: &Status) -> Result<(), devices::Error> {
        let pause = before.auto_cycle.then_some(Request::AutoCycle(false));
        self.perform(&pause.into_iter().chain(export::orders(setup)).collect::<Vec<_>>()).await?;
        for (done, (scene, lights)) in setup.scenes.iter().enumerate() {
            self.link.watch.report(format!("Storing “{scene}”"), done, setup.scenes.len());
            self.show(lights).await?;
            self.link.write(&Request::Store(*scene).bytes()).await?;
        }
        self.show(setup.lights.as_ref().unwrap_or(&before.lights)).await?;
        self.perform(&[Request::AutoCycle(setup.auto_cycle.unwrap_or(before.auto_cycle))]).await
    }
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
            let restoring =
                [export::changes(None, &before.lights), vec![Request::AutoCycle(before.auto_cycle)]].concat();
            session.perform(&restoring).await?;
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
        format!("Stored {stored} and {lights} on {device}, checked against its status.")
    };
    Ok(Outcome { summary, changes: scenes.chain(channels).collect(), ..Outcome::default() })
}
