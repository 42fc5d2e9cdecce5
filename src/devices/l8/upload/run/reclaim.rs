//! Freeing the frames that no animation uses any more.
//!
//! If deleting a frame renumbers those behind it, the firmware may or may not mend the animations that use them. So a
//! frame under an animation is deleted only once that has been seen to be harmless. Where it is not, this computer's
//! own animations are lifted off the L8 meanwhile and stored again. Those of other programs are never touched.

use super::super::plan::{Unused, WORTH_DIGGING};
use super::super::probe::{self, Verdict};
use super::{L8Error, Run};
use crate::devices::l8::protocol::{Shelf, Slot};
use crate::devices::{Error, Named};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// A few buried frames may stay, so that a small edit takes few writes.
    Routine,
    Thorough,
}

impl Run<'_, '_> {
    /// Deletes the unused frames that can go as things stand.
    pub(super) async fn sweep(&mut self, unused: Unused) -> Result<bool, Error> {
        let inventory = &self.clerk.holdings.inventory;
        self.frames_may_go |= inventory.has_holes();
        let floor = inventory.last_pinned_frame().filter(|_| !self.frames_may_go);
        let free: Vec<Slot> = self.plan().unused(unused).into_iter().filter(|&slot| Some(slot) > floor).collect();
        let any = !free.is_empty();
        self.clerk.remove(Shelf::Frames, free).await.map(|()| any)
    }

    pub(super) async fn reclaim(&mut self, effort: Effort) -> Result<(), Error> {
        self.sweep(Unused::ForGood).await?;
        let buried = self.plan().unused(Unused::ForGood).len();
        if buried < if effort == Effort::Thorough { 1 } else { WORTH_DIGGING } {
            return Ok(());
        }
        let known = self.clerk.holdings.ledger.habits().garbles;
        let mut verdict = if known { Verdict::Garbles } else { self.probe().await? };
        if verdict != Verdict::Harmless {
            self.dig().await?;
        }
        while effort == Effort::Thorough
            && verdict == Verdict::NoRoom
            && self.plan().stuck() > 0
            && self.clear_space().await?
        {
            verdict = self.probe().await?;
        }
        self.put_back().await
    }

    async fn probe(&mut self) -> Result<Verdict, Error> {
        let verdict = if self.frames_may_go { Verdict::Harmless } else { probe::run(&mut self.clerk).await? };
        self.frames_may_go = verdict == Verdict::Harmless;
        self.clerk.holdings.ledger.habits_mut().garbles = verdict == Verdict::Garbles;
        self.sweep(Unused::ForGood).await?;
        Ok(verdict)
    }

    /// Lifts the animations that cover unused frames, and deletes those frames.
    async fn dig(&mut self) -> Result<(), Error> {
        let bedrock = self.plan().bedrock();
        let Some(deepest) = self.plan().unused(Unused::ForGood).into_iter().find(|&slot| Some(slot) > bedrock) else {
            return Ok(());
        };
        let covering = self.plan().animations(true).into_iter().filter(|&(_, last)| last > Some(deepest));
        self.lift(Shelf::Animations, covering.map(|(slot, _)| slot).collect()).await?;
        self.sweep(Unused::ForGood).await.map(drop)
    }

    /// Takes something off the L8 that can be stored again, for the probe to have room. False if there is nothing.
    async fn clear_space(&mut self) -> Result<bool, Error> {
        if self.sweep(Unused::ForNow).await? {
            return Ok(true);
        }
        let works = self.clerk.holdings.inventory.works();
        let Some((shelf, slot, _)) = works.filter(|(.., work)| self.plan().may_lift(work)).last() else {
            return Ok(false);
        };
        self.lift(shelf, vec![slot]).await.map(|()| true)
    }

    /// The ledger keeps them meanwhile, so that after a cut the next send puts them back.
    async fn lift(&mut self, shelf: Shelf, slots: Vec<Slot>) -> Result<(), Error> {
        let holdings = &mut *self.clerk.holdings;
        let works: Vec<_> = holdings.inventory.works().filter(|(other, ..)| *other == shelf).collect();
        for (.., work) in works.iter().filter(|(_, slot, _)| slots.contains(slot)) {
            holdings.ledger.lift(work, works.iter().filter(|(.., other)| other == work).count());
        }
        holdings.ledger.store()?;
        self.clerk.remove(shelf, slots).await
    }

    pub(super) async fn put_back(&mut self) -> Result<(), Error> {
        for &shelf in Shelf::ALL {
            let items = self.plan().missing_lifted(shelf);
            for (done, item) in items.iter().enumerate() {
                self.clerk.report("Putting back", shelf, done, items.len());
                self.clerk.put(item).await?.ok_or(L8Error::Full { shelf, stuck: 0 })?;
            }
        }
        self.clerk.holdings.ledger.forget_lifted();
        Ok(self.clerk.holdings.ledger.store()?)
    }
}
