//! `lightloom serve`.

use super::arguments::{Serve, Source};
use super::input::{Input, which_device};
use super::{Error, console, inspect};
use crate::art::Bitmap;
use crate::devices::Severity;
use crate::devices::serving::{self, Entry, Holdings};
use crate::disk;
use crate::formats::output;
use crate::link::Watch;

pub(super) async fn run(Serve { input, on, screen, stock, choice, loose }: Serve, watch: &Watch) -> Result<(), Error> {
    let mut source = Source { input, text: None, choice, loose };
    let (setup, export) = if source.input.is_some() {
        let subject = Input::read(&source)?.sole_subject()?;
        let export = subject.export();
        export.report.of_severity(Severity::Warning).for_each(console::warn);
        (subject.device.setup, Some(export))
    } else {
        let mut setup = source.choice.device.ok_or_else(which_device)?.setup();
        source.loose.describe(&mut setup)?;
        source.choice.apply_firmware(&mut setup)?;
        (setup, None)
    };
    screen.iter().try_for_each(|path| inspect::protect(path, &source))?;
    source.input = stock;
    screen.iter().try_for_each(|path| inspect::protect(path, &source))?;
    let stock = source.input.as_ref().map(|_| Input::read(&source)?.subject(setup.kind())).transpose()?;
    let stock = stock.map(|subject| subject.export());
    let failed = |error: crate::link::listener::Error| Error::Failed(error.to_string());
    let playback = setup.driver().served(Holdings { stock: stock.as_ref(), project: export.as_ref() }, on.medium())?;
    let listener = serving::listen(&playback, on).await.map_err(failed)?;
    let write = |picture: &Bitmap| -> Result<(), Error> {
        let Some(path) = &screen else { return Ok(()) };
        Ok(disk::write(path, &output::png(picture).map_err(|flaw| flaw.at(path))?)?)
    };
    write(&playback.poster())?;
    console::say(&listener.address);
    console::note(format_args!("Serving the {}. Ctrl+C ends it.", setup.kind().model().product));
    let work = async {
        tokio::select! {
            error = serving::serve(&playback, listener, &tell) => failed(error),
            error = serving::watch(&playback, write), if screen.is_some() => error,
        }
    };
    watch.or_cancelled(work).await.map_or(Ok(()), Err)
}

fn tell(entries: Vec<Entry>) {
    for entry in entries {
        if entry.mistake.is_some() { console::warn(entry) } else { tracing::debug!("{entry}") }
    }
}
