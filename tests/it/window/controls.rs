//! How fields, keys and drags behave, on whatever page.

use std::sync::atomic::Ordering;

use iced::{Event, Vector, mouse};
use iced_test::simulator;
use lightloom::art::Point;
use lightloom::devices::Setup;
use lightloom::devices::activelook::Element;
use lightloom::devices::activelook::protocol::Id;
use lightloom::devices::badge::Content;
use lightloom::devices::jacdac::Shape;
use lightloom::project::file;

use super::activelook::new_glasses;
use super::{new_l8, sketch, start};
use crate::support::Home;
use crate::support::surface::Surface;
use crate::support::window::Window;

fn setup(window: &Window) -> &Setup {
    &window.app.document().project().devices[0].setup
}

#[test]
fn the_widest_tabs_and_bar_fit_the_smallest_window() {
    let home = Home::new();
    let mut window = Window::open(&home.path("data"), Some(home.example("running")), lightloom::ui::MIN_SIZE);
    window.press("Ctrl+k").write("layouts tab").press("Enter");
    let panel = window.find("Name").x.min(window.find("LAYOUT").x);
    for name in ["Serve tab", "Snap"] {
        let place = window.find(name);
        assert!(
            place.width > 25.0 && place.x + place.width < panel - 12.0,
            "{name} at {place:?}, the panel at {panel}"
        );
    }
}

#[test]
fn an_id_applies_on_enter_or_on_leaving_and_never_by_halves() {
    let (_home, mut window) = new_glasses();
    let first = window.layout().id;
    assert_eq!(window.fill("Number", "30").layout().id, first);
    assert_eq!(window.write("0").press("Enter").sees("a whole number from").layout().id, first);
    assert_eq!(window.write("31").press("Enter").layout().id, Id(31));
    assert!(!window.shows("a whole number from"));
    assert_eq!(window.fill("Number", "32").press("Tab").layout().id, Id(32));
    assert_eq!(window.fill("Number", "33").click("Snap").layout().id, Id(33));
    assert_eq!(window.fill("Number", "34").press("Escape").click("Snap").layout().id, Id(33));
    assert_eq!(window.fill("Number", "3x").click("Snap").sees("It stays as it was").layout().id, Id(33));
    window.click("New layout").enter("Number", "33").sees("“Layout 1” has the id 33 already");
}

#[test]
fn a_number_that_is_left_is_applied_before_whatever_it_was_left_for() {
    let home = Home::new();
    let mut window = start(&home);
    // One that is not connected shows no registers, which have the same names.
    window.click("Jacdac strip").send_to(&format!("serial:{}", home.path("unplugged").display()));
    // The switch's message holds the whole setup as it was when the view was made.
    window.click("Strip tab").click("Matrix").fill("Columns", "6").click("Every second row runs back");
    assert!(
        matches!(setup(&window), Setup::Jacdac(strip) if strip.shape == Shape::Matrix { columns: 6, serpentine: true })
    );
    window.will_choose([home.path("a.ron")]).fill("Columns", "5").press("Ctrl+s");
    assert!(home.read("a.ron").contains("columns: 5"));
}

#[test]
fn a_dialog_is_not_accepted_with_a_number_that_was_refused() {
    let (_home, mut window) = new_l8();
    window.press("c").write("99999").press("Enter").sees("a whole number from 1 to").sees("Canvas size");
    assert_eq!(window.write("12").click("Apply").drawing(0).size.width, 12);
}

#[test]
fn whatever_is_added_gets_the_keyboard() {
    let home = Home::new();
    let mut window = start(&home);
    window.click("LED name badge").click("LED name badge").click("Add a text").write("Ada");
    assert!(matches!(setup(&window), Setup::Badge(badge) if badge.messages[0].content == Content::Text("Ada".into())));

    let (_home, mut window) = new_l8();
    window.click("L8 SmartLight").click("Notifications tab").click("Add an app").write("Mail");
    assert!(matches!(setup(&window), Setup::L8(l8) if l8.apps[0].name == "Mail"));

    let (_home, mut window) = new_glasses();
    window.click("Add a text").pull((200, 50), (200, 50)).write("km/h");
    assert!(matches!(&window.layout().elements[0], Element::Text { text, .. } if text == "km/h"));
    assert_eq!(window.click("New layout").write("Pace").glasses().layouts[1].name, "Pace");
    assert_eq!(window.click("Pages tab").click("New page").write("Run").glasses().pages[0].name, "Run");
}

#[test]
fn the_text_tool_has_the_keys_even_for_a_typist_who_is_quicker_than_the_window() {
    let (_home, mut window) = new_l8();
    window.deliver_at_once(&simulator::typewrite("tll").collect::<Vec<_>>());
    window.happen([]).sees("Text: type it above").drag(&[(0, 4)]);
    let (_home, mut slow) = new_l8();
    slow.click("Text").fill("Text to place", "ll").drag(&[(0, 4)]);
    assert!(!sketch(&slow.drawing(0).flatten(0)).is_empty());
    assert_eq!(window.drawing(0).flatten(0), slow.drawing(0).flatten(0));
}

