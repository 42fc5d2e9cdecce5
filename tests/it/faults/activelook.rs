//! A send to glasses, and a reading of them, with a fault at every step.

use lightloom::art::{Bitmap, Depth, Drawing, Rgba, Size};
use lightloom::devices::activelook::emulator::{Items, Usb};
use lightloom::devices::activelook::protocol::{Name, Reason, Revision};
use lightloom::devices::activelook::{self, Emulator, Session, Status};
use lightloom::devices::{Emulator as _, Kind};
use lightloom::link::Peer;
use lightloom::project::Project;

use super::survives;
use crate::support::bench::{Bench, Fault};
use crate::support::dot;

const BLUETOOTH: [(Revision, Option<Usb>); 3] =
    [(Revision(3, 6, 3), None), (Revision(4, 2, 0), None), (Revision(4, 12, 0), None)];
const USB: [(Revision, Option<Usb>); 4] = [
    (Revision(3, 7, 0), Some(Usb::ReceiptLast)),
    (Revision(4, 2, 0), Some(Usb::ReceiptLast)),
    (Revision(4, 12, 0), Some(Usb::ReceiptLast)),
    (Revision(4, 12, 0), Some(Usb::ReceiptFirst)),
];

fn bench((revision, usb): (Revision, Option<Usb>)) -> Bench<Emulator> {
    let mut glasses = Emulator::new(revision);
    glasses.traits.usb = usb;
    // Glasses on a cable do not notice that the port is opened again.
    let reconnect: fn(&mut Emulator) = if usb.is_some() { |_| {} } else { Emulator::reconnect };
    Bench::new(glasses, reconnect).refusing(|glasses, packet| {
        glasses.traits.refusal = Some(Reason::UNDECODABLE);
        glasses.receive(packet)
    })
}

fn project(pictures: impl IntoIterator<Item = Bitmap>) -> Project {
    let mut project = Project::for_device(Kind::ActiveLook);
    project.change(0, |setup: &mut activelook::Setup, _| setup.layouts[0].shows_value = false);
    for picture in pictures {
        project.add_drawing(Drawing::still("Picture", Depth::Rgb4, picture), Some(0));
    }
    project
}

fn state(glasses: &Emulator) -> (Vec<(u32, Items)>, Option<Name>) {
    (glasses.configurations.values().map(|it| (it.version, it.items.clone())).collect(), glasses.selected.clone())
}

#[test]
fn a_first_send_over_bluetooth() {
    for kind in BLUETOOTH {
        survives(&project([dot(9)]), || bench(kind), state, &[Fault::RequestDamaged, Fault::Refused]);
    }
}

#[test]
fn a_first_send_over_usb() {
    for kind in USB {
        survives(&project([dot(9)]), || bench(kind), state, &[Fault::RequestDamaged, Fault::Refused]);
    }
}

/// No frame has a checksum, so damage to the second write would go unseen.
#[test]
fn a_frame_that_takes_two_writes_on_usb() {
    let grey = Bitmap::filled(Size::new(40, 30), Rgba::grey(136));
    survives(&project([grey]), || bench(USB[1]), state, &[Fault::Refused]);
}

/// A list would still hold an item whose replacement or deletion was refused.
#[test]
fn a_refusal_in_a_send_that_replaces_and_deletes() {
    let (before, after) = (project([dot(1), dot(2)]), project([dot(9)]));
    for kind in BLUETOOTH.into_iter().chain(USB) {
        let used = || {
            let bench = bench(kind);
            bench.send(&before).unwrap();
            bench
        };
        let seen = |bench: &Bench<Emulator>| {
            let line = bench.line();
            (state(&line.device), line.device.poster())
        };
        let clean = used();
        clean.send(&after).unwrap();
        let wanted = seen(&clean);
        let packets = clean.line().packets.len();
        for at in 0..packets {
            let bench = used();
            if bench.run(&bench.job(&after), Some((at, Fault::Refused))).is_err() {
                bench.send(&after).unwrap();
            }
            assert!(seen(&bench) == wanted, "{kind:?}, packet {at}");
        }
    }
}

#[test]
fn a_refused_read_is_never_taken_for_empty() {
    for kind in BLUETOOTH.into_iter().chain(USB) {
        let bench = bench(kind);
        bench.send(&project([dot(9)])).unwrap();
        let read = |fault| bench.talk(fault, async |link| Status::read(&mut Session::greet(link).await?).await);
        assert!(!read(None).unwrap().items.is_empty());
        let packets = bench.line().packets.len();
        for at in 1..packets {
            let error = read(Some((at, Fault::Refused))).unwrap_err().to_string();
            assert!(error.contains("refused") || error.contains("was ignored"), "{kind:?}, packet {at}: {error}");
        }
    }
}
