//! The three ways in which a notification crosses the session bus, often more than once.

use std::collections::{HashMap, VecDeque};
use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use crc::{CRC_64_XZ, Crc};
use futures::StreamExt;
use futures::channel::mpsc;
use zbus::message::Type;
use zbus::zvariant::{OwnedValue, Structure};
use zbus::{Connection, MatchRule, Message, MessageStream};

use super::{App, Heard, Listening, Ticket, installed};

const DESKTOP: &str = "org.freedesktop.Notifications";
const GTK: &str = "org.gtk.Notifications";
/// What a sandboxed app's notification is handed to. It may hand it on in either of the other ways.
const PORTAL: &str = "org.freedesktop.impl.portal.Notification";
/// KDE's portal gives this as the name of every app.
const GO_BETWEEN: &str = "KDE Portal Integration";
/// How long after a notification its copy may come, and how long if the first has been answered.
const ECHO: Duration = Duration::from_secs(5);
const LATE_ECHO: Duration = Duration::from_millis(300);
const REMEMBERED: usize = 256;

type Hints = HashMap<String, OwnedValue>;
type Notify = (String, u32, String, String, String, Vec<String>, Hints, i32);

/// A notification on its way.
struct Passing {
    ticket: Ticket,
    at: Instant,
    way: Way,
}

enum Way {
    /// `likeness` is a keyed hash of all that it says.
    Desktop {
        call: Ticket,
        sender: String,
        likeness: u64,
        is_answered: bool,
    },
    Portal {
        entry: String,
        is_handed_on: bool,
    },
}

#[derive(Default)]
struct Ear {
    passing: VecDeque<Passing>,
    key: RandomState,
}

/// The bus is read as it speaks, however slowly the result is taken.
pub async fn listen() -> zbus::Result<Listening> {
    let of = |kind| MatchRule::builder().msg_type(kind);
    let mut rules = vec![of(Type::MethodReturn).sender(DESKTOP)?.build()];
    for interface in [DESKTOP, GTK, PORTAL] {
        rules.extend([
            of(Type::MethodCall).interface(interface)?.build(),
            of(Type::Signal).interface(interface)?.build(),
        ]);
    }
    let connection = Connection::session().await?;
    let mut messages = MessageStream::from(&connection);
    zbus::fdo::MonitoringProxy::new(&connection).await?.become_monitor(&rules, 0).await?;
    let (sender, heard) = mpsc::unbounded();
    tokio::spawn(async move {
        let mut ear = Ear::default();
        while let Some(Ok(message)) = messages.next().await {
            if ear.hear(&message).is_some_and(|heard| sender.unbounded_send(heard).is_err()) {
                return;
            }
        }
    });
    Ok(Listening { session: connection.server_guid().to_string(), heard })
}

fn checksum(first: &str, second: impl ToString) -> u64 {
    static HASH: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);
    HASH.checksum([first, &second.to_string()].join("\0").as_bytes())
}

fn app(name: &str, entry: &str) -> Option<App> {
    let listed = installed::name_of(entry).unwrap_or_default();
    App::called([if name == GO_BETWEEN && !entry.is_empty() { "" } else { name }, &listed, entry])
}

impl Ear {
    fn hear(&mut self, message: &Message) -> Option<Heard> {
        let (header, body) = (message.header(), message.body());
        if message.message_type() == Type::MethodReturn {
            let call = Ticket::Call(checksum(header.destination()?, header.reply_serial()?));
            return Some(Heard::Also(self.answer(call)?, Ticket::Number(body.deserialize().ok()?)));
        }
        let arguments: Structure = body.deserialize().ok()?;
        let text = |index: usize| String::try_from(arguments.fields().get(index)?).ok();
        let named = || Some(Ticket::Named(checksum(&text(0)?, text(1)?)));
        match (header.interface()?.as_str(), header.member()?.as_str()) {
            (DESKTOP, "Notify") => {
                let sender = header.sender()?.to_string();
                self.notify(
                    Ticket::Call(checksum(&sender, header.primary().serial_num())),
                    sender,
                    body.deserialize().ok()?,
                )
            }
            (DESKTOP, "CloseNotification" | "NotificationClosed") => {
                Some(Heard::Closed(Ticket::Number(arguments.fields().first()?.try_into().ok()?)))
            }
            (interface @ (GTK | PORTAL), "AddNotification") => {
                if interface == PORTAL {
                    self.note(named()?, Way::Portal { entry: text(0)?, is_handed_on: false });
                }
                Some(Heard::Shown(named()?, app("", &text(0)?)?))
            }
            (GTK | PORTAL, "RemoveNotification" | "ActionInvoked") => named().map(Heard::Closed),
            _ => None,
        }
    }

    fn notify(&mut self, call: Ticket, sender: String, notify: Notify) -> Option<Heard> {
        let (name, replaces, _, title, text, _, hints, _) = notify;
        let entry = hints.get("desktop-entry").and_then(|it| it.downcast_ref::<&str>().ok()).unwrap_or_default();
        let likeness = self.key.hash_one((&name, replaces, title, text));
        let original = self.passing.iter_mut().rev().filter(|it| it.at.elapsed() < ECHO).find_map(|it| {
            let is_copied = match &mut it.way {
                Way::Desktop { sender: first, likeness: said, is_answered, .. } => {
                    *first != sender && *said == likeness && (!*is_answered || it.at.elapsed() < LATE_ECHO)
                }
                Way::Portal { entry: own, is_handed_on } => {
                    (own == entry || (entry.is_empty() && ["", GO_BETWEEN].contains(&&*name)))
                        && !std::mem::replace(is_handed_on, true)
                }
            };
            is_copied.then_some((it.ticket, matches!(it.way, Way::Desktop { .. })))
        });
        let original = match original {
            // The first call gets the same answer.
            Some((_, true)) => return None,
            original => original.map(|(ticket, _)| ticket),
        };
        let ticket = original.unwrap_or(if replaces == 0 { call } else { Ticket::Number(replaces) });
        self.note(ticket, Way::Desktop { call, sender, likeness, is_answered: false });
        original.is_none().then_some(Heard::Shown(ticket, app(&name, entry)?))
    }

    fn note(&mut self, ticket: Ticket, way: Way) {
        self.passing.push_back(Passing { ticket, at: Instant::now(), way });
        self.passing.drain(..self.passing.len().saturating_sub(REMEMBERED));
    }

    /// The ticket of the notification that a call was about.
    fn answer(&mut self, answered: Ticket) -> Option<Ticket> {
        self.passing.iter_mut().find_map(|it| match &mut it.way {
            Way::Desktop { call, is_answered, .. } if *call == answered => {
                *is_answered = true;
                Some(it.ticket)
            }
            _ => None,
        })
    }
}
