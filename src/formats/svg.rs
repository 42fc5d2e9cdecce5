//! SVG, drawn at the size that it is wanted at. No other file or address is read.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{ImageHrefResolver, Options, Tree};

use super::Flaw;
use crate::art::{Bitmap, Rgba, Size};
use crate::disk;

pub fn resembles(bytes: &[u8]) -> bool {
    let (head, _) = disk::lossy_text(&bytes[..bytes.len().min(4096)]);
    head.trim_start().starts_with('<') && head.contains("<svg")
}

/// What it shows, without its margins, as large as fits in `room`. With it, what had to be left out.
pub fn draw(bytes: &[u8], room: Size) -> Result<(Bitmap, Vec<String>), Flaw> {
    let image_href_resolver =
        ImageHrefResolver { resolve_data: Box::new(|_, _, _| None), resolve_string: Box::new(|_, _| None) };
    let (text, _) = disk::lossy_text(bytes);
    let tree = Tree::from_str(text.trim_start(), &Options { image_href_resolver, ..Options::default() })
        .map_err(|error| Flaw::Damaged { format: "SVG", cause: error.to_string() })?;
    let parts =
        [("<text", "its text is left out: turn that into paths"), ("<image", "the pictures in it are left out")];
    let notes = parts.into_iter().filter(|(tag, _)| text.contains(tag)).map(|(_, note)| note.to_owned()).collect();
    let page = tree.size().to_rect(0.0, 0.0);
    let drawn = page.and_then(|page| tree.root().abs_stroke_bounding_box().intersect(&page));
    let drawn = drawn.filter(|area| area.width() > 0.0 && area.height() > 0.0);
    let Some(drawn) = drawn else { return Ok((Bitmap::clear(Size::new(1, 1)), notes)) };
    let scale = (room.width as f32 / drawn.width()).min(room.height as f32 / drawn.height());
    let [width, height] = [drawn.width(), drawn.height()].map(|side| ((side * scale).round() as u32).max(1));
    let mut pixels = Pixmap::new(width, height).ok_or(Flaw::Huge)?;
    let place = Transform::from_scale(scale, scale).pre_translate(-drawn.x(), -drawn.y());
    resvg::render(&tree, place, &mut pixels.as_mut());
    let colours = pixels.pixels().iter().map(|pixel| pixel.demultiply());
    let colours = colours.map(|it| Rgba::new(it.red(), it.green(), it.blue(), it.alpha()));
    Ok((Bitmap::from_pixels(Size::new(width, height), colours), notes))
}
