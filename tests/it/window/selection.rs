//! A selection while it floats.

use iced::Vector;
use iced::mouse::Button;

use super::{new_l8, three_frames};

#[test]
fn it_floats_through_nudges_and_undo_until_enter() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0), (0, 1)]).click("#00FF00").drag(&[(1, 0)]).press("m").drag(&[(0, 0), (0, 1)]);
    window.press("ArrowRight").press("ArrowRight").press("Ctrl+z").has(".R/.R").press("ArrowDown").has(".G/.R/.R");
    window.press("ArrowUp").press("Enter").press("Ctrl+a").press("ArrowRight").has("..R/..R");
}

#[test]
fn enter_drops_it_and_does_not_play() {
    let (_home, mut window) = three_frames();
    window.press("Ctrl+a").press("ArrowDown").press("Enter").press("ArrowLeft").is_at_frame(2);
    window.press("Ctrl+a").click("Play or stop").press("ArrowLeft").has_frames(&["R", ".R", "/..R"]);
}

#[test]
fn handles_scale_it_and_turn_it() {
    let (_home, mut window) = new_l8();
    window.drag(&[(2, 3), (4, 3)]).press("m").drag(&[(2, 3), (4, 3)]);
    let place = window.pixels();
    let (middle, zoom) = (place((3, 3)), place((4, 3)).x - place((3, 3)).x);
    let mut pull = |from: Vector, to: Vector, pixels: &str| {
        window.point_at(middle + from).button(Button::Left, true).point_at(middle + to).button(Button::Left, false);
        window.has(pixels).press("Ctrl+z").has("///..RRR");
    };
    pull(Vector::new(0.0, zoom / 2.0 + 6.0), Vector::new(0.0, 1.5 * zoom + 6.0), "///..RRR/..RRR");
    pull(Vector::new(0.0, -zoom / 2.0 - 20.0), Vector::new(100.0, 0.0), "//...R/...R/...R");
    pull(Vector::new(0.0, -zoom / 2.0 - 20.0), Vector::new(100.0, -100.0), "//..R/...R/....R");
}

#[test]
fn a_lasso_selects_and_the_selection_inverts() {
    let (_home, mut window) = new_l8();
    window.press("q").drag(&[(0, 0), (2, 0), (0, 2)]).press("g").drag(&[(0, 0)]).has("RRR/RR/R");
    window
        .press("Ctrl+d")
        .press("b")
        .drag(&[(5, 5)])
        .press("w")
        .drag(&[(0, 0)])
        .press("Ctrl+Shift+i")
        .press("Delete")
        .has("RRR/RR/R");
}

#[test]
fn in_the_tiled_view_a_stroke_comes_in_at_the_other_edge() {
    new_l8().1.click("Tiled view").drag(&[(7, 0), (9, 0)]).has("RR.....R");
}
