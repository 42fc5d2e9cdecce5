//! Talking to a badge. It does not answer an upload, and nothing can be read back from it.

mod transfer;

use std::time::Duration;

use chrono::{Datelike, Timelike};
use tokio::time::Instant;

use self::transfer::{Ending, Transfer, has_gone};
use super::commands::{Command, SUCCESS};
use super::protocol::{Brightness, Firmware, Timestamp};
use super::{MODEL, Setup, export};
use crate::devices::{self, Action, Change, Job, Outcome, Severity, count};
use crate::link::{Channel, Link, Medium};

const ANSWER_TIMEOUT: Duration = Duration::from_secs(3);
/// What the open firmware calls itself over USB.
const OPEN_PRODUCT: &str = "Badge Magic";
/// What it calls itself over Bluetooth. Its first release cannot be renamed, and nothing else marks that one.
const OPEN_NAME: &str = "LED Badge Magic";
const RESTARTED: &str = " It went away inside the last write, as the open firmware does when it restarts with what it has \
    stored. If it still shows its old messages, send again.";

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "this badge has its maker's firmware, which only takes messages: settings and streaming need FOSSASIA's open firmware"
    )]
    NotOpen,
    #[error(
        "this badge has the first release of the open firmware, which only takes messages: update it for settings and streaming"
    )]
    FirstRelease,
    #[error("a badge takes settings and streaming only over Bluetooth")]
    NotBluetooth,
    #[error("the badge refused: {0}")]
    Refused(String),
}

fn is_first_release(link: &Link) -> bool {
    !link.has_side_channel() && link.advert().is_some_and(|advert| advert.is_called(OPEN_NAME))
}

/// The firmware at the other end, where the link tells.
pub fn detect(link: &Link) -> Option<Firmware> {
    match link.medium() {
        _ if link.has_side_channel() || is_first_release(link) => Some(Firmware::Open),
        Medium::Ble | Medium::Virtual => Some(Firmware::Oem),
        // Only the open firmware has a serial port.
        Medium::Serial => Some(Firmware::Open),
        Medium::Hid | Medium::Tcp => link.name().contains(OPEN_PRODUCT).then_some(Firmware::Open),
    }
}

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, devices::Error> {
    let detected = detect(link);
    let firmware = detected.filter(|_| !setup.insists).unwrap_or(setup.firmware);
    let (upload, mut report) = export::export(&Setup { firmware, ..setup.clone() }, &job.art);
    report.verdict()?;
    // The maker's firmware is only ever inferred, so to be told otherwise of that one is no surprise.
    if (detected, firmware) == (Some(Firmware::Open), Firmware::Oem) {
        report.warn(
            MODEL.name,
            "it seems to have the open firmware, on which pages packed for the OEM one slide sideways",
        );
    }
    let upload = upload.unwrap_or_default();
    let bytes = upload.bytes(now());
    let transfer = Transfer {
        bytes: &bytes,
        pin: job.pin,
        may_restart: firmware == Firmware::Open || detected == Some(Firmware::Open),
        is_dimmed: upload.brightness() != Brightness::Full,
    };
    let ending = if job.dry_run { Ending::Taken } else { transfer.write(link).await? };

    let (verb, sent) =
        (if job.dry_run { "Would send" } else { "Sent" }, setup.messages.iter().filter(|message| !message.off));
    let changes: Vec<Change> = sent
        .map(|message| Change { action: Action::Add, kind: "message", name: message.content.name(&job.art) })
        .collect();
    Ok(Outcome {
        summary: format!(
            "{verb} {} to {}: {} bytes, packed for the {firmware} firmware.{}",
            count(changes.len(), "message"),
            link.name(),
            bytes.len(),
            if ending == Ending::Restarted { RESTARTED } else { "" }
        ),
        changes,
        untouched: 0,
        warnings: report.of_severity(Severity::Warning).cloned().collect(),
    })
}

/// Gives the open firmware a command, and waits for its code.
pub async fn command(link: &mut Link, command: &Command) -> Result<(), devices::Error> {
    match link.medium() {
        _ if link.has_side_channel() => {}
        _ if is_first_release(link) => return Err(Error::FirstRelease.into()),
        Medium::Ble | Medium::Virtual => return Err(Error::NotOpen.into()),
        _ => return Err(Error::NotBluetooth.into()),
    }
    match link.write_on(Channel::Side, &command.bytes()).await {
        written if command.is_farewell() && written.as_ref().err().is_none_or(has_gone) => return Ok(()),
        written => written?,
    }
    let deadline = Instant::now() + ANSWER_TIMEOUT;
    loop {
        match link.read_any(deadline).await?.ok_or_else(|| link.silent())? {
            (Channel::Side, code) if code == [SUCCESS] => return Ok(()),
            (Channel::Side, code) if code.len() == 1 => return Err(Error::Refused(command.explain(code[0])).into()),
            _ => {}
        }
    }
}

fn now() -> Timestamp {
    let now = chrono::Local::now();
    Timestamp(
        [now.year().rem_euclid(100) as u32, now.month(), now.day(), now.hour(), now.minute(), now.second()]
            .map(|n| n as u8),
    )
}
