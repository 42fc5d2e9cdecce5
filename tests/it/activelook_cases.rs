//! The maker's files mean what they meant, and text is where the glasses put it.

use std::collections::BTreeMap;

use lightloom::art::{Bitmap, Point, Rect, Size};
use lightloom::devices::activelook::protocol::Id;
use lightloom::devices::activelook::{Setup, layout};
use lightloom::project::{Project, file};
use serde_json::{Value, json};

use crate::support::{Home, Run, shared};

/// By font and character: the width, and then the left, top, right and bottom of what is lit.
fn vectors(part: &str) -> BTreeMap<String, BTreeMap<char, Vec<i32>>> {
    let all: Value = serde_json::from_slice(&std::fs::read(shared("vectors/activelook-glyphs.json")).unwrap()).unwrap();
    serde_json::from_value(all[part].clone()).unwrap()
}

fn measures(glyph: &Bitmap) -> Vec<i32> {
    let lit = glyph.content().into_iter().flat_map(|lit| [lit.at.x, lit.at.y, lit.last().x, lit.last().y]);
    [glyph.size().width as i32].into_iter().chain(lit).collect()
}

fn on_case(home: &Home, command: &str, name: &str, rest: &str) -> Run {
    let path = shared(&format!("cases/activelook/{name}"));
    home.run_with(&Vec::from_iter([command, path.to_str().unwrap()].into_iter().chain(rest.split_whitespace())))
}

fn exported(name: &str) -> String {
    on_case(&Home::new(), "export", name, "-o -").ok().out.to_uppercase()
}

fn glasses(project: &Project) -> &Setup {
    let lightloom::devices::Setup::ActiveLook(setup) = &project.devices[0].setup else { panic!() };
    setup
}

#[test]
#[ignore = "needs ../shared"]
fn the_built_in_fonts_have_the_glasses_widths_and_boxes() {
    for (id, glyphs) in vectors("built_in") {
        let font = layout::built_in_font(Id(id.parse().unwrap())).unwrap();
        assert_eq!(BTreeMap::from_iter(font.glyphs.iter().map(|(&slot, glyph)| (slot, measures(glyph)))), glyphs);
    }
}

#[test]
fn a_time_in_the_first_built_in_font_is_47_pixels_wide() {
    assert_eq!(layout::built_in_font(Id(1)).unwrap().set_loosely("88:88").unwrap().content().unwrap().size.width, 47);
}

