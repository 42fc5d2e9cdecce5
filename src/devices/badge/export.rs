//! From a badge's setup and the art to its upload.

use super::pages::{self, Pace};
use super::protocol::{
    self, CHUNK_BYTES, CHUNK_COLUMNS, Column, Firmware, MAX_BYTES, MAX_MESSAGES, Mode, SCREEN, Slot, Speed, Upload,
};
use super::{Content, MODEL, Message, Setup};
use crate::art::{Art, Drawing, font};
use crate::devices::Report;

#[derive(Debug, thiserror::Error)]
enum Flaw {
    #[error("there are no messages: add a text or a drawing")]
    Empty,
    #[error("a page shows {} columns, so what is drawn to the right of them is not seen", SCREEN.width)]
    Clipped,
}

/// There is no upload exactly when the report holds an error.
pub(super) fn export(setup: &Setup, art: &Art) -> (Option<Upload>, Report) {
    let mut report = Report::default();
    let drawn: Vec<(&Message, Drawing)> = setup
        .messages
        .iter()
        .filter_map(|message| Some((message, drawing(&message.content, art, &mut report)?)))
        .collect();

    // Animations share what the still messages leave.
    let (animated, still): (Vec<_>, Vec<_>) =
        drawn.iter().map(|(_, drawing)| drawing).partition(|drawing| drawing.is_animated());
    let taken = protocol::padded_length(
        still.iter().map(|drawing| (drawing.size.width as usize).div_ceil(CHUNK_COLUMNS)).sum(),
    );
    let pages_left =
        MAX_BYTES.saturating_sub(taken) / CHUNK_BYTES * CHUNK_COLUMNS / setup.firmware.page_width() as usize;
    let frames: usize = animated.iter().map(|drawing| drawing.frames.len()).sum();
    let room = |drawing: &Drawing| pages_left * drawing.frames.len() / frames.max(1);
    let slots: Vec<Slot> = drawn
        .iter()
        .map(|(message, drawing)| slot(message, drawing, setup.firmware, room(drawing), &mut report))
        .collect();

    report.meter("Bytes", protocol::length(&slots), MAX_BYTES);
    report.meter("Messages", setup.messages.len(), MAX_MESSAGES);
    if setup.messages.is_empty() {
        report.refuse(MODEL.name, Flaw::Empty);
    }
    let longest = slots
        .iter()
        .zip(&drawn)
        .max_by_key(|(slot, _)| slot.columns.len())
        .map(|(_, (_, drawing))| drawing.name.as_str());
    let upload = Upload::new(setup.brightness, slots).inspect_err(|error| match error {
        protocol::Error::TooLarge(_) => report.refuse(longest.unwrap_or(MODEL.name), error),
        _ => report.refuse(drawn.get(MAX_MESSAGES).map_or(MODEL.name, |(_, ninth)| &ninth.name), error),
    });
    (upload.ok().filter(|_| report.verdict().is_ok()), report)
}

fn drawing(content: &Content, art: &Art, report: &mut Report) -> Option<Drawing> {
    match content {
        Content::Drawing(id) => report.fitted(art, *id, MODEL.target),
        Content::Text(text) => {
            let name = content.name(art);
            let line = font::PIXEL_11.set(text).inspect_err(|error| report.refuse(&name, error)).ok()?;
            Some(Drawing::still(name, MODEL.target.depth, line))
        }
    }
}

fn slot(message: &Message, drawing: &Drawing, firmware: Firmware, room: usize, report: &mut Report) -> Slot {
    let mut frames: Vec<Vec<Column>> = drawing.cels().map(Column::of).collect();
    let mut speed = message.speed.unwrap_or(Speed::DEFAULT);
    let mode = message.mode.unwrap_or(match drawing.size.width {
        _ if drawing.is_animated() => Mode::Animation,
        width if width <= SCREEN.width => Mode::Fixed,
        _ => Mode::Left,
    });
    if drawing.is_animated()
        && frames.iter().flat_map(|frame| frame.iter().skip(SCREEN.width as usize)).any(|&c| c != Column::DARK)
    {
        report.warn(&drawing.name, Flaw::Clipped);
    }

    let mut columns = match (drawing.is_animated(), mode) {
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
            pages::join(pages.take(MAX_BYTES), mode, firmware)
        }
        (true, _) => pages::join(frames.iter().map(Vec::as_slice), mode, firmware),
        (false, Mode::Animation) if drawing.size.width > SCREEN.width => pages::repack(frames.remove(0), firmware),
        (false, _) => frames.remove(0),
    };
    if firmware == Firmware::Open && mode.is_paged() {
        columns = pages::without_stray_page(columns);
    }
    Slot { columns, mode, speed, flash: message.flash, marquee: message.marquee }
}
