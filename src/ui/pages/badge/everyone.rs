//! A badge for everyone: stepping through a table of people.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use iced::widget::{Column, column, container, progress_bar, row};
use iced::{Center, Element, Fill, Task};

use super::messages;
use crate::art::{Art, Size};
use crate::devices::badge::{self, Content, MODEL};
use crate::devices::{Job, Playback, count};
use crate::disk::{self, DataFolder};
use crate::formats::badge::batch::{Batch, Mark, Person, Progress};
use crate::formats::table::{self, Sheet};
use crate::ui::deed::{Deed, Question};
use crate::ui::envelope::Envelope;
use crate::ui::icons::Icon;
use crate::ui::page::{Context, Event};
use crate::ui::purpose::{Filter, PageFile, Purpose};
use crate::ui::theme::{self, Emphasis, NEAR};
use crate::ui::widgets::{
    Names, Screen, Source, action, captioned, card, clipped, dim, empty, field, heading, icon_button, labelled,
    list_row, long_list, named_action, page_title, shortened, switch, warning,
};
use crate::ui::work::{Derived, Done, sentence};

/// How many people are in sight at once.
const LISTED: f32 = 8.5;
const TABLE: Purpose = Purpose::Page(PageFile {
    filter: Filter { name: "Tables", extensions: &["csv", "tsv", "txt"] },
    new_name: None,
    then: |path| Envelope::new(super::Message::Everyone(Message::Open(path))),
});

type Read = Result<(Sheet, Vec<String>, Progress), String>;
type Checked = Result<Arc<Batch>, String>;

#[derive(Debug, Clone)]
pub enum Message {
    Choose,
    Open(PathBuf),
    Read(Done<Read>),
    Checked(Done<Checked>),
    Stored(Done<Result<(), String>>),
    Style(badge::Message),
    WithProject(bool),
    Pictures,
    Go(usize),
    Tick(Mark),
    /// Asks first.
    Restart,
    Forget,
    Send,
}

pub struct State {
    path: Option<PathBuf>,
    read: Derived<PathBuf, Read>,
    /// Its text is the template.
    style: badge::Message,
    with_project: bool,
    pictures: bool,
    checked: Derived<(badge::Message, bool, u64, usize), Checked>,
    /// Nothing until the file has been read.
    progress: Option<Progress>,
    stored: Derived<Progress, Result<(), String>>,
    /// Nothing for the first who has no badge yet.
    chosen: Option<usize>,
    sending: Option<Mark>,
    preview: Option<(Mark, Playback, Instant)>,
}

impl Default for State {
    fn default() -> Self {
        let style = badge::Message::new(Content::Text(String::new()));
        let (read, checked, stored) = Default::default();
        Self {
            path: None,
            read,
            style,
            with_project: false,
            pictures: false,
            checked,
            progress: None,
            stored,
            chosen: None,
            sending: None,
            preview: None,
        }
    }
}

impl State {
    fn batch(&self) -> Option<&Batch> {
        self.checked.shown()?.as_deref().ok()
    }

    fn is_done(&self, person: &Person) -> bool {
        self.progress.as_ref().is_some_and(|progress| progress.done.contains(&person.mark))
    }

    /// Whose turn it is.
    fn turn(&self) -> Option<(usize, &Person)> {
        let people = &self.batch()?.people;
        let index = self
            .chosen
            .filter(|&index| index < people.len())
            .or_else(|| people.iter().position(|person| !self.is_done(person)))?;
        Some((index, &people[index]))
    }

    /// What is sent next is nobody's badge.
    pub fn withdraw(&mut self) {
        self.sending = None;
    }

    /// A failed badge stays expected, as it may be tried again.
    pub fn note_sent(&mut self, delivered: bool) {
        if let (Some(mark), Some(progress)) = (self.sending.take_if(|_| delivered), &mut self.progress) {
            progress.done.insert(mark);
            let from = self.chosen.unwrap_or(0);
            self.chosen = self
                .batch()
                .and_then(|batch| (from..batch.people.len()).find(|&index| !self.is_done(&batch.people[index])));
        }
    }

