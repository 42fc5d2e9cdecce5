//! Rings and bars with the LED service, which run no programs.

use lightloom::devices::Job;
use lightloom::devices::jacdac::protocol::{DARK, Frame, Rgb, SET_COLOURS, Service};
use lightloom::devices::jacdac::{self, Emulator};
use lightloom::disk::DataFolder;
use lightloom::project::Project;

use super::{RED, bench, module, noise, picture, strip, written};
use crate::support::Home;
use crate::support::bench::{Bench, Fault};

/// The pictures that the last conversation wrote.
fn pictures(bench: &Bench<Emulator>) -> Vec<Vec<Rgb>> {
    let line = bench.line();
    let packets = line.packets.iter().flat_map(|bytes| Frame::read(&bytes[1..]).unwrap().packets);
    packets.filter(|packet| packet.command == SET_COLOURS).map(|packet| packet.data.as_chunks().0.to_vec()).collect()
}

fn dot(at: usize) -> Vec<Rgb> {
    (0..4).map(|index| if index == at % 4 { RED } else { DARK }).collect()
}

#[test]
fn a_drawing_is_played_through_in_time_and_said_to_stop() {
    let bench = bench(Service::Led, 4);
    let job = bench.job(&strip((0..4).map(|at| (dot(at), 1000))));
    let (outcome, time) = bench.talk(None, async |link| {
        let start = tokio::time::Instant::now();
        (job.setup.driver().upload(link, &job).await.unwrap(), start.elapsed())
    });
    assert_eq!((pictures(&bench), time.as_secs()), ((0..4).map(dot).collect(), 4));
    assert!(outcome.warnings[0].message.contains("runs no programs"), "{outcome:?}");
}

#[test]
fn what_does_not_move_is_shown_and_left_there() {
    for project in [strip([(vec![RED; 64], 50)]), written("setall #ff0000", 0), written("setall #ff0000 show", 0)] {
        let bench = bench(Service::Led, 64);
        let outcome = bench.run(&Job { endless: true, ..bench.job(&project) }, None).unwrap();
        assert_eq!((pictures(&bench), outcome.warnings), (vec![vec![RED; 64]], vec![]));
    }
}

#[test]
fn a_program_goes_on_from_the_pixels_there_and_runs_as_often_as_it_is_told() {
    let bench = bench(Service::Led, 4);
    bench.line().device.pixels = dot(0);
    bench.run(&Job { endless: true, ..bench.job(&written("show 30 rotfwd", 3)) }, None).unwrap();
    assert_eq!(pictures(&bench), [0, 1, 2, 3].map(dot));
}

#[test]
fn an_endless_program_plays_until_it_is_cancelled() {
    let bench = bench(Service::Led, 4);
    bench.line().device.pixels = dot(0);
    let job = Job { endless: true, ..bench.job(&written("show 30 rotfwd", 0)) };
    let error = bench.run(&job, Some((60, Fault::Cancelled))).unwrap_err();
    assert!(error.is_cancelled() && error.to_string().contains("runs no programs"), "{error}");
    assert_eq!(pictures(&bench)[..40], (0..40).map(dot).collect::<Vec<_>>());
}

#[test]
fn a_live_picture_is_shown_and_a_dry_run_shows_nothing() {
    let bench = bench(Service::Led, 8);
    let job = Job { dry_run: true, ..bench.job(&strip([(noise(1, 8), 50)])) };
    assert!(bench.run(&job, None).unwrap().summary.starts_with("Would") && pictures(&bench).is_empty());
    bench.talk(None, async |link| job.setup.driver().show(link, &picture(&noise(2, 8)), None).await).unwrap();
    assert_eq!(bench.line().device.lit(), noise(2, 8));
}

#[test]
fn a_length_that_it_cannot_have_is_refused() {
    let error = |pixels, project: &Project| bench(Service::Led, pixels).send(project).unwrap_err().to_string();
    assert!(error(8, &strip([(vec![RED; 9], 50)])).contains("set the number of pixels to 8"));
    assert!(error(100, &written("setall #ff0000", 1)).contains("100 pixels"));
}

#[test]
fn its_own_registers_are_told_and_set() {
    let home = Home::new();
    DataFolder::at(home.path("data/lightloom")).store("virtual/jacdac.ron", &Some(module(Service::Led, 8))).unwrap();
    let wanted = serde_json::json!({
        "id": jacdac::emulator::ID, "service": "LED", "intensity": 9, "actual_brightness": 9, "light_type": null,
        "pixels": 8, "columns": null, "max_power": 400, "max_pixels": null, "repeats": null, "variant": "strip",
    });
    assert_eq!(home.run("jacdac set --intensity 9 --max-power 400 --to virtual --json").json(), wanted);
    home.run("jacdac set --pixels 4 --to virtual").fails(1, &["pixels cannot be changed"]);
    home.run("jacdac set --repeats 4 --to virtual").fails(1, &["no register for its repeats"]);
    assert_eq!(home.run("jacdac run chase --to virtual --json").json()["screen"][0], "..#..#..");
}
