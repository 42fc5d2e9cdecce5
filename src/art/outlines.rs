//! A TrueType or OpenType font, and its glyphs as pixels.

mod colour;
mod grid;
mod scan;
mod shaping;

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use harfrust::font::Blob;
use skrifa::bitmap::{BitmapData, BitmapFormat, BitmapStrikes};
use skrifa::instance::{Location, Size as Em};
use skrifa::outline::{DrawSettings, Engine, GlyphStyles, HintingInstance, HintingOptions, Target};
use skrifa::string::StringId;
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};

pub use shaping::Shaped;

use self::scan::{Dropouts, Path};
use super::font::Font;
use super::ink::{Ink, Reach};
use super::{Bitmap, Point, Rgba, Size};

const WEIGHT: Tag = Tag::new(b"wght");
const CONTROL_PROGRAM: Tag = Tag::new(b"prep");

/// How an outline becomes pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rendering {
    /// Fitted to whole pixels first, by the font's hints or else automatic ones.
    Hinted,
    /// Lit where it covers more of a pixel than this, of 255.
    Threshold(u8),
    /// Hinted as for soft edges, and then lit wherever it covers anything.
    Heavy,
    /// With how much it covers as alpha.
    Soft,
}

/// What has been worked out, by what it was for. Nothing where that failed.
type Known<K, V> = Mutex<HashMap<K, Option<V>>>;

pub struct Outlines {
    bytes: Blob,
    index: u32,
    shaper: harfrust::Font,
    /// Of a variable font.
    location: Location,
    pixel_side: OnceLock<Option<f32>>,
    coverage: OnceLock<Option<fontdue::Font>>,
    engine: OnceLock<Engine>,
    dropouts: OnceLock<Dropouts>,
    hinters: Known<(u32, Rendering), Arc<HintingInstance>>,
    small_glyphs: Known<(GlyphId, u32, Rendering), Ink>,
    extents: Known<GlyphId, [f32; 2]>,
    plans: shaping::Plans,
}

fn remembered<K: Eq + Hash, V: Clone>(known: &Mutex<HashMap<K, V>>, key: K, make: impl FnOnce() -> V) -> V {
    let lock = || known.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(value) = lock().get(&key) {
        return value.clone();
    }
    let value = make();
    lock().entry(key).or_insert(value).clone()
}

/// The family and style of each face in a file.
pub fn face_names(bytes: &[u8]) -> Vec<String> {
    let name = |font: FontRef| {
        let string = |id| font.localized_strings(id).english_or_first().map(|name| name.to_string());
        let family = string(StringId::TYPOGRAPHIC_FAMILY_NAME).or_else(|| string(StringId::FAMILY_NAME))?;
        let style = string(StringId::TYPOGRAPHIC_SUBFAMILY_NAME).or_else(|| string(StringId::SUBFAMILY_NAME));
        Some(style.filter(|style| style != "Regular").map_or(family.clone(), |style| format!("{family} {style}")))
    };
    let faces = FontRef::fonts(bytes).take(256).zip(0..);
    faces.map(|(font, index)| font.ok().and_then(name).unwrap_or_else(|| format!("Face {index}"))).collect()
}

impl Outlines {
    /// Nothing if a part of it is missing: a font that is cut short would read as one with no glyphs.
    pub fn new(bytes: impl Into<Blob>, index: u32, weight: Option<u16>) -> Option<Self> {
        let bytes = bytes.into();
        let font = FontRef::from_index(&bytes, index).ok()?;
        let tables = font.table_directory.table_records();
        let is_whole = tables.iter().all(|table| table.offset() as usize + table.length() as usize <= bytes.len());
        let location = font.axes().location(weight.map(|weight| (WEIGHT, f32::from(weight))));
        let shaper = harfrust::Font::new(bytes.clone(), index).filter(|_| is_whole && !tables.is_empty())?;
        Some(Self {
            shaper: shaper.instance_builder().normalized_coords(location.coords().iter().copied()).build(),
            bytes,
            index,
            location,
            pixel_side: OnceLock::new(),
            coverage: OnceLock::new(),
            engine: OnceLock::new(),
            dropouts: OnceLock::new(),
            hinters: Mutex::default(),
            small_glyphs: Mutex::default(),
            extents: Mutex::default(),
            plans: Mutex::default(),
        })
    }

    fn font(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(&self.bytes, self.index).ok()
    }

    fn units_per_em(&self) -> f32 {
        self.shaper.units_per_em().max(1).into()
    }

    fn id(&self, character: char) -> Option<GlyphId> {
        self.font()?.charmap().map(character).filter(|&id| id != GlyphId::NOTDEF)
    }

