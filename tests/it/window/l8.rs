//! The L8's page.

use lightloom::art::Rgba;
use lightloom::devices::Emulator as _;
use lightloom::devices::l8::protocol::{Brightness, Shelf, Thresholds};
use lightloom::project::file;

use super::{sketch, start, virtual_l8};
use crate::support::Home;
use crate::support::window::Window;

/// A new project's L8 page, where the virtual L8 holds an example.
fn page() -> (Home, Window) {
    let home = Home::new();
    start(&home).click("Heartbeat").click("Send");
    let mut window = Window::open(&home.path("data"), None, iced::Size::new(1360.0, 1400.0));
    window.click("L8 SmartLight").click("#FF0000").drag(&[(0, 0)]).click("L8 SmartLight");
    (home, window)
}

fn held(home: &Home) -> [usize; 4] {
    [Shelf::L8ies, Shelf::Animations, Shelf::Frames, Shelf::Apps].map(|shelf| virtual_l8(home).memory.count(shelf))
}

#[test]
fn the_library_plays_copies_and_deletes() {
    let (home, mut window) = page();
    window
        .sees("Apps on the L8")
        .sees("2 of 255")
        .sees("Add L8y “Drawing 1”")
        .sees("Leave 4 other items alone")
        .click("Send")
        .sees("All is sent");
    window.click("Play “Heartbeat”");
    assert!(virtual_l8(&home).moment(Default::default()).until.is_some());
    window.click("Stop").click("Delete “Sun” from the L8").sees("no copy").click("Cancel");
    window.click("Copy “Heartbeat” into the project").sees("All is sent").click("Delete “Heartbeat” from the L8");
    assert_eq!((held(&home), window.drawing(1).frames.len()), ([2, 0, 0, 2], 6));
    window.sees("Add animation “Heartbeat”");
}

#[test]
fn a_mirror_names_what_it_deletes() {
    let (home, mut window) = page();
    window.click("Mirror…").sees("deletes 4 items").sees("“Sun”").click("Mirror");
    assert_eq!(held(&home), [1, 0, 0, 0]);
}

#[test]
fn an_app_is_added_sent_tested_and_silenced() {
    let (home, mut window) = page();
    window
        .click("Notifications")
        .sees("ONLY ON THE L8")
        .click("Add an app")
        .fill("App 1", "Fractal")
        .click("Use Drawing 1")
        .fill("Back light", "#0f0");
    window
        .sees("Not sent yet")
        .click("Send")
        .click("Dismiss")
        .sees("Same")
        .click("Display")
        .click("All off")
        .click("Notifications");
    assert!(!window.shows("Chat"), "the icon that it began with has gone");
    window.click("Silence all").click("Test “Fractal”").sees("the L8 is silenced").press("Escape");
    assert_eq!(sketch(&virtual_l8(&home).poster()), "");
    window.click("Silence all").click("Test “Fractal”");
    assert_eq!(
        (sketch(&virtual_l8(&home).poster()), virtual_l8(&home).super_led.into()),
        ("R".to_owned(), Rgba::rgb(0, 255, 0))
    );
    window.click("All off");
    assert!(virtual_l8(&home).memory.apps().all(|(_, app)| !app.enabled));
}

#[test]
fn the_display_is_driven_and_grabbed() {
    let (home, mut window) = page();
    window
        .click("Display")
        .fill("Display colour", "#0f0")
        .click("All off")
        .click("LED 2 1")
        .click("Grab into a drawing");
    assert_eq!(sketch(&window.drawing(1).flatten(0)), "/..G");
    window.click("L8 SmartLight").fill("Scrolling text", "Grüße").sees("has no 'ü'");
    for verb in ["Fill", "Show", "Run"] {
        window.click("All off").click(verb);
        assert_ne!(sketch(&virtual_l8(&home).poster()), "", "{verb}");
    }
}

#[test]
fn sensors_follow_the_device() {
    let (home, mut window) = page();
    window.waits_for_tasks = false;
    window.click("Sensors").sees("29.9 °C").sees("1.08.43").sees("25 %").fill("Ambient to", "33688").click("Set");
    window.until("the ambient light reads anew", |window| window.shows("50 %"));
    assert_eq!(virtual_l8(&home).settings.thresholds[2], Thresholds { min: 0, max: 33688 });
}

