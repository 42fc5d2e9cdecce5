//! Sending to an L8: read what it holds, store what is missing, read that back, tidy up, and show the result.

mod ledger;
mod plan;
mod session;

use std::collections::BTreeSet;

pub use ledger::Ledger;
pub use plan::Plan;
pub use session::Session;

use super::export::{self, Manifest, Work};
use super::protocol::{BadText, Item, Query, Reading, Request, Response, Shelf, Slot};
use super::{Inventory, Setup};
use crate::devices::{self, Action, Change, Job, Outcome, Severity, count};
use crate::link::Link;

/// How often the same thing is tried when the L8's answers get lost.
const ATTEMPTS: usize = 3;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "the L8 refused to store another {0}, so its memory is full: delete something from it, or mirror the project"
    )]
    Full(Shelf),
    #[error("the L8 refused command {0:#04X}")]
    Refused(u8),
    #[error("the L8 has no {0} {1}: list its library to see what it holds")]
    NoSuchItem(Shelf, Slot),
    #[error("the L8 has no app called “{0}”: list its library to see what it holds")]
    NoSuchApp(String),
    #[error("the L8's memory has changed since it was read, so nothing was deleted: read it again")]
    Changed,
    #[error("the L8 does not tell its {0}")]
    Untold(Query),
    #[error("a stored {0} reads back differently from what was sent: the L8's memory may be failing")]
    Corrupted(Shelf),
    #[error("the L8's answers keep getting lost: check the cable or move it closer")]
    Unreliable,
    #[error(transparent)]
    Text(#[from] BadText),
}

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, devices::Error> {
    let (manifest, report) = export::manifest(setup, &job.art);
    report.verdict()?;
    let device = link.name().to_owned();
    let mut session = Session::greet(link).await?;
    let mut outcome =
        Outcome { warnings: report.of_severity(Severity::Warning).cloned().collect(), ..Outcome::default() };

    let (mut inventory, mut stored) = (Inventory::default(), Vec::new());
    if job.mirror || !manifest.stores_nothing() {
        let mut ledger = Ledger::load(&job.data, session.id().await?, &job.origins)?;
        inventory = session.inventory().await?;
        ledger.claim(&manifest);
        let plan = Plan { manifest: &manifest, ledger: &ledger, mirror: job.mirror };
        (outcome.changes, outcome.untouched) = (plan.changes(&inventory), plan.untouched(&inventory));
        if !job.dry_run {
            // Written first, so that the next send knows what an interrupted one left behind.
            ledger.store()?;
            if let Err(error) = carry_out(&plan, &mut session, &mut inventory, &mut stored).await {
                return Err(error.leaving(account(&outcome.changes, &plan.missing(&inventory))));
            }
            ledger.settle(&manifest, &inventory);
            ledger.store()?;
        }
    }
    if !job.dry_run {
        let slot_of =
            |film: &_| inventory.animations().find(|(_, steps)| inventory.film(steps) == *film).map(|(slot, _)| slot);
        if let Some(finale) = manifest.finale(slot_of) {
            session.display(&finale).await?;
            // Playing is not acknowledged, so only a look at the screen tells whether the request got through.
            if let Some(film) = manifest.show.as_ref().and_then(|piece| piece.work.film())
                && let Some(Reading::Screen(screen)) = session.query(Query::Screen).await?
                && !film.0.iter().any(|(frame, _)| *frame == screen)
            {
                session.command(&finale).await?;
            }
        }
    }
    outcome.summary = summary(&manifest, &outcome.changes, &stored, &device, job.dry_run);
    Ok(outcome)
}

