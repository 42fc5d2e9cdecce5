//! The maker's files in and out of the window, and arranging many elements.

use iced::keyboard::Modifiers;
use iced::mouse::Button;
use lightloom::art::{Bitmap, Point};
use lightloom::devices::activelook::{Element, Layout, Setup};
use lightloom::project::{Project, file};

use super::activelook::new_glasses;
use crate::activelook_cases::{config, layouts};
use crate::serve::{answers, connect};
use crate::support::Home;
use crate::support::window::Window;

#[test]
fn opening_a_config_opens_it_and_importing_one_asks_about_each_clash() {
    let (home, mut window) = new_glasses();
    let [old, new] = [("old", &[10, 11][..]), ("new", &[10, 11, 12])]
        .map(|(name, ids)| home.write(&format!("{name}.json"), config(name, ids)));
    window.will_choose([new.clone()]).press("Ctrl+i");
    assert_eq!(window.glasses().configuration, "new", "an untouched project has nothing to ask about");
    window.will_choose([old]).press("Ctrl+o").click("Don't save");
    assert_eq!(layouts(window.glasses()), [(10, "old 10"), (11, "old 11")]);

    window.will_choose([new]).press("Ctrl+i").sees("These ids are taken");
    let row = window.find("Clash of layout 11");
    window.point_at(row.center()).button(Button::Left, true).button(Button::Left, false);
    window.press("Enter");
    assert_eq!(layouts(window.glasses()), [(10, "old 10"), (11, "new 11"), (12, "new 12"), (13, "new 10")]);
    assert_eq!(window.glasses().configuration, "old");
}

#[test]
fn the_sdks_file_and_the_constants_are_exported() {
    let (home, mut window) = new_glasses();
    for (title, file, words) in
        [("The SDK's hex file", "app.txt", "ffd000"), ("Constants for Kotlin", "app.kt", "LAYOUT_1 = 10")]
    {
        window
            .will_choose([home.path("app")])
            .press("Ctrl+k")
            .write("export for the device")
            .press("Enter")
            .click(title);
        assert!(home.read(file).contains(words), "{}", home.read(file));
    }
}

#[test]
fn blanks_line_a_short_value_up_with_a_long_one() {
    let (_home, mut window) = new_glasses();
    let font = window.click("New font…").click("Make the font").click("Blank $ and & to align values").font();
    let [short, long] = ["$$&$4", "12:34"].map(|value| font.set_loosely(value).unwrap());
    let right = |line: &Bitmap| line.content().unwrap().last().x;
    assert_eq!((right(&short), short.count_lit()), (right(&long), font.glyphs[&'4'].count_lit()));
}

#[test]
fn several_elements_are_moved_aligned_and_copied_to_another_layout() {
    let (_home, mut window) = new_glasses();
    let tap = |window: &mut Window, at| _ = window.aim_at(at).button(Button::Left, true).button(Button::Left, false);
    for at in [(50, 40), (200, 70)] {
        tap(window.click("Add a text"), at);
    }
    let places = |layout: &Layout| Vec::from_iter(layout.elements.iter().map(|it| it.points()[0]));
    let before = places(window.layout());
    tap(&mut window, (205, 80));
    tap(window.hold(Modifiers::SHIFT), (55, 50));
    window.hold(Modifiers::empty()).press("ArrowRight");
    assert_eq!(places(window.layout()), Vec::from_iter(before.iter().map(|&at| at + Point::new(1, 0))));
    // The list opens upward, and tops are the third from its end.
    let list = window.find("Arrange");
    window.click("Arrange").point_at(list.center() - iced::Vector::new(0.0, 3.0 * 28.0));
    let aligned = places(window.button(Button::Left, true).button(Button::Left, false).layout());
    assert_eq!(Vec::from_iter(aligned.iter().map(|at| at.y)), [before[0].y; 2]);
    window.press("Ctrl+c").click("New layout").press("Escape").press("Ctrl+v");
    assert_eq!(places(&window.glasses().layouts[1]), aligned);
    assert!(window.press("Delete").glasses().layouts[1].elements.is_empty());
    assert_eq!(window.pick("Zoom", 1).find("Stage").width, 304.0);
}

#[test]
fn an_image_or_a_gauge_that_leaves_its_region_is_warned_of() {
    let project = file::load(&Home::new().example("running")).unwrap();
    let is_warned = |project: &Project| {
        project.devices[0].setup.export(&project.art).report.problems.iter().any(|it| it.message.contains("cut off"))
    };
    assert!(!is_warned(&project));
    let moved = |change: fn(&mut Setup)| {
        let mut project = project.clone();
        project.change(0, |setup: &mut Setup, _| change(setup));
        is_warned(&project)
    };
    assert!(moved(|setup| setup.gauges[0].radius += 90));
    assert!(moved(|setup| {
        let images =
            setup.layouts.iter_mut().flat_map(|it| &mut it.elements).filter(|it| matches!(it, Element::Image { .. }));
        images.flat_map(Element::points_mut).for_each(|at| at.y -= 30);
    }));
}

#[test]
fn an_app_meets_each_edit_of_the_served_project_and_its_mistakes_are_logged() {
    const MOMENT: std::time::Duration = std::time::Duration::from_secs(1);
    let (home, mut window) = new_glasses();
    window.click("Serve tab").enter("Host and port", "127.0.0.1:0").waits_for_tasks = false;
    window.click("Serve the project").awaits("Serving at").rest(MOMENT);
    let address = window.texts().iter().find_map(|text| text.strip_prefix("Serving at ").map(str::to_owned)).unwrap();
    let mut app = connect(&address);
    answers(&mut app, "ff6200080b3100aaff640005aa", "ffe20008620100aaff6400060aaa");
    window.awaits("has no layout 11").click("Layouts tab").click("New layout").press("Escape").rest(MOMENT);
    answers(&mut app, "ff640005aa", "ff6400070a0baa");
    window
        .click("Serve tab")
        .will_choose([home.write("stock.json", config("other", &[77]))])
        .click("Fill from a file…");
    window.awaits("stock.json").rest(MOMENT);
    answers(&mut app, "ffd2000b414c6f6f4b00aaff640005aa", "ff6400064daa");
    window.click("Serve the project").awaits("Not serving");
    assert!(std::net::TcpStream::connect(address.trim_start_matches("tcp:")).is_err());
}

#[test]
fn a_new_text_is_typed_into_at_once() {
    let (_home, mut window) = new_glasses();
    window.click("Add a text").aim_at((50, 40)).button(Button::Left, true).button(Button::Left, false);
    window.write("km/h").press("Enter");
    assert!(matches!(&window.layout().elements[..], [Element::Text { text, .. }] if text == "km/h"));
}
