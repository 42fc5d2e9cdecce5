//! Other programs' files, in and out.

mod activelook;
mod aseprite;
pub mod badge;
mod device;
pub mod fonts;
pub mod import;
mod jacdac;
pub mod l8;
pub mod output;
pub mod palette;
mod picture;
mod piskel;
mod recognise;
mod room;
mod sequence;
mod sheet;
pub mod svg;
pub mod table;
mod xbm;

use std::path::{Path, PathBuf};

pub use sequence::join_numbered;

use self::device::Formats;
use self::room::Room;
use crate::art::font::Font;
use crate::art::{Bitmap, Drawing, Size, TooLarge};
use crate::disk;
use crate::project::{Project, file};

/// The devices that have files of their own, in the order in which they are asked.
const DEVICES: &[Formats] = &[
    // One that goes by a file's name stands before those that go by its content.
    jacdac::FORMATS,
    badge::FORMATS,
    activelook::FORMATS,
];

/// Of all that can be imported.
pub fn extensions() -> Vec<&'static str> {
    let mut all = [picture::EXTENSIONS, &["piskel", "json", "h"]].concat();
    for extension in DEVICES.iter().flat_map(|device| device.extensions) {
        if !all.contains(extension) {
            all.push(extension);
        }
    }
    all
}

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
    #[error(
        "this is neither a project nor a picture: Lightloom reads PNG, GIF, JPEG, BMP, WebP, ICO, TIFF, SVG, XBM, Piskel and Aseprite files, and those of the devices' own tools"
    )]
    Foreign,
    #[error("this is a project, where a picture was expected: open it instead")]
    IsProject,
    #[error("this {format} file is damaged or cut short ({cause}): get a new copy, or save it again")]
    Damaged { format: &'static str, cause: String },
    #[error("this kind of {format} file cannot be read ({cause}): save it as a plain PNG or GIF")]
    Unsupported { format: &'static str, cause: String },
    #[error("this picture is too large to read, at more than {} million pixels at once, {} million in all, or {} frames: scale it down or shorten it",
        room::MAX_PIXELS / 1_000_000, room::MAX_STREAMED / 1_000_000, Drawing::MAX_FRAMES)]
    Huge,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("there are no pictures in this folder")]
    NoPictures,
    #[error("a sheet of {sheet} pixels holds no frame of {cell}")]
    NoCells { sheet: Size, cell: Size },
    #[error("line {line} is not a colour: {text:?}")]
    NotColour { line: usize, text: String },
    #[error("{item}: {what}")]
    Item { item: String, what: String },
    #[error(transparent)]
    NotText(#[from] disk::NotText),
    #[error("this is not a font: Lightloom reads TTF, OTF, WOFF, BDF, PCF and OTB files")]
    NotFont,
    #[error("this font gives no glyphs: it has no outlines, bitmaps or pictures that can be read for its characters")]
    NoGlyphs,
    #[error("this font has none of the characters that are wanted: name some that it has, such as {0}")]
    NoneOfThem(String),
    #[error("no one face is called {wanted:?}: this file has {known}")]
    NoSuchFace { wanted: String, known: String },
    #[error("this font has one weight only: leave the weight out, or choose its bold file")]
    OneWeight,
    #[error("this font's weight is {} to {}", .0.start(), .0.end())]
    NoSuchWeight(std::ops::RangeInclusive<u16>),
    #[error("nothing in this picture stands out from its ground")]
    NoShape,
    #[error("there is no such file or installed font: `{lister}` lists them")]
    NoSuchFont { lister: &'static str },
    #[error(
        "this is not a CSV, .xlsx or .ods file of at most 32 MB and with no password: in the spreadsheet, save it as one"
    )]
    NotTable,
    #[error("there is no column called {name:?}: the columns are {known}")]
    NoColumn { name: String, known: String },
    #[error("the template names no column: put one of {0} in braces")]
    NoPlaceholder(String),
    #[error("the template has a brace without its partner: write it twice to show it")]
    LoneBrace,
    #[error("there is nobody below the header")]
    NoRows,
    #[error("this file names {0}, which is not there")]
    Dangling(String),
    #[error("there are no colours in this palette")]
    NoColours,
    #[error("the picture cannot be written: {0}")]
    Unwritable(String),
    #[error("it was not finished")]
    Cancelled,
    #[error("the crop lies outside the picture, which is {0} pixels")]
    Outside(Size),
    /// On reading one of an animation's files again.
    #[error("{0}")]
    Part(Box<Error>),
}

