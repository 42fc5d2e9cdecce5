//! The Serve tab: glasses that an app connects to, which hold the project as it is edited.

mod view;

use std::collections::VecDeque;
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use iced::Task;

use crate::art::Bitmap;
use crate::devices::activelook::Setup;
use crate::devices::activelook::emulator::{Sense, Served};
use crate::devices::activelook::protocol::{Firmware, Name};
use crate::devices::serving::{self, Entry};
use crate::devices::{Driver, Export, OfKind};
use crate::formats::{self, Foreign, Input};
use crate::link::Watch;
use crate::link::listener::Place;
use crate::ui::envelope::Envelope;
use crate::ui::page::{self, Context, Event};
use crate::ui::purpose::{Filter, PageFile, Purpose};
use crate::ui::work::{Derived, Done, reporting, sentence};

/// Older lines of the log are let go.
const LOGGED: usize = 5000;
const STOCK: Purpose = Purpose::Page(PageFile {
    filter: Filter { name: "config.json, hex files and projects", extensions: &["json", "hex", "txt", "ron"] },
    new_name: None,
    then: |path| Envelope::new(super::Message::Serving(Message::Stock(path))),
});

#[derive(Debug, Clone)]
pub enum Message {
    Switch(bool),
    Place(Place),
    Listening(String),
    Screen(Bitmap),
    Log(Vec<Entry>),
    Ended(Option<String>),
    Held(Done<Result<Option<Name>, String>>),
    ChooseStock,
    Stock(PathBuf),
    StockRead(Done<Result<Arc<Export>, String>>),
    Stocked(Done<Result<(), String>>),
    Sense(Sense),
    Battery(u8),
    MistakesOnly(bool),
    ClearLog,
}

pub struct Serving {
    /// The device that is served, while the switch is on.
    wanted: Option<usize>,
    place: Place,
    running: Option<Running>,
    failure: Option<String>,
    stock_file: Option<(PathBuf, usize)>,
    stock: Derived<(PathBuf, usize), Result<Arc<Export>, String>>,
    battery: u8,
    /// The latest first.
    log: VecDeque<Entry>,
    mistakes_only: bool,
}

struct Running {
    of: (Place, Firmware),
    glasses: Served,
    watch: Watch,
    address: Option<String>,
    screen: Option<Bitmap>,
    holding: Derived<u64, Result<Option<Name>, String>>,
    /// What the project's configuration was called when it was last put in.
    held: Option<Name>,
    stocking: Derived<usize, Result<(), String>>,
}

impl Default for Serving {
    fn default() -> Self {
        Self {
            wanted: None,
            place: view::usual_socket(),
            running: None,
            failure: None,
            stock_file: None,
            stock: Derived::default(),
            battery: 100,
            log: VecDeque::new(),
            mistakes_only: false,
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.watch.cancel();
    }
}

fn read_stock(path: &Path) -> Result<Arc<Export>, String> {
    let lacking = || format!("{} holds nothing for glasses.", path.display());
    let project = match formats::read(path).map_err(sentence)? {
        Input::Project(project) | Input::Foreign(Foreign { project, .. }) => project,
        Input::Picture(_) => return Err(lacking()),
    };
    let setup = project.devices.iter().find_map(|device| Setup::of(&device.setup)).ok_or_else(lacking)?;
    Ok(Arc::new(setup.export(&project.art)))
}

impl Serving {
    pub fn update(&mut self, message: Message, device: usize) -> Option<Event> {
        match message {
            Message::Switch(on) => (self.wanted, self.failure) = (on.then_some(device), None),
            Message::Place(place) => (self.place, self.failure) = (place, None),
            Message::Listening(address) => self.running.as_mut()?.address = Some(address),
            Message::Screen(screen) => self.running.as_mut()?.screen = Some(screen),
            Message::Log(entries) => {
                entries.into_iter().for_each(|entry| self.log.push_front(entry));
                self.log.truncate(LOGGED);
            }
            Message::Ended(failure) => {
                self.running.take()?;
                self.wanted = self.wanted.filter(|_| failure.is_none());
                self.failure = failure;
            }
            Message::Held(done) => {
                let running = self.running.as_mut()?;
                running.holding.finish(done);
                running.held = running.holding.shown()?.clone().ok()?;
            }
            Message::ChooseStock => return Some(Event::Choose(STOCK)),
            Message::Stock(path) => {
                self.stock_file = Some((path, self.stock_file.as_ref().map_or(0, |(_, choice)| choice + 1)));
            }
            Message::StockRead(done) => self.stock.finish(done),
            Message::Stocked(done) => self.running.as_mut()?.stocking.finish(done),
            Message::Sense(sense) => self.running.as_ref()?.glasses.sense(sense),
            Message::Battery(percent) => {
                self.battery = percent;
                self.running.as_ref()?.glasses.set_battery(percent);
            }
            Message::MistakesOnly(only) => self.mistakes_only = only,
            Message::ClearLog => self.log.clear(),
        }
        None
    }

