//! Exporters and emulators against the bytes and screens of other people's programs.

use std::time::Duration;

use lightloom::art::{Bitmap, Point, Rgba, Size};
use lightloom::devices::badge::emulator::Show;
use lightloom::devices::badge::protocol::{Column, Slot};
use lightloom::devices::badge::{self, Firmware, Mode, Speed};
use lightloom::devices::l8::protocol::{self, Colour, Item, Matrix, Query, Request, Text, TextSpeed};
use lightloom::devices::{Emulator as _, Named, l8};
use lightloom::link::{Peer, hex, unhex};
use serde_json::Value;

use crate::support::{Home, dots, shared};

fn cases(file: &str) -> Vec<Value> {
    let vectors: Value = serde_json::from_slice(&std::fs::read(shared(&format!("vectors/{file}"))).unwrap()).unwrap();
    vectors["cases"].as_array().unwrap().clone()
}

fn l8_frames() -> Vec<String> {
    cases("l8.json").iter().map(|case| case["frame"].as_str().unwrap().to_owned()).collect()
}

fn ramp() -> Bitmap {
    Bitmap::from_fn(Size::new(8, 8), |Point { x, y }| Rgba::from_nibbles([2 * x as u8, 2 * y as u8, 15]))
}

#[test]
#[ignore = "needs ../shared"]
fn l8_requests_are_the_reference_frames() {
    let step = |frame, tenths: u8| protocol::Step {
        frame: protocol::Slot(frame),
        time: protocol::Tenths(tenths.try_into().unwrap()),
    };
    let requests = [
        Request::Ping,
        Request::SetMatrix(Matrix::of(&ramp())),
        Request::Store(Item::Frame(Matrix::of(&ramp()))),
        Request::MatrixOff,
        Request::SetSuperLed(Colour::new([1, 2, 3])),
        Request::Text(Text {
            text: "Hello".to_owned().try_into().unwrap(),
            colour: Colour::new([7, 8, 9]),
            speed: TextSpeed::Fast,
            looped: true,
        }),
        Request::Store(Item::Animation(vec![step(0, 3), step(1, 10), step(0, 2)].try_into().unwrap())),
        Request::Play { animation: protocol::Slot(3), looped: true },
        Request::Ask(Query::Motion),
        Request::StopApp,
    ];
    assert_eq!(requests.iter().map(|request| hex(&request.frame())).collect::<Vec<_>>(), l8_frames());
}

#[test]
#[ignore = "needs ../shared"]
fn l8_exports_are_the_reference_frames() {
    let (home, frames) = (Home::new(), l8_frames());
    home.write_picture("ramp.png", &ramp());
    assert_eq!(home.run("export ramp.png --device l8 -o -").ok().out.trim(), frames[1]);

    let mut animation = dots("", [(0, 300), (1, 1000), (0, 150)]);
    (animation.frames[0].cels, animation.frames[2].cels) = (vec![ramp().into()], vec![ramp().into()]);
    home.write_gif("ramp.gif", &animation);
    let exported = home.run("export ramp.gif --device l8 -o -").ok().out;
    let lines: Vec<&str> = exported.lines().collect();
    assert_eq!((lines.len(), lines[0], lines[2]), (4, frames[2].as_str(), frames[6].as_str()));
}

#[test]
#[ignore = "needs ../shared"]
fn the_l8_emulator_shows_what_the_reference_frames_mean() {
    let (mut l8, frames) = (l8::Emulator::default(), l8_frames());
    let feed = |l8: &mut l8::Emulator, index: usize| l8.receive(&unhex(&frames[index]).unwrap()).unwrap();
    feed(&mut l8, 1);
    assert_eq!(l8.poster(), ramp());
    feed(&mut l8, 3);
    assert_eq!(l8.poster(), Bitmap::filled(Size::new(8, 8), Rgba::BLACK));
    for index in [2, 2, 6, 6, 6, 6, 7, 4] {
        feed(&mut l8, index);
    }
    assert_eq!((l8.poster(), l8.cycle(), l8.super_led), (ramp(), Duration::from_millis(1500), Colour::new([1, 2, 3])));
}

