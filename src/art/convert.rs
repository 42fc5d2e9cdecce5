//! Making a drawing fit a display: the one set of rules behind importing, converting and exporting.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Bitmap, Depth, Dither, Drawing, Point, Rect, Rgba, Scaling, Size};

/// What a display can show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Target {
    /// Names the kind of device, under which a drawing keeps its [`super::Fitting`] for that.
    pub key: &'static str,
    pub screen: Size,
    pub depth: Depth,
    /// The widest page of an animation, on a display that scrolls. There a still picture may be of any width.
    pub page: Option<u32>,
    /// Whether a smaller picture is centred on a whole screen, or keeps its size as an icon does.
    pub pads: bool,
}

impl Target {
    pub const fn fixed(screen: Size, depth: Depth) -> Self {
        Self { key: "", screen, depth, page: None, pads: true }
    }

    /// The largest drawing that is taken pixel for pixel.
    pub fn room(self, animated: bool) -> Size {
        let width = self.page.map_or(self.screen.width, |page| if animated { page } else { Drawing::MAX_SIDE });
        Size::new(width, self.screen.height)
    }

    pub fn holds(self, drawing: &Drawing) -> bool {
        drawing.size.fits_in(self.room(drawing.is_animated()))
    }
}

/// What is done with a picture of another size than the screen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fit {
    /// Pixel for pixel if it fits; else reduced exactly if it is enlarged pixel art; else scaled to fit.
    #[default]
    Auto,
    /// Scaled up or down until the whole of it just fits the screen.
    Contain,
    /// Scaled to cover the screen, and cropped.
    Cover,
    /// Cropped, pixel for pixel.
    Crop,
}

impl Fit {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Contain, Self::Cover, Self::Crop];
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "Auto",
            Self::Contain => "Fit",
            Self::Cover => "Fill",
            Self::Crop => "Crop",
        })
    }
}

/// What a pixel is judged by at one bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Mean,
    /// Its brightest channel, so that pure red counts as lit.
    Brightest,
    /// How bright it looks, which tells red from green from blue.
    Luma,
}

