//! All the drawings and fonts of a project.

use std::collections::HashSet;

use super::font::{Font, FontId, Sign, Wanted};
use super::text::Face;
use super::{Depth, Drawing, DrawingId, LayerKind, Lettering, TextFont, TooLarge};

#[derive(Debug, Clone, Default, Eq)]
pub struct Art {
    pub drawings: Vec<Drawing>,
    pub fonts: Vec<Font>,
    /// Each tag as a drawing, as of the last [`Self::refresh`].
    tagged: Vec<Drawing>,
}

impl PartialEq for Art {
    fn eq(&self, other: &Self) -> bool {
        self.drawings == other.drawings && self.fonts == other.fonts
    }
}

impl Art {
    /// A drawing, or a tag as one.
    pub fn drawing(&self, id: DrawingId) -> Option<&Drawing> {
        self.drawings.iter().chain(&self.tagged).find(|drawing| drawing.id == id)
    }

    /// All that a device can be given: each drawing, followed by its tags as drawings.
    pub fn showable(&self) -> impl Iterator<Item = &Drawing> {
        let with_tags = |drawing| self.tagged.iter().filter(move |tagged| Drawing::tag(drawing, tagged.id).is_some());
        self.drawings.iter().flat_map(move |drawing| std::iter::once(drawing).chain(with_tags(drawing)))
    }

    /// The drawing that has this id, or a tag with it.
    pub fn owner(&self, id: DrawingId) -> Option<&Drawing> {
        self.drawings.iter().find(|drawing| drawing.id == id || drawing.tag(id).is_some())
    }

    /// Catches up with a change to the drawings: gives new tags their ids, and makes the tags' drawings again.
    pub fn refresh(&mut self) {
        let mut taken: HashSet<DrawingId> = self.drawings.iter().map(|drawing| drawing.id).collect();
        taken.insert(DrawingId::default());
        for drawing in 0..self.drawings.len() {
            for tag in 0..self.drawings[drawing].tags.len() {
                if !taken.insert(self.drawings[drawing].tags[tag].id) {
                    self.drawings[drawing].tags[tag].id = self.free_id();
                }
            }
        }
        self.tagged =
            self.drawings.iter().flat_map(|drawing| drawing.tags.iter().map(|tag| drawing.tagged(tag))).collect();
    }

    fn free_id(&self) -> DrawingId {
        let ids = self.drawings.iter().flat_map(|drawing| drawing.tags.iter().map(|tag| tag.id).chain([drawing.id]));
        let highest = ids.map(|id| id.0).max().unwrap_or(0);
        let mut ids = (highest..u32::MAX).chain(0..highest).map(|n| DrawingId(n + 1));
        ids.find(|&id| self.owner(id).is_none()).unwrap_or_default()
    }

    /// All that the pictures of its text layers are made from, but for the fonts.
    pub fn letterings(&self) -> impl Iterator<Item = (Depth, &Lettering)> {
        self.drawings.iter().flat_map(|drawing| drawing.texts().map(|(_, lettering)| (drawing.depth, lettering)))
    }

    /// Sets all text layers again, after the fonts have changed. One whose font has gone gets a built-in one.
    pub fn set_texts(&mut self) -> Result<(), TooLarge> {
        let mut outcome = Ok(());
        for drawing in &mut self.drawings {
            for layer in 0..drawing.layers.len() {
                let LayerKind::Text(mut lettering) = drawing.layers[layer].kind.clone() else { continue };
                if lettering.own_font().is_some_and(|id| self.fonts.iter().all(|font| font.id != id)) {
                    lettering.font = TextFont::BuiltIn(Face::for_height(drawing.size.height));
                }
                outcome = outcome.and(drawing.reword(layer, lettering, &self.fonts));
            }
        }
        self.refresh();
        outcome
    }

