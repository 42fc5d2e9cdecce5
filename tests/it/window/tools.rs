//! Each tool's pixels.

use iced::keyboard::Modifiers;
use iced::mouse::{self, Button};
use lightloom::art::{Bitmap, Point, Rgba, Size};

use super::{new_l8, sketch};

#[test]
fn the_pencil_leaves_no_gaps_and_a_stroke_is_one_step() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0), (5, 0), (5, 2)]).has("RRRRRR/.....R/.....R");
    window.press("Ctrl+z").has("").press("Ctrl+y").has("RRRRRR/.....R/.....R");
}

#[test]
fn the_pencil_has_sizes_pixel_perfect_corners_and_lines_with_shift() {
    let (_home, mut window) = new_l8();
    window.click("Pixel-perfect").drag(&[(0, 0), (1, 0), (1, 1), (2, 1), (2, 2)]).has("R/.R/..R");
    window.hold(Modifiers::SHIFT).drag(&[(5, 2)]).has("R/.R/..RRRR").press("Delete");
    window.press("]").press("]").press("[").drag(&[(3, 3)]);
    assert_eq!(sketch(&window.drawing(0).flatten(0)).matches('R').count(), 4);
}

#[test]
fn the_right_button_draws_the_second_colour_and_x_swaps_them() {
    let (_home, mut window) = new_l8();
    window.right_click("#00FF00").begin(Button::Right, &[(0, 0), (1, 0)]).button(Button::Right, false);
    window.drag(&[(2, 0)]).press("x").drag(&[(3, 0)]).has("GGRG");
}

#[test]
fn the_eraser_clears() {
    new_l8().1.drag(&[(0, 0), (4, 0)]).press("e").drag(&[(1, 0), (2, 0)]).has("R..RR");
}

#[test]
fn a_line_follows_the_drag_and_shift_straightens_it() {
    let (_home, mut window) = new_l8();
    window.press("l").begin(Button::Left, &[(0, 0), (0, 3)]).has("R/R/R/R");
    let place = window.pixels();
    window
        .point_at(place((7, 1)))
        .has("RRRR/....RRRR")
        .hold(Modifiers::SHIFT)
        .button(Button::Left, false)
        .has("RRRRRRRR");
}

#[test]
fn rectangles_and_ellipses_are_outlined_or_filled() {
    let (_home, mut window) = new_l8();
    window.press("u").drag(&[(0, 0), (3, 2)]).has("RRRR/R..R/RRRR").press("Delete");
    window.hold(Modifiers::SHIFT).drag(&[(0, 0), (2, 1)]).has("RRR/R.R/RRR").press("Delete");
    window.press("Shift+u").drag(&[(0, 0), (4, 4)]).has(".RRR/R...R/R...R/R...R/.RRR");
    window.click("Filled").drag(&[(0, 0), (4, 4)]).has(".RRR/RRRRR/RRRRR/RRRRR/.RRR");
}

#[test]
fn fill_takes_connected_pixels_or_all_of_the_colour() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0), (1, 0)]).drag(&[(3, 0)]).click("#00FF00").press("g").drag(&[(0, 0)]).has("GG.R");
    window.press("Ctrl+z").click("Connected pixels only").drag(&[(0, 0)]).has("GG.G");
}

#[test]
fn the_picker_and_alt_take_a_colour() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0)]).click("#00FF00").drag(&[(1, 0)]);
    window.press("i").drag(&[(0, 0)]).press("b").drag(&[(2, 0)]).has("RGR");
    window.hold(Modifiers::ALT).drag(&[(1, 0)]).hold(Modifiers::empty()).drag(&[(3, 0)]).has("RGRG");
}

#[test]
fn a_gradient_runs_from_the_first_colour_to_the_second() {
    let (_home, mut window) = new_l8();
    window.right_click("#00FF00").press("Shift+g").drag(&[(0, 0), (7, 0)]);
    let one = window.drawing(0).flatten(0);
    let other = window.press("Delete").click("Dithered").drag(&[(0, 0), (7, 0)]).drawing(0).flatten(0);
    assert!(
        sketch(&one).split('/').chain(sketch(&other).split('/')).all(|row| row.starts_with('R') && row.ends_with('G'))
    );
    let is_plain = |picture: &Bitmap| picture.rows().all(|row| Some(row) == picture.rows().next());
    assert_ne!(is_plain(&one), is_plain(&other), "only without dithering are all rows alike");
}

#[test]
fn text_is_placed_and_keys_do_nothing_else_while_it_is_typed() {
    let (_home, mut window) = new_l8();
    window.press("t").fill("Text to place", "b").fill("Text to place", "T").drag(&[(3, 3)]);
    let pixels = sketch(&window.drawing(0).flatten(0));
    let rows: Vec<&str> =
        pixels.split('/').map(|row| row.trim_start_matches('.')).filter(|row| !row.is_empty()).collect();
    assert!(
        rows[0].starts_with("RRR") && rows.len() >= 4 && rows[1..].iter().all(|row| *row == "R"),
        "{pixels} is no T"
    );
}

