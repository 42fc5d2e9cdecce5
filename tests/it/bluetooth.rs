//! The program's own Bluetooth code, btleplug and all, against a stand-in for BlueZ.

mod finding;
mod firmwares;

use std::process::Stdio;

use lightloom::devices::badge::{self, Firmware};
use lightloom::devices::l8::protocol::{Item, Matrix, Request};
use lightloom::devices::{Emulator as _, activelook, l8};
use lightloom::link::Peer;

use crate::support::bluez::{BADGE_DATA, Bluez, Gadget, L8_IN, L8_IN_CREDITS, L8_OUT_CREDITS, Radio};
use crate::support::bus::Bus;
use crate::support::{Home, Run, dot, dots, eventually, share, shared};

const FIRST: &str = "AA:00:00:00:00:01";
const SECOND: &str = "AA:00:00:00:00:02";

fn badge(name: &'static str, address: &'static str) -> Gadget {
    Gadget::badge(name, address, share(badge::Emulator::new(Firmware::Oem)))
}

/// What the badge got, less the time of sending.
fn delivered(bluez: &Bluez) -> Vec<Vec<u8>> {
    let mut packets = bluez.gadget(0).written_to(BADGE_DATA);
    assert!((1..=12).contains(&packets[2][7]), "the month is in the header");
    packets[2][6..12].fill(0);
    packets
}

