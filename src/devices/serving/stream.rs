//! An emulator at the end of a terminal or a socket.

use std::convert::Infallible;
use std::io;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::time::timeout;

use super::{Entry, Tell, pulse, tell_log};
use crate::devices::Playback;
use crate::link::Channel;
use crate::link::listener::{Door, Guest};

/// What a host has not taken by then is dropped, as a device's would be.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) async fn serve(playback: &Playback, door: &mut Door, tell: Tell<'_>) -> io::Result<Infallible> {
    loop {
        let is_socket = matches!(door, Door::Tcp(..));
        let guest = door.accept().await?;
        tell_log(playback, is_socket.then(|| Entry::plain("An app has connected")), tell);
        converse(playback, guest, tell).await;
        tell_log(playback, Some(Entry::plain(super::LEFT)), tell);
        playback.emulator().hang_up();
    }
}

/// Until the host has gone.
async fn converse(playback: &Playback, guest: &mut dyn Guest, tell: Tell<'_>) {
    let (mut waiting, mut pulse) = (Vec::new(), pulse());
    loop {
        let answer = tokio::select! {
            read = guest.read_buf(&mut waiting) => match read {
                Ok(1..) => answer(playback, &mut waiting, tell),
                _ => return,
            },
            _ = pulse.tick() => {
                tell_log(playback, None, tell);
                // A stream has only the main channel.
                playback.emulator().notices();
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
fn answer(playback: &Playback, waiting: &mut Vec<u8>, tell: Tell<'_>) -> Vec<u8> {
    let (mut emulator, mut answers) = (playback.emulator(), Vec::new());
    while (1..=waiting.len()).contains(&emulator.packet_length(waiting)) {
        let packet = Vec::from_iter(waiting.drain(..emulator.packet_length(waiting)));
        match emulator.receive(&packet) {
            Ok(answer) => answers.extend(answer),
            Err(refusal) => tell(vec![Entry::refused(&packet, &refusal)]),
        }
    }
    answers
}
