//! How a device's commands and flags join the command line.

use std::fmt::Debug;
use std::path::Path;

use clap::{Args, Subcommand};
use futures::future::LocalBoxFuture;

use super::Error;
use super::arguments::{Loose, Shared, Target};
use crate::art::{Art, DrawingId, Size};
use crate::devices::Setup;
use crate::link::Watch;

/// Implemented for each device's setup.
pub trait Device {
    const PROFILE: Profile;

    /// What follows its name on the command line.
    type Command: Args + Debug;
    /// What every command that takes an input also takes for its sake.
    type Flags: Flags + Args;

    fn run(command: &Self::Command, watch: Watch) -> impl Future<Output = Result<(), Error>>;
}

/// What the commands for every device know of one.
pub struct Profile {
    /// The line of help for its own command.
    pub about: &'static str,
    /// Its name in a sentence, with the article if it takes one.
    pub called: &'static str,
    /// The help for each of these names the device.
    pub heeds: &'static [Shared],
    /// Its name in the plural, if its flags are refused for an input that has its own settings.
    pub loose_only: Option<&'static str>,
    pub pull: Option<Pull>,
}

/// Writes what a device holds to a new project.
pub type Pull = for<'a> fn(&'a Target, &'a Path, &'a Watch) -> LocalBoxFuture<'a, Result<(), Error>>;

/// The command of a device that has no arguments beside its subcommands.
#[derive(Debug, Args)]
pub struct Subcommands<C: Subcommand> {
    #[command(subcommand)]
    pub command: C,
}

/// Warnings, each after the name of what it is about.
pub type Notes = Vec<(String, String)>;

/// What loose input has just added to a setup.
#[derive(Debug, Default)]
pub struct Added {
    pub drawings: Vec<DrawingId>,
    /// It comes after the drawings.
    pub text: bool,
}

/// A device's flags for input. They see the setup of every kind, so that they can refuse another's.
pub trait Flags: Debug {
    /// Whether any was given, which tells the kind of device.
    fn are_given(&self) -> bool {
        false
    }

    /// Fills in a setup that no project describes, going by the size of the picture if there is one.
    fn guess(&self, _setup: &mut Setup, _picture: Option<Size>) {}

    /// Sets what they say of the device itself, before anything is fitted to it.
    fn describe(&self, _setup: &mut Setup) -> Result<(), Error> {
        Ok(())
    }

    /// Sets what goes over the input's own settings for one command. An import keeps those.
    fn overrule(&self, _setup: &mut Setup) -> Result<(), Error> {
        Ok(())
    }

    /// Sets how what was added is shown.
    fn dress(
        &self,
        _added: &Added,
        _loose: &Loose,
        _setup: &mut Setup,
        _art: &mut Art,
        _notes: &mut Notes,
    ) -> Result<(), Error> {
        Ok(())
    }
}

impl Flags for () {}
