//! What is known of the L8 itself, and the errands that are run on it, one at a time.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use iced::Task;

use crate::devices::l8::protocol::{Query, Request, Shelf, Slot};
use crate::devices::l8::{Drastic, Holdings, Session, Status};
use crate::devices::{Error, Line, Playback, Route};
use crate::disk::DataFolder;
use crate::formats;
use crate::link::{Address, Progress, Watch};
use crate::project::file;
use crate::ui::widgets::Source;
use crate::ui::work::{reporting, sentence};

const SAMPLE_EVERY: Duration = Duration::from_millis(400);

#[derive(Debug, Clone, PartialEq)]
pub enum Errand {
    Read,
    Sample,
    /// Stops whatever plays, and then does this.
    Show(Request),
    Stop,
    /// Changes a setting, or notifies.
    Set(Request),
    Delete(Shelf, Slot),
    Grab,
    Pull(PathBuf),
    Drastic(Drastic),
}

#[derive(Debug, Clone)]
pub enum Message {
    Progress(Progress),
    Ended(Address, Errand, Ending),
    Cancel,
}

#[derive(Debug, Clone)]
pub enum Ending {
    Done(Box<Known>, Option<Playback>),
    Refused(String),
    /// The L8 is out of reach.
    Lost(String),
}

#[derive(Debug, Clone)]
pub struct Known {
    holdings: Holdings,
    status: Status,
}

/// How an errand went, for the page.
pub struct Finding {
    pub errand: Errand,
    pub outcome: Result<(), String>,
    /// If the errand may have changed it.
    pub screen: Option<Source>,
}

#[derive(Default)]
pub struct Remote {
    address: Address,
    known: Option<Known>,
    /// Grows whenever the holdings may have changed.
    edition: u64,
    up_to_date: bool,
    lost: Option<String>,
    waiting: VecDeque<Errand>,
    running: Option<(Watch, Option<Progress>)>,
}

impl Remote {
    pub fn holdings(&self) -> Option<&Holdings> {
        self.known.as_ref().map(|known| &known.holdings)
    }

    pub fn status(&self) -> Option<&Status> {
        self.known.as_ref().map(|known| &known.status)
    }

    pub fn edition(&self) -> u64 {
        self.edition
    }

    pub fn lost(&self) -> Option<&str> {
        self.lost.as_deref()
    }

