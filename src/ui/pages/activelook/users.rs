//! What shows an item, and asking before a change takes it from them.

use super::edit::{Then, edit};
use crate::art::Art;
use crate::devices::activelook::Setup;
use crate::devices::activelook::protocol::{Id, Key, Shelf};
use crate::ui::deed::{Deed, Item, Question};
use crate::ui::page::Event;

/// The layouts that show an item, or the pages that show a layout.
fn of(setup: &Setup, art: &Art, key: Key) -> Vec<String> {
    let shelf = if key.0 == Shelf::Layout { Shelf::Page } else { Shelf::Layout };
    let users = setup.ids(shelf).into_iter().map(|id| Key(shelf, id)).filter(|&user| setup.needs(user).contains(&key));
    users.map(|user| format!("the {shelf} “{}”", setup.name(user, art))).collect()
}

/// The items that are made of a drawing or a font, and what shows those.
pub fn of_art(setup: &Setup, art: &Art, item: Item) -> Vec<String> {
    let is_made_of_it = |&key: &Key| match item {
        Item::Drawing(id) => setup.drawing_id(key) == Some(id),
        Item::Font(id) => setup.fonts.iter().any(|slot| (Key(Shelf::Font, slot.id), slot.font) == (key, id)),
        Item::Device(_) => false,
    };
    let keys = setup.keys().into_iter().filter(is_made_of_it);
    keys.flat_map(|key| [key.to_string()].into_iter().chain(of(setup, art, key))).collect()
}

pub fn removing(setup: &Setup, art: &Art, key: Key) -> Event {
    let deed = Deed::tell(edit("Remove", move |setup, _| {
        setup.remove(key);
        None
    }));
    let users = of(setup, art, key);
    if users.is_empty() {
        return Event::Do(Box::new(deed));
    }
    let consequence = if key.0 == Shelf::Font { "Those texts get a built-in font" } else { "It goes from there too" };
    let detail = format!("It is used by {}. {consequence}. Undo brings it all back.", users.join(", "));
    Question::new(format!("Remove “{}”?", setup.name(key, art)), detail, "Remove", deed).into()
}

/// An item takes over whatever refers to its new id, such as the texts in a built-in font.
pub fn renumbering(setup: &Setup, art: &Art, key: Key, to: Id) -> Event {
    let deed = Deed::tell(edit("Number", move |setup, _| {
        setup.renumber(key, to);
        Some(Then::Choose(Key(key.0, to)))
    }));
    let users = of(setup, art, Key(key.0, to));
    if users.is_empty() || to == key.1 {
        return Event::Do(Box::new(deed));
    }
    let name = setup.name(key, art);
    let detail = format!(
        "The glasses' own {} {to} is used by {}. “{name}” would take its place there.",
        key.0,
        users.join(", ")
    );
    Question::new(format!("Give “{name}” the id {to}?"), detail, "Take its place", deed).into()
}
