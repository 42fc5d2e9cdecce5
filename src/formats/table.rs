//! Tables: CSV files as spreadsheets really save them, and the spreadsheets' own files.

mod ods;
pub mod writing;
mod xlsx;

use std::path::Path;

use super::{Error, Flaw};
use crate::disk;

const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];
/// How far down the header may be.
const MOST_TITLE_ROWS: usize = 20;
const MAX_BYTES: usize = 32 * 1024 * 1024;
const MAX_UNPACKED: u64 = 256 * 1024 * 1024;
/// Of a workbook's sheet, counting the empty ones between others.
const MAX_CELLS: usize = 5_000_000;

/// Which row is the header depends on the columns that are asked for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Sheet {
    Text(String),
    /// A workbook's first visible sheet that holds anything, with the names of its others.
    Cells(Vec<Row>, Vec<String>),
}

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

impl Row {
    /// Nothing if it is blank.
    fn new<'a>(number: usize, cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut cells: Vec<String> = cells.map(|cell| cell.trim().to_owned()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { number, cells })
    }
}

fn damaged(cause: impl ToString) -> Flaw {
    Flaw::Damaged { format: "spreadsheet", cause: cause.to_string() }
}

fn workbook(bytes: &[u8]) -> Result<Sheet, Flaw> {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED.into()) {
        return Err(Flaw::NotTable);
    }
    let mut sheets = match archive.by_name("content.xml") {
        Ok(content) => {
            ods::sheets(&std::io::read_to_string(std::io::Read::take(content, MAX_UNPACKED)).map_err(damaged)?)?
        }
        Err(_) => xlsx::sheets(bytes)?,
    };
    sheets.retain(|(_, rows)| !rows.is_empty());
    let mut sheets = sheets.into_iter();
    Ok(Sheet::Cells(sheets.next().ok_or(Flaw::Empty)?.1, sheets.map(|(name, _)| name).collect()))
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
        if bytes.len() > MAX_BYTES || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(Flaw::NotTable);
        } else if bytes.starts_with(b"PK\x03\x04") {
            return workbook(bytes);
        }
        let text = match disk::lossy_text(bytes) {
            (text, true) => text,
            _ if encoding_rs::Encoding::for_bom(bytes).is_some() || is_mostly_utf8(bytes) => disk::text(bytes)?,
            _ => disk::lossy_text(code_page(bytes).decode(bytes).0.as_bytes()).0,
        };
        if text.contains('\0') { Err(Flaw::NotTable) } else { Ok(Self::Text(text)) }
    }

    /// What of the file is not read.
    pub fn note(&self) -> Option<String> {
        let Self::Cells(_, others) = self else { return None };
        (!others.is_empty()).then(|| format!("only the first sheet is read, and not “{}”", others.join("”, “")))
    }

    fn rows(&self, delimiter: u8) -> Box<dyn Iterator<Item = Row> + '_> {
        let bytes = match self {
            Self::Text(text) => text.as_bytes(),
            Self::Cells(rows, _) => return Box::new(rows.iter().cloned()),
        };
        let reader =
            csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(bytes);
        Box::new(reader.into_records().map_while(Result::ok).filter_map(|record| {
            // The reader's position is before any empty lines that it has passed over.
            let start = record.position()?;
            let skipped = bytes[start.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
            Row::new(start.line() as usize + skipped, record.iter())
        }))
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
        let mut table = Table { columns: rows.next().ok_or(Flaw::Empty)?.cells, rows: rows.collect() };
        // In a workbook, a cell beside the last column is a remark, and no stray separator.
        if let Self::Cells(..) = self {
            table.columns.resize(
                table.rows.iter().map(|row| row.cells.len()).fold(table.columns.len(), usize::max),
                String::new(),
            );
        }
        Ok(table)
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
