//! Programs in Jacdac's light language, as files of text.

use super::device::{File, Formats};
use super::{Error, Foreign};
use crate::devices::jacdac::{Program, Setup, Written, language};
use crate::disk;
use crate::project::Project;

pub(super) const FORMATS: Formats =
    Formats { extensions: &[EXTENSION], read: |file| is_light(file).then(|| light(file)), from_font: None };

const EXTENSION: &str = "light";

/// By its name, or else by being a sound program.
fn is_light(file: &File) -> bool {
    file.has_extension(EXTENSION)
        || (file.text.len() < 65_536 && language::parse(&file.text, "", None).notes.is_empty())
}

fn light(file: &File) -> Result<Foreign, Error> {
    let programs = vec![Program::Written(Written::new(&disk::stem(file.path), file.sound_text()?))];
    let setup = Setup { programs, guessed: true, ..Setup::default() };
    Ok(Foreign { project: Project::of(setup.into(), Default::default()), notes: Vec::new() })
}
