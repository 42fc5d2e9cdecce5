//! `lightloom l8 watch`.

use serde_json::json;

use super::apps::explained;
use super::arguments::{Quiet, Watching};
use crate::cli::arguments::Switch;
use crate::cli::{Error, console};
use crate::devices::l8::relay::quiet::Hours;
use crate::devices::l8::relay::service::{self, Lease, Reach};
use crate::devices::l8::relay::{self, News};
use crate::devices::{Kind, Route};
use crate::disk::DataFolder;
use crate::link::{Address, Watch};
use crate::notifications::{self, login::Login};

fn failed(error: service::Error) -> Error {
    Error::Failed(error.to_string())
}

pub(super) async fn run(
    arguments: &Watching,
    to: Result<Address, Error>,
    json: bool,
    watch: &Watch,
) -> Result<(), Error> {
    if !notifications::AVAILABLE {
        return Err(Error::Failed(format!("{}: {}", notifications::Error::Unavailable, relay::INSTEAD)));
    }
    let data = DataFolder::of_user();
    if let Some(Quiet(hours)) = arguments.quiet {
        Hours::store(hours, &data)?;
    }
    let summary = match (arguments.at_login, to) {
        (Some(Switch::On), to) => service::switch(Some(&to?), &Login::of_user(), &data)
            .map(|()| "Notifications are passed on, now and at every login."),
        (Some(Switch::Off), _) => {
            service::switch(None, &Login::of_user(), &data).map(|()| "Notifications are no longer passed on.")
        }
        (None, _) if arguments.stop => service::stop(&data).map(|()| "No watcher runs."),
        (None, Err(_)) if arguments.quiet.is_some() => Ok("The quiet hours are set."),
        (None, to) => {
            let route = Route { setup: Kind::L8.setup(), address: to?, data };
            let lease = Lease::take(&route.data).map_err(failed)?;
            return pass_on(&lease, &route, json, watch).await.inspect_err(|error| lease.fail(error));
        }
    };
    let summary = summary.map_err(failed)?;
    if json {
        console::say_json(&json!({ "summary": summary }))
    } else {
        console::say(summary)
    }
    Ok(())
}

/// Each notification is a line of standard output.
async fn pass_on(lease: &Lease, route: &Route, json: bool, watch: &Watch) -> Result<(), Error> {
    let tell = |news| match news {
        News::Reach(Reach::Reached) => console::note("Passing this computer's notifications on. Ctrl-C stops."),
        News::Reach(Reach::Away(cause)) => console::warn(format_args!("{cause}\nWaiting for the L8.")),
        News::Reach(_) => {}
        News::Passed(app, verdict) if json => {
            let line = json!({ "app": app.name(), "matched": verdict.is_matched(), "shown": verdict.shows() });
            console::raw(&format!("{line}\n"))
        }
        News::Passed(app, verdict) if verdict.shows() => console::say(app.name()),
        News::Passed(app, verdict) => console::say(format_args!("{}: {}", app.name(), explained(app.name(), &verdict))),
    };
    relay::run(lease, route, notifications::listen().await?, &watch.muted(), tell).await?;
    if watch.is_cancelled() { Ok(()) } else { Err(notifications::Error::Ended.into()) }
}
