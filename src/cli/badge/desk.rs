//! `lightloom badge batch --to`: one badge after another, and never one twice.

use std::time::{Duration, Instant};

use super::arguments;
use crate::cli::{Error, console, transfer};
use crate::devices::badge::desk::{self, Badge, Progress};
use crate::devices::badge::guests::Mark;
use crate::devices::{self, Job, Kind, count};
use crate::disk::DataFolder;
use crate::formats::badge::batch::{Batch, Person, folded, holds};
use crate::formats::badge::list::List;
use crate::link::{self, Address, Watch};

const UNATTENDED_WAIT: u32 = 30;
const MOST_NAMED: usize = 8;

struct Desk<'a> {
    batch: &'a Batch,
    arguments: &'a arguments::Batch,
    to: &'a Address,
    watch: &'a Watch,
    data: DataFolder,
    progress: Progress,
    /// In this run.
    served: Vec<Mark>,
}

fn stopped() -> Error {
    Error::Failed("stopped: the same command goes on from here".to_owned())
}

/// At a terminal it asks who is next. Gives a summary.
pub(super) async fn serve(
    list: &List,
    batch: &Batch,
    arguments: &arguments::Batch,
    to: &Address,
    watch: &Watch,
) -> Result<String, Error> {
    let mut desk = Desk {
        batch,
        arguments,
        to,
        watch,
        data: DataFolder::of_user(),
        progress: Progress::default(),
        served: Vec::new(),
    };
    desk.note(|progress| {
        list.take_up(progress);
        if arguments.restart {
            progress.start_again();
        }
    })?;
    if let Some(words) = &arguments.person {
        desk.send(desk.find(words).map_err(Error::Failed)?).await?;
        return Ok("Sent 1 badge.".to_owned());
    }
    let earlier = batch.people.iter().filter(|person| desk.is_done(person)).count();
    for (person, number) in batch.people.iter().zip(1..) {
        while !desk.is_done(person) {
            let question = format!(
                "{number} of {}: {}. Enter sends, s skips, a name finds someone else: ",
                batch.people.len(),
                person.name
            );
            let asks = *to != Address::Virtual && console::can_ask();
            let answer = if asks { desk.ask(&question).await? } else { String::new() };
            match answer.as_str() {
                "" => desk.send(person).await?,
                "s" | "S" => break,
                words => match desk.find(words) {
                    Ok(other) => desk.send(other).await?,
                    Err(why) => console::note(why),
                },
            }
        }
    }
    let earlier = if earlier == 0 {
        String::new()
    } else {
        format!(" {earlier} had been sent before: --restart sends them again.")
    };
    Ok(format!("Sent {}.{earlier}", count(desk.served.len(), "badge")))
}

impl<'a> Desk<'a> {
    /// A trial on the virtual badge is not recorded.
    fn note(&mut self, change: impl FnOnce(&mut Progress)) -> Result<(), Error> {
        if *self.to != Address::Virtual {
            self.progress = Progress::change(&self.data, &self.arguments.table, change)?;
        }
        Ok(())
    }

    fn is_done(&self, Person { guest, .. }: &Person) -> bool {
        self.progress.done.contains(&guest.mark) || (*self.to == Address::Virtual && self.served.contains(&guest.mark))
    }

    /// Meanwhile it sees to whether the last badge leaves the cable.
    async fn ask(&mut self, question: &str) -> Result<String, Error> {
        let watch = self.watch;
        let watching = async {
            while self.progress.awaits_unplugging()
                && !matches!(self.to, Address::Ble(_))
                && self.look(|_| false).await.is_ok()
            {}
            std::future::pending().await
        };
        tokio::select! { answer = console::ask(question, watch) => answer.ok_or_else(stopped), never = watching => never }
    }

