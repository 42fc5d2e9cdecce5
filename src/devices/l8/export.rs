//! From an L8's setup and the art to what the device should hold and show.

use std::num::NonZeroU8;

use serde::{Deserialize, Serialize};

use super::protocol::{App, AppName, Item, MAX_ITEMS, MAX_STEPS, Matrix, Request, Shelf, Slot, Step, Steps, Tenths};
use super::{MODEL, Rule, Setup, StoredAs};
use crate::art::{Art, Drawing, DrawingId, Millis, ticks};
use crate::devices::{Report, Severity};

#[derive(Debug, thiserror::Error)]
enum Flaw {
    #[error("it has {0} steps and an L8 plays at most {MAX_STEPS}: remove frames or split it")]
    TooManySteps(usize),
    #[error("there are {count} {what} and an L8 holds at most {MAX_ITEMS}: remove some")]
    TooMany { what: &'static str, count: usize },
    #[error("there is nothing to send: draw something, add a drawing to the library, or choose one to show")]
    Empty,
    #[error("an app needs a name")]
    Nameless,
    #[error(transparent)]
    TooLong(#[from] super::protocol::NameTooLong),
    #[error("two apps have this name: remove one")]
    Twice,
    #[error("this name is part of “{0}”, so it would match that app's notifications too: put “{0}” above it")]
    Overlaps(String),
}

/// An animation by its pictures, wherever the device keeps them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Film(pub Vec<(Matrix, Tenths)>);

impl Film {
    fn of(drawing: &Drawing, report: &mut Report) -> Self {
        let tenths = ticks(drawing.durations(), Tenths::LENGTH);
        report.timed(drawing, &tenths, Tenths::LENGTH);
        let mut held: Vec<(Matrix, u32)> = drawing
            .pictures()
            .map(|(picture, _)| Matrix::of(&picture))
            .zip(tenths)
            .filter(|&(_, tenths)| tenths > 0)
            .collect();
        let steps = |held: &[(Matrix, u32)]| {
            held.iter().map(|(_, tenths)| tenths.div_ceil(u8::MAX.into()) as usize).sum::<usize>()
        };
        // Only when needed, so that an animation pulled from an L8 goes back step for step.
        if steps(&held) > MAX_STEPS {
            held = held
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| (run[0].0.clone(), run.iter().map(|(_, tenths)| tenths).sum()))
                .collect();
        }
        if steps(&held) > MAX_STEPS {
            report.refuse(&drawing.name, Flaw::TooManySteps(steps(&held)));
        }
        let split = |(matrix, tenths): (Matrix, u32)| {
            let parts =
                (0..tenths).step_by(u8::MAX.into()).map(move |done| u8::try_from(tenths - done).unwrap_or(u8::MAX));
            parts.filter_map(NonZeroU8::new).map(move |part| (matrix.clone(), Tenths(part)))
        };
        Self(held.into_iter().flat_map(split).collect())
    }

    pub fn frames(&self) -> impl Iterator<Item = &Matrix> {
        self.0.iter().map(|(matrix, _)| matrix)
    }

    /// The steps to store, given where each frame is.
    pub fn steps(&self, slot_of: impl Fn(&Matrix) -> Option<Slot>) -> Option<Steps> {
        let steps = self.0.iter().map(|(matrix, time)| Some(Step { frame: slot_of(matrix)?, time: *time }));
        steps.collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    pub fn drawing(&self, name: &str) -> Option<Drawing> {
        let frames =
            self.0.iter().map(|(matrix, time)| (matrix.picture(), Millis::new(time.duration().as_millis() as u32)));
        Drawing::animated(name, MODEL.target.depth, frames)
    }
}

/// What a drawing is on the device.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Work {
    L8y(Matrix),
    Animation(Film),
}

impl Work {
    pub fn film(&self) -> Option<&Film> {
        if let Self::Animation(film) = self { Some(film) } else { None }
    }

    pub const fn shelf(&self) -> Shelf {
        match self {
            Self::L8y(_) => Shelf::L8ies,
            Self::Animation(_) => Shelf::Animations,
        }
    }

