//! An SP601E's page: what its channels play, now and in each scene. While it is connected, it follows.

mod controls;
mod errand;

use std::time::Instant;

use iced::widget::{column, container, row, space};
use iced::{Center, Element, Fill, Task};

use self::errand::Errand;
use crate::art::{Art, Size};
use crate::devices::sp601e::protocol::{Channels, Request, Setting, Status};
use crate::devices::sp601e::{IMPRESSION, Lights, MODEL, Scene, Setup};
use crate::devices::{self, Job, Named, Playback};
use crate::ui::icons::Icon;
use crate::ui::page::{self, Context, Desk, Event, Sight, setup_of};
use crate::ui::talk::errands::{self, Errands};
use crate::ui::theme::{APART, Emphasis, NEAR};
use crate::ui::widgets::{
    Screen, Source, action, captioned, dim, field, group, labelled, page_title, segments, switch,
};

#[derive(Debug, Clone)]
pub enum Message {
    /// A scene, or else the lights.
    Open(Option<Scene>),
    Channels(Channels),
    Set(Setting),
    Fill(Option<Lights>),
    AutoCycle(bool),
    Name(String),
    Store,
    Disconnect,
    Errands(errands::Message<Errand>),
}

pub struct Page {
    scene: Option<Scene>,
    channels: Channels,
    name: String,
    errands: Errands<Errand>,
    status: Option<Status>,
    in_sight: bool,
    shown: Option<(Lights, Playback)>,
    /// The lights that the controller was last asked for, or that were in sight when it was connected.
    followed: Option<Lights>,
    since: Instant,
}

impl Default for Page {
    fn default() -> Self {
        let (scene, name, errands, status, in_sight, shown, followed) = Default::default();
        Self {
            scene,
            channels: Channels::Both,
            name,
            errands,
            status,
            in_sight,
            shown,
            followed,
            since: Instant::now(),
        }
    }
}

fn run(errand: Errand) -> Message {
    Message::Errands(errands::Message::Run(errand))
}

impl page::Page for Page {
    type Setup = Setup;
    type Message = Message;

    const ICON: Icon = Icon::SlidersHorizontal;
    const SHOWS_PICTURES: bool = false;

    fn reset(&mut self) {
        (self.scene, self.status) = (None, None);
    }

    fn stop(&mut self) {
        self.errands.cancel();
    }

    fn needs_line(&self) -> bool {
        self.errands.is_busy() || (self.in_sight && self.is_connected())
    }

    fn note_sent(&mut self, _: bool) {
        if self.in_sight && self.is_connected() {
            self.errands.queue(Errand::Read);
        }
    }

    fn update(&mut self, message: Message, Desk { document, device, data }: Desk<'_>) -> Option<Event> {
        let Some(mut setup) = setup_of::<Setup>(document, device).cloned() else {
            if let Message::Errands(message) = message {
                self.errands.update(message);
            }
            return None;
        };
        let (mut lights, mut label, mut request) = (self.lights(&setup), "Lights", None);
        match message {
            Message::Open(scene) => {
                self.scene = scene;
                return None;
            }
            Message::Channels(channels) => self.channels = channels,
            Message::Name(name) => self.name = name,
            Message::Disconnect => self.status = None,
            Message::Errands(message) => self.status = self.errands.update(message)?.answer.or(self.status.take()),
            Message::Store => {
                return Some(Event::Send(
                    Box::new(Job::new(devices::Setup::Sp601e(setup.scenes_alone()), Art::default(), data.clone())),
                    None,
                ));
            }
            Message::Fill(filled) => lights = filled,
            Message::AutoCycle(on) => (setup.auto_cycle, request) = (Some(on), Some(Request::AutoCycle(on))),
            Message::Set(setting @ Setting::Order(order)) => {
                setup.orders[self.channels.indices()].fill(Some(order));
                request = Some(Request::Set(self.channels, setting));
            }
            Message::Set(setting) => {
                lights.as_mut()?[self.channels.indices()].iter_mut().for_each(|channel| channel.take(setting));
                label = if matches!(setting, Setting::Effect(_) | Setting::Power(_)) { "Effect" } else { "Setting" };
            }
        }
        if let Some(request) = request.filter(|_| self.is_connected()) {
            self.errands.queue(Errand::Give(request));
        }
        match (self.scene, lights) {
            (None, lights) => setup.lights = lights,
            (Some(scene), Some(lights)) => _ = setup.scenes.insert(scene, lights),
            (Some(scene), None) => _ = setup.scenes.remove(&scene),
        }
        if setup_of(document, device) != Some(&setup) {
            document.retype(label, device, |project| _ = project.change(device, |old, _| *old = setup));
        }
        None
    }

