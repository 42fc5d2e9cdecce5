//! The program against an L8 with the habits of real firmware, and with what other programs have left on it.

use lightloom::art::Rgba;
use lightloom::devices::l8::emulator::{Acknowledge, Deletion, Traits};
use lightloom::devices::l8::export::Work;
use lightloom::devices::l8::protocol::{App, AppName, Item, Matrix, Query, Request, Shelf, Slot, frame};
use lightloom::link::Peer;
use lightloom::project::{Project, file};
use serde_json::json;

use super::{Desk, contents};
use crate::l8_send::{DELETIONS, film, l8_setup, project};
use crate::support::{Run, dot, dots};

impl Desk {
    fn send(&self, name: &str, project: &Project, flags: &str) -> Run {
        file::save(project, &self.home.path(name)).unwrap();
        self.run(&format!("send {name} {flags}"))
    }

    /// Stores a project's things as another program would, of which this computer has no record.
    fn phone_stores(&self, project: &Project) {
        let phone = crate::support::Home::new();
        file::save(project, &phone.path("phone.ron")).unwrap();
        phone.run(&format!("send phone.ron --to {}", self.terminal.address())).ok();
    }

    fn store(&self, item: Item) {
        self.l8().receive(&Request::Store(item).frame()).unwrap();
    }

    fn works(&self) -> Vec<Work> {
        self.l8().memory.works().map(|(.., work)| work).collect()
    }

    fn holds(&self, project: &Project) -> bool {
        contents(project.clone()).0.iter().all(|work| self.works().contains(work))
    }

    fn count(&self, shelf: Shelf) -> usize {
        self.l8().memory.count(shelf)
    }

    fn fails(&self, times: usize, request: Request) {
        self.l8().traits.failing = vec![request; times];
    }
}

fn mail(icon: usize) -> Item {
    let name = AppName::truncated("Mail");
    Item::App(App { name, icon: Matrix::of(&dot(icon)), back_light: Rgba::WHITE.into(), enabled: true })
}

#[test]
fn one_err_to_a_read_loses_nothing() {
    let desk = Desk::with(Traits { deletion: Deletion::RenumbersBlindly, ..Traits::default() });
    let phones = project(500, 3, 1, 0);
    desk.send("lamp.ron", &film(0, 3), "").ok();
    desk.phone_stores(&phones);
    desk.fails(1, Request::Read(Shelf::Animations, Slot(1)));
    desk.send("lamp.ron", &film(10, 3), "").ok();
    assert!(desk.holds(&phones));

    for (name, shelf, command) in
        [("a.ron", Shelf::Frames, "pull -o"), ("b.ron", Shelf::L8ies, "l8 erase --yes --pull")]
    {
        let held = desk.works();
        desk.fails(1, Request::Read(shelf, Slot(if shelf == Shelf::Frames { 4 } else { 1 })));
        desk.run(&format!("{command} {name}")).ok();
        assert_eq!(contents(file::load(&desk.home.path(name)).unwrap()).0, held, "{command}");
    }
}

#[test]
fn nothing_is_done_with_a_listing_that_is_not_whole() {
    let desk = Desk::holding(&project(0, 3, 1, 0), Deletion::LeavesHole);
    let before = desk.l8().memory.clone();
    desk.fails(100, Request::Read(Shelf::L8ies, Slot(1)));
    for line in ["l8 erase --yes --pull copy.ron", "pull -o copy.ron", "send sent.ron --mirror", "l8 list"] {
        desk.run(line).fails(1, &["counts 3 L8ies, and 1 could not be read"]);
    }
    assert!(desk.l8().memory == before && !desk.home.path("copy.ron").exists());
}

#[test]
fn two_projects_edited_in_turn_leave_nothing_behind() {
    for deletion in DELETIONS {
        let desk = Desk::with(Traits { deletion, ..Traits::default() });
        for round in 0..6 {
            desk.send(["a.ron", "b.ron"][round % 2], &film(10 * round, 10), "").ok();
        }
        assert!(desk.holds(&film(40, 10)) && desk.holds(&film(50, 10)), "{deletion:?}");
        assert_eq!((desk.count(Shelf::Frames), desk.count(Shelf::Animations)), (20, 2), "{deletion:?}");
    }
}

#[test]
fn a_new_version_fits_wherever_it_would_on_an_empty_l8() {
    for (deletion, room) in DELETIONS.into_iter().flat_map(|deletion| [(deletion, 24), (deletion, 10)]) {
        let desk = Desk::with(Traits { deletion, frame_capacity: Some(room), ..Traits::default() });
        for round in 0..4 {
            desk.send("lamp.ron", &film(10 * round, 10), "").ok();
            assert_eq!(desk.works(), contents(film(10 * round, 10)).0, "{deletion:?}, room for {room}");
        }
    }
}

