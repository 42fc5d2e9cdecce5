//! What the pages of all devices are given, and what they can ask for.

use iced::widget::{Column, column};
use iced::{Element, Fill};

use super::dialogs::{Deed, Dialog, Question};
use super::host::Purpose;
use super::sidebar::Item;
use super::theme::{APART, NEAR};
use super::widgets::{PAGE, across, scrolling, tabs};
use crate::devices::{Job, Line, Route};
use crate::project::Document;

pub struct Context<'a> {
    pub document: &'a Document,
    /// The device's index, while its page is in sight.
    pub device: Option<usize>,
    pub line: &'a Line,
    pub route: Route,
}

pub enum Event {
    /// To another tab.
    Turned,
    Open(Item),
    Ask(Box<Dialog>),
    Choose(Purpose),
    Run(super::commands::Command),
    /// Gives the keys to the field with this id.
    Focus(&'static str),
    Do(Box<Deed>),
    /// Something other than the project, to the chosen address.
    Send(Box<Job>),
    Done(String),
    Failed(String),
}

impl From<Dialog> for Event {
    fn from(dialog: Dialog) -> Self {
        Self::Ask(Box::new(dialog))
    }
}

impl From<Question> for Event {
    fn from(question: Question) -> Self {
        Dialog::Confirm(question).into()
    }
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
