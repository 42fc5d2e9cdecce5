//! `lightloom l8`.

mod apps;
mod arguments;
mod library;
mod orders;
mod status;
mod watch;

use self::arguments::{Command, L8};
use super::Error;
use super::arguments::{Shared, Target};
use super::device::{Device, Profile};
use super::talk::{self, Answer};
use crate::devices::Kind;
use crate::devices::l8::{Drastic, Session, Setup};
use crate::link::Watch;

impl Device for Setup {
    const PROFILE: Profile = Profile {
        about: "What only an L8 can do: library, notifications, display, sensors, settings",
        called: "an L8",
        heeds: &[Shared::Mirror],
        loose_only: None,
        pull: Some(|target, output, watch| Box::pin(pull(target, output, watch))),
    };

    type Command = L8;
    type Flags = ();

    async fn run(arguments: &Self::Command, watch: Watch) -> Result<(), Error> {
        run(arguments, watch).await
    }
}

async fn run(arguments: &L8, watch: Watch) -> Result<(), Error> {
    let to = arguments
        .to
        .clone()
        .ok_or_else(|| Error::Usage("say which L8 with --to: virtual, ble, ble:NAME or serial:PATH".to_owned()));
    let (l8, watch) = match &arguments.command {
        Command::Watch(watching) if to.is_err() => return watch::run(watching, to, arguments.json, &watch).await,
        _ => (&Target { to: to?, firmware: None, json: arguments.json }, &watch),
    };
    match &arguments.command {
        Command::Watch(watching) => watch::run(watching, Ok(l8.to.clone()), l8.json, watch).await,
        Command::Order(order) => {
            let steps = orders::steps(order)?;
            greet(l8, watch, async |session| orders::give(steps, session).await).await
        }
        Command::Library(command) => greet(l8, watch, async |session| library::run(command, session).await).await,
        Command::App(command) => greet(l8, watch, async |session| apps::run(command, session).await).await,
        Command::Notify { app, category, event } => {
            greet(l8, watch, async |session| apps::notify(app, *event, *category, session).await).await
        }
        Command::Grab { output } => greet(l8, watch, async |session| library::grab(output, session).await).await,
        Command::Status => greet(l8, watch, status::tell).await,
        Command::Erase(consent) => {
            greet(l8, watch, async |session| library::drastic(Drastic::Erase, consent, session, watch).await).await
        }
        Command::Bootloader(consent) => {
            greet(l8, watch, async |session| library::drastic(Drastic::Bootloader, consent, session, watch).await).await
        }
    }
}

async fn pull(l8: &Target, output: &std::path::Path, watch: &Watch) -> Result<(), Error> {
    greet(l8, watch, async |session| library::save(&library::read(session).await?, output)).await
}

async fn greet(
    l8: &Target,
    watch: &Watch,
    work: impl AsyncFnOnce(&mut Session<'_>) -> Result<Answer, Error>,
) -> Result<(), Error> {
    talk::to(Kind::L8, l8, watch, async |link| work(&mut Session::greet(link).await?).await).await
}
