//! A send to an SP601E, with a fault at every step.

use std::io;

use lightloom::devices::sp601e::Emulator;

use super::{example, survives};
use crate::support::bench::{Bench, Fault};

#[test]
fn a_controller_of_either_age() {
    for device in [Emulator::default(), crate::sp601e::early()] {
        // All that it can refuse with is the response to a write.
        let bench = || Bench::new(device.clone(), |_| {}).refusing(|_, _| Err(io::Error::other("write not permitted")));
        let state = |device: &Emulator| (device.status.clone(), device.scenes.clone());
        survives(&example("Porch"), bench, state, &[Fault::Refused]);
    }
}
