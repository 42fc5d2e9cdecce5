//! `lightloom l8`.

mod apps;
mod arguments;
mod library;
mod orders;
mod status;

pub use arguments::L8;

use self::arguments::Command;
use super::Error;
use super::arguments::Target;
use super::talk::{self, Answer};
use crate::devices::Kind;
use crate::devices::l8::{Drastic, Session};
use crate::link::Watch;

pub(super) async fn run(arguments: &L8, watch: Watch) -> Result<(), Error> {
    let to = arguments
        .to
        .clone()
        .ok_or_else(|| Error::Usage("say which L8 with --to: virtual, ble, ble:NAME or serial:PATH".to_owned()))?;
    let (l8, watch) = (&Target { to, firmware: None, json: arguments.json }, &watch);
    match &arguments.command {
        Command::Watch => apps::watch(&l8.to, l8.json, watch).await,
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

pub(super) async fn pull(l8: &Target, output: &std::path::Path, watch: &Watch) -> Result<(), Error> {
    greet(l8, watch, async |session| library::save(&library::read(session).await?, output)).await
}

async fn greet(
    l8: &Target,
    watch: &Watch,
    work: impl AsyncFnOnce(&mut Session<'_>) -> Result<Answer, Error>,
) -> Result<(), Error> {
    talk::to(Kind::L8, l8, watch, async |link| work(&mut Session::greet(link).await?).await).await
}
