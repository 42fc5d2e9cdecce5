//! A line for each kind of device.

use std::collections::HashMap;

use iced::Task;

use crate::devices::{Kind, Line};

struct Kept {
    line: Line,
    /// Whether something has needed it since it was last hung up.
    taken: bool,
}

pub struct Lines(HashMap<Kind, Kept>);

impl Default for Lines {
    fn default() -> Self {
        Self(Kind::all().map(|kind| (kind, Kept { line: Line::default(), taken: false })).collect())
    }
}

impl Lines {
    pub fn to(&self, kind: Kind) -> &Line {
        &self.0[&kind].line
    }

    /// A device that is held cannot be reached by other programs, so it is let go when nothing needs it.
    pub fn settle<M: Send + 'static>(&mut self, is_needed: impl Fn(Kind) -> bool) -> Task<M> {
        let mut hanging_up = Vec::new();
        for (&kind, kept) in &mut self.0 {
            let needed = is_needed(kind);
            if std::mem::replace(&mut kept.taken, needed) && !needed {
                let line = kept.line.clone();
                hanging_up.push(Task::future(async move { line.hang_up().await }).discard());
            }
        }
        Task::batch(hanging_up)
    }

    pub fn hang_up(&self) -> impl Future<Output = Vec<()>> + use<> {
        let lines: Vec<Line> = self.0.values().map(|kept| kept.line.clone()).collect();
        futures::future::join_all(lines.into_iter().map(|line| async move { line.hang_up().await }))
    }
}
