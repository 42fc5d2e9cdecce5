//! Finding a device among others, and connecting to one that is slow.

use std::time::Duration;

use super::{FIRST, SECOND, badge};
use crate::support::bluez::{Bluez, Gadget};

const A_MOMENT: Duration = Duration::from_millis(400);

fn band(address: &'static str) -> Gadget {
    let mut band = badge("Mi Smart Band", address);
    band.maker_data.insert(0x0157, vec![2]);
    band
}

/// The address and name of each badge that a scan lists.
fn listed(bluez: &Bluez) -> Vec<String> {
    let found = bluez.home.run("scan --seconds 2 --json").json();
    let badges = found["devices"].as_array().unwrap().iter().filter(|entry| entry["device"] == "badge");
    badges.map(|entry| ["address", "name"].map(|field| entry[field].as_str().unwrap()).join(" ")).collect()
}

fn written(bluez: &Bluez) -> Vec<bool> {
    bluez.gadgets.iter().map(|gadget| !gadget.lock().unwrap().writes.is_empty()).collect()
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_factory_badge_that_advertises_no_service_is_found_by_its_name() {
    for (name, alias) in [("LSLED", None), ("VBLAB", Some("Ada's"))] {
        let bluez = Bluez::with([badge(name, FIRST), badge("Headphones", SECOND)]);
        bluez.gadget(0).alias = alias;
        (0..2).for_each(|index| bluez.gadget(index).advertised = None);
        assert_eq!(listed(&bluez), [format!("ble:{FIRST} {}", alias.unwrap_or(name))]);
        bluez.home.run("send --text Hi --to ble").ok();
        assert_eq!(written(&bluez), [true, false]);
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_fitness_band_is_passed_over_even_if_it_names_its_maker_late() {
    for responds_after in [Duration::ZERO, A_MOMENT] {
        let room = || {
            let bluez = Bluez::with([band(FIRST), badge("Mine", SECOND)]);
            bluez.gadget(0).responds_after = responds_after;
            bluez
        };
        assert_eq!(listed(&room()), [format!("ble:{SECOND} Mine")]);
        let bluez = room();
        bluez.home.run("send --text Hi --device badge --to ble").ok();
        assert_eq!(written(&bluez), [false, true]);
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_name_that_arrives_late_is_heard() {
    let late = |has_service: bool| {
        let mut badge = badge("LSLED", FIRST);
        badge.advertised = badge.advertised.filter(|_| has_service);
        badge.responds_after = A_MOMENT;
        Bluez::with([badge])
    };
    for has_service in [true, false] {
        assert_eq!(listed(&late(has_service)), [format!("ble:{FIRST} LSLED")]);
    }
    for to in ["ble", "ble:LSLED", &format!("ble:{FIRST}")] {
        assert!(late(false).home.run(&format!("send --text Hi --to {to}")).ok().out.contains("to LSLED"), "{to}");
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_badge_that_never_tells_its_name_is_listed_and_reached() {
    let bluez = Bluez::with([badge("LSLED", FIRST)]);
    bluez.gadget(0).responds_after = Duration::from_secs(3600);
    assert_eq!(listed(&bluez), [format!("ble:{FIRST} Badge")]);
    bluez.home.run(&format!("send --text Hi --to ble:{FIRST}")).ok();
    assert_eq!(written(&bluez), [true]);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn namesakes_are_listed_and_sent_nothing_though_one_is_heard_or_named_later() {
    for (first_heard_after, responds_after) in [(A_MOMENT, Duration::ZERO), (Duration::ZERO, 6 * A_MOMENT)] {
        let mut rival = badge("LSLED", SECOND);
        (rival.first_heard_after, rival.responds_after) = (first_heard_after, responds_after);
        let bluez = Bluez::with([badge("LSLED", FIRST), rival]);
        bluez.home.run("send --text Hi --to ble:LSLED").fails(1, &["several", FIRST, SECOND]);
        assert_eq!(written(&bluez), [false, false]);
    }
}

#[test]
#[ignore = "needs dbus-daemon"]
fn slow_service_discovery_is_given_its_time() {
    let bluez = Bluez::with([badge("LSLED", FIRST)]);
    bluez.gadget(0).resolves_after = Duration::from_secs(7);
    bluez.home.run(&format!("send --text Hi --to ble:{FIRST}")).ok();
    assert_eq!(written(&bluez), [true]);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_badge_that_is_connected_before_its_services_are_known_is_waited_for() {
    let mut badge = badge("LSLED", FIRST);
    (badge.connected, badge.resolves_after) = (true, A_MOMENT);
    let bluez = Bluez::with([badge]);
    bluez.home.run(&format!("send --text Hi --to ble:{FIRST}")).ok();
    assert_eq!(written(&bluez), [true]);
}

#[test]
#[ignore = "needs dbus-daemon"]
fn a_badge_that_the_system_forgets_after_a_failure_is_looked_for_again() {
    let mut badge = badge("LSLED", FIRST);
    (badge.failing_connects, badge.forgotten_on_failure) = (1, true);
    let bluez = Bluez::with([badge]);
    bluez.home.run(&format!("send --text Hi --to ble:{FIRST}")).ok();
    assert_eq!(written(&bluez), [true]);
}
