//! A strip's firmware as time passes: one program, which stands still while the pixels are clocked out.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use crate::devices::jacdac::machine::Pass;
use crate::devices::jacdac::protocol::{Command, DARK, Register, Rgb};
use crate::devices::jacdac::{power, timing};

/// The least time from one pass to the next.
const TURN: Duration = Duration::from_micros(100);

/// Its times count from when it was switched on.
#[derive(Debug, Clone, Default)]
pub struct Firmware {
    /// What the LEDs give off.
    pub lit: Vec<Rgb>,
    pub brightness: u8,
    now: Duration,
    last_seen: Option<Instant>,
    program: Vec<Command>,
    /// Nothing once the program has ended.
    pass: Option<Pass>,
    next_step: Duration,
    /// Nothing before the first program.
    next_refresh: Option<Duration>,
    busy_until: Duration,
}

impl Firmware {
    pub fn new(pixels: usize, brightness: u8) -> Self {
        Self { lit: vec![DARK; pixels], brightness, ..Self::default() }
    }

    /// The next connection may have another clock.
    pub fn forget_the_time(&mut self) {
        self.last_seen = None;
    }

    /// Takes the place of the program before, whether that has run or not.
    pub fn load(&mut self, program: Vec<Command>, pixels: usize, intensity: u8) {
        self.program = program;
        self.pass = Some(Pass::new(pixels));
        self.next_step = self.now;
        self.next_refresh.get_or_insert(self.now);
        // Only now is the LEDs' power cut.
        if intensity == 0 {
            self.lit.fill(DARK);
        }
    }

    pub fn catch_up(&mut self, pixels: &mut [Rgb], registers: &mut BTreeMap<Register, u16>) {
        let seen = Instant::now();
        let until = self.now + self.last_seen.replace(seen).map_or(Duration::ZERO, |last| seen - last);
        let value = |register| registers.get(&register).copied().unwrap_or(0);
        let intensity = value(Register::Intensity) as u8;
        let max_power = value(Register::MaxPower);
        let repeats = registers.entry(Register::Repeats).or_insert(1);
        loop {
            let step = (self.pass.is_some() || *repeats != 1).then_some(self.next_step);
            let refresh = self.next_refresh.filter(|_| intensity > 0);
            let next = step.into_iter().chain(refresh).min().map(|at| at.max(self.busy_until).max(self.now));
            let Some(now) = next.filter(|&at| at <= until) else { break };
            self.now = now;
            if step.is_some_and(|at| at <= now) {
                self.step(pixels, repeats);
            }
            if intensity > 0 && self.next_refresh.is_some_and(|at| at <= now) {
                self.clock_out(pixels, intensity, max_power);
            }
        }
        self.now = until;
    }

    fn step(&mut self, pixels: &mut [Rgb], repeats: &mut u16) {
        let mut pass = self.pass.take().unwrap_or_else(|| {
            *repeats = repeats.saturating_sub(1);
            self.next_step = self.now;
            Pass::new(pixels.len())
        });
        match pass.until_show(&self.program, pixels) {
            Some(wait) => {
                self.next_step += Duration::from_millis(wait.into());
                self.next_refresh = Some(self.now);
                self.pass = Some(pass);
            }
            None => self.next_step = self.now + TURN,
        }
    }

    /// The brightness falls at once to what the limit allows, and climbs back a little each time.
    fn clock_out(&mut self, pixels: &[Rgb], intensity: u8, max_power: u16) {
        let climbed = self.brightness.saturating_add(1 + self.brightness / 32);
        self.brightness = power::allowed(pixels, climbed.min(intensity), max_power);
        self.lit = pixels.iter().map(|&pixel| power::dimmed(pixel, self.brightness)).collect();
        self.busy_until = self.now + timing::clocking_out(pixels.len() as u16);
        self.next_refresh = Some(self.now + timing::REFRESH);
    }
}
