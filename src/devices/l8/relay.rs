//! Passing the names of notifying apps on to an L8 that may come and go.

use std::time::Duration;

use futures::{Stream, StreamExt};
use tokio::time::{Instant, timeout};

use super::Session;
use super::protocol::{AppName, Category, Event, Item, Request, Shelf};
use crate::devices::{Error, Line, Playback, Route};
use crate::disk::DataFolder;
use crate::link::Watch;

/// What to do on a system whose notifications cannot be heard.
pub const INSTEAD: &str = "call `lightloom l8 notify` from a script instead";
/// How often an L8 that is there is checked on, and one that is away is looked for.
const CHECK: Duration = Duration::from_secs(10);
const RETRY: Duration = Duration::from_secs(1);
/// The last notification that an L8 missed is still shown if it comes back this soon.
const KEPT_FOR: Duration = Duration::from_secs(60);
const SEEN: &str = "l8/seen-apps.ron";
const MOST_SEEN: usize = 24;

#[derive(Debug, Clone)]
pub enum News {
    Connected,
    /// Told once, until the L8 is back.
    Away(String),
    /// An app has notified.
    Seen(String),
    /// The L8 has been told. It shows nothing unless one of its apps matches.
    Passed {
        app: String,
        matched: bool,
        screen: Option<Playback>,
    },
}

/// The apps that have notified while something listened, the latest first.
pub fn seen_apps(data: &DataFolder) -> Vec<String> {
    data.load(SEEN).unwrap_or_default()
}

fn note_seen(data: &DataFolder, app: &str) {
    let others = seen_apps(data).into_iter().filter(|other| other != app);
    let seen: Vec<String> = [app.to_owned()].into_iter().chain(others).take(MOST_SEEN).collect();
    if let Err(error) = data.store(SEEN, &seen) {
        tracing::warn!("{error}");
    }
}

/// Runs until `apps` ends or `watch` is cancelled. Fails only where trying again cannot help.
pub async fn run(
    line: &Line,
    route: &Route,
    mut apps: impl Stream<Item = String> + Unpin,
    watch: &Watch,
    mut tell: impl FnMut(News),
) -> Result<(), Error> {
    let (mut waiting, mut connected): (Option<(String, Instant)>, _) = (None, None);
    loop {
        let app = waiting.as_ref().filter(|(_, since)| since.elapsed() < KEPT_FOR).map(|(app, _)| app.clone());
        match pass_on(line, route, app.as_deref(), watch).await {
            Ok((matched, screen)) => {
                if connected.replace(true) != Some(true) {
                    tell(News::Connected);
                }
                waiting = None;
                app.into_iter().for_each(|app| tell(News::Passed { app, matched, screen: screen.clone() }));
            }
            Err(error) if error.is_cancelled() => return Ok(()),
            Err(error @ (Error::WrongAddress { .. } | Error::Disk(_))) => return Err(error),
            Err(error) if connected.replace(false) != Some(false) => tell(News::Away(error.to_string())),
            Err(_) => {}
        }
        match watch.or_cancelled(timeout(if connected == Some(true) { CHECK } else { RETRY }, apps.next())).await {
            Ok(Ok(Some(app))) => {
                note_seen(&route.data, &app);
                tell(News::Seen(app.clone()));
                waiting = Some((app, Instant::now()));
            }
            Ok(Err(_)) => {}
            Ok(Ok(None)) | Err(_) => return Ok(()),
        }
    }
}

/// With no app it only calls the L8. Tells whether the L8 has an app that matches.
async fn pass_on(
    line: &Line,
    route: &Route,
    app: Option<&str>,
    watch: &Watch,
) -> Result<(bool, Option<Playback>), Error> {
    let app = app.map(AppName::truncated);
    let passing = line.with(route, watch.clone(), |link| {
        Box::pin(async move {
            let mut session = Session::new(link);
            match app {
                Some(app) => notify(&mut session, app, Event::Added, Category::Other).await,
                None => session.command(&Request::Ping).await.map(|()| false),
            }
        })
    });
    passing.await
}

/// Notifies, and tells whether the L8 has something to show for it.
pub async fn notify(session: &mut Session<'_>, app: AppName, event: Event, category: Category) -> Result<bool, Error> {
    session.command(&Request::Notify { app: app.clone(), event, category }).await?;
    let matches = |(_, item): &(_, Item)| matches!(item, Item::App(known) if known.name.matches(&app));
    Ok(category == Category::IncomingCall || session.list(Shelf::Apps).await?.iter().any(matches))
}
