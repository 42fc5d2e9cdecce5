//! Each measurement, and how it is printed.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use iced::{Event, mouse};
use lightloom::art::{Bitmap, Depth, Drawing, Millis, Rgba};
use lightloom::devices::{Kind, badge};
use lightloom::project::{Project, file};
use lightloom::ui;

use crate::common::median;
use crate::support::bluez::{Bluez, Gadget};
use crate::support::display::Display;
use crate::support::surface::Surface;
use crate::support::window::Window;
use crate::support::{Background, Home, eventually, share};

const MOVES: i32 = 50;

pub fn print() {
    let home = Home::new();
    let (one, hundred) = (project(&home, 1), project(&home, 100));
    history(&home, &hundred);
    let (slow_one, slow_hundred) = (pencil(&home, &one, "1 frame"), pencil(&home, &hundred, "100 frames"));
    println!("100 frames against 1, at the 99th percentile: {:.2} times", slow_hundred.div_duration_f64(slow_one));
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

fn pencil(home: &Home, project: &std::path::Path, name: &str) -> Duration {
    let mut window = Window::open(&home.path(name), Some(project.to_owned()), ui::SIZE);
    let (place, mut surface) = (window.pixels(), Surface::of(&window));
    let mut times = Vec::new();
    for number in 0..40 {
        let mut path = stroke(number).map(&place);
        window.point_at(path.next().unwrap()).button(mouse::Button::Left, true);
        surface.present(&mut window);
        for position in path {
            let (start, event) = (Instant::now(), window.aim(position));
            window.deliver(event);
            surface.present(&mut window);
            times.push(start.elapsed());
        }
        window.button(mouse::Button::Left, false);
    }
    assert!(window.app.document().is_modified());
    times.sort();
    let (median, slow) = (times[times.len() / 2], times[times.len() * 99 / 100]);
    println!(
        "Pencil move to drawn window, {name}: median {median:.1?}, 99th percentile {slow:.1?} ({} moves)",
        times.len()
    );
    slow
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
    let display = Display::start();
    let launch =
        |arguments: &[&str]| Background(home.command(arguments).env("DISPLAY", &display.name).spawn().unwrap());
    let panel = Rgba::rgb(0x18, 0x1b, 0x21);
    let start_up = median(|| {
        eventually("the last window has gone", || display.window().is_none());
        let (start, _program) = (Instant::now(), launch(&[]));
        eventually("the window is drawn", || {
            display.window().is_some() && display.screenshot().pixels().contains(&panel)
        });
        start.elapsed()
    });
    println!("Launch to a screenshot with the window in it: {start_up:.0?}");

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
    let ticks = || {
        let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
        stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum::<u64>()
    };
    std::thread::sleep(Duration::from_secs(3));
    assert!(display.xdotool(&format!("getwindowname {}", display.window().unwrap())).contains('•'));
    println!("Whole program after 1,000 strokes: {:.0} MB resident at its peak", megabytes(&process, "VmHWM:"));
    let before = ticks();
    std::thread::sleep(Duration::from_secs(5));
    println!("Processor time in 5 s of idling: {} clock ticks", ticks() - before);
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
