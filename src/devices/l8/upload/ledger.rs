//! What this computer has stored on one L8, and what of that it still needs.
//!
//! An L8 keeps no names and no owners. Without this record, the old version of an edited animation could not be told
//! from something that another program stored. It is written before the L8 is changed, so that it also holds after a
//! send that was cut.

mod fingerprint;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use self::fingerprint::{Census, Content, Fingerprint};
use crate::devices::Job;
use crate::devices::l8::Inventory;
use crate::devices::l8::export::{Manifest, Work};
use crate::devices::l8::protocol::{App, Id, Matrix};
use crate::disk::{self, DataFolder};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Standing {
    /// It was part of its project's last send.
    Wanted,
    /// It has left its project, and stays until room is needed or a new version of it is sent.
    Dropped,
    /// It has left its project, where others have its name. It stays until room is needed.
    Namesake,
    /// A later version takes its place.
    Replaced,
}

/// An L8y or an animation that a project has sent.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Sent {
    origin: String,
    name: String,
    print: Fingerprint,
    standing: Standing,
}

/// What an L8 has shown of its firmware.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Habits {
    /// It returns an app's colour as R, G, B.
    pub returns_rgb: bool,
    /// Deleting a frame garbles the animations that use later ones. The opposite is never taken on trust.
    pub garbles: bool,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Record {
    /// What Lightloom 0.1 wrote in place of `sent`: by project and name, the versions that may be on the L8.
    #[serde(skip_serializing)]
    projects: BTreeMap<String, BTreeMap<String, BTreeSet<Fingerprint>>>,
    sent: Vec<Sent>,
    frames: BTreeSet<Fingerprint>,
    apps: BTreeSet<Fingerprint>,
    /// By project, the apps of its last send.
    rules: BTreeMap<String, BTreeSet<Fingerprint>>,
    /// By project, the apps that have left it and are still to be deleted.
    retired: BTreeMap<String, BTreeSet<Fingerprint>>,
    /// By project, the names of those apps in their order, and whether the L8 is still to be brought into that.
    orders: BTreeMap<String, (Vec<String>, bool)>,
    /// By project, the frames that it keeps outside any animation.
    loose: BTreeMap<String, BTreeSet<Fingerprint>>,
    /// What others have stored, which may be just like something stored from here.
    theirs: Census,
    /// What has been taken off the L8 for a moment, and is to be put back.
    lifted: Vec<Work>,
    habits: Habits,
}

/// The record as one project sees it.
#[derive(Debug, Clone)]
pub struct Ledger {
    data: DataFolder,
    file: String,
    origin: String,
    record: Record,
}

impl Ledger {
    /// `origins` are the names that the project has had, the present one first.
    pub fn load(data: &DataFolder, device: Option<Id>, origins: &[String]) -> Result<Self, disk::Error> {
        let file = device.map_or_else(|| "l8/no-id.ron".to_owned(), |id| format!("l8/{id}.ron"));
        let origin = origins.first().cloned().unwrap_or_default();
        let mut record: Record = data.load(&file)?;
        for (project, drawings) in std::mem::take(&mut record.projects) {
            for (name, prints) in drawings {
                let sent =
                    |print| Sent { origin: project.clone(), name: name.clone(), print, standing: Standing::Wanted };
                record.sent.extend(prints.into_iter().map(sent));
            }
        }
        for sent in record.sent.iter_mut().filter(|sent| origins.contains(&sent.origin)) {
            sent.origin.clone_from(&origin);
        }
        if let Some(order) = origins.iter().find_map(|origin| record.orders.remove(origin)) {
            record.orders.insert(origin.clone(), order);
        }
        for by_project in [&mut record.loose, &mut record.rules, &mut record.retired] {
            let own = origins.iter().filter_map(|origin| by_project.remove(origin)).flatten().collect();
            by_project.insert(origin.clone(), own);
        }
        Ok(Self { data: data.clone(), file, origin, record })
    }

    pub fn store(&self) -> Result<(), disk::Error> {
        self.data.store(&self.file, &self.record)
    }