    /// The controller follows whatever comes into sight, be it by a slider, another scene or an undo.
    fn settle(&mut self, context: &Context) -> Task<Message> {
        let setup = context.shown::<Setup>();
        let lights = setup.and_then(|(_, setup)| self.lights(setup));
        self.in_sight = setup.is_some();
        self.errands.aim(&context.route.address);
        self.status.take_if(|_| !self.in_sight || !self.errands.is_connected());
        if std::mem::replace(&mut self.followed, lights) != lights
            && let Some(lights) = lights.filter(|_| self.is_connected())
        {
            self.errands.queue(Errand::Show(lights));
        }
        if self.shown.as_ref().map(|(shown, _)| *shown) != lights {
            let alone = devices::Setup::Sp601e(Setup { lights, ..Setup::default() });
            self.shown = lights.zip(alone.preview(&alone.export(&Art::default())).ok());
        }
        self.errands.settle(context.line, &context.route).map(Message::Errands)
    }

    fn screen<'a>(&'a self, _: &Setup, room: Size) -> Option<Element<'a, Message>> {
        self.impression(room)
    }

    fn view<'a>(&'a self, Sight { setup, .. }: Sight<'a, Setup>) -> Element<'a, Message> {
        let button = |label, message| action(None, label, Emphasis::Normal, message);
        let (link, about) = if self.is_connected() {
            (button("Disconnect", Some(Message::Disconnect)), "Connected: each change shows at once.")
        } else {
            (button("Connect", Some(run(Errand::Read))), "Connect, and each change shows at once.")
        };
        let slots = [None].into_iter().chain(Scene::all().map(Some)).map(|scene| {
            let (name, used) = scene.map_or(("Now".to_owned(), true), |scene| {
                (u8::from(scene).to_string(), setup.scenes.contains_key(&scene))
            });
            let emphasis = if scene == self.scene {
                Emphasis::Primary
            } else if used {
                Emphasis::Normal
            } else {
                Emphasis::Quiet
            };
            container(action(None, name, emphasis, Some(Message::Open(scene))))
                .id(scene.map_or("Now".to_owned(), |scene| scene.to_string()))
                .into()
        });
        let lights = self.lights(setup);
        let actions = row![
            self.status
                .as_ref()
                .filter(|status| Some(Setup::pulled(status).lights) != Some(lights) && !self.errands.is_busy())
                .map(|status| button("Take what it plays", Some(Message::Fill(Setup::pulled(status).lights)))),
            self.scene
                .filter(|_| self.is_connected())
                .map(|scene| button("Recall", Some(run(Errand::Give(Request::Recall(scene)))))),
            match lights {
                Some(_) => self.scene.map(|_| button("Empty it", Some(Message::Fill(None)))),
                None => Some(button(
                    if self.scene.is_some() { "Design this scene" } else { "Set the lights" },
                    Some(Message::Fill(Some(setup.lights.unwrap_or_default())))
                )),
            },
        ];
        let orders = self
            .status
            .as_ref()
            .map_or(setup.orders, |status| [0, 1].map(|index| setup.orders[index].or(Some(status.orders[index]))));
        let first = self.channels.indices().start;
        let settings = lights.map(|lights| {
            let differ = (self.channels == Channels::Both && lights[0] != lights[1])
                .then(|| dim("They differ: this is channel 1, and a change goes to both."));
            let channels = row![segments(Channels::ALL, self.channels, Message::Channels), differ];
            column![
                labelled("Channel", channels.spacing(NEAR).align_y(Center)),
                controls::view(lights[first], orders[first]).map(Message::Set)
            ]
        });
        let cycles = setup.auto_cycle == Some(true);
        let untold = self.status.as_ref().is_some_and(|status| status.auto_cycle.is_none());
        let rename = row![
            field("Controller name", self.name.as_str(), |name| Message::Name(name.to_owned()))
                .placeholder("Up to 10 letters"),
            button("Rename", self.name.parse().ok().map(|name| run(Errand::Give(Request::Rename(name))))),
        ];
        let controller = column![
            labelled("Auto-cycle", switch("Go through the stored scenes", cycles, Some(Message::AutoCycle(!cycles)))),
            untold.then(|| dim("This early controller does not tell whether it cycles. The switch is the project's.")),
            labelled("Name", rename.spacing(NEAR))
        ];
        let parts = column![
            page_title("Lights and scenes", about, link),
            self.errands.view(None).map(Message::Errands),
            labelled("Scene", row(slots).spacing(4).align_y(Center)),
            iced::widget::responsive(|room| container(self.impression(Size::new(room.width as u32, 96)))
                .center_x(Fill)
                .into())
            .height(iced::Shrink),
            group(
                if self.scene.is_some() { "This scene" } else { "After a send" },
                actions.spacing(4),
                settings.unwrap_or_else(|| column![space()])
            ),
            group(
                "The controller",
                button("Store only the scenes", (!setup.scenes.is_empty()).then_some(Message::Store)),
                controller
            ),
        ];
        page::sheet(parts.spacing(APART))
    }
}

impl Page {
    fn is_connected(&self) -> bool {
        self.status.is_some() && self.errands.is_connected()
    }

    fn lights(&self, setup: &Setup) -> Option<Lights> {
        self.scene.map_or(setup.lights, |scene| setup.scenes.get(&scene).copied())
    }

    fn impression<'a, M: 'a>(&self, room: Size) -> Option<Element<'a, M>> {
        let (_, playback) = self.shown.clone()?;
        Some(captioned(Screen::glowing(Source::Device(playback, self.since), MODEL.look, room), IMPRESSION))
    }
}
