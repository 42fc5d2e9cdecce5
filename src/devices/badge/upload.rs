//! Talking to a badge. It does not answer an upload, and nothing can be read back from it.

use std::str::FromStr;
use std::time::Duration;

use chrono::{Datelike, Timelike};
use tokio::time::Instant;

use super::commands::{Command, SUCCESS};
use super::protocol::{Firmware, PACKET_BYTES, Timestamp};
use super::{Setup, export};
use crate::devices::{self, Action, Change, Job, Outcome, Severity, count};
use crate::link::{self, Channel, Link, Medium, hid};

const ANSWER_TIMEOUT: Duration = Duration::from_secs(3);
/// What the open firmware calls itself over USB.
const OPEN_PRODUCT: &str = "Badge Magic";

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the badge refused the upload. If it shows four digits, it asks for that PIN")]
    PinNeeded,
    #[error("the badge refused the PIN: give the four digits that it shows, or no PIN if it shows none")]
    PinWrong,
    #[error(
        "this badge has its maker's firmware, which only takes messages: settings and streaming need FOSSASIA's open firmware"
    )]
    NotOpen,
    #[error("a badge takes settings and streaming only over Bluetooth")]
    NotBluetooth,
    #[error("the badge refused: {0}")]
    Refused(String),
}

/// The four digits that a badge shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pin([u8; 4]);

impl FromStr for Pin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.trim()
            .as_bytes()
            .try_into()
            .ok()
            .filter(|digits: &[u8; 4]| digits.iter().all(u8::is_ascii_digit))
            .map(Self)
            .ok_or("a PIN is four digits")
    }
}

impl Pin {
    pub(super) fn packet(self) -> Vec<u8> {
        [&self.0[..], &[0; PACKET_BYTES - 4]].concat()
    }
}

/// The firmware at the other end, where the link tells.
pub fn detect(link: &Link) -> Option<Firmware> {
    match link.medium() {
        Medium::Ble | Medium::Virtual => Some(if link.has_side_channel() { Firmware::Open } else { Firmware::Oem }),
        // Only the open firmware has a serial port.
        Medium::Serial => Some(Firmware::Open),
        Medium::Hid | Medium::Tcp => link.name().contains(OPEN_PRODUCT).then_some(Firmware::Open),
    }
}

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, devices::Error> {
    let firmware = detect(link).unwrap_or(setup.firmware);
    let (upload, report) = export::export(&Setup { firmware, ..setup.clone() }, &job.art);
    report.verdict()?;
    let bytes = upload.map(|upload| upload.bytes(now())).unwrap_or_default();
    if !job.dry_run {
        let wireless = matches!(link.medium(), Medium::Ble | Medium::Virtual);
        let guarded = wireless && firmware == Firmware::Open;
        write(link, &bytes, if wireless { PACKET_BYTES } else { hid::REPORT_BYTES }, guarded.then_some(job.pin))
            .await?;
    }

    let (verb, sent) =
        (if job.dry_run { "Would send" } else { "Sent" }, setup.messages.iter().filter(|message| !message.off));
    let changes: Vec<Change> = sent
        .map(|message| Change { action: Action::Add, kind: "message", name: message.content.name(&job.art) })
        .collect();
    Ok(Outcome {
        summary: format!(
            "{verb} {} to {}: {} bytes, packed for the {firmware} firmware.",
            count(changes.len(), "message"),
            link.name(),
            bytes.len()
        ),
        changes,
        untouched: 0,
        warnings: report.of_severity(Severity::Warning).cloned().collect(),
    })
}

/// `guard` is there if the badge may ask for a PIN. It says no by failing the first write.
async fn write(link: &mut Link, bytes: &[u8], length: usize, guard: Option<Option<Pin>>) -> Result<(), devices::Error> {
    let refusal = |cause: link::Error| match (guard, &cause) {
        (Some(pin), link::Error::Lost { .. }) => if pin.is_some() { Error::PinWrong } else { Error::PinNeeded }.into(),
        _ => devices::Error::from(cause),
    };
    if let Some(pin) = guard.flatten() {
        link.write(&pin.packet()).await.map_err(refusal)?;
    }
    let all = bytes.len().div_ceil(length);
    for (sent, packet) in bytes.chunks(length).enumerate() {
        link.watch.report("Sending", sent, all);
        link.write(packet).await.map_err(|cause| match sent {
            0 => refusal(cause),
            _ => devices::Error::from(cause).leaving(format!("The badge got {sent} of {all} packets: send again.")),
        })?;
    }
    Ok(())
}

/// Gives the open firmware a command, and waits for its code.
pub async fn command(link: &mut Link, command: &Command) -> Result<(), devices::Error> {
    match link.medium() {
        _ if link.has_side_channel() => {}
        Medium::Ble | Medium::Virtual => return Err(Error::NotOpen.into()),
        _ => return Err(Error::NotBluetooth.into()),
    }
    match link.write_on(Channel::Side, &command.bytes()).await {
        Ok(()) | Err(link::Error::Lost { .. } | link::Error::Silent { .. }) if command.is_farewell() => return Ok(()),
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
