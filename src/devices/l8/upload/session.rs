//! Asking an L8 one thing at a time, over a line that may lose, damage or interleave frames.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use super::{ATTEMPTS, Error as L8Error};
use crate::devices::l8::Inventory;
use crate::devices::l8::protocol::{
    Decoder, Id, Item, MAX_FRAME_BYTES, Matrix, Patience, Query, Reading, Request, Response, Shelf, Slot, Trace,
};
use crate::devices::{Error, Job, Outcome, count};
use crate::link::Link;

const ANSWER_TIMEOUT: Duration = Duration::from_millis(1500);
/// For requests that write to the flash memory.
const FLASH_TIMEOUT: Duration = Duration::from_secs(4);
const ERASE_TIMEOUT: Duration = Duration::from_secs(15);
/// How often a shelf is gone through for the items that could not be read.
const PASSES: usize = 2;

pub struct Session<'a> {
    link: &'a mut Link,
    decoder: Decoder,
    /// What came while something else was waited for, since the last request.
    aside: Vec<Response>,
}

impl<'a> Session<'a> {
    pub fn new(link: &'a mut Link) -> Self {
        Self { link, decoder: Decoder::default(), aside: Vec::new() }
    }

    /// Starts once the L8 has answered a ping.
    pub async fn greet(link: &'a mut Link) -> Result<Self, Error> {
        link.watch.report(format!("Calling {}", link.name()), 0, 0);
        let mut session = Self::new(link);
        session.command(&Request::Ping).await?;
        Ok(session)
    }

    pub(super) fn report(&self, stage: String, done: usize, total: usize) {
        self.link.watch.report(stage, done, total);
    }

    /// Sends a request and waits for its answer, passing over whatever else comes.
    async fn exchange(&mut self, request: &Request) -> Result<Option<Response>, Error> {
        self.link.write(&request.frame()).await?;
        let deadline = Instant::now()
            + match request {
                Request::EraseMemory => ERASE_TIMEOUT,
                _ if request.patience() == Patience::Once => FLASH_TIMEOUT,
                _ => ANSWER_TIMEOUT,
            };
        let mut late = false;
        loop {
            while let Some(payload) = self.decoder.next_payload() {
                match Response::decode(&payload) {
                    Some(response) if request.is_answered_by(&response) => return Ok(Some(response)),
                    response => self.aside.extend(response),
                }
            }
            // Noise that looks like a header may have swallowed the answer, so what is left is searched too.
            if late && !self.decoder.skip() {
                return Ok(None);
            } else if !late {
                let bytes = self.link.read(deadline).await?;
                late = bytes.is_none() || Instant::now() >= deadline;
                self.decoder.push(&bytes.unwrap_or_default());
            }
        }
    }

    /// After a lost answer, makes sure that the L8 is still there and that no answer is still on its way: one that
    /// came late could be taken for the next request's.
    async fn resynchronise(&mut self, lost: &Request) -> Result<(), Error> {
        let pinged = *lost == Request::Ping || lost.patience() == Patience::Optional;
        let marker = if pinged { Request::Ask(Query::Versions) } else { Request::Ping };
        for _ in 1..ATTEMPTS {
            if self.exchange(&marker).await?.is_some() {
                return Ok(());
            }
            // The L8 may be waiting for the rest of a frame that was cut short.
            self.link.write(&[0; MAX_FRAME_BYTES]).await?;
        }
        Err(self.link.silent().into())
    }

    /// One try. Nothing if the answer was lost although the L8 is there.
    pub(super) async fn attempt(&mut self, request: &Request) -> Result<Option<Response>, Error> {
        self.aside.clear();
        let answer = match request.patience() {
            Patience::Repeat | Patience::Once => self.exchange(request).await?,
            Patience::Farewell => {
                self.link.write(&request.frame()).await.map(|()| Some(Response::Ok(request.code())))?
            }
            // A ping behind it shows that it has arrived, and gives a refusal the time to come.
            Patience::Optional => {
                self.link.write(&request.frame()).await?;
                let pong = self.exchange(&Request::Ping).await?;
                pong.map(|_| {
                    self.aside
                        .iter()
                        .find(|aside| request.is_answered_by(aside))
                        .cloned()
                        .unwrap_or(Response::Ok(request.code()))
                })
            }
        };
        if answer.is_none() {
            self.resynchronise(request).await?;
        }
        Ok(answer)
    }

    /// Repeats a harmless request until it is granted, or has been refused twice: any command may fail once.
    /// Nothing if it is never answered.
    async fn insist(&mut self, request: &Request) -> Result<Option<Response>, Error> {
        debug_assert_ne!(request.patience(), Patience::Once);
        let (mut refused, mut lost) = (false, 0);
        while lost < ATTEMPTS {
            match self.attempt(request).await? {
                None => lost += 1,
                Some(Response::Error(_)) if !refused => refused = true,
                answer => return Ok(answer),
            }
        }
        Ok(None)
    }