#[test]
#[ignore = "needs dbus-daemon and ../shared"]
fn the_logo_reaches_a_badge_as_the_exported_bytes() {
    let bluez = Bluez::with([badge("LSLED", FIRST)]);
    bluez.home.write("logo.png", std::fs::read(shared("samples/badge/fablabnbg_logo_44x11.png")).unwrap());
    bluez.home.run("export logo.png --device badge -o logo.hex").ok();
    bluez.home.run("send logo.png --device badge --to ble").ok();
    assert_eq!(delivered(&bluez), bluez.home.packets("logo.hex"));
    let gadget = bluez.gadget(0);
    assert!(gadget.writes.iter().all(|write| write.with_response) && !gadget.connected);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn the_device_found_settles_the_kind_and_the_firmware() {
    let bluez = Bluez::with([badge("Renamed", FIRST).with_open_firmware()]);
    bluez.home.write_gif("a.gif", &dots("", [(0, 500), (1, 500), (2, 500)]));
    bluez.home.run("export a.gif --device badge --firmware open -o a.hex").ok();
    assert!(bluez.home.run("send a.gif --to ble:renamed").ok().out.contains("open firmware"));
    assert_eq!(delivered(&bluez), bluez.home.packets("a.hex"));
}

#[test]
#[ignore = "needs dbus-daemon"]
fn with_two_badges_in_reach_nothing_is_sent_until_one_is_chosen() {
    let bluez = Bluez::with([badge("LSLED", FIRST), badge("LSLED", SECOND)]);
    bluez.home.run("send --text Hi --device badge --to ble").fails(1, &["several", FIRST, SECOND]);
    assert!(bluez.gadget(0).writes.is_empty() && bluez.gadget(1).writes.is_empty());
    bluez.home.run(&format!("send --text Hi --to ble:{}", SECOND.to_lowercase())).ok();
    assert!(bluez.gadget(0).writes.is_empty() && !bluez.gadget(1).writes.is_empty());
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_connection_that_fails_at_first_is_tried_again() {
    let bluez = Bluez::with([badge("LSLED", FIRST)]);
    bluez.gadget(0).failing_connects = 2;
    bluez.home.run("send --text Hi --to ble:LSLED").ok();
    bluez.gadget(0).failing_connects = 9;
    bluez.home.run("send --text Hi --to ble:LSLED").fails(1, &["cannot connect to LSLED", "le-connection-abort"]);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn another_product_with_the_badges_service_is_sent_nothing() {
    let mut band = badge("Fitness band", FIRST);
    band.services[0].1 = &[("00002a2b-0000-1000-8000-00805f9b34fb", &["write"])];
    let bluez = Bluez::with([band]);
    bluez.home.run("send --text Hi --device badge --to ble").fails(1, &["Fitness band", "another kind of device"]);
    assert!(bluez.gadget(0).writes.is_empty() && !bluez.gadget(0).connected);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn no_adapter_bluetooth_off_and_no_device_each_say_what_to_do() {
    let send = "send --text Hi --device badge --to ble";
    Bluez::start(Radio::Missing, []).home.run(send).fails(1, &["no Bluetooth adapter"]);
    Bluez::start(Radio::Off, []).home.run(send).fails(1, &["Bluetooth is off"]);
    let mut remembered = badge("LSLED", FIRST);
    remembered.heard = false;
    Bluez::with([remembered]).home.run(send).fails(1, &["no LED name badge is in reach", "top button"]);
}

#[test]
fn no_bluetooth_service_is_named() {
    Home::new().run("send --text Hi --device badge --to ble").fails(1, &["Bluetooth is not available"]);
}

/// The message holds these words and nothing of the system's own, which only the log has.
#[track_caller]
fn is_told_plainly(home: &Home, words: &[&str], raw: &str) {
    let send = "send --text Hi --device badge --to ble";
    let told = home.run(send).fails(1, words).err;
    assert!(["socket", "org.", "/", raw].iter().all(|word| !told.contains(word)), "{told}");
    home.run(&format!("{send} --verbose")).fails(1, &[raw]);
}

#[test]
fn no_system_bus_is_told_in_plain_words() {
    is_told_plainly(&Home::new(), &["no system bus", "use a cable"], "Failed to connect");
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_service_that_is_not_running_is_told_in_plain_words() {
    let bus = Bus::start();
    let mut home = Home::new();
    home.environment.push(("DBUS_SYSTEM_BUS_ADDRESS", bus.address.clone()));
    is_told_plainly(&home, &["service is not running", "systemctl start bluetooth"], "org.bluez");
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_badge_that_goes_silent_is_reported_and_not_called_sent() {
    let bluez = Bluez::with([badge("LSLED", FIRST)]);
    bluez.gadget(0).hangs_after = Some(3);
    let run = bluez.home.run("send --text Hi --to ble:LSLED").fails(1, &["does not answer", "got 3 of"]);
    assert_eq!(run.out, "");
}

#[test]
#[ignore = "needs dbus-daemon"]
fn ctrl_c_stops_between_packets_and_hangs_up() {
    let bluez = Bluez::with([badge("LSLED", FIRST)]);
    bluez.gadget(0).hangs_after = Some(3);
    let text = "long ".repeat(200);
    let program =
        bluez.home.command(&["send", "--text", &text, "--to", "ble:LSLED"]).stderr(Stdio::piped()).spawn().unwrap();
    eventually("three packets came", || bluez.gadget(0).writes.len() == 3);
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -INT {}", program.id())])
            .status()
            .unwrap()
            .success()
    );
    bluez.gadget(0).hangs_after = None;
    Run::from(program.wait_with_output().unwrap()).fails(1, &["cancelled", "send again"]);
    assert!(!bluez.gadget(0).connected);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn scan_lists_devices_with_their_kind() {
    let bluez = Bluez::with([badge("LS\u{1b}LED", FIRST), Gadget::l8(share(l8::Emulator::default()))]);
    let found = bluez.home.run("scan --seconds 1 --json").json();
    assert!(found.get("bluetooth_error").is_some() && found["devices"][0].get("signal").is_some(), "{found:#}");
    let mut found: Vec<_> =
        found["devices"].as_array().unwrap().iter().filter(|entry| !entry["device"].is_null()).collect();
    found.sort_by_key(|entry| entry["device"].to_string());
    let found: Vec<_> =
        found.iter().map(|entry| ["device", "name", "address"].map(|field| entry[field].as_str().unwrap())).collect();
    assert_eq!(found, [["badge", "LSLED", "ble:AA:00:00:00:00:01"], ["l8", "L8-1F2E", "ble:00:17:EC:00:1F:2E"]]);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn an_l8_plays_an_animation_sent_with_credits() {
    let l8 = share(l8::Emulator::default());
    let bluez = Bluez::with([Gadget::l8(l8.clone())]);
    bluez.home.write_gif("a.gif", &dots("", [(5, 200), (6, 300)]));
    bluez.home.run("send a.gif --to ble").ok();
    assert_eq!(l8.lock().unwrap().moment(std::time::Duration::from_millis(250)).screen.to_text(), dot(6).to_text());

    let gadget = bluez.gadget(0);
    let opening: Vec<_> = gadget.writes[..3].iter().map(|write| (write.uuid, write.bytes.as_slice())).collect();
    assert_eq!(
        opening,
        [(L8_OUT_CREDITS, &[0xFF, 0xFF][..]), (L8_IN_CREDITS, &[0xFF, 0xFF]), (L8_IN, &[0xAA, 0x55, 1, 1, 7])]
    );
    assert!(gadget.writes.iter().all(|write| !write.with_response));
}

#[test]
#[ignore = "needs dbus-daemon"]
fn no_write_is_longer_than_a_characteristic_can_be_however_large_the_mtu() {
    let bluez = Bluez::with([Gadget::glasses(share(activelook::Emulator::new(activelook::protocol::Firmware::Four)))]);
    bluez.gadget(0).mtu = 517;
    bluez.home.example("running");
    bluez.home.run("send running.ron --to ble").ok();
    assert_eq!(bluez.gadget(0).writes.iter().map(|write| write.bytes.len()).max(), Some(512));
}

#[test]
#[ignore = "needs dbus-daemon"]
fn credits_are_topped_up_in_a_long_conversation() {
    // Reading these takes more bytes than one grant of credits allows.
    let mut full = l8::Emulator::default();
    for n in 0..250 {
        for item in [Item::L8y, Item::Frame].map(|item| item(Matrix::of(&dot(n)))) {
            full.receive(&Request::Store(item).frame()).unwrap();
        }
    }
    let bluez = Bluez::with([Gadget::l8(share(full))]);
    bluez.home.write_gif("a.gif", &dots("", [(900, 200), (901, 300)]));
    bluez.home.run("send a.gif --to ble:L8-1F2E").ok();
    assert!(bluez.gadget(0).written_to(L8_OUT_CREDITS).len() > 1);
}