impl Flaw {
    pub fn at(self, path: &Path) -> Error {
        Error::File { path: path.to_owned(), cause: self }
    }
}

/// A picture at its own size and in full colour, before it is fitted to a device.
#[derive(Debug, Clone)]
pub struct Picture {
    /// Only a stand-in of the right size, if the source is left.
    pub drawing: Drawing,
    /// What could not be kept as it was.
    pub notes: Vec<String>,
    source: Source,
}

#[derive(Debug, Clone)]
enum Source {
    /// With its file, if it is just that and can be read again.
    Held(Option<PathBuf>),
    /// Too large to hold. Its files are read frame by frame when it is fitted to a device.
    Left(Vec<PathBuf>),
    /// It is drawn again when it is fitted.
    Vector(svg::Vector),
}

impl From<Drawing> for Picture {
    fn from(drawing: Drawing) -> Self {
        Self { drawing, notes: Vec::new(), source: Source::Held(None) }
    }
}

impl Picture {
    fn noting(self, notes: impl IntoIterator<Item = String>) -> Self {
        Self { notes: self.notes.into_iter().chain(notes).collect(), ..self }
    }

    const fn is_left(&self) -> bool {
        matches!(self.source, Source::Left(_))
    }
}

#[derive(Debug, Clone)]
pub enum Input {
    Project(Project),
    Picture(Picture),
    Foreign(Foreign),
}

/// What another program's file holds for a device.
#[derive(Debug, Clone)]
pub struct Foreign {
    pub project: Project,
    /// What could not be kept as it was.
    pub notes: Vec<String>,
}

/// Whether a file is meant to be a project, going by its start.
pub fn is_project(path: &Path) -> bool {
    disk::head(path).is_some_and(|head| file::resembles(&head))
}

/// A file that another names: beside that one or in a folder above it, with either kind of slash and in any case.
fn beside(naming: &Path, named: &Path) -> Result<PathBuf, Flaw> {
    let (naming, text) = (disk::absolute(naming), named.to_string_lossy().replace('\\', "/"));
    let step = |folder: PathBuf, name: &str| {
        let in_any_case = || {
            std::fs::read_dir(&folder)
                .ok()?
                .flatten()
                .find(|entry| entry.file_name().eq_ignore_ascii_case(name))
                .map(|entry| entry.path())
        };
        Some(folder.join(name)).filter(|exact| exact.exists()).or_else(in_any_case)
    };
    let from = |folder: &Path| text.split('/').filter(|name| !name.is_empty()).try_fold(folder.to_owned(), step);
    let own = || Some(PathBuf::from(&text)).filter(|path| path.exists());
    let found =
        if Path::new(&text).is_absolute() { own() } else { naming.ancestors().skip(1).find_map(from).or_else(own) };
    found.ok_or(Flaw::Dangling(text))
}

/// Reads a file, whose kind is told by its content, or a folder of pictures as their animation.
pub fn read(path: &Path) -> Result<Input, Error> {
    read_with(path, &fonts::Request::default())
}

/// As [`read`], with what is asked of a file that turns out to be a font.
pub fn read_with(path: &Path, request: &fonts::Request) -> Result<Input, Error> {
    read_within(path, request, &mut Room::usual())
}

