//! Telling by its content which other program a file is from.

use std::path::Path;

use super::device::{File, Formats, Keys};
use super::{Error, Flaw, Input, Picture, xbm};
use crate::art::{Depth, Drawing};
use crate::disk;

/// A file that is neither a project nor a picture in a binary format.
pub(super) fn other(bytes: &[u8], path: &Path, devices: &[Formats]) -> Result<Input, Error> {
    let file = File::new(bytes, path)?;
    if let Some(foreign) = devices.iter().find_map(|device| (device.read)(&file)) {
        return foreign.map(Input::Foreign);
    }
    if file.resembles_json() {
        // Broken JSON is reported as such, as nobody can tell whose it is.
        file.json::<Keys>()?;
        return Err(Flaw::Foreign.at(path));
    }
    written_picture(&file.text, &disk::stem(path)).map(Input::Picture).map_err(|flaw| flaw.at(path))
}

pub(super) fn written_picture(text: &str, name: &str) -> Result<Picture, Flaw> {
    let picture = if xbm::resembles(text) { xbm::parse(text) } else { Err(Flaw::Foreign) };
    Ok(Picture { drawing: Drawing::still(name, Depth::Full, picture?), notes: Vec::new() })
}
