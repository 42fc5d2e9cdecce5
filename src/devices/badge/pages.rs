//! Laying pictures out as pages for either firmware, and timing an animation's pages.

use std::time::Duration;

use super::protocol::{self, CHUNK_COLUMNS, Column, Firmware, MAX_BYTES, Mode, Panel, Slot, Speed};
use crate::art::ticks;

/// The pages one after another, each cut to the screen and padded as the firmware expects in this mode.
pub(super) fn join<'a>(
    pages: impl IntoIterator<Item = &'a [Column]>,
    mode: Mode,
    firmware: Firmware,
    panel: Panel,
) -> Vec<Column> {
    let pitch =
        if mode == Mode::Animation { firmware.page_width(panel) as usize } else { panel.screen().width as usize };
    let padded = |page: &'a [Column]| {
        page.iter().copied().take(panel.screen().width as usize).chain(std::iter::repeat(Column::DARK)).take(pitch)
    };
    pages.into_iter().flat_map(padded).collect()
}

/// The open firmware pads a message to whole chunks before it cuts it into pages, which can add an empty page.
fn has_stray_page(slot: &Slot, firmware: Firmware, panel: Panel) -> bool {
    let pages = |columns: usize| columns.div_ceil(panel.screen().width as usize);
    let columns = slot.columns.len();
    firmware == Firmware::Open
        && slot.mode.is_paged()
        && pages(columns.next_multiple_of(CHUNK_COLUMNS)) > pages(columns)
}

/// Rids the messages of their stray pages. The pages twice over fill whole chunks, and look the same. Where there is
/// no room for that the last page alone comes twice, and the indices of those messages are given.
pub(super) fn even_out(slots: &mut [Slot], firmware: Firmware, panel: Panel) -> Vec<usize> {
    let page = panel.screen().width as usize;
    let mut strays: Vec<usize> =
        (0..slots.len()).filter(|&index| has_stray_page(&slots[index], firmware, panel)).collect();
    for &index in &strays {
        let columns = &mut slots[index].columns;
        columns.resize(columns.len().next_multiple_of(page), Column::DARK);
        columns.extend_from_within(columns.len() - page..);
    }
    // The shortest first: there a repeated page shows most, and costs least to avoid.
    strays.sort_by_key(|&index| slots[index].columns.len());
    strays.retain(|&index| {
        let short = std::mem::take(&mut slots[index].columns);
        slots[index].columns = short[..short.len() - page].repeat(2);
        let too_large = slots[index].columns.len() > short.len() && protocol::length(slots, panel) > MAX_BYTES;
        if too_large {
            slots[index].columns = short;
        }
        too_large
    });
    strays
}

/// A speed, and how many pages each frame gets at it.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Pace {
    pub speed: Speed,
    pub pages: Vec<u32>,
}

impl Pace {
    /// At a speed that the user chose, the shortest frame gets a page and the others keep their proportion.
    pub(super) fn chosen(durations: &[Duration], speed: Speed) -> Self {
        Self { speed, pages: ticks(durations.iter().copied(), durations.iter().copied().min().unwrap_or_default()) }
    }

    /// The slowest speed, and so the fewest pages, that keeps the timing well; failing that, the one that keeps it
    /// best. Speeds that need more than `room` pages are passed over, but no frame is skipped just to save room.
    pub(super) fn nearest(durations: &[Duration], firmware: Firmware, room: usize) -> Self {
        /// The share by which frames may be off, on average, before more pages are spent.
        const GOOD_ENOUGH: f64 = 0.08;
        let paces =
            Speed::ALL.map(|speed| Self { speed, pages: ticks(durations.iter().copied(), firmware.page_time(speed)) });
        let skipped = |pace: &Self| pace.pages.iter().filter(|&&pages| pages == 0).count();
        let error = |pace: &Self| {
            let page = firmware.page_time(pace.speed);
            let off = durations
                .iter()
                .zip(&pace.pages)
                .map(|(&wanted, &pages)| wanted.abs_diff(page * pages).div_duration_f64(wanted));
            (off.sum::<f64>() / durations.len() as f64).max(GOOD_ENOUGH)
        };
        let fewest_skipped = paces.iter().map(skipped).min().unwrap_or(0);
        // Beyond the room with one page repeated, and then whether it has to come to that.
        let excess = |pace: &Self| {
            let pages = pace.pages.iter().sum::<u32>() as usize;
            let is_odd = firmware == Firmware::Open && pages % 2 == 1;
            ((pages + usize::from(is_odd)).saturating_sub(room), is_odd && 2 * pages > room)
        };
        let whole = paces.into_iter().filter(|pace| skipped(pace) == fewest_skipped);
        whole
            .min_by(|a, b| excess(a).cmp(&excess(b)).then(error(a).total_cmp(&error(b))))
            .unwrap_or_else(|| Self::chosen(durations, Speed::DEFAULT))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nearest(millis: &[u64], firmware: Firmware, room: usize) -> (u8, Vec<u32>) {
        let durations: Vec<_> = millis.iter().copied().map(Duration::from_millis).collect();
        let pace = Pace::nearest(&durations, firmware, room);
        (pace.speed.into(), pace.pages)
    }

    #[test]
    fn frames_that_match_a_speed_take_a_page_each() {
        assert_eq!(nearest(&[500, 500, 1000], Firmware::Oem, 123), (3, vec![1, 1, 2]));
        assert_eq!(nearest(&[250, 250], Firmware::Open, 123), (7, vec![1, 1]));
    }

    #[test]
    fn frames_between_two_speeds_keep_their_total() {
        assert_eq!(nearest(&[100; 4], Firmware::Oem, 123), (8, vec![2, 1, 2, 1]));
    }

    #[test]
    fn a_slower_speed_is_taken_where_room_is_short() {
        assert_eq!(nearest(&[200; 4], Firmware::Oem, 123).1, [3; 4]);
        assert_eq!(nearest(&[200; 4], Firmware::Oem, 5), (6, vec![1; 4]));
    }
}