    pub fn habits(&self) -> Habits {
        self.record.habits
    }

    pub fn habits_mut(&mut self) -> &mut Habits {
        &mut self.record.habits
    }

    /// Forgets what is no longer on the L8, and notes what others have put there.
    pub fn reconcile(&mut self, inventory: &Inventory) {
        let census = Census::of(inventory);
        let theirs = census.0.iter().map(|(&content, &copies)| {
            let unexplained = copies.saturating_sub(self.claims(content));
            (content, self.record.theirs.copies(content).clamp(unexplained, copies))
        });
        self.record.theirs = Census(theirs.filter(|&(_, copies)| copies > 0).collect());

        let lifted: BTreeSet<_> = self.record.lifted.iter().map(Fingerprint::of_work).collect();
        let Record { sent, frames, apps, loose, rules, retired, theirs, .. } = &mut self.record;
        let has_own = |content| census.copies(content) > theirs.copies(content);
        sent.retain(|sent| match (sent.standing, Content::Work(sent.print)) {
            (Standing::Wanted, content) if census.copies(content) > 0 => true,
            (_, content) => has_own(content) || lifted.contains(&sent.print),
        });
        frames.retain(|&print| has_own(Content::Frame(print)));
        apps.retain(|&print| has_own(Content::App(print)));
        for prints in rules.values_mut().chain(retired.values_mut()) {
            prints.retain(|&print| census.copies(Content::App(print)) > 0);
        }
        for by_project in [loose, rules, retired] {
            by_project.retain(|_, prints| !prints.is_empty());
        }
    }

    /// The most copies of something that can have been stored from here.
    fn claims(&self, content: Content) -> usize {
        match content {
            Content::Work(print) => self.entries(print).count(),
            Content::Frame(print) => self.record.frames.contains(&print).into(),
            Content::App(print) => self.record.apps.contains(&print).into(),
        }
    }

    fn entries(&self, print: Fingerprint) -> impl Iterator<Item = &Sent> {
        self.record.sent.iter().filter(move |sent| sent.print == print)
    }

    /// Notes what a send is about to store, and what that replaces.
    pub fn claim(&mut self, manifest: &Manifest, inventory: &Inventory) {
        self.claim_works(manifest);
        if !manifest.is_excerpt {
            let now = BTreeSet::from_iter(manifest.apps.iter().map(Fingerprint::of_app));
            let before = self.record.rules.insert(self.origin.clone(), now.clone()).unwrap_or_default();
            let retired = self.record.retired.entry(self.origin.clone()).or_default();
            *retired = &(&*retired | &before) - &now;
            let names = Vec::from_iter(manifest.apps.iter().map(|app| app.name.to_string()));
            let (mut before, was_due) = self.record.orders.remove(&self.origin).unwrap_or_default();
            before.retain(|name| names.contains(name));
            let is_due = was_due || !names.starts_with(&before);
            self.record.orders.extend((!names.is_empty()).then(|| (self.origin.clone(), (names, is_due))));
        }
        let loose = manifest.loose_frames.iter().map(Fingerprint::of_frame).collect();
        self.record.loose.insert(self.origin.clone(), loose);
        let lifted = self.record.lifted.iter().filter_map(Work::film).flat_map(|film| film.frames());
        let absent = manifest.frames().into_iter().chain(lifted).filter(|frame| inventory.slot_of(frame).is_none());
        self.record.frames.extend(absent.map(Fingerprint::of_frame));

        for wanted in manifest.apps.iter().filter(|wanted| !inventory.apps().any(|(_, app)| app.looks_like(wanted))) {
            self.record.apps.insert(Fingerprint::of_app(wanted));
            // An app is known by its name, so the only one of that name is its earlier version, whoever stored it.
            if let [(_, only)] = inventory.apps().filter(|(_, app)| app.name == wanted.name).collect::<Vec<_>>()[..] {
                self.record.apps.insert(Fingerprint::of_app(only));
                self.record.theirs.0.remove(&Content::App(Fingerprint::of_app(only)));
            }
        }
    }

