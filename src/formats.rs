//! Other programs' files, in and out.

mod aseprite;
pub mod import;
pub mod output;
pub mod palette;
mod picture;
mod sequence;

use std::path::{Path, PathBuf};

pub use picture::EXTENSIONS as PICTURE_EXTENSIONS;
pub use sequence::join_numbered;

use crate::art::{Drawing, Size, TooLarge};
use crate::disk;
use crate::project::{Project, file};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Disk(#[from] disk::Error),
    #[error(transparent)]
    Project(#[from] file::Error),
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: Flaw },
}

/// What is wrong with a file's content.
#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error("the file is empty")]
    Empty,
    #[error("this is neither a project nor a picture: Lightloom reads PNG, GIF, JPEG, BMP, WebP and Aseprite files")]
    Foreign,
    #[error("this is a project, where a picture was expected: open it instead")]
    IsProject,
    #[error("this {format} file is damaged or cut short ({cause}): get a new copy, or save it again")]
    Damaged { format: &'static str, cause: String },
    #[error("this kind of {format} file cannot be read ({cause}): save it as a plain PNG or GIF")]
    Unsupported { format: &'static str, cause: String },
    #[error("this picture is too large to read, at more than {} million pixels or {} frames: scale it down or shorten it",
        picture::MAX_PIXELS / 1_000_000, Drawing::MAX_FRAMES)]
    Huge,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("there are no pictures in this folder")]
    NoPictures,
    #[error("a sheet of {sheet} pixels holds no frame of {cell}")]
    NoCells { sheet: Size, cell: Size },
    #[error("line {line} is not a colour: {text:?}")]
    NotColour { line: usize, text: String },
    #[error("there are no colours in this palette")]
    NoColours,
    #[error("the picture cannot be written: {0}")]
    Unwritable(#[from] image::ImageError),
}

impl Flaw {
    pub fn at(self, path: &Path) -> Error {
        Error::File { path: path.to_owned(), cause: self }
    }
}

/// A picture at its own size and in full colour, before it is fitted to a device.
#[derive(Debug, Clone)]
pub struct Picture {
    pub drawing: Drawing,
    /// What could not be kept as it was.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone)]
pub enum Input {
    Project(Project),
    Picture(Picture),
}

/// Reads a file, whose kind is told by its content, or a folder of pictures as their animation.
pub fn read(path: &Path) -> Result<Input, Error> {
    if path.is_dir() {
        return sequence::read_folder(path).map(Input::Picture);
    }
    let bytes = disk::read(path)?;
    match picture::decode(&bytes, &disk::stem(path)) {
        Err(Flaw::Foreign) if file::resembles(&bytes) => Ok(Input::Project(
            file::parse(&bytes).map_err(|cause| file::Error::Unreadable { path: path.to_owned(), cause })?,
        )),
        picture => picture.map(Input::Picture).map_err(|flaw| flaw.at(path)),
    }
}

pub fn read_picture(path: &Path) -> Result<Picture, Error> {
    match read(path)? {
        Input::Picture(picture) => Ok(picture),
        Input::Project(_) => Err(Flaw::IsProject.at(path)),
    }
}

/// Reads pictures. With `join`, stills of one size whose names differ only in a number become one animation.
pub fn read_pictures(paths: &[PathBuf], join: bool) -> Result<Vec<Picture>, Error> {
    let pictures = paths.iter().map(|path| read_picture(path)).collect::<Result<Vec<_>, _>>()?;
    Ok(if join { sequence::join_numbered(pictures) } else { pictures })
}
