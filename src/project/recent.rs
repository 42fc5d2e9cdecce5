//! The projects that were opened last.

use std::path::{Path, PathBuf};

use crate::disk::{self, DataFolder};

const FILE: &str = "recent.ron";
const KEPT: usize = 9;

/// The latest first, without those that are gone. A list that cannot be read is no loss, and counts as empty.
pub fn list(data: &DataFolder) -> Vec<PathBuf> {
    data.load::<Vec<PathBuf>>(FILE).unwrap_or_default().into_iter().filter(|path| path.is_file()).collect()
}

/// Puts a project first, and gives the new list.
pub fn note(data: &DataFolder, path: &Path) -> Vec<PathBuf> {
    let path = disk::absolute(path);
    let others = list(data).into_iter().filter(|other| *other != path);
    let recent: Vec<PathBuf> = std::iter::once(path.clone()).chain(others).take(KEPT).collect();
    // A path that is not Unicode cannot be written, and must not keep the others from it.
    let storable: Vec<&str> = recent.iter().filter_map(|path| path.to_str()).collect();
    if let Err(error) = data.store(FILE, &storable) {
        tracing::warn!("{error}");
    }
    recent
}
