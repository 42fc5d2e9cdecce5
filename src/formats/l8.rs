//! What comes into a project for an L8: all that one holds, and the starter icons.

pub mod icons;

use crate::art::Art;
use crate::devices::l8::Holdings;
use crate::project::Project;

/// A project of all that an L8 holds, with notes on what could not be kept as it is.
pub fn pulled(holdings: &Holdings) -> (Project, Vec<String>) {
    let mut art = Art::default();
    let (setup, notes) = holdings.pull(&mut art);
    (Project::of(setup.into(), art), notes)
}
