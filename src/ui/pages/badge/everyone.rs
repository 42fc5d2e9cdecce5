//! A badge for everyone: the list of guests, and whose turn it is.

mod counter;
mod view;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use iced::Task;

use self::counter::Counter;
use crate::art::Art;
use crate::devices::badge::desk::Progress;
use crate::devices::badge::guests::{Guest, Guests, Mark};
use crate::devices::badge::{self, Content, Setup};
use crate::devices::{Job, Meter, Playback, count};
use crate::disk::{self, DataFolder};
use crate::formats::badge::batch::{Batch, folded, holds};
use crate::formats::badge::list::{self, List};
use crate::formats::badge::template::Template;
use crate::formats::table;
use crate::project::Document;
use crate::ui::deed::{Deed, Question};
use crate::ui::envelope::Envelope;
use crate::ui::page::{Context, Desk, Event, setup_of};
use crate::ui::purpose::{Filter, PageFile, Purpose};
use crate::ui::widgets::Caret;
use crate::ui::work::{Derived, Done, sentence};

pub const SEARCH: &str = "Find a person";
const TEMPLATE: &str = "Template";
const TABLE: Purpose = Purpose::Page(PageFile {
    filter: Filter { name: "Tables", extensions: &["csv", "tsv", "txt", "xlsx", "ods"] },
    new_name: None,
    then: |path| Envelope::new(super::Message::Everyone(Message::File(Errand::Open(path)))),
});
const TICKED: Purpose = Purpose::Page(PageFile {
    filter: Filter { name: "Excel workbooks and CSV", extensions: &["xlsx", "csv"] },
    new_name: Some("Guests with badges"),
    then: |path| Envelope::new(super::Message::Everyone(Message::File(Errand::Save(path)))),
});

#[derive(Debug, Clone, PartialEq)]
pub enum Errand {
    Open(PathBuf),
    Save(PathBuf),
}

#[derive(Debug, Clone)]
pub enum Filed {
    Read(Box<List>),
    Saved(PathBuf),
}

#[derive(Debug, Clone)]
pub enum Message {
    Choose,
    Save,
    File(Errand),
    Filed(Done<Result<Filed, String>>),
    Indexed(Done<Arc<Vec<String>>>),
    Checked(Done<Vec<String>>),
    Prepared(Done<Result<Ready, String>>),
    Style(badge::Message),
    Retype(String),
    Caret(Caret),
    /// Into the template, at the caret.
    Insert(String),
    WithMessages(bool),
    Unfold,
    Pictures,
    Search(String),
    Go(Mark),
    Correct(Mark, usize, String),
    WalkIn,
    Remove(Mark),
    /// Asks first.
    Restart,
    Send,
    /// The badge is ready to be looked for.
    Dispatch,
    Counter(counter::Message),
}

/// The badge of the one whose turn it is.
#[derive(Debug, Clone)]
pub struct Ready {
    mark: Mark,
    name: String,
    setup: crate::devices::Setup,
    art: Art,
    meters: Vec<Meter>,
    playing: (Playback, Instant),
}

#[derive(Default)]
pub struct State {
    errand: Option<(u64, Errand)>,
    filing: Derived<u64, Result<Filed, String>>,
    /// What of the file was left out.
    notes: Vec<String>,
    /// Each row, folded for searching.
    index: Derived<Arc<Vec<Guest>>, Arc<Vec<String>>>,
    /// The flaws and warnings of all rows.
    checked: Derived<(u64, usize), Vec<String>>,
    ready: Derived<(u64, usize, Mark), Result<Ready, String>>,
    search: String,
    /// The places of the rows that are listed.
    found: Vec<usize>,
    /// Nothing for the first of those who has no badge yet.
    chosen: Option<Mark>,
    turn: Option<Mark>,
    /// The names on the badge that is on its way, and on the last that arrived.
    dispatched: Option<String>,
    last: Option<String>,
    has_list: bool,
    /// Send was asked for before the badge was ready.
    is_due: bool,
    is_unfolded: bool,
    pictures: bool,
    caret: Option<Caret>,
    counter: Counter,
}

