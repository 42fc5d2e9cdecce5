//! Every step of a send, on a link that is cut, late, split or damaged. The L8's are in `l8_send`.

use std::fmt::Debug;

use lightloom::art::{Depth, Drawing};
use lightloom::devices::activelook::protocol::Firmware;
use lightloom::devices::jacdac::protocol::Framing;
use lightloom::devices::{Emulator, Kind, activelook, badge, jacdac, sp601e};
use lightloom::link::Peer;
use lightloom::project::{Project, examples};

use crate::jacdac::{noise, strip};
use crate::support::bench::{Bench, Fault};
use crate::support::dot;

const ALWAYS: [Fault; 7] = [
    Fault::CutBefore,
    Fault::CutAfter,
    Fault::AnswerLost,
    Fault::AnswerLate,
    Fault::AnswerSplit,
    Fault::AnswerDamaged,
    Fault::Cancelled,
];

fn example(name: &str) -> Project {
    examples::ALL.iter().find(|example| example.name == name).unwrap().project()
}

/// A send that says it got through has left the device as a clean one does, and so has the send after any other.
fn survives<P: Peer + 'static, S: PartialEq + Debug>(
    project: &Project,
    bench: impl Fn() -> Bench<P>,
    state: impl Fn(&P) -> S,
    more: &[Fault],
) {
    let clean = bench();
    clean.send(project).unwrap();
    let wanted = state(&clean.line().device);
    let packets = clean.line().packets.len();
    assert_ne!(wanted, state(&bench().line().device));
    for (at, &fault) in (0..packets).flat_map(|at| ALWAYS.iter().chain(more).map(move |fault| (at, fault))) {
        let bench = bench();
        if let Err(error) = bench.run(&bench.job(project), Some((at, fault))) {
            assert_ne!(fault, Fault::AnswerSplit, "packet {at}: {error}");
            bench.send(project).unwrap_or_else(|error| panic!("after {fault:?} at packet {at}: {error}"));
        }
        assert_eq!(state(&bench.line().device), wanted, "{fault:?} at packet {at}");
    }
}

/// Neither a badge nor an SP601E could tell a damaged write: that is left to the checks of Bluetooth and USB.
#[test]
fn a_badge() {
    let mut project = Project::default();
    project.add_device(Kind::Badge);
    project.devices[0].setup.driver_mut().add_text("Hello", &mut project.art).unwrap();
    for &firmware in &[badge::Firmware::Oem, badge::Firmware::Open] {
        survives(&project, || Bench::new(badge::Emulator::new(firmware), |_| {}), Emulator::poster, &[]);
    }
}

#[test]
fn a_controller() {
    let state = |device: &sp601e::Emulator| (device.status.clone(), device.scenes.clone());
    survives(&example("Porch"), || Bench::new(sp601e::Emulator::default(), |_| {}), state, &[]);
}

#[test]
fn glasses_with_either_firmware() {
    let mut project = Project::for_device(Kind::ActiveLook);
    project.change_glasses(0, |setup, _| setup.layouts[0].shows_value = false);
    project.add_drawing(Drawing::still("Dot", Depth::Rgb4, dot(9)), Some(0));
    let state = |device: &activelook::Emulator| {
        device.configurations.values().map(|it| (it.version, it.items.clone())).collect::<Vec<_>>()
    };
    for firmware in [Firmware::Three, Firmware::Four] {
        survives(
            &project,
            || Bench::new(activelook::Emulator::new(firmware), activelook::Emulator::reconnect),
            state,
            &[Fault::RequestDamaged],
        );
    }
}

#[test]
fn a_strip_that_holds_its_program_or_is_streamed_to() {
    let turned = |by: usize| [&noise(0, 90)[by..], &noise(0, 90)[..by]].concat();
    let streamed = strip([noise(1, 90), turned(0), turned(1), turned(2)].map(|pixels| (pixels, 40)));
    for (project, pixels) in [(example("Halo"), 24), (streamed, 90)] {
        let device = || jacdac::Emulator::new(&jacdac::Setup { pixels, ..Default::default() }, Framing::Hub);
        survives(
            &project,
            || Bench::new(device(), jacdac::Emulator::reconnect),
            |device| device.pixels.clone(),
            &[Fault::RequestDamaged],
        );
    }
}
