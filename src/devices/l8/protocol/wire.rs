//! Reading a payload's colours.

use super::Colour;
pub(super) use crate::devices::bytes::Bytes as Reader;

impl Reader<'_> {
    pub(super) fn rgb(&mut self) -> Option<Colour> {
        self.array().map(Colour::new)
    }

    pub(super) fn bgr(&mut self) -> Option<Colour> {
        self.array().map(|[b, g, r]| Colour::new([r, g, b]))
    }
}
