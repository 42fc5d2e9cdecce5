//! The glasses' encodings, against the maker's bytes, the specification's examples and another Heatshrink.

use lightloom::art::font::Font;
use lightloom::art::{Bitmap, Rgba, Size};
use lightloom::devices::Named;
use lightloom::devices::activelook::Emulator;
use lightloom::devices::activelook::emulator::Items;
use lightloom::devices::activelook::protocol::image::{self, Format, Levels};
use lightloom::devices::activelook::protocol::{
    self, Assembler, Decoder, Firmware, Grey, Id, Item, Key, Position, Request, Rotation, Shelf, Step, animation, font,
};
use lightloom::link::{Peer, hex, unhex};
use lightloom::project::file;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{Home, seeded, shared};

const DEMO: &str = "samples/activelook/demo/cfgDescriptor/demo/config.json";

fn held(hex_file: &str) -> Items {
    let mut glasses = Emulator::new(Firmware::Four);
    hex_file.split_whitespace().for_each(|line| drop(glasses.receive(&unhex(line).unwrap()).unwrap()));
    glasses.items().clone()
}

/// What the items show, however they are packed. Fonts are left out, as rasterisers differ.
fn meaning(items: &Items) -> Vec<(Key, Vec<Levels>, Option<Item>)> {
    let mean = |(key, item): (&Key, &Item)| match item {
        Item::Font(_) => (*key, Vec::new(), None),
        Item::Image(image) => (*key, vec![image.decode().unwrap()], None),
        Item::Animation(animation) => (*key, animation.decode().unwrap(), None),
        other => (*key, Vec::new(), Some(other.clone())),
    };
    items.iter().map(mean).collect()
}

fn exported(home: &Home, input: &std::path::Path) -> String {
    home.run_with(&["export", input.to_str().unwrap(), "-o", "-"]).ok().out
}

