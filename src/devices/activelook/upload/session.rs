//! A conversation with glasses: the greeting, requests in the forms that they know, and queries.

use std::time::Duration;

use super::Error as GlassesError;
use super::exchange::{Exchange, TIMEOUT};
use crate::devices::activelook::protocol::{
    Configuration, Firmware, Frame, Id, Query, Request, Response, Revision, Settings, Shelf, Version,
};
use crate::devices::{Error, Fault};
use crate::link::Link;

const GREETINGS: usize = 3;
const GREETING_TIMEOUT: Duration = Duration::from_millis(1500);

pub struct Session<'a> {
    pub(super) exchange: Exchange<'a>,
    pub version: Version,
    queries: u16,
}

/// The answer to a query, if it has the form given.
macro_rules! ask {
    ($session:expr, $query:expr, $form:pat => $value:expr) => {
        match $session.ask($query, TIMEOUT).await? {
            Some($form) => Ok($value),
            _ => Err(Error::from($session.exchange.link.silent())),
        }
    };
}

impl<'a> Session<'a> {
    /// Starts once the glasses have told their version.
    pub async fn greet(link: &'a mut Link) -> Result<Self, Error> {
        link.watch.report(format!("Calling {}", link.name()), 0, 0);
        // Not from zero, so that a late answer from an earlier conversation is not taken for one of this.
        let queries = chrono::Local::now().timestamp_subsec_micros() as u16;
        let unknown = Version { firmware: [4; 4], serial: [0; 5] };
        let mut session = Self { exchange: Exchange::new(link), version: unknown, queries };
        let mut failure = None;
        for _ in 0..GREETINGS {
            match (session.ask(Query::Version, GREETING_TIMEOUT).await, &failure) {
                (Ok(Some(Response::Version(version))), _) => return Ok(Self { version, ..session }),
                (Ok(_), _) => session.exchange.pad().await?,
                (
                    Err(Error::Fault(Fault::ActiveLook(GlassesError::Unacknowledged(_)))),
                    Some(GlassesError::Unacknowledged(_)),
                ) => {
                    session.exchange.do_without_receipts();
                }
                // It may be left over from an earlier conversation.
                (Err(Error::Fault(Fault::ActiveLook(error))), _) if !matches!(error, GlassesError::TextOnUsb) => {
                    failure = Some(error)
                }
                (Err(error), _) => return Err(error),
            }
            session.exchange.start_afresh().await?;
        }
        Err(failure.map_or_else(|| session.exchange.link.silent().into(), Error::from))
    }

    pub fn revision(&self) -> Revision {
        self.version.revision()
    }

    pub fn firmware(&self) -> Firmware {
        self.revision().family()
    }

    /// Sends requests, and returns once the glasses have got through them with no complaint.
    /// If their firmware lacks what one needs, none is sent.
    pub async fn perform(&mut self, requests: &[Request]) -> Result<(), Error> {
        let revision = self.revision();
        revision.require(requests.iter().flat_map(Request::needs)).map_err(GlassesError::from)?;
        for request in requests {
            for frame in request.frames(revision) {
                self.exchange.tell(&frame).await?;
            }
        }
        self.battery().await.map(drop)
    }

    async fn ask(&mut self, query: Query, patience: Duration) -> Result<Option<Response>, Error> {
        self.queries = self.queries.wrapping_add(1);
        let asked = Frame { query: self.queries.to_be_bytes().into(), ..query.frame(self.firmware()) };
        let Some(answer) = self.exchange.ask(&asked, patience).await? else { return Ok(None) };
        Ok(Some(Response::answer(query, &answer).ok_or(GlassesError::Garbled(answer.command))?))
    }

    /// In percent.
    pub async fn battery(&mut self) -> Result<u8, Error> {
        ask!(self, Query::Battery, Response::Battery(percent) => percent)
    }

    pub async fn settings(&mut self) -> Result<Settings, Error> {
        ask!(self, Query::Settings, Response::Settings(settings) => settings)
    }

    /// 4.x only.
    pub async fn configurations(&mut self) -> Result<Vec<Configuration>, Error> {
        ask!(self, Query::Configurations, Response::Configurations(all) => all)
    }

    /// All the memory and what is free of it. 4.x only.
    pub async fn room(&mut self) -> Result<(u32, u32), Error> {
        ask!(self, Query::Room, Response::Room { total, free } => (total, free))
    }

    /// Each id with its height and width, of the selected configuration.
    pub async fn list(&mut self, shelf: Shelf) -> Result<Vec<(Id, u16, u16)>, Error> {
        ask!(self, Query::List(shelf), Response::List(entries) => entries)
    }

    /// The version of one of 3.6.3's configurations.
    pub async fn numbered(&mut self, number: u8) -> Result<u32, Error> {
        ask!(self, Query::Numbered(number), Response::Numbered { version, .. } => version)
    }
}
