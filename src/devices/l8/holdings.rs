//! What an L8 holds, under the names that this computer knows it by: listing it, copying it and deleting it.

use std::collections::HashSet;

use super::export::{Manifest, Work};
use super::protocol::{App, AppName, Item, MAX_ITEMS, Matrix, Request, Shelf, Slot, Steps};
use super::upload::{self, Clerk, Ledger, Plan};
use super::{Entry, Error as L8Error, Inventory, MODEL, Rule, Session, Setup, StoredAs};
use crate::art::{Art, Drawing, DrawingId, Millis};
use crate::devices::{Error, Named, Outcome, count};
use crate::disk::DataFolder;

/// Always a whole listing.
#[derive(Debug, Clone)]
pub struct Holdings {
    pub inventory: Inventory,
    pub(super) ledger: Ledger,
}

/// An L8y or an animation on the device.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Held {
    pub shelf: Shelf,
    pub slot: Slot,
    pub name: String,
    pub work: Work,
}

/// What the frames on an L8 are there for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
pub struct FrameUse {
    pub in_animations: usize,
    /// Stored from here, and no longer needed. A send frees them.
    pub left_over: usize,
    /// In no animation, and not ours to delete.
    pub loose: usize,
}

impl std::fmt::Display for FrameUse {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { in_animations, left_over, loose } = *self;
        write!(f, "{} of at most {MAX_ITEMS}, {in_animations} in animations", in_animations + left_over + loose)?;
        if left_over > 0 {
            write!(f, ", {left_over} left over from earlier sends")?;
        }
        if loose > 0 {
            write!(f, ", {loose} loose")?;
        }
        Ok(())
    }
}

impl Held {
    /// What puts it on the screen.
    pub fn request(&self, looped: bool) -> Request {
        match self.work {
            Work::L8y(_) => Request::ShowL8y(self.slot),
            Work::Animation(_) => Request::Play { animation: self.slot, looped },
        }
    }

    pub fn drawing(&self) -> Drawing {
        match &self.work {
            Work::L8y(matrix) => matrix.drawing(&self.name),
            Work::Animation(film) => film.drawing(&self.name).unwrap_or_else(|| Matrix::default().drawing(&self.name)),
        }
    }

    /// An animation of no steps, which no drawing can stand for.
    pub fn is_empty(&self) -> bool {
        self.work.film().is_some_and(|film| film.0.is_empty())
    }

    /// Adds it to a project, to be stored as it is now.
    pub fn copy_to(&self, setup: &mut Setup, art: &mut Art) -> DrawingId {
        let single_step = self.work.film().is_some_and(|film| film.0.len() == 1);
        let drawing = art.add(self.drawing());
        setup
            .library
            .push(Entry { drawing, stored_as: if single_step { StoredAs::Animation } else { StoredAs::Auto } });
        drawing
    }
}

impl Matrix {
    pub fn drawing(&self, name: &str) -> Drawing {
        Drawing::still(name, MODEL.target.depth, self.picture())
    }
}

impl App {
    /// Adds it to a project. Tells what could not be kept as it is.
    pub fn copy_to(&self, setup: &mut Setup, art: &mut Art) -> Option<String> {
        let name = AppName::truncated(&self.name.to_string()).to_string();
        if name.is_empty() || setup.apps.iter().any(|rule| rule.name == name) {
            art.add(self.icon.drawing(format!("{name} icon").trim_start()));
            return Some(format!(
                "only the icon of the app “{name}” is kept, as a project needs a different name for each app"
            ));
        }
        let icon = art.add(self.icon.drawing(&format!("{name} icon")));
        let note = (AppName::truncated(&name) != self.name)
            .then(|| format!("the name of the app “{name}” is not UTF-8, and has changed"));
        setup.apps.push(Rule { name, icon, back_light: self.back_light.into(), enabled: self.enabled });
        note
    }
}

impl Holdings {
    /// See [`crate::devices::Job::origins`].
    pub async fn read(session: &mut Session<'_>, data: &DataFolder, origins: &[String]) -> Result<Self, Error> {
        let ledger = Ledger::load(data, session.id().await?, origins)?;
        Self::read_with(session, ledger).await
    }

