//! From a badge's setup and the art to its upload.

use super::pages::{self, Pace};
use super::protocol::{
    self, Brightness, CHUNK_COLUMNS, Column, Firmware, MAX_BYTES, MAX_MESSAGES, Mode, Slot, Speed, Upload,
};
use super::strip::Strip;
use super::{Content, MODEL, Message, Setup};
use crate::art::clip_art::{self, Piece};
use crate::art::{Art, Drawing, Rgba, Size, text};
use crate::devices::Report;

/// A still picture that is exactly so many of the maker's pages wide, or more, is taken for a strip of pages.
const FEWEST_STRIP_PAGES: u32 = 4;

#[derive(Debug, thiserror::Error)]
enum Flaw {
    #[error("there are no messages: add a text or a drawing, or switch one on")]
    Empty,
    #[error("a page shows {0} columns, so what is drawn to the right of them is not seen")]
    Clipped(u32),
    #[error("it is exactly {0} pages wide, so they play as an animation: choose the mode left to scroll it instead")]
    Strip(usize),
    #[error(
        "its width suits pages of 44 columns and of 48, and it is taken for {pages} of {pitch}: if they slide sideways, import it as frames with --sheet"
    )]
    Guessed { pages: usize, pitch: usize },
    #[error("it is {0} columns wide, which is no whole number of pages of 44 or 48, so they may slide sideways")]
    Uneven(usize),
    #[error(
        "the open firmware needs an even number of pages and there is no room for all of them twice, so the last page is repeated"
    )]
    Repeated,
    #[error(
        "the open firmware takes no brightness with its messages, so {0} % is left out: it has a setting of its own"
    )]
    Brightness(Brightness),
    #[error("{0}: shorten message {1}, the longest")]
    TooLarge(protocol::Error, usize),
}

/// There is no upload exactly when the report holds an error.
pub(super) fn export(setup: &Setup, art: &Art) -> (Option<Upload>, Report) {
    let (mut report, panel) = (Report::default(), setup.panel);
    let sent: Vec<(&Message, usize)> = setup.messages.iter().zip(1..).filter(|(message, _)| !message.off).collect();
    let drawn: Vec<(&Message, usize, Drawing)> = sent
        .iter()
        .filter_map(|&(message, number)| Some((message, number, drawing(message, setup, art, &mut report)?)))
        .collect();

    // Animations share what the still messages leave.
    let (animated, still): (Vec<_>, Vec<_>) = drawn.iter().partition(|(.., drawing)| drawing.is_animated());
    let frames: usize = animated.iter().map(|(.., drawing)| drawing.frames.len()).sum();
    let pages_left = if animated.is_empty() { 0 } else { pages_beside(&still, setup, art) };
    let room = |drawing: &Drawing| pages_left * drawing.frames.len() / frames.max(1);
    let mut slots: Vec<Slot> = drawn
        .iter()
        .map(|(message, _, drawing)| slot(message, drawing, setup, art, room(drawing), &mut report))
        .collect();
    let repeated = pages::even_out(&mut slots, setup.firmware, panel);
    if protocol::length(&slots, panel) <= MAX_BYTES {
        repeated.into_iter().for_each(|index| note_repeat(&drawn[index].2, &slots[index], &mut report));
    }
    let brightness = if setup.firmware == Firmware::Open { Brightness::Full } else { setup.brightness };
    if brightness != setup.brightness {
        report.warn(MODEL.name, Flaw::Brightness(setup.brightness));
    }

    report.meter("Bytes", protocol::length(&slots, panel), MAX_BYTES);
    report.meter("Messages", sent.len(), MAX_MESSAGES);
    if sent.is_empty() {
        report.refuse(MODEL.name, Flaw::Empty);
    }
    let longest = slots.iter().zip(&drawn).max_by_key(|(slot, _)| slot.columns.len()).map(|(_, drawn)| drawn);
    let upload = Upload::new(panel, brightness, slots).map_err(|error| match (longest, error) {
        (Some((_, number, drawing)), error @ protocol::Error::TooLarge(_)) => {
            report.refuse(&drawing.name, Flaw::TooLarge(error, *number))
        }
        (_, error) => report.refuse(drawn.get(MAX_MESSAGES).map_or(MODEL.name, |(.., ninth)| &ninth.name), error),
    });
    (upload.ok().filter(|_| report.verdict().is_ok()), report)
}

/// How many pages fit beside these still messages.
fn pages_beside(still: &[&(&Message, usize, Drawing)], setup: &Setup, art: &Art) -> usize {
    let (firmware, panel) = (setup.firmware, setup.panel);
    let mut slots: Vec<Slot> = still
        .iter()
        .map(|(message, _, drawing)| slot(message, drawing, setup, art, 0, &mut Report::default()))
        .collect();
    pages::even_out(&mut slots, firmware, panel);
    let chunks = MAX_BYTES.saturating_sub(protocol::length(&slots, panel)) / panel.chunk_bytes();
    chunks * CHUNK_COLUMNS / firmware.page_width(panel) as usize
}

fn note_repeat(drawing: &Drawing, slot: &Slot, report: &mut Report) {
    report.warn(&drawing.name, Flaw::Repeated);
    let timing = report.timing.get_mut(&drawing.id).filter(|_| slot.mode == Mode::Animation);
    if let Some(last) = timing.and_then(|frames| frames.iter_mut().rfind(|time| !time.is_zero())) {
        *last += Firmware::Open.page_time(slot.speed);
    }
}

