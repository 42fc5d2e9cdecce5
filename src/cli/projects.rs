//! The commands that write projects.

use std::path::Path;

use serde_json::json;

use super::arguments::{Import, New};
use super::input::which_device;
use super::{Error, console};
use crate::devices::{self, Kind, Named, Setup, count};
use crate::formats;
use crate::project::{Project, file};

pub(super) fn refuse_existing(path: &Path) -> Result<(), Error> {
    if path.exists() {
        return Err(Error::Failed(format!(
            "{} exists already, and is not overwritten: choose another name",
            path.display()
        )));
    }
    Ok(())
}

pub(super) fn new(arguments: &New) -> Result<(), Error> {
    refuse_existing(&arguments.project)?;
    arguments.device.reach()?;
    file::save(&Project::for_device(arguments.device), &arguments.project)?;
    console::say(format_args!("Made {} for the {}.", arguments.project.display(), arguments.device.model().product));
    Ok(())
}

pub(super) fn import(arguments: &Import) -> Result<(), Error> {
    let Import { files, output, choice, loose, .. } = arguments;
    let mut project = if output.exists() { file::load(output)? } else { Project::default() };
    let pictures = formats::read_pictures(files, !arguments.separate)?;
    let kind = choice.kind_in(&project)?.or(loose.badge.implied_kind()).ok_or_else(which_device)?;
    kind.reach()?;
    let device = choice.device_in(&project, kind)?.unwrap_or_else(|| project.add_device(kind));

    let mut notes = Vec::new();
    let fitted =
        pictures.iter().map(|picture| loose.drawing(picture, kind, Path::new(&picture.drawing.name), &mut notes));
    let added = project.import(fitted.collect::<Result<_, _>>()?, Some(device));
    let Project { art, devices } = &mut project;
    let setup = &mut devices[device].setup;
    if let Some(unused) =
        added.iter().find(|id| !setup.contents().drawings().contains(id)).and_then(|&id| art.drawing(id))
    {
        return Err(devices::Error::NoRoom { kind, item: unused.name.clone() }.into());
    }
    if let Some(text) = &arguments.text {
        setup.driver_mut()?.add_text(text, art)?;
    }
    let messages = if let Setup::Badge(badge) = &setup { badge.messages.len() } else { 0 };
    loose.badge.apply(setup, messages.saturating_sub(added.len() + usize::from(arguments.text.is_some())))?;
    choice.apply_firmware(setup)?;
    let report = setup.export(art)?.report;
    file::save(&project, output)?;

    notes.iter().for_each(|(item, note)| console::warn(format_args!("“{item}”: {note}")));
    report.problems.iter().for_each(console::warn);
    print_import(arguments, &project, kind, &added);
    Ok(())
}

fn print_import(arguments: &Import, project: &Project, kind: Kind, added: &[crate::art::DrawingId]) {
    let (drawings, output) = (added.iter().filter_map(|&id| project.art.drawing(id)), arguments.output.display());
    if arguments.json {
        let drawings = drawings.map(
            |d| json!({ "name": d.name, "width": d.size.width, "height": d.size.height, "frames": d.frames.len() }),
        );
        let drawings: Vec<_> = drawings.collect();
        console::say_json(
            &json!({ "project": output.to_string(), "device": kind.key(), "drawings": drawings, "text": arguments.text }),
        );
        return;
    }
    for drawing in drawings {
        console::say(format_args!(
            "Added “{}” to {output}: {}, {}.",
            drawing.name,
            drawing.size,
            count(drawing.frames.len(), "frame")
        ));
    }
    if let Some(text) = &arguments.text {
        console::say(format_args!("Added the text “{text}” to {output}."));
    }
}
