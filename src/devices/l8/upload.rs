//! Sending to an L8: read what it holds, store what is missing, read that back, tidy up, and show the result.

mod clerk;
mod ledger;
mod plan;
mod probe;
mod run;
mod session;
mod words;

pub(super) use clerk::Clerk;
pub(super) use ledger::Ledger;
pub(super) use plan::Plan;
pub(super) use probe::is_scratch;
pub use session::Session;

use self::plan::Unused;
use self::run::Run;
use self::words::Tally;
use super::export::{self, Manifest};
use super::protocol::{BadText, Query, Reading, Shelf, Slot};
use super::{Holdings, Inventory, Setup};
use crate::devices::{self, Job, Outcome, Severity, count};
use crate::link::Link;

/// How often the same thing is tried when the L8's answers get lost.
const ATTEMPTS: usize = 3;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "the L8 refused to store another {shelf}, so its memory is full: delete something from it, or mirror the project{}",
        words::stuck(*.stuck)
    )]
    Full { shelf: Shelf, stuck: usize },
    #[error(
        "the L8 counts {}, and {unread} could not be read, so nothing is concluded from the rest: restart it and try again",
        count(*.counted, .shelf.label())
    )]
    Incomplete { shelf: Shelf, counted: usize, unread: usize },
    #[error("the L8 cannot read back the {0} that it has just stored as number {1}: its memory may be failing")]
    Unreadable(Shelf, Slot),
    #[error("the L8 refuses to delete its {0} {1}: restart it and try again")]
    Kept(Shelf, Slot),
    #[error("the L8 refused command {0:#04X}")]
    Refused(u8),
    #[error("the L8 has no {0} {1}: list its library to see what it holds")]
    NoSuchItem(Shelf, Slot),
    #[error("the L8 has no app called “{0}”: list its library to see what it holds")]
    NoSuchApp(String),
    #[error("the L8's memory has changed since it was read, so that was left undone: read it again")]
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
    let (mut outcome, mut tally, mut inventory) = (Outcome::default(), Tally::default(), Inventory::default());
    if let Some(ledger) = ledger_if_concerned(&mut session, &manifest, job).await? {
        let mut holdings = Holdings::read_with(&mut session, ledger).await?;
        holdings.claim(&manifest, job.mirror);
        let plan = Plan { manifest: &manifest, holdings: &holdings, mirror: job.mirror };
        if job.dry_run {
            outcome = plan.forecast();
            outcome.warnings.extend(plan.at_risk().into_iter().map(words::at_risk));
        } else {
            (outcome, tally) = carry_out(&mut session, &mut holdings, &manifest, job.mirror).await?;
        }
        inventory = holdings.inventory;
    }
    if !job.dry_run {
        show(&mut session, &manifest, &inventory).await.map_err(|error| words::unshown(error, &outcome.changes))?;
    }
    outcome.warnings.splice(..0, report.of_severity(Severity::Warning).cloned());
    outcome.summary = words::summary(&manifest, &outcome.changes, &tally, &device, job.dry_run);
    Ok(outcome)
}

/// Nothing if the send has no business with the L8's memory, and only shows a picture.
async fn ledger_if_concerned(
    session: &mut Session<'_>,
    manifest: &Manifest,
    job: &Job,
) -> Result<Option<Ledger>, devices::Error> {
    let stores = job.mirror || !manifest.stores_nothing();
    let is_text = job.origins == [Job::TEXT];
    if !stores && !is_text && (manifest.is_excerpt || job.origins.is_empty()) {
        return Ok(None);
    }
    let ledger = Ledger::load(&job.data, session.id().await?, &job.origins)?;
    Ok((stores || ledger.has_sent_apps() || (is_text && ledger.has_sent())).then_some(ledger))
}

async fn carry_out(
    session: &mut Session<'_>,
    holdings: &mut Holdings,
    manifest: &Manifest,
    mirror: bool,
) -> Result<(Outcome, Tally), devices::Error> {
    holdings.ledger.store()?;
    let frames_before = holdings.inventory.count(Shelf::Frames);
    let mut run = Run::new(session, holdings, manifest, mirror);
    let arrivals = [run.plan().arrivals(), run.plan().returns()].concat();
    let (at_risk, unused) = (run.plan().at_risk(), run.plan().unused(Unused::ForGood).len());
    if let Err(error) = run.complete().await {
        let account = words::account(&arrivals, run.plan(), &run.progress.removed, &error);
        return Err(error.leaving(account));
    }

    let (mut warnings, untouched) = (run.plan().namesakes(), run.plan().extras().len());
    let run::Progress { stored, removed } = run.progress;
    let given_up = at_risk.into_iter().filter(|name| removed.iter().any(|change| change.name == *name));
    warnings.extend(given_up.map(words::given_up));
    let frames_stored = stored.iter().filter(|&&shelf| shelf == Shelf::Frames).count();
    let freed = (frames_before + frames_stored).saturating_sub(holdings.inventory.count(Shelf::Frames));
    let mut changes = plan::with_removals(arrivals, removed.into_iter());
    changes.extend(plan::frames_removal(freed.min(unused)));

    if mirror {
        holdings.ledger.own_all(&holdings.inventory);
    }
    holdings.ledger.settle(&holdings.inventory);
    holdings.ledger.store()?;
    Ok((Outcome { changes, untouched, warnings, ..Outcome::default() }, Tally { stored, freed }))
}

async fn show(session: &mut Session<'_>, manifest: &Manifest, inventory: &Inventory) -> Result<(), devices::Error> {
    let slot_of =
        |film: &_| inventory.animations().find(|(_, steps)| inventory.film(steps) == *film).map(|(slot, _)| slot);
    let Some(finale) = manifest.finale(slot_of) else { return Ok(()) };
    session.display(&finale).await?;
    // Playing is not acknowledged, so only a look at the screen tells whether the request got through.
    if let Some(film) = manifest.show.as_ref().and_then(|piece| piece.work.film())
        && let Some(Reading::Screen(screen)) = session.query(Query::Screen).await?
        && !film.frames().any(|frame| *frame == screen)
    {
        session.command(&finale).await?;
    }
    Ok(())
}