    /// The project is followed while the page is out of sight too, as when one of its images is drawn on.
    pub fn settle(&mut self, Context { document, .. }: &Context) -> Task<Message> {
        let reading = self.stock_file.clone().map_or_else(Task::none, |(path, choice)| {
            self.stock.settle((path.clone(), choice), || move || read_stock(&path)).map(Message::StockRead)
        });
        let setup = self.wanted.and_then(|device| page::setup_of::<Setup>(document, device));
        let Some(setup) = setup else {
            self.wanted = None;
            self.running.iter().for_each(|running| running.watch.cancel());
            return reading;
        };
        let of = (self.place.clone(), setup.firmware);
        let (running, starting) = match self.running.take() {
            Some(running) => (running, Task::none()),
            None => Running::start(of.clone(), self.battery),
        };
        let running = self.running.insert(running);
        if running.of != of {
            running.watch.cancel();
        }
        let (glasses, before) = (running.glasses.clone(), running.held.clone());
        let holding = if document.in_gesture() {
            Task::none()
        } else {
            running.holding.settle(document.revision(), || {
                let (glasses, setup, art) = (glasses.clone(), setup.clone(), document.project().art.clone());
                move || glasses.hold(&setup.export(&art), before.as_ref()).map_err(sentence)
            })
        };
        let stocking = match (&self.stock_file, self.stock.current().cloned()) {
            (Some((_, choice)), Some(Ok(stock))) => {
                running.stocking.settle(*choice, || move || glasses.stock(&stock).map_err(sentence))
            }
            _ => Task::none(),
        };
        Task::batch([reading, starting, holding.map(Message::Held), stocking.map(Message::Stocked)])
    }
}

impl Running {
    fn start((place, firmware): (Place, Firmware), battery: u8) -> (Self, Task<Message>) {
        let (glasses, watch) = (Served::new(firmware, place.medium()), Watch::default());
        glasses.set_battery(battery);
        let playback = glasses.playback();
        let running = Self {
            of: (place.clone(), firmware),
            glasses,
            watch: watch.clone(),
            address: None,
            screen: None,
            holding: Derived::default(),
            held: None,
            stocking: Derived::default(),
        };
        let task = reporting(|reporter| async move {
            let work = async {
                let listener = match serving::listen(&playback, place).await {
                    Ok(listener) => listener,
                    Err(error) => return error,
                };
                reporter.tell(Message::Listening(listener.address.clone()));
                let tell = |entries| reporter.tell(Message::Log(entries));
                let show = |screen: &Bitmap| {
                    reporter.tell(Message::Screen(screen.clone()));
                    Ok::<(), Infallible>(())
                };
                tokio::select! {
                    error = serving::serve(&playback, listener, &tell) => error,
                    never = serving::watch(&playback, show) => match never {},
                }
            };
            Message::Ended(watch.or_cancelled(work).await.ok().map(sentence))
        });
        (running, task)
    }
}
