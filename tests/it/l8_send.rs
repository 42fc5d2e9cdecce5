//! Sending to an L8 that already holds things, over a line with faults. The clock is simulated.

mod histories;

use std::io;
use std::sync::{Arc, Mutex};

use lightloom::art::{Depth, Drawing, Rgba};
use lightloom::devices::l8::emulator::{Acknowledge, Deletion, Traits};
use lightloom::devices::l8::export::{self, Work};
use lightloom::devices::l8::protocol::{Decoder, Item, Request, Shelf};
use lightloom::devices::l8::{self, Emulator, Inventory, Rule};
use lightloom::devices::{Action, Emulator as _, Error, Job, Kind, Outcome, Setup};
use lightloom::disk::DataFolder;
use lightloom::link::{Link, Peer, Simulated, Watch};
use lightloom::project::Project;

use crate::support::{Home, dot, dots, share};

pub const DELETIONS: [Deletion; 3] = [Deletion::LeavesHole, Deletion::Renumbers, Deletion::RenumbersBlindly];

pub fn l8_setup(project: &mut Project) -> &mut l8::Setup {
    let Setup::L8(setup) = &mut project.devices[0].setup else { panic!("the first device is no L8") };
    setup
}

/// So many L8ies, then animations of three frames, then apps. `first` makes the pictures differ from another's.
pub fn project(first: usize, l8ies: usize, animations: usize, apps: usize) -> Project {
    let mut project = Project::default();
    let device = Some(project.add_device(Kind::L8));
    for n in first..first + l8ies {
        project.add_drawing(Drawing::still(format!("Still {n}"), Depth::Rgb4, dot(n)), device);
    }
    for n in (first + 30..).step_by(3).take(animations) {
        let id =
            project.add_drawing(dots(&format!("Film {n}"), [(n, 100), (n + 1, 300), (n + 2, 200), (n, 100)]), device);
        l8_setup(&mut project).show = Some(id);
    }
    for n in first..first + apps {
        let icon = project.add_drawing(Drawing::still(format!("Icon {n}"), Depth::Rgb4, dot(n + 60)), None);
        let back_light = Rgba::from_nibbles([1, 2, n as u8]);
        l8_setup(&mut project).apps.push(Rule { name: format!("App {n}."), icon, back_light, enabled: n % 2 == 0 });
    }
    project
}