impl Measure {
    pub fn of(self, pixel: Rgba) -> f32 {
        match self {
            Self::Mean => pixel.mean(),
            Self::Brightest => pixel.brightest().into(),
            Self::Luma => pixel.luma().into(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Options {
    pub fit: Fit,
    pub scaling: Scaling,
    /// Which part a crop keeps, across and down, in percent: 0 the left or top, 100 the right or bottom.
    pub keep: (u8, u8),
    /// At one bit, the level above which a pixel is lit.
    pub threshold: u8,
    pub measure: Measure,
    pub dither: Dither,
    pub invert: bool,
}

impl Options {
    /// For pictures from other programs, whose threshold this matches.
    pub const IMPORT: Self = Self {
        fit: Fit::Auto,
        scaling: Scaling::Area,
        keep: (50, 50),
        threshold: Depth::THRESHOLD,
        measure: Measure::Mean,
        dither: Dither::None,
        invert: false,
    };
    /// For a drawing made for another display, where a bright colour was meant to shine.
    pub const DRAWING: Self = Self { measure: Measure::Brightest, ..Self::IMPORT };
}

pub fn convert(drawing: &Drawing, target: Target, options: Options) -> Drawing {
    let mut result = drawing.clone();
    let (size, exact) = scaled_size(drawing, target, options.fit);
    let canvas = match (target.page, options.fit) {
        (Some(_), Fit::Auto) if !drawing.is_animated() => Size::new(size.width, target.screen.height),
        (Some(_), Fit::Auto) => Size::new(size.width.max(target.screen.width), target.screen.height),
        (None, Fit::Auto | Fit::Contain) if !target.pads => size,
        _ => target.screen,
    };
    let offset = |length: u32, room: u32, keep: u8| match length.checked_sub(room) {
        Some(excess) => (excess * u32::from(keep.min(100)) / 100) as i32,
        None => -((room - length) as i32 / 2),
    };
    let at = Point::new(
        offset(size.width, canvas.width, options.keep.0),
        offset(size.height, canvas.height, options.keep.1),
    );

    let is_solid = || {
        target.depth.has_alpha() || !drawing.cels().any(|cel| cel.picture.pixels().pixels().iter().any(is_translucent))
    };
    if drawing.has_structure()
        && size == drawing.size
        && !options.invert
        && options.dither == Dither::None
        && is_solid()
    {
        result.reframe(Rect::new(at, canvas));
        result.recolour(|pixels| reduce(pixels, target.depth, options));
        return at_depth(result, target.depth);
    }
    if options.invert {
        result = Drawing { tags: result.tags.clone(), ..result.flattened() };
    }
    result.map_views(|cel| {
        let cel = match (size == cel.size(), exact) {
            (true, _) => cel.clone(),
            (false, true) => cel.scaled(size),
            (false, false) => options.scaling.apply(cel, size),
        };
        let cel = if options.invert { cel.map(|pixel| pixel.map(|level| !level)) } else { cel };
        cel.cropped(Rect::new(at, canvas))
    });
    if !target.depth.has_alpha() {
        settle_translucency(&mut result);
    }
    result.map_views(|cel| reduce(cel, target.depth, options));
    at_depth(result, target.depth)
}

fn at_depth(mut drawing: Drawing, depth: Depth) -> Drawing {
    if std::mem::replace(&mut drawing.depth, depth) != depth {
        drawing.palette.clear();
    }
    drawing
}

/// The size that a drawing is given on a display that does not pad it.
pub fn size(drawing: &Drawing, target: Target) -> Size {
    match drawing.fitting(target).fit {
        fit @ (Fit::Auto | Fit::Contain) => scaled_size(drawing, target, fit).0,
        Fit::Cover | Fit::Crop => target.screen,
    }
}

/// One picture as a display shows it.
pub fn picture(picture: Bitmap, target: Target) -> Bitmap {
    convert(&Drawing::still("", Depth::Full, picture), target, Options::DRAWING).flatten(0)
}

/// The size to scale to, and whether taking the nearest pixel loses nothing.
pub fn scaled_size(drawing: &Drawing, target: Target, fit: Fit) -> (Size, bool) {
    scaled_from(drawing.size, drawing.is_animated(), || block_size(drawing), target, fit)
}

/// The same for a drawing that is not at hand, and is made of squares whose side `block` tells.
pub fn scaled_from(
    from: Size,
    is_animated: bool,
    block: impl FnOnce() -> u32,
    target: Target,
    fit: Fit,
) -> (Size, bool) {
    let screen = target.screen;
    let size = match fit {
        Fit::Crop => from,
        Fit::Contain => from.fitted_in(screen),
        Fit::Cover => from.scaled(
            (f64::from(screen.width) / f64::from(from.width)).max(f64::from(screen.height) / f64::from(from.height)),
        ),
        Fit::Auto => {
            let room = target.room(is_animated);
            if from.fits_in(room) {
                return (from, true);
            }
            let block = block();
            let mut reductions =
                (2..=block).filter(|n| block.is_multiple_of(*n)).map(|n| Size::new(from.width / n, from.height / n));
            if let Some(reduced) = reductions.find(|size| size.fits_in(room)) {
                return (reduced, true);
            }
            from.fitted_in(if is_animated { screen } else { room })
        }
    };
    (size, from.fits_in(size))
}

/// The side of the squares of one colour that all of a drawing is made of.
fn block_size(drawing: &Drawing) -> u32 {
    let cels = drawing.cels().filter(|cel| !cel.picture.is_empty());
    let whole = super::scaling::gcd(drawing.size.width, drawing.size.height);
    cels.fold(whole, |block, cel| if block == 1 { 1 } else { cel.view(drawing.size.rect()).block(block) })
}

fn is_translucent(pixel: &Rgba) -> bool {
    !matches!(pixel.a, 0 | 255)
}

/// Gives each translucent pixel of a grid of pictures the solid colour that it makes with the layers below it.
fn settle_translucency(drawing: &mut Drawing) {
    let has_any = |cel: &super::Cel| cel.picture.pixels().pixels().iter().any(is_translucent);
    for frame in drawing.frames.iter_mut().filter(|frame| frame.cels.iter().any(has_any)) {
        let mut below = Bitmap::filled(drawing.size, Rgba::BLACK);
        for (cel, layer) in frame.cels.iter_mut().zip(&drawing.layers) {
            let mut view = cel.view(drawing.size.rect());
            for (pixel, &under) in
                view.pixels_mut().iter_mut().zip(below.pixels()).filter(|(pixel, _)| is_translucent(pixel))
            {
                *pixel = pixel.over(under);
            }
            if !layer.hidden {
                below.draw(&layer.opacity.fade(view.clone()), Point::ORIGIN);
            }
            *cel = view.into();
        }
    }
}

fn reduce(cel: &Bitmap, depth: Depth, options: Options) -> Bitmap {
    if depth != Depth::Mono {
        return options.dither.apply(cel, depth);
    }
    let bias = f32::from(Depth::THRESHOLD) - f32::from(options.threshold);
    let greys = cel.map(|pixel| Rgba::grey((options.measure.of(pixel) + bias).ceil() as u8).with_alpha(pixel.a));
    options.dither.apply(&greys, depth)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Millis, Spot};

    const SQUARE: Target = Target::fixed(Size::new(4, 4), Depth::Mono);
    const SCROLLER: Target = Target { page: Some(5), ..Target::fixed(Size::new(4, 3), Depth::Mono) };

    fn converted(picture: Bitmap, target: Target, options: Options) -> Vec<String> {
        convert(&Drawing::still("", Depth::Full, picture), target, options).flatten(0).to_text()
    }

    #[test]
    fn a_small_picture_is_centred() {
        let rows = converted(Bitmap::from_text(&["#.", "##"]), SQUARE, Options::IMPORT);
        assert_eq!(rows, ["....", ".#..", ".##.", "...."]);
    }

    #[test]
    fn on_a_scrolling_display_only_the_height_must_fit() {
        let rows = converted(Bitmap::from_text(&["#.#.#.#"]), SCROLLER, Options::IMPORT);
        assert_eq!(rows, [".......", "#.#.#.#", "......."]);
    }

    #[test]
    fn an_animation_on_a_scrolling_display_fills_a_page() {
        let frames = [Bitmap::from_text(&["##"]), Bitmap::from_text(&[".#"])].map(|cel| (cel, Millis::DEFAULT));
        let drawing = Drawing::animated("", Depth::Full, frames).unwrap();
        assert_eq!(convert(&drawing, SCROLLER, Options::IMPORT).flatten(1).to_text(), ["....", "..#.", "...."]);
    }

    #[test]
    fn enlarged_pixel_art_is_reduced_exactly() {
        let art = Bitmap::from_text(&["#.#", ".#.", "#.."]).scaled(Size::new(21, 21));
        assert_eq!(converted(art, SQUARE, Options::IMPORT), ["#.#.", ".#..", "#...", "...."]);
    }

    #[test]
    fn a_large_picture_is_scaled_to_fit_keeping_its_shape() {
        let mut wide = Bitmap::filled(Size::new(40, 20), Rgba::WHITE);
        wide.set(Point::new(1, 1), Rgba::BLACK);
        assert_eq!(converted(wide, SQUARE, Options::IMPORT), ["....", "####", "####", "...."]);
    }

    #[test]
    fn a_crop_keeps_the_chosen_part() {
        let options = Options { fit: Fit::Crop, keep: (100, 0), ..Options::IMPORT };
        assert_eq!(converted(Bitmap::from_text(&["#....#.#"; 4]), SQUARE, options), [".#.#"; 4]);
    }

    #[test]
    fn threshold_and_invert_decide_what_is_lit() {
        let ramp = Bitmap::from_fn(Size::new(4, 4), |p| Rgba::grey([0, 60, 120, 200][p.x as usize]));
        assert_eq!(converted(ramp.clone(), SQUARE, Options::IMPORT), ["...#"; 4]);
        assert_eq!(converted(ramp.clone(), SQUARE, Options { threshold: 60, ..Options::IMPORT }), ["..##"; 4]);
        assert_eq!(converted(ramp, SQUARE, Options { invert: true, ..Options::IMPORT }), ["###."; 4]);
    }

    #[test]
    fn a_translucent_layer_keeps_its_look_at_a_depth_without_alpha() {
        let mut drawing = Drawing::still("", Depth::Full, Bitmap::filled(Size::new(1, 1), Rgba::rgb(255, 0, 0)));
        let layer = drawing.add_layer(0).unwrap();
        drawing.paint(Spot { frame: 0, layer }, |cel| cel.set(Point::ORIGIN, Rgba::new(0, 0, 255, 128))).unwrap();
        let result = convert(&drawing, Target::fixed(drawing.size, Depth::Rgb4), Options::IMPORT);
        assert_eq!(result.flatten(0).get(Point::ORIGIN), Rgba::rgb(0x77, 0, 0x88));
    }
}
