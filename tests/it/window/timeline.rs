//! The grid of cels: choosing a block, and all that is done to one.

use std::time::Duration;

use iced::keyboard::Modifiers;
use iced::mouse::Button;
use iced::{Point, Vector};
use lightloom::art::{Course, LayerKind};
use lightloom::devices::l8::protocol::Shelf;
use lightloom::ui;

use super::{Steps, new_l8, sketch, three_frames, virtual_l8};
use crate::support::Home;
use crate::support::window::Window;

impl Window {
    pub(super) fn drag_from(&mut self, from: &str, to: &str) -> &mut Self {
        let (from, to) = (self.find(from).center(), self.find(to).center());
        self.point_at(from).button(Button::Left, true).point_at(to).button(Button::Left, false)
    }
}

#[test]
fn every_edit_reaches_all_chosen_cels_in_one_step() {
    let (_home, mut window) = three_frames();
    window.drag_from("Frame 1", "Frame 2").sees("Editing 2 cels");
    let edits: [(Steps, _); 7] = [
        (|window| window.press("b").drag(&[(0, 1)]), ["R/R", ".R/R"]),
        (|window| window.press("v").drag(&[(0, 0), (1, 1)]), ["/.R", "/..R"]),
        (|window| window.press("Shift+h"), [".......R", "......R"]),
        (|window| window.press("r"), [".......R", "/.......R"]),
        (|window| window.press("Shift+ArrowLeft"), [".......R", "R"]),
        (|window| window.press("Delete"), ["", ""]),
        (|window| window.click("#00FF00").press("Shift+r").sees("In 2 cels").press("Enter"), ["G", ".G"]),
    ];
    for (edit, [first, second]) in edits {
        edit(&mut window).has_frames(&[first, second, "..R"]).press("Ctrl+z").has_frames(&["R", ".R", "..R"]);
    }
    window.press("m").drag(&[(0, 0), (2, 0)]).press("ArrowDown").has_frames(&["/R", "/.R", "..R"]);
}

#[test]
fn a_block_spares_a_locked_layer_and_says_so() {
    let (_home, mut window) = three_frames();
    window.press("Shift+n").write("Top").press("Enter").click("Lock Layer 1");
    window.drag_from("Cel 1 of Layer 1", "Cel 2 of Top").drag(&[(0, 1)]).sees("Left as it is: “Layer 1” (locked)");
    window.click("Hide Top").has_frames(&["R", ".R", "..R"]);
}

#[test]
fn linked_cels_are_painted_once_and_moved_each_by_itself() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("Alt+m").sees("Editing 2 linked cels").press("v").drag(&[(0, 0), (2, 0)]);
    window.press("b").drag(&[(3, 0)]).has_frames(&["RR", "..RR"]);
    window.right_click("Cel 2 of Layer 1").click("Unlink the cels").drag(&[(0, 0)]).has_frames(&["RR", "R.RR"]);
    window.press("Alt+a").click("Link the cels").sees("1 other picture").has_frames(&["RR", "..RR"]);
}

#[test]
fn a_static_layer_is_in_new_frames_and_a_layer_is_duplicated_and_faded() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0)]).right_click("Hide Layer 1").click("Static: the same in every frame");
    window.press("Alt+b").drag(&[(1, 0)]).has_frames(&["RR", "RR"]).click("Duplicate layer");
    assert_eq!(window.drawing(0).layers[1].kind, LayerKind::Static);
    window.click("Hide Layer 1").click("Layer opacity").has_frames(&["??", "??"]);
}

#[test]
fn cels_are_dragged_copied_and_pasted() {
    let (_home, mut window) = three_frames();
    window.click("Cel 1 of Layer 1").drag_from("Cel 1 of Layer 1", "Cel 2 of Layer 1").has_frames(&["", "R", "..R"]);
    window.hold(Modifiers::COMMAND).drag_from("Cel 2 of Layer 1", "Cel 1 of Layer 1").hold(Modifiers::empty());
    window.has_frames(&["R", "R", "..R"]).drag_from("Cel 2 of Layer 1", "Cel 3 of Layer 1").press("Ctrl+c");
    window.press("End").press("Ctrl+v").has_frames(&["R", "R", "R", "..R"]);
}

