//! Writing an upload, and making sense of a write that fails.

use super::is_first_release;
use crate::devices::badge::protocol::{PACKET_BYTES, pin_packet};
use crate::devices::{self, Pin};
use crate::link::{self, Link, Medium, hid};

/// What newer builds of the open firmware want when the PIN is off. They show no digits then.
const PIN_OFF: Pin = Pin::ZEROS;
const PIN_NEEDED: &str = "the badge refused the upload. If it shows four digits, it asks for that PIN";
const PIN_WRONG: &str = "the badge refused the PIN: give the four digits that it shows, or no PIN if it shows none";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Taken,
    /// The badge went away without acknowledging the last write.
    Restarted,
}

/// An upload on its way.
pub(super) struct Transfer<'a> {
    pub bytes: &'a [u8],
    pub pin: Option<Pin>,
    pub may_restart: bool,
    pub is_dimmed: bool,
}

impl Transfer<'_> {
    pub(super) async fn write(&self, link: &mut Link) -> Result<Ending, devices::Error> {
        let wireless = matches!(link.medium(), Medium::Ble | Medium::Virtual);
        let packets = self.bytes.chunks(if wireless { PACKET_BYTES } else { hid::REPORT_BYTES });
        let all = packets.len();
        for (sent, packet) in packets.enumerate() {
            link.watch.report("Sending", sent, all);
            // Only the releases that have commands can have a PIN.
            if sent == 0 && link.has_side_channel() {
                self.begin(link, packet).await?;
                continue;
            }
            let Err(cause) = link.write(packet).await else { continue };
            let went_at_the_end = sent + 1 == all && has_gone(&cause);
            let consequence = match sent {
                _ if went_at_the_end && self.may_restart => return Ok(Ending::Restarted),
                _ if went_at_the_end => format!(
                    "The badge got all but the last of {all} packets, and may or may not have got that: send again \
                    unless it shows the new messages."
                ),
                0 if self.is_dimmed && matches!(cause, link::Error::Refused { .. }) => {
                    "The first open firmware refuses a brightness: if the badge has that, give --firmware open."
                        .to_owned()
                }
                0 => return Err(cause.into()),
                // It would take a new upload for the rest of this one.
                _ if is_first_release(link) => {
                    format!("The badge got {sent} of {all} packets: switch it off and on, and send again.")
                }
                _ => format!("The badge got {sent} of {all} packets: send again."),
            };
            return Err(devices::Error::from(cause).leaving(consequence));
        }
        Ok(Ending::Taken)
    }

    /// Writes the first packet to a badge that may want a PIN before it. Builds that know of no PIN refuse even 0000,
    /// so that is not offered unasked.
    async fn begin(&self, link: &mut Link, first: &[u8]) -> Result<(), devices::Error> {
        if self.pin.is_none() && takes(link, first).await? {
            return Ok(());
        }
        if !takes(link, &pin_packet(self.pin.unwrap_or(PIN_OFF))).await? {
            return Err(devices::Error::Locked(if self.pin.is_some() { PIN_WRONG } else { PIN_NEEDED }));
        }
        Ok(link.write(first).await?)
    }
}

/// False if the badge refuses the packet.
async fn takes(link: &mut Link, packet: &[u8]) -> Result<bool, link::Error> {
    match link.write(packet).await {
        Err(link::Error::Refused { .. }) => Ok(false),
        written => written.map(|()| true),
    }
}

/// Some systems tell of a device that has restarted, and others just leave the write unanswered.
pub(super) fn has_gone(error: &link::Error) -> bool {
    matches!(error, link::Error::Lost { .. } | link::Error::Silent { .. })
}