    fn claim_works(&mut self, manifest: &Manifest) {
        let origin = &self.origin;
        let mut earlier: Vec<Sent> = self.record.sent.extract_if(.., |sent| sent.origin == *origin).collect();
        let mut current = Vec::new();
        let mut edited = Vec::new();
        for piece in &manifest.library {
            let print = Fingerprint::of_work(&piece.work);
            let unchanged = |sent: &Sent| sent.print == print && sent.name == piece.name;
            match earlier.iter().position(unchanged).map(|index| earlier.remove(index).standing) {
                None | Some(Standing::Replaced) => edited.push((&piece.name, print)),
                Some(_) => {}
            }
            current.push(Sent { origin: origin.clone(), name: piece.name.clone(), print, standing: Standing::Wanted });
        }
        // What has only been renamed is on record under its new name.
        for (_, print) in &edited {
            if let Some(index) = earlier.iter().position(|sent| sent.print == *print) {
                earlier.remove(index);
            }
        }

        let unsent: BTreeSet<_> = manifest.namesakes.iter().map(Fingerprint::of_work).collect();
        let may_be_old_version = |sent: &Sent| {
            matches!(sent.standing, Standing::Wanted | Standing::Dropped) && !unsent.contains(&sent.print)
        };
        let standing = |sent: &Sent| {
            let old = earlier.iter().filter(|other| other.name == sent.name && may_be_old_version(other)).count();
            let new = edited.iter().filter(|(name, _)| **name == sent.name).count();
            let name_in_use = current.iter().any(|other| other.name == sent.name);
            match sent.standing {
                _ if origin == Job::TEXT => Standing::Replaced,
                Standing::Replaced | Standing::Namesake => sent.standing,
                _ if !name_in_use || !may_be_old_version(sent) => Standing::Dropped,
                _ if old <= new => Standing::Replaced,
                _ => Standing::Namesake,
            }
        };
        let former: Vec<Sent> = earlier.iter().map(|sent| Sent { standing: standing(sent), ..sent.clone() }).collect();
        self.record.sent.extend(former.into_iter().chain(current));

        let lifted = std::mem::take(&mut self.record.lifted);
        self.record.lifted = lifted.into_iter().filter(|work| self.needed(Fingerprint::of_work(work)) > 0).collect();
    }

    fn is_condemned(&self, sent: &Sent) -> bool {
        sent.origin == self.origin && sent.standing == Standing::Replaced
    }

    /// How many copies have to stay. Projects share them.
    fn needed(&self, print: Fingerprint) -> usize {
        let staying = || self.entries(print).filter(|sent| !self.is_condemned(sent));
        staying().map(|sent| staying().filter(|other| other.origin == sent.origin).count()).max().unwrap_or(0)
    }

    /// How many of so many copies on the L8 this project's send deletes.
    pub fn surplus(&self, work: &Work, copies: usize) -> usize {
        let print = Fingerprint::of_work(work);
        let staying = self.record.theirs.copies(Content::Work(print)) + self.needed(print);
        copies.saturating_sub(staying).min(self.entries(print).filter(|sent| self.is_condemned(sent)).count())
    }

    /// Gives up the oldest thing that no project wants any more. False if there is none.
    pub fn give_up_one(&mut self) -> bool {
        let unwanted = |sent: &Sent| sent.standing != Standing::Wanted && !self.is_condemned(sent);
        let Some(index) = self.record.sent.iter().position(unwanted) else { return false };
        let sent = &mut self.record.sent[index];
        (sent.origin, sent.standing) = (self.origin.clone(), Standing::Replaced);
        true
    }

    /// After a whole send, forgets what it has replaced. Whatever is left of that belongs to others.
    pub fn settle(&mut self, inventory: &Inventory) {
        let sent = std::mem::take(&mut self.record.sent);
        self.record.sent = sent.into_iter().filter(|sent| !self.is_condemned(sent)).collect();
        self.record.retired.remove(&self.origin);
        self.record.orders.entry(self.origin.clone()).and_modify(|(_, is_due)| *is_due = false);
        self.reconcile(inventory);
    }

