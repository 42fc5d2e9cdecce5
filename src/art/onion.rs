//! Onion skin: what the frames before and after have where this one differs.

use super::{Bitmap, Drawing, Rgba, Spot};

const EARLIER: Rgba = Rgba::rgb(255, 110, 90);
const LATER: Rgba = Rgba::rgb(90, 170, 255);
/// Of the nearest frame. Those further off are fainter.
const ALPHA: usize = 130;

/// The colour that is the ground of a picture: that of most of its pixels, or else transparent.
fn ground(picture: &Bitmap) -> Rgba {
    let vote = |(leader, lead): (Rgba, usize), &pixel: &Rgba| match lead {
        0 => (pixel, 1),
        _ if pixel == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    let (leader, _) = picture.pixels().iter().fold((Rgba::CLEAR, 0), vote);
    let count = picture.pixels().iter().filter(|&&pixel| pixel == leader).count();
    if 2 * count > picture.pixels().len() { leader } else { Rgba::CLEAR }
}

/// Tints `picture`, which is a frame as it is seen, where one of `range` frames to either side has something that
/// it has not. A background that stays the same does not count, and neither does the ground of an opaque layer.
pub fn skin(picture: &mut Bitmap, drawing: &Drawing, frame: usize, range: usize) {
    for layer in (0..drawing.layers.len()).filter(|&layer| !drawing.layers[layer].hidden) {
        let here = Spot { frame, layer };
        let mut own = None;
        for distance in (1..=range).rev() {
            let alpha = (ALPHA * (range + 2 - distance) / (range + 1)) as u8;
            let later = Some(frame + distance).filter(|&later| later < drawing.frames.len());
            for (frame, tint) in [(frame.checked_sub(distance), EARLIER), (later, LATER)] {
                let Some(there) = frame.map(|frame| Spot { frame, layer }) else { continue };
                if drawing.cel(there) == drawing.cel(here) || drawing.cel(there).picture.is_empty() {
                    continue;
                }
                let (own, theirs) = (own.get_or_insert_with(|| drawing.view(here)), drawing.view(there));
                let bare = ground(&theirs);
                // A ground is one only if this frame has it too.
                let bare = if ground(own) == bare { bare } else { Rgba::CLEAR };
                let is_busy = |pixel: Rgba| !pixel.is_clear() && pixel != bare;
                let is_opaque = bare.is_clear() && own.pixels().iter().all(|pixel| !pixel.is_clear());
                for ((pixel, &ours), &other) in picture.pixels_mut().iter_mut().zip(own.pixels()).zip(theirs.pixels()) {
                    if is_opaque && other != ours {
                        *pixel = other.mix(tint, 0.5).with_alpha(alpha).over(*pixel);
                    } else if is_busy(other) && !is_busy(ours) {
                        *pixel = tint.with_alpha(alpha).over(*pixel);
                    }
                }
            }
        }
    }
}
