//! Talking to a device in the background.

pub mod errands;
mod lines;
pub mod live;
pub mod sender;

pub use lines::Lines;
