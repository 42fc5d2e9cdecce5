//! What a device's page has to offer, what it is given, and what it can ask for.

use iced::widget::{Column, Id, column};
use iced::{Element, Fill, Task};

use super::commands::Command;
use super::deed::{Deed, FontOrder, Item, Question};
use super::envelope::Addressed;
use super::host::Host;
use super::icons::Icon;
use super::keys::Press;
use super::preview::Preview;
use super::purpose::{Export, Purpose};
use super::theme::{APART, NEAR};
use super::widgets::{PAGE, across, scrolling, tabs};
use crate::art::font::Font;
use crate::art::{Art, Bitmap, Size};
use crate::devices::{Job, Line, Meter, OfKind, Route};
use crate::disk::DataFolder;
use crate::link::Address;
use crate::project::Document;

/// One page serves all devices of its kind in a project. It lives on while it is out of sight.
pub trait Page: Default + 'static {
    type Setup: OfKind + 'static;
    type Message: Addressed;

    const ICON: Icon;
    /// Whether drawings are made for it.
    const SHOWS_PICTURES: bool = true;

    fn update(&mut self, message: Self::Message, desk: Desk<'_>) -> Option<Event>;

    /// Catches up with the document, and starts any slow work that has become due.
    fn settle(&mut self, context: &Context<'_>) -> Task<Self::Message>;

    fn view<'a>(&'a self, sight: Sight<'a, Self::Setup>) -> Element<'a, Self::Message>;

    /// What it shows in place of the result of the next send.
    fn screen<'a>(&'a self, _setup: &'a Self::Setup, _room: Size) -> Option<Element<'a, Self::Message>> {
        None
    }

    /// Its part of the inspector, below the screen.
    fn panel<'a>(&'a self, _setup: &'a Self::Setup) -> Option<Element<'a, Self::Message>> {
        None
    }

    /// What is used of each limit, where the page knows more of that than the project does.
    fn meters(&self) -> Option<&[Meter]> {
        None
    }

    /// What fills the inspector, in place of the screen and the panel.
    fn inspector<'a>(&'a self, _setup: &'a Self::Setup, _art: &'a Art) -> Option<Element<'a, Self::Message>> {
        None
    }

    /// Its tabs by name, each with what opens it.
    fn tabs(&self) -> Vec<(String, Self::Message)> {
        Vec::new()
    }

    /// What a key means here, if anything.
    fn press(&self, _press: Press, _setup: &Self::Setup) -> Option<Self::Message> {
        None
    }

    /// For the status bar.
    fn summary(&self) -> Option<String> {
        None
    }

    /// What Send does in place of sending the project, while the page is in sight.
    fn in_place_of_send(&self) -> Option<Self::Message> {
        None
    }

    /// Turns to where work on a project that has just been opened begins, and tells which field gets the keys.
    fn welcome(&mut self, _setup: &Self::Setup) -> Option<Id> {
        None
    }

    /// What Send sends, given the job of sending the project.
    fn job(&mut self, project: Job, _in_sight: bool) -> Job {
        project
    }

    fn exports(&self) -> Vec<Export> {
        vec![Export::PACKETS]
    }

    /// The parts of a setup that would go or change with a drawing or a font, as the page calls them.
    fn users(&self, _setup: &Self::Setup, _art: &Art, _item: Item) -> Vec<String> {
        Vec::new()
    }

    /// What the command for a new font makes, if it is for this device.
    fn new_font(&self) -> Option<FontOrder> {
        None
    }

    /// What a font and one of its glyphs take of the device's room.
    fn weigh_font(&self, _setup: &Self::Setup, _font: &Font, _glyph: Option<&Bitmap>) -> Vec<Meter> {
        Vec::new()
    }

    /// Whether the connection to the device is to be kept.
    fn needs_line(&self) -> bool;

    /// A send has ended, and the device may have changed even if it did not get through.
    fn note_sent(&mut self, delivered: bool);

    /// For another project.
    fn reset(&mut self);

    /// Cancels whatever is being done on the device.
    fn stop(&mut self);
}

/// What a page can change.
pub struct Desk<'a> {
    pub document: &'a mut Document,
    /// The chosen device, which is of another kind if the page has gone out of sight.
    pub device: usize,
    pub data: &'a DataFolder,
}

/// What a page catches up with.
pub struct Context<'a> {
    pub document: &'a Document,
    /// The device's index, while its page is in sight.
    pub device: Option<usize>,
    pub line: &'a Line,
    pub route: Route,
    pub host: &'a dyn Host,
}

impl<'a> Context<'a> {
    /// The device's index and setup, while its page is in sight.
    pub fn shown<S: OfKind>(&self) -> Option<(usize, &'a S)> {
        Some((self.device?, setup_of(self.document, self.device?)?))
    }
}

pub fn setup_of<S: OfKind>(document: &Document, device: usize) -> Option<&S> {
    S::of(&document.project().devices.get(device)?.setup)
}

/// What a page is drawn from.
pub struct Sight<'a, S> {
    pub setup: &'a S,
    pub art: &'a Art,
    pub preview: &'a Preview,
    pub sending: bool,
}

pub enum Event {
    /// To another tab.
    Turned,
    Open(Item),
    Ask(Box<Question>),
    MakeFont(FontOrder),
    Choose(Purpose),
    Run(Command),
    /// Gives the keys to the field with this id, with all that it holds selected.
    Focus(Id),
    Do(Box<Deed>),
    /// The same, with the caret so many letters in.
    Caret(Id, usize),
    /// Something other than the project, to the chosen address unless another is given.
    Send(Box<Job>, Option<Address>),
    Done(String),
    Failed(String),
}

impl From<Question> for Event {
    fn from(question: Question) -> Self {
        Self::Ask(Box::new(question))
    }
}

/// For [`Page::tabs`], of tabs that are named as their values are.
pub fn named<T: Copy + std::fmt::Debug, M>(all: &[T], turn: impl Fn(T) -> M) -> Vec<(String, M)> {
    all.iter().map(|&tab| (format!("{tab:?}"), turn(tab))).collect()
}

/// Tabs, named as their values are, above whatever the open one holds.
pub fn tabbed<'a, T: PartialEq + Copy + std::fmt::Debug, M: Clone + 'a>(
    all: &[T],
    open: T,
    turn: impl Fn(T) -> M,
    content: impl Into<Element<'a, M>>,
) -> Element<'a, M> {
    column![tabs(all.iter().map(|&tab| (tab, format!("{tab:?}"))), open, turn), across(), content.into()].into()
}

/// A column of parts that scrolls.
pub fn sheet<'a, M: 'a>(parts: Column<'a, M>) -> Element<'a, M> {
    scrolling(parts.padding([APART, APART + NEAR]).max_width(920)).id(PAGE).width(Fill).height(Fill).into()
}
