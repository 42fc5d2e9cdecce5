//! The real window with no display: events go through its widgets, its tasks run, and a script answers its file
//! choosers. Unlike `iced_test::Simulator`, it keeps the widgets' state from one message to the next.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once, mpsc};
use std::time::{Duration, Instant};

use futures::StreamExt;
use futures::future::BoxFuture;
use iced::advanced::widget::operation::{self, Outcome};
use iced::advanced::widget::{Id, Operation};
use iced::advanced::{clipboard, graphics, renderer};
use iced::keyboard::{self, Key, Modifiers, key};
use iced::{Event, Point, Rectangle, Renderer, Size, Task, Theme, mouse, window};
use iced_test::runtime::user_interface::{Cache, State, UserInterface};
use iced_test::runtime::window::Action as Request;
use iced_test::runtime::{Action, task};
use iced_test::selector::Candidate;
use iced_test::{Selector, simulator};
use lightloom::art::{Bitmap, Drawing};
use lightloom::devices::discovery::Found;
use lightloom::disk::DataFolder;
use lightloom::link::{self, Watch};
use lightloom::notifications::login::Login;
use lightloom::ui::{self, App, Filter, Host, Message};

/// For one event. An animation that plays may never stop asking for more.
const MOST_VIEWS: usize = 8;
/// The name of the threads on which the window works in the background.
pub const WORKER: &str = "window worker";
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Desktop {
    /// What the next choosers answer. After these, they are cancelled.
    answers: Mutex<VecDeque<Vec<PathBuf>>>,
    pub lacks_chooser: AtomicBool,
    pub clipboard: Mutex<Option<Bitmap>>,
    /// What a scan finds.
    pub in_reach: Mutex<Vec<Found>>,
    /// Where the login entry and the installed apps are.
    folder: PathBuf,
    /// Of what is started in the background.
    pub environment: Mutex<Vec<(OsString, OsString)>>,
}

impl Host for Desktop {
    fn choose_to_open(&self, _: Filter, _: bool) -> BoxFuture<'static, Option<Vec<PathBuf>>> {
        let answer = self.answers.lock().unwrap().pop_front().unwrap_or_default();
        Box::pin(std::future::ready((!self.lacks_chooser.load(Ordering::Relaxed)).then_some(answer)))
    }

    fn choose_to_save(&self, filter: Filter, _: PathBuf) -> BoxFuture<'static, Option<Vec<PathBuf>>> {
        self.choose_to_open(filter, false)
    }

    fn scan(&self, _: Watch, tell: Box<dyn FnMut(Found) + Send>) -> BoxFuture<'static, Result<(), link::Error>> {
        self.in_reach.lock().unwrap().iter().cloned().for_each(tell);
        Box::pin(async { Ok(()) })
    }

    fn login(&self) -> Login {
        let nowhere = format!("unix:path={}", self.folder.join("no-bus").display());
        let mut environment = Vec::from(
            ["DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"].map(|name| (name.into(), (&nowhere).into())),
        );
        environment.push(("XDG_DATA_HOME".into(), self.folder.clone().into()));
        environment.extend(self.environment.lock().unwrap().clone());
        Login {
            entry: self.folder.join("autostart.desktop"),
            program: env!("CARGO_BIN_EXE_lightloom").into(),
            environment,
        }
    }

    fn app_folders(&self) -> Vec<PathBuf> {
        vec![self.folder.clone()]
    }

    fn copy(&self, picture: &Bitmap) {
        *self.clipboard.lock().unwrap() = Some(picture.clone());
    }

    fn paste(&self) -> Option<Bitmap> {
        self.clipboard.lock().unwrap().clone()
    }
}

/// What a task does, or nothing when it has ended.
type Step = Option<Action<Message>>;
type Interface<'a> = UserInterface<'a, Message, Theme, Renderer>;

pub struct Window {
    pub app: App,
    pub desktop: Arc<Desktop>,
    pub renderer: Renderer,
    /// Off for steps during which something goes on for ever, such as a scan.
    pub waits_for_tasks: bool,
    pub has_quit: bool,
    pub is_minimised: bool,
    size: Size,
    cache: Cache,
    cursor: mouse::Cursor,
    runtime: tokio::runtime::Runtime,
    actions: (mpsc::Sender<Step>, mpsc::Receiver<Step>),
    running: usize,
}

