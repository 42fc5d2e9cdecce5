//! Animations that come as a file a frame.

use std::path::{Path, PathBuf};

use super::picture::{self, EXTENSIONS, Raster};
use super::room::{Room, check_length, check_room};
use super::{Error, Flaw, Picture, Source, picture_within, read_picture};
use crate::art::{Bitmap, Depth, Drawing, Size};
use crate::disk;

/// As large as any screen.
const VECTOR_FRAME: Size = Size::new(304, 256);

/// A name cut at its last number, which sorts 2 before 10.
pub(super) fn numbered(name: &str) -> (String, Option<u128>, String) {
    let is_digit = |character: char| character.is_ascii_digit();
    let through_number = name.trim_end_matches(|character| !is_digit(character));
    let before = through_number.trim_end_matches(is_digit);
    (before.to_owned(), through_number[before.len()..].parse().ok(), name[through_number.len()..].to_owned())
}

/// One animation of the pictures in the order of their numbers, on a canvas that holds each of them.
fn join(mut pictures: Vec<Picture>, name: &str) -> Result<Picture, Flaw> {
    pictures.sort_by_cached_key(|picture| numbered(&picture.drawing.name));
    // Frames keep their margins, or what moves would stand still.
    for picture in &mut pictures {
        if let Source::Vector(vector) = &picture.source {
            picture.drawing = Drawing::still("", Depth::Full, vector.whole(vector.page().fitted_in(VECTOR_FRAME)));
        }
    }
    let sizes = pictures.iter().map(|picture| picture.drawing.size);
    let size = sizes.reduce(|a, b| Size::new(a.width.max(b.width), a.height.max(b.height))).ok_or(Flaw::NoPictures)?;
    let count = pictures.iter().map(|picture| picture.drawing.frames.len()).sum();
    check_length(size, count)?;
    let mut notes = Vec::from_iter(pictures.iter().flat_map(|picture| picture.notes.clone()));
    notes.dedup();
    if pictures.iter().any(Picture::is_left) {
        let files = |picture: Picture| match picture.source {
            Source::Left(files) => Ok(files),
            Source::Held(Some(file)) => Ok(vec![file]),
            _ => Err(Flaw::Huge),
        };
        let files = pictures.into_iter().map(files).collect::<Result<Vec<_>, _>>()?;
        return Ok(picture::left(name, size, count, files.concat()).noting(notes));
    }
    check_room(size, count, 1)?;
    let frames = pictures.iter().flat_map(|picture| picture.drawing.pictures());
    let drawing = Drawing::animated(name, Depth::Full, frames.map(|(frame, duration)| (frame.centred(size), duration)));
    Ok(Picture::from(drawing.ok_or(Flaw::NoPictures)?).noting(notes))
}

/// Reads the files of a picture that was left in them. Each frame comes on a canvas of `size`.
pub(super) fn play(files: &[PathBuf], size: Size, each: picture::Each) -> Result<(), Flaw> {
    let mut centred = |frame: &Bitmap, duration| {
        if frame.size() == size { each(frame, duration) } else { each(&frame.centred(size), duration) }
    };
    let part = |error: Error| Flaw::Part(Box::new(error));
    for path in files {
        let played = match Raster::open(&disk::read(path).map_err(|error| part(error.into()))?) {
            Err(Flaw::Foreign) => {
                read_picture(path).map_err(part)?.drawing.pictures().try_for_each(|(frame, time)| centred(&frame, time))
            }
            raster => raster.and_then(|raster| raster.play(&mut centred)),
        };
        played.map_err(|flaw| {
            if files.len() > 1 && matches!(flaw, Flaw::Damaged { .. }) { part(flaw.at(path)) } else { flaw }
        })?;
    }
    Ok(())
}

/// Makes one animation of each set of stills of one size whose names differ only in a number.
pub fn join_numbered(pictures: Vec<Picture>) -> Result<Vec<Picture>, Flaw> {
    let family = |Picture { drawing, source, .. }: &Picture| {
        let size = if let Source::Vector(vector) = source { vector.page() } else { drawing.size };
        let (before, number, after) = numbered(&drawing.name);
        number.filter(|_| !drawing.is_animated()).map(|_| (before, after, size))
    };
    let mut groups: Vec<Vec<Picture>> = Vec::new();
    for picture in pictures {
        match groups.iter_mut().find(|group| family(&picture).is_some() && family(&group[0]) == family(&picture)) {
            Some(group) => group.push(picture),
            None => groups.push(vec![picture]),
        }
    }
    let joined = |group: Vec<Picture>| {
        let (before, _, after) = numbered(&group[0].drawing.name);
        let name = format!("{before}{after}");
        let name =
            Some(name.trim_matches(|character: char| !character.is_alphanumeric())).filter(|name| !name.is_empty());
        <[_; 1]>::try_from(group).map(|[only]| only).or_else(|group| join(group, name.unwrap_or("Animation")))
    };
    groups.into_iter().map(joined).collect()
}

pub(super) fn read_folder(folder: &Path, room: &mut Room) -> Result<Picture, Error> {
    let entries = folder.read_dir().map_err(|source| disk::Error::Read { path: folder.to_owned(), source })?;
    // Other files lie about in such folders, so here the extension chooses. A leading dot marks macOS's shadows.
    let wanted = |path: &Path| {
        let known = path
            .extension()
            .is_some_and(|extension| EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)));
        known && path.is_file() && !disk::stem(path).starts_with('.')
    };
    let paths = Vec::from_iter(entries.flatten().map(|entry| entry.path()).filter(|path| wanted(path)));
    check_length(Size::new(1, 1), paths.len()).map_err(|flaw| flaw.at(folder))?;
    let pictures = paths.iter().map(|path| picture_within(path, room)).collect::<Result<_, _>>()?;
    join(pictures, &disk::stem(&disk::absolute(folder))).map_err(|flaw| flaw.at(folder))
}
