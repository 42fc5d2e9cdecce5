//! `lightloom pull` and `lightloom l8`, over a pseudo-terminal and Bluetooth.

mod habits;

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard};

use lightloom::art::{Point, Rgba};
use lightloom::devices::Emulator as _;
use lightloom::devices::l8::Emulator;
use lightloom::devices::l8::emulator::{Deletion, Traits};
use lightloom::devices::l8::export::{self, Work};
use lightloom::devices::l8::protocol::{App, AppName, Brightness, Item, Matrix, Orientation, Request, Shelf, Trace};
use lightloom::link::Peer;
use lightloom::project::{Project, file};

use crate::l8_send::{l8_setup, project};
use crate::support::terminal::Terminal;
use crate::support::{Home, Run, dot, share};

struct Desk {
    home: Home,
    l8: Arc<Mutex<Emulator>>,
    terminal: Terminal,
}

impl Desk {
    /// With an L8 that reports unasked before every answer.
    fn with(traits: Traits) -> Self {
        let l8 = share(Emulator::with(Traits { chatty: true, ..traits }));
        Self { home: Home::new(), terminal: Terminal::serving(l8.clone()), l8 }
    }

    fn holding(project: &Project, deletion: Deletion) -> Self {
        let desk = Self::with(Traits { deletion, ..Traits::default() });
        file::save(project, &desk.home.path("sent.ron")).unwrap();
        desk.run("send sent.ron").ok();
        desk
    }

    fn run(&self, line: &str) -> Run {
        self.home.run(&format!(
            "{line} {} {}",
            if line.starts_with("pull") { "--from" } else { "--to" },
            self.terminal.address()
        ))
    }

    fn l8(&self) -> MutexGuard<'_, Emulator> {
        self.l8.lock().unwrap()
    }
}

/// What a project puts on an L8, whatever things are called.
fn contents(mut project: Project) -> (Vec<Work>, Vec<App>) {
    let (manifest, _) = export::manifest(&l8_setup(&mut project).clone(), &project.art);
    (manifest.library.into_iter().map(|piece| piece.work).collect(), manifest.apps)
}

fn goes_there_and_comes_back(home: &Home, address: &str) {
    let sent = project(0, 20, 5, 10);
    file::save(&sent, &home.path("sent.ron")).unwrap();
    home.run(&format!("send sent.ron --to {address}")).ok();
    assert!(
        home.run(&format!("pull --from {address} -o back.ron")).ok().out.contains("20 L8ies, 5 animations and 10 apps")
    );
    let back = file::load(&home.path("back.ron")).unwrap();
    assert_eq!(back.art.drawings[..25], sent.art.drawings[..25]);
    assert_eq!(contents(back), contents(sent));
}

