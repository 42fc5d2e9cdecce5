//! What packagers install beside the program.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Arguments, Error, console};
use crate::disk;

pub(super) fn completions(shell: Shell) -> Result<(), Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lightloom", &mut script);
    console::raw(&String::from_utf8_lossy(&script));
    Ok(())
}

pub(super) fn man_pages(folder: &Path) -> Result<(), Error> {
    let written = std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(Arguments::command(), folder));
    Ok(written.map_err(|source| disk::Error::Write { path: folder.to_owned(), source })?)
}
