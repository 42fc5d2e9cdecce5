//! The program itself, on an X server.

use lightloom::art::{Point, Rgba};
use lightloom::project::file;
use lightloom::ui;

use super::sketch;
use crate::support::display::Display;
use crate::support::window::Window;
use crate::support::{Background, Home, eventually};

#[test]
#[ignore = "needs Xvfb, xdotool and ImageMagick"]
fn a_stroke_shows_on_the_screen_and_is_saved_and_sent() {
    let (home, display) = (Home::new(), Display::start());
    home.run("new lamp.ron --device l8").ok();
    // Where things are is learnt from the same window without a display.
    let mut twin = Window::open(&home.path("twin"), Some(home.path("lamp.ron")), ui::SIZE);
    let (pixel, green, send) = (twin.pixels(), twin.find("#00FF00").center(), twin.find("Send").center());
    let to = |place: iced::Point| format!("mousemove {} {} sleep 0.1", place.x as i32, place.y as i32);
    let colour_at = |place: iced::Point| display.screenshot().get(Point::new(place.x as i32, place.y as i32));
    let title_is =
        |title: &str| display.window().is_some_and(|id| display.xdotool(&format!("getwindowname {id}")) == title);

    let mut program = Background(home.command(&["lamp.ron"]).env("DISPLAY", &display.name).spawn().unwrap());
    eventually("the project is open", || title_is("lamp – Lightloom"));
    display.xdotool(&format!("windowmove {0} 0 0 windowfocus {0}", display.window().unwrap()));
    eventually("the palette is drawn", || colour_at(green) == Rgba::rgb(0, 255, 0));

    display.xdotool(&format!(
        "{} click 1 {} mousedown 1 {} mouseup 1",
        to(green),
        to(pixel((0, 1))),
        to(pixel((3, 1)))
    ));
    eventually("the stroke is drawn", || {
        colour_at(pixel((1, 1))) == Rgba::rgb(0, 255, 0) && title_is("lamp • – Lightloom")
    });
    let screenshot = display.screenshot();
    let is_led = |point: &Point| {
        point.x > 1080 && point.y < 300 && matches!(screenshot.get(*point), Rgba { r: ..100, g: 200.., .. })
    };
    assert!(screenshot.size().rect().points().filter(is_led).count() > 1000, "the device's preview glows green");

    display.xdotool(&format!("key ctrl+s {} click 1", to(send)));
    eventually("it is saved", || title_is("lamp – Lightloom"));
    assert_eq!(sketch(&file::load(&home.path("lamp.ron")).unwrap().art.drawings[0].flatten(0)), "/GGGG");
    eventually("it is sent", || home.run("l8 list --to virtual").out.contains("Drawing 1"));
    display.xdotool("key ctrl+q");
    eventually("it has quit", || program.0.try_wait().unwrap().is_some_and(|status| status.success()));
}
