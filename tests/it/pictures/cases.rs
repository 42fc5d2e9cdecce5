//! Icons, sprites and Aseprite's files, as people bring them.

use lightloom::art::{Bitmap, Course, Depth, Drawing, Point, Rgba, Size, transform::Turn};
use lightloom::devices::Kind;
use lightloom::formats::{self, import::Settings};

use crate::support::{Home, root};

const RED: Rgba = Rgba::rgb(255, 0, 0);
const GREEN: Rgba = Rgba::rgb(0, 255, 0);
const BLUE: Rgba = Rgba::rgb(0, 0, 255);

fn read(name: &str) -> formats::Picture {
    formats::read_picture(&root().join("tests/files").join(name)).unwrap()
}

fn fitted(name: &str, kind: Kind, settings: Settings) -> (Bitmap, String) {
    let result = settings.apply(&read(&format!("pictures/{name}")), kind.model().target).unwrap();
    (result.drawing.flatten(0).map(Rgba::on_black), result.notes.join("; "))
}

fn inverted() -> Settings {
    let mut settings = Settings::DEFAULT;
    settings.options.invert = true;
    settings
}

fn lit_share(picture: &Bitmap) -> f32 {
    picture.pixels().iter().filter(|pixel| pixel.brightest() > 127).count() as f32 / picture.size().area() as f32
}

#[test]
fn a_dark_shape_on_a_clear_ground_is_lit_on_every_device_and_that_is_said() {
    for name in ["icon-black-on-clear.png", "icon-1f1f1f-on-clear.png", "icon.svg"] {
        for kind in [Kind::L8, Kind::Badge, Kind::ActiveLook] {
            let [(plain, said), (turned, _)] =
                [Settings::DEFAULT, inverted()].map(|settings| fitted(name, kind, settings));
            assert!(
                [&plain, &turned].iter().all(|it| (0.1..0.85).contains(&lit_share(it))),
                "{name} {kind}: {:#?}",
                plain.to_text()
            );
            assert!(said.contains("the shape is lit") && !turned.get(Point::ORIGIN).is_lit(), "{name} {kind}: {said}");
        }
        let (dark, said) = fitted(name, Kind::Badge, Settings { icon: Some(false), ..Settings::DEFAULT });
        assert!(dark.count_lit() == 0 && said.contains("--icon on"), "{name}: {said}");
    }
}

#[test]
fn paper_is_taken_as_it_is_with_a_hint_and_a_colour_that_stays_dark_names_its_threshold() {
    let (paper, said) = fitted("logo-on-white.png", Kind::Badge, Settings::DEFAULT);
    assert!(paper.get(Point::ORIGIN).is_lit() && said.contains("--invert"), "{said}");
    let red = Bitmap::from_text(&["#.", ".#"]).map(|pixel| if pixel.is_clear() { Rgba::BLACK } else { RED });
    let result =
        Settings::DEFAULT.apply(&Drawing::still("", Depth::Full, red).into(), Kind::Badge.model().target).unwrap();
    assert_eq!(result.notes, ["it comes out all dark, or nearly: try a threshold of 42 (--threshold 42)"]);
}

#[test]
fn what_is_symmetric_stays_so_and_thin_lines_survive() {
    for name in ["ring16.png", "ring24.png"] {
        let (ring, _) = fitted(name, Kind::Badge, Settings::DEFAULT);
        assert!(ring.count_lit() >= 16, "{:#?}", ring.to_text());
        assert!(
            [Turn::FlipHorizontal, Turn::FlipVertical].iter().all(|&turn| ring.turned(turn) == ring),
            "{:#?}",
            ring.to_text()
        );
    }
    let (outline, _) = fitted("icon-white-outline.png", Kind::Badge, Settings::DEFAULT);
    assert!((16..70).contains(&outline.count_lit()), "{:#?}", outline.to_text());
    assert_eq!(
        Bitmap::from_text(&["#.#"]).map(Rgba::on_black).averaged(Size::new(2, 1)).pixels(),
        [Rgba::grey(170); 2]
    );
}

