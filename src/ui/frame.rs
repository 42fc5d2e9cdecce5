//! What stands around the open drawing, font or page.

pub mod menus;
pub mod picker;
pub mod sidebar;
pub mod start;
pub mod status;
