//! Keys, text layers and fittings, in the jobs that they are for.

use lightloom::art::{LayerKind, Spot};

use super::{new_l8, sketch, start};
use crate::support::Home;

#[test]
fn a_ball_bounces_over_a_background_and_is_then_moved_and_recoloured_everywhere() {
    let (_home, mut window) = new_l8();
    window.drag(&[(7, 0)]).press("Shift+n").write("Ball").press("Enter").drag(&[(0, 0)]);
    window.press("Shift+m").click("Bounce").sees("more than now").press("Enter");
    assert_eq!((window.drawing(0).frames.len(), &window.drawing(0).layers[0].kind), (12, &LayerKind::Static));
    window.click("Cel 1 of Layer 1").drag(&[(5, 0)]);
    window.click("Cel 1 of Ball").press("Alt+a").press("v").drag(&[(0, 0), (1, 0)]);
    window.click("#00FF00").press("g").drag(&[(1, 0)]);
    let frames = [0, 6, 11].map(|frame| sketch(&window.drawing(0).flatten(frame)));
    assert_eq!(frames, [".G...R.R", ".....R.R///////.G", ".G...R.R"]);
}

#[test]
fn the_frames_between_keys_follow_a_dragged_cel_a_dragged_key_and_new_frames() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("k").press("Alt+b").press("Alt+b").press("v").drag(&[(0, 0), (6, 0)]);
    window
        .has_frames(&["R", "...R", "......R"])
        .press("Home")
        .press("Alt+b")
        .has_frames(&["R", "..R", "....R", "......R"]);
    window.drag_from("Cel 4 of Layer 1", "Cel 3 of Layer 1").has_frames(&["R", "...R", "......R", "......R"]);
    window.enter("Cel x", "4").has_frames(&["R", "..R", "....R", "......R"]);
    window.click("Motion").click("Speeding up").has_frames(&["R", ".R", "....R", "......R"]);
}

#[test]
fn a_sprite_leaves_the_canvas_and_comes_back_whole() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0), (2, 0)]).press("v").drag(&[(7, 0), (0, 0)]).has("").drag(&[(0, 0), (5, 0)]).has("R");
    window.click("Drawing").click("Crop to the selection or canvas").drag(&[(0, 0), (2, 0)]).has("..R");
}

#[test]
fn a_greeting_scrolls_behind_a_walking_sprite_and_is_reworded() {
    let home = Home::new();
    let mut window = start(&home);
    window.click("LED name badge").click("Drawing 1").drag(&[(20, 2), (20, 9)]).press("Alt+n").drag(&[(21, 9)]);
    window.press("Shift+m").press("Enter").press("Ctrl+k").write("scrolling").press("Enter");
    window.write("Hi").click("Behind this layer").click("Generate").sees("No problems");
    let (before, walker) = (window.drawing(0).clone(), |frame| Spot { frame, layer: 1 });
    assert!(before.view(walker(0)).is_clear() && before.cel(walker(4)).link == before.cel(walker(6)).link);
    assert_ne!(before.cel(walker(4)).picture, before.cel(walker(5)).picture);

    window.fill("Layer text", "Welcome").press("Enter");
    let after = window.drawing(0);
    assert_eq!(after.layers[0].lettering().map(|it| it.text.as_str()), Some("Welcome"));
    assert!(after.row(1).eq(before.row(1)) && after.flatten(30) != before.flatten(30));
    window.drag(&[(0, 0)]).sees("is text").press("Ctrl+z");
    assert!(*window.drawing(0) == before);
}

#[test]
fn a_second_device_gets_its_own_threshold() {
    let (_home, mut window) = new_l8();
    window
        .enter("Hex colour", "#0000FF")
        .press("g")
        .drag(&[(0, 0)])
        .enter("Hex colour", "#FFFF00")
        .press("b")
        .drag(&[(1, 1), (6, 6)]);
    let drawn = window.drawing(0).flatten(0);
    window.click("Add a device…").click("LED name badge").click("Drawing 1").pick("Device", 1);
    window
        .click("1 warning")
        .sees("run together")
        .press("Escape")
        .click("Part the colours that run together")
        .sees("No problems");
    assert_eq!((window.drawing(0).flatten(0), window.drawing(0).fittings.len()), (drawn, 1));
}