    fn find(&self, words: &str) -> Result<&'a Person, String> {
        let query = folded(words);
        let mut found =
            Vec::from_iter(self.batch.people.iter().filter(|it| holds(&folded(&it.guest.cells.join(" ")), &query)));
        let is_exact =
            |it: &&Person| [&it.name].into_iter().chain(&it.guest.cells).any(|text| folded(text) == query.trim());
        if found.iter().any(is_exact) {
            found.retain(is_exact);
        }
        let line = |person: &&Person| format!("\n  {}: {}", person.guest.place(), person.name);
        match found[..] {
            [one] => Ok(one),
            [] => Err(format!("no row has “{words}”")),
            _ => Err(format!(
                "{} rows have “{words}”, so give more words:{}",
                found.len(),
                String::from_iter(found.iter().take(MOST_NAMED).map(line))
            )),
        }
    }

    fn name(&self, mark: Mark) -> &'a str {
        self.batch.people.iter().find(|it| it.guest.mark == mark).map_or("someone who has left the list", |it| &it.name)
    }

    async fn look(&mut self, is_wanted: impl Fn(&Badge) -> bool) -> Result<Vec<Badge>, Error> {
        let in_reach = desk::look(self.to, is_wanted, self.watch).await.map_err(devices::Error::from)?;
        let is_cable = !matches!(self.to, Address::Ble(_));
        self.note(|progress| {
            if is_cable && in_reach.iter().all(|badge| progress.owner(badge).is_none()) {
                progress.replug(None);
            }
        })?;
        Ok(in_reach)
    }

    async fn wait_for_badge(&mut self, mark: Mark) -> Result<Badge, Error> {
        let patience = self.arguments.wait.or((!console::can_ask()).then_some(UNATTENDED_WAIT));
        let (start, mut told) = (Instant::now(), String::new());
        loop {
            let known = self.progress.clone();
            let in_reach = self.look(|badge| known.owner(badge).is_none_or(|owner| owner == mark)).await?;
            let mut free = self.progress.free(mark, &in_reach);
            if free.is_empty() && self.arguments.reuse {
                let is_old =
                    |badge: &&Badge| self.progress.owner(badge).is_some_and(|owner| !self.served.contains(&owner));
                free.extend(in_reach.iter().filter(is_old).cloned());
            }
            let taken = in_reach
                .iter()
                .filter_map(|it| Some(format!("; {} has “{}”", it.address, self.name(self.progress.owner(it)?))));
            let hindrance = match (&free[..], self.to) {
                ([first, ..], _) if free.len() == 1 || self.arguments.nearest => return Ok(first.clone()),
                ([_, ..], _) if !console::can_ask() => {
                    let candidates =
                        free.iter().map(Badge::to_string).chain(["or give --nearest".to_owned()]).collect();
                    return Err(devices::Error::from(link::Error::Several { candidates }).into());
                }
                ([_, ..], _) => format!("{} new badges are in reach: switch off all but one", free.len()),
                ([], Address::Ble(_)) => {
                    format!("no new badge is in reach: {}{}", Kind::Badge.reach().wake, String::from_iter(taken))
                }
                ([], to) if in_reach.is_empty() => format!("no badge is at {to}: plug one in"),
                ([], _) => {
                    format!("the last badge is still plugged in: change it for the next{}", String::from_iter(taken))
                }
            };
            if patience.is_some_and(|seconds| start.elapsed() >= Duration::from_secs(seconds.into())) {
                return Err(Error::Failed(format!(
                    "{hindrance}. --wait waits longer, and --reuse writes over a badge"
                )));
            } else if told != hindrance {
                console::note(format_args!("Waiting, as {hindrance}."));
                told = hindrance;
            }
            self.watch.or_cancelled(tokio::time::sleep(Duration::from_millis(100))).await.map_err(|_| stopped())?;
        }
    }

    async fn send(&mut self, person: &Person) -> Result<(), Error> {
        let (mark, place) = (person.guest.mark, person.guest.place());
        let failed =
            |error| Error::Failed(format!("{place} was not sent: {error}\nThe same command goes on from there."));
        let badge = self.wait_for_badge(mark).await.map_err(failed)?;
        let job = Job {
            pin: self.arguments.pin,
            ..Job::new(self.batch.setup_for(person), self.batch.art.clone(), self.data.clone())
        };
        let (outcome, _) = transfer::deliver(job, &badge.address, None, self.watch).await.map_err(failed)?;
        if let Some(former) = self.progress.owner(&badge).filter(|&former| former != mark) {
            console::warn(format_args!("“{}” has no badge any more", self.name(former)));
        }
        self.note(|progress| progress.serve(mark, &badge))?;
        self.served.push(mark);
        if self.progress.awaits_unplugging() && !matches!(self.to, Address::Ble(_)) {
            let now = desk::after_restart(&badge).await;
            self.note(|progress| progress.replug(now.as_ref()))?;
        }
        let number = 1 + self.batch.people.iter().take_while(|it| it.guest.mark != mark).count();
        console::note(format_args!(
            "Sent {number} of {}: {}\n  {}",
            self.batch.people.len(),
            person.name,
            outcome.summary
        ));
        outcome.warnings.iter().for_each(console::warn);
        Ok(())
    }
}
