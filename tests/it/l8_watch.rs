//! This computer's notifications on an L8 behind a pseudo-terminal, from a private bus.

use std::fs::File;
use std::io;
use std::sync::{Arc, Mutex};

use lightloom::devices::Emulator as _;
use lightloom::devices::l8::Emulator;
use lightloom::devices::l8::protocol::Matrix;
use lightloom::devices::l8::relay::service;
use lightloom::disk::DataFolder;
use lightloom::link::Peer;

use crate::support::notifying::{Desktop, GTK, PORTAL};
use crate::support::terminal::Terminal;
use crate::support::{Background, Home, eventually, share};

const LONG_ID: &str = "io.github.a_developer_with_a_long_name.Parcel";

/// An L8 with all that it was sent.
#[derive(Default)]
struct Tapped {
    l8: Emulator,
    bytes: Vec<u8>,
    unplugged: bool,
}

impl Peer for Tapped {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        if self.unplugged {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.bytes.extend(bytes);
        self.l8.receive(bytes)
    }
}

/// A desktop, and an L8 that has the apps Thunder and Parcel.
struct Room {
    home: Home,
    desktop: Desktop,
    l8: Arc<Mutex<Tapped>>,
    terminal: Option<Terminal>,
    address: String,
}

impl Room {
    fn new(is_gnome: bool) -> Self {
        let (mut home, desktop) = (Home::new(), Desktop::start(is_gnome));
        home.environment.push(("DBUS_SESSION_BUS_ADDRESS", desktop.bus.address.clone()));
        let address = format!("serial:{}", home.path("port").display());
        let mut room = Self { home, desktop, l8: share(Tapped::default()), terminal: None, address };
        room.plug_in();
        for app in ["Thunder --icon mail", "Parcel"] {
            room.home.run(&format!("l8 app add {app} --to {}", room.address)).ok();
        }
        room
    }

    fn plug_in(&mut self) {
        self.l8.lock().unwrap().unplugged = false;
        let terminal = self.terminal.insert(Terminal::serving(self.l8.clone()));
        std::os::unix::fs::symlink(&terminal.path, self.home.path("port")).unwrap();
    }

    fn unplug(&self) {
        std::fs::remove_file(self.home.path("port")).unwrap();
        self.l8.lock().unwrap().unplugged = true;
    }

    fn watch(&self) -> Background {
        let mut command = self.home.command(&["l8", "watch", "--to", &self.address]);
        let [out, err] = ["out", "err"].map(|name| File::create(self.home.path(name)).unwrap());
        let watch = Background(command.stdout(out).stderr(err).spawn().unwrap());
        eventually("it listens", || self.home.read("err").contains("Passing"));
        watch
    }

    /// The app whose icon is on the screen, or nothing.
    fn shown(&self) -> String {
        let l8 = &self.l8.lock().unwrap().l8;
        l8.memory
            .apps()
            .find(|(_, app)| app.icon == Matrix::of(&l8.poster()))
            .map(|(_, app)| app.name.to_string())
            .unwrap_or_default()
    }

    #[track_caller]
    fn comes_to_show(&self, app: &str) {
        eventually(&format!("it shows {app:?}"), || self.shown() == app);
    }

