//! The SP601E: its specification's bytes, its status, its scenes and its commands.

use std::io;

use lightloom::art::Rgba;
use lightloom::devices::sp601e::protocol::{Channels, Order, Request, Setting, Status};
use lightloom::devices::sp601e::{self, Channel, Effect, Emulator, Scene, Session};
use lightloom::devices::{self, Kind, Named};
use lightloom::disk::DataFolder;
use lightloom::link::{Peer, unhex};
use lightloom::project::{Project, file};
use proptest::prelude::*;

use crate::support::bench::{Bench, Fault};
use crate::support::{Home, seeded, shared};

fn scene(number: u8) -> Scene {
    number.try_into().unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn the_specifications_examples_are_read_and_written() {
    let text = std::fs::read_to_string(shared("specs/sp601e.md")).unwrap();
    let examples: Vec<Vec<u8>> = text
        .lines()
        .filter_map(|line| unhex(&line.strip_prefix("| Example | `")?.split('`').next()?.replace(' ', "")))
        .collect();
    for request in [
        Request::Status,
        Request::Rename("office".parse().unwrap()),
        Request::Set(Channels::Second, Setting::Order(Order::Grb)),
        Request::Set(Channels::Second, Setting::Power(true)),
        Request::Set(Channels::First, Setting::Speed(10)),
        Request::Set(Channels::First, Setting::Length(255)),
        Request::Set(Channels::Both, Setting::Colour([0, 255, 0])),
        Request::Set(Channels::Second, Setting::Backwards(true)),
        Request::Set(Channels::First, Setting::Sensitivity(5)),
        Request::Store(scene(5)),
        Request::Recall(scene(3)),
        Request::AutoCycle(true),
    ] {
        assert!(examples.contains(&request.bytes()), "{request:?}");
        assert_eq!(Request::read(&request.bytes()), Some(request));
    }
    let status = Status::assemble(&examples[1..3].concat()).unwrap().unwrap();
    let first = Channel {
        on: false,
        effect: Effect::RainbowStars,
        colour: Rgba::rgb(255, 0, 0),
        brightness: 255,
        speed: 10,
        length: 30,
        backwards: false,
        sensitivity: 16,
    };
    assert_eq!(status.lights, [first, Channel { colour: Rgba::rgb(0, 255, 0), backwards: true, ..first }]);
    assert_eq!(status.pieces(15), examples[1..3]);
}

#[test]
fn storing_scenes_leaves_the_lights_as_they_were() {
    let home = Home::new();
    home.example("porch");
    let before = home.run("sp601e set --to virtual --channel 2 --effect meteors --colour 123456 --direction backwards --auto-cycle on --json").json();
    assert_eq!(
        [&before["channels"][0]["effect"], &before["channels"][1]["effect"], &before["channels"][1]["colour"]],
        ["rainbow", "meteors", "#123456"]
    );
    assert!(home.run("sp601e store porch.ron --to virtual").ok().err.contains("impression"));
    assert_eq!(home.run("sp601e status --to virtual --json").json(), before);
    assert_eq!(home.run("sp601e recall 2 --to virtual --json").json()["channels"][0]["effect"], "fire");
}

pub fn early() -> Emulator {
    let mut device = Emulator::default();
    device.early = true;
    device
}

fn porch() -> Project {
    file::load(crate::support::example("porch").as_ref()).unwrap()
}

#[test]
fn an_early_status_has_no_auto_cycle() {
    let bytes = unhex("5343011717010100ff0a1e01ff000010010102ff0a1e0000ff001000").unwrap();
    let status = Status::assemble(&bytes).unwrap().unwrap();
    assert_eq!((status.auto_cycle, status.orders), (None, [Order::Rgb, Order::Grb]));
    assert_eq!(status.pieces(23), [bytes]);
}

#[test]
fn an_early_unit_is_sent_to_read_and_pulled_and_its_auto_cycle_is_not_made_up() {
    let home = Home::new();
    let data = DataFolder::at(home.path("data/lightloom"));
    let device = || data.load::<Emulator>("virtual/sp601e.ron").unwrap();
    data.store("virtual/sp601e.ron", &early()).unwrap();
    home.example("porch");
    let sent = home.run("send porch.ron --to virtual").ok().out;
    assert!(sent.contains("Cannot be read back: the stored scenes and the auto-cycle."), "{sent}");
    assert_eq!(Some(device().scenes), porch().change(0, |setup: &mut sp601e::Setup, _| setup.scenes.clone()));

    assert!(home.run("sp601e set --auto-cycle on --to virtual").ok().err.contains("cannot be read back"));
    assert!(home.run("sp601e status --to virtual --json").json()["auto_cycle"].is_null());
    assert!(home.run("sp601e store porch.ron --to virtual").ok().err.contains("does not tell whether"));
    assert_eq!(device().status.auto_cycle, Some(true));

    assert!(home.run("pull --from virtual --device sp601e -o back.ron").ok().out.contains("auto-cycle"));
    let pulled =
        file::load(&home.path("back.ron")).unwrap().change(0, |setup: &mut sp601e::Setup, _| setup.clone()).unwrap();
    assert_eq!((pulled.auto_cycle, pulled.lights), (None, Some(device().status.lights)));
}

/// Notes when each request comes.
struct Clocked(Emulator, Vec<(Request, tokio::time::Instant)>);

impl Peer for Clocked {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.1.push((Request::read(bytes).unwrap(), tokio::time::Instant::now()));
        self.0.receive(bytes)
    }
}