#[test]
fn sprites_of_other_editors_keep_their_frames_and_times() {
    let times = |name: &str| {
        Vec::from_iter(read(&format!("pictures/{name}")).drawing.frames.iter().map(|it| it.duration.get()))
    };
    assert_eq!(
        (times("sheet.json"), times("walk.piskel"), times("gif-no-trailer.gif").len()),
        (vec![50, 100, 150, 200], vec![83; 4], 2)
    );
    let (whole, sheet) = (read("pictures/sheet.png").drawing.flatten(0), read("pictures/sheet.json").drawing);
    assert_eq!(sheet.flatten(3), whole.cropped(Size::new(8, 8).rect().moved(Point::new(24, 0))));
    assert_eq!(read("pictures/walk.piskel").drawing.flatten(3), sheet.flatten(3));
    let header = read("pictures/adafruit-lower.h");
    assert_eq!(
        (&header.drawing.flatten(0).to_text()[..2], header.notes.len()),
        (&["#######.", "#......."].map(String::from)[..], 1)
    );
}

#[test]
fn a_sheet_that_a_script_saved_again_keeps_its_order() {
    let home = Home::new();
    std::fs::copy(root().join("tests/files/pictures/sheet.png"), home.path("walk.png")).unwrap();
    let entry = |n: u32| {
        format!(r#""walk {n}.ase": {{"duration": {n}0.0, "frame": {{"h": 8.0, "w": 8.0, "x": 0.0, "y": 0.0}}}}"#)
    };
    std::fs::write(home.path("walk.json"), format!(r#"{{"frames": {{{}}}}}"#, [10, 11, 8, 9].map(entry).join(",")))
        .unwrap();
    let frames = formats::read_picture(&home.path("walk.json")).unwrap().drawing.frames;
    assert_eq!(Vec::from_iter(frames.iter().map(|frame| frame.duration.get())), [80, 90, 100, 110]);
}

#[test]
fn an_svg_reads_no_other_file() {
    let home = Home::new();
    let other = home.write_picture("white.png", &Bitmap::filled(Size::new(8, 8), Rgba::WHITE));
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><image href="{}" width="8" height="8"/></svg>"#,
        other.display()
    );
    let picture = formats::read_picture(&home.write("a.svg", svg)).unwrap();
    assert!(picture.drawing.flatten(0).is_clear() && picture.notes[0].contains("left out"));
}

#[test]
fn an_apng_of_sixteen_bits_is_read() {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 1);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_animated(2, 0).unwrap();
    let mut writer = encoder.write_header().unwrap();
    [[255, 255, 0, 0], [0, 0, 255, 255]].iter().for_each(|row| writer.write_image_data(row).unwrap());
    writer.finish().unwrap();
    assert_eq!(
        Vec::from_iter(super::read(&bytes).unwrap().pictures().flat_map(|(frame, _)| frame.to_text())),
        ["#.", ".#"]
    );
}

#[test]
fn aseprites_files_show_what_aseprite_shows() {
    let lit = |drawing: &Drawing| {
        let pixels = drawing.pictures().flat_map(|(frame, _)| frame.pixels().to_vec());
        let mut colours = Vec::from_iter(pixels.filter(|pixel| pixel.is_lit()).map(Rgba::on_black));
        colours.dedup();
        colours
    };
    let cases: [(&str, &[Rgba]); 10] = [
        ("reference-layer", &[RED]),
        ("zindex", &[RED]),
        ("tile-xflip", &[GREEN, RED, GREEN, RED]),
        ("group-opacity", &[Rgba::rgb(0x80, 0, 0)]),
        ("palette-per-frame", &[RED, BLUE]),
        ("icc", &[RED]),
        ("gamma", &[RED]),
        ("wide-pixels", &[RED]),
        ("userdata", &[RED]),
        ("index-past-palette", &[RED]),
    ];
    for (name, pixels) in cases {
        assert_eq!(lit(&read(&format!("aseprite/{name}.aseprite")).drawing), pixels, "{name}");
    }
    let mut art = lightloom::art::Art::default();
    art.add(Settings::DEFAULT.apply(&read("aseprite/pingpong.aseprite"), Kind::L8.model().target).unwrap().drawing);
    let tag = &art.drawings[0].tags[0];
    assert_eq!((tag.course, lit(art.drawing(tag.id).unwrap())), (Course::PingPong, vec![RED, GREEN, BLUE, GREEN]));
}

#[test]
fn linked_cels_their_positions_and_a_layers_opacity_become_a_drawings() {
    let picture = formats::read_picture(&Home::new().write("a.ase", super::aseprite(0))).unwrap();
    for kind in [Kind::L8, Kind::ActiveLook] {
        let drawing = Settings::DEFAULT.apply(&picture, kind.model().target).unwrap().drawing;
        let [first, second] = [0, 1].map(|frame| &drawing.frames[frame].cels[0]);
        assert!(first.link.is_some() && first.link == second.link);
        assert_eq!((second.at - first.at, drawing.layers[2].opacity.percent()), (Point::new(1, 0), 50));
    }
}
