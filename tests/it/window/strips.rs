//! The pages of a Jacdac strip and of an SP601E.

use iced::{Event, mouse};
use lightloom::devices::jacdac::protocol::{Framing, Register, Service};
use lightloom::devices::sp601e::Effect;
use lightloom::devices::{Setup, jacdac, sp601e};
use lightloom::disk::DataFolder;

use super::start;
use crate::support::Home;

#[test]
fn a_program_is_checked_as_it_is_typed_and_runs() {
    let home = Home::new();
    let mut window = start(&home);
    let strip =
        || DataFolder::at(home.path("data")).load::<Option<jacdac::Emulator>>("virtual/jacdac.ron").unwrap().unwrap();
    window.click("Jacdac strip").click("Program text").press("Ctrl+a").write("setall #0000f").sees("Line 1, column 8");
    window.write("f").sees("5 of 236").sees("up to 774 mA").click("Send").sees("runs on 60 pixels");
    assert_eq!(strip().pixels, [[0, 0, 255]; 60]);
    window.click("Strip tab").sees("This strip has none.").fill("max power", "300");
    assert_eq!(strip().registers[&Register::MaxPower], u16::MAX);
    window.press("Enter").click("Copy to the project").sees("dimmed to 32 %");
    assert_eq!(strip().registers[&Register::MaxPower], 300);
}

#[test]
fn a_ring_is_sent_to_and_shows_its_own_registers() {
    let home = Home::new();
    let data = DataFolder::at(home.path("data"));
    let mut ring = jacdac::Emulator::new(&Default::default(), Framing::Hub);
    ring.service = Service::Led;
    data.store("virtual/jacdac.ron", &Some(ring)).unwrap();
    let ring = || data.load::<Option<jacdac::Emulator>>("virtual/jacdac.ron").unwrap().unwrap();
    let mut window = start(&home);
    window.click("Jacdac strip").click("Send").sees("runs no programs");
    assert_ne!(ring().pixels, [[0; 3]; 60]);
    window.click("Strip tab").sees("has the LED service").fill("max power", "20");
    window.press("Enter").sees("dims it to nothing");
    assert_eq!(ring().registers[&Register::MaxPower], 20);
}

#[test]
fn an_early_controller_follows_and_is_said_not_to_tell_its_auto_cycle() {
    let home = Home::new();
    let data = DataFolder::at(home.path("data"));
    data.store("virtual/sp601e.ron", &crate::sp601e::early()).unwrap();
    let mut window = crate::support::window::Window::open(&home.path("data"), None, iced::Size::new(1360.0, 1200.0));
    window.click("SP601E controller").click("Connect").sees("does not tell whether").click("Backwards");
    assert!(data.load::<sp601e::Emulator>("virtual/sp601e.ron").unwrap().status.lights[0].backwards);
}

#[test]
fn a_drawing_becomes_light_commands() {
    let home = Home::new();
    let mut window = start(&home);
    window.click("Jacdac strip").click("Draw").click("#FF0000").drag(&[(10, 0), (19, 0)]);
    window.click("Jacdac strip").sees("setall #000000 range 10 10 setall #ff0000 show").sees("plays this by itself");
}

#[test]
fn a_connected_controller_follows_and_a_slider_does_not_flood_it() {
    let home = Home::new();
    let mut window = start(&home);
    let controller = || DataFolder::at(home.path("data")).load::<sp601e::Emulator>("virtual/sp601e.ron").unwrap();
    window.click("SP601E controller").sees("impression").click("Connect").click("Backwards");
    assert!(controller().status.lights.iter().all(|channel| channel.backwards) && !window.shows("Sensitivity"));

    let rail = window.find("Brightness slider");
    window.point_at(rail.center()).button(mouse::Button::Left, true).waits_for_tasks = false;
    let mut seen = std::collections::BTreeSet::new();
    for step in (0..100).rev() {
        let event: Event = window.aim(iced::Point::new(rail.x + 2.0 * step as f32, rail.center_y()));
        window.deliver(event);
        seen.insert(controller().status.lights[0].brightness);
    }
    window.waits_for_tasks = true;
    window.button(mouse::Button::Left, false);
    assert!(seen.len() <= 2 && controller().status.lights[1].brightness == 0, "{seen:?}");
}

#[test]
fn a_scene_is_designed_and_stored_without_changing_the_lights() {
    let home = Home::new();
    let mut window = crate::support::window::Window::open(&home.path("data"), None, iced::Size::new(1360.0, 1200.0));
    window
        .click("SP601E controller")
        .click("Scene 4")
        .click("Design this scene")
        .pick("Effect choice", 2)
        .fill("Colour field", "#123456");
    assert!(!window.shows("Length") && !window.shows("Direction"));
    window.click("Store only the scenes").sees("left the lights as they were");
    let stored: sp601e::Emulator = DataFolder::at(home.path("data")).load("virtual/sp601e.ron").unwrap();
    let Setup::Sp601e(setup) = &window.app.document().project().devices[0].setup else { panic!() };
    assert_eq!((&stored.scenes, stored.status.lights[0].effect), (&setup.scenes, Effect::Rainbow));
    assert_eq!(stored.scenes.values().next().unwrap()[1].effect, Effect::TwinklingStars);
}
