//! The commands under `lightloom badge`. Scripts rely on these: add, but never rename or remove.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::flags::BadgeFlags;
use crate::cli::arguments::{Stream, Switch, Target, one_of};
use crate::devices::badge::commands::Level;
use crate::devices::{Firmware, Pin};
use crate::link::Address;

#[derive(Debug, Args)]
pub struct Badge {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// A badge for each row of a CSV, .xlsx or .ods file
    Batch(Batch),
    /// List the pictures that can stand in a text
    ClipArt,
    /// List the installed fonts that --font takes by name
    Fonts,
    /// Play INPUT from this computer, storing nothing (open firmware)
    Stream(Stream),
    /// Change its settings (open firmware)
    Set(Settings),
    /// Keep its settings when it is switched off (open firmware)
    Save(Target),
    /// Load its default settings (open firmware)
    Defaults(Target),
    /// Switch it off (open firmware)
    PowerOff(Target),
    /// Restart it (open firmware)
    Restart(Target),
}

#[derive(Debug, Args)]
pub struct Settings {
    /// What it is called over Bluetooth; at most 20 bytes
    #[arg(long)]
    pub name: Option<String>,
    /// Whether Bluetooth stays on outside transfer mode
    #[arg(long)]
    pub always_on: Option<Switch>,
    /// 0 is the dimmest
    #[arg(long, value_parser = one_of::<Level>())]
    pub brightness: Option<Level>,
    /// A picture or animation of up to three frames, shown at start-up
    #[arg(long, value_name = "FILE")]
    pub splash: Option<PathBuf>,
    /// How long each step of the splash screen lasts
    #[arg(long, value_name = "MS")]
    pub splash_speed: Option<u32>,
    /// Whether it restarts when it has received messages
    #[arg(long)]
    pub restart_after_upload: Option<Switch>,
    /// Keep the settings when it is switched off
    #[arg(long)]
    pub save: bool,
    #[command(flatten)]
    pub target: Target,
}

#[derive(Debug, Args)]
pub struct Batch {
    /// A header row, and then a row for each badge
    #[arg(value_name = "FILE")]
    pub table: PathBuf,
    /// Such as '{name} - {company}', with the names of columns in braces
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    pub text: String,
    /// Send them one after another, going on where the last run stopped
    #[arg(long, value_name = "ADDRESS", required_unless_present_any = ["output", "save"], conflicts_with = "output")]
    pub to: Option<Address>,
    /// Write a file of packets for each row instead
    #[arg(short, long, value_name = "FOLDER")]
    pub output: Option<PathBuf>,
    /// Forget who has a badge, and start at the first row again
    #[arg(long, requires = "to")]
    pub restart: bool,
    /// Only the one whose row has these words, even if they have a badge
    #[arg(long, value_name = "WORDS", requires = "to")]
    pub person: Option<String>,
    /// Write over a badge that someone got in an earlier run, if no other is there; they then have none
    #[arg(long, requires = "to")]
    pub reuse: bool,
    /// Of several new badges in reach, take the one with the strongest signal
    #[arg(long, requires = "to")]
    pub nearest: bool,
    /// How long to wait for each new badge [default: for ever at a terminal, else 30]
    #[arg(long, value_name = "SECONDS", requires = "to")]
    pub wait: Option<u32>,
    /// Write the list with its ticks, as FILE.xlsx or FILE.csv
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// The four digits that the badge shows, if it does
    #[arg(long)]
    pub pin: Option<Pin>,
    /// Goes over what is detected
    #[arg(long, value_parser = one_of::<Firmware>())]
    pub firmware: Option<Firmware>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub variant: crate::cli::arguments::Variant,
    #[command(flatten)]
    pub flags: BadgeFlags,
}
