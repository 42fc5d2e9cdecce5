//! What a project holds for a badge.

use serde::{Deserialize, Serialize};

use super::guests::Guests;
use super::protocol::{Brightness, Firmware, MAX_MESSAGES, Mode, Speed};
use super::{Panel, Typeface};
use crate::art::convert::Target;
use crate::art::font::{FontId, Wanted};
use crate::art::{Art, DrawingId, clip_art};
use crate::devices::Contents;
use crate::devices::is_default;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    /// What is counted on when no badge is there to ask.
    pub firmware: Firmware,
    /// The user has named the firmware for this run, so it counts whatever the badge seems to have.
    #[serde(skip)]
    pub insists: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub panel: Panel,
    pub brightness: Brightness,
    pub messages: Vec<Message>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guests: Option<Guests>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    Drawing(DrawingId),
    Text(String),
}

impl Content {
    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// What the message is called in lists and errors.
    pub fn name(&self, art: &Art) -> String {
        const LONGEST: usize = 24;
        match self {
            Self::Drawing(id) => {
                art.drawing(*id).map_or_else(|| format!("drawing {}", id.0), |drawing| drawing.name.clone())
            }
            Self::Text(text) => match clip_art::plain(text) {
                text if text.chars().count() > LONGEST => text.chars().take(LONGEST).chain(['…']).collect(),
                text => text,
            },
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Message {
    pub content: Content,
    /// If not set: frames are animated, what fits the screen is fixed, and the rest scrolls as it is read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mode: Option<Mode>,
    /// If not set, an animation keeps its frames' timing as nearly as the badge can.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub speed: Option<Speed>,
    #[serde(default)]
    pub flash: bool,
    #[serde(default)]
    pub marquee: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub invert: bool,
    /// It stays in the project, and is not sent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub off: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub font: Typeface,
}

impl Message {
    pub const fn new(content: Content) -> Self {
        Self {
            content,
            mode: None,
            speed: None,
            flash: false,
            marquee: false,
            invert: false,
            off: false,
            font: Typeface::Regular,
        }
    }
}

impl Setup {
    /// False if every slot is taken.
    pub fn add(&mut self, content: Content) -> bool {
        let room = self.messages.len() < MAX_MESSAGES;
        if room {
            self.messages.push(Message::new(content));
        }
        room
    }

    /// The messages, and the template for the guests.
    fn styles(&self) -> impl Iterator<Item = &Message> {
        self.messages.iter().chain(self.guests.iter().map(|guests| &guests.style))
    }

    fn styles_mut(&mut self) -> impl Iterator<Item = &mut Message> {
        self.messages.iter_mut().chain(self.guests.iter_mut().map(|guests| &mut guests.style))
    }

    pub(super) fn rules_out_commands(&self) -> bool {
        self.insists && self.firmware == Firmware::Oem
    }

    /// False, and no change, if no message has this content.
    pub(super) fn keep_only(&mut self, content: &Content) -> bool {
        let message = self.messages.iter().find(|message| message.content == *content).cloned();
        message.map(|message| self.messages = vec![Message { off: false, ..message }]).is_some()
    }
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        self.messages
            .iter()
            .filter_map(|message| if let Content::Drawing(id) = message.content { Some(id) } else { None })
            .collect()
    }

    fn fonts(&self) -> Vec<FontId> {
        self.styles().filter_map(|message| message.font.id()).collect()
    }

    fn ids_mut(&mut self) -> (Vec<&mut DrawingId>, Vec<&mut FontId>) {
        let (mut drawings, mut fonts) = (Vec::new(), Vec::new());
        for Message { content, font, .. } in self.styles_mut() {
            drawings.extend(if let Content::Drawing(id) = content { Some(id) } else { None });
            fonts.extend(if let Typeface::Font(id) = font { Some(id) } else { None });
        }
        (drawings, fonts)
    }

    fn absorb(&mut self, other: Self) {
        if self.messages.is_empty() {
            (self.panel, self.brightness) = (other.panel, other.brightness);
        }
        self.messages.extend(other.messages);
        self.guests = self.guests.take().or(other.guests);
    }

    fn clear(&mut self) {
        self.messages.clear();
        self.guests = None;
    }

    fn target(&self) -> Option<Target> {
        Some(self.panel.target())
    }

    fn mentions(&self, name: &str) -> bool {
        clip_art::is_name(name)
            && self
                .styles()
                .filter_map(|message| message.content.text())
                .any(|text| text.contains(&clip_art::token(name)))
    }

    fn follow_rename(&mut self, from: &str, to: &str) {
        for message in self.styles_mut().filter(|_| clip_art::is_name(from)) {
            if let Content::Text(text) = &mut message.content {
                *text = text.replace(&clip_art::token(from), &clip_art::token(to));
            }
        }
    }

    fn wanted_glyphs(&self, art: &Art) -> Vec<Wanted> {
        let height = self.panel.screen().height;
        self.messages.iter().filter_map(|message| message.font.wanted(message.content.text()?, art, height)).collect()
    }

    fn forget_font(&mut self, font: FontId) {
        self.styles_mut()
            .filter(|message| message.font.id() == Some(font))
            .for_each(|message| message.font = Typeface::Regular);
    }

    fn forget(&mut self, drawing: DrawingId) {
        self.messages.retain(|message| message.content != Content::Drawing(drawing));
    }
}