    /// After a mirror, all that the L8 holds is the project's.
    pub fn own_all(&mut self, inventory: &Inventory) {
        self.record.theirs = Census::default();
        self.record.loose.retain(|origin, _| *origin == self.origin);
        self.record.frames.extend(inventory.frames().map(|(_, frame)| Fingerprint::of_frame(frame)));
        self.record.apps.extend(inventory.apps().map(|(_, app)| Fingerprint::of_app(app)));
    }

    /// Whether this project has anything on the L8.
    pub fn has_sent(&self) -> bool {
        self.record.sent.iter().any(|sent| sent.origin == self.origin)
    }

    /// Whether this project has apps on the L8.
    pub fn has_sent_apps(&self) -> bool {
        let own = [&self.record.rules, &self.record.retired].map(|by_project| by_project.get(&self.origin));
        own.into_iter().flatten().any(|prints| !prints.is_empty())
    }

    /// Whether this project's apps have been put in another order since its last whole send.
    pub fn is_reordered(&self) -> bool {
        self.record.orders.get(&self.origin).is_some_and(|(_, is_due)| *is_due)
    }

    /// Whether an app has left this project, and no other has it.
    pub fn has_retired(&self, app: &App) -> bool {
        let print = Fingerprint::of_app(app);
        self.record.retired.get(&self.origin).is_some_and(|prints| prints.contains(&print))
            && !self.record.rules.values().any(|prints| prints.contains(&print))
    }

    /// The name under which this project sent something, or else any other.
    pub fn name_of(&self, work: &Work) -> Option<&str> {
        let entries = self.entries(Fingerprint::of_work(work));
        let nearest = entries.min_by_key(|sent| (!self.is_condemned(sent), sent.origin != self.origin))?;
        Some(&nearest.name)
    }

    /// Whether every copy of it was stored from here.
    pub fn owns_work(&self, work: &Work) -> bool {
        let content = Content::Work(Fingerprint::of_work(work));
        self.claims(content) > 0 && self.record.theirs.copies(content) == 0
    }

    /// Whether one of so many copies of a frame was stored from here.
    pub fn owns_frame(&self, frame: &Matrix, copies: usize) -> bool {
        self.owns_one(Content::Frame(Fingerprint::of_frame(frame)), copies)
    }

    pub fn owns_app(&self, app: &App, inventory: &Inventory) -> bool {
        let print = Fingerprint::of_app(app);
        let copies = inventory.apps().filter(|(_, other)| Fingerprint::of_app(other) == print).count();
        self.owns_one(Content::App(print), copies)
    }

    fn owns_one(&self, content: Content, copies: usize) -> bool {
        self.claims(content) > 0 && copies > self.record.theirs.copies(content)
    }

    /// Takes over one of so many copies of a frame, to be deleted as soon as that is safe.
    pub fn adopt_frame(&mut self, frame: &Matrix, copies: usize) {
        let print = Fingerprint::of_frame(frame);
        self.record.frames.insert(print);
        self.record.theirs.0.insert(Content::Frame(print), copies.saturating_sub(1));
    }

    /// Whether some project keeps this frame outside any animation.
    pub fn keeps_loose(&self, frame: &Matrix) -> bool {
        let print = Fingerprint::of_frame(frame);
        self.record.loose.values().any(|prints| prints.contains(&print))
    }

    pub fn lifted(&self) -> &[Work] {
        &self.record.lifted
    }

    /// Notes that all these copies of a work are to be on the L8 again.
    pub fn lift(&mut self, work: &Work, copies: usize) {
        let noted = self.record.lifted.iter().filter(|other| *other == work).count();
        self.record.lifted.extend(std::iter::repeat_n(work.clone(), copies.saturating_sub(noted)));
    }

    pub fn forget_lifted(&mut self) {
        self.record.lifted.clear();
    }
}
