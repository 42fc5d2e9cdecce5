//! The project's file: what is kept, how it differs, and what is refused.

mod characters;
mod version_2;

use lightloom::art::{Point, Rgba, Spot};
use lightloom::devices::Kind;
use lightloom::project::{Device, Project, file};
use proptest::prelude::*;

use crate::support::{Home, seeded};

/// Uses every feature of version 1.
const EVERYTHING: &str = include_str!("../files/version-1.ron");

fn everything() -> Project {
    file::parse(EVERYTHING.as_bytes()).unwrap()
}

#[test]
fn layers_fonts_and_all_five_devices_survive_saving() {
    let project = everything();
    assert_eq!(project.devices.iter().map(|device| device.setup.kind()).collect::<Vec<_>>(), Kind::ALL);
    assert_eq!(project.art.fonts[0].glyphs[&'é'].to_text(), [".#", "##"]);
    assert_eq!(project.art.drawings[0].flatten(1).to_text(), ["#.#", "..."]);
    let text = file::to_text(&project);
    assert!(text.starts_with("(\n  version: 2,\n"));
    let reread = file::parse(text.as_bytes()).unwrap();
    assert_eq!((file::to_text(&reread), reread), (text, project));
}

#[test]
fn version_1_exports_the_bytes_that_its_release_did_before_and_after_saving() {
    // The glasses take no font that reaches from ' ' to 'é'.
    let project = file::parse(EVERYTHING.replace('é', "!").as_bytes()).unwrap();
    for project in [&project, &file::parse(file::to_text(&project).as_bytes()).unwrap()] {
        let export = |Device { setup, .. }: &Device| {
            format!("# {}\n{}", setup.kind().model().key, setup.export(&project.art).hex().unwrap())
        };
        assert_eq!(project.devices.iter().map(export).collect::<String>(), include_str!("../files/version-1.hex"));
    }
}

#[test]
fn changing_one_pixel_changes_one_line() {
    let before = file::to_text(&everything());
    for drawing in 0..4 {
        let mut project = everything();
        project.art.drawings[drawing].paint(Spot::default(), |cel| cel.set(Point::new(1, 1), Rgba::WHITE)).unwrap();
        let after = file::to_text(&project);
        assert_eq!(before.lines().count(), after.lines().count());
        assert_eq!(before.lines().zip(after.lines()).filter(|(a, b)| a != b).count(), 1);
    }
}

#[test]
fn a_file_as_windows_saves_it_is_the_same_project() {
    let windows = format!("\u{FEFF}{}", EVERYTHING.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!([file::parse(windows.as_bytes()).unwrap(), file::parse(&utf16).unwrap()], [everything(), everything()]);
}

#[test]
fn a_newer_file_is_refused_by_name_and_never_overwritten() {
    let (home, newer) = (Home::new(), "// From the future\n(version: 7, holograms: <?>)");
    let path = home.write("future.ron", newer);
    home.run("check future.ron").fails(1, &["future.ron", "version 7", "update Lightloom"]);
    home.run("import --text Hi --device badge -o future.ron").fails(1, &["version 7"]);
    assert!(file::save(&everything(), &path).unwrap_err().to_string().contains("not overwritten"));
    assert_eq!(home.read("future.ron"), newer);
}

#[test]
fn mistakes_are_named_with_their_place() {
    for (right, wrong, message) in [
        (
            "\"f25 ... ...\"",
            "\"f25 ...\"",
            "drawing “Colour”, frame 1, layer “Back”: row 1 has 2 pixels, and should have 3",
        ),
        ("show: 1", "show: 9", "device “Lamp”: it uses drawing 9"),
        ("id: 2,", "id: 1,", "another drawing has the id 1"),
        ("speed: 8", "speed: 9", "a speed is 1 to 8, not 9"),
        ("ms: 250", "ms: 0", "a frame lasts 1 to"),
        ("play_once", "play_twice", "play_twice"),
        ("size: (3, 2)", "size: (90000, 90000)", "no size for a drawing"),
    ] {
        let error = file::parse(EVERYTHING.replacen(right, wrong, 1).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn deleting_a_drawing_leaves_nothing_dangling() {
    let mut project = everything();
    assert_eq!(project.users(project.art.drawings[0].id).count(), 3);
    while let Some(drawing) = project.art.drawings.first() {
        project.delete_drawing(drawing.id);
        assert_eq!(file::parse(file::to_text(&project).as_bytes()).unwrap(), project);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_file_is_refused_or_is_a_project_that_can_be_saved(at in 0..EVERYTHING.len(), byte in 0x20_u8..0x7F) {
        let mut bytes = EVERYTHING.as_bytes().to_vec();
        bytes[at] = byte;
        if let Ok(project) = file::parse(&bytes) {
            project.devices.iter().for_each(|device| drop(device.setup.export(&project.art)));
            prop_assert_eq!(file::parse(file::to_text(&project).as_bytes()).unwrap(), project);
        }
    }
}
