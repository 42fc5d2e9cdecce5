//! The window, used as people use it: with the pointer and the keys.

mod activelook;
mod activelook_files;
mod animation;
mod badge;
mod controls;
mod devices;
mod files;
mod fonts;
mod l8;
mod lists;
mod monkey;
mod motion;
mod painting;
mod questions;
#[cfg(target_os = "linux")]
mod real;
mod safety;
mod selection;
mod strips;
mod timeline;
mod tools;

use lightloom::art::{Bitmap, Rgba};
use lightloom::devices::l8::Emulator;
use lightloom::disk::DataFolder;
use lightloom::ui;

use crate::support::Home;
use crate::support::window::Window;

type Steps = fn(&mut Window) -> &mut Window;

fn start(home: &Home) -> Window {
    Window::open(&home.path("data"), None, ui::SIZE)
}

/// A new project for an L8, with red as the first colour.
fn new_l8() -> (Home, Window) {
    let home = Home::new();
    let mut window = start(&home);
    window.click("L8 SmartLight").click("#FF0000");
    (home, window)
}

fn three_frames() -> (Home, Window) {
    let (home, mut window) = new_l8();
    window.drag(&[(0, 0)]).click("New empty frame").drag(&[(1, 0)]).press("Alt+b").drag(&[(2, 0)]);
    (home, window)
}

fn virtual_l8(home: &Home) -> Emulator {
    DataFolder::at(home.path("data")).load("virtual/l8.ron").unwrap()
}

/// The rows with a letter for each colour, between slashes, without the empty pixels and rows at their ends.
fn sketch(picture: &Bitmap) -> String {
    let letter = |pixel: &Rgba| match pixel.nibbles() {
        _ if !pixel.is_lit() => '.',
        [15, 0, 0] => 'R',
        [0, 15, 0] => 'G',
        [15, 15, 15] => 'W',
        _ => '?',
    };
    let rows: Vec<String> =
        picture.rows().map(|row| row.iter().map(letter).collect::<String>().trim_end_matches('.').to_owned()).collect();
    rows.join("/").trim_end_matches('/').to_owned()
}

impl Window {
    /// The first frame of the first drawing.
    #[track_caller]
    fn has(&mut self, pixels: &str) -> &mut Self {
        assert_eq!(sketch(&self.drawing(0).flatten(0)), pixels);
        self
    }

    #[track_caller]
    fn has_frames(&mut self, frames: &[&str]) -> &mut Self {
        assert_eq!(self.drawing(0).pictures().map(|(picture, _)| sketch(&picture)).collect::<Vec<_>>(), frames);
        self
    }

    /// Counted from 1.
    #[track_caller]
    fn is_at_frame(&mut self, number: usize) -> &mut Self {
        assert_eq!(self.app.current_cel().frame + 1, number);
        self
    }

    pub fn send_to(&mut self, address: &str) -> &mut Self {
        self.click("Where to send").fill("Address", address).click("Use")
    }
}