    pub const fn noun(&self) -> &'static str {
        self.shelf().label()
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Piece {
    pub drawing: DrawingId,
    pub name: String,
    pub work: Work,
}

/// All that a setup wants of an L8.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Manifest {
    pub library: Vec<Piece>,
    /// The project's other drawings that have the name of one in the library. They are no old versions of it.
    pub namesakes: Vec<Work>,
    pub loose_frames: Vec<Matrix>,
    pub apps: Vec<App>,
    /// See [`Setup::is_excerpt`].
    pub is_excerpt: bool,
    pub show: Option<Piece>,
    pub looped: bool,
}

impl Manifest {
    pub fn films(&self) -> impl Iterator<Item = &Film> {
        self.library.iter().filter_map(|piece| piece.work.film())
    }

    /// Every frame to be held, each once, in the order of first use.
    pub fn frames(&self) -> Vec<&Matrix> {
        let mut seen = std::collections::HashSet::new();
        let all = self.films().flat_map(Film::frames).chain(&self.loose_frames);
        all.filter(|matrix| seen.insert(*matrix)).collect()
    }

    pub fn stores_nothing(&self) -> bool {
        self.library.is_empty() && self.loose_frames.is_empty() && self.apps.is_empty()
    }

    /// What an empty L8 is sent, which numbers its items in the order that they come.
    pub fn requests(&self) -> Vec<Request> {
        let slot = |index: Option<usize>| u8::try_from(index?).ok().map(Slot);
        let frames = self.frames();
        let l8ies = self.library.iter().filter_map(|piece| {
            if let Work::L8y(matrix) = &piece.work { Some(Item::L8y(matrix.clone())) } else { None }
        });
        let animations =
            self.films().filter_map(|film| film.steps(|matrix| slot(frames.iter().position(|frame| *frame == matrix))));
        let stores = l8ies
            .chain(frames.iter().map(|&frame| Item::Frame(frame.clone())))
            .chain(animations.map(Item::Animation))
            .chain(self.apps.iter().cloned().map(Item::App));
        let finale = self.finale(|shown| slot(self.films().position(|film| film == shown)));
        stores.map(Request::Store).chain(finale).collect()
    }

