//! What several of the L8's tabs are made of.

use super::{Errand, Message, Scene};
use crate::art::Size;
use crate::ui::theme::Emphasis;
use crate::ui::widgets::{Button, Screen, Source, button};

impl Scene<'_> {
    /// Nothing while the L8 is not connected.
    pub(super) fn run(self, errand: impl Into<Option<Errand>>) -> Option<Message> {
        self.remote.status().and(errand.into()).map(Message::Run)
    }
}

pub fn picture<'a>(source: impl Into<Source>, side: u32, chosen: bool, message: Message) -> Button<'a, Message> {
    let emphasis = if chosen { Emphasis::Primary } else { Emphasis::Quiet };
    button(Screen::flat(source, Size::new(side, side))).padding(2).style(emphasis.style()).on_press(message)
}
