//! The fonts of this computer.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::LazyLock;

use skrifa::{FontRef, MetadataProvider};

use super::{Source, Variant};
use crate::formats::Error;

static DATABASE: LazyLock<fontdb::Database> = LazyLock::new(|| {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    database
});

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Installed {
    /// The family, and the style unless that is the regular one.
    pub name: String,
    path: PathBuf,
    index: u32,
    id: fontdb::ID,
    /// Upright, of normal weight and without serifs, as far as its name tells.
    pub(super) plain: bool,
}

impl Installed {
    pub fn read(&self) -> Result<Source, Error> {
        Ok(Source { name: self.name.clone(), ..Source::read(&self.path, Variant { index: self.index, weight: None })? })
    }

    /// Looking in its table of characters is quick, and reading all of it is not.
    pub(super) fn has_any(&self, characters: &BTreeSet<char>) -> bool {
        let has_any = |bytes: &[u8], index| {
            let charmap = FontRef::from_index(bytes, index).map(|font| font.charmap());
            charmap.is_ok_and(|charmap| characters.iter().any(|&character| charmap.map(character).is_some()))
        };
        DATABASE.with_face_data(self.id, has_any).unwrap_or(false)
    }
}

impl std::fmt::Display for Installed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// In the order of their names. The first call takes a while.
pub fn installed() -> &'static [Installed] {
    static ALL: LazyLock<Vec<Installed>> = LazyLock::new(|| {
        let mut all: Vec<Installed> = DATABASE.faces().filter_map(describe).collect();
        all.sort_by(|one, other| (&one.name, &one.path).cmp(&(&other.name, &other.path)));
        all.dedup_by(|one, other| one.name == other.name);
        all
    });
    &ALL
}

fn describe(face: &fontdb::FaceInfo) -> Option<Installed> {
    let fontdb::Source::File(path) = &face.source else { return None };
    let weight = match face.weight {
        fontdb::Weight::NORMAL => String::new(),
        fontdb::Weight::BOLD => " Bold".to_owned(),
        other => format!(" {}", other.0),
    };
    let width = if face.stretch == fontdb::Stretch::Normal { String::new() } else { format!(" {:?}", face.stretch) };
    let style = format!("{width}{weight}{}", if face.style == fontdb::Style::Normal { "" } else { " Italic" });
    let family = &face.families.first()?.0;
    Some(Installed {
        name: format!("{family}{style}"),
        path: path.clone(),
        index: face.index,
        id: face.id,
        plain: style.is_empty() && family.contains("Sans"),
    })
}
