//! Changes to a configuration as messages, and the controls that send them.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use iced::widget::row;
use iced::{Center, Element, Fill};

use super::Message;
use super::shapes::Part;
use crate::art::{Art, DrawingId, Point};
use crate::devices::activelook::protocol::{Grey, Id, Key, Shelf};
use crate::devices::activelook::{Setup, export, layout};
use crate::project::Document;
use crate::ui::theme::NEAR;
use crate::ui::widgets::{Field, checked, field, labelled, labelled_choice, level, number, whole_number};

/// Well past the screen, and within what the glasses can count.
pub const REACH: RangeInclusive<i32> = -1000..=1000;

/// What comes into sight after a change.
#[derive(Debug, Clone, Default)]
pub enum Then {
    #[default]
    Stay,
    Choose(Key),
    /// A new item, whose name is typed next.
    Name(Key),
    Select(Option<Part>),
    SelectAll(Vec<Part>),
    Open(DrawingId),
}

type Change = dyn Fn(&mut Setup, &mut Art) -> Option<Then> + Send + Sync;

#[derive(Clone)]
pub struct Edit(&'static str, Arc<Change>);

impl fmt::Debug for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Edit {
    /// What is typed or slid with no click between is one step of undo.
    pub fn apply(&self, device: usize, document: &mut Document) -> Then {
        let mut then = None;
        document.retype(self.0, device, |project| then = project.change(device, &*self.1).flatten());
        if matches!(then, Some(Then::Select(_) | Then::SelectAll(_) | Then::Choose(_) | Then::Name(_))) {
            document.close_field();
        }
        then.unwrap_or_default()
    }
}

pub fn edit(
    label: &'static str,
    change: impl Fn(&mut Setup, &mut Art) -> Option<Then> + Send + Sync + 'static,
) -> Message {
    Message::Edit(Edit(label, Arc::new(change)))
}

/// The way from a configuration to one of its values.
pub trait Place<T>: Fn(&mut Setup) -> Option<&mut T> + Copy + Send + Sync + 'static {}

impl<T, F: Fn(&mut Setup) -> Option<&mut T> + Copy + Send + Sync + 'static> Place<T> for F {}

/// Only tells the compiler what a closure's lifetimes are.
pub fn place<T, F: Fn(&mut Setup) -> Option<&mut T> + Copy + Send + Sync + 'static>(way: F) -> F {
    way
}

pub fn set<T: Clone + Send + Sync + 'static>(label: &'static str, place: impl Place<T>, value: T) -> Message {
    edit(label, move |setup, _| {
        *place(setup)? = value.clone();
        None
    })
}

pub fn amount<'a, T>(
    label: &'static str,
    value: T,
    range: RangeInclusive<T>,
    place: impl Place<T>,
) -> Element<'a, Message>
where
    T: fmt::Display + std::str::FromStr + PartialOrd + Clone + Send + Sync + 'static,
{
    labelled(label, number(label, value, range, move |value| set(label, place, value)).width(Fill))
}

pub fn words_field(label: &str) -> String {
    format!("{label} field")
}

pub fn words<'a>(label: &'static str, value: &str, place: impl Place<String>) -> Element<'a, Message> {
    labelled(label, field(words_field(label), value, move |text| set(label, place, text.to_owned())))
}

/// Two numbers side by side. The fields' ids are the label with "x" and "y".
pub fn pair<'a>(
    label: String,
    Point { x, y }: Point,
    range: RangeInclusive<i32>,
    change: impl Fn(Point) -> Message + Copy + 'a,
) -> Element<'a, Message> {
    let fields = row![
        number(format!("{label} x"), x, range.clone(), move |x| change(Point::new(x, y))).width(Fill),
        number(format!("{label} y"), y, range, move |y| change(Point::new(x, y))).width(Fill),
    ];
    labelled(label, fields.spacing(NEAR).align_y(Center))
}

pub fn position<'a>(label: impl Into<String>, at: Point, place: impl Place<Point>) -> Element<'a, Message> {
    pair(label.into(), at, REACH, move |at| set("Position", place, at))
}

pub fn grey<'a>(label: &'static str, value: Grey, place: impl Place<Grey>) -> Element<'a, Message> {
    labelled(label, level(0..=15, value.get(), move |level| set(label, place, Grey::new(level))))
}

/// One of the configuration's items, or for a font also one of the built-in ones.
pub fn item<'a>(
    label: &'static str,
    key: Key,
    setup: &Setup,
    art: &Art,
    place: impl Place<Id>,
) -> Element<'a, Message> {
    let own = setup.ids(key.0).into_iter().map(|id| (id, setup.name(Key(key.0, id), art)));
    let built_in = (1..=3).map(Id).filter(|&id| key.0 == Shelf::Font && !setup.has(Key(Shelf::Font, id)));
    let built_in = built_in.filter_map(|id| Some((id, layout::built_in_font(id)?.name.clone())));
    let choice = labelled_choice(own.chain(built_in), Some(&key.1), move |id| set(label, place, id));
    labelled(label, iced::widget::container(choice.placeholder(key.to_string()).width(Fill)).id(label))
}

/// An item's id. One that is taken is refused.
pub fn id<'a>(field: impl Into<iced::widget::Id>, key: Key, setup: &'a Setup, art: &'a Art) -> Field<'a, Message> {
    checked(field, key.1.to_string(), move |text| {
        let to = Key(key.0, Id(whole_number(text, &export::ids(key.0, setup.firmware))?));
        if to != key && setup.has(to) {
            return Err(format!("“{}” has the id {} already.", setup.name(to, art), to.1));
        }
        Ok(Message::Renumber(key, to.1))
    })
}
