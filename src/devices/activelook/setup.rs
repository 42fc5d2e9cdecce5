//! A configuration for the glasses. Positions are as the wearer sees them, from the top left.

use serde::{Deserialize, Serialize};

use super::layout::{Element, Layout};
use super::protocol::{Firmware, Id, Key, Request, Shelf};
use crate::art::font::{Font, FontId};
use crate::art::{Art, DrawingId, Point};
use crate::devices::{Claim, Contents, Named, is_default};

const NAME: &str = "the configuration's name";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    /// What is counted on when no glasses are there to ask.
    pub firmware: Firmware,
    pub configuration: String,
    /// 3.6.3 has numbers in place of names. The first is the system's.
    pub number: u8,
    pub version: u32,
    pub password: u32,
    pub fonts: Vec<FontSlot>,
    pub images: Vec<Image>,
    pub animations: Vec<Animation>,
    pub gauges: Vec<Gauge>,
    pub layouts: Vec<Layout>,
    pub pages: Vec<Page>,
    /// What is seen after a send. If not set: the first page, or else layout, gauge, animation, image or font.
    #[serde(skip_serializing_if = "is_default")]
    pub show: Option<Key>,
    /// What an export deletes before it saves. A send needs none, as it leaves nothing but the project's items.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub deletions: Vec<Key>,
    /// The commands that draw in a file that is the input. They are seen in place of an item.
    #[serde(skip)]
    pub drawn_by_file: Vec<Request>,
}

