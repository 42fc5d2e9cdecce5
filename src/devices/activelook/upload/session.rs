//! A conversation with glasses: flow control, query ids, and errors that come at any time.

use std::time::Duration;

use tokio::time::Instant;

use super::Error as GlassesError;
use crate::devices::Error;
use crate::devices::activelook::protocol::{
    Configuration, Control, Decoder, Firmware, Frame, Id, Query, Request, Response, Settings, Shelf, Version,
};
use crate::link::{Channel, Link};

const GREETING_TIMEOUT: Duration = Duration::from_millis(1500);
/// Writing to or deleting from their memory can keep the glasses this long.
const TIMEOUT: Duration = Duration::from_secs(20);

pub struct Session<'a> {
    pub(super) link: &'a mut Link,
    pub version: Version,
    decoder: Decoder,
    queries: u16,
    stopped: bool,
}

/// The answer to a query, if it has the form given.
macro_rules! ask {
    ($session:expr, $query:expr, $form:pat => $value:expr) => {
        match $session.ask($query, TIMEOUT).await? {
            Some($form) => Ok($value),
            _ => Err(Error::from($session.link.silent())),
        }
    };
}

impl<'a> Session<'a> {
    /// Starts once the glasses have told their version.
    pub async fn greet(link: &'a mut Link) -> Result<Self, Error> {
        link.watch.report(format!("Calling {}", link.name()), 0, 0);
        // Not from zero, so that a late answer from an earlier conversation is not taken for one of this.
        let queries = chrono::Local::now().timestamp_subsec_micros() as u16;
        let mut session = Self {
            link,
            version: Version { firmware: [4; 4], serial: [0; 5] },
            decoder: Decoder::default(),
            queries,
            stopped: false,
        };
        for _ in 0..3 {
            match session.ask(Query::Version, GREETING_TIMEOUT).await {
                Ok(Some(Response::Version(version))) => return Ok(Self { version, ..session }),
                Err(error) if error.link().is_some() => return Err(error),
                // They may be waiting for the rest of a frame that a lost connection cut short.
                Ok(_) => session.link.write(&[0; 540]).await?,
                Err(_) => {}
            }
            session.decoder = Decoder::default();
            while session.link.read_any(Instant::now() + Duration::from_millis(50)).await?.is_some() {}
        }
        Err(session.link.silent().into())
    }

    pub fn firmware(&self) -> Firmware {
        self.version.family()
    }

    /// Takes in what comes next, and gives any whole frames. Nothing if nothing came in time.
    async fn hear(&mut self, deadline: Instant) -> Result<Option<Vec<Frame>>, Error> {
        let Some((channel, bytes)) = self.link.read_any(deadline).await? else { return Ok(None) };
        match (channel, bytes.first().copied().and_then(Control::from_code)) {
            (Channel::Main, _) => self.decoder.push(&bytes),
            (Channel::Side, Some(control @ (Control::Go | Control::Stop))) => self.stopped = control == Control::Stop,
            (Channel::Side, Some(complaint)) => return Err(GlassesError::Complaint(complaint).into()),
            (Channel::Side, None) => {}
        }
        let frames: Vec<Frame> = std::iter::from_fn(|| self.decoder.next_frame()).flatten().collect();
        match frames.iter().find_map(Response::error) {
            Some(Response::Error { command, error, detail }) => {
                Err(GlassesError::Reported { command, error, detail }.into())
            }
            _ => Ok(Some(frames)),
        }
    }

    pub(super) async fn write(&mut self, frame: &Frame) -> Result<(), Error> {
        let deadline = Instant::now() + TIMEOUT;
        while Instant::now() < deadline && (self.link.has_news() || self.stopped) {
            self.hear(if self.stopped { deadline } else { Instant::now() }).await?;
        }
        if self.stopped {
            return Err(GlassesError::Stuck(TIMEOUT.as_secs()).into());
        }
        Ok(self.link.write(&frame.bytes()).await?)
    }

    /// The glasses do not acknowledge it.
    pub async fn send(&mut self, request: &Request) -> Result<(), Error> {
        for frame in request.frames(self.firmware()) {
            self.write(&frame).await?;
        }
        Ok(())
    }

    /// Sends requests, and returns once the glasses have got through them with no complaint.
    pub async fn perform(&mut self, requests: &[Request]) -> Result<(), Error> {
        for request in requests {
            self.send(request).await?;
        }
        self.battery().await?;
        while self.link.has_news() {
            self.hear(Instant::now()).await?;
        }
        Ok(())
    }

    async fn ask(&mut self, query: Query, patience: Duration) -> Result<Option<Response>, Error> {
        self.queries = self.queries.wrapping_add(1);
        let asked =
            Frame { query: self.queries.to_be_bytes().into(), ..Request::Ask(query).frames(self.firmware()).remove(0) };
        self.write(&asked).await?;
        let deadline = Instant::now() + patience;
        while let Some(frames) = self.hear(deadline).await?.filter(|_| Instant::now() < deadline) {
            if let Some(answer) =
                frames.iter().find(|frame| (frame.command, &frame.query) == (asked.command, &asked.query))
            {
                return Ok(Some(Response::answer(query, answer).ok_or(GlassesError::Garbled(answer.command))?));
            }
        }
        Ok(None)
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
