//! What to do next to bring an L8 from what it holds to what a project wants.
//!
//! The plan keeps no state: it looks at the inventory each time. So a send that was cut anywhere is finished by the
//! next one. New versions are stored before old ones are deleted, and deletions go from the last slot to the first,
//! which is right whether the firmware renumbers or leaves holes.

use std::collections::HashSet;

use super::Ledger;
use crate::devices::l8::Inventory;
use crate::devices::l8::export::{Manifest, Piece, Work};
use crate::devices::l8::protocol::{App, Item, Matrix, Request, Shelf, Slot, Steps};
use crate::devices::{Action, Change};

/// How many unused frames may lie under the project's animations before those are stored afresh to free them.
const MAX_BURIED: usize = 16;

pub struct Plan<'a> {
    pub manifest: &'a Manifest,
    pub ledger: &'a Ledger,
    pub mirror: bool,
}

/// The manifest's items paired off with the device's.
struct Comparison<'a> {
    missing: Vec<&'a Piece>,
    missing_apps: Vec<&'a App>,
    /// Apps that differ only in being on or off.
    switched: Vec<(Slot, &'a App)>,
    /// What the device has and the manifest does not.
    extra: Vec<Extra>,
}

struct Extra {
    shelf: Shelf,
    slot: Slot,
    kind: &'static str,
    name: String,
    /// It is an earlier version of the manifest's item of that name.
    superseded: bool,
}

impl<'a> Plan<'a> {
    fn compare(&self, inventory: &Inventory) -> Comparison<'a> {
        let mut comparison = Comparison { missing: vec![], missing_apps: vec![], switched: vec![], extra: vec![] };
        let mut works: Vec<_> = inventory.works().collect();
        for piece in &self.manifest.library {
            match works.iter().position(|(_, _, work)| *work == piece.work) {
                Some(index) => drop(works.remove(index)),
                None => comparison.missing.push(piece),
            }
        }
        for (shelf, slot, work) in works {
            let newer = self.ledger.supersedes(self.manifest, &work);
            let name =
                newer.or_else(|| self.ledger.name_of(&work)).map_or_else(|| format!("{shelf} {slot}"), str::to_owned);
            comparison.extra.push(Extra { shelf, slot, kind: work.noun(), name, superseded: newer.is_some() });
        }