    pub(super) async fn read_with(session: &mut Session<'_>, ledger: Ledger) -> Result<Self, Error> {
        let mut holdings = Self { inventory: Inventory::default(), ledger };
        for &shelf in Shelf::ALL {
            holdings.list(session, shelf).await?;
        }
        holdings.ledger.reconcile(&holdings.inventory);
        Ok(holdings)
    }

    /// Reads a shelf afresh.
    pub(super) async fn list(&mut self, session: &mut Session<'_>, shelf: Shelf) -> Result<(), Error> {
        let items = session.list(shelf).await?.into_iter().map(|(slot, item)| match item {
            Item::App(app) if self.ledger.habits().returns_rgb => ((shelf, slot), Item::App(app.swapped())),
            item => ((shelf, slot), item),
        });
        self.inventory.0.retain(|&(other, _), _| other != shelf);
        self.inventory.0.extend(items);
        Ok(())
    }

    pub(super) fn name_of(&self, work: &Work, slot: Slot) -> String {
        let unnamed = || format!("{} {slot}", if work.film().is_some() { "Animation" } else { "L8y" });
        self.ledger.name_of(work).map_or_else(unnamed, str::to_owned)
    }

    pub fn works(&self) -> Vec<Held> {
        let held = |(shelf, slot, work)| Held { shelf, slot, name: self.name_of(&work, slot), work };
        self.inventory.works().map(held).collect()
    }

    pub fn find(&self, shelf: Shelf, slot: Slot) -> Result<Held, Error> {
        self.works()
            .into_iter()
            .find(|held| (held.shelf, held.slot) == (shelf, slot))
            .ok_or(L8Error::NoSuchItem(shelf, slot).into())
    }

    /// The apps of exactly this name, or else those that differ only in case. There is at least one.
    pub fn find_apps(&self, name: &str) -> Result<Vec<(Slot, &App)>, Error> {
        let find = |same: fn(&str, &str) -> bool| {
            let apps: Vec<_> = self.inventory.apps().filter(|(_, app)| same(&app.name.to_string(), name)).collect();
            Some(apps).filter(|apps| !apps.is_empty())
        };
        find(|one, other| one == other)
            .or_else(|| find(str::eq_ignore_ascii_case))
            .ok_or_else(|| L8Error::NoSuchApp(name.to_owned()).into())
    }

    /// The frames that were stored from here and are in no animation, unless a project keeps them so.
    pub(super) fn leftovers(&self) -> Vec<(Slot, &Matrix)> {
        let Self { inventory, ledger } = self;
        let own_works: Vec<Work> = inventory.works().map(|(.., it)| it).filter(|it| ledger.owns_work(it)).collect();
        // Only one copy of a picture is ever stored from here, so any beside that one is another program's.
        let mut accounted: HashSet<Matrix> =
            own_works.iter().filter_map(Work::film).flat_map(|film| film.frames().cloned()).collect();
        let is_leftover = |(_, frame): &(Slot, &Matrix)| {
            let own = ledger.owns_frame(frame, inventory.copies_of(frame)) && !ledger.keeps_loose(frame);
            upload::is_scratch(frame) || own && accounted.insert((*frame).clone())
        };
        inventory.loose_frames().filter(is_leftover).collect()
    }

    pub fn frame_use(&self) -> FrameUse {
        let (unused, left_over) = (self.inventory.loose_frames().count(), self.leftovers().len());
        FrameUse { in_animations: self.inventory.count(Shelf::Frames) - unused, left_over, loose: unused - left_over }
    }

    /// Such as "2 L8ies, 1 animation and 0 apps".
    pub fn summary(&self) -> String {
        let [l8ies, animations, apps] = [Shelf::L8ies, Shelf::Animations, Shelf::Apps]
            .map(|shelf| count(self.inventory.count(shelf), &shelf.to_string()));
        format!("{l8ies}, {animations} and {apps}")
    }

    /// Notes, so far only in memory, what a send is about to store.
    pub(super) fn claim(&mut self, manifest: &Manifest, mirror: bool) {
        if mirror {
            self.ledger.forget_lifted();
        }
        self.ledger.claim(manifest, &self.inventory);
    }

    /// What a send would do, and the names of what else it would delete if it ran out of room.
    pub fn forecast(&self, manifest: &Manifest, mirror: bool) -> (Outcome, Vec<String>) {
        let mut holdings = self.clone();
        holdings.claim(manifest, mirror);
        let plan = Plan { manifest, holdings: &holdings, mirror };
        (plan.forecast(), plan.at_risk())
    }

