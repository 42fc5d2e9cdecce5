//! This computer's notifications on the L8, from a private bus.

use std::collections::HashMap;
use std::fs::File;
use std::io;
use std::sync::{Arc, Mutex};

use lightloom::devices::l8::Emulator;
use lightloom::link::Peer;
use zbus::zvariant::Value;

use crate::support::bus::Bus;
use crate::support::terminal::Terminal;
use crate::support::{Background, Home, eventually, share};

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

fn heard(l8: &Arc<Mutex<Tapped>>, words: &str) -> bool {
    String::from_utf8_lossy(&l8.lock().unwrap().bytes).contains(words)
}

/// Notifies as an app does, with a notification server that never answers.
fn notify(bus: &Bus, app: &str, desktop_entry: &str) {
    const NAME: &str = "org.freedesktop.Notifications";
    let hints = HashMap::from([("desktop-entry", Value::from(desktop_entry))]);
    let body = (app, 0_u32, "", "Secret title", "Secret text", Vec::<&str>::new(), hints, -1);
    let call = zbus::Message::method_call("/org/freedesktop/Notifications", "Notify")
        .and_then(|call| call.destination(NAME)?.interface(NAME)?.build(&body));
    tokio::runtime::Runtime::new()
        .unwrap()
        .block_on(async {
            let connection = zbus::connection::Builder::address(bus.address.as_str())?.name(NAME)?.build().await?;
            connection.send(&call?).await?;
            connection.release_name(NAME).await
        })
        .unwrap();
}

#[test]
#[ignore = "needs dbus-daemon"]
fn watch_passes_on_only_names_and_finds_the_l8_again() {
    let (mut home, bus, l8) = (Home::new(), Bus::start(), share(Tapped::default()));
    home.environment.push(("DBUS_SESSION_BUS_ADDRESS", bus.address.clone()));
    let plug_in = || {
        let terminal = Terminal::serving(l8.clone());
        let _ = std::fs::remove_file(home.path("port"));
        std::os::unix::fs::symlink(&terminal.path, home.path("port")).unwrap();
        terminal
    };
    let (_first, address) = (plug_in(), format!("serial:{}", home.path("port").display()));
    home.run(&format!("l8 app add Thunder --to {address}")).ok();
    let mut command = home.command(&["l8", "watch", "--to", &address]);
    command.stdout(File::create(home.path("out")).unwrap()).stderr(File::create(home.path("err")).unwrap());
    let mut watch = Background(command.spawn().unwrap());
    eventually("it listens", || home.read("err").contains("Passing"));

    notify(&bus, "Thunderbird", "");
    notify(&bus, "", "org.example.Chat");
    eventually("both are passed on", || home.read("out").lines().count() == 2);
    assert!(home.read("out").starts_with("Thunderbird\norg.example.Chat: the L8 has no app that matches"));
    assert!(heard(&l8, "Thunderbird") && !heard(&l8, "Secret"));
    assert!(home.read("data/lightloom/l8/seen-apps.ron").contains("org.example.Chat"));

    std::fs::remove_file(home.path("port")).unwrap();
    l8.lock().unwrap().unplugged = true;
    notify(&bus, "Missed meanwhile", "");
    eventually("the L8 is missed", || home.read("err").contains("Waiting for the L8"));
    l8.lock().unwrap().unplugged = false;
    let _second = plug_in();
    eventually("it catches up", || heard(&l8, "Missed meanwhile"));

    drop(bus);
    eventually("it ends with the session", || {
        watch.0.try_wait().unwrap().is_some_and(|status| status.code() == Some(1))
    });
}

#[test]
fn watch_without_a_desktop_session_says_so() {
    Home::new().run("l8 watch --to virtual").fails(1, &["cannot be heard", "desktop session"]);
}
