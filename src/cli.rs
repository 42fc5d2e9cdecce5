//! The command line: arguments in, results printed.

mod activelook;
mod arguments;
mod badge;
mod console;
mod input;
mod inspect;
mod jacdac;
mod l8;
mod manual;
mod projects;
mod screen;
mod sp601e;
mod stream;
mod talk;
mod transfer;

use std::process::ExitCode;

pub use arguments::{Arguments, Command};
pub use console::complain;

use crate::devices;
use crate::{disk, formats, project};

#[derive(Debug, thiserror::Error)]
enum Error {
    /// The command cannot be meant as it was typed.
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Failed(String),
    #[error(transparent)]
    Device(#[from] devices::Error),
    #[error(transparent)]
    Format(#[from] formats::Error),
    #[error(transparent)]
    Project(#[from] project::file::Error),
    #[error(transparent)]
    Disk(#[from] disk::Error),
    #[error(transparent)]
    Notifications(#[from] crate::notifications::Error),
}

const WRONG_USAGE: u8 = 2;

pub fn run(command: Command) -> ExitCode {
    let result = match command {
        Command::New(arguments) => projects::new(&arguments),
        Command::Import(arguments) => projects::import(&arguments),
        Command::Check(arguments) => inspect::check(&arguments),
        Command::Export(arguments) => inspect::export(&arguments),
        Command::Render(arguments) => inspect::render(&arguments),
        Command::Send(arguments) => console::with_progress(async |watch| transfer::send(&arguments, watch).await),
        Command::Pull(arguments) => console::with_progress(async |watch| transfer::pull(&arguments, watch).await),
        Command::L8(arguments) => console::with_progress(async |watch| l8::run(&arguments, watch).await),
        Command::Badge(arguments) => console::with_progress(async |watch| badge::run(&arguments, watch).await),
        Command::Activelook(command) => console::with_progress(async |watch| activelook::run(&command, watch).await),
        Command::Jacdac(command) => console::with_progress(async |watch| jacdac::run(&command, watch).await),
        Command::Sp601e(command) => console::with_progress(async |watch| sp601e::run(&command, watch).await),
        Command::Completions { shell } => manual::completions(shell),
        Command::ManPages { folder } => manual::man_pages(&folder),
        Command::Scan(arguments) => console::with_progress(async |watch| transfer::scan(&arguments, watch).await),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            complain(&error);
            if matches!(error, Error::Usage(_)) { ExitCode::from(WRONG_USAGE) } else { ExitCode::FAILURE }
        }
    }
}
