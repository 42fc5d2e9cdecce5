//! Clicks, drags and keys at random, through the real widgets.
//!
//! `LIGHTLOOM_MONKEY_SECONDS` keeps it going for that long with further seeds; `LIGHTLOOM_MONKEY_SEED` says from which.

use std::panic;
use std::sync::{Mutex, Once};
use std::time::{Duration, Instant};

use iced::keyboard::Modifiers;
use iced::mouse::{self, Button};
use iced::{Event, Point};
use lightloom::project::{Project, file};
use lightloom::ui;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Home;
use crate::support::surface::Surface;
use crate::support::window::{WORKER, Window};

/// An example, and what to ask the finder for to get to each page.
const PLACES: [(&str, &[&str]); 8] = [
    ("heartbeat", &[]),
    ("heartbeat", &["smartlight device"]),
    ("conference", &["badge device"]),
    ("conference", &["drawing"]),
    ("running", &[]),
    ("running", &["inter font"]),
    ("halo", &[]),
    ("porch", &[]),
];
const KEYS: &str = "Ctrl+z Ctrl+z Ctrl+z Ctrl+y Enter Enter Escape Escape Tab Shift+Tab Space Delete Backspace Home End F2 F3 \
    ArrowLeft ArrowRight ArrowUp ArrowDown Shift+ArrowLeft Ctrl+a Ctrl+c Ctrl+x Ctrl+v Ctrl+d Ctrl+k Ctrl+l Ctrl+Enter \
    Alt+m Alt+t Shift+t Shift+m Ctrl+Shift+i Ctrl+g k q \
    Alt+b Alt+n Alt+c Alt+a Alt+i Shift+n Shift+h Shift+r Shift+u Shift+g b e g l u t m w v r x c , . -";
const WORDS: [&str; 10] = ["0", "1", "2", "3", "12", "30", "-5", "99999999999", "Zoë :heart: ß", "#0f8"];

static PANICS: Mutex<Vec<String>> = Mutex::new(Vec::new());

struct Monkey {
    window: Window,
    dice: TestRng,
    /// The document that is open, by its origin, and its project as it was opened.
    start: (Vec<String>, Project),
}

impl Monkey {
    fn roll(&mut self, sides: usize) -> usize {
        self.dice.random_range(0..sides)
    }

    fn somewhere(&mut self) -> Point {
        let places = self.window.places();
        let area = places[self.roll(places.len())];
        Point::new(area.x + area.width * self.dice.random::<f32>(), area.y + area.height * self.dice.random::<f32>())
    }

    /// The canvas, the timeline and the stage are where drags matter most.
    fn handle(&mut self) -> Point {
        let name =
            ["Canvas", "Canvas", "Stage", "Stage", "Frame 1", "Frame 2", "Timeline", "Cel 1 of Layer 1", "nowhere"]
                [self.roll(9)];
        if !self.window.has_in_sight(name) {
            return self.somewhere();
        }
        let area = self.window.find(name);
        Point::new(area.x + area.width * self.dice.random::<f32>(), area.y + area.height * self.dice.random::<f32>())
    }

    fn press(&mut self) {
        let keys: Vec<&str> = KEYS.split_whitespace().collect();
        let key = keys[self.roll(keys.len())];
        println!("  {key}");
        self.window.press(key);
        self.keep_to_the_virtual_devices();
    }

    /// No real device or address is ever chosen.
    fn keep_to_the_virtual_devices(&mut self) {
        while self.window.has_in_sight("Address") {
            self.window.press("Escape");
        }
    }

