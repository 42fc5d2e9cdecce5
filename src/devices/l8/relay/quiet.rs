//! The hours in which no notification is passed on.

use std::fmt;
use std::str::FromStr;

use chrono::Timelike;
use serde::{Deserialize, Serialize};

use crate::disk::{self, DataFolder};

const FILE: &str = "l8/quiet-hours.ron";
const LAST: &str = "l8/last-quiet-hours.ron";

/// In minutes after midnight, by this computer's clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Time(u16);

impl FromStr for Time {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (hour, minute) = text.trim().split_once([':', '.']).unwrap_or((text.trim(), "0"));
        match (hour.parse::<u16>(), minute.parse::<u16>()) {
            (Ok(hour @ ..24), Ok(minute @ ..60)) => Ok(Self(hour * 60 + minute)),
            (Ok(24), Ok(0)) => Ok(Self(0)),
            _ => Err("a time is from 00:00 to 23:59"),
        }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}", self.0 / 60, self.0 % 60)
    }
}

/// They may span midnight. They are all day if both times are the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hours {
    pub from: Time,
    pub until: Time,
}

impl Hours {
    pub const NIGHT: Self = Self { from: Time(22 * 60), until: Time(7 * 60) };

    pub fn load(data: &DataFolder) -> Option<Self> {
        data.load(FILE).unwrap_or_default()
    }

    pub fn store(hours: Option<Self>, data: &DataFolder) -> Result<(), disk::Error> {
        hours.iter().try_for_each(|_| data.store(LAST, &hours))?;
        data.store(FILE, &hours)
    }

    /// Those that were set last, even if they are off now.
    pub fn last(data: &DataFolder) -> Option<Self> {
        data.load(LAST).unwrap_or_default()
    }

    fn hold(self, time: Time) -> bool {
        let (begun, ended) = (self.from <= time, self.until <= time);
        if self.from < self.until { begun && !ended } else { begun || !ended }
    }

    pub fn are_now(data: &DataFolder) -> bool {
        let now = Time((chrono::Local::now().num_seconds_from_midnight() / 60) as u16);
        Self::load(data).is_some_and(|hours| hours.hold(now))
    }
}

impl FromStr for Hours {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (from, until) = text.split_once(['-', '–']).ok_or("write them as 22:00-07:00")?;
        Ok(Self { from: from.parse()?, until: until.parse()? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_hold_their_start_and_not_their_end_across_midnight_too() {
        let held = |hours: &str| {
            ["6:59", "7:00", "21:59", "22:00", "0:00"]
                .map(|time| hours.parse::<Hours>().unwrap().hold(time.parse().unwrap()))
        };
        assert_eq!(held("22-7"), [true, false, false, true, true]);
        assert_eq!(held("07:00-22:00"), [false, true, true, false, false]);
    }
}
