//! Lightloom, a designer for small light displays.
//!
//! This library serves the `lightloom` program, its tests and its benchmarks. It offers no Rust API: anything in it
//! may change in any release. Each module uses only those listed before it, and `cli` and `ui` not each other.

pub mod disk;
mod parallel;

pub mod art;

pub mod link;

pub mod notifications;

pub mod devices;

pub mod project;

pub mod formats;

pub mod cli;

#[cfg(feature = "gui")]
pub mod ui;
