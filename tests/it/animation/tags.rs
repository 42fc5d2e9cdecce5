//! Named ranges of frames.

use lightloom::art::{Bitmap, Course, Depth, Drawing, Millis, Rgba, Size};
use lightloom::devices::Kind;
use lightloom::project::{Document, Project, file};

use super::{project_of, seen, strip};
use crate::support::Home;

fn tagged() -> Drawing {
    let mut drawing = strip(&["#....", ".#...", "..#..", "...#.", "....#"]);
    drawing.add_tag(1..=3);
    drawing
}

#[test]
fn a_tag_follows_its_frames() {
    let after = |change: fn(&mut Drawing)| {
        let mut drawing = tagged();
        change(&mut drawing);
        drawing.tags.first().map(|tag| tag.frames.clone())
    };
    assert_eq!(after(|it| _ = it.add_frame(0)), Some(2..=4));
    assert_eq!(after(|it| _ = it.add_frame(2)), Some(1..=4));
    assert_eq!(after(|it| _ = it.add_frame(3)), Some(1..=4));
    assert_eq!(after(|it| _ = it.add_frame(4)), Some(1..=3));
    assert_eq!(after(|it| it.delete_frames(&[0, 3].into())), Some(0..=1));
    assert_eq!(after(|it| it.delete_frames(&[1, 2, 3].into())), None);
    assert_eq!(after(|it| _ = it.move_frames(&[1, 2, 3].into(), 5)), Some(2..=4));
    assert_eq!(after(|it| _ = it.move_frames(&[1].into(), 5)), Some(1..=2));
}

#[test]
fn a_tag_plays_forward_backward_or_to_and_fro() {
    let played = Course::ALL.map(|course| {
        let mut drawing = tagged();
        drawing.tags[0].course = course;
        let art = project_of(drawing).art;
        seen(art.drawing(art.drawings[0].tags[0].id).unwrap()).join(" ")
    });
    assert_eq!(played, [".#... ..#.. ...#.", "...#. ..#.. .#...", ".#... ..#.. ...#. ..#.."]);
}

#[test]
fn a_device_forgets_a_tag_that_has_lost_its_frames_until_that_is_undone() {
    let mut project = Project::of(Kind::Badge.setup(), project_of(tagged()).art);
    let tag = project.art.drawings[0].tags[0].id;
    project.devices[0].setup.driver_mut().adopt(tag, &project.art);
    let mut document = Document::new(project, "");
    document.edit("", |project| project.art.drawings[0].delete_frames(&[1, 2, 3].into()));
    assert_eq!(document.project().devices[0].setup.contents().drawings(), []);
    document.undo();
    assert_eq!(document.project().devices[0].setup.contents().drawings(), [tag]);
}

fn bars(name: &str, widths: &[i32]) -> Drawing {
    let bar = |width| Bitmap::from_fn(Size::new(8, 8), |point| if point.x < width { Rgba::WHITE } else { Rgba::CLEAR });
    Drawing::animated(name, Depth::Rgb4, widths.iter().map(|&width| (bar(width), Millis::new(400)))).unwrap()
}

#[test]
fn a_tag_is_exported_rendered_and_sent_as_a_drawing_of_its_frames_would_be() {
    for kind in [Kind::L8, Kind::Badge, Kind::ActiveLook, Kind::Jacdac] {
        let home = Home::new();
        let save = |name: &str, drawing: Drawing| {
            let mut project = Project::of(kind.setup(), Default::default());
            // Glasses would give the tag the next id after its drawing's.
            project.add_drawing(drawing, (kind != Kind::ActiveLook).then_some(0));
            home.write(name, file::to_text(&project));
        };
        let mut whole = bars("Bars", &[2, 4, 6, 8]);
        whole.add_tag(1..=2);
        (whole.tags[0].name, whole.tags[0].course) = ("Back".to_owned(), Course::Backward);
        save("whole.ron", whole);
        save("part.ron", bars("Bars/Back", &[6, 4]));

        let outcome = |project: &str, item: &str| {
            home.run(&format!("export {project} --item {item} -o out.hex")).ok();
            home.run(&format!("render {project} --item {item} --flat -o out.gif")).ok();
            let sent = home.run(&format!("send {project} --item {item} --to virtual --json")).json();
            (home.packets("out.hex"), std::fs::read(home.path("out.gif")).unwrap(), sent["screen"].clone())
        };
        let part = outcome("part.ron", "Bars/Back");
        assert!(outcome("whole.ron", "back") == part && outcome("whole.ron", "Bars/Back") == part, "{kind:?}");
        assert!(outcome("whole.ron", "Bars").0 != part.0, "{kind:?}");
    }
}

#[test]
fn a_tag_that_is_not_there_or_not_the_only_one_of_its_name_is_refused() {
    let (home, mut project) = (Home::new(), Project::of(Kind::Badge.setup(), Default::default()));
    for _ in 0..2 {
        let mut drawing = tagged();
        drawing.tags[0].name = "Walk".to_owned();
        project.add_drawing(drawing, Some(0));
    }
    home.write("p.ron", file::to_text(&project));
    home.run("export p.ron --item Run -o p.hex").fails(1, &["\"Run\"", "Strip/Walk"]);
    home.run("export p.ron --item Walk -o p.hex").fails(2, &["Strip/Walk", "Strip 2/Walk"]);
}
