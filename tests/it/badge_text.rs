//! A badge's texts, fonts and inline pictures.

use lightloom::art::{Bitmap, Point, Size};
use lightloom::devices::badge::protocol::{Column, Upload};
use lightloom::devices::badge::{self, Panel};
use lightloom::project::file;

use crate::support::Home;

pub const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 4 5 0 -1\nCHARS 2\nSTARTCHAR A\nENCODING 65\nDWIDTH 4 0\nBBX 3 3 0 0\nBITMAP\n40\nE0\nA0\nENDCHAR\n\
    STARTCHAR g\nENCODING 103\nDWIDTH 3 0\nBBX 2 2 0 -1\nBITMAP\nC0\n40\nENDCHAR\nENDFONT\n";

/// The first message of an export, cut to what is lit.
pub fn exported(home: &Home, arguments: &[&str]) -> Bitmap {
    home.run_with(&[&["export", "--device", "badge", "-o", "out.hex"], arguments].concat()).ok();
    let upload = Upload::decode(&home.packets("out.hex").concat(), Panel::Standard).unwrap().unwrap();
    let picture = Column::picture(&upload.slots()[0].columns, Panel::Standard)
        .map(|pixel| if pixel.is_lit() { pixel } else { Default::default() });
    picture.cropped(picture.content().unwrap())
}

fn rows(picture: &Bitmap) -> Vec<String> {
    picture.rows().map(|row| row.iter().map(|pixel| if pixel.is_lit() { '#' } else { '.' }).collect()).collect()
}

#[test]
fn every_letter_of_three_scripts_has_its_own_glyph_in_both_weights() {
    for font in [&*lightloom::art::font::PIXEL_11, &*lightloom::art::font::PIXEL_11_BOLD] {
        for alphabet in [
            "abcdefghijklmnopqrstuvwxyzàáâäçèéêëñöøüßłšž",
            "αβγδεζηθικλμνξοπρστυφχψωάέ",
            "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
        ] {
            let glyphs: Vec<_> = alphabet.chars().map(|letter| (letter, &font.glyphs[&letter])).collect();
            for (index, (letter, glyph)) in glyphs.iter().enumerate() {
                assert!(!glyph.is_clear() && glyphs[..index].iter().all(|(_, other)| other != glyph), "{letter}");
                assert!(letter.to_uppercase().all(|capital| font.glyphs.contains_key(&capital)), "{letter}");
            }
        }
    }
}

#[test]
fn bold_keeps_the_gaps_of_a_letter_open() {
    let bold = rows(&exported(&Home::new(), &["--text", "m", "--font", "bold"]));
    assert_eq!(bold[2], "##.##.##");
}

#[test]
fn decomposed_accents_give_the_same_pixels() {
    let home = Home::new();
    assert_eq!(exported(&home, &["--text", "Zoe\u{308} и\u{306}"]), exported(&home, &["--text", "Zoë й"]));
}

#[test]
fn a_name_between_colons_is_a_picture_and_a_time_stays_text() {
    let home = Home::new();
    assert_eq!(rows(&exported(&home, &["--text", ":heart:"]))[..2], [".###...###.", "#####.#####"]);
    let plain = lightloom::art::font::PIXEL_11.set("12:30:45").unwrap();
    assert_eq!(exported(&home, &["--text", "12:30:45"]), plain.cropped(plain.content().unwrap()));
}

#[test]
fn a_projects_drawing_goes_inline_and_a_rename_follows_through() {
    let home = Home::new();
    home.write_picture("logo.png", &Bitmap::filled(Size::new(2, 11), lightloom::art::Rgba::WHITE));
    home.run("import logo.png --device badge -o p.ron").ok();
    home.run("import --text :logo::logo: -o p.ron").ok();
    let mut project = file::load(&home.path("p.ron")).unwrap();
    project.change(0, |setup: &mut badge::Setup, _| setup.messages[0].off = true);
    project.rename_drawing(project.art.drawings[0].id, "Mark");
    file::save(&project, &home.path("p.ron")).unwrap();
    assert_eq!(rows(&exported(&home, &["p.ron"])), ["##.##"; 11]);
}

#[test]
fn a_bdf_font_has_its_baseline_and_spacing_and_its_glyphs_stay_in_the_project() {
    let home = Home::new();
    home.write("tiny.BDF", format!("\u{FEFF}{}", BDF.replace('\n', "\r\n")));
    home.run("import --text Ag --font tiny.BDF --spacing 2 -o p.ron").ok();
    std::fs::remove_file(home.path("tiny.BDF")).unwrap();
    assert_eq!(rows(&exported(&home, &["p.ron"])), [".#.....", "###....", "#.#..##", "......#"]);
}

#[test]
fn a_character_that_a_font_lacks_comes_from_another_and_one_that_none_has_is_named() {
    let home = Home::new();
    home.write("tiny.bdf", BDF);
    assert_eq!(exported(&home, &["--text", "Ω", "--font", "tiny.bdf"]), exported(&home, &["--text", "Ω"]));
    home.run("export --text a\u{10FFFD} --device badge -o x.hex").fails(1, &["no font has", "U+10FFFD"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs fonts-dejavu-core"]
fn an_installed_font_is_found_by_name_and_fills_gaps() {
    let home = Home::new();
    assert!(exported(&home, &["--text", "Hi", "--font", "dejavu sans"]) != exported(&home, &["--text", "Hi"]));
    home.run("import --text Արամ --device badge -o p.ron").ok();
    assert_eq!(file::load(&home.path("p.ron")).unwrap().art.fonts[0].glyphs.len(), 4);
}

#[test]
fn a_truetype_font_has_a_size_and_a_broken_one_is_named() {
    let home = Home::new();
    home.write("inter.ttf", lightloom::art::font::INTER_SEMIBOLD);
    let height = |size| {
        exported(&home, &["--text", "H", "--font", "inter.ttf", "--font-size", size, "--baseline", "10"]).size().height
    };
    assert_eq!([height("8"), height("12")], [7, 9]);
    for (name, bytes) in [("cut.ttf", &lightloom::art::font::INTER_SEMIBOLD[..900]), ("cut.bdf", &BDF.as_bytes()[..90])]
    {
        home.write(name, bytes);
        home.run(&format!("check --text A --font {name}")).fails(1, &[name, "damaged"]);
    }
}

#[test]
fn invert_lights_the_whole_screen_around_a_text() {
    let home = Home::new();
    home.run("render --text I --device badge --invert --flat -o x.png").ok();
    let screen = home.read_picture("x.png").flatten(0);
    assert!(
        [(0, 0), (43, 10)].into_iter().all(|at| screen.get(at.into()).is_lit())
            && !screen.get(Point::new(21, 5)).is_lit()
    );
}

#[test]
fn the_taller_model_takes_chunks_of_twelve_bytes() {
    let home = Home::new();
    home.write_picture("full.png", &Bitmap::filled(Size::new(48, 12), lightloom::art::Rgba::WHITE));
    home.run("export full.png --model 48x12 -o tall.hex").ok();
    let bytes = home.packets("tall.hex").concat();
    assert_eq!((bytes[17], &bytes[64..137], bytes.len()), (6, &[[0xFF; 72].as_slice(), &[0]].concat()[..], 144));
    home.run("render tall.hex --flat -o x.png").ok();
    assert_eq!(rows(&home.read_picture("x.png").flatten(0)), vec!["#".repeat(48); 12]);
}
