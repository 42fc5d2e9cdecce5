//! The font editor, and text in other scripts.

use iced::keyboard::Modifiers;
use lightloom::art::font::{Font, PIXEL_8};
use lightloom::art::{Bitmap, Lettering, Point, Rgba, Size};
use lightloom::devices::activelook::Element;
use lightloom::formats::fonts::bdf;

use super::activelook::new_glasses;
use super::start;
use crate::support::Home;
use crate::support::window::Window;

/// A project for a device, with the font that a new one starts as.
fn new_font(device: &str) -> (Home, Window) {
    let home = Home::new();
    let mut window = start(&home);
    window.click(device).click("New font…").click("Make the font");
    (home, window)
}

fn choose(window: &mut Window, first: char, last: char) -> &mut Window {
    window
        .click(&format!("Glyph {first}"))
        .hold(Modifiers::SHIFT)
        .click(&format!("Glyph {last}"))
        .hold(Modifiers::empty())
}

#[test]
fn a_new_font_suits_the_projects_device() {
    for (device, height, has_letters) in
        [("LED name badge", 11, true), ("L8 SmartLight", 8, true), ("ActiveLook glasses", 48, false)]
    {
        let (_home, window) = new_font(device);
        assert_eq!((window.font().height, window.font().glyphs.contains_key(&'g')), (height, has_letters), "{device}");
    }
}

#[test]
fn made_again_a_font_keeps_the_users_glyphs_or_asks() {
    let (_home, mut window) = new_font("ActiveLook glasses");
    let flag = window.click("Glyph A").click("Flag").font().glyphs[&'A'].count_lit();
    window.click("Make again…").fill("Height", "56").press("Tab").sees("Kept as you made them").click("Make the font");
    let font = window.font().clone();
    assert_eq!(
        (font.name.as_str(), font.glyphs[&'A'].count_lit(), font.glyphs[&'A'].size().height),
        ("Inter 56", flag, 56)
    );
    assert!(!font.glyphs.contains_key(&'@'));
    window
        .click("Make again…")
        .fill("Height", "14")
        .press("Tab")
        .sees("Too tall to be kept: your “A”")
        .click("Make the font");
    assert_eq!(window.sees("Lose these glyphs?").click("Cancel").font(), &font);
    window.click("Make again…").fill("Height", "14").click("Make the font").click("Lose them");
    assert_eq!(window.font().height, 14);
}

#[test]
fn chosen_glyphs_are_spaced_shifted_and_emboldened_together_and_lose_no_pixel() {
    let (_home, mut window) = new_font("LED name badge");
    let before = window.font().clone();
    choose(&mut window, '1', '3').click("Shift glyphs right").sees("no room for that in “1”, “2”, “3”");
    assert_eq!(window.press("Escape").font(), &before);
    let font = window.click("Wider").click("Shift glyphs right").font().clone();
    for digit in '0'..='4' {
        let moved = i32::from(('1'..='3').contains(&digit));
        assert_eq!(
            font.glyphs[&digit].content(),
            before.glyphs[&digit].content().map(|it| it.moved(Point::new(moved, 0)))
        );
    }
    assert_eq!(window.click("Trim").font().glyphs, before.glyphs);
    assert!(window.click("Bolder").font().glyphs[&'3'].count_lit() > before.glyphs[&'3'].count_lit());
    assert_eq!(window.press("Ctrl+z").font().glyphs, before.glyphs);
}

#[test]
fn glyphs_are_copied_with_their_widths() {
    let (_home, mut window) = new_font("LED name badge");
    let before = window.font().clone();
    window.click("Glyph W").press("Ctrl+c").click("Glyph I").press("Ctrl+v");
    assert_eq!(window.font().glyphs[&'I'], before.glyphs[&'W']);
    choose(&mut window, '1', '2').press("Ctrl+x").click("Glyph A").press("Ctrl+v").sees("Pasted into “A”, “B”");
    assert!(window.font().glyphs[&'B'] == before.glyphs[&'2'] && !window.font().glyphs.contains_key(&'2'));
}

