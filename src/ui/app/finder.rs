//! A list of every command, drawing, font, device and tab that is narrowed by typing: the keyboard's way anywhere.

use iced::keyboard::key::Named::{ArrowDown, ArrowUp, Enter, Escape};
use iced::widget::{column, container, opaque, row};
use iced::{Center, Element, Fill, Task};

use super::{App, Message as Outer};
use crate::devices::Kind;
use crate::project::examples;
use crate::ui::commands::{Command, Standing, Standings};
use crate::ui::deed::{Intent, Item};
use crate::ui::envelope::Envelope;
use crate::ui::frame::{menus, picker, sidebar, start};
use crate::ui::keys::{Press, named};
use crate::ui::theme::{self, NEAR, TOP_BAR};
use crate::ui::widgets::{Names, dim, field, list_row, long_list};

const FIELD: &str = "Search";
const ROW: f32 = 32.0;

#[derive(Debug, Clone)]
pub enum Message {
    Type(String),
    Choose(usize),
    /// To a tab of the chosen device.
    Turn(Envelope),
    Close,
}

#[derive(Default)]
pub struct Finder {
    words: String,
    row: usize,
}

/// Its name, what is shown beside that, and what choosing it does.
type Entry = (String, String, Outer);

impl App {
    pub(super) fn open_finder(&mut self) {
        self.finder = Some(Finder::default());
        self.keyboard.give_to(FIELD);
    }

    fn entries(&self, finder: &Finder) -> Vec<Entry> {
        let project = self.document.project();
        let open = |name: &String, kind: &str, item| {
            (name.clone(), kind.to_owned(), Outer::Sidebar(sidebar::Message::Open(item)))
        };
        let begin =
            |name: String, kind: &str, intent| (name, kind.to_owned(), Outer::Start(start::Message::Begin(intent)));
        let tabs = self.kind().map(|kind| self.pages.of(kind).tabs()).unwrap_or_default();
        let mut entries: Vec<Entry> =
            tabs.into_iter().map(|(name, turn)| (name, "tab".to_owned(), Outer::Finder(Message::Turn(turn)))).collect();
        entries.extend(
            project.devices.iter().enumerate().map(|(index, it)| open(&it.name, "device", Item::Device(index))),
        );
        entries.extend(project.art.drawings.iter().map(|it| open(&it.name, "drawing", Item::Drawing(it.id))));
        entries.extend(project.art.fonts.iter().map(|it| open(&it.name, "font", Item::Font(it.id))));
        entries.extend(self.kind().map(|_| {
            ("Where to send…".to_owned(), String::new(), Outer::Menus(menus::Message::Show(Some(menus::Popup::Picker))))
        }));
        entries.extend(self.kind().map(|_| {
            (
                "Use the virtual device".to_owned(),
                String::new(),
                Outer::Picker(picker::Message::Choose(Default::default(), "virtual".to_owned())),
            )
        }));
        entries.extend(
            Kind::all().map(|kind| begin(kind.model().product.to_owned(), "new project", Intent::Create(kind))),
        );
        entries.extend(
            examples::ALL
                .iter()
                .enumerate()
                .map(|(index, it)| begin(it.name.to_owned(), "example", Intent::Example(index))),
        );
        entries.extend(
            self.start.recent.iter().map(|path| begin(crate::disk::stem(path), "recent", Intent::Open(path.clone()))),
        );
        let commands = Command::groups()
            .into_iter()
            .flat_map(|(_, commands)| commands)
            .filter(|&it| it != Command::Find && self.standing(it) != Standing::Unavailable);
        entries.extend(commands.map(|it| {
            (
                it.about().label.to_owned(),
                it.about().keys.first().map(ToString::to_string).unwrap_or_default(),
                it.into(),
            )
        }));
        let words = finder.words.to_lowercase();
        entries.retain(|(name, kind, _)| {
            words.split_whitespace().all(|word| format!("{name} {kind}").to_lowercase().contains(word))
        });
        entries.sort_by_key(|(name, ..)| !name.to_lowercase().starts_with(words.trim()));
        entries
    }

    pub(super) fn update_finder(&mut self, message: Message) -> Task<Outer> {
        let chosen = match (message, self.finder.take()) {
            (Message::Type(words), Some(_)) => self.finder.replace(Finder { words, row: 0 }).and(None),
            (Message::Choose(row), Some(finder)) => self.entries(&finder).into_iter().nth(row),
            (Message::Turn(turn), _) => {
                self.open(Item::Device(self.device));
                return self.update_page(turn);
            }
            _ => None,
        };
        chosen.map_or_else(Task::none, |(.., message)| self.route(message))
    }

    pub(super) fn press_in_finder(&mut self, press: Press) -> Task<Outer> {
        let Some((row, rows)) = self.finder.as_ref().map(|finder| (finder.row, self.entries(finder).len().max(1)))
        else {
            return Task::none();
        };
        if press.is(named(Escape)) || press.is(named(Enter)) {
            return self.update_finder(if press.is(named(Enter)) { Message::Choose(row) } else { Message::Close });
        }
        let step = if press.is(named(ArrowUp)) { rows - 1 } else { usize::from(press.is(named(ArrowDown))) };
        self.finder.iter_mut().for_each(|finder| finder.row = (row + step) % rows);
        Task::none()
    }

    pub(super) fn finder_view(&self) -> Option<Element<'_, Outer>> {
        let finder = self.finder.as_ref()?;
        let entries = self.entries(finder);
        let nothing = entries.is_empty().then(|| container(dim("Nothing is called that.")).padding(NEAR));
        let (names, chosen) = (Names::of(entries.iter().map(|(name, ..)| name)), finder.row);
        let rows = long_list(entries.len(), ROW, Some(chosen), move |index| {
            let (name, kind, _) = &entries[index];
            let content = row![names.label(name), dim(kind.clone())].spacing(NEAR).align_y(Center);
            list_row(content, index == chosen, Some(Message::Choose(index))).height(ROW).into()
        });
        let search = field(FIELD, finder.words.as_str(), |words| Message::Type(words.to_owned()))
            .placeholder("A command, drawing, device or tab");
        let panel = container(column![search, container(rows).max_height(12.0 * ROW), nothing].spacing(NEAR))
            .padding(NEAR)
            .width(460)
            .style(theme::floating);
        let placed = container(opaque(panel)).center_x(Fill).padding(iced::padding::top(TOP_BAR + NEAR));
        Some(menus::dismissible(Element::from(placed), Message::Close).map(Outer::Finder))
    }
}
