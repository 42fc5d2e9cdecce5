//! A list of guests from a table, and back with its ticks.

use std::collections::HashMap;
use std::path::Path;

use crc::{CRC_64_XZ, Crc};

use super::template::Template;
use crate::devices::badge::desk::Progress;
use crate::devices::badge::guests::{Guest, Guests, Mark};
use crate::devices::badge::{Content, Message};
use crate::disk;
use crate::formats::Flaw;
use crate::formats::table::{self, Row, Sheet, writing};

/// The columns that saving adds, and what stands for a tick.
const TICKS: [&str; 2] = ["Has a badge", "Badge address"];
const TICK: &str = "yes";
/// How a row of sums begins.
const SUMS: [&str; 12] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "summe",
    "gesamt",
    "totaal",
    "totale",
    "suma",
    "итого",
    "合計",
];

#[derive(Debug, Clone)]
pub struct List {
    pub guests: Guests,
    /// The ticks that the file has.
    pub ticks: Progress,
    /// What was left out.
    pub notes: Vec<String>,
}

pub(super) fn is_figure(cell: &str) -> bool {
    cell.contains(char::is_numeric) && !cell.contains(char::is_alphabetic)
}

/// A guest may be called Suma, so it takes a figure beside the word, and no more words.
fn is_total(row: &Row) -> bool {
    let (figures, words): (Vec<_>, Vec<_>) =
        row.cells.iter().filter(|cell| !cell.is_empty()).partition(|cell| is_figure(cell));
    !figures.is_empty()
        && matches!(words[..], [word] if SUMS[..7].contains(&word.trim_end_matches(':').to_lowercase().as_str()))
}

pub(super) fn resembles_total(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    SUMS.iter().any(|word| cell.strip_prefix(word).is_some_and(|rest| !rest.contains(char::is_alphabetic)))
}

impl List {
    /// With no `style`, the template is the column that seems to hold the names.
    pub fn read(sheet: &Sheet, path: &Path, style: Option<Message>) -> Result<Self, Flaw> {
        static HASH: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);
        let template = Template::parse(style.as_ref().and_then(|style| style.content.text()).unwrap_or("{name}"))?;
        let table::Table { mut columns, rows } = sheet.table(&template.names())?;
        let has_ticks = columns.ends_with(&TICKS.map(str::to_owned));
        columns.truncate(columns.len() - if has_ticks { TICKS.len() } else { 0 });
        let (mut ticks, mut notes) = (Progress::default(), Vec::from_iter(sheet.note()));
        let (mut people, mut repeats) = (Vec::new(), HashMap::new());
        for mut row in rows {
            if is_total(&row) {
                notes.push(format!(
                    "row {}: “{}” is a total, so it is left out",
                    row.number,
                    row.cells.join(" ").trim()
                ));
                continue;
            }
            let tick = if has_ticks { row.cells.split_off(columns.len().min(row.cells.len())) } else { Vec::new() };
            for cell in row.cells.iter_mut().filter(|_| has_ticks) {
                *cell = writing::unguarded(cell).to_owned();
            }
            let print = HASH.checksum(row.cells.join("\0").trim_end_matches('\0').as_bytes());
            let mark = Mark(print.wrapping_add(*repeats.entry(print).and_modify(|count| *count += 1).or_insert(0)));
            if tick.first().is_some_and(|tick| tick.eq_ignore_ascii_case(TICK)) {
                ticks.done.insert(mark);
                ticks.badges.extend(tick.get(1).map(|address| (address.clone(), mark)));
            }
            people.push(Guest { mark, row: Some(row.number), cells: row.cells });
        }
        if people.is_empty() {
            return Err(Flaw::NoRows);
        }
        let style = style.unwrap_or_else(|| Message::new(Content::Text(usual_template(&columns))));
        let guests =
            Guests { source: disk::absolute(path), style, with_messages: false, columns, people: people.into() };
        Ok(Self { guests, ticks, notes })
    }

    /// The file's ticks count where this computer has no record of the list.
    pub fn take_up(&self, progress: &mut Progress) {
        if progress.template.is_empty() {
            progress.clone_from(&self.ticks);
        }
        self.guests.template().clone_into(&mut progress.template);
    }
}

fn usual_template(columns: &[String]) -> String {
    let with =
        |words: &[&str]| columns.iter().find(|column| words.iter().all(|word| column.to_lowercase().contains(word)));
    let whole = table::position(columns, "name").map(|index| &columns[index]);
    match (whole, with(&["first", "name"]), with(&["last", "name"])) {
        (None, Some(first), Some(last)) => format!("{{{first}}} {{{last}}}"),
        _ => format!(
            "{{{}}}",
            whole.or(with(&["name"])).or(columns.iter().find(|it| !it.is_empty())).map_or("", String::as_str)
        ),
    }
}

pub fn save(guests: &Guests, progress: &Progress, path: &Path) -> Result<(), disk::Error> {
    let width = guests.people.iter().map(|guest| guest.cells.len()).fold(guests.columns.len(), usize::max);
    let badges = HashMap::<_, _>::from_iter(progress.badges.iter().map(|(address, mark)| (mark, address.as_str())));
    let header = (0..width).map(|index| guests.columns.get(index).map_or("", String::as_str)).chain(TICKS).collect();
    let rows = guests.people.iter().map(|guest| {
        let tick =
            [if progress.done.contains(&guest.mark) { TICK } else { "" }, badges.get(&guest.mark).unwrap_or(&"")];
        (0..width).map(|index| guest.cell(index)).chain(tick).collect()
    });
    writing::write(&Vec::from_iter([header].into_iter().chain(rows)), path)
}
