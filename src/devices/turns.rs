//! Sharing a device between this program's processes, one of which may run unattended all day.
//!
//! Those that a user drives do not wait for each other. They and the unattended one take turns, by locks on two files
//! that the system lets go of however a process ends. Whoever waits holds the gate, which tells an idle holder to go.

use std::fs::{File, TryLockError};
use std::time::Duration;

use tokio::time::Instant;

use super::Kind;
use crate::disk::DataFolder;
use crate::link::{self, Watch};

/// How often a lock is tried.
pub(super) const GLANCE: Duration = Duration::from_millis(50);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Party {
    #[default]
    Attended,
    Unattended,
}

impl Party {
    /// One that is attended outwaits the slowest connection. The other must not keep the gate shut.
    const fn patience(self) -> Duration {
        Duration::from_secs(if matches!(self, Self::Attended) { 90 } else { 2 })
    }
}

/// The right to use a kind of device, until it is dropped. Where the disk has no locks, everyone has it.
pub(super) struct Turn(Option<Locks>);

struct Locks {
    gate: File,
    device: File,
}

fn is_held(attempt: Result<(), TryLockError>) -> bool {
    matches!(attempt, Err(TryLockError::WouldBlock))
}

impl Turn {
    pub(super) async fn take(kind: Kind, party: Party, data: &DataFolder, watch: &Watch) -> Result<Self, link::Error> {
        let open = |part| data.lock_file(&format!("turns/{}.{part}", kind.model().key));
        let (Ok(gate), Ok(device)) = (open("gate"), open("lock")) else { return Ok(Self(None)) };
        let (product, deadline) = (kind.model().product, Instant::now() + party.patience());
        for (file, is_shared) in [(&gate, false), (&device, party == Party::Attended)] {
            while is_held(if is_shared { file.try_lock_shared() } else { file.try_lock() }) {
                if Instant::now() > deadline {
                    return Err(link::Error::InUse(product));
                }
                watch.report(format!("Waiting for the {product}, which another Lightloom is using"), 0, 0);
                watch.or_cancelled(tokio::time::sleep(GLANCE)).await?;
            }
        }
        _ = gate.unlock();
        Ok(Self(Some(Locks { gate, device })))
    }

    pub(super) fn is_awaited(&self) -> bool {
        self.0.as_ref().is_some_and(|locks| {
            is_held(locks.gate.try_lock_shared().and_then(|()| locks.gate.unlock().map_err(TryLockError::Error)))
        })
    }
}

impl Drop for Locks {
    /// A child that is being started has a copy of each open file, and would hold the lock meanwhile.
    fn drop(&mut self) {
        _ = self.device.unlock();
    }
}
