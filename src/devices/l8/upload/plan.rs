//! How what an L8 holds differs from what a project wants, and what may go. Nothing here touches the L8.

use std::collections::HashSet;

use super::probe;
use crate::devices::l8::export::{Manifest, Work};
use crate::devices::l8::protocol::{App, Item, Matrix, Shelf, Slot};
use crate::devices::l8::{Holdings, Inventory};
use crate::devices::{Action, Change, Named, Outcome, Problem, Severity};

/// So many unused frames under animations are worth the writes that it takes to free them before room is needed.
pub(super) const WORTH_DIGGING: usize = 8;

/// The ledger must have had the manifest claimed.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub manifest: &'a Manifest,
    pub holdings: &'a Holdings,
    pub mirror: bool,
}

/// An L8y, animation or app on the L8 that is not the manifest's.
pub(super) struct Extra {
    pub shelf: Shelf,
    pub slot: Slot,
    pub name: String,
    /// The send deletes it.
    pub doomed: bool,
}

impl Extra {
    pub fn removal(&self) -> Change {
        Change { action: Action::Remove, kind: self.shelf.label(), name: self.name.clone() }
    }
}

/// Which unused frames are meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Unused {
    /// Those that nothing is going to use.
    ForGood,
    /// Those too that wait for an animation which is not on the L8 yet. They can be stored again.
    ForNow,
}

/// For each thing wanted, the slot of an equal one that nothing before it has taken.
fn pair_off<W, H>(
    wanted: impl Iterator<Item = W>,
    held: &mut Vec<(Slot, H)>,
    equal: impl Fn(&W, &H) -> bool,
) -> Vec<Option<(Slot, H)>> {
    let take = |wanted| held.iter().position(|(_, other)| equal(&wanted, other)).map(|index| held.remove(index));
    wanted.map(take).collect()
}

