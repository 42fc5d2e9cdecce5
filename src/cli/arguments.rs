//! The commands and their flags. Scripts rely on these: add, but never rename or remove.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use super::{DeviceCommand, DeviceFlags, profile};
use crate::art::convert::Fit;
use crate::art::{Dither, Size};
use crate::devices::{Firmware, Kind, Named, Pin};
use crate::formats::fonts;
use crate::link::Address;
use crate::link::listener::Place;
use crate::project::clashes::Verdict;

/// Draw once, see exactly what the device will show, send it.
///
/// With no command, the window opens.
#[derive(Debug, Parser)]
#[command(name = "lightloom", version, override_usage = "lightloom [FILE]\n       lightloom <COMMAND>")]
pub struct Arguments {
    /// A project or picture to open in the window
    pub file: Option<PathBuf>,
    /// Log every packet to standard error
    #[arg(short, long, global = true)]
    pub verbose: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Make a project with an empty drawing for a device
    New(New),
    /// Bring pictures into a project, which is made if it does not exist
    Import(Import),
    /// Tell how much of each limit is used, and every problem
    Check(Check),
    /// Write the packets for an empty device, one a line, in hex
    Export(Export),
    /// Draw what the device will show, as a PNG or GIF
    Render(Render),
    /// Send to a device
    Send(Send),
    /// Let other programs reach an emulated device
    Serve(Serve),
    /// List the devices and serial ports in reach
    Scan(Scan),
    #[command(about = format!("Make a project of what {} holds", pullable()))]
    Pull(Pull),
    #[command(flatten)]
    Device(DeviceCommand),
    /// Print a script that completes these commands in a shell
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
    /// Write a man page for each command into a folder
    ManPages {
        /// It is made if it does not exist
        folder: PathBuf,
    },
}

/// The flags of the commands for every device that only some devices heed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shared {
    Mirror,
    Full,
    Pin,
    /// As going over what is detected.
    Firmware,
    Alpha,
    Height,
}

impl Shared {
    pub(super) fn is_heeded_by(self, kind: Kind) -> bool {
        profile(kind).heeds.contains(&self)
    }

    fn heeded_by(self) -> String {
        any_of(Kind::all().filter(|&kind| self.is_heeded_by(kind)))
    }
}

/// The devices that can be read, for a sentence.
pub(super) fn pullable() -> String {
    any_of(Kind::all().filter(|&kind| profile(kind).pull.is_some()))
}

fn any_of(kinds: impl Iterator<Item = Kind>) -> String {
    kinds.map(|kind| profile(kind).called).collect::<Vec<_>>().join(" or ")
}

/// Accepts the keys of a set of choices in any case, and lists them in the help.
pub(super) fn one_of<T: Named + std::marker::Send + Sync>() -> impl TypedValueParser<Value = T> {
    Lowered(PossibleValuesParser::new(T::ALL.iter().map(|value| value.key())).try_map(|key| T::from_key(&key)))
}

#[derive(Clone)]
struct Lowered<P>(P);

impl<P: TypedValueParser> TypedValueParser for Lowered<P> {
    type Value = P::Value;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<P::Value, clap::Error> {
        self.0.parse_ref(command, argument, &value.to_ascii_lowercase())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

impl Named for Fit {
    const ALL: &'static [Self] = &Self::ALL;

    fn key(self) -> String {
        self.to_string().to_lowercase()
    }
}

impl Named for Dither {
    const ALL: &'static [Self] = &Self::ALL;

    fn key(self) -> String {
        self.to_string().to_lowercase()
    }
}

fn area(text: &str) -> Result<crate::art::Rect, &'static str> {
    const FORM: &str = "write it as WIDTHxHEIGHT+LEFT+TOP, such as 100x80+10+0";
    let [extent, x, y] = text.split('+').collect::<Vec<_>>()[..] else { return Err(FORM) };
    let (at, size) = (x.parse::<u16>().ok().zip(y.parse::<u16>().ok()).ok_or(FORM)?, size(extent)?);
    let size = Size::new(size.width.min(u16::MAX.into()), size.height.min(u16::MAX.into()));
    Ok(crate::art::Rect::new(crate::art::Point::new(at.0.into(), at.1.into()), size))
}

fn size(text: &str) -> Result<Size, &'static str> {
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(Size::new(width.parse().ok()?, height.parse().ok()?)));
    sides.filter(|size| size.area() > 0).ok_or("write a size as WIDTHxHEIGHT, such as 8x8")
}

