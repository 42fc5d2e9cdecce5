//! Playing pictures from this computer, each at its time.

use std::time::Duration;

use tokio::time::Instant;

use super::{Session, insist_on_light};
use crate::devices::jacdac::Setup;
use crate::devices::jacdac::export::Beat;
use crate::devices::{Error, Report};

/// A stream that cannot catch up still sends a picture this often, and so can be cancelled.
const LONGEST_GAP: Duration = Duration::from_millis(250);

pub struct Stream<'a> {
    pub name: &'a str,
    pub beats: Box<dyn Iterator<Item = Beat> + Send>,
    /// The beats of one round, or 0 if that is not known.
    pub round: usize,
    pub endless: bool,
    /// What the user is told while it plays.
    pub stage: &'static str,
}

#[derive(Debug, thiserror::Error)]
#[error("{0} of {1} pictures were left out, as the strip could not take them in time: show each for longer")]
struct LeftOut(usize, usize);

impl Stream<'_> {
    /// A picture that is too late is left out, and the next is then sent whole. So is one that had to be repeated.
    pub async fn play(self, session: &mut Session<'_>, setup: &Setup, report: &mut Report) -> Result<(), Error> {
        let mut beats = self.beats.peekable();
        let mut due = Instant::now();
        let mut free_since = due;
        let mut in_step = true;
        let (mut played, mut left_out) = (0, 0);
        while let Some(beat) = beats.next() {
            session.watch().report(self.stage, usize::checked_rem(played, self.round).unwrap_or(0), self.round);
            played += 1;
            due += beat.time;
            let late = session.keeps_time() && played > 1 && Instant::now() > due;
            if late && beats.peek().is_some() && free_since.elapsed() < LONGEST_GAP {
                left_out += 1;
                in_step = false;
                continue;
            }
            in_step &= !beat.programs.is_empty();
            for program in &beat.programs {
                in_step = in_step && session.run(program, 1).await?;
            }
            if !std::mem::replace(&mut in_step, true) {
                session.show(&beat.pixels).await?;
            }
            if self.endless && played == 1 {
                insist_on_light(setup, session).await?;
                due = due.max(Instant::now());
            }
            session.idle(due).await?;
            free_since = Instant::now();
        }
        if left_out > 0 {
            report.warn(self.name, LeftOut(left_out, played));
        }
        Ok(())
    }
}
