//! The switch that shows this computer's notifications on the L8.

use iced::Task;
use iced::widget::{Column, column};

use crate::devices::l8::relay::{self, News};
use crate::devices::{Line, Playback, Route};
use crate::disk::DataFolder;
use crate::link::{Address, Watch};
use crate::notifications;
use crate::ui::host::Host;
use crate::ui::theme::NEAR;
use crate::ui::widgets::{dim, shortened, switch, warning};
use crate::ui::work::{reporting, sentence};

#[derive(Debug, Clone)]
pub enum Message {
    Switch(bool),
    News(News),
    Ended(Result<(), String>),
}

#[derive(Default)]
pub struct Forwarding {
    wanted: bool,
    running: Option<(Address, Watch)>,
    /// The last thing that happened, good or bad.
    report: Option<Result<String, String>>,
    /// The apps that have notified, the latest first.
    pub seen: Vec<String>,
}

impl Forwarding {
    pub fn is_on(&self) -> bool {
        self.wanted
    }

    /// Takes in the apps that were seen before, here or by the command line.
    pub fn recall(&mut self, data: &DataFolder) {
        self.seen = relay::seen_apps(data);
    }

    pub fn stop(&mut self) {
        self.wanted = false;
        self.running.iter().for_each(|(_, watch)| watch.cancel());
    }

    /// Gives the screen of a virtual L8 that has been notified.
    pub fn update(&mut self, message: Message) -> Option<Playback> {
        match message {
            Message::Switch(on) => (self.wanted, self.report) = (on, None),
            Message::News(News::Connected) => {
                self.report = Some(Ok("Listening. Only the app's name is sent, never a title or text.".to_owned()))
            }
            Message::News(News::Away(cause)) => {
                self.report = Some(Err(format!("{} Waiting for the L8.", sentence(cause))))
            }
            Message::News(News::Seen(app)) => {
                self.seen.retain(|other| *other != app);
                self.seen.insert(0, app);
            }
            Message::News(News::Passed { app, matched, screen }) => {
                let app = shortened(&app, 40);
                self.report = Some(Ok(if matched {
                    format!("Passed on “{app}”.")
                } else {
                    format!("“{app}” notified, but no app on the L8 matches it.")
                }));
                return screen.filter(|_| matched);
            }
            Message::Ended(Ok(())) => self.running = None,
            Message::Ended(Err(cause)) => (self.wanted, self.running, self.report) = (false, None, Some(Err(cause))),
        }
        None
    }

    pub fn settle(&mut self, host: &dyn Host, line: &Line, route: &Route) -> Task<Message> {
        match &self.running {
            Some((address, watch)) if !self.wanted || *address != route.address => watch.cancel(),
            None if self.wanted => return self.start(host, line.clone(), route.clone()),
            _ => {}
        }
        Task::none()
    }

    fn start(&mut self, host: &dyn Host, line: Line, route: Route) -> Task<Message> {
        let (watch, listening) = (Watch::default(), host.notifications());
        self.running = Some((route.address.clone(), watch.clone()));
        reporting(|reporter| async move {
            let forwarding = async {
                let apps = listening.await.map_err(sentence)?;
                relay::run(&line, &route, apps, &watch, |news| reporter.tell(Message::News(news)))
                    .await
                    .map_err(sentence)?;
                watch.is_cancelled().then_some(()).ok_or_else(|| sentence(notifications::Error::Ended))
            };
            Message::Ended(forwarding.await)
        })
    }

    pub fn view(&self) -> Column<'_, Message> {
        let report = match &self.report {
            _ if !notifications::AVAILABLE => {
                Some(dim(sentence(format!("{}: {}", notifications::Error::Unavailable, relay::INSTEAD))).into())
            }
            Some(Ok(words)) => self.wanted.then(|| dim(words).into()),
            Some(Err(cause)) => Some(warning(cause)),
            None => None,
        };
        column![
            switch(
                "Show this computer's notifications too",
                self.wanted,
                notifications::AVAILABLE.then_some(Message::Switch(!self.wanted))
            ),
            report
        ]
        .spacing(NEAR)
    }
}
