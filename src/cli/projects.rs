//! The commands that write projects.

use std::path::Path;

use serde_json::json;

use super::arguments::{Import, New};
use super::device::Added;
use super::input::which_device;
use super::{Error, console};
use crate::devices::{self, Kind, Named, count};
use crate::formats::fonts::{self, Supply};
use crate::formats::{self, Foreign};
use crate::project::clashes::Verdict;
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
    file::save(&Project::for_device(arguments.device), &arguments.project)?;
    console::say(format_args!("Made {} for the {}.", arguments.project.display(), arguments.device.model().product));
    Ok(())
}

pub(super) fn import(arguments: &Import) -> Result<(), Error> {
    let Import { files, output, choice, loose, .. } = arguments;
    let mut project = if output.exists() { file::load(output)? } else { Project::default() };
    let before: Vec<_> = project.art.drawings.iter().map(|drawing| drawing.id).collect();
    let (pictures, foreign) = formats::read_all(files, !arguments.separate, &loose.font_request())?;
    let (mut notes, mut brought) = (Vec::new(), None);
    for (file, Foreign { project: other, notes: lost }) in foreign {
        notes.extend(lost.into_iter().map(|note| (file.display().to_string(), note)));
        let preferred =
            other.devices.first().map(|device| choice.device_in(&project, device.setup.kind())).transpose()?;
        let preferred = preferred.flatten().unwrap_or_default();
        let verdict = arguments.on_clash.map_or(Verdict::KeepBoth, Verdict::from);
        let verdicts = Vec::from_iter(project.clashes(&other, preferred).into_iter().map(|clash| (clash, verdict)));
        let hint = if arguments.on_clash.is_none() { ": --on-clash chooses otherwise" } else { "" };
        notes.extend(verdicts.iter().map(|(clash, _)| (file.display().to_string(), clash.outcome(verdict) + hint)));
        brought = project.absorb_with(other, preferred, &verdicts).map(|device| project.devices[device].setup.kind());
    }
    let kind =
        choice.device.or(brought).or(choice.kind_in(&project)?).or(loose.implied_kind()).ok_or_else(which_device)?;
    let device = choice.device_in(&project, kind)?.unwrap_or_else(|| project.add_device(kind));
    loose.describe(&mut project.devices[device].setup)?;

    let bare = project.devices[device].setup.bare();
    let fitted =
        pictures.iter().map(|picture| loose.drawing(picture, &bare, Path::new(&picture.drawing.name), &mut notes));
    let added = project.import(fitted.collect::<Result<_, _>>()?, Some(device));
    let Project { art, devices } = &mut project;
    let setup = &mut devices[device].setup;
    if let Some(unused) =
        added.iter().find(|id| !setup.contents().drawings().contains(id)).and_then(|&id| art.drawing(id))
    {
        return Err(devices::Error::NoRoom { kind, item: unused.name.clone() }.into());
    }
    if let Some(text) = &arguments.text {
        notes.extend(fonts::add_text(setup, text, art)?.into_iter().map(|note| (text.clone(), note)));
    }
    notes.extend(loose.dress(&Added { drawings: added.clone(), text: arguments.text.is_some() }, setup, art)?);
    choice.apply_firmware(setup)?;
    Supply::find(&art.fonts, &setup.contents().wanted_glyphs(art)).add_to(art);
    let report = setup.export(art).report;
    file::save(&project, output)?;

    notes.iter().for_each(|(item, note)| console::warn(format_args!("“{item}”: {note}")));
    report.problems.iter().for_each(console::warn);
    let added: Vec<_> = project
        .art
        .drawings
        .iter()
        .map(|drawing| drawing.id)
        .filter(|id| added.contains(id) || !before.contains(id))
        .collect();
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