impl Default for Setup {
    fn default() -> Self {
        let (fonts, images, animations, gauges, layouts, pages) = Default::default();
        Self {
            firmware: Firmware::Four,
            configuration: "lightloom".to_owned(),
            number: 2,
            version: 1,
            password: 0,
            fonts,
            images,
            animations,
            gauges,
            layouts,
            pages,
            show: None,
            deletions: Vec::new(),
            drawn_by_file: Vec::new(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FontSlot {
    pub id: Id,
    pub font: FontId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Image {
    pub id: Id,
    /// Its first frame is used.
    pub drawing: DrawingId,
    /// At 8 bits a pixel, so that what is behind it shows through.
    #[serde(default, skip_serializing_if = "is_default")]
    pub alpha: bool,
    /// The glasses keep it compressed, which takes less of their memory and longer to draw.
    #[serde(default, skip_serializing_if = "is_default")]
    pub packed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Animation {
    pub id: Id,
    pub drawing: DrawingId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gauge {
    pub id: Id,
    /// On the screen, in whatever layout it is used.
    pub centre: Point,
    pub radius: u16,
    pub inner_radius: u16,
    /// The first and last of the circle's sixteen portions, which count clockwise from the bottom.
    pub portions: (u8, u8),
    pub clockwise: bool,
}

impl Gauge {
    /// Points on the screen along both edges of all that it can light.
    pub fn track(self) -> impl Iterator<Item = Point> {
        const DOTS: i32 = 6;
        let all = i32::from(super::protocol::Gauge::PORTIONS);
        let (first, last) = if self.clockwise { self.portions } else { (self.portions.1, self.portions.0) };
        let (start, count) = (i32::from(first) - 1, (i32::from(last) - i32::from(first)).rem_euclid(all) + 1);
        (start * DOTS..=(start + count) * DOTS).flat_map(move |step| {
            let (sine, cosine) = (step as f32 / (all * DOTS) as f32 * std::f32::consts::TAU).sin_cos();
            let dot = |radius: f32| self.centre + Point::new((-sine * radius) as i32, (cosine * radius) as i32);
            [self.inner_radius, self.radius].map(f32::from).map(dot)
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Page {
    pub id: Id,
    pub name: String,
    pub layouts: Vec<Placed>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placed {
    pub layout: Id,
    /// Its top left corner, unless it is where the layout itself says.
    #[serde(default, skip_serializing_if = "is_default")]
    pub at: Option<Point>,
}

impl Setup {
    pub fn ids(&self, shelf: Shelf) -> Vec<Id> {
        match shelf {
            Shelf::Font => self.fonts.iter().map(|it| it.id).collect(),
            Shelf::Image => self.images.iter().map(|it| it.id).collect(),
            Shelf::Animation => self.animations.iter().map(|it| it.id).collect(),
            Shelf::Gauge => self.gauges.iter().map(|it| it.id).collect(),
            Shelf::Layout => self.layouts.iter().map(|it| it.id).collect(),
            Shelf::Page => self.pages.iter().map(|it| it.id).collect(),
        }
    }

    pub fn keys(&self) -> Vec<Key> {
        Shelf::ALL.iter().flat_map(|&shelf| self.ids(shelf).into_iter().map(move |id| Key(shelf, id))).collect()
    }

    /// The layout that a new project starts with.
    pub(super) fn first_layout() -> Layout {
        Layout { name: "Layout 1".to_owned(), ..Layout::default() }
    }

    /// Whether it holds nothing of the user's.
    fn is_untouched(&self) -> bool {
        let is_bare = self.keys().is_empty() || (self.keys().len() == 1 && self.layouts == [Self::first_layout()]);
        is_bare && self.configuration == Self::default().configuration
    }

    pub fn has(&self, Key(shelf, id): Key) -> bool {
        self.ids(shelf).contains(&id)
    }

    /// The lowest that is free, past those of the built-in fonts and of the system's layouts.
    pub fn free_id(&self, shelf: Shelf) -> Option<Id> {
        let first = match shelf {
            Shelf::Font => 4,
            Shelf::Layout => 10,
            Shelf::Gauge => 1,
            Shelf::Image | Shelf::Animation | Shelf::Page => 0,
        };
        (first..Id::EVERY.0).map(Id).find(|&id| !self.has(Key(shelf, id)))
    }

    pub fn layout(&self, id: Id) -> Option<&Layout> {
        self.layouts.iter().find(|layout| layout.id == id)
    }

    pub fn gauge(&self, id: Id) -> Option<&Gauge> {
        self.gauges.iter().find(|gauge| gauge.id == id)
    }

    pub fn page(&self, id: Id) -> Option<&Page> {
        self.pages.iter().find(|page| page.id == id)
    }

    pub fn layout_mut(&mut self, id: Id) -> Option<&mut Layout> {
        self.layouts.iter_mut().find(|layout| layout.id == id)
    }

    pub fn gauge_mut(&mut self, id: Id) -> Option<&mut Gauge> {
        self.gauges.iter_mut().find(|gauge| gauge.id == id)
    }

    pub fn page_mut(&mut self, id: Id) -> Option<&mut Page> {
        self.pages.iter_mut().find(|page| page.id == id)
    }

    /// That of an image or an animation.
    pub fn drawing_id(&self, Key(shelf, id): Key) -> Option<DrawingId> {
        let image = self.images.iter().find(|it| shelf == Shelf::Image && it.id == id).map(|it| it.drawing);
        image
            .or_else(|| self.animations.iter().find(|it| shelf == Shelf::Animation && it.id == id).map(|it| it.drawing))
    }

    pub fn key_of(&self, drawing: DrawingId) -> Option<Key> {
        let animation = self.animations.iter().find(|it| it.drawing == drawing).map(|it| Key(Shelf::Animation, it.id));
        animation.or_else(|| self.images.iter().find(|it| it.drawing == drawing).map(|it| Key(Shelf::Image, it.id)))
    }

    /// The configuration's own.
    pub fn font<'a>(&self, id: Id, art: &'a Art) -> Option<&'a Font> {
        art.font(self.fonts.iter().find(|slot| slot.id == id)?.font)
    }

    /// What people call it, or else its kind and number.
    pub fn name(&self, key: Key, art: &Art) -> String {
        let name = match key.0 {
            Shelf::Font => self.font(key.1, art).map(|font| &font.name),
            Shelf::Image | Shelf::Animation => {
                self.drawing_id(key).and_then(|id| art.drawing(id)).map(|drawing| &drawing.name)
            }
            Shelf::Layout => self.layout(key.1).map(|layout| &layout.name),
            Shelf::Page => self.page(key.1).map(|page| &page.name),
            Shelf::Gauge => None,
        };
        name.filter(|name| !name.is_empty()).cloned().unwrap_or_else(|| key.to_string())
    }

    pub fn shown(&self) -> Option<Key> {
        let first = |shelf: Shelf| self.ids(shelf).first().map(|&id| Key(shelf, id));
        self.show.filter(|&key| self.has(key)).or_else(|| Shelf::ALL.iter().rev().copied().find_map(first))
    }

    /// An item and all that it shows.
    pub fn needs(&self, key: Key) -> Vec<Key> {
        let own: Vec<Key> = match key.0 {
            Shelf::Page => self
                .page(key.1)
                .iter()
                .flat_map(|page| &page.layouts)
                .flat_map(|placed| self.needs(Key(Shelf::Layout, placed.layout)))
                .collect(),
            Shelf::Layout => self.layout(key.1).into_iter().flat_map(Layout::uses).collect(),
            _ => Vec::new(),
        };
        own.into_iter().chain([key]).collect()
    }

    pub fn retain(&mut self, keep: impl Fn(Key) -> bool) {
        self.fonts.retain(|it| keep(Key(Shelf::Font, it.id)));
        self.images.retain(|it| keep(Key(Shelf::Image, it.id)));
        self.animations.retain(|it| keep(Key(Shelf::Animation, it.id)));
        self.gauges.retain(|it| keep(Key(Shelf::Gauge, it.id)));
        self.layouts.retain(|it| keep(Key(Shelf::Layout, it.id)));
        self.pages.retain(|it| keep(Key(Shelf::Page, it.id)));
    }

    /// Removes an item, and the elements and places that show it. Texts in a font that goes get the first built-in one.
    pub fn remove(&mut self, key: Key) {
        self.retain(|other| other != key);
        if key.0 == Shelf::Font {
            return self.redirect(key, if super::layout::built_in_font(key.1).is_some() { key.1 } else { Id(1) });
        }
        self.layouts.iter_mut().for_each(|layout| layout.elements.retain(|element| element.uses() != Some(key)));
        self.pages.iter_mut().for_each(|page| page.layouts.retain(|placed| Key(Shelf::Layout, placed.layout) != key));
    }

    /// Gives an item another id, and has all that shows it follow. Nothing happens if that id is taken.
    pub fn renumber(&mut self, key: Key, to: Id) {
        if !self.has(Key(key.0, to)) {
            self.redirect(key, to);
        }
    }

    fn redirect(&mut self, key: Key, to: Id) {
        let mut ids: Vec<(Shelf, &mut Id)> = Vec::new();
        ids.extend(self.fonts.iter_mut().map(|it| (Shelf::Font, &mut it.id)));
        ids.extend(self.images.iter_mut().map(|it| (Shelf::Image, &mut it.id)));
        ids.extend(self.animations.iter_mut().map(|it| (Shelf::Animation, &mut it.id)));
        ids.extend(self.gauges.iter_mut().map(|it| (Shelf::Gauge, &mut it.id)));
        ids.extend(self.show.iter_mut().map(|Key(shelf, id)| (*shelf, id)));
        for Layout { id, font, elements, .. } in &mut self.layouts {
            ids.extend(
                [(Shelf::Layout, id), (Shelf::Font, font)]
                    .into_iter()
                    .chain(elements.iter_mut().filter_map(Element::used_mut)),
            );
        }
        for Page { id, layouts, .. } in &mut self.pages {
            ids.extend(
                [(Shelf::Page, id)]
                    .into_iter()
                    .chain(layouts.iter_mut().map(|placed| (Shelf::Layout, &mut placed.layout))),
            );
        }
        ids.into_iter().filter(|(shelf, id)| Key(*shelf, **id) == key).for_each(|(_, id)| *id = to);
    }
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        self.images.iter().map(|it| it.drawing).chain(self.animations.iter().map(|it| it.drawing)).collect()
    }

    fn fonts(&self) -> Vec<FontId> {
        self.fonts.iter().map(|slot| slot.font).collect()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut FontId>) {
        let drawings = self
            .images
            .iter_mut()
            .map(|it| &mut it.drawing)
            .chain(self.animations.iter_mut().map(|it| &mut it.drawing));
        (drawings.collect(), self.fonts.iter_mut().map(|slot| &mut slot.font).collect())
    }

    /// Takes in another's items, under new ids where theirs are taken.
    fn absorb(&mut self, mut other: Self) {
        if self.is_untouched() {
            return *self = Self { drawn_by_file: Vec::new(), ..other };
        } else if self.configuration.is_empty() {
            (self.configuration, self.number) = (other.configuration.clone(), other.number);
            (self.version, self.password) = (other.version, other.password);
        }
        let deletions = std::mem::take(&mut other.deletions).into_iter().filter(|key| !self.deletions.contains(key));
        self.deletions.extend(Vec::from_iter(deletions));
        for key in other.keys().into_iter().filter(|&key| self.has(key)) {
            let mut ids = (self.free_id(key.0).unwrap_or(Id::EVERY).0..Id::EVERY.0).map(Id);
            if let Some(free) = ids.find(|&id| !self.has(Key(key.0, id)) && !other.has(Key(key.0, id))) {
                other.renumber(key, free);
            }
        }
        self.fonts.extend(other.fonts);
        self.images.extend(other.images);
        self.animations.extend(other.animations);
        self.gauges.extend(other.gauges);
        self.layouts.extend(other.layouts);
        self.pages.extend(other.pages);
    }

    fn claims(&self, art: &Art) -> Vec<Claim> {
        let name = Claim { place: NAME.to_owned(), holder: self.configuration.clone(), can_move: false };
        let claim = |key: Key| Claim { place: key.to_string(), holder: self.name(key, art), can_move: true };
        if self.is_untouched() {
            return Vec::new();
        }
        (self.firmware == Firmware::Four)
            .then_some(name)
            .into_iter()
            .chain(self.keys().into_iter().map(claim))
            .collect()
    }

    fn give_up(&mut self, place: &str) {
        self.retain(|key| key.to_string() != place);
        if place == NAME {
            self.configuration.clear();
        }
    }

    fn clear(&mut self) {
        self.retain(|_| false);
        self.drawn_by_file.clear();
        self.show = None;
    }

    fn forget(&mut self, drawing: DrawingId) {
        while let Some(key) = self.key_of(drawing) {
            self.remove(key);
        }
    }

    fn forget_font(&mut self, font: FontId) {
        while let Some(slot) = self.fonts.iter().find(|slot| slot.font == font) {
            self.remove(Key(Shelf::Font, slot.id));
        }
    }
}
