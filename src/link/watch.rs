//! The user's view of a transfer: how far it is, and a way to stop it.

use std::fmt;
use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use super::Error;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Progress {
    /// What is going on, such as "Storing".
    pub stage: String,
    pub done: usize,
    /// Zero while it is not known.
    pub total: usize,
}

/// Copies share one transfer. The default tells nobody.
#[derive(Clone, Default)]
pub struct Watch {
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    cancel: CancellationToken,
}

impl Watch {
    pub fn new(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), cancel: CancellationToken::new() }
    }

    /// The same transfer, telling nobody.
    pub fn muted(&self) -> Self {
        Self { listener: None, cancel: self.cancel.clone() }
    }

    pub fn report(&self, stage: impl Into<String>, done: usize, total: usize) {
        if let Some(listener) = &self.listener {
            listener(Progress { stage: stage.into(), done, total });
        }
    }

    pub fn cancel(&self) {
        self.cancel.cancel();
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// Waits for `work`, unless the transfer is cancelled first.
    pub async fn or_cancelled<T>(&self, work: impl Future<Output = T>) -> Result<T, Error> {
        self.cancel.run_until_cancelled(work).await.ok_or(Error::Cancelled)
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watch").field("cancelled", &self.is_cancelled()).finish()
    }
}