#[test]
fn a_version_that_cannot_fit_leaves_the_old_one_and_promises_nothing() {
    let desk = Desk::with(Traits { frame_capacity: Some(12), ..Traits::default() });
    desk.send("lamp.ron", &film(0, 10), "").ok();
    let before = desk.l8().memory.clone();
    let failed = desk.send("lamp.ron", &film(20, 13), "").fails(1, &["memory is full", "Not stored: “Film”"]);
    assert!(!failed.err.contains("next send"), "{}", failed.err);
    assert_eq!(desk.l8().memory, before);
}

#[test]
fn frames_under_another_programs_animation_are_freed_unless_that_would_garble_it() {
    for deletion in DELETIONS {
        let desk = Desk::with(Traits { deletion, frame_capacity: Some(18), ..Traits::default() });
        desk.send("lamp.ron", &film(0, 10), "").ok();
        desk.phone_stores(&film(500, 3));
        let run = desk.send("lamp.ron", &film(20, 10), "");
        assert!(desk.holds(&film(500, 3)), "{deletion:?}");
        if deletion == Deletion::RenumbersBlindly {
            run.fails(1, &["10 unused frames cannot be freed", "Deleted, as old or unwanted: “Film”"]);
            desk.run("pull -o copy.ron").ok();
            desk.run("send copy.ron --mirror").ok();
            desk.run("send lamp.ron").ok();
        }
        assert!(desk.holds(&film(20, 10)) && desk.holds(&film(500, 3)) && desk.count(Shelf::Frames) == 13);
    }
}

#[test]
fn a_drawing_that_has_left_the_project_stays_until_its_room_is_needed() {
    let desk = Desk::with(Traits { frame_capacity: Some(25), ..Traits::default() });
    let named = |first: usize| {
        let mut project = film(first, 10);
        project.art.drawings[0].name = format!("Film {first}");
        project
    };
    desk.send("lamp.ron", &named(0), "").ok();
    desk.send("lamp.ron", &named(10), "").ok();
    assert!(desk.holds(&named(0)));
    desk.send("lamp.ron", &named(20), "--dry-run").fails(0, &["“Film 0”: it has left its project", "runs out of room"]);
    let sent = desk.send("lamp.ron", &named(20), "").fails(0, &["deleted from the L8 to make room"]);
    assert!(sent.out.contains("Remove animation “Film 0”"), "{}", sent.out);
    assert!(desk.holds(&named(10)) && desk.holds(&named(20)));
}

#[test]
fn a_text_replaces_the_last() {
    for deletion in DELETIONS {
        let desk = Desk::with(Traits { deletion, ..Traits::default() });
        desk.run("send --device l8 --text First").ok();
        assert!(desk.run("send --device l8 --text Second").ok().out.contains("Remove animation “First”"));
        assert_eq!(desk.count(Shelf::Animations), 1);
        desk.run("send --device l8 --text A").ok();
        assert_eq!(desk.l8().memory, Default::default(), "{deletion:?}");
    }
}

#[test]
fn what_the_first_release_sent_is_still_known_and_replaced() {
    let desk = Desk::with(Traits::default());
    desk.phone_stores(&film(0, 2));
    let origin = lightloom::disk::absolute(&desk.home.write("lamp.ron", ""));
    let record = include_str!("../../files/l8-ledger-1.ron").replace("\"ORIGIN\"", &format!("{origin:?}"));
    std::fs::create_dir_all(desk.home.path("data/lightloom/l8")).unwrap();
    desk.home.write("data/lightloom/l8/4c494748544c4f4f4d2d4c38.ron", record);
    assert!(desk.send("lamp.ron", &film(10, 2), "").ok().out.contains("Replace animation “Film”"));
    assert_eq!((desk.works(), desk.count(Shelf::Frames)), (contents(film(10, 2)).0, 2));
}

#[test]
fn the_list_tells_what_the_frames_are_for() {
    let desk = Desk::with(Traits { deletion: Deletion::Renumbers, ..Traits::default() });
    desk.send("lamp.ron", &film(0, 2), "").ok();
    desk.send("lamp.ron", &film(10, 3), "").ok();
    desk.store(Item::Frame(Matrix::of(&dot(500))));
    let words = "Frames: 6 of at most 255, 3 in animations, 2 left over from earlier sends, 1 loose.";
    assert!(desk.run("l8 list").ok().out.contains(words));
    let list = desk.run("l8 list --json").json();
    assert_eq!(list["frame_use"], json!({ "in_animations": 3, "left_over": 2, "loose": 1 }));
}

#[test]
fn a_mirror_lists_the_loose_frames_that_it_deletes() {
    let desk = Desk::holding(&project(0, 1, 1, 0), Deletion::Renumbers);
    (500..502).for_each(|n| desk.store(Item::Frame(Matrix::of(&dot(n)))));
    for (line, frames) in [("send sent.ron --mirror --dry-run", 5), ("send sent.ron --mirror", 3)] {
        let out = desk.run(line).ok().out;
        assert!(out.contains("Remove frames “2 in no animation”") && !out.contains("already"), "{out}");
        assert_eq!(desk.count(Shelf::Frames), frames);
    }
}

