//! Making a project's font from a font file, or from nothing.

mod choices;
mod view;

use std::collections::BTreeSet;
use std::path::PathBuf;

use iced::Task;

use self::choices::{Choices, Made, Shapes};
use crate::art::font::{Font, listed};
use crate::formats::fonts::{self, Installed, Source, Variant};
use crate::ui::deed::{Deed, FontOrder, Question};
use crate::ui::work::{Derived, Done};

pub struct Form {
    order: FontOrder,
    /// The font whose place it takes.
    old: Option<Font>,
    /// The slots of that font that the user has worked on.
    own_work: Derived<(), BTreeSet<char>>,
    choices: Choices,
    /// A part of the name of the installed font that is looked for.
    search: String,
    installed: Derived<(), &'static [Installed]>,
    source: Derived<(Shapes, Variant), Result<Option<Source>, String>>,
    made: Derived<(Choices, Option<Source>), Made>,
}

#[derive(Debug, Clone)]
pub enum Message {
    Choose(Box<Choices>),
    Search(String),
    Browse,
    Listed(Done<&'static [Installed]>),
    Compared(Done<BTreeSet<char>>),
    Read(Done<Result<Option<Source>, String>>),
    Made(Done<Made>),
}

impl Form {
    pub fn new(order: FontOrder) -> Self {
        let (own_work, installed, source, made) = Default::default();
        Self {
            choices: Choices::new(&order),
            order,
            search: String::new(),
            old: None,
            own_work,
            installed,
            source,
            made,
        }
    }

    /// To make a font again with other settings.
    pub fn again(font: &Font, order: FontOrder) -> Self {
        let id = font.id;
        let order = FontOrder { then: Box::new(move |made| Deed::ReplaceFont(id, made)), ..order };
        Self { choices: Choices::of(font, &order), old: Some(font.clone()), ..Self::new(order) }
    }

    pub fn take_file(&mut self, path: PathBuf) {
        self.choices = self.choices.with_shapes(Shapes::File(path));
    }

    /// The installed fonts whose names hold every word of the search.
    fn found(&self) -> impl Iterator<Item = &'static Installed> {
        let search = self.search.to_lowercase();
        let installed = self.installed.shown().copied().unwrap_or_default();
        installed
            .iter()
            .filter(move |font| search.split_whitespace().all(|word| font.name.to_lowercase().contains(word)))
    }

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Choose(choices) => self.choices = *choices,
            Message::Search(search) => {
                self.search = search;
                let shortest =
                    self.found().min_by_key(|font| font.name.len()).filter(|_| !self.search.trim().is_empty());
                if let Some(font) = shortest {
                    self.choices = self.choices.with_shapes(Shapes::Installed(font));
                }
            }
            Message::Browse => {}
            Message::Listed(done) => self.installed.finish(done),
            Message::Compared(done) => self.own_work.finish(done),
            Message::Read(done) => self.source.finish(done),
            Message::Made(done) => self.made.finish(done),
        }
    }

    pub fn settle(&mut self) -> Task<Message> {
        let (shapes, variant) = (self.choices.shapes.clone(), self.choices.variant);
        let reading = self.source.settle((shapes.clone(), variant), || move || shapes.read(variant));
        let comparing = self.own_work.settle((), || {
            let old = self.old.clone();
            move || old.as_ref().map(fonts::own_work).unwrap_or_default()
        });
        let making = match (self.source.current(), self.own_work.current()) {
            (Some(Ok(source)), Some(own_work)) => self.made.settle((self.choices.clone(), source.clone()), || {
                let (choices, source, old) = (self.choices.clone(), source.clone(), self.old.clone());
                let (own_work, manner, usual) = (own_work.clone(), self.order.manner, self.order.height);
                move || choices.make(source.as_ref(), manner, usual, old.as_ref().map(|old| (old, &own_work)))
            }),
            _ => Task::none(),
        };
        Task::batch([
            reading.map(Message::Read),
            comparing.map(Message::Compared),
            making.map(Message::Made),
            self.installed.settle((), || fonts::installed).map(Message::Listed),
        ])
    }

    pub fn is_working(&self) -> bool {
        self.source.current().is_none_or(|source| source.is_ok() && self.made.current().is_none())
    }

    pub fn deed(&self) -> Option<Deed> {
        self.source.current()?.as_ref().ok()?;
        let made = self.made.current().filter(|made| made.refusal.is_none())?;
        let deed = (self.order.then)(made.font.clone());
        if made.lost.is_empty() {
            return Some(deed);
        }
        let detail = format!(
            "What you drew or put in {} does not fit {} rows, and cannot be kept. Undo brings it back.",
            listed(made.lost.iter().copied()),
            made.font.height
        );
        Some(Deed::Ask(Box::new(Question::new("Lose these glyphs?", detail, "Lose them", deed))))
    }
}