#[derive(Debug, Args)]
pub struct New {
    /// The file to make, such as lamp.ron
    pub project: PathBuf,
    /// The device to draw for
    #[arg(long, value_name = "KIND", value_parser = one_of::<Kind>())]
    pub device: Kind,
}

#[derive(Debug, Args)]
pub struct Import {
    /// Pictures, folders of numbered frames, fonts, light programs, or the files of the devices' own tools
    #[arg(value_name = "FILE", required_unless_present = "text")]
    pub files: Vec<PathBuf>,
    /// Add a text
    #[arg(long, allow_hyphen_values = true)]
    pub text: Option<String>,
    /// The project to add them to
    #[arg(short, long, value_name = "PROJECT")]
    pub output: PathBuf,
    /// Keep numbered files as drawings of their own, not as the frames of one
    #[arg(long)]
    pub separate: bool,
    /// What to do where the project has given an imported item's id to another [default: renumber]
    #[arg(long, value_enum, value_name = "WHAT")]
    pub on_clash: Option<OnClash>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub loose: Loose,
}

#[derive(Debug, Args)]
pub struct Check {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub source: Source,
}

#[derive(Debug, Args)]
pub struct Export {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub source: Source,
    /// Only this drawing, tag, text, font, layout, program or scene
    #[arg(long, value_name = "NAME")]
    pub item: Option<String>,
    /// What the file is
    #[arg(long = "as", value_name = "FORMAT", value_enum, default_value_t)]
    pub format: ExportFormat,
}

#[derive(Debug, Args)]
pub struct Serve {
    /// A project, or any other file that import reads, for the device to hold
    pub input: Option<PathBuf>,
    /// pty, tcp:HOST:PORT, where port 0 is any free one, or on Linux ble
    #[arg(long, value_name = "PLACE")]
    pub on: Place,
    /// A PNG that is kept current with the screen, at one pixel an LED
    #[arg(long, value_name = "FILE")]
    pub screen: Option<PathBuf>,
    /// A file with what the device came with from its maker, held beside the project
    #[arg(long, value_name = "FILE")]
    pub stock: Option<PathBuf>,
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub loose: Loose,
}

#[derive(Debug, Args)]
pub struct Render {
    /// A .gif gets all that plays, a .png one screen
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Only this drawing, tag, text, layout, program or scene
    #[arg(long, value_name = "NAME")]
    pub item: Option<String>,
    /// One pixel an LED, with levels spread over 0 to 255
    #[arg(long)]
    pub flat: bool,
    #[command(flatten)]
    pub source: Source,
}

#[derive(Debug, Args)]
pub struct Send {
    /// virtual, ble, ble:NAME, ble:MAC, usb, serial:PATH or tcp:HOST:PORT
    #[arg(long, value_name = "ADDRESS")]
    pub to: Address,
    /// Say what would be done, and change nothing
    #[arg(long)]
    pub dry_run: bool,
    #[arg(long)]
    #[arg(help = format!("Also delete from {} whatever the project does not hold", Shared::Mirror.heeded_by()))]
    pub mirror: bool,
    #[arg(long)]
    #[arg(help = format!("Send {} everything, even what they are thought to hold", Shared::Full.heeded_by()))]
    pub full: bool,
    #[arg(long)]
    #[arg(help = format!("The four digits that {} shows, if it does", Shared::Pin.heeded_by()))]
    pub pin: Option<Pin>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub source: Source,
    /// Only this drawing, tag, text, layout, program or scene
    #[arg(long, value_name = "NAME")]
    pub item: Option<String>,
}