fn guests_of(document: &Document, device: usize) -> Option<&Guests> {
    setup_of::<Setup>(document, device)?.guests.as_ref()
}

/// The template that the file was last used with comes back, if it still fits.
fn read(path: &Path, data: &DataFolder) -> Result<List, String> {
    let (sheet, known) = (table::read(path).map_err(sentence)?, Progress::load(data, path).map_err(sentence)?);
    let again = List::read(&sheet, path, Some(badge::Message::new(Content::Text(known.template))));
    let list = match again {
        Ok(list) if Template::of(&list.guests).is_ok() => list,
        _ => List::read(&sheet, path, None).map_err(|flaw| sentence(flaw.at(path)))?,
    };
    Progress::change(data, path, |progress| list.take_up(progress)).map_err(sentence)?;
    Ok(list)
}

fn save(guests: &Guests, path: PathBuf, data: &DataFolder) -> Result<Filed, String> {
    if disk::absolute(&path) == guests.source {
        return Err(
            "That is the file that the list came from, which may hold more than the list. Choose another name."
                .to_owned(),
        );
    }
    let progress = Progress::load(data, &guests.source).map_err(sentence)?;
    list::save(guests, &progress, &path).map(|()| Filed::Saved(path)).map_err(sentence)
}

fn check(guests: &Guests, setup: &Setup, art: Art) -> Vec<String> {
    let Ok(batch) = Batch::new(guests, setup, art) else { return Vec::new() };
    let flaws = batch.people.iter().filter_map(|it| Some(format!("{}: {}", it.guest.place(), it.flaw.as_ref()?)));
    flaws.chain(batch.warnings()).map(sentence).collect()
}

fn prepare(guests: &Guests, setup: &Setup, art: Art) -> Result<Ready, String> {
    let batch = Batch::new(guests, setup, art).map_err(sentence)?;
    let person = batch.people.first().ok_or_else(String::new)?;
    person.flaw.iter().try_for_each(|flaw| Err(sentence(flaw)))?;
    let setup = batch.setup_for(person);
    let export = setup.export(&batch.art);
    let playing = (setup.preview(&export).map_err(sentence)?, Instant::now());
    Ok(Ready {
        mark: person.guest.mark,
        name: person.name.clone(),
        setup,
        meters: export.report.meters,
        playing,
        art: batch.art,
    })
}

impl State {
    pub fn reset(&mut self) {
        self.counter.withdraw();
        *self = Self { counter: std::mem::take(&mut self.counter), ..Self::default() };
    }

    pub fn has_list(&self) -> bool {
        self.has_list
    }

    /// What is sent next is nobody's badge.
    pub fn withdraw(&mut self) {
        self.counter.withdraw();
    }

    pub fn note_sent(&mut self, delivered: bool) {
        if delivered && self.counter.note_delivered() {
            (self.chosen, self.search, self.last) = (None, String::new(), self.dispatched.take());
        }
    }

    fn ready(&self) -> Option<&Ready> {
        self.ready.shown()?.as_ref().ok().filter(|ready| Some(ready.mark) == self.turn)
    }

    pub fn meters(&self) -> Option<&[Meter]> {
        self.has_list.then(|| self.ready().map_or(&[][..], |ready| &ready.meters))
    }

