//! What the Everyone tab shows.

use iced::widget::{Column, column, container, progress_bar, row};
use iced::{Center, Element, Fill};

use super::{Message, SEARCH, State, TEMPLATE, counter};
use crate::art::{Art, Size};
use crate::devices::badge::guests::{Guest, Guests, Mark};
use crate::devices::badge::{MODEL, Setup};
use crate::formats::badge::template::Template;
use crate::link::Address;
use crate::ui::icons::Icon;
use crate::ui::pages::badge::messages;
use crate::ui::theme::{self, APART, CONTROL, Emphasis, NEAR};
use crate::ui::widgets::{
    Names, Screen, Source, action, captioned, card, clipped, dim, empty, field, icon_button, labelled, list_row,
    long_list, name, named_action, page_title, remark, scrolling, shortened, switch, tip, warning,
};
use crate::ui::work::sentence;

/// The room for remarks and for the badges in reach, beyond which they scroll.
const REMARKS: f32 = 64.0;
const MOST_REMARKS: usize = 50;

/// Those that the badge shows, each once.
pub(super) fn edited_columns(guests: &Guests) -> Vec<usize> {
    let used = Template::of(guests).map_or_else(|_| vec![0], |template| template.columns().to_vec());
    used.iter()
        .enumerate()
        .filter(|(index, column)| !used[..*index].contains(column))
        .map(|(_, column)| *column)
        .collect()
}

pub(super) fn cell_field(guests: &Guests, column: usize) -> String {
    format!("Guest's {}", guests.columns.get(column).map_or("", String::as_str))
}

fn name_of(guest: &Guest, template: Option<&Template>) -> String {
    template.map_or_else(|| guest.cells.join(" "), |template| template.name(guest))
}

