//! A strip's shape and its programs.

use serde::{Deserialize, Serialize};

use crate::art::DrawingId;
use crate::devices::Contents;

pub(super) const DEFAULT_PIXELS: u16 = 60;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    pub pixels: u16,
    pub shape: Shape,
    pub programs: Vec<Program>,
}

impl Default for Setup {
    fn default() -> Self {
        Self { pixels: DEFAULT_PIXELS, shape: Shape::Strip, programs: Vec::new() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Shape {
    Strip,
    Ring,
    Matrix { columns: u16, serpentine: bool },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Program {
    Written { name: String, lines: Vec<String> },
    Drawn(DrawingId),
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        self.programs
            .iter()
            .filter_map(|program| if let Program::Drawn(id) = program { Some(*id) } else { None })
            .collect()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut crate::art::font::FontId>) {
        Default::default()
    }

    fn clear(&mut self) {
        *self = Self::default();
    }

    fn forget(&mut self, drawing: DrawingId) {
        self.programs.retain(|program| *program != Program::Drawn(drawing));
    }
}
