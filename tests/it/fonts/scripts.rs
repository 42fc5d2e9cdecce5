//! Scripts that run from the right, join or stack, and emoji.

use lightloom::art::font::{Font, PIXEL_8};
use lightloom::art::{Bitmap, Point};
use lightloom::devices::badge::Panel;
use lightloom::devices::badge::protocol::{Mode, Upload};
use lightloom::formats::fonts::bdf;

use crate::badge_text::exported;
use crate::support::Home;

/// A font whose alef is an A, and whose bet is a B.
fn with_hebrew() -> Home {
    let (home, mut font) = (Home::new(), Font { name: "Hebrew".to_owned(), ..PIXEL_8.clone() });
    font.glyphs.extend([('א', PIXEL_8.glyphs[&'A'].clone()), ('ב', PIXEL_8.glyphs[&'B'].clone())]);
    home.write("hebrew.bdf", bdf::write(&font));
    home
}

fn mode(home: &Home, arguments: &[&str]) -> Mode {
    exported(home, arguments);
    Upload::decode(&home.packets("out.hex").concat(), Panel::Standard).unwrap().unwrap().slots()[0].mode
}

#[test]
fn hebrew_runs_from_the_right_around_numbers_and_pictures() {
    let home = with_hebrew();
    let shown = |text| exported(&home, &["--text", text, "--font", "hebrew.bdf"]);
    assert_eq!(shown("אב 12 :heart: (א)"), shown("(A) :heart: 12 BA"));
}

#[test]
fn right_to_left_text_scrolls_to_the_right_unless_told_otherwise() {
    let (home, long) = (with_hebrew(), ":star: אבאב אבאב אבאב");
    assert_eq!(mode(&home, &["--text", long, "--font", "hebrew.bdf"]), Mode::Right);
    assert_eq!(mode(&home, &["--text", long, "--font", "hebrew.bdf", "--mode", "left"]), Mode::Left);
    assert_eq!(mode(&home, &["--text", "Dan אבאב אבאב אבאב", "--font", "hebrew.bdf"]), Mode::Left);
}

#[test]
fn an_emoji_needs_no_font_where_there_is_clip_art() {
    let home = Home::new();
    assert_eq!(exported(&home, &["--text", "👍🏽🔥"]), exported(&home, &["--text", ":thumbs-up::fire:"]));
}

#[cfg(target_os = "linux")]
mod installed {
    use lightloom::art::font::Sign;
    use lightloom::devices::{Setup, activelook};
    use lightloom::project::file;

    use super::super::{DEJAVU, glyph, source};
    use super::*;

    const DEVANAGARI: &str = "/usr/share/fonts/truetype/lohit-devanagari/Lohit-Devanagari.ttf";

    fn empty_columns(picture: &Bitmap) -> usize {
        let is_empty = |&x: &i32| (0..picture.size().height as i32).all(|y| !picture.get(Point::new(x, y)).is_lit());
        (0..picture.size().width as i32).filter(is_empty).count()
    }

    #[test]
    #[ignore = "needs fonts-dejavu-core"]
    fn arabic_is_joined_and_the_project_sends_the_same_without_the_font() {
        let home = Home::new();
        home.write("copy.ttf", std::fs::read(DEJAVU).unwrap());
        assert_eq!(empty_columns(&exported(&home, &["--text", "محمد", "--font", "copy.ttf"])), 0);
        home.run_with(&["import", "--text", "To محمد", "--font", "copy.ttf", "-o", "p.ron"]).ok();
        let with_the_font = exported(&home, &["p.ron"]);
        std::fs::remove_file(home.path("copy.ttf")).unwrap();
        let project = file::load(&home.path("p.ron")).unwrap();
        assert!(
            project.art.fonts[0].phrases.contains_key("محمد") && project.art.fonts[0].kerning.contains_key(&['T', 'o'])
        );
        // The library looks for no font by itself.
        assert_eq!(project.devices[0].setup.export(&project.art).packets().unwrap()[1..], home.packets("out.hex")[1..]);
        assert_eq!(exported(&home, &["p.ron"]), with_the_font);
    }

    #[test]
    #[ignore = "needs fonts-lohit-deva"]
    fn devanagari_puts_its_short_i_first_and_makes_conjuncts() {
        let (font, phrase) = (source(DEVANAGARI), |text: &str| Sign::Phrase(text.to_owned()));
        let (ka, ki) = (glyph(&font, phrase("क"), 24), glyph(&font, phrase("कि"), 24));
        let lowest = |rows: &[String]| {
            rows[rows.len() - 6..].iter().map(|row| row[row.len() - 8..].trim_matches('.').len()).sum::<usize>()
        };
        assert!(ki[0].len() > ka[0].len() && lowest(&ki) == lowest(&ka), "{ka:#?} {ki:#?}");
        assert!(glyph(&font, phrase("क्ष"), 24)[0].len() < glyph(&font, phrase("कष"), 24)[0].len() * 3 / 4);
    }

    #[test]
    #[ignore = "needs fonts-noto-color-emoji"]
    fn another_emoji_is_drawn_from_a_colour_font() {
        let fox = exported(&Home::new(), &["--text", "🦊"]);
        assert!(fox.size().height >= 9 && (40..100).contains(&fox.count_lit()), "{:#?}", fox.to_text());
    }

    #[test]
    #[ignore = "needs fonts-dejavu-core"]
    fn the_l8_scrolls_hebrew_in_from_the_left() {
        let home = Home::new();
        home.run("import --text שלום --device l8 -o p.ron").ok();
        let first = file::load(&home.path("p.ron")).unwrap().art.drawings[0].flatten(1);
        assert!(first.content().unwrap().last().x < 2, "{:#?}", first.to_text());
    }

    #[test]
    #[ignore = "needs fonts-dejavu-core"]
    fn glasses_get_as_an_image_what_they_cannot_set() {
        let home = Home::new();
        home.run("import --text سلام --device activelook -o p.ron").ok();
        let project = file::load(&home.path("p.ron")).unwrap();
        let Setup::ActiveLook(glasses) = &project.devices[0].setup else { panic!() };
        assert!(matches!(glasses.layouts[0].elements[..], [activelook::Element::Image { .. }]));
        home.run("render p.ron --flat -o x.png").ok();
        assert_eq!(home.read_picture("x.png").flatten(0).count_lit(), project.art.drawings[0].flatten(0).count_lit());
    }
}
