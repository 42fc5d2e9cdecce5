//! The projects in `projects/`, built into the program.

use std::sync::LazyLock;

use super::{Project, file};
pub use crate::devices::Example;
use crate::devices::Kind;

pub static ALL: LazyLock<Vec<Example>> =
    LazyLock::new(|| Kind::all().flat_map(|kind| kind.model().examples).copied().collect());

impl Example {
    pub fn project(&self) -> Project {
        file::parse(self.text.as_bytes()).expect("a test opens every example")
    }
}
