//! Long lists and long names.

use std::time::Duration;

use iced::{Event, mouse};
use lightloom::art::{Art, Depth, Drawing, Size};
use lightloom::devices::activelook::protocol::Id;
use lightloom::devices::activelook::{Layout, Setup};
use lightloom::project::{Project, file};
use lightloom::ui;

use crate::support::Home;
use crate::support::surface::Surface;
use crate::support::window::Window;

fn open(home: &Home, drawings: impl Iterator<Item = String>, layouts: u8) -> Window {
    let mut art = Art::default();
    drawings.for_each(|name| _ = art.add(Drawing::blank(name, Size::new(8, 8), Depth::Grey)));
    let layouts = (10..10 + layouts).map(|id| Layout { id: Id(id), name: format!("Field {id}"), ..Layout::default() });
    file::save(&Project::of(Setup { layouts: layouts.collect(), ..Setup::default() }.into(), art), &home.path("a.ron"))
        .unwrap();
    Window::open(&home.path("data"), Some(home.path("a.ron")), ui::MIN_SIZE)
}

fn wheel(window: &mut Window, notches: f32) -> &mut Window {
    window
        .happen([Event::Mouse(mouse::Event::WheelScrolled { delta: mouse::ScrollDelta::Lines { x: 0.0, y: notches } })])
}

#[test]
fn the_sidebar_follows_the_open_drawing_and_can_then_be_scrolled_away() {
    let home = Home::new();
    let mut window = open(&home, (1..=60).map(|number| format!("Icon {number}")), 0);
    assert!(!window.has_in_sight("Icon 55"));
    let row = window.press("Ctrl+k").write("icon 55").press("Enter").find("Icon 55");
    assert!(
        !wheel(window.point_at(row.center()), 100.0).press("e").has_in_sight("Icon 55")
            && window.has_in_sight("Icon 1")
    );
}

#[test]
fn a_list_that_drops_down_opens_at_its_chosen_row_and_scrolls() {
    let home = Home::new();
    let mut window = open(&home, std::iter::empty(), 175);
    let row = window.click("Item").find("12  Field 12").center();
    wheel(window.point_at(row), -1000.0).click("183  Field 183");
    assert!(!window.has_in_sight("184  Field 184"), "the list has closed");
    assert!(window.click("Item").has_in_sight("182  Field 182") && !window.has_in_sight("12  Field 12"));
    let mut surface = Surface::of(&window);
    let row = window.find("180  Field 180").center();
    surface.present(window.point_at(row));
    assert_eq!(surface.stale(wheel(&mut window, 1.0)), []);
}

#[test]
fn the_finder_keeps_its_chosen_row_in_sight() {
    let home = Home::new();
    let mut window = open(&home, std::iter::empty(), 1);
    assert!(!window.press("Ctrl+k").has_in_sight("About Lightloom"));
    window.press("ArrowUp").click("About Lightloom").sees("Free software");
}

#[test]
fn long_names_can_be_told_apart_and_a_tooltip_has_the_whole() {
    let home = Home::new();
    let names = ["The runner seen from the left side, at dusk", "The runner seen from the right side, at dusk"];
    let mut window = open(&home, names.map(str::to_owned).into_iter(), 0);
    let shown: Vec<String> = window.texts().into_iter().filter(|text| text.contains("… ")).collect();
    assert!(shown.len() == 2 && shown[0].contains("lef") && shown[1].contains("rig"), "{shown:?}");

    let (row, mut surface) = (window.find(&shown[1]), Surface::of(&window));
    surface.present(window.point_at(row.center()));
    let before = surface.pixels.clone();
    window.until("the tooltip shows", |window| {
        surface.present(window.pass(Duration::from_secs(1)));
        surface.pixels != before
    });
}
