//! Saving, opening, importing and exporting, and that nothing is lost.

use iced::{Event, window};
use lightloom::art::{Bitmap, Rgba, Size};
use lightloom::devices::Emulator as _;
use lightloom::project::file;
use lightloom::ui;

use super::{new_l8, sketch, start, virtual_l8};
use crate::support::{Home, dot};

fn dropped(path: std::path::PathBuf) -> [Event; 1] {
    [Event::Window(window::Event::FileDropped(path))]
}

const CLOSE: [Event; 1] = [Event::Window(window::Event::CloseRequested)];

#[test]
fn draw_add_a_frame_undo_save_reopen_and_send() {
    let (home, mut window) = new_l8();
    window.drag(&[(0, 0), (2, 0)]).click("New empty frame").drag(&[(0, 1)]).drag(&[(5, 5)]).click("Undo");
    assert_eq!(window.app.title(), "Untitled • – Lightloom");
    window.will_choose([home.path("lamp")]).press("Ctrl+s");
    assert_eq!(window.app.title(), "lamp – Lightloom");

    let mut window = start(&home);
    window.click("lamp").has_frames(&["RRR", "/R"]).click("Send").sees("Playing “Drawing 1”");
    let screen = |millis| sketch(&virtual_l8(&home).moment(std::time::Duration::from_millis(millis)).screen);
    assert_eq!([0, 100, 200].map(screen), ["RRR", "/R", "RRR"]);
}

#[test]
fn the_start_page_offers_its_ways_in() {
    let home = Home::new();
    let window = start(&home);
    for way in ["L8 SmartLight", "LED name badge", "Heartbeat", "Open a project", "Import pictures"] {
        let mut page = iced_test::Simulator::with_size(ui::settings(), ui::MIN_SIZE, window.app.view());
        page.click(way).unwrap();
        assert!(page.into_messages().any(|message| matches!(message, ui::Message::Start(_))), "{way}");
    }
}