#[test]
fn a_picture_or_an_svg_goes_in_a_slot_whatever_its_ground() {
    let (home, mut window) = new_font("ActiveLook glasses");
    let ring = |ground, ink| {
        Bitmap::from_fn(Size::new(5, 5), |at| if (at.x - 2).abs().max((at.y - 2).abs()) == 1 { ink } else { ground })
    };
    for (ground, ink) in [(Rgba::CLEAR, Rgba::BLACK), (Rgba::WHITE, Rgba::BLACK), (Rgba::BLACK, Rgba::rgb(0, 0, 255))] {
        window
            .will_choose([home.write_picture("ring.png", &ring(ground, ink))])
            .click("Glyph A")
            .click("Picture or SVG…");
        let glyph = &window.font().glyphs[&'A'];
        assert_eq!(glyph.cropped(glyph.content().unwrap()).to_text(), ["###", "#.#", "###"]);
        window.press("Ctrl+z");
    }
    let other = home.write_picture("other.png", &Bitmap::filled(Size::new(9, 9), Rgba::WHITE));
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><path d="M1 1h2v4H1z"/><image href="{}" width="8" height="8"/></svg>"#,
        other.display()
    );
    window.will_choose([home.write("bar.svg", svg)]).click("Picture or SVG…").sees("pictures in it are left out");
    let Size { width, height } = window.font().glyphs[&'A'].content().unwrap().size;
    assert!(height == window.font().baseline && width.abs_diff(height / 2) <= 1, "{width} by {height}");
}

#[test]
fn a_font_is_exported_as_bdf() {
    let (home, mut window) = new_font("LED name badge");
    window.will_choose([home.path("mine")]).click("Export as BDF…").sees("mine.bdf");
    assert_eq!(home.read("mine.bdf"), bdf::write(window.font()));
}

#[test]
fn a_text_on_the_glasses_becomes_an_image_in_one_step() {
    let (_home, mut window) = new_glasses();
    window
        .click("Add a text")
        .aim_at((60, 120))
        .button(iced::mouse::Button::Left, true)
        .button(iced::mouse::Button::Left, false);
    window.fill("Text field", "Юля").sees("cannot set these letters").click("Make it an image");
    assert!(matches!(window.layout().elements[..], [Element::Image { .. }]));
    assert!(window.drawing(0).flatten(0).count_lit() > 50);
    let mut project = window.app.document().project().clone();
    let (layer, text) = project.art.drawings[0].texts().map(|(layer, text)| (layer, text.clone())).next().unwrap();
    project.art.drawings[0].reword(layer, Lettering { text: "Юлия Петрова".to_owned(), ..text }, &[]).unwrap();
    let problems = project.devices[0].setup.export(&project.art).report.problems;
    assert!(problems.iter().any(|problem| problem.message.contains("the canvas cuts off")), "{problems:?}");
    assert!(matches!(window.press("Ctrl+z").layout().elements[..], [Element::Text { .. }]));
}

#[test]
fn a_phrase_that_is_typed_leaves_none_of_its_beginnings_in_the_project() {
    let home = Home::new();
    let mut forms = Font { name: "Forms".to_owned(), ..PIXEL_8.clone() };
    forms.glyphs.extend(('\u{FE80}'..='\u{FEFC}').map(|form| (form, PIXEL_8.glyphs[&'x'].clone())));
    let mut window = start(&home);
    window.click("LED name badge").click("LED name badge").click("Add a text").pick("Font", 2);
    window.will_choose([home.write("forms.bdf", bdf::write(&forms))]).click("File…").click("Make the font");
    for typed in ["م", "مح", "محمد"] {
        window.fill("Message 1", typed);
    }
    assert_eq!(Vec::from_iter(window.font().phrases.keys()), ["محمد"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs fonts-dejavu-core"]
fn scrolling_hebrew_comes_in_from_the_left_a_column_a_frame() {
    let home = Home::new();
    let mut window = start(&home);
    window.click("L8 SmartLight").press("Ctrl+k").write("scrolling text").press("Enter");
    window.fill("Words", "שלום").click("Generate");
    let drawing = window.drawing(0);
    let (layer, _) = drawing.texts().next().unwrap();
    let ends: Vec<i32> = drawing.row(layer).map(|cel| cel.content().unwrap().last().x).collect();
    assert_eq!(ends, Vec::from_iter(0..ends.len() as i32));
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs fonts-dejavu-core"]
fn an_installed_font_is_found_by_typing() {
    let home = Home::new();
    let mut window = start(&home);
    window.click("LED name badge").click("New font…").fill("Find a font", "dejavu serif").click("Make the font");
    assert_eq!(window.font().name, "DejaVu Serif 11");
}
