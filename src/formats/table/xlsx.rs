//! Excel's workbooks, with each number in its cell's format.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use ssfmt::{DateSystem, FormatOptions};

use super::{MAX_CELLS, Row, damaged};
use crate::formats::Flaw;

/// The visible ones, by name.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<(String, Vec<Row>)>, Flaw> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let date_system = if book.has_1904_epoch() { DateSystem::Date1904 } else { DateSystem::Date1900 };
    let options = FormatOptions { date_system, ..FormatOptions::default() };
    let mut listed = book.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet);
    let read = |sheet: calamine::Sheet| {
        let mut reader = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let (mut rows, mut room) = (BTreeMap::<u32, Vec<String>>::new(), MAX_CELLS);
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let Some(text) = shown(cell.get_value(), format, &options) else { continue };
            let (cells, column) = (rows.entry(cell.get_position().0).or_default(), cell.get_position().1 as usize);
            room = room.checked_sub((column + 1).saturating_sub(cells.len())).ok_or(Flaw::NotTable)?;
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        let rows =
            rows.iter().filter_map(|(&index, cells)| Row::new(index as usize + 1, cells.iter().map(String::as_str)));
        Ok((sheet.name, rows.collect()))
    };
    listed.into_iter().map(read).collect()
}

fn shown(value: &DataRef, format: Option<&calamine::NumberFormat>, options: &FormatOptions) -> Option<String> {
    let number = match value {
        DataRef::Empty => return None,
        DataRef::SharedString(text) => return Some((*text).to_owned()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => return Some(text.clone()),
        DataRef::Bool(truth) => return Some(truth.to_string().to_uppercase()),
        DataRef::Error(error) => return Some(error.to_string()),
        DataRef::Int(number) => *number as f64,
        DataRef::Float(number) => *number,
        DataRef::DateTime(time) => time.as_f64(),
    };
    let code = format.map(|format| format.format_code.as_str()).filter(|code| !["", "@"].contains(code));
    Some(ssfmt::format(number, code.unwrap_or("General"), options).unwrap_or_else(|_| number.to_string()))
}
