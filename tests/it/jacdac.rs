//! The light language, drawings compiled to it, and the commands that work on both.

mod rings;
mod timing;

use std::time::Duration;

use lightloom::art::{Bitmap, Depth, Drawing, Millis, Rgba, Size};
use lightloom::devices::jacdac::export::{self, Plan};
use lightloom::devices::jacdac::machine::{self, Steps};
use lightloom::devices::jacdac::protocol::{
    self, DARK, DeviceId, Frame, Framing, MAX_PROGRAM, Packet, RUN, Register, Rgb, STRIP_CLASS, Service,
};
use lightloom::devices::jacdac::{self, language, power};
use lightloom::devices::{Kind, Setup};
use lightloom::link::hex;
use lightloom::project::{Project, file};
use proptest::prelude::*;

use crate::support::bench::Bench;
use crate::support::{Home, seeded, shared};

const RED: Rgb = [255, 0, 0];

/// Colours with no pattern in them.
pub fn noise(seed: u32, length: u32) -> Vec<Rgb> {
    let colour = |index: u32| {
        let mixed = (seed << 16 | index).wrapping_add(7).wrapping_mul(0x9E37_79B9);
        let [_, r, g, b] = (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B).to_le_bytes();
        [r, g, b]
    };
    (0..length).map(colour).collect()
}

fn picture(pixels: &[Rgb]) -> Bitmap {
    Bitmap::from_pixels(Size::new(pixels.len() as u32, 1), pixels.iter().map(|&[r, g, b]| Rgba::rgb(r, g, b)))
}

/// A project with a strip as long as these frames, which come with their milliseconds.
pub fn strip(frames: impl IntoIterator<Item = (Vec<Rgb>, u32)>) -> Project {
    let drawing = Drawing::animated(
        "Drawn",
        Depth::Full,
        frames.into_iter().map(|(pixels, time)| (picture(&pixels), Millis::new(time))),
    )
    .unwrap();
    let mut project = Project::of(
        Setup::Jacdac(jacdac::Setup { pixels: drawing.size.width as u16, ..Default::default() }),
        Default::default(),
    );
    project.add_drawing(drawing, Some(0));
    project
}

/// A project with one written program, for a strip of any length.
pub fn written(text: &str, repeats: u16) -> Project {
    let programs = vec![jacdac::Program::Written(jacdac::Written { repeats, ..jacdac::Written::new("Written", text) })];
    Project::of(Setup::Jacdac(jacdac::Setup { programs, guessed: true, ..Default::default() }), Default::default())
}

/// A module with the firmware's timing.
pub fn module(service: Service, pixels: u16) -> jacdac::Emulator {
    let mut module = jacdac::Emulator::new(&jacdac::Setup { pixels, ..Default::default() }, Framing::Hub).timed();
    module.service = service;
    module
}

pub fn bench(service: Service, pixels: u16) -> Bench<jacdac::Emulator> {
    Bench::new(module(service, pixels), jacdac::Emulator::reconnect)
}

/// A drawing of noise that goes round: a first picture in several programs, and then one that rotates it.
pub fn wheel(length: u32) -> Project {
    let turned = |by: usize| [&noise(0, length)[by..], &noise(0, length)[..by]].concat();
    strip((0..length as usize).step_by(length as usize / 4).map(|by| (turned(by), 5000)))
}

/// What a strip that starts with other colours shows of a plan's bytes, going through its last program so often.
fn played(plan: &Plan, length: usize, passes: usize) -> Vec<(Vec<Rgb>, u32)> {
    let (mut pixels, mut shown, programs) = (noise(99, length as u32), Vec::new(), plan.programs());
    for program in programs.iter().chain(std::iter::repeat_n(programs.last().unwrap(), passes - 1)) {
        let bytes = protocol::encode(program);
        assert!(bytes.len() <= MAX_PROGRAM);
        machine::run(&protocol::decode(&bytes).unwrap(), &mut pixels, |pixels, wait| {
            shown.push((pixels.to_vec(), wait.into()))
        });
    }
    shown
}

fn compiled(frames: &[(Vec<Rgb>, u32)]) -> Plan {
    export::compile(
        frames.iter().map(|(pixels, time)| (pixels.clone(), Duration::from_millis((*time).into()))).collect(),
    )
}

