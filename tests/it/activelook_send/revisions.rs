//! Each firmware is written in the forms that it knows, or told by name what it lacks.

use std::time::Duration;

use lightloom::art::{Bitmap, Depth, Drawing, Millis, Point, Rgba, Size};
use lightloom::devices::activelook::protocol::{Firmware, Frame, Grey, Request, Revision};
use lightloom::devices::activelook::{self, Element, Emulator, Order, Session};
use lightloom::devices::{Emulator as _, Kind};
use lightloom::link::Peer;
use lightloom::project::Project;

use super::{glasses, running};
use crate::support::Home;
use crate::support::bench::Bench;

const GREY: Rgba = Rgba::grey(136);

fn bench(revision: Revision) -> Bench<Emulator> {
    glasses(|it| *it = Emulator::new(revision))
}

fn plain(colour: Rgba) -> Bitmap {
    Bitmap::filled(Size::new(40, 20), colour)
}

/// An image that is smallest with Heatshrink, one that has two levels, and an animation.
fn pictures() -> Project {
    let mut project = Project::for_device(Kind::ActiveLook);
    project.change(0, |setup: &mut activelook::Setup, _| setup.layouts.clear());
    let frames = [GREY, Rgba::WHITE].map(|colour| (plain(colour), Millis::new(100)));
    project.add_drawing(Drawing::still("Grey", Depth::Grey, plain(GREY)), Some(0));
    project.add_drawing(Drawing::still("White", Depth::Grey, Bitmap::filled(Size::new(8, 2), Rgba::WHITE)), Some(0));
    project.add_drawing(Drawing::animated("Blink", Depth::Grey, frames).unwrap(), Some(0));
    project
}

/// The command and data of each frame that begins a picture.
fn headers(bench: &Bench<Emulator>) -> Vec<(u8, Vec<u8>)> {
    let begins = |packet: &&Vec<u8>| match packet[1..] {
        [0x41 | 0x45, _, _, 0 | 1, 0, 0, ..] | [0x95, _, _, 0, 0, 0, ..] | [0x44, _, _, 0, 0, ..] => packet.len() < 22,
        _ => false,
    };
    bench.line().packets.iter().filter(begins).map(|packet| (packet[1], packet[4..packet.len() - 1].to_vec())).collect()
}

#[test]
fn every_4_x_gets_pictures_with_the_headers_of_its_manual_and_shows_the_same() {
    let seen =
        |bench: &Bench<Emulator>| [0, 100].map(|at| bench.line().device.moment(Duration::from_millis(at)).screen);
    let latest = glasses(|_| {});
    latest.send(&pictures()).unwrap();
    for (revision, wanted) in [
        (Revision(4, 0, 0), [(0x41, 7), (0x45, 7), (0x95, 11)]),
        (Revision(4, 4, 9), [(0x41, 7), (0x45, 7), (0x95, 11)]),
        (Revision(4, 5, 0), [(0x41, 8), (0x41, 8), (0x95, 11)]),
        (Revision(4, 6, 0), [(0x41, 8), (0x41, 8), (0x95, 16)]),
        (Revision(4, 10, 0), [(0x41, 8), (0x41, 8), (0x95, 16)]),
    ] {
        let bench = bench(revision);
        bench.send(&pictures()).unwrap_or_else(|error| panic!("{revision}: {error}"));
        let headers = headers(&bench);
        assert_eq!(headers.iter().map(|(command, data)| (*command, data.len())).collect::<Vec<_>>(), wanted);
        // Id 0, 400 bytes, 40 wide.
        assert_eq!(headers[0].1[..7], [0, 0, 0, 1, 0x90, 0, 40]);
        assert!(seen(&bench) == seen(&latest), "{revision}");
    }
}

#[test]
fn a_stream_has_the_short_header_before_4_6() {
    let project = pictures();
    for (revision, length) in [(Revision(3, 7, 0), 10), (Revision(4, 5, 1), 10), (Revision(4, 6, 0), 11)] {
        let (bench, picture) = (bench(revision), plain(Rgba::WHITE));
        bench.talk(None, async |link| project.devices[0].setup.driver().show(link, &picture, None).await).unwrap();
        assert_eq!(headers(&bench)[0].1.len(), length, "{revision}");
        assert_eq!(bench.line().device.poster().get(Point::new(152, 128)), Rgba::WHITE);
    }
}