#[test]
fn frames_go_to_another_drawing_with_their_layers_and_durations() {
    let (_home, mut window) = three_frames();
    window.enter("Duration", "300").press("Shift+n").write("Top").press("Enter").drag(&[(0, 1)]);
    window.press("Ctrl+Shift+n").write("Other").press("Enter").click("Drawing 1").drag_from("Frame 2", "Frame 3");
    let other = |window: &Window| -> Vec<_> {
        window.drawing(1).pictures().map(|(picture, duration)| (sketch(&picture), duration.get())).collect()
    };
    let two = [(".R".to_owned(), 100), ("..R/R".to_owned(), 300)];
    window.press("Ctrl+c").drag_from("Frame 2", "Other").has_frames(&["R", ".R", "..R/R"]);
    assert_eq!(other(&window), two);
    window.press("Ctrl+v");
    assert_eq!((other(&window), window.drawing(1).layers.len()), ([two.clone(), two].concat(), 2));
}

fn many_frames(home: &Home) -> Window {
    let mut window = Window::open(&home.path("data"), None, ui::MIN_SIZE);
    window.click("L8 SmartLight").drag(&[(0, 0)]).press("Shift+m").enter("Count", "90");
    if window.shows("Generate") {
        window.click("Generate");
    }
    window
}

#[test]
fn thirty_frames_show_in_the_smallest_window_and_a_held_drag_scrolls() {
    let home = Home::new();
    let mut window = many_frames(&home);
    let grid = window.press("Home").find("Timeline");
    let thirtieth = window.find("Frame 30");
    assert!(thirtieth.x + thirtieth.width <= grid.x + grid.width);
    window
        .point_at(thirtieth.center())
        .button(Button::Left, true)
        .point_at(Point::new(grid.x + grid.width + 90.0, thirtieth.y));
    for second in 1..20 {
        window.pass(Duration::from_secs(second));
    }
    window.button(Button::Left, false).sees("Editing 90 linked cels").press("v").sees("Editing 61 cels");
    assert!(window.press("Ctrl+g").write("45").press("Enter").has_in_sight("Frame 45"));

    let grip = window.find("Timeline height").center();
    window
        .point_at(grip)
        .button(Button::Left, true)
        .point_at(grip - Vector::new(0.0, 100.0))
        .button(Button::Left, false);
    assert_eq!(window.find("Timeline").height, grid.height + 100.0);
    assert!(!window.click("Thumbnails").has_in_sight("Frame 30"));
}

#[test]
fn a_tag_plays_and_is_sent_and_exported_alone() {
    let (home, mut window) = three_frames();
    window.drag_from("Frame 2", "Frame 3").press("Alt+t").write("Wave").press("Enter").pick("Course", 1);
    let tag = window.drawing(0).tags[0].clone();
    assert_eq!((tag.name.as_str(), tag.frames, tag.course), ("Wave", 1..=2, Course::Backward));
    window
        .will_choose([home.path("wave.png")])
        .click("Export the tag as a sprite sheet…")
        .click("Export…")
        .sees("wave.png");
    let sheet = image::open(home.path("wave.png")).unwrap().into_rgba8();
    assert_eq!((sheet.width() * sheet.height(), sheet.get_pixel(2, 0).0), (128, [255, 0, 0, 255]));
    window.click("Send the tag alone").sees("Sent");
    assert_eq!(virtual_l8(&home).memory.count(Shelf::Frames), 2);
    window.click("Tag Wave").sees("Editing 2 cels").press("Alt+c").sees("Gone with the frames: the tag “Wave”");
}

#[test]
fn each_drawing_keeps_its_place_and_undo_goes_to_what_it_undid() {
    let (_home, mut window) = three_frames();
    window.press("-").sees("4800 %").press("Ctrl+Shift+n").write("Other").press("Enter").sees("6400 %");
    window
        .click("Drawing 1")
        .sees("4800 %")
        .is_at_frame(3)
        .press("Home")
        .click("Other")
        .press("Ctrl+z")
        .press("Ctrl+z");
    window.is_at_frame(3).has_frames(&["R", ".R", ""]);
}