async fn carry_out(
    plan: &Plan<'_>,
    session: &mut Session<'_>,
    inventory: &mut Inventory,
    stored: &mut Vec<Shelf>,
) -> Result<(), devices::Error> {
    let mut tried: Vec<Vec<Request>> = Vec::new();
    let mut accepted_apps = Vec::new();
    loop {
        let batch = plan.next(inventory);
        if batch.is_empty() {
            return Ok(());
        } else if tried.iter().filter(|earlier| **earlier == batch).count() == ATTEMPTS {
            return Err(Error::Unreliable.into());
        }
        let mut unknown = BTreeSet::new();
        let mut outcome = Ok(());
        for (done, request) in batch.iter().enumerate() {
            let (stage, shelf) = match request {
                Request::Store(item) => ("Storing", item.shelf()),
                Request::Delete(shelf, _) => ("Removing", *shelf),
                _ => ("Switching", Shelf::Apps),
            };
            session.report(format!("{stage} {}", count(batch.len(), &shelf.to_string())), done, batch.len());
            // The L8 gives no slot for an app, so one that it accepted and is still wanted did not read back right.
            if accepted_apps.contains(request) {
                return Err(Error::Corrupted(shelf).into());
            }
            let answer = session.attempt(request).await?;
            match (request, &answer) {
                (Request::Store(item), Some(Response::Stored(_, slot))) => {
                    if session.read(shelf, *slot).await?.as_ref() != Some(item) {
                        session.attempt(&Request::Delete(shelf, *slot)).await?;
                        return Err(Error::Corrupted(shelf).into());
                    }
                    inventory.0.insert((shelf, *slot), item.clone());
                    stored.push(shelf);
                    continue;
                }
                (Request::Store(_), Some(Response::Error(_))) => outcome = Err(Error::Full(shelf)),
                (_, Some(Response::Error(command))) => outcome = Err(Error::Refused(*command)),
                (Request::Store(Item::App(_)), Some(_)) => {
                    accepted_apps.push(request.clone());
                    stored.push(shelf);
                }
                _ => {}
            }
            unknown.insert(shelf);
            // After a lost answer, only a look tells whether it was done.
            if answer.is_none() || outcome.is_err() {
                break;
            }
        }
        for shelf in unknown {
            session.list(shelf, inventory).await?;
            if shelf == Shelf::Frames {
                session.list(Shelf::Animations, inventory).await?;
            }
        }
        outcome?;
        tried.push(batch);
    }
}

/// What an interrupted send did and did not store.
fn account(changes: &[Change], missing: &[String]) -> String {
    let wanted = changes.iter().filter(|change| matches!(change.action, Action::Add | Action::Replace));
    let (left, done): (Vec<_>, Vec<_>) = wanted.partition(|change| missing.contains(&change.name));
    let list = |changes: Vec<&Change>| match changes.as_slice() {
        [] => "nothing".to_owned(),
        _ => changes.iter().map(|change| format!("“{}”", change.name)).collect::<Vec<_>>().join(", "),
    };
    format!("Stored: {}. Not stored: {}. The next send completes the job.", list(done), list(left))
}

fn summary(manifest: &Manifest, changes: &[Change], stored: &[Shelf], device: &str, dry_run: bool) -> String {
    let pending = changes.iter().filter(|change| change.action != Action::Keep).count();
    let shelves = [Shelf::L8ies, Shelf::Frames, Shelf::Animations, Shelf::Apps];
    let tally = shelves.map(|shelf| (stored.iter().filter(|&&other| other == shelf).count(), shelf));
    let tally: Vec<String> =
        tally.iter().filter(|(n, _)| *n > 0).map(|(n, shelf)| count(*n, &shelf.to_string())).collect();
    let memory = match pending {
        _ if changes.is_empty() && tally.is_empty() => None,
        0 if tally.is_empty() => Some(format!("Everything is already on {device}.")),
        _ if dry_run => Some(format!("Would make {} on {device}.", count(pending, "change"))),
        _ if tally.is_empty() => Some(format!("Made {} on {device}.", count(pending, "change"))),
        _ => Some(format!("Stored {} on {device}.", tally.join(", "))),
    };
    let screen = manifest.show.as_ref().map(|piece| {
        let verb = match (&piece.work, dry_run) {
            (Work::L8y(_), false) => "Showing",
            (Work::L8y(_), true) => "Would show",
            (Work::Animation(_), false) => "Playing",
            (Work::Animation(_), true) => "Would play",
        };
        let place = if memory.is_some() { String::new() } else { format!(" on {device}") };
        format!("{verb} “{}”{place}.", piece.name)
    });
    let sentences: Vec<String> = memory.into_iter().chain(screen).collect();
    if sentences.is_empty() { format!("There was nothing to send to {device}.") } else { sentences.join(" ") }
}
