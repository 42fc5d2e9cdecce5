//! Random histories of a small L8 that two projects and another program share.

use std::num::NonZeroU8;

use lightloom::art::{Depth, Drawing, Rgba};
use lightloom::devices::l8::emulator::{Deletion, Traits};
use lightloom::devices::l8::export::{self, Film, Work};
use lightloom::devices::l8::protocol::{App, AppName, Colour, Decoder, Item, Matrix, Request, Response, Slot, Tenths};
use lightloom::devices::l8::{Inventory, Rule};
use lightloom::devices::{Action, Outcome};
use lightloom::link::Peer;
use lightloom::project::Project;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{DELETIONS, Desk, Fault, l8_setup, project};
use crate::support::{dot, dots, seeded};

/// Finding out how an L8 deletes takes three items for a moment, and the projects' two apps do not make way for them.
const PROBE_ROOM: usize = 3 + 2;

/// A version of a project: the name and the pictures of each drawing, and the icon of its app.
#[derive(Debug, Clone)]
struct Version(Vec<(u8, Vec<usize>)>, Option<usize>);

#[derive(Debug, Clone)]
enum Event {
    Send(usize, Version),
    Other(Deed),
}

/// What the other program stores.
#[derive(Debug, Clone)]
enum Deed {
    Work(Vec<usize>),
    Frame(usize),
    App(usize),
}

/// From few pictures and names, so that the three often have some in common.
fn event() -> impl Strategy<Value = Event> {
    let pictures = || vec(0..40_usize, 1..7);
    let version = (vec((0..3_u8, pictures()), 1..3), proptest::option::of(0..3_usize));
    prop_oneof![
        8 => (0..2_usize, version).prop_map(|(which, (drawings, app))| Event::Send(which, Version(drawings, app))),
        2 => vec(0..40_usize, 1..3).prop_map(Deed::Work).prop_map(Event::Other),
        1 => (0..40_usize).prop_map(Deed::Frame).prop_map(Event::Other),
        1 => (0..40_usize).prop_map(Deed::App).prop_map(Event::Other),
    ]
}

fn fault() -> impl Strategy<Value = (usize, Fault)> {
    use Fault::{AnswerLate, AnswerLost, CutAfter, CutBefore, Refused, RequestDamaged};
    (
        0..120_usize,
        select(vec![CutBefore, CutAfter, CutAfter, AnswerLost, AnswerLate, RequestDamaged, Refused, Refused]),
    )
}

impl Version {
    fn project(&self, which: usize) -> Project {
        let mut project = project(0, 0, 0, 0);
        for (name, pictures) in &self.0 {
            project.add_drawing(dots("", pictures.iter().map(|&n| (n, 100))), Some(0));
            project.art.drawings.last_mut().unwrap().name = format!("Drawing {name}");
        }
        if let Some(icon) = self.1 {
            let icon = project.add_drawing(Drawing::still("Icon", Depth::Rgb4, dot(icon)), None);
            let rule = Rule { name: format!("App {which}"), icon, back_light: Rgba::rgb(255, 0, 0), enabled: true };
            l8_setup(&mut project).apps.push(rule);
        }
        project
    }
}

/// How many items a project takes of an empty L8. Its app stays after it has left the project.
fn size(project: &Project) -> usize {
    let (manifest, _) = export::manifest(l8_setup(&mut project.clone()), &project.art);
    manifest.library.len() + manifest.frames().len() + 1
}

/// What the other program has stored.
#[derive(Default)]
struct Theirs {
    works: Vec<Work>,
    frames: Vec<Matrix>,
    apps: Vec<App>,
}

impl Theirs {
    /// Nothing if the L8 is full. An app has no slot to give.
    fn store(desk: &Desk, item: Item) -> Option<Slot> {
        let mut decoder = Decoder::default();
        decoder.push(&desk.line.lock().unwrap().l8.receive(&Request::Store(item).frame()).unwrap());
        match Response::decode(&decoder.next_payload()?)? {
            Response::Stored(_, slot) => Some(slot),
            Response::Ok(_) => Some(Slot(0)),
            _ => None,
        }
    }

    fn add_frame(&mut self, desk: &Desk, picture: usize) -> Option<Slot> {
        let slot = Self::store(desk, Item::Frame(Matrix::of(&dot(picture))))?;
        self.frames.push(Matrix::of(&dot(picture)));
        Some(slot)
    }

    fn add_work(&mut self, desk: &Desk, pictures: &[usize]) -> Option<()> {
        let matrices = pictures.iter().map(|&n| Matrix::of(&dot(n)));
        let film = Film(matrices.map(|matrix| (matrix, Tenths(NonZeroU8::MIN))).collect());
        if let [(only, _)] = &film.0[..] {
            Self::store(desk, Item::L8y(only.clone()))?;
            self.works.push(Work::L8y(only.clone()));
            return Some(());
        }
        let slots: Vec<Slot> = pictures.iter().map(|&n| self.add_frame(desk, n)).collect::<Option<_>>()?;
        let steps = film.steps(|frame| film.frames().position(|other| other == frame).map(|index| slots[index]))?;
        Self::store(desk, Item::Animation(steps))?;
        self.works.push(Work::Animation(film));
        Some(())
    }

    fn add_app(&mut self, desk: &Desk, icon: usize) -> Option<()> {
        let name = AppName::truncated("Theirs");
        let app = App { name, icon: Matrix::of(&dot(icon)), back_light: Colour::new([1, 2, 3]), enabled: true };
        Self::store(desk, Item::App(app.clone()))?;
        self.apps.push(app);
        Some(())
    }