fn drawing(message: &Message, setup: &Setup, art: &Art, report: &mut Report) -> Option<Drawing> {
    let target = setup.panel.target();
    let mut drawing = match &message.content {
        Content::Drawing(id) => report.fitted(art, *id, target)?,
        Content::Text(text) => {
            let name = message.content.name(art);
            let line = message
                .font
                .set(text, art, target.screen.height)
                .inspect_err(|error| report.refuse(&name, error))
                .ok()?;
            line.notes.iter().for_each(|note| report.warn(&name, note));
            Drawing::still(name, target.depth, line.pixels)
        }
    };
    if message.invert {
        // The ground is lit as far as the badge shows it: a whole screen, or whole chunks with a margin.
        let (width, screen) = (drawing.size.width, target.screen);
        let width = if width <= screen.width {
            screen.width
        } else if drawing.is_animated() {
            width
        } else {
            (width + 2).next_multiple_of(CHUNK_COLUMNS as u32)
        };
        drawing.map_views(|cel| {
            cel.centred(Size::new(width, screen.height))
                .map(|pixel| if pixel.is_lit() { Rgba::CLEAR } else { Rgba::WHITE })
        });
    }
    Some(drawing)
}

/// The names of pictures have no say in it.
fn runs_from_the_right(text: &str, art: &Art) -> bool {
    let words = |piece| if let Piece::Text(words) = piece { words } else { "" };
    text::is_right_to_left(&clip_art::pieces(text, art).into_iter().map(words).collect::<String>())
}

fn usual_mode(message: &Message, drawing: &Drawing, setup: &Setup, art: &Art) -> Mode {
    let (width, page) = (drawing.size.width, Firmware::Oem.page_width(setup.panel));
    if drawing.is_animated() {
        Mode::Animation
    } else if width <= setup.panel.screen().width {
        Mode::Fixed
    } else if message.content.text().is_none()
        && !message.invert
        && width.is_multiple_of(page)
        && width / page >= FEWEST_STRIP_PAGES
    {
        Mode::Animation
    } else if message.content.text().is_some_and(|text| runs_from_the_right(text, art)) {
        Mode::Right
    } else {
        Mode::Left
    }
}

/// A strip of pages, packed for the firmware in use.
fn repacked(columns: Vec<Column>, message: &Message, name: &str, setup: &Setup, report: &mut Report) -> Vec<Column> {
    // With no mode of its own, it was taken for a strip because it suits the maker's pages.
    let usual = if message.mode.is_none() { Firmware::Oem } else { setup.firmware };
    let Some(strip) = Strip::of(&columns, usual, setup.panel) else {
        report.warn(name, Flaw::Uneven(columns.len()));
        return columns;
    };
    let pages = strip.pages().len();
    if message.mode.is_none() {
        report.warn(name, Flaw::Strip(pages));
    } else if strip.is_guessed {
        report.warn(name, Flaw::Guessed { pages, pitch: strip.pitch });
    }
    if strip.is_clipped(setup.panel) {
        report.warn(name, Flaw::Clipped(setup.panel.screen().width));
    }
    strip.packed(setup.firmware, setup.panel)
}

fn slot(message: &Message, drawing: &Drawing, setup: &Setup, art: &Art, room: usize, report: &mut Report) -> Slot {
    let (firmware, panel, shown) = (setup.firmware, setup.panel, setup.panel.screen().width);
    let mut frames: Vec<Vec<Column>> = drawing.pictures().map(|(picture, _)| Column::of(&picture, panel)).collect();
    let mut speed = message.speed.unwrap_or(Speed::DEFAULT);
    let mode = message.mode.unwrap_or_else(|| usual_mode(message, drawing, setup, art));
    if drawing.is_animated()
        && frames.iter().flat_map(|frame| frame.iter().skip(shown as usize)).any(|&column| column != Column::DARK)
    {
        report.warn(&drawing.name, Flaw::Clipped(shown));
    }
    let columns = match (drawing.is_animated(), mode) {
        (true, Mode::Animation) => {
            let durations: Vec<_> = drawing.durations().collect();
            let pace = message
                .speed
                .map_or_else(|| Pace::nearest(&durations, firmware, room), |speed| Pace::chosen(&durations, speed));
            report.timed(drawing, &pace.pages, firmware.page_time(pace.speed));
            speed = pace.speed;
            let pages = frames
                .iter()
                .zip(&pace.pages)
                .flat_map(|(frame, &pages)| std::iter::repeat_n(frame.as_slice(), pages as usize));
            // An hour-long frame is refused like any other excess, without being laid out whole.
            pages::join(pages.take(MAX_BYTES), mode, firmware, panel)
        }
        (true, _) => pages::join(frames.iter().map(Vec::as_slice), mode, firmware, panel),
        (false, Mode::Animation) if drawing.size.width > shown && message.content.text().is_none() => {
            repacked(frames.remove(0), message, &drawing.name, setup, report)
        }
        (false, _) => frames.remove(0),
    };
    Slot { columns, mode, speed, flash: message.flash, marquee: message.marquee }
}
