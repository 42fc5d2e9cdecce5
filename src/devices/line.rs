//! A connection that is kept between uses, and made again when it has been lost.

use std::sync::Arc;

use futures::future::BoxFuture;
use tokio::sync::Mutex;

use super::{Connection, Error, Job, Kind, Outcome, Playback, Setup};
use crate::art::Bitmap;
use crate::disk::DataFolder;
use crate::link::{Address, Link, Watch};

/// The way to one device.
#[derive(Debug, Clone)]
pub struct Route {
    pub setup: Setup,
    pub address: Address,
    pub data: DataFolder,
}

/// Copies share the connection, and take turns on it.
#[derive(Clone, Default)]
pub struct Line(Arc<Mutex<Option<(Kind, Address, Connection)>>>);

impl Line {
    /// Does something over the connection, making it first if need be. Gives the screen too, if the device is virtual.
    pub async fn with<T>(
        &self,
        route: &Route,
        watch: Watch,
        work: impl for<'a> FnOnce(&'a mut Link) -> BoxFuture<'a, Result<T, Error>>,
    ) -> Result<(T, Option<Playback>), Error> {
        let Route { setup, address, data } = route;
        let mut held = watch.or_cancelled(self.0.lock()).await?;
        if let Some((.., other)) = held.take_if(|(kind, at, _)| (*kind, &*at) != (setup.kind(), address)) {
            other.link.close().await;
        }
        let mut connection = match held.take() {
            Some((.., connection)) => connection,
            None => Connection::open(setup, address, data, watch.clone()).await?,
        };
        connection.link.watch = watch;
        let (result, playback) = (work(&mut connection.link).await, connection.playback());
        // A virtual device is put away after each use, because the command line shares its memory.
        if playback.is_some() || result.as_ref().is_err_and(|error| error.link().is_some()) {
            return Ok((connection.close(result).await?, playback));
        }
        *held = Some((setup.kind(), address.clone(), connection));
        Ok((result?, None))
    }

    /// Checks and sends. Gives the screen too, if the device is virtual.
    pub async fn send(&self, route: &Route, job: Job, watch: Watch) -> Result<(Outcome, Option<Playback>), Error> {
        job.setup.export(&job.art)?.report.verdict()?;
        self.with(route, watch, |link| Box::pin(async move { job.setup.driver()?.upload(link, &job).await })).await
    }

    /// See [`super::Driver::show`].
    pub async fn show(&self, route: &Route, picture: Bitmap, first: bool, watch: Watch) -> Result<(), Error> {
        let setup = route.setup.clone();
        let showing = self.with(route, watch, |link| {
            Box::pin(async move {
                setup.driver()?.show(link, &picture, first).ok_or(Error::Unsupported(setup.kind()))?.await
            })
        });
        showing.await.map(drop)
    }

    /// Lets go of the device, once what is under way has ended.
    pub async fn hang_up(&self) {
        let mut held = self.0.lock().await;
        if let Some((.., connection)) = held.take() {
            connection.link.close().await;
        }
    }
}
