//! `lightloom badge`.

mod arguments;
mod batch;
mod desk;
mod flags;

use self::arguments::{Badge, Command, Settings};
use self::flags::BadgeFlags;
use super::arguments::{Shared, Switch, Target};
use super::device::{Device, Profile};
use super::talk::{self, Answer};
use super::{Error, console, stream};
use crate::art::clip_art;
use crate::devices::badge;
use crate::devices::badge::commands::{self, Delay, Name, Splash};
use crate::devices::{self, Firmware, Kind};
use crate::formats::{self, fonts, import};
use crate::link::Watch;

impl Device for badge::Setup {
    const PROFILE: Profile = Profile {
        about: "What only a badge can do: one for everyone, streaming, the open firmware's settings",
        called: "a badge",
        heeds: &[Shared::Pin, Shared::Firmware],
        loose_only: Some("badges"),
        pull: None,
    };

    type Command = Badge;
    type Flags = BadgeFlags;

    async fn run(arguments: &Self::Command, watch: Watch) -> Result<(), Error> {
        run(arguments, watch).await
    }
}

async fn run(arguments: &Badge, watch: Watch) -> Result<(), Error> {
    let (target, commands, done) = match &arguments.command {
        Command::Batch(batch) => return batch::run(batch, &watch).await,
        Command::Stream(arguments) => return stream::run(arguments, Kind::Badge, &watch).await,
        Command::ClipArt => return list(clip_art::built_in().iter().map(|(name, _)| clip_art::token(name))),
        Command::Fonts => return list(fonts::installed().iter()),
        Command::Set(settings) if settings.save => {
            (&settings.target, changes(settings)?, "Changed and saved the settings.")
        }
        Command::Set(settings) => {
            (&settings.target, changes(settings)?, "Changed the settings until the badge restarts. --save keeps them.")
        }
        Command::Save(target) => (target, vec![commands::Command::Save], "Saved the settings."),
        Command::Defaults(target) => (
            target,
            vec![commands::Command::Defaults],
            "Loaded the default settings. `lightloom badge save` keeps them.",
        ),
        Command::PowerOff(target) => (target, vec![commands::Command::PowerOff], "Told the badge to switch off."),
        Command::Restart(target) => (target, vec![commands::Command::Restart], "Told the badge to restart."),
    };
    if target.firmware == Some(Firmware::Oem) {
        return Err(devices::Error::from(badge::Error::NotOpen).into());
    }
    // The virtual badge has the firmware that these commands are for.
    let target =
        Target { to: target.to.clone(), firmware: target.firmware.or(Some(Firmware::Open)), json: target.json };
    talk::to(Kind::Badge, &target, &watch, async |link| {
        Ok(badge::give(link, commands).await.map(|()| Answer::done(done))?)
    })
    .await
}

fn list(names: impl Iterator<Item = impl std::fmt::Display>) -> Result<(), Error> {
    names.for_each(console::say);
    Ok(())
}

fn changes(settings: &Settings) -> Result<Vec<commands::Command>, Error> {
    use commands::Command as C;
    let usage = |flaw: commands::Flaw| Error::Usage(flaw.to_string());
    let splash = |path: &std::path::PathBuf| {
        let picture = import::Settings::DEFAULT
            .apply(&formats::read_picture(path)?, badge::MODEL.target)
            .map_err(|flaw| flaw.at(path))?;
        Splash::of(&picture.drawing).map_err(|flaw| Error::Failed(format!("{}: {flaw}", path.display())))
    };
    let changes = [
        settings.name.as_deref().map(Name::new).transpose().map_err(usage)?.map(C::Name),
        settings.always_on.map(|state| C::AlwaysOn(state == Switch::On)),
        settings.brightness.map(C::Brightness),
        settings.splash.as_ref().map(splash).transpose()?.map(C::Splash),
        settings.splash_speed.map(Delay::new).transpose().map_err(usage)?.map(C::SplashDelay),
        settings.restart_after_upload.map(|state| C::RestartAfterUpload(state == Switch::On)),
        settings.save.then_some(C::Save),
    ];
    let changes: Vec<C> = changes.into_iter().flatten().collect();
    if changes.is_empty() {
        Err(Error::Usage("name a setting to change: --help lists them".to_owned()))
    } else {
        Ok(changes)
    }
}
