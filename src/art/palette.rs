//! The swatches offered for each depth, and the colours that a picture uses.

use std::collections::HashSet;

use super::{Bitmap, Depth, Rgba};

/// The most swatches that a drawing keeps.
pub const MAX_SWATCHES: usize = 256;

pub fn standard(depth: Depth) -> Vec<Rgba> {
    const HUES: [f32; 10] = [0.0, 24.0, 40.0, 60.0, 120.0, 160.0, 190.0, 220.0, 272.0, 328.0];
    const SHADES: [(f32, f32); 3] = [(0.47, 1.0), (1.0, 1.0), (1.0, 0.53)];
    match depth {
        Depth::Mono => vec![Rgba::WHITE, Rgba::BLACK],
        Depth::Grey => (0..16).map(|level| Rgba::from_nibbles([level; 3])).collect(),
        Depth::Rgb4 | Depth::Full => {
            let colours =
                SHADES.iter().flat_map(|&(saturation, value)| HUES.map(|hue| Rgba::from_hsv(hue, saturation, value)));
            let greys = [0, 2, 4, 6, 8, 10, 12, 13, 15].map(|level| Rgba::from_nibbles([level; 3]));
            colours.chain(greys).map(|colour| Depth::Rgb4.quantise(colour)).collect()
        }
    }
}

/// The colours as a depth shows them, each once, in their order, up to `limit`.
pub fn distinct(colours: impl IntoIterator<Item = Rgba>, depth: Depth, limit: usize) -> Vec<Rgba> {
    let mut seen = HashSet::from([Rgba::CLEAR]);
    colours.into_iter().map(|colour| depth.quantise(colour)).filter(|&colour| seen.insert(colour)).take(limit).collect()
}

/// The first `limit` colours met in some cels.
pub fn in_use<'a>(cels: impl IntoIterator<Item = &'a Bitmap>, limit: usize) -> Vec<Rgba> {
    let mut seen = HashSet::new();
    let cels = cels.into_iter().filter(|cel| seen.insert(cel.identity()));
    distinct(cels.flat_map(|cel| cel.pixels().chunk_by(PartialEq::eq).map(|run| run[0])), Depth::Full, limit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_palette_offers_only_what_its_depth_can_show() {
        for depth in Depth::ALL {
            assert_eq!(distinct(standard(depth), depth, MAX_SWATCHES), standard(depth));
        }
    }

    #[test]
    fn colours_that_a_depth_cannot_tell_apart_become_one() {
        let reds = [Rgba::rgb(0xF0, 0, 0), Rgba::rgb(0xFF, 1, 2), Rgba::CLEAR];
        assert_eq!(distinct(reds, Depth::Rgb4, MAX_SWATCHES), [Rgba::rgb(0xFF, 0, 0)]);
    }
}