    /// The answer, which may be a refusal.
    async fn ask(&mut self, request: &Request) -> Result<Response, Error> {
        self.insist(request).await?.ok_or(L8Error::Unreliable.into())
    }

    /// Has the L8 do something that can be done twice without harm.
    pub async fn command(&mut self, request: &Request) -> Result<(), Error> {
        let Response::Error(_) = self.ask(request).await? else { return Ok(()) };
        Err(Error::from(match *request {
            Request::ShowL8y(slot) => L8Error::NoSuchItem(Shelf::L8ies, slot),
            Request::Play { animation, .. } => L8Error::NoSuchItem(Shelf::Animations, animation),
            _ => L8Error::Refused(request.code()),
        }))
    }

    /// Ends any animation, text or native app. The L8 may object when there is none, so that is no error.
    pub async fn stop(&mut self) -> Result<(), Error> {
        for _ in 0..2 {
            self.link.write(&Request::StopAnimation.frame()).await?;
            self.link.write(&Request::StopApp.frame()).await?;
            let answer = self.attempt(&Request::Ping).await?;
            let refusal = |response: &Response| matches!(response, Response::Error(_));
            if answer.is_some() && !answer.iter().chain(&self.aside).any(refusal) {
                break;
            }
        }
        Ok(())
    }

    /// Puts something on the screen, after stopping whatever would draw over it.
    pub async fn display(&mut self, request: &Request) -> Result<(), Error> {
        self.stop().await?;
        self.command(request).await
    }

    /// Nothing if the L8 is there and refuses or does not answer, as it may for a sensor that has failed.
    pub async fn query(&mut self, query: Query) -> Result<Option<Reading>, Error> {
        let answer = self.insist(&Request::Ask(query)).await?;
        Ok(if let Some(Response::Reading(reading)) = answer { Some(reading) } else { None })
    }

    pub async fn id(&mut self) -> Result<Option<Id>, Error> {
        Ok(if let Some(Reading::Id(id)) = self.query(Query::Id).await? { Some(id) } else { None })
    }

    pub async fn screen(&mut self) -> Result<Matrix, Error> {
        let Some(Reading::Screen(screen)) = self.query(Query::Screen).await? else {
            return Err(L8Error::Untold(Query::Screen).into());
        };
        Ok(screen)
    }

    /// A whole send, in the midst of a conversation.
    pub async fn send(&mut self, job: &Job) -> Result<Outcome, Error> {
        job.setup.driver().upload(self.link, job).await
    }

    /// What the firmware noted when it started.
    pub async fn traces(&mut self) -> Result<Vec<Trace>, Error> {
        self.ask(&Request::AskTraces).await?;
        Ok(self
            .aside
            .iter()
            .filter_map(|aside| if let Response::Trace(trace) = aside { Some(*trace) } else { None })
            .collect())
    }

    /// Nothing if the slot is empty, or if reading it fails: the L8 answers both alike.
    async fn read(&mut self, shelf: Shelf, slot: Slot) -> Result<Option<Item>, Error> {
        Ok(if let Response::Item(item) = self.ask(&Request::Read(shelf, slot)).await? { Some(item) } else { None })
    }

    /// Reads a slot that is known not to be empty.
    pub(super) async fn read_stored(&mut self, shelf: Shelf, slot: Slot) -> Result<Item, Error> {
        for _ in 0..PASSES {
            if let Some(item) = self.read(shelf, slot).await? {
                return Ok(item);
            }
        }
        Err(L8Error::Unreadable(shelf, slot).into())
    }

    pub(super) async fn count(&mut self, shelf: Shelf) -> Result<usize, Error> {
        let request = Request::Count(shelf);
        match self.ask(&request).await? {
            Response::Count(_, total) => Ok(total.into()),
            _ => Err(L8Error::Refused(request.code()).into()),
        }
    }

    /// All that a shelf holds, or an error: a part of it is never given.
    pub async fn list(&mut self, shelf: Shelf) -> Result<Vec<(Slot, Item)>, Error> {
        self.list_beside(shelf, &Inventory::default()).await
    }

    /// What a shelf holds beside what is known, looking past any holes until that makes as many as the L8 counts.
    pub(super) async fn list_beside(&mut self, shelf: Shelf, known: &Inventory) -> Result<Vec<(Slot, Item)>, Error> {
        let counted = self.count(shelf).await?;
        let wanted = counted.checked_sub(known.count(shelf)).ok_or(L8Error::Changed)?;
        let mut items = BTreeMap::new();
        for slot in (0..PASSES).flat_map(|_| 0..=u8::MAX).map(Slot) {
            if items.len() == wanted {
                break;
            } else if known.get(shelf, slot).is_none() && !items.contains_key(&slot) {
                self.report(format!("Reading {}", count(wanted, shelf.label())), items.len(), wanted);
                items.extend(self.read(shelf, slot).await?.map(|item| (slot, item)));
            }
        }
        match wanted - items.len() {
            0 => Ok(items.into_iter().collect()),
            unread => Err(L8Error::Incomplete { shelf, counted, unread }.into()),
        }
    }
}