        let mut apps: Vec<_> = inventory.apps().collect();
        for wanted in &self.manifest.apps {
            let alike = |(_, app): &(Slot, &App)| App { enabled: wanted.enabled, ..(*app).clone() } == *wanted;
            match apps.iter().position(alike).map(|index| apps.remove(index)) {
                Some((slot, app)) if app.enabled != wanted.enabled => comparison.switched.push((slot, wanted)),
                Some(_) => {}
                None => comparison.missing_apps.push(wanted),
            }
        }
        comparison.extra.extend(apps.into_iter().map(|(slot, app)| {
            let superseded = self.manifest.apps.iter().any(|wanted| wanted.name == app.name);
            Extra { shelf: Shelf::Apps, slot, kind: "app", name: app.name.to_string(), superseded }
        }));
        comparison
    }

    /// What a send does about each of the project's items, and with a mirror, about the others.
    pub fn changes(&self, inventory: &Inventory) -> Vec<Change> {
        let Comparison { missing, missing_apps, switched, extra } = self.compare(inventory);
        let arrival = |name: &str, is_app: bool| {
            let old = extra
                .iter()
                .any(|extra| extra.superseded && extra.name == name && (extra.shelf == Shelf::Apps) == is_app);
            if old { Action::Replace } else { Action::Add }
        };
        let pieces = self.manifest.library.iter().map(|piece| {
            let action = if missing.iter().any(|other| std::ptr::eq(*other, piece)) {
                arrival(&piece.name, false)
            } else {
                Action::Keep
            };
            Change { action, kind: piece.work.noun(), name: piece.name.clone() }
        });
        let apps = self.manifest.apps.iter().map(|app| {
            let name = app.name.to_string();
            let action = match () {
                () if missing_apps.contains(&app) => arrival(&name, true),
                () if switched.iter().any(|(_, other)| *other == app) => Action::Switch,
                () => Action::Keep,
            };
            Change { action, kind: "app", name }
        });
        let removals = extra.iter().filter(|extra| self.mirror && !extra.superseded);
        pieces
            .chain(apps)
            .chain(removals.map(|extra| Change { action: Action::Remove, kind: extra.kind, name: extra.name.clone() }))
            .collect()
    }

    /// How many L8ies, animations and apps are not the project's and stay.
    pub fn untouched(&self, inventory: &Inventory) -> usize {
        self.compare(inventory).extra.iter().filter(|extra| !self.mirror && !extra.superseded).count()
    }

    /// The names of what is still to be stored.
    pub(super) fn missing(&self, inventory: &Inventory) -> Vec<String> {
        let Comparison { missing, missing_apps, .. } = self.compare(inventory);
        missing
            .iter()
            .map(|piece| piece.name.clone())
            .chain(missing_apps.iter().map(|app| app.name.to_string()))
            .collect()
    }

    /// The next requests, all of one kind and for one shelf. None are left when the device is as wanted.
    pub(super) fn next(&self, inventory: &Inventory) -> Vec<Request> {
        let comparison = self.compare(inventory);
        let stores = self.stores(&comparison, inventory);
        // A mirror was asked to delete, and may need the room.
        let may_delete = self.mirror || stores.is_empty();
        let doomed = comparison.extra.iter().filter(|extra| may_delete && (self.mirror || extra.superseded));
        let shelf = doomed.clone().next().map(|extra| extra.shelf);
        let deletions = doomed
            .filter(|extra| Some(extra.shelf) == shelf)
            .rev()
            .map(|extra| Request::Delete(extra.shelf, extra.slot));
        let switches = comparison.switched.iter().map(|(slot, app)| Request::EnableApp(*slot, app.enabled));
        let stages = [deletions.collect(), self.sweep(&comparison, inventory, may_delete), stores, switches.collect()];
        stages.into_iter().find(|stage: &Vec<Request>| !stage.is_empty()).unwrap_or_default()
    }

    fn stores(&self, comparison: &Comparison, inventory: &Inventory) -> Vec<Request> {
        let slot_of = |wanted: &Matrix| inventory.frames().find(|(_, matrix)| *matrix == wanted).map(|(slot, _)| slot);
        let works = || comparison.missing.iter().map(|piece| &piece.work);
        let stages: [Vec<Item>; 4] = [
            works()
                .filter_map(|work| if let Work::L8y(matrix) = work { Some(Item::L8y(matrix.clone())) } else { None })
                .collect(),
            self.manifest
                .frames()
                .into_iter()
                .filter(|matrix| slot_of(matrix).is_none())
                .cloned()
                .map(Item::Frame)
                .collect(),
            works().filter_map(|work| work.film()?.steps(slot_of)).map(Item::Animation).collect(),
            comparison.missing_apps.iter().map(|&app| Item::App(app.clone())).collect(),
        ];
        stages.into_iter().find(|stage| !stage.is_empty()).unwrap_or_default().into_iter().map(Request::Store).collect()
    }

    /// Frees the frames that only old versions used.
    ///
    /// If deleting a frame renumbers those behind it, the firmware may or may not mend the animations that use
    /// them. So unless the device is seen to leave holes, a frame is deleted only when no animation uses a later
    /// one. Frames buried under the project's own animations are dug out by deleting those, to be stored again.
    fn sweep(&self, comparison: &Comparison, inventory: &Inventory, may_dig: bool) -> Vec<Request> {
        let wanted: HashSet<&Matrix> = self.manifest.frames().into_iter().collect();
        let unused = inventory
            .loose_frames()
            .filter(|(_, matrix)| !wanted.contains(matrix) && (self.mirror || self.ledger.stored_frame(matrix)));
        let unused: Vec<Slot> = unused.map(|(slot, _)| slot).collect();
        let last_frame = |steps: &Steps| steps.iter().map(|step| step.frame).max();
        let above = |floor: Option<Slot>| unused.iter().copied().filter(move |&slot| Some(slot) > floor);

        let in_use = inventory.last_pinned_frame();
        if above(in_use).next().is_some() {
            return above(in_use).rev().map(|slot| Request::Delete(Shelf::Frames, slot)).collect();
        }
        let is_foreign =
            |slot| comparison.extra.iter().any(|extra| (extra.shelf, extra.slot) == (Shelf::Animations, slot));
        let foreign = inventory
            .animations()
            .filter(|&(slot, _)| is_foreign(slot))
            .filter_map(|(_, steps)| last_frame(steps))
            .max();
        if !may_dig || above(foreign).count() < if self.mirror { 1 } else { MAX_BURIED } {
            return Vec::new();
        }
        let deepest = above(foreign).next();
        let covering: Vec<Slot> =
            inventory.animations().filter(|(_, steps)| last_frame(steps) > deepest).map(|(slot, _)| slot).collect();
        covering.into_iter().rev().map(|slot| Request::Delete(Shelf::Animations, slot)).collect()
    }
}