    pub fn has(&self, character: char) -> bool {
        self.id(character).is_some()
    }

    pub fn characters(&self) -> Vec<char> {
        let mappings = self.font().into_iter().flat_map(|font| font.charmap().mappings());
        mappings.filter_map(|(code, _)| char::from_u32(code)).filter(|it| !it.is_control()).collect()
    }

    /// Those that a variable font can have, and its usual one.
    pub fn weights(&self) -> Option<(RangeInclusive<u16>, u16)> {
        let axis = self.font()?.axes().get_by_tag(WEIGHT)?;
        Some((axis.min_value() as u16..=axis.max_value() as u16, axis.default_value() as u16))
    }

    /// The sizes at which it holds its glyphs as bitmaps, if it has no outlines for any other.
    pub fn fixed_sizes(&self) -> Option<Vec<u32>> {
        let strikes =
            BitmapStrikes::with_format(&self.font()?, BitmapFormat::Ebdt).filter(|_| self.samples().is_empty())?;
        let mut sizes: Vec<u32> = strikes.iter().map(|strike| strike.ppem() as u32).collect();
        sizes.sort_unstable();
        (!sizes.is_empty()).then_some(sizes)
    }

    /// The rows that its own line has above and below the baseline.
    pub fn own_reach(&self, size: u32) -> Option<Reach> {
        let metrics = self.font()?.metrics(Em::new(size as f32), &self.location);
        Some(Reach { above: metrics.ascent.ceil() as u32, below: (-metrics.descent).ceil() as u32 })
    }

    /// Of a font whose outlines are pixels: the size at which each is one pixel.
    pub fn own_size(&self) -> Option<u32> {
        let side = self.pixel_side.get_or_init(|| grid::pixel_side(&self.samples(), self.units_per_em()));
        side.map(|side| (self.units_per_em() / side).round() as u32)
    }

    /// Some of its outlines: of letters and digits if it has any.
    fn samples(&self) -> Vec<Path> {
        let paths = |characters: Vec<char>| {
            let paths = characters.into_iter().take(400).filter_map(|it| self.unscaled(&self.font()?, self.id(it)?));
            Vec::from_iter(paths.filter(|path| !path.contours.is_empty()).take(62))
        };
        let letters = paths(('0'..='z').filter(char::is_ascii_alphanumeric).collect());
        if letters.is_empty() { paths(self.characters()) } else { letters }
    }

    /// How far a character's outline reaches down and up, in font units.
    pub fn extent(&self, character: char) -> Option<[f32; 2]> {
        self.glyph_extent(self.id(character)?)
    }

    fn glyph_extent(&self, id: GlyphId) -> Option<[f32; 2]> {
        remembered(&self.extents, id, || Some(self.unscaled(&self.font()?, id)?.extent()?.map(|corner| corner[1])))
    }

    fn unscaled(&self, font: &FontRef, id: GlyphId) -> Option<Path> {
        let mut path = Path::default();
        font.outline_glyphs().get(id)?.draw(DrawSettings::unhinted(Em::unscaled(), &self.location), &mut path).ok()?;
        Some(path)
    }

    /// `size` is in pixels to the em.
    pub fn ink(&self, character: char, size: u32, rendering: Rendering) -> Option<Ink> {
        self.glyph(self.id(character)?, size, rendering)
    }

    fn glyph(&self, id: GlyphId, size: u32, rendering: Rendering) -> Option<Ink> {
        const SMALL: u32 = 32;
        let draw = || {
            let font = self.font()?;
            let ink = match rendering {
                Rendering::Hinted => embedded(&font, id, size).or_else(|| self.hinted(&font, id, size, rendering)),
                Rendering::Heavy => self.hinted(&font, id, size, rendering),
                Rendering::Threshold(level) => {
                    self.covered(id, size).map(|ink| Ink { cover: ink.cover.thresholded(level), ..ink })
                }
                Rendering::Soft => self.covered(id, size),
            };
            match ink {
                Some(ink) if !ink.cover.is_clear() => Some(ink),
                _ => colour::ink(self, &font, id, size).or(ink).or_else(|| self.space(&font, id, size)),
            }
        };
        if size <= SMALL { remembered(&self.small_glyphs, (id, size, rendering), draw) } else { draw() }
    }

    fn advance(&self, font: &FontRef, id: GlyphId) -> Option<f32> {
        font.glyph_metrics(Em::unscaled(), &self.location).advance_width(id)
    }

