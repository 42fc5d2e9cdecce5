//! The configuration's own settings, and the glasses themselves: what they tell, and what they are told at once.

use std::time::Instant;

use futures::future::BoxFuture;
use iced::widget::{Column, column, container, row, space, text};
use iced::{Center, Element, Task};

use super::Message as Outer;
use super::edit::{self, amount, place, set};
use crate::art::{Point, Size};
use crate::devices::activelook::protocol::{
    self, Configuration, Feature, Firmware, Grey, Key, Name, Request, Settings, Shelf,
};
use crate::devices::activelook::{MODEL, Order, Session, Setup, Status};
use crate::devices::{Error, Meter, Playback};
use crate::link::{Address, Link};
use crate::ui::deed::{Deed, Extent, Question};
use crate::ui::page::{Context, Event};
use crate::ui::talk::errands::{self, Errands};
use crate::ui::theme::{APART, Emphasis, NEAR};
use crate::ui::widgets::{
    Screen, Source, action, captioned, clipped, dim, field, group, labelled, labelled_choice, level, meter, page_title,
    segments, switch, warning,
};

const LONGEST_VALUE: usize = 200;

#[derive(Debug, Clone)]
pub enum Errand {
    Read,
    Set(Request),
    Give(Order),
}

impl errands::Errand for Errand {
    type Answer = Option<Status>;

    fn run(self, link: &mut Link) -> BoxFuture<'_, Result<Self::Answer, Error>> {
        Box::pin(async move {
            let mut session = Session::greet(link).await?;
            match self {
                Self::Read => {}
                Self::Set(request) => return Order::Requests(vec![request]).give(&mut session).await.map(|()| None),
                Self::Give(order) => order.give(&mut session).await?,
            }
            Status::read(&mut session).await.map(Some)
        })
    }

    fn done(&self) -> Option<&'static str> {
        matches!(self, Self::Set(Request::Rename(_))).then_some("The glasses have taken the name.")
    }

    fn outdates(&self, waiting: &Self) -> bool {
        matches!((self, waiting), (Self::Set(new), Self::Set(old)) if std::mem::discriminant(new) == std::mem::discriminant(old))
    }
}

#[derive(Debug, Clone)]
pub enum Message {
    Errands(errands::Message<Errand>),
    Set(Settings, Request),
    Name(String),
    Item(Key),
    Value(String),
    Delete(Name),
}

#[derive(Default)]
pub struct State {
    pub errands: Errands<Errand>,
    in_sight: bool,
    status: Option<Status>,
    screen: Option<(Playback, Instant)>,
    name: String,
    item: Option<Key>,
    value: String,
}

fn run(errand: Errand) -> Outer {
    Outer::Glasses(Message::Errands(errands::Message::Run(errand)))
}

fn button<'a>(label: &'a str, message: Option<Outer>) -> Element<'a, Outer> {
    action(None, label, Emphasis::Normal, message).into()
}

impl State {
    pub fn needs_line(&self) -> bool {
        self.errands.is_busy() || (self.in_sight && self.errands.is_connected())
    }

    pub fn update(&mut self, message: Message) -> Option<Event> {
        match message {
            Message::Errands(message) => {
                let answered = self.errands.update(message)?;
                self.status = answered.answer.or(self.status.take());
                self.screen = answered.screen.map(|screen| (screen, Instant::now()));
            }
            Message::Set(settings, request) => {
                self.status.as_mut()?.settings = settings;
                self.errands.queue(Errand::Set(request));
            }
            Message::Name(name) => self.name = name,
            Message::Item(key) => self.item = Some(key),
            Message::Value(value) => self.value = value,
            Message::Delete(name) => {
                let (title, detail) = (
                    format!("Delete “{name}” from the glasses?"),
                    "All its images, fonts and layouts go with it, and they cannot be read back.".to_owned(),
                );
                return Some(
                    Question {
                        title,
                        detail,
                        verb: "Delete",
                        deed: Deed::tell(run(Errand::Give(Order::Delete(name)))),
                        rather: None,
                    }
                    .into(),
                );
            }
        }
        None
    }

