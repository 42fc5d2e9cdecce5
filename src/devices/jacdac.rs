//! Jacdac LED strips. Projects describe them; nothing is sent to them.

mod setup;

pub use setup::*;

use super::Model;
use crate::art::convert::Target;
use crate::art::glow::Look;
use crate::art::{Depth, Rgba, Size};

pub static MODEL: Model = Model {
    key: "jacdac",
    name: "Jacdac",
    product: "Jacdac strip",
    target: Target::fixed(Size::new(DEFAULT_PIXELS as u32, 1), Depth::Full),
    look: Look { corner: 0.5, tint: Rgba::WHITE, seamless: false },
    reach: None,
};
