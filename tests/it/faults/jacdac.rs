//! A send to a Jacdac strip or ring, with a fault at every step.

use std::io;

use lightloom::devices::jacdac::protocol::{Frame, Framing, Service};
use lightloom::devices::jacdac::{self, Emulator};
use lightloom::project::Project;

use super::{example, survives};
use crate::jacdac::{bench, noise, strip, wheel, written};
use crate::support::bench::{Bench, Fault, Refusal};

const MORE: [Fault; 2] = [Fault::RequestDamaged, Fault::Refused];

/// As the firmware does: the frame is acknowledged, and then its last packet is reported as not implemented.
fn refuse(device: &mut Emulator, bytes: &[u8]) -> io::Result<Vec<u8>> {
    let frame = Frame::read(&bytes[1..]).unwrap();
    let reports = frame.acknowledgement().into_iter().chain(frame.packets.last().map(|packet| frame.refusal(packet)));
    Ok(reports.flat_map(|packet| Framing::Hub.wrap(&Frame::report(device.id, packet))).collect())
}

/// The acknowledgement is lost, and only the refusal comes.
fn refuse_unacknowledged(device: &mut Emulator, bytes: &[u8]) -> io::Result<Vec<u8>> {
    let frame = Frame::read(&bytes[1..]).unwrap();
    Ok(Framing::Hub.wrap(&Frame::report(device.id, frame.refusal(&frame.packets[0]))))
}

fn streamed(length: u32) -> Project {
    let turned = |by: usize| [&noise(0, length)[by..], &noise(0, length)[..by]].concat();
    strip([noise(1, length), turned(0), turned(1), turned(2)].map(|pixels| (pixels, 40)))
}

#[test]
fn the_virtual_strip() {
    for (project, pixels) in [(example("Halo"), 24), (streamed(90), 90)] {
        let device = || Emulator::new(&jacdac::Setup { pixels, ..Default::default() }, Framing::Hub);
        let bench = || Bench::new(device(), Emulator::reconnect).refusing(refuse);
        survives(&project, bench, |device| device.pixels.clone(), &MORE);
    }
}

#[test]
fn a_strip_or_ring_that_keeps_time() {
    let mut dim = written("fade #ff0000 #0000ff", 1);
    dim.change(0, |setup: &mut jacdac::Setup, _| (setup.intensity, setup.max_power) = (Some(40), Some(900)));
    for (service, pixels, project) in [
        (Service::Strip, 300, wheel(300)),
        (Service::Strip, 90, streamed(90)),
        (Service::Strip, 90, dim.clone()),
        (Service::Led, 64, streamed(64)),
        (Service::Led, 64, dim),
    ] {
        for refusal in [refuse as Refusal<Emulator>, refuse_unacknowledged] {
            let state = |device: &Emulator| (device.lit(), device.registers.clone());
            survives(&project, || bench(service, pixels).refusing(refusal), state, &MORE);
        }
    }
}
