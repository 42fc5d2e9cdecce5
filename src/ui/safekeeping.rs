//! When the copy of unsaved work is written: at the first edit, and then at most every two seconds.

use std::time::{Duration, Instant};

use iced::Task;

use super::work::{in_background, sentence};
use crate::project::Document;
use crate::project::recovery::Keeper;

const PAUSE: Duration = Duration::from_secs(2);

/// How long the work took, and whether it was done.
#[derive(Debug, Clone)]
pub struct Message(Duration, Result<(), String>);

pub struct Safekeeping {
    pub keeper: Keeper,
    /// The revision of which there is a copy, or none is needed.
    kept: Option<u64>,
    writing: bool,
    resting_until: Option<Instant>,
    complained: bool,
}

impl Safekeeping {
    pub fn new(keeper: Keeper) -> Self {
        Self { keeper, kept: None, writing: false, resting_until: None, complained: false }
    }

    /// For another document. The last one was saved or given up.
    pub fn start_afresh(&mut self, keeper: Keeper) {
        std::mem::replace(self, Self::new(keeper)).keeper.close();
    }

    /// Fails only the first time.
    pub fn update(&mut self, Message(took, result): Message) -> Result<(), String> {
        (self.writing, self.resting_until) = (false, Some(Instant::now() + PAUSE.max(4 * took)));
        result.or_else(|cause| if std::mem::replace(&mut self.complained, true) { Ok(()) } else { Err(cause) })
    }

    fn is_behind(&self, document: &Document) -> bool {
        !self.writing && !document.in_gesture() && self.kept != document.is_modified().then(|| document.revision())
    }

    /// When the window has to wake for a copy that is waiting.
    pub fn alarm(&self, document: &Document) -> Option<Instant> {
        self.resting_until.filter(|_| self.is_behind(document))
    }

    pub fn wake(&mut self, now: Instant) {
        self.resting_until.take_if(|until| *until <= now);
    }

    pub fn settle(&mut self, document: &Document) -> Task<Message> {
        self.wake(Instant::now());
        if !self.is_behind(document) || (self.resting_until.is_some() && document.is_modified()) {
            return Task::none();
        }
        (self.kept, self.writing) = (document.is_modified().then(|| document.revision()), true);
        let (keeper, work) = (self.keeper.clone(), self.kept.map(|_| (document.project().clone(), document.note())));
        in_background(move || {
            let start = Instant::now();
            let result = match work {
                Some((project, note)) => keeper.keep(&project, &note).map_err(sentence),
                None => {
                    keeper.release();
                    Ok(())
                }
            };
            Message(start.elapsed(), result)
        })
    }
}
