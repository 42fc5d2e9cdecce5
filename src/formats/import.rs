//! From a picture that was read to a drawing for a device. The window and the command line both come through here.

mod advice;
mod stream;

use std::collections::HashMap;

use super::{Flaw, Picture, Source, svg};
use crate::art::convert::{self, Fit, Options, Target};
use crate::art::tones::{self, Tones};
use crate::art::{Bitmap, Depth, Dither, Drawing, Link, Millis, Point, Rect, Rgba, Scaling, Size};

/// A vector is drawn this many times finer than the LEDs, so that its thin lines can be found.
const FINER: u32 = 4;
/// How bright a thin line is made at least, where an LED has levels.
const FAINT_LINE: u8 = 0x20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Settings {
    pub options: Options,
    /// The size of a frame, if the picture is a sprite sheet.
    pub sheet: Option<Size>,
    /// The part that is taken, of each frame.
    pub crop: Option<Rect>,
    /// Whether its shape is lit whatever its colours. Nothing for only a dark one on a clear ground.
    pub icon: Option<bool>,
    /// It keeps its own size, to be scaled each time that it is sent.
    pub keeps_size: bool,
}

/// A picture on its way: cut and cropped, and reduced already if it is long.
struct Material {
    drawing: Drawing,
    tones: Tones,
    is_reduced: bool,
}

impl Picture {
    /// One frame that stands for it, held whatever its size. It may have to be read.
    pub fn sample(&self) -> Result<Self, Flaw> {
        let frame = match &self.source {
            Source::Vector(_) => return Ok(self.clone()),
            Source::Held(_) => self.drawing.flatten(self.drawing.fullest_frame()),
            Source::Left(files) => stream::sample(files, self.drawing.size)?,
        };
        Ok(Drawing::still(self.drawing.name.as_str(), Depth::Full, frame).into())
    }

    /// Of what it has at hand.
    pub fn tones(&self) -> Tones {
        tones_of(&self.drawing)
    }
}

fn tones_of(drawing: &Drawing) -> Tones {
    let mut tones = Tones::default();
    drawing.pictures().for_each(|(frame, _)| tones.count(&frame));
    tones
}

impl Settings {
    pub const DEFAULT: Self = Self { options: Options::IMPORT, sheet: None, crop: None, icon: None, keeps_size: false };

    /// The drawing, with notes on what was lost or guessed.
    pub fn apply(self, picture: &Picture, target: Target) -> Result<Picture, Flaw> {
        let material = self.gather(picture, target)?;
        let target = if self.keeps_size {
            Target { pads: false, ..Target::fixed(material.drawing.size, target.depth) }
        } else {
            target
        };
        let mut drawing = self.fit(&material, target);
        Drawing::check_shape(drawing.size, drawing.frames.len(), drawing.layers.len())?;
        let advice = advice::on(self, &material, &drawing, target);
        // Black with nothing below it is just off, and is easier to draw on and to move as nothing.
        if drawing.layers.len() == 1 && !drawing.depth.has_alpha() {
            drawing.recolour(|cel| cel.map(|pixel| if pixel == Rgba::BLACK { Rgba::CLEAR } else { pixel }));
        }
        Ok(Picture::from(drawing).noting(picture.notes.iter().cloned().chain(advice)))
    }

    fn gather(self, picture: &Picture, target: Target) -> Result<Material, Flaw> {
        let mut drawing = match &picture.source {
            Source::Left(files) if picture.drawing.is_animated() => {
                return stream::reduce(files, &picture.drawing, self, target);
            }
            Source::Left(_) => picture.sample()?.drawing,
            Source::Vector(vector) if self.crop.is_none() && self.sheet.is_none() => {
                Drawing::still(picture.drawing.name.as_str(), Depth::Full, self.draw(vector, target)?)
            }
            _ => picture.drawing.clone(),
        };
        if let Some(cell) = self.sheet {
            drawing = cut(&drawing, cell)?;
        }
        // An SVG that fills its page is on a clear ground all the same.
        let mut tones = tones_of(&drawing);
        if let Source::Vector(_) = picture.source {
            tones.count(&Bitmap::clear(Size::new(1, 1)));
        }
        if let Some(area) = self.area(drawing.size)?.or_else(|| self.shape(&drawing, tones, target)) {
            drawing.map_views(|cel| cel.cropped(area));
        }
        if let (Source::Vector(vector), Some(_), true) = (&picture.source, self.crop, self.keeps_size) {
            let size = drawing.size.scaled(vector.unit(picture.drawing.size));
            Drawing::check_shape(size, drawing.frames.len(), 1)?;
            drawing.map_views(|cel| cel.averaged(size));
        }
        Ok(Material { drawing, tones, is_reduced: false })
    }

    fn area(self, size: Size) -> Result<Option<Rect>, Flaw> {
        self.crop.map(|crop| crop.intersection(size.rect()).ok_or(Flaw::Outside(size))).transpose()
    }

    /// An icon that has to be made smaller does without its margins.
    fn shape(self, drawing: &Drawing, tones: Tones, target: Target) -> Option<Rect> {
        let is_scaled = !self.keeps_size && !convert::scaled_size(drawing, target, self.options.fit).1;
        let shapes = drawing
            .pictures()
            .filter(|_| is_scaled && self.lights_shape(tones))
            .filter_map(|(frame, _)| frame.content());
        shapes.reduce(Rect::union)
    }