#[test]
fn what_a_firmware_lacks_is_named_with_its_item_before_anything_is_written() {
    let alpha = running(|setup, _| setup.images[0].alpha = true);
    let points = vec![Point::ORIGIN, Point::new(5, 5)];
    let polyline = running(|setup, _| {
        setup.layouts[0].elements.push(Element::Polyline { points, thickness: 1, grey: Grey::WHITE })
    });
    for (project, lacking, having, words) in [
        (alpha, Revision(4, 9, 0), Revision(4, 10, 0), ["“Clock”", "4.9.0 has no images with alpha", "4.10 or later"]),
        (polyline, Revision(4, 5, 0), Revision(4, 6, 0), ["“Pace”", "4.5.0 has no polylines", "4.6 or later"]),
    ] {
        let old = bench(lacking);
        let error = old.send(&project).unwrap_err().to_string();
        assert!(words.iter().all(|words| error.contains(words)), "{error}");
        assert_eq!(old.line().packets.len(), 1, "only the version is asked for");
        bench(having).send(&project).unwrap();
    }
}

#[test]
fn only_3_x_is_renamed_and_4_x_is_left_as_it_was() {
    let order = Order::Requests(vec![Request::Luminance(Grey::new(3)), Request::Rename(b"Zo\xEB".to_vec())]);
    let give = |bench: &Bench<Emulator>| {
        bench.talk(None, async |link| order.clone().give(&mut Session::greet(link).await?).await)
    };
    let old = bench(Firmware::Three.into());
    give(&old).unwrap();
    assert_eq!(old.line().device.name, "Zoë");
    let new = bench(Firmware::Four.into());
    assert!(give(&new).is_err());
    assert_eq!(new.line().packets.len(), 1);
    Home::new().run("activelook set --name Mine --to virtual").fails(1, &["4.12.0 has no command to rename", "3.x"]);
}

#[test]
fn the_emulator_rejects_the_forms_of_later_firmware() {
    let image = |format: u8, data: &[u8]| vec![Frame::new(0x41, [0, 0, 0, 0, 1, 0, 1, format]), Frame::new(0x41, data)];
    let polyline = [&[10, 13, 0, 0, 0, 0, 9, 9, 15, 0, 1, 0, 0, 0, 0, 4, 0][..], &[12, 2, 1, 0, 0], &[0; 8]].concat();
    for (frames, lacking, having) in [
        (vec![Frame::new(0x41, [0, 0, 0, 0, 1, 0, 1])], Revision(3, 7, 0), Revision(4, 0, 0)),
        (image(0, &[15]), Revision(4, 4, 0), Revision(4, 5, 0)),
        (image(3, &[0x87, 0x80]), Revision(4, 5, 0), Revision(4, 6, 0)),
        (image(8, &[0xFF]), Revision(4, 9, 0), Revision(4, 10, 0)),
        (vec![Frame::new(0x44, [0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1])], Revision(4, 5, 0), Revision(4, 6, 0)),
        (
            vec![Frame::new(0x95, [0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1])],
            Revision(4, 5, 0),
            Revision(4, 6, 0),
        ),
        (vec![Frame::new(0x60, polyline)], Revision(4, 5, 0), Revision(4, 6, 0)),
        (vec![Frame::new(0x0B, *b"Mine")], Revision(4, 0, 0), Revision(3, 7, 0)),
    ] {
        let is_refused = |revision| {
            let mut glasses = super::plugged(revision, super::Usb::ReceiptLast);
            assert_eq!(glasses.receive(&Frame::new(0xA1, [2, 0, 0, 0, 0, 0, 0, 0]).bytes()).unwrap(), [0xF0]);
            frames.iter().any(|frame| glasses.receive(&frame.bytes()).unwrap().ends_with(&[0xF1]))
        };
        assert_eq!([lacking, having].map(is_refused), [true, false], "{frames:?}");
    }
}