    pub fn update(&mut self, message: Message, Desk { document, device, data }: Desk<'_>) -> Option<Event> {
        let mut edit = |label, field: Option<usize>, change: &mut dyn FnMut(&mut Guests)| {
            let change = |project: &mut crate::project::Project| {
                _ = project.change(device, |setup: &mut Setup, _| setup.guests.as_mut().map(change))
            };
            match field {
                Some(field) => document.retype(label, field, change),
                None => document.edit(label, change),
            }
        };
        match message {
            Message::Choose => return Some(Event::Choose(TABLE)),
            Message::Save => return Some(Event::Choose(TICKED)),
            Message::File(errand) => {
                self.errand = Some((self.errand.as_ref().map_or(0, |(count, _)| count + 1), errand))
            }
            Message::Filed(done) => {
                self.filing.finish(done);
                return Some(match self.filing.take()? {
                    Ok(Filed::Read(list)) => self.take_up(*list, device, document),
                    Ok(Filed::Saved(path)) => Event::Done(format!("Saved the list as {}", path.display())),
                    Err(cause) => Event::Failed(cause),
                });
            }
            Message::Indexed(done) => self.index.finish(done),
            Message::Checked(done) => self.checked.finish(done),
            Message::Prepared(done) => self.ready.finish(done),
            Message::Style(style) => edit("Guests' badges", None, &mut |guests| guests.style = style.clone()),
            Message::Retype(text) => {
                edit("Template", Some(0), &mut |guests| guests.style.content = Content::Text(text.clone()))
            }
            Message::Caret(caret) => self.caret = Some(caret),
            Message::Insert(piece) => {
                let (caret, mut at) = (self.caret.take().unwrap_or(Caret::END), 0);
                edit("Template", None, &mut |guests| {
                    let text;
                    (text, at) = caret.insert(guests.template(), &piece);
                    guests.style.content = Content::Text(text);
                });
                return Some(Event::Caret(TEMPLATE.into(), at));
            }
            Message::WithMessages(with) => edit("Guests' badges", None, &mut |guests| guests.with_messages = with),
            Message::Unfold => self.is_unfolded ^= true,
            Message::Pictures => self.pictures ^= true,
            Message::Search(words) => (self.search, self.chosen) = (words, None),
            Message::Go(mark) => self.chosen = Some(mark),
            Message::Correct(mark, column, text) => {
                self.chosen = Some(mark);
                edit("Correct a guest", Some((mark.0 as usize).wrapping_add(column)), &mut |guests| {
                    guests.correct(mark, column, &text)
                });
            }
            Message::WalkIn => {
                let (name, mut field) = (std::mem::take(&mut self.search), None);
                edit("Add a walk-in", None, &mut |guests| {
                    let column = view::edited_columns(guests).first().copied().unwrap_or(0);
                    self.chosen = Some(guests.walk_in(column, name.trim()));
                    field = Some(view::cell_field(guests, column));
                });
                return Some(Event::Caret(field?.into(), name.len()));
            }
            Message::Remove(mark) => edit("Remove a guest", None, &mut |guests| {
                Arc::make_mut(&mut guests.people).retain(|it| it.mark != mark)
            }),
            Message::Restart => {
                let done = count(self.counter.done(guests_of(document, device)?), "row");
                let detail = format!("This forgets who has a badge, with {done} ticked off. It cannot be undone.");
                let forget = Deed::tell(super::Message::Everyone(Message::Counter(counter::Message::Forget)));
                return Some(Question::new("Start the list again?", detail, "Forget", forget).into());
            }
            Message::Send if self.turn.is_none() => {
                return Some(Event::Failed("Nobody is chosen: click a person in the list.".to_owned()));
            }
            Message::Send => (self.is_due, self.chosen) = (true, self.turn),
            Message::Dispatch => match self.ready.current()? {
                Ok(ready) => {
                    self.dispatched = Some(ready.name.clone());
                    self.counter.seek(ready.mark, Job::new(ready.setup.clone(), ready.art.clone(), data.clone()));
                    return Some(Event::Focus(SEARCH.into()));
                }
                Err(cause) => return Some(Event::Failed(cause.clone())),
            },
            Message::Counter(message) => return self.counter.update(message),
        }
        None
    }

