//! What is to be said of how a picture has come out, and which setting would mend it.

use super::{Material, Settings};
use crate::art::convert::{self, Fit, Options, Target};
use crate::art::{Bitmap, Depth, Dither, Drawing, Rgba, tones};

/// Below this [`tones::likeness`] an icon is hard to recognise, at one bit and with levels.
const BLURRED: (f32, f32) = (0.76, 0.72);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extreme {
    Empty,
    Full,
}

/// How much of the picture's own area its fullest frame lights, and its emptiest.
fn extreme(material: &Material, result: &Drawing, area: usize) -> Option<Extreme> {
    let count =
        |frame: &Bitmap, holds: fn(Rgba) -> bool| frame.pixels().iter().filter(|pixel| holds(pixel.on_black())).count();
    let lit = result.pictures().map(|(frame, _)| count(&frame, |it| it.brightest() >= 0x20)).max()?;
    let white = result.pictures().map(|(frame, _)| count(&frame, |it| it.r.min(it.g).min(it.b) >= 0xE0)).min()?;
    // A single dot that was drawn as one is as it should be.
    let source = material.drawing.flatten(material.drawing.fullest_frame());
    let is_drawn = |pixel: &&Rgba| if material.tones.has_clear() { !pixel.is_clear() } else { pixel.is_lit() };
    let drawn = source.pixels().iter().filter(is_drawn).count() as f32 / source.size().area() as f32;
    let was_reduced = material.is_reduced || source.size().area() > area;
    if drawn > 0.0
        && ((lit as f32) < drawn * area as f32 / 12.0
            || (was_reduced && lit <= 2 && area > 32 && drawn * area as f32 != lit as f32))
    {
        Some(Extreme::Empty)
    } else {
        (white >= area
            || (100 * white >= 94 * area && count(&source, |it| it == Rgba::WHITE) * 100 < 94 * source.size().area()))
        .then_some(Extreme::Full)
    }
}

/// The first setting that gives neither extreme.
fn remedy(settings: Settings, material: &Material, target: Target, area: usize, fault: Extreme) -> Option<String> {
    let frame = material.drawing.flatten(material.drawing.fullest_frame());
    let levels = frame.pixels().iter().map(|pixel| settings.options.measure.of(pixel.on_black()));
    let (least, most) = levels.fold((255.0_f32, 0.0_f32), |(least, most), level| (least.min(level), most.max(level)));
    let middle = ((least + most) / 2.0) as u8;
    let one = Material { drawing: Drawing::still("", Depth::Full, frame), ..*material };
    let (options, is_mono) = (settings.options, target.depth == Depth::Mono);
    let with = |options| Settings { options, ..settings };
    let threshold = |threshold: u8| {
        (
            is_mono,
            with(Options { threshold, ..options }),
            format!("a threshold of {threshold} (--threshold {threshold})"),
        )
    };
    let candidates = [
        (
            material.tones.has_clear(),
            Settings { icon: Some(true), ..settings },
            "lighting its shape (--icon on)".to_owned(),
        ),
        threshold(if options.invert { !middle } else { middle }),
        threshold(32),
        (
            true,
            with(Options { invert: !options.invert, ..options }),
            if options.invert { "it without inverting" } else { "inverting it (--invert)" }.to_owned(),
        ),
        (is_mono, with(Options { dither: Dither::Diffusion, ..options }), "dithering (--dither diffusion)".to_owned()),
    ];
    let mends = |other: Settings| {
        extreme(&one, &other.fit(&one, target), area).is_none_or(|other| least == most && other != fault)
    };
    candidates
        .into_iter()
        .find(|&(suits, other, _)| suits && other != settings && mends(other))
        .map(|(.., words)| words)
}

fn is_blurred(settings: Settings, material: &Material, target: Target) -> bool {
    let (drawing, is_lit) = (&material.drawing, settings.lights_shape(material.tones));
    let (size, is_exact) = convert::scaled_size(drawing, target, settings.options.fit);
    if is_exact
        || drawing.is_animated()
        || !(is_lit || material.tones.is_line_art())
        || !matches!(settings.options.fit, Fit::Auto | Fit::Contain)
    {
        return false;
    }
    let small = settings.fit(material, Target { pads: false, ..Target::fixed(size, target.depth) }).flatten(0);
    let large = drawing
        .flatten(0)
        .averaged(size.scaled(4.0))
        .map(|pixel| if is_lit { Rgba::WHITE.with_alpha(pixel.a) } else { pixel });
    tones::likeness(&small, &large).abs() < if target.depth == Depth::Mono { BLURRED.0 } else { BLURRED.1 }
}

pub(super) fn on(settings: Settings, material: &Material, result: &Drawing, target: Target) -> Vec<String> {
    let size = convert::scaled_size(&material.drawing, target, settings.options.fit).0;
    let area = size.width.min(result.size.width) as usize * size.height.min(result.size.height) as usize;
    let (tones, mut notes) = (material.tones, Vec::new());
    if settings.icon.is_none() && settings.lights_shape(tones) {
        notes.push("it is a dark shape on a clear ground, so the shape is lit (--icon off leaves it dark)".to_owned());
    }
    if tones.is_print() && !settings.options.invert {
        notes.push(
            "it is dark on white paper, and the paper is lit: invert it (--invert) to light the shape".to_owned(),
        );
    } else if let Some(extreme) = extreme(material, result, area) {
        let what = if extreme == Extreme::Empty {
            "it comes out all dark, or nearly"
        } else {
            "it comes out all lit, or nearly"
        };
        notes.push(match remedy(settings, material, target, area, extreme) {
            Some(remedy) => format!("{what}: try {remedy}"),
            None => format!("{what}: crop it to the part that matters (--crop)"),
        });
    } else if is_blurred(settings, material, target) {
        notes.push(format!(
            "it has more detail than {size} pixels can show: touch it up, crop it (--crop), or take a simpler one"
        ));
    }
    notes
}
