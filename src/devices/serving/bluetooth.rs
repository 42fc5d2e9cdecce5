//! An emulator behind a device's characteristics.

use std::convert::Infallible;
use std::io;

use uuid::Uuid;

use super::{Entry, Tell, pulse, tell_log};
use crate::devices::Playback;
use crate::link::Channel;
use crate::link::ble::Profile;
use crate::link::peripheral::{Notice, Peripheral, Visit};

/// What waits for credits beyond this is dropped, as a device's would be.
const MOST_UNSENT: usize = 1 << 16;

/// One host's connection.
struct Talk<'a> {
    playback: &'a Playback,
    profile: &'static Profile,
    /// For the main channel.
    unsent: Vec<u8>,
    /// How many bytes the host has allowed, if the device waits for that.
    credits: Option<usize>,
}

impl<'a> Talk<'a> {
    fn new(playback: &'a Playback, profile: &'static Profile) -> Self {
        Self { playback, profile, unsent: Vec::new(), credits: profile.credits.as_ref().map(|_| 0) }
    }

    fn take(&mut self, uuid: Uuid, bytes: &[u8]) -> io::Result<()> {
        let Profile { write, credits, side, .. } = self.profile;
        if uuid == *write {
            self.unsent.extend(self.playback.emulator().receive(bytes)?);
        } else if side.as_ref().is_some_and(|side| side.write == Some(uuid)) {
            self.playback.emulator().receive_aside(bytes)?;
        } else if credits.as_ref().is_some_and(|credits| credits.for_device == uuid) {
            let granted = u16::from_le_bytes(bytes.try_into().map_err(|_| io::Error::other("credits take two bytes"))?);
            self.credits = self.credits.map(|left| left.saturating_add(granted.into()));
        }
        Ok(())
    }

    fn notices(&mut self) -> Vec<Notice> {
        let mut emulator = self.playback.emulator();
        let mut notices = emulator.notices();
        match (emulator.speak(), &self.profile.side) {
            (Some((Channel::Main, bytes)), _) => self.unsent.extend(bytes),
            (Some((Channel::Side, bytes)), Some(side)) => notices.push(Notice(side.notify, bytes)),
            _ => {}
        }
        let allowed = self.credits.unwrap_or(usize::MAX).min(self.unsent.len());
        self.credits = self.credits.map(|left| left - allowed);
        let answer = Vec::from_iter(self.unsent.drain(..allowed));
        self.unsent.truncate(MOST_UNSENT);
        notices.extend(self.profile.notify.filter(|_| !answer.is_empty()).map(|uuid| Notice(uuid, answer)));
        notices
    }
}

pub(super) async fn serve(
    playback: &Playback,
    peripheral: &mut Peripheral,
    profile: &'static Profile,
    tell: Tell<'_>,
) -> io::Result<Infallible> {
    let (mut talk, mut pulse) = (Talk::new(playback, profile), pulse());
    loop {
        tokio::select! {
            visit = peripheral.next() => match visit? {
                Visit::Write { uuid, bytes, taken } => {
                    let refused = talk.take(uuid, &bytes).err().map(|refusal| Entry::refused(&bytes, &refusal));
                    _ = taken.send(refused.is_none());
                    refused.into_iter().for_each(|entry| tell(vec![entry]));
                }
                Visit::Left => {
                    tell_log(playback, Some(Entry::plain(super::LEFT)), tell);
                    playback.emulator().hang_up();
                    talk = Talk::new(playback, profile);
                }
            },
            _ = pulse.tick() => tell_log(playback, None, tell),
        }
        for notice in talk.notices() {
            peripheral.notify(&notice).await?;
        }
    }
}
