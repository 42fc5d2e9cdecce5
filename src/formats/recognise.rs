//! Telling by its content which other program a file is from.

use std::path::Path;

use super::device::{File, Formats, Keys};
use super::{Error, Flaw, Input, Picture, piskel, sheet, xbm};
use crate::art::{Depth, Drawing};
use crate::disk;

/// A file that is neither a project nor a picture in a binary format.
pub(super) fn other(bytes: &[u8], path: &Path, devices: &[Formats]) -> Result<Input, Error> {
    let file = File::new(bytes, path)?;
    if let Some(foreign) = devices.iter().find_map(|device| (device.read)(&file)) {
        return foreign.map(Input::Foreign);
    }
    written_picture(&file).map(Input::Picture)
}

pub(super) fn written_picture(file: &File) -> Result<Picture, Error> {
    let (path, name) = (file.path, disk::stem(file.path));
    if file.resembles_json() {
        // Broken JSON is reported as such, as nobody can tell whose it is.
        return match file.json::<Keys>()? {
            keys if keys.contains_key("piskel") => piskel::read(file.json()?, &name).map_err(|flaw| flaw.at(path)),
            keys if keys.contains_key("frames") => sheet::read(file.json()?, path),
            _ => Err(Flaw::Foreign.at(path)),
        };
    } else if !xbm::resembles(&file.text) {
        return Err(Flaw::Foreign.at(path));
    }
    let (picture, note) = xbm::parse(&file.text).map_err(|flaw| flaw.at(path))?;
    Ok(Picture::from(Drawing::still(name, Depth::Full, picture)).noting(note))
}