    /// The characters that text layers need and that their fonts have no glyphs for yet.
    pub fn wanted_glyphs(&self) -> impl Iterator<Item = Wanted> {
        self.drawings.iter().flat_map(Drawing::texts).filter_map(|(_, lettering)| lettering.wanted(&self.fonts))
    }

    /// Adds a drawing unless one with the very same frames is there.
    pub fn find_or_add(&mut self, drawing: Drawing) -> DrawingId {
        let same = self.showable().find(|other| other.size == drawing.size && other.frames == drawing.frames);
        same.map(|other| other.id).unwrap_or_else(|| self.add(drawing))
    }

    /// Not a tag's, which follows its drawing.
    pub fn drawing_mut(&mut self, id: DrawingId) -> Option<&mut Drawing> {
        self.drawings.iter_mut().find(|drawing| drawing.id == id)
    }

    pub fn font(&self, id: FontId) -> Option<&Font> {
        self.fonts.iter().find(|font| font.id == id)
    }

    pub fn font_mut(&mut self, id: FontId) -> Option<&mut Font> {
        self.fonts.iter_mut().find(|font| font.id == id)
    }

    /// Lets go of the phrases that no text holds any more, such as those on the way to a word as it is typed.
    pub fn drop_phrases_beyond(&mut self, wanted: &[Wanted]) {
        for font in &mut self.fonts {
            let is_unused = |phrase: &&String| wanted.iter().all(|wanted| !wanted.phrases.contains(*phrase));
            let unused: Vec<Sign> = font.phrases.keys().filter(is_unused).cloned().map(Sign::Phrase).collect();
            unused.iter().for_each(|phrase| font.remove(phrase));
        }
    }

    /// A name that no font but this one has. A number at a font's end is its height, so it is not counted up.
    pub fn font_name(&self, wanted: &str, font: Option<FontId>) -> String {
        let is_free = |name: &String| self.fonts.iter().all(|other| Some(other.id) == font || other.name != *name);
        let numbered = (2..).map(|number: u32| format!("{wanted} ({number})"));
        std::iter::once(wanted.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    /// Takes a font in, under an id and a name that no other has.
    pub fn add_font(&mut self, font: Font) -> FontId {
        let id = (1..).map(FontId).find(|&id| self.font(id).is_none()).unwrap_or_default();
        let name = self.font_name(&font.name, None);
        self.fonts.push(Font { id, name, ..font });
        id
    }

    /// Takes a drawing in, under an id and a name that no other has.
    pub fn add(&mut self, mut drawing: Drawing) -> DrawingId {
        drawing.id = self.free_id();
        drawing.tags.iter_mut().for_each(|tag| tag.id = DrawingId::default());
        drawing.name = unique_name(&drawing.name, self.drawings.iter().map(|other| other.name.as_str()));
        let id = drawing.id;
        let has_tags = !drawing.tags.is_empty();
        self.drawings.push(drawing);
        if has_tags {
            self.refresh();
        }
        id
    }
}

/// `wanted`, or if that is taken, the same with the next free number at its end.
pub fn unique_name<'a>(wanted: &str, taken: impl IntoIterator<Item = &'a str>) -> String {
    let taken: HashSet<&str> = taken.into_iter().collect();
    if !taken.contains(wanted) {
        return wanted.to_owned();
    }
    let numbered = wanted.rsplit_once(' ').and_then(|(stem, number)| Some((stem, number.parse::<u8>().ok()?)));
    let (stem, number) = numbered.unwrap_or((wanted, 1));
    (u32::from(number) + 1..)
        .map(|n| format!("{stem} {n}"))
        .find(|name| !taken.contains(name.as_str()))
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::unique_name;

    #[test]
    fn a_taken_name_gets_the_next_free_number() {
        assert_eq!(unique_name("Sun", ["Moon"]), "Sun");
        assert_eq!(unique_name("Sun", ["Sun", "Sun 2"]), "Sun 3");
        assert_eq!(unique_name("Sun 2", ["Sun 2"]), "Sun 3");
    }
}
