//! A font as it is written.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::{Deserialize, Deserializer, Serialize, de};

use super::{Flaw, flaw};
use crate::art::font::{Blemish, Cell, Font, FontId, Origin, Sign};
use crate::art::{Depth, Size, rows};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Font", deny_unknown_fields)]
pub(super) struct FontRecord {
    pub id: FontId,
    pub name: String,
    height: u32,
    baseline: u32,
    spacing: u32,
    #[serde(default)]
    origin: Origin,
    #[serde(deserialize_with = "distinct")]
    glyphs: BTreeMap<char, GlyphRecord>,
    #[serde(default, deserialize_with = "distinct", skip_serializing_if = "BTreeMap::is_empty")]
    phrases: BTreeMap<String, GlyphRecord>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    kerning: BTreeMap<String, u8>,
}

/// Read as any other map, a second glyph for a character would take the place of the first in silence.
fn distinct<'de, D: Deserializer<'de>, K: Deserialize<'de> + Ord + fmt::Debug>(
    deserializer: D,
) -> Result<BTreeMap<K, GlyphRecord>, D::Error> {
    struct Glyphs<K>(PhantomData<K>);

    impl<'de, K: Deserialize<'de> + Ord + fmt::Debug> de::Visitor<'de> for Glyphs<K> {
        type Value = BTreeMap<K, GlyphRecord>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("glyphs by character")
        }

        fn visit_map<A: de::MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut glyphs = BTreeMap::new();
            while let Some((key, glyph)) = entries.next_entry::<K, _>()? {
                if glyphs.contains_key(&key) {
                    return Err(de::Error::custom(format!("the font has two glyphs for {key:?}: remove one")));
                }
                glyphs.insert(key, glyph);
            }
            Ok(glyphs)
        }
    }

    deserializer.deserialize_map(Glyphs(PhantomData))
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Glyph", deny_unknown_fields)]
struct GlyphRecord {
    width: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    blemish: Option<Blemish>,
    rows: Vec<String>,
}

impl FontRecord {
    pub(super) fn of(font: &Font) -> Self {
        let mut record = Self {
            id: font.id,
            name: font.name.clone(),
            height: font.height,
            baseline: font.baseline,
            spacing: font.spacing,
            origin: font.origin.clone(),
            glyphs: BTreeMap::new(),
            phrases: BTreeMap::new(),
            kerning: font.kerning.iter().map(|(pair, &closer)| (String::from_iter(pair), closer)).collect(),
        };
        for (sign, Cell { pixels, blemish }) in font.cells() {
            let glyph = GlyphRecord { width: pixels.size().width, blemish, rows: rows::write(&pixels, Depth::Mono) };
            match sign {
                Sign::Character(character) => record.glyphs.insert(character, glyph),
                Sign::Phrase(phrase) => record.phrases.insert(phrase, glyph),
            };
        }
        record
    }

    pub(super) fn into_font(self) -> Result<Font, Flaw> {
        let Self { id, name, height, baseline, spacing, origin, glyphs, phrases, kerning } = self;
        let item = format!("font “{name}”");
        let size = if let Origin::File { size, .. } = origin { size } else { 0 };
        if height == 0 || height.max(baseline).max(spacing).max(size / 2) > Font::MAX_SIDE {
            return Err(flaw(item, format!("its measures are 1 to {} pixels", Font::MAX_SIDE)));
        }
        let mut font = Font { id, spacing, origin, ..Font::empty(name, height, baseline) };
        let glyphs = glyphs.into_iter().map(|(key, it)| (format!("{key:?}"), Sign::Character(key), it));
        let phrases = phrases.into_iter().map(|(key, it)| (format!("{key:?}"), Sign::Phrase(key), it));
        for (key, sign, glyph) in glyphs.chain(phrases) {
            let widest = sign.widest();
            let (item, size) = (format!("{item}, glyph {key}"), Size::new(glyph.width, height));
            if size.area() == 0 || size.width > widest {
                return Err(flaw(item, format!("a glyph is 1 to {widest} pixels wide and high")));
            }
            let pixels = rows::read(&glyph.rows, size, Depth::Mono).map_err(|error| flaw(item, error))?;
            font.put(sign, Cell { pixels, blemish: glyph.blemish });
        }
        for (pair, closer) in kerning {
            let two = Vec::from_iter(pair.chars()).try_into();
            font.kerning.insert(two.map_err(|_| flaw(&item, format!("{pair:?} is no pair to be kerned")))?, closer);
        }
        Ok(font)
    }
}
