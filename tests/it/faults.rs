//! Every step of a send, on a link that is cut, late, split or damaged. The L8's are in `l8_send`.
//!
//! Neither a badge nor an SP601E could tell a damaged write: that is left to the checks of Bluetooth and USB.

mod activelook;
mod badge;
mod jacdac;
mod sp601e;

use std::fmt::Debug;

use lightloom::link::Peer;
use lightloom::project::{Project, examples};

use crate::support::bench::{Bench, Fault};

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
