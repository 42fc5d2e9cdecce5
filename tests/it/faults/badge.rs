//! A send to a badge, with a fault at every step. A badge refuses by failing the write.

use lightloom::devices::badge::{self, Firmware};
use lightloom::devices::{Emulator, Kind};
use lightloom::link;
use lightloom::project::Project;

use super::{ALWAYS, survives};
use crate::support::bench::{Bench, Fault};

fn hello() -> Project {
    let mut project = Project::default();
    project.add_device(Kind::Badge);
    project.devices[0].setup.driver_mut().add_text("Hello", &mut project.art).unwrap();
    project
}

fn bench(badge: badge::Emulator) -> Bench<badge::Emulator> {
    Bench::new(badge, badge::Emulator::reconnect).refusing(|_, _| Err(link::refusal("unlikely error")))
}

#[test]
fn a_badge_with_its_makers_firmware() {
    survives(&hello(), || bench(badge::Emulator::new(Firmware::Oem)), Emulator::poster, &[Fault::Refused]);
}

/// Nothing tells a cut just before the last packet from the restart just after it, so that one has to be owned up to.
#[test]
fn a_badge_with_the_open_firmware() {
    let project = hello();
    for (pin, restarts) in [(None, false), (None, true), (Some("0000"), false), (Some("0000"), true)] {
        let mut badge = badge::Emulator::new(Firmware::Open);
        badge.pin = pin.map(|pin| pin.parse().unwrap());
        badge.settings.restart_after_upload = Some(restarts);
        let clean = bench(badge.clone());
        clean.send(&project).unwrap();
        let wanted = clean.line().device.poster();
        let last = clean.line().packets.len() - 1;

        for fault in ALWAYS.into_iter().chain([Fault::Refused]) {
            for at in 0..=last {
                let case = format!("{fault:?} at packet {at}, PIN {pin:?}, restarts: {restarts}");
                let bench = bench(badge.clone());
                match bench.run(&bench.job(&project), Some((at, fault))) {
                    Ok(outcome) if (at, fault) == (last, Fault::CutBefore) => {
                        assert!(outcome.summary.contains("send again"), "{case}");
                        bench.send(&project).expect(&case);
                    }
                    Ok(_) => {}
                    Err(error) => {
                        assert_ne!((at, fault), (last, Fault::CutAfter), "{case}");
                        assert!(fault == Fault::Refused || !error.wants_pin(), "{case}");
                        assert_eq!(fault == Fault::Refused, error.to_string().contains("refused"), "{case}: {error}");
                        bench.send(&project).expect(&case);
                    }
                }
                assert_eq!(bench.line().device.poster(), wanted, "{case}");
            }
        }
    }
}
