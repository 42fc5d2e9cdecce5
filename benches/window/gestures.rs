//! Each gesture in the real window, against one copy of that window's pixels.

use std::path::Path;
use std::time::Duration;

use iced::{Point, Rectangle, Vector};
use lightloom::ui;

use crate::figures::ticks;
use crate::framebuffer::{Framebuffer, middle};
use crate::support::window::Window;
use crate::support::{Background, Home, eventually};

const STEPS: usize = 60;

struct Bench<'a> {
    home: &'a Home,
    screen: Framebuffer,
    copy: Duration,
}

pub fn print(home: &Home, project: &Path, scale: u32) {
    let screen = Framebuffer::start(home, scale);
    let mut bench = Bench { home, copy: screen.copy(), screen };
    println!("At scale {scale}, one copy of the window's pixels: {:.2?}", bench.copy);
    bench.editor(project);
    bench.designer();
    bench.playing();
}

impl Bench<'_> {
    /// The program with a project open, and where these things are in its window.
    fn open<const N: usize>(&mut self, project: &Path, names: [&str; N]) -> (Background, [Rectangle; N]) {
        let data = tempfile::tempdir().unwrap();
        let mut model = Window::open(data.path(), Some(project.to_owned()), ui::SIZE);
        let (places, title, display) = (names.map(|name| model.find(name)), model.app.title(), &self.screen.display);
        drop(model);
        eventually("the last window has gone", || display.window().is_none());
        // What a killed program leaves would be offered for recovery.
        _ = std::fs::remove_dir_all(self.home.path("gestures"));
        let mut command = self.home.command(&[project.to_str().unwrap()]);
        command.env("DISPLAY", &display.name).env("XDG_DATA_HOME", self.home.path("gestures"));
        let program = Background(command.env("WINIT_X11_SCALE_FACTOR", self.screen.scale.to_string()).spawn().unwrap());
        eventually("the project is open", || {
            display.window().is_some_and(|id| display.xdotool(&format!("getwindowname {id}")) == title)
        });
        display.xdotool(&format!("windowmove {0} 0 0 windowfocus {0} sleep 2", display.window().unwrap()));
        (program, places)
    }

    fn report(&self, name: &str, times: Vec<Option<Duration>>) {
        let times: Vec<Duration> =
            times.into_iter().map(|time| time.unwrap_or_else(|| panic!("{name} changed nothing"))).collect();
        let (slowest, time) = (times.iter().max().copied().unwrap(), middle(times));
        println!("  {name}: {time:.1?}, {:.1} copies (slowest {slowest:.1?})", time.div_duration_f64(self.copy));
    }

    /// With a button held, from the first point to each of the others. Esc then takes it back.
    fn drag(&mut self, name: &str, button: u8, path: impl Fn(usize) -> Point) {
        let screen = &mut self.screen;
        screen.after(&format!("{} mousedown {button}", screen.pointer_to(path(0))));
        let times = (1..=STEPS).map(|step| screen.after(&screen.pointer_to(path(step)))).collect();
        screen.after(&format!("key Escape mouseup {button}"));
        self.report(name, times);
    }

    fn editor(&mut self, project: &Path) {
        let (_program, [canvas, first]) = self.open(project, ["Canvas", "Frame 1"]);
        let zigzag = |from: Point| move |step: usize| from + Vector::new(3.0 * step as f32, (step % 2 * 24) as f32);
        let start = canvas.center() - Vector::new(100.0, 0.0);
        self.drag("A pencil move", 1, zigzag(start));
        self.drag("Scrubbing", 1, |step| first.center() + Vector::new(first.width * (step % 40) as f32, 0.0));

        let [from, to] = [-1.0, 1.0].map(|side| {
            self.screen.pointer_to(canvas.center() + Vector::new(canvas.width, canvas.height) * (side / 4.0))
        });
        for command in ["key m", &from, "mousedown 1", &to, "mouseup 1"] {
            self.screen.after(command);
        }
        self.drag("Dragging a selection", 1, zigzag(start));
        self.screen.after("key Escape");

        let zoom = |step: usize| {
            let key = ["equal", "minus"][step % 2];
            let time = self.screen.after(&format!("keydown --delay 0 {key}"));
            self.screen.display.xdotool(&format!("keyup {key}"));
            time
        };
        let times = (0..=STEPS).map(zoom).collect();
        self.report("A step of zoom", times);
        self.drag("A pan", 2, |step| start + Vector::new(3.0, 2.0) * (step % 20).abs_diff(10) as f32);
    }

    fn designer(&mut self) {
        let (_program, [stage]) = self.open(&self.home.example("running"), ["Stage"]);
        // On the first layout's region, beside its value.
        let grip = stage.position() + Vector::new(0.86 * stage.width, 0.13 * stage.height);
        let path = |step: usize| grip + Vector::new(step as f32 / 2.0, (step % 2 * 48) as f32);
        self.drag("Dragging a layout", 1, path);
    }

    fn playing(&mut self) {
        const SECONDS: u64 = 10;
        let (program, []) = self.open(&self.home.example("campfire"), []);
        self.screen.display.xdotool("key Return sleep 1");
        let before = ticks(&program);
        std::thread::sleep(Duration::from_secs(SECONDS));
        let used = ticks(&program) - before;
        assert!(used > 0, "nothing plays");
        println!("  Playing the campfire: {:.1} % of a core", used as f64 / SECONDS as f64);
    }
}
