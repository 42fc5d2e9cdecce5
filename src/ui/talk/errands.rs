//! Things done on a device at the user's word, one at a time.

use std::collections::VecDeque;
use std::fmt::Debug;

use futures::future::BoxFuture;
use iced::widget::{row, space};
use iced::{Center, Element, Task};

use crate::devices::{Error, Line, Playback, Route};
use crate::link::{Address, Link, Progress, Watch};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, Emphasis, NEAR};
use crate::ui::widgets::{action, card, clipped, dim, remark, warning};
use crate::ui::work::{reporting, sentence};

pub trait Errand: Clone + Debug + Send + 'static {
    type Answer: Clone + Debug + Send + 'static;

    fn run(self, link: &mut Link) -> BoxFuture<'_, Result<Self::Answer, Error>>;

    /// What to tell the user when it is done.
    fn done(&self) -> Option<&'static str> {
        None
    }

    /// Whether one that is still waiting need not be run any more, as the earlier positions of a slider need not.
    fn outdates(&self, _waiting: &Self) -> bool {
        false
    }
}

#[derive(Debug, Clone)]
pub enum Message<E: Errand> {
    Run(E),
    Progress(Progress),
    Ended(Address, Result<Answered<E>, String>),
    Cancel,
}

#[derive(Debug, Clone)]
pub struct Answered<E: Errand> {
    pub errand: E,
    pub answer: E::Answer,
    /// That of a virtual device.
    pub screen: Option<Playback>,
}

pub struct Errands<E> {
    address: Address,
    waiting: VecDeque<E>,
    running: Option<(Watch, Option<Progress>)>,
    /// How the last one ended, where that is worth a word.
    last: Option<Result<&'static str, String>>,
    answers: bool,
}

impl<E> Default for Errands<E> {
    fn default() -> Self {
        Self { address: Address::default(), waiting: VecDeque::new(), running: None, last: None, answers: false }
    }
}

impl<E: Errand> Errands<E> {
    pub fn is_busy(&self) -> bool {
        self.running.is_some() || !self.waiting.is_empty()
    }

    /// Whether the last errand at this address got through.
    pub fn is_connected(&self) -> bool {
        self.answers
    }

    /// Whether nothing has been tried at this address yet.
    pub fn is_fresh(&self) -> bool {
        !self.answers && self.last.is_none() && !self.is_busy()
    }

    pub fn queue(&mut self, errand: E) {
        self.waiting.retain(|waiting| !errand.outdates(waiting));
        self.waiting.push_back(errand);
    }

    pub fn cancel(&mut self) {
        self.waiting.clear();
        self.running.iter().for_each(|(watch, _)| watch.cancel());
    }

    /// What was learnt may be out of date.
    pub fn forget(&mut self) {
        (self.answers, self.last) = (false, None);
    }

    pub fn update(&mut self, message: Message<E>) -> Option<Answered<E>> {
        match message {
            Message::Run(errand) => self.queue(errand),
            Message::Progress(progress) => self.running.iter_mut().for_each(|(_, last)| *last = Some(progress.clone())),
            Message::Cancel => self.cancel(),
            Message::Ended(address, _) if address != self.address => self.running = None,
            Message::Ended(_, Ok(answered)) => {
                (self.running, self.answers, self.last) = (None, true, answered.errand.done().map(Ok));
                return Some(answered);
            }
            Message::Ended(_, Err(cause)) => {
                (self.running, self.answers, self.last) = (None, false, Some(Err(cause)));
                self.waiting.clear();
            }
        }
        None
    }

    /// To be called before anything is concluded from [`Self::is_fresh`].
    pub fn aim(&mut self, address: &Address) {
        if self.address != *address {
            self.cancel();
            self.forget();
            self.address = address.clone();
        }
    }

    pub fn settle(&mut self, line: &Line, route: &Route) -> Task<Message<E>> {
        self.aim(&route.address);
        let Some(errand) = self.running.is_none().then(|| self.waiting.pop_front()).flatten() else {
            return Task::none();
        };
        let (line, route) = (line.clone(), route.clone());
        reporting(|reporter| {
            let watch = Watch::new(move |progress| reporter.tell(Message::Progress(progress)));
            self.running = Some((watch.clone(), None));
            async move {
                let running = errand.clone();
                let result = line.with(&route, watch, |link| running.run(link)).await;
                Message::Ended(
                    route.address,
                    result.map(|(answer, screen)| Answered { errand, answer, screen }).map_err(sentence),
                )
            }
        })
    }

    /// What is going on, or how the last one ended. `again` is offered after a failure.
    pub fn view(&self, again: Option<E>) -> Element<'_, Message<E>> {
        let button = |label, message| action(None, label, Emphasis::Normal, Some(message));
        let content = match (&self.running, &self.last) {
            (Some((_, Some(progress))), _) if !self.answers => {
                row![Icon::Loader.sized(14), clipped(dim(&progress.stage)), button("Cancel", Message::Cancel)]
            }
            (_, Some(Err(cause))) => row![warning(cause), again.map(|errand| button("Connect", Message::Run(errand)))],
            (_, Some(Ok(done))) => row![remark(Icon::CircleCheck, theme::tones().good, *done)],
            (_, None) => return space().into(),
        };
        card(content.spacing(NEAR).align_y(Center)).into()
    }
}