    /// Everything, as a setup that restores it, with notes on what could not be kept. Frames that are only left
    /// over from earlier versions sent from here are not worth restoring.
    pub fn pull(&self, art: &mut Art) -> (Setup, Vec<String>) {
        let mut setup = Setup::default();
        let mut notes = Vec::new();
        for held in self.works() {
            notes.extend(self.flaw_of(&held));
            if !held.is_empty() {
                held.copy_to(&mut setup, art);
            }
        }
        let leftovers = self.leftovers();
        let loose = self.inventory.loose_frames().filter(|frame| !leftovers.contains(frame));
        if let Some(frames) = Drawing::animated(
            "Loose frames",
            MODEL.target.depth,
            loose.map(|(_, matrix)| (matrix.picture(), Millis::DEFAULT)),
        ) {
            setup.library.push(Entry { drawing: art.add(frames), stored_as: StoredAs::Frames });
        }
        notes.extend(self.inventory.apps().filter_map(|(_, app)| app.copy_to(&mut setup, art)));
        (setup, notes)
    }

    /// What a copy of it lacks.
    pub fn flaw_of(&self, held: &Held) -> Option<String> {
        let Some(Item::Animation(steps)) = self.inventory.get(held.shelf, held.slot) else { return None };
        match steps.iter().filter(|step| self.inventory.get(Shelf::Frames, step.frame).is_none()).count() {
            _ if held.is_empty() => Some(format!("“{}” has no steps, so there is nothing of it to keep", held.name)),
            0 => None,
            lost => Some(format!(
                "“{}” has {} whose frame is gone from the L8, kept as dark",
                held.name,
                count(lost, "step")
            )),
        }
    }

    /// Fails unless an item is what it was in an earlier reading.
    pub fn confirm(&self, earlier: &Self, shelf: Shelf, slot: Slot) -> Result<(), Error> {
        let item = |holdings: &Self| {
            (holdings.inventory.get(shelf, slot).cloned(), holdings.find(shelf, slot).ok().map(|it| it.work))
        };
        if item(self) == item(earlier) { Ok(()) } else { Err(L8Error::Changed.into()) }
    }

    /// Deletes an item of a fresh reading. An animation's frames go with it where that is safe, and else with a send.
    pub async fn delete(&mut self, session: &mut Session<'_>, shelf: Shelf, slot: Slot) -> Result<(), Error> {
        let item = self.inventory.get(shelf, slot).cloned().ok_or(L8Error::NoSuchItem(shelf, slot))?;
        Clerk { session, holdings: self }.remove(shelf, vec![slot]).await?;
        if let Item::Animation(steps) = item {
            self.free_frames(session, &steps).await?;
        }
        self.ledger.reconcile(&self.inventory);
        Ok(self.ledger.store()?)
    }

    async fn free_frames(&mut self, session: &mut Session<'_>, steps: &Steps) -> Result<(), Error> {
        for (_, frame) in self.inventory.loose_frames().filter(|(slot, _)| steps.iter().any(|it| it.frame == *slot)) {
            self.ledger.adopt_frame(frame, self.inventory.copies_of(frame));
        }
        self.ledger.store()?;
        let floor = self.inventory.last_pinned_frame();
        let free = self.leftovers().into_iter().map(|(slot, _)| slot).filter(|&slot| Some(slot) > floor).collect();
        Clerk { session, holdings: self }.remove(Shelf::Frames, free).await
    }
}

/// What cannot be taken back, and so is asked about first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Drastic {
    Erase,
    Bootloader,
}

impl Drastic {
    pub const fn request(self) -> Request {
        match self {
            Self::Erase => Request::EraseMemory,
            Self::Bootloader => Request::Bootloader,
        }
    }

    /// What is lost.
    pub fn consequence(self, holdings: &Holdings) -> String {
        let held = holdings.summary();
        match self {
            Self::Erase => format!(
                "Erasing deletes all that the L8 holds ({held}), and its Bluetooth pairings: phones have to pair with it again."
            ),
            Self::Bootloader => format!(
                "In its bootloader the L8 waits for new firmware over USB, and answers nothing until it is restarted. New firmware may erase what it holds ({held})."
            ),
        }
    }
}
