//! The switch for the watcher that shows this computer's notifications on the L8, and what that has heard.

use std::time::{Duration, SystemTime};

use chrono::{DateTime, Local};
use iced::widget::{Column, column, container, row};
use iced::{Center, Element, Fill, Task};

use super::notifications;
use crate::devices::Route;
use crate::devices::l8::Setup;
use crate::devices::l8::relay::quiet::{Hours, Time};
use crate::devices::l8::relay::service::{self, Reach, Recent, Record};
use crate::devices::l8::relay::{self, Verdict};
use crate::disk::DataFolder;
use crate::link::Address;
use crate::notifications::login::Login;
use crate::notifications::{AVAILABLE, Error};
use crate::ui::host::Host;
use crate::ui::icons::Icon;
use crate::ui::theme::{self, CONTROL, Emphasis, NEAR};
use crate::ui::widgets::{action, checked, clipped, dim, group, name, remark, section, switch, warning};
use crate::ui::work::{capitalised, in_background, sentence};

/// How often the watcher is looked at while it is in sight.
const GLANCE: Duration = Duration::from_millis(500);
const LISTED: usize = 8;

#[derive(Debug, Clone)]
pub enum Message {
    Wish(Wish),
    /// With why the wish before it failed.
    Seen(Box<Seen>, Option<String>),
}

impl From<Message> for super::Message {
    fn from(message: Message) -> Self {
        Self::Forwarding(message)
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Wish {
    Switch(bool),
    Quiet(Option<Hours>),
}

#[derive(Debug, Clone, Default)]
pub struct Seen {
    at_login: bool,
    is_running: bool,
    quiet: Option<Hours>,
    last_quiet: Option<Hours>,
    is_quiet: bool,
    record: Record,
}

impl Seen {
    fn now(login: &Login, data: &DataFolder) -> Self {
        Self {
            at_login: login.is_on(),
            is_running: service::is_running(data),
            quiet: Hours::load(data),
            last_quiet: Hours::last(data),
            is_quiet: Hours::are_now(data),
            record: Record::load(data),
        }
    }

    fn is_on(&self) -> bool {
        self.at_login || self.is_running
    }
}

#[derive(Default)]
pub struct Forwarding {
    seen: Seen,
    /// The first is being carried out, once nothing else is.
    wishes: Vec<Wish>,
    is_granting: bool,
    is_busy: bool,
    was_in_sight: bool,
    /// Where the window sends to.
    chosen: Address,
    failure: Option<String>,
}

impl Forwarding {
    pub fn update(&mut self, message: Message) {
        match message {
            Message::Wish(wish) => {
                self.wishes.push(wish);
                self.failure = None;
            }
            Message::Seen(seen, failure) => {
                self.wishes.drain(..usize::from(std::mem::take(&mut self.is_granting)));
                (self.seen, self.is_busy) = (*seen, false);
                self.failure = failure.or(self.failure.take());
            }
        }
    }

    pub fn settle(&mut self, host: &dyn Host, route: &Route, in_sight: bool) -> Task<Message> {
        self.chosen = route.address.clone();
        if self.is_busy {
            return Task::none();
        }
        let (wish, is_new) = (self.wishes.first().copied(), !std::mem::replace(&mut self.was_in_sight, in_sight));
        if !AVAILABLE || (wish.is_none() && !(in_sight && (is_new || self.seen.is_on()))) {
            return Task::none();
        }
        (self.is_busy, self.is_granting) = (true, wish.is_some());
        let (login, Route { address, data, .. }) = (host.login(), route.clone());
        in_background(move || {
            let failure = match wish {
                Some(Wish::Switch(on)) => service::switch(on.then_some(&address), &login, &data).err().map(sentence),
                Some(Wish::Quiet(hours)) => Hours::store(hours, &data).err().map(sentence),
                None => {
                    std::thread::sleep(if is_new { Duration::ZERO } else { GLANCE });
                    None
                }
            };
            Message::Seen(Box::new(Seen::now(&login, &data)), failure)
        })
    }

    pub fn view<'a>(&'a self, setup: &Setup) -> Element<'a, super::Message> {
        let wished =
            self.wishes.iter().rev().find_map(|wish| if let Wish::Switch(on) = wish { Some(*on) } else { None });
        let on = wished.unwrap_or(self.seen.is_on());
        let toggle = switch("Show this computer's notifications", on, AVAILABLE.then(|| ask(Wish::Switch(!on))));
        let recent = &self.seen.record.recent;
        // Each app's latest has a place before any app's second.
        let mut listed = Vec::from_iter(0..recent.len());
        listed.sort_by_key(|&index| recent[..index].iter().any(|later| later.app == recent[index].app));
        listed.truncate(LISTED);
        listed.sort_unstable();
        let parts = column![
            if wished.is_some() { dim("One moment…").into() } else { self.standing() },
            self.failure.as_deref().map(warning),
            AVAILABLE.then(|| self.quiet_hours()),
            (!recent.is_empty()).then(|| section("Recent", row![])),
            Column::with_children(listed.into_iter().map(|index| line(&recent[index], setup))),
        ];
        group("From this computer", toggle, parts)
    }

