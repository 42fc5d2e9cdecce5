//! The commands that show what would be sent, without a device.

use std::path::Path;

use serde_json::{Value, json};

use super::arguments::{Check, Export, Render, Source};
use super::input::{Input, Subject};
use super::{Error, console};
use crate::devices::constants::Language;
use crate::devices::{self, Named, Problem, Report, Severity, count};
use crate::disk;
use crate::formats::output;

impl Subject {
    /// The export, with what was lost in reading the input among its warnings.
    pub(super) fn export(&self) -> devices::Export {
        let mut export = self.device.setup.export(&self.art);
        let notes = self.notes.iter().map(|(item, note)| Problem {
            severity: Severity::Warning,
            item: item.clone(),
            message: note.clone(),
        });
        export.report.problems.splice(..0, notes);
        export
    }
}

pub(super) fn check(arguments: &Check) -> Result<(), Error> {
    let subjects = Input::read(&arguments.source)?.subjects()?;
    let reports: Vec<(&Subject, Report)> = subjects.iter().map(|subject| (subject, subject.export().report)).collect();
    let errors: usize = reports.iter().map(|(_, report)| report.of_severity(Severity::Error).count()).sum();
    if arguments.json {
        let devices = reports.iter().map(|(Subject { device, .. }, report)| {
            json!({ "name": device.name, "device": device.setup.kind().key(), "meters": report.meters, "problems": report.problems })
        });
        console::say_json(&json!({ "ok": errors == 0, "devices": devices.collect::<Vec<_>>() }));
    } else {
        reports.iter().for_each(|(subject, report)| print_report(&subject.device.name, report));
    }
    let all_errors = reports.iter().flat_map(|(_, report)| report.of_severity(Severity::Error)).cloned().collect();
    if errors == 0 { Ok(()) } else { Err(devices::Error::Problems(all_errors).into()) }
}

fn print_report(name: &str, report: &Report) {
    console::say(name);
    for meter in &report.meters {
        console::say(format_args!("  {:<15}{:>6} of {}", meter.name, meter.used, meter.limit));
    }
    for problem in &report.problems {
        console::say(format_args!(
            "  {}: {problem}",
            if problem.severity == Severity::Error { "error" } else { "warning" }
        ));
    }
    if report.problems.is_empty() {
        console::say("  No problems.");
    }
}

/// A slip of the hand after `-o` must not cost anyone their work.
pub(super) fn protect(output: &Path, source: &Source) -> Result<(), Error> {
    let is_input = source.input.as_deref().is_some_and(|input| disk::absolute(input) == disk::absolute(output));
    if is_input || crate::formats::is_project(output) {
        let what = if is_input { "the input" } else { "a project" };
        return Err(Error::Failed(format!(
            "{} is {what}, and is not overwritten: choose another name",
            output.display()
        )));
    }
    Ok(())
}

/// Writes an export's text where it is wanted. Of a file, it tells `what` that holds, or else the `facts` as JSON.
pub(super) fn deliver(arguments: &Export, text: &str, what: &str, facts: &[(&str, Value)]) -> Result<(), Error> {
    let output = &arguments.output;
    if output == Path::new("-") {
        console::raw(text);
        return Ok(());
    }
    protect(output, &arguments.source)?;
    disk::write(output, text.as_bytes())?;
    if arguments.json {
        let file = ("file", json!(output.to_string_lossy()));
        console::say_json(&Value::from_iter([file].into_iter().chain(facts.iter().cloned())));
    } else {
        console::note(format_args!("Wrote {what} to {}.", output.display()));
    }
    Ok(())
}

pub(super) fn export(arguments: &Export) -> Result<(), Error> {
    let subject = Input::read(&arguments.source)?.sole_subject()?.narrowed(arguments.item.as_deref())?;
    let (export, device) = (subject.export(), subject.device.setup.kind().key());
    export.report.of_severity(Severity::Warning).for_each(console::warn);
    let packets = export.packets()?;
    let bytes: usize = packets.iter().map(Vec::len).sum();
    let facts = [("device", json!(device)), ("packets", json!(packets.len())), ("bytes", json!(bytes))];
    deliver(arguments, &export.hex()?, &format!("{}, {bytes} bytes,", count(packets.len(), "packet")), &facts)
}

pub(super) fn constants(arguments: &Export, language: Language) -> Result<(), Error> {
    let subject = Input::read(&arguments.source)?.sole_subject()?.narrowed(arguments.item.as_deref())?;
    let (setup, report) = (&subject.device.setup, subject.export().report);
    report.of_severity(Severity::Warning).for_each(console::warn);
    report.verdict()?;
    let constants = setup.driver().constants(&subject.art).ok_or_else(|| {
        Error::Failed(format!("the {} has no ids that an app would need", setup.kind().model().product))
    })?;
    let facts = [("device", json!(setup.kind().key())), ("constants", json!(constants.all.len()))];
    deliver(arguments, &constants.write(language), &count(constants.all.len(), "constant"), &facts)
}

pub(super) fn render(arguments: &Render, watch: &crate::link::Watch) -> Result<(), Error> {
    let path = &arguments.output;
    let animated = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "gif" => true,
        Some(extension) if extension == "png" => false,
        _ => return Err(Error::Usage(format!("{} must end in .png or .gif", path.display()))),
    };
    let subject = Input::read(&arguments.source)?.sole_subject()?.narrowed(arguments.item.as_deref())?;
    let (setup, export) = (&subject.device.setup, subject.export());
    export.report.of_severity(Severity::Warning).for_each(console::warn);
    protect(path, &arguments.source)?;
    output::write_screen(
        &setup.preview(&export)?,
        (!arguments.flat).then_some((setup.look(), output::GLOW_ROOM)),
        animated,
        path,
        watch,
    )?;
    console::note(format_args!("Wrote {}.", path.display()));
    if let Some(caveat) = setup.kind().model().caveat {
        console::note(caveat);
    }
    Ok(())
}
