//! Sending to a badge. It answers nothing, and nothing can be read back from it.

use btleplug::api::bleuuid::uuid_from_u16;
use chrono::{Datelike, Timelike};
use uuid::Uuid;

use super::protocol::{Firmware, PACKET_BYTES, Timestamp};
use super::{Setup, export};
use crate::devices::{Action, Change, Error, Job, Outcome, Severity, count};
use crate::link::Link;

pub const SERVICE: Uuid = uuid_from_u16(0xFEE0);
pub const CHARACTERISTIC: Uuid = uuid_from_u16(0xFEE1);
/// Only the open firmware has it.
pub const OPEN_SERVICE: Uuid = uuid_from_u16(0xF055);

pub(super) async fn upload(setup: &Setup, link: &mut Link, job: &Job) -> Result<Outcome, Error> {
    let firmware =
        link.has_service(OPEN_SERVICE).map_or(setup.firmware, |open| if open { Firmware::Open } else { Firmware::Oem });
    let (upload, report) = export::export(&Setup { firmware, ..setup.clone() }, &job.art);
    report.verdict()?;
    let packets = upload.map(|upload| upload.packets(now())).unwrap_or_default();

    for (sent, packet) in packets.iter().enumerate().filter(|_| !job.dry_run) {
        link.watch.report("Sending", sent, packets.len());
        link.write(packet).await.map_err(|cause| match sent {
            0 => Error::from(cause),
            _ => Error::from(cause).leaving(format!("The badge got {sent} of {} packets: send again.", packets.len())),
        })?;
    }
    let verb = if job.dry_run { "Would send" } else { "Sent" };
    let (messages, bytes) = (count(setup.messages.len(), "message"), packets.len() * PACKET_BYTES);
    let change = |name| Change { action: Action::Add, kind: "message", name };
    Ok(Outcome {
        summary: format!("{verb} {messages} to {}: {bytes} bytes, packed for the {firmware} firmware.", link.name()),
        changes: setup.messages.iter().map(|message| change(message.content.name(&job.art))).collect(),
        untouched: 0,
        warnings: report.of_severity(Severity::Warning).cloned().collect(),
    })
}

fn now() -> Timestamp {
    let now = chrono::Local::now();
    Timestamp(
        [now.year().rem_euclid(100) as u32, now.month(), now.day(), now.hour(), now.minute(), now.second()]
            .map(|n| n as u8),
    )
}
