//! Sending to glasses, what is refused before that, and `lightloom activelook`.

mod complaints;
mod revisions;
mod usb;

use lightloom::art::{Art, Point, Rect, Rgba, Size, Spot};
use lightloom::devices::activelook::emulator::Usb;
use lightloom::devices::activelook::protocol::{Firmware, Grey, Id, Name, Revision};
use lightloom::devices::activelook::{Element, Emulator, Placed, Setup};
use lightloom::devices::{self, Action, Job, Outcome};
use lightloom::project::{Project, file};

use crate::support::bench::Bench;
use crate::support::{Home, example};

fn running(change: impl FnOnce(&mut Setup, &mut Art)) -> Project {
    let mut project = file::load(example("running").as_ref()).unwrap();
    project.change(0, change);
    project
}

fn glasses(change: impl FnOnce(&mut Emulator)) -> Bench<Emulator> {
    let mut glasses = Emulator::new(Firmware::Four);
    change(&mut glasses);
    Bench::new(glasses, Emulator::reconnect)
}

fn plugged(revision: Revision, usb: Usb) -> Emulator {
    let mut glasses = Emulator::new(revision);
    glasses.traits.usb = Some(usb);
    glasses
}

fn changed(outcome: Outcome) -> Vec<String> {
    outcome.changes.iter().filter(|change| change.action != Action::Keep).map(ToString::to_string).collect()
}

#[test]
fn only_what_changed_is_sent_again_and_everything_when_in_doubt() {
    let (bench, plain) = (glasses(|_| {}), running(|_, _| {}));
    assert_eq!(changed(bench.send(&plain).unwrap()).len(), 9);
    assert_eq!(changed(bench.send(&plain).unwrap()), [""; 0]);
    let edited = running(|setup, art| {
        art.drawings[0].paint(Spot::default(), |cel| cel.set(Point::ORIGIN, Rgba::WHITE)).unwrap();
        setup.pages.clear();
    });
    assert_eq!(changed(bench.send(&edited).unwrap()), ["Replace image “Clock”", "Remove page “page 0”"]);
    assert_eq!(changed(bench.run(&Job { full: true, ..bench.job(&edited) }, None).unwrap()).len(), 8);
    // Another computer has written to them since.
    bench.line().device.configurations.values_mut().for_each(|stored| drop(stored.items.pop_first()));
    assert_eq!(changed(bench.send(&edited).unwrap()).len(), 8);
}

#[test]
fn the_version_is_written_last_and_no_other_configuration_is_touched() {
    let (bench, other) = (glasses(|_| {}), "other".parse::<Name>().unwrap());
    bench.send(&running(|setup, _| setup.configuration = other.to_string())).unwrap();
    let before = bench.line().device.configurations[&other].clone();
    bench.send(&running(|setup, _| setup.version = 7)).unwrap();
    let line = bench.line();
    let writes: Vec<&Vec<u8>> =
        line.packets.iter().filter(|packet| [0xD0, 0x41, 0x51, 0x60, 0x71, 0x80].contains(&packet[1])).collect();
    let opening = |packet: &[u8]| (packet[1], packet[packet.len() - 6]);
    assert_eq!([opening(writes[0]), opening(writes[writes.len() - 1])], [(0xD0, 0), (0xD0, 7)]);
    assert_eq!(line.device.configurations[&other], before);
}

#[test]
fn battery_room_and_password_are_named_and_nothing_is_written() {
    let refuses = |bench: Bench<Emulator>, words: &str| {
        let before = bench.line().device.configurations.clone();
        let error = bench.send(&running(|_, _| {})).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
        assert_eq!(bench.line().device.configurations, before);
    };
    refuses(glasses(|it| it.traits.battery = 4), "battery is at 4 %");
    refuses(glasses(|it| it.traits.memory = 4000), "more bytes");
    let locked = glasses(|_| {});
    locked.send(&running(|setup, _| (setup.password, setup.version) = (9, 2))).unwrap();
    refuses(locked, "password");
}

#[test]
fn a_stop_is_waited_out_and_one_that_never_ends_is_named_and_repaired() {
    let (bench, project) = (glasses(|it| it.traits.pauses = Some((3, 40))), running(|_, _| {}));
    bench.send(&project).unwrap();
    let stuck = glasses(|it| it.traits.pauses = Some((18, usize::MAX)));
    let error = stuck.send(&project).unwrap_err().to_string();
    assert!(error.contains("asked for a pause") && error.contains("next send repairs"), "{error}");
    assert!(stuck.line().device.configurations.values().all(|stored| stored.version == 0));
    stuck.line().device.traits.pauses = None;
    stuck.send(&project).unwrap();
    let items = bench.line().device.items().clone();
    assert_eq!(stuck.line().device.items(), &items);
}

#[test]
fn either_firmware_shows_the_same_dashboard_where_it_was_designed() {
    let shown = [Firmware::Three, Firmware::Four].map(|firmware| {
        let bench = glasses(|it| *it = Emulator::new(firmware));
        bench.send(&running(|_, _| {})).unwrap();
        devices::Emulator::poster(&bench.line().device)
    });
    assert!(shown[0] == shown[1]);
    let project = running(|_, _| {});
    let devices::Setup::ActiveLook(setup) = &project.devices[0].setup else { panic!() };
    let (Element::Image { at, .. }, icon) = (&setup.layouts[0].elements[0], project.art.drawings[0].flatten(0)) else {
        panic!()
    };
    assert!(shown[1].cropped(Rect::new(setup.layouts[0].region.at + *at, icon.size())) == icon.map(Rgba::on_black));
}

