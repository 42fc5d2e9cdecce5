//! How long a strip's firmware is busy with its LEDs.

use std::time::Duration;

const PIXEL: Duration = Duration::from_micros(30);
/// A strip clocks its pixels out this often by itself, besides after every `show`.
pub const REFRESH: Duration = Duration::from_micros(65_536);

/// The time in which no program runs. One that comes meanwhile waits, and is lost if another follows it.
pub fn clocking_out(pixels: u16) -> Duration {
    PIXEL * pixels.into()
}
