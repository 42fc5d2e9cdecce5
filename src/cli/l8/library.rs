//! Listing, copying and deleting what an L8 holds.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::Answer;
use super::arguments::{Consent, Library};
use crate::art::{Art, Rgba};
use crate::cli::projects::refuse_existing;
use crate::cli::{Error, console};
use crate::devices::l8::protocol::{Query, Shelf, Slot};
use crate::devices::l8::{Drastic, Held, Holdings, Session, Setup};
use crate::devices::{Driver, Kind, count};
use crate::disk::DataFolder;
use crate::formats;
use crate::formats::output::{self, Shape};
use crate::link::Watch;
use crate::project::{Project, file};

pub(super) async fn read(session: &mut Session<'_>) -> Result<Holdings, Error> {
    Ok(Holdings::read(session, &DataFolder::of_user(), &[]).await?)
}

pub(super) async fn run(command: &Library, session: &mut Session<'_>) -> Result<Answer, Error> {
    let mut holdings = read(session).await?;
    match *command {
        Library::List => Ok(list(&holdings)),
        Library::Copy { kind, slot, ref output } => {
            let held = holdings.find(kind.into(), Slot(slot))?;
            match holdings.flaw_of(&held) {
                Some(flaw) if held.is_empty() => return Err(Error::Failed(flaw)),
                flaw => flaw.iter().for_each(console::warn),
            }
            add_to(output, |setup, art| _ = held.copy_to(setup, art))?;
            Ok(Answer::done(format!("Added “{}” to {}.", held.name, output.display())))
        }
        Library::Delete { kind, slot } => {
            let held = holdings.find(kind.into(), Slot(slot))?;
            let before = holdings.inventory.count(Shelf::Frames);
            holdings.delete(session, held.shelf, held.slot).await?;
            let frames = match before.saturating_sub(holdings.inventory.count(Shelf::Frames)) {
                0 => String::new(),
                freed => format!(" and {}", count(freed, "frame")),
            };
            Ok(Answer::done(format!("Deleted “{}”{frames}. Others may have new numbers now.", held.name)))
        }
    }
}

fn list(holdings: &Holdings) -> Answer {
    let (works, apps) = (holdings.works(), || holdings.inventory.apps());
    let steps = |held: &Held| held.work.film().map(|film| film.0.len());
    let line = |kind: &str, slot: Slot, name: &str, detail: String| {
        format!("{kind:<10}{:>3}  {name:<24} {detail}", slot.0).trim_end().to_owned()
    };
    let work_lines = works.iter().map(|held| {
        line(held.work.noun(), held.slot, &held.name, steps(held).map(|steps| count(steps, "step")).unwrap_or_default())
    });
    let app_lines = apps().map(|(slot, app)| {
        line(
            "app",
            slot,
            &app.name.to_string(),
            format!("{}, {}", if app.enabled { "on" } else { "off" }, Rgba::from(app.back_light)),
        )
    });
    let totals = [format!("The L8 holds {}.", holdings.summary()), format!("Frames: {}.", holdings.frame_use())];
    let lines: Vec<String> = work_lines.chain(app_lines).chain(totals).collect();

    let shelf = |shelf: Shelf| works.iter().filter(move |held| held.shelf == shelf);
    let json = json!({
        "l8ies": shelf(Shelf::L8ies).map(|held| json!({ "slot": held.slot, "name": held.name })).collect::<Vec<_>>(),
        "animations": shelf(Shelf::Animations).map(|held| json!({ "slot": held.slot, "name": held.name, "steps": steps(held) })).collect::<Vec<_>>(),
        "apps": apps().map(|(slot, app)| json!({ "slot": slot, "name": app.name.to_string(), "enabled": app.enabled, "back_light": Rgba::from(app.back_light).to_string() })).collect::<Vec<_>>(),
        "frames": holdings.inventory.count(Shelf::Frames),
        "frame_use": holdings.frame_use(),
    });
    Answer { words: lines.join("\n"), json, shows: false }
}

/// Changes the L8's part of a project, which is made if it does not exist.
fn add_to(path: &Path, change: impl FnOnce(&mut Setup, &mut Art)) -> Result<(), Error> {
    let mut project = if path.exists() { file::load(path)? } else { Project::default() };
    let device = project.device_for(Kind::L8, 0);
    project.change(device, change);
    Ok(file::save(&project, path)?)
}

pub(super) fn save(holdings: &Holdings, path: &Path) -> Result<Answer, Error> {
    refuse_existing(path)?;
    let (project, notes) = formats::l8::pulled(holdings);
    file::save(&project, path)?;
    notes.iter().for_each(console::warn);
    let mut answer = Answer::done(format!("Pulled {} into {}.", holdings.summary(), path.display()));
    answer.json["warnings"] = json!(notes);
    Ok(answer)
}

pub(super) async fn grab(path: &Path, session: &mut Session<'_>) -> Result<Answer, Error> {
    let drawing = session.screen().await?.drawing(&format!("Grabbed {}", Query::Screen));
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        output::write_drawing(&drawing, Shape::Frame(0), 1, path)?;
    } else {
        add_to(path, |setup, art| _ = setup.adopt(art.add(drawing), art))?;
    }
    Ok(Answer::done(format!("Put the screen in {}.", path.display())).showing())
}

pub(super) async fn drastic(
    deed: Drastic,
    consent: &Consent,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Answer, Error> {
    let holdings = read(session).await?;
    let (consequence, mut copy) = (deed.consequence(&holdings), consent.pull.clone());
    if !consent.yes && !console::can_ask() {
        return Err(Error::Usage(format!(
            "nothing was done. {consequence} Add --yes to go on, and --pull PROJECT to save a copy first"
        )));
    } else if !consent.yes {
        console::note(&consequence);
        if copy.is_none() {
            let name = console::ask("To save a copy first, name a new project (Enter for none): ", watch).await;
            copy = name.filter(|name| !name.is_empty()).map(PathBuf::from);
        }
    }
    if let Some(path) = copy {
        console::note(save(&holdings, &path)?.words);
    }
    if !consent.yes
        && !console::ask("Type yes to go on: ", watch).await.is_some_and(|answer| answer.eq_ignore_ascii_case("yes"))
    {
        return Err(Error::Failed("not confirmed, so the L8 is as it was".to_owned()));
    }
    session.command(&deed.request()).await?;
    Ok(Answer::done(match deed {
        Drastic::Erase => format!("Erased {}.", holdings.summary()),
        Drastic::Bootloader => "Told the L8 to enter its bootloader.".to_owned(),
    }))
}
