//! Text layers: what one says, and setting that as its picture.

use serde::{Deserialize, Serialize};

use super::clip_art::Piece;
use super::font::{self, Font, FontId, Wanted};
use super::text::{self, Face, Set, Setter};
use super::{Depth, Direction, Drawing, LayerKind, Picture, Point, Rgba, Size, Spot, TooLarge};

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
    pub fn plain(text: &str, face: Face) -> Self {
        Self { text: text.to_owned(), font: TextFont::BuiltIn(face), colour: Rgba::WHITE }
    }

    pub fn own_font(&self) -> Option<FontId> {
        if let TextFont::Own(id) = self.font { Some(id) } else { None }
    }

    /// A font that has gone is a built-in one.
    fn setter<'a>(&self, fonts: &'a [Font], depth: Depth) -> Setter<'a> {
        match (self.font, fonts.iter().find(|font| Some(font.id) == self.own_font())) {
            (TextFont::BuiltIn(face), _) => Setter::built_in(face.at(depth), fonts),
            (TextFont::Own(_), None) => Setter::built_in(Face::Pixel8.at(depth), fonts),
            (TextFont::Own(_), Some(own)) => {
                let built_in = [&font::PIXEL_6, &font::PIXEL_8, &font::PIXEL_11].map(|font| &**font);
                Setter::own(own, built_in.into_iter().find(|font| font.height == own.height), fonts)
            }
        }
    }

    /// In its colour, and without what no font has.
    pub fn line(&self, fonts: &[Font], depth: Depth) -> Result<Set, text::Error> {
        let set = self.setter(fonts, depth).set(&[Piece::Text(&self.text)])?;
        Ok(Set { pixels: text::inked(&set.pixels, self.colour, depth), ..set })
    }

    /// What is to be said of its picture, or else why that does not show all of it.
    pub fn notes(&self, fonts: &[Font]) -> Result<Vec<text::Note>, text::Error> {
        match self.setter(fonts, Depth::Mono).set_text(&self.text) {
            Err(text::Error::Empty) => Ok(Vec::new()),
            set => set.map(|set| set.notes),
        }
    }

    pub fn wanted(&self, fonts: &[Font]) -> Option<Wanted> {
        self.setter(fonts, Depth::Mono).wanted(&[Piece::Text(&self.text)])
    }

    /// The way in which it scrolls, so that its start comes first.
    pub fn direction(&self) -> Direction {
        if text::is_right_to_left(&self.text) { Direction::Right } else { Direction::Left }
    }

    /// The top of its font's line is at the origin.
    pub fn set(&self, fonts: &[Font], depth: Depth) -> Result<Picture, TooLarge> {
        match self.line(fonts, depth) {
            Ok(set) if set.pixels.size().width > 0 => Ok(Picture::new(set.pixels, Point::ORIGIN)),
            Err(text::Error::TooWide) => Err(TooLarge::Picture),
            _ => Ok(Picture::default()),
        }
    }
}

impl Drawing {
    /// The text layers, each with its index.
    pub fn texts(&self) -> impl Iterator<Item = (usize, &Lettering)> {
        self.layers.iter().enumerate().filter_map(|(index, layer)| Some((index, layer.lettering()?)))
    }

    /// Whether a text layer stays in one place, with a part of it off the canvas.
    pub fn cuts_off(&self, layer: usize) -> bool {
        let first = self.cel(Spot { frame: 0, layer });
        let is_still = self.row(layer).all(|cel| cel.at == first.at);
        is_still && first.content().is_some_and(|text| !self.size.rect().holds(text))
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
        let texts = [Some(&lettering), self.layers[layer].lettering()];
        let starts_at_its_right = texts.into_iter().flatten().any(|it| it.direction() == Direction::Right);
        self.set_text(layer, lettering, fonts)?;
        let (new, round, canvas) = (size(self), self.repeats_of(first)[0].period, self.size);
        let (start, moves) = (self.cel(first).at.x, self.keys(layer).next().is_some());
        // Such a text has just begun to come in at the left, where another has just left.
        let edge = if moves && starts_at_its_right { canvas.width as i32 / 2 } else { 0 };
        for cel in self.row_mut(layer) {
            let Point { x, y } = cel.at;
            let x = match x {
                _ if cel.wraps() => {
                    start + (f64::from(x - start) * f64::from(round) / f64::from(old_round)).round() as i32
                }
                _ if x + old.width as i32 <= edge => x + old.width as i32 - new.width as i32,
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
