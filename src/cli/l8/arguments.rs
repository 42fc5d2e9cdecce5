//! The commands under `lightloom l8`. Scripts rely on these: add, but never rename or remove.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum, value_parser};

use crate::art::Rgba;
use crate::cli::arguments::{Switch, one_of};
use crate::devices::l8::protocol::{
    Brightness, Category, Event, LightMode, Orientation, Sensor, Shelf, ShiftDirection, TextSpeed, Trigger,
};
use crate::devices::l8::relay::quiet::Hours;
use crate::link::Address;

#[derive(Debug, Args)]
pub struct L8 {
    /// virtual, ble, ble:NAME, ble:MAC or serial:PATH (required)
    #[arg(long, global = true, value_name = "ADDRESS")]
    pub to: Option<Address>,
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    #[command(flatten)]
    Library(Library),
    /// Add, edit, remove and switch the apps whose notifications it shows
    #[command(subcommand)]
    App(App),
    /// Notify as an app would
    Notify {
        /// The name that the L8's apps are looked for in
        app: String,
        /// What it is about; an incoming call needs no app
        #[arg(long, default_value = "other", value_parser = one_of::<Category>())]
        category: Category,
        /// What has happened to the notification
        #[arg(long, default_value = "added", value_parser = one_of::<Event>())]
        event: Event,
    },
    /// Pass this computer's notifications on until Ctrl-C (Linux)
    Watch(Watching),
    #[command(flatten)]
    Order(Order),
    /// Save its screen as a PNG, or add it to a project
    Grab {
        /// FILE.png, or a project, which is made if it does not exist
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Tell every reading, the versions and the start-up messages
    Status,
    /// Erase its whole memory, Bluetooth pairings included
    Erase(Consent),
    /// Restart it into its bootloader, for a firmware update
    Bootloader(Consent),
}

#[derive(Debug, Subcommand)]
pub enum Library {
    /// List its L8ies, animations and apps
    List,
    /// Add one of its L8ies or animations to a project, which is made if it does not exist
    Copy {
        /// What to copy
        kind: Stored,
        /// Its number, as `lightloom l8 list` gives it
        slot: u8,
        /// The project to add it to
        #[arg(short, long, value_name = "PROJECT")]
        output: PathBuf,
    },
    /// Delete one of its L8ies or animations
    Delete {
        /// What to delete
        kind: Stored,
        /// Its number, as `lightloom l8 list` gives it
        slot: u8,
    },
}

#[derive(Debug, Subcommand)]
pub enum App {
    /// Store an app, in place of one of the same name
    Add {
        /// Looked for in the name of the app that notifies; at most 32 bytes
        name: String,
        /// A picture, or a starter icon such as mail or build-passed [default: the app's present icon, or one that suits the name]
        #[arg(long)]
        icon: Option<PathBuf>,
        /// The super LED's colour [default: the app's present one, or the icon's]
        #[arg(long)]
        colour: Option<Rgba>,
    },
    /// Delete an app
    Remove {
        /// The app's name on the L8
        name: String,
        /// Its number, as `lightloom l8 list` gives it, where different apps have that name
        #[arg(long)]
        slot: Option<u8>,
    },
    /// Switch an app on
    Enable(Which),
    /// Switch an app off
    Disable(Which),
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub struct Which {
    /// The app's name on the L8
    pub name: Option<String>,
    /// Every app
    #[arg(long)]
    pub all: bool,
}

/// The commands that only tell the L8 to do something.
#[derive(Debug, Subcommand)]
pub enum Order {
    /// Show a stored L8y
    Show {
        /// Its number, as `lightloom l8 list` gives it
        slot: u8,
    },
    /// Play a stored animation
    Play {
        /// Its number, as `lightloom l8 list` gives it
        slot: u8,
        /// Do not loop
        #[arg(long)]
        once: bool,
    },
    /// Stop any animation, text or native app
    Stop,
    /// Light one LED, counted from 0 at the top left
    Led {
        /// The column, 0 to 7
        #[arg(value_parser = value_parser!(u8).range(0..8))]
        x: u8,
        /// The row, 0 to 7
        #[arg(value_parser = value_parser!(u8).range(0..8))]
        y: u8,
        /// In hex, as ff8800
        colour: Rgba,
    },
    /// Show a picture or fill the matrix, storing nothing
    Matrix {
        /// A picture, a colour such as '#f80', or off
        what: PathBuf,
    },
    /// Light the super LED at the back; '#000' turns it off
    SuperLed {
        /// In hex, as ff8800
        colour: Rgba,
    },
    /// Scroll a text in the firmware's own letters
    Text {
        /// What to scroll
        #[arg(allow_hyphen_values = true)]
        text: String,
        /// The letters' colour, in hex
        #[arg(long, default_value = "#fff")]
        colour: Rgba,
        /// How fast it scrolls
        #[arg(long, default_value = "medium", value_parser = one_of::<TextSpeed>())]
        speed: TextSpeed,
        /// Do not loop
        #[arg(long)]
        once: bool,
    },
    /// Show one character
    Char {
        /// The letter, digit or sign
        character: char,
        /// By how many LEDs it is moved
        #[arg(long, default_value_t = 0)]
        shift: u8,
        /// Which way it is moved
        #[arg(long, default_value = "left", value_parser = one_of::<ShiftDirection>())]
        direction: ShiftDirection,
    },
    /// Run one of the firmware's own apps
    #[command(subcommand)]
    Run(Native),
    /// Hold back all notifications, or show them again
    Silence {
        /// on holds them back
        state: Switch,
    },
    /// Set the raw readings that a sensor takes for 0 and 100 percent
    Thresholds {
        /// The sensor to calibrate
        #[arg(value_parser = one_of::<Sensor>())]
        sensor: Sensor,
        /// The reading that counts as 0 percent
        min: u16,
        /// The reading that counts as 100 percent
        max: u16,
    },
    /// Change its settings
    Set(Settings),
    /// Switch it off
    PowerOff,
}

#[derive(Debug, Subcommand)]
pub enum Native {
    /// A die that rolls when it is shaken
    Dice {
        /// The dots' colour, in hex
        #[arg(long, default_value = "#fff")]
        colour: Rgba,
    },
    /// Lights that follow the music in the room
    Party,
    /// Slowly changing colours
    Light {
        /// Which colours it goes through
        #[arg(long, default_value = "multicolour", value_parser = one_of::<LightMode>())]
        mode: LightMode,
        /// Hundredths of a second for each step
        #[arg(long, default_value_t = 20, value_parser = value_parser!(u8).range(1..))]
        step: u8,
        /// Give the super LED the opposite colour
        #[arg(long)]
        invert_back_light: bool,
    },
    /// Lights up when something comes near, or it gets dark
    Sensor {
        /// The sensor that it watches
        #[arg(long, default_value = "proximity", value_parser = one_of::<Trigger>())]
        trigger: Trigger,
        /// In percent
        #[arg(long, default_value_t = 50, value_parser = value_parser!(u8).range(0..=100))]
        threshold: u8,
        /// The matrix's colour, in hex
        #[arg(long, default_value = "#fff")]
        colour: Rgba,
        /// The super LED's colour, in hex
        #[arg(long, default_value = "#fff", value_name = "COLOUR")]
        back_light: Rgba,
    },
}

#[derive(Debug, Args)]
#[group(required = true)]
pub struct Settings {
    /// How bright its LEDs are
    #[arg(long, value_parser = one_of::<Brightness>())]
    pub brightness: Option<Brightness>,
    /// How the picture is turned
    #[arg(long, value_parser = one_of::<Orientation>())]
    pub orientation: Option<Orientation>,
    /// Whether the picture turns with the L8
    #[arg(long)]
    pub autorotate: Option<Switch>,
    /// Whether its small status lights shine
    #[arg(long)]
    pub status_leds: Option<Switch>,
}

#[derive(Debug, Args)]
pub struct Consent {
    /// Do not ask
    #[arg(long)]
    pub yes: bool,
    /// First save all that it holds as a new project
    #[arg(long, value_name = "PROJECT")]
    pub pull: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum Stored {
    L8y,
    Animation,
}

impl From<Stored> for Shelf {
    fn from(stored: Stored) -> Self {
        match stored {
            Stored::L8y => Self::L8ies,
            Stored::Animation => Self::Animations,
        }
    }
}

#[derive(Debug, Args)]
pub struct Watching {
    /// Run in the background, now and at every login; or no longer
    #[arg(long, conflicts_with = "stop")]
    pub at_login: Option<Switch>,
    /// End the watcher that runs
    #[arg(long)]
    pub stop: bool,
    /// Pass nothing on in these hours from now on, such as 22:00-07:00; or off
    #[arg(long, value_name = "HOURS")]
    pub quiet: Option<Quiet>,
}

#[derive(Debug, Clone, Copy)]
pub struct Quiet(pub Option<Hours>);

impl std::str::FromStr for Quiet {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        (text != "off").then(|| text.parse()).transpose().map(Self)
    }
}