    fn take_up(&mut self, List { guests, notes, .. }: List, device: usize, document: &mut Document) -> Event {
        let source = guests.source.clone();
        let take = |setup: &mut Setup, _: &mut Art| match &mut setup.guests {
            Some(own) if own.source == guests.source => own.renew(guests.columns, &guests.people),
            own => *own = Some(guests),
        };
        let replaced = guests_of(document, device).filter(|own| own.source != source).map(|own| {
            format!("This list has taken the place of “{}”, which Undo brings back.", disk::stem(&own.source))
        });
        document.edit("Guest list", |project| project.change(device, take));
        (self.notes, self.search, self.chosen) =
            (notes.iter().map(sentence).chain(replaced).collect(), String::new(), None);
        Event::Focus(SEARCH.into())
    }

    pub fn settle(&mut self, context: &Context, in_sight: bool) -> Task<Message> {
        let shown = context.shown::<Setup>().filter(|_| in_sight);
        let (guests, data) = (shown.and_then(|(_, setup)| setup.guests.as_ref()), &context.route.data);
        self.has_list = guests.is_some();
        let filing = self.errand.clone().map_or_else(Task::none, |(count, errand)| {
            self.filing.settle(count, || {
                let (guests, data) = (guests.cloned(), data.clone());
                move || match errand {
                    Errand::Open(path) => read(&path, &data).map(Box::new).map(Filed::Read),
                    Errand::Save(path) => save(&guests.ok_or("There is no list.")?, path, &data),
                }
            })
        });
        let counting = self.counter.settle(guests, &context.route).map(Message::Counter);
        let tasks = [filing.map(Message::Filed), counting];
        let (Some((device, setup)), Some(guests)) = (shown, guests) else { return Task::batch(tasks) };
        let (revision, art) = (context.document.revision(), &context.document.project().art);
        let indexing = self.index.settle(guests.people.clone(), || {
            let people = guests.people.clone();
            move || Arc::new(people.iter().map(|guest| folded(&guest.cells.join(" "))).collect())
        });
        let checking = self.checked.settle((revision, device), || {
            let (guests, setup, art) = (guests.clone(), setup.clone(), art.clone());
            move || check(&guests, &setup, art)
        });
        let preparing = self.choose(guests).map_or_else(Task::none, |guest| {
            self.ready.settle((revision, device, guest.mark), || {
                let (guests, setup, art) =
                    (Guests { people: vec![guest.clone()].into(), ..guests.clone() }, setup.clone(), art.clone());
                move || prepare(&guests, &setup, art)
            })
        });
        // What is sought a badge for is what the preview shows.
        if self.counter.sought().is_some_and(|mark| Some(mark) != self.turn || self.ready.current().is_none()) {
            self.counter.stop_seeking();
        }
        let is_ready = self.turn.is_some() && self.ready.current().is_some();
        let dispatch =
            if is_ready && std::mem::take(&mut self.is_due) { Task::done(Message::Dispatch) } else { Task::none() };
        let more = [
            indexing.map(Message::Indexed),
            checking.map(Message::Checked),
            preparing.map(Message::Prepared),
            dispatch,
        ];
        Task::batch(tasks.into_iter().chain(more))
    }

    /// Lists those who are searched for, and tells whose turn it is.
    fn choose<'a>(&mut self, Guests { people, .. }: &'a Guests) -> Option<&'a Guest> {
        let (query, index) = (folded(&self.search), self.index.shown());
        let is_found = |&place: &usize| {
            query.trim().is_empty()
                || Some(people[place].mark) == self.chosen
                || index.and_then(|index| index.get(place)).is_some_and(|text| holds(text, &query))
        };
        self.found = (0..people.len()).filter(is_found).collect();
        let found = || self.found.iter().map(|&place| &people[place]);
        let chosen = self.chosen.and_then(|mark| found().find(|guest| guest.mark == mark));
        let waiting = || found().find(|guest| !self.counter.has_badge(guest.mark));
        let turn = chosen.or_else(waiting).or(found().next().filter(|_| !query.trim().is_empty()));
        self.turn = turn.map(|guest| guest.mark);
        turn
    }
}
