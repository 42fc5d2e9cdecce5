//! `lightloom sp601e`. Scripts rely on these commands: add, but never rename or remove.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum, value_parser};
use serde_json::{Value, json};

use super::arguments::{Switch, Target, one_of};
use super::device::{Device, Profile, Subcommands};
use super::talk::{self, Answer};
use super::{Error, console};
use crate::art::Rgba;
use crate::devices::sp601e::protocol::{Channels, Name, Order, Request, Setting, Status};
use crate::devices::sp601e::{self, Channel, Effect, LENGTHS, SENSITIVITIES, SPEEDS, Scene, Session};
use crate::devices::{Job, Kind, Named, Setup};
use crate::disk::DataFolder;
use crate::link::Watch;
use crate::project::{Project, file};

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Tell what both channels are doing
    Status(Target),
    /// Change what they do, or the controller's name
    Set {
        /// Which of the two strips to change
        #[arg(long, default_value = "both", value_parser = one_of::<Channels>())]
        channel: Channels,
        #[command(flatten)]
        settings: Settings,
        #[command(flatten)]
        target: Target,
    },
    /// Store a project's scenes, and leave the lights as they are
    Store {
        /// A project with an SP601E
        project: PathBuf,
        #[command(flatten)]
        target: Target,
    },
    /// Keep what is playing as a scene
    Save(Slot),
    /// Play a stored scene
    Recall(Slot),
    /// List the effects, with the settings that count for each
    Effects,
}

#[derive(Debug, Args)]
pub struct Slot {
    /// 1 to 9
    #[arg(value_parser = |text: &str| Scene::try_from(text.parse::<u8>().map_err(|error| error.to_string())?))]
    scene: Scene,
    #[command(flatten)]
    target: Target,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Direction {
    Forwards,
    Backwards,
}

fn within(range: RangeInclusive<u8>) -> clap::builder::RangedI64ValueParser<u8> {
    value_parser!(u8).range(i64::from(*range.start())..=i64::from(*range.end()))
}

#[derive(Debug, Args)]
#[group(required = true)]
pub struct Settings {
    /// Whether the strip is lit
    #[arg(long)]
    power: Option<Switch>,
    /// `lightloom sp601e effects` lists them
    #[arg(long, value_parser = one_of::<Effect>(), hide_possible_values = true)]
    effect: Option<Effect>,
    /// In hex, as ff8800
    #[arg(long, visible_alias = "color")]
    colour: Option<Rgba>,
    /// 255 is the brightest
    #[arg(long, value_name = "0..255")]
    brightness: Option<u8>,
    /// How fast the effect moves
    #[arg(long, value_name = "1..10", value_parser = within(SPEEDS))]
    speed: Option<u8>,
    /// The effect's length
    #[arg(long, value_name = "1..150", value_parser = within(LENGTHS))]
    length: Option<u8>,
    /// Which way the effect moves
    #[arg(long)]
    direction: Option<Direction>,
    /// To music
    #[arg(long, value_name = "1..16", value_parser = within(SENSITIVITIES))]
    sensitivity: Option<u8>,
    /// In which the LEDs take their colours
    #[arg(long, value_parser = one_of::<Order>())]
    order: Option<Order>,
    /// Go through the stored scenes
    #[arg(long)]
    auto_cycle: Option<Switch>,
    /// What it is called over Bluetooth
    #[arg(long)]
    name: Option<Name>,
}

impl Settings {
    fn requests(&self, channels: Channels) -> Vec<Request> {
        let settings = [
            self.effect.map(Setting::Effect),
            self.colour.map(|colour| Setting::Colour(colour.on_black().channels())),
            self.brightness.map(Setting::Brightness),
            self.speed.map(Setting::Speed),
            self.length.map(Setting::Length),
            self.direction.map(|direction| Setting::Backwards(direction == Direction::Backwards)),
            self.sensitivity.map(Setting::Sensitivity),
            self.order.map(Setting::Order),
            self.power.map(|power| Setting::Power(power == Switch::On)),
        ];
        let own = [
            self.auto_cycle.map(|state| Request::AutoCycle(state == Switch::On)),
            self.name.clone().map(Request::Rename),
        ];
        settings
            .into_iter()
            .flatten()
            .map(|setting| Request::Set(channels, setting))
            .chain(own.into_iter().flatten())
            .collect()
    }
}

impl Device for sp601e::Setup {
    const PROFILE: Profile = Profile {
        about: "What only an SP601E can do: status, effects, scenes",
        called: "an SP601E",
        heeds: &[],
        loose_only: None,
        pull: Some(|target, output, watch| Box::pin(pull(target, output, watch))),
    };

