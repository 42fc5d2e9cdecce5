//! Reading a payload's fields in order.

use super::Colour;

pub(super) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes(N)?.try_into().ok()
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    pub fn flag(&mut self) -> Option<bool> {
        self.byte().map(|byte| byte != 0)
    }

    pub fn word(&mut self) -> Option<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn rgb(&mut self) -> Option<Colour> {
        self.array().map(Colour::new)
    }

    pub fn bgr(&mut self) -> Option<Colour> {
        self.array().map(|[b, g, r]| Colour::new([r, g, b]))
    }
}
