//! What each effect might look like, going by its name. How they really move is not published.

use std::f32::consts::TAU;

use super::{Channel, Effect};
use crate::art::Rgba;

/// The length of the strip that is imagined.
pub const PIXELS: u32 = 30;
/// In a second, of the music that is imagined.
const BEATS: f32 = 2.0;

const RED: Rgba = Rgba::rgb(255, 0, 0);
const GREEN: Rgba = Rgba::rgb(0, 255, 0);
const BLUE: Rgba = Rgba::rgb(0, 0, 255);
const YELLOW: Rgba = Rgba::rgb(255, 200, 0);
const PINK: Rgba = Rgba::rgb(255, 40, 140);
const WHITE: Rgba = Rgba::WHITE;

/// From 0 to 1, and the same for the same two whole parts.
fn noise(a: f32, b: f32) -> f32 {
    let mixed =
        (a.floor() as i32 as u32).wrapping_mul(0x9E37_79B9) ^ (b.floor() as i32 as u32).wrapping_mul(0x85EB_CA6B);
    ((mixed ^ mixed >> 15).wrapping_mul(0x2C1B_3C6D) >> 16) as f32 / 65536.0
}

fn hue(turns: f32) -> Rgba {
    Rgba::from_hsv(turns.rem_euclid(1.0) * 360.0, 1.0, 1.0)
}

pub fn pixel(channel: Channel, index: i32, seconds: f32) -> Rgba {
    use Effect as E;
    let (effect, own) = (channel.effect, channel.colour);
    let along = (index as f32 + 0.5) / PIXELS as f32;
    // Both from 0 to 1 along the strip. A length of 60 spans all of it.
    let x = if channel.backwards && effect.has_direction() { 1.0 - along } else { along };
    let span = if effect.has_length() { f32::from(channel.length.max(2)) / 60.0 } else { 0.5 };
    let t = seconds * if effect.has_speed() { f32::from(channel.speed) / 10.0 } else { 0.25 };
    let (flow, from_middle) = ((x - t) / span, (2.0 * x - 1.0).abs());
    let (tail, lit) = (|at: f32| at.rem_euclid(1.0).powi(3), |on: bool| f32::from(u8::from(on)));
    let bands = |colours: &[Rgba]| {
        colours[(flow * colours.len() as f32).rem_euclid(colours.len() as f32) as usize % colours.len()]
    };
    let twinkle = |rate: f32| {
        let phase = t * rate + noise(index as f32, 1.0);
        lit(noise(index as f32, phase) > 0.55) * (phase.fract() * TAU / 2.0).sin()
    };
    let beat = seconds * BEATS;
    let loud =
        ((1.0 - 0.8 * beat.fract()) * (0.6 + 0.4 * noise(beat, 7.0)) * (0.4 + f32::from(channel.sensitivity) / 12.0))
            .min(1.0);
    let swing = 1.0 - (t.rem_euclid(2.0) - 1.0).abs();
    let tinted = |other: Rgba| if effect.has_colour() { own } else { other };

    let (colour, level) = match effect {
        E::Solid => (own, 1.0),
        E::Rainbow => (hue(flow / 2.0), 1.0),
        E::Gradient => (hue(t / 2.0), 1.0),
        E::Breath => (own, 0.5 - 0.5 * (t * TAU).cos()),
        E::RainbowStars | E::TwinklingStars => (tinted(hue(noise(index as f32, t))), twinkle(2.0)),
        E::Fire => {
            let heat = (1.0 - x / (2.0 * span) + 0.5 * noise(flow * 9.0, t * 12.0) - 0.2).clamp(0.0, 1.0);
            (RED.mix(YELLOW, heat * heat), heat)
        }
        E::Stacking => (own, lit(x > 1.0 - (t / 2.0).fract()).max(lit((x - (t * 3.0).fract()).abs() < span / 8.0))),
        E::Comet => (own, (1.0 - (t - x).rem_euclid(1.0) / span).max(0.0).powi(2)),
        E::Wave => (own, 0.5 + 0.5 * (flow * TAU).sin()),
        E::Chasing => (own, lit(flow.rem_euclid(1.0) < 0.4)),
        E::RedBlueWhite => (bands(&[RED, BLUE, WHITE]), 1.0),
        E::GreenYellowWhite => (bands(&[GREEN, YELLOW, WHITE]), 1.0),
        E::RedGreenWhite => (bands(&[RED, GREEN, WHITE]), 1.0),
        E::RedYellow => (bands(&[RED, YELLOW]), 1.0),
        E::RedWhite => (bands(&[RED, WHITE]), 1.0),
        E::GreenWhite => (bands(&[GREEN, WHITE]), 1.0),
        E::Wipe => (own, lit(((x - t) / (2.0 * span)).rem_euclid(2.0) > 1.0)),
        E::CometWipe => (own, (1.0 - (x - swing).abs() / span * 2.0).max(0.0)),
        E::FullColourCometWipe => (own.mix(hue(x + t), 0.7), (1.0 - (x - swing).abs() / span * 2.0).max(0.0)),
        E::DotWipe => (own, lit((x - swing).abs() < span / 6.0)),
        E::FullColourMeteors | E::Meteors => (tinted(hue(flow.floor() * 0.17)), tail(flow)),
        E::ColourDots => (hue(flow.floor() * 0.17), lit(flow.rem_euclid(1.0) < 0.2)),
        E::ColourBlocks => (hue(flow.floor() * 0.17), 1.0),
        E::Spectrum | E::OneColourSpectrum => {
            (tinted(hue(x)), lit((x * 5.0).fract() < loud * (0.4 + noise(x * 5.0, beat * 2.0))))
        }
        E::Stars | E::OneColourStars => {
            (tinted(hue(noise(index as f32, beat))), loud * lit(noise(index as f32, beat) > 0.6))
        }
        E::FullColourBeat | E::Beat => (tinted(hue(beat.floor() * 0.17)), loud * tail((x - beat / 2.0) / span)),
        E::GradientEnergy | E::Energy => (tinted(hue(0.33 - x / 3.0)), lit(x < loud * 2.0 * span)),
        E::GradientPulse | E::Pulse => (tinted(hue(t)), loud),
        E::FullColourRipple | E::Ripple => {
            (tinted(hue(beat.floor() * 0.17)), loud * (1.0 - (from_middle - beat.fract()).abs() * 4.0).max(0.0))
        }
        E::LoveAndPeace => (bands(&[PINK, BLUE]), loud),
        E::Christmas => (bands(&[RED, GREEN]), loud),
        E::Heartbeat => (RED, lit(from_middle < loud)),
        E::Party => (hue(noise(x * 6.0, beat)), loud),
    };
    let brightness = if effect.follows_music() { 1.0 } else { f32::from(channel.brightness) / 255.0 };
    Rgba::BLACK.mix(colour.on_black(), lit(channel.on) * level.clamp(0.0, 1.0) * brightness)
}
