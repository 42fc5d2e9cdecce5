//! Making an image of a text element, once the glyphs that it needs have been found.

use iced::Task;

use crate::art::Art;
use crate::devices::activelook::Setup;
use crate::devices::activelook::protocol::Id;
use crate::formats::fonts::Supply;
use crate::project::Document;
use crate::ui::page::{Event, setup_of};
use crate::ui::work::{Derived, Done, sentence};

#[derive(Debug, Clone)]
pub enum Message {
    /// Of a layout, its element with this index.
    Ask(Id, usize),
    Found(Done<Supply>),
}

#[derive(Default)]
pub struct State {
    asked: Option<(Id, usize)>,
    supply: Derived<(), Supply>,
}

impl State {
    pub fn update(&mut self, message: Message, device: usize, document: &mut Document) -> Option<Event> {
        match message {
            Message::Ask(layout, index) => *self = Self { asked: Some((layout, index)), ..Self::default() },
            Message::Found(done) => self.supply.finish(done),
        }
        let supply = self.supply.take()?;
        let (layout, index) = self.asked.take()?;
        let (mut setup, mut art) = (setup_of::<Setup>(document, device)?.clone(), document.project().art.clone());
        supply.add_to(&mut art);
        let text = setup.layout(layout)?.elements.get(index)?.clone();
        setup.layout_mut(layout)?.elements[index] = match setup.drawn(&text, &mut art) {
            Ok(image) => image,
            Err(flaw) => return Some(Event::Failed(sentence(flaw))),
        };
        let change = |own: &mut Setup, all: &mut Art| (*own, *all) = (setup, art);
        document.edit("Text as an image", |project| project.change(device, change));
        Some(Event::Done(
            "The text is an image now. Its drawing has a text layer, where it can be reworded.".to_owned(),
        ))
    }

    pub fn settle(&mut self, setup: &Setup, art: &Art) -> Task<Message> {
        let element = self.asked.and_then(|(layout, index)| setup.layout(layout)?.elements.get(index));
        let Some(lettering) = element.and_then(|element| setup.lettering(element, art)) else { return Task::none() };
        let find = || {
            let fonts = art.fonts.clone();
            move || Supply::for_text(&fonts, &lettering)
        };
        self.supply.settle((), find).map(Message::Found)
    }
}
