//! The size that a font is given, and what is said when its glyphs do not fit.

use lightloom::art::font::{INTER_SEMIBOLD, PIXEL_8};

use super::{first_font, glyph, lit, source, squares};
use crate::badge_text::{BDF, exported};
use crate::support::Home;

fn with_inter() -> Home {
    let home = Home::new();
    home.write("inter.ttf", INTER_SEMIBOLD);
    home
}

#[test]
fn no_stroke_of_a_font_without_hints_drops_out() {
    let inter = source("");
    for size in 7..=24 {
        let rows = glyph(&inter, 'H', size);
        assert!(rows.iter().any(|row| !row.contains('.')), "H has no crossbar at {size}: {rows:#?}");
        assert_ne!(glyph(&inter, 'e', size), glyph(&inter, 'c', size), "{size}");
    }
}

#[test]
fn the_usual_size_leaves_room_for_the_texts_accents_and_a_larger_one_names_what_it_clips() {
    let home = with_inter();
    assert!(home.run("check --text ÉÖgy --font inter.ttf").ok().out.contains("No problems"));
    assert_ne!(
        exported(&home, &["--text", "Ég", "--font", "inter.ttf"]),
        exported(&home, &["--text", "Eg", "--font", "inter.ttf"])
    );
    home.run("import --text aÉ --font inter.ttf --font-size 12 --baseline 9 -o p.ron").ok();
    std::fs::remove_file(home.path("inter.ttf")).unwrap();
    let report = home.run("check p.ron").ok().out;
    assert!(report.contains("cuts off a part of “É”:"), "{report}");
}

#[test]
fn a_batch_is_sized_for_all_its_rows_and_names_the_row_that_is_clipped() {
    let home = with_inter();
    home.write("people.csv", "name\nAnn\nÉmy\n");
    let batch = "badge batch people.csv --text {name} --font inter.ttf -o out";
    assert_eq!(home.run(batch).ok().err, "");
    let warnings = home.run(&format!("{batch} --font-size 11 --baseline 8")).ok().err;
    assert!(warnings.contains("row 3: the line cuts off a part of “É”"), "{warnings}");
}

#[test]
fn a_pixel_font_in_a_ttf_has_its_own_size_and_its_very_pixels() {
    let home = Home::new();
    // In the second, a pixel is no whole number of units.
    for size in [8, 12] {
        let file = home.write("squares.ttf", squares::truetype(&PIXEL_8, size));
        assert_eq!(source(file).own_size(), Some(size as u32));
        let shown = exported(&home, &["--text", "Hg4", "--font", "squares.ttf"]);
        assert_eq!(shown.to_text(), lit(&PIXEL_8.set("Hg4").unwrap()));
    }
    home.run("import squares.ttf -o own.ron").ok();
    home.run("import squares.ttf --height 26 -o large.ron").ok();
    let [own, large] = ["own.ron", "large.ron"].map(|project| first_font(&home, project));
    assert_eq!((own.height, lit(&large.glyphs[&'H']).len()), (8, 18));
    assert_eq!(source("").own_size(), None);
}

#[test]
fn an_icon_font_fits_by_its_icons_and_must_be_told_which() {
    let home = Home::new();
    home.write("icons.ttf", std::fs::read(crate::support::root().join("assets/fonts/lucide.ttf")).unwrap());
    let run = home.run_with(&["check", "--text", "\u{E042}", "--font", "icons.ttf"]).ok();
    assert!(run.out.contains("No problems"), "{run:?}");
    assert!((9..=11).contains(&exported(&home, &["--text", "\u{E042}", "--font", "icons.ttf"]).size().height));
    let said = home.run("import icons.ttf --characters U+E042-E043 -o p.ron").ok().err;
    assert!(said.contains("U+E042 is in the slot of “a”"), "{said}");
    let font = first_font(&home, "p.ron");
    assert!(lit(&font.glyphs[&'a']).len() > 16 && font.clipping().is_none(), "{:#?}", lit(&font.glyphs[&'a']));
}

#[test]
fn a_glyph_from_another_font_is_named() {
    let home = Home::new();
    home.write("tiny.bdf", BDF);
    let report = home.run("check --text AΩ --font tiny.bdf").ok().out;
    assert!(report.contains("lacks “Ω”, so another stands in"), "{report}");
}

#[test]
fn fonts_of_one_face_get_names_that_differ_and_keep_their_height() {
    let home = with_inter();
    home.run("import --text a --font inter.ttf -o p.ron").ok();
    home.run("import --text b --font inter.ttf -o p.ron").ok();
    let fonts = lightloom::project::file::load(&home.path("p.ron")).unwrap().art.fonts;
    assert_eq!([&fonts[0].name, &fonts[1].name], ["inter 11", "inter 11 (2)"]);
}

#[test]
fn a_font_of_version_1_keeps_its_glyphs_and_makes_more_as_it_did() {
    let home = with_inter();
    let project = r##"(version: 1, devices: [(name: "B", setup: Badge(messages: [(content: Text("TAT"), font: Font(1))]))],
        fonts: [(id: 1, name: "f", height: 11, baseline: 10, spacing: 1, glyphs: {'A': (width: 1, rows: [ROWS])},
        origin: File(path: "inter.ttf", index: 0, size: 12, threshold: 127, trimmed: true))])"##;
    home.write("old.ron", project.replace("ROWS", &["\".\""; 9].join(",")).replace("\".\"])", "\".\",\"#\",\".\"])"));
    let rows = exported(&home, &["old.ron"]).to_text();
    assert_eq!([&rows[0], &rows[8]], ["######...######", "..##...#...##.."]);
}