fn requests(packets: impl IntoIterator<Item = Vec<u8>>, firmware: Firmware) -> Vec<Request> {
    let (mut decoder, mut assembler) = (Decoder::default(), Assembler::new(firmware));
    packets.into_iter().for_each(|packet| decoder.push(&packet));
    std::iter::from_fn(|| decoder.next_frame()).filter_map(|frame| assembler.take(&frame.unwrap()).unwrap()).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn the_makers_demo_and_our_export_of_its_config_hold_the_same() {
    let (home, vector) = (Home::new(), shared("vectors/activelook-demo.txt"));
    let theirs = held(&std::fs::read_to_string(&vector).unwrap());
    assert!(
        [Shelf::Font, Shelf::Image, Shelf::Layout, Shelf::Animation]
            .iter()
            .all(|shelf| theirs.keys().any(|key| key.0 == *shelf))
    );
    assert!(meaning(&held(&exported(&home, &shared(DEMO)))) == meaning(&theirs));

    home.run_with(&["import", vector.to_str().unwrap(), "-o", "p.ron"]).ok();
    let back = held(&exported(&home, &home.path("p.ron")));
    assert!(meaning(&back) == meaning(&theirs));
    let fonts = |items: &Items| {
        items
            .values()
            .filter_map(|item| if let Item::Font(font) = item { font.decode() } else { None })
            .collect::<Vec<_>>()
    };
    assert!(fonts(&back) == fonts(&theirs));
}

#[test]
#[ignore = "needs ../shared"]
fn the_stock_configuration_takes_no_more_bytes_than_the_makers_tool() {
    let text = exported(&Home::new(), &shared("samples/activelook/stock/config.json"));
    let bytes =
        |command: &str| text.lines().filter(|line| line[2..4] == *command).map(|line| line.len() / 2).sum::<usize>();
    assert!(
        (1..=12_020).contains(&bytes("41")) && (1..=317_878).contains(&bytes("95")),
        "{} and {}",
        bytes("41"),
        bytes("95")
    );
    let count = |shelf| held(&text).keys().filter(|key| key.0 == shelf).count();
    assert_eq!([Shelf::Font, Shelf::Image, Shelf::Animation].map(count), [3, 39, 7]);
}

#[test]
#[ignore = "needs ../shared"]
fn the_specifications_font_decodes_to_ten_digits_and_encodes_no_larger() {
    let text = std::fs::read_to_string(shared("specs/activelook-api-3.6.3.md")).unwrap();
    let chunks = text.lines().filter_map(|line| {
        unhex(&line.split_once("chunk:")?.1.replace("0x", "").split_whitespace().collect::<String>())
    });
    let theirs = font::Encoded(chunks.skip(1).flat_map(|frame| frame[4..frame.len() - 1].to_vec()).collect());
    let digits = theirs.decode().unwrap();
    assert_eq!(digits.glyphs.keys().collect::<String>(), "0123456789");
    let ink = |digit| digits.glyphs[&digit].cropped(digits.glyphs[&digit].content().unwrap()).to_text();
    assert_eq!(ink('0'), [".###.", "#...#", "#...#", "#...#", "#...#", "#...#", "#...#", "#...#", ".###."]);
    assert_eq!(('0'..='9').map(ink).filter(|ink| ink.len() == 9).collect::<std::collections::BTreeSet<_>>().len(), 10);
    let ours = font::Encoded::new(&digits, Firmware::Three).unwrap();
    assert!(ours.0.len() <= theirs.0.len() && ours.decode() == Some(digits));
}

#[test]
#[ignore = "needs ../shared"]
fn the_specifications_layouts_and_gauge_give_their_bytes() {
    let text = std::fs::read_to_string(shared("specs/activelook-api-3.6.3.md"))
        .unwrap()
        .to_lowercase()
        .replace("0x", "")
        .replace([' ', '`'], "");
    let time = protocol::Layout {
        at: (0x1E, 0xCD),
        size: (0x97, 0xE6),
        grey: Grey::WHITE,
        background: Grey::BLACK,
        font: Id(1),
        shows_value: true,
        value_at: (0x6E, 0xE3),
        rotation: Rotation::Normal,
        opaque: true,
        steps: Vec::new(),
    };
    let steps = vec![
        Step::Image(Id(2), Position(0xD1, 0x56)),
        Step::Font(Id(1)),
        Step::Text(Position(0x61, 0x72), b"KM/H".to_vec()),
    ];
    let speed = protocol::Layout {
        at: (0x1E, 0x55),
        size: (0x112, 0x91),
        font: Id(3),
        value_at: (0xC3, 0x86),
        steps,
        ..time.clone()
    };
    let gauge = protocol::Gauge {
        centre: Position(151, 127),
        radius: 110,
        inner_radius: 75,
        portions: (13, 14),
        clockwise: false,
    };
    for (id, item) in [(10, Item::Layout(time)), (13, Item::Layout(speed)), (1, Item::Gauge(gauge))] {
        let packet = hex(&Request::Save(Id(id), item).packets(Firmware::Three).next().unwrap());
        assert!(text.contains(&packet), "{packet}");
    }
}

#[test]
fn a_config_with_windows_paths_and_a_lone_font_are_read() {
    let home = Home::new();
    std::fs::create_dir(home.path("Été x")).unwrap();
    home.write_picture("Été x/dot.png", &Bitmap::from_text(&["#.", ".."]));
    home.write("config.json", "\u{FEFF}{\r\n\"imgs\": [{\"id\": 7, \"path\": \"Été x\\\\DOT.png\"}]}");
    assert_eq!(
        held(&exported(&home, &home.path("config.json"))).keys().collect::<Vec<_>>(),
        [&Key(Shelf::Image, Id(7))]
    );
    home.write("config.json", r#"{"imgs": [{"id": 7, "path": "gone.png"}]}"#);
    home.run("check config.json").fails(1, &["gone.png"]);

    home.write("f.ttf", lightloom::art::font::INTER_REGULAR);
    home.run("import f.ttf --height 20 -o p.ron").ok();
    let font = &file::load(&home.path("p.ron")).unwrap().art.fonts[0];
    assert!(font.glyphs.len() == 95 && font.glyphs.values().all(|glyph| glyph.size().height == 20));
    home.run("check f.ttf --height 200").fails(1, &["is the most"]);
}

/// Runs of greys, as pictures have them.
fn levels(size: Size, greys: Vec<u8>) -> impl Strategy<Value = Levels> {
    vec((prop::sample::select(greys), 1..90_usize), 1..20).prop_map(move |runs| {
        let pixels = runs.into_iter().flat_map(|(level, length)| std::iter::repeat_n(level, length));
        Levels { size, pixels: pixels.cycle().take(size.area()).collect() }
    })
}

fn sizes() -> impl Strategy<Value = Size> {
    (1..70_u32, 1..40_u32).prop_map(Size::from)
}

fn opaque() -> Vec<u8> {
    (0..16).map(image::opaque).collect()
}

fn step() -> impl Strategy<Value = Step> {
    let (at, id) = (|| any::<(i16, i16)>().prop_map(|(x, y)| Position(x, y)), || any::<u8>().prop_map(Id));
    prop_oneof![
        (id(), at()).prop_map(|(id, at)| Step::Image(id, at)),
        (at(), vec(1..=255_u8, 0..9)).prop_map(|(at, text)| Step::Text(at, text)),
        (at(), at()).prop_map(|(from, to)| Step::Line(from, to)),
        (at(), at(), any::<bool>()).prop_map(|(from, to, filled)| Step::Rectangle { from, to, filled }),
        (at(), any::<(u16, bool)>()).prop_map(|(centre, (radius, filled))| Step::Circle { centre, radius, filled }),
        (any::<u8>(), vec(at(), 2..4)).prop_map(|(thickness, points)| Step::Polyline { thickness, points }),
        (id(), at(), any::<(u8, u16, u8)>()).prop_map(|(id, at, (handler, delay, repeat))| Step::Animation {
            handler,
            id,
            delay,
            repeat,
            at
        }),
        at().prop_map(Step::Point),
        id().prop_map(Step::Gauge),
        id().prop_map(Step::Font),
        (0..16_u8).prop_map(|grey| Step::Grey(Grey::new(grey))),
    ]
}

#[track_caller]
fn crosses_the_link(item: Item, firmware: Firmware) {
    let request = Request::Save(Id(5), item);
    assert_eq!(requests(request.packets(firmware), firmware), [request]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn heatshrink_agrees_with_another_implementation(picture in levels(Size::new(50, 30), (0..=255).collect())) {
        let (config, mut room, data) = (heatshrink::Config::new(8, 4).unwrap(), vec![0; 4000], picture.pixels);
        prop_assert_eq!(heatshrink::decode(&protocol::heatshrink::compress(&data), &mut room, &config).unwrap(), &data[..]);
        prop_assert_eq!(protocol::heatshrink::expand(heatshrink::encode(&data, &mut room, &config).unwrap(), data.len()), Some(data));
    }

    #[test]
    fn images_come_back_in_every_format((format, picture) in (prop::sample::select(Format::ALL), sizes()).prop_flat_map(|(format, size)| {
        let greys = match format { Format::Bits => vec![image::opaque(0), image::opaque(15)], Format::Alpha => (0..=255).collect(), _ => opaque() };
        (Just(format), levels(size, greys))
    })) {
        let encoded = image::Encoded::new(&picture, format);
        prop_assert_eq!(encoded.decode(), Some(picture.clone()));
        if format != Format::Alpha {
            let smallest = image::Encoded::smallest(&picture, Firmware::Four);
            prop_assert!(smallest.data.len() <= encoded.data.len() && smallest.decode() == Some(picture));
        }
        crosses_the_link(Item::Image(encoded), Firmware::Four);
    }

    #[test]
    fn animations_come_back(pictures in sizes().prop_flat_map(|size| vec(levels(size, opaque()), 1..5))) {
        let encoded = animation::Encoded::new(pictures[0].clone(), pictures[1..].to_vec(), Firmware::Four.into());
        prop_assert_eq!(encoded.decode(), Some(pictures));
        crosses_the_link(Item::Animation(encoded), Firmware::Four);
    }

    #[test]
    fn fonts_come_back_in_both_formats(glyphs in prop::collection::btree_map(32..127_u8, (1..16_u32).prop_flat_map(|width| levels(Size::new(width, 24), vec![0, 1])), 1..12)) {
        let glyph = |levels: Levels| Bitmap::from_pixels(levels.size, levels.pixels.iter().map(|&lit| if lit == 1 { Rgba::WHITE } else { Rgba::CLEAR }));
        let drawn = Font { glyphs: glyphs.into_iter().map(|(code, levels)| (code.into(), glyph(levels))).collect(), ..Font::empty("", 24, 20) };
        for firmware in [Firmware::Three, Firmware::Four] {
            let encoded = font::Encoded::new(&drawn, firmware).unwrap();
            prop_assert_eq!((encoded.0.len(), &encoded.decode().unwrap().glyphs), (font::length(&drawn, firmware), &drawn.glyphs));
            crosses_the_link(Item::Font(encoded), firmware);
        }
    }

    #[test]
    fn layouts_gauges_and_pages_come_back(steps in vec(step(), 0..5), places in any::<[(u16, u8); 3]>(), rotation in prop::sample::select(Rotation::ALL), flags in any::<[bool; 2]>()) {
        let ([at, size, value_at], [shows_value, opaque]) = (places, flags);
        let layout = protocol::Layout { at, size, grey: Grey::new(at.1), background: Grey::new(size.1), font: Id(at.1), shows_value, value_at, rotation, opaque, steps };
        crosses_the_link(Item::Layout(layout), Firmware::Four);
        let gauge = protocol::Gauge { centre: Position(at.0.cast_signed(), at.1.into()), radius: size.0, inner_radius: value_at.0, portions: (size.1, value_at.1), clockwise: opaque };
        crosses_the_link(Item::Gauge(gauge), Firmware::Four);
        crosses_the_link(Item::Page(protocol::Page(places.map(|place| (Id(place.1), Some(place))).into())), Firmware::Four);
    }
}