#[test]
fn nothing_follows_a_stored_scene_for_400_ms_even_on_cancelling() {
    let new = || Bench::new(Clocked(Emulator::default(), Vec::new()), |_| {});
    let clean = new();
    clean.send(&porch()).unwrap();
    let store = clean.line().device.1.iter().position(|(request, _)| matches!(request, Request::Store(_))).unwrap();
    let cancelled = new();
    assert!(cancelled.run(&cancelled.job(&porch()), Some((store, Fault::Cancelled))).unwrap_err().is_cancelled());
    let saved = new();
    saved.talk(None, async |link| Session::greet(link).await?.perform(&[Request::Store(scene(1))]).await).unwrap();
    for bench in [clean, cancelled, saved] {
        let requests = &bench.line().device.1;
        let stores = requests.windows(2).filter(|pair| matches!(pair[0].0, Request::Store(_)));
        let shortest = stores.map(|pair| pair[1].1 - pair[0].1).min().unwrap();
        assert!(shortest.as_millis() >= 400, "{shortest:?}");
    }
}

#[test]
fn scenes_are_not_said_to_be_checked() {
    let summary = Bench::new(Emulator::default(), |_| {}).send(&porch()).unwrap().summary;
    let wanted =
        "Read back: each scene as it played, the lights and the auto-cycle. Cannot be read back: the stored scenes.";
    assert!(summary.ends_with(wanted) && !summary.contains("checked"), "{summary}");
    assert!(Home::new().run("sp601e save 3 --to virtual").ok().err.contains("cannot be read back"));
}

#[test]
fn numbers_out_of_range_are_named() {
    let (home, mut project) = (Home::new(), Project::for_device(Kind::Sp601e));
    home.run("sp601e set --to virtual --speed 11").fails(2, &["--speed", "1..=10"]);
    home.run("sp601e recall 10 --to virtual").fails(2, &["1 to 9"]);
    home.run("sp601e set --to virtual --name elevenchars").fails(2, &["1 to 10"]);
    project.change(0, |setup: &mut sp601e::Setup, _| {
        setup.scenes.insert(scene(3), [Channel::default(), Channel { length: 0, ..Channel::default() }])
    });
    file::save(&project, &home.path("p.ron")).unwrap();
    home.run("send p.ron --to virtual").fails(1, &["Scene 3", "length of channel 2 is 0"]);
}