    /// As much of it as there is room for. Right after a cut its pictures are its own: a copy of just what that
    /// send was about to store could not be told from the real thing.
    fn add(&mut self, desk: &Desk, deed: &Deed, after_a_cut: bool) {
        let own = |picture: &usize| picture + if after_a_cut { 100 } else { 0 };
        match deed {
            Deed::Work(pictures) => _ = self.add_work(desk, &pictures.iter().map(own).collect::<Vec<_>>()),
            Deed::Frame(picture) => _ = self.add_frame(desk, own(picture)),
            Deed::App(icon) => _ = self.add_app(desk, *icon),
        }
    }

    fn size(&self) -> usize {
        self.works.len() + self.frames.len() + self.apps.len()
    }

    fn are_all_in(&self, memory: &Inventory) -> bool {
        fn among<T: PartialEq>(some: &[T], all: Vec<T>) -> bool {
            let copies = |within: &[T], one: &T| within.iter().filter(|other| *other == one).count();
            some.iter().all(|one| copies(some, one) <= copies(&all, one))
        }
        among(&self.works, memory.works().map(|(.., work)| work).collect())
            && among(&self.frames, memory.frames().map(|(_, frame)| frame.clone()).collect())
            && among(&self.apps, memory.apps().map(|(_, app)| app.clone()).collect())
    }

    /// At most so many frames that are not theirs lie under one of their animations.
    fn cover(&self, memory: &Inventory) -> usize {
        let own = memory.animations().filter(|(_, steps)| self.works.contains(&Work::Animation(memory.film(steps))));
        let last = own.flat_map(|(_, steps)| steps.iter()).map(|step| step.frame).max();
        let under: Vec<&Matrix> = memory.frames().filter(|&(slot, _)| Some(slot) <= last).map(|(_, it)| it).collect();
        let surely_theirs = |frame: &Matrix| {
            let copies = memory.frames().filter(|(_, other)| *other == frame).count();
            copies == self.frames.iter().filter(|other| *other == frame).count()
        };
        under.into_iter().filter(|frame| !surely_theirs(frame)).count()
    }
}

/// Whatever a send deleted by name, its dry run named.
fn was_foretold(done: &Outcome, foretold: &Outcome) -> bool {
    let deletes = |action| matches!(action, Action::Remove | Action::Replace);
    done.changes.iter().filter(|change| deletes(change.action) && change.kind != "frames").all(|change| {
        foretold.changes.iter().any(|other| deletes(other.action) && other.name == change.name)
            || foretold.warnings.iter().any(|warning| warning.item == change.name)
    })
}

async fn live_through(traits: Traits, events: Vec<Event>, faulty_event: usize, fault: (usize, Fault)) {
    let (capacity, deletion) = (traits.capacity.unwrap(), traits.deletion);
    let (mut desk, mut theirs) = (Desk::new(traits), Theirs::default());
    let mut sizes = [0; 2];
    let mut cut = false;
    let mut delivered: [Option<Project>; 2] = [None, None];
    for (index, event) in events.iter().enumerate() {
        let (which, project) = match event {
            Event::Send(which, version) => (*which, version.project(*which)),
            Event::Other(deed) => {
                theirs.add(&desk, deed, cut);
                continue;
            }
        };
        let (origin, before) = (format!("{which}.ron"), desk.memory());
        desk.dry_run = true;
        let foretold = desk.send_as(&project, &origin, None).await.unwrap();
        assert_eq!(desk.memory(), before, "the dry run of event {index}");
        desk.dry_run = false;
        let fault = Some(fault).filter(|_| index == faulty_event % events.len());
        let result = desk.send_as(&project, &origin, fault).await;
        assert!(theirs.are_all_in(&desk.memory()), "event {index} harmed what is not ours");

        cut = result.as_ref().is_err_and(|error| error.link().is_some());
        sizes[which] = size(&project);
        delivered[which] = result.is_ok().then_some(project);
        match result {
            Ok(done) => {
                assert!(delivered.iter().flatten().all(|project| desk.holds(project)), "event {index}");
                assert!(was_foretold(&done, &foretold), "event {index}: {done:?} after {foretold:?}");
                assert!(!done.summary.contains("already") || desk.memory() == before, "event {index}");
            }
            Err(error) if error.link().is_some() => assert!(fault.is_some(), "event {index}: {error}"),
            Err(error) => {
                let (room, covered) = (capacity - theirs.size(), theirs.cover(&desk.memory()));
                let beyond_reach = deletion == Deletion::RenumbersBlindly || room < covered + PROBE_ROOM;
                let needed = sizes[0] + sizes[1] + if beyond_reach { covered } else { 0 };
                assert!(error.to_string().contains("memory is full"), "event {index}: {error}");
                assert!(needed > room, "event {index} needs {needed} of {room}: {error}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn nothing_of_another_programs_is_harmed_and_what_would_fit_is_stored(
        deletion in select(DELETIONS.to_vec()),
        capacity in 16..36_usize,
        returns_rgb: bool,
        events in vec(event(), 4..16),
        faulty_event in 0..16_usize,
        fault in fault(),
    ) {
        let traits = Traits { deletion, capacity: Some(capacity), returns_rgb, ..Traits::default() };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
        runtime.block_on(live_through(traits, events, faulty_event, fault));
    }
}
