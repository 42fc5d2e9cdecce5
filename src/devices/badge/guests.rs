//! A list of people who each get a badge, as a project keeps it.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Message;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Guests {
    /// The file that the list came from, by which this computer knows who has a badge. It is not read again.
    pub source: PathBuf,
    /// Its text is the template.
    pub style: Message,
    /// Whether the project's messages follow on every badge.
    #[serde(default)]
    pub with_messages: bool,
    pub columns: Vec<String>,
    #[serde(serialize_with = "line_by_line")]
    pub people: Arc<Vec<Guest>>,
}

/// A ron file would spread each over a dozen lines.
fn line_by_line<S: serde::Serializer>(people: &[Guest], serializer: S) -> Result<S::Ok, S::Error> {
    let line = |guest| {
        let mut text = String::new();
        ron::ser::to_writer(crate::disk::Escaping::new(&mut text), guest).map_err(serde::ser::Error::custom)?;
        ron::value::RawValue::from_boxed_ron(text.into()).map_err(serde::ser::Error::custom)
    };
    serializer.collect_seq(people.iter().map(line).collect::<Result<Vec<_>, S::Error>>()?)
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Guest {
    pub mark: Mark,
    /// In the file. Nothing for one who has walked in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub row: Option<usize>,
    pub cells: Vec<String>,
}

/// The same wherever a row moves to in its file, and however it is corrected here.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Mark(pub u64);

impl Guest {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// Where it is, as a sentence may begin.
    pub fn place(&self) -> String {
        self.row.map_or_else(|| "walk-in".to_owned(), |row| format!("row {row}"))
    }
}

impl Guests {
    pub fn template(&self) -> &str {
        self.style.content.text().unwrap_or_default()
    }

    /// Gives the mark of the new row.
    pub fn walk_in(&mut self, column: usize, name: &str) -> Mark {
        use std::hash::{BuildHasher, RandomState};
        let mark = Mark(RandomState::new().hash_one(name));
        Arc::make_mut(&mut self.people).push(Guest { mark, row: None, cells: Vec::new() });
        self.correct(mark, column, name);
        mark
    }

    pub fn correct(&mut self, mark: Mark, column: usize, text: &str) {
        if let Some(Guest { cells, .. }) = Arc::make_mut(&mut self.people).iter_mut().find(|guest| guest.mark == mark) {
            cells.resize(cells.len().max(column + 1).min(self.columns.len().max(column + 1)), String::new());
            text.clone_into(&mut cells[column]);
        }
    }

    /// Takes a newer version of its file, and keeps the corrections and the walk-ins.
    pub fn renew(&mut self, columns: Vec<String>, people: &[Guest]) {
        let own = std::collections::HashMap::<_, _>::from_iter(self.people.iter().map(|it| (it.mark, &it.cells)));
        let corrected = people
            .iter()
            .map(|it| Guest { cells: own.get(&it.mark).copied().unwrap_or(&it.cells).clone(), ..it.clone() });
        let cell = |guest: &Guest, name| {
            self.columns.iter().position(|it| it == name).map_or("", |at| guest.cell(at)).to_owned()
        };
        let walk_ins = self.people.iter().filter(|it| it.row.is_none());
        let walk_ins =
            walk_ins.map(|it| Guest { cells: columns.iter().map(|name| cell(it, name)).collect(), ..it.clone() });
        self.people = Arc::new(corrected.chain(walk_ins).collect());
        self.columns = columns;
    }
}
