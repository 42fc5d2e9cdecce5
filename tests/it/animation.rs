//! Cels, links, motion, texts and tags, by what the frames then show.

mod devices;
mod motion;
mod tags;

use lightloom::art::font::Font;
use lightloom::art::generate::{Effect, Recipe};
use lightloom::art::transform::Turn;
use lightloom::art::{
    Bitmap, Block, Depth, Drawing, LayerKind, Lettering, Millis, Opacity, Point, Rect, Rgba, Size, Spot, TextFont,
    onion,
};
use lightloom::project::{Document, Project, file};

/// One row high, with a frame for each string.
fn strip(frames: &[&str]) -> Drawing {
    Drawing::animated("Strip", Depth::Mono, frames.iter().map(|row| (Bitmap::from_text(&[row]), Millis::DEFAULT)))
        .unwrap()
}

/// The first row of each frame.
fn seen(drawing: &Drawing) -> Vec<String> {
    drawing.pictures().map(|(picture, _)| picture.to_text().remove(0)).collect()
}

fn at(frame: usize, layer: usize) -> Spot {
    Spot { frame, layer }
}

fn all(drawing: &Drawing, layer: usize) -> Vec<Spot> {
    (0..drawing.frames.len()).map(|frame| at(frame, layer)).collect()
}

fn right(by: i32) -> Point {
    Point::new(by, 0)
}

fn light(drawing: &mut Drawing, spot: Spot, x: i32) {
    drawing.paint(spot, |pixels| pixels.set(right(x), Rgba::WHITE)).unwrap();
}

fn project_of(drawing: Drawing) -> Project {
    let mut project = Project::default();
    project.art.add(drawing);
    project
}

#[test]
fn nothing_is_cut_until_the_drawing_is_cropped() {
    let mut drawing = strip(&["#.##"]);
    drawing.move_cels(&[at(0, 0)], right(2));
    light(&mut drawing, at(0, 0), 0);
    drawing.reframe(Rect::new(right(0), Size::new(3, 1)));
    let mut drawing = file::parse(file::to_text(&project_of(drawing)).as_bytes()).unwrap().art.drawings.remove(0);
    assert_eq!(seen(&drawing), ["#.#"]);
    let mut cropped = drawing.clone();
    cropped.crop(cropped.size.rect());
    [&mut drawing, &mut cropped].into_iter().for_each(|it| it.reframe(Size::new(7, 1).rect()));
    assert_eq!([seen(&drawing), seen(&cropped)], [["#.#.##."], ["#.#...."]]);
}

#[test]
fn linked_cels_are_edited_once_and_stored_once_and_keep_their_positions() {
    let mut drawing = strip(&["#.....", "......", "......"]);
    drawing.link(&all(&drawing, 0));
    drawing.move_cels(&[at(1, 0)], right(1));
    light(&mut drawing, at(1, 0), 3);
    assert_eq!(seen(&drawing), ["#.#...", ".#.#..", "#.#..."]);
    let text = file::to_text(&project_of(drawing.clone()));
    assert_eq!((text.matches("\"#.#...\"").count(), text.matches('#').count()), (1, 2));
    drawing.unlink(&[at(2, 0)]);
    light(&mut drawing, at(0, 0), 4);
    assert_eq!(seen(&drawing), ["#.#.#.", ".#.#.#", "#.#..."]);
}

#[test]
fn a_static_layer_links_new_frames_too() {
    let mut drawing = strip(&["#...", "...."]);
    drawing.make_static(at(0, 0));
    drawing.add_layer(0).unwrap();
    light(&mut drawing, at(1, 1), 3);
    drawing.add_frame(1).unwrap();
    drawing.duplicate_frames(&[1].into(), false).unwrap();
    light(&mut drawing, at(3, 0), 1);
    assert_eq!(seen(&drawing), ["##..", "##.#", "##.#", "##.."]);
}

#[test]
fn a_block_is_moved_flipped_and_cleared_as_one() {
    let mut drawing = strip(&["##.#..", "#.....", "#....."]);
    let block = [at(0, 0), at(1, 0)];
    drawing.move_cels(&block, right(1));
    drawing.turn_cels(&block, Turn::FlipHorizontal);
    assert_eq!(seen(&drawing), [".#.##.", "....#.", "#....."]);
    drawing.shift_block(&Block::spanning(block[0], block[1]), 2, 0, false).unwrap();
    drawing.clear_cels(&[at(3, 0)]);
    assert_eq!(seen(&drawing), ["......", "......", ".#.##.", "......"]);
}

#[test]
fn frames_go_to_another_drawing_with_their_layers_durations_and_links() {
    let mut from = strip(&["#...", ".#..", "..#."]);
    from.frames[2].duration = Millis::new(250);
    from.add_layer(0).unwrap();
    light(&mut from, at(0, 1), 3);
    from.make_static(at(0, 1));
    let mut to = strip(&["####"]);
    assert_eq!(to.paste_frames(&from.excerpt(&from.block_of(&[1, 2].into())), 1), Ok(1..3));
    assert_eq!(Vec::from_iter(to.frames.iter().map(|frame| frame.duration.get())), [100, 100, 250]);
    light(&mut to, at(1, 1), 0);
    assert_eq!(seen(&to), ["####", "##.#", "#.##"]);
}

