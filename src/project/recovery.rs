//! Copies of unsaved work, for after a crash.
//!
//! Each window has a project file of its own here, and beside it a note that it keeps locked for as long as it
//! lives. A note that can be locked therefore marks work that nobody is looking after.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::{Project, file};
use crate::disk::{self, DataFolder, Stamp};

const FOLDER: &str = "recovery";
const NOTE: &str = "note";

/// What a document is, apart from its project.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Note {
    pub name: String,
    pub path: Option<PathBuf>,
    /// Of that file, when it was last opened or saved.
    pub stamp: Option<Stamp>,
}

struct Slot {
    note: File,
    path: PathBuf,
}

fn copy_beside(note: &Path) -> PathBuf {
    note.with_extension(file::EXTENSION)
}

impl Slot {
    fn create(folder: &Path) -> std::io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (note, path) = tempfile::Builder::new()
            .prefix("")
            .suffix(&format!(".{NOTE}"))
            .rand_bytes(12)
            .tempfile_in(folder)?
            .keep()?;
        note.lock().map(|()| Self { note, path })
    }

    /// Nothing if a window has it.
    fn claim(path: &Path) -> Option<(Self, Note)> {
        let (mut note, mut text) = (File::options().read(true).write(true).open(path).ok()?, String::new());
        note.try_lock().ok()?;
        // The work is worth more than its name.
        let about = note.read_to_string(&mut text).ok().and_then(|_| ron::from_str(&text).ok());
        Some((
            Self { note, path: path.to_owned() },
            about.unwrap_or_else(|| Note { name: "Untitled".to_owned(), ..Note::default() }),
        ))
    }

    fn describe(&mut self, note: &Note) -> std::io::Result<()> {
        let text = ron::to_string(note)
            .or_else(|_| ron::to_string(&Note { path: None, ..note.clone() }))
            .map_err(std::io::Error::other)?;
        self.note.rewind()?;
        self.note.write_all(text.as_bytes())?;
        self.note.set_len(text.len() as u64)
    }

    fn remove(self) {
        drop(self.note);
        let _ = fs::remove_file(copy_beside(&self.path)).and(fs::remove_file(&self.path));
    }
}

/// One window's copy. Copies of this share it, and take turns.
#[derive(Clone)]
pub struct Keeper {
    folder: PathBuf,
    /// With whether the window has gone.
    slot: Arc<Mutex<(Option<Slot>, bool)>>,
}

/// Work that a window left behind.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Orphan {
    pub name: String,
    pub kept: SystemTime,
    note: PathBuf,
}

impl Keeper {
    pub fn new(data: &DataFolder) -> Self {
        Self { folder: data.path(FOLDER), slot: Arc::default() }
    }

    fn with<T>(&self, work: impl FnOnce(&mut Option<Slot>, &mut bool) -> T) -> T {
        let (slot, closed) = &mut *self.slot.lock().unwrap_or_else(PoisonError::into_inner);
        work(slot, closed)
    }

    pub fn keep(&self, project: &Project, note: &Note) -> Result<(), disk::Error> {
        let failed = |source| disk::Error::Write { path: self.folder.clone(), source };
        self.with(|slot, closed| {
            if *closed {
                return Ok(());
            }
            let slot =
                if let Some(slot) = slot { slot } else { slot.insert(Slot::create(&self.folder).map_err(failed)?) };
            slot.describe(note).map_err(failed)?;
            file::write(project, &copy_beside(&slot.path))
        })
    }

    /// The work is saved, or given up.
    pub fn release(&self) {
        self.with(|slot, _| slot.take().into_iter().for_each(Slot::remove));
    }

    /// As [`Self::release`], and a copy that is still on its way is not written.
    pub fn close(&self) {
        self.with(|_, closed| *closed = true);
        self.release();
    }

    /// The latest first.
    pub fn orphans(&self) -> Vec<Orphan> {
        let paths = fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let orphan = |note: PathBuf| {
            let kept = fs::metadata(copy_beside(&note)).and_then(|copy| copy.modified()).ok()?;
            Some(Orphan { name: Slot::claim(&note)?.1.name, kept, note })
        };
        let mut orphans: Vec<_> =
            paths.filter(|path| path.extension().is_some_and(|end| end == NOTE)).filter_map(orphan).collect();
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.kept));
        orphans
    }
}

/// An orphan's work, which stays on the disk under a keeper of its own. Nothing if another window has taken it.
pub fn recover(orphan: &Orphan, data: &DataFolder) -> Result<Option<(Project, Note, Keeper)>, file::Error> {
    let Some((slot, note)) = Slot::claim(&orphan.note) else { return Ok(None) };
    let project = file::load(&copy_beside(&slot.path))?;
    Ok(Some((project, note, Keeper { slot: Arc::new(Mutex::new((Some(slot), false))), ..Keeper::new(data) })))
}

pub fn discard(orphan: &Orphan) {
    Slot::claim(&orphan.note).into_iter().for_each(|(slot, _)| slot.remove());
}

impl std::fmt::Debug for Keeper {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Keeper").field(&self.folder).finish()
    }
}