fn listing(plan: &Plan) -> Vec<String> {
    plan.programs().into_iter().map(language::write).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn bytecode_pixels_and_frames_equal_the_vectors() {
    let vectors: serde_json::Value =
        serde_json::from_slice(&std::fs::read(shared("vectors/jacdac.json")).unwrap()).unwrap();
    let home = Home::new();
    for vector in vectors["programs"].as_array().unwrap() {
        let [text, bytecode, pixels] = ["program", "bytecode", "pixels"].map(|key| vector[key].as_str().unwrap());
        home.write("p.light", text);
        assert_eq!(home.run("export p.light --pixels 10 -o -").ok().out.trim(), bytecode, "{text}");
        home.run("render p.light --pixels 10 --flat -o p.png").ok();
        let shown: Vec<String> =
            home.read_picture("p.png").flatten(0).pixels().iter().map(|pixel| hex(&pixel.channels())).collect();
        assert_eq!(shown.join(" "), pixels, "{text}");
        let again = home.run(&format!("jacdac decompile {bytecode}")).ok().out;
        assert_eq!(home.run_with(&["jacdac", "compile", &again]).ok().out.trim(), bytecode);
    }
    let (id, packet) =
        ("0123456789abcdef".parse::<DeviceId>().unwrap(), |command, data| Packet { service: 1, command, data });
    let frames = [
        Frame::command(id, packet(RUN, protocol::encode(&language::parse("setall #ff0000", "", None).commands)), false),
        Frame::command(id, packet(Register::Intensity.set(), Register::Intensity.bytes(0x80)), true),
        Frame::command(id, packet(Register::Pixels.get(), Vec::new()), false),
        Frame::report(id, packet(Register::Pixels.get(), Register::Pixels.bytes(300))),
        Frame::announcement(id, &[STRIP_CLASS]),
    ];
    assert_eq!(vectors["frames"].as_array().unwrap().len(), frames.len());
    for (frame, vector) in frames.into_iter().zip(vectors["frames"].as_array().unwrap()) {
        assert_eq!(hex(&frame.bytes()), vector["frame"], "{}", vector["name"]);
        assert_eq!(Frame::read(&frame.bytes()), Some(frame));
    }
}

#[test]
fn the_specifications_examples_with_arguments_equal_those_without() {
    for (text, arguments, plain) in [
        ("setall #", "#000000", "setall #000000"),
        ("fade # #", "0xff0000 0x0000ff", "fade #ff0000 #0000ff"),
        ("fade #", "#ff0000,#0000ff", "fade #ff0000 #0000ff"),
        ("range % % setall #", "2 5 ffffff", "range 2 5 setall #ffffff"),
    ] {
        let parsed = language::parse(text, arguments, None);
        assert_eq!((parsed.commands, parsed.notes), (language::parse(plain, "", None).commands, vec![]));
    }
    let run = Home::new().run_with(&["jacdac", "compile", "setone % # wait 200", "--arg", "3", "--arg", "#102030"]);
    assert_eq!(run.ok().out, "cf03102030d580c8\n");
}

#[test]
fn mistakes_are_named_with_their_place() {
    let home = Home::new();
    for (text, words) in [
        ("show\n  blink 3", "line 2, column 3: \"blink\" is not a command"),
        ("setall #ff00", "line 1, column 8: \"#ff00\" is not a colour"),
        ("setall ff0000", "line 1, column 8: \"ff0000\" is not a colour"),
        ("show 20000", "column 6: \"20000\" is out of range"),
        ("rotfwd -1", "column 8: \"-1\" is out of range"),
        ("mode 4", "from 0 to 3"),
        ("mult 2", "below 2"),
        ("show 1 2", "column 8: \"2\" is more than"),
        ("fade show", "column 1: fade needs one or more colours"),
        ("setall #", "no argument left"),
        ("range 4 setone 6 #ffffff", "column 9: there is no pixel 10: the strip has 10"),
        ("// nothing", "no command"),
        (&"setall #010203\n".repeat(50), "line 48, column 1: the program is too long from here on: it takes 250 bytes"),
    ] {
        home.write("bad.light", text);
        home.run("send bad.light --pixels 10 --to virtual").fails(1, &["bad", words]);
    }
}

#[test]
fn a_program_as_windows_saves_it_compiles_the_same() {
    let (home, windows) = (Home::new(), "\u{FEFF}SETALL #FF8000 // Amber\r\n\tShow 20\r\n");
    home.write("a.LIGHT", windows);
    home.write("b.light", windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    home.write("c.txt", windows);
    for name in ["a.LIGHT", "b.light", "c.txt"] {
        assert_eq!(home.run(&format!("export {name} -o -")).ok().out, "d0c1ff8000d514\n");
    }
}

#[test]
fn tmpmode_outlasts_a_show() {
    let after = |text| {
        let mut pixels = [[10; 3]];
        machine::run(&language::parse(text, "", None).commands, &mut pixels, |_, _| {});
        pixels[0][0]
    };
    assert_eq!(after("tmpmode 1 show show setall #010101"), 11);
    assert_eq!(after("tmpmode 1 show setall #010101 setall #020202"), 2);
    assert_eq!(after("tmpmode 1 rotfwd setall #010101"), 1);
}

#[test]
fn the_virtual_devices_of_the_last_release_still_open() {
    let home = Home::new();
    home.run("jacdac set --to virtual --pixels 2 --intensity 9").ok();
    home.run("sp601e set --to virtual --auto-cycle on").ok();
    let kept = |name: &str| format!("data/lightloom/virtual/{name}.ron");
    let without = |name: &str, field: &str| {
        let text: String = home.read(&kept(name)).split_whitespace().collect();
        assert!(text.contains(field), "{text}");
        home.write(&kept(name), text.replace(field, ""));
    };
    without("jacdac", "service:Strip,");
    without("sp601e", "early:false,");
    assert!(home.read(&kept("sp601e")).contains("auto_cycle:true"));
    assert_eq!(home.run("jacdac status --to virtual --json").json()["intensity"], 9);
    assert_eq!(home.run("sp601e status --to virtual --json").json()["auto_cycle"], true);
}

#[test]
fn every_ready_program_fits_and_moves() {
    for (name, text) in jacdac::READY {
        let home = Home::new();
        home.write("p.light", text);
        assert!(home.run("check p.light --pixels 30").ok().out.ends_with("No problems.\n"), "{name}");
        home.run("render p.light --pixels 30 --flat -o p.gif").ok();
        assert!(home.read_picture("p.gif").frames.len() >= 3, "{name}");
    }
}

#[test]
fn a_dot_that_runs_round_is_one_short_repeating_program() {
    let frames: Vec<_> =
        (0..60).map(|at| ((0..60).map(|index| if index == at { RED } else { DARK }).collect(), 40)).collect();
    let plan = compiled(&frames);
    assert_eq!(listing(&plan), ["setall #000000 setone 0 #ff0000", "show 40\nrotfwd"]);
    assert_eq!(played(&plan, 60, 120), [frames.clone(), frames].concat());
}

#[test]
fn patterns_ranges_fades_and_the_frame_before_are_used() {
    let ramp: Vec<Rgb> = machine::fade(&[RED, [0, 0, 255]], 32, Steps::Whole).collect();
    assert_eq!(listing(&compiled(&[(ramp, 50)])), ["fade #ff0000 #0000ff show"]);
    assert_eq!(listing(&compiled(&[([RED, DARK, DARK].repeat(20), 50)])), ["setall #ff0000 #000000 #000000 show"]);
    let (busy, mut marked) = (noise(0, 40), noise(0, 40));
    marked[10..30].fill(RED);
    assert!(listing(&compiled(&[(busy, 50), (marked, 50)]))[0].ends_with("show\nrange 10 20 setall #ff0000 show"));
}

#[test]
fn a_serpentine_turns_every_second_row_and_is_shown_as_drawn() {
    let home = Home::new();
    let drawn = Bitmap::from_pixels(Size::new(2, 2), [1, 9, 3, 4].map(Rgba::grey));
    home.write_picture("m.png", &drawn);
    assert_eq!(home.run("export m.png --device jacdac -o -").ok().out, "d0c004010101090909030303040404d5\n");
    assert_eq!(home.run("export m.png --serpentine -o -").ok().out, "d0c004010101090909040404030303d5\n");
    home.run("render m.png --serpentine --flat -o shown.png").ok();
    assert_eq!(home.read_picture("shown.png").flatten(0), drawn);
}

#[test]
fn what_does_not_fit_is_said_to_be_streamed_and_previews_whole() {
    let (home, frames) = (Home::new(), [(noise(1, 100), 20), (noise(2, 100), 60)]);
    file::save(&strip(frames.clone()), &home.path("p.ron")).unwrap();
    let sent = home.run("send p.ron --to virtual").ok();
    assert!(sent.err.contains("plays only while connected") && sent.out.contains("Streamed"), "{sent:?}");
    home.run("render p.ron --flat -o p.gif").ok();
    let shown: Vec<_> = home.read_picture("p.gif").pictures().collect();
    assert_eq!(shown, frames.map(|(pixels, time)| (picture(&pixels), Millis::new(time))));
}

#[test]
fn the_limit_on_power_dims_the_preview() {
    // 14 mA, 0.93 for each of 60 pixels, and 0.046 for each of their 765 steps.
    assert_eq!(power::current(&[[255; 3]; 60], 255), 2182);
    let mut project = strip([(vec![[255; 3]; 60], 50)]);
    project.change(0, |setup: &mut jacdac::Setup, _| setup.max_power = Some(500));
    let (setup, export) = (&project.devices[0].setup, project.devices[0].setup.export(&project.art));
    assert!(export.report.problems[0].message.contains("2182 mA, so the strip dims it to 20 %"));
    assert_eq!(setup.preview(&export).unwrap().poster().pixels()[0], Rgba::grey(51));
}

#[test]
fn the_virtual_strip_keeps_its_registers_and_a_longer_project_is_refused() {
    let home = Home::new();
    file::save(&Project::for_device(Kind::Jacdac), &home.path("p.ron")).unwrap();
    let set = home
        .run("jacdac set --to virtual --pixels 20 --intensity 9 --light-type apa102 --max-power 400 --repeats 3 --json")
        .json();
    assert_eq!(set, home.run("jacdac status --to virtual --json").json());
    let wanted = serde_json::json!({
        "id": "6c696768746c6f6f", "intensity": 9, "actual_brightness": 9, "light_type": "APA102", "pixels": 20, "columns": null,
        "max_power": 400, "max_pixels": 4096, "repeats": 3, "variant": "strip", "service": "LED strip",
    });
    assert_eq!(set, wanted);
    home.run("jacdac set --to virtual --columns 4").fails(1, &["no register for its columns"]);
    home.run("jacdac set --to virtual --pixels 5000").fails(1, &["keeps its pixels at 4096"]);
    home.run("jacdac set --to virtual --pixels 20").ok();
    home.run("send p.ron --to virtual").fails(1, &["for 60 pixels, and the strip has 20"]);
    assert_eq!(home.run("jacdac run chase --to virtual --json").json()["screen"][0], "#..#..#..#..#..#..#.");
}

/// Frames that follow from one another as drawn ones do, or not at all.
fn films() -> impl Strategy<Value = Vec<(Vec<Rgb>, u32)>> {
    let change = (0..6_u8, any::<[Rgb; 2]>(), any::<[usize; 2]>(), prop_oneof![Just(50_u32), 1..300_u32]);
    (1..320_usize, prop::collection::vec(change, 1..7)).prop_map(|(length, changes)| {
        let mut pixels = vec![DARK; length];
        let frame = |(kind, colours, [a, b], time): (u8, [Rgb; 2], [usize; 2], u32)| {
            let part = (a % length).min(b % length)..(a % length).max(b % length) + 1;
            match kind {
                0 => pixels.rotate_left(a % length),
                1 => pixels[a % length] = colours[0],
                2 => {
                    pixels[part].iter_mut().zip(colours.into_iter().cycle()).for_each(|(pixel, colour)| *pixel = colour)
                }
                3 => _ = pixels.splice(part.clone(), machine::fade(&colours, part.len(), Steps::Whole)),
                4 => _ = pixels.splice(part.clone(), noise(a as u32 & 0xFF, part.len() as u32)),
                _ => pixels = noise(b as u32 & 0xFF, length as u32),
            }
            (pixels.clone(), time)
        };
        let mut frames: Vec<_> = changes.into_iter().map(frame).collect();
        frames.dedup_by(|a, b| a.0 == b.0);
        frames
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn compiled_drawings_play_back_exactly_in_no_more_than_plain_colours(frames in films()) {
        let (plan, length) = (compiled(&frames), frames[0].0.len());
        let loops = matches!(plan, Plan::Held { repeats: 0, .. });
        let wanted: Vec<_> = frames.iter().cycle().take(frames.len() * if loops { 2 } else { 1 }).cloned().collect();
        let mut shown = played(&plan, length, if loops { wanted.len() } else { 1 });
        shown.truncate(wanted.len());
        if let [(_, time)] = shown.as_mut_slice() {
            *time = wanted[0].1;
        }
        prop_assert_eq!(shown, wanted);
        // Each 75 colours need a range and a setall, and each frame a show. A loop also goes back to its start.
        let plain = (frames.len() + usize::from(loops)) * (3 * length + 8 * length.div_ceil(75) + 3);
        prop_assert!(plan.programs().into_iter().map(|program| protocol::encode(program).len()).sum::<usize>() <= plain);
    }

    #[test]
    fn what_is_compiled_and_written_out_parses_to_itself(frames in films()) {
        for program in compiled(&frames).programs() {
            prop_assert_eq!(language::parse(&language::write(program), "", None).commands, program);
        }
    }
}
