//! The SP601E strip controller. Projects describe it; nothing is sent to it.

mod setup;

pub use setup::*;

use super::Model;
use crate::art::convert::Target;
use crate::art::glow::Look;
use crate::art::{Depth, Rgba, Size};

pub static MODEL: Model = Model {
    key: "sp601e",
    name: "SP601E",
    product: "SP601E controller",
    // It takes one colour for a channel, and no pictures.
    target: Target::fixed(Size::new(1, 1), Depth::Full),
    look: Look { corner: 0.5, tint: Rgba::WHITE, seamless: false },
    reach: None,
};
