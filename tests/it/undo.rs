//! Random edits, undone and redone.

mod edits;

use std::collections::{HashMap, HashSet};

use lightloom::art::Drawing;
use lightloom::project::{Document, Project, examples, file};
use proptest::prelude::*;

use self::edits::{EDITS, edit};
use crate::support::seeded;

fn start(index: usize) -> Project {
    match index {
        0 => examples::ALL[0].project(),
        _ => file::parse(include_bytes!("../files/version-2.ron")).unwrap(),
    }
}

fn assert_sound(drawing: &Drawing) {
    assert!(!drawing.frames.is_empty() && drawing.frames.iter().all(|frame| frame.cels.len() == drawing.layers.len()));
    for (index, layer) in drawing.layers.iter().enumerate() {
        let mut linked = HashMap::<_, Vec<_>>::new();
        drawing.row(index).for_each(|cel| linked.entry(cel.link).or_default().push(&cel.picture));
        assert!(!layer.links_all() || !drawing.is_animated() || (linked.len() == 1 && !linked.contains_key(&None)));
        linked.remove(&None);
        assert!(linked.values().all(|pictures| pictures.len() > 1 && pictures.iter().all(|it| *it == pictures[0])));
    }
    assert!(drawing.tags.iter().all(|tag| !tag.frames.is_empty() && *tag.frames.end() < drawing.frames.len()));
    let mut tidied = drawing.clone();
    tidied.tidy();
    assert!(tidied == *drawing, "it is not tidy");
}

fn assert_tags_are_shown_as_they_are(project: &Project) {
    let mut art = project.art.clone();
    art.refresh();
    assert!(art.showable().eq(project.art.showable()), "a tag shows frames that are out of date");
    let mut ids = HashSet::new();
    assert!(art.showable().all(|drawing| ids.insert(drawing.id)));
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn random_edits_are_undone_and_redone_to_identical_files(
        first in 0..3_usize,
        edits in prop::collection::vec((prop::sample::select(EDITS), any::<[u8; 6]>()), 1..25),
    ) {
        let mut document = Document::new(start(first), "");
        let mut states = vec![(file::to_text(document.project()), start(first))];
        for (kind, numbers) in edits {
            if document.preview(|project| edit(project, kind, numbers)).is_err() {
                document.cancel();
            } else if document.commit("Edit") {
                let (text, project) = (file::to_text(document.project()), document.project());
                project.art.drawings.iter().for_each(assert_sound);
                assert_tags_are_shown_as_they_are(project);
                prop_assert!(file::parse(text.as_bytes()).unwrap() == *project, "it is read as another: {text}");
                states.push((text, project.clone()));
            }
        }
        for (text, earlier) in states.iter().rev().skip(1) {
            document.undo();
            prop_assert_eq!(&file::to_text(document.project()), text);
            prop_assert!(document.project() == earlier);
            assert_tags_are_shown_as_they_are(document.project());
        }
        prop_assert!(!document.is_modified() && document.undo_label().is_none());
        for (text, later) in &states[1..] {
            document.redo();
            prop_assert_eq!(&file::to_text(document.project()), text);
            prop_assert!(document.project() == later);
        }
    }
}
