//! `lightloom l8`, and `pull`.

mod apps;
mod arguments;
mod library;
mod orders;
mod status;

pub use arguments::L8;

use self::arguments::Command;
use super::Error;
use super::arguments::{Pull, Target};
use super::projects::refuse_existing;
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

pub(super) async fn pull(arguments: &Pull, watch: Watch) -> Result<(), Error> {
    if let Some(kind) = arguments.device.filter(|&kind| kind != Kind::L8) {
        return Err(Error::Failed(format!("the {} cannot be read: only an L8 can be pulled", kind.model().product)));
    }
    refuse_existing(&arguments.output)?;
    let l8 = Target { to: arguments.from.clone(), firmware: None, json: arguments.json };
    greet(&l8, &watch, async |session| library::save(&library::read(session).await?, &arguments.output)).await
}

async fn greet(
    l8: &Target,
    watch: &Watch,
    work: impl AsyncFnOnce(&mut Session<'_>) -> Result<Answer, Error>,
) -> Result<(), Error> {
    talk::to(Kind::L8, l8, watch, async |link| work(&mut Session::greet(link).await?).await).await
}
