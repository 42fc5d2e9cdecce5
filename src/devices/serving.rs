//! An emulator that other programs reach.

mod bluetooth;
mod stream;

use std::time::Duration;
use std::{fmt, io};

use tokio::time::{Instant, Interval, MissedTickBehavior, interval};

use super::{Export, Playback};
use crate::art::Bitmap;
use crate::link::listener::{self, Ear, Listener, Place};

/// How often the emulator is asked what it has to say.
const PULSE: Duration = Duration::from_millis(10);
/// How often its screen is looked at.
const GLANCE: Duration = Duration::from_millis(50);
const LEFT: &str = "The app has disconnected";

/// What a served device holds at first.
#[derive(Debug, Clone, Copy, Default)]
pub struct Holdings<'a> {
    /// What it came with from its maker.
    pub stock: Option<&'a Export>,
    pub project: Option<&'a Export>,
}

/// A line of the log.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub words: String,
    pub mistake: Option<String>,
}

impl Entry {
    pub fn plain(words: impl ToString) -> Self {
        Self { words: words.to_string(), mistake: None }
    }

    pub fn mistake(words: impl ToString, mistake: impl ToString) -> Self {
        Self { words: words.to_string(), mistake: Some(mistake.to_string()) }
    }

    fn refused(packet: &[u8], refusal: &io::Error) -> Self {
        Self::mistake(format!("The packet {} is refused", crate::link::hex(packet)), refusal)
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words)?;
        self.mistake.iter().try_for_each(|mistake| write!(f, ": {mistake}"))
    }
}

type Tell<'a> = &'a (dyn Fn(Vec<Entry>) + Sync);

fn tell_log(playback: &Playback, last: Option<Entry>, tell: Tell<'_>) {
    let mut entries = playback.emulator().log();
    entries.extend(last);
    if !entries.is_empty() {
        tell(entries);
    }
}

fn pulse() -> Interval {
    let mut pulse = interval(PULSE);
    pulse.set_missed_tick_behavior(MissedTickBehavior::Delay);
    pulse
}

pub async fn listen(playback: &Playback, place: Place) -> Result<Listener, listener::Error> {
    let likeness = playback.emulator().likeness();
    Listener::open(place, likeness).await
}

/// Serves one host after another, for ever, and tells what they do.
pub async fn serve(playback: &Playback, listener: Listener, tell: Tell<'_>) -> listener::Error {
    let Err(cause) = match listener.ear {
        Ear::Stream(mut door) => stream::serve(playback, &mut door, tell).await,
        Ear::Bluetooth(mut peripheral, profile) => bluetooth::serve(playback, &mut peripheral, profile, tell).await,
    };
    listener::Error { place: listener.place, cause }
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
