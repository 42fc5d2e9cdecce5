//! A still picture as a strip of pages, side by side, that was drawn for either firmware.

use super::pages;
use super::protocol::{CHUNK_COLUMNS, Column, Firmware, Mode, Panel};

/// Pages as the maker's firmware has them, with a gap after each on the usual panel.
const WIDE: usize = Firmware::Oem.page_width(Panel::Standard) as usize;
/// Pages as the open firmware has them.
const NARROW: usize = Firmware::Open.page_width(Panel::Standard) as usize;

pub(super) struct Strip<'a> {
    columns: &'a [Column],
    /// The columns from one page to the next.
    pub pitch: usize,
    /// Whether its width would suit the other pitch too.
    pub is_guessed: bool,
}

fn is_dark(columns: &[Column]) -> bool {
    columns.iter().all(|&column| column == Column::DARK)
}

impl<'a> Strip<'a> {
    /// Nothing if the picture is no whole number of pages. `usual` is the firmware that it is taken to be drawn for if
    /// neither its width nor its pixels tell.
    pub(super) fn of(columns: &'a [Column], usual: Firmware, panel: Panel) -> Option<Self> {
        // Wide pages may lack their last gap, and narrow ones may have been padded to whole chunks.
        let may_be_wide = [0, NARROW].contains(&(columns.len() % WIDE));
        let (whole, rest) = columns.split_at(columns.len() / NARROW * NARROW);
        let is_padded = whole.len().next_multiple_of(CHUNK_COLUMNS) == columns.len() && is_dark(rest);
        let may_be_narrow = rest.is_empty() || is_padded;
        let (pitch, is_guessed) = match (may_be_wide, may_be_narrow) {
            (true, true) if columns.len() > WIDE => {
                (likelier_pitch(columns).unwrap_or(usual.page_width(panel) as usize), true)
            }
            (true, _) => (WIDE, false),
            (false, true) => (NARROW, false),
            (false, false) => return None,
        };
        Some(Self { columns: if pitch == WIDE { columns } else { whole }, pitch, is_guessed })
    }

    pub(super) fn pages(&self) -> std::slice::Chunks<'a, Column> {
        self.columns.chunks(self.pitch)
    }

    /// Whether something is drawn where the screen does not reach.
    pub(super) fn is_clipped(&self, panel: Panel) -> bool {
        !self.pages().all(|page| is_dark(page.get(panel.screen().width as usize..).unwrap_or_default()))
    }

    pub(super) fn packed(&self, firmware: Firmware, panel: Panel) -> Vec<Column> {
        if self.pitch == firmware.page_width(panel) as usize {
            return self.columns.to_vec();
        }
        pages::join(self.pages(), Mode::Animation, firmware, panel)
    }
}

/// Eleven wide pages are as long as twelve narrow ones. Empty gaps tell them apart, or else that the pages of an
/// animation resemble their neighbours.
fn likelier_pitch(columns: &[Column]) -> Option<usize> {
    if columns.chunks(WIDE).all(|page| is_dark(page.get(NARROW..).unwrap_or_default())) {
        return Some(WIDE);
    }
    let changes = |pitch: usize| -> u32 {
        columns.iter().zip(&columns[pitch..]).map(|(one, next)| (one.0 ^ next.0).count_ones()).sum()
    };
    let clearly_beats = |pitch, other| 4 * changes(pitch) < 3 * changes(other);
    [(WIDE, NARROW), (NARROW, WIDE)]
        .into_iter()
        .find(|&(pitch, other)| clearly_beats(pitch, other))
        .map(|(pitch, _)| pitch)
}
