//! What this computer has sent to one L8.
//!
//! An L8 keeps no names. Without this record, the old version of an edited animation could not be told from
//! something that another program stored, and would have to stay for ever.

use std::collections::{BTreeMap, BTreeSet};

use crc::{CRC_64_XZ, Crc};
use serde::{Deserialize, Serialize};

use crate::devices::l8::Inventory;
use crate::devices::l8::export::{Manifest, Work};
use crate::devices::l8::protocol::{Id, Matrix};
use crate::disk::{self, DataFolder};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
struct Fingerprint(u64);

impl Fingerprint {
    fn of_bytes(bytes: &[u8]) -> Self {
        static HASH: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);
        Self(HASH.checksum(bytes))
    }

    fn of_frame(matrix: &Matrix) -> Self {
        Self::of_bytes(&matrix.bytes())
    }

    fn of(work: &Work) -> Self {
        match work {
            Work::L8y(matrix) => Self::of_frame(matrix),
            Work::Animation(film) => Self::of_bytes(
                &film
                    .0
                    .iter()
                    .flat_map(|(matrix, time)| matrix.bytes().into_iter().chain([time.0.get()]))
                    .collect::<Vec<_>>(),
            ),
        }
    }
}

/// For each drawing's name, the versions of it that may be on the device.
type Versions = BTreeMap<String, BTreeSet<Fingerprint>>;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Record {
    projects: BTreeMap<String, Versions>,
    /// Frames that were stored as part of an animation.
    frames: BTreeSet<Fingerprint>,
}

/// The record as one project sees it.
#[derive(Debug, Clone)]
pub struct Ledger {
    data: DataFolder,
    /// Nothing is kept for an L8 that does not tell its id, as it might be taken for another.
    file: Option<String>,
    origin: String,
    own: Versions,
    others: Record,
}

impl Ledger {
    /// `origins` are the names that the project has had, the present one first.
    pub fn load(data: &DataFolder, device: Option<Id>, origins: &[String]) -> Result<Self, disk::Error> {
        let file = device.map(|id| format!("l8/{id}.ron"));
        let mut others: Record = file.as_ref().map_or_else(|| Ok(Record::default()), |file| data.load(file))?;
        let mut own = Versions::new();
        for (name, versions) in origins.iter().filter_map(|origin| others.projects.remove(origin)).flatten() {
            own.entry(name).or_default().extend(versions);
        }
        Ok(Self { data: data.clone(), file, origin: origins.first().cloned().unwrap_or_default(), own, others })
    }

    pub(super) fn store(&self) -> Result<(), disk::Error> {
        let mut record = self.others.clone();
        record.projects.insert(self.origin.clone(), self.own.clone());
        record.projects.retain(|_, versions| !versions.is_empty());
        self.file.as_ref().map_or(Ok(()), |file| self.data.store(file, &record))
    }

    /// Notes what is about to be stored, beside the versions that may still be there.
    pub fn claim(&mut self, manifest: &Manifest) {
        for piece in &manifest.library {
            self.own.entry(piece.name.clone()).or_default().insert(Fingerprint::of(&piece.work));
        }
        self.others
            .frames
            .extend(manifest.films().flat_map(|film| &film.0).map(|(matrix, _)| Fingerprint::of_frame(matrix)));
    }

    /// After a whole send, forgets what is no longer on the device, and the old names of what was renamed.
    pub(super) fn settle(&mut self, manifest: &Manifest, inventory: &Inventory) {
        let held: BTreeSet<_> = inventory.works().map(|(_, _, work)| Fingerprint::of(&work)).collect();
        let current: Versions =
            manifest.library.iter().map(|piece| (piece.name.clone(), [Fingerprint::of(&piece.work)].into())).collect();
        for versions in self.own.values_mut() {
            versions.retain(|version| !current.values().any(|now| now.contains(version)));
        }
        self.own.extend(current);
        for project in self.others.projects.values_mut().chain([&mut self.own]) {
            project.values_mut().for_each(|versions| versions.retain(|version| held.contains(version)));
            project.retain(|_, versions| !versions.is_empty());
        }
        let frames: BTreeSet<_> = inventory.frames().map(|(_, matrix)| Fingerprint::of_frame(matrix)).collect();
        self.others.frames.retain(|frame| frames.contains(frame));
        for matrix in &manifest.loose_frames {
            self.others.frames.remove(&Fingerprint::of_frame(matrix));
        }
    }

    /// The drawing of the manifest that this is an earlier version of, unless another project has sent it too.
    pub(super) fn supersedes<'a>(&self, manifest: &'a Manifest, work: &Work) -> Option<&'a str> {
        let print = Fingerprint::of(work);
        let shared = self.others.projects.values().flat_map(Versions::values).any(|versions| versions.contains(&print));
        let mut edited = manifest.library.iter().filter(|piece| piece.work != *work).map(|piece| piece.name.as_str());
        edited.find(|name| self.own.get(*name).is_some_and(|versions| versions.contains(&print))).filter(|_| !shared)
    }

    /// The name under which any project sent this.
    pub fn name_of(&self, work: &Work) -> Option<&str> {
        let print = Fingerprint::of(work);
        let mut all = std::iter::once(&self.own).chain(self.others.projects.values()).flatten();
        all.find(|(_, versions)| versions.contains(&print)).map(|(name, _)| name.as_str())
    }

    pub fn stored_frame(&self, matrix: &Matrix) -> bool {
        self.others.frames.contains(&Fingerprint::of_frame(matrix))
    }
}
