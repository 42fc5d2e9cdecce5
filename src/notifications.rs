//! Hearing which apps on this computer notify. Titles and texts are never passed on, kept or logged.

use futures::stream::BoxStream;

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

/// The name of each app as it notifies.
#[cfg(not(target_os = "linux"))]
pub async fn listen() -> Result<BoxStream<'static, String>, Error> {
    Err(Error::Unavailable)
}

/// The name of each app as it notifies.
#[cfg(target_os = "linux")]
pub async fn listen() -> Result<BoxStream<'static, String>, Error> {
    bus::listen().await.map_err(|error| Error::NoBus(error.to_string()))
}

#[cfg(target_os = "linux")]
mod bus {
    use std::time::{Duration, Instant};

    use futures::StreamExt;
    use futures::stream::BoxStream;
    use zbus::zvariant::{Structure, Value};
    use zbus::{Connection, MatchRule, Message, MessageStream, message};

    /// Both have the app as their first argument.
    const CALLS: [(&str, &str); 2] =
        [("org.freedesktop.Notifications", "Notify"), ("org.gtk.Notifications", "AddNotification")];
    /// Some desktops hand a notification on over the bus, so that it is heard twice.
    const ECHO: Duration = Duration::from_millis(300);

    pub async fn listen() -> zbus::Result<BoxStream<'static, String>> {
        let rule = |(interface, member)| {
            Ok(MatchRule::builder().msg_type(message::Type::MethodCall).interface(interface)?.member(member)?.build())
        };
        let rules = CALLS.into_iter().map(rule).collect::<zbus::Result<Vec<_>>>()?;
        let connection = Connection::session().await?;
        let messages = MessageStream::from(&connection);
        zbus::fdo::MonitoringProxy::new(&connection).await?.become_monitor(&rules, 0).await?;

        let mut last: Option<(String, Instant)> = None;
        let apps = messages.take_while(|message| std::future::ready(message.is_ok())).filter_map(move |message| {
            let is_echo = |app: &String| last.as_ref().is_some_and(|(heard, at)| heard == app && at.elapsed() < ECHO);
            let app = message.ok().and_then(|message| app_of(&message)).filter(|app| !is_echo(app));
            last = app.clone().map(|app| (app, Instant::now())).or(last.take());
            std::future::ready(app)
        });
        Ok(apps.boxed())
    }

    /// An app that gives no name may still name its desktop entry among the hints.
    fn app_of(message: &Message) -> Option<String> {
        message.header().member().filter(|member| CALLS.iter().any(|(_, call)| member.as_str() == *call))?;
        let body = message.body();
        let arguments: Structure = body.deserialize().ok()?;
        let hints = arguments
            .fields()
            .iter()
            .find_map(|argument| if let Value::Dict(hints) = argument { Some(hints) } else { None });
        let entry = hints.and_then(|hints| hints.get::<_, String>(&"desktop-entry").ok().flatten());
        let name = arguments.fields().first().and_then(|name| String::try_from(name).ok());
        name.into_iter().chain(entry).map(|name| name.trim().to_owned()).find(|name| !name.is_empty())
    }
}
