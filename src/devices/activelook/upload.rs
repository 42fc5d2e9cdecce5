//! Sending a configuration: check battery and room, write what differs, check it, and write the version last.

mod error;
mod exchange;
mod session;

use std::collections::{BTreeMap, BTreeSet};

use crc::{CRC_64_XZ, Crc};
use serde::{Deserialize, Serialize};

pub use error::Error;
pub use session::Session;

use self::exchange::Receipts;
use super::emulator::{LOWEST_BATTERY, MAX_CONFIGURATIONS};
use super::export::{self, Manifest, Piece};
use super::protocol::{Complaint, Configuration, Feature, Firmware, Id, Key, Request, Shelf};
use super::{MODEL, Setup};
use crate::devices::{self, Action, Change, Job, Named, Outcome, Severity, count};
use crate::link::{self, Link};

/// What this computer last sent whole to one configuration of one pair of glasses.
#[derive(Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
struct Ledger {
    /// How they listed it afterwards: its version, size and rank of writing. Nothing while a send is under way.
    listed: Option<(u32, u32, u8)>,
    items: BTreeMap<Key, u64>,
}

fn listing(configuration: &Configuration) -> (u32, u32, u8) {
    (configuration.version, configuration.bytes, configuration.written)
}

fn fingerprint(piece: &Piece) -> u64 {
    static HASH: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);
    HASH.checksum(
        &Request::Save(piece.key.1, piece.item.clone()).packets(Firmware::Four).flatten().collect::<Vec<u8>>(),
    )
}

struct Plan<'a> {
    deletions: Vec<Request>,
    pieces: Vec<&'a Piece>,
    changes: Vec<Change>,
    whole: bool,
}

/// With `trusted`, only what differs from the ledger.
fn plan<'a>(manifest: &'a Manifest, prints: &BTreeMap<Key, u64>, ledger: &Ledger, trusted: bool) -> Plan<'a> {
    let action = |piece: &Piece| match ledger.items.get(&piece.key).filter(|_| trusted) {
        Some(print) if *print == prints[&piece.key] => Action::Keep,
        Some(_) => Action::Replace,
        None => Action::Add,
    };
    let stale = || ledger.items.keys().filter(|key| !prints.contains_key(key));
    let deletions = match manifest.firmware {
        Firmware::Four if trusted => stale().map(|key| Request::Delete(key.0, key.1)).collect(),
        Firmware::Four => Shelf::ALL.iter().map(|&shelf| Request::Delete(shelf, Id::EVERY)).collect(),
        // It can neither list nor delete all of a kind but images, and cannot delete a gauge.
        Firmware::Three => stale()
            .filter(|key| matches!(key.0, Shelf::Font | Shelf::Layout | Shelf::Page))
            .map(|key| Request::Delete(key.0, key.1))
            .chain([Request::Delete(Shelf::Image, Id(0))])
            .collect(),
    };
    let change = |action, key: Key, name| Change { action, kind: key.0.label(), name };
    let removals = stale().filter(|_| trusted).map(|&key| change(Action::Remove, key, key.to_string()));
    let changes = manifest
        .pieces
        .iter()
        .map(|piece| change(action(piece), piece.key, piece.name.clone()))
        .chain(removals)
        .collect();
    Plan {
        deletions,
        pieces: manifest.pieces.iter().filter(|piece| action(piece) != Action::Keep).collect(),
        changes,
        whole: !trusted,
    }
}

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, devices::Error> {
    let mut session = Session::greet(link).await?;
    let (manifest, mut report) = export::manifest_for(session.revision(), setup, &job.art);
    export::refuse_system(setup, session.revision(), &mut report);
    report.verdict()?;
    if session.exchange.receipts == Receipts::Missing {
        report.warn(MODEL.product, "they acknowledge nothing on this port, so a refused command may have gone unseen");
    }
    let named = manifest.firmware == Firmware::Four;
    let name = if named { setup.configuration.clone() } else { setup.number.to_string() };
    let file = format!("activelook/{}-{}.ron", session.version.serial_number(), link::hex(name.as_bytes()));
    // A ledger that cannot be read is no more than a doubt.
    let (ledger, others) = (
        job.data.load::<Ledger>(&file).unwrap_or_default(),
        if named { session.configurations().await? } else { Vec::new() },
    );
    let own = find(&manifest, &others);
    let prints: BTreeMap<Key, u64> = manifest.pieces.iter().map(|piece| (piece.key, fingerprint(piece))).collect();
    let plan =
        plan(&manifest, &prints, &ledger, !job.full && own.is_some_and(|own| Some(listing(own)) == ledger.listed));
    let idle =
        plan.pieces.is_empty() && plan.deletions.is_empty() && own.is_some_and(|own| own.version == setup.version);
    if !idle {
        check_room(&mut session, &manifest, &others).await?;
    }

    let mut bytes = 0;
    if !job.dry_run && !idle {
        job.data
            .store(&file, &Ledger { listed: None, items: ledger.items.into_iter().chain(prints.clone()).collect() })?;
        open(&mut session, &manifest, &name).await?;
        let unfinished = |error: devices::Error| {
            error.leaving(format!("The configuration “{name}” is not whole. The next send repairs it."))
        };
        bytes = write(&mut session, &manifest, &plan).await.map_err(unfinished)?;
        let sealed = seal(&mut session, &manifest, setup.version).await.map_err(unfinished)?;
        job.data.store(&file, &Ledger { listed: sealed.as_ref().map(listing), items: prints })?;
    }
    if !job.dry_run {
        let shown = session.perform(&[&[manifest.select()], manifest.showing.as_slice()].concat()).await;
        shown.map_err(|error| {
            error.leaving(format!("The configuration “{name}” is stored whole, but may not be shown."))
        })?;
    }
    let (items, device) =
        (count(plan.pieces.len(), if plan.whole { "item" } else { "changed item" }), session.exchange.link.name());
    let summary = match (idle, job.dry_run) {
        (true, _) => format!("Everything of “{name}” is already on {device}."),
        (_, true) => format!("Would send {items} to “{name}” on {device}."),
        (_, false) => format!("Sent {items}, {bytes} bytes, to “{name}” on {device}, firmware {}.", session.version),
    };
    Ok(Outcome {
        summary,
        changes: plan.changes,
        untouched: 0,
        warnings: report.of_severity(Severity::Warning).cloned().collect(),
    })
}