    /// Real glasses are looked for only at the user's word.
    pub fn settle(&mut self, context: &Context, open: bool) -> Task<Message> {
        self.in_sight = open && context.device.is_some();
        self.errands.aim(&context.route.address);
        if self.errands.is_fresh() {
            (self.status, self.screen) = (None, None);
            if self.in_sight && context.route.address == Address::Virtual {
                self.errands.queue(Errand::Read);
            }
        }
        self.errands.settle(context.line, &context.route).map(Message::Errands)
    }

    pub fn screen<'a, M: 'a>(&self, room: Size) -> Option<Element<'a, M>> {
        let (playback, since) = self.screen.clone()?;
        Some(captioned(
            Screen::glowing(Source::Device(playback, since), MODEL.look, room),
            "The virtual glasses, not the served ones. Send stores; Show an item draws.",
        ))
    }

    pub fn view<'a>(&'a self, setup: &'a Setup) -> Column<'a, Outer> {
        let firmware = segments(&[Firmware::Four, Firmware::Three], setup.firmware, |it| {
            set("Firmware", place(|setup| Some(&mut setup.firmware)), it)
        });
        let own = column![
            labelled(
                "Firmware",
                row![firmware, dim("Send asks the glasses themselves.")].spacing(NEAR).align_y(Center)
            ),
            match setup.firmware {
                Firmware::Four =>
                    edit::words("Name", &setup.configuration, place(|setup| Some(&mut setup.configuration))),
                Firmware::Three => amount("Number", setup.number, 2..=u8::MAX, place(|setup| Some(&mut setup.number))),
            },
            amount("Version", setup.version, 1..=u32::MAX, place(|setup| Some(&mut setup.version))),
            (setup.firmware == Firmware::Four).then(|| amount(
                "Password",
                setup.password,
                0..=u32::MAX,
                place(|setup| Some(&mut setup.password))
            )),
            (!setup.deletions.is_empty()).then(|| deletions(setup)),
        ];
        let connect = button(if self.status.is_some() { "Read again" } else { "Connect" }, Some(run(Errand::Read)));
        let page = column![
            group(
                "This configuration",
                button("Send everything again", Some(Outer::Do(Deed::Send(Extent::Everything)))),
                own
            ),
            page_title(
                "The glasses",
                "What is changed here goes to them at once, and is no part of the project.",
                connect
            ),
            self.errands.view(None).map(|message| Outer::Glasses(Message::Errands(message))),
        ];
        let Some(status) = &self.status else { return page };
        let room = status.room.map(|(total, free)| {
            meter(&Meter {
                name: "All their memory, bytes".to_owned(),
                used: total.saturating_sub(free) as usize,
                limit: total as usize,
            })
        });
        let held = Column::with_children(status.configurations.iter().map(|it| configuration(it, status))).push(room);
        page.push(group("Display and sensors", space(), self.settings(status)))
            .push(status.room.map(|_| group("Configurations on them", space(), held)))
            .push(group(
                "Show an item",
                button("Clear the screen", Some(run(Errand::Give(Order::Clear)))),
                self.showing(status),
            ))
    }

    fn settings(&self, status: &Status) -> Column<'_, Outer> {
        let (now, change) = (status.settings, |settings, request| Outer::Glasses(Message::Set(settings, request)));
        let shift = move |Point { x, y }| {
            change(Settings { shift: (x as i8, y as i8), ..now }, Request::Shift(x as i8, y as i8))
        };
        let name =
            protocol::latin(&self.name).ok().filter(|name| (1..=protocol::MAX_GLASSES_NAME).contains(&name.len()));
        let sensors = row![
            switch(
                "Gesture",
                now.gesture,
                Some(change(Settings { gesture: !now.gesture, ..now }, Request::Gesture(!now.gesture)))
            ),
            switch(
                "Automatic brightness",
                now.auto_brightness,
                Some(change(
                    Settings { auto_brightness: !now.auto_brightness, ..now },
                    Request::AutoBrightness(!now.auto_brightness)
                ))
            ),
        ];
        let rename = row![
            field("Name of the glasses", self.name.as_str(), |name| Outer::Glasses(Message::Name(name.to_owned())))
                .placeholder("Up to 15 letters"),
            button("Rename", name.map(|name| run(Errand::Set(Request::Rename(name))))),
        ];
        column![
            text(format!(
                "Battery {} %, firmware {}, serial number {}",
                status.battery,
                status.version,
                status.version.serial_number()
            )),
            labelled(
                "Luminance",
                level(0..=15, now.luminance.get(), move |level| change(
                    Settings { luminance: Grey::new(level), ..now },
                    Request::Luminance(Grey::new(level))
                ))
            ),
            edit::pair(
                "Shift".to_owned(),
                Point::new(now.shift.0.into(), now.shift.1.into()),
                i8::MIN.into()..=i8::MAX.into(),
                shift
            ),
            labelled("Sensors", sensors.spacing(APART)),
            status.version.revision().has(Feature::Renaming).then(|| labelled("Name", rename.spacing(NEAR))),
        ]
    }

    fn showing(&self, status: &Status) -> Column<'_, Outer> {
        let keys = || status.items.iter().map(|(key, _)| *key);
        let item = self.item.filter(|item| keys().any(|key| key == *item)).or(keys().next_back());
        let values: Option<Vec<_>> = match item {
            Some(Key(Shelf::Page, _)) => self
                .value
                .split(';')
                .take(protocol::Page::MAX_LAYOUTS)
                .map(|value| protocol::latin(value.trim()).ok())
                .collect(),
            _ => protocol::latin(&self.value).ok().map(|value| vec![value]),
        };
        let too_long = self.value.len() > LONGEST_VALUE;
        let order = item
            .zip(values.filter(|_| !too_long))
            .map(|(key, values)| run(Errand::Give(Order::Show { key, values, at: None, delay: 100 })));
        let controls = row![
            labelled_choice(keys().map(|key| (key, key.to_string())), item.as_ref(), |key| Outer::Glasses(
                Message::Item(key)
            ))
            .placeholder("Nothing stored"),
            field("Value to show", self.value.as_str(), |value| Outer::Glasses(Message::Value(value.to_owned())))
                .placeholder("Value")
                .on_submit(order.clone()),
            button("Show", order),
        ];
        column![
            controls.spacing(NEAR),
            too_long.then(|| warning(format!("That is more than the {LONGEST_VALUE} bytes that fit in a command."))),
            dim("From the selected configuration. A page takes its values with semicolons between them.")
        ]
    }
}

