//! SVG, drawn at the size that it is wanted at. No other file or address is read.

use std::sync::Arc;

use resvg::tiny_skia::{Pixmap, Rect, Transform};
use resvg::usvg::{ImageHrefResolver, Options, Tree};

use super::{Flaw, Picture, Source};
use crate::art::{Bitmap, Depth, Drawing, Rgba, Size};
use crate::disk;

/// Of the picture that stands for it until a device is chosen.
const STAND_IN: Size = Size::new(1024, 256);
/// Reading one takes many times its size in memory.
const MAX_BYTES: usize = 16 << 20;

#[derive(Debug, Clone)]
pub struct Vector(Arc<Tree>);

pub fn resembles(bytes: &[u8]) -> bool {
    let (head, _) = disk::lossy_text(&bytes[..bytes.len().min(4096)]);
    head.trim_start().starts_with('<') && head.contains("<svg")
}

pub(super) fn decode(bytes: &[u8], name: &str) -> Result<Picture, Flaw> {
    let (vector, notes) = Vector::parse(bytes)?;
    let drawing = Drawing::still(name, Depth::Full, vector.trimmed(vector.shape(STAND_IN)));
    Ok(Picture { drawing, notes, source: Source::Vector(vector) })
}

impl Vector {
    /// With what has to be left out.
    pub fn parse(bytes: &[u8]) -> Result<(Self, Vec<String>), Flaw> {
        if bytes.len() > MAX_BYTES {
            return Err(Flaw::Unsupported {
                format: "SVG",
                cause: format!("it is larger than {} MB", MAX_BYTES >> 20),
            });
        }
        let image_href_resolver =
            ImageHrefResolver { resolve_data: Box::new(|_, _, _| None), resolve_string: Box::new(|_, _| None) };
        let (text, _) = disk::lossy_text(bytes);
        let tree = Tree::from_str(text.trim_start(), &Options { image_href_resolver, ..Options::default() })
            .map_err(|error| Flaw::Damaged { format: "SVG", cause: error.to_string() })?;
        let parts = [
            ("<text", "its text is left out: turn that into paths"),
            ("<image", "the pictures in it are left out"),
            ("<animate", "it is drawn standing still"),
        ];
        let notes = parts.into_iter().filter(|(tag, _)| text.contains(tag)).map(|(_, note)| note.to_owned());
        Ok((Self(Arc::new(tree)), notes.collect()))
    }

    /// The size that it states.
    pub fn page(&self) -> Size {
        self.0.size().to_int_size().dimensions().into()
    }

    fn content(&self) -> Option<Rect> {
        let drawn = self.0.root().abs_stroke_bounding_box().intersect(&self.0.size().to_rect(0.0, 0.0)?);
        drawn.filter(|area| area.width() > 0.0 && area.height() > 0.0)
    }

    /// Of what it shows without its margins, as large as fits in `room`.
    pub fn shape(&self, room: Size) -> Size {
        let Some(drawn) = self.content() else { return Size::new(1, 1) };
        let scale = (room.width as f32 / drawn.width()).min(room.height as f32 / drawn.height());
        let [width, height] = [drawn.width(), drawn.height()].map(|side| ((side * scale).round() as u32).max(1));
        Size::new(width, height)
    }

    /// How many of its own units a pixel is, where it is drawn without its margins at this size.
    pub fn unit(&self, size: Size) -> f64 {
        self.content().map_or(1.0, |drawn| f64::from(drawn.width()) / f64::from(size.width))
    }

    pub fn trimmed(&self, size: Size) -> Bitmap {
        self.draw(self.content(), size).unwrap_or_else(|| Bitmap::clear(size))
    }

    pub fn whole(&self, size: Size) -> Bitmap {
        self.draw(self.0.size().to_rect(0.0, 0.0), size).unwrap_or_else(|| Bitmap::clear(size))
    }

    fn draw(&self, area: Option<Rect>, size: Size) -> Option<Bitmap> {
        let (area, mut pixels) = (area?, Pixmap::new(size.width, size.height)?);
        let scale = Transform::from_scale(size.width as f32 / area.width(), size.height as f32 / area.height());
        resvg::render(&self.0, scale.pre_translate(-area.x(), -area.y()), &mut pixels.as_mut());
        let colours = pixels.pixels().iter().map(|pixel| pixel.demultiply());
        Some(Bitmap::from_pixels(size, colours.map(|it| Rgba::new(it.red(), it.green(), it.blue(), it.alpha()))))
    }
}