    pub fn update(&mut self, message: Message, data: &DataFolder) -> Option<Event> {
        match message {
            Message::Choose => return Some(Event::Choose(TABLE)),
            Message::Open(path) => *self = Self { path: Some(path), ..Self::default() },
            Message::Read(done) => {
                self.read.finish(done);
                let (_, columns, progress) = self.read.shown()?.as_ref().ok()?;
                let first = columns.iter().find(|column| column.to_lowercase().contains("name")).or(columns.first());
                let template = Some(progress.template.clone())
                    .filter(|template| !template.is_empty())
                    .or(first.map(|column| format!("{{{column}}}")));
                (self.style.content, self.progress) =
                    (Content::Text(template.unwrap_or_default()), Some(progress.clone()));
            }
            Message::Checked(done) => {
                self.checked.finish(done);
                self.preview = None;
            }
            Message::Stored(done) => self.stored.finish(done),
            Message::Style(style) => self.style = style,
            Message::WithProject(with) => self.with_project = with,
            Message::Pictures => self.pictures ^= true,
            Message::Go(index) => self.chosen = Some(index),
            Message::Tick(mark) => {
                let done = &mut self.progress.as_mut()?.done;
                _ = done.remove(&mark) || done.insert(mark);
            }
            Message::Restart => {
                let done = self.batch()?.people.iter().filter(|person| self.is_done(person)).count();
                let detail = format!(
                    "This forgets who has a badge, with {} ticked off. It cannot be undone.",
                    count(done, "row")
                );
                let forget = Deed::tell(super::Message::Everyone(Message::Forget));
                return Some(Question::new("Start the list again?", detail, "Forget", forget).into());
            }
            Message::Forget => (self.progress.as_mut()?.done, self.chosen) = Default::default(),
            Message::Send => {
                let (batch, (_, person)) = (self.checked.current()?.as_ref().ok()?, self.turn()?);
                let job = Job::new(batch.setup_for(person), batch.art.clone(), data.clone());
                self.sending = Some(person.mark);
                return Some(Event::Send(Box::new(job)));
            }
        }
        None
    }

    pub fn settle(&mut self, context: &Context, in_sight: bool) -> Task<Message> {
        let Some(path) = self.path.clone() else { return Task::none() };
        let (file, data) = (path.clone(), context.route.data.clone());
        let (Some(Ok((sheet, ..))), Some(progress)) = (self.read.shown(), &mut self.progress) else {
            let read = move || {
                let sheet = table::read(&file).map_err(sentence)?;
                let columns = sheet.table(&[]).map_err(|flaw| sentence(flaw.at(&file)))?.columns;
                Ok((sheet, columns, Progress::load(&data, &file).map_err(sentence)?))
            };
            return self.read.settle(path, || read).map(Message::Read);
        };
        progress.template = self.style.content.text().unwrap_or_default().to_owned();
        let kept = progress.clone();
        let storing = self
            .stored
            .settle(progress.clone(), || move || kept.store(&data, &file).map_err(sentence))
            .map(Message::Stored);
        let project = context.document.project();
        let Some((device, setup)) = context.shown::<badge::Setup>().filter(|_| in_sight) else { return storing };
        let check = || {
            let others = setup.messages.iter().filter(|_| self.with_project);
            let setup =
                badge::Setup { messages: [&self.style].into_iter().chain(others).cloned().collect(), ..setup.clone() };
            let (sheet, art) = (sheet.clone(), project.art.clone());
            move || Batch::new(&sheet, setup, art).map(Arc::new).map_err(sentence)
        };
        let checking = self
            .checked
            .settle((self.style.clone(), self.with_project, context.document.revision(), device), check)
            .map(Message::Checked);
        if self.turn().map(|(_, person)| person.mark) != self.preview.as_ref().map(|(mark, ..)| *mark) {
            self.preview = self.batch().zip(self.turn()).and_then(|(batch, (_, person))| {
                let setup = batch.setup_for(person);
                Some((person.mark, setup.preview(&setup.export(&batch.art)).ok()?, Instant::now()))
            });
        }
        Task::batch([storing, checking])
    }

    fn glowing(&self, room: Size) -> Option<Screen> {
        let (_, playback, since) = self.preview.clone()?;
        Some(Screen::glowing(Source::Device(playback, since), MODEL.look, room))
    }

