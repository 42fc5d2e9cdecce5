//! ActiveLook glasses. Projects describe them; nothing is sent to them.

mod setup;

pub use setup::*;

use super::Model;
use crate::art::convert::Target;
use crate::art::glow::Look;
use crate::art::{Depth, Rgba, Size};

pub static MODEL: Model = Model {
    key: "activelook",
    name: "ActiveLook",
    product: "ActiveLook glasses",
    target: Target::fixed(Size::new(304, 256), Depth::Grey),
    look: Look { corner: 0.0, tint: Rgba::rgb(255, 200, 40) },
    reach: None,
};
