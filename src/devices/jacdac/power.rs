//! The current that a strip draws by its firmware's reckoning, and the dimming that keeps it within a limit.

use std::collections::BTreeMap;

use super::protocol::{DARK, Register, Rgb};

/// In µA.
const CONTROLLER: u32 = 14_000;
const PIXEL: u32 = 930;
const STEP: u32 = 46;

/// Why a strip gives no light, whatever it is sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Darkness {
    #[error(
        "the strip is dark, as its intensity is 0: raise it on the Strip tab, or with `lightloom jacdac set --intensity N`"
    )]
    Off,
    #[error(
        "the strip is dark: its power limit of {limit} mA dims it to nothing, as it draws {unlit} mA with no pixel lit. If its supply can give more, raise its max power on the Strip tab or with `lightloom jacdac set --max-power MA`, and the project's limit if it has one"
    )]
    Limited { limit: u16, unlit: u32 },
}

impl Darkness {
    /// A strip finds its limit only once something is lit, so one that leaves no room for that counts too.
    pub fn of(registers: &BTreeMap<Register, u16>) -> Option<Self> {
        if *registers.get(&Register::Intensity)? == 0 {
            return Some(Self::Off);
        }
        let limit = *registers.get(&Register::MaxPower)?;
        let unlit = current(&vec![DARK; (*registers.get(&Register::Pixels)?).into()], 0);
        let dark = registers.get(&Register::ActualBrightness) == Some(&0) || unlit > limit.into();
        dark.then_some(Self::Limited { limit, unlit })
    }
}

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