#[test]
#[ignore = "needs ../shared"]
fn badge_exports_are_the_reference_uploads() {
    for case in cases("badge-uploads.json") {
        let home = Home::new();
        for message in case["messages"].as_array().unwrap() {
            let picture = shared(&format!("samples/badge/{}", message["picture"].as_str().unwrap()));
            let mode = Mode::from_code(message["mode"].as_u64().unwrap() as u8).unwrap().key();
            let flags = ["flash", "marquee"]
                .map(|flag| if message[flag] == 1 { format!("--{flag}") } else { String::new() })
                .join(" ");
            let (speed, brightness) = (message["speed"].as_u64().unwrap() + 1, &case["brightness_percent"]);
            home.write("next.png", std::fs::read(picture).unwrap());
            home.run(&format!("import next.png --device badge -o p.ron --mode {mode} --speed {speed} --brightness {brightness} {flags}")).ok();
        }
        home.run("export p.ron -o p.hex").ok();
        let mut expected = unhex(case["upload"].as_str().unwrap()).unwrap();
        expected[38..44].fill(0);
        assert_eq!(hex(&home.packets("p.hex").concat()), hex(&expected), "{}", case["name"]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_logo_is_drawn_in_the_terminal_as_the_reference_upload_shows_it() {
    let mut emulator = badge::Emulator::new(Firmware::Oem);
    emulator.receive(&unhex(cases("badge-uploads.json")[0]["upload"].as_str().unwrap()).unwrap()).unwrap();
    let (home, logo) = (Home::new(), shared("samples/badge/fablabnbg_logo_44x11.png"));
    let picture = image::open(&logo).unwrap().into_rgb8();
    let lit = |pixel: &image::Rgb<u8>| pixel.0.iter().map(|&level| u32::from(level)).sum::<u32>() > 3 * 127;
    let rows: Vec<String> =
        picture.rows().map(|row| row.map(|pixel| if lit(pixel) { '#' } else { '.' }).collect()).collect();
    assert_eq!(emulator.poster().to_text(), rows);

    let printed = home.run_with(&["send", logo.to_str().unwrap(), "--device", "badge", "--to", "virtual"]).ok().out;
    assert!(printed.replace('█', "#").replace('·', ".").ends_with(&(rows.join("\n") + "\n")), "{printed}");
}

#[test]
#[ignore = "needs ../shared"]
fn every_mode_plays_step_for_step_as_on_the_open_firmware() {
    let columns = |hex: &Value| -> Vec<Column> {
        let hex = hex.as_str().unwrap();
        (0..hex.len()).step_by(3).map(|at| Column(u16::from_str_radix(&hex[at..at + 3], 16).unwrap())).collect()
    };
    let cases = cases("badge-playback.json");
    assert_eq!(cases.len(), 18);
    for case in cases {
        let mode = Mode::from_code(case["mode"].as_u64().unwrap() as u8).unwrap();
        let slot =
            Slot { columns: columns(&case["columns"]), mode, speed: Speed::DEFAULT, flash: false, marquee: false };
        let show = Show::new(&slot, Firmware::Open, Default::default());
        let steps = case["steps"].as_array().unwrap().iter();
        let screens: Vec<_> =
            steps.flat_map(|step| std::iter::repeat_n(columns(&step[1]), step[0].as_u64().unwrap() as usize)).collect();
        assert_eq!(show.steps(), screens.len(), "{mode} of {}", case["picture"]);
        for (step, screen) in screens.iter().enumerate() {
            let text = |columns: &[Column]| Column::picture(columns, Default::default()).to_text();
            assert_eq!(text(&show.screen(step)), text(screen), "step {step} in {mode} of {}", case["picture"]);
        }
    }
}