    type Command = Subcommands<Command>;
    type Flags = ();

    async fn run(arguments: &Self::Command, watch: Watch) -> Result<(), Error> {
        run(&arguments.command, watch).await
    }
}

async fn run(command: &Command, watch: Watch) -> Result<(), Error> {
    let (target, requests) = match command {
        Command::Status(target) => (target, Vec::new()),
        Command::Set { channel, settings, target } => (target, settings.requests(*channel)),
        Command::Save(Slot { scene, target }) => (target, vec![Request::Store(*scene)]),
        Command::Recall(Slot { scene, target }) => (target, vec![Request::Recall(*scene)]),
        Command::Store { project, target } => return store(project, target, &watch).await,
        Command::Effects => {
            for &effect in Effect::ALL {
                let channel = Channel { effect, ..Channel::default() };
                let heeded = channel
                    .settings()
                    .into_iter()
                    .filter(|&it| channel.heeds(it) && !matches!(it, Setting::Effect(_) | Setting::Power(_)));
                console::say(format_args!(
                    "{:<24}{}",
                    effect.key(),
                    heeded.map(Setting::name).collect::<Vec<_>>().join(", ")
                ));
            }
            return Ok(());
        }
    };
    talk::to(Kind::Sp601e, target, &watch, async |link| {
        let mut session = Session::greet(link).await?;
        if !requests.is_empty() {
            session.perform(&requests).await?;
        }
        for request in &requests {
            if let Some(what) = session.cannot_tell(request) {
                console::note(format_args!("It was sent, but {what} cannot be read back."));
            }
            if let Request::Set(channels, setting) = *request
                && channels.indices().all(|index| !session.status.lights[index].heeds(setting))
            {
                console::warn(format_args!("the {} makes no difference to this effect", setting.name()));
            }
        }
        Ok(Answer::facts(facts(&session.status)))
    })
    .await
}

async fn store(path: &Path, target: &Target, watch: &Watch) -> Result<(), Error> {
    let scenes = file::load(path)?.devices.iter().find_map(|device| match &device.setup {
        Setup::Sp601e(setup) if !setup.scenes.is_empty() => Some(setup.scenes_alone()),
        _ => None,
    });
    let scenes = scenes.ok_or_else(|| Error::Failed(format!("{} has no scenes for an SP601E", path.display())))?;
    let job = Job::new(Setup::Sp601e(scenes), Default::default(), DataFolder::of_user());
    job.check()?;
    talk::to(Kind::Sp601e, target, watch, async |link| Ok(Answer::sent(job.setup.driver().upload(link, &job).await?)))
        .await
}

async fn pull(target: &Target, output: &Path, watch: &Watch) -> Result<(), Error> {
    talk::to(Kind::Sp601e, target, watch, async |link| {
        let status = Session::greet(link).await?.status;
        file::save(&Project::of(Setup::Sp601e(sp601e::Setup::pulled(&status)), Default::default()), output)?;
        let unread = if status.auto_cycle.is_some() { "scenes" } else { "scenes, and this early one's auto-cycle," };
        let words = format!("Wrote both channels to {}. A controller's {unread} cannot be read.", output.display());
        Ok(Answer {
            json: json!({ "project": output.to_string_lossy(), "status": facts(&status) }),
            ..Answer::done(words)
        })
    })
    .await
}

fn facts(status: &Status) -> Value {
    let channel = |index: usize| {
        let it = status.lights[index];
        json!({
            "number": index + 1,
            "power": it.on,
            "effect": it.effect.key(),
            "colour": it.colour,
            "brightness": it.brightness,
            "speed": it.speed,
            "length": it.length,
            "direction": if it.backwards { "backwards" } else { "forwards" },
            "sensitivity": it.sensitivity,
            "order": status.orders[index].key(),
        })
    };
    json!({ "channels": [channel(0), channel(1)], "timers": status.timers.len(), "auto_cycle": status.auto_cycle })
}
