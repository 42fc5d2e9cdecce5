//! The flags for loose input on a badge. Scripts rely on these: add, but never rename or remove.

use std::path::PathBuf;

use clap::Args;

use crate::art::Art;
use crate::cli::Error;
use crate::cli::arguments::{Loose, one_of};
use crate::cli::device::{Added, Flags};
use crate::devices::badge::{Brightness, Mode, Panel, Speed, Typeface};
use crate::devices::{Named, Setup};
use crate::formats::fonts;

#[derive(Debug, Default, PartialEq, Eq, Args)]
#[command(next_help_heading = "On a badge")]
pub struct BadgeFlags {
    /// How the message moves [default: animation for frames, fixed for what fits the screen, else left]
    #[arg(long, value_parser = one_of::<Mode>())]
    pub mode: Option<Mode>,
    /// 1 is the slowest [default: 4, or what keeps an animation's timing]
    #[arg(long, value_parser = one_of::<Speed>())]
    pub speed: Option<Speed>,
    /// Blink
    #[arg(long)]
    pub flash: bool,
    /// Run lights around the border
    #[arg(long)]
    pub marquee: bool,
    /// In percent [default: 100]
    #[arg(long, value_parser = one_of::<Brightness>())]
    pub brightness: Option<Brightness>,
    /// Its LEDs, across and down [default: 44x11]
    #[arg(long, value_parser = one_of::<Panel>())]
    pub model: Option<Panel>,
    /// regular, bold, an installed font's name, or a TTF, OTF or BDF file [default: regular]
    #[arg(long)]
    pub font: Option<PathBuf>,
    /// In pixels to the em [default: the largest that fits]
    #[arg(long, requires = "font", value_parser = clap::value_parser!(u32).range(1..=64))]
    pub font_size: Option<u32>,
    /// The number of rows above the baseline
    #[arg(long, requires = "font", value_parser = clap::value_parser!(u32).range(0..=24))]
    pub baseline: Option<u32>,
    /// Empty columns between letters [default: 1]
    #[arg(long, requires = "font", value_parser = clap::value_parser!(u32).range(0..=16))]
    pub spacing: Option<u32>,
}

impl Named for Speed {
    const ALL: &'static [Self] = &Self::ALL;

    fn key(self) -> String {
        self.to_string()
    }
}

impl Flags for BadgeFlags {
    fn are_given(&self) -> bool {
        *self != Self::default()
    }

    fn describe(&self, setup: &mut Setup) -> Result<(), Error> {
        if let Setup::Badge(badge) = setup {
            badge.panel = self.model.unwrap_or(badge.panel);
        }
        Ok(())
    }

    fn dress(&self, added: &Added, loose: &Loose, setup: &mut Setup, art: &mut Art) -> Result<(), Error> {
        let mut first = 0;
        if let Setup::Badge(badge) = setup {
            first = badge.messages.len().saturating_sub(added.drawings.len() + usize::from(added.text));
            if added.text
                && let Some(message) = badge.messages.last_mut()
            {
                message.invert = loose.invert;
            }
        }
        self.apply(setup, art, first)
    }
}

impl BadgeFlags {
    fn typeface(&self, height: u32, art: &mut Art) -> Result<Typeface, Error> {
        let is = |name: &str| self.font.as_ref().is_some_and(|font| font.as_os_str().eq_ignore_ascii_case(name));
        let Some(name) = self.font.as_ref().filter(|_| !is("regular") && !is("bold")) else {
            return match self.font_size.or(self.baseline).or(self.spacing) {
                Some(_) => Err(Error::Usage("the built-in fonts have one size, baseline and spacing".to_owned())),
                None => Ok(if is("bold") { Typeface::Bold } else { Typeface::Regular }),
            };
        };
        let source = fonts::Source::named(name, "lightloom badge fonts")?;
        let fitting = source.fitting(height, &fonts::TALLEST, Some(self.spacing.unwrap_or(1)));
        let recipe = fonts::Recipe {
            size: self.font_size.unwrap_or(fitting.size),
            baseline: self.baseline.unwrap_or(fitting.baseline),
            ..fitting
        };
        Ok(Typeface::Font(art.add_font(source.font(recipe, []))))
    }

    /// Sets the brightness, and the messages from the `first` on.
    pub(super) fn apply(&self, setup: &mut Setup, art: &mut Art, first: usize) -> Result<(), Error> {
        match setup {
            _ if !self.are_given() => {}
            Setup::Badge(badge) => {
                badge.brightness = self.brightness.unwrap_or(badge.brightness);
                badge.panel = self.model.unwrap_or(badge.panel);
                let font = self.typeface(badge.panel.screen().height, art)?;
                for message in badge.messages.iter_mut().skip(first) {
                    message.font = font;
                    (message.mode, message.speed, message.flash, message.marquee) =
                        (self.mode, self.speed, self.flash, self.marquee);
                }
            }
            _ => {
                return Err(Error::Usage(
                    "--mode, --speed, --flash, --marquee, --brightness, --model and --font are for a badge".to_owned(),
                ));
            }
        }
        Ok(())
    }
}
