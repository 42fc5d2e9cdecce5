//! Slow work, off the window's thread.

use std::fmt::Display;
use std::sync::atomic::{AtomicU64, Ordering};

use futures::channel::mpsc;
use iced::Task;

/// Runs `work` on another thread, and gives its result as a message.
pub fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Task<T> {
    Task::future(async { tokio::task::spawn_blocking(work).await.ok() }).and_then(Task::done)
}

/// Runs work that tells of its progress: everything that it passes to its argument is a message, and then its result.
pub fn reporting<T: Send + 'static, F: Future<Output = T> + Send + 'static>(
    work: impl FnOnce(Reporter<T>) -> F,
) -> Task<T> {
    let (sender, receiver) = mpsc::unbounded();
    let work = work(Reporter(sender.clone()));
    let finishing = async move {
        let _ = sender.unbounded_send(work.await);
        sender.close_channel();
    };
    Task::batch([Task::stream(receiver), Task::future(finishing).discard()])
}

pub struct Reporter<T>(mpsc::UnboundedSender<T>);

impl<T> Reporter<T> {
    /// Once the work has ended, nobody listens, and that is fine.
    pub fn tell(&self, message: T) {
        let _ = self.0.unbounded_send(message);
    }
}

/// Work of which only the latest result matters. One runs at a time; what was wanted meanwhile and is wanted no
/// longer is never started.
#[derive(Debug)]
pub struct Latest<K> {
    started: Option<K>,
    running: bool,
}

impl<K> Default for Latest<K> {
    fn default() -> Self {
        Self { started: None, running: false }
    }
}

impl<K: PartialEq> Latest<K> {
    /// Whether to start the work for `key` now.
    pub fn start(&mut self, key: K) -> bool {
        let due = !self.running && self.started.as_ref() != Some(&key);
        if due {
            (self.started, self.running) = (Some(key), true);
        }
        due
    }

    pub fn finish(&mut self) {
        self.running = false;
    }

    /// Makes the next work due, whatever its key.
    pub fn forget(&mut self) {
        self.started = None;
    }

    pub fn is_running(&self) -> bool {
        self.running
    }
}

/// A value that is worked out from a key on another thread, again whenever the key changes.
pub struct Derived<K, V> {
    work: Latest<K>,
    ticket: u64,
    value: Option<V>,
}

/// A worked-out value on its way back. Only the [`Derived`] that asked for it takes it.
#[derive(Debug, Clone)]
pub struct Done<V>(u64, Box<V>);

impl<K, V> Default for Derived<K, V> {
    fn default() -> Self {
        static TICKETS: AtomicU64 = AtomicU64::new(0);
        Self { work: Latest::default(), ticket: TICKETS.fetch_add(1, Ordering::Relaxed), value: None }
    }
}

impl<K: PartialEq, V: Send + 'static> Derived<K, V> {
    /// `prepare` is called only if work is due. It copies what that needs, and gives the work.
    pub fn settle<W: FnOnce() -> V + Send + 'static>(&mut self, key: K, prepare: impl FnOnce() -> W) -> Task<Done<V>> {
        if !self.work.start(key) {
            return Task::none();
        }
        let (ticket, work) = (self.ticket, prepare());
        in_background(move || Done(ticket, Box::new(work())))
    }

    /// On this thread, for work so quick that a second frame to show its result would cost more.
    pub fn settle_now(&mut self, key: K, work: impl FnOnce() -> V) {
        if self.work.start(key) {
            self.finish(Done(self.ticket, Box::new(work())));
        }
    }

    pub fn finish(&mut self, Done(ticket, value): Done<V>) {
        if ticket == self.ticket {
            self.work.finish();
            self.value = Some(*value);
        }
    }

    /// The last value, which may be for an earlier key.
    pub fn shown(&self) -> Option<&V> {
        self.value.as_ref()
    }

    /// Hands the last value over. It is not worked out again until the key changes.
    pub fn take(&mut self) -> Option<V> {
        self.value.take()
    }

    /// The value for the key that was last settled on.
    pub fn current(&self) -> Option<&V> {
        self.shown().filter(|_| !self.work.is_running())
    }
}

/// Words as they stand at the start of a label or a sentence.
pub fn capitalised(words: &str) -> String {
    let mut words = words.to_owned();
    words.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    words
}

/// An error as a sentence for the window. Messages must be cloneable, and errors are not.
pub fn sentence(error: impl Display) -> String {
    let mut text = error.to_string();
    // A file's name keeps its case.
    if text.split(' ').next().is_some_and(|word| word.chars().all(char::is_alphabetic)) {
        text = capitalised(&text);
    }
    if text.ends_with('.') { text } else { text + "." }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_went_stale_while_work_ran_is_never_started() {
        let mut latest = Latest::default();
        assert_eq!([1, 2, 3].map(|key| latest.start(key)), [true, false, false]);
        latest.finish();
        assert!(latest.start(3));
        latest.finish();
        assert!(!latest.start(3));
    }
}