/// A controller whose answers, or whose obedience, are tampered with.
struct Odd(Emulator, fn(&mut Emulator, Vec<u8>) -> Vec<u8>);

impl Peer for Odd {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.0.receive(bytes).map(|answer| self.1(&mut self.0, answer))
    }
}

#[test]
fn a_garbled_or_missing_status_and_a_setting_not_taken_are_errors() {
    let error = |odd| {
        let mut project = Project::for_device(Kind::Sp601e);
        project.change(0, |setup: &mut sp601e::Setup, _| {
            setup.lights = Some([Channel { speed: 9, ..Channel::default() }; 2])
        });
        Bench::new(Odd(Emulator::default(), odd), |_| {}).send(&project).unwrap_err().to_string()
    };
    assert!(error(|_, _| Vec::new()).contains("does not answer"));
    assert!(error(|_, answer| answer[..20].to_vec()).contains("cut short"));
    assert!(error(|_, answer| answer[20..].to_vec()).contains("out of place"));
    assert!(error(|_, answer| [&answer[..6], &[0x50], &answer[7..]].concat()).contains("unknown effect, 50"));
    let stubborn = error(|device, answer| {
        device.status.lights[1].speed = 1;
        answer
    });
    assert!(stubborn.contains("has not taken the speed of channel 2"), "{stubborn}");
}

#[test]
fn every_effect_has_an_impression_that_is_lit_and_all_but_one_move() {
    for &effect in Effect::ALL {
        let mut device = Emulator::default();
        device.status.lights = [Channel { effect, ..Channel::default() }; 2];
        let screens: Vec<_> = (0..20)
            .map(|step| devices::Emulator::moment(&device, std::time::Duration::from_millis(170 * step)).screen)
            .collect();
        assert!(screens.iter().any(|screen| screen.pixels().iter().any(|pixel| pixel.is_lit())), "{effect}");
        assert_eq!(screens.iter().all(|screen| *screen == screens[0]), effect == Effect::Solid, "{effect}");
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs dbus-daemon"]
fn a_project_goes_over_bluetooth_and_is_pulled_back() {
    use crate::support::bluez::{Bluez, Gadget};

    let device = crate::support::share(Emulator::default());
    device.lock().unwrap().status.timers = vec![[1; 7]; 3];
    let bluez = Bluez::with([Gadget::sp601e(device.clone())]);
    let mut project = file::load(&bluez.home.example("porch")).unwrap();
    project.change(0, |setup: &mut sp601e::Setup, _| setup.orders = [Some(Order::Bgr), Some(Order::Rgb)]);
    file::save(&project, &bluez.home.path("porch.ron")).unwrap();
    bluez.home.run("send porch.ron --to ble").ok();
    bluez.home.run("pull --from ble -o back.ron").ok();
    let scenes = project.change(0, |setup: &mut sp601e::Setup, _| std::mem::take(&mut setup.scenes)).unwrap();
    assert_eq!(file::load(&bluez.home.path("back.ron")).unwrap().devices[0].setup, project.devices[0].setup);
    assert_eq!(device.lock().unwrap().scenes, scenes);
    assert_eq!(bluez.home.run("sp601e status --to ble:SP601E --json").json()["timers"], 3);
    assert!(bluez.gadget(0).writes.iter().all(|write| write.with_response) && !bluez.gadget(0).connected);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_status_is_read_in_any_number_of_pieces(timers in prop::collection::vec(any::<[u8; 7]>(), 0..30), auto_cycle: Option<bool>, piece in 1..40_usize, cut: usize) {
        let status = Status { timers, auto_cycle, ..Emulator::default().status };
        let bytes = status.pieces(piece).concat();
        prop_assert_eq!(Status::assemble(&bytes[..cut % bytes.len()]), Ok(None));
        prop_assert_eq!(Status::assemble(&bytes), Ok(Some(status)));
    }
}
