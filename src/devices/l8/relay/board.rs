//! The notifications that stand on this computer, and what the L8 has yet to be told of them.

use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::verdict::rule;
use crate::devices::l8::protocol;
use crate::notifications::{App, Heard, Ticket};

const MOST_STANDING: usize = 200;
/// An older one is not shown, as some desktops never tell that it was dismissed.
const FRESH: Duration = Duration::from_secs(3600);
const MOST_TICKETS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Stage {
    Waiting,
    /// The L8 was told, and had an app for it.
    Lit,
    /// It came in the quiet hours, or has no app.
    Dark,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Standing {
    tickets: Vec<Ticket>,
    app: App,
    since: SystemTime,
    stage: Stage,
}

impl Standing {
    fn is_fresh(&self) -> bool {
        !self.since.elapsed().is_ok_and(|age| age > FRESH)
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Board {
    session: String,
    /// The oldest first.
    standing: Vec<Standing>,
    /// The apps whose last notification has gone.
    to_clear: Vec<App>,
    /// Clearing one app has taken another's icon off too.
    is_blank: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    Clear(App),
    Show(App),
    ShowAgain(App),
}

impl Board {
    /// What stood in another session has gone with it.
    pub fn resume(&mut self, session: String) {
        if std::mem::replace(&mut self.session, session) != self.session {
            self.close_all();
        }
    }

    pub fn close_all(&mut self) {
        while self.standing.iter().any(|it| it.stage != Stage::Dark) {
            self.close(self.standing.iter().position(|it| it.stage != Stage::Dark));
        }
    }

    fn close(&mut self, index: Option<usize>) {
        let Some(gone) = index.map(|index| self.standing.remove(index)) else { return };
        let is_lit = |it: &Standing| it.stage == Stage::Lit && it.app == gone.app && it.is_fresh();
        if gone.stage == Stage::Lit && !self.standing.iter().any(is_lit) && !self.to_clear.contains(&gone.app) {
            self.to_clear.push(gone.app);
        }
    }

    fn find(&self, ticket: Ticket) -> Option<usize> {
        self.standing.iter().rposition(|it| it.tickets.contains(&ticket))
    }

    /// Gives the app of a notification that is new. `rules` decide which is let go when there are too many.
    pub fn take(&mut self, heard: Heard, is_quiet: bool, rules: &[protocol::App]) -> Option<App> {
        match heard {
            Heard::Closed(ticket) => self.close(self.find(ticket)),
            Heard::Also(ticket, also) => self.alias(self.find(ticket)?, also),
            Heard::Shown(ticket, app) => {
                // The desktop's answer, with the number, may not have been heard.
                let is_unnumbered = |it: &Standing| {
                    it.app == app && matches!((&it.tickets[..], ticket), ([Ticket::Call(_)], Ticket::Number(_)))
                };
                if let Some(index) = self
                    .find(ticket)
                    .filter(|&index| self.is_updated(index, ticket))
                    .or(self.standing.iter().rposition(is_unnumbered))
                {
                    self.alias(index, ticket);
                    return None;
                }
                self.close(self.find(ticket));
                let stage = if is_quiet { Stage::Dark } else { Stage::Waiting };
                self.standing.push(Standing {
                    tickets: vec![ticket],
                    app: app.clone(),
                    since: SystemTime::now(),
                    stage,
                });
                if self.standing.len() > MOST_STANDING {
                    let copies = |it: &Standing| self.standing.iter().filter(|other| other.app == it.app).count();
                    let worth =
                        |it: &Standing| (it.stage != Stage::Dark, copies(it) == 1, rule(&it.app, rules).is_some());
                    self.close((0..self.standing.len()).min_by_key(|&index| worth(&self.standing[index])));
                }
                return Some(app);
            }
        }
        None
    }

    /// GTK's apps use a name again for their next notification, and its desktop does not tell of a dismissal.
    fn is_updated(&self, index: usize, ticket: Ticket) -> bool {
        !matches!(ticket, Ticket::Named(_)) || self.standing[index].is_fresh()
    }

    fn alias(&mut self, index: usize, ticket: Ticket) {
        let tickets = &mut self.standing[index].tickets;
        if !tickets.contains(&ticket) {
            tickets.truncate(MOST_TICKETS);
            tickets.push(ticket);
        }
    }

    pub fn next(&self, rules: &[protocol::App]) -> Option<Step> {
        let fresh =
            |stage| self.standing.iter().filter(move |it| it.stage == stage && it.is_fresh()).map(|it| it.app.clone());
        let again = || fresh(Stage::Lit).rfind(|app| self.is_blank && rule(app, rules).is_some()).map(Step::ShowAgain);
        let clear = self.to_clear.first().cloned().map(Step::Clear);
        clear.or_else(|| fresh(Stage::Waiting).next().map(Step::Show)).or_else(again)
    }

    pub fn done(&mut self, step: &Step, rules: &[protocol::App]) {
        match step {
            Step::Clear(app) => {
                self.to_clear.retain(|other| other != app);
                self.is_blank = true;
            }
            Step::Show(app) => {
                let stage = if rule(app, rules).is_some() { Stage::Lit } else { Stage::Dark };
                let first = self.standing.iter_mut().find(|it| it.stage == Stage::Waiting && it.is_fresh());
                first.into_iter().for_each(|it| it.stage = stage);
                self.is_blank &= stage == Stage::Dark;
            }
            Step::ShowAgain(_) => self.is_blank = false,
        }
    }
}