    fn draw(self, vector: &svg::Vector, target: Target) -> Result<Bitmap, Flaw> {
        let (page, room, fit) = (vector.page(), target.room(false), self.options.fit);
        let is_made_for_it = page.fits_in(room) && 3 * page.height >= 2 * room.height && fit == Fit::Auto;
        if self.keeps_size || fit == Fit::Crop || is_made_for_it {
            return Drawing::check_shape(page, 1, 1).map(|()| vector.whole(page)).map_err(Flaw::from);
        }
        let size = match fit {
            Fit::Auto => vector.shape(room),
            Fit::Contain => vector.shape(target.screen),
            _ => convert::scaled_from(vector.shape(Size::new(4096, 4096)), false, || 1, target, fit).0,
        };
        Drawing::check_shape(size, 1, 1)?;
        Ok(vector.trimmed(size.scaled(FINER.into())))
    }

    fn lights_shape(self, tones: Tones) -> bool {
        self.icon.unwrap_or(tones.is_icon() && !self.options.invert)
    }

    fn fit(self, Material { drawing, tones, is_reduced }: &Material, target: Target) -> Drawing {
        let (mut source, is_lit, mut options) = (drawing.clone(), self.lights_shape(*tones), self.options);
        if is_lit {
            source.recolour(|cel| cel.map(|pixel| Rgba::WHITE.with_alpha(pixel.a)));
        }
        let is_scaled = *is_reduced || !convert::scaled_size(&source, target, options.fit).1;
        let is_plain =
            (options.scaling, options.dither, options.threshold) == (Scaling::Area, Dither::None, Depth::THRESHOLD);
        if is_scaled && is_plain && (is_lit || (tones.is_line_art() && (options.invert || !tones.is_icon()))) {
            let is_on_paper = tones.is_print() && !options.invert;
            let flat = Drawing { tags: source.tags.clone(), ..source.flattened() };
            source = convert::convert(
                &flat,
                Target { depth: Depth::Full, ..target },
                Options { invert: options.invert || is_on_paper, ..options },
            );
            keep_lines(
                &mut source,
                target.depth,
                if is_lit || target.depth == Depth::Mono { u8::MAX } else { FAINT_LINE },
            );
            options.invert = is_on_paper;
        }
        let mut result = convert::convert(&source, target, options);
        keep_links(drawing, &mut result);
        result
    }
}

/// Brightens what scaling has made faint until its brightest pixel has `level`, and at one bit lights its crests.
fn keep_lines(drawing: &mut Drawing, depth: Depth, level: u8) {
    let levels = drawing.cels().flat_map(|cel| cel.picture.pixels().pixels()).map(|pixel| pixel.on_black().brightest());
    let peak = u32::from(levels.max().unwrap_or(0).clamp(1, level));
    let raise = |part: u8| (u32::from(part) * u32::from(level) / peak).min(u8::MAX.into()) as u8;
    drawing.map_views(|cel| {
        let raised =
            cel.map(|pixel| if pixel.a < u8::MAX { pixel.with_alpha(raise(pixel.a)) } else { pixel.map(raise) });
        if depth == Depth::Mono { tones::with_crests(&raised) } else { raised }
    });
}

/// Cels that were linked and have come out alike are linked again, though they had to be drawn anew.
fn keep_links(from: &Drawing, to: &mut Drawing) {
    if from.layers.len() != to.layers.len() || to.cels().any(|cel| cel.link.is_some()) {
        return;
    }
    let mut known = HashMap::<_, (Link, crate::art::Picture)>::new();
    for (number, (old, new)) in from.frames.iter().zip(&mut to.frames).enumerate() {
        for (layer, (old, new)) in
            old.cels.iter().zip(&mut new.cels).enumerate().filter(|(_, (old, _))| old.link.is_some())
        {
            let (link, picture) =
                known.entry((layer, old.link, old.at)).or_insert_with(|| (Link(number as u32), new.picture.clone()));
            new.link = Some(*link).filter(|_| *picture == new.picture);
        }
    }
    to.tidy();
}

/// A sheet's cells as frames, row by row, without the empty ones that fill up its last row.
fn cut(sheet: &Drawing, cell: Size) -> Result<Drawing, Flaw> {
    let no_cells = Flaw::NoCells { sheet: sheet.size, cell };
    if cell.area() == 0 || !cell.fits_in(sheet.size) {
        return Err(no_cells);
    }
    let (grid, picture) = (Size::new(sheet.size.width / cell.width, sheet.size.height / cell.height), sheet.flatten(0));
    if grid.area() > Drawing::MAX_FRAMES {
        return Err(crate::art::TooLarge::Frames(grid.area()).into());
    }
    let corner = |Point { x, y }| Point::new(x * cell.width as i32, y * cell.height as i32);
    let mut frames: Vec<Bitmap> =
        grid.rect().points().map(|place| picture.cropped(Rect::new(corner(place), cell))).collect();
    while grid.height > 1
        && frames.len() > grid.area() - grid.width as usize + 1
        && frames.last().is_some_and(Bitmap::is_clear)
    {
        frames.pop();
    }
    Drawing::animated(&sheet.name, sheet.depth, frames.into_iter().map(|frame| (frame, Millis::DEFAULT)))
        .ok_or(no_cells)
}
