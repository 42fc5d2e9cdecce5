//! What the user can decide on, in a dialog or on a page, for the app to carry out.

use std::path::PathBuf;

use super::commands::Action;
use super::envelope::{Addressed, Envelope};
use super::purpose::Purpose;
use crate::art::font::{Font, FontId};
use crate::art::generate::{Effect, Made};
use crate::art::{Drawing, DrawingId};
use crate::devices::Kind;
use crate::project::recovery::Orphan;

/// Something of a project that can be opened.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Drawing(DrawingId),
    Font(FontId),
    Device(usize),
}

/// Something that leaves the open project.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Intent {
    Create(Kind),
    Example(usize),
    Open(PathBuf),
    Recover(Orphan),
    Close,
    Quit,
}

/// How much a send does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Changes,
    /// Even what the device is thought to hold.
    Everything,
    /// Also deletes from the device whatever the project does not hold.
    Mirror,
}

#[derive(Debug, Clone)]
pub enum Deed {
    Begin(Intent),
    Discard(Intent),
    SaveThen(Intent),
    Overwrite(Purpose, PathBuf),
    AddDevice(Kind),
    AddDrawing(Kind, Drawing),
    Import(Kind, Vec<Drawing>),
    /// Puts this in place of the open drawing, as a step of undo with this label.
    Replace(&'static str, Drawing),
    Generated(Effect, Made),
    Act(Action),
    Rename(Item, String),
    Delete(Item),
    ReplaceFont(FontId, Font),
    Choose(Purpose),
    Forget(Orphan),
    Send(Extent),
    Tell(Envelope),
}

impl Deed {
    /// Gives a page one of its own messages.
    pub fn tell(message: impl Addressed) -> Self {
        Self::Tell(Envelope::new(message))
    }
}

/// Asked before something is destroyed. Enter does not answer it.
#[derive(Debug, Clone)]
pub struct Question {
    pub title: String,
    pub detail: String,
    pub verb: &'static str,
    pub deed: Deed,
    /// A safer thing to do first.
    pub rather: Option<(&'static str, Deed)>,
}

impl Question {
    pub fn new(title: impl Into<String>, detail: impl Into<String>, verb: &'static str, deed: Deed) -> Self {
        Self { title: title.into(), detail: detail.into(), verb, deed, rather: None }
    }
}

/// What a font is wanted for, which settles what its dialog starts with.
pub struct FontOrder {
    pub height: u32,
    pub manner: FontManner,
    pub sample: &'static str,
    /// What is done with the font once it is made.
    pub then: Box<dyn Fn(Font) -> Deed>,
}

#[derive(Clone, Copy)]
pub enum FontManner {
    /// Of a set height, with a gap between trimmed glyphs. The glyphs are made as texts come to need them.
    Trimmed,
    /// A range of characters that a device stores. `weigh` tells in a sentence what that takes of its room.
    Stored { range: (char, char), weigh: fn(&Font) -> String },
}
