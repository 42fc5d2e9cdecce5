//! The project's RON file. `docs/project-format.md` describes it.

mod bare_keys;
mod cels;
mod drawings;
mod fonts;
mod records;

use std::path::{Path, PathBuf};
use std::{fmt, io};

use ron::extensions::Extensions;

use self::records::ProjectRecord;
use super::Project;
use crate::art::{Drawing, Fitting, Scaling};
use crate::disk::{self, Escaping};

pub const VERSION: u32 = 2;
pub const EXTENSION: &str = "ron";

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Disk(#[from] disk::Error),
    #[error("{}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: Flaw },
    #[error("{} holds a project of version {version}, from a newer Lightloom, and is not overwritten: choose another name", path.display())]
    WouldDowngrade { path: PathBuf, version: u32 },
    #[error("{} has been changed by another program since it was opened here", .0.display())]
    Changed(PathBuf),
}

#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error("this is not a Lightloom project: a project starts with its version")]
    Foreign,
    #[error("this project is of version {0} and this Lightloom reads up to version {VERSION}: update Lightloom")]
    Newer(u32),
    #[error("line {line}, column {column}: {what}")]
    Syntax { line: usize, column: usize, what: String },
    #[error("{item}: {what}")]
    Content { item: String, what: String },
    #[error(transparent)]
    NotText(#[from] disk::NotText),
}

fn flaw(item: impl fmt::Display, what: impl fmt::Display) -> Flaw {
    Flaw::Content { item: item.to_string(), what: what.to_string() }
}

fn dialect() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

/// The text from its first token on.
fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        text = match text.get(..2) {
            Some("//" | "#!") => text.split_once('\n').map_or("", |(_, rest)| rest),
            Some("/*") => text.split_once("*/").map_or("", |(_, rest)| rest),
            _ => return text,
        };
    }
}

/// What is inside the bracket that a project opens with, if the text opens with one.
fn opening(text: &str) -> Option<&str> {
    let text = skip_blank(text);
    skip_blank(text.strip_prefix("Project").unwrap_or(text)).strip_prefix('(')
}

/// Read without the rest, whose grammar a later version may have changed.
fn stated_version(text: &str) -> Option<u32> {
    let rest =
        ["version", ":"].into_iter().try_fold(opening(text)?, |rest, token| skip_blank(rest).strip_prefix(token))?;
    skip_blank(rest).split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
}

/// The start of a file as text, which is enough to tell what it is.
fn head(bytes: &[u8]) -> String {
    disk::lossy_text(&bytes[..bytes.len().min(64 * 1024)]).0
}

/// Whether a file is meant to be a project, sound or not.
pub fn resembles(bytes: &[u8]) -> bool {
    opening(&head(bytes)).is_some()
}

pub fn parse(bytes: &[u8]) -> Result<Project, Flaw> {
    record(bytes).and_then(migrated)
}

fn migrated(record: ProjectRecord) -> Result<Project, Flaw> {
    let (version, mut project) = (record.version, record.into_project()?);
    if version == 1 {
        keep_scaling(&mut project);
    }
    Ok(project)
}

/// A drawing that is too large for a device of its project goes on being scaled as it was in version 1.
fn keep_scaling(Project { art, devices }: &mut Project) {
    for setup in devices.iter().map(|device| &device.setup) {
        let (target, used) = (setup.target(), setup.contents().drawings());
        let is_named = |drawing: &Drawing| used.contains(&drawing.id) || setup.contents().mentions(&drawing.name);
        for drawing in art.drawings.iter_mut().filter(|drawing| is_named(drawing) && !target.holds(drawing)) {
            drawing.set_fitting(target, Fitting { scaling: Scaling::Blocks, ..drawing.fitting(target) });
        }
    }
}

fn record(bytes: &[u8]) -> Result<ProjectRecord, Flaw> {
    if !resembles(bytes) {
        return Err(Flaw::Foreign);
    } else if let Some(version) = stated_version(&head(bytes)).filter(|&version| version > VERSION) {
        return Err(Flaw::Newer(version));
    }
    let text = disk::unix_lines(&bare_keys::escape(&disk::verbatim(bytes)?));
    dialect().from_str(&text).map_err(|error| {
        let mut what: String = error.code.to_string().chars().take(300).collect();
        what.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
        Flaw::Syntax { line: error.span.end.line, column: error.span.end.col, what }
    })
}

/// Equal projects give equal text, on every system.
pub fn to_text(project: &Project) -> String {
    let mut text = String::new();
    write_text(project, &mut text).expect("a project holds nothing that RON cannot write");
    text
}

fn write_text(project: &Project, output: &mut impl fmt::Write) -> Result<(), ron::Error> {
    let style = ron::ser::PrettyConfig::new().new_line("\n").indentor("  ");
    dialect().to_writer_pretty(Escaping::new(&mut *output), &ProjectRecord::of(project), style)?;
    Ok(output.write_char('\n')?)
}

/// As [`to_text`] has it, without holding all the text at once.
pub(super) fn write(project: &Project, path: &Path) -> Result<(), disk::Error> {
    /// RON keeps only the words of an error, so the error itself is kept here.
    struct Sink<'a>(&'a mut dyn io::Write, io::Result<()>);

    impl fmt::Write for Sink<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.1 = self.0.write_all(text.as_bytes());
            self.1.as_ref().map_or(Err(fmt::Error), |()| Ok(()))
        }
    }

    disk::write_with(path, |file| {
        let mut sink = Sink(file, Ok(()));
        let written = write_text(project, &mut sink);
        sink.1.and(written.map_err(io::Error::other))
    })
}

pub fn load(path: &Path) -> Result<Project, Error> {
    let bytes = disk::read(path)?;
    let record = record(&bytes);
    // The text of a large project is freed before its pixels are made.
    drop(bytes);
    record.and_then(migrated).map_err(|cause| Error::Unreadable { path: path.to_owned(), cause })
}

pub fn save(project: &Project, path: &Path) -> Result<(), Error> {
    match disk::head(path).and_then(|bytes| stated_version(&head(&bytes))) {
        Some(version) if version > VERSION => Err(Error::WouldDowngrade { path: path.to_owned(), version }),
        _ => Ok(write(project, path)?),
    }
}
