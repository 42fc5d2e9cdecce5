//! The open firmware's settings.

use futures::future::BoxFuture;
use iced::Center;
use iced::widget::{Column, column, row, space};

use super::Message;
use crate::art::{Art, DrawingId};
use crate::devices::badge::commands::{Command, Delay, Level, Name, Splash};
use crate::devices::badge::{self, Firmware, Setup};
use crate::devices::{Error, Named};
use crate::link::Link;
use crate::ui::deed::{Deed, Question};
use crate::ui::icons::Icon;
use crate::ui::talk::errands::{self, Errands};
use crate::ui::theme::{self, Emphasis, NEAR};
use crate::ui::widgets::{
    action, card, dim, field, group, labelled, labelled_choice, number, page_title, remark, warning,
};
use crate::ui::work::sentence;

#[derive(Debug, Clone)]
pub enum Errand {
    Detect,
    Give(Vec<Command>),
}

impl errands::Errand for Errand {
    type Answer = Option<Firmware>;

    fn run(self, link: &mut Link) -> BoxFuture<'_, Result<Self::Answer, Error>> {
        Box::pin(async move {
            match self {
                Self::Detect => Ok(Some(badge::detect(link).unwrap_or_default())),
                Self::Give(commands) => badge::give(link, commands).await.map(|()| None),
            }
        })
    }

    fn done(&self) -> Option<&'static str> {
        let Self::Give(commands) = self else { return None };
        Some(match commands.first()? {
            Command::Save => "The badge has saved its settings.",
            Command::PowerOff => "The badge was told to switch off.",
            Command::Restart => "The badge was told to restart.",
            _ => "The badge has taken it. Save keeps it after a restart.",
        })
    }
}

#[derive(Debug, Clone)]
pub struct Form {
    name: String,
    splash: Option<DrawingId>,
    delay: u32,
}

impl Default for Form {
    fn default() -> Self {
        Self { name: String::new(), splash: None, delay: 30 }
    }
}

impl Form {
    pub fn view<'a>(&'a self, setup: &Setup, art: &'a Art, errands: &'a Errands<Errand>) -> Column<'a, Message> {
        let (open, run) = (setup.firmware == Firmware::Open, |errand| Message::Errands(errands::Message::Run(errand)));
        let button = move |label: String, commands: Option<Vec<Command>>| {
            action(None, label, Emphasis::Normal, commands.filter(|_| open).map(|commands| run(Errand::Give(commands))))
        };
        let one = move |label: &str, command| button(label.to_owned(), Some(vec![command]));
        let on_off =
            |command: fn(bool) -> Command| row![one("On", command(true)), one("Off", command(false))].spacing(4);

        let name = row![
            field("Badge name", self.name.as_str(), |name| Message::Firmware(Self {
                name: name.to_owned(),
                ..self.clone()
            }))
            .placeholder("LED Badge Magic"),
            button("Rename".to_owned(), Name::new(&self.name).ok().map(|name| vec![Command::Name(name)])),
        ];
        let settings = column![
            labelled("Name", name.spacing(NEAR)),
            Name::new(&self.name).err().filter(|_| !self.name.is_empty()).map(|flaw| warning(sentence(flaw))),
            labelled(
                "Brightness",
                row(Level::ALL.iter().map(|&level| one(&level.to_string(), Command::Brightness(level)).into()))
                    .spacing(4)
            ),
            labelled("Bluetooth always on", on_off(Command::AlwaysOn)),
            labelled("Restart after an upload", on_off(Command::RestartAfterUpload)),
        ];
        let splash = self.splash.and_then(|id| art.drawing(id)).map(Splash::of);
        let commands = splash.as_ref().and_then(|splash| {
            Some(vec![
                Command::Splash(splash.as_ref().ok()?.clone()),
                Command::SplashDelay(Delay::new(self.delay).ok()?),
            ])
        });
        let drawings = art.showable().map(|drawing| (drawing.id, drawing.name.clone()));
        let delay = number("Splash speed", self.delay, Delay::MIN.into()..=u16::MAX.into(), |delay| {
            Message::Firmware(Self { delay, ..self.clone() })
        });
        let start_up = column![
            labelled(
                "Drawing",
                labelled_choice(drawings, self.splash.as_ref(), |id| Message::Firmware(Self {
                    splash: Some(id),
                    ..self.clone()
                }))
                .placeholder("Choose one")
            ),
            splash.and_then(Result::err).map(|flaw| warning(sentence(flaw))),
            labelled("Each step", row![delay, dim("ms")].spacing(NEAR).align_y(Center)),
        ];
        let detail = "The badge forgets its name, its splash screen and its other settings, which cannot be read back.";
        let defaults = Deed::tell(run(Errand::Give(vec![Command::Defaults])));
        let defaults = Question::new("Load the badge's defaults?", detail, "Load", defaults);
        let upkeep = row![
            one("Save the settings", Command::Save),
            action(None, "Load the defaults", Emphasis::Normal, open.then(|| Message::Ask(Box::new(defaults)))),
            one("Restart", Command::Restart),
            one("Power off", Command::PowerOff)
        ];
        let reason = "Unavailable: this project is for the maker's firmware, which only takes messages. If your badge has FOSSASIA's open one, click Check the badge.";
        column![
            page_title(
                "Open firmware",
                "These go to the badge at once, over Bluetooth. It cannot tell how they stand.",
                action(None, "Check the badge", Emphasis::Normal, Some(run(Errand::Detect)))
            ),
            (!open).then(|| card(remark(Icon::Info, theme::tones().accent, reason))),
            errands.view(None).map(Message::Errands),
            group("Settings", space(), settings),
            group("Splash screen", button("Set".to_owned(), commands), start_up),
            upkeep.spacing(NEAR).wrap(),
        ]
    }
}
