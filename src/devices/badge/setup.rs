//! What a project holds for a badge.

use serde::{Deserialize, Serialize};

use super::protocol::{Brightness, Firmware, MAX_MESSAGES, Mode, Speed};
use crate::art::{Art, DrawingId};
use crate::devices::{Contents, Driver};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setup {
    /// What is counted on when no badge is there to ask.
    pub firmware: Firmware,
    pub brightness: Brightness,
    pub messages: Vec<Message>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    Drawing(DrawingId),
    Text(String),
}

impl Content {
    /// What the message is called in lists and errors.
    pub fn name(&self, art: &Art) -> String {
        const LONGEST: usize = 24;
        match self {
            Self::Drawing(id) => {
                art.drawing(*id).map_or_else(|| format!("drawing {}", id.0), |drawing| drawing.name.clone())
            }
            Self::Text(text) if text.chars().count() > LONGEST => text.chars().take(LONGEST).chain(['…']).collect(),
            Self::Text(text) => text.clone(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Message {
    pub content: Content,
    /// If not set: frames are animated, what fits the screen is fixed, and the rest scrolls left.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mode: Option<Mode>,
    /// If not set, an animation keeps its frames' timing as nearly as the badge can.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub speed: Option<Speed>,
    #[serde(default)]
    pub flash: bool,
    #[serde(default)]
    pub marquee: bool,
}

impl Message {
    pub fn new(content: Content) -> Self {
        Self { content, mode: None, speed: None, flash: false, marquee: false }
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

    /// False, and no change, if no message has this content.
    pub(super) fn keep_only(&mut self, content: &Content) -> bool {
        let message = self.messages.iter().find(|message| message.content == *content).cloned();
        message.map(|message| self.messages = vec![message]).is_some()
    }
}

impl Contents for Setup {
    fn drawings(&self) -> Vec<DrawingId> {
        self.messages
            .iter()
            .filter_map(|message| if let Content::Drawing(id) = message.content { Some(id) } else { None })
            .collect()
    }

    fn forget(&mut self, drawing: DrawingId) {
        self.messages.retain(|message| message.content != Content::Drawing(drawing));
    }

    fn driver(&self) -> Option<&dyn Driver> {
        Some(self)
    }

    fn driver_mut(&mut self) -> Option<&mut dyn Driver> {
        Some(self)
    }
}
