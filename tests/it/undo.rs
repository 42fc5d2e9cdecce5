//! Random edits, undone and redone.

use std::collections::BTreeSet;

use lightloom::art::convert::{self, Options};
use lightloom::art::generate::{Effect, Recipe};
use lightloom::art::paint::{Mirror, Painter};
use lightloom::art::transform::Turn;
use lightloom::art::{Cel, Drawing, Millis, Point, Rgba, Size, shapes};
use lightloom::devices::Kind;
use lightloom::project::{Document, Project, examples, file};
use proptest::prelude::*;

use crate::support::seeded;

const KINDS: u8 = 20;

fn edit(project: &mut Project, kind: u8, [a, b, c, d]: [u8; 4]) {
    let index = usize::from(d) % project.art.drawings.len();
    let (count, id) = (project.art.drawings.len(), project.art.drawings[index].id);
    let drawing = &mut project.art.drawings[index];
    let at = Cel { frame: usize::from(a) % drawing.frames.len(), layer: usize::from(b) % drawing.layers.len() };
    let chosen: BTreeSet<usize> = [at.frame, usize::from(c) % drawing.frames.len()].into();
    let (from, to) = (Point::new((a % 12).into(), (b % 12).into()), Point::new((c % 12).into(), (d % 12).into()));
    let (colour, depth) = (Rgba::new(a, b, c, d | 1), drawing.depth);
    let mut painter = Painter {
        cel: drawing.cel_mut(at),
        depth,
        selection: None,
        mirror: Mirror { left_right: a > 200, top_bottom: b > 200 },
    };
    match kind {
        0..=2 => painter.brush(shapes::line(from, to), c % 4, if kind == 0 { Rgba::CLEAR } else { colour }),
        3 => painter.fill(from, c > 99, colour),
        4 => painter.gradient((from, to), (colour, Rgba::CLEAR), true),
        5 => painter.shift(from),
        6 => drop(drawing.duplicate_frames(&chosen)),
        7 => drawing.delete_frames(&chosen),
        8 => drop(drawing.move_frames(&chosen, usize::from(b) % (drawing.frames.len() + 1))),
        9 => drawing.frames[at.frame].duration = Millis::new(c.into()),
        10 => drop(drawing.add_layer(at.layer)),
        11 => drawing.merge_down(at.layer),
        12 => drawing.layers[at.layer].hidden ^= true,
        13 => drawing.map_cels(|cel| cel.turned(Turn::Clockwise)),
        14 => drawing.map_cels(|cel| cel.scaled(Size::new(u32::from(a % 12) + 1, u32::from(b % 12) + 1))),
        15 => {
            *drawing = convert::convert(
                drawing,
                [Kind::L8, Kind::Badge, Kind::Jacdac][usize::from(a % 3)].model().target,
                Options::DRAWING,
            )
        }
        16 => {
            if let Ok(frames) =
                Recipe::new(Effect::ALL[usize::from(c) % Effect::ALL.len()], drawing, colour).frames(drawing, at)
            {
                drawing.frames.splice(at.frame..=at.frame, frames);
            }
        }
        17 => drawing.name = format!("{a}"),
        18 if count > 1 => project.delete_drawing(id),
        _ => drop(project.add_drawing(
            Drawing::blank("New", Size::new(5, 4), lightloom::art::Depth::ALL[usize::from(a % 4)]),
            Some(0),
        )),
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn random_edits_are_undone_and_redone_to_identical_files(edits in prop::collection::vec((0..KINDS, any::<[u8; 4]>()), 1..25)) {
        let mut document = Document::new(examples::ALL[0].project(), "");
        let mut files = vec![file::to_text(document.project())];
        for (kind, numbers) in edits {
            document.preview(|project| edit(project, kind, numbers));
            if document.commit("Edit") {
                files.push(file::to_text(document.project()));
            }
        }
        prop_assert_eq!(&file::parse(files[files.len() - 1].as_bytes()).unwrap(), document.project());
        for earlier in files.iter().rev().skip(1) {
            document.undo();
            prop_assert_eq!(&file::to_text(document.project()), earlier);
        }
        prop_assert!(!document.is_modified() && document.undo_label().is_none());
        for later in &files[1..] {
            document.redo();
            prop_assert_eq!(&file::to_text(document.project()), later);
        }
    }
}
