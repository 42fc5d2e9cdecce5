//! Reducing an animation frame by frame as it is read, so that only the result is in memory.

use std::path::PathBuf;

use super::{Material, Settings};
use crate::art::convert::{self, Fit, Options, Target};
use crate::art::tones::Tones;
use crate::art::{Bitmap, Depth, Drawing, Size};
use crate::formats::{Flaw, sequence};

/// A frame from the middle file; of a single one, the first that shows something among its first few.
pub(super) fn sample(files: &[PathBuf], size: Size) -> Result<Bitmap, Flaw> {
    const PATIENCE: usize = 10;
    let (mut found, mut seen) = (None, 0);
    let played = sequence::play(&files[files.len() / 2..][..1], size, &mut |frame, _| {
        (found, seen) = (Some(frame.clone()), seen + 1);
        let is_plain = frame.pixels().windows(2).all(|pair| pair[0] == pair[1]);
        if is_plain && seen < PATIENCE { Ok(()) } else { Err(Flaw::Cancelled) }
    });
    found.ok_or_else(|| played.err().unwrap_or(Flaw::NoPictures))
}

/// `outline` has its name, its size and as many frames.
pub(super) fn reduce(
    files: &[PathBuf],
    outline: &Drawing,
    settings: Settings,
    target: Target,
) -> Result<Material, Flaw> {
    if let Some(cell) = settings.sheet {
        return Err(Flaw::Item {
            item: format!("a sheet of {cell}"),
            what: "an animation is no sprite sheet".to_owned(),
        });
    }
    let (area, Options { fit, scaling, .. }) =
        (settings.area(outline.size)?.unwrap_or(outline.size.rect()), settings.options);
    let scaled = |block: u32| match convert::scaled_from(area.size, true, || block, target, fit) {
        (size, _) if settings.keeps_size || area.size.fits_in(size) => (area.size, true),
        scaled => scaled,
    };
    let crops = fit == Fit::Crop && !settings.keeps_size;
    Drawing::check_shape(if crops { target.screen } else { scaled(1).0 }, outline.frames.len(), 1)?;
    let (mut frames, mut tones, mut block) = (Vec::new(), Tones::default(), 0);
    sequence::play(files, outline.size, &mut |frame, duration| {
        let part = if area.size == frame.size() { frame.clone() } else { frame.cropped(area) };
        tones.count(&part);
        // While all frames are enlarged pixel art, each is reduced exactly, and can still be scaled if a later one is not.
        block = part.block(block);
        let small = match scaled(block) {
            _ if crops => {
                let options = Options { fit, keep: settings.options.keep, ..Options::IMPORT };
                convert::convert(
                    &Drawing::still("", Depth::Full, part),
                    Target { depth: Depth::Full, ..target },
                    options,
                )
                .flatten(0)
            }
            (size, true) => part.scaled(size),
            (size, false) => scaling.apply(&part, size),
        };
        frames.push((small, duration));
        Ok(())
    })?;
    let (size, is_exact) = scaled(block);
    for (frame, _) in frames.iter_mut().filter(|(frame, _)| !crops && frame.size() != size) {
        *frame = if is_exact { frame.scaled(size) } else { scaling.apply(frame, size) };
    }
    let drawing = Drawing::animated(outline.name.as_str(), Depth::Full, frames).ok_or(Flaw::NoPictures)?;
    Ok(Material { drawing, tones, is_reduced: !is_exact })
}