#[test]
fn a_layer_fades_and_its_duplicate_is_edited_alone() {
    let mut drawing = Drawing::still("", Depth::Full, Bitmap::from_fn(Size::new(2, 1), |_| Rgba::BLACK));
    drawing.duplicate_layer(0).unwrap();
    light(&mut drawing, at(0, 1), 0);
    drawing.layers[1].opacity = Opacity::new(40);
    assert_eq!(drawing.flatten(0).pixels(), [Rgba::grey(102), Rgba::BLACK]);
    drawing.merge_down(1).unwrap();
    assert_eq!(drawing.flatten(0).pixels(), [Rgba::grey(102), Rgba::BLACK]);
}

/// Ten columns, with “ab” in a font of the project's.
fn lettered() -> (Document, Lettering) {
    let mut project = project_of(strip(&[".........."]));
    let glyphs = [('a', Bitmap::from_text(&["#"])), ('b', Bitmap::from_text(&["##"]))].into();
    let font = TextFont::Own(project.art.add_font(Font { glyphs, spacing: 1, ..Font::empty("Dots", 1, 1) }));
    let lettering = Lettering { text: "ab".to_owned(), font, colour: Rgba::WHITE };
    project.art.drawings[0].add_text_layer(0, lettering.clone(), &project.art.fonts).unwrap();
    (Document::new(project, ""), lettering)
}

fn reword(document: &mut Document, lettering: &Lettering, text: &str) {
    let lettering = Lettering { text: text.to_owned(), ..lettering.clone() };
    document.edit("", |project| project.art.drawings[0].reword(1, lettering, &project.art.fonts)).unwrap();
}

#[test]
fn a_text_stays_text_and_follows_its_font() {
    let (mut document, lettering) = lettered();
    let shown = |document: &Document| seen(&document.project().art.drawings[0]).remove(0);
    assert_eq!(shown(&document), "...#.##...");
    reword(&mut document, &lettering, "bab");
    assert_eq!(shown(&document), ".##.#.##..");
    document.edit("", |project| project.art.fonts[0].glyphs.insert('b', Bitmap::from_text(&["#"])));
    assert_eq!(shown(&document), "..#.#.#...");
    document.undo();
    assert_eq!(shown(&document), ".##.#.##..");
}

#[test]
fn a_text_keeps_its_place_while_it_is_typed_afresh() {
    let (mut document, lettering) = lettered();
    document.edit("", |project| project.art.drawings[0].move_cels(&[at(0, 1)], right(3)));
    reword(&mut document, &lettering, "");
    reword(&mut document, &lettering, "b");
    assert_eq!(seen(&document.project().art.drawings[0]), ["......##.."]);
}

#[test]
fn a_text_whose_pixels_are_changed_is_text_no_longer() {
    let mut drawing = lettered().0.project().art.drawings[0].clone();
    light(&mut drawing, at(0, 1), 0);
    assert_eq!((&drawing.layers[1].kind, seen(&drawing)), (&LayerKind::Static, vec!["#..#.##...".to_owned()]));
}

#[test]
fn a_generator_leaves_another_layers_animation_and_timing_alone() {
    let mut drawing = strip(&["#....", ".#...", "..#.."]).paced(Millis::new(70));
    drawing.add_layer(0).unwrap();
    light(&mut drawing, at(0, 1), 4);
    let made = Recipe::new(Effect::Blink, &drawing, at(0, 1), Rgba::WHITE).apply(&drawing, at(0, 1), &[]).unwrap();
    assert_eq!(seen(&made.drawing), ["#...#", ".#...", "..#.#", "#...."]);
    assert!(made.drawing.frames.iter().all(|frame| frame.duration.get() == 70));
}

/// For each pixel of a frame: `<` if it is tinted for an earlier one, `>` for a later one, and else `.`.
fn skinned(drawing: &Drawing, frame: usize, range: usize) -> String {
    let (plain, mut picture) = (drawing.flatten(frame), drawing.flatten(frame));
    onion::skin(&mut picture, drawing, frame, range);
    let mark = |(pixel, plain): (&Rgba, &Rgba)| match () {
        _ if pixel == plain => '.',
        _ if pixel.r > pixel.b => '<',
        _ => '>',
    };
    picture.pixels().iter().zip(plain.pixels()).map(mark).collect()
}

#[test]
fn onion_skin_shows_over_a_background_and_over_opaque_frames() {
    let mut layered = strip(&["#....", ".#...", "..#..", "...#.", "....#"]);
    layered.depth = Depth::Full;
    layered.add_layer(0).unwrap();
    layered.swap_layers(0, 1);
    layered.paint(at(0, 0), |pixels| *pixels = pixels.map(|_| Rgba::grey(60))).unwrap();
    layered.make_static(at(0, 0));
    for drawing in [layered.flattened(), layered] {
        assert_eq!(
            [skinned(&drawing, 2, 1), skinned(&drawing, 2, 2), skinned(&drawing, 0, 1)],
            [".<.>.", "<<.>>", ".>..."]
        );
    }
}