#[derive(Debug, Args)]
pub struct Pull {
    /// virtual, ble, ble:NAME, ble:MAC, usb, serial:PATH or tcp:HOST:PORT
    #[arg(long, value_name = "ADDRESS")]
    pub from: Address,
    /// A new project
    #[arg(short, long, value_name = "PROJECT")]
    pub output: PathBuf,
    #[arg(long, value_name = "KIND", value_parser = one_of::<Kind>())]
    #[arg(help = format!("Which kind is there [default: what the Bluetooth device is, or else {}]", Kind::default().key()))]
    pub device: Option<Kind>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct Scan {
    /// How long to listen
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u64).range(1..=600))]
    pub seconds: u64,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

/// What a command works on.
#[derive(Debug, Args)]
pub struct Source {
    /// A project, a picture, a folder of numbered frames, or any other file that import reads
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    pub input: Option<PathBuf>,
    /// A text, in place of INPUT
    #[arg(long, allow_hyphen_values = true)]
    pub text: Option<String>,
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub loose: Loose,
}

/// Which device is meant.
#[derive(Debug, Args)]
#[command(next_help_heading = "The device")]
pub struct Choice {
    /// Needed only where neither the input nor the address settles it
    #[arg(long, value_name = "KIND", value_parser = one_of::<Kind>())]
    pub device: Option<Kind>,
    /// A device of the project by its name, where it has several of one kind
    #[arg(long, value_name = "NAME")]
    pub setup: Option<String>,
    #[arg(long, value_parser = one_of::<Firmware>())]
    #[arg(help = format!("Counts where no device is there to ask, and for {} also goes over what is detected", Shared::Firmware.heeded_by()))]
    pub firmware: Option<Firmware>,
}

/// For input that is not a project.
#[derive(Debug, Args)]
pub struct Loose {
    /// What to do with a picture of another size than the screen [default: auto]
    #[arg(long, help_heading = "Pictures", value_parser = one_of::<Fit>())]
    pub fit: Option<Fit>,
    /// The mean level above which a one-bit pixel is lit [default: 127]
    #[arg(long, help_heading = "Pictures", value_name = "0..255")]
    pub threshold: Option<u8>,
    /// Mix pixels to suggest colours that the device lacks [default: none]
    #[arg(long, help_heading = "Pictures", value_parser = one_of::<Dither>())]
    pub dither: Option<Dither>,
    /// Swap light and dark
    #[arg(long, help_heading = "Pictures")]
    pub invert: bool,
    /// Light its shape, whatever its colours [default: on for a dark shape on a clear ground]
    #[arg(long, help_heading = "Pictures")]
    pub icon: Option<Switch>,
    /// Scale by taking the nearest pixel
    #[arg(long, help_heading = "Pictures")]
    pub nearest: bool,
    /// Keep its own size
    #[arg(long, help_heading = "Pictures", conflicts_with = "fit")]
    pub original_size: bool,
    /// Take only this part of it
    #[arg(long, help_heading = "Pictures", value_name = "WxH+X+Y", value_parser = area)]
    pub crop: Option<crate::art::Rect>,
    /// Cut a sprite sheet into frames of this size
    #[arg(long, help_heading = "Pictures", value_name = "WxH", value_parser = size)]
    pub sheet: Option<Size>,
    #[arg(long, help_heading = "Pictures")]
    #[arg(help = format!("Keep the alpha of images for {}, at 8 bits a pixel", Shared::Alpha.heeded_by()))]
    pub alpha: bool,
    #[arg(long, help_heading = "Fonts", value_parser = clap::value_parser!(u32).range(1..=255))]
    #[arg(help = format!("Of a font for {}, in pixels [default: 24, or a pixel font's own]", Shared::Height.heeded_by()))]
    pub height: Option<u32>,
    /// Those to take from a font that is the input, typed or as U+F004 or U+30-39 [default: ASCII]
    #[arg(long, help_heading = "Fonts", value_name = "TEXT", value_parser = characters)]
    pub characters: Option<Characters>,
    #[command(flatten)]
    pub variant: Variant,
    #[command(flatten)]
    pub devices: DeviceFlags,
}