impl State {
    pub fn screen<'a, M: 'a>(&self, room: Size) -> Option<Element<'a, M>> {
        let (source, words) = match self.ready() {
            _ if !self.has_list => return None,
            Some(ready) => (Source::Device(ready.playing.0.clone(), ready.playing.1), shortened(&ready.name, 32)),
            None => (crate::art::Bitmap::clear(MODEL.target.screen).into(), "No badge to send".to_owned()),
        };
        Some(captioned(Screen::glowing(source, MODEL.look, room), words))
    }

    pub fn view<'a>(&'a self, setup: &'a Setup, art: &'a Art, sending: bool) -> Element<'a, Message> {
        let label = if setup.guests.is_some() { "Read a list…" } else { "Choose a list…" };
        let buttons = row![
            action(Some(Icon::Table), label, Emphasis::Normal, Some(Message::Choose)),
            setup.guests.as_ref().map(|_| tip(
                action(None, "Save the list…", Emphasis::Normal, Some(Message::Save)),
                "With its corrections, walk-ins and ticks"
            )),
        ];
        let title =
            page_title("A badge for everyone", "Lightloom remembers who has which badge.", buttons.spacing(NEAR));
        let parts = match &setup.guests {
            None => column![
                title,
                empty("Choose an Excel, OpenDocument or CSV file with a header row, such as Name and Company.")
            ],
            Some(guests) => {
                let template = Template::of(guests);
                column![
                    title,
                    self.form(guests, art),
                    self.remarks(template.as_ref().err().map(sentence)),
                    self.finder(),
                    self.turn_card(guests, template.as_ref().ok(), sending),
                    container(self.list(guests, template.ok())).height(Fill).id("Guests"),
                    self.tally(guests),
                ]
            }
        };
        parts.spacing(NEAR).padding([APART, APART + NEAR]).max_width(920).into()
    }

    fn form<'a>(&'a self, guests: &'a Guests, art: &'a Art) -> Element<'a, Message> {
        let line = row![
            field(TEMPLATE, guests.template(), |text| Message::Retype(text.to_owned())).on_caret(Message::Caret),
            icon_button(
                Icon::Smile,
                "Add a picture to the text",
                Emphasis::lit_if(self.pictures),
                Some(Message::Pictures)
            ),
            action(None, "Columns and style", Emphasis::lit_if(self.is_unfolded), Some(Message::Unfold)),
        ];
        let more = self.is_unfolded.then(|| {
            let names = Names::of(&guests.columns);
            let gap = if self.caret.is_none() && !guests.template().ends_with(' ') { " " } else { "" };
            let add = |column: &String| {
                named_action(
                    Icon::Plus,
                    &names,
                    column,
                    Emphasis::Normal,
                    Message::Insert(format!("{gap}{{{column}}}")),
                )
            };
            let columns = row(guests.columns.iter().filter(|column| !column.is_empty()).map(add)).spacing(4).wrap();
            let with = guests.with_messages;
            column![
                labelled("Columns", container(scrolling(columns)).width(Fill).max_height(REMARKS)),
                messages::style(&guests.style, art, Message::Style, None),
                switch("This project's messages follow on every badge", with, Some(Message::WithMessages(!with))),
            ]
            .spacing(NEAR)
        });
        let pictures = self.pictures.then(|| messages::pictures(art, guests.style.font, Message::Insert));
        column![labelled("Template", line.spacing(NEAR)), pictures, more].spacing(NEAR).into()
    }

    /// Always a widget, so that the fields below it keep their place and the keys.
    fn remarks(&self, flaw: Option<String>) -> Element<'_, Message> {
        let all = self.notes.iter().chain(self.checked.shown().into_iter().flatten());
        let more = all.clone().count().saturating_sub(MOST_REMARKS);
        let remarks = all.take(MOST_REMARKS).map(|words| remark(Icon::TriangleAlert, theme::tones().accent, words));
        let failures = flaw.into_iter().chain(self.counter.failure.clone()).map(warning);
        let lines =
            Column::with_children(failures.chain(remarks)).push((more > 0).then(|| dim(format!("And {more} more."))));
        container(scrolling(lines.spacing(4))).max_height(REMARKS).into()
    }

    fn finder(&self) -> Element<'_, Message> {
        let search = field(SEARCH, self.search.as_str(), |words| Message::Search(words.to_owned())).placeholder(SEARCH);
        let add = action(Some(Icon::Plus), "Add a walk-in", Emphasis::Normal, Some(Message::WalkIn));
        row![search.replacing().on_submit(self.turn.map(|_| Message::Send)), add].spacing(NEAR).into()
    }

    fn turn_card<'a>(&'a self, guests: &'a Guests, template: Option<&Template>, sending: bool) -> Element<'a, Message> {
        let Some(guest) = guests.people.iter().find(|guest| Some(guest.mark) == self.turn) else {
            return empty(if self.found.is_empty() {
                "Nobody on the list matches. Click “Add a walk-in” to add that name."
            } else {
                "Everyone has a badge."
            });
        };
        let mark = guest.mark;
        let cell = |column: usize| {
            let correct = move |text: &str| Message::Correct(mark, column, text.to_owned());
            let input = field(cell_field(guests, column), guest.cell(column), correct);
            tip(input.placeholder(guests.columns.get(column).map_or("", String::as_str)), "Type here to correct it")
        };
        let is_seeking = self.counter.sought().is_some();
        let send = if is_seeking {
            action(None, "Stop waiting", Emphasis::Normal, Some(Message::Counter(counter::Message::Cancel)))
        } else {
            let label = if self.counter.has_badge(mark) { "Send it again" } else { "Send this badge" };
            action(Some(Icon::Send), label, Emphasis::Primary, (!sending).then_some(Message::Send))
        };
        let remove = icon_button(Icon::Trash2, "Take off the list", Emphasis::Quiet, Some(Message::Remove(mark)));
        let parts = column![
            row(edited_columns(guests).into_iter().map(cell)).push(remove).push(send).spacing(4).align_y(Center),
            self.ready.shown().and_then(|ready| ready.as_ref().err()).filter(|_| template.is_some()).map(warning),
            (self.counter.to == Address::Virtual).then(|| dim(
                "The virtual badge is for trying, and ticks nobody off. Choose Bluetooth or USB at the top."
            )),
            matches!(self.counter.to, Address::Usb | Address::Serial(_))
                .then(|| dim("On a cable all badges look alike: any that is plugged in next is written.")),
            is_seeking.then(|| self.waiting(guests, template, mark)),
        ];
        card(parts.spacing(NEAR)).padding(NEAR).into()
    }

    fn waiting<'a>(&'a self, guests: &Guests, template: Option<&Template>, mark: Mark) -> Element<'a, Message> {
        let counter::Counter { progress, in_reach, to, .. } = &self.counter;
        let words = match (to, progress.free(mark, in_reach).len()) {
            (_, 2..) => "Several new badges are there. Choose one, or leave only one on.".to_owned(),
            (Address::Ble(_), _) => format!("Waiting for a new badge: {}.", MODEL.reach.wake),
            _ if in_reach.is_empty() => "Waiting for a badge to be plugged in.".to_owned(),
            _ => "Waiting: unplug the last badge, and plug in the next.".to_owned(),
        };
        let offer = |badge: &crate::devices::badge::desk::Badge| {
            let owner = progress.owner(badge).map(|owner| guests.people.iter().find(|it| it.mark == owner));
            let owner =
                owner.map(|guest| guest.map_or("another name".to_owned(), |it| format!("“{}”", name_of(it, template))));
            let label = if owner.is_some() { "Write over it" } else { "Write this one" };
            let words = owner.map_or_else(|| format!("New: {badge}"), |owner| format!("Has {owner}: {badge}"));
            let write =
                action(None, label, Emphasis::Normal, Some(Message::Counter(counter::Message::Write(badge.clone()))));
            row![name(words), write].spacing(NEAR).align_y(Center).into()
        };
        let mut badges = Vec::from_iter(in_reach);
        badges.sort_by_key(|badge| progress.owner(badge).is_some());
        let offers = container(scrolling(column(badges.into_iter().map(offer)).spacing(4))).max_height(REMARKS);
        column![remark(Icon::Loader, theme::tones().accent, words), offers].spacing(4).into()
    }

    fn list<'a>(&'a self, guests: &'a Guests, template: Option<Template>) -> Element<'a, Message> {
        let guest = move |index: usize| guests.people.get(self.found[index]);
        let chosen = (0..self.found.len()).find(|&index| guest(index).map(|it| it.mark) == self.turn);
        let line = move |index: usize| {
            let Some(guest) = guest(index) else { return row![].height(CONTROL).into() };
            let (is_done, place) = (self.counter.has_badge(guest.mark), guest.place());
            let (icon, verb) = if is_done { (Icon::CircleCheck, "Untick") } else { (Icon::Circle, "Tick") };
            let tick = Message::Counter(counter::Message::Tick(guest.mark));
            let tick = icon_button(icon, format!("{verb} {place}"), Emphasis::lit_if(is_done), Some(tick));
            let badge = self.counter.progress.badge_of(guest.mark).map(dim);
            let shown = template.as_ref().map_or(&[][..], Template::columns);
            let others =
                guest.cells.iter().enumerate().filter(|(column, cell)| !shown.contains(column) && !cell.is_empty());
            let others = clipped(dim(shortened(&Vec::from_iter(others.map(|(_, cell)| cell.as_str())).join(", "), 40)));
            let words = row![name(name_of(guest, template.as_ref())), others, badge, dim(place)].spacing(APART);
            row![tick, list_row(words, Some(index) == chosen, Some(Message::Go(guest.mark))).height(CONTROL)]
                .spacing(4)
                .into()
        };
        long_list(self.found.len(), CONTROL, chosen, line)
    }

    fn tally(&self, guests: &Guests) -> Element<'_, Message> {
        let (all, done) = (guests.people.len(), self.counter.done(guests));
        let bar = progress_bar(0.0..=all as f32, done as f32).girth(4).style(theme::bar(theme::tones().good));
        let last = self.last.as_ref().map(|name| dim(format!("Last sent: {}", shortened(name, 24))));
        let again = action(None, "Start again", Emphasis::Quiet, (done > 0).then_some(Message::Restart));
        row![dim(format!("{done} of {all} done")), bar, last, again].spacing(NEAR).align_y(Center).into()
    }
}
