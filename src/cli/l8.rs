//! `lightloom l8`, and `pull`.

mod apps;
mod arguments;
mod library;
mod orders;
mod status;

use serde_json::{Value, json};

pub use arguments::L8;

use self::arguments::Command;
use super::arguments::Pull;
use super::projects::refuse_existing;
use super::{Error, console, screen};
use crate::devices::l8::{Drastic, MODEL, Session};
use crate::devices::{Connection, Kind, Playback};
use crate::disk::DataFolder;
use crate::link::{Address, Watch};

/// What a command has to tell, for people and for scripts.
struct Answer {
    words: String,
    json: Value,
    /// Whether the screen of a virtual L8 is worth drawing.
    shows: bool,
}

impl Answer {
    fn done(words: impl Into<String>) -> Self {
        let words = words.into();
        Self { json: json!({ "summary": words }), words, shows: false }
    }

    fn showing(self) -> Self {
        Self { shows: true, ..self }
    }
}

pub(super) async fn run(arguments: &L8, watch: Watch) -> Result<(), Error> {
    let to = arguments
        .to
        .as_ref()
        .ok_or_else(|| Error::Usage("say which L8 with --to: virtual, ble, ble:NAME or serial:PATH".to_owned()))?;
    let (answer, screen) = match &arguments.command {
        Command::Watch => return apps::watch(to, arguments.json, &watch).await,
        Command::Order(order) => {
            let steps = orders::steps(order)?;
            talk(to, &watch, async |session| orders::give(steps, session).await).await?
        }
        Command::Library(command) => talk(to, &watch, async |session| library::run(command, session).await).await?,
        Command::App(command) => talk(to, &watch, async |session| apps::run(command, session).await).await?,
        Command::Notify { app, category, event } => {
            talk(to, &watch, async |session| apps::notify(app, *event, *category, session).await).await?
        }
        Command::Grab { output } => talk(to, &watch, async |session| library::grab(output, session).await).await?,
        Command::Status => talk(to, &watch, status::tell).await?,
        Command::Erase(consent) => {
            talk(to, &watch, async |session| library::drastic(Drastic::Erase, consent, session, &watch).await).await?
        }
        Command::Bootloader(consent) => {
            talk(to, &watch, async |session| library::drastic(Drastic::Bootloader, consent, session, &watch).await)
                .await?
        }
    };
    print(answer, screen, arguments.json, &watch).await;
    Ok(())
}

pub(super) async fn pull(arguments: &Pull, watch: Watch) -> Result<(), Error> {
    if let Some(kind) = arguments.device.filter(|&kind| kind != Kind::L8) {
        return Err(Error::Failed(format!("the {} cannot be read: only an L8 can be pulled", kind.model().product)));
    }
    refuse_existing(&arguments.output)?;
    let (answer, _) =
        talk(&arguments.from, &watch, async |session| library::save(&library::read(session).await?, &arguments.output))
            .await?;
    print(answer, None, arguments.json, &watch).await;
    Ok(())
}

/// Connects, does something and hangs up.
async fn talk(
    to: &Address,
    watch: &Watch,
    work: impl AsyncFnOnce(&mut Session<'_>) -> Result<Answer, Error>,
) -> Result<(Answer, Option<Playback>), Error> {
    let mut connection = Connection::open(&Kind::L8.setup(), to, &DataFolder::of_user(), watch.clone()).await?;
    let answer = async { work(&mut Session::greet(&mut connection.link).await?).await }.await;
    let screen = connection.playback();
    let closed = connection.close(Ok(())).await;
    Ok((answer?, closed.map(|()| screen)?))
}

async fn print(mut answer: Answer, screen: Option<Playback>, json: bool, watch: &Watch) {
    let screen = screen.filter(|_| answer.shows);
    if json {
        if answer.shows {
            answer.json["screen"] = json!(screen.map(|screen| screen.poster().to_text()));
        }
        return console::say_json(&answer.json);
    }
    console::say(answer.words);
    if let Some(screen) = screen {
        screen::show(&screen, MODEL.look, watch).await;
    }
}