    fn data(&self) -> DataFolder {
        DataFolder::at(self.home.path("data/lightloom"))
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        _ = service::stop(&self.data());
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn gnomes_show_once_and_clear_when_the_last_of_an_app_has_gone() {
    let room = Room::new(true);
    let (_watch, desktop) = (room.watch(), &room.desktop);
    let first = desktop.notify("Thunderbird", "", 0);
    desktop.notify("Thunderbird", "", first);
    room.comes_to_show("Thunder");
    desktop.add(PORTAL, LONG_ID);
    desktop.add(GTK, LONG_ID);
    room.comes_to_show("Parcel");
    desktop.withdraw(GTK, LONG_ID);
    room.comes_to_show("Thunder");
    let second = desktop.notify("Thunderbird", "", 0);
    desktop.dismiss(first);
    desktop.notify("Other", "", 0);
    eventually("all are told", || room.home.read("out").contains("Other: the L8 has no app that matches"));
    assert_eq!(room.shown(), "Thunder");
    desktop.close(second);
    room.comes_to_show("");
    assert_eq!(Vec::from_iter(room.home.read("out").lines().take(3)), ["Thunderbird", LONG_ID, "Thunderbird"]);
    assert_eq!(room.home.read("out").lines().count(), 4);
    let kept =
        room.home.read("data/lightloom/l8/watcher.ron") + &String::from_utf8_lossy(&room.l8.lock().unwrap().bytes);
    assert!(kept.contains("Other") && !kept.contains("Secret"));
}

#[test]
#[ignore = "needs dbus-daemon"]
fn kdes_are_known_by_their_entry_and_last_through_a_restart_and_an_absence() {
    let mut room = Room::new(false);
    let watch = room.watch();
    room.desktop.add(PORTAL, LONG_ID);
    let parcel = room.desktop.notify("KDE Portal Integration", LONG_ID, 0);
    room.desktop.notify("Other", "", 0);
    eventually("both are on record", || room.home.read("data/lightloom/l8/watcher.ron").contains("Unmatched"));
    assert_eq!((room.shown().as_str(), room.home.read("out").lines().count()), ("Parcel", 2));
    room.home.run(&format!("l8 watch --to {}", room.address)).fails(1, &["already"]);
    drop(watch);
    let mut watch = room.watch();
    room.desktop.dismiss(parcel);
    room.comes_to_show("");

    room.unplug();
    room.desktop.notify("Thunderbird", "", 0);
    (0..250).for_each(|number| _ = room.desktop.notify(&format!("Chatter {number}"), "", 0));
    eventually("the L8 is missed", || room.home.read("err").contains("Waiting for the L8"));
    room.plug_in();
    room.comes_to_show("Thunder");
    room.home.run(&format!("l8 status --to {}", room.address)).ok();

    room.desktop = Desktop::start(false);
    eventually("it ends with the session", || {
        watch.0.try_wait().unwrap().is_some_and(|status| status.code() == Some(1))
    });
    assert_eq!(room.shown(), "");
}

#[test]
#[ignore = "needs dbus-daemon"]
fn nothing_is_shown_in_the_quiet_hours() {
    let room = Room::new(false);
    let _watch = room.watch();
    room.home.run("l8 watch --quiet 00:00-24:00").ok();
    room.desktop.notify("Thunderbird", "", 0);
    eventually("it is held back", || room.home.read("out").contains("quiet hours"));
    room.home.run("l8 watch --quiet off").ok();
    assert_eq!(room.shown(), "");
    room.desktop.notify("Parcel", "", 0);
    room.comes_to_show("Parcel");
}

#[test]
#[cfg(feature = "gui")]
#[ignore = "needs dbus-daemon"]
fn the_switch_outlasts_the_window_which_can_send_meanwhile() {
    let room = Room::new(false);
    let open = || {
        let mut window = crate::support::window::Window::open(
            &room.home.path("data/lightloom"),
            None,
            iced::Size::new(1360.0, 1400.0),
        );
        let environment = [
            ("XDG_DATA_HOME", room.home.path("data").into()),
            ("DBUS_SESSION_BUS_ADDRESS", room.desktop.bus.address.clone().into()),
        ];
        window.desktop.environment.lock().unwrap().extend(environment.map(|(name, value)| (name.into(), value)));
        window.click("L8 SmartLight").click("L8 SmartLight").send_to(&room.address).waits_for_tasks = false;
        window.click("Notifications");
        window
    };
    let entry = room.home.path("data/lightloom/autostart.desktop");
    open().click("Show this computer's notifications").awaits("starts at every login. It reaches the L8");
    assert!(std::fs::read_to_string(&entry).unwrap().contains(&format!(r#""l8" "watch" "--to" "{}""#, room.address)));
    room.desktop.notify("Thunderbird", "", 0);
    room.desktop.notify("Calendar", "", 0);
    room.comes_to_show("Thunder");

    let mut window = open();
    window.awaits("Shown as “Thunder”").awaits("Make a rule").click("Rule for Calendar").awaits("Add app “Calendar”");
    window.click("Send").awaits("Stored 1 app");
    room.desktop.notify("Calendar", "", 0);
    room.comes_to_show("Calendar");
    window.click("Show this computer's notifications").awaits("It goes on with the window closed");
    assert!(!entry.exists() && !service::is_running(&room.data()) && room.shown().is_empty());
}

#[test]
fn watch_without_a_desktop_session_says_so_and_is_not_started_at_login() {
    let home = Home::new();
    for flags in ["", "--at-login on"] {
        home.run(&format!("l8 watch --to virtual {flags}")).fails(1, &["cannot be heard", "desktop session"]);
    }
    assert!(!home.path(".config/autostart").exists());
}
