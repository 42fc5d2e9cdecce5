//! The parts that every screen is made of.

mod button;
mod colour;
mod controls;
mod field;
mod focus;
mod inputs;
mod plot;
mod screen;
mod spectrum;
mod text;

pub use button::{Button, Choice, button, choice};
pub use colour::colour_choice;
pub use controls::*;
pub use field::{Field, field, number};
pub use focus::{drop_focus, move_focus, reachable, steppable};
pub use inputs::{Input, Inputs};
pub use plot::Plot;
pub use screen::{Screen, Source, handle, paint, thumbnail};
pub use spectrum::Spectrum;
pub use text::*;