/// One animation, always of the same name, of so many different frames.
pub fn film(first: usize, frames: usize) -> Project {
    let mut project = project(0, 0, 0, 0);
    project.add_drawing(dots("Film", (first..first + frames).map(|n| (n, 100))), Some(0));
    project
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Fault {
    /// The cable is pulled before the packet arrives, or after it has been acted on.
    CutBefore,
    CutAfter,
    AnswerLost,
    /// The answer comes only with the next one.
    AnswerLate,
    AnswerDamaged,
    RequestDamaged,
    /// Only half of the packet arrives.
    RequestCutShort,
    /// What looks like the start of a long frame comes before the answer.
    Noise,
    /// The command fails, and is answered with ERR.
    Refused,
}

/// An L8 behind a line that has a fault at one packet.
#[derive(Clone)]
struct Line {
    l8: Emulator,
    fault: Option<(usize, Fault)>,
    requests: Vec<Request>,
    packets: usize,
    delayed: Vec<u8>,
}

impl Peer for Line {
    fn receive(&mut self, packet: &[u8]) -> io::Result<Vec<u8>> {
        let fault = self.fault.filter(|&(at, _)| at == self.packets).map(|(_, fault)| fault);
        self.packets += 1;
        let mut decoder = Decoder::default();
        decoder.push(packet);
        let request = decoder.next_payload().and_then(|payload| Request::decode(&payload));
        self.l8.traits.failing.extend(request.clone().filter(|_| fault == Some(Fault::Refused)));
        self.requests.extend(request);
        let flipped = |bytes: &[u8]| bytes.split_last().map_or(vec![], |(last, rest)| [rest, &[!last]].concat());
        let answer = match fault {
            Some(Fault::CutBefore) => return Err(io::ErrorKind::BrokenPipe.into()),
            Some(Fault::RequestDamaged) => self.l8.receive(&flipped(packet))?,
            Some(Fault::RequestCutShort) => self.l8.receive(&packet[..packet.len() / 2])?,
            _ => self.l8.receive(packet)?,
        };
        Ok(match fault {
            Some(Fault::CutAfter) => return Err(io::ErrorKind::BrokenPipe.into()),
            Some(Fault::AnswerLost) => Vec::new(),
            Some(Fault::AnswerLate) => std::mem::replace(&mut self.delayed, answer),
            Some(Fault::AnswerDamaged) => flipped(&answer),
            Some(Fault::Noise) => [&[0x13, 0xAA, 0x55, 0xF0], answer.as_slice()].concat(),
            _ => [std::mem::take(&mut self.delayed), answer].concat(),
        })
    }
}

/// An L8, and the computer that sends to it.
struct Desk {
    line: Arc<Mutex<Line>>,
    home: Home,
    mirror: bool,
    dry_run: bool,
}

impl Desk {
    fn new(traits: Traits) -> Self {
        let line = Line { l8: Emulator::with(traits), fault: None, requests: vec![], packets: 0, delayed: vec![] };
        Self { line: share(line), home: Home::new(), mirror: false, dry_run: false }
    }

    /// With things on the L8 that another computer put there.
    async fn used(deletion: Deletion) -> Self {
        let mut desk = Self::new(Traits { deletion, ..Traits::default() });
        desk.send(&project(500, 1, 1, 1)).await.unwrap();
        desk.home = Home::new();
        desk
    }

    async fn send_as(&self, project: &Project, origin: &str, fault: Option<(usize, Fault)>) -> Result<Outcome, Error> {
        {
            let mut line = self.line.lock().unwrap();
            (line.fault, line.packets, line.requests) = (fault, 0, Vec::new());
        }
        let (setup, data) = (project.devices[0].setup.clone(), DataFolder::at(self.home.path("data")));
        let job = Job {
            origins: vec![origin.to_owned()],
            mirror: self.mirror,
            dry_run: self.dry_run,
            ..Job::new(setup, project.art.clone(), data)
        };
        let mut link = Link::simulated("the L8", Simulated::new(self.line.clone()), Watch::default());
        job.setup.driver().upload(&mut link, &job).await
    }

    async fn send(&self, project: &Project) -> Result<Outcome, Error> {
        self.send_as(project, "lamp.ron", None).await
    }

    fn memory(&self) -> Inventory {
        self.line.lock().unwrap().l8.memory.clone()
    }

    /// The shelves that the last send stored on, in order.
    fn stored(&self) -> Vec<Shelf> {
        let line = self.line.lock().unwrap();
        line.requests
            .iter()
            .filter_map(|request| if let Request::Store(item) = request { Some(item.shelf()) } else { None })
            .collect()
    }

    fn holds(&self, project: &Project) -> bool {
        let (manifest, _) = export::manifest(l8_setup(&mut project.clone()), &project.art);
        let memory = self.memory();
        let works: Vec<Work> = memory.works().map(|(_, _, work)| work).collect();
        manifest.library.iter().all(|piece| works.contains(&piece.work))
            && manifest.apps.iter().all(|app| memory.apps().any(|(_, other)| other == app))
    }

    fn counts(&self) -> [usize; 4] {
        [Shelf::L8ies, Shelf::Frames, Shelf::Animations, Shelf::Apps].map(|shelf| self.memory().count(shelf))
    }

    /// All that can be seen of the device.
    fn state(&self) -> impl PartialEq + use<> {
        let l8 = &self.line.lock().unwrap().l8;
        (l8.memory.clone(), l8.poster(), l8.cycle())
    }
}

/// Changes one frame of the project's first animation.
fn edit_frame(project: &mut Project, frame: usize, to: usize) {
    project.art.drawings.iter_mut().find(|drawing| drawing.is_animated()).unwrap().frames[frame].cels[0] =
        dot(to).into();
}

#[tokio::test(start_paused = true)]
async fn an_empty_l8_is_sent_what_export_writes_and_a_second_send_stores_nothing() {
    let (desk, project) = (Desk::new(Traits::default()), project(0, 2, 2, 2));
    desk.send(&project).await.unwrap();
    let sent = desk.line.lock().unwrap().requests.clone();
    let changing = sent.iter().filter(|request| matches!(request, Request::Store(_) | Request::Play { .. }));
    let export = project.devices[0].setup.export(&project.art);
    assert_eq!(changing.map(Request::frame).collect::<Vec<_>>(), export.packets().unwrap());

    let outcome = desk.send(&project).await.unwrap();
    assert!(desk.stored().is_empty() && outcome.changes.iter().all(|change| change.action == Action::Keep));
}

#[tokio::test(start_paused = true)]
async fn every_quirk_of_the_firmware_is_tolerated() {
    for acknowledge in [Acknowledge::Never, Acknowledge::AtOnce, Acknowledge::Late] {
        let desk = Desk::new(Traits { acknowledge, ping_gets_ok: true, chatty: true, ..Traits::default() });
        let start = tokio::time::Instant::now();
        for first in [0, 100] {
            desk.send(&project(first, 1, 1, 1)).await.unwrap();
            assert_eq!(desk.line.lock().unwrap().l8.poster(), dot(first + 30).map(Rgba::on_black));
        }
        assert_eq!(start.elapsed(), std::time::Duration::ZERO, "no answer was waited for in vain");
    }
}

#[tokio::test(start_paused = true)]
async fn a_picture_takes_over_from_a_playing_animation() {
    let desk = Desk::used(Deletion::LeavesHole).await;
    desk.send(&project(7, 1, 0, 0)).await.unwrap();
    assert_eq!(desk.line.lock().unwrap().l8.poster(), dot(7).map(Rgba::on_black));
}

#[tokio::test(start_paused = true)]
async fn after_one_frame_is_edited_one_frame_and_one_animation_are_stored() {
    for deletion in DELETIONS {
        let (desk, mut lamp) = (Desk::used(deletion).await, project(0, 20, 5, 10));
        desk.send(&lamp).await.unwrap();
        edit_frame(&mut lamp, 1, 200);
        let outcome = desk.send(&lamp).await.unwrap();
        assert_eq!(desk.stored(), [Shelf::Frames, Shelf::Animations], "{deletion:?}");
        assert_eq!((outcome.changes[20].to_string().as_str(), outcome.untouched), ("Replace animation “Film 30”", 3));
        assert!(desk.holds(&lamp) && desk.holds(&project(500, 1, 1, 1)) && desk.counts()[2] == 6);
    }
}

#[tokio::test(start_paused = true)]
async fn sending_edits_again_and_again_does_not_fill_the_memory() {
    for deletion in DELETIONS {
        let (desk, mut lamp) = (Desk::used(deletion).await, project(0, 1, 2, 0));
        for round in 0..60 {
            edit_frame(&mut lamp, 1 + round % 2, 100 + round);
            lamp.art.drawings[0].frames[0].cels[0] = dot(300 + round).into();
            desk.send(&lamp).await.unwrap();
            let [l8ies, frames, animations, _] = desk.counts();
            let spare = if deletion == Deletion::LeavesHole { 1 } else { 7 };
            assert!(
                l8ies == 2 && animations == 3 && frames <= 9 + spare,
                "{deletion:?}, round {round}: {:?}",
                desk.counts()
            );
            assert!(desk.holds(&lamp) && desk.holds(&project(500, 1, 1, 1)), "{deletion:?}, round {round}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn another_project_with_the_same_names_replaces_nothing() {
    let (desk, first) = (Desk::new(Traits::default()), project(0, 1, 1, 0));
    let mut second = first.clone();
    desk.send_as(&first, "first.ron", None).await.unwrap();
    desk.send_as(&second, "second.ron", None).await.unwrap();
    edit_frame(&mut second, 0, 99);
    desk.send_as(&second, "second.ron", None).await.unwrap();
    assert!(desk.holds(&first) && desk.holds(&second));
}

#[tokio::test(start_paused = true)]
async fn apps_are_replaced_by_name_and_switched_without_storing() {
    let (desk, mut lamp) = (Desk::used(Deletion::Renumbers).await, project(0, 0, 0, 3));
    desk.send(&lamp).await.unwrap();
    l8_setup(&mut lamp).apps[0].back_light = Rgba::WHITE;
    l8_setup(&mut lamp).apps[2].enabled = false;
    let actions: Vec<_> = desk.send(&lamp).await.unwrap().changes.iter().map(|change| change.action).collect();
    assert_eq!((actions, desk.stored()), (vec![Action::Replace, Action::Keep, Action::Switch], vec![Shelf::Apps]));
    assert!(desk.holds(&lamp) && desk.counts()[3] == 4);
}

#[tokio::test(start_paused = true)]
async fn a_mirror_leaves_exactly_the_project() {
    for deletion in DELETIONS {
        let (mut desk, lamp) = (Desk::used(deletion).await, project(0, 2, 2, 2));
        desk.send(&lamp).await.unwrap();
        desk.mirror = true;
        desk.send(&lamp).await.unwrap();
        assert!(desk.holds(&lamp) && desk.counts() == [2, 6, 2, 2], "{deletion:?}: {:?}", desk.counts());
        assert!(!desk.line.lock().unwrap().requests.contains(&Request::EraseMemory));
    }
}

#[tokio::test(start_paused = true)]
async fn a_full_memory_says_what_was_stored_and_what_was_not() {
    let (desk, lamp) = (Desk::new(Traits { capacity: Some(4), ..Traits::default() }), project(0, 2, 1, 1));
    let error = desk.send(&lamp).await.unwrap_err().to_string();
    assert!(error.contains("another frame, so its memory is full"), "{error}");
    assert!(error.contains("Stored: “Still 0”, “Still 1”. Not stored: “Film 30”, “App 0.”."), "{error}");
    assert!(!error.contains("next send") && desk.counts() == [2, 0, 0, 0], "{error}: {:?}", desk.counts());
    desk.line.lock().unwrap().l8.traits.capacity = None;
    desk.send(&lamp).await.unwrap();
    assert!(desk.holds(&lamp) && desk.counts() == [2, 3, 1, 1]);
}

#[tokio::test(start_paused = true)]
async fn too_many_steps_are_refused_before_anything_is_sent() {
    let (desk, mut lamp) = (Desk::new(Traits::default()), project(0, 1, 0, 0));
    lamp.add_drawing(dots("Epic", (0..127).map(|n| (n, 100))), Some(0));
    let error = desk.send(&lamp).await.unwrap_err().to_string();
    assert_eq!(error, "“Epic”: it has 127 steps and an L8 plays at most 126: remove frames or split it");
    assert_eq!(desk.line.lock().unwrap().packets, 0);
}

#[tokio::test(start_paused = true)]
async fn a_frame_longer_than_a_step_can_be_is_split() {
    let (desk, mut lamp) = (Desk::new(Traits::default()), project(0, 0, 0, 0));
    lamp.add_drawing(dots("Slow", [(0, 60_000), (1, 100)]), Some(0));
    desk.send(&lamp).await.unwrap();
    let Some((_, Item::Animation(steps))) =
        desk.memory().shelf(Shelf::Animations).next().map(|(slot, item)| (slot, item.clone()))
    else {
        panic!()
    };
    assert_eq!(
        steps.iter().map(|step| (step.frame.0, step.time.0.get())).collect::<Vec<_>>(),
        [(0, 255), (0, 255), (0, 90), (1, 1)]
    );
}

/// A used L8 that holds one version of a project, and the next version, which adds, replaces and frees things.
/// With `frames` new frames in place of as many old ones, enough of them are freed to be dug out.
async fn before_an_update(deletion: Deletion, frames: usize) -> (Desk, Project) {
    let (desk, mut lamp) = (Desk::used(deletion).await, project(0, 1, 1, 1));
    lamp.add_drawing(dots("Long", (0..frames).map(|n| (200 + n, 100))), Some(0));
    desk.send(&lamp).await.unwrap();
    lamp.art.drawings[3].frames = dots("", (0..frames).map(|n| (300 + n, 100))).frames;
    lamp.art.drawings[0].frames[0].cels[0] = dot(400).into();
    l8_setup(&mut lamp).apps[0].back_light = Rgba::WHITE;
    lamp.add_drawing(Drawing::still("New", Depth::Rgb4, dot(401)), Some(0));
    (desk, lamp)
}

/// Runs the update with a fault at each of its packets in turn.
async fn with_a_fault_at_every_packet(deletion: Deletion, frames: usize, fault: Fault) {
    let (desk, lamp) = before_an_update(deletion, frames).await;
    let ledger = std::fs::read_dir(desk.home.path("data/l8")).unwrap().next().unwrap().unwrap().path();
    let (line_before, ledger_before) = (desk.line.lock().unwrap().clone(), std::fs::read(&ledger).unwrap());
    desk.send(&lamp).await.unwrap();
    let (expected, packets) = (desk.state(), desk.line.lock().unwrap().packets);
    for at in 0..packets {
        *desk.line.lock().unwrap() = line_before.clone();
        std::fs::write(&ledger, &ledger_before).unwrap();
        let result = desk.send_as(&lamp, "lamp.ron", Some((at, fault))).await;
        assert!(desk.holds(&project(500, 1, 1, 1)), "{fault:?} at {at} lost what was there");
        if matches!(fault, Fault::CutBefore | Fault::CutAfter) {
            assert!(result.is_err(), "a send that was cut at {at} is not called sent");
            desk.send(&lamp).await.unwrap();
        } else {
            assert!(result.is_ok(), "{fault:?} at {at}: {result:?}");
        }
        assert!(desk.state() == expected, "{deletion:?}, {fault:?} at {at} of {packets}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_cut_at_every_packet_and_another_send_end_in_the_same_state() {
    for deletion in DELETIONS {
        for fault in [Fault::CutBefore, Fault::CutAfter] {
            with_a_fault_at_every_packet(deletion, 2, fault).await;
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_cut_while_old_frames_are_dug_out_ends_in_the_same_state() {
    with_a_fault_at_every_packet(Deletion::RenumbersBlindly, 8, Fault::CutAfter).await;
}

#[tokio::test(start_paused = true)]
async fn an_err_at_every_packet_changes_nothing_in_the_result() {
    for (deletion, frames) in [(Deletion::LeavesHole, 2), (Deletion::Renumbers, 2), (Deletion::RenumbersBlindly, 8)] {
        with_a_fault_at_every_packet(deletion, frames, Fault::Refused).await;
    }
}

#[tokio::test(start_paused = true)]
async fn a_cut_while_another_projects_animation_is_lifted_says_so_and_the_next_send_puts_it_back() {
    let (first, other, edited) = (film(0, 8), film(100, 2), film(200, 8));
    let mut said = 0;
    for at in 30.. {
        let desk = Desk::new(Traits { deletion: Deletion::RenumbersBlindly, ..Traits::default() });
        desk.send(&first).await.unwrap();
        desk.send_as(&other, "other.ron", None).await.unwrap();
        let Err(error) = desk.send_as(&edited, "lamp.ron", Some((at, Fault::CutAfter))).await else { break };
        said += usize::from(error.to_string().contains("Off the L8 until the next send puts it back"));
        desk.send(&edited).await.unwrap();
        assert!(desk.holds(&other) && desk.holds(&edited) && desk.counts()[2] == 2, "cut at {at}");
    }
    assert!(said > 0);
}

#[tokio::test(start_paused = true)]
async fn noise_damage_and_lost_answers_at_every_packet_store_nothing_twice() {
    use Fault::{AnswerDamaged, AnswerLate, AnswerLost, Noise, RequestCutShort, RequestDamaged};
    for fault in [AnswerLost, AnswerLate, AnswerDamaged, RequestDamaged, RequestCutShort, Noise] {
        with_a_fault_at_every_packet(Deletion::Renumbers, 2, fault).await;
    }
}
