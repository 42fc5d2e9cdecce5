//! Hearing which apps on this computer notify. Titles and texts are never passed on, kept or logged.

#[cfg(target_os = "linux")]
mod bus;
pub mod installed;
pub mod login;

use futures::channel::mpsc::UnboundedReceiver;
use serde::{Deserialize, Serialize};

pub const AVAILABLE: bool = cfg!(target_os = "linux");

#[derive(Debug, Clone, thiserror::Error)]
pub enum Error {
    #[error("this computer's notifications can be heard only on Linux")]
    Unavailable,
    #[error(
        "this computer's notifications cannot be heard ({0}): run this in a desktop session, where DBUS_SESSION_BUS_ADDRESS is set"
    )]
    NoBus(String),
    #[error("the desktop session has ended, and its notifications with it")]
    Ended,
}

/// An app by all its names, the one to show first.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct App(Vec<String>);

impl App {
    /// More of a name is not kept.
    const LONGEST: usize = 255;

    /// Nothing if no name is left but blank ones.
    pub fn called<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let mut kept: Vec<String> = Vec::new();
        for name in names {
            let name = String::from_iter(name.trim().chars().filter(|it| !it.is_control()).take(Self::LONGEST));
            if !name.is_empty() && !kept.contains(&name) {
                kept.push(name);
            }
        }
        (!kept.is_empty()).then_some(Self(kept))
    }

    pub fn name(&self) -> &str {
        self.0.first().map_or("", String::as_str)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// Whether one of its names holds a text, in any case.
    pub fn answers_to(&self, text: &str) -> bool {
        !text.is_empty() && self.names().any(|name| name.to_lowercase().contains(&text.to_lowercase()))
    }
}

/// What a notification is known by on the bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ticket {
    /// The call that made it, until the desktop has given it a number.
    Call(u64),
    Number(u32),
    /// A checksum of the name that its app gave it.
    Named(u64),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Heard {
    /// It is an update if the ticket is known.
    Shown(Ticket, App),
    /// The first ticket's notification has the second too.
    Also(Ticket, Ticket),
    Closed(Ticket),
}

pub struct Listening {
    /// Tickets are good only within it.
    pub session: String,
    /// It ends with the session.
    pub heard: UnboundedReceiver<Heard>,
}

#[cfg(not(target_os = "linux"))]
pub async fn listen() -> Result<Listening, Error> {
    Err(Error::Unavailable)
}

#[cfg(target_os = "linux")]
pub async fn listen() -> Result<Listening, Error> {
    bus::listen().await.map_err(|error| Error::NoBus(error.to_string()))
}
