//! Passing this computer's notifications on to an L8 that may come and go.

mod board;
pub mod quiet;
pub mod service;
mod verdict;

use std::time::Duration;

use futures::StreamExt;
use tokio::time::{Instant, sleep};

pub use verdict::Verdict;

use self::board::Step;
use self::quiet::Hours;
use self::service::{Lease, Reach, Record};
use super::Session;
use super::protocol::{self, AppName, Category, Event, Item, Query, Reading, Request, Shelf};
use crate::devices::{Error, Line, Route};
use crate::link::{self, Link, Watch};
use crate::notifications::{App, Heard, Listening};

/// What to do on a system whose notifications cannot be heard.
pub const INSTEAD: &str = "call `lightloom l8 notify` from a script instead";
/// How often the L8 is called, and how often while something waits for it.
const CHECK: Duration = Duration::from_secs(10);
const RETRY: Duration = Duration::from_secs(1);
/// How soon a wish to stop is heeded, and how long clearing the L8 may then take.
const PULSE: Duration = Duration::from_millis(200);
const FAREWELL: Duration = Duration::from_secs(8);

#[derive(Debug, Clone)]
pub enum News {
    Reach(Reach),
    Passed(App, Verdict),
}

/// The L8's apps. Nobody else can change them while a connection lasts.
struct Listed(Vec<protocol::App>);

struct Relay<'a, T> {
    line: Line,
    route: &'a Route,
    record: Record,
    /// As they were when the L8 was last reached.
    apps: Vec<protocol::App>,
    tell: T,
}

/// Runs until the session ends, `watch` is cancelled, or another process asks it to stop. Fails only where trying
/// again cannot help.
pub async fn run(
    lease: &Lease,
    route: &Route,
    Listening { session, mut heard }: Listening,
    watch: &Watch,
    tell: impl FnMut(News),
) -> Result<(), Error> {
    let mut record = Record { address: route.address.clone(), reach: Reach::Unknown, ..Record::load(&route.data) };
    record.board.resume(session);
    let mut relay = Relay { line: Line::unattended(), route, record, apps: Vec::new(), tell };
    let heeding = async {
        while !lease.is_recalled() {
            sleep(PULSE).await;
        }
        watch.cancel();
        std::future::pending().await
    };
    let relaying = async {
        loop {
            relay.record.store(&route.data)?;
            match relay.catch_up(watch).await {
                Err(error) if !error.is_cancelled() => return Err(error),
                _ => relay.record.store(&route.data)?,
            }
            let pause = if relay.record.board.next(&relay.apps).is_some() { RETRY } else { CHECK };
            let waiting = tokio::time::timeout_at(Instant::now() + pause, heard.next());
            match watch.or_cancelled(waiting).await {
                Ok(Ok(None)) | Err(_) => return Ok(()),
                Ok(first) => {
                    let waiting = std::iter::from_fn(|| futures::FutureExt::now_or_never(heard.next())?);
                    first.into_iter().flatten().chain(waiting).for_each(|heard| relay.take(heard));
                }
            }
        }
    };
    let result = tokio::select! { result = relaying => result, never = heeding => never };
    relay.record.board.close_all();
    if relay.record.board.next(&relay.apps).is_some() {
        _ = tokio::time::timeout(FAREWELL, relay.catch_up(&Watch::default())).await;
    }
    relay.line.hang_up().await;
    result.and(relay.record.store(&route.data).map_err(Error::from))
}

impl<T: FnMut(News)> Relay<'_, T> {
    fn take(&mut self, heard: Heard) {
        let is_quiet = Hours::are_now(&self.route.data);
        let Some(app) = self.record.board.take(heard, is_quiet, &self.apps) else { return };
        self.record.note(app.clone());
        if is_quiet {
            self.passed(app, Verdict::Quiet);
        }
    }

    fn passed(&mut self, app: App, verdict: Verdict) {
        self.record.judge(&app, &verdict);
        (self.tell)(News::Passed(app, verdict));
    }

    /// Tells the L8 all that it has not been told, and notes whether it is there.
    async fn catch_up(&mut self, watch: &Watch) -> Result<(), Error> {
        if Hours::are_now(&self.route.data) {
            self.record.board.close_all();
        }
        match self.deliver(watch).await {
            Err(error @ (Error::WrongAddress { .. } | Error::Disk(_))) => return Err(error),
            Err(error) if error.is_cancelled() => return Err(error),
            // A long send, or a stream. What waits is tried again.
            Err(Error::Link(link::Error::InUse(_))) => self.reached(Reach::InUse),
            Err(error) => self.reached(Reach::Away(error.to_string())),
            Ok(()) => {}
        }
        Ok(())
    }

    fn reached(&mut self, reach: Reach) {
        if std::mem::discriminant(&reach) != std::mem::discriminant(&self.record.reach) {
            (self.tell)(News::Reach(reach.clone()));
        }
        self.record.reach = reach;
    }

    async fn deliver(&mut self, watch: &Watch) -> Result<(), Error> {
        let (apps, is_silenced);
        ((apps, is_silenced), _) = self.line.with(self.route, watch.clone(), |link| Box::pin(call(link))).await?;
        self.apps = apps;
        self.reached(Reach::Reached);
        while let Some(step) = self.record.board.next(&self.apps) {
            let (Step::Show(app) | Step::ShowAgain(app) | Step::Clear(app)) = &step;
            let event = if let Step::Clear(_) = step { Event::Removed } else { Event::Added };
            let request = Request::Notify { app: verdict::sender(app, &self.apps), event, category: Category::Other };
            let telling = self.line.with(self.route, watch.clone(), |link| {
                Box::pin(async move { Session::new(link).command(&request).await })
            });
            telling.await?;
            self.record.board.done(&step, &self.apps);
            if let Step::Show(app) = step {
                let verdict = Verdict::of(&app, &self.apps, is_silenced);
                self.passed(app, verdict);
            }
        }
        Ok(())
    }
}

/// Its apps, and whether it is silenced.
async fn call(link: &mut Link) -> Result<(Vec<protocol::App>, bool), Error> {
    let known = link.recall::<Listed>();
    let mut session = Session::greet(link).await?;
    let apps = match known {
        Some(Listed(apps)) => apps,
        None => list(&mut session).await?,
    };
    let is_silenced = is_silenced(&mut session).await?;
    link.remember(Listed(apps.clone()));
    Ok((apps, is_silenced))
}

async fn list(session: &mut Session<'_>) -> Result<Vec<protocol::App>, Error> {
    let items = session.list(Shelf::Apps).await?.into_iter();
    Ok(items.filter_map(|(_, item)| if let Item::App(app) = item { Some(app) } else { None }).collect())
}

async fn is_silenced(session: &mut Session<'_>) -> Result<bool, Error> {
    Ok(session.query(Query::Silenced).await? == Some(Reading::Silenced(true)))
}

/// Notifies once, and tells what the L8 makes of it.
pub async fn notify(session: &mut Session<'_>, name: &str, event: Event, category: Category) -> Result<Verdict, Error> {
    let (apps, app) = (list(session).await?, App::called([name]));
    let sender = app.as_ref().map_or_else(|| AppName::truncated(name), |app| verdict::sender(app, &apps));
    session.command(&Request::Notify { app: sender.clone(), event, category }).await?;
    Ok(Verdict::of_test(&sender, category, &apps, is_silenced(session).await?))
}