#[test]
fn a_large_project_goes_over_serial_and_is_pulled_back_equal() {
    let desk = Desk::with(Traits::default());
    goes_there_and_comes_back(&desk.home, &desk.terminal.address());
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs dbus-daemon"]
fn a_large_project_goes_over_bluetooth_and_is_pulled_back_equal() {
    use crate::support::bluez::{Bluez, Gadget};
    let bluez = Bluez::with([Gadget::l8(share(Emulator::default()))]);
    let address = format!("ble:{}", bluez.gadget(0).address);
    goes_there_and_comes_back(&bluez.home, &address);
}

#[test]
fn what_is_pulled_restores_an_empty_l8_with_what_other_programs_left() {
    let desk = Desk::holding(&project(0, 2, 2, 2), Deletion::Renumbers);
    desk.l8().receive(&Request::Store(Item::Frame(Matrix::of(&dot(500)))).frame()).unwrap();
    desk.run("pull -o back.ron").ok();
    desk.run("pull -o back.ron").fails(1, &["exists already"]);
    let before = std::mem::take(&mut desk.l8().memory);
    desk.run("send back.ron").ok();
    assert_eq!(desk.l8().memory, before);
}

#[test]
fn an_app_that_a_project_cannot_name_is_reported_and_the_rest_can_be_sent() {
    let desk = Desk::with(Traits::default());
    for name in [&b"Mail"[..], b"Mail", b"caf\xE9"] {
        let app = App {
            name: AppName::try_from(name.to_vec()).unwrap(),
            icon: Matrix::of(&dot(1)),
            back_light: Default::default(),
            enabled: true,
        };
        desk.l8().receive(&Request::Store(Item::App(app)).frame()).unwrap();
    }
    desk.run("pull -o back.ron").fails(0, &["only the icon of the app “Mail”", "not UTF-8"]);
    desk.home.run("check back.ron").ok();
}

#[test]
fn deleting_an_animation_never_harms_another() {
    for deletion in [Deletion::LeavesHole, Deletion::Renumbers, Deletion::RenumbersBlindly] {
        let desk = Desk::holding(&project(0, 1, 2, 0), deletion);
        let mut works: Vec<Work> = desk.l8().memory.works().map(|(.., work)| work).collect();
        desk.run("l8 copy animation 0 -o copy.ron").ok();
        desk.run("l8 delete animation 0").ok();
        assert_eq!(contents(file::load(&desk.home.path("copy.ron")).unwrap()).0, [works.remove(1)]);
        assert_eq!(desk.l8().memory.works().map(|(.., work)| work).collect::<Vec<_>>(), works, "{deletion:?}");

        let slot = desk.run("l8 list --json").json()["animations"][0]["slot"].clone();
        desk.run(&format!("l8 delete animation {slot}")).ok();
        assert_eq!(desk.l8().memory.count(Shelf::Frames), 0, "{deletion:?}");
        desk.run("l8 play 0").fails(1, &["has no animation 0"]);
    }
}

#[test]
fn apps_are_added_edited_switched_notified_and_removed() {
    let desk = Desk::with(Traits::default());
    desk.home.write_picture("dot.png", &dot(9));
    desk.run("l8 app add Mail --icon dot.png").ok();
    desk.run("l8 app add Mail --colour #00f").ok();
    desk.run("l8 app add Gmail --icon build-passed").fails(0, &["match some of the same"]);
    desk.run("l8 app add X --icon nonsense").fails(1, &["build-failed"]);
    desk.run(&format!("l8 app add {}", "é".repeat(17))).fails(1, &["34 bytes"]);
    desk.run("l8 app remove gmail").ok();
    assert_eq!(
        desk.run("l8 list --json").json()["apps"],
        serde_json::json!([{ "slot": 1, "name": "Mail", "enabled": true, "back_light": "#0000FF" }])
    );

    let shows = |line: &str| {
        desk.run(line).ok();
        desk.run("l8 notify org.gnome.mail").ok();
        let lit = desk.l8().poster().get(Point::new(1, 1)).is_lit();
        desk.run("l8 notify org.gnome.mail --event removed").ok();
        lit
    };
    assert_eq!(
        ["l8 app disable Mail", "l8 app enable --all", "l8 silence on", "l8 silence off"].map(shows),
        [false, true, false, true]
    );
    desk.run("l8 notify Other").fails(0, &["no app that matches “Other”"]);
    assert_eq!(desk.run("l8 notify Phone --category incoming-call --json").json()["matched"], true);
    desk.run("l8 app remove Other").fails(1, &["no app called “Other”"]);
}

#[test]
fn the_display_is_driven_and_grabbed() {
    let desk = Desk::with(Traits::default());
    for line in [
        "l8 matrix #f00",
        "l8 text Hi",
        "l8 char A --shift 1",
        "l8 run dice",
        "l8 run party",
        "l8 run light --mode aurora",
        "l8 run sensor",
    ] {
        desk.run("l8 matrix off").ok();
        desk.run(line).ok();
        assert!(desk.l8().poster().pixels().iter().any(|pixel| pixel.is_lit()), "{line}");
    }
    for line in ["l8 stop", "l8 led 1 2 #f03", "l8 super-led #0f0", "l8 grab -o screen.png", "l8 grab -o screen.ron"] {
        desk.run(line).ok();
    }
    assert_eq!(desk.home.read_picture("screen.png").flatten(0), dot(17));
    assert_eq!(file::load(&desk.home.path("screen.ron")).unwrap().art.drawings[0].flatten(0), dot(17));
    assert_eq!(Rgba::from(desk.l8().super_led), Rgba::rgb(0, 255, 0));
    desk.run("l8 text Grüße").fails(2, &["no 'ü'"]);
    desk.run("l8 led 8 0 #fff").fails(2, &["0..8"]);
    desk.home.run("l8 stop").fails(2, &["--to"]);
}

#[test]
fn status_gives_the_specifications_examples_in_units() {
    let desk = Desk::with(Traits { start_up_traces: vec![Trace { severity: 2, code: 7 }], ..Traits::default() });
    desk.run("l8 thresholds ambient 0 33688").ok();
    desk.run("l8 set --brightness low --orientation left --autorotate on --status-leds off").ok();
    let status = desk.run("l8 status --json").json();
    let wanted = serde_json::json!({ "firmware": "1.08.43", "battery_volts": 4.2, "temperature_celsius": 29.9, "ambient_raw": 16844, "ambient_percent": 50, "orientation": "Left", "face_up": true });
    wanted.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&status[key], value, "{key}"));
    assert_eq!(status["thresholds"]["ambient"]["max"], 33688);
    assert!(desk.run("l8 status").ok().out.contains("Warning: Bluetooth did not start"));
    let settings = desk.l8().settings.clone();
    assert_eq!(
        (settings.brightness, settings.orientation, settings.autorotate, settings.status_leds),
        (Brightness::Low, Orientation::Left, true, false)
    );
}

#[test]
fn erasing_and_the_bootloader_need_consent_and_offer_a_pull() {
    let sent = project(0, 1, 1, 1);
    let desk = Desk::holding(&sent, Deletion::Renumbers);
    desk.run("l8 erase").fails(2, &["1 L8y, 1 animation and 1 app", "pairings", "--yes", "--pull"]);
    desk.run("l8 bootloader").fails(2, &["new firmware", "--yes"]);
    desk.run("l8 erase --yes --pull gone/copy.ron").fails(1, &["copy.ron"]);
    assert_eq!(desk.l8().memory.count(Shelf::Apps), 1);

    let typing = |lines: &str| {
        let (mut keyboard, input) = Terminal::keyboard();
        keyboard.write_all(lines.as_bytes()).unwrap();
        Run::from(desk.home.command(&["l8", "erase", "--to", &desk.terminal.address()]).stdin(input).output().unwrap())
    };
    typing("\nno\n").fails(1, &["not confirmed"]);
    typing("copy.ron\nyes\n").ok();
    assert_eq!(contents(file::load(&desk.home.path("copy.ron")).unwrap()), contents(sent));
    assert_eq!(desk.l8().memory, Default::default());
    desk.run("l8 bootloader --yes").ok();
    desk.run("l8 status").fails(1, &["does not answer"]);
}