fn read_within(path: &Path, request: &fonts::Request, room: &mut Room) -> Result<Input, Error> {
    if path.is_dir() {
        return sequence::read_folder(path, room).map(Input::Picture);
    }
    let bytes = disk::read(path)?;
    match picture::decode(&bytes, path, room) {
        Err(Flaw::Foreign) if file::resembles(&bytes) => Ok(Input::Project(
            file::parse(&bytes).map_err(|cause| file::Error::Unreadable { path: path.to_owned(), cause })?,
        )),
        Err(Flaw::Foreign) if fonts::is_font(&bytes) => {
            let source = fonts::Source::parse(bytes, path, Default::default()).map_err(|flaw| flaw.at(path))?;
            let from_font = DEVICES.iter().find_map(|device| device.from_font).ok_or_else(|| Flaw::Foreign.at(path))?;
            from_font(&source.as_asked(request)?, request).map(Input::Foreign).map_err(|flaw| flaw.at(path))
        }
        Err(Flaw::Foreign) => recognise::other(&bytes, path, DEVICES),
        picture => picture.map(Input::Picture).map_err(|flaw| flaw.at(path)),
    }
}

/// With all its frames at hand.
pub fn read_picture(path: &Path) -> Result<Picture, Error> {
    let picture = picture_within(path, &mut Room::most())?;
    if picture.is_left() { Err(Flaw::Huge.at(path)) } else { Ok(picture) }
}

fn picture_within(path: &Path, room: &mut Room) -> Result<Picture, Error> {
    if path.is_dir() {
        return sequence::read_folder(path, room);
    }
    let bytes = disk::read(path)?;
    let picture = match picture::decode(&bytes, path, room) {
        Err(Flaw::Foreign) if file::resembles(&bytes) => Err(Flaw::IsProject),
        Err(Flaw::Foreign) => return recognise::written_picture(&device::File::new(&bytes, path)?),
        picture => picture,
    };
    picture.map_err(|flaw| flaw.at(path))
}

/// A picture's first frame, or an SVG, as a glyph of a font. With it, what had to be left out.
pub fn read_glyph(path: &Path, font: &Font) -> Result<(Bitmap, Vec<String>), Error> {
    /// A drawing is reduced from so many times its size, so that its details can be told from its shape.
    const FINER: u32 = 4;
    let bytes = disk::read(path)?;
    let (picture, notes) = if svg::resembles(&bytes) {
        let (vector, notes) = svg::Vector::parse(&bytes).map_err(|flaw| flaw.at(path))?;
        let room = Size::new(Font::MAX_SIDE, font.picture_rows()).scaled(FINER.into());
        (vector.trimmed(vector.shape(room)), notes)
    } else {
        let Picture { drawing, mut notes, .. } = read_picture(path)?;
        notes.extend(drawing.is_animated().then(|| "only its first frame is taken".to_owned()));
        (drawing.flatten(0), notes)
    };
    Ok((font.glyph_from(&picture).ok_or_else(|| Flaw::NoShape.at(path))?, notes))
}

/// Of what [`read_glyph`] reads.
pub fn glyph_extensions() -> Vec<&'static str> {
    picture::EXTENSIONS.to_vec()
}

/// Files to be imported: the pictures, and what is not, by its file.
pub type Imported = (Vec<Picture>, Vec<(PathBuf, Foreign)>);

/// With `join`, stills of one size whose names differ only in a number become one animation.
pub fn read_all(paths: &[PathBuf], join: bool, request: &fonts::Request) -> Result<Imported, Error> {
    let (mut pictures, mut others) = (Vec::new(), Vec::new());
    let mut room = Room::usual();
    for path in paths {
        match read_within(path, request, &mut room)? {
            Input::Picture(picture) => pictures.push(picture),
            Input::Foreign(foreign) => others.push((path.clone(), foreign)),
            Input::Project(_) => return Err(Flaw::IsProject.at(path)),
        }
    }
    let joined = if join { sequence::join_numbered(pictures) } else { Ok(pictures) };
    Ok((joined.map_err(|flaw| flaw.at(paths.first().map_or(Path::new(""), PathBuf::as_path)))?, others))
}
