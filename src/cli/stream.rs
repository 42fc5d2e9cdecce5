//! Playing an input on a device from this computer, a picture at a time.

use std::time::Duration;

use tokio::time::Instant;

use super::arguments::Stream;
use super::input::Input;
use super::{Error, console};
use crate::art::{self, Bitmap};
use crate::devices::{self, Firmware, Kind, Line, Route, count};
use crate::disk::DataFolder;
use crate::link::{Address, Watch};

pub(super) async fn run(arguments: &Stream, kind: Kind, watch: &Watch) -> Result<(), Error> {
    let mut subject = Input::read(&arguments.source)?.subject(kind)?;
    subject.print_notes();
    if arguments.source.choice.firmware.is_none() {
        subject.device.setup.driver_mut().assume(Firmware::Open);
    }
    let setup = subject.device.setup;
    // One animation keeps its own timing and may be of any length. Anything else plays as it would when stored.
    let film: Vec<(Bitmap, Duration)> = match subject.art.drawings.as_slice() {
        [only] if only.is_animated() && setup.alone(only.id, &subject.art) == setup => {
            only.pictures().map(|(picture, millis)| (picture, millis.duration())).collect()
        }
        _ => setup.preview(&setup.export(&subject.art))?.film(),
    };
    // The virtual device has nobody to watch it, so it does not go on for ever.
    let once = arguments.once || (arguments.to == Address::Virtual && arguments.seconds.is_none());
    let length =
        arguments.seconds.map(Duration::from_secs).or_else(|| once.then(|| film.iter().map(|(_, time)| *time).sum()));
    let (line, route) = (Line::default(), Route { setup, address: arguments.to.clone(), data: DataFolder::of_user() });
    let result = play(&line, &route, &film, length, watch).await;
    line.hang_up().await;
    match result {
        Ok(shown) => console::say(format_args!("Streamed {}.", count(shown, "picture"))),
        Err(error) if error.is_cancelled() => console::say("Stopped."),
        Err(error) => return Err(error.into()),
    }
    Ok(())
}

/// On a slow link, pictures are skipped so that the time is kept.
async fn play(
    line: &Line,
    route: &Route,
    film: &[(Bitmap, Duration)],
    length: Option<Duration>,
    watch: &Watch,
) -> Result<usize, devices::Error> {
    let (mut start, mut shown, mut at) = (None, 0, Duration::ZERO);
    loop {
        let (index, since) = art::locate(film.iter().map(|(_, time)| *time), at).unwrap_or_default();
        let Some((picture, time)) = film.get(index) else { return Ok(shown) };
        line.show(route, picture.clone(), watch.clone()).await?;
        watch.report("Streaming. Ctrl-C stops", 0, 0);
        shown += 1;
        let (start, next) = (*start.get_or_insert_with(Instant::now), since + (*time).max(Duration::from_millis(10)));
        watch.or_cancelled(tokio::time::sleep_until(start + length.map_or(next, |length| next.min(length)))).await?;
        at = start.elapsed();
        if length.is_some_and(|length| at >= length) {
            return Ok(shown);
        }
    }
}
