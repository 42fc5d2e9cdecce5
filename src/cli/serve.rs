//! `lightloom serve`.

use super::arguments::{Serve, Source};
use super::input::{Input, which_device};
use super::{Error, console, inspect};
use crate::art::Bitmap;
use crate::devices::{Severity, serving};
use crate::disk;
use crate::formats::output;
use crate::link::Watch;
use crate::link::listener::Listener;

pub(super) async fn run(Serve { input, on, screen, choice, loose }: Serve, watch: &Watch) -> Result<(), Error> {
    let source = Source { input, text: None, choice, loose };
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
    let failed = |error: crate::link::listener::Error| Error::Failed(error.to_string());
    let mut listener = Listener::open(on).await.map_err(failed)?;
    let playback = setup.driver().served(export.as_ref(), listener.medium())?;
    let write = |picture: &Bitmap| -> Result<(), Error> {
        let Some(path) = &screen else { return Ok(()) };
        Ok(disk::write(path, &output::png(picture).map_err(|flaw| flaw.at(path))?)?)
    };
    screen.iter().try_for_each(|path| inspect::protect(path, &source))?;
    write(&playback.poster())?;
    console::say(&listener.address);
    console::note(format_args!("Serving the {}. Ctrl+C ends it.", setup.kind().model().product));
    let work = async {
        tokio::select! {
            error = serving::serve(&playback, &mut listener) => failed(error),
            error = serving::watch(&playback, write), if screen.is_some() => error,
        }
    };
    watch.or_cancelled(work).await.map_or(Ok(()), Err)
}
