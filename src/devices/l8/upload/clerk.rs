//! Storing and deleting items, each exactly once, with the holdings kept true to the L8.
//!
//! Neither may be repeated blindly. After a refusal or a lost answer, the shelf's count tells whether it was done.

use super::{ATTEMPTS, Error as L8Error, Session};
use crate::devices::l8::Holdings;
use crate::devices::l8::protocol::{App, Item, Request, Response, Shelf, Slot};
use crate::devices::{Error, count};

pub struct Clerk<'a, 'link> {
    pub session: &'a mut Session<'link>,
    pub holdings: &'a mut Holdings,
}

impl Clerk<'_, '_> {
    pub(super) fn report(&self, verb: &str, shelf: Shelf, done: usize, total: usize) {
        self.session.report(format!("{verb} {}", count(total, shelf.label())), done, total);
    }

    /// Stores an item and reads it back. Nothing if the L8 keeps refusing, which is how it says that it is full.
    pub(super) async fn put(&mut self, item: &Item) -> Result<Option<Slot>, Error> {
        let shelf = item.shelf();
        let mut refusals = 0;
        for _ in 0..ATTEMPTS {
            let answer = self.session.attempt(&Request::Store(item.clone())).await?;
            let arrived = match answer {
                Some(Response::Stored(_, slot)) => Some((slot, self.session.read_stored(shelf, slot).await?)),
                _ => self.session.list_beside(shelf, &self.holdings.inventory).await?.pop(),
            };
            match (arrived, answer) {
                (Some((slot, read)), _) => return self.check(item, slot, read).await.map(Some),
                (None, Some(Response::Error(_))) => refusals += 1,
                (None, Some(_)) => return self.look_in_place(item).await.map(Some),
                (None, None) => {}
            }
        }
        if refusals > 1 { Ok(None) } else { Err(L8Error::Unreliable.into()) }
    }

    /// Takes in what was read back, or deletes it if it is not what was sent.
    async fn check(&mut self, sent: &Item, slot: Slot, read: Item) -> Result<Slot, Error> {
        let returns_rgb = self.holdings.ledger.habits().returns_rgb;
        match (sent, read) {
            (Item::App(sent), Item::App(read)) if *sent == read || *sent == read.swapped() => {
                if *sent != if returns_rgb { read.swapped() } else { read } {
                    return self.learn_colour_order(sent, slot).await;
                }
            }
            (_, read) if read == *sent => {}
            _ => {
                self.session.attempt(&Request::Delete(sent.shelf(), slot)).await?;
                return Err(L8Error::Corrupted(sent.shelf()).into());
            }
        }
        self.holdings.inventory.0.insert((sent.shelf(), slot), sent.clone());
        Ok(slot)
    }

    /// The apps have been read in the wrong order, so the one just stored may have been there all along.
    async fn learn_colour_order(&mut self, app: &App, slot: Slot) -> Result<Slot, Error> {
        self.holdings.ledger.habits_mut().returns_rgb ^= true;
        self.holdings.ledger.store()?;
        self.holdings.list(self.session, Shelf::Apps).await?;
        let twin = self.holdings.inventory.apps().find(|&(other, twin)| other != slot && twin.looks_like(app));
        let Some((twin, _)) = twin else { return Ok(slot) };
        self.remove(Shelf::Apps, vec![slot]).await?;
        Ok(twin)
    }

    /// An app was accepted and the count has not grown: it may have taken the slot of its namesake.
    async fn look_in_place(&mut self, item: &Item) -> Result<Slot, Error> {
        self.holdings.list(self.session, item.shelf()).await?;
        let found = self.holdings.inventory.shelf(item.shelf()).find(|(_, other)| *other == item);
        Ok(found.ok_or(L8Error::Corrupted(item.shelf()))?.0)
    }

    /// Deletes from the last slot to the first, which is right whether the firmware renumbers or leaves holes.
    pub async fn remove(&mut self, shelf: Shelf, mut slots: Vec<Slot>) -> Result<(), Error> {
        if slots.is_empty() {
            return Ok(());
        }
        slots.sort();
        for (done, &slot) in slots.iter().rev().enumerate() {
            self.report("Removing", shelf, done, slots.len());
            self.remove_one(shelf, slot).await?;
        }
        self.holdings.list(self.session, shelf).await?;
        if shelf == Shelf::Frames {
            self.holdings.list(self.session, Shelf::Animations).await?;
        }
        Ok(())
    }

    /// Leaves the slots behind it unknown.
    async fn remove_one(&mut self, shelf: Shelf, slot: Slot) -> Result<(), Error> {
        let request = Request::Delete(shelf, slot);
        let mut failure = L8Error::Unreliable;
        for _ in 0..ATTEMPTS {
            let answer = self.session.attempt(&request).await?;
            if let Some(Response::Error(_)) = answer {
                failure = L8Error::Kept(shelf, slot);
            }
            if matches!(answer, Some(Response::Ok(_)))
                || self.session.count(shelf).await? < self.holdings.inventory.count(shelf)
            {
                self.holdings.inventory.0.remove(&(shelf, slot));
                return Ok(());
            }
        }
        Err(failure.into())
    }
}
