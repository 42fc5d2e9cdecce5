//! CSV files as spreadsheets really save them.

use std::path::Path;

use super::{Error, Flaw};
use crate::disk;

const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];
/// How far down the header may be.
const MOST_TITLE_ROWS: usize = 20;
const MAX_BYTES: usize = 32 * 1024 * 1024;

/// The file's text. Which row is the header depends on the columns that are asked for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sheet(std::sync::Arc<str>);

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table {
    pub columns: Vec<String>,
    /// Without the blank ones.
    pub rows: Vec<Row>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// Its line in the file, which is its number in a spreadsheet too.
    pub number: usize,
    /// Trimmed, and without the empty ones at the end.
    pub cells: Vec<String>,
}

pub fn read(path: &Path) -> Result<Sheet, Error> {
    Sheet::decode(&disk::read(path)?).map_err(|flaw| flaw.at(path))
}

/// Whether it has more sound letters beyond ASCII than faults, which a text in a code page has not.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|letter| !letter.is_ascii()).count()).sum();
    sound >= 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

impl Sheet {
    pub fn decode(bytes: &[u8]) -> Result<Self, Flaw> {
        if bytes.len() > MAX_BYTES
            || [&b"PK\x03\x04"[..], b"\xD0\xCF\x11\xE0"].iter().any(|workbook| bytes.starts_with(workbook))
        {
            return Err(Flaw::NotTable);
        }
        let text = match disk::lossy_text(bytes) {
            (text, true) => text,
            _ if encoding_rs::Encoding::for_bom(bytes).is_some() || is_mostly_utf8(bytes) => disk::text(bytes)?,
            _ => disk::lossy_text(code_page(bytes).decode(bytes).0.as_bytes()).0,
        };
        if text.contains('\0') { Err(Flaw::NotTable) } else { Ok(Self(text.into())) }
    }

    fn rows(&self, delimiter: u8) -> impl Iterator<Item = Row> {
        let reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(self.0.as_bytes());
        reader.into_records().map_while(Result::ok).filter_map(|record| {
            let mut cells: Vec<String> = record.iter().map(|cell| cell.trim().to_owned()).collect();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
            // The reader's position is before any empty lines that it has passed over.
            let start = record.position()?;
            let skipped = self.0.as_bytes()[start.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
            Some(Row { number: start.line() as usize + skipped, cells })
        })
    }

    /// The header is the first row with the most of the wanted columns, that is no title of one cell.
    pub fn table(&self, wanted: &[&str]) -> Result<Table, Flaw> {
        let candidate = |delimiter: u8| {
            let top: Vec<Row> = self.rows(delimiter).take(MOST_TITLE_ROWS).collect();
            let has = |row: &Row| wanted.iter().filter(|name| position(&row.cells, name).is_some()).count();
            let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
            let (index, header) = top.iter().enumerate().rev().max_by_key(|(_, row)| (has(row), filled(row).min(2)))?;
            let fits = top[index..].iter().all(|row| row.cells.len() <= header.cells.len());
            Some(((has(header), filled(header), fits), delimiter, index))
        };
        let (_, delimiter, header) =
            DELIMITERS.into_iter().rev().filter_map(candidate).max_by_key(|(score, ..)| *score).ok_or(Flaw::Empty)?;
        let mut rows = self.rows(delimiter).skip(header);
        Ok(Table { columns: rows.next().ok_or(Flaw::Empty)?.cells, rows: rows.collect() })
    }
}

/// A guess. From a few names alone it leans to the Western page, which most such files are in.
fn code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let (open, western) = (
        detector.guess(None, chardetng::Utf8Detection::Deny),
        detector.guess(Some(b"de"), chardetng::Utf8Detection::Deny),
    );
    let words_of_other_letters = bytes.windows(3).any(|three| three.iter().all(|byte| !byte.is_ascii()));
    let not_western = western.decode(bytes).0.chars().any(|character| {
        !character.is_ascii() && !character.is_alphabetic() && !"’‘“”–—€ °·«»…\u{A0}".contains(character)
    });
    if words_of_other_letters || not_western || open == encoding_rs::WINDOWS_1250 { open } else { western }
}

/// The index of a column, in any case.
pub fn position(columns: &[String], name: &str) -> Option<usize> {
    let folded =
        |name: &str| unicode_normalization::UnicodeNormalization::nfc(name.trim()).collect::<String>().to_lowercase();
    columns
        .iter()
        .position(|column| column == name)
        .or_else(|| columns.iter().position(|column| folded(column) == folded(name)))
}