    pub fn screen<'a, M: 'a>(&self, room: Size) -> Option<Element<'a, M>> {
        Some(captioned(self.glowing(room)?, shortened(&self.turn()?.1.name(), 32)))
    }

    pub fn view<'a>(&'a self, art: &'a Art, sending: bool) -> Column<'a, Message> {
        let name = self
            .path
            .as_deref()
            .map_or_else(|| "Choose a CSV file…".to_owned(), |path| shortened(&disk::stem(path), 18));
        let choose = action(Some(Icon::Table), name, Emphasis::Normal, Some(Message::Choose));
        let title = page_title(
            "A badge for everyone",
            "One badge after another from a list. Lightloom remembers who has one.",
            choose,
        );
        let columns = match self.read.shown() {
            Some(Ok((_, columns, _))) => columns,
            Some(Err(cause)) => return column![title, warning(cause)],
            None => {
                return column![
                    title,
                    empty(
                        "Save your list as a CSV file with a header row, such as Name and Company, and choose it here."
                    )
                ];
            }
        };
        let outcome: Element<Message> = match self.checked.shown() {
            Some(Ok(batch)) => self.steps(batch, sending).into(),
            Some(Err(cause)) => warning(cause),
            None => dim("Checking every row…").into(),
        };
        column![
            title,
            self.form(columns, art),
            self.stored.shown().and_then(|stored| stored.as_ref().err()).map(warning),
            outcome
        ]
    }

    fn form<'a>(&'a self, columns: &'a [String], art: &'a Art) -> Element<'a, Message> {
        let template = self.style.content.text().unwrap_or_default();
        let retyped =
            move |text: String| Message::Style(badge::Message { content: Content::Text(text), ..self.style.clone() });
        let names = Names::of(columns);
        let add = |column: &String| {
            named_action(Icon::Plus, &names, column, Emphasis::Normal, retyped(format!("{template} {{{column}}}")))
        };
        let line = row![
            field("Template", template, move |text| retyped(text.to_owned())),
            icon_button(
                Icon::Smile,
                "Add a picture to the text",
                Emphasis::lit_if(self.pictures),
                Some(Message::Pictures)
            )
        ];
        let form = column![
            labelled("Template", line.spacing(NEAR)),
            self.pictures
                .then(|| messages::pictures(art, self.style.font, |token| retyped(format!("{template}{token}")))),
            labelled(
                "Columns",
                container(row(columns.iter().filter(|column| !column.is_empty()).map(add)).spacing(4).wrap())
                    .width(Fill)
            ),
            messages::style(&self.style, art, Message::Style, None),
            switch(
                "This project's messages follow on every badge",
                self.with_project,
                Some(Message::WithProject(!self.with_project))
            ),
        ];
        card(form.spacing(NEAR)).into()
    }

    fn steps<'a>(&'a self, batch: &'a Batch, sending: bool) -> Column<'a, Message> {
        let (all, done) = (batch.people.len(), batch.people.iter().filter(|person| self.is_done(person)).count());
        let flawed: Vec<&Person> = batch.people.iter().filter(|person| person.flaw.is_some()).collect();
        let flaws = flawed
            .iter()
            .take(5)
            .map(|person| warning(format!("Row {}: {}.", person.row, person.flaw.as_deref().unwrap_or_default())));
        let verdict = (!flawed.is_empty()).then(|| {
            dim(format!(
                "Nothing is sent until {} mended and the file is chosen again.",
                count(flawed.len(), "row") + if flawed.len() == 1 { " is" } else { " are" }
            ))
        });
        let bar = progress_bar(0.0..=all as f32, done as f32).girth(4).style(theme::bar(theme::tones().good));
        let tally = row![
            dim(format!("{done} of {all} done")),
            bar,
            action(None, "Start again", Emphasis::Quiet, (done > 0).then_some(Message::Restart))
        ];
        let turn: Element<Message> = match self.turn() {
            Some((index, person)) => {
                let send = action(
                    Some(Icon::Send),
                    "Send this badge",
                    Emphasis::Primary,
                    (flawed.is_empty() && !sending).then_some(Message::Send),
                );
                let back = icon_button(
                    Icon::ChevronLeft,
                    "Previous person",
                    Emphasis::Quiet,
                    index.checked_sub(1).map(Message::Go),
                );
                let next = icon_button(
                    Icon::ChevronRight,
                    "Next person",
                    Emphasis::Quiet,
                    (index + 1 < all).then_some(Message::Go(index + 1)),
                );
                card(
                    column![
                        row![clipped(heading(person.name())), back, next, send].spacing(4).align_y(Center),
                        self.glowing(Size::new(460, 120))
                    ]
                    .spacing(NEAR),
                )
                .into()
            }
            None => empty("Everyone has a badge."),
        };
        let turn_index = self.turn().map(|(index, _)| index);
        let names = Names::of(batch.people.iter().map(Person::name));
        let line = move |place: usize| {
            let person = &batch.people[place];
            let (icon, verb) =
                if self.is_done(person) { (Icon::CircleCheck, "Untick") } else { (Icon::Circle, "Tick") };
            let tick = icon_button(
                icon,
                format!("{verb} row {}", person.row),
                Emphasis::lit_if(self.is_done(person)),
                Some(Message::Tick(person.mark)),
            );
            row![
                tick,
                list_row(
                    row![names.label(person.name()), dim(format!("row {}", person.row))],
                    Some(place) == turn_index,
                    Some(Message::Go(place))
                )
                .height(theme::CONTROL)
            ]
            .spacing(4)
            .into()
        };
        Column::with_children(flaws.chain(batch.warnings().into_iter().take(3).map(|it| warning(sentence(it)))))
            .push(verdict)
            .push(turn)
            .push(tally.spacing(NEAR).align_y(Center))
            .push(container(long_list(all, theme::CONTROL, turn_index, line)).max_height(LISTED * theme::CONTROL))
            .spacing(NEAR)
    }
}
