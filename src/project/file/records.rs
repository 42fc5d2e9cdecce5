//! A project as it is written, and the checks that what is read makes sense.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, de};

use super::drawings::DrawingRecord;
use super::{Flaw, VERSION, flaw};
use crate::art::font::{Font, FontId, Origin};
use crate::art::{Art, Bitmap, Depth, Size, rows};
use crate::project::{Device, Project};

type Rows = Vec<String>;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Project", deny_unknown_fields)]
pub(super) struct ProjectRecord {
    version: u32,
    #[serde(default)]
    devices: Vec<Device>,
    #[serde(default)]
    drawings: Vec<DrawingRecord>,
    #[serde(default)]
    fonts: Vec<FontRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Font", deny_unknown_fields)]
struct FontRecord {
    id: FontId,
    name: String,
    height: u32,
    baseline: u32,
    spacing: u32,
    #[serde(default)]
    origin: Origin,
    #[serde(deserialize_with = "distinct_glyphs")]
    glyphs: BTreeMap<char, GlyphRecord>,
}

/// Read as any other map, a second glyph for a character would take the place of the first in silence.
fn distinct_glyphs<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<char, GlyphRecord>, D::Error> {
    struct Glyphs;

    impl<'de> de::Visitor<'de> for Glyphs {
        type Value = BTreeMap<char, GlyphRecord>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("glyphs by character")
        }

        fn visit_map<A: de::MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut glyphs = BTreeMap::new();
            while let Some((character, glyph)) = entries.next_entry::<char, _>()? {
                if glyphs.insert(character, glyph).is_some() {
                    return Err(de::Error::custom(format!("the font has two glyphs for {character:?}: remove one")));
                }
            }
            Ok(glyphs)
        }
    }

    deserializer.deserialize_map(Glyphs)
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Glyph", deny_unknown_fields)]
struct GlyphRecord {
    width: u32,
    rows: Rows,
}

impl ProjectRecord {
    pub(super) fn of(project: &Project) -> Self {
        Self {
            version: VERSION,
            devices: project.devices.clone(),
            drawings: project.art.drawings.iter().map(DrawingRecord::of).collect(),
            fonts: project.art.fonts.iter().map(FontRecord::of).collect(),
        }
    }

    pub(super) fn into_project(self) -> Result<Project, Flaw> {
        match self.version {
            0 => return Err(flaw("version", "there is no version 0")),
            version if version > VERSION => return Err(Flaw::Newer(version)),
            _ => {}
        }
        let (mut drawings, mut fonts) = (HashSet::new(), HashSet::new());
        if let Some((item, id)) =
            self.drawings.iter().flat_map(DrawingRecord::ids).find(|(_, id)| !drawings.insert(*id))
        {
            return Err(flaw(item, format!("another drawing has the id {} too", id.0)));
        } else if let Some(twin) = self.fonts.iter().find(|font| !fonts.insert(font.id)) {
            return Err(flaw(format!("font “{}”", twin.name), format!("another font has the id {} too", twin.id.0)));
        }
        for Device { name, setup } in &self.devices {
            let drawing =
                setup.contents().drawings().into_iter().find(|id| !drawings.contains(id)).map(|id| ("drawing", id.0));
            let font = setup.contents().fonts().into_iter().find(|id| !fonts.contains(id)).map(|id| ("font", id.0));
            if let Some((kind, id)) = drawing.or(font) {
                return Err(flaw(
                    format!("device “{name}”"),
                    format!("it uses {kind} {id}, and the project has none with that id"),
                ));
            }
        }
        let mut art = Art::default();
        art.fonts = self.fonts.into_iter().map(FontRecord::into_font).collect::<Result<_, _>>()?;
        art.drawings =
            self.drawings.into_iter().map(|record| record.into_drawing(&art.fonts)).collect::<Result<_, _>>()?;
        art.refresh();
        Ok(Project { art, devices: self.devices })
    }
}

impl FontRecord {
    fn of(font: &Font) -> Self {
        let glyph = |glyph: &Bitmap| GlyphRecord { width: glyph.size().width, rows: rows::write(glyph, Depth::Mono) };
        let glyphs = font.glyphs.iter().map(|(&character, bitmap)| (character, glyph(bitmap))).collect();
        Self {
            id: font.id,
            name: font.name.clone(),
            height: font.height,
            baseline: font.baseline,
            spacing: font.spacing,
            origin: font.origin.clone(),
            glyphs,
        }
    }

    fn into_font(self) -> Result<Font, Flaw> {
        let Self { id, name, height, baseline, spacing, origin, glyphs } = self;
        let size = if let Origin::File { size, .. } = origin { size } else { 0 };
        if height == 0 || height.max(baseline).max(spacing).max(size / 2) > Font::MAX_SIDE {
            return Err(flaw(format!("font “{name}”"), format!("its measures are 1 to {} pixels", Font::MAX_SIDE)));
        }
        let read = |(character, glyph): (char, GlyphRecord)| {
            let (item, size) = (format!("font “{name}”, glyph {character:?}"), Size::new(glyph.width, height));
            if size.area() == 0 || size.width > Font::MAX_SIDE {
                return Err(flaw(item, format!("a glyph is 1 to {} pixels wide and high", Font::MAX_SIDE)));
            }
            Ok((character, rows::read(&glyph.rows, size, Depth::Mono).map_err(|error| flaw(item, error))?))
        };
        let glyphs = glyphs.into_iter().map(read).collect::<Result<_, _>>()?;
        Ok(Font { id, name, height, baseline, spacing, origin, glyphs })
    }
}
