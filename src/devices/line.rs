//! A connection that is kept between uses, and made again when it has been lost.

use std::sync::{Arc, Weak};

use futures::future::BoxFuture;
use tokio::sync::Mutex;
use tokio_util::sync::{CancellationToken, DropGuard};

use super::turns::{GLANCE, Party};
use super::{Connection, Error, Job, Outcome, Playback, Setup};
use crate::art::Bitmap;
use crate::disk::DataFolder;
use crate::link::{self, Address, Link, Watch};

/// The way to one device.
#[derive(Debug, Clone)]
pub struct Route {
    pub setup: Setup,
    pub address: Address,
    pub data: DataFolder,
}

/// Copies share the connection, and take turns on it.
#[derive(Clone, Default)]
pub struct Line(Arc<Mutex<Option<Open>>>, Party);

struct Open {
    route: Route,
    connection: Connection,
    /// The last picture of a run that is being shown.
    showing: Option<Bitmap>,
    /// Lets go of it when another process waits.
    _courtesy: DropGuard,
}

impl Open {
    /// A run of pictures is not broken off.
    fn stands_in_the_way(&self) -> bool {
        self.showing.is_none() && self.connection.turn.is_awaited()
    }

    /// Lets the device do what it did before pictures were shown on it, even after the user has cancelled.
    async fn end_show(&mut self) {
        if self.showing.take().is_some() {
            self.connection.link.watch = Watch::default();
            if let Err(error) = self.route.setup.driver().end_show(&mut self.connection.link).await {
                tracing::warn!("{error}");
            }
        }
    }
}

impl Line {
    pub fn unattended() -> Self {
        Self(Arc::default(), Party::Unattended)
    }

    /// Does something over the connection, making it first if need be. Gives the screen too, if the device is virtual.
    pub async fn with<T>(
        &self,
        route: &Route,
        watch: Watch,
        work: impl for<'a> FnOnce(&'a mut Link) -> BoxFuture<'a, Result<T, Error>>,
    ) -> Result<(T, Option<Playback>), Error> {
        self.take_turn(route, watch, None, |link, _| work(link)).await
    }

    /// Checks and sends. Gives the screen too, if the device is virtual.
    pub async fn send(&self, route: &Route, job: Job, watch: Watch) -> Result<(Outcome, Option<Playback>), Error> {
        job.check()?;
        self.with(route, watch, |link| Box::pin(async move { job.setup.driver().upload(link, &job).await })).await
    }

    /// Shows a picture at once, storing nothing. The run of pictures ends with any other use, or on hanging up.
    pub async fn show(&self, route: &Route, picture: Bitmap, watch: Watch) -> Result<Option<Playback>, Error> {
        let setup = route.setup.clone();
        let showing = self.take_turn(route, watch, Some(picture.clone()), |link, before| {
            Box::pin(async move { setup.driver().show(link, &picture, before.as_ref()).await })
        });
        Ok(showing.await?.1)
    }

    async fn take_turn<T>(
        &self,
        route: &Route,
        watch: Watch,
        picture: Option<Bitmap>,
        work: impl for<'a> FnOnce(&'a mut Link, Option<Bitmap>) -> BoxFuture<'a, Result<T, Error>>,
    ) -> Result<(T, Option<Playback>), Error> {
        let mut held = watch.or_cancelled(self.0.lock()).await?;
        let elsewhere =
            |open: &mut Open| (open.route.setup.kind(), &open.route.address) != (route.setup.kind(), &route.address);
        close(held.take_if(|open| elsewhere(open) || open.stands_in_the_way())).await;
        let mut open = match held.take() {
            Some(open) => open,
            None => Open {
                route: route.clone(),
                connection: Connection::open_as(self.1, &route.setup, &route.address, &route.data, watch.clone())
                    .await?,
                showing: None,
                _courtesy: give_way(Arc::downgrade(&self.0)),
            },
        };
        if picture.is_none() {
            open.end_show().await;
        }
        open.connection.link.watch = watch;
        let before = std::mem::replace(&mut open.showing, picture);
        let (result, playback) = (work(&mut open.connection.link, before).await, open.connection.playback());
        match result.as_ref().map_err(Error::link) {
            Err(Some(link::Error::Cancelled)) => open.end_show().await,
            Err(Some(_)) => {}
            // A virtual device is put away after each use, because the command line shares its memory.
            _ if playback.is_some() || open.connection.link.is_broken() => {}
            _ => {
                if result.is_err() {
                    open.end_show().await;
                }
                *held = Some(open);
                return Ok((result?, None));
            }
        }
        Ok((open.connection.close(result).await?, playback))
    }

    /// Lets go of the device, once what is under way has ended.
    pub async fn hang_up(&self) {
        let mut held = self.0.lock().await;
        close(held.take()).await;
    }
}

fn give_way(line: Weak<Mutex<Option<Open>>>) -> DropGuard {
    let ended = CancellationToken::new();
    let guard = ended.clone().drop_guard();
    tokio::spawn(async move {
        while ended.run_until_cancelled(tokio::time::sleep(4 * GLANCE)).await.is_some()
            && let Some(line) = line.upgrade()
        {
            if let Ok(mut held) = line.try_lock() {
                close(held.take_if(|open| open.stands_in_the_way())).await;
            }
        }
    });
    guard
}

async fn close(open: Option<Open>) {
    if let Some(mut open) = open {
        open.end_show().await;
        open.connection.link.close().await;
    }
}
