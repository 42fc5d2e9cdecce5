//! Work that is shared out among the processor's cores.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// More would take more memory than they save time.
const MOST_THREADS: usize = 4;

/// The results, in the order of the items. Each thread takes the next item as it becomes free, and no more are
/// started than there are `heavy` items.
pub fn map<T: Sync, R: Send>(items: &[T], heavy: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let threads = if heavy < 2 {
        1
    } else {
        thread::available_parallelism().map_or(1, NonZero::get).min(heavy).min(MOST_THREADS)
    };
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).and_then(|index| Some((index, work(items.get(index)?))));
    let share = || std::iter::from_fn(take).collect::<Vec<_>>();
    let mut results = thread::scope(|scope| {
        let helpers: Vec<_> =
            (1..threads).filter_map(|_| thread::Builder::new().spawn_scoped(scope, share).ok()).collect();
        let mut results = share();
        results.extend(
            helpers
                .into_iter()
                .flat_map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
        );
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
