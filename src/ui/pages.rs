//! The devices' pages, which the app holds without knowing which is which.

mod activelook;
mod badge;
mod erased;
mod jacdac;
mod l8;
mod sp601e;

use iced::widget::{column, row};
use iced::{Center, Element, Fill};

pub use erased::AnyPage;

use super::envelope::Addressed;
use super::icons::Icon;
use super::page::Page;
use super::theme::{self, Emphasis};
use super::widgets::{button, dim, in_threes, strong};
use crate::devices::{Kind, OfKind};

macro_rules! pages {
    ($($module:ident,)*) => {
        $(
            impl Addressed for $module::Message {
                const KIND: Kind = <<$module::Page as Page>::Setup as OfKind>::KIND;
            }
        )*

        #[derive(Default)]
        pub struct Pages {
            $($module: $module::Page,)*
        }

        impl Pages {
            pub fn of(&self, kind: Kind) -> &dyn AnyPage {
                match kind {
                    $($module::Message::KIND => &self.$module,)*
                }
            }

            pub fn of_mut(&mut self, kind: Kind) -> &mut dyn AnyPage {
                match kind {
                    $($module::Message::KIND => &mut self.$module,)*
                }
            }
        }

        pub fn icon(kind: Kind) -> Icon {
            match kind {
                $($module::Message::KIND => $module::Page::ICON,)*
            }
        }

        pub fn shows_pictures(kind: Kind) -> bool {
            match kind {
                $($module::Message::KIND => $module::Page::SHOWS_PICTURES,)*
            }
        }
    };
}

pages! {
    l8,
    badge,
    activelook,
    jacdac,
    sp601e,
}

impl Pages {
    pub fn each(&mut self, mut act: impl FnMut(&mut dyn AnyPage)) {
        Kind::all().for_each(|kind| act(self.of_mut(kind)));
    }
}

/// A large button for each kind of device.
pub fn cards<'a, M: Clone + 'a>(on_choice: impl Fn(Kind) -> M) -> Element<'a, M> {
    let card = |kind: Kind| {
        let model = kind.model();
        let words = column![strong(model.product), dim(model.about)].spacing(2);
        let content = row![icon(kind).sized(24).color(theme::tones().accent), words].spacing(12).align_y(Center);
        button(content).width(Fill).padding(12).style(Emphasis::Normal.style()).on_press(on_choice(kind)).into()
    };
    in_threes(Kind::all().map(card))
}
