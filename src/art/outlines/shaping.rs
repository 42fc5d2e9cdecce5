//! Letters that join, stack or change places, and pairs that stand closer.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use harfrust::{Buffer, BufferFlags, Script, ShapeOptions, ShapePlan, ShaperFont};
use skrifa::{GlyphId, MetadataProvider};

use super::{Outlines, Rendering, remembered};
use crate::art::Point;
use crate::art::ink::Ink;

/// Making one takes longer than shaping a name.
pub type Plans = Mutex<HashMap<Option<Script>, Arc<ShapePlan>>>;

/// A phrase as glyphs from left to right, at no size yet.
pub struct Shaped(Vec<Placed>);

/// In ems.
struct Placed {
    id: GlyphId,
    offset: [f32; 2],
    /// What the font's rules add to the glyph's own advance. Nothing for a mark, which has none.
    extra: Option<f32>,
}

impl Outlines {
    /// Of a phrase in one script. Nothing if the font lacks a part of it.
    pub fn shape(&self, phrase: &str) -> Option<Shaped> {
        let mut buffer = Buffer::new();
        buffer.push_str(phrase);
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.guess_segment_properties();
        let plan = || Arc::new(ShapePlan::new(&self.shaper, buffer.direction(), buffer.script(), None, &[]));
        let plan = remembered(&self.plans, buffer.script(), plan);
        let font = ShaperFont::new(&self.shaper);
        harfrust::shape(&font, &mut buffer, ShapeOptions::new().plan(Some(&plan))).ok()?;
        let ems = |units: i32| units as f32 / self.units_per_em();
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(info, place)| {
            let id = GlyphId::new(info.glyph_id);
            let extra = (place.x_advance != 0).then(|| ems(place.x_advance.saturating_sub(font.glyph_h_advance(id))));
            (id != GlyphId::NOTDEF).then(|| Placed { id, offset: [place.x_offset, place.y_offset].map(ems), extra })
        });
        glyphs.collect::<Option<_>>().map(Shaped)
    }

    pub fn phrase(&self, Shaped(glyphs): &Shaped, size: u32, rendering: Rendering) -> Option<Ink> {
        let pixels = |ems: f32| ((ems * size as f32).round() as i16).into();
        let (mut parts, mut pen) = (Vec::new(), 0);
        for &Placed { id, offset, extra } in glyphs {
            let ink = self.glyph(id, size, rendering)?;
            let [across, up]: [i32; 2] = offset.map(pixels);
            let advance = extra.map_or(0, |extra| ink.advance as i32 + pixels(extra));
            parts.push((ink, Point::new(pen + across, -up)));
            pen += advance;
        }
        Ink::joined(&parts, pen.max(0).unsigned_abs())
    }

    /// How far it reaches down and up, in font units.
    pub fn shaped_extent(&self, Shaped(glyphs): &Shaped) -> Option<[f32; 2]> {
        let extent = |it: &Placed| Some(self.glyph_extent(it.id)?.map(|at| at + it.offset[1] * self.units_per_em()));
        glyphs.iter().filter_map(extent).reduce(|all, one| [all[0].min(one[0]), all[1].max(one[1])])
    }

    /// By how many pixels the second of two characters moves toward the first.
    pub fn kerning(&self, pair: [char; 2], size: u32) -> Option<u8> {
        let Shaped(glyphs) = self.shape(&String::from_iter(pair))?;
        let [first, second] = glyphs.as_slice() else { return None };
        let charmap = self.font()?.charmap();
        let is_plain = pair.map(|character| charmap.map(character)) == [Some(first.id), Some(second.id)];
        let closer = (-(first.extra? + second.offset[0]) * size as f32).round() as u8;
        (is_plain && closer > 0).then_some(closer)
    }
}