#[test]
fn each_limit_and_slip_is_named_with_its_item() {
    type Change = fn(&mut Setup, &mut Art);
    fn text(words: &str) -> Element {
        Element::Text { text: words.to_owned(), font: Id(4), at: Point::ORIGIN, grey: Grey::WHITE }
    }
    let cases: [(Change, &str); 12] = [
        (|it, _| it.layouts[1].id = Id(10), "there are two of layout 10"),
        (|it, _| it.images.clear(), "“Pace”: it uses image 0"),
        (|it, _| it.layouts[0].elements.push(text(&"1".repeat(110))), "a layout at most 126"),
        (|it, _| it.layouts[0].elements.push(text("x")), "“Pace”: font 4 has no 'x'"),
        (|it, _| it.layouts[0].sample = "1234567".to_owned(), "“Pace”: “1234567” is cut off"),
        (|it, _| it.layouts[0].region.size = Size::new(900, 900), "“Pace”: "),
        (|it, _| it.layouts[1].region.at.y -= 9, "“Run”: “Pace” and “Distance” overlap"),
        (|it, _| it.pages[0].layouts = vec![Placed { layout: Id(10), at: None }; 11], "“Run”: it has 11 layouts"),
        (|it, _| it.gauges[0].portions.1 = 17, "“gauge 1”: its portions are 1 to 16"),
        (|it, _| (it.firmware, it.gauges[0].id) = (Firmware::Three, Id(5)), "the id of a gauge is 1 to 4"),
        (|it, _| it.configuration = "thirteen long".to_owned(), "1 to 12 bytes"),
        (
            |_, art| drop(art.fonts[0].glyphs.insert('Ω', lightloom::art::Bitmap::clear(Size::new(9, 48)))),
            "“Inter 48”: the glasses know only the first 256",
        ),
    ];
    for (change, words) in cases {
        let project = running(change);
        let problems: Vec<String> =
            project.devices[0].setup.export(&project.art).report.problems.iter().map(ToString::to_string).collect();
        assert!(problems.iter().any(|problem| problem.contains(words)), "{words}: {problems:?}");
    }
}

#[test]
fn check_reports_what_the_old_firmware_lacks() {
    let home = Home::new();
    home.write_gif("a.gif", &crate::support::dots("", [(0, 100), (1, 100)]));
    home.run("check a.gif --device activelook").ok();
    home.run("check a.gif --device activelook --firmware 3").fails(1, &["3.6.3 has no animations"]);
}

#[test]
fn settings_configurations_and_items_are_reached_from_the_command_line() {
    let home = Home::new();
    home.example("running");
    home.run("send running.ron --to virtual").ok();
    home.run("activelook set --luminance 3 --shift -2,5 --gesture on --to virtual").ok();
    let status = home.run("activelook status --to virtual --json").json();
    assert_eq!(
        serde_json::json!([status["luminance"], status["shift"], status["gesture"], status["items"]["layouts"]]),
        serde_json::json!([3, [-2, 5], true, [10, 11, 12]])
    );
    let shown = |what: &str| {
        home.run(&format!("activelook show {what} --to virtual --json")).json()["screen"]
            .to_string()
            .matches('#')
            .count()
    };
    assert!(shown("layout 10 88") > shown("layout 10 1") && shown("gauge 1 90") > shown("gauge 1 20"));
    home.run("activelook show image 99 --to virtual").fails(1, &["no image 99"]);
    home.run("activelook select nothing --to virtual").fails(1, &["no configuration called"]);
    assert_ne!(home.run("activelook delete lightloom --to virtual").code, Some(0));
    home.run("activelook delete lightloom --yes --to virtual").ok();
    assert_eq!(home.run("activelook status --to virtual --json").json()["configurations"], serde_json::json!([]));
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs dbus-daemon"]
fn a_dashboard_goes_over_bluetooth_with_flow_control() {
    use crate::support::bluez::{Bluez, Gadget};

    let device = crate::support::share(Emulator::new(Firmware::Four));
    device.lock().unwrap().traits.pauses = Some((6, 30));
    let bluez = Bluez::with([Gadget::glasses(device.clone())]);
    bluez.home.run_with(&["send", &example("running"), "--to", "ble"]).ok();
    let bench = glasses(|_| {});
    bench.send(&running(|_, _| {})).unwrap();
    assert_eq!(device.lock().unwrap().items(), bench.line().device.items());
    assert!(bluez.gadget(0).writes.iter().all(|write| write.with_response));
}

#[test]
fn an_error_that_the_glasses_report_ends_the_send_and_the_next_repairs_it() {
    /// Their memory fails at the first image.
    struct Failing(Emulator, bool);

    impl lightloom::link::Peer for Failing {
        fn receive(&mut self, bytes: &[u8]) -> std::io::Result<Vec<u8>> {
            if bytes.get(1) == Some(&0x41) && std::mem::take(&mut self.1) {
                Ok(vec![0xFF, 0xE2, 0, 8, 0x41, 3, 0, 0xAA])
            } else {
                self.0.receive(bytes)
            }
        }
    }

    let (bench, project) =
        (Bench::new(Failing(Emulator::new(Firmware::Four), true), |it| it.0.reconnect()), running(|_, _| {}));
    let error = bench.send(&project).unwrap_err().to_string();
    assert!(error.contains("fault of their memory") && error.contains("not whole"), "{error}");
    assert_eq!(changed(bench.send(&project).unwrap()).len(), 9);
}
