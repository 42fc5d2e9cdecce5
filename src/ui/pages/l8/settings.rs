//! The L8's settings, and what cannot be taken back.

use iced::widget::{Column, column, row, space};
use iced::{Center, Element, Fill};

use super::{Errand, Message, Scene};
use crate::devices::Named;
use crate::devices::l8::Drastic;
use crate::devices::l8::protocol::{Brightness, Orientation, Request};
use crate::ui::theme::{APART, Emphasis};
use crate::ui::widgets::{action, dim, empty, group, labelled, page_title, segments};

/// What the L8 has been told from here. It cannot be asked.
#[derive(Default)]
pub struct Told {
    brightness: Option<Brightness>,
    orientation: Option<Orientation>,
    autorotate: Option<bool>,
    status_leds: Option<bool>,
}

impl Told {
    pub fn note(&mut self, request: &Request) {
        match *request {
            Request::SetBrightness(level) => self.brightness = Some(level),
            Request::SetOrientation(orientation) => self.orientation = Some(orientation),
            Request::SetAutorotate(on) => self.autorotate = Some(on),
            Request::SetStatusLeds(on) => self.status_leds = Some(on),
            _ => {}
        }
    }

    pub(super) fn view<'a>(&self, scene: Scene<'a>) -> Column<'a, Message> {
        let title = page_title(
            "Settings",
            "These change the L8 at once. It does not tell how they stand, so none is marked until you choose.",
            space(),
        );
        if scene.remote.status().is_none() {
            return column![title, empty("Not connected.")];
        }
        let set = |request| Message::Run(Errand::Set(request));
        let on_off = |state: Option<bool>, request: fn(bool) -> Request| {
            segments(&["On", "Off"], state.map(|on| if on { "On" } else { "Off" }), move |word| {
                set(request(word == "On"))
            })
        };
        let display = column![
            labelled(
                "Brightness",
                segments(Brightness::ALL, self.brightness, |level| set(Request::SetBrightness(level)))
            ),
            labelled(
                "Orientation",
                segments(Orientation::ALL, self.orientation, |orientation| set(Request::SetOrientation(orientation)))
            ),
            labelled("Autorotate", on_off(self.autorotate, Request::SetAutorotate)),
            labelled("Status LEDs", on_off(self.status_leds, Request::SetStatusLeds)),
        ];
        let deed = |label, about, message| -> Element<'a, Message> {
            row![dim(about).width(Fill), action(None, label, Emphasis::Normal, Some(message)).width(150)]
                .spacing(APART)
                .align_y(Center)
                .into()
        };
        let upkeep = column![
            deed("Power off", "Its own button switches it on again.", set(Request::PowerOff)),
            deed(
                "Erase the memory…",
                "Deletes every L8y, animation and app, and the Bluetooth pairings.",
                Message::Dare(Drastic::Erase)
            ),
            deed(
                "Enter bootloader…",
                "For a firmware update with the maker's tool.",
                Message::Dare(Drastic::Bootloader)
            ),
        ];
        column![title, group("Display", space(), display), group("Power and memory", space(), upkeep)]
    }
}