    /// What shows the result, given where an animation is.
    pub fn finale(&self, slot_of: impl Fn(&Film) -> Option<Slot>) -> Option<Request> {
        Some(match &self.show.as_ref()?.work {
            Work::L8y(matrix) => Request::SetMatrix(matrix.clone()),
            Work::Animation(film) => Request::Play { animation: slot_of(film)?, looped: self.looped },
        })
    }
}

pub fn manifest(setup: &Setup, art: &Art) -> (Manifest, Report) {
    let mut report = Report::default();
    let mut manifest = Manifest { looped: !setup.play_once, is_excerpt: setup.is_excerpt, ..Manifest::default() };
    let is_drawn = |id| !art.drawing(id).is_some_and(Drawing::is_untouched);
    let (library, show) = (
        Vec::from_iter(setup.library.iter().filter(|it| is_drawn(it.drawing))),
        setup.show.filter(|&id| is_drawn(id) || setup.is_excerpt),
    );
    for entry in &library {
        match entry.stored_as {
            StoredAs::Frames => {
                let drawing = report.fitted(art, entry.drawing, MODEL.target);
                manifest
                    .loose_frames
                    .extend(drawing.iter().flat_map(Drawing::pictures).map(|(picture, _)| Matrix::of(&picture)));
            }
            stored_as => manifest.library.extend(piece(art, entry.drawing, stored_as, &mut report)),
        }
    }
    if let Some(shown) = show {
        manifest.show = manifest.library.iter().find(|piece| piece.drawing == shown).cloned().or_else(|| {
            let piece = piece(art, shown, StoredAs::Auto, &mut report)?;
            manifest.library.extend(piece.work.film().map(|_| piece.clone()));
            Some(piece)
        });
    }
    manifest.namesakes = namesakes(&manifest.library, art);
    manifest.apps = setup.apps.iter().filter_map(|rule| app(rule, setup, art, &mut report)).collect();
    if library.is_empty() && show.is_none() && setup.apps.is_empty() {
        report.warn(MODEL.name, Flaw::Empty);
    }
    measure(&manifest, &mut report);
    (manifest, report)
}

fn namesakes(library: &[Piece], art: &Art) -> Vec<Work> {
    let unsent = art.drawings.iter().filter(|drawing| library.iter().all(|piece| piece.drawing != drawing.id));
    let namesakes = unsent.filter(|drawing| library.iter().any(|piece| piece.name == drawing.name));
    namesakes.filter_map(|drawing| Some(piece(art, drawing.id, StoredAs::Auto, &mut Report::default())?.work)).collect()
}

fn piece(art: &Art, id: DrawingId, stored_as: StoredAs, report: &mut Report) -> Option<Piece> {
    let drawing = report.fitted(art, id, MODEL.target)?;
    let work = if drawing.is_animated() || stored_as == StoredAs::Animation {
        Work::Animation(Film::of(&drawing, report))
    } else {
        Work::L8y(Matrix::of(&drawing.flatten(0)))
    };
    Some(Piece { drawing: id, name: drawing.name, work })
}

/// What is wrong with an app's name, and whether that stops a send.
fn name_flaws(rule: &Rule, setup: &Setup) -> Vec<(Severity, Flaw)> {
    match AppName::try_from(rule.name.clone().into_bytes()) {
        Ok(_) if rule.name.is_empty() => return vec![(Severity::Error, Flaw::Nameless)],
        Ok(_) => {}
        Err(error) => return vec![(Severity::Error, error.into())],
    }
    let others = setup.apps.iter().filter(|other| !std::ptr::eq(*other, rule));
    let matched = others.filter(|other| other.name == rule.name).chain(setup.hidden_by(rule).map(|(_, other)| other));
    matched
        .map(|other| {
            if other.name == rule.name {
                (Severity::Error, Flaw::Twice)
            } else {
                (Severity::Warning, Flaw::Overlaps(other.name.clone()))
            }
        })
        .collect()
}

impl Setup {
    /// The apps below one of these that are never shown, because it matches all that they do.
    pub fn hidden_by<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = (usize, &'a Rule)> {
        let below = self.apps.iter().enumerate().skip_while(move |(_, other)| !std::ptr::eq(*other, rule));
        below.filter(move |(_, other)| {
            other.name != rule.name && AppName::truncated(&rule.name).matches(&AppName::truncated(&other.name))
        })
    }

    /// What is wrong with the name of one of these apps.
    pub fn flaws_of(&self, rule: &Rule) -> Vec<String> {
        name_flaws(rule, self).iter().map(|(_, flaw)| flaw.to_string()).collect()
    }
}

fn app(rule: &Rule, setup: &Setup, art: &Art, report: &mut Report) -> Option<App> {
    name_flaws(rule, setup).into_iter().for_each(|(severity, flaw)| report.note(severity, &rule.name, flaw));
    let name = AppName::try_from(rule.name.clone().into_bytes()).ok()?;
    let icon = Matrix::of(&report.fitted(art, rule.icon, MODEL.target)?.flatten(0));
    Some(App { name, icon, back_light: rule.back_light.into(), enabled: rule.enabled })
}

fn measure(manifest: &Manifest, report: &mut Report) {
    let animations = manifest.films().count();
    if let Some(longest) = manifest.films().map(|film| film.0.len()).max() {
        report.meter(if animations == 1 { "Steps" } else { "Steps, longest" }, longest, MAX_STEPS);
    }
    let shelves = [
        ("Frames", "different frames", manifest.frames().len()),
        ("Animations", "animations", animations),
        ("L8ies", "stills (L8ies)", manifest.library.len() - animations),
        ("Apps", "apps", manifest.apps.len()),
    ];
    for (name, what, count) in shelves {
        report.meter(name, count, MAX_ITEMS);
        if count > MAX_ITEMS {
            report.refuse(MODEL.name, Flaw::TooMany { what, count });
        }
    }
}
