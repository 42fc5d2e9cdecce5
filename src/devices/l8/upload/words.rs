//! What a send says of itself.

use super::{Error as L8Error, Plan};
use crate::devices::l8::export::{Manifest, Work};
use crate::devices::l8::protocol::Shelf;
use crate::devices::{Action, Change, Error, Fault, Named, Problem, Severity, count};

/// What a send has written and freed.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub stored: Vec<Shelf>,
    pub freed: usize,
}

pub(super) fn at_risk(item: String) -> Problem {
    let message = "it has left its project, and is deleted from the L8 if this send runs out of room".to_owned();
    Problem { severity: Severity::Warning, item, message }
}

pub(super) fn given_up(item: String) -> Problem {
    let message = "it had left its project, and was deleted from the L8 to make room".to_owned();
    Problem { severity: Severity::Warning, item, message }
}

/// What is added to a full memory's error.
pub(super) fn stuck(frames: usize) -> String {
    match frames {
        0 => String::new(),
        _ => format!(
            ". {} cannot be freed without harm to another program's animation: a mirror of a pulled copy frees them",
            count(frames, "unused frame")
        ),
    }
}

fn names<'a>(changes: impl IntoIterator<Item = &'a Change>) -> String {
    let names: Vec<String> = changes.into_iter().map(|change| format!("“{}”", change.name)).collect();
    if names.is_empty() { "nothing".to_owned() } else { names.join(", ") }
}

/// What a send that failed has done, and what it has left undone. `planned` are its arrivals at the start.
pub(super) fn account(planned: &[Change], now: Plan, removed: &[Change], cause: &Error) -> String {
    let left: Vec<Change> = now.arrivals().into_iter().filter(|change| change.action == Action::Add).collect();
    let arrived = |(was, is): &(&Change, Change)| was.action == Action::Add && is.action != Action::Add;
    let stored = planned.iter().zip(now.arrivals()).filter(arrived).map(|(was, _)| was);
    let mut account = format!("Stored: {}. Not stored: {}.", names(stored), names(&left));
    if !removed.is_empty() {
        account += &format!(" Deleted, as old or unwanted: {}.", names(removed));
    }
    if !now.returns().is_empty() {
        account += &format!(" Off the L8 until the next send puts it back: {}.", names(&now.returns()));
    }
    // Only a cut is known to pass, and the L8 does not tell how much room it has.
    if cause.link().is_some() || matches!(cause, Error::Fault(Fault::L8(L8Error::Unreliable))) {
        account +=
            if left.is_empty() { " The next send completes the job." } else { " The next send goes on from there." };
    }
    account
}

/// For a send that has failed only in showing its result.
pub(super) fn unshown(error: Error, changes: &[Change]) -> Error {
    let made: Vec<String> = changes.iter().filter(|it| it.action != Action::Keep).map(Change::to_string).collect();
    if made.is_empty() { error } else { error.leaving(format!("All but showing it was done: {}.", made.join(", "))) }
}

pub(super) fn summary(manifest: &Manifest, changes: &[Change], tally: &Tally, device: &str, dry_run: bool) -> String {
    let pending = changes.iter().filter(|change| change.action != Action::Keep).count();
    let on = |shelf: &Shelf| (tally.stored.iter().filter(|&other| other == shelf).count(), shelf.label());
    let stored: Vec<String> = Shelf::ALL.iter().map(on).filter(|(n, _)| *n > 0).map(|(n, it)| count(n, it)).collect();
    let memory = match pending {
        _ if !stored.is_empty() => Some(format!("Stored {} on {device}.", stored.join(", "))),
        _ if changes.is_empty() => None,
        0 => Some(format!("Everything is already on {device}.")),
        _ if dry_run => Some(format!("Would make {} on {device}.", count(pending, "change"))),
        _ => Some(format!("Made {} on {device}.", count(pending, "change"))),
    };
    let gone =
        Vec::from_iter(changes.iter().filter(|it| it.action == Action::Remove && it.kind == Shelf::Apps.label()));
    let gone = (!dry_run && !gone.is_empty()).then(|| format!("Deleted {}.", names(gone)));
    let freed = (tally.freed > 0).then(|| format!("Freed {}.", count(tally.freed, "frame")));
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
    let sentences: Vec<String> = memory.into_iter().chain(gone).chain(freed).chain(screen).collect();
    if sentences.is_empty() { format!("There was nothing to send to {device}.") } else { sentences.join(" ") }
}
