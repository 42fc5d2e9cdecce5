//! The current that a strip draws by its firmware's reckoning, and the dimming that keeps it within a limit.

use super::protocol::Rgb;

/// In µA.
const CONTROLLER: u32 = 14_000;
const PIXEL: u32 = 930;
const STEP: u32 = 46;

pub fn dimmed(colour: Rgb, intensity: u8) -> Rgb {
    colour.map(|level| ((u16::from(level) * (1 + u16::from(intensity))) >> 8) as u8)
}

/// In mA, rounded up.
pub fn current(pixels: &[Rgb], intensity: u8) -> u32 {
    let steps: u32 = pixels.iter().flat_map(|&pixel| dimmed(pixel, intensity)).map(u32::from).sum();
    (CONTROLLER + PIXEL * pixels.len() as u32 + STEP * steps).div_ceil(1000)
}

/// The intensity that a strip settles on. A real one takes some seconds to rise to it.
pub fn allowed(pixels: &[Rgb], wanted: u8, max_power: u16) -> u8 {
    let fits = |&intensity: &u8| current(pixels, intensity) <= max_power.into();
    if fits(&wanted) { wanted } else { (1..wanted).collect::<Vec<u8>>().partition_point(fits) as u8 }
}