fn configuration<'a>(it: &Configuration, status: &Status) -> Element<'a, Outer> {
    let selected = status.selected() == Some(it);
    let content = row![
        clipped(text(it.name.to_string())),
        dim(format!("version {}, {} bytes", it.version, it.bytes)),
        button(
            if selected { "Selected" } else { "Select" },
            (!selected).then(|| run(Errand::Give(Order::Select(it.name.clone()))))
        ),
        container(button("Delete…", (!it.system).then(|| Outer::Glasses(Message::Delete(it.name.clone())))))
            .id(format!("Delete {}", it.name)),
    ];
    content.spacing(NEAR).align_y(Center).into()
}

/// What an imported file said to delete.
fn deletions<'a>(setup: &Setup) -> Element<'a, Outer> {
    let named =
        |key: &protocol::Key| if key.1 == protocol::Id::EVERY { format!("every {}", key.0) } else { key.to_string() };
    let all = Vec::from_iter(setup.deletions.iter().map(named)).join(", ");
    let stop = set("Deletions", place(|setup| Some(&mut setup.deletions)), Vec::new());
    let line =
        row![dim(format!("An export first deletes {all}.")).width(iced::Fill), button("Delete none", Some(stop))];
    labelled("Deletions", line.spacing(NEAR).align_y(Center))
}
