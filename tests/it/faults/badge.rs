//! A send to a badge, with a fault at every step.

use lightloom::devices::{Emulator, Kind, badge};
use lightloom::project::Project;

use super::survives;
use crate::support::bench::Bench;

#[test]
fn a_badge() {
    let mut project = Project::default();
    project.add_device(Kind::Badge);
    project.devices[0].setup.driver_mut().add_text("Hello", &mut project.art).unwrap();
    for &firmware in &[badge::Firmware::Oem, badge::Firmware::Open] {
        survives(&project, || Bench::new(badge::Emulator::new(firmware), |_| {}), Emulator::poster, &[]);
    }
}