#[test]
fn tools_keep_inside_a_selection() {
    let (_home, mut window) = new_l8();
    window.press("m").drag(&[(1, 0), (2, 1)]).press("b").drag(&[(0, 0), (7, 0)]).has(".RR");
    window.press("Ctrl+d").drag(&[(5, 0)]).press("w").click("Connected pixels only").drag(&[(1, 0)]);
    window.click("#00FF00").press("b").drag(&[(0, 0), (7, 0)]).has(".GG..G");
}

#[test]
fn a_selection_is_moved_nudged_turned_and_deleted_without_harming_what_it_passes() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0), (1, 0)]).drag(&[(0, 1)]).click("#00FF00").drag(&[(2, 0)]);
    window
        .press("m")
        .drag(&[(0, 0), (1, 1)])
        .drag(&[(0, 0), (2, 0)])
        .has("..RR/..R")
        .press("ArrowRight")
        .has("..GRR/...R");
    window.press("Shift+h").has("..GRR/....R").press("r").has("..G.R/...RR").press("Delete").has("..G");
}

#[test]
fn the_move_tool_moves_a_whole_layer() {
    new_l8().1.drag(&[(0, 0)]).press("v").drag(&[(4, 4), (6, 5)]).has("/..R");
}

#[test]
fn pixels_go_to_and_come_from_the_clipboard() {
    let (_home, mut window) = new_l8();
    window.drag(&[(1, 1), (2, 1)]).press("m").drag(&[(1, 1), (3, 1)]).press("Ctrl+x").has("");
    assert_eq!(sketch(window.desktop.clipboard.lock().unwrap().as_ref().unwrap()), "RR");
    window.press("Ctrl+v").has("/.RR").press("Ctrl+d");
    *window.desktop.clipboard.lock().unwrap() = Some(Bitmap::filled(Size::new(400, 400), Rgba::rgb(3, 250, 7)));
    window.press("Ctrl+v").has(&["GGGGGGGG"; 8].join("/"));
}

#[test]
fn mirror_shift_invert_and_replace() {
    let (_home, mut window) = new_l8();
    window.click("Mirror left and right").drag(&[(0, 0)]).has("R......R").press("Shift+ArrowRight").has("RR");
    window.click("#00FF00").press("Shift+r").click("Replace").has("GG");
    window.click("Mirror top and bottom").click("Mirror left and right").drag(&[(0, 3)]).has("GG///G/G");
    window.click("Edit").click("Invert");
    assert_eq!(window.has("??///?/?").drawing(0).flatten(0).get(Point::ORIGIN), Rgba::rgb(255, 0, 255));
}

#[test]
fn escape_takes_back_a_gesture() {
    let (_home, mut window) = new_l8();
    window.begin(Button::Left, &[(0, 0), (3, 0)]).has("RRRR").press("Escape").button(Button::Left, false).has("");
    assert!(!window.app.document().is_modified());
}

#[test]
fn the_canvas_is_resized_scaled_cropped_and_converted() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("c").write("10").click("Right").click("Apply").has("..R");
    window.press("Ctrl+Alt+i").write("20").press("Enter").has("....RR/....RR");
    assert_eq!(window.drawing(0).size, Size::new(20, 16));
    window.press("m").drag(&[(3, 0), (6, 2)]).click("Crop to the selection or canvas").has(".RR/.RR");
    window.click("Drawing").click("Convert for another device…").click("Add as a new drawing").sees("LED name badge");
    assert_eq!(sketch(&window.drawing(1).flatten(0)), "////.WW/.WW");
}

#[test]
fn layers_are_added_named_locked_hidden_reordered_and_merged() {
    let (_home, mut window) = new_l8();
    window
        .drag(&[(0, 0), (1, 0)])
        .click("New layer")
        .fill("Layer name", "Top")
        .click("#00FF00")
        .drag(&[(1, 0), (2, 0)])
        .has("RGG");
    window.click("Lock Top").drag(&[(5, 0)]).sees("“Top” is locked").has("RGG").click("Unlock Top");
    window.click("Hide Top").has("RR").click("Show Top").click("Move layer down").has("RRG");
    window.click("Move layer up").click("Merge down").has("RGG");
    assert_eq!(window.drawing(0).layers.len(), 1);
}

#[test]
fn a_typed_colour_becomes_one_that_the_device_can_show() {
    let (_home, mut window) = new_l8();
    window.fill("Hex colour", "#1f8a3c").drag(&[(0, 0)]);
    assert_eq!(window.drawing(0).flatten(0).get(Point::ORIGIN), Rgba::rgb(0x11, 0x88, 0x33));
}

#[test]
fn zooming_keeps_the_pixel_under_the_pointer_and_space_or_the_middle_button_pans() {
    let (_home, mut window) = new_l8();
    let (place, wheel) =
        (window.pixels(), mouse::Event::WheelScrolled { delta: mouse::ScrollDelta::Lines { x: 0.0, y: -1.0 } });
    window.point_at(place((1, 6))).happen([iced::Event::Mouse(wheel)]).sees("x 1  y 6");
    assert!(!window.shows("6400 %"));
    window
        .press("Ctrl+0")
        .sees("6400 %")
        .begin(Button::Middle, &[(3, 3), (4, 3)])
        .button(Button::Middle, false)
        .sees("x 3  y 3");
    window.press("Space").drag(&[(4, 3), (4, 5)]).point_at(place((4, 5))).sees("x 3  y 3").has("");
}
