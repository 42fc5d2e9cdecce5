//! `lightloom badge batch`.

use std::path::Path;

use serde_json::json;

use super::arguments;
use crate::art::Art;
use crate::cli::arguments::Choice;
use crate::cli::{Error, console, transfer};
use crate::devices::{Job, Kind, Setup, count};
use crate::disk::{self, DataFolder};
use crate::formats::badge::batch::{Batch, Person, Progress};
use crate::formats::table;
use crate::link::{Address, Watch};

const MOST_NAMED: usize = 20;

pub(super) async fn run(arguments: &arguments::Batch, watch: &Watch) -> Result<(), Error> {
    let batch = check(arguments)?;
    let (summary, files) = match (&arguments.to, &arguments.output) {
        (Some(to), _) => (send(&batch, arguments, to, watch).await?, Vec::new()),
        (None, folder) => write(&batch, folder.as_deref().unwrap_or(Path::new(".")))
            .map(|files| (format!("Wrote {}.", count(files.len(), "file")), files))?,
    };
    if arguments.json {
        console::say_json(&json!({ "summary": summary, "rows": batch.people.len(), "files": files }))
    } else {
        console::say(summary)
    }
    Ok(())
}

fn check(arguments: &arguments::Batch) -> Result<Batch, Error> {
    let (mut setup, mut art, path) = (Kind::Badge.setup(), Art::default(), &arguments.table);
    setup.driver_mut().add_text(&arguments.text, &mut art)?;
    let sheet = table::read(path)?;
    let texts = arguments.flags.font.as_ref().map(|_| Batch::texts(&sheet, &arguments.text));
    let texts = texts.transpose().map_err(|flaw| flaw.at(path))?.unwrap_or_default();
    for (font, note) in arguments.flags.apply(&mut setup, &mut art, 0, &arguments.variant, &texts)? {
        console::warn(format_args!("“{font}”: {note}"));
    }
    Choice { device: None, setup: None, firmware: arguments.firmware }.apply_firmware(&mut setup)?;
    let Setup::Badge(setup) = setup else {
        return Err(crate::devices::Error::CannotShow(setup.kind(), "a batch").into());
    };
    let batch = Batch::new(&sheet, setup, art).map_err(|flaw| flaw.at(path))?;

    let line = |person: &Person| Some(format!("\n  row {}: {}", person.row, person.flaw.as_ref()?));
    let flaws: Vec<String> = batch.people.iter().filter_map(line).collect();
    if flaws.is_empty() {
        let warnings = batch.warnings();
        warnings.iter().take(MOST_NAMED).for_each(console::warn);
        if warnings.len() > MOST_NAMED {
            console::warn(format_args!("and {} more like these", warnings.len() - MOST_NAMED));
        }
        return Ok(batch);
    }
    let more = if flaws.len() > MOST_NAMED { "\n  and more" } else { "" };
    Err(Error::Failed(format!(
        "{}: nothing was done, because of {}:{}{more}",
        path.display(),
        count(flaws.len(), "row"),
        flaws[..flaws.len().min(MOST_NAMED)].concat()
    )))
}

fn write(batch: &Batch, folder: &Path) -> Result<Vec<String>, Error> {
    let failed = |source| disk::Error::Write { path: folder.to_owned(), source };
    std::fs::create_dir_all(folder).map_err(failed)?;
    let names: Vec<String> = (0..batch.people.len()).map(|index| batch.file_name(index)).collect();
    let known: std::collections::HashSet<&str> = names.iter().map(String::as_str).collect();
    let present = std::fs::read_dir(folder)
        .map_err(failed)?
        .flatten()
        .map(|entry| entry.file_name().to_string_lossy().into_owned());
    if let Some(stale) = present.filter(|name| name.ends_with(".hex") && !known.contains(name.as_str())).min() {
        console::warn(format_args!("{} holds {stale}, which is not of these rows and stays", folder.display()));
    }
    for (person, name) in batch.people.iter().zip(&names) {
        let (path, text) = (folder.join(name), batch.setup_for(person).export(&batch.art).hex()?);
        // They can be made again in a moment, so they are not flushed to the disk one by one.
        std::fs::write(&path, text).map_err(|source| disk::Error::Write { path, source })?;
    }
    Ok(names)
}

/// At a terminal it waits for each badge to be made ready. A trial on the virtual badge ticks nobody off.
async fn send(batch: &Batch, arguments: &arguments::Batch, to: &Address, watch: &Watch) -> Result<String, Error> {
    let (data, real, mut sent) = (DataFolder::of_user(), *to != Address::Virtual, 0);
    let mut progress =
        if real && !arguments.restart { Progress::load(&data, &arguments.table)? } else { Progress::default() };
    let earlier = batch.people.iter().filter(|person| progress.done.contains(&person.mark)).count();
    progress.template.clone_from(&arguments.text);
    for (person, number) in batch.people.iter().zip(1..) {
        let place = format!("{number} of {}: {}", batch.people.len(), person.name());
        if progress.done.contains(&person.mark) {
            continue;
        } else if real && console::can_ask() {
            let answer = console::ask(&format!("{place}. Enter sends, s skips: "), watch).await;
            if answer
                .ok_or_else(|| Error::Failed("stopped: the same command goes on from here".to_owned()))?
                .eq_ignore_ascii_case("s")
            {
                continue;
            }
        }
        let job = Job { pin: arguments.pin, ..Job::new(batch.setup_for(person), batch.art.clone(), data.clone()) };
        let failed = |error| {
            Error::Failed(format!("row {} was not sent: {error}\nThe same command goes on from there.", person.row))
        };
        let (outcome, _) = transfer::deliver(job, to, None, watch).await.map_err(failed)?;
        console::note(format_args!("Sent {place}\n  {}", outcome.summary));
        outcome.warnings.iter().for_each(console::warn);
        sent += 1;
        progress.done.insert(person.mark);
        if real {
            progress.store(&data, &arguments.table)?;
        }
    }
    let earlier = if earlier == 0 {
        String::new()
    } else {
        format!(" {earlier} had been sent before: --restart sends them again.")
    };
    Ok(format!("Sent {}.{earlier}", count(sent, "badge")))
}
