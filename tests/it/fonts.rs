//! Fonts: their files, their hinting, their scripts, and BDF out.

mod files;
mod freetype;
mod scripts;
mod sizes;
mod squares;

use std::path::Path;

use lightloom::art::Bitmap;
use lightloom::art::font::{Font, Line, Sign};
use lightloom::formats::fonts::{Recipe, Source, Variant};
use lightloom::project::file;

use crate::support::Home;

const DEJAVU: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";

fn source(path: impl AsRef<Path>) -> Source {
    Source::read(path.as_ref(), Variant::default()).unwrap()
}

/// Cut to what is lit.
fn lit(picture: &Bitmap) -> Vec<String> {
    picture.content().map(|area| picture.cropped(area).to_text()).unwrap_or_default()
}

/// What is lit of a glyph in a line that has room for it.
fn glyph(source: &Source, sign: impl Into<Sign>, size: u32) -> Vec<String> {
    let recipe = Recipe::new(Line { height: 64, baseline: 44 }, size, None);
    lit(&source.cell(&sign.into(), recipe).unwrap().pixels)
}

fn first_font(home: &Home, project: &str) -> Font {
    file::load(&home.path(project)).unwrap().art.fonts.remove(0)
}
