//! Strips of pages, whatever their number and whichever firmware they were drawn for.

use lightloom::art::{Art, Bitmap, Depth, Drawing, Millis, Point, Rgba, Size};
use lightloom::devices::badge::protocol::{Column, Upload};
use lightloom::devices::badge::{self, Content, Firmware, Message, Mode, Panel};
use lightloom::devices::{Report, Setup};

use crate::support::Home;

/// A bar at either side, and the page's number in binary between them.
fn page(n: usize, width: u32, panel: Panel) -> Bitmap {
    let lit = |Point { x, y }| x == 0 || x == width as i32 - 1 || (x == 20 && n >> y & 1 == 1);
    Bitmap::from_fn(Size::new(width, panel.screen().height), |p| if lit(p) { Rgba::WHITE } else { Rgba::BLACK })
}

fn strip(pages: &[Bitmap], pitch: usize, width: usize) -> Drawing {
    let mut strip = Bitmap::clear(Size::new(width as u32, pages[0].size().height));
    pages.iter().enumerate().for_each(|(n, page)| strip.draw(page, Point::new((n * pitch) as i32, 0)));
    Drawing::still("strip", Depth::Mono, strip)
}

fn exported(drawings: Vec<Drawing>, mode: Option<Mode>, firmware: Firmware, panel: Panel) -> (Upload, Report) {
    let mut art = Art::default();
    let message = |drawing| Message { mode, ..Message::new(Content::Drawing(art.add(drawing))) };
    let messages = drawings.into_iter().map(message).collect();
    let export = Setup::Badge(badge::Setup { firmware, panel, messages, ..Default::default() }).export(&art);
    (Upload::decode(&export.packets().unwrap().concat(), panel).unwrap().unwrap(), export.report)
}

/// The first message is these pages in turn, all of them once or twice, or the last one twice if that is said.
#[track_caller]
fn assert_plays((upload, report): &(Upload, Report), firmware: Firmware, pages: &[Bitmap]) {
    let (panel, shown) = (upload.panel(), pages[0].size().width as usize);
    let sent: Vec<&[Column]> = upload.slots()[0].columns.chunks(firmware.page_width(panel) as usize).collect();
    let mut wanted: Vec<Vec<Column>> = pages.iter().map(|page| Column::of(page, panel)).collect();
    if report.problems.iter().any(|problem| problem.message.contains("repeated")) {
        wanted.extend_from_within(pages.len() - 1..);
    } else if sent.len() == 2 * pages.len() {
        wanted.extend_from_within(..);
    }
    let same = sent.iter().map(|page| page.get(..shown)).eq(wanted.iter().map(|page| Some(page.as_slice())));
    assert!(same, "{} pages play as {} on the {firmware} firmware, {panel}", pages.len(), sent.len());
}

fn sample(name: &str) -> (Vec<Column>, Vec<Column>, String) {
    let home = Home::new();
    home.write(name, std::fs::read(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    let run = home.run(&format!("export {name} --device badge --firmware open -o out.hex")).ok();
    let upload = Upload::decode(&home.packets("out.hex").concat(), Panel::Standard).unwrap().unwrap();
    let drawn = Column::of(&home.read_picture(name).flatten(0), Panel::Standard);
    (drawn.chunks(48).flat_map(|page| page[..44].to_vec()).collect(), upload.slots()[0].columns.clone(), run.err)
}

#[test]
fn eleven_pages_do_not_drift_on_the_open_firmware() {
    let (pages, sent, warnings) = sample("strip11.png");
    assert!(pages.len() == 11 * 44 && sent == pages.repeat(2));
    assert!(warnings.contains("11 pages") && !warnings.contains("repeated"), "{warnings}");
}

#[test]
fn the_longest_strip_fits_the_open_firmware_with_one_page_repeated() {
    let (pages, sent, warnings) = sample("strip123.png");
    assert!(sent == [&pages[..], &pages[122 * 44..]].concat());
    assert!(warnings.contains("last page is repeated"), "{warnings}");
}

#[test]
fn any_strip_plays_its_pages_on_any_badge() {
    for (firmware, panel) in Firmware::ALL.into_iter().flat_map(|it| [(it, Panel::Standard), (it, Panel::Tall)]) {
        for count in [2, 3, 11, 12, 13, 22, 24, 33, 67, 69, 111] {
            let plays = |shown, pitch, width, mode| {
                let pages: Vec<Bitmap> = (0..count).map(|n| page(n, shown, panel)).collect();
                assert_plays(&exported(vec![strip(&pages, pitch, width)], mode, firmware, panel), firmware, &pages);
            };
            plays(panel.screen().width, 48, 48 * count, (count < 4).then_some(Mode::Animation));
            plays(panel.screen().width, 48, 48 * count, Some(Mode::Animation));
            plays(44, 48, 48 * count - 4, Some(Mode::Animation));
            plays(44, 44, 44 * count, Some(Mode::Animation));
            plays(44, 44, (44 * count).next_multiple_of(8), Some(Mode::Animation));
        }
    }
}

#[test]
fn what_is_drawn_between_the_pages_is_said_to_be_lost_and_moves_nothing() {
    let panel = Panel::Standard;
    let wide: Vec<Bitmap> = (0..11).map(|n| page(n, 48, panel)).collect();
    let shown: Vec<Bitmap> = wide.iter().map(|page| page.cropped(panel.screen().rect())).collect();
    for mode in [None, Some(Mode::Animation)] {
        let export = exported(vec![strip(&wide, 48, 528)], mode, Firmware::Open, panel);
        assert_plays(&export, Firmware::Open, &shown);
        assert!(export.1.problems.iter().any(|problem| problem.message.contains("is not seen")));
    }
}

#[test]
fn a_page_is_repeated_where_other_messages_or_many_frames_leave_no_room() {
    let (firmware, panel) = (Firmware::Open, Panel::Standard);
    let pages: Vec<Bitmap> = (0..123).map(|n| page(n, 44, panel)).collect();
    let two = vec![strip(&pages[..61], 48, 48 * 61); 2];
    assert_plays(&exported(two, None, firmware, panel), firmware, &pages[..61]);

    let film = Drawing::animated("film", Depth::Mono, pages.iter().map(|page| (page.clone(), Millis::new(500))));
    assert_plays(&exported(vec![film.unwrap()], None, firmware, panel), firmware, &pages);
}
