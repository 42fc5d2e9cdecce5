//! Each kind of font file, in and out.

use std::io::Write;

use lightloom::art::font::{Font, INTER_REGULAR, Origin, PIXEL_8};
use lightloom::art::{Bitmap, Size};
use lightloom::devices::Kind;
use lightloom::formats::fonts::{Request, Source};
use lightloom::project::{Project, file};

use super::{first_font, glyph, source, squares};
use crate::badge_text::{BDF, exported};
use crate::support::{Home, shared};

#[test]
#[ignore = "needs ../shared"]
fn the_shared_cases_give_their_results() {
    let (home, case) = (Home::new(), |name: &str| shared(&format!("cases/fonts/{name}.bdf")));
    assert_eq!(source(case("cp1251")).characters(), ['л']);
    assert_eq!(source(case("gb2312")).characters(), ['相']);
    assert!(source(case("no-endfont")).notes.is_empty());
    let ghost = case("ghost").to_string_lossy().into_owned();
    home.run_with(&["import", &ghost, "-o", "p.ron"]).ok();
    assert_eq!(first_font(&home, "p.ron").glyphs[&'$'], Bitmap::clear(Size::new(8, 8)));
    assert_eq!(exported(&home, &["--text", "0$0", "--font", &ghost]).size().width, 6 + 1 + 8 + 1 + 6);
}

#[test]
fn what_is_guessed_or_missing_in_a_bdf_is_said() {
    let home = Home::new();
    let odd =
        BDF.replace("CHARS 2", "CHARSET_REGISTRY \"Odd\"\nCHARS 9").replace("103", "200").replace("ENDFONT\n", "");
    home.write("odd.bdf", odd);
    let report = home.run("check --text A --font odd.bdf").ok().out;
    assert!(report.contains("Odd-, is not known") && report.contains("after 2 of its 9 glyphs"), "{report}");
}

#[test]
fn a_gzipped_font_is_read_and_one_that_is_cut_short_is_refused() {
    let (home, mut packer) = (Home::new(), flate2::write::GzEncoder::new(Vec::new(), Default::default()));
    packer.write_all(BDF.as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    assert_eq!(source(home.write("a.bdf.gz", &packed)).characters(), ['A', 'g']);
    home.write("cut.gz", &packed[..packed.len() - 12]);
    home.run("check --text A --font cut.gz").fails(1, &["cut.gz", "damaged"]);
}

#[test]
fn a_font_that_gives_no_glyphs_is_an_error() {
    let home = Home::new();
    let blank =
        Font { glyphs: (' '..='~').map(|it| (it, Bitmap::clear(Size::new(3, 8)))).collect(), ..PIXEL_8.clone() };
    home.write("blank.ttf", squares::truetype(&blank, 8));
    home.run("check --text A --font blank.ttf").fails(1, &["blank.ttf", "gives no glyphs"]);
    home.write("greek.bdf", BDF.replace("65", "937").replace("103", "969"));
    home.run("check greek.bdf").fails(1, &["none of the characters", "“Ω”"]);
    home.write("inter.ttf", INTER_REGULAR);
    home.run("check --text A --font inter.ttf --weight 700").fails(1, &["one weight"]);
    home.run("check --text A --font inter.ttf --face 1").fails(1, &["no one face", "0 “inter”"]);
}

#[test]
fn a_font_goes_out_as_bdf_and_comes_back_equal() {
    let (home, mut project) = (Home::new(), Project::for_device(Kind::Badge));
    let mut font = Font { name: "Mine \"8\" é".to_owned(), spacing: 2, ..PIXEL_8.clone() };
    font.glyphs.retain(|&slot, _| ('#'..='A').contains(&slot) || slot == 'ж');
    font.put('$', Bitmap::clear(Size::new(9, 8)));
    project.art.add_font(font.clone());
    project.art.add_font(Font { name: "Other".to_owned(), ..font.clone() });
    file::save(&project, &home.path("p.ron")).unwrap();
    home.run("export p.ron --as bdf -o out.bdf").fails(2, &["--item", "Other"]);
    let wrote =
        home.run_with(&["export", "p.ron", "--as", "bdf", "--item", &font.name, "-o", "out.bdf", "--json"]).json();
    assert_eq!(wrote["glyphs"], font.glyphs.len());
    home.run("import out.bdf -o back.ron").ok();
    assert_eq!(Font { id: font.id, origin: Origin::Drawn, ..first_font(&home, "back.ron") }, font);
}

#[cfg(target_os = "linux")]
mod installed {
    use super::*;

    #[test]
    #[ignore = "needs xfonts-terminus and fonts-terminus-otb"]
    fn a_pcf_and_an_otb_of_one_font_give_the_same_pixels() {
        let pcf = source("/usr/share/fonts/X11/misc/ter-u16n_unicode.pcf.gz");
        let otb = source("/usr/share/fonts/opentype/terminus/terminus-normal.otb");
        for character in "Ag&яΩ".chars() {
            assert!(glyph(&pcf, character, 16).len() >= 7);
            assert_eq!(glyph(&pcf, character, 16), glyph(&otb, character, 16));
        }
        let cyrillic = source("/usr/share/fonts/X11/misc/ter-u16n_cp1251.pcf.gz");
        assert_eq!(glyph(&cyrillic, 'я', 16), glyph(&pcf, 'я', 16));
        assert!(!otb.is_scalable() && otb.fitting(12, &['H'.into(), 'g'.into()], None).size == 14);
    }

    #[test]
    #[ignore = "needs fonts-font-awesome"]
    fn woff_and_woff2_give_what_their_ttf_does() {
        let heart = |kind| {
            glyph(&source(format!("/usr/share/fonts-font-awesome/fonts/fontawesome-webfont.{kind}")), '\u{F004}', 14)
        };
        assert!(heart("ttf").len() >= 11);
        assert_eq!([heart("woff"), heart("woff2")], [heart("ttf"), heart("ttf")]);
    }

    #[test]
    #[ignore = "needs fonts-wqy-microhei and fonts-inter-variable"]
    fn a_face_of_a_collection_and_a_weight_of_a_variable_font_are_chosen_and_remembered() {
        let asked = |path, request| source(path).as_asked(&request).unwrap();
        let collection = "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc";
        let mono = asked(collection, Request { face: Some("mono".to_owned()), ..Request::default() });
        assert_eq!(mono.name, "WenQuanYi Micro Hei Mono");
        assert_ne!(glyph(&mono, 'i', 16), glyph(&source(collection), 'i', 16));

        let variable = "/usr/share/fonts/truetype/inter-vf/Inter.var.ttf";
        let [thin, black] =
            [100, 900].map(|weight| asked(variable, Request { weight: Some(weight), ..Request::default() }));
        assert!(glyph(&black, 'I', 24)[0].len() >= 3 * glyph(&thin, 'I', 24)[0].len());
        let font = black.font(black.fitting(24, &['I'.into()], None), []);
        assert_eq!(Source::behind(&font).unwrap().0.unwrap().variant().weight, Some(900));
    }
}
