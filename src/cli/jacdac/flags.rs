//! The flags that describe a Jacdac strip and its program. Scripts rely on these: add, but never rename or remove.

use clap::Args;

use crate::art::Size;
use crate::cli::device::Flags;
use crate::cli::{Error, console};
use crate::devices::{Setup, jacdac};

/// These go over what a project says.
#[derive(Debug, Default, PartialEq, Eq, Args)]
#[command(next_help_heading = "On a Jacdac strip")]
pub struct StripFlags {
    /// Needed only where no strip is there to ask [default: 60, or a picture's own]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=i64::from(jacdac::MAX_PIXELS)))]
    pub pixels: Option<u16>,
    /// Makes it a matrix
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub columns: Option<u16>,
    /// Every second row of the matrix runs back
    #[arg(long)]
    pub serpentine: bool,
    /// Its LEDs stand in a circle
    #[arg(long, conflicts_with_all = ["columns", "serpentine"])]
    pub ring: bool,
    /// What the next # or % of a program stands for; the colours for one # are joined by commas
    #[arg(long = "arg", value_name = "VALUE")]
    pub arguments: Vec<String>,
    /// How often a written program runs [default: 0, for ever]
    #[arg(long, value_name = "N")]
    pub repeats: Option<u16>,
    /// A strip's id, where the bus has several
    #[arg(long, value_name = "ID")]
    pub strip: Option<jacdac::protocol::DeviceId>,
}

impl Flags for StripFlags {
    fn are_given(&self) -> bool {
        *self != Self::default()
    }

    fn guess(&self, setup: &mut Setup, picture: Option<Size>) {
        if let Setup::Jacdac(strip) = setup {
            strip.guessed = true;
            if let (Some(size), None) = (picture, self.pixels) {
                strip.guess_from(size);
            }
        }
    }

    fn overrule(&self, setup: &mut Setup) -> Result<(), Error> {
        self.describe(setup)
    }

    fn describe(&self, setup: &mut Setup) -> Result<(), Error> {
        let Setup::Jacdac(strip) = setup else {
            let wrong =
                "--pixels, --columns, --serpentine, --ring, --arg, --repeats and --strip are for a Jacdac strip";
            return if self.are_given() { Err(Error::Usage(wrong.to_owned())) } else { Ok(()) };
        };
        (strip.pixels, strip.strip) = (self.pixels.unwrap_or(strip.pixels), self.strip.or(strip.strip));
        strip.guessed &= self.pixels.is_none();
        strip.shape = match (self.columns, strip.shape) {
            _ if self.ring => jacdac::Shape::Ring,
            (Some(columns), _) => jacdac::Shape::Matrix { columns, serpentine: self.serpentine },
            (_, jacdac::Shape::Matrix { columns, serpentine }) => {
                jacdac::Shape::Matrix { columns, serpentine: serpentine || self.serpentine }
            }
            _ if self.serpentine => return Err(Error::Usage("--serpentine is for a matrix: add --columns".to_owned())),
            (_, shape) => shape,
        };
        if let Some(jacdac::Program::Written(written)) = strip.chosen().map(|index| &mut strip.programs[index]) {
            written.repeats = self.repeats.unwrap_or(written.repeats);
            if !self.arguments.is_empty() {
                written.arguments = self.arguments.join(" ");
            }
        } else if !strip.programs.is_empty() && (self.repeats.is_some() || !self.arguments.is_empty()) {
            console::warn("--repeats and --arg are for a written program, and do nothing to a drawing");
        }
        Ok(())
    }
}
