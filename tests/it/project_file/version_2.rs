//! What version 2 adds: positions, links, keys, texts, tags and fittings.

use lightloom::art::convert::Fit;
use lightloom::art::generate::{Effect, Recipe};
use lightloom::art::{Bitmap, Course, Depth, Dither, Drawing, Fitting, LayerKind, Point, Rect, Rgba, Size, Spot};
use lightloom::devices::Kind;
use lightloom::project::{Project, file};
use proptest::prelude::*;

use crate::support::seeded;

const EVERYTHING: &str = include_str!("../../files/version-2.ron");

fn text_of(drawing: &Drawing) -> String {
    let mut project = Project::default();
    project.art.add(drawing.clone());
    file::to_text(&project)
}

#[test]
fn every_field_is_read_and_survives_saving() {
    let project = file::parse(EVERYTHING.as_bytes()).unwrap();
    let [scene, drop] = &project.art.drawings[..] else { panic!("it has two drawings") };
    let frames: Vec<_> = scene.pictures().map(|(picture, _)| picture.to_text()[..3].join(" ")).collect();
    assert_eq!(
        frames,
        [
            "##.... ##.#.. ......",
            "#....# #.#..# .#....",
            "....## .#..## ...#..",
            "...##. #..##. .....#",
            "..##.. ..##.# ......"
        ]
    );
    assert_eq!((&scene.layers[0].kind, scene.flatten(1).get(Point::new(0, 3)).a), (&LayerKind::Static, 153));
    assert_eq!(scene.flatten(1).get(Point::new(1, 2)), Rgba::rgb(255, 255, 0));
    assert_eq!(scene.cel(Spot { frame: 4, layer: 2 }).content(), Some(Rect::spanning((-2, -1).into(), (5, 3).into())));
    assert_eq!(
        Vec::from_iter(scene.tags.iter().map(|tag| (tag.id.0, tag.name.as_str(), tag.frames.clone(), tag.course))),
        [(2, "In", 0..=2, Course::Forward), (3, "Out", 2..=4, Course::Backward), (4, "Sway", 1..=4, Course::PingPong)]
    );
    assert_eq!(
        [Kind::Badge, Kind::Jacdac, Kind::L8].map(|kind| scene.fitting(kind.model().target)),
        [
            Fitting { fit: Fit::Crop, threshold: Some(100), invert: true, dither: Dither::None, ..Fitting::default() },
            Fitting { fit: Fit::Cover, dither: Dither::Ordered, ..Fitting::default() },
            Fitting::default()
        ]
    );
    assert_eq!(Vec::from_iter(drop.row(0).map(|cel| cel.at.y)), [0, 4, 16, 4, 0]);
    assert!(drop.row(1).all(|cel| !cel.picture.is_empty() && cel.at == Point::new(0, 9)));
    assert!(project.devices.iter().all(|device| device.setup.export(&project.art).hex().is_ok()));

    let text = file::to_text(&project);
    let reread = file::parse(text.as_bytes()).unwrap();
    assert_eq!((file::to_text(&reread), reread), (text, project));
}

#[test]
fn tags_and_texts_that_join_another_project_keep_their_frames_and_fonts() {
    let (mut project, other) = (super::everything(), file::parse(EVERYTHING.as_bytes()).unwrap());
    project.devices.clear();
    project.absorb(other.clone(), 0);
    let project = file::parse(file::to_text(&project).as_bytes()).unwrap();
    let shown = |project: &Project| {
        let ids = project.devices.iter().flat_map(|device| device.setup.contents().drawings());
        Vec::from_iter(ids.map(|id| Vec::from_iter(project.art.drawing(id).unwrap().pictures())))
    };
    assert_eq!(shown(&project), shown(&other));
}

