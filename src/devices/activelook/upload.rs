//! Sending a configuration: check battery and room, write what differs, check it, and write the version last.

mod session;

use std::collections::{BTreeMap, BTreeSet};

use crc::{CRC_64_XZ, Crc};
use serde::{Deserialize, Serialize};

pub use session::Session;

use super::Setup;
use super::emulator::{LOWEST_BATTERY, MAX_CONFIGURATIONS};
use super::export::{self, Manifest, Piece};
use super::protocol::{Configuration, Control, Firmware, Id, Key, Request, Shelf};
use crate::devices::{self, Action, Change, Job, Named, Outcome, Severity, count};
use crate::link::{self, Link};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the glasses' battery is at {0} %, and they store nothing at {LOWEST_BATTERY} % or less: charge them")]
    Battery(u8),
    #[error(
        "the glasses would need {0} more bytes to keep a tenth of their memory free: delete a configuration from them"
    )]
    Full(usize),
    #[error("the glasses hold {MAX_CONFIGURATIONS} configurations, which is the most: delete one from them")]
    TooMany,
    #[error(
        "the glasses will not open the configuration “{0}”: its password is another than the project's. Correct that, or choose another name"
    )]
    Password(String),
    #[error("“{0}” is the glasses' own configuration, and stays as it is")]
    System(String),
    #[error("the glasses have no configuration called “{0}”")]
    NoSuchConfiguration(String),
    #[error("the selected configuration has no {0}")]
    NoSuchItem(Key),
    #[error("firmware 3.6.3 cannot {0}")]
    TooOld(&'static str),
    #[error("the glasses report that {0}")]
    Complaint(Control),
    #[error("the glasses report {} in command {command:02X} (error {error}.{detail})", match error { 2 => "that no configuration is open", 3 => "a fault of their memory, which may be full,", 4 => "something that they cannot decode", _ => "an error" })]
    Reported { command: u8, error: u8, detail: u8 },
    #[error("the glasses asked for a pause and have not ended it in {0} s: switch them off and on")]
    Stuck(u64),
    #[error("the glasses' answer to command {0:02X} makes no sense")]
    Garbled(u8),
    #[error("{0} did not reach the glasses")]
    Lost(Key),
}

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
    let (manifest, report) = export::manifest(&Setup { firmware: session.firmware(), ..setup.clone() }, &job.art);
    report.verdict()?;
    let named = manifest.firmware == Firmware::Four;
    let name = if named { setup.configuration.clone() } else { setup.number.to_string() };
    let file = format!("activelook/{}-{}.ron", session.version.serial_number(), link::hex(name.as_bytes()));
    // A ledger that cannot be read is no more than a doubt.
    let (ledger, others) = (
        job.data.load::<Ledger>(&file).unwrap_or_default(),
        if named { session.configurations().await? } else { Vec::new() },
    );
    let own = others.iter().find(|other| Some(&other.name) == manifest.name());
    let prints: BTreeMap<Key, u64> = manifest.pieces.iter().map(|piece| (piece.key, fingerprint(piece))).collect();
    let plan =
        plan(&manifest, &prints, &ledger, !job.full && own.is_some_and(|own| Some(listing(own)) == ledger.listed));
    let idle =
        plan.pieces.is_empty() && plan.deletions.is_empty() && own.is_some_and(|own| own.version == setup.version);
    if !idle {
        check_room(&mut session, &manifest, &others, own).await?;
    }

    let mut bytes = 0;
    if !job.dry_run && !idle {
        job.data
            .store(&file, &Ledger { listed: None, items: ledger.items.into_iter().chain(prints.clone()).collect() })?;
        match session.perform(&[manifest.open(0)]).await {
            Err(devices::Error::Glasses(_)) if own.is_some() => return Err(Error::Password(name).into()),
            opened => opened?,
        }
        let unfinished = format!("The configuration “{name}” is not whole. The next send repairs it.");
        bytes =
            write(&mut session, &manifest, &plan, setup.version).await.map_err(|error| error.leaving(unfinished))?;
        let after = if named { session.configurations().await? } else { Vec::new() };
        job.data.store(
            &file,
            &Ledger {
                listed: after.iter().find(|other| Some(&other.name) == manifest.name()).map(listing),
                items: prints,
            },
        )?;
    }
    if !job.dry_run {
        session.perform(&[&[manifest.select()], manifest.showing.as_slice()].concat()).await?;
    }
    let (items, device) =
        (count(plan.pieces.len(), if plan.whole { "item" } else { "changed item" }), session.link.name());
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

async fn check_room(
    session: &mut Session<'_>,
    manifest: &Manifest,
    all: &[Configuration],
    own: Option<&Configuration>,
) -> Result<(), devices::Error> {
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
async fn write(
    session: &mut Session<'_>,
    manifest: &Manifest,
    plan: &Plan<'_>,
    version: u32,
) -> Result<usize, devices::Error> {
    session.perform(&plan.deletions).await?;
    let frames: Vec<_> = plan
        .pieces
        .iter()
        .map(|piece| (piece, Request::Save(piece.key.1, piece.item.clone()).frames(manifest.firmware)))
        .collect();
    let (all, mut done, mut bytes) = (frames.iter().map(|(_, frames)| frames.len()).sum(), 0, 0);
    for (piece, frames) in frames {
        for frame in frames {
            session.link.watch.report(format!("Sending “{}”", piece.name), done, all);
            session.write(&frame).await?;
            (done, bytes) = (done + 1, bytes + frame.bytes().len());
        }
        // Over a cable nothing says stop, so the glasses are let catch up after each item.
        if !session.link.has_side_channel() {
            session.perform(&[]).await?;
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
    session.perform(&[]).await?;
    session.perform(&[manifest.open(version)]).await.map(|()| bytes)
}
