//! The badge's page.

use lightloom::devices::Setup;
use lightloom::devices::badge::{self, Content, Typeface};

use super::start;
use crate::support::Home;
use crate::support::window::Window;

fn page(home: &Home) -> Window {
    let mut window = start(home);
    window
        .click("LED name badge")
        .click("Drawing 1")
        .drag(&[(0, 0), (9, 9)])
        .click("LED name badge")
        .pick("Drawings to add", 0);
    window
}

fn setup(window: &Window) -> &badge::Setup {
    let Setup::Badge(setup) = &window.app.document().project().devices[0].setup else { panic!("no badge") };
    setup
}

#[test]
fn messages_are_edited_reordered_switched_off_and_sent() {
    let home = Home::new();
    let mut window = page(&home);
    window
        .sees("approximate")
        .click("Add a text")
        .fill("Message 2", "Ada ")
        .click("Add a picture to the text")
        .click(":heart:");
    window
        .click("Marquee")
        .click("Move up")
        .click("50")
        .sees("2 of 8")
        .click("Send message 2")
        .click("Send")
        .sees("Sent 1 message");
    let first = &setup(&window).messages[0];
    assert_eq!(
        (&first.content, first.marquee, setup(&window).brightness.to_string()),
        (&Content::Text("Ada :heart:".into()), true, "50".into())
    );
}

#[test]
fn a_font_is_made_from_a_file_and_gains_glyphs_within_the_step_that_typed_them() {
    let home = Home::new();
    let (mut window, file) = (page(&home), home.write("inter.ttf", lightloom::art::font::INTER_REGULAR));
    window
        .click("Add a text")
        .pick("Font", 2)
        .will_choose([file])
        .click("File…")
        .fill("Spacing", "2")
        .click("Make the font");
    let font = |window: &Window| window.app.document().project().art.fonts[0].clone();
    assert_eq!((setup(&window).messages[1].font, font(&window).spacing), (Typeface::Font(font(&window).id), 2));
    assert!(font(window.fill("Message 2", "Юля")).glyphs.contains_key(&'я'));
    assert!(
        !font(window.click("Undo")).glyphs.contains_key(&'Ю')
            && setup(&window).messages[1].content == Content::Text("Hello".into())
    );
}

#[test]
fn a_name_is_on_a_new_badge_after_a_click_the_typing_and_send_and_a_picture_goes_in_at_the_caret() {
    let home = Home::new();
    let mut window = start(&home);
    window.click("LED name badge").write("Ada L").click("Send").sees("Sent 1 message").click("Dismiss");
    window
        .click("Message 1")
        .press("End")
        .press("ArrowLeft")
        .click("Add a picture to the text")
        .click(":heart:")
        .write(" ");
    assert_eq!(setup(&window).messages, [badge::Message::new(Content::Text("Ada :heart: L".into()))]);
}

#[test]
fn the_open_firmwares_settings_are_unavailable_on_the_makers_with_the_reason() {
    let home = Home::new();
    let mut window = page(&home);
    assert!(!window.click("Firmware tab").sees("only takes messages").click("Save the settings").shows("has saved"));
    window
        .click("Messages tab")
        .pick("Firmware choice", 1)
        .click("Firmware tab")
        .fill("Badge name", "Mine")
        .click("Rename")
        .click("Save the settings")
        .sees("has saved");
    assert!(home.read("data/virtual/badge.ron").matches("Mine").count() == 2);
}
