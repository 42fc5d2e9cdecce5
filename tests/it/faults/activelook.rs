//! A send to glasses, with a fault at every step.

use lightloom::art::{Depth, Drawing};
use lightloom::devices::activelook::protocol::Firmware;
use lightloom::devices::{Kind, activelook};
use lightloom::project::Project;

use super::survives;
use crate::support::bench::{Bench, Fault};
use crate::support::dot;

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
