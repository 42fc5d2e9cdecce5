//! The three ways in which the glasses say no, and what each means.

use std::fmt;

use super::request::code;
use super::{Frame, Shelf};
use crate::devices::Named;
use crate::devices::bytes::Bytes;

coded! {
    /// What the control characteristic says.
    Control {
        Go = 1 => "go on",
        Stop = 2 => "stop",
        Corrupt = 3 => "a command arrived damaged or cut short, and was ignored: move them closer, and try again",
        Overflow = 4 => "their queue of commands overflowed, and some were lost: try again",
        Unfinished = 5 => "another command came before the rest of an image or a font: try again",
        NotOpen = 6 => "no configuration is open for writing: check the project's password, and send again",
    }
}

coded! {
    /// The byte outside any frame with which every frame is answered on USB.
    Receipt {
        Taken = 0xF0 => "taken",
        Refused = 0xF1 => "refused",
    }
}

/// An error and its sub-error, as `E2` reports them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reason(pub u8, pub u8);

impl Reason {
    pub const GENERAL: Self = Self(1, 0);
    pub const NOT_OPEN: Self = Self(2, 0);
    pub const MEMORY: Self = Self(3, 0);
    pub const NO_SUCH_ITEM: Self = Self(3, 0x02);
    pub const OUT_OF_WORKING_MEMORY: Self = Self(3, 0x0C);
    pub const TOO_LARGE: Self = Self(3, 0x1B);
    pub const FULL: Self = Self(3, 0x1C);
    pub const CORRUPTED: Self = Self(3, 0x54);
    pub const UNDECODABLE: Self = Self(4, 0);
    pub const LOW_BATTERY: Self = Self(5, 0);

    const fn without_detail(self) -> Self {
        Self(self.0, 0)
    }

    /// As the report on a command.
    pub fn frame(self, command: u8) -> Frame {
        Frame::new(code::ERROR, [command, self.0, self.1])
    }

    const fn words(self) -> &'static str {
        match (self.without_detail(), self) {
            (_, Self::FULL) => "their memory is full: delete a configuration from them, or send less",
            (_, Self::TOO_LARGE) => "the item is too large for them: make it smaller",
            (_, Self::NO_SUCH_ITEM) => {
                "they hold no such item: select the right configuration, or send everything again"
            }
            (_, Self::OUT_OF_WORKING_MEMORY) => "they have run out of working memory: switch them off and on",
            (_, Self::CORRUPTED) => "what they have stored is corrupted: delete the configuration, and send it again",
            (Self::MEMORY, _) => "there is a fault of their memory: switch them off and on, and try again",
            (Self::NOT_OPEN, _) => Control::NotOpen.label(),
            (Self::UNDECODABLE, _) => "they could not decode the command: try again, and update them if it recurs",
            (Self::LOW_BATTERY, _) => "their battery is too low: charge them",
            (Self::GENERAL, _) => NO_REASON,
            _ => "their reason is not one that Lightloom knows: try again",
        }
    }
}

const NO_REASON: &str = "they give no reason: try again, and switch them off and on if it recurs";

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Complaint {
    #[error("the glasses refused {}, and {NO_REASON}", Command(*.0))]
    Refused(u8),
    #[error("the glasses report that {0}")]
    Signalled(Control),
    /// It can come at any time.
    #[error("the glasses refused {}, and {} (error {}.{:02X})", Command(*.0), .1.words(), .1.0, .1.1)]
    Reported(u8, Reason),
}

impl Complaint {
    pub const NOT_OPENED: Self = Self::Refused(code::OPEN);

    /// A report that is cut short is still one.
    pub fn in_frame(frame: &Frame) -> Option<Self> {
        let mut bytes = Bytes(&frame.data);
        let [command, error, detail] = std::array::from_fn(|_| bytes.byte().unwrap_or(0));
        (frame.command == code::ERROR).then_some(Self::Reported(command, Reason(error, detail)))
    }

    /// Whether a wrong password could be behind it. The glasses have no error of its own for that.
    pub fn could_be_password(self) -> bool {
        match self {
            Self::Refused(command) => command == code::OPEN,
            Self::Signalled(control) => control == Control::NotOpen,
            Self::Reported(command, reason) => {
                command == code::OPEN && [Reason::GENERAL, Reason::NOT_OPEN].contains(&reason.without_detail())
            }
        }
    }
}

/// A command by what it is for.
pub struct Command(pub u8);

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &shelf in Shelf::ALL {
            let (delete, list) = shelf.codes();
            let verbs = [(shelf.code(), "store"), (delete, "delete"), (list, "list")];
            if let Some((_, verb)) = verbs.iter().find(|(command, _)| *command == self.0) {
                return write!(f, "the command to {verb} {shelf}s");
            }
        }
        let purpose = match self.0 {
            code::OLD_SAVE_BITS => "store images",
            code::OLD_DELETE_IMAGES => "delete images",
            code::OLD_IMAGES => "list images",
            code::OPEN | code::OLD_OPEN => "open a configuration",
            code::SELECT | code::OLD_SELECT => "select a configuration",
            code::DELETE_CONFIGURATION => "delete a configuration",
            code::CONFIGURATIONS | code::OLD_READ => "list configurations",
            code::ROOM => "tell their room",
            code::BATTERY => "tell their battery",
            code::VERSION => "tell their version",
            code::SETTINGS => "tell their settings",
            code::SHIFT | code::LUMINANCE | code::GESTURE | code::AUTO_BRIGHTNESS => "change a setting",
            code::RENAME => "change their name",
            code::CLEAR | code::STOP_PLAYING => "clear the screen",
            code::SHOW_IMAGE | code::STREAM => "show an image",
            code::SHOW_LAYOUT => "show a layout",
            code::SHOW_GAUGE => "show a gauge",
            code::SHOW_PAGE => "show a page",
            code::TEXT => "show a text",
            code::PLAY => "play an animation",
            other => return write!(f, "command {other:02X}"),
        };
        write!(f, "the command to {purpose}")
    }
}
