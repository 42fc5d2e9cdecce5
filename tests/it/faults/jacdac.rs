//! A send to a Jacdac strip, with a fault at every step.

use lightloom::devices::jacdac;
use lightloom::devices::jacdac::protocol::Framing;

use super::{example, survives};
use crate::jacdac::{noise, strip};
use crate::support::bench::{Bench, Fault};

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