    fn step(&mut self) {
        match self.roll(20) {
            kind @ 0..=8 => {
                let (at, button) = (self.somewhere(), if kind == 0 { Button::Right } else { Button::Left });
                println!("click {button:?} at {at}");
                self.window.point_at(at).button(button, true).button(button, false);
            }
            9..=12 => self.drag(),
            13..=16 => self.press(),
            17 | 18 => {
                let words = WORDS[self.roll(WORDS.len())];
                println!("type {words}");
                self.window.write(words);
            }
            _ => {
                let (at, y) = (self.somewhere(), self.roll(9) as f32 - 4.0);
                println!("wheel {y} at {at}");
                let delta = mouse::ScrollDelta::Lines { x: 0.0, y };
                self.window.point_at(at).happen([Event::Mouse(mouse::Event::WheelScrolled { delta })]);
            }
        }
        self.keep_to_the_virtual_devices();
        self.window.rest(Duration::from_millis(40));
        let document = self.window.app.document();
        if document.origins() != self.start.0 {
            self.start = (document.origins().to_vec(), document.project().clone());
        }
    }

    fn drag(&mut self) {
        let button = [Button::Left, Button::Left, Button::Left, Button::Right, Button::Middle][self.roll(5)];
        let held = [Modifiers::empty(), Modifiers::empty(), Modifiers::SHIFT, Modifiers::COMMAND, Modifiers::ALT]
            [self.roll(5)];
        let from = self.handle();
        println!("drag {button:?} with {held:?} from {from}");
        self.window.hold(held).point_at(from).button(button, true);
        for _ in 0..=self.roll(3) {
            let to = self.handle();
            println!("  to {to}");
            self.window.point_at(to);
            if self.roll(2) == 0 {
                self.press();
            }
        }
        self.window.button(button, false).hold(Modifiers::empty());
    }

    fn undo_everything(&mut self) {
        for _ in 0..5 {
            self.window.press("Escape");
        }
        self.window.rest(Duration::from_millis(200));
        while let Some(label) = self.window.app.document().undo_label() {
            let revision = self.window.app.document().revision();
            self.window.press("Ctrl+z");
            assert_ne!(self.window.app.document().revision(), revision, "“{label}” is not undone");
        }
    }
}

fn run(seed: u64, steps: usize) {
    let (home, (example, way)) = (Home::new(), PLACES[seed as usize % PLACES.len()]);
    println!("seed {seed}, in {example}");
    let mut window = Window::open(&home.path("data"), Some(home.example(example)), ui::MIN_SIZE);
    way.iter().for_each(|words| _ = window.press("Ctrl+k").write(words).press("Enter"));
    window.waits_for_tasks = false;
    let start = (window.app.document().origins().to_vec(), window.app.document().project().clone());
    let dice = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat());
    let (mut surface, mut monkey) = (Surface::of(&window), Monkey { window, dice, start });
    for step in 0..steps {
        monkey.step();
        if step % 4 == 0 {
            surface.present(&mut monkey.window);
        } else {
            monkey.window.redraw();
        }
        if monkey.window.has_quit {
            break;
        }
    }
    assert_eq!(surface.stale(&mut monkey.window), [], "seed {seed} has left something on the screen");
    monkey.undo_everything();
    file::save(&monkey.start.1, &home.path("before.ron")).unwrap();
    file::save(monkey.window.app.document().project(), &home.path("after.ron")).unwrap();
    assert!(home.read("before.ron") == home.read("after.ron"), "seed {seed} is not undone");
    assert_eq!(*PANICS.lock().unwrap(), Vec::<String>::new(), "in the background");
}

#[test]
fn nothing_panics_and_undoing_it_all_gives_back_the_file() {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if std::thread::current().name() == Some(WORKER) {
                PANICS.lock().unwrap().push(panic.to_string());
            }
            usual(panic);
        }));
    });
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let (first, start) = (setting("LIGHTLOOM_MONKEY_SEED").unwrap_or(0), Instant::now());
    match setting("LIGHTLOOM_MONKEY_SECONDS") {
        Some(seconds) => (first..).take_while(|_| start.elapsed().as_secs() < seconds).for_each(|seed| run(seed, 200)),
        None => (first..).take(PLACES.len()).for_each(|seed| run(seed, 30)),
    }
}
