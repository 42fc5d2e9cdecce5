//! The habits of a badge's firmwares over Bluetooth, and telling which one it has.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use lightloom::devices::badge::{Emulator, Firmware};

use super::{FIRST, badge, delivered};
use crate::support::bluez::{BADGE_DATA, Bluez, Gadget};
use crate::support::{dots, share};

const ZEROS: &[u8] = b"0000\0\0\0\0\0\0\0\0\0\0\0\0";

fn first_release() -> (Bluez, Arc<Mutex<Emulator>>) {
    let badge = share(Emulator::first_open_release());
    (Bluez::with([Gadget::badge("LED Badge Magic", FIRST, badge.clone())]), badge)
}

fn later_release() -> (Bluez, Arc<Mutex<Emulator>>) {
    let badge = share(Emulator::new(Firmware::Open));
    (Bluez::with([Gadget::badge("Mine", FIRST, badge.clone()).with_open_firmware()]), badge)
}

fn messages(badge: &Mutex<Emulator>) -> usize {
    badge.lock().unwrap().held().slots().len()
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_restart_inside_the_last_write_is_success_and_is_said() {
    let (bluez, badge) = later_release();
    badge.lock().unwrap().saved.restart_after_upload = Some(true);
    badge.lock().unwrap().settings.restart_after_upload = Some(true);
    assert!(bluez.home.run(&format!("send --text Hi --to ble:{FIRST}")).ok().out.contains("restart"));
    assert_eq!(messages(&badge), 1);

    bluez.home.write("people.csv", "name\nAda\n");
    let batch = bluez.home.run(&format!("badge batch people.csv --text {{name}} --to ble:{FIRST}")).ok();
    assert!(batch.out.contains("Sent 1 badge") && batch.err.contains("restart"), "{batch:?}");
}

#[test]
#[ignore = "needs dbus-daemon"]
fn the_first_open_firmware_is_known_by_its_name_and_gets_no_brightness() {
    for (alias, responds_after) in [(None, 0), (None, 400), (Some("Ada's"), 0)] {
        let (bluez, badge) = first_release();
        bluez.gadget(0).alias = alias;
        bluez.gadget(0).responds_after = Duration::from_millis(responds_after);
        let run = bluez.home.run(&format!("send --text Hi --brightness 50 --to ble:{FIRST}")).ok();
        assert!(run.out.contains("open firmware") && run.err.contains("brightness"), "{run:?}");
        assert_eq!((bluez.gadget(0).written_to(BADGE_DATA)[0][5], messages(&badge)), (0, 1));
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn the_first_open_firmware_says_what_it_cannot_take() {
    let (bluez, _) = first_release();
    bluez.home.run(&format!("badge save --to ble:{FIRST}")).fails(1, &["first release", "update"]);
    let run = bluez.home.run(&format!("send --text Hi --brightness 50 --firmware oem --to ble:{FIRST}"));
    assert!(!run.fails(1, &["refused", "--firmware open"]).err.contains("PIN"));
}

#[test]
#[ignore = "needs dbus-daemon"]
fn the_firmware_that_is_given_wins_over_the_one_detected() {
    for (bluez, given) in [(later_release().0, "oem"), (Bluez::with([badge("LSLED", FIRST)]), "open")] {
        bluez.home.write_gif("a.gif", &dots("", [(0, 500), (1, 500), (2, 500)]));
        bluez.home.run(&format!("export a.gif --device badge --firmware {given} -o a.hex")).ok();
        let run = bluez.home.run(&format!("send a.gif --firmware {given} --to ble:{FIRST}")).ok();
        assert_eq!(delivered(&bluez), bluez.home.packets("a.hex"), "{given}");
        assert_eq!(run.err.contains("seems to have the open firmware"), given == "oem", "{run:?}");

        bluez.gadget(0).writes.clear();
        bluez.home.write("people.csv", "name\nAda\n");
        let flags = format!("--brightness 50 --firmware {given} --to ble:{FIRST}");
        bluez.home.run(&format!("badge batch people.csv --text {{name}} {flags}")).ok();
        assert_eq!(delivered(&bluez)[0][5], if given == "oem" { 0x20 } else { 0 });
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_badge_that_is_given_as_the_makers_gets_no_commands() {
    let (bluez, _) = later_release();
    for command in ["save", "stream --text Hi --once"] {
        bluez.home.run(&format!("badge {command} --firmware oem --to ble:{FIRST}")).fails(1, &["maker's firmware"]);
    }
    assert!(bluez.gadget(0).writes.is_empty());
}

#[test]
#[ignore = "needs dbus-daemon"]
fn four_zeros_are_tried_once_before_a_pin_is_asked_for() {
    for command in ["send --text Hi", "send --text Hi --firmware oem", "badge batch people.csv --text {name}"] {
        let (bluez, badge) = later_release();
        bluez.home.write("people.csv", "name\nAda\n");
        let line = format!("{command} --to ble:{FIRST}");

        badge.lock().unwrap().pin = "0420".parse().ok();
        bluez.home.run(&line).fails(1, &["asks for that PIN"]);
        assert_eq!(bluez.gadget(0).refused.iter().filter(|packet| *packet == ZEROS).count(), 1);

        badge.lock().unwrap().pin = "0000".parse().ok();
        bluez.home.run(&line).ok();
        assert_eq!((bluez.gadget(0).written_to(BADGE_DATA)[0].as_slice(), messages(&badge)), (ZEROS, 1));
    }
}