impl Window {
    pub fn open(data: &Path, file: Option<PathBuf>, size: Size) -> Self {
        static FONTS: Once = Once::new();
        let settings = ui::settings();
        FONTS.call_once(|| {
            settings.fonts.into_iter().for_each(|font| graphics::text::font_system().write().unwrap().load_font(font))
        });
        let desktop = Arc::new(Desktop { folder: data.to_owned(), ..Desktop::default() });
        let (app, task) = App::new(desktop.clone(), DataFolder::at(data), file);
        let mut window = Self {
            app,
            desktop,
            renderer: Renderer::new(settings.default_font, settings.default_text_size),
            waits_for_tasks: true,
            has_quit: false,
            is_minimised: false,
            size,
            cache: Cache::new(),
            cursor: mouse::Cursor::Unavailable,
            runtime: tokio::runtime::Builder::new_multi_thread()
                .worker_threads(1)
                .thread_name(WORKER)
                .enable_all()
                .build()
                .unwrap(),
            actions: mpsc::channel(),
            running: 0,
        };
        window.spawn(task);
        window.happen([Event::Window(window::Event::Resized(size))]);
        window
    }

    fn with_interface<T>(&mut self, work: impl FnOnce(&mut Interface<'_>, &mut Renderer) -> T) -> T {
        let mut interface =
            UserInterface::build(self.app.view(), self.size, std::mem::take(&mut self.cache), &mut self.renderer);
        let result = work(&mut interface, &mut self.renderer);
        self.cache = interface.into_cache();
        result
    }

    fn spawn(&mut self, task: Task<Message>) {
        let (Some(mut stream), sender) = (task::into_stream(task), self.actions.0.clone()) else { return };
        self.running += 1;
        self.runtime.spawn(async move {
            while let Some(action) = stream.next().await {
                let _ = sender.send(Some(action));
            }
            sender.send(None).ok()
        });
    }

    fn take(&mut self, messages: impl IntoIterator<Item = Message>) {
        for message in messages {
            let task = self.app.update(message);
            self.spawn(task);
        }
    }

    fn perform(&mut self, action: Step) {
        match action {
            None => self.running -= 1,
            Some(Action::Output(message)) => self.take([message]),
            Some(Action::Widget(mut operation)) => loop {
                self.with_interface(|interface, renderer| interface.operate(renderer, operation.as_mut()));
                let iced::advanced::widget::operation::Outcome::Chain(next) = operation.finish() else { break };
                operation = next;
            },
            Some(Action::Exit) => self.has_quit = true,
            Some(Action::Window(Request::GetOldest(answer))) => _ = answer.send(Some(window::Id::unique())),
            Some(Action::Window(Request::GetMinimized(_, answer))) => _ = answer.send(Some(self.is_minimised)),
            Some(other) => panic!("the window asked for {other:?}"),
        }
    }

    /// One event and its messages, without waiting for anything that they start.
    pub fn deliver(&mut self, event: Event) {
        self.deliver_at_once(&[event]);
    }

    /// As events come when the user is quicker than the window: all to one view. Tells whether they led to a message.
    pub fn deliver_at_once(&mut self, events: &[Event]) -> bool {
        let (mut messages, cursor) = (Vec::new(), self.cursor);
        self.with_interface(|interface, renderer| {
            interface.update(events, cursor, renderer, &mut clipboard::Null, &mut messages)
        });
        let any = !messages.is_empty();
        self.take(messages);
        any
    }

    /// Draws into the renderer's layers. Tells whether the window wants to be drawn again by itself.
    pub fn redraw(&mut self) -> bool {
        let (mut messages, cursor, theme) = (Vec::new(), self.cursor, self.app.theme());
        let state = self.with_interface(|interface, renderer| {
            let event = Event::Window(window::Event::RedrawRequested(Instant::now()));
            let (state, _) = interface.update(&[event], cursor, renderer, &mut clipboard::Null, &mut messages);
            interface.draw(renderer, &theme, &renderer::Style { text_color: theme.palette().text }, cursor);
            state
        });
        let restless = !messages.is_empty()
            || !matches!(state, State::Updated { redraw_request: window::RedrawRequest::Wait, .. });
        self.take(messages);
        restless
    }

    pub fn size(&self) -> Size {
        self.size
    }

    /// Tells the window that it is so much later.
    pub fn pass(&mut self, time: std::time::Duration) -> &mut Self {
        self.happen([Event::Window(iced::window::Event::RedrawRequested(std::time::Instant::now() + time))])
    }

    pub fn happen(&mut self, events: impl IntoIterator<Item = Event>) -> &mut Self {
        events.into_iter().for_each(|event| self.deliver(event));
        // Input that has waited for a new view is taken when that is drawn.
        for _ in 0..MOST_VIEWS {
            while self.waits_for_tasks && self.running > 0 {
                let action = self.actions.1.recv_timeout(PATIENCE).expect("a task never ended");
                self.perform(action);
            }
            if !self.deliver_at_once(&[Event::Window(window::Event::RedrawRequested(Instant::now()))]) {
                break;
            }
        }
        self
    }

    /// Lets tasks run until something holds.
    #[track_caller]
    pub fn until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self) {
            assert!(start.elapsed() < PATIENCE, "it never came about that {what}: {:?}", self.texts());
            std::thread::sleep(Duration::from_millis(10));
            while let Ok(action) = self.actions.1.try_recv() {
                self.perform(action);
            }
        }
        self
    }

    /// Lets tasks run until all have ended, or none has been heard of for a while.
    pub fn rest(&mut self, patience: Duration) {
        while self.running > 0
            && let Ok(action) = self.actions.1.recv_timeout(patience)
        {
            self.perform(action);
        }
    }

    /// Where each text and each widget with an id is, as far as it is in sight.
    pub fn places(&mut self) -> Vec<Rectangle> {
        self.gather(|candidate| {
            candidate
                .visible_bounds()
                .filter(|_| candidate.id().is_some() || matches!(candidate, Candidate::Text { .. }))
        })
    }

    pub fn has_in_sight(&mut self, name: &str) -> bool {
        self.locate(name).is_some()
    }

    fn gather<T: Clone + Send>(&mut self, selector: impl FnMut(Candidate<'_>) -> Option<T> + Send) -> Vec<T> {
        let mut search = selector.find_all();
        self.with_interface(|interface, renderer| interface.operate(renderer, &mut operation::black_box(&mut search)));
        if let Outcome::Some(found) = search.finish() { found } else { Vec::new() }
    }

    pub fn texts(&mut self) -> Vec<String> {
        self.gather(
            |candidate| if let Candidate::Text { content, .. } = candidate { Some(content.to_owned()) } else { None },
        )
    }

    pub fn shows(&mut self, words: &str) -> bool {
        self.texts().iter().any(|text| text.contains(words))
    }

    #[track_caller]
    pub fn sees(&mut self, words: &str) -> &mut Self {
        assert!(self.shows(words), "{words:?} is not among {:?}", self.texts());
        self
    }

    #[track_caller]
    pub fn awaits(&mut self, words: &str) -> &mut Self {
        self.until(words, |window| window.shows(words))
    }

    fn locate(&mut self, name: &str) -> Option<Rectangle> {
        let id = Id::from(name.to_owned());
        let is_it = |candidate: &Candidate| {
            candidate.id() == Some(&id) || matches!(candidate, Candidate::Text { content, .. } if *content == name)
        };
        self.gather(|candidate| candidate.visible_bounds().filter(|_| is_it(&candidate))).pop()
    }

    /// The topmost widget in sight that has this id or text.
    #[track_caller]
    pub fn find(&mut self, name: &str) -> Rectangle {
        self.locate(name).unwrap_or_else(|| panic!("{name:?} is not in sight, among {:?}", self.texts()))
    }

    /// The event of the pointer's going somewhere.
    pub fn aim(&mut self, position: Point) -> Event {
        self.cursor = mouse::Cursor::Available(position);
        Event::Mouse(mouse::Event::CursorMoved { position })
    }

    pub fn point_at(&mut self, position: Point) -> &mut Self {
        let event = self.aim(position);
        self.happen([event])
    }

    pub fn button(&mut self, button: mouse::Button, down: bool) -> &mut Self {
        self.happen([Event::Mouse(if down {
            mouse::Event::ButtonPressed(button)
        } else {
            mouse::Event::ButtonReleased(button)
        })])
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) -> &mut Self {
        let middle = self.find(name).center();
        self.point_at(middle).happen(simulator::click())
    }

    #[track_caller]
    pub fn right_click(&mut self, name: &str) -> &mut Self {
        let middle = self.find(name).center();
        self.point_at(middle).button(mouse::Button::Right, true).button(mouse::Button::Right, false)
    }

    /// Opens a list of choices and takes one, counted from 0.
    #[track_caller]
    pub fn pick(&mut self, list: &str, index: usize) -> &mut Self {
        let closed = self.find(list);
        self.click(list)
            .point_at(closed.center() + iced::Vector::new(0.0, closed.height * (index + 1) as f32))
            .happen(simulator::click())
    }

    pub fn hold(&mut self, modifiers: Modifiers) -> &mut Self {
        self.happen([Event::Keyboard(keyboard::Event::ModifiersChanged(modifiers))])
    }

    /// Presses a key such as "b", "Enter" or "Ctrl+Shift+z".
    pub fn press(&mut self, chord: &str) -> &mut Self {
        let held = [("Ctrl+", Modifiers::COMMAND), ("Shift+", Modifiers::SHIFT), ("Alt+", Modifiers::ALT)];
        let modifiers =
            held.into_iter().filter(|(name, _)| chord.contains(name)).map(|(_, modifier)| modifier).collect();
        let name = chord.rsplit('+').next().unwrap();
        let named = [
            key::Named::Enter,
            key::Named::Escape,
            key::Named::Delete,
            key::Named::Space,
            key::Named::ArrowLeft,
            key::Named::ArrowRight,
            key::Named::ArrowDown,
            key::Named::ArrowUp,
            key::Named::Backspace,
            key::Named::Home,
            key::Named::End,
            key::Named::F3,
            key::Named::F2,
            key::Named::Tab,
        ];
        let key = named
            .into_iter()
            .find(|named| format!("{named:?}") == name)
            .map_or_else(|| Key::Character(name.into()), Key::Named);
        let mut press = simulator::press_key(key, None);
        if let Event::Keyboard(keyboard::Event::KeyPressed { modifiers: with, .. }) = &mut press {
            *with = modifiers;
        }
        self.hold(modifiers).happen([press]).hold(Modifiers::empty())
    }

    pub fn write(&mut self, text: &str) -> &mut Self {
        self.happen(simulator::typewrite(text))
    }

    /// Replaces what a field holds.
    #[track_caller]
    pub fn fill(&mut self, field: &str, text: &str) -> &mut Self {
        self.click(field).press("Ctrl+a").write(text)
    }

    /// Replaces what a field holds, and applies it.
    #[track_caller]
    pub fn enter(&mut self, field: &str, text: &str) -> &mut Self {
        self.fill(field, text).press("Enter")
    }

    #[track_caller]
    pub fn double_click(&mut self, name: &str) -> &mut Self {
        let middle = self.find(name).center();
        self.point_at(middle);
        // To one view, so that a slow machine puts no time between them.
        self.deliver_at_once(&simulator::click().chain(simulator::click()).collect::<Vec<_>>());
        self.happen([])
    }

    pub fn will_choose(&mut self, paths: impl IntoIterator<Item = PathBuf>) -> &mut Self {
        self.desktop.answers.lock().unwrap().push_back(paths.into_iter().collect());
        self
    }

    pub fn drawing(&self, index: usize) -> &Drawing {
        &self.app.document().project().art.drawings[index]
    }

    /// Where the middles of the pixels of the first drawing are, while it is fitted to the window.
    pub fn pixels(&mut self) -> impl Fn((i32, i32)) -> Point + use<> {
        let zoom =
            self.texts().iter().rev().find_map(|text| text.strip_suffix(" %")?.parse::<f32>().ok()).unwrap() / 100.0;
        let (middle, size) = (self.find("Canvas").center(), self.drawing(0).size);
        let along =
            move |middle: f32, pixel: i32, length: u32| middle + (pixel as f32 + 0.5 - length as f32 / 2.0) * zoom;
        move |(x, y)| Point::new(along(middle.x, x, size.width), along(middle.y, y, size.height))
    }

    /// Presses on the first pixel and moves over the rest, still holding the button.
    pub fn begin(&mut self, button: mouse::Button, path: &[(i32, i32)]) -> &mut Self {
        let place = self.pixels();
        self.point_at(place(path[0])).button(button, true);
        path[1..].iter().fold(self, |window, &pixel| window.point_at(place(pixel)))
    }

    pub fn drag(&mut self, path: &[(i32, i32)]) -> &mut Self {
        self.begin(mouse::Button::Left, path).button(mouse::Button::Left, false)
    }
}