#[test]
fn a_layer_is_named_when_it_is_added_or_double_clicked_and_a_click_leaves_the_keys_to_the_tools() {
    let (_home, mut window) = new_l8();
    let names = |window: &Window| window.drawing(0).layers.iter().map(|layer| layer.name.clone()).collect::<Vec<_>>();
    assert_eq!(names(window.click("New layer").write("Sky").press("Enter")), ["Layer 1", "Sky"]);
    assert_eq!(names(window.click("Layer 1").write("e").sees("Eraser: ")), ["Layer 1", "Sky"]);
    assert_eq!(
        names(window.double_click("Sky").write("Sea").press("Enter").write("b").sees("Pencil: ")),
        ["Layer 1", "Sea"]
    );
}

#[test]
fn keys_and_other_buttons_do_nothing_while_a_frame_is_dragged() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("Alt+b").press("Alt+b");
    let (first, last, drawing) =
        (window.find("Frame 1").center(), window.find("Frame 3"), window.find("Drawing 1").center());
    window.click("Frame 1").point_at(first).button(mouse::Button::Left, true);
    window.point_at(drawing).button(mouse::Button::Right, true).button(mouse::Button::Right, false);
    window.point_at(last.center() + Vector::new(last.width, 0.0)).press("Ctrl+z").press("Alt+c");
    assert!(!window.button(mouse::Button::Left, false).has_frames(&["", "", "R"]).shows("Delete drawing"));
    window.press("Ctrl+z").has_frames(&["R", "", ""]);
}

#[test]
fn keys_work_again_when_a_release_went_to_another_window() {
    let (_home, mut window) = new_l8();
    let idle = window.find("DRAWINGS").center();
    window.point_at(idle).button(mouse::Button::Left, true).happen([Event::Window(iced::window::Event::Unfocused)]);
    window.press("Alt+b").has_frames(&["", ""]);
}

#[test]
fn a_label_that_changes_from_elsewhere_leaves_nothing_behind() {
    let (_home, mut window) = new_glasses();
    let mut surface = Surface::of(&window);
    surface.present(window.click("Name field"));
    assert_eq!(surface.stale(window.fill("Name field", "HEART RATE")), []);
}

#[test]
fn a_white_swatch_shows_in_the_light_theme() {
    let (_home, mut window) = new_l8();
    let (white, mut surface) = (window.click("View").click("Light theme").find("#FFFFFF"), Surface::of(&window));
    surface.present(&mut window);
    let edge = Point::new(white.center_x() as i32, white.y.round() as i32);
    assert!(surface.picture().get(edge).g < 200);
}

#[test]
fn without_a_chooser_a_path_is_typed() {
    let (home, mut window) = new_l8();
    window.desktop.lacks_chooser.store(true, Ordering::Relaxed);
    let path = |name| home.path(name).display().to_string();
    home.write("taken.ron", "Someone else's");
    window.drag(&[(0, 0)]).press("Ctrl+s").write(&path("nowhere/lamp")).press("Enter").sees("There is no folder");
    window.write(&path("taken.ron")).press("Enter").sees("is there already").click("Cancel");
    assert_eq!(home.read("taken.ron"), "Someone else's");
    window.press("Ctrl+w").click("Save").write(&path("lamp")).press("Enter").sees("Open a project");
    assert_eq!(sketch(&file::load(&home.path("lamp.ron")).unwrap().art.drawings[0].flatten(0)), "R");
    window.press("Ctrl+o").write(&path("lump.ron")).press("Enter").sees("There is no file");
    window.write(&format!("\"{}\"", path("lamp.ron"))).press("Enter").has("R");
}

#[test]
fn the_pickers_icon_tells_how_the_last_send_to_that_address_went() {
    let (home, mut window) = new_l8();
    window.click("Send").find("The last send got through");
    window.send_to(&format!("serial:{}", home.path("unplugged").display())).find("Nothing sent to it yet");
    window.click("Send").sees("Not sent").click("Dismiss").find("The last send failed");
}

#[test]
fn a_devices_packets_are_exported_as_the_command_line_exports_them() {
    let home = Home::new();
    let project = home.example("conference");
    let mut window = Window::open(&home.path("data"), Some(project.clone()), lightloom::ui::SIZE);
    window
        .will_choose([home.path("ours")])
        .click("File")
        .click("Export for the device…")
        .click("Packets")
        .sees("Wrote");
    home.run(&format!("export {} -o theirs.hex", project.display())).ok();
    assert_eq!(home.read("ours.hex"), home.read("theirs.hex"));
}

#[test]
fn escape_takes_back_the_drag_of_a_slider() {
    let home = Home::new();
    let mut window = start(&home);
    window.press("Ctrl+K").write("Porch").press("Enter");
    let (before, slider) = (setup(&window).clone(), window.find("Brightness slider"));
    window.point_at(slider.center()).button(mouse::Button::Left, true);
    assert_ne!(setup(&window), &before);
    window.press("Escape").point_at(slider.center() - Vector::new(20.0, 0.0)).button(mouse::Button::Left, false);
    assert_eq!(setup(&window), &before);
}

#[test]
fn a_tab_is_found_from_a_drawing() {
    let (_home, mut window) = new_l8();
    window.press("Ctrl+K").write("Notifications tab").press("Enter").sees("this computer");
}
