//! An emulator that other programs reach.

use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::time::{Instant, MissedTickBehavior, interval, timeout};

use super::Playback;
use crate::art::Bitmap;
use crate::link::Channel;
use crate::link::listener::{self, Guest, Listener};

/// How often the emulator is asked what it has to say.
const PULSE: Duration = Duration::from_millis(10);
/// How often its screen is looked at.
const GLANCE: Duration = Duration::from_millis(50);
/// What a host has not taken by then is dropped, as a device's would be.
const PATIENCE: Duration = Duration::from_millis(200);

/// Serves one host after another, for ever.
pub async fn serve(playback: &Playback, listener: &mut Listener) -> listener::Error {
    loop {
        match listener.accept().await {
            Ok(guest) => converse(playback, guest).await,
            Err(error) => return error,
        }
        playback.emulator().hang_up();
    }
}

/// Until the host has gone.
async fn converse(playback: &Playback, guest: &mut dyn Guest) {
    let (mut waiting, mut pulse) = (Vec::new(), interval(PULSE));
    pulse.set_missed_tick_behavior(MissedTickBehavior::Delay);
    loop {
        let answer = tokio::select! {
            read = guest.read_buf(&mut waiting) => match read {
                Ok(1..) => answer(playback, &mut waiting),
                _ => return,
            },
            _ = pulse.tick() => {
                // A stream has no side channel.
                let said = playback.emulator().speak().filter(|(channel, _)| *channel == Channel::Main);
                said.map(|(_, bytes)| bytes).unwrap_or_default()
            }
        };
        if let Ok(Err(_)) = timeout(PATIENCE, guest.write_all(&answer)).await {
            return;
        }
    }
}

/// Takes each whole packet out of `waiting`.
fn answer(playback: &Playback, waiting: &mut Vec<u8>) -> Vec<u8> {
    let (mut emulator, mut answers) = (playback.emulator(), Vec::new());
    while (1..=waiting.len()).contains(&emulator.packet_length(waiting)) {
        let packet = Vec::from_iter(waiting.drain(..emulator.packet_length(waiting)));
        match emulator.receive(&packet) {
            Ok(answer) => answers.extend(answer),
            Err(refusal) => tracing::warn!("the device refuses {}: {refusal}", crate::link::hex(&packet)),
        }
    }
    answers
}

/// Hands over the screen now and whenever it has changed, until that fails. What plays starts when it is first seen.
pub async fn watch<E>(playback: &Playback, mut show: impl FnMut(&Bitmap) -> Result<(), E>) -> E {
    let (mut start, mut since, mut shown) = (playback.moment(Duration::ZERO), Instant::now(), None);
    loop {
        let now = playback.moment(Duration::ZERO);
        if now != start {
            (start, since) = (now, Instant::now());
        }
        let screen = playback.moment(since.elapsed()).screen;
        if shown.as_ref() != Some(&screen)
            && let Err(error) = show(shown.insert(screen))
        {
            return error;
        }
        tokio::time::sleep(GLANCE).await;
    }
}
