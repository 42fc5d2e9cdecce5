//! The fonts of this computer.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::LazyLock;

use super::{Recipe, Source, THRESHOLD};
use crate::art::Bitmap;
use crate::art::font::Font;
use crate::disk;
use crate::formats::Error;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Installed {
    /// The family, and the style unless that is the regular one.
    pub name: String,
    path: PathBuf,
    index: u32,
    /// Upright, of normal weight and without serifs, as far as its name tells.
    plain: bool,
}

impl Installed {
    pub fn read(&self) -> Result<Source, Error> {
        Ok(Source { name: self.name.clone(), ..Source::read(&self.path, self.index)? })
    }
}

impl std::fmt::Display for Installed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// In the order of their names. The first call takes a while.
pub fn installed() -> &'static [Installed] {
    static ALL: LazyLock<Vec<Installed>> = LazyLock::new(|| {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        let mut all: Vec<Installed> = database.faces().filter_map(describe).collect();
        all.sort_by(|one, other| (&one.name, &one.path).cmp(&(&other.name, &other.path)));
        all.dedup_by(|one, other| one.name == other.name);
        all
    });
    &ALL
}

fn describe(face: &fontdb::FaceInfo) -> Option<Installed> {
    let fontdb::Source::File(path) = &face.source else { return None };
    let weight = match face.weight {
        fontdb::Weight::NORMAL => String::new(),
        fontdb::Weight::BOLD => " Bold".to_owned(),
        other => format!(" {}", other.0),
    };
    let width = if face.stretch == fontdb::Stretch::Normal { String::new() } else { format!(" {:?}", face.stretch) };
    let style = format!("{width}{weight}{}", if face.style == fontdb::Style::Normal { "" } else { " Italic" });
    let family = &face.families.first()?.0;
    Some(Installed {
        name: format!("{family}{style}"),
        path: path.clone(),
        index: face.index,
        plain: style.is_empty() && family.contains("Sans"),
    })
}

/// Glyphs for the spare font, each from the first installed font that has it, plain ones first.
pub(super) fn spares(mut characters: BTreeSet<char>) -> Vec<(char, Bitmap)> {
    let (mut found, Font { height, baseline, spacing, .. }) = (Vec::new(), Font::spare());
    let mut fonts: Vec<&Installed> = if characters.is_empty() { Vec::new() } else { installed().iter().collect() };
    fonts.sort_by_key(|font| !font.plain);
    for font in fonts {
        let Some(bytes) = (!characters.is_empty()).then(|| disk::read(&font.path).ok()).flatten() else { continue };
        // Looking in its table of characters is quick, and reading all its outlines is not.
        let has_any = ttf_parser::Face::parse(&bytes, font.index)
            .is_ok_and(|face| characters.iter().any(|&character| face.glyph_index(character).is_some()));
        let Some(Ok(source)) = has_any.then(|| Source::parse(&bytes, &font.path, font.index)) else { continue };
        characters.retain(|&character| {
            let size = source.fitting(height, &[character], None).size.min(height);
            let (above, below) = source.reach(&[character], size);
            let baseline = baseline.min(height.saturating_sub(below)).max(above);
            let glyph = source.glyph(
                character,
                Recipe { height, baseline, size, threshold: THRESHOLD / 4 * 3, spacing: Some(spacing) },
            );
            glyph.map(|glyph| found.push((character, glyph))).is_none()
        });
    }
    found
}
