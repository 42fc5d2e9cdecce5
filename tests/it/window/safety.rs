//! What keeps work from being lost, and what the window remembers.

use lightloom::project::file;
use lightloom::ui;

use super::{new_l8, sketch, start};
use crate::support::Home;
use crate::support::window::Window;

#[test]
fn work_is_offered_after_a_crash_and_two_windows_keep_theirs_apart() {
    let (home, mut first) = new_l8();
    first.drag(&[(0, 0), (1, 0)]);
    let mut second = start(&home);
    assert!(!second.shows("Unsaved work"), "the first window is alive");
    second.click("L8 SmartLight").click("#00FF00").drag(&[(0, 0)]);
    // A later edit waits for the pause to end, with no further input.
    first.drag(&[(2, 0)]).pass(std::time::Duration::from_secs(60));
    drop(first);

    let mut third = start(&home);
    third.sees("Unsaved work").click("Recover").has("RRR");
    assert!(third.app.document().is_modified());
    third.will_choose([home.path("kept.ron")]).press("Ctrl+s");
    drop((second, third));
    start(&home).click("Recover").has("G");
    assert!(!start(&home).click("Discard").shows("Unsaved work") && !start(&home).shows("Unsaved work"));
}

#[test]
fn work_that_is_given_up_is_not_offered() {
    let (home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("Ctrl+q").click("Don't save");
    drop(window);
    assert!(!start(&home).shows("Unsaved work"));
}

#[test]
fn a_file_that_another_program_changed_is_not_overwritten_unasked() {
    let home = Home::new();
    home.run("new p.ron --device l8").ok();
    let mut window = Window::open(&home.path("data"), Some(home.path("p.ron")), ui::SIZE);
    window.click("#FF0000").drag(&[(0, 0)]).press("Ctrl+s").drag(&[(1, 0)]);
    let theirs = format!("// Edited elsewhere\n{}", home.read("p.ron"));
    home.write("p.ron", &theirs);
    window.press("Ctrl+s").sees("changed by another program").press("Enter").click("Cancel");
    assert_eq!(home.read("p.ron"), theirs);
    window.press("Ctrl+s").click("Overwrite").drag(&[(2, 0)]).press("Ctrl+s");
    assert_eq!(sketch(&file::load(&home.path("p.ron")).unwrap().art.drawings[0].flatten(0)), "RRR");
}

#[test]
fn the_theme_and_the_last_device_are_remembered() {
    let (home, mut window) = new_l8();
    let dark = window.app.theme().palette().background;
    window.send_to("ble:Lamp").click("View").click("Light theme");
    let mut next = start(&home);
    assert!(next.app.theme().palette().background.r > 0.9 && dark.r < 0.1);
    next.click("L8 SmartLight").sees("ble:Lamp");
}

#[test]
fn the_keyboard_alone_reaches_an_example_a_tab_a_slider_a_field_and_a_button() {
    let home = Home::new();
    let mut window = start(&home);
    for words in ["running", "settings"] {
        window.press("Ctrl+k").write(words).press("Enter");
    }
    window.sees("This configuration");
    // Backwards from the end of the page: its Show button, which is off, is passed over.
    for key in ["Shift+Tab"; 9].into_iter().chain(["ArrowLeft"]) {
        window.press(key);
    }
    assert!(home.read("data/virtual/activelook-4.x.ron").contains("luminance: 11"));
    for key in ["Shift+Tab"; 4] {
        window.press(key);
    }
    window.write("2").press("Ctrl+Enter").sees("“lightloom2”");
    // In a dialog, Tab stays inside: Don't save is its first button.
    assert!(window.press("Ctrl+q").press("Tab").press("Enter").has_quit);
}
