//! The timeline and the generators.

use iced::keyboard::Modifiers;
use iced::mouse::Button;

use super::{new_l8, three_frames};
use crate::support::window::Window;

#[test]
fn frames_are_dragged_reversed_duplicated_and_deleted() {
    let (_home, mut window) = three_frames();
    let (first, last) = (window.find("Frame 1"), window.find("Frame 3").center());
    window
        .click("Frame 3")
        .point_at(last)
        .button(Button::Left, true)
        .point_at(first.center())
        .point_at(first.position())
        .button(Button::Left, false);
    window.has_frames(&["..R", "R", ".R"]).press("Alt+i").has_frames(&[".R", "R", "..R"]);
    window.click("Frame").click("Ping-pong frames").has_frames(&[".R", "R", "..R", "R"]);
    window.click("Frame 1").click("Duplicate frames").has_frames(&[".R", ".R", "R", "..R", "R"]);
    window.click("Frame 3").hold(Modifiers::COMMAND).click("Frame 5").press("Alt+c").has_frames(&[".R", ".R", "..R"]);
}

#[test]
fn selected_frames_get_one_duration_in_one_step_and_the_devices_timing_shows() {
    let (_home, mut window) = three_frames();
    let durations =
        |window: &Window| window.drawing(0).durations().map(|duration| duration.as_millis()).collect::<Vec<_>>();
    window.click("Frame 2").hold(Modifiers::SHIFT).click("Frame 3").hold(Modifiers::empty()).enter("Duration", "20");
    assert_eq!(durations(&window), [100, 20, 20]);
    window.click("1 warning").sees("skips 2 frames").press("Escape").click("Undo");
    assert_eq!(durations(&window), [100; 3]);
}

#[test]
fn keys_step_and_play_and_a_still_window_does_not_redraw() {
    let (_home, mut window) = three_frames();
    window.press(",").is_at_frame(2).press(".").press(".").is_at_frame(1);
    // Once the copy for recovery is written.
    assert!(!window.pass(std::time::Duration::from_secs(60)).redraw());
    assert!(window.press("Enter").redraw());
    window.until("it plays", |window| window.happen([]).app.current_cel().frame == 1);
    assert!(!window.press("Enter").redraw());
}

#[test]
fn every_generator_makes_its_frames_in_one_step() {
    let (_home, mut window) = three_frames();
    window.press("Home").press("v").drag(&[(0, 0), (4, 0)]);
    for effect in ["Scrolling text…", "Move along…", "Fade…", "Cross-fade…", "Blink…", "Hue cycle…"] {
        window.click("Frame 1").click("Frame").click(effect).sees("Frames 1 to").click("Generate");
        assert!(window.drawing(0).frames.len() > 4, "{effect}");
        window.press("Ctrl+z").has_frames(&["....R", ".R", "..R"]);
    }
    window
        .click("Frame 1")
        .click("Frame")
        .click("Blink…")
        .fill("Count", "1")
        .press("Enter")
        .has_frames(&["....R", "", ".R", "..R"]);
}

#[test]
fn a_generator_with_nothing_to_work_on_says_so() {
    new_l8()
        .1
        .click("Move along…")
        .sees("draw something first")
        .click("Generate")
        .sees("draw something first")
        .has_frames(&[""]);
}
