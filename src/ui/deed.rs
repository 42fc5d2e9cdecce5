//! What the user can decide on, in a dialog or on a page, for the app to carry out.

use std::path::PathBuf;

use super::commands::Action;
use super::envelope::{Addressed, Envelope};
use super::purpose::Purpose;
use crate::art::font::{Font, FontId};
use crate::art::generate::{Effect, Made};
use crate::art::{Drawing, DrawingId};
use crate::devices::Kind;
use crate::formats::Foreign;
use crate::formats::fonts::Supply;
use crate::project::clashes::{Clash, Verdict};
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
    Generated(Effect, Made, Supply),
    Act(Action),
    Rename(Item, String),
    Delete(Item),
    /// Imports another program's file, and then those that have waited for it.
    Absorb(Box<Foreign>, Vec<(Clash, Verdict)>, Vec<(String, Foreign)>),
    AddFont(Font),
    ReplaceFont(FontId, Font),
    Ask(Box<Question>),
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
    /// The most rows that it can have.
    pub tallest: u32,
    pub manner: FontManner,
    pub sample: String,
    /// What is done with the font once it is made.
    pub then: Box<dyn Fn(Font) -> Deed>,
}

impl FontOrder {
    pub const TALLEST: u32 = 255;

    /// For texts on a screen of so many rows. A strip has too few for any, and is given those of a small matrix.
    pub fn for_texts(rows: u32) -> Self {
        Self {
            height: if rows < 5 { 8 } else { rows.min(24) },
            tallest: Self::TALLEST,
            manner: FontManner::Trimmed,
            sample: "Hello Sky".to_owned(),
            then: Box::new(Deed::AddFont),
        }
    }
}

#[derive(Clone, Copy)]
pub enum FontManner {
    /// With a gap between trimmed glyphs. More glyphs are made as texts come to need them.
    Trimmed,
    /// A range of characters that a device stores.
    Stored {
        range: (char, char),
        /// Tells in a sentence what a font takes of the device's room.
        weigh: fn(&Font) -> String,
        /// Moves those of some glyphs that the device cannot reach, and tells where to.
        gather: fn(&mut Font, &[char]) -> Option<String>,
    },
}
