//! "On the device": an emulator's screen when it is fed what would be sent, and how much of each limit that uses.

use std::sync::Arc;
use std::time::{Duration, Instant};

use iced::widget::{Column, container};
use iced::{Element, Fill, Task};

use super::editor::Editor;

use super::widgets::{Screen, Source, meter};
use super::work::{Derived, Done};
use crate::art::convert;
use crate::art::glow::Look;
use crate::art::{Art, Bitmap, Drawing, DrawingId, Size};
use crate::devices::{Playback, Report, Setup};
use crate::project::Document;

pub type Message = Done<Analysis>;

#[derive(Debug, Clone)]
pub struct Analysis {
    of: (usize, Option<DrawingId>),
    report: Report,
    /// Of the open drawing alone if there is one, and else of the whole setup.
    playback: Option<Playback>,
    timing: Option<Vec<Duration>>,
    advised_threshold: Option<u8>,
    made: Instant,
}

#[derive(Default)]
pub struct Preview {
    analysis: Derived<(u64, usize, Option<DrawingId>), Analysis>,
    /// A frame as it was given to a device, and that device's screen.
    still: Option<(Setup, Bitmap, Bitmap)>,
    source: Option<Source>,
    /// The device's, with the size of its screen.
    look: Option<(Look, Size)>,
}

impl Preview {
    pub fn update(&mut self, message: Message) {
        self.analysis.finish(message);
    }

    /// One frame goes through the emulator at once, so that it follows the pencil. Whole setups take longer.
    pub fn settle(&mut self, document: &Document, device: usize, editor: Option<&Editor>) -> Task<Message> {
        let project = document.project();
        let Some(setup) = project.devices.get(device).map(|device| &device.setup) else {
            *self = Self::default();
            return Task::none();
        };
        self.look = Some((setup.look(), setup.target().screen));
        let open = editor.and_then(|editor| Some((editor, editor.current(document)?)));
        let of = (device, open.map(|(_, drawing)| drawing.id));
        let analysis = self.analysis.shown().filter(|analysis| analysis.of == of);
        let playing = |since: Option<Instant>| Some(Source::Device(analysis?.playback.clone()?, since?));
        self.source = match open {
            Some((editor, drawing)) => {
                playing(since(editor, drawing, analysis)).or_else(|| Some(self.still(setup, editor, drawing).into()))
            }
            None => playing(analysis.map(|analysis| analysis.made)),
        };
        if document.in_gesture() {
            return Task::none();
        }
        self.analysis.settle((document.revision(), of.0, of.1), || {
            let (setup, art) = (setup.clone(), project.art.clone());
            move || analyse(&setup, &art, of)
        })
    }

    fn still(&mut self, setup: &Setup, editor: &Editor, drawing: &Drawing) -> Bitmap {
        let (kind, target) = (setup.bare(), setup.target());
        let picture = match target.page {
            Some(_) if !target.holds(drawing) && !drawing.fittings.contains_key(target.key) => {
                convert::picture(editor.picture.clone(), convert::Target::fixed(target.screen, target.depth))
            }
            Some(_) if drawing.is_animated() && drawing.size.width > target.screen.width => {
                let picture = editor.picture_for(target);
                picture.cropped(Size { width: target.screen.width, ..picture.size() }.rect())
            }
            _ => editor.in_focus(target),
        };
        self.still.take_if(|(of, given, _)| (&*of, &*given) != (&kind, &picture));
        let (.., screen) = self.still.get_or_insert_with(|| {
            let emulated = setup.still(Drawing::still("", drawing.depth, picture.clone()));
            let plain = || {
                if (picture.size(), drawing.depth) == (target.screen, target.depth) {
                    picture.clone()
                } else {
                    convert::picture(picture.clone(), target)
                }
            };
            (kind, picture.clone(), emulated.unwrap_or_else(|_| plain()))
        });
        screen.clone()
    }

    pub fn report(&self) -> Option<&Report> {
        self.analysis.shown().map(|analysis| &analysis.report)
    }

    /// One that would part the open drawing's colours, if they run together on the device.
    pub fn advised_threshold(&self) -> Option<u8> {
        self.analysis.shown()?.advised_threshold
    }

    /// How long the device shows each frame.
    pub fn timing(&self, drawing: &Drawing) -> Option<&[Duration]> {
        let analysis = self.analysis.shown().filter(|analysis| analysis.of.1 == Some(drawing.id))?;
        analysis.timing.as_deref().filter(|timing| timing.len() == drawing.frames.len())
    }

    pub fn screen<'a, M: 'a>(&self, room: Size) -> Element<'a, M> {
        let screen = |(look, size)| {
            Screen::glowing(self.source.clone().unwrap_or_else(|| Bitmap::clear(size).into()), look, room)
        };
        container(self.look.map(screen)).center_x(Fill).into()
    }

    /// The first few, of those in use if there are enough, and any other that is more than half full.
    pub fn meters<'a, M: 'a>(&self, first: usize) -> Element<'a, M> {
        let mut meters: Vec<_> = self.report().into_iter().flat_map(|report| &report.meters).collect();
        meters.sort_by_key(|meter| meter.used == 0);
        let telling =
            meters.into_iter().enumerate().filter(|(index, meter)| *index < first || 2 * meter.used > meter.limit);
        Column::with_children(telling.map(|(_, telling)| meter(telling))).spacing(6).into()
    }
}

/// When the device would have had to start to be at the frame where the timeline started. Nothing while the
/// timeline stands, or loops a part as no device does.
fn since(editor: &Editor, drawing: &Drawing, analysis: Option<&Analysis>) -> Option<Instant> {
    let (started, frame) = editor.player.started().filter(|_| !editor.is_busy() && !editor.player.is_looping())?;
    let timing = analysis?.timing.clone().unwrap_or_else(|| drawing.durations().collect());
    started.checked_sub(timing.iter().take(frame).sum())
}

fn analyse(setup: &Setup, art: &Art, of: (usize, Option<DrawingId>)) -> Analysis {
    let whole = setup.featuring(of.1, art);
    let alone = of.1.map(|drawing| setup.alone(drawing, art)).filter(|alone| *alone != whole);
    // Only one export is held at a time, as that of a long animation is large.
    let report = alone.as_ref().map(|_| whole.export(art).report);
    let shown = alone.unwrap_or(whole).export(art);
    Analysis {
        of,
        playback: setup.preview(&shown).ok(),
        timing: of.1.and_then(|drawing| shown.report.timing.get(&drawing).cloned()),
        report: report.unwrap_or(shown.report),
        advised_threshold: of.1.and_then(|drawing| art.drawing(drawing)?.blur(setup.target())?),
        made: Instant::now(),
    }
}

/// A drawing that is in no project yet, as a device plays it, and what is wrong with it there.
pub fn shown_on(device: &Setup, drawing: Drawing, since: Instant) -> (Source, Vec<String>) {
    let mut art = Art::default();
    let export = device.bare().alone(art.add(drawing.clone()), &art).export(&art);
    let problems = export.report.problems.iter().map(|problem| problem.message.clone()).collect();
    match device.preview(&export).ok() {
        Some(playback) => (Source::Device(playback, since), problems),
        None => (Source::Frames(Arc::new(drawing.fitted(device.target())), since), problems),
    }
}
