//! OpenDocument spreadsheets. Each cell has its text as it is shown, which calamine passes over for the bare value.

use roxmltree::{Document, Node};

use super::{MAX_CELLS, Row, damaged};
use crate::formats::Flaw;

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|it| it.name() == name).map(|it| it.value())
}

fn is(node: Node, name: &str) -> bool {
    node.tag_name().name() == name
}

fn repeats(node: Node, name: &str) -> usize {
    attribute(node, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

/// A comment on a cell is none of its paragraphs.
fn shown(cell: Node) -> String {
    let piece = |node: Node| match node.tag_name().name() {
        "s" | "tab" | "line-break" => " ".to_owned(),
        _ => node.text().filter(|_| node.is_text()).unwrap_or_default().to_owned(),
    };
    let lines = Vec::from_iter(
        cell.children().filter(|it| is(*it, "p")).map(|it| String::from_iter(it.descendants().map(piece))),
    );
    if lines.is_empty() { attribute(cell, "value").unwrap_or_default().to_owned() } else { lines.join("\n") }
}

fn rows(table: Node) -> Result<Vec<Row>, Flaw> {
    let (mut rows, mut number, mut room) = (Vec::new(), 1_usize, MAX_CELLS);
    for row in table.descendants().filter(|it| is(*it, "table-row")) {
        let (mut cells, mut column) = (Vec::new(), 0_usize);
        for cell in row.children().filter(Node::is_element) {
            let (text, end) = (shown(cell), column.saturating_add(repeats(cell, "number-columns-repeated")));
            if !text.is_empty() {
                room = room.checked_sub(end - cells.len()).ok_or(Flaw::NotTable)?;
                cells.resize(column, String::new());
                cells.resize(end, text);
            }
            column = end;
        }
        let end = number.saturating_add(repeats(row, "number-rows-repeated"));
        if !cells.is_empty() {
            room =
                room.checked_sub((end - number).saturating_sub(1).saturating_mul(cells.len())).ok_or(Flaw::NotTable)?;
            rows.extend((number..end).filter_map(|number| Row::new(number, cells.iter().map(String::as_str))));
        }
        number = end;
    }
    Ok(rows)
}

/// The visible ones, by name.
pub(super) fn sheets(content: &str) -> Result<Vec<(String, Vec<Row>)>, Flaw> {
    let document = Document::parse(content).map_err(damaged)?;
    let hiding =
        document.descendants().filter(|it| is(*it, "table-properties") && attribute(*it, "display") == Some("false"));
    let hidden = Vec::from_iter(hiding.filter_map(|it| attribute(it.parent()?, "name")));
    let book = document.descendants().find(|it| is(*it, "spreadsheet")).ok_or(Flaw::NotTable)?;
    let tables = book
        .children()
        .filter(|it| is(*it, "table") && attribute(*it, "style-name").is_none_or(|style| !hidden.contains(&style)));
    tables.map(|table| Ok((attribute(table, "name").unwrap_or_default().to_owned(), rows(table)?))).collect()
}
