//! One step of undo, kept as small as the change that it takes back.

use std::collections::HashSet;

use super::Project;
use crate::art::{Bitmap, Cel, DrawingId, Rgba};

/// Where a change is to be seen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub drawing: DrawingId,
    /// Known if only this cel changed.
    pub cel: Option<Cel>,
}

/// Pixels in a row, all of one colour.
#[derive(Debug, Clone)]
pub(super) struct Run {
    start: u32,
    length: u32,
    colour: Rgba,
}

/// What turns one state of a project into another.
#[derive(Debug, Clone)]
pub(super) enum Patch {
    /// The usual case: a stroke.
    Pixels { drawing: DrawingId, cel: Cel, runs: Vec<Run> },
    /// The other state itself, which shares all that did not change.
    Whole { project: Project, bytes: usize },
}

impl Patch {
    /// The way from `now` to `other`.
    pub(super) fn between(now: &Project, other: Project) -> Self {
        if let Some((drawing, cel, runs)) = lone_cel(now, &other) {
            return Self::Pixels { drawing, cel, runs };
        }
        let mut known: HashSet<usize> = cels(now).map(Bitmap::identity).collect();
        let bytes = cels(&other)
            .map(|cel| size_of::<Bitmap>() + if known.insert(cel.identity()) { size_of_val(cel.pixels()) } else { 0 })
            .sum();
        Self::Whole { project: other, bytes }
    }

    /// About how much memory this keeps alive.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Pixels { runs, .. } => size_of_val(runs.as_slice()),
            Self::Whole { bytes, .. } => *bytes,
        }
    }

    /// Changes the project, and gives the way back and the place that changed.
    pub(super) fn apply(self, project: &mut Project) -> (Self, Option<Place>) {
        let before = project.clone();
        let place = match self {
            Self::Pixels { drawing, cel, runs } => {
                if let Some(pixels) = project.art.drawing_mut(drawing).map(|drawing| drawing.cel_mut(cel).pixels_mut())
                {
                    runs.iter().for_each(|run| pixels[run.start as usize..][..run.length as usize].fill(run.colour));
                }
                Some(Place { drawing, cel: Some(cel) })
            }
            Self::Whole { project: other, .. } => {
                *project = other;
                let changed =
                    project.art.drawings.iter().find(|drawing| before.art.drawing(drawing.id) != Some(drawing));
                changed.map(|drawing| Place { drawing: drawing.id, cel: None })
            }
        };
        (Self::between(project, before), place)
    }
}

fn cels(project: &Project) -> impl Iterator<Item = &Bitmap> {
    project.art.drawings.iter().flat_map(|drawing| drawing.cels())
}

/// If the projects differ in the pixels of one cel and nothing else: that cel, and `other`'s pixels there.
fn lone_cel(now: &Project, other: &Project) -> Option<(DrawingId, Cel, Vec<Run>)> {
    let (mine, theirs) = now.art.drawings.iter().zip(&other.art.drawings).find(|(mine, theirs)| mine != theirs)?;
    if (mine.size, mine.layers.len(), mine.frames.len()) != (theirs.size, theirs.layers.len(), theirs.frames.len()) {
        return None;
    }
    let index = mine.cels().zip(theirs.cels()).position(|(a, b)| a != b)?;
    let cel = Cel { frame: index / mine.layers.len(), layer: index % mine.layers.len() };
    let mut patched = now.clone();
    *patched.art.drawing_mut(mine.id)?.cel_mut(cel) = theirs.cel(cel).clone();
    if patched != *other {
        return None;
    }
    let mut runs: Vec<Run> = Vec::new();
    for ((_, &colour), at) in
        mine.cel(cel).pixels().iter().zip(theirs.cel(cel).pixels()).zip(0..).filter(|((a, b), _)| a != b)
    {
        match runs.last_mut() {
            Some(run) if run.start + run.length == at && run.colour == colour => run.length += 1,
            _ => runs.push(Run { start: at, length: 1, colour }),
        }
    }
    runs.shrink_to_fit();
    Some((mine.id, cel, runs))
}
