//! Why something could not be done with a device.

use super::{Fault, Kind, Problem};
use crate::art::text;
use crate::disk;
use crate::link::{self, Address};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the {} cannot show {}", .0.model().product, .1)]
    CannotShow(Kind, &'static str),
    #[error("the {} cannot be reached at {address}: use {ways}", kind.model().product)]
    WrongAddress { kind: Kind, address: Address, ways: String },
    #[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
    Problems(Vec<Problem>),
    #[error("the {} has no room for “{item}”: remove something from it first", kind.model().product)]
    NoRoom { kind: Kind, item: String },
    #[error("this device cannot show pictures")]
    NoPictures,
    #[error("the emulator refused what would be sent: {0}")]
    Emulator(std::io::Error),
    /// The device wants a PIN, or another than it was given. The words are its own.
    #[error("{0}")]
    Locked(&'static str),
    #[error("{cause}\n{consequence}")]
    Interrupted { cause: Box<Self>, consequence: String },
    #[error(transparent)]
    Text(#[from] text::Error),
    #[error(transparent)]
    Link(#[from] link::Error),
    #[error(transparent)]
    Disk(#[from] disk::Error),
    #[error(transparent)]
    Fault(Fault),
}

impl Error {
    /// Adds what a failure part of the way has left on the device.
    pub(super) fn leaving(self, consequence: impl Into<String>) -> Self {
        Self::Interrupted { cause: Box::new(self), consequence: consequence.into() }
    }

    /// The link's part in this, if it had one. The connection is then of no more use.
    pub fn link(&self) -> Option<&link::Error> {
        match self {
            Self::Link(error) => Some(error),
            Self::Interrupted { cause, .. } => cause.link(),
            _ => None,
        }
    }

    /// Whether trying again with a PIN may help.
    pub fn wants_pin(&self) -> bool {
        matches!(self, Self::Locked(_))
    }

    pub fn is_cancelled(&self) -> bool {
        self.link() == Some(&link::Error::Cancelled)
    }
}
