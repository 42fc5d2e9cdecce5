//! Glyphs that are coloured pictures, as emoji are.

use skrifa::bitmap::BitmapData;
use skrifa::color::{Brush, Color, ColorPainter, CompositeMode, Transform};
use skrifa::instance::Size as Em;
use skrifa::raw::types::BoundingBox;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::Outlines;
use crate::art::ink::Ink;
use crate::art::{Bitmap, Point, Rect, Rgba, Size};

/// The pixels to the em at which layers are painted, before the picture is reduced.
const EM: f32 = 96.0;
/// Measured from the pen.
const CANVAS: Rect = Rect::new(Point::new(-24, -120), Size::new(192, 168));

/// Its silhouette, so many rows high.
pub fn ink(outlines: &Outlines, font: &FontRef, id: GlyphId, rows: u32) -> Option<Ink> {
    let cover = stored(font, id).or_else(|| painted(outlines, font, id))?.silhouette().reduced_to(rows)?;
    let Size { width, height } = cover.size();
    let above = (rows - rows / 5).saturating_sub(rows.saturating_sub(height) / 2);
    Some(Ink { cover, corner: Point::new(0, -(above as i32)), advance: width + 1 })
}

fn stored(font: &FontRef, id: GlyphId) -> Option<Bitmap> {
    let BitmapData::Png(bytes) = font.bitmap_strikes().glyph_for_size(Em::new(EM), id)?.data else { return None };
    let mut limits = image::Limits::default();
    limits.max_image_width = Some(1024);
    limits.max_image_height = Some(1024);
    let mut reader = image::ImageReader::with_format(std::io::Cursor::new(bytes), image::ImageFormat::Png);
    reader.limits(limits);
    let picture = reader.decode().ok()?.into_rgba8();
    Some(Bitmap::from_bytes(Size::new(picture.width(), picture.height()), &picture))
}

fn painted(outlines: &Outlines, font: &FontRef, id: GlyphId) -> Option<Bitmap> {
    let glyph = font.color_glyphs().get(id)?;
    let scale = EM / outlines.units_per_em();
    let mut painter = Painter {
        outlines,
        font,
        palette: font.color_palettes().get(0).map(|palette| palette.colors().to_vec()).unwrap_or_default(),
        transforms: vec![Transform { xx: scale, yy: scale, ..Transform::default() }],
        clips: Vec::new(),
        canvas: Bitmap::clear(CANVAS.size),
    };
    glyph.paint(&outlines.location, &mut painter).ok()?;
    Some(painter.canvas)
}

/// Lays each layer over the last, and takes a gradient for its middle colour. One bit shows no more.
struct Painter<'a> {
    outlines: &'a Outlines,
    font: &'a FontRef<'a>,
    palette: Vec<Color>,
    transforms: Vec<Transform>,
    /// A box is none.
    clips: Vec<Option<Ink>>,
    canvas: Bitmap,
}

impl Painter<'_> {
    fn transform(&self) -> Transform {
        self.transforms.last().copied().unwrap_or_default()
    }
}

impl ColorPainter for Painter<'_> {
    fn push_transform(&mut self, transform: Transform) {
        self.transforms.push(self.transform() * transform);
    }

    fn pop_transform(&mut self) {
        self.transforms.pop();
    }

    fn push_clip_glyph(&mut self, id: GlyphId) {
        let (path, transform) = (self.outlines.unscaled(self.font, id), self.transform());
        let ink =
            path.and_then(|path| path.mapped(|[x, y]| transform.transform(x, y).into()).ink(0, Default::default()));
        self.clips.push(Some(ink.unwrap_or_else(|| Ink::blank(0))));
    }

    fn push_clip_box(&mut self, _: BoundingBox<f32>) {
        self.clips.push(None);
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn fill(&mut self, brush: Brush<'_>) {
        let (index, alpha) = match brush {
            Brush::Solid { palette_index, alpha } => (palette_index, alpha),
            Brush::LinearGradient { color_stops, .. }
            | Brush::RadialGradient { color_stops, .. }
            | Brush::SweepGradient { color_stops, .. } => {
                color_stops.get(color_stops.len() / 2).map_or((0, 0.0), |stop| (stop.palette_index, stop.alpha))
            }
        };
        // An index past the palette stands for the colour of the text.
        let own = self.palette.get(usize::from(index));
        let colour = own.map_or(Rgba::WHITE, |it| Rgba::new(it.red, it.green, it.blue, it.alpha));
        let colour = colour.with_alpha((f32::from(colour.a) * alpha) as u8);
        let clips = || self.clips.iter().flatten();
        let Some(area) = clips().next_back().and_then(|clip| clip.bounds().intersection(CANVAS)) else { return };
        for point in area.points().filter(|&point| clips().all(|clip| clip.cover.get(point - clip.corner).is_lit())) {
            self.canvas.set(point - CANVAS.at, colour.over(self.canvas.get(point - CANVAS.at)));
        }
    }

    fn push_layer(&mut self, _: CompositeMode) {}
}