    /// A font of bitmaps need hold none for its space.
    fn space(&self, font: &FontRef, id: GlyphId, size: u32) -> Option<Ink> {
        let advance = self.advance(font, id).filter(|_| self.id(' ') == Some(id))?;
        Some(Ink::blank((advance * size as f32 / self.units_per_em()).round() as u32))
    }

    fn hinted(&self, font: &FontRef, id: GlyphId, size: u32, rendering: Rendering) -> Option<Ink> {
        if let Some(own) = self.own_size().filter(|&own| size.is_multiple_of(own)) {
            let side = (*self.pixel_side.get()?)?;
            let (path, times) = (self.unscaled(font, id)?, (size / own) as f32);
            let low = path.extent().map_or([0.0; 2], |[low, _]| low.map(|at| at / side));
            let on_grid =
                |spot: [f32; 2]| [0, 1].map(|axis| (spot[axis] / side - low[axis] + low[axis].round()) * times);
            return path
                .mapped(on_grid)
                .ink(((self.advance(font, id)? / side).round() * times) as u32, Dropouts::default());
        }
        let (outlines, em) = (font.outline_glyphs(), Em::new(size as f32));
        let engine = || match outlines.prefer_interpreter() || outlines.require_interpreter() {
            true => Engine::Interpreter,
            false => Engine::Auto(Some(GlyphStyles::new(&outlines))),
        };
        let hinter = remembered(&self.hinters, (size, rendering), || {
            let target = if rendering == Rendering::Heavy { Target::default() } else { Target::Mono };
            let options = HintingOptions { engine: self.engine.get_or_init(engine).clone(), target };
            HintingInstance::new(&outlines, em, &self.location, options).ok().map(Arc::new)
        });
        // A font whose hints do not run still has its outlines.
        let hinted = hinter.as_deref().map(|hinter| DrawSettings::hinted(hinter, false));
        let (outline, mut path) = (outlines.get(id)?, Path::default());
        let metrics =
            outline.draw(hinted.unwrap_or_else(|| DrawSettings::unhinted(em, &self.location)), &mut path).ok()?;
        let plain = || Some(self.advance(font, id)? * size as f32 / self.units_per_em());
        let advance = metrics.advance_width.or_else(plain)?.round().min(Font::MAX_SIDE as f32) as u32;
        if rendering == Rendering::Heavy {
            return path.touched(advance);
        }
        let program =
            || font.table_data(CONTROL_PROGRAM).filter(|_| matches!(self.engine.get(), Some(Engine::Interpreter)));
        let dropouts = self.dropouts.get_or_init(|| Dropouts::asked_by(program().map_or(&[], |data| data.as_bytes())));
        path.ink(advance, *dropouts)
    }

    /// Of a variable font, at its usual weight.
    fn covered(&self, id: GlyphId, size: u32) -> Option<Ink> {
        let settings = fontdue::FontSettings { collection_index: self.index, ..Default::default() };
        let font = self.coverage.get_or_init(|| fontdue::Font::from_bytes(&*self.bytes, settings).ok()).as_ref()?;
        let index = u16::try_from(id.to_u32()).ok().filter(|&index| index < font.glyph_count())?;
        let metrics = font.metrics_indexed(index, size as f32);
        let extent = Size::new(metrics.width as u32, metrics.height as u32);
        if extent.width.max(extent.height) > 4 * Font::MAX_SIDE {
            return None;
        }
        let cover = font.rasterize_indexed(index, size as f32).1.into_iter().map(|alpha| Rgba::WHITE.with_alpha(alpha));
        Some(Ink {
            cover: Bitmap::from_pixels(extent, cover),
            corner: Point::new(metrics.xmin, -metrics.ymin - extent.height as i32),
            advance: metrics.advance_width.round() as u32,
        })
    }
}

/// The bitmap that a font holds for just this size.
fn embedded(font: &FontRef, id: GlyphId, size: u32) -> Option<Ink> {
    let strikes = BitmapStrikes::with_format(font, BitmapFormat::Ebdt)?;
    let glyph = strikes.iter().filter(|strike| strike.ppem() == size as f32).find_map(|strike| strike.get(id))?;
    let BitmapData::Mask(mask) = &glyph.data else { return None };
    let levels = mask.decode(glyph.width, glyph.height).ok()?;
    let pixels = levels.into_iter().map(|level| if level >= 128 { Rgba::WHITE } else { Rgba::CLEAR });
    Some(Ink {
        cover: Bitmap::from_pixels(Size::new(glyph.width, glyph.height), pixels),
        corner: Point::new(glyph.inner_bearing_x as i32, -glyph.inner_bearing_y as i32),
        advance: glyph.advance? as u32,
    })
}
