//! A badge's text with the names of columns in braces, such as `{name} - {company}`.

use crate::art::clip_art;
use crate::devices::badge::guests::{Guest, Guests};
use crate::formats::{Flaw, table};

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

#[derive(Debug, Clone)]
pub struct Template {
    parts: Vec<Part>,
    /// That of each name, once it is for a list.
    columns: Vec<usize>,
}

impl Template {
    pub(super) fn parse(text: &str) -> Result<Self, Flaw> {
        Ok(Self { parts: parse(text)?, columns: Vec::new() })
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Column(name) = part { Some(name.as_str()) } else { None })
            .collect()
    }

    pub fn of(guests: &Guests) -> Result<Self, Flaw> {
        let (template, known) = (Self::parse(guests.template())?, || guests.columns.join(", "));
        let index = |name: &str| {
            table::position(&guests.columns, name)
                .ok_or_else(|| Flaw::NoColumn { name: name.to_owned(), known: known() })
        };
        let columns = template.names().into_iter().map(index).collect::<Result<Vec<_>, _>>()?;
        if columns.is_empty() { Err(Flaw::NoPlaceholder(known())) } else { Ok(Self { columns, ..template }) }
    }

    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// A cell is only ever text.
    pub fn fill(&self, guest: &Guest) -> String {
        let mut cells = self.columns.iter().map(|&column| guest.cell(column).trim());
        let text = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Column(_) => clip_art::literal(cells.next().unwrap_or_default()),
        };
        self.parts.iter().map(text).collect()
    }

    /// What the badge says, in words alone.
    pub fn name(&self, guest: &Guest) -> String {
        clip_art::plain(&self.fill(guest)).split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
