//! How long frames last, and what a device with a coarser clock makes of that.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};

/// How long a frame is shown: from a millisecond to an hour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub struct Millis(u32);

impl Millis {
    pub const DEFAULT: Self = Self(100);
    pub const MAX: u32 = 3_600_000;

    /// The nearest duration that a frame can have.
    pub fn new(millis: u32) -> Self {
        Self(millis.clamp(1, Self::MAX))
    }

    pub const fn get(self) -> u32 {
        self.0
    }

    pub const fn duration(self) -> Duration {
        Duration::from_millis(self.0 as u64)
    }
}

impl TryFrom<u32> for Millis {
    type Error = String;

    fn try_from(millis: u32) -> Result<Self, String> {
        let nearest = Self::new(millis);
        (nearest.0 == millis)
            .then_some(nearest)
            .ok_or_else(|| format!("a frame lasts 1 to {} ms, not {millis}", Self::MAX))
    }
}

impl From<Millis> for u32 {
    fn from(millis: Millis) -> Self {
        millis.0
    }
}

impl fmt::Display for Millis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ms", self.0)
    }
}

/// How many whole ticks each duration gets. Rounding is carried on so that the total stays right: a frame much
/// shorter than a tick may get none, but the whole gets at least one.
pub fn ticks(durations: impl IntoIterator<Item = Duration>, tick: Duration) -> Vec<u32> {
    let (mut elapsed, mut given) = (Duration::ZERO, 0);
    let mut counts: Vec<u32> = durations
        .into_iter()
        .map(|duration| {
            elapsed += duration;
            let due = (elapsed + tick / 2).as_micros() / tick.as_micros().max(1);
            (due - std::mem::replace(&mut given, due)) as u32
        })
        .collect();
    if let (0, Some(first)) = (given, counts.first_mut()) {
        *first = 1;
    }
    counts
}

/// Which of a run of repeating `lengths` is current at a time, and when it began.
pub fn locate(lengths: impl Iterator<Item = Duration> + Clone, at: Duration) -> Option<(usize, Duration)> {
    let cycle: Duration = lengths.clone().sum();
    let mut start = at - Duration::from_nanos(at.as_nanos().checked_rem(cycle.as_nanos())? as u64);
    for (index, length) in lengths.enumerate() {
        if at < start + length {
            return Some((index, start));
        }
        start += length;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tenths(millis: &[u64]) -> Vec<u32> {
        ticks(millis.iter().copied().map(Duration::from_millis), Duration::from_millis(100))
    }

    #[test]
    fn rounding_is_carried_on() {
        assert_eq!(tenths(&[150, 150, 150, 150]), [2, 1, 2, 1]);
        assert_eq!(tenths(&[40, 40, 40, 40, 40]), [0, 1, 0, 1, 0]);
    }

    #[test]
    fn something_is_always_shown() {
        assert_eq!(tenths(&[10, 10]), [1, 0]);
    }
}