#[test]
fn unsaved_work_is_asked_about_on_every_way_out() {
    let (home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("Ctrl+w").sees("Save “Untitled”?").click("Cancel");
    window.press("Ctrl+n").click("LED name badge").sees("Save “Untitled”?").press("Escape");
    window.happen(dropped(home.example("campfire"))).sees("Save “Untitled”?").press("Escape");
    // The chooser is cancelled, so nothing is saved and the window stays.
    window.happen(CLOSE).click("Save").has("R");
    assert!(!window.has_quit);
    window.will_choose([home.path("kept.ron")]).happen(CLOSE).click("Save");
    assert!(window.has_quit);
    assert_eq!(sketch(&file::load(&home.path("kept.ron")).unwrap().art.drawings[0].flatten(0)), "R");
}

#[test]
fn changes_are_given_up_only_on_request() {
    let (_home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("Ctrl+w").click("Don't save").sees("EXAMPLES").happen(CLOSE);
    assert!(window.has_quit);
}

#[test]
fn a_failed_save_keeps_the_work_and_the_window() {
    let (home, mut window) = new_l8();
    window.drag(&[(0, 0)]).will_choose([home.path("gone/lamp.ron")]).happen(CLOSE).click("Save");
    window.sees("The project was not saved").sees("lamp.ron").click("OK").has("R");
    assert!(!window.has_quit && window.app.document().is_modified());
}

#[test]
fn a_name_typed_without_its_extension_replaces_no_file_unasked() {
    let (home, mut window) = new_l8();
    home.write("old.ron", "precious");
    window.will_choose([home.path("old")]).press("Ctrl+s").sees("Replace the file?").press("Enter").click("Cancel");
    assert_eq!(home.read("old.ron"), "precious");
}

#[test]
fn a_bad_file_is_named_and_the_project_stays() {
    let (home, mut window) = new_l8();
    window
        .drag(&[(0, 0)])
        .happen(dropped(home.write("broken.ron", "(\n  version: 1,\n  devices: [?")))
        .sees("line 3")
        .click("OK");
    window
        .happen(dropped(home.write("song.png", "ID3")))
        .sees("neither a project nor a picture")
        .press("Escape")
        .has("R");
}

#[test]
fn dropped_numbered_pictures_become_one_animation_in_their_order() {
    let home = Home::new();
    let mut window = start(&home);
    for n in [10, 2, 1] {
        window.happen(dropped(home.write_picture(&format!("walk{n}.png"), &dot(n))));
    }
    window.sees("8×8, 3 frames").click("Import").has_frames(&[".?", "..?", "/..?"]).sees("L8 SmartLight");
}

#[test]
fn the_import_dialog_inverts_and_cuts_sheets() {
    let (home, mut window) = new_l8();
    let sheet =
        Bitmap::from_fn(Size::new(16, 8), |point| if point.x == 9 && point.y == 0 { Rgba::WHITE } else { Rgba::BLACK });
    window
        .will_choose([home.write_picture("sheet.png", &sheet)])
        .press("Ctrl+i")
        .click("Cut up as a sprite sheet")
        .click("Import");
    window.has_frames(&["", ".W"]).press("Ctrl+z");
    window
        .happen(dropped(home.write_picture("dark.png", &Bitmap::filled(Size::new(44, 11), Rgba::BLACK))))
        .click("Badge")
        .sees("all dark");
    window.click("Invert").sees("all lit");
}

#[test]
fn a_drawing_is_exported_as_png_gif_and_sheet() {
    let (home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("Alt+b").drag(&[(1, 1)]);
    for (command, name) in
        [("Export frame as PNG…", "frame"), ("Export as GIF…", "film"), ("Export sprite sheet…", "sheet")]
    {
        window.will_choose([home.path(name)]).click("File").click(command).click("Export…").sees("Wrote");
    }
    let frames = |name| home.read_picture(name).pictures().map(|(picture, _)| sketch(&picture)).collect::<Vec<_>>();
    assert_eq!(
        [frames("frame.png"), frames("film.gif"), frames("sheet.png")],
        [vec!["/.R"], vec!["R", "/.R"], vec!["R/.........R"]]
    );
}

#[test]
fn a_range_is_exported_at_a_scale_with_its_json_and_again_after_an_edit() {
    let (home, mut window) = new_l8();
    window.drag(&[(0, 0)]).press("Alt+b").drag(&[(1, 0)]).press("Alt+b").drag(&[(2, 0)]);
    window
        .press("Ctrl+e")
        .pick("Frames to export", 1)
        .fill("First frame", "2")
        .fill("Scale", "2")
        .press("Tab")
        .sees("32×16 pixels, 2 frames");
    window.will_choose([home.path("sheet")]).click("Export…").sees("Wrote");
    let frames = || {
        Vec::from_iter(home.read_picture("sheet.json").pictures().map(|(it, _)| sketch(&it.scaled(Size::new(8, 8)))))
    };
    assert_eq!(frames(), [".R", "..R"]);
    window.drag(&[(3, 0)]).press("Ctrl+Shift+e");
    assert_eq!(frames(), [".R", "..RR"]);
    window.will_choose([home.path("glow")]).click("File").click("Export the glowing device…").click("Export…");
    let glowing = home.read_picture("glow.gif");
    assert!(glowing.size.width > 300 && glowing.frames.len() == 3);
}

#[test]
fn the_import_dialog_starts_a_print_inverted_and_offers_conversions_a_crop_and_the_original_size() {
    let (home, mut window) = new_l8();
    let ink = |at: lightloom::art::Point| (4..12).contains(&at.x) && (4..13).contains(&at.y);
    let print = home.write_picture(
        "print.png",
        &Bitmap::from_fn(Size::new(32, 32), |at| if ink(at) { Rgba::BLACK } else { Rgba::WHITE }),
    );
    window.will_choose([print.clone()]).press("Ctrl+i").click("Not inverted").sees("the paper is lit").click("Usual");
    let picture = window.find("Crop picture");
    let at = |pixel: f32| picture.position() + iced::Vector::new(pixel, pixel) * (picture.width / 32.0);
    window
        .point_at(at(2.5))
        .button(iced::mouse::Button::Left, true)
        .point_at(at(9.5))
        .button(iced::mouse::Button::Left, false);
    window
        .click("Import")
        .has(&["", "", "..WWWWWW", "..WWWWWW", "..WWWWWW", "..WWWWWW", "..WWWWWW", "..WWWWWW"].join("/"));
    window.will_choose([print]).press("Ctrl+i").click("Original").click("Import");
    assert_eq!(window.drawing(1).size, Size::new(32, 32));
}

#[test]
fn a_palette_is_loaded_and_saved() {
    let (home, mut window) = new_l8();
    window.will_choose([home.write("two.hex", "00ff00\nffffff\n")]).click("Load a palette…");
    window.will_choose([home.path("two.gpl")]).click("Save the palette…").click("#00FF00").drag(&[(0, 0)]).has("G");
    assert_eq!(lightloom::formats::palette::read(&home.path("two.gpl")).unwrap(), [Rgba::rgb(0, 255, 0), Rgba::WHITE]);
}

#[test]
fn a_drawing_is_renamed_and_one_in_use_is_deleted_only_after_asking() {
    let (_home, mut window) = new_l8();
    window
        .press("F2")
        .write("Ball")
        .press("Enter")
        .right_click("Ball")
        .click("Delete drawing")
        .sees("used by “L8 SmartLight”");
    window.click("Delete").sees("No drawings yet").press("Ctrl+z");
    assert_eq!(window.drawing(0).name, "Ball");
}
