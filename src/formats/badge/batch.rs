//! A badge for everyone: a template such as `{name} - {company}`, and a table of people.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use crc::{CRC_64_XZ, Crc};
use serde::{Deserialize, Serialize};

use crate::art::{Art, clip_art};
use crate::devices::badge::{Content, Message, Setup};
use crate::devices::{Contents, Driver, Severity};
use crate::disk::{self, DataFolder};
use crate::formats::Flaw;
use crate::formats::fonts::Supply;
use crate::formats::table::{self, Row, Sheet};
use crate::parallel;

const PROGRESS: &str = "badge/batches.ron";

#[derive(Debug, Clone, PartialEq, Eq)]
enum Part {
    Text(String),
    Column(String),
}

/// `{{` and `}}` stand for the braces themselves.
fn parse(template: &str) -> Result<Vec<Part>, Flaw> {
    let (mut parts, mut rest) = (Vec::new(), template);
    while let Some(brace) = rest.find(['{', '}']) {
        let (before, from) = rest.split_at(brace);
        let (part, after) = match (from.get(..2), from.strip_prefix('{').and_then(|from| from.split_once('}'))) {
            (Some("{{" | "}}"), _) => (Part::Text(from[..1].to_owned()), &from[2..]),
            (_, Some((name, after))) => (Part::Column(name.trim().to_owned()), after),
            _ => return Err(Flaw::LoneBrace),
        };
        parts.extend([Part::Text(before.to_owned()), part]);
        rest = after;
    }
    parts.push(Part::Text(rest.to_owned()));
    Ok(parts)
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Person {
    /// In the file.
    pub row: usize,
    /// The same wherever the row moves to.
    pub mark: Mark,
    text: String,
    /// Why this badge cannot be sent.
    pub flaw: Option<String>,
    warnings: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Mark(u64);

impl Person {
    pub fn name(&self) -> String {
        clip_art::plain(&self.text).split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// Every row, checked.
#[derive(Debug, Clone)]
pub struct Batch {
    pub people: Vec<Person>,
    /// With any glyphs that the names need.
    pub art: Art,
    /// Its first message is the template.
    setup: Setup,
}

impl Batch {
    /// The text of the first of the setup's messages is the template. Any others go on every badge as they are.
    pub fn new(sheet: &Sheet, setup: Setup, mut art: Art) -> Result<Self, Flaw> {
        let template = setup.messages.first().and_then(|message| message.content.text()).unwrap_or_default();
        let mut people = Self::people(sheet, template)?;
        let heavy = people.len() / 500;
        let wanted = parallel::map(&people, heavy, |person| with_text(&setup, person.text.clone()).wanted_glyphs(&art));
        Supply::find(&art.fonts, &Vec::from_iter(wanted.into_iter().flatten())).add_to(&mut art);
        let check = |person: &Person| with_text(&setup, person.text.clone()).export(&art).report.problems;
        let problems = parallel::map(&people, heavy, check);
        for (person, problems) in people.iter_mut().zip(problems).filter(|(person, _)| person.flaw.is_none()) {
            let (errors, warnings): (Vec<_>, _) = problems.into_iter().partition(|it| it.severity == Severity::Error);
            person.flaw = errors.into_iter().next().map(|problem| problem.message);
            person.warnings = warnings.into_iter().map(|problem| problem.message).collect();
        }
        Ok(Self { people, art, setup })
    }

    /// What each badge would say.
    pub fn texts(sheet: &Sheet, template: &str) -> Result<Vec<String>, Flaw> {
        Ok(Self::people(sheet, template)?.into_iter().map(|person| person.text).collect())
    }

    /// Each warning once, with the first row that it is about and the number of others.
    pub fn warnings(&self) -> Vec<String> {
        let mut rows: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
        for person in &self.people {
            for warning in &person.warnings {
                rows.entry(warning).and_modify(|(_, others)| *others += 1).or_insert((person.row, 0));
            }
        }
        let mut rows = Vec::from_iter(rows);
        rows.sort_by_key(|(_, (row, _))| *row);
        let line = |(warning, rows)| match rows {
            (row, 0) => format!("row {row}: {warning}"),
            (row, others) => format!("row {row} and {others} more: {warning}"),
        };
        rows.into_iter().map(line).collect()
    }

    fn people(sheet: &Sheet, template: &str) -> Result<Vec<Person>, Flaw> {
        let parts = parse(template)?;
        let wanted: Vec<&str> = parts
            .iter()
            .filter_map(|part| if let Part::Column(name) = part { Some(name.as_str()) } else { None })
            .collect();
        let table = sheet.table(&wanted)?;
        let index = |name: &&str| {
            table::position(&table.columns, name)
                .ok_or_else(|| Flaw::NoColumn { name: (*name).to_owned(), known: table.columns.join(", ") })
        };
        let columns = wanted.iter().map(index).collect::<Result<Vec<usize>, _>>()?;
        if columns.is_empty() {
            return Err(Flaw::NoPlaceholder(table.columns.join(", ")));
        } else if table.rows.is_empty() {
            return Err(Flaw::NoRows);
        }
        let mut repeats = HashMap::new();
        Ok(table.rows.iter().map(|row| person(row, &parts, &columns, table.columns.len(), &mut repeats)).collect())
    }

    pub fn setup_for(&self, person: &Person) -> crate::devices::Setup {
        crate::devices::Setup::Badge(with_text(&self.setup, person.text.clone()))
    }

    /// Sorts as the rows do, and holds nothing of a cell but letters and digits.
    pub fn file_name(&self, index: usize) -> String {
        let name = self.people[index].name();
        let words = name.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
        let slug: String = words.flat_map(|word| ['-'].into_iter().chain(word.chars())).take(40).collect();
        format!("{:0digits$}{slug}.hex", index + 1, digits = self.people.len().to_string().len().max(3))
    }
}

fn with_text(setup: &Setup, text: String) -> Setup {
    let mut setup = setup.clone();
    setup.messages.iter_mut().take(1).for_each(|message: &mut Message| message.content = Content::Text(text.clone()));
    setup
}

fn person(row: &Row, parts: &[Part], columns: &[usize], width: usize, repeats: &mut HashMap<u64, u64>) -> Person {
    static HASH: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);
    let cell = |column: &usize| row.cells.get(*column).map_or("", String::as_str);
    let mut cells = columns.iter().map(cell);
    let text = parts
        .iter()
        .map(|part| {
            if let Part::Text(text) = part { text.clone() } else { clip_art::literal(cells.next().unwrap_or_default()) }
        })
        .collect();
    let flaw = if row.cells.len() > width {
        Some(format!(
            "it has {} cells and the header has {width}: put quotes round a cell that holds the separator",
            row.cells.len()
        ))
    } else {
        columns.iter().map(cell).all(str::is_empty).then(|| "every cell that the template uses is empty".to_owned())
    };
    let print = HASH.checksum(row.cells.join("\0").as_bytes());
    let repeat = repeats.entry(print).and_modify(|count| *count += 1).or_default();
    Person { row: row.number, mark: Mark(print.wrapping_add(*repeat)), text, flaw, warnings: Vec::new() }
}

/// How far the people of one file have got their badges.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    pub template: String,
    pub done: BTreeSet<Mark>,
}

impl Progress {
    fn key(table: &Path) -> String {
        disk::absolute(table).to_string_lossy().into_owned()
    }

    pub fn load(data: &DataFolder, table: &Path) -> Result<Self, disk::Error> {
        Ok(data.load::<BTreeMap<String, Self>>(PROGRESS)?.remove(&Self::key(table)).unwrap_or_default())
    }

    pub fn store(&self, data: &DataFolder, table: &Path) -> Result<(), disk::Error> {
        let mut all: BTreeMap<String, Self> = data.load(PROGRESS)?;
        all.insert(Self::key(table), self.clone());
        data.store(PROGRESS, &all)
    }
}
