//! The command line: arguments in, results printed.

mod activelook;
mod arguments;
mod badge;
mod console;
mod device;
mod font;
mod input;
mod inspect;
mod jacdac;
mod l8;
mod manual;
mod projects;
mod screen;
mod serve;
mod sp601e;
mod stream;
mod talk;
mod transfer;

use std::process::ExitCode;

pub use arguments::{Arguments, Command};
pub use console::complain;

use self::device::{Device, Flags, Profile};
use crate::devices::constants::Language;
use crate::devices::{self, Kind};
use crate::link::Watch;
use crate::{disk, formats, project};

macro_rules! devices {
    ($($kind:ident in $module:ident,)*) => {
        #[derive(Debug, clap::Subcommand)]
        pub enum DeviceCommand {
            $(
                #[command(name = Kind::$kind.model().key, about = profile(Kind::$kind).about)]
                $kind(Box<<devices::$module::Setup as Device>::Command>),
            )*
        }

        impl DeviceCommand {
            async fn run(&self, watch: Watch) -> Result<(), Error> {
                match self {
                    $(Self::$kind(command) => <devices::$module::Setup as Device>::run(command, watch).await,)*
                }
            }
        }

        #[derive(Debug, clap::Args)]
        pub struct DeviceFlags {
            $(#[command(flatten)] $module: <devices::$module::Setup as Device>::Flags,)*
        }

        impl DeviceFlags {
            fn of(&self, kind: Kind) -> &dyn Flags {
                match kind {
                    $(Kind::$kind => &self.$module,)*
                }
            }
        }

        fn profile(kind: Kind) -> Profile {
            match kind {
                $(Kind::$kind => <devices::$module::Setup as Device>::PROFILE,)*
            }
        }
    };
}

devices! {
    L8 in l8,
    Badge in badge,
    ActiveLook in activelook,
    Jacdac in jacdac,
    Sp601e in sp601e,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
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
        Command::Export(arguments) => match arguments.format {
            arguments::ExportFormat::Hex => inspect::export(&arguments),
            arguments::ExportFormat::Bdf => font::export(&arguments),
            arguments::ExportFormat::Kotlin => inspect::constants(&arguments, Language::Kotlin),
            arguments::ExportFormat::Swift => inspect::constants(&arguments, Language::Swift),
            arguments::ExportFormat::MonkeyC => inspect::constants(&arguments, Language::MonkeyC),
            arguments::ExportFormat::C => inspect::constants(&arguments, Language::C),
            arguments::ExportFormat::Json => inspect::constants(&arguments, Language::Json),
        },
        Command::Render(arguments) => console::with_progress(async |watch| inspect::render(&arguments, &watch)),
        Command::Send(arguments) => console::with_progress(async |watch| transfer::send(&arguments, watch).await),
        Command::Pull(arguments) => console::with_progress(async |watch| transfer::pull(&arguments, watch).await),
        Command::Serve(arguments) => console::with_progress(async |watch| serve::run(arguments, &watch).await),
        Command::Device(command) => console::with_progress(async |watch| command.run(watch).await),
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
