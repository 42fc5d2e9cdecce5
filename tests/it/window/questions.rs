//! What is asked before something that is in use is removed, or progress is forgotten.

use lightloom::devices::activelook::protocol::Id;

use super::activelook::new_glasses;
use super::{new_l8, start};
use crate::support::Home;

#[test]
fn a_layout_on_a_page_is_removed_only_after_the_page_is_named() {
    let (_home, mut window) = new_glasses();
    window.click("Pages tab").click("New page").write("Run").click("Layouts tab").click("Delete the layout");
    assert_eq!(window.sees("used by the page “Run”").press("Enter").click("Cancel").glasses().layouts.len(), 1);
    assert_eq!(
        window.click("New layout").click("Delete the layout").glasses().layouts.len(),
        1,
        "nothing uses the new one"
    );
    assert!(window.click("Delete the layout").click("Remove").glasses().pages[0].layouts.is_empty());
}

#[test]
fn an_image_names_the_layout_that_shows_it_however_it_is_removed() {
    let (_home, mut window) = new_glasses();
    window.click("Add an image or animation").pull((200, 50), (200, 50)).click("Images tab");
    window.click("Take image 0 off the glasses").sees("used by the layout “Layout 1”").click("Cancel");
    window.click("Edit image 0").click("Drawing").click("Delete drawing").sees("(image 0, the layout “Layout 1”)");
}

#[test]
fn a_font_takes_the_place_of_a_built_in_one_only_when_asked() {
    let (_home, mut window) = new_glasses();
    let built_in = window.layout().font;
    window.click("Fonts tab").click("New font…").click("Make the font").click("ActiveLook glasses");
    window.enter("Number of font 4", &format!("{built_in}1"));
    assert_eq!((window.glasses().fonts[0].id, window.layout().font), (Id(10 * built_in.0 + 1), built_in));
    window.enter(&format!("Number of font {built_in}1"), &built_in.to_string()).sees("used by the layout “Layout 1”");
    assert_eq!(window.click("Take its place").glasses().fonts[0].id, built_in);
}

#[test]
fn an_icon_names_its_app_and_a_device_that_is_set_up_asks() {
    let (_home, mut window) = new_l8();
    window.click("L8 SmartLight").click("Notifications tab").click("Add an app").write("Mail").click("Edit this icon");
    window.click("Drawing").click("Delete drawing").sees("the app “Mail”").click("Cancel");
    window
        .click("File")
        .click("Remove device")
        .sees("All that is set up")
        .click("Remove")
        .sees("Removed “L8 SmartLight”");
}

#[test]
fn who_has_a_badge_is_forgotten_only_after_asking() {
    let home = Home::new();
    let (mut window, table) = (start(&home), home.write("people.csv", "Name\nAda\nBo\n"));
    window
        .click("LED name badge")
        .click("LED name badge")
        .click("Everyone")
        .will_choose([table])
        .click("Choose a list…");
    window.click("Tick row 2").click("Start again").sees("with 1 row ticked off").click("Cancel").sees("1 of 2 done");
    window.click("Start again").click("Forget").sees("0 of 2 done");
}
