//! The flags for loose input on a badge. Scripts rely on these: add, but never rename or remove.

use std::path::PathBuf;

use clap::Args;

use crate::art::Art;
use crate::cli::Error;
use crate::cli::arguments::{Loose, Variant, one_of};
use crate::cli::device::{Added, Flags, Notes};
use crate::devices::badge::{Brightness, Mode, Panel, Speed, Typeface};
use crate::devices::{Named, Setup};
use crate::formats::fonts;

#[derive(Debug, Default, PartialEq, Eq, Args)]
#[command(next_help_heading = "On a badge")]
pub struct BadgeFlags {
    /// How the message moves [default: animation for frames, fixed for what fits the screen, else left, or right for right-to-left text]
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
    /// regular, bold, an installed font's name, or a TTF, OTF, WOFF, BDF, PCF or OTB file [default: regular]
    #[arg(long)]
    pub font: Option<PathBuf>,
    /// In pixels to the em [default: the largest at which the text fits, or a pixel font's own]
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

    fn dress(
        &self,
        added: &Added,
        loose: &Loose,
        setup: &mut Setup,
        art: &mut Art,
        notes: &mut Notes,
    ) -> Result<(), Error> {
        let mut first = 0;
        if let Setup::Badge(badge) = setup {
            first = badge.messages.len().saturating_sub(added.drawings.len() + usize::from(added.text));
            if added.text
                && let Some(message) = badge.messages.last_mut()
            {
                message.invert = loose.invert;
            }
        }
        let texts = match setup {
            Setup::Badge(badge) => {
                badge.messages.iter().skip(first).filter_map(|it| it.content.text()).map(str::to_owned).collect()
            }
            _ => Vec::new(),
        };
        notes.extend(self.apply(setup, art, first, &loose.variant, &texts)?);
        Ok(())
    }
}

impl BadgeFlags {
    /// With what is to be said of its file.
    fn typeface(
        &self,
        height: u32,
        variant: &Variant,
        texts: &[String],
        art: &mut Art,
    ) -> Result<(Typeface, Notes), Error> {
        let is = |name: &str| self.font.as_ref().is_some_and(|font| font.as_os_str().eq_ignore_ascii_case(name));
        let Some(name) = self.font.as_ref().filter(|_| !is("regular") && !is("bold")) else {
            return match self.font_size.or(self.baseline).or(self.spacing) {
                Some(_) => Err(Error::Usage("the built-in fonts have one size, baseline and spacing".to_owned())),
                None if *variant != Variant::default() => {
                    Err(Error::Usage("--face and --weight are for a font that --font names".to_owned()))
                }
                None => Ok((if is("bold") { Typeface::Bold } else { Typeface::Regular }, Vec::new())),
            };
        };
        let source = fonts::Source::named(name, "lightloom badge fonts")?.as_asked(&variant.request())?;
        let (signs, spacing) = (fonts::room_for(texts.iter().map(String::as_str)), Some(self.spacing.unwrap_or(1)));
        let mut recipe = match self.font_size {
            Some(size) => source.sized(height, &signs, size, spacing),
            None => source.fitting(height, &signs, spacing),
        };
        recipe.line.baseline = self.baseline.unwrap_or(recipe.line.baseline);
        let mut notes = source.notes.clone();
        match (self.font_size, source.fixed_sizes()) {
            (Some(size), Some(_)) if size != recipe.size => {
                notes.push(format!("it has no bitmaps of size {size}, so those of size {} are taken", recipe.size));
            }
            (Some(_), None) if !source.is_scalable() => {
                notes.push("it has one size, so --font-size does nothing".to_owned())
            }
            _ => {}
        }
        let notes = notes.into_iter().map(|note| (source.name.clone(), note)).collect();
        Ok((Typeface::Font(art.add_font(source.font(recipe, []))), notes))
    }

    /// Sets the brightness, and the messages from the `first` on. A font's size leaves room for `texts`.
    pub(super) fn apply(
        &self,
        setup: &mut Setup,
        art: &mut Art,
        first: usize,
        variant: &Variant,
        texts: &[String],
    ) -> Result<Notes, Error> {
        if !self.are_given() {
            return Ok(Vec::new());
        }
        let Setup::Badge(badge) = setup else {
            return Err(Error::Usage(
                "--mode, --speed, --flash, --marquee, --brightness, --model and --font are for a badge".to_owned(),
            ));
        };
        badge.brightness = self.brightness.unwrap_or(badge.brightness);
        badge.panel = self.model.unwrap_or(badge.panel);
        let (font, notes) = self.typeface(badge.panel.screen().height, variant, texts, art)?;
        for message in badge.messages.iter_mut().skip(first) {
            message.font = font;
            (message.mode, message.speed, message.flash, message.marquee) =
                (self.mode, self.speed, self.flash, self.marquee);
        }
        Ok(notes)
    }
}