#[derive(Debug, Clone)]
pub struct Characters(pub Vec<char>);

fn characters(text: &str) -> Result<Characters, String> {
    fonts::characters(text).map(Characters)
}

/// Which of the fonts that one file holds.
#[derive(Debug, Default, PartialEq, Eq, Args)]
pub struct Variant {
    /// Of a font collection, by its name or its number from 0 [default: 0]
    #[arg(long, help_heading = "Fonts")]
    pub face: Option<String>,
    /// Of a variable font: 400 is regular, and 700 bold
    #[arg(long, help_heading = "Fonts")]
    pub weight: Option<u16>,
}

impl Variant {
    pub fn request(&self) -> fonts::Request {
        fonts::Request { face: self.face.clone(), weight: self.weight, ..Default::default() }
    }
}

impl Loose {
    pub fn font_request(&self) -> fonts::Request {
        let characters = self.characters.clone().map(|Characters(characters)| characters);
        fonts::Request { height: self.height, characters, ..self.variant.request() }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ExportFormat {
    /// The packets for an empty device, one a line, in hex
    #[default]
    Hex,
    /// One font, in the Glyph Bitmap Distribution Format
    Bdf,
    /// The ids and names as constants for an app in Kotlin
    Kotlin,
    /// The same in Swift
    Swift,
    /// The same in Monkey C
    MonkeyC,
    /// The same as a C header
    C,
    /// The same as JSON
    Json,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum OnClash {
    /// Keep the project's item, and leave the imported one out
    Keep,
    /// Put the imported item in its place
    Replace,
    /// Give the imported item a free id
    Renumber,
}

impl From<OnClash> for Verdict {
    fn from(choice: OnClash) -> Self {
        match choice {
            OnClash::Keep => Self::KeepOwn,
            OnClash::Replace => Self::Replace,
            OnClash::Renumber => Self::KeepBoth,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Switch {
    On,
    Off,
}

/// Which device a command is for.
#[derive(Debug, Args)]
pub struct Target {
    /// virtual, ble, ble:NAME, ble:MAC, usb, serial:PATH or tcp:HOST:PORT
    #[arg(long, value_name = "ADDRESS")]
    pub to: Address,
    #[arg(long, value_parser = one_of::<Firmware>())]
    #[arg(help = format!("That of the virtual device; for {} it also goes over what is detected", Shared::Firmware.heeded_by()))]
    pub firmware: Option<Firmware>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub(super) fn pair<T: std::str::FromStr<Err: std::fmt::Display>>(text: &str) -> Result<(T, T), String> {
    let (x, y) = text.split_once(',').ok_or("write two numbers, such as 10,20")?;
    x.trim().parse().and_then(|x| Ok((x, y.trim().parse()?))).map_err(|error: T::Err| error.to_string())
}

#[derive(Debug, Args)]
pub struct Stream {
    /// virtual, ble, ble:NAME, ble:MAC, usb, serial:PATH or tcp:HOST:PORT
    #[arg(long, value_name = "ADDRESS")]
    pub to: Address,
    /// Stop after one cycle, not only at Ctrl-C
    #[arg(long)]
    pub once: bool,
    /// Stop after so long
    #[arg(long, conflicts_with = "once", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    pub seconds: Option<u64>,
    #[command(flatten)]
    pub source: Source,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    fn unexplained(command: &clap::Command) -> Vec<String> {
        let silent = |argument: &&clap::Arg| argument.get_help().is_none_or(|help| help.to_string().starts_with('['));
        let own = command.get_arguments().filter(silent).map(|it| format!("{} {}", command.get_name(), it.get_id()));
        own.chain(command.get_subcommands().flat_map(unexplained)).collect()
    }

    #[test]
    fn the_help_explains_every_argument() {
        assert_eq!(unexplained(&super::Arguments::command()), [""; 0]);
    }
}
