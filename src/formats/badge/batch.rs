//! A badge for everyone: each guest's badge, checked.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use super::list::{is_figure, resembles_total};
use super::template::Template;
use crate::art::Art;
use crate::devices::badge::guests::{Guest, Guests};
use crate::devices::badge::{Content, Message, Setup};
use crate::devices::{Contents, Driver, Severity};
use crate::formats::Flaw;
use crate::formats::fonts::Supply;
use crate::parallel;

/// Of the name in a file's name. Systems allow 255 for all of it.
const SLUG_BYTES: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Person {
    pub guest: Guest,
    pub name: String,
    text: String,
    /// Why this badge cannot be sent.
    pub flaw: Option<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Batch {
    pub people: Vec<Person>,
    /// With any glyphs that the names need.
    pub art: Art,
    /// Its first message is the template.
    setup: Setup,
}

impl Batch {
    /// `setup` describes the badges, and has the messages that may follow the name.
    pub fn new(guests: &Guests, setup: &Setup, mut art: Art) -> Result<Self, Flaw> {
        let template = Template::of(guests)?;
        let others = setup.messages.iter().filter(|_| guests.with_messages);
        let setup = Setup {
            messages: [&guests.style].into_iter().chain(others).cloned().collect(),
            guests: None,
            ..setup.clone()
        };
        let habits = Habits::of(guests, &template);
        let mut people = Vec::from_iter(guests.people.iter().map(|guest| person(guest, &template, &habits)));
        let heavy = people.len() / 500;
        let wanted = parallel::map(&people, heavy, |person| with_text(&setup, person.text.clone()).wanted_glyphs(&art));
        Supply::find(&art.fonts, &Vec::from_iter(wanted.into_iter().flatten())).add_to(&mut art);
        let check = |person: &Person| with_text(&setup, person.text.clone()).export(&art).report.problems;
        let problems = parallel::map(&people, heavy, check);
        for (person, problems) in people.iter_mut().zip(problems).filter(|(person, _)| person.flaw.is_none()) {
            let (errors, warnings): (Vec<_>, _) = problems.into_iter().partition(|it| it.severity == Severity::Error);
            person.flaw = errors.into_iter().next().map(|problem| problem.message);
            person.warnings.extend(warnings.into_iter().map(|problem| problem.message));
        }
        Ok(Self { people, art, setup })
    }

    /// Each warning once, with the first row that it is about and the number of others.
    pub fn warnings(&self) -> Vec<String> {
        let mut rows: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
        for (index, person) in self.people.iter().enumerate() {
            for warning in &person.warnings {
                rows.entry(warning).and_modify(|(_, others)| *others += 1).or_insert((index, 0));
            }
        }
        let mut rows = Vec::from_iter(rows);
        rows.sort_by_key(|(_, (index, _))| *index);
        let line = |(warning, (index, others)): (&str, (usize, usize))| match (self.people[index].guest.place(), others)
        {
            (place, 0) => format!("{place}: {warning}"),
            (place, others) => format!("{place} and {others} more: {warning}"),
        };
        rows.into_iter().map(line).collect()
    }

    pub fn setup_for(&self, person: &Person) -> crate::devices::Setup {
        crate::devices::Setup::Badge(with_text(&self.setup, person.text.clone()))
    }

    /// Sorts as the rows do, and holds nothing of a cell but letters, with their accents, and digits.
    pub fn file_name(&self, index: usize) -> String {
        let name = String::from_iter(self.people[index].name.nfc());
        let words =
            name.split(|it: char| !it.is_alphanumeric() && !is_combining_mark(it)).filter(|word| !word.is_empty());
        let mut slug = String::new();
        for letter in words.flat_map(|word| ["-"].into_iter().chain(word.graphemes(true))).take(40) {
            slug += if slug.len() + letter.len() <= SLUG_BYTES { letter } else { break };
        }
        format!("{:0digits$}{slug}.hex", index + 1, digits = self.people.len().to_string().len().max(3))
    }
}

/// A text as it is searched: in lower case, and without accents.
pub fn folded(text: &str) -> String {
    text.nfd().filter(|&it| !is_combining_mark(it)).flat_map(char::to_lowercase).collect()
}

/// Whether a folded text has every word of a folded query.
pub fn holds(text: &str, query: &str) -> bool {
    query.split_whitespace().all(|word| text.contains(word))
}

fn with_text(setup: &Setup, text: String) -> Setup {
    let mut setup = setup.clone();
    setup.messages.iter_mut().take(1).for_each(|message: &mut Message| message.content = Content::Text(text.clone()));
    setup
}

/// What nearly all rows of a list are like.
struct Habits<'a> {
    columns: &'a [String],
    /// The template's columns that hold words.
    worded: Vec<usize>,
    /// They have three cells or more.
    are_wide: bool,
}

fn filled(guest: &Guest) -> impl Iterator<Item = &String> {
    guest.cells.iter().filter(|cell| !cell.is_empty())
}

impl<'a> Habits<'a> {
    fn of(guests: &'a Guests, template: &Template) -> Self {
        let most = |holds: &dyn Fn(&Guest) -> bool| {
            3 * guests.people.iter().filter(|it| holds(it)).count() >= 2 * guests.people.len()
        };
        let worded = template
            .columns()
            .iter()
            .copied()
            .filter(|&column| most(&|it| it.cell(column).contains(char::is_alphabetic)));
        Self { columns: &guests.columns, worded: worded.collect(), are_wide: most(&|it| filled(it).count() >= 3) }
    }

    fn oddity(&self, guest: &Guest) -> Option<String> {
        let figure = self.worded.iter().find(|&&column| is_figure(guest.cell(column)));
        match figure {
            _ if guest.row.is_none() => None,
            _ if guest.cells == self.columns => Some("it repeats the header".to_owned()),
            _ if filled(guest).next().is_some_and(|cell| resembles_total(cell)) => Some("it may be a total".to_owned()),
            Some(&column) => Some(format!("its {} is a number", self.columns[column])),
            None => (self.are_wide && filled(guest).count() == 1).then(|| "it has only one cell".to_owned()),
        }
    }
}

fn person(guest: &Guest, template: &Template, habits: &Habits) -> Person {
    let (name, width) = (template.name(guest), habits.columns.len());
    let flaw = if guest.cells.len() > width {
        Some(format!(
            "it has {} cells and the header has {width}: put quotes round a cell that holds the separator",
            guest.cells.len()
        ))
    } else {
        let is_empty = template.columns().iter().all(|&column| guest.cell(column).trim().is_empty());
        is_empty.then(|| "every cell that the template uses is empty".to_owned())
    };
    let oddity = habits.oddity(guest).map(|why| format!("“{name}” does not look like the other rows, as {why}"));
    Person { guest: guest.clone(), name, text: template.fill(guest), flaw, warnings: Vec::from_iter(oddity) }
}
