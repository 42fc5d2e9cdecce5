//! The maker's files, in and out of the window.

use lightloom::art::Bitmap;

use super::activelook::new_glasses;
use crate::activelook_cases::{config, layouts};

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
    window.point_at(row.center()).button(iced::mouse::Button::Left, true).button(iced::mouse::Button::Left, false);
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
