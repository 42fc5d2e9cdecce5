//! What a badge shows for what is exported.

mod strips;

use std::time::Duration;

use lightloom::art::{Art, Bitmap, Depth, Drawing, Millis, Point, Rgba, Size};
use lightloom::devices::badge::{self, Content, Firmware, Message, Mode};
use lightloom::devices::{Playback, Setup};

use crate::support::Home;

fn page(n: i32) -> Bitmap {
    Bitmap::from_fn(
        Size::new(44, 11),
        |Point { x, y }| if x == 43 - n || (x, y) == (0, 0) { Rgba::WHITE } else { Rgba::BLACK },
    )
}

fn played(drawing: Drawing, firmware: Firmware, adjust: impl FnOnce(&mut Message)) -> Playback {
    let mut art = Art::default();
    let mut message = Message::new(Content::Drawing(art.add(drawing)));
    adjust(&mut message);
    let setup = Setup::Badge(badge::Setup { firmware, messages: vec![message], ..Default::default() });
    setup.preview(&setup.export(&art)).unwrap()
}

fn screens(playback: &Playback) -> Vec<Bitmap> {
    playback.film().into_iter().map(|(screen, _)| screen).collect()
}

#[test]
fn odd_page_counts_play_without_a_blank_page() {
    let drawing = Drawing::animated("", Depth::Mono, (0..3).map(|n| (page(n), Millis::new(500)))).unwrap();
    assert_eq!(screens(&played(drawing.clone(), Firmware::Oem, |_| ())), [0, 1, 2].map(page));
    let open = played(drawing, Firmware::Open, |_| ()).film();
    assert_eq!(open, [0, 1, 2, 0, 1, 2].map(|n| (page(n), Duration::from_millis(500))));
}

#[test]
fn a_picture_as_wide_as_the_screen_holds_still_on_either_firmware() {
    for firmware in Firmware::ALL {
        let playback = played(Drawing::still("", Depth::Mono, page(0)), firmware, |_| ());
        assert_eq!((screens(&playback), playback.moment(Duration::ZERO).until), (vec![page(0)], None));
    }
}

#[test]
fn a_strip_of_pages_for_one_firmware_is_repacked_for_the_other() {
    for (pitch, firmware) in [(48, Firmware::Open), (44, Firmware::Oem)] {
        let mut strip = Bitmap::clear(Size::new(2 * pitch, 11));
        (0..2).for_each(|n| strip.draw(&page(n), Point::new(n * pitch as i32, 0)));
        let playback =
            played(Drawing::still("", Depth::Mono, strip), firmware, |message| message.mode = Some(Mode::Animation));
        assert_eq!(screens(&playback), [0, 1].map(page));
    }
}

#[test]
fn flash_blinks_every_half_second_and_the_marquee_crawls_round_the_border() {
    let still = || Drawing::still("", Depth::Mono, page(5));
    let rows = |playback: &Playback, millis| playback.moment(Duration::from_millis(millis)).screen.to_text();
    let flashing = played(still(), Firmware::Open, |message| message.flash = true);
    assert_eq!([499, 500, 1000].map(|millis| rows(&flashing, millis)[5].contains('#')), [true, false, true]);

    let marquee = played(still(), Firmware::Open, |message| message.marquee = true);
    assert_eq!([0, 100].map(|millis| rows(&marquee, millis)[0][..9].to_owned()), ["#...#...#", "...#...#."]);
    assert_eq!([0, 100].map(|millis| rows(&marquee, millis)[10][..9].to_owned()), ["..#...#..", "...#...#."]);
}

#[test]
fn nothing_past_8192_bytes_is_exported_or_sent() {
    let home = Home::new();
    home.write_picture("fits.png", &Bitmap::from_text(&["#.".repeat(2952)]));
    home.write_picture("wide.png", &Bitmap::from_text(&["#.".repeat(2953)]));
    assert_eq!(home.run("export fits.png --device badge -o fits.hex --json").json()["bytes"], 8192);
    for command in
        ["export wide.png -o wide.hex", "send wide.png --to virtual", "send wide.png --to ble", "check wide.png"]
    {
        home.run(&format!("{command} --device badge")).fails(1, &["“wide”", "8208 bytes, 16 more"]);
    }
    assert!(!home.path("wide.hex").exists() && !home.path("data").exists());
}

#[test]
fn a_ninth_message_is_named() {
    let home = Home::new();
    for n in 1..=8 {
        home.run(&format!("import --text Message{n} --device badge -o p.ron")).ok();
    }
    home.run("send p.ron --to virtual").ok();
    home.write_picture("ninth.png", &page(0));
    home.run("import ninth.png -o p.ron").fails(1, &["no room for “ninth”"]);
    home.run("import --text Ninth -o p.ron").fails(1, &["no room for “Ninth”"]);
    home.write("p.ron", home.read("p.ron").replacen("messages: [", r#"messages: [(content: Text("First")),"#, 1));
    home.run("send p.ron --to virtual").fails(1, &["“Message8”", "holds 8 messages"]);
}
