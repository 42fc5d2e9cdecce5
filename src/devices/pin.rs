//! The digits that unlock a device.

use std::str::FromStr;

/// The four digits that a device shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pin([u8; 4]);

impl FromStr for Pin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.trim()
            .as_bytes()
            .try_into()
            .ok()
            .filter(|digits: &[u8; 4]| digits.iter().all(u8::is_ascii_digit))
            .map(Self)
            .ok_or("a PIN is four digits")
    }
}

impl Pin {
    pub(super) const ZEROS: Self = Self(*b"0000");

    /// In ASCII.
    pub(super) fn digits(self) -> [u8; 4] {
        self.0
    }
}
