//! The parts that every screen is made of.

#[macro_use]
mod forward;

mod button;
mod caret;
mod choice;
mod colour;
mod controls;
mod cropper;
mod field;
mod focus;
mod inputs;
mod keyboard;
mod long_list;
mod name;
mod numbered;
mod plot;
mod pointer;
mod popup;
mod reveal;
mod screen;
mod slide;
mod spectrum;
mod splitter;
mod text;

pub use button::{Button, button};
pub use caret::Caret;
pub use choice::{choice, labelled_choice};
pub use colour::{colour_choice, colour_field};
pub use controls::*;
pub use cropper::Cropper;
pub use field::{Field, checked, field, number, one_character, whole_number};
pub use focus::{reachable, steppable};
pub use inputs::{Input, Inputs};
pub use keyboard::Keyboard;
pub use long_list::long_list;
pub use name::{Name, Names, name, shortened};
pub use numbered::numbered;
pub use plot::Plot;
pub use pointer::{Pointer, Tracker};
pub use screen::{Screen, Source, handle, paint, thumbnail};
pub use spectrum::Spectrum;
pub use splitter::{SPLITTER, splitter};
pub use text::*;