    fn standing(&self) -> Element<'_, super::Message> {
        let Seen { at_login, is_running, record: Record { address, reach, .. }, .. } = &self.seen;
        let lasts = if *at_login { "Running, and starts at every login." } else { "Running until it is ended." };
        let words = match (is_running, reach) {
            _ if !AVAILABLE => return dim(sentence(format!("{}: {}", Error::Unavailable, relay::INSTEAD))).into(),
            _ if !self.seen.is_on() => {
                return dim(
                    "It goes on with the window closed, and after every login. Only an app's name is passed on. An icon takes the place of what the L8 shows, and leaves it dark.",
                )
                .into();
            }
            (false, Reach::Failed(cause)) => warning(format!("It is not running. {}", sentence(cause))),
            (false, _) => warning("It starts at every login, and is not running now."),
            (true, Reach::Reached) => {
                remark(Icon::CircleCheck, theme::tones().good, format!("{lasts} It reaches the L8 at {address}."))
            }
            (true, Reach::Away(cause)) => warning(format!("{lasts} It is waiting for the L8. {}", sentence(cause))),
            (true, Reach::InUse) => {
                remark(Icon::Loader, theme::tones().dim, format!("{lasts} It waits while the L8 is being sent to."))
            }
            (true, _) => remark(Icon::Loader, theme::tones().dim, format!("{lasts} It is looking for the L8.")),
        };
        let label = if *is_running { "Use the chosen L8" } else { "Start it" };
        let again = (!is_running || *address != self.chosen)
            .then(|| action(None, label, Emphasis::Normal, Some(ask(Wish::Switch(true)))));
        row![container(words).width(Fill), again].spacing(NEAR).align_y(Center).into()
    }

    fn quiet_hours(&self) -> Element<'_, super::Message> {
        let wished =
            self.wishes.iter().rev().find_map(|wish| if let Wish::Quiet(hours) = wish { Some(*hours) } else { None });
        let hours = wished.unwrap_or(self.seen.quiet);
        let time = |id, time: Time, with: Box<dyn Fn(Time) -> Hours>| {
            let check =
                move |typed: &str| typed.parse().map(|time| ask(Wish::Quiet(Some(with(time))))).map_err(sentence);
            checked(id, time.to_string(), check).width(60)
        };
        let times = hours.map(|hours| {
            let from = time("Quiet from", hours.from, Box::new(move |from| Hours { from, ..hours }));
            let until = time("Quiet until", hours.until, Box::new(move |until| Hours { until, ..hours }));
            row![dim("from"), from, dim("until"), until].spacing(NEAR).align_y(Center)
        });
        let toggle = switch(
            "Quiet hours",
            hours.is_some(),
            Some(ask(Wish::Quiet(hours.xor(Some(self.seen.last_quiet.unwrap_or(Hours::NIGHT)))))),
        );
        row![toggle, times, self.seen.is_quiet.then(|| dim("It is quiet now."))]
            .spacing(NEAR)
            .height(CONTROL)
            .align_y(Center)
            .into()
    }
}

fn ask(wish: Wish) -> super::Message {
    Message::Wish(wish).into()
}

fn clock(at: SystemTime) -> String {
    let at = DateTime::<Local>::from(at);
    at.format(if at.date_naive() == Local::now().date_naive() { "%H:%M" } else { "%-d %b %H:%M" }).to_string()
}

fn line<'a>(Recent { app, at, verdict }: &Recent, setup: &Setup) -> Element<'a, super::Message> {
    let rule = setup.apps.iter().find(|rule| app.answers_to(&rule.name));
    let outcome: Element<_> = match (verdict, rule) {
        (Some(verdict), _) if verdict.is_matched() => clipped(dim(capitalised(&verdict.to_string()))).into(),
        (Some(Verdict::Quiet), Some(rule)) => clipped(dim(format!("“{}”, in the quiet hours", rule.name))).into(),
        (None, Some(rule)) => clipped(dim(format!("“{}”, not passed on", rule.name))).into(),
        (_, Some(rule)) => clipped(dim(format!("“{}” matches, and was not on the L8 yet", rule.name))).into(),
        (_, None) => {
            let add = notifications::Message::AddFor(app.clone()).into();
            let button = action(Some(Icon::Plus), "Make a rule", Emphasis::Normal, Some(add)).height(CONTROL - 4.0);
            container(container(button).id(format!("Rule for {}", app.name()))).width(Fill).into()
        }
    };
    let parts = row![dim(at.map(clock).unwrap_or_default()).width(80), name(app.name()).width(140), outcome];
    parts.spacing(NEAR).height(CONTROL).align_y(Center).into()
}