#[test]
fn mistakes_are_named_with_their_place() {
    for (right, wrong, message) in [
        ("(), 1]", "(), 7]", "frame 3, layer “Walker”: no earlier cel of the layer has rows for link 7"),
        ("(link: 2, rows", "(link: 1, rows", "frame 2, layer “Walker”: only the first of the cels that are linked"),
        ("(key: Wrapping)", "(rows: [])", "frame 1, layer “Words”: a text layer's cels have no rows"),
        ("(), 1]", "()]", "frame 3: it has 2 cels, and needs one for each of 3 layers"),
        ("(), 1]", "(), \"x\"]", "a cel: its rows, the number of its link, or its fields"),
        ("key: Eased", "key: Bouncy", "Bouncy"),
        ("key: Eased", "ease: Eased", "ease"),
        ("at: (5, 2)", "at: (5, -2147483648)", "a cel stands at most 1000000 pixels from the canvas"),
        ("frames: (3, 5)", "frames: (3, 6)", "tag “Out”: its frames are 3 to 6, and the drawing's are 1 to 5"),
        ("frames: (1, 3)", "frames: (0, 3)", "tag “In”: its frames are 0 to 3"),
        ("id: 4,", "id: 5,", "another drawing has the id 5 too"),
        ("id: 4,", "id: 0,", "tag “Sway”: a tag's id is 1 or more"),
        ("opacity: 60", "opacity: 101", "an opacity is 0 to 100, not 101"),
        ("Own(1)", "Own(2)", "layer “Words”: it uses font 2, and the project has none with that id"),
        ("\"jacdac\"", "\"toaster\"", "a fitting for \"toaster\", which is no kind of device"),
        ("1,2:#o", "1,1:#o", "layer “Ball”: row 3 has no place such as"),
        ("1,2:#o", "one,2:#o", "layer “Ball”: row 3 has no place such as"),
        ("1,2:#o", "1,2:#x", "row 3 has \"x\" where a pixel such as \"#\" belongs"),
        ("1,2:#o", "90000,90000:#", "too large an area"),
    ] {
        assert!(EVERYTHING.contains(right), "{right}");
        let error = file::parse(EVERYTHING.replacen(right, wrong, 1).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

/// How many lines the longer has beside those that both start and end with.
fn lines_changed(before: &str, after: &str) -> usize {
    let (before, after) = (Vec::from_iter(before.lines()), Vec::from_iter(after.lines()));
    let start = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    let end = before[start..].iter().rev().zip(after[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    before.len().max(after.len()) - start - end
}

#[test]
fn one_pixel_is_one_line_on_any_canvas_and_in_linked_cels() {
    for (depth, height, copies) in
        Depth::ALL.into_iter().flat_map(|it| [(it, 8, 0), (it, 8, 3), (it, 40, 0), (it, 40, 3)])
    {
        let dot = |drawing: &mut Drawing, at: (i32, i32), colour| {
            let spot = Spot { frame: drawing.frames.len() - 1, layer: 0 };
            let before = text_of(drawing);
            drawing.paint_in(spot, Rect::new(at.into(), Size::new(1, 1)), |it| it.set(Point::ORIGIN, colour)).unwrap();
            assert_eq!(lines_changed(&before, &text_of(drawing)), 1, "{depth:?}, {height} high, at {at:?}");
        };
        let mut drawing = Drawing::blank("", Size::new(10, height), depth);
        dot(&mut drawing, (5, 5), Rgba::WHITE);
        (0..copies).for_each(|_| _ = drawing.duplicate_frames(&[0].into(), true).unwrap());
        let places = [(6, 5), (1, 5), (9, 7), (0, 0), (-4, 5), (30, 2), (3, -6), (3, 70)];
        places.into_iter().for_each(|at| dot(&mut drawing, at, Rgba::WHITE));
        places.into_iter().chain([(5, 5)]).for_each(|at| dot(&mut drawing, at, Rgba::CLEAR));
    }
}

#[test]
fn a_hundred_frames_over_a_static_background_are_at_most_twice_one() {
    let ground = Bitmap::from_fn(Size::new(304, 256), |Point { x, y }| Rgba::grey(((x + y) % 16 * 17) as u8));
    let mut still = Drawing::still("Scene", Depth::Grey, ground);
    let ball = Spot { frame: 0, layer: still.add_layer(0).unwrap() };
    let area = Rect::new(Point::new(200, 100), Size::new(16, 16));
    still.paint_in(ball, area, |pixels| *pixels = Bitmap::filled(area.size, Rgba::WHITE)).unwrap();
    let recipe = Recipe { count: Some(100), ..Recipe::new(Effect::Motion, &still, ball, Rgba::WHITE) };
    let mut moving = recipe.apply(&still, ball, &[]).unwrap().drawing;
    assert_eq!((moving.frames.len(), &moving.layers[0].kind), (100, &LayerKind::Static));
    let (one, linked) = (text_of(&still).len(), text_of(&moving).len());
    // As when the ball is drawn anew in each frame.
    moving.unlink(&Vec::from_iter((0..100).map(|frame| Spot { frame, ..ball })));
    let redrawn = text_of(&moving).len();
    println!("{one} bytes for one frame, {linked} for 100 with a linked ball, {redrawn} with 100 balls");
    assert!(linked.max(redrawn) <= 2 * one, "{one}, {linked}, {redrawn}");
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
