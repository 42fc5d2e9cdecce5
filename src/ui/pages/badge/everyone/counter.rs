//! Finding a badge for one guest, and keeping the record of who has which.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use iced::Task;

use crate::devices::badge::desk::{self, Badge, Progress};
use crate::devices::badge::guests::{Guests, Mark};
use crate::devices::{Job, Route};
use crate::link::{Address, Watch};
use crate::ui::page::Event;
use crate::ui::work::{in_background, sentence};

const BETWEEN_LOOKS: Duration = Duration::from_millis(150);

#[derive(Debug, Clone)]
pub enum Message {
    Tick(Mark),
    Forget,
    Recorded(PathBuf, Result<Progress, String>),
    Looked(Address, Option<Result<Vec<Badge>, String>>),
    Restarted(Option<Badge>),
    /// The user has chosen it.
    Write(Badge),
    Cancel,
}

#[derive(Debug, Clone)]
enum Change {
    None,
    Tick(Mark),
    Untick(Mark),
    Forget,
    Serve(Mark, Badge),
    Replug(Option<Badge>),
}

impl Change {
    fn apply(&self, progress: &mut Progress) {
        match self {
            Self::None => {}
            Self::Tick(mark) => _ = progress.done.insert(*mark),
            Self::Untick(mark) => progress.untick(*mark),
            Self::Forget => progress.start_again(),
            Self::Serve(mark, badge) => progress.serve(*mark, badge),
            Self::Replug(badge) => progress.replug(badge.as_ref()),
        }
    }
}

#[derive(Default)]
pub struct Counter {
    list: PathBuf,
    pub progress: Progress,
    /// Made in `progress` already, and still to be stored, each with its list.
    changes: VecDeque<(PathBuf, Change)>,
    is_storing: bool,
    pub failure: Option<String>,
    seeking: Option<(Mark, Job)>,
    looking: Option<Watch>,
    /// Since the seeking began.
    pub in_reach: Vec<Badge>,
    /// A badge that failed stays expected, as it may be tried again.
    writing: Option<(PathBuf, Mark, Badge)>,
    /// Just written, and then whether it is being waited for.
    restarting: Option<(Badge, bool)>,
    pub to: Address,
}

impl Counter {
    pub fn has_badge(&self, mark: Mark) -> bool {
        self.progress.done.contains(&mark)
    }

    pub fn done(&self, guests: &Guests) -> usize {
        guests.people.iter().filter(|guest| self.has_badge(guest.mark)).count()
    }

    pub fn sought(&self) -> Option<Mark> {
        self.seeking.as_ref().map(|(mark, _)| *mark)
    }

    pub fn seek(&mut self, mark: Mark, job: Job) {
        self.stop_seeking();
        self.seeking = Some((mark, job));
    }

    pub fn stop_seeking(&mut self) {
        (self.seeking, self.in_reach) = (None, Vec::new());
        self.looking.iter().for_each(Watch::cancel);
    }

    pub fn withdraw(&mut self) {
        self.stop_seeking();
        self.writing = None;
    }

    /// Whether someone was ticked off.
    pub fn note_delivered(&mut self) -> bool {
        let Some((list, mark, badge)) = self.writing.take().filter(|(.., badge)| badge.address != Address::Virtual)
        else {
            return false;
        };
        self.restarting = (!matches!(badge.address, Address::Ble(_))).then(|| (badge.clone(), false));
        self.change_of(list, Change::Serve(mark, badge));
        true
    }

    fn change(&mut self, change: Change) {
        self.change_of(self.list.clone(), change);
    }

    fn change_of(&mut self, list: PathBuf, change: Change) {
        if list == self.list {
            change.apply(&mut self.progress);
        }
        self.changes.push_back((list, change));
    }

    pub fn update(&mut self, message: Message) -> Option<Event> {
        match message {
            Message::Tick(mark) => {
                self.change(if self.has_badge(mark) { Change::Untick(mark) } else { Change::Tick(mark) })
            }
            Message::Forget => self.change(Change::Forget),
            Message::Recorded(list, result) => {
                (self.is_storing, self.failure) = (false, result.as_ref().err().cloned());
                self.progress = result.ok().filter(|_| list == self.list && self.changes.is_empty())?;
            }
            Message::Restarted(now) => {
                self.restarting = None;
                self.change(Change::Replug(now));
            }
            Message::Looked(to, found) => {
                let is_wanted = !self.looking.take()?.is_cancelled() && to == self.to;
                return self.take(found.filter(|_| is_wanted)?);
            }
            Message::Write(badge) => {
                let (mark, job) = self.seeking.take()?;
                self.stop_seeking();
                self.writing = Some((self.list.clone(), mark, badge.clone()));
                return Some(Event::Send(Box::new(job), Some(badge.address)));
            }
            Message::Cancel => self.stop_seeking(),
        }
        None
    }

    fn take(&mut self, found: Result<Vec<Badge>, String>) -> Option<Event> {
        let in_reach = match found {
            Ok(in_reach) => in_reach,
            Err(cause) => return self.seeking.take().map(|_| Event::Failed(cause)),
        };
        if self.watches_cable() && in_reach.iter().all(|badge| self.progress.owner(badge).is_none()) {
            self.change(Change::Replug(None));
        }
        let free = self.progress.free(self.sought()?, &in_reach);
        self.in_reach = in_reach;
        if let [only] = &free[..] { self.update(Message::Write(only.clone())) } else { None }
    }

    fn watches_cable(&self) -> bool {
        self.progress.awaits_unplugging() && matches!(self.to, Address::Usb | Address::Serial(_))
    }

    /// `guests` are those in sight.
    pub fn settle(&mut self, guests: Option<&Guests>, Route { address, data, .. }: &Route) -> Task<Message> {
        self.to = address.clone();
        match guests {
            Some(guests) if guests.source != self.list => {
                (self.list, self.progress) = (guests.source.clone(), Progress::default());
                self.change(Change::None);
            }
            Some(_) => {}
            None => self.stop_seeking(),
        }
        let mut tasks = Vec::new();
        if !self.is_storing
            && let Some((list, change)) = self.changes.pop_front()
        {
            self.is_storing = true;
            let data = data.clone();
            tasks.push(in_background(move || {
                let stored = Progress::change(&data, &list, |progress| change.apply(progress));
                Message::Recorded(list, stored.map_err(sentence))
            }));
        }
        if let Some((badge, is_awaited @ false)) = &mut self.restarting {
            *is_awaited = true;
            let badge = badge.clone();
            tasks.push(Task::future(async move { Message::Restarted(desk::after_restart(&badge).await) }));
        }
        let is_free = self.looking.is_none() && self.restarting.is_none() && !self.is_storing;
        if is_free && (self.seeking.is_some() || (guests.is_some() && self.watches_cable())) {
            tasks.push(self.look());
        }
        Task::batch(tasks)
    }

    fn look(&mut self) -> Task<Message> {
        let (to, watch) = (self.to.clone(), self.looking.insert(Watch::default()).clone());
        let (known, sought, is_again) = (self.progress.clone(), self.sought(), !self.in_reach.is_empty());
        Task::future(async move {
            tokio::time::sleep(if is_again { BETWEEN_LOOKS } else { Duration::ZERO }).await;
            let is_wanted =
                |badge: &Badge| sought.is_some_and(|mark| known.owner(badge).is_none_or(|owner| owner == mark));
            let found = desk::look(&to, is_wanted, &watch).await;
            Message::Looked(to, (!watch.is_cancelled()).then(|| found.map_err(sentence)))
        })
    }
}