    pub fn first_reading(&self) -> Option<&Progress> {
        self.running.as_ref().filter(|_| self.known.is_none())?.1.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn outdate(&mut self) {
        (self.up_to_date, self.lost) = (false, None);
    }

    pub fn queue(&mut self, errand: Errand) {
        self.lost = None;
        // A second click on a slow link must not delete what has moved into the slot.
        if !(matches!(errand, Errand::Delete(..)) && (self.is_busy() || !self.waiting.is_empty())) {
            self.waiting.push_back(errand);
        }
    }

    pub fn cancel(&mut self) {
        self.waiting.clear();
        self.running.iter().for_each(|(watch, _)| watch.cancel());
    }

    fn lose(&mut self, cause: String) {
        (self.known, self.lost) = (None, Some(cause));
        self.waiting.clear();
    }

    pub fn update(&mut self, message: Message) -> Option<Finding> {
        match message {
            Message::Progress(progress) => self.running.iter_mut().for_each(|(_, last)| *last = Some(progress.clone())),
            Message::Cancel => self.cancel(),
            Message::Ended(address, errand, ending) => {
                self.running = None;
                return (address == self.address).then(|| self.finish(errand, ending))?;
            }
        }
        None
    }

    fn finish(&mut self, errand: Errand, ending: Ending) -> Option<Finding> {
        match (ending, &errand) {
            (Ending::Lost(cause), _) | (Ending::Refused(cause), Errand::Read | Errand::Sample) => self.lose(cause),
            (Ending::Refused(cause), _) => {
                self.outdate();
                return Some(Finding { errand, outcome: Err(cause), screen: None });
            }
            (Ending::Done(..), Errand::Set(Request::PowerOff)) => {
                self.lose("The L8 was told to switch off. Its button switches it on again.".to_owned())
            }
            (Ending::Done(..), Errand::Drastic(Drastic::Bootloader)) => {
                self.lose("The L8 was told to enter its bootloader. Restart it to use it here again.".to_owned())
            }
            (Ending::Done(known, playback), _) => {
                let grabbed = || known.status.screen().map(|screen| screen.picture().into());
                let screen = playback.map(|playback| Source::Device(playback, Instant::now())).or_else(grabbed);
                let screen = screen.filter(|_| matches!(errand, Errand::Show(_) | Errand::Stop | Errand::Set(_)));
                self.edition += u64::from(errand != Errand::Sample);
                self.known = Some(*known);
                return Some(Finding { errand, outcome: Ok(()), screen });
            }
        }
        None
    }

    pub fn settle(
        &mut self,
        line: &Line,
        route: Route,
        origins: &[String],
        in_sight: bool,
        sampling: bool,
    ) -> Task<Message> {
        if route.address != self.address {
            self.cancel();
            (self.address, self.known) = (route.address.clone(), None);
            self.outdate();
        }
        if self.is_busy() || self.lost.is_some() {
            return Task::none();
        }
        let due = || if in_sight && !self.up_to_date { Some(Errand::Read) } else { sampling.then_some(Errand::Sample) };
        let Some(errand) = self.waiting.pop_front().or_else(due) else { return Task::none() };
        self.up_to_date |= errand == Errand::Read;
        let (line, known, origins) = (line.clone(), self.known.clone(), origins.to_vec());
        reporting(|reporter| {
            let watch = Watch::new(move |progress| reporter.tell(Message::Progress(progress)));
            self.running = Some((watch.clone(), None));
            async move {
                let ending = run(&line, &route, errand.clone(), known, origins, watch).await;
                Message::Ended(route.address, errand, ending)
            }
        })
    }
}

async fn run(
    line: &Line,
    route: &Route,
    errand: Errand,
    known: Option<Known>,
    origins: Vec<String>,
    watch: Watch,
) -> Ending {
    if errand == Errand::Sample {
        tokio::time::sleep(SAMPLE_EVERY).await;
    }
    let (data, doing) = (route.data.clone(), errand.clone());
    let result = line.with(route, watch, |link| {
        Box::pin(async move { carry_out(&mut Session::greet(link).await?, doing, known, &data, &origins).await })
    });
    match (result.await, errand) {
        (Ok((known, _)), Errand::Pull(path)) => match file::save(&formats::l8::pulled(&known.holdings).0, &path) {
            Ok(()) => Ending::Done(Box::new(known), None),
            Err(error) => Ending::Refused(sentence(error)),
        },
        (Ok((known, screen)), errand) => {
            if matches!(errand, Errand::Set(Request::PowerOff) | Errand::Drastic(Drastic::Bootloader)) {
                line.hang_up().await;
            }
            Ending::Done(Box::new(known), screen)
        }
        (Err(error), _) if error.is_cancelled() => Ending::Lost("Not connected.".to_owned()),
        (Err(error), _) if error.link().is_some() => Ending::Lost(sentence(error)),
        (Err(error), _) => Ending::Refused(sentence(error)),
    }
}

async fn carry_out(
    session: &mut Session<'_>,
    errand: Errand,
    known: Option<Known>,
    data: &DataFolder,
    origins: &[String],
) -> Result<Known, Error> {
    let mut known = match known.filter(|_| !matches!(errand, Errand::Read | Errand::Pull(_))) {
        Some(known) => known,
        None => Known { status: Status::read(session).await?, holdings: Holdings::read(session, data, origins).await? },
    };
    match &errand {
        Errand::Read | Errand::Pull(_) => {}
        Errand::Sample => known.status.refresh_sensors(session).await?,
        Errand::Show(request) => session.display(request).await?,
        Errand::Stop => session.stop().await?,
        Errand::Set(request) => session.command(request).await?,
        Errand::Delete(shelf, slot) => {
            let shown = std::mem::replace(&mut known.holdings, Holdings::read(session, data, origins).await?);
            known.holdings.confirm(&shown, *shelf, *slot)?;
            known.holdings.delete(session, *shelf, *slot).await?
        }
        Errand::Grab => known.status.grab(session).await?,
        Errand::Drastic(deed) => session.command(&deed.request()).await?,
    }
    match errand {
        Errand::Set(Request::PowerOff) => {}
        Errand::Set(Request::EnableApp(..) | Request::EnableAllApps(_)) | Errand::Drastic(Drastic::Erase) => {
            known.holdings = Holdings::read(session, data, origins).await?
        }
        Errand::Show(_) | Errand::Stop | Errand::Set(_) => {
            known
                .status
                .refresh(session, &[Query::Screen, Query::Silenced, Query::Thresholds, Query::Orientation])
                .await?
        }
        _ => {}
    }
    Ok(known)
}
