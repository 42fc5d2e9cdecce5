//! The screen at each step of the nine modes.
//!
//! This is how the open firmware plays them. Of the maker's firmware only the animation mode is known, so its other
//! modes are shown the same way, less the empty page that padding gives the open firmware.

use std::time::Duration;

use crate::devices::badge::protocol::{Column, Firmware, Mode, Panel, Slot};

/// One message being played.
#[derive(Clone, Copy)]
pub struct Show<'a> {
    pub(super) slot: &'a Slot,
    firmware: Firmware,
    panel: Panel,
}

impl<'a> Show<'a> {
    pub fn new(slot: &'a Slot, firmware: Firmware, panel: Panel) -> Self {
        Self { slot, firmware, panel }
    }

    /// The screen's columns.
    fn across(self) -> i32 {
        self.panel.screen().width as i32
    }

    /// The screen's rows.
    fn down(self) -> i32 {
        self.panel.screen().height as i32
    }

    fn half(self) -> i32 {
        self.across() / 2
    }

    fn is_oem_animation(self) -> bool {
        self.firmware == Firmware::Oem && self.slot.mode == Mode::Animation
    }

    fn width(self) -> i32 {
        self.slot.columns.len() as i32
    }

    /// The width up to the last lit column.
    fn lit_width(self) -> i32 {
        self.slot.columns.iter().rposition(|&column| column != Column::DARK).map_or(0, |last| last as i32 + 1)
    }

    fn pitch(self) -> i32 {
        if self.is_oem_animation() { self.firmware.page_width(self.panel) as i32 } else { self.across() }
    }

    fn pages(self) -> i32 {
        let width =
            if self.firmware == Firmware::Oem && !self.is_oem_animation() { self.lit_width() } else { self.width() };
        ((width + self.pitch() - 1) / self.pitch()).max(1)
    }

    /// A message of one page is centred by its last lit column, unless it takes up the whole screen.
    fn margin(self) -> i32 {
        if self.pages() == 1 && self.width() <= self.across() && !self.is_oem_animation() {
            (self.across() - self.lit_width()) / 2
        } else {
            0
        }
    }

    fn steps_a_page(self) -> i32 {
        match self.slot.mode {
            Mode::Left | Mode::Right => self.width() + self.across(),
            Mode::Up | Mode::Down => 3 * self.down(),
            Mode::Fixed | Mode::Picture => self.across(),
            Mode::Animation if self.is_oem_animation() => 1,
            Mode::Animation => Firmware::STEPS_A_PAGE as i32,
            Mode::Snowflake => 6 * self.down(),
            Mode::Laser => 3 * self.across(),
        }
    }

    /// The steps in one cycle.
    pub fn steps(self) -> usize {
        let pages = if self.slot.mode.is_paged() { self.pages() } else { 1 };
        (pages * self.steps_a_page() + if self.slot.mode == Mode::Picture { self.half() } else { 0 }) as usize
    }

    pub(super) fn step_time(self) -> Duration {
        if self.is_oem_animation() { self.firmware.page_time(self.slot.speed) } else { self.slot.speed.step_time() }
    }

    pub(super) fn length(self) -> Duration {
        self.step_time() * self.steps() as u32
    }

    pub(super) fn is_still(self) -> bool {
        matches!(self.slot.mode, Mode::Fixed | Mode::Animation)
            && (1..self.pages()).all(|page| self.page(page) == self.page(0))
    }

    fn column(self, x: i32) -> Column {
        usize::try_from(x).ok().and_then(|x| self.slot.columns.get(x)).copied().unwrap_or_default()
    }

    /// The screenful that starts at a column of the message.
    fn window(self, from: i32) -> Vec<Column> {
        (from..from + self.across()).map(|x| self.column(x)).collect()
    }

    fn page(self, page: i32) -> Vec<Column> {
        self.window(page * self.pitch() - self.margin())
    }

    /// A page with each of its rows moved to where `place` says.
    fn rows_moved(self, page: i32, place: impl Fn(i32) -> i32) -> Vec<Column> {
        let moved = |column: Column| {
            Column::from_fn(self.panel, |y| (0..self.down()).any(|row| column.is_lit(row) && place(row) == y))
        };
        self.page(page).into_iter().map(moved).collect()
    }

    /// The first page at rest.
    pub(super) fn poster(self) -> Vec<Column> {
        self.page(0)
    }

    pub fn screen(self, step: usize) -> Vec<Column> {
        let (steps, step) = (self.steps() as i32, (step % self.steps()) as i32);
        // Right and down are left and up played backwards.
        let step = if matches!(self.slot.mode, Mode::Right | Mode::Down) { (steps - step) % steps } else { step };
        let (page, step) = (step / self.steps_a_page(), step % self.steps_a_page());
        match self.slot.mode {
            Mode::Left | Mode::Right => self.window(step - self.across()),
            Mode::Up | Mode::Down => {
                self.rows_moved(page, |row| row + (self.down() - step).max(0) - (step - 2 * self.down()).max(0))
            }
            Mode::Fixed | Mode::Animation => self.page(page),
            // Rows fall a line apart, pile up from the bottom, rest, and drop out bottom first.
            Mode::Snowflake => self.rows_moved(page, |row| {
                row.min(2 * row + step - 2 * self.down()).max(2 * row + step - 5 * self.down())
            }),
            Mode::Picture => self.curtain(page, step),
            Mode::Laser => self.laser(page, step),
        }
    }

    /// Two bars part from the middle, leaving the new page between them; after the last page, darkness.
    fn curtain(self, page: i32, step: i32) -> Vec<Column> {
        let closing = page == self.pages();
        let opened = if closing { step + 1 } else { step };
        if opened > self.half() {
            return self.page(page);
        }
        let before = if page == 0 { vec![Column::DARK; self.across() as usize] } else { self.page(page - 1) };
        let column = |(old, x): (Column, i32)| match (self.half() - x).max(x + 1 - self.half()) {
            out if out <= opened && closing => Column::DARK,
            // The firmware does not centre a page until it is fully open.
            out if out <= opened => self.column(page * self.across() + x),
            out if out == opened + 1 && out < self.half() => Column::from_fn(self.panel, |_| true),
            _ => old,
        };
        before.into_iter().zip(0..).map(column).collect()
    }

    /// A beam draws the page from the left, smearing the column it is at; later the page is wiped the same way.
    fn laser(self, page: i32, step: i32) -> Vec<Column> {
        let (margin, start) = (self.margin(), page * self.across());
        let span = self.across() - margin;
        let column = |x: i32| match step / self.across() {
            _ if x < 0 || start + x >= self.width() => Column::DARK,
            0 => self.column(start + x.min((step - self.across()).rem_euclid(span))),
            2 if x < (step - 2 * self.across()) % span => Column::DARK,
            _ => self.column(start + x),
        };
        (-margin..span).map(column).collect()
    }
}
