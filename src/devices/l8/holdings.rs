//! What an L8 holds, under the names that this computer knows it by: listing it, copying it and deleting it.

use super::export::{Manifest, Work};
use super::protocol::{App, AppName, Item, Matrix, Request, Shelf, Slot};
use super::upload::{Ledger, Plan};
use super::{Entry, Error as L8Error, Inventory, MODEL, Rule, Session, Setup, StoredAs};
use crate::art::{Art, Drawing, DrawingId, Millis};
use crate::devices::{Change, Error, count};
use crate::disk::DataFolder;

#[derive(Debug, Clone)]
pub struct Holdings {
    pub inventory: Inventory,
    ledger: Ledger,
}

/// An L8y or an animation on the device.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Held {
    pub shelf: Shelf,
    pub slot: Slot,
    pub name: String,
    pub work: Work,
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
        Ok(Self { inventory: session.inventory().await?, ledger })
    }

    pub fn works(&self) -> Vec<Held> {
        let held = |(shelf, slot, work): (Shelf, Slot, Work)| {
            let unnamed = || format!("{} {slot}", if shelf == Shelf::L8ies { "L8y" } else { "Animation" });
            Held { shelf, slot, name: self.ledger.name_of(&work).map_or_else(unnamed, str::to_owned), work }
        };
        self.inventory.works().map(held).collect()
    }

    pub fn find(&self, shelf: Shelf, slot: Slot) -> Result<Held, Error> {
        self.works()
            .into_iter()
            .find(|held| (held.shelf, held.slot) == (shelf, slot))
            .ok_or(L8Error::NoSuchItem(shelf, slot).into())
    }

    /// The app of exactly this name, or else the one that differs only in case.
    pub fn find_app(&self, name: &str) -> Result<(Slot, &App), Error> {
        let find =
            |same: fn(&str, &str) -> bool| self.inventory.apps().find(|(_, app)| same(&app.name.to_string(), name));
        find(|one, other| one == other)
            .or_else(|| find(str::eq_ignore_ascii_case))
            .ok_or_else(|| L8Error::NoSuchApp(name.to_owned()).into())
    }

    /// Such as "2 L8ies, 1 animation and 0 apps".
    pub fn summary(&self) -> String {
        let [l8ies, animations, apps] = [Shelf::L8ies, Shelf::Animations, Shelf::Apps]
            .map(|shelf| count(self.inventory.count(shelf), &shelf.to_string()));
        format!("{l8ies}, {animations} and {apps}")
    }

    /// What a send would do, and how many other items it would leave alone.
    pub fn compare(&self, manifest: &Manifest, mirror: bool) -> (Vec<Change>, usize) {
        let mut ledger = self.ledger.clone();
        ledger.claim(manifest);
        let plan = Plan { manifest, ledger: &ledger, mirror };
        (plan.changes(&self.inventory), plan.untouched(&self.inventory))
    }

    /// Everything, as a setup that restores it, with notes on what could not be kept. Frames that are only left
    /// over from earlier versions sent from here are not worth restoring.
    pub fn pull(&self, art: &mut Art) -> (Setup, Vec<String>) {
        let mut setup = Setup::default();
        for held in self.works() {
            held.copy_to(&mut setup, art);
        }
        let loose = self.inventory.loose_frames().filter(|(_, matrix)| !self.ledger.stored_frame(matrix));
        if let Some(frames) = Drawing::animated(
            "Loose frames",
            MODEL.target.depth,
            loose.map(|(_, matrix)| (matrix.picture(), Millis::DEFAULT)),
        ) {
            setup.library.push(Entry { drawing: art.add(frames), stored_as: StoredAs::Frames });
        }
        let notes = self.inventory.apps().filter_map(|(_, app)| app.copy_to(&mut setup, art)).collect();
        (setup, notes)
    }

    /// Deletes an item if it is still where it was listed, and with an animation, the frames that can safely go.
    pub async fn delete(&mut self, session: &mut Session<'_>, shelf: Shelf, slot: Slot) -> Result<(), Error> {
        let item = self.inventory.get(shelf, slot).cloned().ok_or(L8Error::NoSuchItem(shelf, slot))?;
        if session.read(shelf, slot).await?.as_ref() != Some(&item) {
            return Err(L8Error::Changed.into());
        }
        session.command(&Request::Delete(shelf, slot)).await?;
        session.list(shelf, &mut self.inventory).await?;
        if let Item::Animation(steps) = item {
            let floor = self.inventory.last_pinned_frame();
            let own = |(slot, matrix): &(Slot, &Matrix)| {
                steps.iter().any(|step| step.frame == *slot) || self.ledger.stored_frame(matrix)
            };
            let free: Vec<Slot> = self
                .inventory
                .loose_frames()
                .filter(own)
                .map(|(slot, _)| slot)
                .filter(|&slot| Some(slot) > floor)
                .collect();
            for slot in free.into_iter().rev() {
                session.command(&Request::Delete(Shelf::Frames, slot)).await?;
            }
            session.list(Shelf::Frames, &mut self.inventory).await?;
        }
        Ok(())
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
