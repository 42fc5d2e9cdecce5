//! Positions that are worked out from keys.

use lightloom::art::generate::{Effect, Path, Recipe};
use lightloom::art::motion::Ease;
use lightloom::art::{Drawing, Rgba};

use super::{at, lettered, reword, right, seen, strip};

/// A picture that goes so far to the right, from a key in the first frame to one in the last.
fn moving(row: &str, frames: usize, by: i32, ease: Ease) -> Drawing {
    let mut drawing = strip(&[row]);
    (1..frames).for_each(|_| _ = drawing.add_frame(0).unwrap());
    drawing.set_key(at(0, 0), ease);
    drawing.set_key(at(frames - 1, 0), ease);
    drawing.move_cels(&[at(frames - 1, 0)], right(by));
    drawing
}

fn places(drawing: &Drawing) -> Vec<i32> {
    drawing.row(0).map(|cel| cel.at.x).collect()
}

#[test]
fn the_frames_between_keys_are_straight_eased_or_wrapping() {
    assert_eq!(places(&moving("#", 5, 32, Ease::Straight)), [0, 8, 16, 24, 32]);
    assert_eq!(places(&moving("#", 5, 32, Ease::Eased)), [0, 5, 16, 27, 32]);
    assert_eq!(places(&moving("#", 5, 32, Ease::Faster)), [0, 2, 8, 18, 32]);
    assert_eq!(places(&moving("#", 5, 32, Ease::Slower)), [0, 14, 24, 30, 32]);
    assert_eq!(seen(&moving(".##.", 4, 3, Ease::Straight)), [".##.", "..##", "...#", "...."]);
    assert_eq!(seen(&moving(".##.", 4, 3, Ease::Wrapping)), [".##.", "..##", "#..#", "##.."]);
}

#[test]
fn dragging_a_key_or_adding_and_deleting_frames_works_them_out_again() {
    let mut drawing = moving("#", 4, 12, Ease::Straight);
    drawing.add_frame(1).unwrap();
    assert_eq!(places(&drawing), [0, 3, 6, 9, 12]);
    drawing.move_cels(&[at(4, 0)], right(12));
    assert_eq!(places(&drawing), [0, 6, 12, 18, 24]);
    assert_eq!(drawing.move_key(at(4, 0), 2), 2);
    assert_eq!(places(&drawing), [0, 12, 24, 24, 24]);
    drawing.move_key(at(2, 0), 4);
    drawing.delete_frames(&[4].into());
    assert_eq!(places(&drawing), [0, 8, 16, 24]);
    assert!(drawing.row(0).all(|cel| !cel.picture.is_empty()));
}

#[test]
fn moving_a_cel_between_keys_makes_it_one() {
    let mut drawing = moving("#", 5, 8, Ease::Straight);
    drawing.move_cels(&[at(2, 0)], right(6));
    assert_eq!((places(&drawing), Vec::from_iter(drawing.keys(0))), (vec![0, 5, 10, 9, 8], vec![0, 2, 4]));
}

#[test]
fn a_cycle_of_cels_moves_as_one_picture_does() {
    let cycle = strip(&["...#..", "...##."]);
    let recipe = Recipe { path: Path::ComeIn, ..Recipe::new(Effect::Motion, &cycle, at(0, 0), Rgba::WHITE) };
    let drawing = recipe.apply(&cycle, at(0, 0), &[]).unwrap().drawing;
    assert_eq!(seen(&drawing), ["......", "#.....", "#.....", ".##...", "..#...", "...##."]);
    assert_eq!(Vec::from_iter(drawing.row(0).map(|cel| cel.link.unwrap().0)), [1, 2, 1, 2, 1, 2]);
}

#[test]
fn a_scrolling_text_that_is_reworded_still_leaves_the_canvas() {
    let (mut document, lettering) = lettered();
    document.edit("", |project| {
        let drawing = &project.art.drawings[0];
        let recipe = Recipe { count: Some(3), ..Recipe::new(Effect::Motion, drawing, at(0, 1), Rgba::WHITE) };
        project.art.drawings[0] = recipe.apply(drawing, at(0, 1), &project.art.fonts).unwrap().drawing;
    });
    assert_eq!(seen(&document.project().art.drawings[0]), ["..........", "...#.##...", ".........."]);
    reword(&mut document, &lettering, "bbb");
    assert_eq!(seen(&document.project().art.drawings[0]), ["..........", ".##.##.##.", ".........."]);
}
