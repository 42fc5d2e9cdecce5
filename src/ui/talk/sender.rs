//! A send: its progress, cancelling it, and its result.

use std::time::Instant;

use iced::widget::{Column, column, container, opaque, progress_bar, row, space};
use iced::{Center, Color, Element, Fill, Task};

use crate::art::Size;
use crate::art::glow::Look;
use crate::devices::{Error, Job, Kind, Line, Outcome, Playback, Route};
use crate::link::{Address, Progress, Watch};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, Emphasis, INSPECTOR, NEAR};
use crate::ui::widgets::{Screen, Source, action, clipped, dim, field, icon_button, remark, scrolling, strong};
use crate::ui::work::{reporting, sentence};

#[derive(Debug, Clone)]
pub enum Message {
    Progress(Progress),
    Ended(Kind, Address, Ending),
    Cancel,
    Pin(String),
    Retry,
    Dismiss,
}

#[derive(Debug, Clone)]
pub enum Ending {
    /// With the screen of a virtual device.
    Sent(Outcome, Option<(Look, Playback, Instant)>),
    Cancelled,
    /// With the address if that was not the chosen one, and the PIN as it is being typed if the device may want one.
    Failed(String, Box<Job>, Option<Address>, Option<String>),
}

pub enum Event {
    /// `delivered` is nothing if the user cancelled.
    Ended {
        kind: Kind,
        address: Address,
        delivered: Option<bool>,
    },
    Retry(Box<Job>, Option<Address>),
}

#[derive(Default)]
pub enum Sender {
    #[default]
    Idle,
    Sending(Kind, Watch, Option<Progress>),
    Ended(Ending),
}

impl Sender {
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Sending(..))
    }

    pub fn is_sending_to(&self, kind: Kind) -> bool {
        matches!(self, Self::Sending(to, ..) if *to == kind)
    }

    pub fn cancel(&self) {
        if let Self::Sending(_, watch, _) = self {
            watch.cancel();
        }
    }

    /// False if there was no result to put away.
    pub fn dismiss(&mut self) -> bool {
        let ended = matches!(self, Self::Ended(_));
        if ended {
            *self = Self::Idle;
        }
        ended
    }

    pub fn send(&mut self, line: &Line, route: Route, job: Job, to: Option<Address>) -> Task<Message> {
        let line = line.clone();
        reporting(|reporter| {
            let watch = Watch::new(move |progress| reporter.tell(Message::Progress(progress)));
            *self = Self::Sending(route.setup.kind(), watch.clone(), None);
            async move {
                Message::Ended(
                    route.setup.kind(),
                    route.address.clone(),
                    match line.send(&route, job.clone(), watch).await {
                        Ok((outcome, screen)) => {
                            Ending::Sent(outcome, screen.map(|screen| (route.setup.look(), screen, Instant::now())))
                        }
                        Err(error) if Error::is_cancelled(&error) => Ending::Cancelled,
                        Err(error) => {
                            Ending::Failed(sentence(&error), Box::new(job), to, error.wants_pin().then(String::new))
                        }
                    },
                )
            }
        })
    }

    pub fn update(&mut self, message: Message) -> Option<Event> {
        match (message, &mut *self) {
            (Message::Progress(progress), Self::Sending(.., last)) => *last = Some(progress),
            (Message::Progress(_), _) => {}
            (Message::Ended(kind, address, ending), _) => {
                let delivered = (!matches!(ending, Ending::Cancelled)).then_some(matches!(ending, Ending::Sent(..)));
                *self = Self::Ended(ending);
                return Some(Event::Ended { kind, address, delivered });
            }
            (Message::Cancel, _) => self.cancel(),
            (Message::Pin(typed), Self::Ended(Ending::Failed(.., pin))) => *pin = Some(typed),
            (Message::Retry, Self::Ended(Ending::Failed(_, job, to, pin))) => {
                return Some(Event::Retry(
                    Box::new(Job { pin: pin.as_ref().and_then(|pin| pin.parse().ok()), ..*job.clone() }),
                    to.clone(),
                ));
            }
            (Message::Pin(_) | Message::Retry, _) => {}
            (Message::Dismiss, _) => drop(self.dismiss()),
        }
        None
    }

    pub fn view(&self) -> Option<Element<'_, Message>> {
        let content = match self {
            Self::Idle => return None,
            Self::Sending(_, watch, progress) => sending(watch, progress.as_ref()),
            Self::Ended(Ending::Sent(outcome, screen)) => {
                let screen = screen.clone().map(|(look, screen, since)| {
                    Screen::glowing(Source::Device(screen, since), look, Size::new(240, 150))
                });
                let warnings = outcome
                    .warnings
                    .iter()
                    .map(|warning| remark(Icon::TriangleAlert, theme::tones().accent, sentence(warning)));
                let words = Column::new()
                    .push(dim(sentence(&outcome.summary)).color(theme::tones().text))
                    .extend(warnings)
                    .spacing(NEAR);
                column![
                    title(Icon::CircleCheck, theme::tones().good, "Sent"),
                    container(screen).center_x(Fill),
                    container(scrolling(words)).max_height(160)
                ]
            }
            Self::Ended(Ending::Cancelled) => column![
                title(Icon::CircleStop, theme::tones().dim, "Cancelled"),
                dim("The device may hold a part of it, and a stream has stopped. Send again to go on.")
            ],
            Self::Ended(Ending::Failed(cause, .., pin)) => column![
                title(Icon::CircleAlert, theme::tones().warning, "Not sent"),
                container(scrolling(dim(cause).color(theme::tones().text))).max_height(260),
                pin.as_deref().map(|pin| field("PIN", pin, |pin| Message::Pin(pin.to_owned()))
                    .placeholder("PIN")
                    .on_submit(Some(Message::Retry))),
                action(None, "Try again", Emphasis::Normal, Some(Message::Retry)),
            ],
        };
        Some(opaque(container(content.spacing(NEAR)).padding(12).width(INSPECTOR - 2.0 * NEAR).style(theme::floating)))
    }
}

fn title<'a>(icon: Icon, colour: Color, words: &'a str) -> Element<'a, Message> {
    let close = icon_button(Icon::X, "Dismiss", Emphasis::Quiet, Some(Message::Dismiss));
    row![icon.sized(theme::ICON).color(colour), strong(words), space::horizontal(), close]
        .spacing(NEAR)
        .align_y(Center)
        .into()
}

fn sending<'a>(watch: &Watch, progress: Option<&'a Progress>) -> Column<'a, Message> {
    let share = progress.map_or(0.0, |progress| progress.done as f32 / progress.total.max(1) as f32);
    let cancel = action(None, "Cancel", Emphasis::Normal, (!watch.is_cancelled()).then_some(Message::Cancel));
    column![
        row![clipped(strong("Sending…")), cancel].align_y(Center),
        progress_bar(0.0..=1.0, share).girth(4).style(theme::bar(theme::tones().accent)),
        dim(progress.map_or("Getting ready", |progress| &progress.stage)),
    ]
}
