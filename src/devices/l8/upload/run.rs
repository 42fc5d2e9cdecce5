//! The steps of one send: store, make room if the L8 is full, and then delete what has been replaced.
//!
//! Each step starts from what the L8 holds, so a send that was cut anywhere is finished by the next one.

mod reclaim;

use self::reclaim::Effort;
use super::clerk::Clerk;
use super::plan::{Extra, Plan, Unused};
use super::{Error as L8Error, Session};
use crate::devices::l8::Holdings;
use crate::devices::l8::export::Manifest;
use crate::devices::l8::protocol::{Item, Request, Shelf};
use crate::devices::{Change, Error, Named};

/// What has been done so far.
#[derive(Debug, Default)]
pub(super) struct Progress {
    pub stored: Vec<Shelf>,
    /// The L8ies, animations and apps that are gone for good.
    pub removed: Vec<Change>,
}

pub(super) struct Run<'a, 'link> {
    clerk: Clerk<'a, 'link>,
    manifest: &'a Manifest,
    mirror: bool,
    /// It has been seen that deleting a frame harms no animation.
    frames_may_go: bool,
    pub progress: Progress,
}

impl<'a, 'link> Run<'a, 'link> {
    pub fn new(
        session: &'a mut Session<'link>,
        holdings: &'a mut Holdings,
        manifest: &'a Manifest,
        mirror: bool,
    ) -> Self {
        Self {
            clerk: Clerk { session, holdings },
            manifest,
            mirror,
            frames_may_go: false,
            progress: Progress::default(),
        }
    }

    pub fn plan(&self) -> Plan<'_> {
        Plan { manifest: self.manifest, holdings: self.clerk.holdings, mirror: self.mirror }
    }

    pub async fn complete(&mut self) -> Result<(), Error> {
        // A mirror was asked to delete, and may need the room. Otherwise old versions stay until the new are there.
        if self.mirror {
            self.remove_doomed().await?;
            self.reclaim(Effort::Thorough).await?;
        }
        self.sweep(Unused::ForGood).await?;
        self.put_back().await?;
        while let Some(full) = self.store_missing().await? {
            if !self.make_room(full).await? {
                self.sweep(Unused::ForNow).await?;
                // What was claimed and did not fit must not make another program's copy of it look like ours.
                let holdings = &mut *self.clerk.holdings;
                holdings.ledger.reconcile(&holdings.inventory);
                holdings.ledger.store()?;
                let stuck = if self.clerk.holdings.ledger.habits().garbles { self.plan().stuck() } else { 0 };
                return Err(L8Error::Full { shelf: full, stuck }.into());
            }
        }
        self.remove_doomed().await?;
        self.reclaim(Effort::Routine).await?;
        self.order_apps().await?;
        for (slot, on) in self.plan().switches() {
            self.clerk.session.command(&Request::EnableApp(slot, on)).await?;
        }
        Ok(())
    }

    /// Takes off those that are out of order, and stores them again. A firmware that fills holes may need all taken off.
    async fn order_apps(&mut self) -> Result<(), Error> {
        for all in [false, true] {
            let misplaced = self.plan().misplaced();
            if misplaced.is_empty() {
                break;
            }
            let slots = if all { self.plan().placed_apps() } else { misplaced };
            self.clerk.remove(Shelf::Apps, slots).await?;
            let stored = self.progress.stored.len();
            if let Some(shelf) = self.store_missing().await? {
                return Err(L8Error::Full { shelf, stuck: 0 }.into());
            }
            self.progress.stored.truncate(stored);
        }
        Ok(())
    }

    /// Gives the shelf on which the L8 ran out of room, if it did.
    async fn store_missing(&mut self) -> Result<Option<Shelf>, Error> {
        for &shelf in Shelf::ALL {
            let mut items = self.plan().missing(shelf).into_iter();
            let total = items.len();
            while let Some(item) = items.next() {
                self.clerk.report("Storing", shelf, total.saturating_sub(items.len() + 1), total);
                if self.clerk.put(&item).await?.is_none() {
                    return Ok(Some(shelf));
                }
                self.progress.stored.push(shelf);
                // Storing an app can show that the others were misread, and are there already.
                if let Item::App(_) = item {
                    items = self.plan().missing(shelf).into_iter();
                }
            }
        }
        Ok(None)
    }

    /// Deletes the old versions first, and then one by one what has left its project. False if nothing more can go.
    async fn make_room(&mut self, full: Shelf) -> Result<bool, Error> {
        if !self.plan().may_fit(full) {
            return Ok(false);
        }
        loop {
            let removed = self.progress.removed.len();
            let unused = self.plan().unused(Unused::ForGood).len();
            self.remove_doomed().await?;
            self.reclaim(Effort::Thorough).await?;
            if self.progress.removed.len() > removed || self.plan().unused(Unused::ForGood).len() < unused {
                return Ok(true);
            } else if !self.clerk.holdings.ledger.give_up_one() {
                return Ok(false);
            }
        }
    }

    async fn remove_doomed(&mut self) -> Result<(), Error> {
        let doomed: Vec<Extra> = self.plan().extras().into_iter().filter(|extra| extra.doomed).collect();
        for extras in doomed.chunk_by(|one, other| one.shelf == other.shelf) {
            let shelf = extras[0].shelf;
            let before = self.clerk.holdings.inventory.count(shelf);
            let removing = self.clerk.remove(shelf, extras.iter().map(|extra| extra.slot).collect()).await;
            let gone = before.saturating_sub(self.clerk.holdings.inventory.count(shelf)).min(extras.len());
            self.progress.removed.extend(extras[extras.len() - gone..].iter().map(Extra::removal));
            removing?;
        }
        Ok(())
    }
}
