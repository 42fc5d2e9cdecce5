//! `lightloom badge batch`.

use std::path::Path;

use serde_json::json;

use super::{arguments, desk};
use crate::art::Art;
use crate::cli::arguments::Choice;
use crate::cli::{Error, console};
use crate::devices::badge::desk::Progress;
use crate::devices::badge::{Content, Message};
use crate::devices::{Kind, Setup, count};
use crate::disk::{self, DataFolder};
use crate::formats::badge::batch::{Batch, Person};
use crate::formats::badge::list::{self, List};
use crate::formats::badge::template::Template;
use crate::formats::table;
use crate::link::Watch;

const MOST_NAMED: usize = 20;

pub(super) async fn run(arguments: &arguments::Batch, watch: &Watch) -> Result<(), Error> {
    if arguments.save.as_deref().is_some_and(|path| disk::absolute(path) == disk::absolute(&arguments.table)) {
        return Err(Error::Usage("--save would write over the list that is read: give it another name".to_owned()));
    }
    let (list, batch) = check(arguments)?;
    let (summary, files) = match (&arguments.to, &arguments.output) {
        (Some(to), _) => (desk::serve(&list, &batch, arguments, to, watch).await?, Vec::new()),
        (None, Some(folder)) => {
            write(&batch, folder).map(|files| (format!("Wrote {}.", count(files.len(), "file")), files))?
        }
        (None, None) => ("Saved the list.".to_owned(), Vec::new()),
    };
    if let Some(path) = &arguments.save {
        let mut progress = Progress::load(&DataFolder::of_user(), &arguments.table)?;
        list.take_up(&mut progress);
        list::save(&list.guests, &progress, path)?;
    }
    if arguments.json {
        console::say_json(&json!({ "summary": summary, "rows": batch.people.len(), "files": files }))
    } else {
        console::say(summary)
    }
    Ok(())
}

fn check(arguments: &arguments::Batch) -> Result<(List, Batch), Error> {
    let (mut setup, mut art, path) = (Kind::Badge.setup(), Art::default(), &arguments.table);
    setup.driver_mut().add_text(&arguments.text, &mut art)?;
    let style = Message::new(Content::Text(arguments.text.clone()));
    let mut list = List::read(&table::read(path)?, path, Some(style)).map_err(|flaw| flaw.at(path))?;
    let template = Template::of(&list.guests).map_err(|flaw| flaw.at(path))?;
    let people = list.guests.people.iter().filter(|_| arguments.flags.font.is_some());
    let texts = Vec::from_iter(people.map(|guest| template.fill(guest)));
    for (font, note) in arguments.flags.apply(&mut setup, &mut art, 0, &arguments.variant, &texts)? {
        console::warn(format_args!("“{font}”: {note}"));
    }
    Choice { device: None, setup: None, firmware: arguments.firmware }.apply_firmware(&mut setup)?;
    let Setup::Badge(setup) = setup else {
        return Err(crate::devices::Error::CannotShow(setup.kind(), "a batch").into());
    };
    setup.messages.iter().take(1).for_each(|style| list.guests.style = style.clone());
    let batch = Batch::new(&list.guests, &setup, art).map_err(|flaw| flaw.at(path))?;

    let line = |person: &Person| Some(format!("\n  {}: {}", person.guest.place(), person.flaw.as_ref()?));
    let flaws: Vec<String> = batch.people.iter().filter_map(line).collect();
    if flaws.is_empty() {
        let warnings = [list.notes.clone(), batch.warnings()].concat();
        warnings.iter().take(MOST_NAMED).for_each(console::warn);
        if warnings.len() > MOST_NAMED {
            console::warn(format_args!("and {} more like these", warnings.len() - MOST_NAMED));
        }
        return Ok((list, batch));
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
