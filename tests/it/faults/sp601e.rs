//! A send to an SP601E, with a fault at every step.

use lightloom::devices::sp601e;

use super::{example, survives};
use crate::support::bench::Bench;

#[test]
fn a_controller() {
    let state = |device: &sp601e::Emulator| (device.status.clone(), device.scenes.clone());
    survives(&example("Porch"), || Bench::new(sp601e::Emulator::default(), |_| {}), state, &[]);
}