#[test]
fn neither_of_two_apps_of_one_name_is_deleted_unasked() {
    let desk = Desk::with(Traits::default());
    [1, 2].into_iter().for_each(|icon| desk.store(mail(icon)));
    desk.run("pull -o back.ron").ok();
    desk.run("send back.ron").fails(0, &["another app of this name"]);
    assert_eq!(desk.count(Shelf::Apps), 2);
    for colour in ["#f00", "#0f0"] {
        desk.run(&format!("l8 app add Mail --icon build-passed --colour {colour}")).ok();
        assert_eq!(desk.count(Shelf::Apps), 3);
    }
    desk.run("l8 app remove Mail").fails(1, &["--slot 0 or --slot 1"]);
    desk.run("l8 app remove Mail --slot 1").ok();
    assert_eq!(desk.l8().memory.get(Shelf::Apps, Slot(0)), Some(&mail(1)));
    let dry = desk.run("send back.ron --mirror --dry-run").ok().out;
    assert!(dry.contains("Remove app “Mail”"), "{dry}");
}

#[test]
fn neither_of_two_drawings_of_one_name_is_deleted_unasked() {
    let (desk, mut lamp) = (Desk::with(Traits::default()), film(0, 2));
    let second = lamp.add_drawing(dots("", [(10, 100), (11, 100)]), None);
    lamp.art.drawings[1].name = "Film".to_owned();
    desk.send("lamp.ron", &lamp, "").ok();
    (l8_setup(&mut lamp).library[0].drawing, l8_setup(&mut lamp).show) = (second, None);
    desk.send("lamp.ron", &lamp, "").ok();
    assert_eq!(desk.count(Shelf::Animations), 2);

    lamp.art.drawings[1].frames[0].cels[0] = dot(20).into();
    assert!(desk.send("lamp.ron", &lamp, "").ok().out.contains("Replace animation “Film”"));
    lamp.art.drawings.remove(0);
    desk.send("lamp.ron", &lamp, "").ok();
    assert!(desk.holds(&film(0, 2)) && desk.holds(&lamp) && desk.count(Shelf::Animations) == 2);
}

#[test]
fn an_apps_colour_may_come_back_in_either_order() {
    for returns_rgb in [true, false] {
        let (desk, mut lamp) = (Desk::with(Traits { returns_rgb, ..Traits::default() }), project(0, 0, 0, 2));
        desk.phone_stores(&lamp);
        for colour in [l8_setup(&mut lamp).apps[0].back_light, Rgba::rgb(255, 0, 0), Rgba::rgb(0, 0, 255)] {
            l8_setup(&mut lamp).apps[0].back_light = colour;
            desk.send("lamp.ron", &lamp, "").ok();
            assert!(desk.run("send lamp.ron").ok().out.contains("Everything is already"));
            let mut held: Vec<App> = desk.l8().memory.apps().map(|(_, app)| app.clone()).collect();
            held.sort_by_key(|app| app.name.to_string());
            assert_eq!(held, contents(lamp.clone()).1, "{returns_rgb}, {colour}");
        }
    }
}

#[test]
fn a_notification_needs_no_ok() {
    for acknowledge in [Acknowledge::Never, Acknowledge::AtOnce, Acknowledge::Late] {
        let desk = Desk::with(Traits { acknowledge, ..Traits::default() });
        desk.store(mail(9));
        assert_eq!(desk.run("l8 notify Mail --json").json()["matched"], true);
        assert_eq!(Rgba::from(desk.l8().super_led), Rgba::WHITE);
    }
}

#[test]
fn an_animation_of_no_steps_is_listed_left_alone_and_can_be_deleted() {
    let desk = Desk::with(Traits::default());
    desk.l8().receive(&frame(&[0x77, 0])).unwrap();
    desk.send("lamp.ron", &film(0, 2), "").ok();
    assert_eq!(desk.run("l8 list --json").json()["animations"][0]["steps"], 0);
    desk.run("pull -o back.ron").fails(0, &["“Animation 0” has no steps"]);
    desk.run("l8 copy animation 0 -o copy.ron").fails(1, &["no steps"]);
    desk.run("l8 delete animation 0").ok();
    assert_eq!(desk.works(), contents(file::load(&desk.home.path("back.ron")).unwrap()).0);
}

#[test]
fn a_sensor_that_does_not_answer_is_not_told_and_the_rest_is() {
    let desk = Desk::with(Traits { mute: vec![Query::Temperature], ..Traits::default() });
    let status = desk.run("l8 status --json").json();
    assert_eq!((&status["temperature_celsius"], &status["battery_volts"]), (&json!(null), &json!(4.2)));
}
