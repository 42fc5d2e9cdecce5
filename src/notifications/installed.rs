//! The apps that the desktop's menu lists, as their desktop entries describe them.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use crate::disk;

/// Best first. A middling size has the fewest details to lose.
const SIZES: [&str; 8] = ["48x48", "64x64", "32x32", "128x128", "scalable", "256x256", "512x512", "16x16"];
const THEMES: [&str; 2] = ["hicolor", "Adwaita"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Installed {
    pub name: String,
    pub icon: Option<PathBuf>,
}

/// Where desktop entries and icons are, the user's own first.
pub fn folders() -> Vec<PathBuf> {
    let own = directories::BaseDirs::new().map(|folders| folders.data_dir().to_owned());
    let shared = std::env::var_os("XDG_DATA_DIRS").filter(|list| !list.is_empty());
    own.into_iter().chain(std::env::split_paths(&shared.unwrap_or("/usr/local/share:/usr/share".into()))).collect()
}

/// The keys of its first group. A name is the untranslated one.
pub(super) fn keys(path: &Path) -> Option<HashMap<String, String>> {
    let (text, _) = disk::lossy_text(&disk::head(path)?);
    let group = text.lines().map(str::trim).skip_while(|line| *line != "[Desktop Entry]").skip(1);
    let pairs = group.take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once('='));
    Some(pairs.map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned())).collect())
}

pub fn name_of(entry: &str) -> Option<String> {
    let file = Some(format!("{entry}.desktop")).filter(|_| !entry.is_empty() && !entry.contains('/'))?;
    folders().iter().find_map(|folder| keys(&folder.join("applications").join(&file)))?.remove("Name")
}

/// In the order of their names. Of two entries with one file name, that in the earlier folder counts.
pub fn list(folders: &[PathBuf]) -> Vec<Installed> {
    let files = folders.iter().rev().filter_map(|folder| folder.join("applications").read_dir().ok()).flatten();
    let entries = BTreeMap::from_iter(files.flatten().map(|file| (file.file_name(), file.path())));
    let app = |path: &PathBuf| {
        let mut keys = keys(path).filter(|_| path.extension().is_some_and(|it| it == "desktop"))?;
        let is_hidden = ["NoDisplay", "Hidden"].iter().any(|&key| keys.get(key).is_some_and(|it| it == "true"));
        let name = keys.remove("Name").filter(|name| !is_hidden && !name.is_empty())?;
        Some((name.to_lowercase(), Installed { name, icon: keys.get("Icon").and_then(|name| icon(name, folders)) }))
    };
    BTreeMap::from_iter(entries.values().filter_map(app)).into_values().collect()
}

fn icon(name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
    let themed = THEMES.iter().flat_map(|theme| SIZES.map(|size| format!("icons/{theme}/{size}/apps")));
    let places = themed.chain(["pixmaps".to_owned()]).flat_map(|place| folders.iter().map(move |it| it.join(&place)));
    let files = places.flat_map(|place| [".png", ".svg", ""].map(|end| place.join(format!("{name}{end}"))));
    files.into_iter().find(|file| file.is_file())
}
