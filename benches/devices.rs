//! The figures in docs/performance.md that need no window. Needs ../shared.

#[path = "../tests/it/support/mod.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod support;

mod common;

use std::time::{Duration, Instant};

use common::median;
use lightloom::art::{Bitmap, Depth, Drawing, Millis, Point, Rgba, Size, Spot};
use lightloom::devices::activelook::Emulator;
use lightloom::devices::activelook::protocol::Firmware;
use lightloom::devices::jacdac::export;
use lightloom::devices::{Kind, badge};
use lightloom::formats::badge::batch::Batch;
use lightloom::formats::badge::list::List;
use lightloom::formats::table::Sheet;
use lightloom::formats::{self, Input};
use lightloom::project::{Project, file};
use support::bench::Bench;
use support::{Home, shared};

#[global_allocator]
static ALLOCATOR: cap::Cap<std::alloc::System> = cap::Cap::new(std::alloc::System, usize::MAX);

fn time<T>(mut work: impl FnMut() -> T) -> Duration {
    median(|| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    })
}

fn main() {
    glasses();
    glowing();
    strips();
    batch();
    scaling();
}

fn glowing() {
    let home = Home::new();
    for length in [45, 1000] {
        let text = String::from_iter("The quick brown fox jumps over the lazy dog. ".chars().cycle().take(length));
        let took = time(|| home.run_with(&["render", "--text", &text, "--device", "badge", "-o", "a.gif"]).ok());
        let megabytes = home.path("a.gif").metadata().unwrap().len() as f64 / 1e6;
        println!("A badge's text of {length} characters as a glowing GIF: {took:.2?}, {megabytes:.2} MB");
    }
}

fn stock() -> Project {
    let Input::Foreign(foreign) = formats::read(&shared("samples/activelook/stock/config.json")).unwrap() else {
        panic!("it is a config")
    };
    foreign.project
}

fn glasses() {
    let export = |project: Project| project.devices[0].setup.export(&project.art).hex().unwrap();
    let (took, text) = (time(|| export(stock())), export(stock()));
    println!(
        "Stock configuration, import and export: {took:.0?}, with at most {:.0} MB allocated",
        ALLOCATOR.max_allocated() as f64 / 1e6
    );
    let bytes =
        |command: &str| text.lines().filter(|line| line[2..4] == *command).map(|line| line.len() / 2).sum::<usize>();
    println!("Its frames: {} bytes of fonts, {} of images, {} of animations", bytes("51"), bytes("41"), bytes("95"));

    let (bench, mut project) = (Bench::new(Emulator::new(Firmware::Four), Emulator::reconnect), stock());
    let sent = |project: &Project| bench.send(project).map(|_| bench.line().packets.concat().len()).unwrap();
    let first = sent(&project);
    let icon = project.art.drawings.iter_mut().find(|drawing| !drawing.is_animated()).unwrap();
    icon.paint(Spot::default(), |cel| cel.set(Point::ORIGIN, Rgba::WHITE)).unwrap();
    let second = sent(&project);
    println!(
        "A send after one icon is edited: {second} bytes, {:.2} % of the first's {first}",
        100.0 * second as f64 / first as f64
    );
}

fn mixed(a: usize, b: usize) -> [u8; 4] {
    let seed = ((a << 16 | b) as u32).wrapping_add(7).wrapping_mul(0x9E37_79B9);
    (seed ^ seed >> 15).wrapping_mul(0x85EB_CA6B).to_le_bytes()
}

fn strips() {
    type Painter = fn(usize, usize) -> [u8; 3];
    let painters: [(&str, Painter); 3] = [
        ("noise", |frame, at| std::array::from_fn(|channel| mixed(frame, at)[channel + 1])),
        ("waves", |frame, at| {
            [0.05, 0.031, 0.017].map(|pace| (128.0 + 127.0 * (at as f32 * pace + frame as f32 * 0.2).sin()) as u8)
        }),
        ("sparks", |frame, at| if mixed(frame, at)[3] < 12 { [255; 3] } else { [0; 3] }),
    ];
    for (name, paint) in painters {
        let frames: Vec<_> =
            (0..100).map(|frame| ((0..300).map(|at| paint(frame, at)).collect(), Duration::from_millis(40))).collect();
        // Four programs of 75 colours with their ranges, and a show.
        let plain = 100 * (900 + 4 * 3 + (3 + 3 + 4 + 3) + 2);
        println!(
            "100 frames of 300 pixels, {name}: {:.0?}, {} bytes against {plain} plain",
            time(|| export::compile(frames.clone())),
            export::compile(frames).bytes()
        );
    }
}

fn batch() {
    // No two Arabic names are alike, so that each has to be shaped.
    let arabic = |row: usize| [1, 10, 100, 1000].map(|place| "بتجدرسعفلم".chars().nth(row / place % 10).unwrap());
    let tables = [
        (
            "in Latin letters",
            (0..10_000).map(|row| format!("Zoë Attendee {row},Company {}\n", row % 97)).collect::<String>(),
        ),
        (
            "in Arabic",
            (0..10_000).map(|row| format!("محمد {},Company {}\n", String::from_iter(arabic(row)), row % 97)).collect(),
        ),
    ];
    for (script, rows) in tables {
        let table = format!("Name,Company\n{rows}");
        let style = badge::Message::new(badge::Content::Text("{name} - {company}".to_owned()));
        let check = || {
            let list =
                List::read(&Sheet::decode(table.as_bytes()).unwrap(), "a.csv".as_ref(), Some(style.clone())).unwrap();
            Batch::new(&list.guests, &badge::Setup::default(), Default::default()).unwrap()
        };
        assert_eq!(check().people.iter().filter(|person| person.flaw.is_none()).count(), 10_000);
        println!("10,000 rows of a batch {script}, checked: {:.0?}", time(check));
    }
}

/// Icons for glasses, each with eight frames.
fn scaling() {
    let home = Home::new();
    let [usual, tenfold] = [20, 200].map(|drawings| {
        let (mut project, path) = (Project::for_device(Kind::ActiveLook), home.path("p.ron"));
        for drawing in 0_usize..drawings {
            let frame = |frame| {
                Bitmap::from_fn(Size::new(40, 40), |at| {
                    Rgba::grey(mixed(drawing * 8 + frame, (at.x / 4 + at.y * 10) as usize)[3] / 16 * 17)
                })
            };
            project.add_drawing(
                Drawing::animated("Icon", Depth::Grey, (0..8).map(|index| (frame(index), Millis::DEFAULT))).unwrap(),
                Some(0),
            );
        }
        let took = time(|| {
            file::save(&project, &path)
                .and_then(|()| file::load(&path))
                .map(|project| project.devices[0].setup.export(&project.art))
                .unwrap()
        });
        let before = ALLOCATOR.allocated();
        let held = file::load(&path).map(|_project| ALLOCATOR.allocated() - before).unwrap();
        (took, held as f64)
    });
    println!(
        "Ten times the project, saved, opened and exported: {:.1} times the time ({:.0?}), {:.1} times the memory",
        tenfold.0.div_duration_f64(usual.0),
        tenfold.0,
        tenfold.1 / usual.1
    );
}
