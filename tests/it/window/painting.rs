//! The window's own painter: its pixels against iced's, and how little it paints.

use std::time::Duration;

use iced::{Event, window};
use lightloom::art::{Point, Rect};
use lightloom::ui;

use super::{Steps, new_l8};
use crate::support::Home;
use crate::support::surface::Surface;
use crate::support::window::Window;

fn open(home: &Home, example: &str) -> Window {
    Window::open(&home.path("data"), Some(home.example(example)), ui::MIN_SIZE)
}

#[test]
fn the_pixels_are_those_that_iced_paints_at_any_scale() {
    let home = Home::new();
    let scenes: [(&str, Steps, f32); 5] = [
        ("stroll", |window| window.press("Ctrl+a").press("m").click("Thumbnails"), 1.0),
        ("campfire", |window| window.press("Ctrl+a").press("m"), 1.25),
        ("running", |window| window, 1.5),
        ("halo", |window| window.click("Edit"), 1.75),
        ("heartbeat", |window| window.press("Shift+r"), 2.0),
    ];
    for (example, prepare, scale) in scenes {
        let mut window = open(&home, example);
        let mut surface = Surface::at_scale(prepare(&mut window), scale);
        surface.present(&mut window);
        let (ours, theirs) = (surface.picture(), surface.by_iced(&mut window));
        let differing: Vec<_> =
            ours.size().rect().points().filter(|&point| ours.get(point) != theirs.get(point)).collect();
        // The shading of a round corner can turn on the last bit of a float.
        let name = ["Canvas", "Stage"].into_iter().find(|name| window.has_in_sight(name));
        let pictures = name.map(|name| window.find(name) * scale);
        let is_slight = |&point: &Point| {
            let mut levels = ours.get(point).channels().into_iter().zip(theirs.get(point).channels());
            levels.all(|(ours, theirs)| ours.abs_diff(theirs) <= 16)
                && !pictures.iter().any(|area| area.contains(iced::Point::new(point.x as f32, point.y as f32)))
        };
        assert!(differing.len() <= 16 && differing.iter().all(is_slight), "{example} at scale {scale}: {differing:?}");
    }
}

#[test]
fn a_dot_repaints_little_and_a_still_window_nothing() {
    let (_home, mut window) = new_l8();
    let mut surface = Surface::at_scale(&window, 1.5);
    surface.present(window.drag(&[(0, 0)]));
    let painted: usize = surface.present(window.drag(&[(1, 0)])).iter().map(|area| area.size.area()).sum();
    assert!(painted > 0 && painted < surface.pixels.len() / 10, "{painted}");
    assert_eq!(surface.present(&mut window), Vec::<Rect>::new());
}

#[test]
fn buffers_that_take_turns_each_get_all_that_they_have_missed() {
    let (_home, mut window) = new_l8();
    let mut surface = Surface::of(&window);
    let mut other = surface.pixels.clone();
    for (x, age) in [(0, 0), (2, 0), (4, 2), (6, 2)] {
        window.drag(&[(x, x)]).redraw();
        std::mem::swap(&mut surface.pixels, &mut other);
        surface.paint(&mut window, age);
    }
    assert_eq!(surface.stale(&mut window), []);
}

#[test]
fn a_minimised_window_stops_drawing_until_it_is_back() {
    let home = Home::new();
    let mut window = open(&home, "campfire");
    window.press("Enter").pass(Duration::from_secs(60)).happen([Event::Window(window::Event::Unfocused)]);
    assert!(window.redraw());
    window.is_minimised = true;
    assert!(!window.pass(Duration::from_secs(120)).redraw());
    window.is_minimised = false;
    assert!(window.happen([Event::Window(window::Event::Focused)]).redraw());
}
