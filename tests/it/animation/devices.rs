//! What a device makes of a drawing: its timing, and its fitting.

use std::collections::BTreeSet;

use lightloom::art::convert::Fit;
use lightloom::art::{Bitmap, Depth, Drawing, Fitting, Millis, Point, Rgba, Size};
use lightloom::devices::badge::{self, Firmware};
use lightloom::devices::{Kind, Setup};
use lightloom::project::{Project, examples};

use super::{at, light};

/// The different times for which the first device shows the first drawing's frames.
fn times(project: &Project) -> BTreeSet<u128> {
    let setup = project.devices[0].setup.featuring(Some(project.art.drawings[0].id), &project.art);
    let report = setup.export(&project.art).report;
    report.timing[&project.art.drawings[0].id].iter().map(|time| time.as_millis()).collect()
}

#[test]
fn a_new_drawing_on_a_badge_does_not_judder() {
    let mut project = Project::for_device(Kind::Badge);
    let drawing = &mut project.art.drawings[0];
    (0..23).for_each(|frame| _ = drawing.add_frame(frame).unwrap());
    (0..24).for_each(|frame| light(drawing, at(frame, 0), frame as i32));
    assert_eq!(times(&project), [133].into());

    let paced = |project: &mut Project, time| project.art.drawings[0] = project.art.drawings[0].clone().paced(time);
    paced(&mut project, Millis::DEFAULT);
    assert_eq!(times(&project), [66, 133].into());

    let Setup::Badge(badge::Setup { firmware, .. }) = &mut project.devices[0].setup else { panic!("it is a badge") };
    *firmware = Firmware::Open;
    let time = project.devices[0].setup.driver().frame_time();
    paced(&mut project, time);
    assert_eq!(times(&project), [u128::from(time.get())].into());
}

#[test]
fn the_walker_comes_from_outside_at_a_pace_that_the_badge_keeps() {
    let project = examples::ALL.iter().find(|example| example.name == "Stroll").unwrap().project();
    let drawing = &project.art.drawings[0];
    assert_eq!(times(&project), [133].into());
    assert!(drawing.layers[0].lettering().is_some() && drawing.cel(at(0, 1)).content().unwrap().at.x < 0);
    assert_eq!(BTreeSet::from_iter(drawing.row(1).map(|cel| cel.link.unwrap())).len(), 4);
}

#[test]
fn yellow_on_blue_is_reported_on_a_badge_and_a_fitting_mends_it_there_alone() {
    let is_yellow = |Point { x, y }| (2..6).contains(&x) && (2..6).contains(&y);
    let colour = |point| if is_yellow(point) { Rgba::rgb(255, 255, 0) } else { Rgba::rgb(0, 0, 255) };
    let mut project = Project::of(Kind::L8.setup(), Default::default());
    let id = project.add_drawing(Drawing::still("Sun", Depth::Rgb4, Bitmap::from_fn(Size::new(8, 8), colour)), Some(0));
    let badge = project.add_device(Kind::Badge);
    project.devices[badge].setup.driver_mut().adopt(id, &project.art);
    let on_lamp = project.devices[0].setup.export(&project.art).hex().unwrap();

    // The middle of the badge's middle row, and its problems.
    let mut shown = |fitting: Fitting| {
        project.art.drawings[0].set_fitting(Kind::Badge.model().target, fitting);
        assert_eq!(project.devices[0].setup.export(&project.art).hex().unwrap(), on_lamp);
        let setup = &project.devices[badge].setup;
        let export = setup.export(&project.art);
        let row = setup.preview(&export).unwrap().film().remove(0).0.to_text().remove(5);
        let problems = Vec::from_iter(export.report.problems.iter().map(ToString::to_string));
        (row.trim_matches('.').to_owned(), problems.concat())
    };
    let (row, problem) = shown(Fitting::default());
    assert_eq!(row, "########");
    assert!(problem.starts_with("“Sun”: its colours run together"), "{problem}");
    let threshold = problem.split(' ').find_map(|word| word.parse().ok());
    let mended = Fitting { threshold, ..Fitting::default() };
    assert_eq!(shown(mended), ("####".to_owned(), String::new()));
    assert_eq!(shown(Fitting { invert: true, ..mended }), ("##....##".to_owned(), String::new()));
    assert_eq!(shown(Fitting { fit: Fit::Cover, ..mended }), ("#".repeat(22), String::new()));
}
