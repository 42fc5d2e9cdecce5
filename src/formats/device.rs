//! How a device's files join the importer.

use std::collections::BTreeMap;
use std::path::Path;

use serde::de::{DeserializeOwned, IgnoredAny};

use super::fonts::{Request, Source};
use super::{Error, Flaw, Foreign};
use crate::devices::Packet;
use crate::{disk, link};

/// In bytes. A shorter first line is more likely a word or a number that happens to be hex.
const SHORTEST_PACKET: usize = 5;

/// The files that are read for one kind of device.
pub(super) struct Formats {
    /// What a file dialog offers.
    pub extensions: &'static [&'static str],
    /// Nothing unless the file is one of the device's.
    pub read: fn(&File) -> Option<Result<Foreign, Error>>,
    /// What a font file becomes.
    pub from_font: Option<FromFont>,
}

type FromFont = fn(&Source, &Request) -> Result<Foreign, Flaw>;

/// A JSON object, without its values.
pub(super) type Keys = BTreeMap<String, IgnoredAny>;

/// A file whose kind is not known yet, in each form by which it may be told.
pub(super) struct File<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
    /// With a stand-in for whatever is not text.
    pub text: String,
    /// Its lines, if they are in hex. Otherwise there are none.
    pub packets: Vec<Packet>,
    is_text: bool,
}

impl<'a> File<'a> {
    pub fn new(bytes: &'a [u8], path: &'a Path) -> Result<Self, Error> {
        let (text, is_text) = disk::lossy_text(bytes);
        let packets = packets(&text).map_err(|flaw| flaw.at(path))?;
        Ok(Self { path, bytes, text, packets, is_text })
    }

    pub fn has_extension(&self, wanted: &str) -> bool {
        self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    }

    pub fn first_packet_starts_with(&self, start: &[u8]) -> bool {
        self.packets.first().is_some_and(|packet| packet.starts_with(start))
    }

    /// Fails unless all of the file is text.
    pub fn sound_text(&self) -> Result<&str, Error> {
        if !self.is_text {
            disk::text(self.bytes).map_err(|flaw| Flaw::from(flaw).at(self.path))?;
        }
        Ok(&self.text)
    }

    pub fn resembles_json(&self) -> bool {
        self.text.trim_start().starts_with('{') || (self.has_extension("json") && self.text.contains('{'))
    }

    /// Whether it is a JSON object with one of these keys.
    pub fn has_key(&self, wanted: &[&str]) -> bool {
        self.json::<Keys>().is_ok_and(|keys| wanted.iter().any(|&key| keys.contains_key(key)))
    }

    pub fn json<T: DeserializeOwned>(&self) -> Result<T, Error> {
        serde_json::from_str(self.sound_text()?)
            .map_err(|error| Flaw::Item { item: "JSON".to_owned(), what: error.to_string() }.at(self.path))
    }
}

/// The lines of a file that starts with one in hex.
fn packets(text: &str) -> Result<Vec<Packet>, Flaw> {
    let digits = |line: &str| {
        let bytes =
            line.split_whitespace().map(|part| part.strip_prefix("0x").or(part.strip_prefix("0X")).unwrap_or(part));
        bytes.collect::<String>()
    };
    let mut lines = text.lines().zip(1..).map(|(line, number)| (digits(line), number));
    let mut lines = lines.by_ref().filter(|(line, _)| !line.is_empty() && !line.starts_with('#')).peekable();
    if lines.peek().and_then(|(line, _)| link::unhex(line)).is_none_or(|first| first.len() < SHORTEST_PACKET) {
        return Ok(Vec::new());
    }
    let packet = |(line, number): (String, usize)| {
        link::unhex(&line).ok_or(Flaw::Damaged { format: "hex", cause: format!("line {number} is not in hex") })
    };
    lines.map(packet).collect()
}
