//! One step of undo, kept as small as the change that it takes back.

use std::collections::HashSet;

use super::Project;
use crate::art::font::FontId;
use crate::art::{Cel, Drawing, DrawingId, Picture, Point, Rect, Rgba, Size, Spot};

/// Where a change is to be seen.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    /// With the cels that changed, if that can be told.
    Drawing(DrawingId, Vec<Spot>),
    /// One that was not there before.
    NewDrawing(DrawingId),
    /// With the first glyph that changed.
    Font(FontId, Option<char>),
    Device(usize),
}

impl Place {
    pub(super) fn of_change(before: &Project, after: &Project) -> Option<Self> {
        let (old, new) = (&before.art, &after.art);
        if let Some(added) = new.drawings.iter().find(|drawing| old.owner(drawing.id).is_none()) {
            return Some(Self::NewDrawing(added.id));
        } else if old.drawings.len() > new.drawings.len() {
            return None;
        }
        let drawing = new.drawings.iter().zip(&old.drawings).find(|(new, old)| new != old);
        let device = (0..after.devices.len()).find(|&index| before.devices.get(index) != after.devices.get(index));
        let font = new.fonts.iter().find(|font| old.font(font.id) != Some(font)).map(|font| {
            let earlier = old
                .font(font.id)
                .filter(|old| old.origin == font.origin && old.line() == font.line())
                .map(|font| &font.glyphs);
            let slots = font.glyphs.keys().chain(earlier.into_iter().flat_map(|glyphs| glyphs.keys()));
            Self::Font(
                font.id,
                slots.copied().find(|slot| earlier.is_some_and(|glyphs| glyphs.get(slot) != font.glyphs.get(slot))),
            )
        });
        match drawing {
            // A text layer changes with its font.
            Some((new, old)) if font.is_none() || new.layers != old.layers => {
                Some(Self::Drawing(new.id, changed_spots(old, new)))
            }
            _ => device.map(Self::Device).or(font),
        }
    }
}

fn changed_spots(old: &Drawing, new: &Drawing) -> Vec<Spot> {
    let (frames, layers) = (0..new.frames.len(), 0..new.layers.len());
    if old.layers != new.layers {
        let layer =
            layers.clone().find(|&layer| old.layers.get(layer) != new.layers.get(layer)).unwrap_or(layers.end - 1);
        return frames.map(|frame| Spot { frame, layer }).collect();
    }
    let differs = |frame: usize, layer: usize| {
        let look =
            |drawing: &Drawing| drawing.frames.get(frame).map(|frame| (frame.duration, frame.cels[layer].clone()));
        look(old) != look(new)
    };
    if old.frames.len() != new.frames.len() {
        let looks = |cel: &Cel| cel.picture.clone();
        let is_same = |frame: usize| {
            old.frames
                .get(frame)
                .is_some_and(|it| it.cels.iter().map(looks).eq(new.frames[frame].cels.iter().map(looks)))
        };
        let frame = frames.clone().find(|&frame| !is_same(frame)).unwrap_or(frames.end - 1);
        return layers.map(|layer| Spot { frame, layer }).collect();
    }
    frames
        .flat_map(|frame| layers.clone().map(move |layer| Spot { frame, layer }))
        .filter(|spot| differs(spot.frame, spot.layer))
        .collect()
}

/// Pixels in a row of a picture, all of one colour.
#[derive(Debug, Clone)]
pub(super) struct Run {
    at: Point,
    length: u32,
    colour: Rgba,
}

impl Run {
    fn area(&self) -> Rect {
        Rect::new(self.at, Size::new(self.length, 1))
    }
}

/// What turns one state of a project into another.
#[derive(Debug, Clone)]
pub(super) enum Patch {
    /// The usual case: a stroke, on one picture or several.
    Pixels { drawing: DrawingId, cels: Vec<(Spot, Vec<Run>)> },
    /// The other state itself, which shares all that did not change.
    Whole { project: Project, bytes: usize },
}