impl<'a> Plan<'a> {
    fn inventory(self) -> &'a Inventory {
        &self.holdings.inventory
    }

    /// Whether the L8 holds each of these, and the works that it has beside them.
    fn pair_works<'w>(self, wanted: impl Iterator<Item = &'w Work>) -> (Vec<bool>, Vec<(Slot, Work)>) {
        let mut held = self.inventory().works().map(|(_, slot, work)| (slot, work)).collect();
        let found = pair_off(wanted, &mut held, |wanted, held| *wanted == held);
        (found.iter().map(Option::is_some).collect(), held)
    }

    fn library(self) -> impl Iterator<Item = &'a Work> + Clone {
        self.manifest.library.iter().map(|piece| &piece.work)
    }

    fn lacking(self, wanted: impl Iterator<Item = &'a Work> + Clone) -> Vec<&'a Work> {
        let (held, _) = self.pair_works(wanted.clone());
        wanted.zip(held).filter_map(|(work, held)| (!held).then_some(work)).collect()
    }

    /// The app on the L8 that is each of the manifest's, on or off.
    fn paired_apps(self) -> Vec<Option<(Slot, &'a App)>> {
        let mut held = self.inventory().apps().collect();
        pair_off(self.manifest.apps.iter(), &mut held, |wanted, held| held.looks_like(wanted))
    }

    /// The manifest's apps from the first that is out of its order on the L8, or will be behind one that is stored.
    /// They are spared the writes unless the user has ordered them, or the order decides what is shown.
    pub(super) fn misplaced(self) -> Vec<Slot> {
        let (apps, slots) = (&self.manifest.apps, Vec::from_iter(self.paired_apps().into_iter().map(|it| Some(it?.0))));
        let is_behind =
            |one: usize, other: usize| slots[other].is_some() && slots[one].is_none_or(|it| Some(it) > slots[other]);
        let is_hidden = |one: usize| {
            (one + 1..apps.len()).any(|other| is_behind(one, other) && apps[other].name.matches(&apps[one].name))
        };
        let matters = self.holdings.ledger.is_reordered() || (0..apps.len()).any(is_hidden);
        let first = (1..slots.len()).find(|&index| matters && is_behind(index - 1, index));
        slots[first.unwrap_or(slots.len())..].iter().flatten().copied().collect()
    }

    pub(super) fn placed_apps(self) -> Vec<Slot> {
        self.paired_apps().into_iter().flatten().map(|(slot, _)| slot).collect()
    }

    pub(super) fn extras(self) -> Vec<Extra> {
        let Holdings { inventory, ledger } = self.holdings;
        let mut extras = Vec::new();
        let mut remaining: Vec<Work> = inventory.works().map(|(.., work)| work).collect();
        for (slot, work) in self.pair_works(self.library()).1 {
            let copies = remaining.iter().filter(|other| **other == work).count();
            let doomed = self.mirror || probe::left(&work) || ledger.surplus(&work, copies) > 0;
            if let Some(index) = remaining.iter().position(|other| doomed && *other == work) {
                remaining.remove(index);
            }
            extras.push(Extra { shelf: work.shelf(), slot, name: self.holdings.name_of(&work, slot), doomed });
        }

        let paired = self.placed_apps();
        let mut replaced: Vec<&App> = Vec::new();
        for (slot, app) in inventory.apps().filter(|(slot, _)| !paired.contains(slot)) {
            let edited = self.manifest.apps.iter().any(|wanted| wanted.name == app.name && !wanted.looks_like(app));
            let is_ours = (edited && ledger.owns_app(app, inventory)) || ledger.has_retired(app);
            let old = is_ours && !replaced.iter().any(|other| other.looks_like(app));
            replaced.extend(old.then_some(app));
            extras.push(Extra { shelf: Shelf::Apps, slot, name: app.name.to_string(), doomed: self.mirror || old });
        }
        extras
    }

    /// What a send does about each of the manifest's items, in their order: the library, the apps, its loose frames.
    pub(super) fn arrivals(self) -> Vec<Change> {
        let (held, _) = self.pair_works(self.library());
        let pieces = self.manifest.library.iter().zip(held).map(|(piece, held)| Change {
            action: if held { Action::Keep } else { Action::Add },
            kind: piece.work.noun(),
            name: piece.name.clone(),
        });
        let misplaced = self.misplaced();
        let apps = self.manifest.apps.iter().zip(self.paired_apps()).map(|(wanted, held)| {
            let action = match held {
                None => Action::Add,
                Some((_, app)) if app.enabled != wanted.enabled => Action::Switch,
                Some((slot, _)) if misplaced.contains(&slot) => Action::Move,
                Some(_) => Action::Keep,
            };
            Change { action, kind: Shelf::Apps.label(), name: wanted.name.to_string() }
        });
        let loose = &self.manifest.loose_frames;
        let all_there = loose.iter().all(|frame| self.inventory().slot_of(frame).is_some());
        let frames =
            (!loose.is_empty()).then(|| frames(if all_there { Action::Keep } else { Action::Add }, loose.len()));
        pieces.chain(apps).chain(frames).collect()
    }

    /// What an earlier send took off the L8 and did not get to put back, apart from the manifest's own.
    pub(super) fn returns(self) -> Vec<Change> {
        let lifted = self.lacking(self.holdings.ledger.lifted().iter());
        let others = lifted.into_iter().filter(|work| !self.library().any(|own| own == *work));
        let name = |work| self.holdings.ledger.name_of(work).unwrap_or_default().to_owned();
        others.map(|work| Change { action: Action::Add, kind: work.noun(), name: name(work) }).collect()
    }

    /// What a send would do, without a summary.
    pub fn forecast(self) -> Outcome {
        let (doomed, staying): (Vec<_>, Vec<_>) = self.extras().into_iter().partition(|extra| extra.doomed);
        let mut changes = with_removals([self.arrivals(), self.returns()].concat(), doomed.iter().map(Extra::removal));
        let busy = self.mirror || changes.iter().any(|change| change.action != Action::Keep);
        let buried = self.unused_under(self.inventory().last_pinned_frame());
        let staying_frames = match (busy || buried >= WORTH_DIGGING, self.holdings.ledger.habits().garbles) {
            (false, _) => buried,
            (true, true) => self.stuck(),
            (true, false) => 0,
        };
        changes.extend(frames_removal(self.unused(Unused::ForGood).len() - staying_frames));
        Outcome { changes, untouched: staying.len(), warnings: self.namesakes(), ..Outcome::default() }
    }

    /// The manifest's apps that share their name with another that stays.
    pub(super) fn namesakes(self) -> Vec<Problem> {
        let extras = self.extras();
        let stays = |name: &String| extras.iter().any(|it| it.shelf == Shelf::Apps && !it.doomed && it.name == *name);
        let message = "the L8 has another app of this name, which stays and may be shown instead: delete it there";
        let names = self.manifest.apps.iter().map(|app| app.name.to_string());
        names.filter(stays).map(|item| Problem { severity: Severity::Warning, item, message: message.into() }).collect()
    }

    /// The holdings as they would be if all that no project wants any more were to be deleted.
    fn stripped(self) -> Holdings {
        let mut holdings = self.holdings.clone();
        while holdings.ledger.give_up_one() {}
        holdings
    }

    /// The names of what is only deleted if the send runs out of room.
    pub fn at_risk(self) -> Vec<String> {
        if Shelf::ALL.iter().all(|&shelf| self.lacks(shelf) == 0) {
            return Vec::new();
        }
        let pressed = Plan { holdings: &self.stripped(), ..self }.extras();
        let both = self.extras().into_iter().zip(pressed);
        both.filter(|(now, pressed)| pressed.doomed && !now.doomed).map(|(now, _)| now.name).collect()
    }

    /// False if what is missing from a full shelf would not fit even with all deleted that may be.
    pub(super) fn may_fit(self, full: Shelf) -> bool {
        let mut after = self.stripped();
        for extra in (Plan { holdings: &after, ..self }).extras().into_iter().filter(|extra| extra.doomed) {
            after.inventory.0.remove(&(extra.shelf, extra.slot));
        }
        let plan = Plan { holdings: &after, ..self };
        let stuck = if after.ledger.habits().garbles { plan.stuck() } else { 0 };
        let unused = plan.unused(Unused::ForGood).len() - stuck;
        let freed = |shelf| match shelf {
            Shelf::Frames => unused,
            _ => self.inventory().count(shelf) - after.inventory.count(shelf),
        };
        let others = Shelf::ALL.iter().filter(|&&shelf| shelf != full);
        self.lacks(full) <= freed(full) + others.map(|&it| freed(it).saturating_sub(self.lacks(it))).sum::<usize>()
    }

    /// How many items are still to be stored on a shelf.
    fn lacks(self, shelf: Shelf) -> usize {
        match shelf {
            Shelf::Animations => self.lacking(self.library()).iter().filter(|work| work.shelf() == shelf).count(),
            _ => self.missing(shelf).len(),
        }
    }

    /// What of the manifest is still to be stored on a shelf. An animation needs its frames first.
    pub(super) fn missing(self, shelf: Shelf) -> Vec<Item> {
        if shelf == Shelf::Apps {
            let apps = self.manifest.apps.iter().zip(self.paired_apps());
            return apps.filter(|(_, held)| held.is_none()).map(|(app, _)| Item::App(app.clone())).collect();
        }
        self.items(shelf, &self.lacking(self.library()), &self.manifest.loose_frames)
    }

    /// The same for what has been lifted.
    pub(super) fn missing_lifted(self, shelf: Shelf) -> Vec<Item> {
        self.items(shelf, &self.lacking(self.holdings.ledger.lifted().iter()), &[])
    }

    fn items(self, shelf: Shelf, works: &[&Work], loose: &[Matrix]) -> Vec<Item> {
        let slot_of = |frame: &Matrix| self.inventory().slot_of(frame);
        if shelf == Shelf::Frames {
            let mut seen = HashSet::new();
            let frames = works.iter().filter_map(|work| work.film()).flat_map(|film| film.frames()).chain(loose);
            let absent = frames.filter(|frame| seen.insert(*frame) && slot_of(frame).is_none());
            return absent.cloned().map(Item::Frame).collect();
        }
        let item = |work: &&Work| match work {
            Work::L8y(matrix) => Some(Item::L8y(matrix.clone())),
            Work::Animation(film) => film.steps(slot_of).map(Item::Animation),
        };
        works.iter().filter(|work| work.shelf() == shelf).filter_map(item).collect()
    }

    /// The apps that differ only in being on or off, and which they are to be.
    pub(super) fn switches(self) -> Vec<(Slot, bool)> {
        let switch = |(wanted, held): (&App, Option<(Slot, &App)>)| {
            held.filter(|(_, app)| app.enabled != wanted.enabled).map(|(slot, _)| (slot, wanted.enabled))
        };
        self.manifest.apps.iter().zip(self.paired_apps()).filter_map(switch).collect()
    }

    /// The frames that belong to no animation and may be deleted, in order.
    pub(super) fn unused(self, unused: Unused) -> Vec<Slot> {
        let mut awaited: HashSet<&Matrix> = self.manifest.loose_frames.iter().collect();
        if unused == Unused::ForGood {
            let works = self.library().chain(self.holdings.ledger.lifted());
            awaited.extend(works.filter_map(Work::film).flat_map(|film| film.frames()));
        }
        let frames = if self.mirror { self.inventory().loose_frames().collect() } else { self.holdings.leftovers() };
        frames.into_iter().filter(|(_, frame)| !awaited.contains(frame)).map(|(slot, _)| slot).collect()
    }

    /// Whether a work may be taken off the L8 and stored again.
    pub(super) fn may_lift(self, work: &Work) -> bool {
        self.mirror || self.holdings.ledger.owns_work(work)
    }

    /// The animations that may be lifted, or those that may not, each with its last frame.
    pub(super) fn animations(self, liftable: bool) -> Vec<(Slot, Option<Slot>)> {
        let inventory = self.inventory();
        let chosen = |steps| self.may_lift(&Work::Animation(inventory.film(steps))) == liftable;
        let animations = inventory.animations().filter(|(_, steps)| chosen(steps));
        animations.map(|(slot, steps)| (slot, inventory.last_frame(steps))).collect()
    }

    /// The last frame that an animation of another program's uses.
    pub(super) fn bedrock(self) -> Option<Slot> {
        self.animations(false).into_iter().filter_map(|(_, last)| last).max()
    }

    fn unused_under(self, floor: Option<Slot>) -> usize {
        self.unused(Unused::ForGood).into_iter().filter(|&slot| Some(slot) <= floor).count()
    }

    /// How many unused frames lie under other programs' animations, where it is not safe to delete them.
    pub(super) fn stuck(self) -> usize {
        self.unused_under(self.bedrock().filter(|_| !self.inventory().has_holes()))
    }
}

/// An addition and a removal of the same name are one replacement. Every other removal is listed.
pub(super) fn with_removals(mut changes: Vec<Change>, removals: impl Iterator<Item = Change>) -> Vec<Change> {
    let is_app = |change: &Change| change.kind == Shelf::Apps.label();
    for removal in removals {
        let same = |change: &&mut Change| change.name == removal.name && is_app(change) == is_app(&removal);
        match changes.iter_mut().filter(same).find(|change| change.action == Action::Add) {
            Some(addition) => addition.action = Action::Replace,
            None => changes.push(removal),
        }
    }
    changes
}

/// Frames have no names, so they are listed as one.
fn frames(action: Action, number: usize) -> Change {
    Change { action, kind: "frames", name: format!("{number} in no animation") }
}

pub(super) fn frames_removal(number: usize) -> Option<Change> {
    (number > 0).then(|| frames(Action::Remove, number))
}
