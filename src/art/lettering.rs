//! Text layers: what one says, and setting that as its picture.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::font::{Font, FontId, Origin, Wanted};
use super::text::{self, Face};
use super::{Bitmap, Depth, Drawing, LayerKind, Picture, Point, Rect, Rgba, Size, Spot, TooLarge};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TextFont {
    BuiltIn(Face),
    Own(FontId),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lettering {
    pub text: String,
    pub font: TextFont,
    pub colour: Rgba,
}

impl Lettering {
    pub fn own_font(&self) -> Option<FontId> {
        if let TextFont::Own(id) = self.font { Some(id) } else { None }
    }

    /// The fonts in which a character is looked for, in order. None for a face of outlines.
    fn chain<'a>(&self, fonts: &'a [Font]) -> Vec<&'a Font> {
        let first = match self.font {
            TextFont::BuiltIn(face) => face.font(),
            TextFont::Own(id) => fonts.iter().find(|font| font.id == id),
        };
        let spare = fonts.iter().find(|font| font.origin == Origin::Spare).filter(|_| first.is_some());
        first.into_iter().chain(spare).collect()
    }

    fn has(&self, character: char, chain: &[&Font]) -> bool {
        chain.iter().any(|font| font.glyphs.contains_key(&character))
            || matches!(self.font, TextFont::BuiltIn(face) if face.has(character))
    }

    /// Why its picture does not show all of it, if that is so.
    pub fn flaw(&self, fonts: &[Font]) -> Option<text::Error> {
        let chain = self.chain(fonts);
        let missing = text::characters(&self.text).find(|&character| !self.has(character, &chain));
        let too_long = text::check_length(&self.text).err().filter(|error| *error != text::Error::Empty);
        too_long.or(missing.map(|character| text::Error::Missing { character }))
    }

    pub(super) fn wanted(&self, fonts: &[Font]) -> Option<Wanted> {
        let chain = self.chain(fonts);
        let first = chain.first()?;
        let unknown = || text::characters(&self.text).filter(|character| !first.glyphs.contains_key(character));
        let lacking: BTreeSet<char> = unknown().filter(|&character| !self.has(character, &chain)).collect();
        let characters = if self.own_font().is_some() { unknown().collect() } else { lacking.clone() };
        (!characters.is_empty()).then(|| Wanted { font: self.own_font(), characters, lacking })
    }

    /// Without the characters that no font has. The top of its font's line is at the origin.
    pub fn set(&self, fonts: &[Font], depth: Depth) -> Result<Picture, TooLarge> {
        let chain = self.chain(fonts);
        let known: String = text::characters(&self.text).filter(|&character| self.has(character, &chain)).collect();
        let (Some(first), Ok(())) = (chain.first(), text::check_length(&known)) else {
            let TextFont::BuiltIn(face @ Face::Smooth(height)) = self.font else { return Ok(Picture::default()) };
            Picture::check_bounds(Size::new(known.chars().count() as u32 * u32::from(height), height.into()).rect())?;
            let line = face.set(&known, self.colour, depth);
            return Ok(line.map_or_else(|_| Picture::default(), |line| Picture::new(line, Point::ORIGIN)));
        };
        let (mut placed, mut x) = (Vec::new(), 0);
        for character in known.chars() {
            let Some((font, glyph)) = chain.iter().find_map(|font| Some((font, font.glyphs.get(&character)?))) else {
                continue;
            };
            placed.push((glyph, Point::new(x, first.baseline as i32 - font.baseline as i32)));
            x += (glyph.size().width + first.spacing) as i32;
        }
        let areas = placed.iter().map(|(glyph, at)| Rect::new(*at, glyph.size()));
        let bounds = areas.fold(Size::new(1, first.height).rect(), Rect::union);
        Picture::check_bounds(bounds)?;
        let mut cover = Bitmap::clear(bounds.size);
        placed.into_iter().for_each(|(glyph, at)| cover.draw(glyph, at - bounds.at));
        Ok(Picture::new(text::inked(&cover, self.colour, depth), bounds.at))
    }
}

impl Drawing {
    /// The text layers, each with its index.
    pub fn texts(&self) -> impl Iterator<Item = (usize, &Lettering)> {
        self.layers.iter().enumerate().filter_map(|(index, layer)| Some((index, layer.lettering()?)))
    }

    /// Adds a text layer above `layer`, in the middle of the canvas or starting at its left. Tells its index.
    pub fn add_text_layer(&mut self, layer: usize, lettering: Lettering, fonts: &[Font]) -> Result<usize, TooLarge> {
        let size = lettering.set(fonts, self.depth)?.bounds().size;
        let (layer, Point { x, y }) = (self.add_named_layer(layer, "Text")?, size.centred_in(self.size));
        self.set_text(layer, lettering, fonts)?;
        self.row_mut(layer).for_each(|cel| cel.at = Point::new(x.max(0), y));
        Ok(layer)
    }

    /// Makes a layer show a text, wherever its cels are.
    pub fn set_text(&mut self, layer: usize, lettering: Lettering, fonts: &[Font]) -> Result<(), TooLarge> {
        let lettering = Lettering { colour: self.depth.quantise(lettering.colour), ..lettering };
        let picture = lettering.set(fonts, self.depth)?;
        self.layers[layer].kind = LayerKind::Text(lettering);
        self.row_mut(layer).for_each(|cel| cel.picture = picture.clone());
        self.tidy_layer(layer);
        Ok(())
    }

    /// As [`Self::set_text`], but a text that was in the middle stays there, one that scrolled off the left edge
    /// still does, and one that went once round still goes once round.
    pub fn reword(&mut self, layer: usize, lettering: Lettering, fonts: &[Font]) -> Result<(), TooLarge> {
        let first = Spot { frame: 0, layer };
        // An empty text counts as one pixel wide, so that its place survives while it is typed afresh.
        let size = |drawing: &Self| {
            let Size { width, height } = drawing.cel(first).picture.bounds().size;
            Size::new(width.max(1), height)
        };
        let (old, old_round) = (size(self), self.repeats_of(first)[0].period);
        self.set_text(layer, lettering, fonts)?;
        let (new, round, canvas) = (size(self), self.repeats_of(first)[0].period, self.size);
        let (start, moves) = (self.cel(first).at.x, self.keys(layer).next().is_some());
        for cel in self.row_mut(layer) {
            let Point { x, y } = cel.at;
            let x = match x {
                _ if cel.wraps() => {
                    start + (f64::from(x - start) * f64::from(round) / f64::from(old_round)).round() as i32
                }
                _ if x + old.width as i32 <= 0 => x + old.width as i32 - new.width as i32,
                _ if !moves && x == old.centred_in(canvas).x.max(0) => new.centred_in(canvas).x.max(0),
                _ => x,
            };
            let is_centred = y == old.centred_in(canvas).y && old.height.min(new.height) > 0;
            cel.move_to(Point::new(x, if is_centred { new.centred_in(canvas).y } else { y }));
        }
        self.tidy_layer(layer);
        Ok(())
    }
}
