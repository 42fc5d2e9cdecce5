//! All the drawings and fonts of a project.

use std::collections::HashSet;

use super::font::{Font, FontId, Origin};
use super::{Drawing, DrawingId};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Art {
    pub drawings: Vec<Drawing>,
    pub fonts: Vec<Font>,
}

impl Art {
    pub fn drawing(&self, id: DrawingId) -> Option<&Drawing> {
        self.drawings.iter().find(|drawing| drawing.id == id)
    }

    /// Adds a drawing unless one with the very same frames is there.
    pub fn find_or_add(&mut self, drawing: Drawing) -> DrawingId {
        let same = self.drawings.iter().find(|other| other.frames == drawing.frames).map(|other| other.id);
        same.unwrap_or_else(|| self.add(drawing))
    }

    pub fn drawing_mut(&mut self, id: DrawingId) -> Option<&mut Drawing> {
        self.drawings.iter_mut().find(|drawing| drawing.id == id)
    }

    pub fn font(&self, id: FontId) -> Option<&Font> {
        self.fonts.iter().find(|font| font.id == id)
    }

    pub fn font_mut(&mut self, id: FontId) -> Option<&mut Font> {
        self.fonts.iter_mut().find(|font| font.id == id)
    }

    pub fn spare_font(&self) -> Option<&Font> {
        self.fonts.iter().find(|font| font.origin == Origin::Spare)
    }

    /// Takes a font in, under an id and a name that no other has.
    pub fn add_font(&mut self, font: Font) -> FontId {
        let id = (1..).map(FontId).find(|&id| self.font(id).is_none()).unwrap_or_default();
        let name = unique_name(&font.name, self.fonts.iter().map(|other| other.name.as_str()));
        self.fonts.push(Font { id, name, ..font });
        id
    }

    /// Takes a drawing in, under an id and a name that no other has.
    pub fn add(&mut self, mut drawing: Drawing) -> DrawingId {
        let highest = self.drawings.iter().map(|other| other.id.0).max().unwrap_or(0);
        let mut ids = (highest..u32::MAX).chain(0..highest).map(|n| DrawingId(n + 1));
        drawing.id = ids.find(|&id| self.drawing(id).is_none()).unwrap_or_default();
        drawing.name = unique_name(&drawing.name, self.drawings.iter().map(|other| other.name.as_str()));
        let id = drawing.id;
        self.drawings.push(drawing);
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
