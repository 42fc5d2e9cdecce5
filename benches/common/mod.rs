//! What the benchmarks share.

use std::time::Duration;

const RUNS: usize = 5;

pub fn median(mut measure: impl FnMut() -> Duration) -> Duration {
    let mut times: Vec<Duration> = (0..RUNS).map(|_| measure()).collect();
    times.sort();
    times[RUNS / 2]
}
