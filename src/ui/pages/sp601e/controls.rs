//! A channel's settings: only those that count for its effect.

use iced::widget::{Column, container};
use iced::{Element, Fill};

use crate::art::Depth;
use crate::devices::Named;
use crate::devices::sp601e::protocol::{Order, Setting};
use crate::devices::sp601e::{Channel, Effect, LENGTHS, SENSITIVITIES, SPEEDS};
use crate::ui::theme::NEAR;
use crate::ui::widgets::{choice, colour_choice, labelled, labelled_choice, level, segments, switch};

pub fn view<'a>(channel: Channel, order: Option<Order>) -> Element<'a, Setting> {
    let control = |setting| match setting {
        Setting::Power(on) => labelled("Power", switch("On", on, Some(Setting::Power(!on)))),
        Setting::Effect(effect) => {
            let effects = Effect::ALL
                .iter()
                .map(|&it| (it, if it.follows_music() { format!("Music: {it}") } else { it.to_string() }));
            labelled(
                "Effect",
                container(labelled_choice(effects, Some(&effect), Setting::Effect).width(Fill)).id("Effect choice"),
            )
        }
        Setting::Colour(_) => labelled(
            "Colour",
            colour_choice("Colour field", channel.colour, Depth::Full, |colour| Setting::Colour(colour.channels())),
        ),
        Setting::Brightness(value) => {
            labelled("Brightness", container(level(0..=u8::MAX, value, Setting::Brightness)).id("Brightness slider"))
        }
        Setting::Speed(value) => labelled("Speed", level(SPEEDS, value, Setting::Speed)),
        Setting::Length(value) => labelled("Length", level(LENGTHS, value, Setting::Length)),
        Setting::Sensitivity(value) => labelled("Sensitivity", level(SENSITIVITIES, value, Setting::Sensitivity)),
        Setting::Backwards(back) => labelled(
            "Direction",
            segments(&["Forwards", "Backwards"], if back { "Backwards" } else { "Forwards" }, |way| {
                Setting::Backwards(way == "Backwards")
            }),
        ),
        Setting::Order(_) => {
            labelled("Colour order", choice(Order::ALL, order, Setting::Order).placeholder("As the controller has it"))
        }
    };
    let mut settings = channel.settings();
    settings.rotate_right(1);
    let offered = settings.into_iter().filter(|&setting| channel.heeds(setting)).chain([Setting::Order(Order::Rgb)]);
    Column::with_children(offered.map(control)).spacing(NEAR).into()
}
