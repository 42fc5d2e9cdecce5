//! What a project holds for an L8.

use serde::{Deserialize, Serialize};

use crate::art::font::FontId;
use crate::art::{Art, Drawing, DrawingId, Rgba};
use crate::devices::Contents;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    /// What is kept in the L8's memory.
    pub library: Vec<Entry>,
    /// What is seen after a send. An animation is stored for that, even if it is not in the library.
    pub show: Option<DrawingId>,
    pub play_once: bool,
    pub apps: Vec<Rule>,
    /// It is one item of a project, so the apps that it lacks have not been removed.
    #[serde(skip)]
    pub is_excerpt: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub drawing: DrawingId,
    #[serde(default, skip_serializing_if = "StoredAs::is_auto")]
    pub stored_as: StoredAs,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum StoredAs {
    /// One frame as an L8y, more as an animation.
    #[default]
    Auto,
    /// An animation, even of one frame.
    Animation,
    /// Frames that belong to no animation, as other programs leave them.
    Frames,
}

impl StoredAs {
    fn is_auto(&self) -> bool {
        *self == Self::Auto
    }
}

/// What the L8 shows for the notifications of one app.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    /// Looked for in the name of the app that notifies.
    pub name: String,
    /// Its first frame is used.
    pub icon: DrawingId,
    /// The super LED's colour.
    pub back_light: Rgba,
    pub enabled: bool,
}

impl Rule {
    /// A rule that is on, with its back light in the icon's main colour.
    pub fn new(name: &str, icon: Drawing, art: &mut Art) -> Self {
        let picture = icon.flatten(0);
        let lit = picture.pixels().iter().copied().filter(|pixel| pixel.is_lit());
        let main = lit.max_by_key(|colour| picture.pixels().iter().filter(|&pixel| pixel == colour).count());
        Self {
            name: name.to_owned(),
            icon: art.find_or_add(icon),
            back_light: main.unwrap_or(Rgba::WHITE),
            enabled: true,
        }
    }
}

impl Setup {
    pub fn stores(&self, drawing: DrawingId) -> bool {
        self.library.iter().any(|entry| entry.drawing == drawing)
    }
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        self.library
            .iter()
            .map(|entry| entry.drawing)
            .chain(self.show)
            .chain(self.apps.iter().map(|rule| rule.icon))
            .collect()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut FontId>) {
        let library = self.library.iter_mut().map(|entry| &mut entry.drawing);
        (library.chain(&mut self.show).chain(self.apps.iter_mut().map(|rule| &mut rule.icon)).collect(), Vec::new())
    }

    fn clear(&mut self) {
        *self = Self::default();
    }

    fn forget(&mut self, drawing: DrawingId) {
        self.library.retain(|entry| entry.drawing != drawing);
        self.show.take_if(|shown| *shown == drawing);
        self.apps.retain(|rule| rule.icon != drawing);
    }
}
