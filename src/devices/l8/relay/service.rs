//! The one watcher of this user's, as other processes see, start and stop it.

use std::fs::{self, File, TryLockError};
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use super::Verdict;
use super::board::Board;
use crate::disk::{self, DataFolder};
use crate::link::Address;
use crate::notifications::App;
use crate::notifications::login::Login;

const LOCK: &str = "l8/watcher.lock";
/// While it is there, the watcher is to stop.
const RECALL: &str = "l8/watcher.stop";
const RECORD: &str = "l8/watcher.ron";
/// The names that 0.1 kept in place of the recent notifications.
const SEEN: &str = "l8/seen-apps.ron";
const MOST_RECENT: usize = 24;
const GLANCE: Duration = Duration::from_millis(20);
const PATIENCE: Duration = Duration::from_secs(15);

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("this computer's notifications are being passed on already: `lightloom l8 watch --stop` ends that")]
    Running,
    #[error("the watcher does not stop: end the process `lightloom l8 watch`")]
    Stuck,
    #[error("the watcher could not be started: {0}")]
    Unstarted(String),
    #[error(transparent)]
    Disk(#[from] disk::Error),
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reach {
    #[default]
    Unknown,
    Reached,
    /// By the window or a command.
    InUse,
    Away(String),
    /// The watcher has ended, for this reason.
    Failed(String),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recent {
    pub app: App,
    pub at: Option<SystemTime>,
    /// Nothing unless the L8 has been told.
    pub verdict: Option<Verdict>,
}

/// What the watcher tells the window, and its own next run.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    pub address: Address,
    pub reach: Reach,
    /// The latest first.
    pub recent: Vec<Recent>,
    pub(super) board: Board,
}

impl Record {
    /// One that cannot be read is no loss, and counts as none.
    pub fn load(data: &DataFolder) -> Self {
        let mut record: Self = data.load(RECORD).unwrap_or_default();
        if record.recent.is_empty() {
            let names: Vec<String> = data.load(SEEN).unwrap_or_default();
            let apps = names.iter().filter_map(|name| App::called([name.as_str()]));
            record.recent = apps.map(|app| Recent { app, at: None, verdict: None }).collect();
        }
        record
    }

    pub(super) fn store(&self, data: &DataFolder) -> Result<(), disk::Error> {
        data.store(RECORD, self)
    }

    /// A busy app pushes out its own, so that a rare one can still be given a rule.
    pub(super) fn note(&mut self, app: App) {
        self.recent.insert(0, Recent { app, at: Some(SystemTime::now()), verdict: None });
        if self.recent.len() > MOST_RECENT {
            let is_repeat = |index: &usize| self.recent[..*index].iter().any(|it| it.app == self.recent[*index].app);
            self.recent.remove((0..self.recent.len()).rfind(is_repeat).unwrap_or(MOST_RECENT));
        }
    }

    pub(super) fn judge(&mut self, app: &App, verdict: &Verdict) {
        let latest = self.recent.iter_mut().find(|it| it.app == *app && it.verdict.is_none());
        latest.into_iter().for_each(|it| it.verdict = Some(verdict.clone()));
    }
}

/// The right to be the watcher.
pub struct Lease {
    data: DataFolder,
    _lock: File,
}

impl Lease {
    pub fn take(data: &DataFolder) -> Result<Self, Error> {
        let lock = data.lock_file(LOCK)?;
        // Whoever looks whether one runs holds the lock for a moment.
        if !comes_about(10 * GLANCE, || !matches!(lock.try_lock(), Err(TryLockError::WouldBlock))) {
            return Err(Error::Running);
        }
        _ = fs::remove_file(data.path(RECALL));
        Ok(Self { data: data.clone(), _lock: lock })
    }

    pub fn is_recalled(&self) -> bool {
        self.data.path(RECALL).exists()
    }

    /// In the background it has nowhere else to say why.
    pub fn fail(&self, cause: &impl ToString) {
        _ = Record { reach: Reach::Failed(cause.to_string()), ..Record::load(&self.data) }.store(&self.data);
    }
}

fn comes_about(patience: Duration, mut holds: impl FnMut() -> bool) -> bool {
    let deadline = Instant::now() + patience;
    while !holds() {
        if Instant::now() > deadline {
            return false;
        }
        std::thread::sleep(GLANCE);
    }
    true
}

pub fn is_running(data: &DataFolder) -> bool {
    File::open(data.path(LOCK)).is_ok_and(|lock| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

/// Blocks until it has cleared the L8 and ended.
pub fn stop(data: &DataFolder) -> Result<(), Error> {
    if is_running(data) {
        disk::write(&data.path(RECALL), &[])?;
    }
    if !comes_about(PATIENCE, || !is_running(data)) {
        return Err(Error::Stuck);
    }
    _ = fs::remove_file(data.path(RECALL));
    Ok(())
}

/// Has a watcher run from now on, in place of any other, or none. Blocks until that is so.
pub fn switch(to: Option<&Address>, login: &Login, data: &DataFolder) -> Result<(), Error> {
    let Some(to) = to else { return login.switch_off().map_err(Error::from).and(stop(data)) };
    stop(data)?;
    let to = match to {
        Address::Serial(path) => {
            std::path::absolute(path).map_or(to.clone(), |it| Address::Serial(it.display().to_string()))
        }
        _ => to.clone(),
    };
    let arguments = ["l8", "watch", "--to", &to.to_string()].map(str::to_owned);
    Record { address: to, reach: Reach::Failed("it has ended at once".to_owned()), ..Record::load(data) }
        .store(data)?;
    let mut child = login.start(&arguments).map_err(|error| Error::Unstarted(error.to_string()))?;
    let failure = || if let Reach::Failed(cause) = Record::load(data).reach { Some(cause) } else { None };
    comes_about(PATIENCE, || failure().is_none() || !matches!(child.try_wait(), Ok(None)));
    std::thread::spawn(move || child.wait());
    failure().map_or(Ok(()), |cause| Err(Error::Unstarted(cause)))?;
    Ok(login.switch_on(&arguments)?)
}