#[test]
#[ignore = "needs ../shared"]
fn a_configs_fonts_are_within_a_pixel_of_the_makers() {
    let (home, mut misses) = (Home::new(), Vec::new());
    for (index, (name, glyphs)) in vectors("from_ttf").into_iter().enumerate() {
        let (file, height) = name.split_once(' ').unwrap();
        let (path, height) = (shared(&format!("samples/activelook/{file}")), height.parse::<u8>().unwrap());
        let config = json!({ "fonts": [{ "id": 4, "path": path, "height": height, "first": " ", "last": "~" }] });
        home.write("config.json", config.to_string());
        home.run(&format!("import config.json -o {index}.ron")).ok();
        let font = file::load(&home.path(&format!("{index}.ron"))).unwrap().art.fonts.remove(0);
        assert!(lightloom::formats::fonts::own_work(&font).is_empty());
        for (character, theirs) in glyphs {
            let ours = measures(&font.glyphs[&character]);
            if ours.len() != theirs.len() || ours.iter().zip(&theirs).any(|(ours, theirs)| ours.abs_diff(*theirs) > 1) {
                misses.push(format!("{name} {character}: {ours:?}, not {theirs:?}"));
            }
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
#[ignore = "needs ../shared"]
fn fonts_keep_their_slots_and_their_baseline() {
    let home = Home::new();
    let font = |case: &str| {
        on_case(&home, "import", case, &format!("-o {case}.ron")).ok();
        file::load(&home.path(&format!("{case}.ron"))).unwrap().art.fonts.remove(0)
    };
    assert_eq!(String::from_iter(font("slot13.hex").glyphs.keys()), "\n\u{B}\u{C}\r");
    let zero = measures(&font("baseline.json").glyphs[&'0']);
    assert_eq!([zero[2], zero[4]], [20, 61]);
}

#[test]
#[ignore = "needs ../shared"]
fn deletions_moves_and_formats_reach_the_export() {
    let deletes = exported("deletes.json");
    assert!(deletes.contains("FF6100060BAA\n") && deletes.contains("FF460006FFAA\n"), "{deletes}");
    assert!(exported("moved.hex").contains("FF6000160A00001E9600F4"));
    for case in ["prefixed.hex", "opacity.json"] {
        assert!(exported(case).contains("FF6000160A00001E1900F4320F00020100C8280401AA"), "{case}");
    }
    assert!(exported("packed.json").lines().any(|line| line.starts_with("FF41000D01") && line.ends_with("03AA")));
}

#[test]
#[ignore = "needs ../shared"]
fn what_cannot_be_kept_or_read_is_named() {
    let home = Home::new();
    assert!(on_case(&home, "check", "colour.json", "").ok().out.contains("image 1 has the format ryyg"));
    on_case(&home, "check", "tall.json", "").fails(1, &["layout 10 “a”", "height is 256", "0 to 255"]);
    on_case(&home, "render", "system.hex", "-o x.png").ok();
    on_case(&home, "send", "system.hex", "--to virtual").fails(1, &["own configuration"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_hex_file_renders_as_its_commands_draw() {
    let home = Home::new();
    on_case(&home, "render", "app-frame.hex", "--flat -o x.png").ok();
    let screen = home.read_picture("x.png").flatten(0);
    let lit = |area: Rect| screen.cropped(area).count_lit();
    let (square, region) =
        (Rect::new(Point::new(243, 195), Size::new(51, 51)), Rect::new(Point::new(30, 56), Size::new(244, 50)));
    let value = layout::built_in_font(Id(2)).unwrap().set_loosely("42").unwrap().count_lit();
    assert_eq!([lit(square), lit(region), screen.count_lit()], [51 * 51, value, 51 * 51 + value]);
}

/// A configuration with a layout of each of these ids, named after it.
pub fn config(name: &str, ids: &[u8]) -> String {
    let layout = |id: &u8| {
        json!({ "id": id, "name": format!("{name} {id}"), "x0": 30, "y0": 25, "width": 244, "height": 50, "foreColor": 15,
            "backColor": 0, "font": 2, "txtX0": 200, "txtY0": 40, "txtRot": 4, "txtOpacity": 1, "usetxt": true })
    };
    json!({ "config": [{ "cfg": name }], "layouts": Vec::from_iter(ids.iter().map(layout)) }).to_string()
}

pub fn layouts(setup: &Setup) -> Vec<(u8, &str)> {
    let mut all = Vec::from_iter(setup.layouts.iter().map(|layout| (layout.id.0, layout.name.as_str())));
    all.sort_unstable();
    all
}

#[test]
fn each_clash_of_an_import_is_said_and_goes_as_it_is_told() {
    for (flag, name, wanted) in [
        ("", "old", vec![(10, "old 10"), (11, "new 11"), (12, "new 10")]),
        ("--on-clash keep", "old", vec![(10, "old 10"), (11, "new 11")]),
        ("--on-clash replace", "new", vec![(10, "new 10"), (11, "new 11")]),
    ] {
        let home = Home::new();
        home.write("old.json", config("old", &[10]));
        home.write("new.json", config("new", &[10, 11]));
        assert_eq!(home.run("import old.json -o p.ron").ok().err, "");
        let said = home.run(format!("import new.json -o p.ron {flag}").trim()).ok().err;
        assert!(
            said.contains("layout 10 ") && said.contains("the configuration's name ") && !said.contains("11"),
            "{said}"
        );
        let project = file::load(&home.path("p.ron")).unwrap();
        assert_eq!((glasses(&project).configuration.as_str(), layouts(glasses(&project))), (name, wanted));
    }
}
