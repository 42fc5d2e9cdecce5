//! Each measurement, and how it is printed.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use iced::{Event, mouse};
use lightloom::art::{Bitmap, Depth, Drawing, Millis, Rgba};
use lightloom::devices::{Kind, badge};
use lightloom::project::{Project, file};
use lightloom::ui;

use crate::common::median;
use crate::framebuffer::Framebuffer;
use crate::support::bluez::{Bluez, Gadget};
use crate::support::window::Window;
use crate::support::{Background, Home, eventually, share};

const MOVES: i32 = 50;

pub fn print() {
    let home = Home::new();
    let hundred = project(&home, 100);
    [2, 1].into_iter().for_each(|scale| crate::gestures::print(&home, &hundred, scale));
    history(&home, &hundred);
    real_window(&home, &hundred);
    bluetooth();
}

/// 304 × 256 greys in four layers, with no two cels alike.
fn project(home: &Home, frames: usize) -> PathBuf {
    let size = Kind::ActiveLook.model().target.screen;
    let blank = (0..frames).map(|_| (Bitmap::clear(size), Millis::DEFAULT));
    let mut drawing = Drawing::animated("Scene", Depth::Grey, blank).unwrap();
    (0..3).for_each(|layer| _ = drawing.add_layer(layer).unwrap());
    for (frame, layer) in (0..frames).flat_map(|frame| (0..4).map(move |layer| (frame, layer))) {
        let band = |x: i32, y: i32| (x + 2 * y) as usize / 9 + frame * (layer + 1);
        let grey =
            |band: usize| if band.is_multiple_of(layer + 1) { Rgba::grey((band % 16 * 17) as u8) } else { Rgba::CLEAR };
        drawing.frames[frame].cels[layer] =
            Bitmap::from_fn(size, |point| grey(band(point.x + frame as i32, point.y))).into();
    }
    let (mut project, path) = (Project::default(), home.path(&format!("{frames}.ron")));
    project.add_device(Kind::ActiveLook);
    project.add_drawing(drawing, None);
    file::save(&project, &path).unwrap();
    path
}

fn stroke(number: i32) -> impl Iterator<Item = (i32, i32)> {
    (0..=MOVES).map(move |step| ((number * 37) % 150 + 3 * step, (number * 53) % 200 + step))
}

/// The processor time that a program has used, in hundredths of a second.
pub fn ticks(program: &Background) -> u64 {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", program.0.id())).unwrap();
    stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
}

/// A line of /proc/PID/status, in megabytes.
fn megabytes(process: &str, line: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let kilobytes =
        status.lines().find_map(|row| row.strip_prefix(line)?.split_whitespace().next()?.parse::<f64>().ok());
    kilobytes.unwrap() * 1.024 / 1000.0
}

fn history(home: &Home, project: &std::path::Path) {
    let mut window = Window::open(&home.path("history"), Some(project.to_owned()), ui::SIZE);
    let place = window.pixels();
    // Memory that loading has freed would hide what the history takes, so the bytes in use are counted.
    let before = crate::ALLOCATOR.allocated();
    for number in 0..1000 {
        window.press(".").point_at(place(stroke(number).next().unwrap()));
        window.deliver(Event::Mouse(mouse::Event::ButtonPressed(mouse::Button::Left)));
        window.point_at(place(stroke(number).last().unwrap())).button(mouse::Button::Left, false);
    }
    println!("1,000 strokes of history: {:.1} MB", crate::ALLOCATOR.allocated().saturating_sub(before) as f64 / 1e6);
}

fn real_window(home: &Home, project: &std::path::Path) {
    let screen = Framebuffer::start(home, 1);
    let display = &screen.display;
    let launch =
        |arguments: &[&str]| Background(home.command(arguments).env("DISPLAY", &display.name).spawn().unwrap());
    let start_up = median(|| {
        eventually("the last window has gone", || display.window().is_none() && screen.is_black());
        let (start, _program) = (Instant::now(), launch(&[]));
        while screen.is_black() {
            assert!(start.elapsed() < Duration::from_secs(10), "the window is not drawn");
            std::thread::sleep(Duration::from_millis(1));
        }
        start.elapsed()
    });
    println!("Launch to the window's first pixels: {start_up:.0?}");

    let program = launch(&[project.to_str().unwrap()]);
    eventually("the project is open", || {
        display.window().is_some_and(|id| display.xdotool(&format!("getwindowname {id}")).starts_with("100"))
    });
    display.xdotool(&format!("windowmove {0} 0 0 windowfocus {0}", display.window().unwrap()));
    for number in 0..1000 {
        let (x, y) = (420 + number * 37 % 300, 150 + number * 53 % 300);
        display.xdotool(&format!(
            "key period mousemove {x} {y} mousedown 1 mousemove {} {} sleep 0.01 mouseup 1",
            x + 150,
            y + 60
        ));
    }
    let process = program.0.id().to_string();
    // Until the last copy for recovery has been written.
    std::thread::sleep(Duration::from_secs(15));
    assert!(display.xdotool(&format!("getwindowname {}", display.window().unwrap())).contains('•'));
    println!("Whole program after 1,000 strokes: {:.0} MB resident at its peak", megabytes(&process, "VmHWM:"));
    let before = ticks(&program);
    std::thread::sleep(Duration::from_secs(5));
    println!("Processor time in 5 s of idling: {} clock ticks", ticks(&program) - before);
}

fn bluetooth() {
    let time = median(|| {
        let bluez = Bluez::with([Gadget::badge(
            "LSLED",
            "AA:00:00:00:00:01",
            share(badge::Emulator::new(badge::Firmware::Oem)),
        )]);
        let (start, mut command) = (
            Instant::now(),
            bluez.home.command(&["send", "--text", "Hi", "--device", "badge", "--to", "ble:AA:00:00:00:00:01"]),
        );
        let _program = Background(command.stdout(std::process::Stdio::null()).spawn().unwrap());
        eventually("the first packet has come", || !bluez.gadget(0).writes.is_empty());
        start.elapsed()
    });
    println!("Launch to the first packet at a badge by its address on the BlueZ stand-in: {time:.0?}");
}