fn find<'a>(manifest: &Manifest, all: &'a [Configuration]) -> Option<&'a Configuration> {
    all.iter().find(|other| Some(&other.name) == manifest.name())
}

/// The glasses have no error for a wrong password. It is what is left when a refusal lasts, and has no other cause.
async fn open(session: &mut Session<'_>, manifest: &Manifest, name: &str) -> Result<(), devices::Error> {
    if try_to_open(session, manifest).await?.is_none() {
        return Ok(());
    }
    let Some(complaint) = try_to_open(session, manifest).await? else { return Ok(()) };
    let all = session.configurations().await?;
    check_room(session, manifest, &all).await?;
    Err(if find(manifest, &all).is_some() { Error::Password(name.to_owned()) } else { complaint.into() }.into())
}

/// Gives a refusal that does not tell its cause, and fails with any other.
async fn try_to_open(session: &mut Session<'_>, manifest: &Manifest) -> Result<Option<Complaint>, devices::Error> {
    let named = manifest.firmware == Firmware::Four;
    match session.perform(&[manifest.open(0)]).await {
        Err(devices::Error::Fault(devices::Fault::ActiveLook(Error::Complaint(complaint))))
            if named && complaint.could_be_password() =>
        {
            Ok(Some(complaint))
        }
        // Only their list can tell that they have refused.
        Ok(()) if named && !session.revision().has(Feature::ErrorReports) => {
            let all = session.configurations().await?;
            Ok(find(manifest, &all).is_none_or(|own| own.version != 0).then_some(Complaint::NOT_OPENED))
        }
        opened => opened.map(|()| None),
    }
}

async fn check_room(
    session: &mut Session<'_>,
    manifest: &Manifest,
    all: &[Configuration],
) -> Result<(), devices::Error> {
    let own = find(manifest, all);
    match (session.battery().await?, own) {
        (percent @ ..=LOWEST_BATTERY, _) => return Err(Error::Battery(percent).into()),
        (_, Some(own)) if own.system => return Err(Error::System(own.name.to_string()).into()),
        (_, None) if all.len() >= MAX_CONFIGURATIONS => return Err(Error::TooMany.into()),
        _ if manifest.firmware == Firmware::Three => return Ok(()),
        _ => {}
    }
    let (total, free) = session.room().await?;
    let needed = manifest.pieces.iter().map(|piece| piece.item.stored_bytes()).sum::<usize>() + total as usize / 10;
    match needed.saturating_sub(free as usize + own.map_or(0, |own| own.bytes as usize)) {
        0 => Ok(()),
        short => Err(Error::Full(short).into()),
    }
}

/// Tells how many bytes that took.
async fn write(session: &mut Session<'_>, manifest: &Manifest, plan: &Plan<'_>) -> Result<usize, devices::Error> {
    session.perform(&plan.deletions).await?;
    let frames: Vec<_> = plan
        .pieces
        .iter()
        .map(|piece| (piece, Request::Save(piece.key.1, piece.item.clone()).frames(session.revision())))
        .collect();
    let (all, mut done, mut bytes) = (frames.iter().map(|(_, frames)| frames.len()).sum(), 0, 0);
    for (piece, frames) in frames {
        // Over Bluetooth, a complaint may be of an earlier item.
        let in_step = !session.exchange.link.has_side_channel();
        let stopped = |error: devices::Error| {
            if in_step {
                error.leaving(format!("The send stopped at the {} “{}”.", piece.key.0, piece.name))
            } else {
                error
            }
        };
        for frame in frames {
            session.exchange.link.watch.report(format!("Sending “{}”", piece.name), done, all);
            session.exchange.tell(&frame).await.map_err(stopped)?;
            (done, bytes) = (done + 1, bytes + frame.bytes().len());
        }
        // Over a cable nothing says stop, so the glasses are let catch up after each item.
        if in_step {
            session.perform(&[]).await.map_err(stopped)?;
        }
    }
    let listable = |shelf: &&Shelf| {
        manifest.count(**shelf) > 0
            && (manifest.firmware == Firmware::Four || matches!(shelf, Shelf::Image | Shelf::Font))
    };
    for &shelf in Shelf::ALL.iter().filter(listable) {
        let held: BTreeSet<Id> = session.list(shelf).await?.into_iter().map(|(id, ..)| id).collect();
        if let Some(lost) = manifest.pieces.iter().find(|piece| piece.key.0 == shelf && !held.contains(&piece.key.1)) {
            return Err(Error::Lost(lost.key).into());
        }
    }
    session.perform(&[]).await.map(|()| bytes)
}

/// Writes the version, and tells how 4.x then lists the configuration.
async fn seal(
    session: &mut Session<'_>,
    manifest: &Manifest,
    version: u32,
) -> Result<Option<Configuration>, devices::Error> {
    session.perform(&[manifest.open(version)]).await?;
    if manifest.firmware == Firmware::Three {
        return Ok(None);
    }
    match find(manifest, &session.configurations().await?) {
        Some(own) if own.version == version => Ok(Some(own.clone())),
        _ => Err(Error::Unsealed.into()),
    }
}
