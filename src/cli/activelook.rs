//! `lightloom activelook`. Scripts rely on these commands: add, but never rename or remove.

use clap::{Args, Subcommand, value_parser};
use serde_json::json;

use super::arguments::{Loose, Shared, Stream, Switch, Target, one_of, pair};
use super::device::{Added, Device, Flags, Profile, Subcommands};
use super::talk::{self, Answer};
use super::{Error, console, stream};
use crate::art::Art;
use crate::devices::activelook::protocol::{self, Grey, Id, Key, Name, Request, Shelf};
use crate::devices::activelook::{self, Order, Session, Status};
use crate::devices::{Kind, Named, Setup};
use crate::link::Watch;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Tell the battery, versions, settings, configurations and room left
    Status(Target),
    /// Change their settings
    Set {
        #[command(flatten)]
        settings: Settings,
        #[command(flatten)]
        target: Target,
    },
    /// Draw from another configuration
    Select {
        /// On firmware 3.6.3, its number
        name: Name,
        #[command(flatten)]
        target: Target,
    },
    /// Delete a configuration and all that it holds
    Delete {
        /// Its name, as `lightloom activelook status` gives it
        name: Name,
        /// Do not ask
        #[arg(long)]
        yes: bool,
        #[command(flatten)]
        target: Target,
    },
    /// Show an item of the selected configuration
    Show {
        /// What to show
        #[arg(value_parser = one_of::<Shelf>())]
        kind: Shelf,
        /// Its number
        id: u8,
        /// A layout's or font's text, a gauge's percentage, or a text for each layout of a page
        #[arg(value_name = "VALUE", allow_negative_numbers = true, num_args = 0..=10)]
        values: Vec<String>,
        /// An image's or text's top left corner, or an animation's bottom right one, as the wearer sees it
        #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = pair::<i16>)]
        at: Option<(i16, i16)>,
        /// How long each picture of an animation lasts
        #[arg(long, value_name = "MS", default_value_t = 100)]
        delay: u16,
        #[command(flatten)]
        target: Target,
    },
    /// Clear the screen
    Clear(Target),
    /// Play INPUT from this computer, storing nothing
    Stream(Box<Stream>),
}

#[derive(Debug, Args)]
#[group(required = true)]
pub struct Settings {
    /// How bright the screen is, 0 to 15
    #[arg(long, value_parser = value_parser!(u8).range(0..=15))]
    luminance: Option<u8>,
    /// Move all that is drawn from now on, as the glasses count: to the left, and up
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = pair::<i8>)]
    shift: Option<(i8, i8)>,
    /// Whether they sense a passing hand
    #[arg(long)]
    gesture: Option<Switch>,
    /// Whether the screen follows the light around them
    #[arg(long)]
    auto_brightness: Option<Switch>,
    /// What they are called over Bluetooth. Only firmware 3.x can be renamed
    #[arg(long)]
    name: Option<String>,
}

// No flags of their own, but `--alpha` is theirs to apply. Clap would take a doc comment for a command's help.
#[derive(Debug, Args)]
pub struct GlassesFlags {}

impl Flags for GlassesFlags {
    fn dress(
        &self,
        added: &Added,
        loose: &Loose,
        setup: &mut Setup,
        _: &mut Art,
        _: &mut super::device::Notes,
    ) -> Result<(), Error> {
        if let Setup::ActiveLook(glasses) = setup {
            glasses
                .images
                .iter_mut()
                .for_each(|image| image.alpha |= loose.alpha && added.drawings.contains(&image.drawing));
        }
        Ok(())
    }
}

impl Device for activelook::Setup {
    const PROFILE: Profile = Profile {
        about: "What only ActiveLook glasses can do: configurations, settings, showing an item",
        called: "glasses",
        heeds: &[Shared::Full, Shared::Alpha, Shared::Height],
        loose_only: None,
        pull: None,
    };

    type Command = Subcommands<Command>;
    type Flags = GlassesFlags;

    async fn run(arguments: &Self::Command, watch: Watch) -> Result<(), Error> {
        run(&arguments.command, watch).await
    }
}

