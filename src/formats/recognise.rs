//! Telling by its content which other program a file is from.

use std::path::Path;

use super::{Error, Flaw, Input, Picture, activelook, badge, xbm};
use crate::art::{Depth, Drawing};
use crate::devices::badge::protocol::MAGIC;
use crate::devices::{Setup, jacdac};
use crate::project::Project;
use crate::{disk, link};

/// A file that is neither a project nor a picture in a binary format.
pub(super) fn other(bytes: &[u8], path: &Path) -> Result<Input, Error> {
    let at = |flaw: Flaw| flaw.at(path);
    let (text, valid) = disk::lossy_text(bytes);
    let check_text = || if valid { Ok(()) } else { disk::text(bytes).map(drop).map_err(|flaw| at(flaw.into())) };
    let foreign = match packets(&text).map_err(at)? {
        _ if is_light(&text, path) => check_text().map(|()| light(&text, path)),
        _ if bytes.starts_with(MAGIC) => badge::from_upload(bytes, path).map_err(at),
        Some(packets) if packets[0].starts_with(MAGIC) => badge::from_upload(&packets.concat(), path).map_err(at),
        Some(packets) if packets[0].starts_with(&[0xFF]) => activelook::from_commands(&packets).map_err(at),
        _ if text.trim_start().starts_with('{') || (has_extension(path, "json") && text.contains('{')) => {
            check_text().and_then(|()| json(&text, path))
        }
        _ if badge::resembles_toml(&text) => check_text().and_then(|()| badge::from_toml(&text, path)),
        _ => return written_picture(&text, &disk::stem(path)).map(Input::Picture).map_err(at),
    };
    foreign.map(Input::Foreign)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// By its name, or else by being a sound program.
fn is_light(text: &str, path: &Path) -> bool {
    has_extension(path, "light") || (text.len() < 65_536 && jacdac::language::parse(text, "", None).notes.is_empty())
}

fn light(text: &str, path: &Path) -> super::Foreign {
    let programs = vec![jacdac::Program::Written(jacdac::Written::new(&disk::stem(path), text))];
    let setup = Setup::Jacdac(jacdac::Setup { programs, guessed: true, ..Default::default() });
    super::Foreign { project: Project::of(setup, Default::default()), notes: Vec::new() }
}

pub(super) fn written_picture(text: &str, name: &str) -> Result<Picture, Flaw> {
    let picture = if xbm::resembles(text) { xbm::parse(text) } else { Err(Flaw::Foreign) };
    Ok(Picture { drawing: Drawing::still(name, Depth::Full, picture?), notes: Vec::new() })
}

/// The lines of a file that starts with one in hex.
fn packets(text: &str) -> Result<Option<Vec<Vec<u8>>>, Flaw> {
    let mut lines = text.lines().zip(1..).map(|(line, number)| (line.split_whitespace().collect::<String>(), number));
    let mut lines = lines.by_ref().filter(|(line, _)| !line.is_empty() && !line.starts_with('#')).peekable();
    if lines.peek().and_then(|(line, _)| link::unhex(line)).is_none_or(|first| first.len() < MAGIC.len()) {
        return Ok(None);
    }
    let packet = |(line, number): (String, usize)| {
        link::unhex(&line).ok_or(Flaw::Damaged { format: "hex", cause: format!("line {number} is not in hex") })
    };
    lines.map(packet).collect::<Result<_, _>>().map(Some)
}

fn json(text: &str, path: &Path) -> Result<super::Foreign, Error> {
    let flaw = |error: serde_json::Error| Flaw::Item { item: "JSON".to_owned(), what: error.to_string() }.at(path);
    let keys: std::collections::BTreeMap<String, serde::de::IgnoredAny> = serde_json::from_str(text).map_err(flaw)?;
    if keys.contains_key("message") {
        return serde_json::from_str::<badge::Config>(text).map_err(flaw)?.into_foreign(path);
    } else if activelook::Config::KEYS.iter().any(|key| keys.contains_key(*key)) {
        return serde_json::from_str::<activelook::Config>(text).map_err(flaw)?.into_foreign(path);
    }
    Err(Flaw::Foreign.at(path))
}