#[test]
fn erasing_asks_first_and_offers_a_pull() {
    let (home, mut window) = page();
    window.click("Settings").click("Low");
    assert_eq!(virtual_l8(&home).settings.brightness, Brightness::Low);
    window.click("Erase the memory…").sees("1 L8y, 1 animation and 2 apps").sees("pairings").press("Enter");
    window.will_choose([home.path("copy")]).click("Back up first…").sees("Saved");
    assert_eq!((held(&home), file::load(&home.path("copy.ron")).unwrap().art.drawings.len()), ([1, 1, 3, 2], 4));
    window.click("Erase the memory…").click("Erase");
    assert_eq!(held(&home), [0; 4]);
    window.click("Power off").sees("told to switch off").click("Connect").sees("Firmware");
}

#[test]
#[cfg(target_os = "linux")]
fn an_installed_app_is_offered_with_its_icon_and_so_are_those_that_0_1_had_seen() {
    let (home, mut window) = page();
    ["applications", "icons/hicolor/scalable/apps", "l8"]
        .iter()
        .for_each(|it| std::fs::create_dir_all(home.path("data").join(it)).unwrap());
    home.write("data/applications/a.desktop", "[Desktop Entry]\nName=Hidden\nNoDisplay=true");
    home.write(
        "data/applications/b.desktop",
        "[Desktop Entry]\r\nName=Fractal\r\nIcon=f\r\n[Desktop Action x]\r\nName=No",
    );
    let svg =
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><rect width="9" height="9" fill="red"/></svg>"#;
    home.write("data/icons/hicolor/scalable/apps/f.svg", svg);
    home.write("data/l8/seen-apps.ron", r#"["Geary"]"#);
    window
        .click("Notifications")
        .pick("Installed", 0)
        .click("Rule for Geary")
        .sees("Add app “Fractal”")
        .sees("Add app “Geary”");
    assert_eq!(sketch(&window.drawing(1).flatten(0)), ["RRRRRRRR"; 8].join("/"));
}

#[test]
fn renamed_removed_and_moved_apps_are_so_on_the_l8_and_a_blank_drawing_is_not_sent() {
    let home = Home::new();
    let mut window = Window::open(&home.path("data"), None, iced::Size::new(1360.0, 1400.0));
    let apps = || Vec::from_iter(virtual_l8(&home).memory.apps().map(|(_, app)| app.name.to_string()));
    window.click("L8 SmartLight").click("L8 SmartLight").sees("Blank, so not sent").click("Notifications");
    window.click("Add an app").fill("App 1", "Mail").click("Add an app").fill("App 2", "Gmail").click("Send");
    assert_eq!((held(&home), apps()), ([0, 0, 0, 2], vec!["Mail".into(), "Gmail".into()]));
    window.sees("would match that app's").click("Put “Gmail” above it").sees("Move app “Mail”").click("Send");
    assert!(apps() == ["Gmail", "Mail"] && !window.shows("would match that app's"));
    window.fill("App 1", "Geary").sees("Remove app “Gmail”").click("Send");
    assert_eq!(apps(), ["Geary", "Mail"]);
    window.click("Remove “Mail”").click("Remove “Geary”").click("Send");
    assert_eq!(held(&home), [0; 4]);
}

#[test]
#[cfg(unix)]
fn a_sensor_that_does_not_answer_and_an_animation_of_no_steps_leave_the_page_working() {
    use lightloom::devices::l8::emulator::{Emulator, Traits};
    use lightloom::devices::l8::protocol::{Query, frame};
    use lightloom::link::Peer;

    let l8 = crate::support::share(Emulator::with(Traits { mute: vec![Query::Temperature], ..Traits::default() }));
    l8.lock().unwrap().receive(&frame(&[0x77, 0])).unwrap();
    let terminal = crate::support::terminal::Terminal::serving(l8.clone());
    let (_home, mut window) = page();
    window.send_to(&terminal.address()).sees("0 steps").sees("Frames: 0 of at most 255");
    window.click("Delete “Animation 0” from the L8").click("Delete");
    assert_eq!(l8.lock().unwrap().memory.count(Shelf::Animations), 0);
    window.waits_for_tasks = false;
    window.click("Sensors").sees("Not told").sees("4.2 V");
}
