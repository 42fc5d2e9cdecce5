//! Animations that come as a file a frame.

use std::path::Path;

use super::picture::EXTENSIONS;
use super::room::{MAX_PIXELS, check_room};
use super::{Error, Flaw, Picture, read_picture};
use crate::art::{Drawing, Size};
use crate::disk;

/// A name cut at its last number, which sorts 2 before 10.
fn numbered(name: &str) -> (String, Option<u128>, String) {
    let is_digit = |character: char| character.is_ascii_digit();
    let through_number = name.trim_end_matches(|character| !is_digit(character));
    let before = through_number.trim_end_matches(is_digit);
    (before.to_owned(), through_number[before.len()..].parse().ok(), name[through_number.len()..].to_owned())
}

/// One animation of the pictures in the order of their numbers, on a canvas that holds each of them.
fn join(mut pictures: Vec<Picture>, name: &str) -> Option<Picture> {
    pictures.sort_by_cached_key(|picture| numbered(&picture.drawing.name));
    let sizes = pictures.iter().map(|picture| picture.drawing.size);
    let size = sizes.reduce(|a, b| Size::new(a.width.max(b.width), a.height.max(b.height)))?;
    check_room(size, pictures.iter().map(|picture| picture.drawing.frames.len()).sum(), 1).ok()?;
    let frames = pictures
        .iter()
        .flat_map(|picture| picture.drawing.pictures())
        .map(|(frame, duration)| (frame.centred(size), duration));
    let drawing = Drawing::animated(name, pictures[0].drawing.depth, frames)?;
    Some(Picture { drawing, notes: pictures.into_iter().flat_map(|picture| picture.notes).collect() })
}

/// Makes one animation of each set of stills of one size whose names differ only in a number.
pub fn join_numbered(pictures: Vec<Picture>) -> Vec<Picture> {
    let family = |Picture { drawing, .. }: &Picture| {
        let (before, number, after) = numbered(&drawing.name);
        number.filter(|_| !drawing.is_animated()).map(|_| (before, after, drawing.size))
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
        let animation = (group.len() > 1).then(|| join(group.clone(), name.unwrap_or("Animation"))).flatten();
        animation.map_or(group, |animation| vec![animation])
    };
    groups.into_iter().flat_map(joined).collect()
}

pub(super) fn read_folder(folder: &Path) -> Result<Picture, Error> {
    let entries = folder.read_dir().map_err(|source| disk::Error::Read { path: folder.to_owned(), source })?;
    // Other files lie about in such folders, so here the extension chooses. A leading dot marks macOS's shadows.
    let wanted = |path: &Path| {
        let known = path
            .extension()
            .is_some_and(|extension| EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)));
        known && path.is_file() && !disk::stem(path).starts_with('.')
    };
    let (mut pictures, mut pixels) = (Vec::new(), 0);
    for path in entries.flatten().map(|entry| entry.path()).filter(|path| wanted(path)) {
        let picture = read_picture(&path)?;
        pixels += picture.drawing.size.area() * picture.drawing.cels().count();
        if pixels > MAX_PIXELS {
            return Err(Flaw::Huge.at(folder));
        }
        pictures.push(picture);
    }
    let flaw = if pictures.is_empty() { Flaw::NoPictures } else { Flaw::Huge };
    join(pictures, &disk::stem(&disk::absolute(folder))).ok_or_else(|| flaw.at(folder))
}
