//! Arbitrary and mutated bytes for every decoder and reader. Each has to give a value or an error, and soon.

use lightloom::art::font::INTER_REGULAR;
use lightloom::devices::activelook::protocol::Firmware;
use lightloom::devices::jacdac::protocol::Framing;
use lightloom::devices::{Emulator, Kind, activelook, badge, jacdac, l8, sp601e};
use lightloom::formats::{self, Input, palette, table};
use lightloom::project::{Project, examples};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{Home, seeded};

const TEXTS: [(&str, &str); 8] = [
    ("a.light", "range 2 % fade #ff0000 #00ff00 mult 0.5 setone 1 #102030 rotback 2 show 20"),
    ("a.toml", "[[message]]\nspeed = 6\nmode = \"left\"\ntext = \"Hi\"\n[[message]]\nbitstring = \"X_X\\n_X_\"\n"),
    ("a.json", r#"{"message": [{"speed": 3, "text": "Hi"}, {"width": 8, "bitmap_base64": "AAEC"}]}"#),
    ("config.json", r#"{"fonts": [], "imgs": [{"id": 1, "path": "dot.png"}], "layouts": []}"#),
    ("a.xbm", "#define a_width 9\n#define a_height 2\nstatic char a_bits[] = { 0x01, 0x00, 0xff, 0x01 };"),
    (
        "a.bdf",
        "STARTFONT 2.1\nFONTBOUNDINGBOX 4 6 0 -1\nFONT_ASCENT 5\nFONT_DESCENT 1\nCHARS 1\nSTARTCHAR A\nENCODING 65\nDWIDTH 4 0\nBBX 3 2 0 0\nBITMAP\nE0\nA0\nENDCHAR\nENDFONT\n",
    ),
    ("a.gpl", "GIMP Palette\nName: x\n255 0 0 Red\n"),
    ("a.csv", "name;company\n\"Zoë\";x\n"),
];

fn changes() -> impl Strategy<Value = Vec<(usize, u8)>> {
    vec((any::<usize>(), prop_oneof![any::<u8>(), b'0'..=b'9', Just(0xFF), Just(b'f'), Just(b'-')]), 1..4)
}

fn mutated(bytes: &[u8], changes: &[(usize, u8)]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for &(at, byte) in changes {
        let at = at % bytes.len();
        // A digit that is put in makes a number ten times as large.
        if byte.is_ascii_digit() && at.is_multiple_of(2) {
            drop(bytes.splice(at..at, [byte; 4]))
        } else {
            bytes[at] = byte
        }
    }
    bytes
}

fn packets(kind: Kind) -> Vec<Vec<u8>> {
    let is_for = |project: &Project| project.devices[0].setup.kind() == kind;
    let project = examples::ALL.iter().map(|example| example.project()).find(is_for).unwrap();
    project.devices[0].setup.export(&project.art).packets().unwrap().to_vec()
}

static EXPORTS: std::sync::LazyLock<Vec<Vec<Vec<u8>>>> =
    std::sync::LazyLock::new(|| Kind::all().map(packets).collect());

/// Whatever is read can also be exported and previewed. An error names the file or what it refers to.
fn read_as_anything(name: &str, bytes: &[u8]) {
    let home = Home::new();
    home.write_picture("dot.png", &crate::support::dot(0));
    let path = home.write(name, bytes);
    match formats::read(&path) {
        Ok(Input::Foreign(formats::Foreign { project, .. }) | Input::Project(project)) => {
            project.devices.iter().for_each(|device| drop(device.setup.preview(&device.setup.export(&project.art))));
        }
        Ok(Input::Picture(picture)) => assert!(picture.drawing.size.area() > 0),
        Err(error) => assert!(error.to_string().contains(home.path("").to_str().unwrap()), "{error}"),
    }
    assert!(palette::read(&path).map_or(true, |colours| !colours.is_empty()));
    drop(
        table::Sheet::decode(bytes)
            .and_then(|sheet| formats::badge::list::List::read(&sheet, &path, None))
            .map(|list| formats::badge::batch::Batch::new(&list.guests, &badge::Setup::default(), Default::default())),
    );
}

fn feed(packets: &[Vec<u8>]) {
    let strip = |framing| Box::new(jacdac::Emulator::new(&Default::default(), framing));
    let devices: [Box<dyn Emulator>; 7] = [
        Box::new(l8::Emulator::default()),
        Box::new(badge::Emulator::new(badge::Firmware::Open)),
        Box::new(activelook::Emulator::new(Firmware::Three)),
        Box::new(activelook::Emulator::new(Firmware::Four)),
        strip(Framing::Hub),
        strip(Framing::Bridge),
        Box::new(sp601e::Emulator::default()),
    ];
    for mut device in devices {
        packets.iter().for_each(|packet| drop((device.receive(packet), device.receive_aside(packet))));
        assert!(device.poster().size().area() > 0);
    }
}

proptest! {
    #![proptest_config(seeded(240))]

    #[test]
    fn text_files(which in 0..TEXTS.len(), changes in changes()) {
        read_as_anything(TEXTS[which].0, &mutated(TEXTS[which].1.as_bytes(), &changes));
    }

    #[test]
    fn arbitrary_bytes(bytes in vec(any::<u8>(), 0..80), command: u8) {
        read_as_anything("a.light", &bytes);
        if let Ok(commands) = jacdac::protocol::decode(&bytes) {
            jacdac::machine::run(&commands, &mut [[9; 3]; 7], |_, _| {});
        }
        drop((sp601e::protocol::Status::assemble(&[b"SC\x01", &bytes[..]].concat()), jacdac::language::parse(&String::from_utf8_lossy(&bytes), "1", Some(9))));
        use activelook::protocol::{Frame, Query, Response, Shelf};
        for query in [Query::Battery, Query::Version, Query::Settings, Query::Configurations, Query::Room, Query::List(Shelf::Image), Query::Numbered(2)] {
            drop(Response::answer(query, &Frame::new(command, bytes.clone())));
        }
        feed(&[bytes.clone(), Frame::new(command, bytes).bytes()]);
    }

    #[test]
    fn exported_files_and_packets(kind in 0..Kind::ALL.len(), packet: usize, changes in changes()) {
        let mut packets = EXPORTS[kind].clone();
        let packet = packet % packets.len();
        let length = packets[packet].len();
        changes.iter().for_each(|&(at, byte)| packets[packet][at % length] = byte);
        feed(&packets);
        read_as_anything("a.hex", packets.iter().map(|packet| lightloom::link::hex(packet) + "\n").collect::<String>().as_bytes());
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn font_files(changes in vec((0..2000_usize, any::<u8>()), 1..9)) {
        let mut bytes = INTER_REGULAR.to_vec();
        changes.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        read_as_anything("a.ttf", &bytes);
    }

    #[test]
    fn the_tables_of_a_font_that_is_shaped_and_hinted(changes in vec((300..INTER_REGULAR.len(), any::<u8>()), 200..900)) {
        let (home, mut bytes) = (Home::new(), INTER_REGULAR.to_vec());
        changes.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        home.write("a.ttf", bytes);
        let run = home.run("check --text AVTo4Q\u{301} --font a.ttf");
        prop_assert!(matches!(run.code, Some(0 | 1)));
    }
}