async fn run(command: &Command, watch: Watch) -> Result<(), Error> {
    let (target, order, done) = match command {
        Command::Stream(arguments) => return stream::run(arguments, Kind::ActiveLook, &watch).await,
        Command::Status(target) => {
            return talk::to(Kind::ActiveLook, target, &watch, async |link| {
                Ok(tell(&Status::read(&mut Session::greet(link).await?).await?))
            })
            .await;
        }
        Command::Set { settings, target } => {
            (target, Order::Requests(settings.requests()?), Answer::done("Changed the settings."))
        }
        Command::Select { name, target } => {
            (target, Order::Select(name.clone()), Answer::done(format!("Selected “{name}”.")))
        }
        Command::Delete { name, yes, target } => {
            console::confirm(&format!("This deletes “{name}” and all its images, fonts and layouts from the glasses. They cannot be read back."), *yes, &watch).await?;
            (target, Order::Delete(name.clone()), Answer::done(format!("Deleted “{name}”.")))
        }
        Command::Show { kind, id, values, at, delay, target } => {
            let (key, at) = (Key(*kind, Id(*id)), at.map(|(x, y)| (x.into(), y.into()).into()));
            if *kind == Shelf::Gauge && values.iter().any(|value| !matches!(value.parse(), Ok(0..=100_u8))) {
                return Err(Error::Usage("a gauge's value is 0 to 100".to_owned()));
            }
            let values = values.iter().map(|value| text(value, 48)).collect::<Result<_, _>>()?;
            (target, Order::Show { key, values, at, delay: *delay }, Answer::done(format!("Showing {key}.")).showing())
        }
        Command::Clear(target) => (target, Order::Clear, Answer::done("Cleared the screen.")),
    };
    talk::to(Kind::ActiveLook, target, &watch, async |link| {
        Ok(order.give(&mut Session::greet(link).await?).await.map(|()| done)?)
    })
    .await
}

fn text(text: &str, most: usize) -> Result<Vec<u8>, Error> {
    let bytes = protocol::latin(text)
        .map_err(|character| Error::Usage(format!("the glasses have no code for {character:?}")))?;
    if bytes.len() > most { Err(Error::Usage(format!("{text:?} is longer than {most} characters"))) } else { Ok(bytes) }
}

impl Settings {
    fn requests(&self) -> Result<Vec<Request>, Error> {
        let requests = [
            self.luminance.map(|level| Request::Luminance(Grey::new(level))),
            self.shift.map(|(x, y)| Request::Shift(x, y)),
            self.gesture.map(|state| Request::Gesture(state == Switch::On)),
            self.auto_brightness.map(|state| Request::AutoBrightness(state == Switch::On)),
            self.name.as_deref().map(|name| text(name, protocol::MAX_GLASSES_NAME)).transpose()?.map(Request::Rename),
        ];
        Ok(requests.into_iter().flatten().collect())
    }
}

fn tell(status: &Status) -> Answer {
    let ids = |shelf: Shelf| {
        status.items.iter().filter(|(key, _)| key.0 == shelf).map(|(key, _)| key.1.0).collect::<Vec<_>>()
    };
    let configuration = |it: &protocol::Configuration| json!({ "name": it.name.to_string(), "version": it.version, "bytes": it.bytes, "system": it.system, "selected": status.selected() == Some(it) });
    Answer::facts(json!({
        "firmware": status.version.to_string(),
        "serial_number": status.version.serial_number(),
        "battery_percent": status.battery,
        "luminance": status.settings.luminance,
        "shift": status.settings.shift,
        "gesture": status.settings.gesture,
        "auto_brightness": status.settings.auto_brightness,
        "total_bytes": status.room.map(|(total, _)| total),
        "free_bytes": status.room.map(|(_, free)| free),
        "configurations": status.configurations.iter().map(configuration).collect::<Vec<_>>(),
        "items": Shelf::ALL.iter().map(|&shelf| (format!("{shelf}s"), json!(ids(shelf)))).collect::<serde_json::Map<_, _>>(),
    }))
}