impl Patch {
    /// The way from `now` to `other`.
    pub(super) fn between(now: &Project, other: Project) -> Self {
        let mut known: HashSet<usize> = cels(now).map(|cel| cel.picture.pixels().identity()).collect();
        let stroke = stroke(now, &other, &known);
        let weigh = |cel: &Cel| {
            let pixels = cel.picture.pixels();
            size_of::<Cel>() + if known.insert(pixels.identity()) { size_of_val(pixels.pixels()) } else { 0 }
        };
        let bytes = cels(&other).map(weigh).sum();
        stroke.filter(|stroke| stroke.bytes() <= bytes).unwrap_or(Self::Whole { project: other, bytes })
    }

    /// About how much memory this keeps alive.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Pixels { cels, .. } => cels.iter().map(|(_, runs)| size_of_val(runs.as_slice())).sum(),
            Self::Whole { bytes, .. } => *bytes,
        }
    }

    /// Changes the project, and gives the way back and the place that changed.
    pub(super) fn apply(self, project: &mut Project) -> (Self, Option<Place>) {
        let before = project.clone();
        match self {
            Self::Pixels { drawing, cels } => {
                if let Some(drawing) = project.art.drawing_mut(drawing) {
                    for (spot, runs) in cels {
                        drawing.set_picture(spot, repainted(&drawing.cel(spot).picture, &runs));
                    }
                }
                project.art.refresh();
            }
            Self::Whole { project: other, .. } => *project = other,
        }
        let place = Place::of_change(&before, project);
        (Self::between(project, before), place)
    }
}

fn cels(project: &Project) -> impl Iterator<Item = &Cel> {
    project.art.drawings.iter().flat_map(Drawing::cels)
}

fn repainted(picture: &Picture, runs: &[Run]) -> Picture {
    let Some(changed) = runs.iter().map(Run::area).reduce(Rect::union) else { return picture.clone() };
    let area = if picture.is_empty() { changed } else { picture.bounds().union(changed) };
    let mut pixels = picture.view(area);
    runs.iter().for_each(|run| run.area().points().for_each(|point| pixels.set(point - area.at, run.colour)));
    Picture::new(pixels, area.at)
}

/// If the projects differ in the pixels of one drawing and nothing else: the patch to `other`'s pixels there.
/// `known` has the identities of the pixels that `now` holds, which cost nothing to keep.
fn stroke(now: &Project, other: &Project, known: &HashSet<usize>) -> Option<Patch> {
    let (mine, theirs) = now.art.drawings.iter().zip(&other.art.drawings).find(|(mine, theirs)| mine != theirs)?;
    if (&mine.layers, mine.frames.len()) != (&theirs.layers, theirs.frames.len()) {
        return None;
    }
    let spots = mine.distinct(&changed_spots(mine, theirs));
    let is_shared = |picture: &Picture| !picture.is_empty() && known.contains(&picture.pixels().identity());
    if spots.len() > 1 && spots.iter().any(|&spot| is_shared(&theirs.cel(spot).picture)) {
        return None;
    }
    let mut patched = now.clone();
    let drawing = patched.art.drawing_mut(mine.id)?;
    spots.iter().for_each(|&spot| drawing.set_picture(spot, theirs.cel(spot).picture.clone()));
    if patched != *other {
        return None;
    }
    let cels = spots.into_iter().map(|spot| Some((spot, runs(&mine.cel(spot).picture, &theirs.cel(spot).picture)?)));
    Some(Patch::Pixels { drawing: mine.id, cels: cels.collect::<Option<_>>()? })
}

/// Nothing if the two lie too far apart.
fn runs(from: &Picture, to: &Picture) -> Option<Vec<Run>> {
    let area = [from, to].into_iter().filter(|it| !it.is_empty()).map(Picture::bounds).reduce(Rect::union)?;
    Picture::check_bounds(area).ok()?;
    let (from, to, mut runs) = (from.view(area), to.view(area), Vec::<Run>::new());
    for ((old, new), y) in from.rows().zip(to.rows()).zip(area.at.y..).filter(|((old, new), _)| old != new) {
        for ((_, &colour), x) in old.iter().zip(new).zip(area.at.x..).filter(|((old, new), _)| old != new) {
            match runs.last_mut() {
                Some(run) if run.area().last() == Point::new(x - 1, y) && run.colour == colour => run.length += 1,
                _ => runs.push(Run { at: Point::new(x, y), length: 1, colour }),
            }
        }
    }
    runs.shrink_to_fit();
    Some(runs)
}
