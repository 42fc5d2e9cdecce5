//! What the Serve tab shows.

use iced::widget::{column, container, row, text};
use iced::{Center, Element, Fill};

use super::{Message, Serving};
use crate::art::{Bitmap, Size};
use crate::devices::activelook::MODEL;
use crate::devices::activelook::emulator::Sense;
use crate::devices::activelook::protocol::{SCREEN, SYSTEM};
use crate::devices::count;
use crate::devices::serving::Entry;
use crate::link::listener::Place;
use crate::link::peripheral;
use crate::ui::icons::Icon;
use crate::ui::theme::{self, APART, Emphasis, NEAR};
use crate::ui::widgets::{
    Screen, action, captioned, checked, clipped, dim, empty, labelled, labelled_choice, level, long_list, name,
    page_title, section, switch, tip, warning,
};
use crate::ui::work::sentence;

const LINE: f32 = 24.0;

/// Only this computer reaches it.
pub fn usual_socket() -> Place {
    Place::Tcp { host: "127.0.0.1".to_owned(), port: 7304 }
}

impl Serving {
    pub fn view(&self) -> Element<'_, Message> {
        let on = self.wanted.is_some();
        let about = "Your app connects to these glasses, which hold the project as you edit it.";
        let filter = switch("Mistakes only", self.mistakes_only, Some(Message::MistakesOnly(!self.mistakes_only)));
        let clear = action(None, "Clear", Emphasis::Normal, (!self.log.is_empty()).then_some(Message::ClearLog));
        let parts = column![
            page_title("Glasses for your app", about, switch("Serve the project", on, Some(Message::Switch(!on)))),
            labelled("Listen on", self.places()),
            labelled(SYSTEM, self.stock_choice()),
            column(self.troubles().map(warning)).spacing(NEAR),
            section("What the app has sent, latest first", row![filter, clear].spacing(APART).align_y(Center)),
            container(self.lines()).height(Fill),
        ];
        parts.spacing(NEAR).padding([APART, APART + NEAR]).into()
    }

    pub fn screen(&self, room: Size) -> Element<'_, Message> {
        let running = self.running.as_ref();
        let screen = running.and_then(|it| it.screen.clone()).unwrap_or_else(|| Bitmap::clear(SCREEN));
        let words = match running.map(|it| &it.address) {
            Some(Some(address)) => format!("Serving at {address}"),
            Some(None) => "Starting…".to_owned(),
            None => "Not serving".to_owned(),
        };
        captioned(Screen::glowing(screen, MODEL.look, room), words)
    }

    /// For the status bar, on whichever tab.
    pub fn summary(&self) -> Option<String> {
        self.running.as_ref()?;
        let mistakes = self.log.iter().filter(|entry| entry.mistake.is_some()).count();
        Some(format!("Serving, {} in the log", count(mistakes, "mistake")))
    }

    /// What the wearer does, and the battery.
    pub fn panel(&self) -> Element<'_, Message> {
        let is_heard = self.place == Place::Bluetooth;
        let button = |label, sense| {
            let message = self.running.as_ref().filter(|_| is_heard).map(|_| Message::Sense(sense));
            action(None, label, Emphasis::Normal, message)
        };
        let parts = column![
            section("The wearer", row![]),
            row![button("Gesture", Sense::Gesture), button("Touch", Sense::Touch)].spacing(NEAR),
            (!is_heard).then(|| dim("Gesture and touch reach an app over Bluetooth only.")),
            labelled("Battery, %", level(0..=100, self.battery, Message::Battery)),
        ];
        parts.spacing(NEAR).into()
    }

    fn places(&self) -> Element<'_, Message> {
        let socket = Some(self.place.clone()).filter(|place| matches!(place, Place::Tcp { .. }));
        let places = [
            (true, socket.clone().unwrap_or_else(usual_socket), "TCP"),
            (cfg!(unix), Place::Terminal, "A serial port (pseudo-terminal)"),
            (true, Place::Bluetooth, if peripheral::AVAILABLE { "Bluetooth" } else { "Bluetooth (Linux only)" }),
        ];
        let offered = places.into_iter().filter(|it| it.0).map(|(_, place, words)| (place, words.to_owned()));
        let address = socket.map(|socket| {
            let check = |typed: &str| match format!("tcp:{}", typed.trim().trim_start_matches("tcp:")).parse() {
                Ok(place) => Ok(Message::Place(place)),
                Err(_) => Err(sentence("write it as HOST:PORT, such as 127.0.0.1:7304")),
            };
            checked("Host and port", socket.to_string().trim_start_matches("tcp:"), check).width(150)
        });
        let choice = labelled_choice(Vec::from_iter(offered), Some(&self.place), Message::Place);
        row![container(choice).id("Listen on list"), address].spacing(NEAR).into()
    }

    fn stock_choice(&self) -> Element<'_, Message> {
        let state: Element<_> = match (&self.stock_file, self.stock.current()) {
            (Some((path, _)), Some(Ok(_))) => name(path.file_name().unwrap_or_default().to_string_lossy()).into(),
            (Some(_), None) => dim("Reading…").into(),
            _ => dim("The maker's configuration, beside yours: empty").width(iced::Fill).into(),
        };
        let choose = action(None, "Fill from a file…", Emphasis::Normal, Some(Message::ChooseStock));
        row![choose, state].spacing(NEAR).align_y(Center).into()
    }

    fn troubles(&self) -> impl Iterator<Item = String> {
        let running = self.running.as_ref();
        let stale = running.and_then(|it| it.holding.shown()?.as_ref().err());
        let unstocked = running.and_then(|it| it.stocking.shown()?.as_ref().err());
        [
            self.failure.clone(),
            stale.map(|cause| format!("The glasses do not have the project's last edit. {cause}")),
            self.stock.current().and_then(|stock| stock.clone().err()),
            unstocked.map(|cause| format!("{SYSTEM} is not filled. {cause}")),
        ]
        .into_iter()
        .flatten()
        .map(first_line)
    }

    fn lines(&self) -> Element<'_, Message> {
        let shown = Vec::from_iter(self.log.iter().filter(|entry| !self.mistakes_only || entry.mistake.is_some()));
        match shown.len() {
            0 if self.log.is_empty() => empty("No app has sent anything yet."),
            0 => empty("No mistakes."),
            count => long_list(count, LINE, None, move |index| line(shown[index])),
        }
    }
}

fn line<'a>(entry: &Entry) -> Element<'a, Message> {
    let colour = if entry.mistake.is_some() { theme::tones().warning } else { theme::tones().text };
    let mark = container(entry.mistake.as_ref().map(|_| Icon::TriangleAlert.sized(14).color(colour))).width(14);
    let words = tip(clipped(text(entry.to_string()).color(colour)), entry.to_string());
    row![mark, words].spacing(NEAR).height(LINE).align_y(Center).into()
}

/// A project's problems are a line each, and would leave no room for the log.
fn first_line(words: String) -> String {
    match words.split_once('\n') {
        Some((first, rest)) => format!("{first}; and {}.", count(rest.lines().count(), "more problem")),
        None => words,
    }
}
