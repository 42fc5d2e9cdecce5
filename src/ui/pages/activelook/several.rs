//! What is done to all of the selected parts at once.

use super::Message;
use super::arrange::Arrangement;
use super::edit::{Then, edit};
use super::shapes::{self, Grip, Part, Scene};
use super::tools;
use crate::art::Point;
use crate::devices::activelook::protocol::{Id, Key, Shelf};
use crate::devices::activelook::{Element, Setup};

/// Elements, and the layout that they are from.
#[derive(Debug, Clone)]
pub struct Copied(Id, Vec<Element>);

pub fn nudge(key: Key, parts: Vec<Part>, by: Point) -> Message {
    edit("Nudge", move |setup, _| {
        parts.iter().try_for_each(|&part| shapes::drag(setup, key, part, Grip::Whole, by)).and(None)
    })
}

pub fn remove(key: Key, mut parts: Vec<Part>) -> Message {
    // From the last, so that the others keep their places in the list.
    parts.sort_unstable_by(|one, other| other.cmp(one));
    edit("Remove", move |setup, _| parts.iter().fold(None, |then, &part| tools::remove_part(setup, key, part).or(then)))
}

pub fn arrange(key: Key, parts: Vec<Part>, arrangement: Arrangement) -> Message {
    edit("Arrange", move |setup, art| {
        let areas: Vec<_> = parts.iter().map(|&part| Scene { setup, art, key }.bounds(part)).collect::<Option<_>>()?;
        for (&part, by) in parts.iter().zip(arrangement.moves(&areas)) {
            shapes::drag(setup, key, part, Grip::Whole, by)?;
        }
        Some(Then::SelectAll(parts.clone()))
    })
}

/// In the order in which they are drawn. Nothing if no part is an element.
pub fn copy(setup: &Setup, Key(shelf, id): Key, parts: &[Part]) -> Option<Copied> {
    let elements = setup.layout(id).filter(|_| shelf == Shelf::Layout)?.elements.iter().enumerate();
    let chosen = elements.filter(|(index, _)| parts.contains(&Part::Element(*index))).map(|(_, it)| it.clone());
    Some(Copied(id, chosen.collect())).filter(|Copied(_, elements)| !elements.is_empty())
}

/// To the same places in the region, or in the layout that they are from a little beside those.
pub fn paste(Key(shelf, id): Key, Copied(from, elements): Copied) -> Option<Message> {
    let by = if from == id { Point::new(8, 8) } else { Point::ORIGIN };
    let paste = edit("Paste", move |setup, _| {
        let own = &mut setup.layout_mut(id)?.elements;
        let first = own.len();
        own.extend(elements.iter().cloned());
        own[first..].iter_mut().flat_map(Element::points_mut).for_each(|at| *at = *at + by);
        Some(Then::SelectAll((first..own.len()).map(Part::Element).collect()))
    });
    (shelf == Shelf::Layout).then_some(paste)
}
