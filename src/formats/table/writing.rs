//! Writing a table so that a spreadsheet runs none of its cells as a formula.

use std::io;
use std::path::Path;

use rust_xlsxwriter::{Format, Workbook};

use crate::disk;

/// With these a spreadsheet begins a formula.
const FORMULA: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A cell of a CSV file that was written here, as it was.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.trim_start().starts_with(FORMULA)).unwrap_or(cell)
}

fn csv(rows: &[Vec<&str>], file: &mut dyn io::Write) -> io::Result<()> {
    // Without the mark, Excel reads it in a code page.
    file.write_all("\u{FEFF}".as_bytes())?;
    let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(file);
    let guarded =
        |cell: &&str| if cell.trim_start().starts_with(FORMULA) { format!("'{cell}") } else { (*cell).to_owned() };
    rows.iter().try_for_each(|row| writer.write_record(row.iter().map(guarded)))?;
    writer.flush()
}

fn xlsx(rows: &[Vec<&str>]) -> Result<Vec<u8>, rust_xlsxwriter::XlsxError> {
    let (mut book, text) = (Workbook::new(), Format::new().set_num_format("@"));
    let sheet = book.add_worksheet();
    for (cells, row) in rows.iter().zip(0..) {
        for (cell, column) in cells.iter().zip(0..u16::MAX) {
            sheet.write_string_with_format(row, column, *cell, &text)?;
        }
    }
    sheet.autofit();
    book.save_to_buffer()
}

/// As a workbook, whose every cell is text, if the path ends in `.xlsx`; and otherwise as CSV.
pub fn write(rows: &[Vec<&str>], path: &Path) -> Result<(), disk::Error> {
    disk::write_with(path, |file| match path.extension() {
        Some(end) if end.eq_ignore_ascii_case("xlsx") => file.write_all(&xlsx(rows).map_err(io::Error::other)?),
        _ => csv(rows, file),
    })
}
