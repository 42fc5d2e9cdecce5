//! One program: the window, or with a command, the command line.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use lightloom::cli::{self, Arguments};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

/// What to try where there can be no window.
const WITHOUT_A_WINDOW: &str = "cargo run --release -- send projects/heartbeat.ron --to virtual";

fn main() -> ExitCode {
    let Arguments { file, verbose, command } = Arguments::parse();
    let log = tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_target(false);
    let level = if verbose { Level::DEBUG } else { Level::WARN };
    tracing_subscriber::registry().with(log).with(Targets::new().with_target("lightloom", level)).init();

    match (command, file) {
        (Some(command), None) => cli::run(command),
        (Some(_), Some(file)) => misuse(&format!("{} stands before the command: put it after", file.display())),
        (None, Some(file)) if !file.exists() && file.extension().is_none() && file.components().count() == 1 => {
            misuse(&format!("{} is neither a command nor a file", file.display()))
        }
        (None, file) => window(file).map_or_else(
            |cause| {
                cli::complain(format_args!(
                    "{cause}; to see a virtual device in the terminal, run: {WITHOUT_A_WINDOW}"
                ));
                ExitCode::FAILURE
            },
            |()| ExitCode::SUCCESS,
        ),
    }
}

fn misuse(message: &str) -> ExitCode {
    Arguments::command().error(ErrorKind::InvalidSubcommand, message).exit()
}

#[cfg(feature = "gui")]
fn window(file: Option<PathBuf>) -> Result<(), impl std::fmt::Display> {
    lightloom::ui::run(file)
}

#[cfg(not(feature = "gui"))]
fn window(_: Option<PathBuf>) -> Result<(), impl std::fmt::Display> {
    Err("this build has no window")
}
